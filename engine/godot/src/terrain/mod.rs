//! Declares the node `ThalwegTerrain`, with its properties. Its doc comments are its reference in Godot's editor.

mod callbacks;
mod frames;

use crate::loader::Loader;
use crate::monitors::Monitors;
use crate::overrides::{Look, Overrides};
use crate::physics::Bodies;
use crate::session::Session;
use godot::classes::Material;
use godot::prelude::*;
use std::time::Duration;

/// An endless, eroded world with rivers, plants and villages.
///
/// The terrain streams in around the active camera, and gives collision to every CharacterBody3D and RigidBody3D. The
/// x and z of the world's spawn point lie at the node's origin, and sea level is at its y of 0.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct ThalwegTerrain {
    /// A built-in world, or the path of a recipe file, a sketch or a height map.
    #[export]
    #[var(hint = ENUM_SUGGESTION, hint_string = "earth,terra,wilds,archipelago,oasis,jagged,plains,frozen,alien,endless,blocks")]
    #[init(val = "earth".into())]
    recipe: GString,
    /// Any text, such as the digits of a number.
    #[export]
    #[init(val = "1".into())]
    seed: GString,
    /// A file of sculpting strokes.
    #[export(file = "*.jsonl")]
    edits: GString,
    /// The node around which the terrain is loaded. If it is empty, that is the active camera.
    #[export]
    #[var(hint = NODE_PATH_VALID_TYPES, hint_string = "Node3D")]
    viewer: NodePath,
    /// If the scene has no camera when the ground is ready, add one that walks, and daylight.
    #[export]
    #[init(val = true)]
    adds_walker: bool,
    #[export_tool_button(fn = Self::reload, name = "Read the files again", icon = "Reload")]
    reload_button: PhantomVar<Callable>,
    #[export_tool_button(fn = Self::lower_to_origin, name = "Move the spawn point to y = 0", icon = "MoveDown")]
    lower_button: PhantomVar<Callable>,

    /// How much detail the terrain has.
    #[export_group(name = "Streaming")]
    #[export]
    #[var(hint = ENUM, hint_string = "low,default,ultra")]
    #[init(val = "default".into())]
    profile: GString,
    /// How far the terrain reaches, in metres. It also ends at the camera's far plane.
    #[export(range = (100.0, 64000.0, or_greater, suffix = "m"))]
    #[init(val = 16_000.0)]
    view_distance: f32,
    /// The most mesh data that the terrain hands to the renderer in a frame, on average.
    #[export(range = (4096.0, 16_777_216.0, 4096.0, or_greater))]
    #[init(val = 2 << 20)]
    upload_bytes_per_frame: i64,
    /// No more meshes are handed to the renderer in a frame once that has taken this long.
    #[export(range = (0.01, 10.0, 0.01, or_greater, suffix = "ms"))]
    #[init(val = 0.6)]
    upload_ms_per_frame: f32,
    /// Any other keys of Thalweg's settings, such as "view.detail". A key that begins with "world." changes the recipe.
    #[export]
    settings: VarDictionary,

    /// The physics layers of the ground and the props. A body whose mask has none of them is left alone.
    #[export_group(name = "Collision")]
    #[export(flags_3d_physics)]
    #[init(val = 1)]
    collision_layer: u32,
    /// How far from the viewer there is collision, such as for rays. Bodies have their own wherever they are.
    #[export(range = (8.0, 128.0, suffix = "m"))]
    #[init(val = 24.0)]
    collision_distance: f32,
    /// Keep bodies from falling while their ground loads, and lift those that new ground would bury.
    #[export]
    #[init(val = true)]
    holds_bodies: bool,

    /// The origin moves to the viewer once that is this far from it. With 0 it never moves.
    #[export_group(name = "Origin")]
    #[export(range = (0.0, 16_384.0, suffix = "m"))]
    #[init(val = 8192.0)]
    origin_shift_distance: f32,
    /// When the origin moves, move every 3D node along with the land. If this is off, only the terrain's children move.
    #[export]
    #[init(val = true)]
    shifts_scene: bool,

    /// The visibility layers of all that the terrain draws.
    #[export_group(name = "Look")]
    #[export(flags_3d_render)]
    #[init(val = 1)]
    render_layers: u32,
    /// A material for the ground, in place of Thalweg's.
    #[export]
    ground_material: Option<Gd<Material>>,
    /// A material for the water, in place of Thalweg's.
    #[export]
    water_material: Option<Gd<Material>>,
    /// The width of one tile of your own ground textures.
    #[export(range = (0.25, 64.0, 0.25, suffix = "m"))]
    #[init(val = 4.0)]
    ground_texture_size: f32,

    overrides: Overrides,
    loader: Loader,
    session: Option<Session>,
    /// The look with which a session was last started, or failed to start.
    look: Option<Look>,
    monitors: Option<Monitors>,
    bodies: Option<Bodies>,
    /// The world's x and z at the node's origin.
    origin: [f64; 2],
    /// Whether `ground_ready` has been emitted for the place where the viewer is.
    is_ground_ready: bool,
    /// The time that the physics steps have taken since the last frame.
    physics_time: Duration,
    base: Base<Node3D>,
}

// This follows the class, because it needs the macros and the hidden types that the derive makes.
mod methods;

//! Finds the scene's moving bodies, and keeps them from falling through ground that has not loaded.

use crate::placement::Placement;
use godot::classes::{CharacterBody3D, PhysicsBody3D, RigidBody3D, SceneTree, World3D};
use godot::prelude::*;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A body counts as buried if its origin is this far under the ground, and is then lifted to `LIFT_M` above it.
const BURIED_M: f32 = 0.1;
const LIFT_M: f32 = 1.0;
/// A body that moves farther than this in one step has been put there by a script.
const JUMP_M: f32 = 20.0;

pub struct Body {
    node: Gd<PhysicsBody3D>,
    pub position: [f64; 3],
    pub velocity: [f32; 3],
    /// The height at which the body is held while it has no ground.
    held_m: Option<f64>,
    /// The number of the chunk whose ground the body was last checked against.
    pub checked_against: Option<u64>,
}

impl Body {
    /// Keeps the body from sinking.
    pub fn hold(&mut self, placement: Placement) {
        let held_m = self.held_m.unwrap_or(f64::MIN).max(self.position[1]);
        self.held_m = Some(held_m);
        self.checked_against = None;
        self.raise_to(held_m, placement);
    }

    /// Lets the body fall, and lifts it if it is under ground that has just appeared or changed.
    pub fn release(&mut self, chunk: u64, ground_m: impl FnOnce() -> Option<f32>, placement: Placement) {
        self.held_m = None;
        if self.checked_against.replace(chunk) != Some(chunk)
            && let Some(ground_m) = ground_m().filter(|ground_m| self.position[1] < f64::from(ground_m - BURIED_M))
        {
            self.raise_to((ground_m + LIFT_M).into(), placement);
        }
    }

    fn raise_to(&mut self, height_m: f64, placement: Placement) {
        if height_m <= self.position[1] {
            return;
        }
        self.position[1] = height_m;
        let position = Vector3 { y: placement.global_y(height_m as f32), ..self.node.get_global_position() };
        self.node.set_global_position(position);
        let property = if self.node.is_class("RigidBody3D") { "linear_velocity" } else { "velocity" };
        if let Ok(velocity) = self.node.get(property).try_to::<Vector3>() {
            self.node.set(property, &Vector3 { y: velocity.y.max(0.0), ..velocity }.to_variant());
        }
    }
}

pub struct Bodies {
    tree: Gd<SceneTree>,
    on_node_added: Callable,
    /// The bodies that have entered the tree since the last step.
    newcomers: Rc<RefCell<Vec<Gd<PhysicsBody3D>>>>,
    in_world: BTreeMap<InstanceId, Gd<PhysicsBody3D>>,
    /// Those that collide with the terrain.
    pub tracked: BTreeMap<InstanceId, Body>,
}

fn moving_body(node: Gd<Node>) -> Option<Gd<PhysicsBody3D>> {
    let character = node.try_cast::<CharacterBody3D>().map(Gd::upcast);
    character.or_else(|node| node.try_cast::<RigidBody3D>().map(Gd::upcast)).ok()
}

impl Bodies {
    pub fn new(mut tree: Gd<SceneTree>) -> Self {
        let present = tree
            .get_root()
            .map(|root| root.find_children_ex("*").type_("PhysicsBody3D").owned(false).done())
            .unwrap_or_default();
        let newcomers = Rc::new(RefCell::new(present.iter_shared().filter_map(moving_body).collect::<Vec<_>>()));
        let shared = newcomers.clone();
        let on_node_added = Callable::from_fn("note_body", move |arguments| {
            shared.borrow_mut().extend(arguments.first().and_then(|node| moving_body(node.try_to().ok()?)));
        });
        tree.connect("node_added", &on_node_added);
        Self { tree, on_node_added, newcomers, in_world: BTreeMap::new(), tracked: BTreeMap::new() }
    }

    /// Reads the position of every body in `world` whose mask includes one of `layers`.
    pub fn update(&mut self, world: &Gd<World3D>, layers: u32, placement: Placement, step_s: f32) {
        let is_present = |node: &Gd<PhysicsBody3D>| node.is_instance_valid() && node.is_inside_tree();
        let newcomers = self
            .newcomers
            .take()
            .into_iter()
            .filter(|node| is_present(node) && node.get_world_3d().as_ref() == Some(world));
        self.in_world.extend(newcomers.map(|node| (node.instance_id(), node)));
        self.in_world.retain(|_, node| is_present(node));
        let mut before = std::mem::take(&mut self.tracked);
        for (id, node) in self.in_world.iter().filter(|(_, node)| node.get_collision_mask() & layers != 0) {
            let position = placement.to_world(node.get_global_position());
            if thalweg_engine::check_position([position[0], position[2]]).is_err() {
                continue;
            }
            let moved_m = |body: &Body| [0, 1, 2].map(|axis| (position[axis] - body.position[axis]) as f32);
            let body = match before.remove(id).filter(|body| moved_m(body).iter().all(|metres| metres.abs() < JUMP_M)) {
                Some(body) => {
                    Body { position, velocity: moved_m(&body).map(|metres| metres / step_s.max(1e-3)), ..body }
                }
                None => Body { node: node.clone(), position, velocity: [0.0; 3], held_m: None, checked_against: None },
            };
            self.tracked.insert(*id, body);
        }
    }
}

impl Drop for Bodies {
    fn drop(&mut self) {
        if self.tree.is_instance_valid() {
            self.tree.disconnect("node_added", &self.on_node_added);
        }
    }
}

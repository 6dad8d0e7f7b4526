//! Holds the rendering server's objects for one chunk, and the real nodes of the maker's scenes in it.

use super::library::{EVERYWHERE, Library};
use super::materials::ChunkMaterial;
use super::props::{self, Batch, Group, props_of};
use super::server::Owned;
use crate::convert::{image, set_array, surface_arrays, transform_of};
use crate::placement::Placement;
use godot::classes::RenderingServer;
use godot::classes::mesh::ArrayType;
use godot::classes::rendering_server::{PrimitiveType, ShadowCastingSetting, VisibilityRangeFadeMode};
use godot::prelude::*;
use std::sync::Arc;
use thalweg_engine::{CHUNK_CELLS, ChunkMesh, DrawnGround, FinishedMesh, Model, TriangleMesh};

/// The ground's textures repeat after this distance, so the shaders need a position only modulo it.
const TEXTURE_PERIOD_M: f64 = 8192.0;
/// The ground casts shadows on the levels up to this one.
const LAST_SHADOW_LEVEL: u8 = 5;

/// Where and how the chunks are shown.
#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub placement: Placement,
    pub scenario: Rid,
    pub layers: u32,
}

/// The fields are dropped in order, so each object is freed before those that it uses.
pub struct Chunk {
    pub mesh: Arc<FinishedMesh>,
    pub ground: Arc<DrawnGround>,
    instances: Vec<Owned>,
    batches: Vec<Batch>,
    /// The groups of props that have no batches yet. The last is the one that is seen from the farthest.
    unbuilt: Vec<Group>,
    is_shown: bool,
    surfaces: Vec<Owned>,
    /// The chunk's copies of the materials of the ground, the water, the caves and the water in them.
    pub(super) materials: [Option<Owned>; 4],
    _texels: Owned,
    /// The nodes that have been made for the props with live scenes, and how many of those props still lack one.
    nodes: Vec<Gd<Node3D>>,
    unmade: Vec<(Model, usize)>,
}

impl Chunk {
    /// The chunk starts hidden, and without Thalweg's own props, which `build_props` adds.
    pub(super) fn new(received: &ChunkMesh, materials: &[ChunkMaterial; 4], library: &Library, target: Target) -> Self {
        let mesh = received.finished().expect("the streamer is one for a host");
        let mut server = RenderingServer::singleton();
        let texels = Owned(server.texture_2d_create(&image(CHUNK_CELLS + 1, &mesh.texels)));
        let [x, z] = mesh.key.origin_m().map(|metres| metres.rem_euclid(TEXTURE_PERIOD_M) as f32);
        let [shallow, deep] = mesh.water_colours.map(|srgb| Vector3::from_array(srgb.map(f32::from)) / 255.0);
        let parameters = [
            ("thalweg_texels".into(), texels.0.to_variant()),
            ("thalweg_chunk".into(), Vector3::new(x, z, mesh.key.spacing_m()).to_variant()),
            ("thalweg_shallow".into(), shallow.to_variant()),
            ("thalweg_deep".into(), deep.to_variant()),
        ];
        let mut chunk = Self {
            mesh: mesh.clone(),
            ground: received.ground().clone(),
            instances: Vec::new(),
            batches: Vec::new(),
            unbuilt: props::groups(mesh, library),
            is_shown: false,
            surfaces: Vec::new(),
            materials: Default::default(),
            _texels: texels,
            nodes: Vec::new(),
            unmade: Vec::new(),
        };

        for (index, arrays) in surfaces(mesh).into_iter().enumerate() {
            let Some((arrays, is_rock)) = arrays else { continue };
            let surface = Owned(server.mesh_create());
            server.mesh_add_surface_from_arrays(surface.0, PrimitiveType::TRIANGLES, &arrays);
            let (material, copy) = materials[index].instantiate(&parameters);
            server.mesh_surface_set_material(surface.0, 0, material);
            chunk.materials[index] = copy;
            let instance = chunk.instance_of(surface.0, target, is_rock && mesh.key.level <= LAST_SHADOW_LEVEL);
            // Morphing moves the ground by up to a few cells.
            server.instance_set_extra_visibility_margin(instance.0, 2.0 * mesh.key.spacing_m());
            chunk.instances.push(instance);
            chunk.surfaces.push(surface);
        }
        chunk.add_batches(props::stand_in_batches(mesh, library), target);
        chunk
    }

    /// The horizontal distance from a point of the world to the chunk's square.
    pub(super) fn distance_m(&self, [x, _, z]: [f64; 3]) -> f32 {
        let [west, north] = self.mesh.key.origin_m();
        let beyond = |offset_m: f64| (-offset_m).max(offset_m - self.mesh.key.size_m()).max(0.0);
        beyond(x - west).hypot(beyond(z - north)) as f32
    }

    /// Builds the batches of one group of props that can be seen from this distance. Returns whether there was one.
    pub(super) fn build_props(&mut self, distance_m: f32, library: &Library, target: Target) -> bool {
        let Some(group) = self.unbuilt.pop_if(|group| group.range_m >= distance_m) else { return false };
        self.add_batches(group.batches(&self.mesh, library), target);
        true
    }

    fn add_batches(&mut self, batches: Vec<Batch>, target: Target) {
        for Batch { multimesh, band, bounds, casts_shadows, .. } in &batches {
            let instance = self.instance_of(multimesh.0, target, *casts_shadows);
            if *band != EVERYWHERE {
                // Godot measures the range from the centre of the bounds.
                let end_m = band[1] + 0.5 * bounds.size.length().min(1.6 * self.mesh.key.size_m() as f32);
                let fade = VisibilityRangeFadeMode::DISABLED;
                RenderingServer::singleton()
                    .instance_geometry_set_visibility_range(instance.0, 0.0, end_m, 0.0, 0.0, fade);
            }
            self.instances.push(instance);
        }
        self.batches.extend(batches);
    }

    fn instance_of(&self, base: Rid, target: Target, casts_shadows: bool) -> Owned {
        let mut server = RenderingServer::singleton();
        let instance = Owned(server.instance_create2(base, target.scenario));
        server.instance_set_visible(instance.0, self.is_shown);
        if !casts_shadows {
            server.instance_geometry_set_cast_shadows_setting(instance.0, ShadowCastingSetting::OFF);
        }
        self.place_instance(&instance, target);
        instance
    }

    pub(super) fn place(&self, target: Target) {
        self.instances.iter().for_each(|instance| self.place_instance(instance, target));
    }

    fn place_instance(&self, instance: &Owned, target: Target) {
        let mut server = RenderingServer::singleton();
        server.instance_set_transform(instance.0, target.placement.at(self.mesh.key.origin_m()));
        server.instance_set_layer_mask(instance.0, target.layers);
    }

    pub(super) fn show(&mut self, is_shown: bool, library: &Library) {
        self.is_shown = is_shown;
        let mut server = RenderingServer::singleton();
        self.instances.iter().for_each(|instance| server.instance_set_visible(instance.0, is_shown));
        self.free_nodes();
        let live = library.stand_ins.iter().filter(|(_, stand_in)| stand_in.live.is_some() && self.mesh.key.level == 0);
        self.unmade = live.map(|(model, _)| (*model, props_of(&self.mesh, *model).len())).collect();
        self.unmade.iter().for_each(|(model, count)| self.draw_first(*model, *count));
        self.unmade.retain(|(_, count)| is_shown && *count > 0);
    }

    /// Replaces one instance of a live scene with real nodes. Returns whether there was one left to replace.
    pub(super) fn make_node(&mut self, library: &Library, parent: &mut Gd<Node3D>, placement: Placement) -> bool {
        let Some((model, count)) = self.unmade.pop() else { return false };
        self.unmade.extend((count > 1).then_some((model, count - 1)));
        self.draw_first(model, count - 1);
        let scene = library.stand_ins[&model].live.as_ref();
        if let Some(mut node) = scene.and_then(|scene| scene.try_instantiate_as::<Node3D>()) {
            let [x, z] = self.mesh.key.origin_m();
            let prop = transform_of(&props_of(&self.mesh, model)[count - 1]).translated(placement.to_node([x, 0.0, z]));
            let own = node.get_transform();
            node.set_transform(prop * own);
            // The scene's scripts may call the terrain, which is busy now.
            parent.call_deferred("add_child", &[node.to_variant()]);
            self.nodes.push(node);
        }
        true
    }

    fn draw_first(&self, model: Model, count: usize) {
        for batch in self.batches.iter().filter(|batch| batch.stands_in_for == Some(model)) {
            RenderingServer::singleton().multimesh_set_visible_instances(batch.multimesh.0, count as i32);
        }
    }

    fn free_nodes(&mut self) {
        // A script may have freed its own node.
        self.nodes.drain(..).filter(Gd::is_instance_valid).for_each(|mut node| node.queue_free());
    }
}

/// The arrays for each of a chunk's materials that has triangles, and whether they are of rock and not of water.
fn surfaces(mesh: &FinishedMesh) -> [Option<(VarArray, bool)>; 4] {
    let arrays = |part: &TriangleMesh, skirts: &[u32]| (!part.indices.is_empty()).then(|| surface_arrays(part, skirts));
    let ground = arrays(&mesh.ground, &mesh.skirts).map(|mut ground| {
        let rise = |(parent_m, position): (&f32, &[f32; 3])| Vector2::new(parent_m - position[1], 0.0);
        let rises: PackedVector2Array = mesh.parent_heights.iter().zip(&mesh.ground.positions).map(rise).collect();
        set_array(&mut ground, ArrayType::TEX_UV2, rises);
        (ground, true)
    });
    let cave = arrays(&mesh.cave, &mesh.cave_skirts).map(|mut cave| {
        let colours: PackedColorArray =
            mesh.cave_colours.iter().map(|&[r, g, b, a]| Color::from_rgba8(r, g, b, a)).collect();
        set_array(&mut cave, ArrayType::COLOR, colours);
        (cave, true)
    });
    let water = |part: &TriangleMesh| arrays(part, &[]).map(|water| (water, false));
    [ground, water(&mesh.water), cave, water(&mesh.cave_water)]
}

impl Drop for Chunk {
    fn drop(&mut self) {
        self.free_nodes();
    }
}

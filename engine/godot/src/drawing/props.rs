//! Sorts a chunk's props into batches, each of which one MultiMesh draws.

use super::library::{Band, EVERYWHERE, Library};
use super::server::Owned;
use crate::convert::transform_of;
use godot::classes::RenderingServer;
use godot::classes::rendering_server::MultimeshTransformFormat;
use godot::prelude::*;
use thalweg_engine::{FinishedMesh, Model, Prop};

/// The floats of an instance: its transform, and for Thalweg's own models a colour and custom data as well.
const PLAIN_FLOATS: usize = 12;
const OWN_FLOATS: usize = 20;
/// Props cast shadows on the levels up to this one.
const LAST_SHADOW_LEVEL: u8 = 2;
/// The most by which a prop grows as its chunk morphs.
const MAX_GROWTH: f32 = 1.5;

pub struct Batch {
    pub multimesh: Owned,
    pub band: Band,
    pub bounds: Aabb,
    pub casts_shadows: bool,
    /// The model, if the batch draws a part of a maker's scene.
    pub stands_in_for: Option<Model>,
}

struct Instances {
    floats: Vec<f32>,
    low: Vector3,
    high: Vector3,
    /// The furthest that any instance reaches from its position.
    reach_m: f32,
}

impl Instances {
    fn new() -> Self {
        Self { floats: Vec::new(), low: Vector3::INF, high: -Vector3::INF, reach_m: 0.0 }
    }

    fn add_transform(&mut self, [x, y, z, origin]: [[f32; 3]; 4], reach_m: f32) {
        (0..3).for_each(|row| self.floats.extend([x[row], y[row], z[row], origin[row]]));
        self.low = self.low.coord_min(Vector3::from_array(origin));
        self.high = self.high.coord_max(Vector3::from_array(origin));
        self.reach_m = self.reach_m.max(reach_m);
    }

    /// `props.gdshaderinc` describes the colour and the custom data.
    fn add_own(&mut self, prop: &Prop, chunk_m: f32, impostor: usize, reach_m: f32) {
        let transform = prop.transform();
        self.add_transform(transform, MAX_GROWTH * reach_m * transform[1][1]);
        let [red, green, blue] = prop.colour.map(|channel| f32::from(channel) / 255.0);
        let [wider, taller] = prop.parent_scale();
        self.floats.extend([
            red,
            green,
            blue,
            chunk_m,
            prop.parent_height - prop.position[1],
            wider,
            taller,
            impostor as f32,
        ]);
    }

    fn batch(&self, mesh: Rid, band: Band, casts_shadows: bool, stands_in_for: Option<Model>) -> Batch {
        let is_own = stands_in_for.is_none();
        let count = self.floats.len() / if is_own { OWN_FLOATS } else { PLAIN_FLOATS };
        let bounds = Aabb::new(self.low, self.high - self.low).grow(self.reach_m);
        let mut server = RenderingServer::singleton();
        let multimesh = Owned(server.multimesh_create());
        server.multimesh_set_mesh(multimesh.0, mesh);
        server
            .multimesh_allocate_data_ex(multimesh.0, count as i32, MultimeshTransformFormat::TRANSFORM_3D)
            .color_format(is_own)
            .custom_data_format(is_own)
            .done();
        // With bounds of its own, a MultiMesh does not compute them from every instance.
        server.multimesh_set_custom_aabb(multimesh.0, bounds);
        server.multimesh_set_buffer(multimesh.0, &PackedFloat32Array::from(&self.floats[..]));
        Batch { multimesh, band, bounds, casts_shadows, stands_in_for }
    }
}

pub fn batches(chunk: &FinishedMesh, library: &Library) -> Vec<Batch> {
    let chunk_m = chunk.key.size_m() as f32;
    let nearest_m = if chunk.key.level == 0 { 0.0 } else { chunk_m };
    let has_shadows = chunk.key.level <= LAST_SHADOW_LEVEL;
    let mut batches = Vec::new();
    let mut impostors = Instances::new();
    for props in chunk.props.chunk_by(|a, b| a.model() == b.model()) {
        let model = props[0].model();
        let casts_shadows = has_shadows && !model.is_ground_cover();
        if let Some(stand_in) = library.stand_ins.get(&model) {
            for (mesh, part) in &stand_in.meshes {
                let mut instances = Instances::new();
                for transform in props.iter().map(transform_of) {
                    let Transform3D { basis, origin } = transform * *part;
                    let columns = [basis.col_a(), basis.col_b(), basis.col_c(), origin].map(|column| column.to_array());
                    instances.add_transform(columns, 2.0 * stand_in.reach_m * transform.basis.col_a().length());
                }
                batches.push(instances.batch(mesh.get_rid(), EVERYWHERE, casts_shadows, Some(model)));
            }
            continue;
        }
        for variant in 0..2 {
            let Some(entry) = library.entries.get(&(model, variant)) else { continue };
            let of_variant = || props.iter().filter(|prop| prop.variant() == variant);
            if let Some(impostor) = entry.impostor {
                of_variant().for_each(|prop| impostors.add_own(prop, chunk_m, impostor, entry.reach_m));
            }
            let meshes = entry.meshes(nearest_m);
            if !meshes.is_empty() && of_variant().next().is_some() {
                let mut instances = Instances::new();
                of_variant().for_each(|prop| instances.add_own(prop, chunk_m, 0, entry.reach_m));
                batches.extend(
                    meshes
                        .iter()
                        .map(|drawable| instances.batch(drawable.mesh.get_rid(), drawable.band, casts_shadows, None)),
                );
            }
        }
    }
    if !impostors.floats.is_empty() {
        batches.push(impostors.batch(library.impostor_quad.get_rid(), EVERYWHERE, has_shadows, None));
    }
    batches
}

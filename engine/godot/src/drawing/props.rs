//! Sorts a chunk's props into batches, each of which one MultiMesh draws.

use super::library::{Band, EVERYWHERE, Entry, Library};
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
    fn new(capacity: usize) -> Self {
        Self { floats: Vec::with_capacity(capacity), low: Vector3::INF, high: -Vector3::INF, reach_m: 0.0 }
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

    /// Makes a batch of these instances for each mesh.
    fn batches(
        &self,
        meshes: impl IntoIterator<Item = (Rid, Band)>,
        casts_shadows: bool,
        stands_in_for: Option<Model>,
    ) -> Vec<Batch> {
        let is_own = stands_in_for.is_none();
        let count = self.floats.len() / if is_own { OWN_FLOATS } else { PLAIN_FLOATS };
        let bounds = Aabb::new(self.low, self.high - self.low).grow(self.reach_m);
        let buffer = PackedFloat32Array::from(&self.floats[..]);
        let mut server = RenderingServer::singleton();
        let batch = |(mesh, band)| {
            let multimesh = Owned(server.multimesh_create());
            server.multimesh_set_mesh(multimesh.0, mesh);
            server
                .multimesh_allocate_data_ex(multimesh.0, count as i32, MultimeshTransformFormat::TRANSFORM_3D)
                .color_format(is_own)
                .custom_data_format(is_own)
                .done();
            // With bounds of its own, a MultiMesh does not compute them from every instance.
            server.multimesh_set_custom_aabb(multimesh.0, bounds);
            server.multimesh_set_buffer(multimesh.0, &buffer);
            Batch { multimesh, band, bounds, casts_shadows, stands_in_for }
        };
        meshes.into_iter().map(batch).collect()
    }
}

/// Some of a chunk's props with Thalweg's own models, whose batches are built together.
pub struct Group {
    /// The model and the variant, or `None` for the impostors of all models.
    kind: Option<(Model, usize)>,
    /// The distance beyond which none of it is drawn.
    pub range_m: f32,
}

impl Group {
    pub fn batches(&self, chunk: &FinishedMesh, library: &Library) -> Vec<Batch> {
        let chunk_m = chunk.key.size_m() as f32;
        let Some((model, variant)) = self.kind else {
            let mut instances = Instances::new(0);
            for (kind, entry) in own_kinds(chunk, library) {
                let Some(impostor) = entry.impostor else { continue };
                of_kind(chunk, kind).for_each(|prop| instances.add_own(prop, chunk_m, impostor, entry.reach_m));
            }
            let quad = (library.impostor_quad.get_rid(), EVERYWHERE);
            return instances.batches([quad], chunk.key.level <= LAST_SHADOW_LEVEL, None);
        };
        let entry = &library.entries[&(model, variant)];
        let mut instances = Instances::new(OWN_FLOATS * props_of(chunk, model).len());
        of_kind(chunk, (model, variant)).for_each(|prop| instances.add_own(prop, chunk_m, 0, entry.reach_m));
        let meshes = entry.meshes(nearest_m(chunk));
        let meshes = meshes.iter().map(|drawable| (drawable.mesh.get_rid(), drawable.band));
        instances.batches(meshes, casts_shadows(chunk, model), None)
    }
}

/// Lists a chunk's groups, in the order of their ranges.
pub fn groups(chunk: &FinishedMesh, library: &Library) -> Vec<Group> {
    let of_meshes = |(kind, entry): ((Model, usize), &Entry)| {
        let range_m = entry.meshes(nearest_m(chunk)).iter().map(|drawable| drawable.band[1]).reduce(f32::max)?;
        Some(Group { kind: Some(kind), range_m })
    };
    let mut groups: Vec<Group> = own_kinds(chunk, library).filter_map(of_meshes).collect();
    groups.sort_by(|a, b| a.range_m.total_cmp(&b.range_m));
    if own_kinds(chunk, library).any(|(_, entry)| entry.impostor.is_some()) {
        groups.push(Group { kind: None, range_m: f32::INFINITY });
    }
    groups
}

/// Makes the batches of the maker's scenes in a chunk.
pub fn stand_in_batches(chunk: &FinishedMesh, library: &Library) -> Vec<Batch> {
    let mut batches = Vec::new();
    for (model, stand_in) in &library.stand_ins {
        let props = props_of(chunk, *model);
        for (mesh, part) in stand_in.meshes.iter().filter(|_| !props.is_empty()) {
            let mut instances = Instances::new(PLAIN_FLOATS * props.len());
            for transform in props.iter().map(transform_of) {
                let Transform3D { basis, origin } = transform * *part;
                let columns = [basis.col_a(), basis.col_b(), basis.col_c(), origin].map(|column| column.to_array());
                instances.add_transform(columns, 2.0 * stand_in.reach_m * transform.basis.col_a().length());
            }
            batches.extend(instances.batches(
                [(mesh.get_rid(), EVERYWHERE)],
                casts_shadows(chunk, *model),
                Some(*model),
            ));
        }
    }
    batches
}

pub fn props_of(chunk: &FinishedMesh, model: Model) -> &[Prop] {
    let after =
        |is_before: fn(Model, Model) -> bool| chunk.props.partition_point(|prop| is_before(prop.model(), model));
    &chunk.props[after(|a, b| a < b)..after(|a, b| a <= b)]
}

fn of_kind(chunk: &FinishedMesh, (model, variant): (Model, usize)) -> impl Iterator<Item = &Prop> {
    props_of(chunk, model).iter().filter(move |prop| prop.variant() == variant)
}

/// The models and variants in a chunk for which no scene stands in.
fn own_kinds<'a>(chunk: &'a FinishedMesh, library: &'a Library) -> impl Iterator<Item = ((Model, usize), &'a Entry)> {
    let entries = library.entries.iter().map(|(kind, entry)| (*kind, entry));
    entries.filter(|(kind, _)| of_kind(chunk, *kind).next().is_some() && !library.stand_ins.contains_key(&kind.0))
}

/// The least distance from which a chunk is seen.
fn nearest_m(chunk: &FinishedMesh) -> f32 {
    if chunk.key.level == 0 { 0.0 } else { chunk.key.size_m() as f32 }
}

fn casts_shadows(chunk: &FinishedMesh, model: Model) -> bool {
    chunk.key.level <= LAST_SHADOW_LEVEL && !model.is_ground_cover()
}

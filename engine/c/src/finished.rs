//! Passes finished meshes to the C caller's callbacks.

use crate::arguments::non_null;
use crate::assets::model_index;
use crate::grids::ThalwegArea;
use crate::meshes::ThalwegSquare;
use crate::status::{ThalwegStatus, guard};
use crate::triangles::ThalwegTriangles;
use crate::world::ThalwegWorld;
use std::ffi::c_void;
use thalweg_engine::{CHUNK_CELLS, FinishedMesh, Prop};

/// The side of each image of a ThalwegChunk, in texels.
pub const THALWEG_IMAGE_SIDE: usize = 129;
const _: () = assert!(THALWEG_IMAGE_SIDE == CHUNK_CELLS + 1);

/// A plant, a rock or a building in a chunk.
#[repr(C)]
pub struct ThalwegInstance {
    /// An index into the `models` of ThalwegAssets.
    pub model: u32,
    /// From the model's space to the chunk's, as a 4 by 4 matrix in column-major order. It has no shear.
    pub transform: [f32; 16],
    /// In linear light.
    pub tint: [f32; 3],
}

impl From<&Prop> for ThalwegInstance {
    fn from(prop: &Prop) -> Self {
        let columns = prop.transform();
        let element = |index: usize| columns[index / 4].get(index % 4).copied().unwrap_or(f32::from(index == 15));
        Self { model: model_index(prop), transform: std::array::from_fn(element), tint: prop.tint() }
    }
}

/// One chunk, ready to draw and to collide with. Positions are metres east of its corner, above sea level, and south of
/// its corner. Its pointers last until your callback returns.
#[repr(C)]
pub struct ThalwegChunk {
    pub square: ThalwegSquare,
    /// The ground, with the bed under any water, and then the skirts that close the cracks between chunks.
    pub ground: ThalwegTriangles,
    /// The same vertices, without the skirts' triangles.
    pub collision: ThalwegTriangles,
    /// For each vertex of the ground, the height to blend towards with distance, so that levels change unseen.
    pub parent_heights_m: *const f32,
    /// The surface of the sea, lakes and rivers. It has no indices in a dry chunk.
    pub water: ThalwegTriangles,
    /// RGBA8 in sRGB, with the ambient occlusion in alpha.
    pub ground_image: *const u8,
    /// RGBA8, with the normal's east, north and up in red, green and blue.
    pub normal_image: *const u8,
    /// RGBA8 in sRGB, with the opacity in alpha. It is null in a dry chunk.
    pub water_image: *const u8,
    /// The layers that docs/library.md describes, for a shader of your own.
    pub texels: *const u8,
    pub texel_bytes: usize,
    /// Those of both variants of a model are next to each other.
    pub instances: *const ThalwegInstance,
    pub instance_count: usize,
    /// The rock of caves and arches, which fills the holes that they leave in the ground, and then its skirts. Most
    /// chunks have no indices here.
    pub cave: ThalwegTriangles,
    /// The same vertices, without the skirts' triangles.
    pub cave_collision: ThalwegTriangles,
    /// RGBA8 for each vertex of `cave`: its colour in sRGB, and the square root of the daylight that reaches it.
    pub cave_colours: *const u8,
    /// The surface of the water in caves.
    pub cave_water: ThalwegTriangles,
}

/// Calls `receive` with a description of `mesh` that lasts as long as the call.
pub(crate) fn lend<T>(mesh: &FinishedMesh, receive: impl FnOnce(&ThalwegChunk) -> T) -> T {
    let indices = [&mesh.ground.indices[..], &mesh.skirts].concat();
    let cave_indices = [&mesh.cave.indices[..], &mesh.cave_skirts].concat();
    let [ground_image, normal_image] = [mesh.ground_image(), mesh.normal_image()];
    let water_image = (!mesh.water.indices.is_empty()).then(|| mesh.water_image());
    let instances: Vec<ThalwegInstance> = mesh.props.iter().map(Into::into).collect();
    receive(&ThalwegChunk {
        square: mesh.key.into(),
        ground: ThalwegTriangles { indices: indices.as_ptr(), index_count: indices.len(), ..(&mesh.ground).into() },
        collision: (&mesh.ground).into(),
        parent_heights_m: mesh.parent_heights.as_ptr(),
        water: (&mesh.water).into(),
        ground_image: ground_image.as_flattened().as_ptr(),
        normal_image: normal_image.as_flattened().as_ptr(),
        water_image: water_image.as_ref().map_or(std::ptr::null(), |image| image.as_flattened().as_ptr()),
        texels: mesh.texels.as_flattened().as_ptr(),
        texel_bytes: mesh.texels.as_flattened().len(),
        instances: instances.as_ptr(),
        instance_count: instances.len(),
        cave: ThalwegTriangles {
            indices: cave_indices.as_ptr(),
            index_count: cave_indices.len(),
            ..(&mesh.cave).into()
        },
        cave_collision: (&mesh.cave).into(),
        cave_colours: mesh.cave_colours.as_flattened().as_ptr(),
        cave_water: (&mesh.cave_water).into(),
    })
}

/// Your engine's side of a streamer. The time spent in these calls counts against the upload budget.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThalwegHost {
    /// Handed to each call.
    pub user: *mut c_void,
    /// Copies a whole chunk, and returns whatever you will know it by. Do not show it until it is visible.
    pub add: Option<unsafe extern "C" fn(user: *mut c_void, chunk: *const ThalwegChunk) -> *mut c_void>,
    /// Takes back a chunk that is no longer drawn.
    pub remove: Option<unsafe extern "C" fn(user: *mut c_void, chunk: *mut c_void)>,
}

/// Calls `each` for every chunk that an area touches, on the level of its spacing and in no fixed order. The chunks fit
/// together without skirts, and have every tree, bush, boulder and building.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_chunks(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    each: Option<unsafe extern "C" fn(user: *mut c_void, chunk: *const ThalwegChunk)>,
    user: *mut c_void,
) -> ThalwegStatus {
    guard(|| {
        let each = non_null("each", each)?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let receive = |mesh: &FinishedMesh| lend(mesh, |chunk| unsafe { each(user, chunk) });
        non_null("world", world)?.world.meshes(&non_null("area", area)?.into(), receive)
    })
}

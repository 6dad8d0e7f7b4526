//! Passes chunk meshes to the C caller's storage callbacks.

use crate::arguments::non_null;
use crate::status::{ThalwegStatus, guard};
use bytemuck::{Pod, Zeroable};
use std::ffi::c_void;
use std::mem::{MaybeUninit, offset_of};
use thalweg_engine::{ChunkKey, ChunkMesh, Gpu, Part, Prop, Result, Slice, Vertex};

/// Where a chunk lies. It has 128 by 128 cells.
#[repr(C)]
pub struct ThalwegSquare {
    /// Of its north-west corner.
    pub x: f64,
    pub z: f64,
    pub size_m: f64,
    /// 0 is the finest, and each level doubles the size.
    pub level: u32,
}

impl From<ChunkKey> for ThalwegSquare {
    fn from(key: ChunkKey) -> Self {
        let [x, z] = key.origin_m();
        Self { x, z, size_m: key.size_m(), level: key.level.into() }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ThalwegVertex {
    /// Cells east and south of the chunk's corner.
    pub cell: [u8; 2],
    /// 1 on the lower edge of the skirt around the chunk.
    pub skirt: u8,
    pub reserved: u8,
    pub height_m: f32,
    /// Blend towards it with distance, so that levels change unseen.
    pub parent_height_m: f32,
}

/// A plant, rock or building in a chunk.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ThalwegMeshProp {
    /// Metres east of the chunk's corner, height, and metres south of the corner.
    pub position: [f32; 3],
    pub parent_height_m: f32,
    /// The x and z of the way its length runs. The vector's length is its scale.
    pub axis: [f32; 2],
    /// Rise over run along a bridge; for plants, how much wider they stand in for thinned neighbours.
    pub skew: f32,
    /// In sRGB.
    pub colour: [u8; 3],
    /// See thalweg_mesh_prop_model.
    pub packed: u8,
}

// C reads the engine's own vertex and prop arrays through the two structs above, so their layouts must match.
const _: () = {
    assert!(size_of::<ThalwegVertex>() == size_of::<Vertex>());
    assert!(offset_of!(ThalwegVertex, height_m) == offset_of!(Vertex, height));
    assert!(size_of::<ThalwegMeshProp>() == size_of::<Prop>());
    assert!(offset_of!(ThalwegMeshProp, colour) == offset_of!(Prop, colour));
};

/// One chunk. Its pointers last until `allocate` returns.
#[repr(C)]
pub struct ThalwegMesh {
    pub square: ThalwegSquare,
    /// The size of THALWEG_GEOMETRY: the four arrays below, in that order, padded to whole words.
    pub geometry_bytes: usize,
    /// The size of THALWEG_TEXELS: an RGBA8 picture 129 wide, which docs/library.md describes. 0 for collision.
    pub texel_bytes: usize,
    pub vertices: *const ThalwegVertex,
    pub vertex_count: usize,
    pub props: *const ThalwegMeshProp,
    pub prop_count: usize,
    /// Three to a triangle, anticlockwise as seen from the front.
    pub ground_indices: *const u16,
    pub ground_index_count: usize,
    pub water_indices: *const u16,
    pub water_index_count: usize,
}

#[repr(C)]
pub enum ThalwegPart {
    ThalwegGeometry = 0,
    /// Its slices are whole rows.
    ThalwegTexels = 1,
}

/// Your storage for meshes. The time spent in these calls counts against the upload budget.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThalwegStorage {
    /// Handed to each call.
    pub user: *mut c_void,
    /// Makes room for a mesh, and returns whatever you will know it by.
    pub allocate: Option<unsafe extern "C" fn(user: *mut c_void, mesh: *const ThalwegMesh) -> *mut c_void>,
    /// Copies one slice of a part. A chunk is not visible until it has had them all.
    pub write: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            chunk: *mut c_void,
            part: ThalwegPart,
            offset: usize,
            bytes: *const u8,
            count: usize,
        ),
    >,
    /// Takes back a chunk that is no longer drawn.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void, chunk: *mut c_void)>,
}

impl ThalwegStorage {
    /// For a streamer that is only asked about the ground.
    pub(crate) const NONE: Self = Self { user: std::ptr::null_mut(), allocate: None, write: None, release: None };

    pub(crate) fn checked(storage: Option<&Self>) -> Result<Self> {
        let storage = non_null("storage", storage)?;
        non_null("storage.allocate", storage.allocate)?;
        non_null("storage.write", storage.write)?;
        non_null("storage.release", storage.release)?;
        Ok(*storage)
    }
}

impl Gpu for ThalwegStorage {
    type Chunk = *mut c_void;

    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk {
        let described = ThalwegMesh {
            square: mesh.key().into(),
            geometry_bytes: mesh.geometry().len(),
            texel_bytes: mesh.texels().len(),
            vertices: bytemuck::cast_slice(mesh.vertices()).as_ptr(),
            vertex_count: mesh.vertices().len(),
            props: bytemuck::cast_slice(mesh.props()).as_ptr(),
            prop_count: mesh.props().len(),
            ground_indices: mesh.ground_indices().as_ptr(),
            ground_index_count: mesh.ground_indices().len(),
            water_indices: mesh.water_indices().as_ptr(),
            water_index_count: mesh.water_indices().len(),
        };
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        self.allocate.map_or(std::ptr::null_mut(), |allocate| unsafe { allocate(self.user, &described) })
    }

    fn write(&mut self, chunk: &mut Self::Chunk, Slice { part, offset, bytes, .. }: Slice) {
        let part = if part == Part::Geometry { ThalwegPart::ThalwegGeometry } else { ThalwegPart::ThalwegTexels };
        if let Some(write) = self.write {
            // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
            unsafe { write(self.user, *chunk, part, offset, bytes.as_ptr(), bytes.len()) };
        }
    }

    fn free(&mut self, chunk: Self::Chunk) {
        if let Some(release) = self.release {
            // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
            unsafe { release(self.user, chunk) };
        }
    }
}

/// The number of its model. See thalweg_model_name.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_mesh_prop_model(
    prop: Option<&ThalwegMeshProp>,
    out: Option<&mut MaybeUninit<u32>>,
) -> ThalwegStatus {
    guard(|| {
        let prop: Prop = bytemuck::cast(*non_null("prop", prop)?);
        non_null("out", out)?.write(prop.model() as u32);
        Ok(())
    })
}

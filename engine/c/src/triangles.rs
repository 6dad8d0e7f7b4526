//! Describes a triangle mesh to C.

use thalweg_engine::TriangleMesh;

/// An indexed triangle mesh.
#[repr(C)]
pub struct ThalwegTriangles {
    /// Three floats for each vertex, in metres.
    pub positions: *const f32,
    /// Three floats for each vertex.
    pub normals: *const f32,
    /// Two floats for each vertex. 0, 0 is the start of an image's first row.
    pub uvs: *const f32,
    pub vertex_count: usize,
    /// Three to a triangle, anticlockwise as seen from the front.
    pub indices: *const u32,
    pub index_count: usize,
}

impl From<&TriangleMesh> for ThalwegTriangles {
    fn from(mesh: &TriangleMesh) -> Self {
        Self {
            positions: mesh.positions.as_flattened().as_ptr(),
            normals: mesh.normals.as_flattened().as_ptr(),
            uvs: mesh.uvs.as_flattened().as_ptr(),
            vertex_count: mesh.positions.len(),
            indices: mesh.indices.as_ptr(),
            index_count: mesh.indices.len(),
        }
    }
}

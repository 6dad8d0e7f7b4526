//! Defines the rectangle that one scene file covers.

use glam::{DVec2, Vec2};
use thalweg_engine::{FinishedMesh, TriangleMesh};

#[derive(Clone, Copy)]
pub struct Frame {
    /// The world position of the scene's origin, which all tiles of an export share.
    pub origin: DVec2,
    pub north_west: DVec2,
    pub south_east: DVec2,
}

impl Frame {
    pub fn extent_m(&self) -> DVec2 {
        self.south_east - self.north_west
    }

    /// Appends the part of a chunk's mesh that lies in the frame, with texture coordinates that span the frame.
    pub fn append(&self, whole: &mut TriangleMesh, chunk: &FinishedMesh, mesh: &TriangleMesh) {
        let corner = DVec2::from(chunk.key.origin_m());
        let [low, high] = [self.north_west, self.south_east].map(|limit| (limit - corner).as_vec2());
        let part = mesh.clipped(low.into(), high.into());
        whole.indices.extend(part.indices.iter().map(|index| index + whole.positions.len() as u32));
        for ([x, y, z], normal) in part.positions.into_iter().zip(part.normals) {
            let at = (corner - self.origin + Vec2::new(x, z).as_dvec2()).as_vec2();
            whole.push_vertex([at.x, y, at.y], normal, ((Vec2::new(x, z) - low) / (high - low)).into());
        }
    }
}

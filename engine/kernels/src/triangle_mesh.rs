//! An indexed triangle mesh in the plain form that game engines take.

use glam::{Vec2, Vec3, Vec3Swizzles};
use std::collections::HashMap;

/// An indexed triangle mesh. Its vertex arrays have one element for each vertex.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TriangleMesh {
    /// The positions in metres.
    pub positions: Vec<[f32; 3]>,
    /// The unit normals.
    pub normals: Vec<[f32; 3]>,
    /// The texture coordinates. As in glTF, 0, 0 is the top left corner of an image.
    pub uvs: Vec<[f32; 2]>,
    /// Three vertex indices for each triangle, anticlockwise as seen from the front.
    pub indices: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Corner {
    /// The vertex of the original mesh, unless clipping has made this corner.
    vertex: Option<u32>,
    position: Vec3,
    normal: Vec3,
    uv: Vec2,
}

impl TriangleMesh {
    /// Adds a vertex, and returns its index.
    pub fn push_vertex(&mut self, position: [f32; 3], normal: [f32; 3], uv: [f32; 2]) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.uvs.push(uv);
        self.positions.len() as u32 - 1
    }

    /// Returns the part of the mesh that lies between two corners, each of which is an x and a z. Triangles that cross
    /// the border are cut along it, and vertices that no triangle uses are left out.
    pub fn clipped(&self, low: [f32; 2], high: [f32; 2]) -> Self {
        let [low, high] = [low, high].map(Vec2::from);
        let mut out = Self::default();
        let mut kept = HashMap::new();
        for triangle in self.indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|vertex| Vec3::from(self.positions[vertex as usize]).xz());
            let [least, most] = [a.min(b).min(c), a.max(b).max(c)];
            if most.cmplt(low).any() || least.cmpgt(high).any() {
                continue;
            }
            let mut polygon = triangle.map(|vertex| self.corner(vertex)).to_vec();
            if least.cmplt(low).any() || most.cmpgt(high).any() {
                for (axis, limit, side) in [(0, low.x, 1.0), (0, high.x, -1.0), (2, low.y, 1.0), (2, high.y, -1.0)] {
                    polygon = clip_polygon(&polygon, axis, limit, side);
                }
            }
            for last in 2..polygon.len() {
                for Corner { vertex, position, normal, uv } in [polygon[0], polygon[last - 1], polygon[last]] {
                    let mut add = || out.push_vertex(position.into(), normal.into(), uv.into());
                    let index = match vertex {
                        Some(vertex) => *kept.entry(vertex).or_insert_with(add),
                        None => add(),
                    };
                    out.indices.push(index);
                }
            }
        }
        out
    }

    fn corner(&self, vertex: u32) -> Corner {
        let index = vertex as usize;
        Corner {
            vertex: Some(vertex),
            position: self.positions[index].into(),
            normal: self.normals[index].into(),
            uv: self.uvs[index].into(),
        }
    }
}

/// Keeps the part of a convex polygon on one `side` of a plane (Sutherland and Hodgman, 1974).
fn clip_polygon(polygon: &[Corner], axis: usize, limit: f32, side: f32) -> Vec<Corner> {
    let inside = |corner: &Corner| (corner.position[axis] - limit) * side;
    let mut out = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        if inside(from) >= 0.0 {
            out.push(*from);
        }
        if inside(from) * inside(to) < 0.0 {
            // Both triangles of an edge must cut it at the very same point, whichever way they run along it.
            let [from, to] = if from.position[axis] < to.position[axis] { [from, to] } else { [to, from] };
            let fraction = inside(from) / (inside(from) - inside(to));
            let mut position = from.position.lerp(to.position, fraction);
            position[axis] = limit;
            let normal = from.normal.lerp(to.normal, fraction).normalize_or(Vec3::Y);
            out.push(Corner { vertex: None, position, normal, uv: from.uv.lerp(to.uv, fraction) });
        }
    }
    out
}

pub fn bytes(mesh: &TriangleMesh) -> usize {
    size_of_val(&mesh.positions[..])
        + size_of_val(&mesh.normals[..])
        + size_of_val(&mesh.uvs[..])
        + size_of_val(&mesh.indices[..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_the_surface_inside_the_rectangle_and_nothing_else() {
        let mut ramp = TriangleMesh::default();
        for [x, z] in [[0.0, 0.0], [0.0, 8.0], [8.0, 8.0], [8.0, 0.0]] {
            ramp.push_vertex([x, 2.0 * x, z], [0.0, 1.0, 0.0], [x / 8.0, z / 8.0]);
        }
        ramp.indices = vec![0, 1, 2, 0, 2, 3];
        let area = |mesh: &TriangleMesh| -> f32 {
            let corners = |triangle: &[u32; 3]| triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
            mesh.indices.as_chunks().0.iter().map(corners).map(|[a, b, c]| (b - a).cross(c - a).y / 2.0).sum()
        };
        let part = ramp.clipped([1.0, -5.0], [4.0, 6.0]);
        assert!((area(&part) - 18.0).abs() < 1e-4);
        assert!(part.positions.iter().zip(&part.uvs).all(|([x, y, _], [u, _])| *y == 2.0 * x && *u == x / 8.0));
        assert_eq!(ramp.clipped([0.0; 2], [8.0; 2]), ramp);
        assert_eq!(ramp.clipped([8.0, 0.0], [9.0, 8.0]), TriangleMesh::default());
    }
}

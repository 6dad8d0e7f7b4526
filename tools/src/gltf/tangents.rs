//! Computes the tangents that a mesh with a normal map needs.

use glam::{Vec2, Vec3};
use thalweg_engine::TriangleMesh;

/// For each vertex, the direction in which u grows, with the handedness of the texture coordinates in w.
pub fn of(mesh: &TriangleMesh) -> Vec<[f32; 4]> {
    let mut sums = vec![[Vec3::ZERO; 2]; mesh.positions.len()];
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let corners = triangle.map(|index| index as usize);
        let [a, b, c] = corners.map(|corner| Vec3::from(mesh.positions[corner]));
        let [a_uv, b_uv, c_uv] = corners.map(|corner| Vec2::from(mesh.uvs[corner]));
        let [first, second] = [b_uv - a_uv, c_uv - a_uv];
        let sign = first.perp_dot(second).signum();
        for corner in corners {
            sums[corner][0] += (((b - a) * second.y - (c - a) * first.y) * sign).normalize_or_zero();
            sums[corner][1] += (((c - a) * first.x - (b - a) * second.x) * sign).normalize_or_zero();
        }
    }
    let tangent = |([along_u, along_v], normal): ([Vec3; 2], &[f32; 3])| {
        let normal = Vec3::from(*normal);
        let across = along_u.reject_from_normalized(normal);
        let tangent = if across.length() > 1e-3 { across.normalize() } else { normal.any_orthonormal_vector() };
        // The bitangent points up the image, where v falls.
        tangent.extend(if normal.cross(tangent).dot(along_v) > 0.0 { -1.0 } else { 1.0 }).into()
    };
    sums.into_iter().zip(&mesh.normals).map(tangent).collect()
}

//! Frustum culling: tests boxes against the convex volume that a pass can show.

use super::bounds::Aabb;
use super::tiles::{TileBoxes, TileSet};
use glam::{Mat4, Vec3, Vec4};

/// Four planes, transposed into vectors of their x, y, z and w, so that SIMD tests all four at once.
type PlaneGroup = [Vec4; 4];
/// A plane that every point is inside of, which pads an incomplete group.
const NEUTRAL_PLANE: Vec4 = Vec4::W;

pub struct Frustum {
    planes: Vec<Vec4>,
    groups: Vec<PlaneGroup>,
}

/// The left, right, lower, upper, near and far planes of a projection. A point inside the frustum has no negative
/// distance to any of them.
pub fn frustum_planes(to_clip: Mat4) -> [Vec4; 6] {
    let row = |index: usize| to_clip.row(index);
    [row(3) + row(0), row(3) - row(0), row(3) + row(1), row(3) - row(1), row(3) + row(2), row(3) - row(2)]
}

/// The planes that enclose everything which can cast a shadow into the view. `sides` are the side planes of the view's
/// pyramid, which has its tip at the camera, in order around it.
pub fn shadow_caster_planes(sides: [Vec4; 4], to_light: Vec3) -> Vec<Vec4> {
    let facing = |plane: Vec4| plane.truncate().dot(to_light);
    let mut planes = Vec::new();
    for (side, next) in sides.into_iter().zip(sides.into_iter().cycle().skip(1)) {
        if facing(side) >= 0.0 {
            planes.push(side);
        }
        // The edge between these two sides is on the pyramid's silhouette as seen from the light. This combination of
        // the two planes contains both that edge and the direction to the light.
        if (facing(side) >= 0.0) != (facing(next) >= 0.0) {
            planes.push(side * facing(next).abs() + next * facing(side).abs());
        }
    }
    planes
}

impl Frustum {
    pub fn new(planes: &[Vec4]) -> Self {
        let group = |four: &[Vec4]| {
            let plane = |index: usize| four.get(index).copied().unwrap_or(NEUTRAL_PLANE);
            let transposed = Mat4::from_cols(plane(0), plane(1), plane(2), plane(3)).transpose();
            [transposed.x_axis, transposed.y_axis, transposed.z_axis, transposed.w_axis]
        };
        Self { planes: planes.to_vec(), groups: planes.chunks(4).map(group).collect() }
    }

    /// Whether a box intersects the frustum. The test is conservative: it may also accept a box that lies just beyond
    /// an edge.
    pub fn intersects(&self, Aabb { low, high }: &Aabb) -> bool {
        self.groups.iter().all(|&[x, y, z, w]| {
            let farthest_in = (x * low.x).max(x * high.x) + (y * low.y).max(y * high.y) + (z * low.z).max(z * high.z);
            (farthest_in + w).cmpge(Vec4::ZERO).all()
        })
    }

    /// The tiles whose boxes intersect the frustum.
    pub fn tiles(&self, boxes: &TileBoxes) -> TileSet {
        let inside = |plane: &Vec4| {
            let by_column = (boxes.west * plane.x).max(boxes.east * plane.x) + plane.w;
            let by_row = (boxes.north * plane.z).max(boxes.south * plane.z).to_array();
            let heights = if plane.y > 0.0 { &boxes.high } else { &boxes.low };
            TileSet::of_rows(|row| (by_column + by_row[row] + heights[row] * plane.y).cmpge(Vec4::ZERO))
        };
        self.planes.iter().map(inside).fold(TileSet::ALL, |all, inside| all & inside)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_kernels::rng::Rng;

    #[test]
    fn whatever_shades_the_view_is_kept_and_much_else_is_not() {
        let mut rng = Rng(1);
        let mut random_vector = || Vec3::from([(); 3].map(|()| rng.roll(-1.0, 1.0)));
        let [left, right, lower, upper, ..] =
            frustum_planes(glam::camera::rh::proj::opengl::perspective(1.0, 1.8, 0.1, 100.0));
        let view = Frustum::new(&[left, right, lower, upper]);
        let mut culled = 0;
        for _ in 0..2000 {
            let to_light = random_vector().normalize();
            let casters = Frustum::new(&shadow_caster_planes([left, lower, right, upper], to_light));
            let point = |position: Vec3| Aabb { low: position, high: position };
            let caster = random_vector() * 50.0;
            let shades_view = (0..500).any(|step| view.intersects(&point(caster - to_light * step as f32)));
            assert!(casters.intersects(&point(caster)) || !shades_view, "{caster} under {to_light}");
            culled += u32::from(!casters.intersects(&point(caster)));
        }
        assert!(culled > 1000, "{culled}");
    }
}

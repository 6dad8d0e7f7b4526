//! The convex space that a pass can show.

use super::bounds::Bounds;
use super::tiles::{TileBoxes, TileSet};
use glam::{Mat4, Vec3, Vec4};

/// Four planes, as their x, y, z and w, to be tested at once.
type Group = [Vec4; 4];
/// Everything lies inside it.
const NO_PLANE: Vec4 = Vec4::W;

pub struct Frustum {
    planes: Vec<Vec4>,
    groups: Vec<Group>,
}

/// The left, right, lower, upper, near and far plane of a projection. What is inside has no negative distance.
pub fn planes_of(to_clip: Mat4) -> [Vec4; 6] {
    let row = |index: usize| to_clip.row(index);
    [row(3) + row(0), row(3) - row(0), row(3) + row(1), row(3) - row(1), row(3) + row(2), row(3) - row(2)]
}

/// The planes around all that can cast a shadow into a pyramid with its tip at the camera. `sides` go round it.
pub fn planes_towards_light(sides: [Vec4; 4], to_light: Vec3) -> Vec<Vec4> {
    let rise = |plane: Vec4| plane.truncate().dot(to_light);
    let mut planes = Vec::new();
    for (side, next) in sides.into_iter().zip(sides.into_iter().cycle().skip(1)) {
        if rise(side) >= 0.0 {
            planes.push(side);
        }
        // Their edge is part of the outline that the light sees. This mix of the two holds the way to the light.
        if (rise(side) >= 0.0) != (rise(next) >= 0.0) {
            planes.push(side * rise(next).abs() + next * rise(side).abs());
        }
    }
    planes
}

impl Frustum {
    pub fn new(planes: &[Vec4]) -> Self {
        let group = |four: &[Vec4]| {
            let plane = |index: usize| four.get(index).copied().unwrap_or(NO_PLANE);
            let turned = Mat4::from_cols(plane(0), plane(1), plane(2), plane(3)).transpose();
            [turned.x_axis, turned.y_axis, turned.z_axis, turned.w_axis]
        };
        Self { planes: planes.to_vec(), groups: planes.chunks(4).map(group).collect() }
    }

    /// It may say so of a box that lies just beyond an edge.
    pub fn touches(&self, Bounds { low, high }: &Bounds) -> bool {
        self.groups.iter().all(|&[x, y, z, w]| {
            let farthest_in = (x * low.x).max(x * high.x) + (y * low.y).max(y * high.y) + (z * low.z).max(z * high.z);
            (farthest_in + w).cmpge(Vec4::ZERO).all()
        })
    }

    /// Those that it touches.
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
        let mut any = || Vec3::from([(); 3].map(|()| rng.roll(-1.0, 1.0)));
        let [left, right, lower, upper, ..] =
            planes_of(glam::camera::rh::proj::opengl::perspective(1.0, 1.8, 0.1, 100.0));
        let view = Frustum::new(&[left, right, lower, upper]);
        let mut left_out = 0;
        for _ in 0..2000 {
            let to_light = any().normalize();
            let casters = Frustum::new(&planes_towards_light([left, lower, right, upper], to_light));
            let point = |at: Vec3| Bounds { low: at, high: at };
            let caster = any() * 50.0;
            let shades_view = (0..500).any(|step| view.touches(&point(caster - to_light * step as f32)));
            assert!(casters.touches(&point(caster)) || !shades_view, "{caster} under {to_light}");
            left_out += u32::from(!casters.touches(&point(caster)));
        }
        assert!(left_out > 1000, "{left_out}");
    }
}

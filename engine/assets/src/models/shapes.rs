//! Builds the primitive shapes that figures are assembled from. The front of each shape faces -z.

use super::builder::{ModelBuilder, ModelMaterial};
use super::{head, shelters, stones};
use crate::textures::Pattern;
use glam::Vec3;

/// The cross-sections of the boat's hull, from stem to stern. Each has its z, its half width, and the heights of the
/// keel and the gunwale above the water.
const STATIONS: [[f32; 4]; 7] = [
    [-1.9, 0.0, 0.3, 0.62],
    [-1.5, 0.3, 0.04, 0.53],
    [-0.8, 0.58, 0.02, 0.44],
    [0.0, 0.68, 0.02, 0.4],
    [0.8, 0.64, 0.02, 0.4],
    [1.4, 0.52, 0.03, 0.43],
    [1.6, 0.46, 0.08, 0.45],
];
/// The depth of a second, outer hull below the floor. The floor itself stays above the water, which would otherwise
/// show inside the boat.
const DRAUGHT_M: f32 = 0.22;

const NOSE: Vec3 = Vec3::new(0.0, 0.1, -2.0);
const HALF_SPAN_M: f32 = 4.4;
const PANELS: usize = 5;
/// `HANGING_POINT` is where the glider's control frame meets the wing, and `GRIP` is a lower corner of that frame.
const HANGING_POINT: Vec3 = Vec3::new(0.0, 0.0, -0.1);
const GRIP: Vec3 = Vec3::new(0.65, -1.5, -1.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// A rounded box, half way between a sphere and a cube, which spans -1 to 1 on each axis.
    Limb,
    /// A `Limb` with a fifth of the triangles.
    FarLimb,
    /// A truncated cone that spans -1 to 1.
    Skirt,
    /// A flat, roughly triangular wing or fin, from x = 0 to its tip at x = 1.
    Vane,
    /// The boat, in metres, with its origin at the water's surface.
    Hull,
    /// The glider, in metres, with its origin at the centre of the wing.
    Glider,
    /// A head with a face, which spans about -1 to 1.
    Head,
    /// A boulder, which spans about -1 to 1.
    Stone,
    /// These three are in metres, with their origins on the ground.
    Hut,
    Ruin,
    Tent,
}

impl Shape {
    pub const ALL: [Self; 11] = {
        use Shape::*;
        [Limb, FarLimb, Skirt, Vane, Hull, Glider, Head, Stone, Hut, Ruin, Tent]
    };

    pub fn build(self, builder: &mut ModelBuilder) {
        match self {
            Self::Limb => limb(builder, [8, 12]),
            Self::FarLimb => limb(builder, [4, 5]),
            Self::Skirt => {
                builder.tube(&[(Vec3::NEG_Y, 1.0), (Vec3::Y * 0.5, 0.74), (Vec3::Y, 0.55)], 10, ModelMaterial::TINTED)
            }
            Self::Vane => vane(builder),
            Self::Hull => hull(builder),
            Self::Glider => glider(builder),
            Self::Head => head::build(builder),
            Self::Stone => stone(builder),
            Self::Hut => shelters::hut(builder),
            Self::Ruin => shelters::ruin(builder),
            Self::Tent => shelters::tent(builder),
        }
    }
}

fn limb(builder: &mut ModelBuilder, rings_and_sides: [usize; 2]) {
    let first = builder.vertices.len();
    builder.ellipsoid(Vec3::ZERO, Vec3::ONE, rings_and_sides, 0.0, ModelMaterial::TINTED);
    for vertex in &mut builder.vertices[first..] {
        vertex.position = vertex.position.signum() * vertex.position.abs().powf(0.62);
    }
}

fn stone(builder: &mut ModelBuilder) {
    let first = builder.vertices.len();
    stones::boulder(builder, 2);
    let radii = stones::boulder_radii_m(builder.variant).extend(1.0);
    builder.vertices[first..].iter_mut().for_each(|vertex| vertex.position /= radii);
}

fn vane(builder: &mut ModelBuilder) {
    let outline = [[0.0, -0.8], [0.45, -1.0], [1.0, 0.3], [0.5, 0.7], [0.0, 0.8]];
    builder.face(
        &outline.map(|[x, z]| Vec3::new(x, 0.0, z)),
        Vec3::NEG_Y,
        ModelMaterial { translucency: 0.6, ..ModelMaterial::TINTED },
    );
}

fn hull(builder: &mut ModelBuilder) {
    let planks = ModelMaterial::solid(0x8a6a44).with(Pattern::Planks);
    let inside = Vec3::Y * 2.0;
    let rib = |[z, half_m, keel_m, gunwale_m]: [f32; 4], side: f32| {
        [[0.0, keel_m], [0.7 * half_m, keel_m], [half_m, gunwale_m]].map(|[x, y]| Vec3::new(side * x, y, z))
    };
    for side in [-1.0, 1.0] {
        for pair in STATIONS.windows(2) {
            let fore = rib(pair[0], side);
            let aft = rib(pair[1], side);
            for strake in 0..2 {
                let vertices = [fore[strake], fore[strake + 1], aft[strake + 1], aft[strake]];
                builder.face(&vertices, 2.0 * vertices[1] - inside, planks);
            }
            let outer = |position: Vec3| position + Vec3::X * side * 0.06;
            let sunk = |position: Vec3| outer(position) * Vec3::new(0.8, 1.0, 1.0) - Vec3::Y * DRAUGHT_M;
            builder.face(&[fore[1], fore[2], aft[2], aft[1]].map(outer), inside, planks.shaded(0.8));
            builder.face(&[outer(fore[1]), outer(aft[1]), sunk(aft[1]), sunk(fore[1])], inside, planks.shaded(0.6));
        }
        builder.tube(
            &STATIONS.map(|station| (rib(station, side)[2] + Vec3::X * side * 0.03, 0.05)),
            5,
            ModelMaterial::TINTED,
        );
    }
    let [_, base, head] = rib(STATIONS[0], 0.0);
    builder.tube(&[(base - Vec3::Y * DRAUGHT_M, 0.07), (head + Vec3::Y * 0.1, 0.07)], 5, planks);
    let [left, right] = [-1.0, 1.0].map(|side| rib(STATIONS[STATIONS.len() - 1], side));
    builder.face(&[left[1], left[2], right[2], right[1]], Vec3::ZERO, planks);
    for (z, half_m) in [(-0.9, 0.47), (0.25, 0.6), (1.3, 0.48)] {
        builder.cuboid(Vec3::new(-half_m, 0.27, z - 0.13), Vec3::new(half_m, 0.31, z + 0.13), planks.shaded(1.25));
    }
}

fn glider(builder: &mut ModelBuilder) {
    let pole = ModelMaterial::solid(0x5c4630);
    let cloth = ModelMaterial { translucency: 0.7, ..ModelMaterial::TINTED };
    let undyed = ModelMaterial { translucency: 0.7, ..ModelMaterial::solid(0xe8dfc8) };
    for side in [-1.0, 1.0] {
        // The points on the leading and the trailing edge, at the fraction `out` of the way to the wing tip.
        let edges = |out: f32| {
            let leading = NOSE + Vec3::new(side * HALF_SPAN_M, -0.2, 2.7) * out;
            [leading, leading + Vec3::new(0.0, 0.9 * out * (1.0 - out), 2.9 - 2.55 * out)]
        };
        for panel in 0..PANELS {
            let [inner, outer] = [panel, panel + 1].map(|rib| edges(rib as f32 / PANELS as f32));
            let material = if panel % 2 == 0 { cloth } else { undyed };
            builder.face(&[inner[0], outer[0], outer[1], inner[1]], Vec3::NEG_Y * 9.0, material);
        }
        builder.tube(&[(NOSE, 0.04), (edges(1.0)[0], 0.03)], 5, pole);
        builder.tube(&[(HANGING_POINT, 0.016), (GRIP * Vec3::new(side, 1.0, 1.0), 0.016)], 5, pole);
    }
    builder.tube(&[(HANGING_POINT, 0.015), (Vec3::new(0.0, -0.95, 0.1), 0.015)], 4, pole);
    builder.tube(&[(GRIP, 0.016), (GRIP.with_x(-GRIP.x), 0.016)], 5, pole);
    builder.tube(&[(NOSE - Vec3::Y * 0.04, 0.03), (Vec3::new(0.0, 0.0, 1.3), 0.03)], 5, pole);
}

//! The shapes that figures are put together from. The front of each is towards -z.

use super::builder::{Builder, Skin};
use crate::textures::Pattern;
use glam::Vec3;

/// From stem to stern: how far along, the half width, and the heights of the keel and the gunwale over the water.
const STATIONS: [[f32; 4]; 7] = [
    [-1.9, 0.0, 0.3, 0.62],
    [-1.5, 0.3, 0.04, 0.53],
    [-0.8, 0.58, 0.02, 0.44],
    [0.0, 0.68, 0.02, 0.4],
    [0.8, 0.64, 0.02, 0.4],
    [1.4, 0.52, 0.03, 0.43],
    [1.6, 0.46, 0.08, 0.45],
];
/// The boat's floor stays above the water, which would otherwise show inside it. A second skin reaches this far below.
const DRAUGHT_M: f32 = 0.22;

const NOSE: Vec3 = Vec3::new(0.0, 0.1, -2.0);
const HALF_SPAN_M: f32 = 4.4;
const PANELS: usize = 5;
/// Where the frame that the pilot holds meets the wing, and its lower corner.
const HANGING_POINT: Vec3 = Vec3::new(0.0, 0.0, -0.1);
const GRIP: Vec3 = Vec3::new(0.65, -1.5, -1.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// Half way between a ball and a cube, from -1 to 1.
    Limb,
    /// The same in a fifth of the triangles.
    FarLimb,
    /// A cone without its tip, from -1 to 1.
    Skirt,
    /// A flat triangle, from x = 0 to its tip at x = 1: a wing or a fin.
    Vane,
    /// In metres, from the water.
    Hull,
    /// In metres, from the wing's middle.
    Glider,
}

impl Shape {
    pub const ALL: [Self; 6] = [Self::Limb, Self::FarLimb, Self::Skirt, Self::Vane, Self::Hull, Self::Glider];

    pub fn build(self, builder: &mut Builder) {
        match self {
            Self::Limb => limb(builder, [8, 12]),
            Self::FarLimb => limb(builder, [4, 5]),
            Self::Skirt => builder.tube(&[(Vec3::NEG_Y, 1.0), (Vec3::Y * 0.5, 0.74), (Vec3::Y, 0.55)], 10, Skin::OWN),
            Self::Vane => vane(builder),
            Self::Hull => hull(builder),
            Self::Glider => glider(builder),
        }
    }
}

fn limb(builder: &mut Builder, rings_and_sides: [usize; 2]) {
    let first = builder.corners.len();
    builder.lump(Vec3::ZERO, Vec3::ONE, rings_and_sides, 0.0, Skin::OWN);
    for corner in &mut builder.corners[first..] {
        corner.position = corner.position.signum() * corner.position.abs().powf(0.62);
    }
}

fn vane(builder: &mut Builder) {
    let outline = [[0.0, -0.8], [0.45, -1.0], [1.0, 0.3], [0.5, 0.7], [0.0, 0.8]];
    builder.face(&outline.map(|[x, z]| Vec3::new(x, 0.0, z)), Vec3::NEG_Y, Skin { leafy: 0.6, ..Skin::OWN });
}

fn hull(builder: &mut Builder) {
    let planks = Skin::plain(0x8a6a44).with(Pattern::Planks);
    let inside = Vec3::Y * 2.0;
    let rib = |[z, half_m, keel_m, gunwale_m]: [f32; 4], side: f32| {
        [[0.0, keel_m], [0.7 * half_m, keel_m], [half_m, gunwale_m]].map(|[x, y]| Vec3::new(side * x, y, z))
    };
    for side in [-1.0, 1.0] {
        for pair in STATIONS.windows(2) {
            let fore = rib(pair[0], side);
            let aft = rib(pair[1], side);
            for strake in 0..2 {
                let corners = [fore[strake], fore[strake + 1], aft[strake + 1], aft[strake]];
                builder.face(&corners, 2.0 * corners[1] - inside, planks);
            }
            let outer = |at: Vec3| at + Vec3::X * side * 0.06;
            let sunk = |at: Vec3| outer(at) * Vec3::new(0.8, 1.0, 1.0) - Vec3::Y * DRAUGHT_M;
            builder.face(&[fore[1], fore[2], aft[2], aft[1]].map(outer), inside, planks.shaded(0.8));
            builder.face(&[outer(fore[1]), outer(aft[1]), sunk(aft[1]), sunk(fore[1])], inside, planks.shaded(0.6));
        }
        builder.tube(&STATIONS.map(|station| (rib(station, side)[2] + Vec3::X * side * 0.03, 0.05)), 5, Skin::OWN);
    }
    let [_, foot, head] = rib(STATIONS[0], 0.0);
    builder.tube(&[(foot - Vec3::Y * DRAUGHT_M, 0.07), (head + Vec3::Y * 0.1, 0.07)], 5, planks);
    let [left, right] = [-1.0, 1.0].map(|side| rib(STATIONS[STATIONS.len() - 1], side));
    builder.face(&[left[1], left[2], right[2], right[1]], Vec3::ZERO, planks);
    for (z, half_m) in [(-0.9, 0.47), (0.25, 0.6), (1.3, 0.48)] {
        builder.block(Vec3::new(-half_m, 0.27, z - 0.13), Vec3::new(half_m, 0.31, z + 0.13), planks.shaded(1.25));
    }
}

fn glider(builder: &mut Builder) {
    let pole = Skin::plain(0x5c4630);
    let cloth = Skin { leafy: 0.7, ..Skin::OWN };
    let undyed = Skin { leafy: 0.7, ..Skin::plain(0xe8dfc8) };
    for side in [-1.0, 1.0] {
        // The leading and the trailing edge, a share of the way out.
        let edges = |out: f32| {
            let leading = NOSE + Vec3::new(side * HALF_SPAN_M, -0.2, 2.7) * out;
            [leading, leading + Vec3::new(0.0, 0.9 * out * (1.0 - out), 2.9 - 2.55 * out)]
        };
        for panel in 0..PANELS {
            let [inner, outer] = [panel, panel + 1].map(|rib| edges(rib as f32 / PANELS as f32));
            let skin = if panel % 2 == 0 { cloth } else { undyed };
            builder.face(&[inner[0], outer[0], outer[1], inner[1]], Vec3::NEG_Y * 9.0, skin);
        }
        builder.tube(&[(NOSE, 0.04), (edges(1.0)[0], 0.03)], 5, pole);
        builder.tube(&[(HANGING_POINT, 0.016), (GRIP * Vec3::new(side, 1.0, 1.0), 0.016)], 5, pole);
    }
    builder.tube(&[(HANGING_POINT, 0.015), (Vec3::new(0.0, -0.95, 0.1), 0.015)], 4, pole);
    builder.tube(&[(GRIP, 0.016), (GRIP.with_x(-GRIP.x), 0.016)], 5, pole);
    builder.tube(&[(NOSE - Vec3::Y * 0.04, 0.03), (Vec3::new(0.0, 0.0, 1.3), 0.03)], 5, pole);
}

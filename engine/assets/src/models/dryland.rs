//! Builds palms and cacti.

use super::builder::{ModelBuilder, ModelMaterial, TRUNK_BASE_M, horizontal_direction};
use super::cards::Frond;
use crate::textures::Pattern;
use glam::Vec3;

/// Builds a coconut palm, which leans and droops, or as the second variant a date palm, which is stout and stiff.
pub(super) fn palm(builder: &mut ModelBuilder, sides: usize) {
    const FRONDS: usize = 30;
    const RINGS: usize = 8;
    let variant = builder.variant;
    let trunk: [(Vec3, f32); RINGS] = std::array::from_fn(|ring| {
        let fraction = ring as f32 / (RINGS - 1) as f32;
        let position = Vec3::new(
            variant.pick(1.5, 0.25) * fraction * fraction,
            TRUNK_BASE_M + variant.pick(9.2, 7.6) * fraction,
            0.0,
        );
        (position, variant.pick(0.13, 0.22) + 0.17 * (1.0 - fraction).powi(3))
    });
    builder.tube(&trunk, sides, ModelMaterial::solid(variant.pick(0x857a68, 0x6a5a46)).with(Pattern::Planks));
    for index in 0..FRONDS {
        let age = index as f32 / FRONDS as f32;
        let frond = Frond {
            base: trunk[RINGS - 1].0 - Vec3::Y * 0.4 * age,
            out: horizontal_direction(index as f32 * 0.382),
            lift: 1.45 - 1.75 * age + builder.roll(-0.1, 0.1),
            arch: variant.pick(1.35, 0.75) * builder.roll(0.8, 1.2),
            length_m: variant.pick(3.9, 3.1) * builder.roll(0.85, 1.1),
            half_width_m: variant.pick(0.72, 0.5),
            droop: variant.pick(0.7, -0.45),
        };
        let material = if age > 0.9 {
            ModelMaterial { translucency: 1.0, ..ModelMaterial::solid(0x7d6a42) }
        } else {
            ModelMaterial::LEAF.shaded(1.15 - 0.45 * age)
        };
        frond.add(builder, 5, material.with(Pattern::PalmFrond));
    }
}

/// Adds a cactus stem. If it has many sides, every other side is pushed in as a groove between ribs.
fn column(builder: &mut ModelBuilder, spine: &[(Vec3, f32)], sides: usize) {
    const RIBBED_SIDES: usize = 12;
    let first = builder.vertices.len();
    builder.tube(spine, sides, ModelMaterial::TINTED.with(Pattern::Plaster));
    for (ring, (_, radius_m)) in
        builder.vertices[first..].chunks_mut(sides + 1).zip(spine).filter(|_| sides >= RIBBED_SIDES)
    {
        for (side, vertex) in ring.iter_mut().enumerate() {
            let ridge = if side % 2 == 0 { 1.0 } else { -1.0 };
            vertex.position += vertex.normal.with_w(0.0) * 0.08 * ridge * radius_m;
            vertex.colour *= Vec3::splat(1.0 + 0.45 * ridge).extend(1.0);
        }
    }
}

/// Builds a saguaro, whose arms branch high up, or as the second variant an organ pipe cactus, whose arms rise from its
/// base.
pub(super) fn cactus(builder: &mut ModelBuilder, sides: usize) {
    let variant = builder.variant;
    let top_m = variant.pick(4.0, 3.2);
    let girth = variant.pick(1.0, 0.72);
    let stem = [(TRUNK_BASE_M, 0.24), (0.5 * top_m, 0.28), (top_m - 0.3, 0.24), (top_m - 0.07, 0.15), (top_m, 0.0)];
    column(builder, &stem.map(|(up_m, radius_m)| (Vec3::Y * up_m, girth * radius_m)), sides);
    for arm in 0..3 {
        let out = horizontal_direction(arm as f32 * 0.382) * variant.pick(1.0, 0.65);
        let from_m = variant.pick(1.3, 0.0) + builder.roll(0.0, variant.pick(0.8, 0.2));
        let to_m = top_m * builder.roll(0.66, 0.88);
        let arm = [
            (0.0, from_m, 0.14),
            (0.55, from_m + 0.05, 0.17),
            (0.78, from_m + 0.35, 0.18),
            (0.8, to_m - 0.12, 0.16),
            (0.8, to_m, 0.0),
        ];
        column(
            builder,
            &arm.map(|(reach_m, up_m, radius_m)| (out * reach_m + Vec3::Y * up_m, girth * radius_m)),
            sides,
        );
    }
}

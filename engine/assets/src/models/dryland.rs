//! Palms and cacti.

use super::builder::{Builder, ROOT_M, Skin, around};
use super::cards::Frond;
use crate::textures::Pattern;
use glam::Vec3;

/// A coconut palm, which leans and droops, or a date palm, which is stout and stiff.
pub(super) fn palm(builder: &mut Builder, sides: usize) {
    const FRONDS: usize = 30;
    const RINGS: usize = 8;
    let species = builder.species;
    let trunk: [(Vec3, f32); RINGS] = std::array::from_fn(|ring| {
        let share = ring as f32 / (RINGS - 1) as f32;
        let at = Vec3::new(species.pick(1.5, 0.25) * share * share, ROOT_M + species.pick(9.2, 7.6) * share, 0.0);
        (at, species.pick(0.13, 0.22) + 0.17 * (1.0 - share).powi(3))
    });
    builder.tube(&trunk, sides, Skin::plain(species.pick(0x857a68, 0x6a5a46)).with(Pattern::Planks));
    for index in 0..FRONDS {
        let age = index as f32 / FRONDS as f32;
        let frond = Frond {
            foot: trunk[RINGS - 1].0 - Vec3::Y * 0.4 * age,
            out: around(index as f32 * 0.382),
            lift: 1.45 - 1.75 * age + builder.roll(-0.1, 0.1),
            arch: species.pick(1.35, 0.75) * builder.roll(0.8, 1.2),
            length_m: species.pick(3.9, 3.1) * builder.roll(0.85, 1.1),
            half_width_m: species.pick(0.72, 0.5),
            droop: species.pick(0.7, -0.45),
        };
        let skin =
            if age > 0.9 { Skin { leafy: 1.0, ..Skin::plain(0x7d6a42) } } else { Skin::LEAF.shaded(1.15 - 0.45 * age) };
        frond.add(builder, 5, skin.with(Pattern::PalmFrond));
    }
}

/// With many sides, every other one is a groove between ribs.
fn column(builder: &mut Builder, spine: &[(Vec3, f32)], sides: usize) {
    const RIBBED_SIDES: usize = 12;
    let first = builder.corners.len();
    builder.tube(spine, sides, Skin::OWN.with(Pattern::Plaster));
    for (ring, (_, radius_m)) in
        builder.corners[first..].chunks_mut(sides + 1).zip(spine).filter(|_| sides >= RIBBED_SIDES)
    {
        for (side, corner) in ring.iter_mut().enumerate() {
            let ridge = if side % 2 == 0 { 1.0 } else { -1.0 };
            corner.position += corner.normal.with_w(0.0) * 0.08 * ridge * radius_m;
            corner.colour *= Vec3::splat(1.0 + 0.45 * ridge).extend(1.0);
        }
    }
}

/// A saguaro, whose arms branch high, or an organ pipe, whose arms rise from its foot.
pub(super) fn cactus(builder: &mut Builder, sides: usize) {
    let species = builder.species;
    let top_m = species.pick(4.0, 3.2);
    let girth = species.pick(1.0, 0.72);
    let stem = [(ROOT_M, 0.24), (0.5 * top_m, 0.28), (top_m - 0.3, 0.24), (top_m - 0.07, 0.15), (top_m, 0.0)];
    column(builder, &stem.map(|(up_m, radius_m)| (Vec3::Y * up_m, girth * radius_m)), sides);
    for arm in 0..3 {
        let out = around(arm as f32 * 0.382) * species.pick(1.0, 0.65);
        let from_m = species.pick(1.3, 0.0) + builder.roll(0.0, species.pick(0.8, 0.2));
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

//! A spruce, whose boughs sag and whose sprays hang from them, and a fir, whose boughs stand out level.

use super::builder::{Builder, ROOT_M, Skin, around};
use super::cards::Card;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

const WHORLS: usize = 23;
const BOUGHS_PER_WHORL: usize = 5;
const BARK: u32 = 0x584c42;
const NEEDLES: Skin = Skin::LEAF.with(Pattern::Spray);

pub(super) fn build(builder: &mut Builder, thinning: usize) {
    let species = builder.species;
    let height_m = Model::Spruce.height_m() * species.pick(1.04, 0.94);
    let lowest_m = species.pick(2.3, 1.7);
    let widest_m = species.pick(2.6, 3.1);
    let sag = species.pick(0.62, 0.22);
    let bark = Skin::plain(BARK).with(Pattern::FurrowedBark);
    let trunk = [(ROOT_M, 0.42), (-0.05, 0.34), (0.4, 0.24), (0.45 * height_m, 0.15), (height_m - 0.4, 0.012)];
    builder.tube(&trunk.map(|(up_m, radius_m)| (Vec3::Y * up_m, radius_m)), 3 + 6 / thinning, bark);

    for (whorl, bough) in (0..WHORLS).flat_map(|whorl| (0..BOUGHS_PER_WHORL).map(move |bough| (whorl, bough))) {
        // Whorls crowd towards the top.
        let share = 1.0 - (1.0 - (whorl as f32 + builder.roll(0.0, 0.7)) / WHORLS as f32).powf(1.15);
        let root = Vec3::Y * (lowest_m + (height_m - 0.7 - lowest_m) * share);
        let out = around((bough as f32 + builder.roll(0.0, 0.6)) / BOUGHS_PER_WHORL as f32 + 0.37 * whorl as f32);
        let radius_m = 0.3 + widest_m * (1.0 - share).powf(species.pick(1.0, 0.8)) * (0.75 + 2.5 * share).min(1.0);
        let length_m = radius_m * builder.roll(0.7, 1.12);
        let fall = sag * (1.0 - 1.5 * share * share) - 0.3 * share;
        // It sags, and lifts again at the tip.
        let on_bough =
            |along: f32| root + (out * along - Vec3::Y * (fall * along - 0.22 * along * along * along)) * length_m;
        if thinning == 1 && whorl < WHORLS / 2 {
            builder.tube(&[(root, 0.035), (on_bough(0.45), 0.022), (on_bough(0.8), 0.006)], 3, bark.shaded(0.7));
        }
        let shade = builder.roll(0.85, 1.2);
        let lit_as = |at: Vec3| {
            let outness = at.with_y(0.0).length() / radius_m;
            (at.with_y(0.0).normalize_or_zero() + Vec3::Y * 0.65, shade * (0.3 + 0.8 * outness.min(1.1)))
        };
        let sprays = 3 + 8 * (WHORLS - whorl) / WHORLS;
        for spray in 0..sprays {
            let along = 0.7 * (1.0 - spray as f32 / sprays as f32);
            let ahead = (on_bough(along + 0.4) - on_bough(along)).normalize();
            let aside = out.cross(Vec3::Y) * [0.0, 1.0, -1.0][spray % 3];
            let hang = if spray % 3 == 0 { 0.0 } else { species.pick(0.6, 0.25) };
            let way = (ahead + 0.7 * aside - Vec3::Y * hang + 0.15 * builder.any_way()).normalize();
            let facing = Vec3::Y + 1.2 * aside + 0.7 * builder.any_way();
            Card::new(on_bough(along), way * (0.42 + 0.24 * length_m), facing).add(builder, NEEDLES, lit_as);
        }
    }
    for facing in [Vec3::X, Vec3::Z] {
        let leader = Card { across: facing * 0.3, ..Card::new(Vec3::Y * (height_m - 1.2), Vec3::Y * 1.4, facing) };
        leader.add(builder, NEEDLES, |at| (at.with_y(0.3), 1.0));
    }
}

//! Builds conifers: a spruce, whose boughs sag and whose sprays of needles hang from them, and a fir, whose boughs
//! stand out horizontally.

use super::builder::{ModelBuilder, ModelMaterial, TRUNK_BASE_M, horizontal_direction};
use super::cards::Card;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

const WHORLS: usize = 23;
const BOUGHS_PER_WHORL: usize = 5;
const BARK: u32 = 0x584c42;
const NEEDLES: ModelMaterial = ModelMaterial::LEAF.with(Pattern::Spray);

pub(super) fn build(builder: &mut ModelBuilder, decimation: usize) {
    let variant = builder.variant;
    let height_m = Model::Spruce.height_m() * variant.pick(1.04, 0.94);
    let lowest_m = variant.pick(2.3, 1.7);
    let widest_m = variant.pick(2.6, 3.1);
    let sag = variant.pick(0.62, 0.22);
    let bark = ModelMaterial::solid(BARK).with(Pattern::FurrowedBark);
    let trunk = [(TRUNK_BASE_M, 0.42), (-0.05, 0.34), (0.4, 0.24), (0.45 * height_m, 0.15), (height_m - 0.4, 0.012)];
    builder.tube(&trunk.map(|(up_m, radius_m)| (Vec3::Y * up_m, radius_m)), 3 + 6 / decimation, bark);

    for (whorl, bough) in (0..WHORLS).flat_map(|whorl| (0..BOUGHS_PER_WHORL).map(move |bough| (whorl, bough))) {
        // The whorls of boughs are closer together towards the top.
        let fraction = 1.0 - (1.0 - (whorl as f32 + builder.roll(0.0, 0.7)) / WHORLS as f32).powf(1.15);
        let root = Vec3::Y * (lowest_m + (height_m - 0.7 - lowest_m) * fraction);
        let out = horizontal_direction(
            (bough as f32 + builder.roll(0.0, 0.6)) / BOUGHS_PER_WHORL as f32 + 0.37 * whorl as f32,
        );
        let radius_m =
            0.3 + widest_m * (1.0 - fraction).powf(variant.pick(1.0, 0.8)) * (0.75 + 2.5 * fraction).min(1.0);
        let length_m = radius_m * builder.roll(0.7, 1.12);
        let fall = sag * (1.0 - 1.5 * fraction * fraction) - 0.3 * fraction;
        // A bough sags, and lifts again at its tip.
        let on_bough =
            |along: f32| root + (out * along - Vec3::Y * (fall * along - 0.22 * along * along * along)) * length_m;
        if decimation == 1 && whorl < WHORLS / 2 {
            builder.tube(&[(root, 0.035), (on_bough(0.45), 0.022), (on_bough(0.8), 0.006)], 3, bark.shaded(0.7));
        }
        let shade = builder.roll(0.85, 1.2);
        let lighting = |position: Vec3| {
            let radial_fraction = position.with_y(0.0).length() / radius_m;
            (position.with_y(0.0).normalize_or_zero() + Vec3::Y * 0.65, shade * (0.3 + 0.8 * radial_fraction.min(1.1)))
        };
        let sprays = 3 + 8 * (WHORLS - whorl) / WHORLS;
        for spray in 0..sprays {
            let along = 0.7 * (1.0 - spray as f32 / sprays as f32);
            let ahead = (on_bough(along + 0.4) - on_bough(along)).normalize();
            let aside = out.cross(Vec3::Y) * [0.0, 1.0, -1.0][spray % 3];
            let hang = if spray % 3 == 0 { 0.0 } else { variant.pick(0.6, 0.25) };
            let direction = (ahead + 0.7 * aside - Vec3::Y * hang + 0.15 * builder.random_direction()).normalize();
            let facing = Vec3::Y + 1.2 * aside + 0.7 * builder.random_direction();
            Card::new(on_bough(along), direction * (0.42 + 0.24 * length_m), facing).add(builder, NEEDLES, lighting);
        }
    }
    for facing in [Vec3::X, Vec3::Z] {
        let leader = Card { across: facing * 0.3, ..Card::new(Vec3::Y * (height_m - 1.2), Vec3::Y * 1.4, facing) };
        leader.add(builder, NEEDLES, |position| (position.with_y(0.3), 1.0));
    }
}

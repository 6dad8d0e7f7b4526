//! What lies and grows underfoot.

use super::builder::{Builder, Finish, Skin, around};
use super::cards::Frond;
use super::stones;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    let thinning = finish.thinning().unwrap_or(1);
    let height_m = model.height_m();
    match model {
        Model::Grass if finish.thinning().is_none() => blades(builder, 4, [height_m, 0.36, 0.02], 1),
        Model::Grass => blades(builder, 24, [height_m * builder.species.pick(1.0, 0.65), 0.42, 0.0075], thinning),
        Model::Reed => blades(builder, 9, [height_m, 0.24, 0.012], thinning.min(2)),
        Model::Flower => flowers(builder, thinning),
        // The other styles have only those.
        _ if finish.thinning().is_none() => {}
        Model::Fern => fern(builder, thinning),
        Model::Pebbles => stones::pebbles(builder, thinning),
        _ => deadwood(builder, thinning),
    }
}

fn fern(builder: &mut Builder, thinning: usize) {
    const FRONDS: usize = 8;
    for index in 0..FRONDS {
        let frond = Frond {
            foot: Vec3::Y * -0.03,
            out: around(index as f32 * 0.382 + builder.roll(0.0, 0.1)),
            lift: builder.species.pick(1.35, 1.1) - builder.roll(0.0, 0.45),
            arch: builder.roll(0.9, 1.5),
            length_m: builder.roll(0.65, 1.0),
            half_width_m: builder.species.pick(0.16, 0.23),
            droop: 0.25,
        };
        let skin = Skin::LEAF.with(Pattern::FernFrond).shaded(builder.roll(0.8, 1.2));
        frond.add(builder, if thinning == 1 { 4 } else { 2 }, skin);
    }
}

/// A fallen limb, or a thin trunk with the stubs of its branches. It lies along x.
fn deadwood(builder: &mut Builder, thinning: usize) {
    let radius_m = builder.species.pick(0.05, 0.13);
    let bark = Skin::OWN.with(Pattern::FurrowedBark);
    let crook = builder.species.pick(0.18, 0.04);
    let spine = [(-1.3, 0.0), (-1.27, 1.0), (-0.4, 0.95), (0.5, 0.8), (1.3, 0.6), (1.36, 0.0)];
    let sideways = [0.0, 0.0, 1.0, -0.6, 0.5, 0.5].map(|share| share * crook);
    let spine: Vec<(Vec3, f32)> = spine
        .iter()
        .zip(sideways)
        .map(|((x, girth), z)| (Vec3::new(*x, 0.5 * radius_m, z), girth * radius_m))
        .collect();
    builder.tube(&spine, 3 + 4 / thinning, bark);
    for (from, _) in &spine[2..5] {
        let way =
            (builder.any_way() * Vec3::new(0.5, 0.3, 1.0) + Vec3::new(0.6, 0.3, 0.0)) * builder.species.pick(0.6, 0.35);
        builder.tube(&[(*from, 0.025), (*from + way, 0.008)], 3, bark);
    }
}

/// A tuft. It is lit as the ground is, so that the two blend. Thinning first straightens its blades, then halves them.
fn blades(builder: &mut Builder, count: usize, [height_m, spread_m, width_m]: [f32; 3], thinning: usize) {
    for blade in 0..count {
        let root = around(builder.roll(0.0, 1.0)) * spread_m * builder.roll(0.05, 1.0).sqrt() - Vec3::Y * 0.06;
        let lean = around(builder.roll(0.0, 1.0));
        let tall = height_m * builder.roll(0.45, 1.1);
        let side = lean.cross(Vec3::Y) * width_m;
        let bend = builder.roll(0.1, 0.6);
        let knee = root + (Vec3::Y * 0.6 + lean * 0.3 * bend) * tall;
        let tip = root + (Vec3::Y + lean * bend) * tall;
        let skin = Skin { leafy: 0.5, ..Skin::LEAF }.shaded(builder.roll(0.85, 1.25));
        let normal = Vec3::Y + lean * 0.3;
        let corners =
            [(knee - side * 0.8, 1.1), (root - side, 0.62), (root + side, 0.62), (knee + side * 0.8, 1.1), (tip, 1.5)];
        // A triangle of the same area.
        let base = side * 0.7 * thinning as f32;
        let straight = [(root - base, 0.68), (root + base, 0.68), (tip, 1.5)];
        let corners: &[(Vec3, f32)] = if thinning == 1 { &corners } else { &straight };
        if thinning < 4 || blade % 2 == 0 {
            builder.fan(corners.iter().map(|(at, light)| (*at, normal, skin.shaded(*light))));
        }
    }
}

fn flowers(builder: &mut Builder, thinning: usize) {
    for _ in 0..3 {
        let root = around(builder.roll(0.0, 1.0)) * builder.roll(0.05, 0.25) - Vec3::Y * 0.05;
        let head = root + Vec3::Y * builder.roll(0.3, 0.5) + builder.any_way() * 0.06;
        let stem = Skin::plain(0x55772f);
        builder.fan([root - Vec3::X * 0.009, root + Vec3::X * 0.009, head].map(|at| (at, Vec3::Y, stem)));
        if thinning == 4 {
            let tips = [0.0, 1.0, 2.0].map(|third| head + (around(third / 3.0) + Vec3::Y * 0.2 * third) * 0.055);
            builder.fan(tips.map(|at| (at, Vec3::Y, Skin::LEAF)));
            continue;
        }
        for petal in 0..5 {
            let tips = [-0.08, 0.08].map(|turn| head + (around(petal as f32 / 5.0 + turn) + Vec3::Y * 0.5) * 0.045);
            builder.fan([head, tips[0], tips[1]].map(|at| (at, Vec3::Y, Skin::LEAF)));
        }
    }
}

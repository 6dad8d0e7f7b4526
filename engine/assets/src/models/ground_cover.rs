//! Builds ground cover: grass, reeds, flowers, ferns, pebbles and dead wood.

use super::builder::{ModelBuilder, ModelLod, ModelMaterial, horizontal_direction};
use super::cards::Frond;
use super::stones;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

pub(super) fn build(builder: &mut ModelBuilder, model: Model, lod: ModelLod) {
    let decimation = lod.decimation().unwrap_or(1);
    let height_m = model.height_m();
    match model {
        Model::Grass if lod.decimation().is_none() => blades(builder, 4, [height_m, 0.36, 0.02], 1),
        Model::Grass => blades(builder, 24, [height_m * builder.variant.pick(1.0, 0.65), 0.42, 0.0075], decimation),
        Model::Reed => blades(builder, 9, [height_m, 0.24, 0.012], decimation.min(2)),
        Model::Flower => flowers(builder, decimation),
        // The LODs that are not derived from the full model have only grass, reeds and flowers.
        _ if lod.decimation().is_none() => {}
        Model::Fern => fern(builder, decimation),
        Model::Pebbles => stones::pebbles(builder, decimation),
        _ => deadwood(builder, decimation),
    }
}

fn fern(builder: &mut ModelBuilder, decimation: usize) {
    const FRONDS: usize = 8;
    for index in 0..FRONDS {
        let frond = Frond {
            base: Vec3::Y * -0.03,
            out: horizontal_direction(index as f32 * 0.382 + builder.roll(0.0, 0.1)),
            lift: builder.variant.pick(1.35, 1.1) - builder.roll(0.0, 0.45),
            arch: builder.roll(0.9, 1.5),
            length_m: builder.roll(0.65, 1.0),
            half_width_m: builder.variant.pick(0.16, 0.23),
            droop: 0.25,
        };
        let material = ModelMaterial::LEAF.with(Pattern::FernFrond).shaded(builder.roll(0.8, 1.2));
        frond.add(builder, if decimation == 1 { 4 } else { 2 }, material);
    }
}

/// Builds a fallen limb, or a thin trunk with the stubs of its branches. The wood lies along x.
fn deadwood(builder: &mut ModelBuilder, decimation: usize) {
    let radius_m = builder.variant.pick(0.05, 0.13);
    let bark = ModelMaterial::TINTED.with(Pattern::FurrowedBark);
    let crook = builder.variant.pick(0.18, 0.04);
    let spine = [(-1.3, 0.0), (-1.27, 1.0), (-0.4, 0.95), (0.5, 0.8), (1.3, 0.6), (1.36, 0.0)];
    let sideways = [0.0, 0.0, 1.0, -0.6, 0.5, 0.5].map(|fraction| fraction * crook);
    let spine: Vec<(Vec3, f32)> = spine
        .iter()
        .zip(sideways)
        .map(|((x, girth), z)| (Vec3::new(*x, 0.5 * radius_m, z), girth * radius_m))
        .collect();
    builder.tube(&spine, 3 + 4 / decimation, bark);
    for (from, _) in &spine[2..5] {
        let direction = (builder.random_direction() * Vec3::new(0.5, 0.3, 1.0) + Vec3::new(0.6, 0.3, 0.0))
            * builder.variant.pick(0.6, 0.35);
        builder.tube(&[(*from, 0.025), (*from + direction, 0.008)], 3, bark);
    }
}

/// Builds a dead tree that still stands, with a broken top and the stubs of its branches.
pub(super) fn snag(builder: &mut ModelBuilder, lod: ModelLod) {
    let wood = ModelMaterial::TINTED.with(Pattern::FurrowedBark);
    let height_m = Model::Snag.height_m() * builder.variant.pick(1.0, 0.45);
    if matches!(lod, ModelLod::Distant | ModelLod::SingleTriangle) {
        return builder
            .fan([Vec3::X * -0.25, Vec3::X * 0.25, Vec3::Y * height_m].map(|at| (at, Vec3::Z, ModelMaterial::TINTED)));
    }
    let decimation = lod.decimation().unwrap_or(4);
    let at = |fraction: f32| Vec3::new(0.35 * fraction * fraction, fraction * height_m, 0.0);
    let spine =
        [(-0.2, 0.34), (0.1, 0.23), (0.55, 0.18), (0.94, 0.13), (1.0, 0.0)].map(|(up, radius_m)| (at(up), radius_m));
    builder.tube(&spine, 3 + 4 / decimation, wood);
    for stub in 0..6 / decimation {
        let from = at(builder.roll(0.4, 0.9));
        let reach = (horizontal_direction(stub as f32 * 0.382) + Vec3::Y * 0.5) * builder.roll(0.5, 1.4);
        builder.tube(&[(from, 0.06), (from + reach, 0.012)], 3, wood);
    }
}

/// Builds a tuft of blades. Their normals point nearly straight up, so that the tuft is lit like the ground and blends
/// with it. A decimation of 2 makes each blade one straight triangle, and 4 also drops every other blade.
fn blades(builder: &mut ModelBuilder, count: usize, [height_m, spread_m, width_m]: [f32; 3], decimation: usize) {
    for blade in 0..count {
        let root =
            horizontal_direction(builder.roll(0.0, 1.0)) * spread_m * builder.roll(0.05, 1.0).sqrt() - Vec3::Y * 0.06;
        let lean = horizontal_direction(builder.roll(0.0, 1.0));
        let tall = height_m * builder.roll(0.45, 1.1);
        let side = lean.cross(Vec3::Y) * width_m;
        let bend = builder.roll(0.1, 0.6);
        let knee = root + (Vec3::Y * 0.6 + lean * 0.3 * bend) * tall;
        let tip = root + (Vec3::Y + lean * bend) * tall;
        let material = ModelMaterial { translucency: 0.5, ..ModelMaterial::LEAF }.shaded(builder.roll(0.85, 1.25));
        let normal = Vec3::Y + lean * 0.3;
        let vertices =
            [(knee - side * 0.8, 1.1), (root - side, 0.62), (root + side, 0.62), (knee + side * 0.8, 1.1), (tip, 1.5)];
        // The straight form of a blade is one triangle with the same area as the bent form.
        let base = side * 0.7 * decimation as f32;
        let straight = [(root - base, 0.68), (root + base, 0.68), (tip, 1.5)];
        let vertices: &[(Vec3, f32)] = if decimation == 1 { &vertices } else { &straight };
        if decimation < 4 || blade % 2 == 0 {
            builder.fan(vertices.iter().map(|(position, light)| (*position, normal, material.shaded(*light))));
        }
    }
}

fn flowers(builder: &mut ModelBuilder, decimation: usize) {
    for _ in 0..3 {
        let root = horizontal_direction(builder.roll(0.0, 1.0)) * builder.roll(0.05, 0.25) - Vec3::Y * 0.05;
        let head = root + Vec3::Y * builder.roll(0.3, 0.5) + builder.random_direction() * 0.06;
        let stem = ModelMaterial::solid(0x55772f);
        builder.fan([root - Vec3::X * 0.009, root + Vec3::X * 0.009, head].map(|position| (position, Vec3::Y, stem)));
        if decimation == 4 {
            let tips =
                [0.0, 1.0, 2.0].map(|third| head + (horizontal_direction(third / 3.0) + Vec3::Y * 0.2 * third) * 0.055);
            builder.fan(tips.map(|position| (position, Vec3::Y, ModelMaterial::LEAF)));
            continue;
        }
        for petal in 0..5 {
            let tips = [-0.08, 0.08]
                .map(|turn| head + (horizontal_direction(petal as f32 / 5.0 + turn) + Vec3::Y * 0.5) * 0.045);
            builder.fan([head, tips[0], tips[1]].map(|position| (position, Vec3::Y, ModelMaterial::LEAF)));
        }
    }
}

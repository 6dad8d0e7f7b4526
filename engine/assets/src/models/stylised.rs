//! Plants and rocks in few triangles: for the flat and blocky styles, and from afar.

use super::builder::{Builder, Finish, ROOT_M, Skin, around};
use super::dryland;
use glam::Vec3;
use thalweg_landforms::Model;

const BARK: u32 = 0x54463a;
const BIRCH_BARK: u32 = 0xcfcabc;
const PINE_BARK: u32 = 0x74503a;

/// The shape of a tree with a round crown.
struct Crown {
    bark: u32,
    trunk_m: f32,
    centre_m: f32,
    radii: Vec3,
    clumps: usize,
    clump: Vec3,
}

fn crown(model: Model) -> Crown {
    let crown = |bark, trunk_m, centre_m, [wide, tall]: [f32; 2], clumps, [across, up]: [f32; 2]| Crown {
        bark,
        trunk_m,
        centre_m,
        radii: Vec3::new(wide, tall, wide),
        clumps,
        clump: Vec3::new(across, up, across),
    };
    match model {
        Model::Oak => crown(BARK, 0.36, 6.6, [3.0, 2.9], 9, [1.6, 1.25]),
        Model::Birch => crown(BIRCH_BARK, 0.18, 7.0, [1.5, 3.2], 7, [1.05, 1.2]),
        Model::Pine => crown(PINE_BARK, 0.24, 11.4, [2.0, 2.9], 7, [1.45, 0.7]),
        _ => crown(BARK, 0.0, 0.45, [0.55, 0.35], 3, [0.6, 0.55]),
    }
}

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    match (model, finish) {
        (_, Finish::StandIn) => stand_in(builder, model),
        (_, Finish::Speck) => speck(builder, model),
        (_, Finish::Blocks) => blocks(builder, model),
        (Model::Boulder, _) => builder.lump(Vec3::Y * 0.12, Vec3::new(0.98, 0.85, 0.8), [3, 6], 0.15, Skin::OWN),
        (Model::Spruce, _) => spruce(builder),
        (Model::Palm, _) => palm(builder),
        (Model::Cactus, _) => dryland::cactus(builder, 4),
        _ => broadleaf(builder, &crown(model)),
    }
}

fn broadleaf(builder: &mut Builder, crown: &Crown) {
    const LEAVES: usize = 12;
    let centre = Vec3::Y * crown.centre_m;
    if crown.trunk_m > 0.0 {
        let spine =
            [(Vec3::Y * ROOT_M, 1.7), (Vec3::Y * 0.5, 1.0), (centre * 0.5 + Vec3::X * 0.12, 0.8), (centre * 1.2, 0.25)];
        builder.tube(&spine.map(|(at, share)| (at, share * crown.trunk_m)), 4, Skin::plain(crown.bark));
    }
    for index in 0..crown.clumps {
        let up = 1.0 - 1.65 * (index as f32 + 0.3) / crown.clumps as f32;
        let out = around(index as f32 * 0.382) * (1.0 - up * up).sqrt() + Vec3::Y * up;
        let at = centre + out * crown.radii * builder.roll(0.57, 0.86);
        let radii = crown.clump * builder.roll(1.15, 1.6);
        let light = 0.9 + 0.3 * up;
        builder.lump(at, radii * 0.85, [3, 5], 0.2, Skin::LEAF.shaded(light * 0.85));
        for _ in 0..LEAVES {
            let way = builder.any_way();
            let reach = builder.roll(0.62, 1.08);
            let normal = way * 0.8 + out * 0.6 + Vec3::Y * 0.35;
            let along = way.cross(builder.any_way()).normalize_or(Vec3::X);
            let across = along.cross(way + builder.any_way()).normalize_or(Vec3::Z);
            let skin = Skin::LEAF.shaded(light * reach * builder.roll(0.85, 1.35) * (1.0 + 0.2 * way.y));
            let tips = [along * 1.2, across * 0.75 - along * 0.6, across * -0.75 - along * 0.6];
            builder.fan(tips.map(|tip| (at + way * radii * reach + tip * 0.4 * crown.clump.x, normal, skin)));
        }
    }
}

fn spruce(builder: &mut Builder) {
    const TIERS: usize = 7;
    const BOUGHS: usize = 6;
    let height_m = Model::Spruce.height_m();
    builder.tube(&[(Vec3::Y * ROOT_M, 0.34), (Vec3::Y * 0.6, 0.22), (Vec3::Y * 3.0, 0.18)], 3, Skin::plain(BARK));
    builder.tube(&[(Vec3::Y * 2.0, 1.5), (Vec3::Y * height_m, 0.0)], 5, Skin::LEAF.shaded(0.5));
    for (tier, bough) in (0..TIERS).flat_map(|tier| (0..BOUGHS).map(move |bough| (tier, bough))) {
        let share = (tier as f32 + builder.roll(0.1, 0.9)) / TIERS as f32;
        let root = Vec3::Y * (2.9 + (height_m - 3.0) * share);
        let out = around((bough as f32 + builder.roll(0.0, 0.6)) / BOUGHS as f32 + 0.37 * tier as f32);
        let length_m = (0.3 + 2.7 * (1.0 - share)) * builder.roll(0.8, 1.15);
        let tip = root + (out - Vec3::Y * 0.65) * length_m;
        let wing = root.lerp(tip, 0.62) - Vec3::Y * 0.16 * length_m;
        let side = out.cross(Vec3::Y) * 0.45 * length_m;
        let skin = Skin::LEAF.shaded(builder.roll(0.8, 1.2) * (0.85 + 0.4 * share));
        let corners = [(root, 0.5), (wing + side, 1.35), (tip, 1.35), (wing - side, 1.35)];
        builder.fan(corners.map(|(at, light)| (at, out + Vec3::Y * 0.8, skin.shaded(light))));
    }
}

fn palm(builder: &mut Builder) {
    let trunk = |share: f32| (Vec3::new(1.3 * share * share, ROOT_M + 9.0 * share, 0.0), 0.26 - 0.12 * share);
    builder.tube(&[0.0, 0.25, 0.5, 0.75, 1.0].map(trunk), 3, Skin::plain(0x86735a));
    let fronds = 9;
    let pieces = 3;
    for frond in 0..fronds {
        let out = around(frond as f32 * 0.382);
        let lift = builder.roll(0.1, 1.25);
        let rib = |share: f32| trunk(1.0).0 + (out * share + Vec3::Y * (lift * share - 0.85 * share * share)) * 3.4;
        for (piece, side) in (0..pieces).flat_map(|piece| [(piece as f32, 1.0), (piece as f32, -1.0)]) {
            let from = piece / pieces as f32;
            let to = (piece + 1.0) / pieces as f32;
            let leaflet = (out.cross(Vec3::Y) * side + out * 0.4 - Vec3::Y * 0.5) * (0.25 + 2.2 * from * (1.0 - from));
            let skin = Skin::LEAF.shaded(0.6 + 0.5 * lift + builder.roll(0.0, 0.2));
            builder.fan([rib(from), rib(to), rib(to) + leaflet].map(|at| (at, Vec3::Y + leaflet * 0.6, skin)));
        }
    }
}

/// Anticlockwise, as shares of the height.
fn outline(model: Model) -> &'static [(f32, f32)] {
    match model {
        Model::Spruce => &[(0.0, 1.0), (-0.19, 0.0), (0.19, 0.0)],
        Model::Cactus => &[(0.0, 1.1), (-0.14, 0.0), (0.14, 0.0)],
        Model::Palm => &[(0.05, 1.0), (-0.3, 0.72), (0.0, 0.45), (0.36, 0.72)],
        Model::Pine => &[(0.0, 1.0), (-0.22, 0.72), (0.0, 0.25), (0.22, 0.72)],
        Model::Birch => &[(0.0, 1.0), (-0.23, 0.62), (-0.08, 0.1), (0.08, 0.1), (0.23, 0.62)],
        Model::Oak => &[(0.14, 0.96), (-0.2, 0.92), (-0.39, 0.5), (0.0, 0.06), (0.39, 0.52)],
        _ => &[(0.35, 0.9), (-0.4, 0.8), (-0.8, -0.1), (0.8, -0.1)],
    }
}

/// With normals that bulge, so that it is lit like something round.
fn silhouette(builder: &mut Builder, model: Model, outline: &[(f32, f32)]) {
    let skin = if model == Model::Boulder { Skin::OWN } else { Skin::LEAF };
    let corner = |&(x, y): &(f32, f32)| {
        let bulge = Vec3::new(if x.abs() > 0.15 { x.signum() * 0.8 } else { 0.0 }, 1.3 * y - 0.1, 0.6);
        (Vec3::new(x, y, 0.0) * model.height_m(), bulge, skin.shaded(0.3 + 0.62 * y))
    };
    builder.fan(outline.iter().map(corner));
}

fn stand_in(builder: &mut Builder, model: Model) {
    if matches!(model, Model::Palm | Model::Pine) {
        let trunk = [(-0.3, ROOT_M), (0.3, ROOT_M), (0.0, 0.8 * model.height_m())];
        builder.fan(trunk.map(|(x, y)| (Vec3::new(x, y, -0.1), Vec3::Z, Skin::plain(BARK))));
    }
    silhouette(builder, model, outline(model));
}

/// Its centre is as high as the stand-in's, so that a wood keeps its brightness.
fn speck(builder: &mut Builder, model: Model) {
    let corners: &[(f32, f32)] = match model {
        Model::Palm => &[(0.0, 1.1), (-0.33, 0.55), (0.33, 0.55)],
        Model::Pine => &[(0.0, 1.15), (-0.24, 0.42), (0.24, 0.42)],
        Model::Birch => &[(0.0, 1.15), (-0.27, 0.22), (0.27, 0.22)],
        Model::Oak => &[(0.0, 1.15), (-0.48, 0.27), (0.48, 0.27)],
        Model::Spruce | Model::Cactus => outline(model),
        _ => &[(0.0, 1.15), (-0.9, -0.1), (0.9, -0.1)],
    };
    silhouette(builder, model, corners);
}

fn blocks(builder: &mut Builder, model: Model) {
    builder.sway = 0.0;
    // From the bottom, the top and the half width of each box.
    let (bark, boxes): (u32, &[[f32; 3]]) = match model {
        Model::Spruce | Model::Pine => (BARK, &[[3.0, 5.0, 2.5], [5.0, 8.0, 1.5], [8.0, 11.0, 0.5]]),
        Model::Oak => (BARK, &[[3.0, 6.0, 2.5], [6.0, 8.0, 1.5]]),
        Model::Birch => (BIRCH_BARK, &[[4.0, 7.0, 1.5], [7.0, 8.0, 0.5]]),
        Model::Palm => (PINE_BARK, &[[6.0, 7.0, 2.5], [7.0, 8.0, 0.5]]),
        Model::Cactus => (0, &[[ROOT_M, 3.0, 0.3]]),
        _ => (0, &[[ROOT_M, 1.0, 0.65]]),
    };
    let trunk = (bark != 0).then_some(([ROOT_M, boxes[0][0], model.footprint_m()[0]], Skin::plain(bark)));
    for ([bottom, top, half], skin) in trunk.into_iter().chain(boxes.iter().map(|size| (*size, Skin::OWN))) {
        builder.block(Vec3::new(-half, bottom, -half), Vec3::new(half, top, half), skin);
    }
}

//! Trees, bushes, rocks and ground cover. Trunks reach below the ground, so that none floats on a slope.

use super::builder::{Builder, Finish, Skin, around};
use glam::Vec3;
use thalweg_landforms::Model;

const ROOT_M: f32 = -1.2;
const BARK: u32 = 0x54463a;
const BIRCH_BARK: u32 = 0xcfcabc;
const PINE_BARK: u32 = 0x74503a;

/// A leaf of a full model, as a share of its clump.
const FULL_LEAF: f32 = 0.125;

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
        Model::Oak => crown(BARK, 0.36, 6.6, [3.0, 2.9], 17, [1.6, 1.25]),
        Model::Birch => crown(BIRCH_BARK, 0.18, 7.0, [1.5, 3.2], 13, [1.05, 1.2]),
        Model::Pine => crown(PINE_BARK, 0.24, 11.4, [2.0, 2.9], 12, [1.45, 0.7]),
        _ => crown(BARK, 0.0, 0.45, [0.55, 0.35], 5, [0.6, 0.55]),
    }
}

/// The size of the parts that thinning changes, by which it is judged when that cannot be seen. But for leaves, these
/// are chosen by eye.
pub fn grain_m(model: Model) -> f32 {
    match model {
        Model::Oak | Model::Birch | Model::Pine | Model::Bush => FULL_LEAF * crown(model).clump.x,
        Model::Grass | Model::Flower => 0.04,
        Model::Reed => 0.09,
        _ => 0.16,
    }
}

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    let height_m = model.height_m();
    let full = finish.thinning().is_some();
    let thinning = finish.thinning().unwrap_or(1);
    builder.sway = if matches!(model, Model::Boulder | Model::Cactus) {
        0.0
    } else {
        (0.07 + 0.012 * height_m) / (height_m * height_m)
    };
    match (model, finish) {
        (Model::Grass, _) => {
            blades(builder, if full { 18 } else { 4 }, [height_m, 0.36, if full { 0.012 } else { 0.02 }], thinning)
        }
        (Model::Reed, _) => blades(builder, 6, [height_m, 0.22, 0.018], thinning.min(2)),
        (Model::Flower, _) => flowers(builder, thinning),
        (_, Finish::StandIn) => stand_in(builder, model),
        (_, Finish::Speck) => speck(builder, model),
        (_, Finish::Blocks) => blocks(builder, model),
        (Model::Boulder, _) => builder.lump(
            Vec3::Y * 0.12,
            Vec3::new(0.98, 0.85, 0.8),
            if full && thinning < 4 { [6, 9] } else { [3, 6] },
            0.15,
            Skin::OWN,
        ),
        (Model::Spruce, _) => spruce(builder, full, thinning),
        (Model::Palm, _) => palm(builder, full),
        (Model::Cactus, _) => cactus(builder, full),
        _ => broadleaf(builder, &crown(model), full, thinning),
    }
}

fn broadleaf(builder: &mut Builder, crown: &Crown, full: bool, thinning: usize) {
    let centre = Vec3::Y * crown.centre_m;
    let bark = Skin::plain(crown.bark);
    let trunk_m = crown.trunk_m;
    if trunk_m > 0.0 {
        let spine =
            [(Vec3::Y * ROOT_M, 1.7), (Vec3::Y * 0.5, 1.0), (centre * 0.5 + Vec3::X * 0.12, 0.8), (centre * 1.2, 0.25)];
        builder.tube(&spine.map(|(at, share)| (at, share * trunk_m)), if full { 8 } else { 4 }, bark);
    }
    let clumps = if full { crown.clumps } else { crown.clumps / 2 + 1 };
    for index in 0..clumps {
        let up = 1.0 - 1.65 * (index as f32 + 0.3) / clumps as f32;
        let out = around(index as f32 * 0.382) * (1.0 - up * up).sqrt() + Vec3::Y * up;
        let at = centre + out * crown.radii * builder.roll(0.7, 1.05) * if full { 1.0 } else { 0.82 };
        let radii = crown.clump * builder.roll(0.85, 1.2) * if full { 1.0 } else { 1.35 };
        let light = 0.9 + 0.3 * up;
        if full && trunk_m > 0.0 {
            let fork =
                Vec3::Y * (at.y - 1.1 * at.with_y(0.0).length()).clamp(0.4 * crown.centre_m, 1.1 * crown.centre_m);
            let bough = [(fork, 0.4 * trunk_m), (fork.lerp(at, 0.55) - Vec3::Y * 0.25, 0.25 * trunk_m), (at, 0.03)];
            // Only the lower boughs show from afar.
            builder.part(thinning < 4 || up < 0.0, |builder| builder.tube(&bough, 4, bark));
        }
        builder.lump(
            at,
            radii * if full { 0.6 } else { 0.85 },
            [3, 5],
            0.2,
            Skin::LEAF.shaded(light * if full { 0.5 } else { 0.85 }),
        );
        let leaf_m = crown.clump.x * if full { FULL_LEAF } else { 0.4 } * (thinning as f32).sqrt();
        for leaf in 0..if full { 170 } else { 12 } {
            let way = builder.any_way();
            let reach = builder.roll(0.62, 1.08);
            let at = at + way * radii * reach;
            let normal = way * 0.8 + out * 0.6 + Vec3::Y * 0.35 + builder.any_way() * 0.4;
            let along = (way + builder.any_way() * 1.2).cross(builder.any_way()).normalize_or(Vec3::X);
            let across = along.cross(way + builder.any_way()).normalize_or(Vec3::Z);
            let skin = Skin::LEAF.shaded(light * reach * builder.roll(0.85, 1.35) * (1.0 + 0.2 * way.y));
            let tips = [along * 1.2, across * 0.75 - along * 0.6, across * -0.75 - along * 0.6];
            if leaf % thinning == 0 {
                builder.fan(tips.map(|tip| (at + tip * leaf_m, normal, skin)));
            }
        }
    }
}

fn spruce(builder: &mut Builder, full: bool, thinning: usize) {
    let height_m = Model::Spruce.height_m();
    let tiers = if full { 19 } else { 7 };
    let boughs = if full { 9 } else { 6 };
    builder.tube(
        &[(Vec3::Y * ROOT_M, 0.34), (Vec3::Y * 0.6, 0.22), (Vec3::Y * 3.0, 0.18)],
        if full { 7 } else { 3 },
        Skin::plain(BARK),
    );
    builder.tube(
        &[(Vec3::Y * 2.0, if full { 1.0 } else { 1.5 }), (Vec3::Y * height_m, 0.0)],
        5,
        Skin::LEAF.shaded(0.5),
    );
    for (tier, bough) in (0..tiers).flat_map(|tier| (0..boughs).map(move |bough| (tier, bough))) {
        let share = (tier as f32 + builder.roll(0.1, 0.9)) / tiers as f32;
        let root = Vec3::Y * (2.9 + (height_m - 3.0) * share);
        let out = around((bough as f32 + builder.roll(0.0, 0.6)) / boughs as f32 + 0.37 * tier as f32);
        let length_m = (0.3 + 2.7 * (1.0 - share)) * builder.roll(0.8, 1.15);
        let tip = root + (out - Vec3::Y * if full { 0.42 } else { 0.65 }) * length_m;
        let side = out.cross(Vec3::Y) * length_m;
        let skin = Skin::LEAF.shaded(builder.roll(0.8, 1.2) * (0.85 + 0.4 * share));
        let normal = out + Vec3::Y * 0.8;
        let twigs = if full { 4 - thinning.ilog2() } else { 1 };
        // Each twig is an arrowhead; in a row they give the bough its ragged edge.
        for twig in 0..twigs {
            let from = twig as f32 / twigs as f32;
            let to = ((twig as f32 + 1.7) / twigs as f32).min(1.0);
            let wing = root.lerp(tip, from + 0.62 * (to - from)) - Vec3::Y * 0.16 * length_m;
            let width = if full { 0.34 - 0.22 * from } else { 0.45 };
            let inner = skin.shaded(0.5 + 0.6 * from);
            let outer = skin.shaded(0.75 + 0.6 * to);
            builder.fan([
                (root.lerp(tip, from), normal, inner),
                (wing + side * width, normal + side * 0.2, outer),
                (root.lerp(tip, to), normal, outer),
                (wing - side * width, normal - side * 0.2, outer),
            ]);
        }
    }
}

fn palm(builder: &mut Builder, full: bool) {
    let trunk = |share: f32| (Vec3::new(1.3 * share * share, ROOT_M + 9.0 * share, 0.0), 0.26 - 0.12 * share);
    builder.tube(&[0.0, 0.25, 0.5, 0.75, 1.0].map(trunk), if full { 7 } else { 3 }, Skin::plain(0x86735a));
    let fronds = if full { 17 } else { 9 };
    let pieces = if full { 12 } else { 3 };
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

fn cactus(builder: &mut Builder, full: bool) {
    let sides = if full { 10 } else { 4 };
    builder.tube(
        &[(ROOT_M, 0.24), (2.0, 0.28), (3.7, 0.24), (3.93, 0.15), (4.0, 0.0)]
            .map(|(up, radius)| (Vec3::Y * up, radius)),
        sides,
        Skin::OWN,
    );
    for (side, from_m, to_m) in [(1.0, 1.4, 3.0), (-1.0, 1.9, 3.3)] {
        let arm = [
            (0.0, from_m, 0.16),
            (0.55, from_m + 0.05, 0.17),
            (0.78, from_m + 0.35, 0.18),
            (0.8, to_m - 0.12, 0.16),
            (0.8, to_m, 0.0),
        ];
        builder.tube(&arm.map(|(out, up, radius)| (Vec3::new(out * side, up, 0.0), radius)), sides, Skin::OWN);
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

//! Builds plants and rocks with few triangles, for the flat and blocky styles and for far views.

use super::builder::{ModelBuilder, ModelLod, ModelMaterial, TRUNK_BASE_M, horizontal_direction};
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

pub(super) fn build(builder: &mut ModelBuilder, model: Model, lod: ModelLod) {
    match (model, lod) {
        (_, ModelLod::Distant) => distant(builder, model),
        (_, ModelLod::SingleTriangle) => single_triangle(builder, model),
        (_, ModelLod::Blocks) => blocks(builder, model),
        (Model::Boulder, _) => {
            builder.ellipsoid(Vec3::Y * 0.12, Vec3::new(0.98, 0.85, 0.8), [3, 6], 0.15, ModelMaterial::TINTED)
        }
        (Model::Spruce, _) => spruce(builder),
        (Model::Palm, _) => palm(builder),
        (Model::Cactus, _) => dryland::cactus(builder, 4),
        _ => broadleaf(builder, &crown(model)),
    }
}

fn broadleaf(builder: &mut ModelBuilder, crown: &Crown) {
    const LEAVES: usize = 12;
    let centre = Vec3::Y * crown.centre_m;
    if crown.trunk_m > 0.0 {
        let spine = [
            (Vec3::Y * TRUNK_BASE_M, 1.7),
            (Vec3::Y * 0.5, 1.0),
            (centre * 0.5 + Vec3::X * 0.12, 0.8),
            (centre * 1.2, 0.25),
        ];
        builder.tube(
            &spine.map(|(position, fraction)| (position, fraction * crown.trunk_m)),
            4,
            ModelMaterial::solid(crown.bark),
        );
    }
    for index in 0..crown.clumps {
        let up = 1.0 - 1.65 * (index as f32 + 0.3) / crown.clumps as f32;
        let out = horizontal_direction(index as f32 * 0.382) * (1.0 - up * up).sqrt() + Vec3::Y * up;
        let position = centre + out * crown.radii * builder.roll(0.57, 0.86);
        let radii = crown.clump * builder.roll(1.15, 1.6);
        let light = 0.9 + 0.3 * up;
        builder.ellipsoid(position, radii * 0.85, [3, 5], 0.2, ModelMaterial::LEAF.shaded(light * 0.85));
        for _ in 0..LEAVES {
            let direction = builder.random_direction();
            let reach = builder.roll(0.62, 1.08);
            let normal = direction * 0.8 + out * 0.6 + Vec3::Y * 0.35;
            let along = direction.cross(builder.random_direction()).normalize_or(Vec3::X);
            let across = along.cross(direction + builder.random_direction()).normalize_or(Vec3::Z);
            let material =
                ModelMaterial::LEAF.shaded(light * reach * builder.roll(0.85, 1.35) * (1.0 + 0.2 * direction.y));
            let tips = [along * 1.2, across * 0.75 - along * 0.6, across * -0.75 - along * 0.6];
            builder.fan(
                tips.map(|tip| (position + direction * radii * reach + tip * 0.4 * crown.clump.x, normal, material)),
            );
        }
    }
}

fn spruce(builder: &mut ModelBuilder) {
    const TIERS: usize = 7;
    const BOUGHS: usize = 6;
    let height_m = Model::Spruce.height_m();
    builder.tube(
        &[(Vec3::Y * TRUNK_BASE_M, 0.34), (Vec3::Y * 0.6, 0.22), (Vec3::Y * 3.0, 0.18)],
        3,
        ModelMaterial::solid(BARK),
    );
    builder.tube(&[(Vec3::Y * 2.0, 1.5), (Vec3::Y * height_m, 0.0)], 5, ModelMaterial::LEAF.shaded(0.5));
    for (tier, bough) in (0..TIERS).flat_map(|tier| (0..BOUGHS).map(move |bough| (tier, bough))) {
        let fraction = (tier as f32 + builder.roll(0.1, 0.9)) / TIERS as f32;
        let root = Vec3::Y * (2.9 + (height_m - 3.0) * fraction);
        let out = horizontal_direction((bough as f32 + builder.roll(0.0, 0.6)) / BOUGHS as f32 + 0.37 * tier as f32);
        let length_m = (0.3 + 2.7 * (1.0 - fraction)) * builder.roll(0.8, 1.15);
        let tip = root + (out - Vec3::Y * 0.65) * length_m;
        let wing = root.lerp(tip, 0.62) - Vec3::Y * 0.16 * length_m;
        let side = out.cross(Vec3::Y) * 0.45 * length_m;
        let material = ModelMaterial::LEAF.shaded(builder.roll(0.8, 1.2) * (0.85 + 0.4 * fraction));
        let vertices = [(root, 0.5), (wing + side, 1.35), (tip, 1.35), (wing - side, 1.35)];
        builder.fan(vertices.map(|(position, light)| (position, out + Vec3::Y * 0.8, material.shaded(light))));
    }
}

fn palm(builder: &mut ModelBuilder) {
    let trunk = |fraction: f32| {
        (Vec3::new(1.3 * fraction * fraction, TRUNK_BASE_M + 9.0 * fraction, 0.0), 0.26 - 0.12 * fraction)
    };
    builder.tube(&[0.0, 0.25, 0.5, 0.75, 1.0].map(trunk), 3, ModelMaterial::solid(0x86735a));
    let fronds = 9;
    let segments = 3;
    for frond in 0..fronds {
        let out = horizontal_direction(frond as f32 * 0.382);
        let lift = builder.roll(0.1, 1.25);
        let rib = |fraction: f32| {
            trunk(1.0).0 + (out * fraction + Vec3::Y * (lift * fraction - 0.85 * fraction * fraction)) * 3.4
        };
        for (segment, side) in (0..segments).flat_map(|segment| [(segment as f32, 1.0), (segment as f32, -1.0)]) {
            let from = segment / segments as f32;
            let to = (segment + 1.0) / segments as f32;
            let leaflet = (out.cross(Vec3::Y) * side + out * 0.4 - Vec3::Y * 0.5) * (0.25 + 2.2 * from * (1.0 - from));
            let material = ModelMaterial::LEAF.shaded(0.6 + 0.5 * lift + builder.roll(0.0, 0.2));
            builder.fan(
                [rib(from), rib(to), rib(to) + leaflet].map(|position| (position, Vec3::Y + leaflet * 0.6, material)),
            );
        }
    }
}

/// The vertices of a model's billboard, anticlockwise, as fractions of the model's height.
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

/// Adds a flat billboard with this outline. Its normals bulge outwards, so that it is lit like something round.
fn silhouette(builder: &mut ModelBuilder, model: Model, outline: &[(f32, f32)]) {
    let material = if model == Model::Boulder { ModelMaterial::TINTED } else { ModelMaterial::LEAF };
    let vertex = |&(x, y): &(f32, f32)| {
        let bulge = Vec3::new(if x.abs() > 0.15 { x.signum() * 0.8 } else { 0.0 }, 1.3 * y - 0.1, 0.6);
        (Vec3::new(x, y, 0.0) * model.height_m(), bulge, material.shaded(0.3 + 0.62 * y))
    };
    builder.fan(outline.iter().map(vertex));
}

fn distant(builder: &mut ModelBuilder, model: Model) {
    if matches!(model, Model::Palm | Model::Pine) {
        let trunk = [(-0.3, TRUNK_BASE_M), (0.3, TRUNK_BASE_M), (0.0, 0.8 * model.height_m())];
        builder.fan(trunk.map(|(x, y)| (Vec3::new(x, y, -0.1), Vec3::Z, ModelMaterial::solid(BARK))));
    }
    silhouette(builder, model, outline(model));
}

/// Adds the billboard of one triangle. Its centre is as high as that of the `Distant` billboard, so that a forest keeps
/// its brightness when the LOD changes.
fn single_triangle(builder: &mut ModelBuilder, model: Model) {
    let vertices: &[(f32, f32)] = match model {
        Model::Palm => &[(0.0, 1.1), (-0.33, 0.55), (0.33, 0.55)],
        Model::Pine => &[(0.0, 1.15), (-0.24, 0.42), (0.24, 0.42)],
        Model::Birch => &[(0.0, 1.15), (-0.27, 0.22), (0.27, 0.22)],
        Model::Oak => &[(0.0, 1.15), (-0.48, 0.27), (0.48, 0.27)],
        Model::Spruce | Model::Cactus => outline(model),
        _ => &[(0.0, 1.15), (-0.9, -0.1), (0.9, -0.1)],
    };
    silhouette(builder, model, vertices);
}

fn blocks(builder: &mut ModelBuilder, model: Model) {
    builder.sway = 0.0;
    // Each box is given by its bottom, its top and its half width. The lowest box comes first.
    let (bark, boxes): (u32, &[[f32; 3]]) = match model {
        Model::Spruce | Model::Pine => (BARK, &[[3.0, 5.0, 2.5], [5.0, 8.0, 1.5], [8.0, 11.0, 0.5]]),
        Model::Oak => (BARK, &[[3.0, 6.0, 2.5], [6.0, 8.0, 1.5]]),
        Model::Birch => (BIRCH_BARK, &[[4.0, 7.0, 1.5], [7.0, 8.0, 0.5]]),
        Model::Palm => (PINE_BARK, &[[6.0, 7.0, 2.5], [7.0, 8.0, 0.5]]),
        Model::Cactus => (0, &[[TRUNK_BASE_M, 3.0, 0.3]]),
        _ => (0, &[[TRUNK_BASE_M, 1.0, 0.65]]),
    };
    let trunk =
        (bark != 0).then_some(([TRUNK_BASE_M, boxes[0][0], model.footprint_m()[0]], ModelMaterial::solid(bark)));
    for ([bottom, top, half], material) in
        trunk.into_iter().chain(boxes.iter().map(|size| (*size, ModelMaterial::TINTED)))
    {
        builder.cuboid(Vec3::new(-half, bottom, -half), Vec3::new(half, top, half), material);
    }
}

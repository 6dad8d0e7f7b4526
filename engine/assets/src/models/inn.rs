//! Builds the inn, whose ground floor is one room that can be entered. Its walls and furniture are `Model::walls_m`.

use super::builder::{ModelBuilder, ModelLod, ModelMaterial};
use super::buildings::{FOOTING_M, ROOF, WallPoint, beam, eaves_m, gable_roof, planks, stone, storey, timber};
use crate::textures::Pattern;
use glam::{Vec2, Vec3};
use thalweg_landforms::Model;

const FLOOR_M: f32 = 0.1;
const CEILING_M: f32 = 3.15;
const DOORWAY_M: [f32; 2] = [1.6, 2.4];
const BAY_M: f32 = 2.4;

pub(super) fn build(builder: &mut ModelBuilder, lod: ModelLod) {
    let half = Vec2::from(Model::Inn.footprint_m());
    let [eaves_m, ridge_m] = [eaves_m(Model::Inn), Model::Inn.height_m()];
    let plaster = ModelMaterial::solid(builder.variant.pick(0xe0c890, 0xdcb8a0)).with(Pattern::Plaster);
    let [walls, furniture] =
        [true, false].map(|is_wall| Model::Inn.walls_m().iter().filter(move |it| (it[4] > CEILING_M) == is_wall));
    for [x, z, half_x, half_z, _] in walls {
        // The end walls are set in a little, so that their ends do not z-fight with the long walls.
        let half_z = half_z - if *half_z > 1.0 { 0.02 } else { 0.0 };
        let half_x = half_x - if *half_x > 1.0 { 0.01 } else { 0.0 };
        builder.cuboid(
            Vec3::new(x - half_x, FOOTING_M, z - half_z),
            Vec3::new(x + half_x, CEILING_M, z + half_z),
            plaster,
        );
    }
    builder.cuboid(Vec3::new(-0.81, DOORWAY_M[1], half.y - 0.29), Vec3::new(0.81, CEILING_M, half.y - 0.01), plaster);
    storey(builder, half + 0.2, [CEILING_M + 0.15, eaves_m], plaster);
    storey(builder, half + 0.25, [CEILING_M - 0.05, CEILING_M + 0.15], beam());
    storey(builder, half + 0.06, [FOOTING_M, FLOOR_M - 0.02], stone());
    for end in [-half.x - 0.2, half.x + 0.2] {
        builder.face(
            &[
                Vec3::new(end, eaves_m, -half.y - 0.2),
                Vec3::new(end, eaves_m, half.y + 0.2),
                Vec3::new(end, ridge_m, 0.0),
            ],
            Vec3::ZERO,
            planks(),
        );
    }
    gable_roof(builder, half + 0.2, [eaves_m, ridge_m], ROOF);
    let chimney = Vec3::from(Model::Inn.chimney_m().unwrap_or_default());
    builder.cuboid(chimney - Vec3::new(0.45, 3.0, 0.45), chimney + Vec3::new(0.45, 0.0, 0.45), stone());
    for (bay, to_post_m) in WallPoint::bays(half + 0.2, BAY_M) {
        bay.moved(0.0, 3.8).window(builder, [0.72, 0.9], lod);
        bay.moved(to_post_m, CEILING_M).board(builder, [0.2, eaves_m - CEILING_M], 0.05, timber());
    }
    for (bay, to_post_m) in WallPoint::bays(half, BAY_M) {
        if bay.position.distance(Vec3::Z * half.y) > 0.1 {
            bay.moved(0.0, 1.15).window(builder, [0.9, 1.1], lod);
        }
        bay.moved(to_post_m, 0.0).board(builder, [0.24, CEILING_M], 0.05, timber());
    }
    if lod != ModelLod::Distant {
        entrance(builder, half);
        room(builder, half);
        furniture.for_each(|piece| table(builder, *piece));
    }
}

/// The doorposts, the open door, and a sign with a golden tankard.
fn entrance(builder: &mut ModelBuilder, half: Vec2) {
    let mut cuboid = |low: [f32; 3], high: [f32; 3], material| {
        builder.cuboid(Vec3::from(low) + Vec3::Z * half.y, Vec3::from(high) + Vec3::Z * half.y, material);
    };
    for x in [-0.5 * DOORWAY_M[0], 0.5 * DOORWAY_M[0]] {
        cuboid([x - 0.09, 0.0, -0.34], [x + 0.09, DOORWAY_M[1], 0.08], timber());
    }
    cuboid([-1.05, DOORWAY_M[1], -0.35], [1.05, DOORWAY_M[1] + 0.2, 0.1], beam());
    cuboid([0.9, FLOOR_M, -0.38], [2.3, DOORWAY_M[1], -0.31], planks());
    cuboid([1.46, 3.3, 0.0], [1.54, 3.38, 1.7], beam());
    cuboid([1.47, 2.45, 0.65], [1.53, 3.28, 1.6], ModelMaterial::solid(0x24503c));
    cuboid([1.45, 2.62, 0.9], [1.55, 3.1, 1.25], ModelMaterial::solid(0xe8b840));
    cuboid([1.45, 2.75, 1.25], [1.55, 3.0, 1.4], ModelMaterial::solid(0xe8b840));
}

fn room(builder: &mut ModelBuilder, half: Vec2) {
    storey(builder, half - 0.05, [0.0, FLOOR_M], ModelMaterial::solid(0xc08850).with(Pattern::Planks));
    // Only the blue of the sky lights the room, so its lining is warmer and paler than it would be in the open.
    let lining = ModelMaterial::solid(0xffd090).with(Pattern::Plaster);
    let panelling = ModelMaterial::solid(0xb06c38).with(Pattern::Planks);
    for (bay, to_post_m) in
        WallPoint::bays(half - 0.3, BAY_M).filter(|(bay, _)| bay.position.distance(Vec3::Z * (half.y - 0.3)) > 0.1)
    {
        bay.inverted().panel(builder, [2.0 * to_post_m, CEILING_M], 0.005, lining);
        bay.inverted().board(builder, [2.0 * to_post_m, 1.0], 0.02, panelling);
        bay.inverted().moved(to_post_m, 0.0).board(builder, [0.2, CEILING_M], 0.06, timber().shaded(2.0));
    }
    storey(builder, half - 0.3, [CEILING_M - 0.07, CEILING_M - 0.06], lining);
    builder.cuboid(Vec3::new(-2.9, 1.7, -3.7), Vec3::new(-1.3, 1.75, -3.45), panelling);
    for (x, colour) in [(-2.7, 0x3c8c50), (-2.4, 0xc87828), (-2.0, 0x3c8c50), (-1.6, 0xa03028)] {
        let bottle = [(1.75, 0.06), (1.93, 0.06), (1.99, 0.02), (2.08, 0.02)];
        builder.tube(&bottle.map(|(y, radius)| (Vec3::new(x, y, -3.57), radius)), 6, ModelMaterial::solid(colour));
    }
    for x in (-2..=2).map(|joist| BAY_M * joist as f32) {
        builder.cuboid(Vec3::new(x - 0.1, CEILING_M - 0.25, -3.7), Vec3::new(x + 0.1, CEILING_M, 3.7), beam());
    }
    for (bay, _) in
        WallPoint::bays(half - 0.3, BAY_M).filter(|(bay, _)| bay.position.z.abs() > 3.5 && bay.position.x.abs() > 3.0)
    {
        // These are hangings. A window could not show the daylight from inside.
        bay.inverted().moved(0.0, 1.25).board(
            builder,
            [1.2, 1.2],
            0.03,
            ModelMaterial::solid(0x8c2c24).with(Pattern::Plaster),
        );
        bay.inverted().moved(0.0, 1.45).panel(
            builder,
            [0.8, 0.8],
            0.035,
            ModelMaterial::solid(0x2c5c6c).with(Pattern::Tiles),
        );
    }
    // The hearth.
    builder.cuboid(Vec3::new(5.35, 0.0, -2.0), Vec3::new(5.75, CEILING_M, 0.4), stone());
    builder.cuboid(Vec3::new(5.33, FLOOR_M, -1.5), Vec3::new(5.4, 1.25, -0.1), ModelMaterial::solid(0x16120e));
    builder.cuboid(Vec3::new(5.15, 1.4, -2.1), Vec3::new(5.4, 1.55, 0.5), beam());
    builder.ellipsoid(
        Vec3::new(5.3, 0.25, -0.8),
        Vec3::new(0.15, 0.35, 0.4),
        [4, 6],
        0.35,
        ModelMaterial::solid(0xff8a20),
    );
    for x in [-5.1, -1.6, -0.7] {
        let staves = [(FLOOR_M, 0.32), (0.55, 0.4), (1.05, 0.32), (1.06, 0.0)];
        builder.tube(&staves.map(|(y, radius)| (Vec3::new(x, y, -3.25), radius)), 8, planks().shaded(1.3));
    }
}

/// The counter or a table, with mugs on it. A table has benches.
fn table(builder: &mut ModelBuilder, [x, z, half_x, half_z, top_m]: [f32; 5]) {
    let is_counter = top_m > 1.0;
    let mut slab = |z: f32, half_z: f32, top_m: f32| {
        builder.cuboid(
            Vec3::new(x - half_x, top_m - 0.07, z - half_z),
            Vec3::new(x + half_x, top_m, z + half_z),
            ModelMaterial::solid(0xe0a060).with(Pattern::Planks),
        );
        let base =
            if is_counter { Vec3::new(half_x - 0.05, 0.0, half_z - 0.08) } else { Vec3::new(0.75 * half_x, 0.0, 0.05) };
        builder.cuboid(
            Vec3::new(x, 0.0, z) - base,
            Vec3::new(x, top_m - 0.07, z) + base,
            ModelMaterial::solid(0x9c5c30).with(Pattern::Planks),
        );
    };
    slab(z, half_z, top_m);
    if !is_counter {
        [-0.8, 0.8].into_iter().for_each(|side| slab(z + side, 0.15, 0.52));
    }
    for along in [-0.6, 0.1, 0.5] {
        let at = Vec3::new(x + along * half_x, top_m, z + builder.roll(-0.15, 0.15));
        builder.tube(
            &[(at, 0.055), (at + Vec3::Y * 0.15, 0.05), (at + Vec3::Y * 0.13, 0.0)],
            6,
            ModelMaterial::solid(0xa8a49c),
        );
    }
}

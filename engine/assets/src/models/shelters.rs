//! Builds a hut, a ruin and a tent. Each is open towards -z.

use super::builder::{ModelBuilder, ModelMaterial};
use super::buildings::{FOOTING_M, gable_roof, planks, stone, timber};
use crate::textures::Pattern;
use glam::{Vec2, Vec3};

/// These two are in the form that `FigureKind::walls_m` describes.
pub const HUT_WALLS_M: [[f32; 5]; 4] =
    [[0.0, 1.7, 2.3, 0.12, 2.5], [-2.2, 0.0, 0.12, 1.8, 2.5], [2.2, 0.0, 0.12, 1.8, 2.5], [-1.5, -1.7, 0.8, 0.12, 2.5]];
pub const RUIN_WALLS_M: [[f32; 5]; 5] = [
    [0.0, 2.6, 3.3, 0.35, 5.0],
    [-3.0, 0.2, 0.35, 2.3, 3.6],
    [3.0, 1.1, 0.35, 1.4, 2.6],
    [-2.2, -2.4, 1.1, 0.35, 1.9],
    [2.7, -2.4, 0.6, 0.35, 1.0],
];
const COURSE_M: f32 = 0.3;

fn chest(builder: &mut ModelBuilder) {
    builder.cuboid(
        Vec3::new(-0.5, -0.6, 0.7),
        Vec3::new(0.5, 0.6, 1.3),
        ModelMaterial::solid(0xb8502c).with(Pattern::Planks),
    );
    for x in [-0.3, 0.3] {
        builder.cuboid(
            Vec3::new(x - 0.04, -0.6, 0.68),
            Vec3::new(x + 0.04, 0.62, 1.32),
            ModelMaterial::solid(0x2a2826),
        );
    }
}

pub(super) fn hut(builder: &mut ModelBuilder) {
    for [x, z, half_x, half_z, height_m] in HUT_WALLS_M {
        builder.cuboid(
            Vec3::new(x - half_x, FOOTING_M, z - half_z),
            Vec3::new(x + half_x, height_m, z + half_z),
            planks().shaded(1.7),
        );
    }
    for x in [-2.25, 2.25] {
        let gable = [Vec3::new(x, 2.5, -1.8), Vec3::new(x, 2.5, 1.8), Vec3::new(x, 3.9, 0.0)];
        builder.face(&gable, Vec3::ZERO, planks().shaded(0.8));
        for z in [-1.8, 1.8] {
            builder.tube(&[FOOTING_M, 2.5].map(|y| (Vec3::new(x, y, z), 0.16)), 6, timber());
        }
    }
    gable_roof(builder, Vec2::new(2.3, 1.8), [2.5, 3.9], ModelMaterial::solid(0x5e5a4c).with(Pattern::Tiles));
    chest(builder);
}

/// Each wall is a row of columns, which have lost more courses towards its ends.
pub(super) fn ruin(builder: &mut ModelBuilder) {
    for [x, z, half_x, half_z, height_m] in RUIN_WALLS_M {
        let half = Vec2::new(half_x, half_z);
        let along = if half_x > half_z { Vec2::X } else { Vec2::Y };
        let columns = (half.max_element() / COURSE_M).round();
        for column in 0..columns as u32 {
            let fraction = (2.0 * column as f32 + 1.0) / columns - 1.0;
            let left = 1.0 - 0.55 * (fraction + 0.3).powi(2) * builder.roll(0.6, 1.0) - builder.roll(0.0, 0.12);
            let top_m = (height_m * left / COURSE_M).round().max(2.0) * COURSE_M;
            let centre = Vec2::new(x, z) + along * half * fraction;
            let [low, high] = [-1.0, 1.0].map(|side| centre + side * half / (1.0 + along * (columns - 1.0)));
            // The tallest wall keeps a window.
            let has_window = height_m > 4.0 && fraction.abs() < 0.2;
            let spans = if has_window { [[FOOTING_M, 1.5], [3.0, top_m]] } else { [[FOOTING_M, 0.3], [0.3, top_m]] };
            for [from_m, to_m] in spans {
                builder.cuboid(Vec3::new(low.x, from_m, low.y), Vec3::new(high.x, to_m, high.y), stone());
            }
        }
    }
    for _ in 0..14 {
        let at = builder.random_direction() * Vec3::new(4.6, 0.0, 4.2);
        builder.cuboid(at - Vec3::new(0.3, 0.8, 0.22), at + Vec3::new(0.3, 0.2, 0.22), stone().shaded(0.8));
    }
    chest(builder);
}

pub(super) fn tent(builder: &mut ModelBuilder) {
    let cloth = ModelMaterial { translucency: 0.15, ..ModelMaterial::TINTED.with(Pattern::Plaster) };
    let [front, back] = [-1.2, 1.2].map(|z| Vec3::new(0.0, 1.45, z));
    let hem = |top: Vec3, side: f32| Vec3::new(1.45 * side, -0.35, top.z);
    for side in [-1.0, 1.0] {
        builder.face(&[front, back, hem(back, side), hem(front, side)], Vec3::ZERO, cloth);
        builder.face(&[front, hem(front, side), hem(front, 0.45 * side)], Vec3::ZERO, cloth.shaded(0.85));
    }
    builder.face(&[back, hem(back, -1.0), hem(back, 1.0)], Vec3::ZERO, cloth.shaded(0.7));
    for top in [front, back] {
        builder.tube(&[(top.with_y(-0.5), 0.025), (top.with_y(1.6), 0.02)], 5, timber());
        builder.tube(&[(top, 0.006), (Vec3::new(0.0, -0.3, 2.1 * top.z), 0.006)], 3, ModelMaterial::solid(0xd8d0b8));
    }
}

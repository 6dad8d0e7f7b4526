//! Houses, wells and bridge spans. Their length runs along x and their door faces +z.

use super::builder::{Builder, Finish, Skin};
use glam::{Vec2, Vec3};
use thalweg_landforms::Model;

/// Walls go this far down, so that a house still meets coarse ground.
const FOOTING_M: f32 = -2.5;
const STONE: u32 = 0x8a857a;
const TIMBER: u32 = 0x4c3828;
const PLANK: u32 = 0x86694a;
const GLASS: u32 = 0x27323c;

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    let half = Vec2::from(model.footprint_m());
    let detailed = finish != Finish::StandIn;
    match model {
        Model::Cottage => house(builder, half, [2.9, model.height_m()], 0xe4dac2, detailed),
        Model::Farmhouse => house(builder, half, [5.0, model.height_m()], 0xd8c49c, detailed),
        Model::Tower => tower(builder, half, model.height_m()),
        Model::Well => well(builder),
        _ => span(builder, half),
    }
}

fn storey(builder: &mut Builder, half: Vec2, [bottom, top]: [f32; 2], colour: u32) {
    builder.block(Vec3::new(-half.x, bottom, -half.y), Vec3::new(half.x, top, half.y), Skin::plain(colour));
}

/// Boards or panes that stand a little proud of all four walls, `spacing_m` apart.
fn on_walls(builder: &mut Builder, half: Vec2, spacing_m: f32, [width_m, bottom, top, proud_m]: [f32; 4], colour: u32) {
    for (along, out, length_m, depth_m) in [(Vec3::X, Vec3::Z, half.x, half.y), (Vec3::Z, Vec3::X, half.y, half.x)] {
        let bays = (2.0 * length_m / spacing_m).round();
        let posts = width_m < 0.3;
        for (bay, side) in (0..bays as u32 + u32::from(posts)).flat_map(|bay| [(bay as f32, 1.0), (bay as f32, -1.0)]) {
            let centre =
                along * length_m * (2.0 * (bay + if posts { 0.0 } else { 0.5 }) / bays - 1.0) + out * depth_m * side;
            let reach = along * width_m / 2.0 + out * proud_m;
            builder.block((centre - reach).with_y(bottom), (centre + reach).with_y(top), Skin::plain(colour));
        }
    }
}

fn gable_roof(builder: &mut Builder, half: Vec2, [eaves_m, ridge_m]: [f32; 2], rows: u32) {
    let pitch = (ridge_m - eaves_m) / half.y;
    for (row, side) in (0..rows).flat_map(|row| [(row as f32, 1.0), (row as f32, -1.0)]) {
        let edge = |row: f32, lift_m: f32| {
            let out_m = (half.y + 0.55) * row / rows as f32;
            [-1.0, 1.0].map(|end| Vec3::new((half.x + 0.45) * end, ridge_m + lift_m - out_m * pitch, out_m * side))
        };
        let upper = edge(row, 0.1);
        let lower = edge(row + 1.0, 0.19);
        let lip = edge(row + 1.0, 0.04);
        let shade = builder.roll(0.82, 1.12);
        builder.face(&[upper[0], upper[1], lower[1], lower[0]], Vec3::ZERO, Skin::OWN.shaded(shade));
        builder.face(&[lower[0], lower[1], lip[1], lip[0]], Vec3::ZERO, Skin::OWN.shaded(0.45));
    }
}

fn house(builder: &mut Builder, half: Vec2, [eaves_m, ridge_m]: [f32; 2], plaster: u32, detailed: bool) {
    storey(builder, half, [if detailed { 0.0 } else { FOOTING_M }, eaves_m], plaster);
    for end in [-half.x, half.x] {
        let gable = [Vec3::new(end, eaves_m, -half.y), Vec3::new(end, eaves_m, half.y), Vec3::new(end, ridge_m, 0.0)];
        builder.face(&gable, Vec3::ZERO, Skin::plain(if eaves_m > 4.0 { PLANK } else { plaster }));
    }
    gable_roof(builder, half, [eaves_m, ridge_m], if detailed { 8 } else { 1 });
    if !detailed {
        return;
    }
    storey(builder, half + 0.07, [FOOTING_M, 0.6], STONE);
    on_walls(builder, half, 2.5, [0.2, 0.6, eaves_m, 0.05], TIMBER);
    for floor_m in [0.0, 2.3].into_iter().filter(|floor_m| floor_m + 2.5 < eaves_m) {
        storey(builder, half + 0.04, [floor_m + 2.5, floor_m + 2.69], TIMBER);
        on_walls(builder, half, 2.5, [1.3, floor_m + 1.15, floor_m + 2.1, 0.03], PLANK);
        on_walls(builder, half, 2.5, [0.72, floor_m + 1.22, floor_m + 2.03, 0.05], GLASS);
    }
    let door_x = if (half.x / 1.25).round() % 2.0 == 1.0 { 0.0 } else { half.x / 4.0 };
    builder.block(
        Vec3::new(door_x - 0.7, -0.3, half.y),
        Vec3::new(door_x + 0.7, 2.25, half.y + 0.09),
        Skin::plain(TIMBER),
    );
    builder.block(
        Vec3::new(door_x - 0.52, 0.05, half.y),
        Vec3::new(door_x + 0.52, 2.1, half.y + 0.11),
        Skin::plain(0x6e4c2e),
    );
    builder.block(
        Vec3::new(0.5 * half.x, eaves_m, -1.1),
        Vec3::new(0.5 * half.x + 0.75, ridge_m + 0.7, -0.35),
        Skin::plain(STONE),
    );
}

fn tower(builder: &mut Builder, half: Vec2, height_m: f32) {
    const EAVES_M: f32 = 11.5;
    storey(builder, half, [FOOTING_M, EAVES_M], 0xa8a08e);
    for band_m in [0.3, 4.2, 8.0, EAVES_M - 0.3] {
        storey(builder, half + 0.14, [band_m - 0.3, band_m + 0.3], STONE);
    }
    on_walls(builder, half, 2.9, [0.9, 8.8, 10.6, 0.04], GLASS);
    on_walls(builder, half, 5.8, [0.5, 5.4, 6.8, 0.04], GLASS);
    builder.block(Vec3::new(-0.8, -0.3, half.y), Vec3::new(0.8, 2.7, half.y + 0.18), Skin::plain(TIMBER));
    let eaves = [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
        .map(|(x, z)| Vec3::new(x * (half.x + 0.5), EAVES_M, z * (half.y + 0.5)));
    eaves
        .windows(2)
        .for_each(|edge| builder.face(&[edge[0], edge[1], Vec3::Y * height_m], Vec3::Y * EAVES_M, Skin::OWN));
}

fn well(builder: &mut Builder) {
    builder.tube(
        &[(FOOTING_M, 1.0), (0.85, 1.0), (0.86, 0.75), (0.3, 0.74)].map(|(up, radius)| (Vec3::Y * up, radius)),
        10,
        Skin::plain(STONE),
    );
    storey(builder, Vec2::splat(0.65), [0.0, 0.35], GLASS);
    for side in [-0.86, 0.86] {
        builder.block(Vec3::new(side - 0.07, 0.8, -0.07), Vec3::new(side + 0.07, 2.8, 0.07), Skin::plain(TIMBER));
    }
    storey(builder, Vec2::new(0.86, 0.06), [1.6, 1.72], PLANK);
    gable_roof(builder, Vec2::new(0.7, 0.55), [2.45, 2.8], 3);
}

fn span(builder: &mut Builder, half: Vec2) {
    const PLANKS: u32 = 10;
    for plank in 0..PLANKS {
        let from = half.x * (2.0 * plank as f32 / PLANKS as f32 - 1.0);
        let skin = Skin::plain(PLANK).shaded(builder.roll(0.7, 1.2));
        // Uneven by a few millimetres, so that overlapping spans do not fight for depth.
        let top_m = Model::Bridge.height_m() - builder.roll(0.0, 0.012);
        builder.block(
            Vec3::new(from, -0.1, -half.y),
            Vec3::new(from + 1.9 * half.x / PLANKS as f32, top_m, half.y),
            skin,
        );
    }
    storey(builder, half - Vec2::Y * 0.2, [-0.4, -0.1], TIMBER);
    for side in [-half.y, half.y] {
        builder.block(Vec3::new(-0.12, -12.0, side - 0.12), Vec3::new(0.12, 1.15, side + 0.12), Skin::plain(TIMBER));
        for rail_m in [0.5, 0.98] {
            builder.block(
                Vec3::new(-half.x, rail_m, side - 0.05),
                Vec3::new(half.x, rail_m + 0.1, side + 0.05),
                Skin::plain(PLANK),
            );
        }
    }
}

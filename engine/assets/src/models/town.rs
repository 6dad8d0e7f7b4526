//! Builds the houses of cold, dry and hot towns, the mill, the quay, market stalls and fences.

use super::broadleaves;
use super::builder::{ModelBuilder, ModelLod, ModelMaterial};
use super::buildings::{BAY_M, FOOTING_M, WallPoint, beam, eaves_m, gable_roof, house, planks, stone, storey, timber};
use crate::textures::Pattern;
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;
use thalweg_landforms::Model;

pub(super) fn build(builder: &mut ModelBuilder, model: Model, lod: ModelLod) {
    let half = Vec2::from(model.footprint_m());
    match model {
        Model::Cabin => cabin(builder, half, lod),
        Model::Adobe => adobe(builder, half, lod),
        Model::Longhouse => longhouse(builder, half, lod),
        Model::Mill => mill(builder, half, lod),
        Model::Quay => quay(builder, half),
        Model::Stall => stall(builder, half),
        Model::Wall => wall(builder, half, lod),
        _ => hedge(builder, half, lod),
    }
}

/// Adds a door in the middle of the front, and windows, all `out_m` in front of the walls.
fn openings(builder: &mut ModelBuilder, half: Vec2, out_m: f32, window_m: [f32; 2], lod: ModelLod) {
    for (index, (bay, _)) in WallPoint::bays(half + out_m, BAY_M).enumerate() {
        if index == 1 && lod != ModelLod::Distant {
            bay.door(builder, [1.0, 2.0]);
        } else if index % 3 != 1 {
            bay.moved(0.0, 1.2).window(builder, window_m, lod);
        }
    }
}

fn cabin(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    const LOG_M: f32 = 0.16;
    let [eaves_m, ridge_m] = [eaves_m(Model::Cabin), Model::Cabin.height_m()];
    let wood = ModelMaterial::solid(builder.variant.pick(0x7a5636, 0x7c3628)).with(Pattern::Planks);
    storey(builder, half - 0.1, [FOOTING_M, eaves_m], wood.shaded(0.8));
    storey(builder, half + 0.05, [FOOTING_M, 0.3], stone());
    for side in [-1.0, 1.0] {
        let end = side * (half.x - 0.1);
        builder.face(
            &[Vec3::new(end, eaves_m, -half.y), Vec3::new(end, eaves_m, half.y), Vec3::new(end, ridge_m, 0.0)],
            Vec3::ZERO,
            wood,
        );
        for course in 0..if lod == ModelLod::Full { 8 } else { 0 } {
            let y = 0.35 + 1.85 * LOG_M * course as f32;
            let log = wood.shaded(builder.roll(0.8, 1.2)).with(Pattern::Plaster);
            let [x, z] = (side * (half - 0.12)).into();
            builder.tube(&[-1.0, 1.0].map(|end| (Vec3::new(end * (half.x + 0.25), y, z), LOG_M)), 6, log);
            builder.tube(&[-1.0, 1.0].map(|end| (Vec3::new(x, y + LOG_M, end * (half.y + 0.25)), LOG_M)), 6, log);
        }
    }
    let turf_or_shingles = ModelMaterial::solid(builder.variant.pick(0x4e5c34, 0x4c4842));
    gable_roof(
        builder,
        half,
        [eaves_m, ridge_m],
        turf_or_shingles.with(builder.variant.pick(Pattern::Rock, Pattern::Tiles)),
    );
    openings(builder, half, 0.04, [0.6, 0.7], lod);
    let chimney = Vec3::from(Model::Cabin.chimney_m().unwrap_or_default());
    builder.cuboid(chimney - Vec3::new(0.4, 3.0, 0.4), chimney + Vec3::new(0.4, 0.0, 0.4), stone());
}

fn adobe(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    let top_m = Model::Adobe.height_m();
    let mud = ModelMaterial::solid(builder.variant.pick(0xc49a68, 0xe2d6c0)).with(Pattern::Plaster);
    storey(builder, half, [FOOTING_M, top_m - 0.4], mud);
    for (wall, half_length_m) in WallPoint::bays(half - 0.12, 7.0) {
        wall.moved(0.0, top_m - 0.4).board(builder, [2.0 * half_length_m, 0.4], 0.12, mud.shaded(1.08));
    }
    let room_m = builder.variant.pick(1.9, 0.9);
    builder.cuboid(Vec3::new(-half.x + 0.02, top_m - 0.4, -half.y + 0.02), Vec3::new(-0.9, top_m + room_m, 0.3), mud);
    openings(builder, half, 0.0, [0.45, 0.6], lod);
    if lod != ModelLod::Distant {
        for x in (-3..=3).map(|joist| joist as f32) {
            builder.tube(&[-1.0, 1.0].map(|end| (Vec3::new(x, 2.8, end * (half.y + 0.45)), 0.08)), 5, timber());
        }
        let awning = [[-1.3, 2.55, 0.0], [1.3, 2.55, 0.0], [1.3, 2.25, 1.2], [-1.3, 2.25, 1.2]];
        builder.face(&awning.map(|at| Vec3::from(at) + Vec3::Z * half.y), Vec3::ZERO, ModelMaterial::TINTED);
    }
}

/// A house of cane under a steep hipped thatch, whose eaves shade a veranda.
fn longhouse(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    let [eaves_m, ridge_m] = [eaves_m(Model::Longhouse), Model::Longhouse.height_m()];
    let cane = ModelMaterial::solid(builder.variant.pick(0xb09660, 0x94764a)).with(Pattern::Planks);
    let thatch = ModelMaterial::solid(builder.variant.pick(0x9a8450, 0x84744e)).with(Pattern::FurrowedBark);
    storey(builder, half, [FOOTING_M, eaves_m + 0.6], cane);
    let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(Vec2::from);
    let eave = |corner: Vec2| Vec3::new(corner.x * (half.x + 0.9), eaves_m - 0.2, corner.y * (half.y + 1.1));
    let ridge = |corner: Vec2| Vec3::new(corner.x * 0.5 * half.x, ridge_m, corner.y * 0.05);
    for side in 0..4 {
        let [from, to] = [corners[side], corners[(side + 1) % 4]];
        builder.face(&[eave(from), eave(to), ridge(to), ridge(from)], Vec3::ZERO, thatch);
        let [under_from, under_to] = [from, to].map(|corner| eave(corner) - Vec3::Y * 0.25);
        builder.face(&[eave(from), eave(to), under_to, under_from], Vec3::Y * eaves_m, thatch.shaded(0.6));
        builder.tube(&[FOOTING_M, eaves_m].map(|y| ((eave(from) * 0.94).with_y(y), 0.08)), 5, timber());
    }
    builder.tube(&[-0.55, 0.55].map(|x| (Vec3::new(x * half.x, ridge_m, 0.0), 0.2)), 5, thatch.shaded(0.7));
    openings(builder, half, 0.0, [0.9, 0.7], lod);
}

/// A tall stone house with a wheel on its back wall.
fn mill(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    const RADIUS_M: f32 = 2.5;
    house(builder, Model::Mill, stone().shaded(1.25), lod);
    let hub = Vec3::new(0.0, 0.9, -half.y - 1.0);
    let paddles = if lod == ModelLod::Full { 18 } else { 8 };
    let rim = |paddle: u32, radius_m: f32, z: f32| {
        hub + (Vec2::from_angle(TAU * paddle as f32 / paddles as f32) * radius_m).extend(z)
    };
    builder.tube(&[(hub + Vec3::Z, 0.2), (hub - Vec3::Z * 0.8, 0.2), (hub - Vec3::Z * 0.81, 0.0)], 6, timber());
    for paddle in 0..paddles {
        let blade = [(RADIUS_M, -0.5), (RADIUS_M, 0.5), (RADIUS_M - 0.6, 0.5), (RADIUS_M - 0.6, -0.5)];
        builder.face(&blade.map(|(radius_m, z)| rim(paddle, radius_m, z)), rim(paddle + 1, RADIUS_M, 0.0), planks());
        for z in [-0.5, 0.5] {
            let felloe = [(0, RADIUS_M - 0.15), (1, RADIUS_M - 0.15), (1, RADIUS_M - 0.5), (0, RADIUS_M - 0.5)];
            builder.face(&felloe.map(|(next, radius_m)| rim(paddle + next, radius_m, z)), hub, beam());
            if paddle % 2 == 0 {
                builder.tube(&[(hub + Vec3::Z * z, 0.07), (rim(paddle, RADIUS_M - 0.4, z), 0.06)], 4, timber());
            }
        }
    }
}

fn quay(builder: &mut ModelBuilder, half: Vec2) {
    storey(builder, half, [-0.2, Model::Quay.height_m()], planks().shaded(1.2));
    for [x, z] in [[-0.5, -1.0], [-0.5, 1.0], [0.5, -1.0], [0.5, 1.0]].map(|at| (Vec2::from(at) * half).to_array()) {
        builder.tube(
            &[(-8.0, 0.16), (0.7, 0.14), (0.72, 0.0)].map(|(y, radius)| (Vec3::new(x, y, z), radius)),
            6,
            timber(),
        );
    }
    let x = builder.variant.pick(-2.3, 0.4);
    builder.cuboid(Vec3::new(x, 0.0, 0.8), Vec3::new(x + 0.7, 0.6, 1.4), planks().shaded(1.7));
}

fn stall(builder: &mut ModelBuilder, half: Vec2) {
    const STRIPES: u32 = 7;
    storey(builder, half, [-0.8, 0.85], planks().shaded(1.3));
    for [x, z] in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(|at| (Vec2::from(at) * half).to_array()) {
        builder.tube(&[-0.8, 2.3 - 0.2 * z].map(|y| (Vec3::new(x, y, z), 0.045)), 4, timber());
    }
    for stripe in 0..STRIPES {
        let [from, to] = [stripe, stripe + 1].map(|edge| (half.x + 0.2) * (2.0 * edge as f32 / STRIPES as f32 - 1.0));
        let cloth = if stripe % 2 == 0 { ModelMaterial::TINTED } else { ModelMaterial::solid(0xe6dcc4) };
        builder.face(
            &[(from, -0.8), (to, -0.8), (to, 1.2), (from, 1.2)].map(|(x, z)| Vec3::new(x, 2.3 - 0.2 * z, z)),
            Vec3::ZERO,
            cloth,
        );
        let produce = ModelMaterial::solid([0xb8402c, 0x7c9a3c, 0xd0a040][stripe as usize % 3]);
        builder.ellipsoid(
            Vec3::new(0.8 * from.midpoint(to), 0.88, 0.1),
            Vec3::new(0.16, 0.13, 0.35),
            [3, 5],
            0.15,
            produce,
        );
    }
}

fn wall(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    const CAPS: u32 = 8;
    let top_m = Model::Wall.height_m();
    storey(builder, half, [-0.8, top_m - 0.12], stone().shaded(0.95));
    for cap in 0..if lod == ModelLod::Full { CAPS } else { 0 } {
        let from = half.x * (2.0 * cap as f32 / CAPS as f32 - 1.0);
        let high = Vec3::new(from + 1.85 * half.x / CAPS as f32, top_m + builder.roll(-0.05, 0.06), half.y + 0.04);
        let material = stone().shaded(builder.roll(0.8, 1.25)).with(Pattern::Rock);
        builder.cuboid(Vec3::new(from, top_m - 0.14, -high.z), high, material);
    }
}

/// A dark core, which near the viewer is hidden in a row of bushes.
fn hedge(builder: &mut ModelBuilder, half: Vec2, lod: ModelLod) {
    const BUSHES: u32 = 5;
    let is_near = lod == ModelLod::Full;
    let (radius_m, shade) = if is_near { (0.5, 0.25) } else { (0.85, 0.5) };
    let mut bulge =
        |(x, girth): (f32, f32)| (Vec3::new(x * half.x, 0.45 + builder.roll(-0.1, 0.1), 0.0), radius_m * girth);
    let spine = [(-1.08, 0.1), (-0.9, 1.0), (0.0, 1.1), (0.9, 1.0), (1.08, 0.1)].map(&mut bulge);
    builder.tube(&spine, 5, ModelMaterial::TINTED.shaded(shade).with(Pattern::Rock));
    for bush in 0..if is_near { BUSHES } else { 0 } {
        let first = builder.vertices.len();
        broadleaves::build(builder, Model::Bush, 4);
        let offset = Vec3::X * half.x * ((2 * bush + 1) as f32 / BUSHES as f32 - 1.0);
        for vertex in &mut builder.vertices[first..] {
            vertex.position = (vertex.position.truncate() * Vec3::new(1.15, 1.15, 0.85) + offset).extend(0.0);
        }
    }
}

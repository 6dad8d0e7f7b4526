//! Builds houses, towers, wells and bridge spans. A building's length runs along x, and its door faces +z.

use super::builder::{ModelBuilder, ModelLod, ModelMaterial};
use crate::textures::Pattern;
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use thalweg_landforms::Model;

/// Walls extend down to this height, so that a house still meets the ground of a coarse LOD level.
pub(super) const FOOTING_M: f32 = -2.5;
/// The height of the posts of a bridge's railing.
pub(super) const RAIL_M: f32 = 1.15;
/// The width of a wall between two posts.
pub(super) const BAY_M: f32 = 2.5;
const STOREY_M: f32 = 2.3;

/// The height of the walls of a house or a tower.
pub(super) fn eaves_m(model: Model) -> f32 {
    match model {
        Model::Cottage => 2.9,
        Model::Farmhouse | Model::Mill => 5.0,
        Model::Inn => 5.2,
        Model::Cabin | Model::Longhouse => 2.6,
        _ => 11.5,
    }
}

pub(super) fn stone() -> ModelMaterial {
    ModelMaterial::solid(0x8a8070).with(Pattern::Masonry)
}

pub(super) fn timber() -> ModelMaterial {
    ModelMaterial::solid(0x4a3b2e).with(Pattern::FurrowedBark)
}

pub(super) fn planks() -> ModelMaterial {
    ModelMaterial::solid(0x7a664e).with(Pattern::Planks)
}

fn glass() -> ModelMaterial {
    ModelMaterial { is_window: true, ..ModelMaterial::solid(0x1c2126) }
}

/// The material of horizontal timber.
pub(super) fn beam() -> ModelMaterial {
    timber().with(Pattern::Planks)
}

/// The material of roofs, which is the prop's own colour, dulled as if by weather.
pub(super) const ROOF: ModelMaterial =
    ModelMaterial { colour: Vec4::new(0.52, 0.56, 0.56, 0.94), ..ModelMaterial::TINTED.with(Pattern::Tiles) };

pub(super) fn build(builder: &mut ModelBuilder, model: Model, lod: ModelLod) {
    let half = Vec2::from(model.footprint_m());
    let plaster = |colour: u32| ModelMaterial::solid(colour).with(Pattern::Plaster);
    let variant = builder.variant;
    match model {
        Model::Cottage => house(builder, model, variant.pick(plaster(0xd6cebb), stone().shaded(1.3)), lod),
        Model::Farmhouse => house(builder, model, plaster(variant.pick(0xcbb995, 0xd2cbbd)), lod),
        Model::Tower => tower(builder, half, model.height_m(), lod),
        Model::Well => well(builder),
        _ => span(builder, half),
    }
}

pub(super) fn storey(builder: &mut ModelBuilder, half: Vec2, [bottom, top]: [f32; 2], material: ModelMaterial) {
    builder.cuboid(Vec3::new(-half.x, bottom, -half.y), Vec3::new(half.x, top, half.y), material);
}

/// A point on a wall, with the directions along the wall and out of it.
#[derive(Clone, Copy)]
pub(super) struct WallPoint {
    pub position: Vec3,
    along: Vec3,
    out: Vec3,
}

impl WallPoint {
    /// Divides all four walls into bays. Yields the point at the bottom centre of each bay, and the distance from there
    /// to the next post.
    pub fn bays(half: Vec2, bay_m: f32) -> impl Iterator<Item = (Self, f32)> {
        [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X].into_iter().flat_map(move |out| {
            let along = Vec3::Y.cross(out);
            let corner = Vec3::new(half.x, 0.0, half.y);
            let length_m = corner.dot(along.abs());
            let bays = (2.0 * length_m / bay_m).round();
            (0..bays as u32).map(move |bay| {
                let position = out * corner + along * length_m * ((2 * bay + 1) as f32 / bays - 1.0);
                (Self { position, along, out }, length_m / bays)
            })
        })
    }

    /// The same point, facing the other way.
    pub fn inverted(self) -> Self {
        Self { along: -self.along, out: -self.out, ..self }
    }

    pub fn moved(self, along_m: f32, up_m: f32) -> Self {
        Self { position: self.position + self.along * along_m + Vec3::Y * up_m, ..self }
    }

    /// Adds a box of this width and height, which protrudes from the wall by `protrusion_m`.
    pub fn board(
        self,
        builder: &mut ModelBuilder,
        [width_m, height_m]: [f32; 2],
        protrusion_m: f32,
        material: ModelMaterial,
    ) {
        let half_size = self.along.abs() * width_m / 2.0 + self.out.abs() * protrusion_m;
        builder.cuboid(self.position - half_size, self.position + half_size + Vec3::Y * height_m, material);
    }

    /// Adds only the front face of the box that [`Self::board`] would add.
    pub fn panel(
        self,
        builder: &mut ModelBuilder,
        [width_m, height_m]: [f32; 2],
        protrusion_m: f32,
        material: ModelMaterial,
    ) {
        let vertex =
            |(side, up): (f32, f32)| self.moved(side * width_m, up * height_m).position + self.out * protrusion_m;
        builder.face(&[(-0.5, 0.0), (0.5, 0.0), (0.5, 1.0), (-0.5, 1.0)].map(vertex), self.position, material);
    }

    pub fn window(self, builder: &mut ModelBuilder, size_m @ [width_m, height_m]: [f32; 2], lod: ModelLod) {
        const FRAME_M: f32 = 0.07;
        const BAR_M: f32 = 0.03;
        self.panel(builder, size_m, if lod == ModelLod::Distant { 0.12 } else { 0.03 }, glass());
        if lod == ModelLod::Distant {
            return;
        }
        let shutter = ModelMaterial::solid(builder.variant.pick(0x4c5f4e, 0x6a4634)).with(Pattern::Planks);
        for side in [-1.0, 1.0] {
            self.moved(side * (0.75 * width_m + FRAME_M), 0.0).board(builder, [0.5 * width_m, height_m], 0.06, shutter);
        }
        if lod != ModelLod::Full {
            return;
        }
        let frame = ModelMaterial::solid(0xb9b2a2).with(Pattern::Plaster);
        for side in [-0.5, 0.5] {
            self.moved(side * width_m, 0.0).board(builder, [FRAME_M, height_m], 0.08, frame);
        }
        self.panel(builder, [BAR_M, height_m], 0.045, frame);
        for third in [1.0, 2.0] {
            self.moved(0.0, third * height_m / 3.0).panel(builder, [width_m, BAR_M], 0.04, frame);
        }
        self.moved(0.0, height_m).board(builder, [width_m + 0.3, 0.12], 0.1, beam());
        self.moved(0.0, -FRAME_M).board(builder, [width_m + 0.25, FRAME_M], 0.16, stone());
    }

    pub fn door(self, builder: &mut ModelBuilder, size_m @ [width_m, height_m]: [f32; 2]) {
        const JAMB_M: f32 = 0.14;
        let iron = ModelMaterial::solid(0x242322);
        let first = builder.vertices.len();
        self.board(builder, size_m, 0.09, ModelMaterial::solid(0x6b4d33).with(Pattern::Planks));
        // Swapping u and v makes the door's planks stand upright.
        for vertex in &mut builder.vertices[first..] {
            vertex.tex_coord = vertex.tex_coord.yxzw();
        }
        for side in [-0.5, 0.5] {
            self.moved(side * (width_m + JAMB_M), 0.0).board(builder, [JAMB_M, height_m], 0.16, timber());
            self.moved(-0.15 * width_m, (0.5 + 0.55 * side) * height_m).panel(
                builder,
                [0.7 * width_m, 0.05],
                0.1,
                iron,
            );
        }
        self.moved(0.36 * width_m, 0.95).board(builder, [0.04, 0.16], 0.14, iron);
        self.moved(0.0, height_m).board(builder, [width_m + 0.5, 0.18], 0.19, beam());
        self.moved(0.0, -1.0).board(builder, [width_m + 0.5, 1.06], 0.45, stone());
    }
}

pub(super) fn gable_roof(builder: &mut ModelBuilder, half: Vec2, [eaves_m, ridge_m]: [f32; 2], roof: ModelMaterial) {
    const THICKNESS_M: f32 = 0.16;
    let over = half + Vec2::new(0.45, 0.55);
    let top_m = ridge_m + THICKNESS_M;
    let edge_m = top_m - over.y * (ridge_m - eaves_m) / half.y;
    for side in [-1.0, 1.0] {
        let top = [(-1.0, 0.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 1.0)].map(|(end, down): (f32, f32)| {
            Vec3::new(over.x * end, top_m + (edge_m - top_m) * down, over.y * side * down)
        });
        let under = top.map(|position| position - Vec3::Y * THICKNESS_M);
        builder.face(&top, Vec3::ZERO, roof);
        builder.face(&under, Vec3::Y * 2.0 * ridge_m, planks().shaded(0.5));
        for (from, to) in [(1, 2), (2, 3), (3, 0)] {
            builder.face(&[top[from], top[to], under[to], under[from]], Vec3::Y * eaves_m, beam());
        }
    }
    builder.tube(&[-over.x, over.x].map(|x| (Vec3::new(x, top_m - 0.04, 0.0), 0.11)), 5, roof.shaded(0.8));
}

pub(super) fn house(builder: &mut ModelBuilder, model: Model, wall: ModelMaterial, lod: ModelLod) {
    const PLINTH_M: f32 = 0.6;
    let eaves_m = eaves_m(model);
    let half = Vec2::from(model.footprint_m());
    let ridge_m = model.height_m();
    let door = model.door_m().map(|[along_m, out_m]| Vec3::new(along_m, 0.0, out_m));
    let is_near = lod != ModelLod::Distant;
    let first = builder.vertices.len();
    storey(builder, half, [if is_near { 0.0 } else { FOOTING_M }, eaves_m], wall);
    // The top of a wall is darker, because the eaves block the light of the sky.
    for vertex in builder.vertices[first..].iter_mut().filter(|vertex| vertex.position.y == eaves_m) {
        vertex.colour = wall.shaded(0.72).colour;
    }
    for end in [-half.x, half.x] {
        let gable = [Vec3::new(end, eaves_m, -half.y), Vec3::new(end, eaves_m, half.y), Vec3::new(end, ridge_m, 0.0)];
        builder.face(&gable, Vec3::ZERO, planks());
    }
    gable_roof(builder, half, [eaves_m, ridge_m], ROOF);
    let floors_m = || [0.0, STOREY_M].into_iter().filter(|floor_m| floor_m + 2.5 < eaves_m);
    for (index, (bay, to_post_m)) in WallPoint::bays(half, BAY_M).enumerate() {
        for floor_m in floors_m() {
            if door.is_some_and(|door| door.distance(bay.position) < 0.1) && floor_m == 0.0 && is_near {
                bay.door(builder, [1.0, 2.05]);
            } else if index % 4 != 3 {
                bay.moved(0.0, floor_m + 1.15).window(builder, [0.72, 0.95], lod);
            }
        }
        if is_near {
            bay.moved(to_post_m, PLINTH_M).board(
                builder,
                [0.2, eaves_m - PLINTH_M],
                0.05,
                builder.variant.pick(timber(), wall),
            );
        }
    }
    if is_near {
        storey(builder, half + 0.07, [FOOTING_M, PLINTH_M], stone());
        floors_m().for_each(|floor_m| storey(builder, half + 0.04, [floor_m + 2.45, floor_m + 2.63], beam()));
        let chimney = Vec3::from(model.chimney_m().unwrap_or_default());
        for (half_m, down_m, up_m) in [(0.37, ridge_m - eaves_m, 0.0), (0.44, 0.0, 0.12)] {
            builder.cuboid(
                chimney - Vec3::new(half_m, down_m, half_m),
                chimney + Vec3::new(half_m, up_m, half_m),
                stone(),
            );
        }
    }
}

fn tower(builder: &mut ModelBuilder, half: Vec2, height_m: f32, lod: ModelLod) {
    let eaves_m = eaves_m(Model::Tower);
    storey(builder, half, [FOOTING_M, eaves_m], stone().shaded(1.35));
    for band_m in [4.2, 8.0, eaves_m - 0.2] {
        storey(builder, half + 0.14, [band_m - 0.2, band_m + 0.2], stone());
    }
    for (bay, _) in WallPoint::bays(half, half.x) {
        bay.moved(0.0, 8.9).window(builder, [0.8, 1.6], lod);
    }
    for (index, (wall, _)) in WallPoint::bays(half, 2.0 * half.x).enumerate() {
        wall.moved(0.0, 5.4).window(builder, [0.55, 1.3], lod);
        if index == 0 {
            wall.door(builder, [1.4, 2.6]);
        }
    }
    let eaves = [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
        .map(|(x, z)| Vec3::new(x * (half.x + 0.5), eaves_m, z * (half.y + 0.5)));
    builder.face(&eaves[..4], Vec3::Y * height_m, planks().shaded(0.5));
    eaves.windows(2).for_each(|edge| builder.face(&[edge[0], edge[1], Vec3::Y * height_m], Vec3::Y * eaves_m, ROOF));
}

fn well(builder: &mut ModelBuilder) {
    builder.tube(
        &[(FOOTING_M, 1.0), (0.85, 1.0), (0.86, 0.75), (0.3, 0.74)].map(|(up, radius)| (Vec3::Y * up, radius)),
        10,
        stone(),
    );
    storey(builder, Vec2::splat(0.65), [0.0, 0.35], ModelMaterial::solid(0x14181c));
    for side in [-0.86, 0.86] {
        builder.cuboid(Vec3::new(side - 0.07, 0.8, -0.07), Vec3::new(side + 0.07, 2.8, 0.07), timber());
    }
    storey(builder, Vec2::new(0.86, 0.06), [1.6, 1.72], planks());
    gable_roof(builder, Vec2::new(0.7, 0.55), [2.45, 2.8], ROOF);
}

fn span(builder: &mut ModelBuilder, half: Vec2) {
    const PLANKS: u32 = 10;
    for plank in 0..PLANKS {
        let from = half.x * (2.0 * plank as f32 / PLANKS as f32 - 1.0);
        let material = planks().shaded(builder.roll(0.7, 1.2));
        // The planks' heights differ by a few millimetres, so that overlapping spans do not z-fight.
        let top_m = Model::Bridge.height_m() - builder.roll(0.0, 0.012);
        builder.cuboid(
            Vec3::new(from, -0.1, -half.y),
            Vec3::new(from + 1.9 * half.x / PLANKS as f32, top_m, half.y),
            material,
        );
    }
    storey(builder, half - Vec2::Y * 0.2, [-0.4, -0.1], beam());
    for side in [-half.y, half.y] {
        builder.cuboid(Vec3::new(-0.12, -12.0, side - 0.12), Vec3::new(0.12, RAIL_M, side + 0.12), timber());
        for rail_m in [0.5, 0.98] {
            builder.cuboid(
                Vec3::new(-half.x, rail_m, side - 0.05),
                Vec3::new(half.x, rail_m + 0.1, side + 0.05),
                planks(),
            );
        }
    }
}

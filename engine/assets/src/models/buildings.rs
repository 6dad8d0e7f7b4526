//! Houses, wells and bridge spans. Their length runs along x and their door faces +z.

use super::builder::{Builder, Finish, Skin};
use crate::textures::Pattern;
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use thalweg_landforms::Model;

/// Walls go this far down, so that a house still meets coarse ground.
const FOOTING_M: f32 = -2.5;
/// The width of a wall between two posts.
const BAY_M: f32 = 2.5;
const STOREY_M: f32 = 2.3;

fn stone() -> Skin {
    Skin::plain(0x8a8070).with(Pattern::Masonry)
}

fn timber() -> Skin {
    Skin::plain(0x4a3b2e).with(Pattern::FurrowedBark)
}

fn planks() -> Skin {
    Skin::plain(0x7a664e).with(Pattern::Planks)
}

fn glass() -> Skin {
    Skin { is_window: true, ..Skin::plain(0x1c2126) }
}

/// Timber that lies level.
fn beam() -> Skin {
    timber().with(Pattern::Planks)
}

/// Weather has dulled the prop's own colour.
const ROOF: Skin = Skin { colour: Vec4::new(0.52, 0.56, 0.56, 0.94), ..Skin::OWN.with(Pattern::Tiles) };

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    let half = Vec2::from(model.footprint_m());
    let plaster = |colour: u32| Skin::plain(colour).with(Pattern::Plaster);
    let species = builder.species;
    match model {
        Model::Cottage => house(builder, model, 2.9, species.pick(plaster(0xd6cebb), stone().shaded(1.3)), finish),
        Model::Farmhouse => house(builder, model, 5.0, plaster(species.pick(0xcbb995, 0xd2cbbd)), finish),
        Model::Tower => tower(builder, half, model.height_m(), finish),
        Model::Well => well(builder),
        _ => span(builder, half),
    }
}

fn storey(builder: &mut Builder, half: Vec2, [bottom, top]: [f32; 2], skin: Skin) {
    builder.block(Vec3::new(-half.x, bottom, -half.y), Vec3::new(half.x, top, half.y), skin);
}

/// A place at the foot of a wall.
#[derive(Clone, Copy)]
struct Spot {
    at: Vec3,
    along: Vec3,
    out: Vec3,
}

impl Spot {
    /// The middle of each bay of all four walls, and the distance from there to the next post.
    fn bays(half: Vec2, bay_m: f32) -> impl Iterator<Item = (Self, f32)> {
        [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X].into_iter().flat_map(move |out| {
            let along = Vec3::Y.cross(out);
            let corner = Vec3::new(half.x, 0.0, half.y);
            let length_m = corner.dot(along.abs());
            let bays = (2.0 * length_m / bay_m).round();
            (0..bays as u32).map(move |bay| {
                let at = out * corner + along * length_m * ((2 * bay + 1) as f32 / bays - 1.0);
                (Self { at, along, out }, length_m / bays)
            })
        })
    }

    fn moved(self, along_m: f32, up_m: f32) -> Self {
        Self { at: self.at + self.along * along_m + Vec3::Y * up_m, ..self }
    }

    /// A box of this width and height, which stands `proud_m` out of the wall.
    fn board(self, builder: &mut Builder, [width_m, height_m]: [f32; 2], proud_m: f32, skin: Skin) {
        let reach = self.along.abs() * width_m / 2.0 + self.out.abs() * proud_m;
        builder.block(self.at - reach, self.at + reach + Vec3::Y * height_m, skin);
    }

    /// Only the front of such a box.
    fn panel(self, builder: &mut Builder, [width_m, height_m]: [f32; 2], proud_m: f32, skin: Skin) {
        let corner = |(side, up): (f32, f32)| self.moved(side * width_m, up * height_m).at + self.out * proud_m;
        builder.face(&[(-0.5, 0.0), (0.5, 0.0), (0.5, 1.0), (-0.5, 1.0)].map(corner), self.at, skin);
    }

    fn window(self, builder: &mut Builder, size_m @ [width_m, height_m]: [f32; 2], finish: Finish) {
        const FRAME_M: f32 = 0.07;
        const BAR_M: f32 = 0.03;
        self.panel(builder, size_m, if finish == Finish::StandIn { 0.12 } else { 0.03 }, glass());
        if finish == Finish::StandIn {
            return;
        }
        let shutter = Skin::plain(builder.species.pick(0x4c5f4e, 0x6a4634)).with(Pattern::Planks);
        for side in [-1.0, 1.0] {
            self.moved(side * (0.75 * width_m + FRAME_M), 0.0).board(builder, [0.5 * width_m, height_m], 0.06, shutter);
        }
        if finish != Finish::Full {
            return;
        }
        let frame = Skin::plain(0xb9b2a2).with(Pattern::Plaster);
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

    fn door(self, builder: &mut Builder, size_m @ [width_m, height_m]: [f32; 2]) {
        const JAMB_M: f32 = 0.14;
        let iron = Skin::plain(0x242322);
        let first = builder.corners.len();
        self.board(builder, size_m, 0.09, Skin::plain(0x6b4d33).with(Pattern::Planks));
        // Its planks stand upright.
        for corner in &mut builder.corners[first..] {
            corner.picture = corner.picture.yxzw();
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

fn gable_roof(builder: &mut Builder, half: Vec2, [eaves_m, ridge_m]: [f32; 2]) {
    const THICKNESS_M: f32 = 0.16;
    let over = half + Vec2::new(0.45, 0.55);
    let top_m = ridge_m + THICKNESS_M;
    let edge_m = top_m - over.y * (ridge_m - eaves_m) / half.y;
    for side in [-1.0, 1.0] {
        let top = [(-1.0, 0.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 1.0)].map(|(end, down): (f32, f32)| {
            Vec3::new(over.x * end, top_m + (edge_m - top_m) * down, over.y * side * down)
        });
        let under = top.map(|at| at - Vec3::Y * THICKNESS_M);
        builder.face(&top, Vec3::ZERO, ROOF);
        builder.face(&under, Vec3::Y * 2.0 * ridge_m, planks().shaded(0.5));
        for (from, to) in [(1, 2), (2, 3), (3, 0)] {
            builder.face(&[top[from], top[to], under[to], under[from]], Vec3::Y * eaves_m, beam());
        }
    }
    builder.tube(&[-over.x, over.x].map(|x| (Vec3::new(x, top_m - 0.04, 0.0), 0.11)), 5, ROOF.shaded(0.8));
}

fn house(builder: &mut Builder, model: Model, eaves_m: f32, wall: Skin, finish: Finish) {
    const PLINTH_M: f32 = 0.6;
    let half = Vec2::from(model.footprint_m());
    let ridge_m = model.height_m();
    let door = model.door_m().map(|[along_m, out_m]| Vec3::new(along_m, 0.0, out_m));
    let is_near = finish != Finish::StandIn;
    let first = builder.corners.len();
    storey(builder, half, [if is_near { 0.0 } else { FOOTING_M }, eaves_m], wall);
    // The eaves keep the sky from the top of a wall.
    for corner in builder.corners[first..].iter_mut().filter(|corner| corner.position.y == eaves_m) {
        corner.colour = wall.shaded(0.72).colour;
    }
    for end in [-half.x, half.x] {
        let gable = [Vec3::new(end, eaves_m, -half.y), Vec3::new(end, eaves_m, half.y), Vec3::new(end, ridge_m, 0.0)];
        builder.face(&gable, Vec3::ZERO, planks());
    }
    gable_roof(builder, half, [eaves_m, ridge_m]);
    let floors_m = || [0.0, STOREY_M].into_iter().filter(|floor_m| floor_m + 2.5 < eaves_m);
    for (index, (bay, to_post_m)) in Spot::bays(half, BAY_M).enumerate() {
        for floor_m in floors_m() {
            if door.is_some_and(|door| door.distance(bay.at) < 0.1) && floor_m == 0.0 && is_near {
                bay.door(builder, [1.0, 2.05]);
            } else if index % 4 != 3 {
                bay.moved(0.0, floor_m + 1.15).window(builder, [0.72, 0.95], finish);
            }
        }
        if is_near {
            bay.moved(to_post_m, PLINTH_M).board(
                builder,
                [0.2, eaves_m - PLINTH_M],
                0.05,
                builder.species.pick(timber(), wall),
            );
        }
    }
    if is_near {
        storey(builder, half + 0.07, [FOOTING_M, PLINTH_M], stone());
        floors_m().for_each(|floor_m| storey(builder, half + 0.04, [floor_m + 2.45, floor_m + 2.63], beam()));
        let chimney = Vec3::from(model.chimney_m().unwrap_or_default());
        for (half_m, down_m, up_m) in [(0.37, ridge_m - eaves_m, 0.0), (0.44, 0.0, 0.12)] {
            builder.block(
                chimney - Vec3::new(half_m, down_m, half_m),
                chimney + Vec3::new(half_m, up_m, half_m),
                stone(),
            );
        }
    }
}

fn tower(builder: &mut Builder, half: Vec2, height_m: f32, finish: Finish) {
    const EAVES_M: f32 = 11.5;
    storey(builder, half, [FOOTING_M, EAVES_M], stone().shaded(1.35));
    for band_m in [4.2, 8.0, EAVES_M - 0.2] {
        storey(builder, half + 0.14, [band_m - 0.2, band_m + 0.2], stone());
    }
    for (bay, _) in Spot::bays(half, half.x) {
        bay.moved(0.0, 8.9).window(builder, [0.8, 1.6], finish);
    }
    for (index, (wall, _)) in Spot::bays(half, 2.0 * half.x).enumerate() {
        wall.moved(0.0, 5.4).window(builder, [0.55, 1.3], finish);
        if index == 0 {
            wall.door(builder, [1.4, 2.6]);
        }
    }
    let eaves = [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
        .map(|(x, z)| Vec3::new(x * (half.x + 0.5), EAVES_M, z * (half.y + 0.5)));
    builder.face(&eaves[..4], Vec3::Y * height_m, planks().shaded(0.5));
    eaves.windows(2).for_each(|edge| builder.face(&[edge[0], edge[1], Vec3::Y * height_m], Vec3::Y * EAVES_M, ROOF));
}

fn well(builder: &mut Builder) {
    builder.tube(
        &[(FOOTING_M, 1.0), (0.85, 1.0), (0.86, 0.75), (0.3, 0.74)].map(|(up, radius)| (Vec3::Y * up, radius)),
        10,
        stone(),
    );
    storey(builder, Vec2::splat(0.65), [0.0, 0.35], Skin::plain(0x14181c));
    for side in [-0.86, 0.86] {
        builder.block(Vec3::new(side - 0.07, 0.8, -0.07), Vec3::new(side + 0.07, 2.8, 0.07), timber());
    }
    storey(builder, Vec2::new(0.86, 0.06), [1.6, 1.72], planks());
    gable_roof(builder, Vec2::new(0.7, 0.55), [2.45, 2.8]);
}

fn span(builder: &mut Builder, half: Vec2) {
    const PLANKS: u32 = 10;
    for plank in 0..PLANKS {
        let from = half.x * (2.0 * plank as f32 / PLANKS as f32 - 1.0);
        let skin = planks().shaded(builder.roll(0.7, 1.2));
        // Uneven by a few millimetres, so that overlapping spans do not fight for depth.
        let top_m = Model::Bridge.height_m() - builder.roll(0.0, 0.012);
        builder.block(
            Vec3::new(from, -0.1, -half.y),
            Vec3::new(from + 1.9 * half.x / PLANKS as f32, top_m, half.y),
            skin,
        );
    }
    storey(builder, half - Vec2::Y * 0.2, [-0.4, -0.1], beam());
    for side in [-half.y, half.y] {
        builder.block(Vec3::new(-0.12, -12.0, side - 0.12), Vec3::new(0.12, 1.15, side + 0.12), timber());
        for rail_m in [0.5, 0.98] {
            builder.block(
                Vec3::new(-half.x, rail_m, side - 0.05),
                Vec3::new(half.x, rail_m + 0.1, side + 0.05),
                planks(),
            );
        }
    }
}

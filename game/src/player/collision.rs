//! Collision queries against the drawn terrain surface and the solid props on it: trees, rocks, buildings and bridges.

use crate::environment::terrain::{AtHeight, Terrain};
use crate::geometry::lines::flat;
use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{DrawnGround, Model, Style};

const BODY_RADIUS_M: f32 = 0.32;
/// Solids are collected within this radius, which covers the largest house plus one frame's movement.
const GATHER_M: f64 = 14.0;
/// A bridge's rails block a body whose feet are in this range of heights relative to the deck. A jump just clears them.
const RAILS_M: std::ops::Range<f64> = -0.6..1.05;
/// Each span's rails extend this far past its ends, which closes the gaps on the outside of a bend.
const RAIL_OVERLAP_M: f32 = 0.3;

/// The heights between which a tree has its crown, and the radius of the dense part, as fractions of its height.
const CROWN: std::ops::Range<f32> = 0.3..0.92;
const CROWN_RADIUS: f32 = 0.17;
/// The radius within which its leaves hide what is behind them.
const FOLIAGE_RADIUS: f32 = 0.28;

struct Solid {
    model: Model,
    foot: DVec3,
    axis: Vec2,
    half_m: Vec2,
    height_m: f32,
    rise: f32,
}

impl Solid {
    /// One box of a building that has walls to walk between. `axis` is the building's.
    fn wall(foot: DVec3, axis: Vec2, [x, z, half_x, half_z, height_m]: [f32; 5]) -> Self {
        let centre = axis.rotate(Vec2::new(x, z)).as_dvec2();
        Self {
            model: Model::Wall,
            foot: foot + DVec3::new(centre.x, 0.0, centre.y),
            axis,
            half_m: Vec2::new(half_x, half_z),
            height_m,
            rise: 0.0,
        }
    }

    fn is_in_crown(&self, point: DVec3, radius: f32) -> bool {
        let fraction = (point.y - self.foot.y) as f32 / self.height_m;
        self.model.is_tree()
            && self.model != Model::Cactus
            && CROWN.contains(&fraction)
            && self.local(point.xz()).length() < radius * self.height_m
    }

    fn contains(&self, point: DVec3, margin_m: f32) -> bool {
        self.model != Model::Bridge
            && self.top_m(Vec2::ZERO) > point.y
            && self.separation(self.local(point.xz()), margin_m) != Vec2::ZERO
    }

    /// Converts `at` to the solid's local frame: x runs along its length, and y across it.
    fn local(&self, at: DVec2) -> Vec2 {
        let offset = (at - self.foot.xz()).as_vec2();
        Vec2::new(offset.dot(self.axis), offset.dot(self.axis.perp()))
    }

    fn top_m(&self, local: Vec2) -> f64 {
        self.foot.y + f64::from(self.height_m + self.rise * local.x)
    }

    /// The shortest translation, in the local frame, that moves a circle of `radius_m` out of the solid's footprint. It
    /// is zero if they do not overlap.
    fn separation(&self, local: Vec2, radius_m: f32) -> Vec2 {
        if !self.model.is_building() || self.model == Model::Well {
            return local.normalize_or(Vec2::X) * (self.half_m.x + radius_m - local.length()).max(0.0);
        }
        let inside = self.half_m + radius_m - local.abs();
        let shortest = if inside.x < inside.y { Vec2::X } else { Vec2::Y };
        shortest * local.signum() * inside.min_element().max(0.0)
    }
}

/// The terrain, together with the solids near one position. It dereferences to [`Terrain`].
pub struct CollisionScene<'a> {
    pub terrain: AtHeight<'a>,
    solids: Vec<Solid>,
}

impl<'a> std::ops::Deref for CollisionScene<'a> {
    type Target = dyn Terrain + 'a;

    fn deref(&self) -> &Self::Target {
        &self.terrain
    }
}

impl<'a> CollisionScene<'a> {
    pub fn new(terrain: &'a dyn Terrain, feet: DVec3) -> Self {
        let at = feet.xz();
        let at_height = AtHeight { terrain, height_m: feet.y };
        let is_underground = at_height.ceiling_m(at).is_some();
        let corners = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]]
            .map(|direction| at + DVec2::from(direction) * GATHER_M);
        let mut chunks: Vec<&DrawnGround> = corners.into_iter().filter_map(|corner| terrain.drawn_at(corner)).collect();
        chunks.sort_unstable_by_key(|chunk| chunk.key());
        chunks.dedup_by_key(|chunk| chunk.key());
        let mut solids = Vec::new();
        for (key, prop) in chunks.iter().flat_map(|chunk| chunk.solids().iter().map(|prop| (chunk.key(), prop))) {
            let [west, north] = key.origin_m();
            let foot = DVec3::new(west, 0.0, north) + Vec3::from(prop.position).as_dvec3();
            if foot.xz().distance_squared(at) < GATHER_M * GATHER_M && !is_underground {
                let model = prop.model();
                let (axis, scale) = Vec2::from(prop.axis).normalize_and_length();
                if !model.walls_m().is_empty() {
                    solids.extend(model.walls_m().iter().map(|wall| Solid::wall(foot, axis, *wall)));
                    continue;
                }
                let rise = if model == Model::Bridge || model.is_fence() { prop.skew } else { 0.0 };
                solids.push(Solid {
                    model,
                    foot,
                    axis,
                    half_m: Vec2::from(model.footprint_m()) * scale,
                    height_m: model.height_m() * scale,
                    rise,
                });
            }
        }
        Self { terrain: at_height, solids }
    }

    /// Adds the solid figures: the walls of huts and ruins, cairns, and rocks in rivers.
    pub fn with_figures(mut self, figures: &[Figure], at: DVec2) -> Self {
        for figure in figures.iter().filter(|figure| flat(figure.position).distance_squared(at) < GATHER_M * GATHER_M) {
            let (foot, axis) = (figure.position.into(), Vec2::from_angle(figure.yaw_deg.to_radians()));
            self.solids.extend(figure.kind.walls_m().iter().map(|wall| Solid::wall(foot, axis, *wall)));
            if figure.kind == FigureKind::Rock {
                let size_m = figure.size_m;
                self.solids.push(Solid {
                    model: Model::Boulder,
                    foot,
                    axis,
                    half_m: Vec2::splat(size_m),
                    height_m: 0.8 * size_m,
                    rise: 0.0,
                });
            }
        }
        self
    }

    pub fn is_in_crown(&self, point: DVec3) -> bool {
        self.solids.iter().any(|solid| solid.is_in_crown(point, CROWN_RADIUS))
    }

    /// Whether a point is inside a tree, a rock or a building.
    pub fn blocks_sight(&self, point: DVec3) -> bool {
        self.solids.iter().any(|solid| solid.is_in_crown(point, FOLIAGE_RADIUS) || solid.contains(point, 0.0))
    }

    /// The height of the highest ledge that can be walked onto without jumping.
    pub fn step_m(&self, at: DVec2) -> f64 {
        if self.terrain.drawn_at(at).is_some_and(|ground| ground.style() == Style::Blocky) { 1.05 } else { 0.55 }
    }

    /// The height of the floor at `at`: the ground, or the top of a rock, deck or roof no higher than `max_floor_m`.
    pub fn floor_m(&self, at: DVec2, max_floor_m: f64) -> Option<f64> {
        let under = self
            .solids
            .iter()
            .filter(|solid| !solid.model.is_tree() && solid.separation(solid.local(at), 0.1) != Vec2::ZERO);
        let tops = under.map(|solid| solid.top_m(solid.local(at))).filter(|top_m| *top_m <= max_floor_m);
        Some(tops.fold(self.ground_m(at)?, f64::max))
    }

    /// Moves `at` out of every trunk, rock and wall whose top is higher than `max_floor_m`.
    pub fn push_out(&self, mut at: DVec2, max_floor_m: f64) -> DVec2 {
        for solid in
            self.solids.iter().filter(|solid| solid.model != Model::Bridge && solid.top_m(Vec2::ZERO) > max_floor_m)
        {
            at += solid.axis.rotate(solid.separation(solid.local(at), BODY_RADIUS_M)).as_dvec2();
        }
        at
    }

    /// Pushes `at` away from any bridge rail that it overlaps, to the side of the rail that it is already on.
    pub fn push_off_rails(&self, mut at: DVec2, feet_m: f64) -> DVec2 {
        for span in self.solids.iter().filter(|solid| solid.model == Model::Bridge) {
            let local = span.local(at);
            let outside_m = local.y.abs() - span.half_m.y;
            if local.x.abs() < span.half_m.x + RAIL_OVERLAP_M
                && outside_m.abs() < BODY_RADIUS_M
                && RAILS_M.contains(&(feet_m - span.top_m(local)))
            {
                let outward_m = BODY_RADIUS_M.copysign(outside_m) - outside_m;
                at += (span.axis.perp() * outward_m * local.y.signum()).as_dvec2();
            }
        }
        at
    }

    /// Whether `feet` rests on the deck of a bridge.
    pub fn is_on_deck(&self, feet: DVec3) -> bool {
        self.solids.iter().filter(|solid| solid.model == Model::Bridge).any(|span| {
            let local = span.local(feet.xz());
            span.separation(local, 0.1) != Vec2::ZERO && (span.top_m(local) - feet.y).abs() < 0.1
        })
    }

    /// Whether a camera at `point` would be inside the ground, a rock or a building.
    pub fn blocks_camera(&self, point: DVec3) -> bool {
        const CLEARANCE_M: f32 = 0.35;
        let in_ground = [DVec2::ZERO, DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y].iter().any(|direction| {
            let (at, terrain) = (point.xz() + *direction * 0.2, AtHeight { height_m: point.y, ..self.terrain });
            terrain.ground_m(at).is_some_and(|ground_m| point.y < ground_m + f64::from(CLEARANCE_M))
                || terrain.ceiling_m(at).is_some_and(|ceiling_m| point.y > ceiling_m - f64::from(CLEARANCE_M))
        });
        in_ground || self.solids.iter().any(|solid| !solid.model.is_tree() && solid.contains(point, 0.2))
    }
}

//! What the player stands on and bumps into: the very surface that is drawn, and the props on it.

use crate::environment::terrain::Terrain;
use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};
use thalweg_engine::{DrawnGround, Model, Style};

const BODY_RADIUS_M: f32 = 0.32;
/// Solids are gathered this far around, which covers the largest house and a frame's travel.
const GATHER_M: f64 = 14.0;
/// A bridge's rails hold feet from this far under its deck to this far over it, so a jump just clears them.
const RAILS_M: std::ops::Range<f64> = -0.6..1.05;
/// Each span's rails reach this much farther, which closes the gaps on the outside of a bend.
const RAIL_OVERLAP_M: f32 = 0.3;

struct Solid {
    model: Model,
    foot: DVec3,
    axis: Vec2,
    half_m: Vec2,
    height_m: f32,
    rise: f32,
}

impl Solid {
    /// `at` along the solid's length and across it.
    fn local(&self, at: DVec2) -> Vec2 {
        let offset = (at - self.foot.xz()).as_vec2();
        Vec2::new(offset.dot(self.axis), offset.dot(self.axis.perp()))
    }

    fn top_m(&self, local: Vec2) -> f64 {
        self.foot.y + f64::from(self.height_m + self.rise * local.x)
    }

    /// The shortest move that takes a body of `radius_m` out of its outline; zero if it is outside.
    fn way_out(&self, local: Vec2, radius_m: f32) -> Vec2 {
        if !self.model.is_building() || self.model == Model::Well {
            return local.normalize_or(Vec2::X) * (self.half_m.x + radius_m - local.length()).max(0.0);
        }
        let inside = self.half_m + radius_m - local.abs();
        let shortest = if inside.x < inside.y { Vec2::X } else { Vec2::Y };
        shortest * local.signum() * inside.min_element().max(0.0)
    }
}

pub struct Footing<'a> {
    terrain: &'a dyn Terrain,
    solids: Vec<Solid>,
}

impl<'a> std::ops::Deref for Footing<'a> {
    type Target = dyn Terrain + 'a;

    fn deref(&self) -> &Self::Target {
        self.terrain
    }
}

impl<'a> Footing<'a> {
    pub fn new(terrain: &'a dyn Terrain, at: DVec2) -> Self {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(|way| at + DVec2::from(way) * GATHER_M);
        let mut chunks: Vec<&DrawnGround> = corners.into_iter().filter_map(|corner| terrain.drawn_at(corner)).collect();
        chunks.sort_unstable_by_key(|chunk| chunk.key());
        chunks.dedup_by_key(|chunk| chunk.key());
        let mut solids = Vec::new();
        for (key, prop) in chunks.iter().flat_map(|chunk| chunk.solids().iter().map(|prop| (chunk.key(), prop))) {
            let [west, north] = key.origin_m();
            let foot = DVec3::new(west, 0.0, north) + Vec3::from(prop.position).as_dvec3();
            if foot.xz().distance_squared(at) < GATHER_M * GATHER_M {
                let model = prop.model();
                let (axis, scale) = Vec2::from(prop.axis).normalize_and_length();
                let rise = if model == Model::Bridge { prop.skew } else { 0.0 };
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
        Self { terrain, solids }
    }

    /// The highest ledge that one simply walks onto.
    pub fn step_m(&self, at: DVec2) -> f64 {
        if self.terrain.drawn_at(at).is_some_and(|ground| ground.style() == Style::Blocky) { 1.05 } else { 0.55 }
    }

    /// The ground, or the top of a rock, deck or roof that is no higher than `reach_m`.
    pub fn floor_m(&self, at: DVec2, reach_m: f64) -> Option<f64> {
        let under = self
            .solids
            .iter()
            .filter(|solid| !solid.model.is_tree() && solid.way_out(solid.local(at), 0.1) != Vec2::ZERO);
        let tops = under.map(|solid| solid.top_m(solid.local(at))).filter(|top_m| *top_m <= reach_m);
        Some(tops.fold(self.ground_m(at)?, f64::max))
    }

    /// Moves `at` out of every trunk, rock and wall that stands higher than `reach_m`.
    pub fn push_out(&self, mut at: DVec2, reach_m: f64) -> DVec2 {
        for solid in
            self.solids.iter().filter(|solid| solid.model != Model::Bridge && solid.top_m(Vec2::ZERO) > reach_m)
        {
            at += solid.axis.rotate(solid.way_out(solid.local(at), BODY_RADIUS_M)).as_dvec2();
        }
        at
    }

    /// Keeps a body on the side of a bridge's rails that it is on.
    pub fn off_rails(&self, mut at: DVec2, feet_m: f64) -> DVec2 {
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

    /// Whether feet at this height stand on a bridge.
    pub fn is_on_deck(&self, feet: DVec3) -> bool {
        self.solids.iter().filter(|solid| solid.model == Model::Bridge).any(|span| {
            let local = span.local(feet.xz());
            span.way_out(local, 0.1) != Vec2::ZERO && (span.top_m(local) - feet.y).abs() < 0.1
        })
    }

    /// Whether a camera here would be in the ground or in a house.
    pub fn hides(&self, point: DVec3) -> bool {
        const CLEARANCE_M: f32 = 0.35;
        let in_ground = [DVec2::ZERO, DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y].iter().any(|way| {
            self.ground_m(point.xz() + *way * 0.2).is_some_and(|ground_m| point.y < ground_m + f64::from(CLEARANCE_M))
        });
        let inside = |solid: &Solid| {
            solid.top_m(Vec2::ZERO) > point.y && solid.way_out(solid.local(point.xz()), 0.2) != Vec2::ZERO
        };
        in_ground
            || self.solids.iter().filter(|solid| !solid.model.is_tree() && solid.model != Model::Bridge).any(inside)
    }
}

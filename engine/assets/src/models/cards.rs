//! Foliage as cards, each with the picture of a twig or a frond.

use super::builder::{Builder, Skin};
use glam::{Vec2, Vec3};

/// How far the wind moves a twig's tip against its foot, over its length.
const FLUTTER: f32 = 0.05;

/// The weight of a card's own normal against the crown's, and its brightness at its foot, which others shade.
const OWN_NORMAL: f32 = 0.7;
const FOOT_SHADE: f32 = 0.65;

pub(super) struct Card {
    pub foot: Vec3,
    /// From there to its tip, and from its middle to one side.
    pub along: Vec3,
    pub across: Vec3,
}

impl Card {
    /// A square one, turned as nearly to `facing` as it can be.
    pub fn new(foot: Vec3, along: Vec3, facing: Vec3) -> Self {
        Self { foot, along, across: along.cross(facing).normalize_or(Vec3::X) * 0.5 * along.length() }
    }

    /// `lit_as` gives each corner's normal and shade. Those of the whole crown make it look round and deep.
    pub fn add(&self, builder: &mut Builder, skin: Skin, lit_as: impl Fn(Vec3) -> (Vec3, f32)) {
        let first = builder.corners.len();
        let luck = builder.roll(0.75, 1.25);
        for place in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
            let at = self.foot + self.along * place.y + self.across * (2.0 * place.x - 1.0);
            let (normal, shade) = lit_as(at);
            let own = self.along.cross(self.across).normalize();
            let normal = normal.normalize_or(Vec3::Y) + own * own.dot(normal).signum() * OWN_NORMAL;
            builder.mapped_corner(
                at,
                normal,
                place,
                skin.shaded(shade * luck * (FOOT_SHADE + 2.0 * (1.0 - FOOT_SHADE) * place.y)),
            );
        }
        builder.corners[first + 2..].iter_mut().for_each(|tip| tip.position.w += FLUTTER * self.along.length());
        builder.join_fan(first as u32);
    }
}

/// A long leaf that arches.
pub(super) struct Frond {
    pub foot: Vec3,
    /// A level unit vector.
    pub out: Vec3,
    /// In radians: how steeply it starts, and how far it has bent down by its tip.
    pub lift: f32,
    pub arch: f32,
    pub length_m: f32,
    pub half_width_m: f32,
    /// How far its sides hang from the rib, over their width.
    pub droop: f32,
}

impl Frond {
    pub fn add(&self, builder: &mut Builder, pieces: usize, skin: Skin) {
        let side = self.out.cross(Vec3::Y);
        let mut rib = self.foot;
        for share in (0..=pieces).map(|piece| piece as f32 / pieces as f32) {
            let (sin, cos) = (self.lift - self.arch * (share + 0.5 / pieces as f32)).sin_cos();
            let up = Vec3::Y * cos - self.out * sin;
            for across in [-1.0_f32, 0.0, 1.0] {
                let at = rib + (side * across - up * self.droop * across.abs()) * self.half_width_m;
                let normal = up + Vec3::Y + side * across * self.droop;
                builder.mapped_corner(at, normal, Vec2::new(0.5 + 0.5 * across, share), skin.shaded(0.7 + 0.5 * share));
            }
            rib += (self.out * cos + Vec3::Y * sin) * self.length_m / pieces as f32;
        }
        builder.join_rows(pieces + 1, 3, false);
    }
}

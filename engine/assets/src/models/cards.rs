//! Builds foliage from cards: quads and strips that are textured with the image of a twig or a frond.

use super::builder::{ModelBuilder, ModelMaterial};
use glam::{Vec2, Vec3};

/// How far the wind moves a twig's tip relative to its base, as a fraction of the twig's length.
const FLUTTER: f32 = 0.05;

/// The weight of a card's own normal when it is added to the crown's normal.
const CARD_NORMAL_WEIGHT: f32 = 0.7;
/// The brightness at a card's base, which other cards shade.
const BASE_SHADE: f32 = 0.65;

/// A card that stands for several grows by this power of their number. It is below ½, because cards overlap.
const THINNED_GROWTH: f32 = 0.42;

pub(super) struct Card {
    pub base: Vec3,
    /// `along` runs from the card's base to its tip, and `across` from its centre line to one side.
    pub along: Vec3,
    pub across: Vec3,
}

impl Card {
    /// Creates a square card whose normal is as close to `facing` as `along` allows.
    pub fn new(base: Vec3, along: Vec3, facing: Vec3) -> Self {
        Self { base, along, across: along.cross(facing).normalize_or(Vec3::X) * 0.5 * along.length() }
    }

    /// Adds the card to `builder`. `lighting` gives the normal and the shade at a vertex's position. Taking those from
    /// the shape of the whole crown makes the crown look round and deep.
    pub fn add(&self, builder: &mut ModelBuilder, material: ModelMaterial, lighting: impl Fn(Vec3) -> (Vec3, f32)) {
        let first = builder.vertices.len();
        let shade_jitter = builder.roll(0.75, 1.25);
        builder.cards_seen += 1;
        if !builder.cards_seen.is_multiple_of(builder.card_stride) {
            return;
        }
        // A card grows about its centre, so that the crown keeps its size.
        let growth = (builder.card_stride as f32).powf(THINNED_GROWTH);
        for uv in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
            let position =
                self.base + self.along * (0.5 + growth * (uv.y - 0.5)) + self.across * growth * (2.0 * uv.x - 1.0);
            let (normal, shade) = lighting(position);
            let card_normal = self.along.cross(self.across).normalize();
            let normal =
                normal.normalize_or(Vec3::Y) + card_normal * card_normal.dot(normal).signum() * CARD_NORMAL_WEIGHT;
            builder.textured_vertex(
                position,
                normal,
                uv,
                material.shaded(shade * shade_jitter * (BASE_SHADE + 2.0 * (1.0 - BASE_SHADE) * uv.y)),
            );
        }
        builder.vertices[first + 2..].iter_mut().for_each(|tip| tip.position.w += FLUTTER * self.along.length());
        builder.triangulate_fan(first as u32);
    }
}

/// A long leaf that arches.
pub(super) struct Frond {
    pub base: Vec3,
    /// The horizontal unit vector in which the frond grows.
    pub out: Vec3,
    /// `lift` is the frond's angle above the horizontal at its base, and `arch` is how far it has bent down by its tip.
    /// Both are in radians.
    pub lift: f32,
    pub arch: f32,
    pub length_m: f32,
    pub half_width_m: f32,
    /// How far the frond's edges hang below its rib, as a fraction of `half_width_m`.
    pub droop: f32,
}

impl Frond {
    pub fn add(&self, builder: &mut ModelBuilder, segments: usize, material: ModelMaterial) {
        let side = self.out.cross(Vec3::Y);
        let mut rib = self.base;
        for fraction in (0..=segments).map(|segment| segment as f32 / segments as f32) {
            let (sin, cos) = (self.lift - self.arch * (fraction + 0.5 / segments as f32)).sin_cos();
            let up = Vec3::Y * cos - self.out * sin;
            for across in [-1.0_f32, 0.0, 1.0] {
                let position = rib + (side * across - up * self.droop * across.abs()) * self.half_width_m;
                let normal = up + Vec3::Y + side * across * self.droop;
                builder.textured_vertex(
                    position,
                    normal,
                    Vec2::new(0.5 + 0.5 * across, fraction),
                    material.shaded(0.7 + 0.5 * fraction),
                );
            }
            rib += (self.out * cos + Vec3::Y * sin) * self.length_m / segments as f32;
        }
        builder.triangulate_grid(segments + 1, 3, false);
    }
}

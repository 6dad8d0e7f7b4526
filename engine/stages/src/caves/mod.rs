//! The cave stage: samples the hollow of each cave and arch in a chunk, as a floor and a ceiling at each sample.
//!
//! The hollow does not depend on the ground. `ground` gives every passage its roof and its approaches, and the mesh stage
//! cuts the hollow out of whatever ground there is.

pub(crate) mod ground;
mod spine;

use spine::{Near, RockNoise};
use thalweg_kernels::grid::{ChunkKey, Pyramid, Rect};
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};
use thalweg_landforms::Land;
use thalweg_landforms::caves::passage::{CaveKind, Passage};

/// The coarsest LOD level that has caves and arches. Its cells are 16 m wide.
pub const LAST_LEVEL: u8 = 6;
/// A hollow is left out where its half width is less than this many cells.
const MIN_HALF_WIDTH_CELLS: f32 = 0.7;
/// A sample that is far from any hollow has its floor this far above 0, and its ceiling as far below.
const SOLID_M: f32 = 1e5;

/// The walls are widest at this fraction of the height.
const WAIST: f32 = 0.3;
/// The smaller this is, the steeper the walls are at the waist.
const WALL_ROUNDING: f32 = 0.14;
/// The fraction by which the ceiling is higher on the side that the passage leans to.
pub(super) const LEAN: f32 = 0.34;
/// The ceiling breaks off in steps between beds of this thickness.
const BED_M: f32 = 1.4;
/// A channel lies within this fraction of the half width from the middle.
const CHANNEL: Ramp = Ramp(0.62, 0.25);
/// Dripstones grow from the points of a cellular noise, away from the path in the middle, and beyond this distance from a
/// portal.
const DRIPSTONE: Ramp = Ramp(0.3, 1.05);
const DRIPSTONES_ASIDE: Ramp = Ramp(0.25, 0.55);
const DRIPSTONES_FROM_M: Ramp = Ramp(12.0, 30.0);
/// The fraction of the sky that is seen from a portal.
const PORTAL_DAYLIGHT: f32 = 0.55;

pub struct Inputs<'a> {
    pub key: ChunkKey,
    pub land: Land<'a>,
}

/// One sample of a hollow. There is solid rock wherever the ceiling is not above the floor.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Hollow {
    /// The height of the floor.
    pub floor_m: f32,
    /// The height of the ceiling. It is above the ground where the hollow is open to the sky.
    pub ceiling_m: f32,
    /// The level of the water, which is below the floor where there is none.
    pub water_m: f32,
    /// The fraction of the daylight that reaches the hollow, from 0 to 1.
    pub daylight: f32,
}

/// The hollows of a chunk, with a margin of one sample.
pub struct Hollows {
    pub(crate) rect: Rect,
    pub(crate) samples: Vec<Hollow>,
}

impl Hollows {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.samples[..])
    }
}

pub(crate) const SOLID: Hollow = Hollow { floor_m: SOLID_M, ceiling_m: -SOLID_M, water_m: -SOLID_M, daylight: 0.0 };

/// Runs the stage. Returns `None` if no hollow comes near the chunk.
pub fn run(Inputs { key, land }: Inputs) -> Option<Hollows> {
    let rect = key.rect(1);
    let mut samples = Vec::new();
    spine::for_each_near(land, rect, |index, passage, near, noise| {
        if near.section.half_width_m >= MIN_HALF_WIDTH_CELLS * rect.spacing_m()
            && near.beyond_wall_m() < 4.0 + 2.0 * rect.spacing_m() + 0.3 * near.section.half_width_m
        {
            samples.resize(rect.area(), SOLID);
            samples[index] = hollow(passage, near, noise);
        }
    });
    (!samples.is_empty()).then_some(Hollows { rect, samples })
}

fn hollow(passage: &Passage, near: &Near, noise: RockNoise) -> Hollow {
    let section = near.section;
    let out = near.distance_m / (section.half_width_m * (1.0 + 0.3 * noise.bulge) + 0.5 * noise.block);
    // Beyond the rock face, the hollow closes in the open air.
    let closed = smoothstep(-2.0, -5.0, near.inside_m + near.face_m());
    let open = (1.0 - out * out - 2.0 * closed).max(-3.0);
    let vault = open / (open.abs() + WALL_ROUNDING).sqrt();
    let waist_m = WAIST * section.height_m;
    let mut ceiling_m = waist_m + (section.height_m - waist_m) * vault * (1.0 + 0.25 * noise.swell + LEAN * near.lean);
    ceiling_m += 0.13 * BED_M * wave((section.floor_m + ceiling_m) / BED_M) + 0.45 * noise.block;
    let mut floor_m = waist_m * (1.0 - (1.7 * vault).min(1.0)) - section.channel_m * CHANNEL.at(out);
    let rubble_m = (0.3 + 0.09 * section.half_width_m.min(12.0))
        * smoothstep(-0.1, 0.25, noise.bulge)
        * smoothstep(0.25, 0.6, noise.block);
    floor_m += 0.16 * (noise.swell + 0.5) + smoothstep(0.15, 0.6, out) * rubble_m;
    if passage.kind() == CaveKind::Passage {
        let patch =
            smoothstep(-0.05, 0.25, noise.swell) * DRIPSTONES_FROM_M.at(near.inside_m) * smoothstep(0.0, 0.3, open);
        let spike = DRIPSTONE.at(noise.drip) * DRIPSTONE.at(noise.drip) * patch;
        let aside = DRIPSTONES_ASIDE.at(out);
        ceiling_m -= spike * section.height_m * lerp(0.13, 0.36, aside);
        floor_m += spike * aside * 0.24 * section.height_m * smoothstep(0.15, -0.1, noise.bulge);
    }
    let from_portal = |inside_m: f32| {
        let depth = inside_m.max(0.0) / (section.half_width_m * section.height_m).sqrt().min(near.portal_size_m);
        lerp(1.0, PORTAL_DAYLIGHT, smoothstep(-3.0, 0.5, inside_m))
            / ((1.0 + 0.5 * depth * depth) * (1.0 + 0.2 * depth))
    };
    let [first_m, second_m] = passage.portals_m;
    Hollow {
        floor_m: section.floor_m + floor_m,
        ceiling_m: section.floor_m + ceiling_m,
        water_m: passage.water_m.max(-SOLID_M),
        daylight: (from_portal(section.along_m - first_m) + from_portal(second_m - section.along_m)).min(1.0),
    }
}

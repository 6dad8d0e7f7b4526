//! Finds, for each sample near a passage, the nearest cross-section on the passage's centre line.

use crate::surface::segments::samples_between;
use glam::Vec2;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{along_segment, wave};
use thalweg_kernels::noise::{Basis, Fractal};
use thalweg_landforms::Land;
use thalweg_landforms::caves::passage::{Passage, REACH_M, Section, section_at};
use thalweg_landforms::features::local_coordinates;

/// A passage's roof is at least this many cells long, so that a thin arch does not slip between the samples.
const MIN_ROOF_CELLS: f32 = 1.5;
/// A passage leans to one side and then to the other, over this distance.
const LEAN_PERIOD_M: f32 = 130.0;

pub(super) struct Near {
    pub section: Section,
    /// The distance from the centre line.
    pub distance_m: f32,
    /// How much the passage leans towards this sample's side, from about −1 to 1. It is the opposite on the other side.
    pub lean: f32,
    /// The distance along the passage to the nearer portal. It is negative in the open.
    pub inside_m: f32,
    /// The typical width of the first portal.
    pub portal_size_m: f32,
}

impl Near {
    pub fn beyond_wall_m(&self) -> f32 {
        self.distance_m - self.section.half_width_m
    }

    /// The horizontal run of the rock face around a portal.
    pub fn face_m(&self) -> f32 {
        1.2 + 0.14 * self.section.height_m + 0.45 * self.beyond_wall_m().max(0.0)
    }
}

/// The noises that roughen the rock at one sample, each from about −1 to 1.
#[derive(Clone, Copy)]
pub(super) struct RockNoise {
    pub bulge: f32,
    pub swell: f32,
    /// Cellular noises, at the size of fallen blocks and of dripstones.
    pub block: f32,
    pub drip: f32,
}

/// Calls `visit` for each sample of `rect` that a passage may change.
pub(super) fn for_each_near(land: Land, rect: Rect, mut visit: impl FnMut(usize, &Passage, &Near, RockNoise)) {
    let mut noises = None;
    for features in land.features() {
        for (passage, sections) in features.passages.within(rect.bounds().map(|at| features.to_local(at))) {
            let [xs, zs] = local_coordinates(features.origin, rect);
            let nearest = nearest_segments(sections, &xs, &zs);
            let portal = section_at(sections, passage.portals_m[0]);
            let [first_m, second_m] = passage.portals_m;
            let lengthening_m = 0.5 * (MIN_ROOF_CELLS * rect.spacing_m() - (second_m - first_m)).max(0.0);
            for (index, (squared, segment, fraction)) in
                nearest.into_iter().enumerate().filter(|(_, it)| it.0 < f32::MAX)
            {
                let [bulge, swell, block, drip] =
                    noises.get_or_insert_with(|| sample_noises(land, rect)).each_ref().map(|it| it[index]);
                let section = sections[segment].mix(sections[segment + 1], fraction);
                let inside_m = (section.along_m - first_m).min(second_m - section.along_m) + lengthening_m;
                let wobble_m = 0.25 * section.half_width_m.min(12.0) * swell + 0.5 * block;
                let portal_size_m = (portal.half_width_m * portal.height_m).sqrt();
                let [from, to] = [sections[segment].at, sections[segment + 1].at];
                let offset = Vec2::new(xs[index % xs.len()], zs[index / xs.len()]) - section.at;
                let across = ((to - from).normalize_or_zero().perp_dot(offset) / section.half_width_m).clamp(-1.0, 1.0);
                let lean =
                    across * (1.5 * wave(section.along_m / LEAN_PERIOD_M + portal.floor_m.fract())).clamp(-1.0, 1.0);
                let near =
                    Near { section, distance_m: squared.sqrt(), lean, inside_m: inside_m + wobble_m, portal_size_m };
                if near.beyond_wall_m() < REACH_M {
                    visit(index, passage, &near, RockNoise { bulge, swell, block, drip });
                }
            }
        }
    }
}

fn sample_noises(land: Land, rect: Rect) -> [Vec<f32>; 4] {
    let noises =
        [(Basis::Perlin, 11.0, 3), (Basis::Perlin, 17.0, 4), (Basis::Cellular, 3.7, 1), (Basis::Cellular, 1.5, 1)];
    let mut rng = land.rng.named("cave rock");
    noises.map(|(basis, wavelength_m, octaves)| {
        rng = rng.with(1);
        Fractal { basis, ..Fractal::perlin(rng, wavelength_m, octaves) }.on(land.simd, rect)
    })
}

/// For each sample: the squared distance to the centre line, the nearest segment, and the fraction along that segment.
fn nearest_segments(sections: &[Section], xs: &[f32], zs: &[f32]) -> Vec<(f32, usize, f32)> {
    let mut nearest = vec![(f32::MAX, 0, 0.0); xs.len() * zs.len()];
    let reach_m = sections.iter().map(|section| section.half_width_m).fold(0.0, f32::max) + REACH_M;
    for (segment, pair) in sections.windows(2).enumerate() {
        let [from, to] = [pair[0].at, pair[1].at];
        let [low, high] = [from.min(to) - reach_m, from.max(to) + reach_m];
        let span = |all: &[f32], axis: usize| samples_between(all, low[axis], high[axis]);
        for (row, column) in span(zs, 1).flat_map(|row| span(xs, 0).map(move |column| (row, column))) {
            let at = Vec2::new(xs[column], zs[row]);
            let fraction = along_segment(at, from, to);
            let squared = at.distance_squared(from + (to - from) * fraction);
            let best = &mut nearest[row * xs.len() + column];
            if squared < best.0 {
                *best = (squared, segment, fraction);
            }
        }
    }
    nearest
}

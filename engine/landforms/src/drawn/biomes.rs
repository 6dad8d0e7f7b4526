//! Finds the biome that a sketch asks for at any position.

use super::canvas::{Canvas, paths_of};
use glam::{DVec2, Vec2};
use thalweg_config::Spec;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::{Fractal, Lattice, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::{ShapeKind, Sketch, geometry, shapes_of};

/// A cell is the width of the transition between two biomes. It is the smallest of these sizes, doubled as often as
/// needed, at which the areas are at most `MAX_CELLS` wide.
const MIN_CELL_M: f32 = 40.0;
const MAX_CELLS: f32 = 160.0;
/// The domain warp that hides the polygons' edges, with its lengths in cells.
const WARP_WAVELENGTH: f32 = 30.0;
const WARP_REACH: f32 = 24.0;
const WARP_OCTAVES: u32 = 8;
const WARP_PERSISTENCE: f32 = 0.68;
const SHARE: Ramp = Ramp(0.0, 1.0);
/// The climate is moved this far inside the biome's ranges, so that snow and ice follow too.
const INSIDE_C: f32 = 1.5;
const INSIDE_MM: f32 = 60.0;
const NONE: u8 = u8::MAX;

/// The biome that is drawn at one position.
#[derive(Debug, Clone, Copy, Default)]
pub struct DrawnBiome {
    /// The biome's index in the recipe.
    pub index: u8,
    /// The fraction by which it replaces the biomes that the climate would choose. It is 0 where none is drawn.
    pub share: f32,
}

pub struct BiomeAreas {
    origin: DVec2,
    canvas: Canvas,
    /// For each cell, a biome's index or [`NONE`].
    labels: Vec<u8>,
    /// For each biome of the recipe, its ranges of temperature and of rainfall.
    climates: Vec<[[f32; 2]; 2]>,
    warp: Fractal,
}

impl BiomeAreas {
    /// Returns `None` if the sketch has no biome areas.
    pub fn new(sketch: &Sketch, spec: &Spec, rng: Rng) -> Option<Self> {
        let areas = shapes_of(sketch, ShapeKind::Biome);
        areas.clone().next()?;
        let [low, high] = geometry::bounds(areas.clone().flat_map(|area| area.points.iter().copied()));
        let extent_m = (high - low).as_vec2();
        let mut cell_m = MIN_CELL_M;
        while extent_m.max_element() > MAX_CELLS * cell_m {
            cell_m *= 2.0;
        }
        let origin = (low / f64::from(cell_m)).floor() * f64::from(cell_m);
        let canvas = Canvas::covering([Vec2::splat(-cell_m), extent_m + 2.0 * cell_m], cell_m);
        let mut labels = vec![NONE; canvas.count()];
        for area in areas {
            let index = spec.biomes.iter().position(|biome| biome.name.to_lowercase() == area.name.to_lowercase())?;
            canvas.fill(&paths_of(area, origin, f32::MAX), |cell| labels[cell] = index as u8);
        }
        let climates = spec.biomes.iter().map(|biome| [biome.temperature_c, biome.rainfall_mm]).collect();
        let warp = Fractal::perlin(rng.named("drawn biomes"), WARP_WAVELENGTH * cell_m, WARP_OCTAVES);
        Some(Self { origin, canvas, labels, climates, warp: Fractal { persistence: WARP_PERSISTENCE, ..warp } })
    }

    pub(crate) fn on(&self, lattice: Lattice, simd: SimdLevel) -> Vec<DrawnBiome> {
        // Each position is rounded by itself, so that it is warped alike in every chunk.
        let offsets = (0..lattice.count()).map(|index| (lattice.position(index) - self.origin).as_vec2());
        let mut points = Points::new(self.origin, offsets);
        points.warp(simd, self.warp, WARP_REACH * self.canvas.cell_m);
        let biome = |(x, z): (&f32, &f32)| {
            let corners = self.canvas.bilinear(Vec2::new(*x, *z)).map(|(cell, weight)| (self.labels[cell], weight));
            let drawn = || corners.into_iter().filter(|(label, _)| *label != NONE);
            let index = drawn().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(label, _)| label);
            DrawnBiome { index, share: SHARE.at(drawn().map(|(_, weight)| weight).sum()) }
        };
        points.xs.iter().zip(&points.zs).map(biome).collect()
    }

    /// Moves a temperature and a rainfall into the ranges of a drawn biome, by its share.
    pub(crate) fn adapt(&self, drawn: DrawnBiome, temperature_c: &mut f32, rainfall_mm: &mut f32) {
        let values = [(temperature_c, INSIDE_C), (rainfall_mm, INSIDE_MM)];
        for ((value, inside), [low, high]) in values.into_iter().zip(self.climates[usize::from(drawn.index)]) {
            let inside = inside.min((high - low) / 2.0);
            *value = lerp(*value, value.max(low + inside).min(high - inside), drawn.share);
        }
    }
}

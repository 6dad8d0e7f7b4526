//! One place on a chunk's finished ground.

use glam::{DVec2, Vec3};
use std::cell::OnceCell;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::{CELLS, ChunkKey, FLOW, Pyramid, spacing_m};
use thalweg_kernels::math::{lerp, share};
use thalweg_landforms::climate::ClimateSample;
use thalweg_stages::surface::biomes::BiomeMap;
use thalweg_stages::surface::finished::{MARGIN, Stitched, Surface};
use thalweg_stages::surface::paint::Paint;

/// A place in a chunk's [`Surface`], between its samples.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CellPoint {
    pub at: DVec2,
    column: usize,
    row: usize,
    across: f32,
    down: f32,
}

impl CellPoint {
    #[inline]
    pub fn new(key: ChunkKey, at: DVec2) -> Self {
        let cell = (at - key.corner()) * (1.0 / spacing_m(key.level));
        let column = (cell.x as u32 as usize).min(CELLS);
        let row = (cell.y as u32 as usize).min(CELLS);
        Self { at, column, row, across: (cell.x - column as f64) as f32, down: (cell.y - row as f64) as f32 }
    }

    /// The column and row of the nearest sample, counted from the corner of the surface's margin.
    #[inline]
    pub fn nearest(&self) -> (usize, usize) {
        (self.column + MARGIN + usize::from(self.across > 0.5), self.row + MARGIN + usize::from(self.down > 0.5))
    }

    #[inline]
    pub fn nearest_index(&self, surface: &Surface) -> usize {
        self.nearest().1 * surface.patch.rect.width + self.nearest().0
    }

    /// Interpolates a value per sample. On a sample it is exactly that sample's.
    #[inline(always)]
    pub fn blend(&self, surface: &Surface, value: impl Fn(usize) -> f32) -> f32 {
        let first = surface.index(self.column, self.row);
        if self.across == 0.0 && self.down == 0.0 {
            return value(first);
        }
        let row = |first: usize| lerp(value(first), value(first + 1), self.across);
        lerp(row(first), row(first + surface.patch.rect.width), self.down)
    }

    #[inline(always)]
    pub fn height_m(&self, surface: &Surface) -> f32 {
        self.blend(surface, |index| surface.patch.heights[index])
    }

    #[inline]
    pub fn water_m(&self, surface: &Surface) -> Option<f32> {
        let nearest = self.nearest_index(surface);
        let height_m = self.height_m(surface);
        let inland = surface.fresh_water(nearest).filter(|near| near.edge_m < 0.0);
        let blended = |near: thalweg_stages::surface::Near| {
            self.blend(surface, |index| surface.fresh_water(index).unwrap_or(near).level_m)
        };
        Some(inland.map_or(0.0, blended)).filter(|level_m| *level_m > height_m)
    }
}

/// A chunk that is being read. What is dear is worked out when it is first asked for.
pub(crate) struct Reading<'a> {
    chunk: &'a Stitched<'a>,
    surface: Surface,
    paint: OnceCell<Paint<'a>>,
    biomes: OnceCell<BiomeMap<'a>>,
}

impl<'a> Reading<'a> {
    pub fn new(chunk: &'a Stitched<'a>) -> Self {
        Self { chunk, surface: chunk.surface(), paint: OnceCell::new(), biomes: OnceCell::new() }
    }

    #[inline]
    pub fn at(&self, point: CellPoint) -> Spot<'_> {
        Spot { surface: &self.surface, details: self, point }
    }
}

/// Keeps the chunk's lifetime out of [`Spot`].
trait Details {
    fn paint(&self) -> &Paint<'_>;
    fn biomes(&self) -> &BiomeMap<'_>;
}

impl Details for Reading<'_> {
    fn paint(&self) -> &Paint<'_> {
        self.paint.get_or_init(|| Paint::new(self.chunk, &self.surface))
    }

    fn biomes(&self) -> &BiomeMap<'_> {
        let unpainted = || BiomeMap::new(self.chunk.land, self.chunk.biome_rules, &self.surface.patch, MARGIN);
        self.paint.get().map_or_else(|| self.biomes.get_or_init(unpainted), |paint| &paint.biomes)
    }
}

/// The ground at one sample of an area. Only what is asked of it is worked out.
pub struct Spot<'a> {
    surface: &'a Surface,
    details: &'a dyn Details,
    point: CellPoint,
}

impl Spot<'_> {
    /// Its x and z.
    #[inline]
    pub fn position(&self) -> [f64; 2] {
        self.point.at.into()
    }

    /// The height of the ground.
    #[inline]
    pub fn height_m(&self) -> f32 {
        self.point.height_m(self.surface)
    }

    /// The height of the sea, lake or river over it.
    #[inline]
    pub fn water_m(&self) -> Option<f32> {
        self.point.water_m(self.surface)
    }

    /// The way the ground faces, of length 1.
    pub fn normal(&self) -> [f32; 3] {
        let east = self.blend(|index| self.surface.gradient(index).x);
        let south = self.blend(|index| self.surface.gradient(index).y);
        Vec3::new(-east, 1.0, -south).normalize().into()
    }

    /// How much water runs over it in rain, from 0 to 1.
    #[inline]
    pub fn flow(&self) -> f32 {
        share(self.surface.patch.masks[self.point.nearest_index(self.surface)][FLOW])
    }

    /// The share of the ground that is of one material. All of them sum to 1.
    pub fn material(&self, material: Material) -> f32 {
        let shares = &self.details.paint().materials[material as usize];
        self.blend(|index| shares[index]).max(0.0)
    }

    /// Red, green and blue in linear light, from 0 to 1. The engine's gamma is 2, so their square roots are sRGB.
    pub fn colour(&self) -> [f32; 3] {
        self.details.paint().colour.each_ref().map(|channel| self.blend(|index| channel[index]).clamp(0.0, 1.0))
    }

    /// The strongest biome, as its place among the recipe's `biome_names`.
    pub fn biome(&self) -> usize {
        let (column, row) = self.point.nearest();
        self.details.biomes().strongest(column, row)
    }

    /// The yearly mean.
    pub fn temperature_c(&self) -> f32 {
        self.weather().temperature_c
    }

    /// In a year.
    pub fn rainfall_mm(&self) -> f32 {
        self.weather().rainfall_mm
    }

    fn weather(&self) -> &ClimateSample {
        let (column, row) = self.point.nearest();
        self.details.biomes().nearest(column, row).0
    }

    fn blend(&self, value: impl Fn(usize) -> f32) -> f32 {
        self.point.blend(self.surface, value)
    }
}

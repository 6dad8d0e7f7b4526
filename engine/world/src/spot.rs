//! Samples a chunk's finished surface at one position: its height, water, materials and climate.

use crate::pixel_cover;
use glam::{DVec2, Vec3};
use std::cell::OnceCell;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::{CELLS, ChunkKey, FLOW, Pyramid, spacing_m};
use thalweg_kernels::math::{from_byte, lerp};
use thalweg_landforms::Land;
use thalweg_landforms::climate::ClimateSample;
use thalweg_landforms::polylines::Kind;
use thalweg_stages::surface::biomes::BiomeMap;
use thalweg_stages::surface::finished::{MARGIN, Stitched, Surface};
use thalweg_stages::surface::paint::Paint;
use thalweg_stages::water_changes::WaterChanges;

/// A position in a chunk's [`Surface`], as a cell and the fractions of the way across that cell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CellPoint {
    pub at: DVec2,
    column: usize,
    row: usize,
    fraction_x: f32,
    fraction_z: f32,
}

impl CellPoint {
    #[inline]
    pub fn new(key: ChunkKey, at: DVec2) -> Self {
        let cell = (at - key.corner()) * (1.0 / spacing_m(key.level));
        let column = (cell.x as u32 as usize).min(CELLS);
        let row = (cell.y as u32 as usize).min(CELLS);
        Self { at, column, row, fraction_x: (cell.x - column as f64) as f32, fraction_z: (cell.y - row as f64) as f32 }
    }

    /// Returns the column and row of the nearest sample, counted from the corner of the surface's margin.
    #[inline]
    pub fn nearest(&self) -> (usize, usize) {
        (
            self.column + MARGIN + usize::from(self.fraction_x > 0.5),
            self.row + MARGIN + usize::from(self.fraction_z > 0.5),
        )
    }

    #[inline]
    pub fn nearest_index(&self, surface: &Surface) -> usize {
        self.nearest().1 * surface.patch.rect.width + self.nearest().0
    }

    /// Interpolates bilinearly between the values that `value` gives for sample indices. At a sample, the result is
    /// exactly that sample's value.
    #[inline(always)]
    pub fn interpolate(&self, surface: &Surface, value: impl Fn(usize) -> f32) -> f32 {
        let first = surface.index(self.column, self.row);
        if self.fraction_x == 0.0 && self.fraction_z == 0.0 {
            return value(first);
        }
        let row = |first: usize| lerp(value(first), value(first + 1), self.fraction_x);
        lerp(row(first), row(first + surface.patch.rect.width), self.fraction_z)
    }

    #[inline(always)]
    pub fn height_m(&self, surface: &Surface) -> f32 {
        self.interpolate(surface, |index| surface.patch.heights[index])
    }

    #[inline]
    pub fn water_m(&self, surface: &Surface) -> Option<f32> {
        let nearest = self.nearest_index(surface);
        let height_m = self.height_m(surface);
        let inland = surface.fresh_water(nearest).filter(|near| near.edge_m < 0.0);
        let interpolated = |near: thalweg_stages::surface::DistanceSample| {
            self.interpolate(surface, |index| surface.fresh_water(index).unwrap_or(near).level_m)
        };
        inland
            .map(interpolated)
            .or(surface.is_open_to_sea(nearest).then_some(0.0))
            .filter(|level_m| *level_m > height_m)
    }
}

/// Samples one stitched chunk. The expensive layers, paint and biomes, are computed when they are first needed.
pub(crate) struct ChunkSampler<'a> {
    chunk: &'a Stitched<'a>,
    surface: Surface,
    /// The width of the square that each point stands for.
    pixel_m: f32,
    paint: OnceCell<Paint<'a>>,
    biomes: OnceCell<BiomeMap<'a>>,
    /// The changes that reach the chunk.
    water_changes: OnceCell<WaterChanges>,
}

impl<'a> ChunkSampler<'a> {
    pub fn new(chunk: &'a Stitched<'a>, pixel_m: f64) -> Self {
        let pixel_m = pixel_m as f32;
        Self {
            chunk,
            surface: chunk.surface(),
            pixel_m,
            paint: OnceCell::new(),
            biomes: OnceCell::new(),
            water_changes: OnceCell::new(),
        }
    }

    #[inline]
    pub fn at(&self, point: CellPoint) -> Spot<'_> {
        Spot { surface: &self.surface, layers: self, point, pixel_m: self.pixel_m }
    }
}

/// Gives access to a chunk's lazily computed layers. It is a trait, so that the chunk's lifetime does not appear in
/// [`Spot`].
trait LazyLayers {
    fn paint(&self) -> &Paint<'_>;
    fn biomes(&self) -> &BiomeMap<'_>;
    fn land(&self) -> Land<'_>;
    fn water_changes(&self) -> &WaterChanges;
}

impl LazyLayers for ChunkSampler<'_> {
    fn land(&self) -> Land<'_> {
        self.chunk.land
    }

    fn water_changes(&self) -> &WaterChanges {
        self.water_changes.get_or_init(|| self.chunk.water_changes.near(self.surface.patch.rect))
    }

    fn paint(&self) -> &Paint<'_> {
        self.paint.get_or_init(|| Paint::new(self.chunk, &self.surface))
    }

    fn biomes(&self) -> &BiomeMap<'_> {
        let unpainted = || BiomeMap::new(self.chunk.land, self.chunk.biome_rules, &self.surface.patch, MARGIN);
        self.paint.get().map_or_else(|| self.biomes.get_or_init(unpainted), |paint| &paint.biomes)
    }
}

/// The ground at one sample of an area. Each property is computed only when it is asked for.
pub struct Spot<'a> {
    surface: &'a Surface,
    layers: &'a dyn LazyLayers,
    point: CellPoint,
    pixel_m: f32,
}

impl Spot<'_> {
    /// The sample's x and z.
    #[inline]
    pub fn position(&self) -> [f64; 2] {
        self.point.at.into()
    }

    /// The height of the ground.
    #[inline]
    pub fn height_m(&self) -> f32 {
        self.point.height_m(self.surface)
    }

    /// The water level of the sea, lake or river over the ground, or `None` on dry land.
    #[inline]
    pub fn water_m(&self) -> Option<f32> {
        self.point.water_m(self.surface)
    }

    /// The fraction of the sample's pixel that is under water, from 0 to 1. The pixel is a square around the sample, as
    /// wide as the area's spacing. A stream that is narrower than a pixel counts too.
    pub fn water_fraction(&self) -> f32 {
        let CellPoint { at, column, row, fraction_x, fraction_z } = self.point;
        let cell = glam::Vec2::new(column as f32 + fraction_x, row as f32 + fraction_z);
        let is_stream = |kind: Kind, half_width_m: f32| kind.is_river() && half_width_m < self.pixel_m;
        let streams =
            pixel_cover::of_lines(self.layers.land(), self.layers.water_changes(), at, self.pixel_m, is_stream);
        pixel_cover::of_open_water(self.surface, cell, self.pixel_m).max(streams)
    }

    /// The fraction of the sample's pixel that roads, streets and their bridges cover, from 0 to 1.
    pub fn road_fraction(&self) -> f32 {
        let is_road = |kind: Kind, _| matches!(kind, Kind::Road | Kind::Lane);
        pixel_cover::of_lines(self.layers.land(), WaterChanges::NONE, self.point.at, self.pixel_m, is_road)
    }

    /// Whether the world's height map gives the height here. That is not so beyond the map, in its gaps, on the beds
    /// that are made up for its lakes, or anywhere in a world without a height map.
    pub fn is_surveyed(&self) -> bool {
        let land = self.layers.land();
        land.landform.is_surveyed(land.regions, self.point.at)
    }

    /// The ground's unit normal.
    pub fn normal(&self) -> [f32; 3] {
        let east = self.interpolate(|index| self.surface.gradient(index).x);
        let south = self.interpolate(|index| self.surface.gradient(index).y);
        Vec3::new(-east, 1.0, -south).normalize().into()
    }

    /// How much water runs over the ground in rain, from 0 to 1.
    #[inline]
    pub fn flow(&self) -> f32 {
        from_byte(self.surface.patch.masks[self.point.nearest_index(self.surface)][FLOW])
    }

    /// The fraction of the ground that is made of `material`. The fractions of all materials sum to 1.
    pub fn material(&self, material: Material) -> f32 {
        let weights = &self.layers.paint().materials[material as usize];
        self.interpolate(|index| weights[index]).max(0.0)
    }

    /// The ground's red, green and blue in linear light, from 0 to 1. The engine's gamma is 2, so their square roots
    /// are sRGB.
    pub fn colour(&self) -> [f32; 3] {
        self.layers.paint().colour.each_ref().map(|channel| self.interpolate(|index| channel[index]).clamp(0.0, 1.0))
    }

    /// The ground's colour as sRGB bytes.
    pub fn srgb(&self) -> [u8; 3] {
        thalweg_kernels::colour::to_bytes(self.colour().into())
    }

    /// The strongest biome, as an index into the recipe's `biome_names`.
    pub fn biome(&self) -> usize {
        let (column, row) = self.point.nearest();
        self.layers.biomes().strongest(column, row)
    }

    /// The mean annual temperature.
    pub fn temperature_c(&self) -> f32 {
        self.climate().temperature_c
    }

    /// The annual rainfall.
    pub fn rainfall_mm(&self) -> f32 {
        self.climate().rainfall_mm
    }

    fn climate(&self) -> &ClimateSample {
        let (column, row) = self.point.nearest();
        self.layers.biomes().nearest(column, row).0
    }

    fn interpolate(&self, value: impl Fn(usize) -> f32) -> f32 {
        self.point.interpolate(self.surface, value)
    }
}

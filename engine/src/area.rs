//! Reads grids and points of a world. A spacing of 0.25 m times a power of two reads that level's own
//! samples; any other is resampled from the next finer level.

use crate::terrain::biomes::BiomeMap;
use crate::terrain::grid::{CELLS, ChunkKey, FINEST_SPACING_M, TOP_LEVEL, spacing_m};
use crate::terrain::math::lerp;
use crate::terrain::surface::{MARGIN, Stitched, Surface};
use crate::world::check_position;
use crate::{Error, Result, World};
use glam::DVec2;
use hashbrown::HashMap;
use std::ops::Range;
use std::sync::Arc;

const SPACINGS_M: std::ops::RangeInclusive<f64> = 0.01..=2048.0;
/// The most samples that one call returns: 16,385².
const MOST_SAMPLES: usize = 16_385 * 16_385;

/// A grid of sample positions. Columns run east and rows south.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    origin: DVec2,
    spacing_m: f64,
    /// The column and row of the first sample, so that a tile has the very positions of its whole.
    first: [usize; 2],
    size: [usize; 2],
}

impl Area {
    /// `origin` is the x and z of the north-west sample.
    pub fn new(origin: [f64; 2], spacing_m: f64, columns: usize, rows: usize) -> Self {
        Self { origin: origin.into(), spacing_m, first: [0, 0], size: [columns, rows] }
    }
}

#[doc(hidden)]
impl Area {
    pub fn part(&self, first: [usize; 2], size: [usize; 2]) -> Self {
        Self { first: [self.first[0] + first[0], self.first[1] + first[1]], size, ..*self }
    }

    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    pub fn spacing_m(&self) -> f64 {
        self.spacing_m
    }

    pub fn position(&self, column: usize, row: usize) -> DVec2 {
        self.origin + DVec2::new((self.first[0] + column) as f64, (self.first[1] + row) as f64) * self.spacing_m
    }

    /// The level that it reads, if the area is valid.
    pub fn level(&self) -> Result<u8> {
        let level = level_for(self.spacing_m)?;
        if self.size.contains(&0) {
            return Err(Error::Input("a size of 0 has no samples; use 1 or more".into()));
        }
        check_position(self.position(0, 0))?;
        check_position(self.position(self.size[0] - 1, self.size[1] - 1))?;
        Ok(level)
    }

    /// For each chunk along an axis, the samples that fall into it.
    fn runs(&self, axis: usize, level: u8) -> Vec<(i32, Range<usize>)> {
        let mut runs: Vec<(i32, Range<usize>)> = Vec::new();
        for index in 0..self.size[axis] {
            let key = ChunkKey::containing(level, self.position(index, index));
            match runs.last_mut() {
                Some((chunk, run)) if *chunk == [key.x, key.z][axis] => run.end += 1,
                _ => runs.push(([key.x, key.z][axis], index..index + 1)),
            }
        }
        runs
    }
}

fn level_for(spacing_m: f64) -> Result<u8> {
    if !SPACINGS_M.contains(&spacing_m) {
        return Err(Error::Input(format!(
            "a spacing of {spacing_m} m is out of range; use {} to {}",
            SPACINGS_M.start(),
            SPACINGS_M.end()
        )));
    }
    Ok((((spacing_m / FINEST_SPACING_M) as u32).max(1).ilog2() as u8).min(TOP_LEVEL))
}

/// A place in a chunk's [`Surface`], between its samples.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub at: DVec2,
    column: usize,
    row: usize,
    across: f32,
    down: f32,
}

impl Spot {
    pub fn new(key: ChunkKey, at: DVec2) -> Self {
        let cell = (at - key.corner()) * (1.0 / spacing_m(key.level));
        let column = (cell.x as u32 as usize).min(CELLS);
        let row = (cell.y as u32 as usize).min(CELLS);
        Self { at, column, row, across: (cell.x - column as f64) as f32, down: (cell.y - row as f64) as f32 }
    }

    /// The column and row of the nearest sample, counted from the corner of the surface's margin.
    pub fn nearest(&self) -> (usize, usize) {
        (self.column + MARGIN + usize::from(self.across > 0.5), self.row + MARGIN + usize::from(self.down > 0.5))
    }

    pub fn nearest_index(&self, surface: &Surface) -> usize {
        self.nearest().1 * surface.patch.rect.width + self.nearest().0
    }

    /// Interpolates a value per sample. On a sample it is exactly that sample's.
    pub fn blend(&self, surface: &Surface, value: impl Fn(usize) -> f32) -> f32 {
        let first = surface.index(self.column, self.row);
        if self.across == 0.0 && self.down == 0.0 {
            return value(first);
        }
        let row = |first: usize| lerp(value(first), value(first + 1), self.across);
        lerp(row(first), row(first + surface.patch.rect.width), self.down)
    }

    pub fn height_m(&self, surface: &Surface) -> f32 {
        self.blend(surface, |index| surface.patch.heights[index])
    }

    pub fn water_m(&self, surface: &Surface) -> Option<f32> {
        let nearest = self.nearest_index(surface);
        let height_m = self.height_m(surface);
        let inland = surface.fresh_water(nearest).filter(|near| near.edge_m < 0.0);
        let blended = |near: &crate::terrain::courses::Near| {
            self.blend(surface, |index| surface.fresh_water(index).unwrap_or(near).level_m)
        };
        Some(inland.map_or(0.0, blended)).filter(|level_m| *level_m > height_m)
    }
}

/// What there is at one place.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The height of the ground.
    pub height_m: f32,
    /// The height of the sea, lake or river over it.
    pub water_m: Option<f32>,
    /// The name of the strongest biome.
    pub biome: String,
    /// The yearly mean.
    pub temperature_c: f32,
    /// In a year.
    pub rainfall_mm: f32,
}

impl World {
    /// The ground's heights over an area, row by row.
    pub fn heights(&self, area: &Area) -> Result<Vec<f32>> {
        self.heights_with_progress(area, &|_| {})
    }

    #[doc(hidden)]
    pub fn heights_with_progress(&self, area: &Area, progress: &dyn Fn(usize)) -> Result<Vec<f32>> {
        let read = |chunk: &Stitched, spots: &[Spot]| {
            let surface = chunk.surface();
            spots.iter().map(|spot| spot.height_m(&surface)).collect()
        };
        self.read_area(area, read, progress)
    }

    /// Ground, water and climate at each x and z, as the level with this spacing has them. 0.25 is the finest.
    pub fn samples(&self, points: &[[f64; 2]], spacing_m: f64) -> Result<Vec<Sample>> {
        let level = level_for(spacing_m)?;
        let mut by_chunk = HashMap::<ChunkKey, Vec<(usize, DVec2)>>::new();
        for (index, at) in points.iter().map(|at| DVec2::from(*at)).enumerate() {
            check_position(at)?;
            by_chunk.entry(ChunkKey::containing(level, at)).or_default().push((index, at));
        }
        let mut keys: Vec<ChunkKey> = by_chunk.keys().copied().collect();
        keys.sort_unstable_by_key(|key| z_order(*key));
        let read = move |chunk: &Stitched| {
            let surface = chunk.surface();
            let spec = chunk.region.land.spec();
            let biomes = BiomeMap::new(chunk.region, &surface.patch, MARGIN);
            let sample = |&(index, at): &(usize, DVec2)| {
                let spot = Spot::new(chunk.key, at);
                let (column, row) = spot.nearest();
                let weather = biomes.nearest(column, row).0;
                let biome = spec.biomes[biomes.strongest(column, row)].name.clone();
                let temperature_c = weather.temperature_c;
                let rainfall_mm = weather.rainfall_mm;
                (
                    index,
                    Sample {
                        height_m: spot.height_m(&surface),
                        water_m: spot.water_m(&surface),
                        biome,
                        temperature_c,
                        rainfall_mm,
                    },
                )
            };
            by_chunk[&chunk.key].iter().map(sample).collect::<Vec<_>>()
        };
        let mut samples = vec![Sample::default(); points.len()];
        self.for_chunks(keys, read, |_, found| {
            found.into_iter().for_each(|(index, sample)| samples[index] = sample);
            Ok(())
        })?;
        Ok(samples)
    }

    /// One value per sample of `area`. `read` gives them for one chunk's spots; `progress` is told how many.
    #[doc(hidden)]
    pub fn read_area<V: Copy + Default + Send + 'static>(
        &self,
        area: &Area,
        read: impl Fn(&Stitched, &[Spot]) -> Vec<V> + Send + Sync + 'static,
        progress: &dyn Fn(usize),
    ) -> Result<Vec<V>> {
        let [width, depth] = area.size;
        let level = area.level()?;
        let area = *area;
        if width.checked_mul(depth).is_none_or(|count| count > MOST_SAMPLES) {
            return Err(Error::Input(format!(
                "{width} × {depth} samples are too many at once; read at most 16,385 × 16,385"
            )));
        }
        let runs = Arc::new([area.runs(0, level), area.runs(1, level)]);
        let mut keys: Vec<ChunkKey> =
            runs[1].iter().flat_map(|(z, _)| runs[0].iter().map(|(x, _)| ChunkKey::new(level, *x, *z))).collect();
        keys.sort_unstable_by_key(|key| z_order(*key));
        let finish = move |chunk: &Stitched| {
            let run = |axis: usize, chunk: i32| runs[axis][runs[axis].partition_point(|run| run.0 < chunk)].1.clone();
            let columns = run(0, chunk.key.x);
            let rows = run(1, chunk.key.z);
            let mut spots = Vec::with_capacity(columns.len() * rows.len());
            for row in rows.clone() {
                spots.extend(columns.clone().map(|column| Spot::new(chunk.key, area.position(column, row))));
            }
            (read(chunk, &spots), columns, rows)
        };
        let mut values = vec![V::default(); width * depth];
        self.for_chunks(keys, finish, |_, (block, columns, rows)| {
            for (row, block) in rows.zip(block.chunks_exact(columns.len())) {
                values[row * width..][columns.clone()].copy_from_slice(block);
            }
            progress(block.len());
            Ok(())
        })?;
        Ok(values)
    }
}

/// Visits chunks in ever larger squares, so that neighbours and parents are still in memory when needed.
fn z_order(key: ChunkKey) -> u64 {
    let spread =
        |index: i32| (0..32).fold(0, |bits, bit| bits | u64::from((index ^ i32::MIN) as u32 >> bit & 1) << (2 * bit));
    spread(key.x) | spread(key.z) << 1
}

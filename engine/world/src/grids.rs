//! Reads heights and other values over an [`Area`], and finds the bounds of an area's heights.

use crate::area::{Area, SPACINGS_M};
use crate::caller::sort_in_morton_order;
use crate::chunks::for_parts_of_chunks;
use crate::spot::{CellPoint, ChunkSampler, Spot};
use crate::world::World;
use glam::DVec2;
use std::ops::Range;
use thalweg_edits::strokes_in;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::math::extremes;
use thalweg_pipeline::Sides;
use thalweg_stages::surface::finished::Stitched;

/// The max number of samples that one call returns: 16,385².
const MAX_SAMPLES: usize = 16_385 * 16_385;

/// The number of cells along the longer side of the coarse grid from which a large area's height bounds are estimated.
const COARSE_CELLS: usize = 512;
/// The coarse grid resolves a noise layer fully if the layer's wavelength is at least this many of its cells.
const RESOLVED_CELLS: f64 = 12.0;
/// The margin for what else the coarse grid misses: this much fine detail, plus the rise of [`UNRESOLVED_SLOPE`] over
/// one of its cells.
const UNRESOLVED_DETAIL_M: f64 = 8.0;
const UNRESOLVED_SLOPE: f64 = 2.0;

/// The samples of an area that fall into one chunk.
struct Block<V> {
    columns: Range<usize>,
    rows: Range<usize>,
    values: Vec<V>,
}

impl World {
    /// Returns the ground's heights over an area, row by row.
    pub fn heights(&self, area: &Area) -> Result<Vec<f32>> {
        self.read(area, |spot| spot.height_m(), |_| {})
    }

    /// Calls `value` for each sample of an area, and returns the results row by row. `value` runs on the workers.
    ///
    /// `value` must not query this world. `progress` is called on the calling thread, with the number of samples that
    /// have been finished since its last call.
    pub fn read<V: Copy + Default + Send + 'static>(
        &self,
        area: &Area,
        value: impl Fn(&Spot) -> V + Send + Sync + 'static,
        progress: impl FnMut(usize),
    ) -> Result<Vec<V>> {
        let spacing_m = area.spacing_m();
        let read = move |chunk: &Stitched, points: &[CellPoint]| {
            let sampler = ChunkSampler::new(chunk, spacing_m);
            points.iter().map(|point| value(&sampler.at(*point))).collect()
        };
        self.read_by_chunk(area, read, progress)
    }

    /// Returns a min and a max height between which all of an area lies, however large the area is.
    ///
    /// The bounds are exact for up to 513 samples a side. For a larger area they come from a coarse grid plus a margin.
    /// That margin is an estimate, so check the heights against the bounds.
    pub fn height_bounds(&self, area: &Area) -> Result<[f64; 2]> {
        self.height_bounds_with(area, |_| {})
    }

    /// Does the same as [`World::height_bounds`], which takes a minute for thousands of kilometres, and calls
    /// `progress` with the fraction that is done.
    pub fn height_bounds_with(&self, area: &Area, mut progress: impl FnMut(f32)) -> Result<[f64; 2]> {
        area.check()?;
        let mut extremes_of = |area: &Area| {
            let total = area.size()[0] * area.size()[1];
            let mut done = 0;
            let count = |more: usize| {
                done += more;
                progress(done as f32 / total as f32);
            };
            self.read(area, |spot| spot.height_m(), count).map(extremes)
        };
        let cells = area.size().map(|samples| samples - 1);
        let longest = cells[0].max(cells[1]);
        if longest <= COARSE_CELLS {
            return Ok(extremes_of(area)?.map(f64::from));
        }
        let step_m = (longest as f64 * area.spacing_m() / COARSE_CELLS as f64).min(*SPACINGS_M.end());
        let [columns, rows] = cells.map(|cells| (cells as f64 * area.spacing_m() / step_m) as usize + 1);
        let [low_m, high_m] = extremes_of(&Area::new(area.position(0, 0), step_m, columns, rows))?;
        let spec = self.0.generator.spec();
        let layers = spec.relief.iter().chain(spec.biomes.iter().flat_map(|biome| &biome.relief));
        let unresolved = layers.filter(|layer| f64::from(layer.wavelength_m) < RESOLVED_CELLS * step_m);
        let unresolved_m = unresolved.map(|layer| f64::from(layer.amplitude_m.abs())).fold(0.0, f64::max);
        let margin_m = UNRESOLVED_DETAIL_M + UNRESOLVED_SLOPE * step_m + unresolved_m;
        let [low_m, high_m] = self.with_unresolved_strokes(area, step_m, [low_m, high_m])?;
        Ok([(f64::from(low_m) - margin_m).floor(), (f64::from(high_m) + margin_m).ceil()])
    }

    /// Widens the coarse grid's height bounds to include the heights at the strokes that are too small for that grid to
    /// resolve.
    fn with_unresolved_strokes(&self, area: &Area, step_m: f64, coarse_bounds_m: [f32; 2]) -> Result<[f32; 2]> {
        let [columns, rows] = area.size();
        let corners = [area.position(0, 0), area.position(columns - 1, rows - 1)].map(DVec2::from);
        let strokes = strokes_in(self.edits(), corners).map(|(_, stroke)| stroke);
        let unresolved = strokes.filter(|stroke| stroke.radius_m() < RESOLVED_CELLS * step_m);
        let ends = unresolved.flat_map(|stroke| stroke.end().map(|[x, _, z]| [x, z]).into_iter().chain([stroke.at()]));
        let samples = self.samples(&ends.collect::<Vec<_>>(), area.spacing_m())?;
        Ok(extremes(samples.iter().map(|sample| sample.height_m).chain(coarse_bounds_m)))
    }

    /// Reads an area one chunk at a time, and returns the values row by row. `read` returns the values for all of the
    /// area's points in one chunk.
    pub(crate) fn read_by_chunk<V: Copy + Default + Send + 'static>(
        &self,
        area: &Area,
        read: impl Fn(&Stitched, &[CellPoint]) -> Vec<V> + Send + Sync + 'static,
        mut progress: impl FnMut(usize),
    ) -> Result<Vec<V>> {
        let area = *area;
        let level = area.level()?;
        let [width, depth] = area.size();
        if width.checked_mul(depth).is_none_or(|count| count > MAX_SAMPLES) {
            return Err(Error::Input(format!(
                "{width} × {depth} samples are too many at once; read at most 16,385 × 16,385"
            )));
        }
        if Vec::<V>::new().try_reserve_exact(width * depth).is_err() {
            return Err(Error::Input(format!("{width} × {depth} samples do not fit into memory; read them in parts")));
        }
        let runs = [area.runs(0, level), area.runs(1, level)];
        let row_of_keys = |z: i32| runs[0].iter().map(move |(x, _)| ChunkKey::new(level, *x, z));
        let mut keys: Vec<ChunkKey> = runs[1].iter().flat_map(|(z, _)| row_of_keys(*z)).collect();
        sort_in_morton_order(&mut keys);
        let make_payload = move |chunk: &Stitched| {
            let run = |axis: usize, chunk: i32| runs[axis][runs[axis].partition_point(|run| run.0 < chunk)].1.clone();
            let columns = run(0, chunk.key.x);
            let rows = run(1, chunk.key.z);
            let mut points = Vec::with_capacity(columns.len() * rows.len());
            for row in rows.clone() {
                points
                    .extend(columns.clone().map(|column| CellPoint::new(chunk.key, area.position(column, row).into())));
            }
            Block { values: read(chunk, &points), columns, rows }
        };
        let mut all = vec![V::default(); width * depth];
        let bounds = [area.position(0, 0), area.position(width - 1, depth - 1)].map(DVec2::from);
        let parts = keys.into_iter().map(|key| (key, Sides::affecting(key, bounds)));
        for_parts_of_chunks(self, parts, make_payload, |_, Block { columns, rows, values }| {
            for (row, values) in rows.zip(values.chunks_exact(columns.len())) {
                all[row * width..][columns.clone()].copy_from_slice(values);
            }
            progress(values.len());
        })?;
        Ok(all)
    }
}

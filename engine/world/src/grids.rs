//! Reads areas.

use crate::area::{Area, SPACINGS_M};
use crate::chunks::{for_chunks, sort_for_locality};
use crate::spot::{CellPoint, Reading, Spot};
use crate::world::World;
use glam::DVec2;
use std::ops::Range;
use thalweg_edits::strokes_in;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::math::extremes;
use thalweg_stages::surface::finished::Stitched;

/// The most samples that one call returns: 16,385².
const MOST_SAMPLES: usize = 16_385 * 16_385;

/// Cells along the longer side of the coarse look that bounds an area's heights.
const SURVEY_CELLS: usize = 512;
/// A noise layer shows whole in it once its wavelength is this many of its cells.
const SEEN_CELLS: f64 = 12.0;
/// What it misses besides: fine detail, and a slope this steep over one of its cells.
const UNSEEN_DETAIL_M: f64 = 8.0;
const UNSEEN_SLOPE: f64 = 2.0;

/// The samples of an area that fall into one chunk.
struct Block<V> {
    columns: Range<usize>,
    rows: Range<usize>,
    values: Vec<V>,
}

impl World {
    /// The ground's heights over an area, row by row.
    pub fn heights(&self, area: &Area) -> Result<Vec<f32>> {
        self.read(area, |spot| spot.height_m(), |_| {})
    }

    /// What `value` makes of each sample of an area, row by row. It is called on the workers.
    ///
    /// `value` may not ask this world anything. `progress` is called on this thread with how many more samples are done.
    pub fn read<V: Copy + Default + Send + 'static>(
        &self,
        area: &Area,
        value: impl Fn(&Spot) -> V + Send + Sync + 'static,
        progress: impl FnMut(usize),
    ) -> Result<Vec<V>> {
        let read = move |chunk: &Stitched, points: &[CellPoint]| {
            let reading = Reading::new(chunk);
            points.iter().map(|point| value(&reading.at(*point))).collect()
        };
        self.read_by_chunk(area, read, progress)
    }

    /// A lowest and a highest height between which all of an area lies, however large it is.
    ///
    /// They are exact for up to 513 samples a side. Beyond that they come from a coarse look and have a margin, which is
    /// an estimate, so check the heights against them.
    pub fn height_bounds(&self, area: &Area) -> Result<[f64; 2]> {
        self.height_bounds_with(area, |_| {})
    }

    /// [`World::height_bounds`], which takes a minute for thousands of kilometres. `progress` is called with the share that
    /// is done.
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
        if longest <= SURVEY_CELLS {
            return Ok(extremes_of(area)?.map(f64::from));
        }
        let step_m = (longest as f64 * area.spacing_m() / SURVEY_CELLS as f64).min(*SPACINGS_M.end());
        let [columns, rows] = cells.map(|cells| (cells as f64 * area.spacing_m() / step_m) as usize + 1);
        let [low_m, high_m] = extremes_of(&Area::new(area.position(0, 0), step_m, columns, rows))?;
        let spec = self.0.generator.spec();
        let layers = spec.relief.iter().chain(spec.biomes.iter().flat_map(|biome| &biome.relief));
        let unseen = layers.filter(|layer| f64::from(layer.wavelength_m) < SEEN_CELLS * step_m);
        let unseen_m = unseen.map(|layer| f64::from(layer.amplitude_m.abs())).fold(0.0, f64::max);
        let margin_m = UNSEEN_DETAIL_M + UNSEEN_SLOPE * step_m + unseen_m;
        let [low_m, high_m] = self.with_unseen_strokes(area, step_m, [low_m, high_m])?;
        Ok([(f64::from(low_m) - margin_m).floor(), (f64::from(high_m) + margin_m).ceil()])
    }

    /// Widens the heights of a coarse look by those at the strokes that are too small to show whole in it.
    fn with_unseen_strokes(&self, area: &Area, step_m: f64, seen_m: [f32; 2]) -> Result<[f32; 2]> {
        let [columns, rows] = area.size();
        let corners = [area.position(0, 0), area.position(columns - 1, rows - 1)].map(DVec2::from);
        let strokes = strokes_in(self.edits(), corners).map(|(_, stroke)| stroke);
        let unseen = strokes.filter(|stroke| stroke.radius_m() < SEEN_CELLS * step_m);
        let ends = unseen.flat_map(|stroke| stroke.end().map(|[x, _, z]| [x, z]).into_iter().chain([stroke.at()]));
        let samples = self.samples(&ends.collect::<Vec<_>>(), area.spacing_m())?;
        Ok(extremes(samples.iter().map(|sample| sample.height_m).chain(seen_m)))
    }

    /// `read` gives the values for all of one chunk's points.
    pub(crate) fn read_by_chunk<V: Copy + Default + Send + 'static>(
        &self,
        area: &Area,
        read: impl Fn(&Stitched, &[CellPoint]) -> Vec<V> + Send + Sync + 'static,
        mut progress: impl FnMut(usize),
    ) -> Result<Vec<V>> {
        let area = *area;
        let level = area.level()?;
        let [width, depth] = area.size();
        if width.checked_mul(depth).is_none_or(|count| count > MOST_SAMPLES) {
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
        sort_for_locality(&mut keys);
        let finish = move |chunk: &Stitched| {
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
        for_chunks(self, keys, finish, |_, Block { columns, rows, values }| {
            for (row, values) in rows.zip(values.chunks_exact(columns.len())) {
                all[row * width..][columns.clone()].copy_from_slice(values);
            }
            progress(values.len());
        })?;
        Ok(all)
    }
}

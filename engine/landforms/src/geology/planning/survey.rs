//! Samples a region on a coarse grid, with all that decides where rock formations may lie.

use super::site::Site;
use crate::climate;
use crate::drawn::canvas::{Canvas, FAR_M};
use crate::features::Features;
use crate::geology::provinces::{self, Province};
use glam::Vec2;
use thalweg_kernels::math::{bounding_box, lerp};
use thalweg_kernels::noise::{Fractal, Lattice};

/// Cells are this wide, unless the region would have more than `MAX_SIDE` of them along a side.
const CELL_M: f32 = 96.0;
const MAX_SIDE: f32 = 1100.0;
/// The provinces and the climate are sampled on cells that are this many times as wide.
const COARSE_CELLS: usize = 3;
/// The region's extent is found on cells that are this many times as wide.
const PROBE_CELLS: f32 = 8.0;
/// Interpolation between cells overestimates the clearance beside a river by up to this many cells.
const MARGIN_CELLS: f32 = 0.8;
/// No formation needs more room than this.
const MAX_ROOM_M: f32 = 2000.0;
/// The radii, in cells, of the box blurs that fill valleys and that remove whole hills.
const VALLEY_BLUR: usize = 3;
const HILL_BLUR: usize = 13;

/// Each array has a value for each cell of `canvas`.
pub(crate) struct Survey {
    pub canvas: Canvas,
    lattice: Lattice,
    pub ground_m: Vec<f32>,
    /// The land without its valleys, and without its hills.
    pub smooth_m: Vec<f32>,
    pub regional_m: Vec<f32>,
    /// The distance from water, roads, houses, fields, other regions and the countries that have been placed.
    pub clearance_m: Vec<f32>,
    pub provinces: Vec<Province>,
    /// The cells in the sea that have land beside them.
    pub coast: Vec<usize>,
    /// The temperature and the rainfall at sea level.
    pub air: Vec<climate::SeaLevelClimate>,
}

impl Survey {
    /// Returns `None` if the region has no land.
    pub fn new(site: &Site, features: &Features) -> Option<Self> {
        let cell_m = CELL_M.max((features.extent_m.max_element() / MAX_SIDE).ceil());
        let probe_m = (PROBE_CELLS * cell_m).min(features.extent_m.min_element() / 16.0);
        let probes = Canvas::covering([Vec2::ZERO, features.extent_m], probe_m).positions();
        let [low, high] = bounding_box(probes.filter(|at| (site.is_own)(*at) && (site.rough_m)(*at) >= 0.0));
        let canvas = (low.x <= high.x).then(|| Canvas::covering([low - probe_m, high + probe_m], cell_m))?;
        let width = canvas.width();
        let origin = features.to_world(canvas.position(0));
        let lattice = Lattice { origin, step_m: cell_m, width, depth: canvas.count() / width };

        let is_inner =
            |cell: usize| (1..width - 1).contains(&(cell % width)) && (width..canvas.count() - width).contains(&cell);
        let is_own: Vec<bool> =
            canvas.positions().enumerate().map(|(cell, at)| is_inner(cell) && (site.is_own)(at)).collect();
        let sample = |(at, is_own): (Vec2, &bool)| if *is_own { (site.rough_m)(at) } else { 0.0 };
        let ground_m: Vec<f32> = canvas.positions().zip(&is_own).map(sample).collect();
        let mut is_open: Vec<bool> =
            is_own.iter().zip(&ground_m).map(|(is_own, height_m)| *is_own && *height_m > 0.0).collect();
        let borders = |cell: usize, mask: &[bool]| {
            [cell - 1, cell + 1, cell - width, cell + width].iter().any(|other| mask[*other])
        };
        let coast = (0..canvas.count())
            .filter(|cell| is_own[*cell] && ground_m[*cell] < 0.0 && borders(*cell, &is_open))
            .collect();
        let [smooth_m, regional_m] =
            [VALLEY_BLUR, HILL_BLUR].map(|radius| blur_where(&ground_m, &is_own, width, radius));

        for rings in features.polylines.lakes() {
            let outline = features.polylines.points_of(&rings[0]).iter().map(|point| point.at).collect();
            canvas.fill(&[outline], |cell| is_open[cell] = false);
        }
        let coarse = Lattice {
            step_m: COARSE_CELLS as f32 * cell_m,
            width: width / COARSE_CELLS + 2,
            depth: lattice.depth / COARSE_CELLS + 2,
            ..lattice
        };
        let provinces = provinces::on(&site.spec.geology, site.rng, site.simd, coarse);
        let air = climate::air(site.rng, site.simd, &site.spec.climate, coarse);
        let province = |nearest: Province, inset_m: f32| Province { inset_m: inset_m - coarse.step_m, ..nearest };
        let climate = |nearest, temperature_c: f32| climate::SeaLevelClimate { temperature_c, ..nearest };
        Some(Self {
            clearance_m: clearances_m(canvas, &is_open, features),
            provinces: refine(&provinces, coarse.width, lattice, |it| it.inset_m, province),
            air: refine(&air, coarse.width, lattice, |it| it.temperature_c, climate),
            canvas,
            lattice,
            ground_m,
            smooth_m,
            regional_m,
            coast,
        })
    }

    pub fn noise(&self, site: &Site, name: &str, wavelength_m: f32, octaves: u32) -> Vec<f32> {
        Fractal::perlin(site.rng.named(name), wavelength_m, octaves).on(site.simd, self.lattice)
    }

    /// The temperature at a cell, if its ground were at `height_m`.
    pub fn temperature_c(&self, site: &Site, cell: usize, height_m: f32) -> f32 {
        self.air[cell].temperature_c - site.spec.climate.lapse_c_per_km * height_m / 1000.0
    }

    /// The slope of the land without its valleys.
    pub fn smooth_slope(&self, cell: usize) -> f32 {
        let rise_m = |step: usize| self.smooth_m.get(cell + step).map_or(0.0, |next_m| next_m - self.smooth_m[cell]);
        Vec2::new(rise_m(1), rise_m(self.canvas.width())).length() / self.canvas.cell_m
    }

    /// Takes some cells, which must be in order, from the room that later formations have.
    pub fn occupy(&mut self, cells: &[usize]) {
        let width = self.canvas.width();
        let (Some(first), Some(last)) = (cells.first(), cells.last()) else { return };
        let margin = (MAX_ROOM_M / self.canvas.cell_m) as usize;
        let rows = (first / width).saturating_sub(margin) * width
            ..((last / width + margin + 1) * width).min(self.canvas.count());
        let seeds = cells.iter().map(|cell| (cell - rows.start, -self.canvas.cell_m));
        let distances_m = chamfer(self.canvas, rows.len(), seeds);
        for (room_m, distance_m) in self.clearance_m[rows].iter_mut().zip(distances_m) {
            *room_m = room_m.min(distance_m);
        }
    }

    pub fn sea_distances_m(&self) -> Vec<f32> {
        chamfer(self.canvas, self.canvas.count(), self.coast.iter().map(|cell| (*cell, 0.0)))
    }
}

/// Spreads coarse samples over `lattice`. `join` gets the nearest sample, and the interpolated `field`.
fn refine<T: Copy>(
    coarse: &[T],
    width: usize,
    lattice: Lattice,
    field: impl Fn(&T) -> f32,
    join: impl Fn(T, f32) -> T,
) -> Vec<T> {
    let split = |cell: usize| (cell / COARSE_CELLS, (cell % COARSE_CELLS) as f32 / COARSE_CELLS as f32);
    let mut fine = Vec::with_capacity(lattice.count());
    for (row, south) in (0..lattice.depth).map(split) {
        fine.extend((0..lattice.width).map(split).map(|(column, east)| {
            let first = row * width + column;
            let across = |first: usize| lerp(field(&coarse[first]), field(&coarse[first + 1]), east);
            let nearest = coarse[first + usize::from(east > 0.5) + width * usize::from(south > 0.5)];
            join(nearest, lerp(across(first), across(first + width), south))
        }));
    }
    fine
}

fn clearances_m(canvas: Canvas, is_open: &[bool], features: &Features) -> Vec<f32> {
    let closed = (0..canvas.count()).filter(|cell| !is_open[*cell]).map(|cell| (cell, 0.0));
    let segments = features.polylines.lines().flat_map(|(_, points)| points.windows(2));
    let beside_lines = segments.flat_map(|pair| {
        let steps = (2.0 * pair[0].at.distance(pair[1].at) / canvas.cell_m) as u32 + 1;
        (0..steps).map(move |step| {
            let point = pair[0].mix(pair[1], step as f32 / steps as f32);
            let cell = canvas.cell_at(point.at);
            (cell, canvas.position(cell).distance(point.at) - point.half_width_m)
        })
    });
    let distances_m = chamfer(canvas, canvas.count(), closed.chain(beside_lines));
    distances_m.into_iter().map(|distance_m| distance_m - MARGIN_CELLS * canvas.cell_m).collect()
}

/// Spreads the distances of some cells to all others, with steps to the neighbours and a knight's move away (Borgefors,
/// 1986). It is accurate to 3%. `count` is the number of cells, in whole rows of the canvas.
fn chamfer(canvas: Canvas, count: usize, seeds: impl Iterator<Item = (usize, f32)>) -> Vec<f32> {
    let width = canvas.width();
    let mut distances_m = vec![FAR_M; count];
    seeds.for_each(|(cell, distance_m)| distances_m[cell] = distances_m[cell].min(distance_m));
    for _ in 0..2 {
        for row in 0..count / width {
            let (above, here) = distances_m.split_at_mut(row * width);
            let here = &mut here[..width];
            for [east, north] in [[0, 1], [-1, 1], [1, 1], [-2, 1], [2, 1], [-1, 2], [1, 2]] {
                let Some(other) = row.checked_sub(north as usize).map(|row| &above[row * width..][..width]) else {
                    continue;
                };
                let step_m = canvas.cell_m * ((east * east + north * north) as f32).sqrt();
                let pairs = here[(-east).max(0) as usize..].iter_mut().zip(&other[east.max(0) as usize..]);
                pairs.for_each(|(distance_m, other_m)| *distance_m = distance_m.min(other_m + step_m));
            }
            (1..width).for_each(|column| here[column] = here[column].min(here[column - 1] + canvas.cell_m));
        }
        // The second sweep runs the other way.
        distances_m.reverse();
    }
    distances_m
}

/// Blurs the land twice with a box, counting only the cells in `mask`.
fn blur_where(heights_m: &[f32], mask: &[bool], width: usize, radius: usize) -> Vec<f32> {
    let weighted = |(height_m, is_in): (&f32, &bool)| Vec2::new(height_m.max(0.0), 1.0) * f32::from(*is_in);
    let mut sums: Vec<Vec2> = heights_m.iter().zip(mask).map(weighted).collect();
    let mut length = width;
    // Each pass blurs the rows and transposes the grid.
    for _ in 0..4 {
        let rows = sums.len() / length;
        let mut blurred = vec![Vec2::ZERO; sums.len()];
        for (row, values) in sums.chunks_exact(length).enumerate() {
            let mut sum: glam::DVec2 = values.iter().take(radius).map(|value| value.as_dvec2()).sum();
            for column in 0..length {
                sum += values.get(column + radius).map_or(glam::DVec2::ZERO, |value| value.as_dvec2());
                blurred[column * rows + row] = sum.as_vec2();
                sum -= column.checked_sub(radius).map_or(glam::DVec2::ZERO, |first| values[first].as_dvec2());
            }
        }
        (sums, length) = (blurred, rows);
    }
    sums.into_iter().map(|sum| sum.x / sum.y.max(1.0)).collect()
}

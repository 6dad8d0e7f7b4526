//! How near each sample is to water or a road: a distance field, with the level of what is near.

use super::near::{Block, LANES, Lanes, Near};
use super::stretch::{Spots, Stretch};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;
use thalweg_landforms::polylines::{Kind, PolylineIndex, Segment, crossing};

/// How far beyond its edge a line acts: some cells, and some metres more or at least.
const VALLEY_REACH_CELLS: f32 = 3.5;
const VALLEY_REACH_M: f32 = 6.0;
const ROAD_BED_REACH_CELLS: f32 = 2.5;
const ROAD_BED_REACH_M: f32 = 4.0;
const WATER_REACH_CELLS: f32 = 1.5;
const CUT_REACH_M: f32 = 6.0;
/// A line whose half width goes into a cell more often than this neither shows nor shapes it.
const FINEST_RIVER: f32 = 64.0;
const FINEST_ROAD: f32 = 12.0;

/// Bays make a bank uneven, by this share of the river's half width, up to the deepest. They only ever widen it.
const BAY_SHARE: f32 = 0.45;
const DEEPEST_BAY_M: f32 = 1.8;
/// Cells of 64 m. On coarser levels an outfall would be far narrower than a cell, and its banks would reach far from its mouth.
const COARSEST_OUTFALL_LEVEL: u8 = 8;
/// Lengths in metres that share no multiple, with weights that sum to ½.
const BAY_WAVES: [(f32, f32); 3] = [(17.3, 0.27), (7.1, 0.16), (2.9, 0.07)];

/// A river's pace, from 0 to 1: on the level, and what each unit of slope adds.
const LEVEL_PACE: f32 = 0.15;
const SLOPE_PACE: f32 = 2.5;
/// A lake's bed falls at least this steeply from the shore, down to this depth.
const LAKE_SLOPE: f32 = 0.15;
const LAKE_DEPTH_M: f32 = 2.0;

/// A line shows at full strength once its half width goes into a cell this often.
const FULL_TRACE: f32 = 5.0;

/// Furrows run along a field, where cells are no wider than this.
const FURROWED_CELL_M: f32 = 0.5;
const FURROWS_APART_M: f32 = 1.6;
const FURROW_SHARE: f32 = 0.35;
/// The crop that is bare soil.
const FALLOW: f32 = 0.01;
/// A length that is as good as none, but can be divided by and has a sign.
const HAIR_M: f32 = 0.01;
/// With fewer columns, finding the part of a row that a slanted segment reaches costs more than it saves.
const FEW_COLUMNS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Broad shaping before erosion, so that the final cut has little left to do.
    Valleys,
    RoadBeds,
    /// The exact cut, after stitching.
    Water,
    Roads,
    /// What sets limits to strokes: water, and roads and plots.
    Floods,
    Built,
}

/// From 0 to ½, and never the same for long.
#[inline(always)]
fn unevenness(at_m: f32) -> f32 {
    let wave = |(length_m, weight): (f32, f32)| weight * smoothstep(0.0, 0.5, ((at_m / length_m).fract() - 0.5).abs());
    wave(BAY_WAVES[0]) + wave(BAY_WAVES[1]) + wave(BAY_WAVES[2])
}

/// The samples' places in a region's frame.
struct Grid<'a> {
    xs: &'a [f32],
    zs: &'a [f32],
    /// These two have a block's room on either side, for the lanes that lie outside a row.
    padded_xs: Vec<f32>,
    padded_column_bays: Vec<f32>,
    row_bays: Vec<f32>,
}

impl<'a> Grid<'a> {
    #[inline(always)]
    fn new(xs: &'a [f32], zs: &'a [f32], has_bays: bool) -> Self {
        let bays = |places: &[f32]| -> Vec<f32> {
            places.iter().map(|at| if has_bays { unevenness(*at) } else { 0.0 }).collect()
        };
        let padded_xs = [&[0.0; LANES], xs, &[0.0; LANES]].concat();
        Self { xs, zs, padded_column_bays: bays(&padded_xs), padded_xs, row_bays: bays(zs) }
    }
}

pub struct DistanceField {
    pub(super) rect: Rect,
    pub(super) purpose: Purpose,
    /// How far beyond an edge a line has any effect.
    pub(super) reach_m: f32,
    blocks: Vec<Block>,
}

impl DistanceField {
    /// `None` if no line comes near `rect`.
    pub fn new(land: Land, rect: Rect, purpose: Purpose) -> Option<Self> {
        let spacing_m = rect.spacing_m();
        let reach_m = match purpose {
            Purpose::Valleys => VALLEY_REACH_CELLS * spacing_m + VALLEY_REACH_M,
            Purpose::RoadBeds => ROAD_BED_REACH_CELLS * spacing_m + ROAD_BED_REACH_M,
            Purpose::Water | Purpose::Floods => (WATER_REACH_CELLS * spacing_m).max(CUT_REACH_M),
            Purpose::Roads | Purpose::Built => spacing_m.max(CUT_REACH_M),
        };
        Self::reaching(land, rect, purpose, reach_m)
    }

    pub fn reaching(land: Land, rect: Rect, purpose: Purpose, reach_m: f32) -> Option<Self> {
        vectorised!(land.simd, Self::new_inlined(land, rect, purpose, reach_m))
    }

    /// With no water anywhere, until some is [set](Nearness::set).
    pub fn dry(rect: Rect) -> Self {
        let mut dry = Self { rect, purpose: Purpose::Water, reach_m: CUT_REACH_M, blocks: Vec::new() };
        dry.make_room();
        dry
    }

    /// Changes what one sample knows of the water's edge, level and trace.
    pub fn set(&mut self, index: usize, near: Near) {
        let block = &mut self.blocks[index / LANES];
        block.edge_m[index % LANES] = near.edge_m;
        block.level_m[index % LANES] = near.level_m;
        block.trace[index % LANES] = near.trace;
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> Near {
        self.blocks[index / LANES].lane(index % LANES)
    }

    /// Each sample that is within reach of an edge, or of the level ground beside it, with its index.
    pub(super) fn reached(&self) -> impl Iterator<Item = (usize, Near)> {
        let is_near = |block: &Block| block.plain_m.iter().fold(false, |any, plain_m| any | (*plain_m < self.reach_m));
        let blocks = self.blocks.iter().enumerate().filter(move |(_, block)| is_near(block));
        let samples =
            blocks.flat_map(|(number, block)| (0..LANES).map(move |lane| (number * LANES + lane, block.lane(lane))));
        samples.filter(|(_, near)| near.plain_m < self.reach_m)
    }

    #[inline(always)]
    fn new_inlined(land: Land, rect: Rect, purpose: Purpose, reach_m: f32) -> Option<Self> {
        let water = matches!(purpose, Purpose::Valleys | Purpose::Water | Purpose::Floods);
        let narrowest_m =
            rect.spacing_m() / if water || purpose == Purpose::Built { FINEST_RIVER } else { FINEST_ROAD };
        let mut near = Self { rect, purpose, reach_m, blocks: Vec::new() };
        for features in land.features() {
            let polylines = &features.polylines;
            let origin = features.origin;
            // Each sample's place is rounded on its own, so that it is the same in every chunk that has it.
            let xs: Vec<f32> = (0..rect.width).map(|column| (rect.position(column, 0).x - origin.x) as f32).collect();
            let zs: Vec<f32> = (0..rect.depth).map(|row| (rect.position(0, row).y - origin.y) as f32).collect();
            let low = Vec2::new(xs[0], zs[0]);
            let high = Vec2::new(xs[rect.width - 1], zs[rect.depth - 1]);
            let from = (low - reach_m - DEEPEST_BAY_M).max(Vec2::ZERO);
            let to = (high + reach_m + DEEPEST_BAY_M).min(features.extent_m);
            let grid = Grid::new(&xs, &zs, purpose == Purpose::Water);
            let is_wanted = |kind: Kind| {
                kind.is_water() == water
                    && !(purpose == Purpose::Valleys && kind.is_cut_only())
                    && !(kind == Kind::Outfall && rect.level > COARSEST_OUTFALL_LEVEL)
            };
            for segment in polylines.within(from, to, is_wanted) {
                if segment.kind == Kind::Shore || segment.from.half_width_m >= narrowest_m {
                    near.add(&segment, &grid);
                }
            }
            if water {
                near.flood_lakes(polylines, &xs, &zs);
            }
        }
        for block in &mut near.blocks {
            block.finish();
        }
        (!near.blocks.is_empty()).then_some(near)
    }

    fn make_room(&mut self) {
        self.blocks.resize(self.rect.area().div_ceil(LANES), Block::FAR);
    }

    #[inline(always)]
    fn add(&mut self, segment: &Segment, grid: &Grid) {
        let Grid { xs, zs, .. } = *grid;
        let Segment { from, to, kind } = *segment;
        let spacing_m = self.rect.spacing_m();
        let broad = matches!(self.purpose, Purpose::Valleys | Purpose::RoadBeds);
        let plain_m = if broad { from.plain_m.max(to.plain_m) } else { 0.0 };
        let widest = from.half_width_m.max(to.half_width_m) + plain_m + self.reach_m + DEEPEST_BAY_M;
        let low = from.at.min(to.at) - widest;
        let high = from.at.max(to.at) + widest;
        let span = |places: &[f32], low: f32, high: f32| {
            places.partition_point(|at| *at < low)..places.partition_point(|at| *at <= high)
        };
        let columns = span(xs, low.x, high.x);
        let rows = span(zs, low.y, high.y);
        if columns.is_empty() || rows.is_empty() || (kind == Kind::Field && self.purpose != Purpose::Roads) {
            return;
        }
        self.make_room();
        let length_m = from.at.distance(to.at).max(HAIR_M);
        let way = (to.at - from.at) / length_m;

        let flow = if kind.is_river() {
            way * (LEVEL_PACE + SLOPE_PACE * (from.level_m - to.level_m) / length_m).min(1.0)
        } else {
            Vec2::ZERO
        };
        let faintness = (from.half_width_m * FULL_TRACE / spacing_m).min(1.0)
            * f32::from(!matches!(kind, Kind::Shore | Kind::Plot));

        let bay_m = if kind.is_river() && !broad { (BAY_SHARE * from.half_width_m).min(DEEPEST_BAY_M) } else { 0.0 };
        let stretch = Stretch {
            segment: *segment,
            way,
            length_m,
            flow,
            faintness,
            bay_m,
            broad,
            spacing_m,
            reach_m: self.reach_m,
        };
        for row in rows {
            // Only the stretch of the segment that comes within reach of this row matters.
            let x_at = |z: f32| lerp(from.at.x, to.at.x, ((z - from.at.y) / (to.at.y - from.at.y)).clamp(0.0, 1.0));
            let one = x_at(zs[row] - widest);
            let other = x_at(zs[row] + widest);
            let slanted = columns.len() > FEW_COLUMNS && (to.at.y - from.at.y).abs() > HAIR_M;
            let reached = if slanted {
                span(xs, (one.min(other) - widest).max(low.x), (one.max(other) + widest).min(high.x))
            } else {
                columns.clone()
            };
            if kind == Kind::Field {
                self.sow(&stretch, grid, row, reached);
                continue;
            }
            let row_start = row * xs.len();
            let samples = row_start + reached.start..row_start + reached.end;
            for number in samples.start / LANES..samples.end.div_ceil(LANES) {
                let first = number * LANES;
                let lanes = |padded: &[f32]| -> Lanes {
                    *padded[first + LANES - row_start..].first_chunk().unwrap_or(&[0.0; LANES])
                };
                let row_bay = grid.row_bays[row];
                let spots = Spots {
                    xs: lanes(&grid.padded_xs),
                    z: zs[row],
                    bays: lanes(&grid.padded_column_bays).map(|column_bay| row_bay + column_bay),
                    lanes: samples.start as i32 - first as i32..samples.end as i32 - first as i32,
                };
                stretch.add_to(&mut self.blocks[number], &spots);
            }
        }
    }

    fn sow(&mut self, stretch: &Stretch, grid: &Grid, row: usize, columns: Range<usize>) {
        let Stretch { segment: Segment { from, .. }, way, length_m, spacing_m, .. } = *stretch;
        for column in columns {
            let offset = Vec2::new(grid.xs[column], grid.zs[row]) - from.at;
            if (0.0..length_m).contains(&offset.dot(way)) && offset.perp_dot(way).abs() < from.half_width_m {
                let furrow = spacing_m <= FURROWED_CELL_M
                    && (offset.perp_dot(way) / FURROWS_APART_M).rem_euclid(1.0) < FURROW_SHARE;
                let index = row * grid.xs.len() + column;
                self.blocks[index / LANES].crop[index % LANES] = if furrow { FALLOW } else { from.level_m };
            }
        }
    }

    fn flood_lakes(&mut self, polylines: &PolylineIndex, xs: &[f32], zs: &[f32]) {
        let low = Vec2::new(xs[0], zs[0]);
        let high = Vec2::new(xs[xs.len() - 1], zs[zs.len() - 1]);
        for rings in polylines.lakes().filter(|rings| rings[0].low.cmple(high).all() && rings[0].high.cmpge(low).all())
        {
            let level_m = polylines.points_of(&rings[0])[0].level_m;
            let edges = polylines.edges_across(rings, low.y, high.y).map(|pair| (pair[0].at, pair[1].at));
            let edges: Vec<_> = edges.filter(|(a, b)| a.y.min(b.y) <= high.y && a.y.max(b.y) >= low.y).collect();
            for (row, z) in zs.iter().enumerate() {
                let mut crossings: Vec<f32> = edges.iter().filter_map(|(a, b)| crossing(*a, *b, *z)).collect();
                crossings.sort_unstable_by(f32::total_cmp);
                for pair in crossings.chunks_exact(2) {
                    for column in xs.partition_point(|x| *x < pair[0])..xs.partition_point(|x| *x < pair[1]) {
                        self.make_room();
                        self.flood(row * xs.len() + column, level_m);
                    }
                }
            }
        }
    }

    fn flood(&mut self, index: usize, level_m: f32) {
        let block = &mut self.blocks[index / LANES];
        let lane = index % LANES;
        let inward_m = block.shore_m[lane].min(self.reach_m) + HAIR_M;
        block.edge_m[lane] = block.edge_m[lane].min(-inward_m);
        block.plain_m[lane] = block.edge_m[lane];
        block.depth_m[lane] = block.depth_m[lane].max((LAKE_SLOPE * inward_m).min(LAKE_DEPTH_M));
        block.level_m[lane] = level_m;
        block.weight[lane] = 1.0;
        block.shore_m[lane] = f32::MAX;
        let [flow_x, flow_z] = &mut block.flow;
        for field in [flow_x, flow_z, &mut block.trace, &mut block.crop] {
            field[lane] = 0.0;
        }
    }
}

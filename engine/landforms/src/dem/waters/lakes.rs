//! Collects the lakes that are found in a DEM, traces their shorelines and generates their beds.

use super::grid::{NEIGHBOURS_4, RoutingGrid};
use crate::dem::pyramid::{Raster, SampleRect, bilinear};
use crate::features::Features;
use crate::polylines::{Kind, Point};
use crate::stored::{put, take};
use glam::{DVec2, I64Vec2, IVec2, Vec2};
use hashbrown::HashSet;
use thalweg_kernels::infill::distances;
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::noise::Lattice;

/// The lake ID of a node that is in no lake.
const DRY: u16 = u16::MAX;
/// The min distance of a lake's water level from sea level. Nearer water could not be told apart from the sea.
const MIN_LEVEL_M: f32 = 0.5;
/// The iterations of Laplacian smoothing on a shoreline, which removes the grid's staircase pattern.
const SMOOTHING_ITERATIONS: usize = 2;
/// After smoothing, a shoreline's corners are cut until its points are about this far apart, but at most `MAX_CUTS`
/// times.
const SHORE_STEP_M: f64 = 25.0;
const MAX_CUTS: u32 = 3;
/// The width of flat ground beside the shoreline.
const BEACH_M: f32 = 2.0;
/// A DEM has only a lake's surface. The generated bed descends from the shore at this slope, down to `MAX_DEPTH_M`.
const BED_SLOPE: f32 = 0.09;
const MAX_DEPTH_M: f32 = 25.0;
const DEPTH_UNIT_M: f32 = MAX_DEPTH_M / u8::MAX as f32;

struct Lake {
    level_m: f32,
    nodes: Vec<usize>,
}

pub struct Lakes {
    all: Vec<Lake>,
    /// For each node, the index of its lake in `all`, or [`DRY`].
    lake_ids: Vec<u16>,
}

impl Lakes {
    pub fn new(grid: &RoutingGrid) -> Self {
        Self { all: Vec::new(), lake_ids: vec![DRY; grid.count()] }
    }

    /// Adds a lake, unless it is too near sea level or there are too many. `nodes` must be 4-connected.
    pub fn add(&mut self, level_m: f32, nodes: Vec<usize>) {
        if level_m.abs() >= MIN_LEVEL_M && self.all.len() < usize::from(DRY) {
            nodes.iter().for_each(|node| self.lake_ids[*node] = self.all.len() as u16);
            self.all.push(Lake { level_m, nodes });
        }
    }

    /// Returns the water level of the lake that covers a node, if any does.
    #[inline]
    pub fn level_m(&self, node: usize) -> Option<f32> {
        self.all.get(usize::from(self.lake_ids[node])).map(|lake| lake.level_m)
    }

    /// Generates beds for the lakes that have been added so far.
    pub fn beds(&self, grid: &RoutingGrid) -> LakeBeds {
        if self.all.is_empty() {
            return LakeBeds::default();
        }
        let is_bank = |node: usize| {
            self.lake_ids[node] == DRY || NEIGHBOURS_4.iter().any(|side| grid.neighbour(node, *side).is_none())
        };
        let per_node = BED_SLOPE * grid.spacing_m().min_element() as f32 / DEPTH_UNIT_M;
        let values = distances((0..grid.count()).map(is_bank), grid.width())
            .into_iter()
            .map(|nodes| ((nodes - 1.0) * per_node) as u8);
        LakeBeds {
            origin: grid.centre_position(DVec2::ZERO),
            spacing_m: grid.spacing_m(),
            depths: Raster { rect: SampleRect::new(I64Vec2::ZERO, grid.size.as_i64vec2()), values: values.collect() },
        }
    }

    pub fn outline(&self, grid: &RoutingGrid, features: &mut Features) {
        let cuts = ((grid.spacing_m().max_element() / SHORE_STEP_M) as u32 + 1).ilog2().min(MAX_CUTS);
        for (lake_id, lake) in self.all.iter().enumerate() {
            let is_wet =
                |coords: IVec2| grid.node(coords).is_some_and(|node| usize::from(self.lake_ids[node]) == lake_id);
            for ring in rings(lake.nodes.iter().map(|node| grid.coords(*node)), is_wet) {
                let ring = (0..SMOOTHING_ITERATIONS).fold(ring, |ring, _| smoothed(&ring));
                let ring =
                    (0..cuts).fold(ring, |ring, _| cut_corners(&ring, true, |a, b, fraction| a + (b - a) * fraction));
                let point = |coords: &Vec2| {
                    let at = features.to_local(grid.centre_position(coords.as_dvec2()));
                    Point::new(at, lake.level_m, 0.0, BEACH_M)
                };
                let shore: Vec<Point> = ring.iter().chain(ring.first()).map(point).collect();
                features.polylines.add(Kind::Shore, lake_id as u32, &shore);
            }
        }
    }
}

/// Traces a lake's boundary half way between wet and dry nodes, with the water on the right. Returns the outer ring
/// first, and then the rings of any islands.
pub fn rings(wet_coords: impl Iterator<Item = IVec2>, is_wet: impl Fn(IVec2) -> bool) -> Vec<Vec<Vec2>> {
    let mut visited = HashSet::new();
    let mut rings: Vec<Vec<Vec2>> = Vec::new();
    for (mut coords, mut side) in wet_coords.flat_map(|coords| NEIGHBOURS_4.map(|side| (coords, side))) {
        let mut ring = Vec::new();
        while !is_wet(coords + side) && visited.insert((coords, side)) {
            ring.push(coords.as_vec2() + 0.5 * side.as_vec2());
            let direction = side.perp();
            if !is_wet(coords + direction) {
                side = direction;
            } else if is_wet(coords + direction + side) {
                coords += direction + side;
                side = -direction;
            } else {
                coords += direction;
            }
        }
        rings.extend(Some(ring).filter(|ring| !ring.is_empty()));
    }
    let west = |ring: &Vec<Vec2>| ring.iter().map(|at| at.x).fold(f32::MAX, f32::min);
    rings.sort_by(|a, b| west(a).total_cmp(&west(b)));
    rings
}

fn smoothed(ring: &[Vec2]) -> Vec<Vec2> {
    let count = ring.len();
    (0..count)
        .map(|index| 0.5 * ring[index] + 0.25 * (ring[(index + count - 1) % count] + ring[(index + 1) % count]))
        .collect()
}

/// The depth of the ground below the flat surfaces that the DEM has for its lakes.
#[derive(Default)]
pub struct LakeBeds {
    origin: DVec2,
    spacing_m: DVec2,
    /// The depth at each node of the routing grid, in units of [`DEPTH_UNIT_M`]. It is empty if there are no lakes.
    depths: Raster<u8>,
}

impl LakeBeds {
    pub fn depth_m(&self, at: DVec2) -> f32 {
        if self.depths.values.is_empty() {
            return 0.0;
        }
        DEPTH_UNIT_M
            * bilinear((at - self.origin) / self.spacing_m, |coords| self.depths.get(coords).unwrap_or(0).into())
    }

    pub fn dig(&self, lattice: Lattice, heights: &mut [f32]) {
        for (index, height) in heights.iter_mut().enumerate().filter(|_| !self.depths.values.is_empty()) {
            *height -= self.depth_m(lattice.position(index));
        }
    }

    pub fn bytes(&self) -> usize {
        self.depths.values.len()
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        put(out, &[[self.origin, self.spacing_m, self.depths.rect.high.as_dvec2()]]);
        put(out, &self.depths.values);
    }

    pub fn read(bytes: &mut &[u8]) -> Option<Self> {
        let [origin, spacing_m, size] = *take::<[DVec2; 3]>(bytes)?.first()?;
        let depths = Raster { rect: SampleRect::new(I64Vec2::ZERO, size.as_i64vec2()), values: take(bytes)? };
        (depths.rect.count() == depths.values.len()).then_some(Self { origin, spacing_m, depths })
    }
}

//! The lakes that have been found: their nodes, their shores and their beds.

use super::grid::{Grid, SIDES};
use crate::dem::pyramid::{Sheet, Span, bilinear};
use crate::features::Features;
use crate::polylines::{Kind, Point};
use crate::stored::{put, take};
use glam::{DVec2, I64Vec2, IVec2, Vec2};
use hashbrown::HashSet;
use thalweg_kernels::infill::distances;
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::noise::Lattice;

const DRY: u16 = u16::MAX;
/// Lower water could not be told from the sea.
const LOWEST_M: f32 = 0.5;
/// Rounds in which each point of a shore is drawn towards its neighbours, which takes the grid's steps out of it.
const EASING_ROUNDS: usize = 2;
/// Its corners are then cut until its points are this near, but no more often than this.
const SHORE_STEP_M: f64 = 25.0;
const MOST_CUTS: u32 = 3;
const STRAND_M: f32 = 2.0;
/// A map has only a lake's surface. Its bed falls at this slope, to this depth.
const BED_SLOPE: f32 = 0.09;
const DEEPEST_M: f32 = 25.0;
const DEPTH_UNIT_M: f32 = DEEPEST_M / u8::MAX as f32;

struct Lake {
    level_m: f32,
    nodes: Vec<usize>,
}

pub struct Lakes {
    all: Vec<Lake>,
    /// For each node.
    numbers: Vec<u16>,
}

impl Lakes {
    pub fn new(grid: &Grid) -> Self {
        Self { all: Vec::new(), numbers: vec![DRY; grid.count()] }
    }

    /// `nodes` are joined by their sides.
    pub fn add(&mut self, level_m: f32, nodes: Vec<usize>) {
        if level_m >= LOWEST_M && self.all.len() < usize::from(DRY) {
            nodes.iter().for_each(|node| self.numbers[*node] = self.all.len() as u16);
            self.all.push(Lake { level_m, nodes });
        }
    }

    /// Of the lake over a node.
    #[inline]
    pub fn level_m(&self, node: usize) -> Option<f32> {
        self.all.get(usize::from(self.numbers[node])).map(|lake| lake.level_m)
    }

    /// Under the lakes so far.
    pub fn beds(&self, grid: &Grid) -> Beds {
        if self.all.is_empty() {
            return Beds::default();
        }
        let is_bank =
            |node: usize| self.numbers[node] == DRY || SIDES.iter().any(|side| grid.beside(node, *side).is_none());
        let per_node = BED_SLOPE * grid.spacing_m().min_element() as f32 / DEPTH_UNIT_M;
        let values = distances((0..grid.count()).map(is_bank), grid.width())
            .into_iter()
            .map(|nodes| ((nodes - 1.0) * per_node) as u8);
        Beds {
            origin: grid.middle(DVec2::ZERO),
            spacing_m: grid.spacing_m(),
            depths: Sheet { span: Span::new(I64Vec2::ZERO, grid.size.as_i64vec2()), values: values.collect() },
        }
    }

    pub fn outline(&self, grid: &Grid, features: &mut Features) {
        let cuts = ((grid.spacing_m().max_element() / SHORE_STEP_M) as u32 + 1).ilog2().min(MOST_CUTS);
        for (number, lake) in self.all.iter().enumerate() {
            let is_wet = |place: IVec2| grid.node(place).is_some_and(|node| usize::from(self.numbers[node]) == number);
            for ring in rings(lake.nodes.iter().map(|node| grid.place(*node)), is_wet) {
                let ring = (0..EASING_ROUNDS).fold(ring, |ring, _| eased(&ring));
                let ring = (0..cuts).fold(ring, |ring, _| cut_corners(&ring, true, |a, b, share| a + (b - a) * share));
                let point = |place: &Vec2| {
                    let at = features.to_frame(grid.middle(place.as_dvec2()));
                    Point { at, level_m: lake.level_m, half_width_m: 0.0, plain_m: STRAND_M }
                };
                let shore: Vec<Point> = ring.iter().chain(ring.first()).map(point).collect();
                features.polylines.add(Kind::Shore, number as u32, &shore);
            }
        }
    }
}

/// Half way between wet and dry places, with the water on the right: the outer ring, and then any islands.
fn rings(places: impl Iterator<Item = IVec2>, is_wet: impl Fn(IVec2) -> bool) -> Vec<Vec<Vec2>> {
    let mut passed = HashSet::new();
    let mut rings: Vec<Vec<Vec2>> = Vec::new();
    for (mut place, mut side) in places.flat_map(|place| SIDES.map(|side| (place, side))) {
        let mut ring = Vec::new();
        while !is_wet(place + side) && passed.insert((place, side)) {
            ring.push(place.as_vec2() + 0.5 * side.as_vec2());
            let way = side.perp();
            if !is_wet(place + way) {
                side = way;
            } else if is_wet(place + way + side) {
                place += way + side;
                side = -way;
            } else {
                place += way;
            }
        }
        rings.extend(Some(ring).filter(|ring| !ring.is_empty()));
    }
    let west = |ring: &Vec<Vec2>| ring.iter().map(|at| at.x).fold(f32::MAX, f32::min);
    rings.sort_by(|a, b| west(a).total_cmp(&west(b)));
    rings
}

fn eased(ring: &[Vec2]) -> Vec<Vec2> {
    let count = ring.len();
    (0..count)
        .map(|index| 0.5 * ring[index] + 0.25 * (ring[(index + count - 1) % count] + ring[(index + 1) % count]))
        .collect()
}

/// How far the ground lies under the level surfaces that the map has for its lakes.
#[derive(Default)]
pub struct Beds {
    origin: DVec2,
    spacing_m: DVec2,
    /// Empty if there are none.
    depths: Sheet<u8>,
}

impl Beds {
    pub fn dig(&self, lattice: Lattice, heights: &mut [f32]) {
        for (index, height) in heights.iter_mut().enumerate().filter(|_| !self.depths.values.is_empty()) {
            let at = (lattice.position(index) - self.origin) / self.spacing_m;
            *height -= DEPTH_UNIT_M * bilinear(at, |place| self.depths.get(place).unwrap_or(0).into());
        }
    }

    pub fn bytes(&self) -> usize {
        self.depths.values.len()
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        put(out, &[[self.origin, self.spacing_m, self.depths.span.high.as_dvec2()]]);
        put(out, &self.depths.values);
    }

    pub fn read(bytes: &mut &[u8]) -> Option<Self> {
        let [origin, spacing_m, size] = *take::<[DVec2; 3]>(bytes)?.first()?;
        let depths = Sheet { span: Span::new(I64Vec2::ZERO, size.as_i64vec2()), values: take(bytes)? };
        (depths.span.count() == depths.values.len()).then_some(Self { origin, spacing_m, depths })
    }
}

//! Solves the region that covers the whole DEM: its rivers and lakes, its climate and its named landmarks.

use super::pyramid::DemPyramid;
use super::waters::{self, LakeBeds};
use crate::continents::exposure::ExposureMap;
use crate::features::{Features, PlaceKind};
use crate::landform::Region;
use crate::sites::landmarks::{self, LandmarkCriteria};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames};
use crate::stored::{put, put_features, put_polylines, take, take_features, take_polylines};
use crate::waters::drainage::Drainage;
use crate::waters::{outfalls, reshaping};
use glam::DVec2;
use thalweg_config::Spec;
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::Sketch;

/// A named peak must stand above this fraction of the range from the DEM's lowest land to its highest.
const MIN_PEAK_FRACTION: f32 = 0.3;
/// A named peak must also stand this far above the DEM's lowest land.
const MIN_PEAK_M: f32 = 30.0;
/// A summit is searched for on a grid of this many steps in each direction. Each further iteration searches within one
/// step of the best point so far.
const SUMMIT_STEPS: usize = 8;
const SUMMIT_ITERATIONS: usize = 2;
/// A drawn name goes to a river within this distance of its line.
const NAMING_REACH_M: f32 = 200.0;
/// The start position is chosen from a grid with this many candidates along each side of the map.
const START_GRID_SIDE: usize = 200;
/// A candidate for the start position must be higher than this above the sea.
const DRY_M: f32 = 1.0;

pub struct WholeMap {
    pub climate: ExposureMap,
    pub beds: LakeBeds,
    pub features: Features,
    start: DVec2,
}

impl WholeMap {
    pub fn solve(pyramid: &DemPyramid, spec: &Spec, sketch: &Sketch, rng: Rng, simd: SimdLevel) -> Self {
        let nodes = &pyramid.surroundings.nodes;
        let mut features =
            Features { origin: pyramid.surroundings.origin, extent_m: nodes.extent_m(), ..Features::default() };
        let beds = waters::add(pyramid, &spec.map, rng.named("waters"), simd, &mut features);
        let origin = features.origin;
        reshaping::reshape(&spec.rivers, rng, &mut features, &|at| {
            pyramid.height_at(origin + at.as_dvec2(), outfalls::CELL_M)
        });
        name_landmarks(pyramid, rng, &mut features);
        let reach_m = NAMING_REACH_M.max(2.0 * pyramid.source().max_cell_m());
        crate::drawn::names::apply(
            sketch,
            &mut features,
            &|at| pyramid.height_at(origin + at.as_dvec2(), 0.0),
            reach_m,
        );
        outfalls::add(&mut features.polylines, &[], &|at| pyramid.height_at(origin + at.as_dvec2(), outfalls::CELL_M));
        let climate = ExposureMap::new(&spec.climate, nodes, &Drainage::route(nodes));
        Self { climate, beds, start: start(pyramid, &features), features }
    }

    /// Reads what [`Region::to_bytes`] wrote. Returns `None` if the bytes are truncated, or the arrays do not match
    /// each other or the pyramid's nodes.
    pub fn read(pyramid: &DemPyramid, mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let nodes = &pyramid.surroundings.nodes;
        let mut whole_map = Self {
            climate: ExposureMap { exposure: take(bytes)?, flow: take(bytes)? },
            beds: LakeBeds::read(bytes)?,
            start: *take(bytes)?.first()?,
            features: take_features(bytes, pyramid.surroundings.origin, nodes.extent_m())?,
        };
        whole_map.features.basins = take_polylines(bytes)?;
        ([whole_map.climate.exposure.len(), whole_map.climate.flow.len()] == [nodes.heights.len(); 2])
            .then_some(whole_map)
    }
}

impl Region for WholeMap {
    fn features(&self) -> &Features {
        &self.features
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.climate.exposure[..]) + self.climate.flow.len() + self.beds.bytes() + self.features.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes());
        put(&mut bytes, &self.climate.exposure);
        put(&mut bytes, &self.climate.flow);
        self.beds.write(&mut bytes);
        put(&mut bytes, &[self.start]);
        put_features(&mut bytes, &self.features);
        put_polylines(&mut bytes, &self.features.basins);
        bytes
    }

    fn start(&self, _: SimdLevel) -> DVec2 {
        self.start
    }
}

fn name_landmarks(pyramid: &DemPyramid, rng: Rng, features: &mut Features) {
    let surroundings = &pyramid.surroundings;
    let lowest_m = pyramid.source().lowest_m.max(0.0);
    let min_peak_m = lerp(lowest_m, pyramid.source().highest_m, MIN_PEAK_FRACTION).max(lowest_m + MIN_PEAK_M);
    let is_high = Box::new(|node: usize| surroundings.is_on_map[node] && surroundings.nodes.heights[node] > min_peak_m);
    let mut names = NumberedNames::new(rng, 0);
    let criteria = LandmarkCriteria { is_high, least_lake_m: 0.0, most_of_a_kind: MOST_OF_A_KIND };
    landmarks::name_all(&surroundings.nodes, &criteria, features, &mut |kind| names.next(kind));

    // The nodes are too coarse to hit a summit, so move each peak to the highest point near it.
    for peak in features.places.iter_mut().filter(|place| place.kind() == PlaceKind::Peak) {
        let mut step_m = surroundings.nodes.spacing_m;
        for _ in 0..SUMMIT_ITERATIONS {
            let origin = features.origin + (peak.at - step_m).as_dvec2();
            step_m /= SUMMIT_STEPS as f32;
            let lattice = Lattice { origin, step_m, width: 2 * SUMMIT_STEPS + 1, depth: 2 * SUMMIT_STEPS + 1 };
            let heights = pyramid.heights(lattice);
            let top = (0..heights.len()).max_by(|a, b| heights[*a].total_cmp(&heights[*b])).unwrap_or(0);
            peak.at = (lattice.position(top) - features.origin).as_vec2();
            peak.height_m = heights[top];
        }
    }
}

/// Returns the dry position on the map that is nearest to the centroid of the map's land.
fn start(pyramid: &DemPyramid, features: &Features) -> DVec2 {
    let source = pyramid.source();
    let fraction = |index: usize| {
        (DVec2::new((index % START_GRID_SIDE) as f64, (index / START_GRID_SIDE) as f64) + 0.5) / START_GRID_SIDE as f64
    };
    let positions = (0..START_GRID_SIDE * START_GRID_SIDE).map(|index| fraction(index) * source.extent_m());
    let mut land: Vec<DVec2> =
        positions.filter(|at| source.height_at(*at).is_some_and(|height_m| height_m > DRY_M)).collect();
    let middle = land.iter().sum::<DVec2>() / land.len() as f64;
    land.sort_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)));
    let is_dry = |at: &DVec2| features.polylines.lake_at(features.to_local(*at)).is_none();
    land.into_iter().find(is_dry).unwrap_or(source.extent_m() / 2.0)
}

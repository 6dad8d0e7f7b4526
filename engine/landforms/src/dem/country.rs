//! What is solved for the whole map: its water, its climate and its landmarks.

use super::pyramid::Ground;
use super::waters::{self, Beds};
use crate::continents::exposure::Survey;
use crate::features::{Features, PlaceKind};
use crate::landform::Region;
use crate::sites::landmarks::{self, Worth};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames};
use crate::stored::{put, put_features, take, take_features};
use crate::waters::drainage::Drainage;
use crate::waters::outfalls;
use glam::DVec2;
use thalweg_config::Spec;
use thalweg_kernels::math::lerp;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A peak stands above this share of the way from the map's lowest land to its highest, and this far above the lowest.
const FOOTHILLS: f32 = 0.3;
const LOWEST_PEAK_M: f32 = 30.0;
/// A summit is looked for in this many steps either way, and then again within one of those.
const SUMMIT_STEPS: usize = 8;
const SUMMIT_ROUNDS: usize = 2;
/// The start is looked for among this many places along each side of the map.
const START_PLACES: usize = 200;
const DRY_M: f32 = 1.0;

pub struct Country {
    pub survey: Survey,
    pub beds: Beds,
    pub features: Features,
    start: DVec2,
}

impl Country {
    pub fn solve(ground: &Ground, spec: &Spec, rng: Rng, simd: SimdLevel) -> Self {
        let nodes = &ground.surroundings.nodes;
        let mut features =
            Features { origin: ground.surroundings.origin, extent_m: nodes.extent_m(), ..Features::default() };
        let beds = waters::add(ground, &spec.map, rng.named("waters"), simd, &mut features);
        name_landmarks(ground, rng, &mut features);
        let origin = features.origin;
        outfalls::add(&mut features.polylines, &[], &|at| ground.height_at(origin + at.as_dvec2(), outfalls::CELL_M));
        let survey = Survey::new(&spec.climate, nodes, &Drainage::route(nodes));
        Self { survey, beds, start: start(ground, &features), features }
    }

    /// `None` if the arrays do not fit together, or do not fit the ground.
    pub fn read(ground: &Ground, mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let nodes = &ground.surroundings.nodes;
        let country = Self {
            survey: Survey { exposure: take(bytes)?, flow: take(bytes)? },
            beds: Beds::read(bytes)?,
            start: *take(bytes)?.first()?,
            features: take_features(bytes, ground.surroundings.origin, nodes.extent_m())?,
        };
        ([country.survey.exposure.len(), country.survey.flow.len()] == [nodes.heights.len(); 2]).then_some(country)
    }
}

impl Region for Country {
    fn features(&self) -> &Features {
        &self.features
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.survey.exposure[..]) + self.survey.flow.len() + self.beds.bytes() + self.features.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes());
        put(&mut bytes, &self.survey.exposure);
        put(&mut bytes, &self.survey.flow);
        self.beds.write(&mut bytes);
        put(&mut bytes, &[self.start]);
        put_features(&mut bytes, &self.features);
        bytes
    }

    fn start(&self, _: SimdLevel) -> DVec2 {
        self.start
    }
}

fn name_landmarks(ground: &Ground, rng: Rng, features: &mut Features) {
    let land = &ground.surroundings;
    let lowest_m = ground.source().lowest_m.max(0.0);
    let foothills_m = lerp(lowest_m, ground.source().highest_m, FOOTHILLS).max(lowest_m + LOWEST_PEAK_M);
    let is_high = Box::new(|node: usize| land.is_known[node] && land.nodes.heights[node] > foothills_m);
    let mut names = NumberedNames::new(rng, 0);
    let worth = Worth { is_high, least_lake_m: 0.0, most_of_a_kind: MOST_OF_A_KIND };
    landmarks::name_all(&land.nodes, &worth, features, &mut |kind| names.next(kind));

    // The nodes are too coarse to lie on a summit.
    for peak in features.places.iter_mut().filter(|place| place.kind() == PlaceKind::Peak) {
        let mut step_m = land.nodes.spacing_m;
        for _ in 0..SUMMIT_ROUNDS {
            let origin = features.origin + (peak.at - step_m).as_dvec2();
            step_m /= SUMMIT_STEPS as f32;
            let lattice = Lattice { origin, step_m, width: 2 * SUMMIT_STEPS + 1, depth: 2 * SUMMIT_STEPS + 1 };
            let heights = ground.heights(lattice);
            let top = (0..heights.len()).max_by(|a, b| heights[*a].total_cmp(&heights[*b])).unwrap_or(0);
            peak.at = (lattice.position(top) - features.origin).as_vec2();
            peak.height_m = heights[top];
        }
    }
}

/// The dry place on the map that is nearest to the middle of all those.
fn start(ground: &Ground, features: &Features) -> DVec2 {
    let source = ground.source();
    let share = |index: usize| {
        (DVec2::new((index % START_PLACES) as f64, (index / START_PLACES) as f64) + 0.5) / START_PLACES as f64
    };
    let places = (0..START_PLACES * START_PLACES).map(|index| share(index) * source.extent_m());
    let mut land: Vec<DVec2> =
        places.filter(|at| source.height_at(*at).is_some_and(|height_m| height_m > DRY_M)).collect();
    let middle = land.iter().sum::<DVec2>() / land.len() as f64;
    land.sort_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)));
    let is_dry = |at: &DVec2| features.polylines.lake_at(features.to_frame(*at)).is_none();
    land.into_iter().find(is_dry).unwrap_or(source.extent_m() / 2.0)
}

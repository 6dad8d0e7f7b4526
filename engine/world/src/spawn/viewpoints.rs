//! Finds the viewpoints with the best views of mountains and water, by casting rays over the uneroded landform.

use glam::{DVec2, Vec2};
use thalweg_error::Result;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::Land;
use thalweg_landforms::climate::{self, ClimateSample};
use thalweg_landforms::polylines::Kind;
use thalweg_stages::surface::biomes::BiomeRules;
use thalweg_stages::surface::plant_class;

/// The widths of the squares that are searched, in order, until one of them contains land.
pub(super) const WIDTHS_M: [f32; 3] = [38_000.0, 200_000.0, 2_000_000.0];
/// The number of samples along a side of a search square. Along each axis, one sample in [`STRIDE`] is a candidate.
const SIDE: usize = 256;
const STRIDE: usize = 3;
const DIRECTIONS: usize = 16;
const MAX_VIEWPOINTS: usize = 12;
const MIN_HEIGHT_M: f32 = 2.0;
const EYE_M: f32 = 2.0;

/// The water score of a sample of sea and of lake. A river scores its half width divided by [`FULL_RIVER_M`].
const SEA: f32 = 0.7;
const LAKE: f32 = 1.0;
const FULL_RIVER_M: f32 = 60.0;

// The length of a ray in samples, and the factor by which its steps grow with the distance. Slopes are those of the
// sight line from the eye, as rise over run.
const MAX_SIGHT: f32 = 90.0;
const STEP_GROWTH: f32 = 1.12;
/// Within this many samples, the ground must lie below the slope [`MAX_FOREGROUND_SLOPE`], or the ray has no view.
const FOREGROUND: f32 = 5.0;
const MAX_FOREGROUND_SLOPE: f32 = -0.02;
/// The weight of water by the slope of the sight line: water counts when the viewer looks down on it.
const WATER_BY_SLOPE: Ramp = Ramp(0.0, -0.08);
/// The total of visible water along a ray that earns the full score.
const FULL_WATER: f32 = 2.0;
/// A mountain earns the full score at this slope of the sight line.
const FULL_MOUNTAIN: f32 = 0.22;
/// The weight of a mountain by its distance in samples. A near slope only blocks the view.
const MOUNTAIN_BY_DISTANCE: Ramp = Ramp(8.0, 25.0);

// The terms of a viewpoint's score.
/// The base value of the factors for mountains, water and overlook, so that a view that lacks one of them still scores
/// above 0.
const BASE_SCORE: f32 = 0.1;
/// The climate score of a cold or treeless position. A mild and wooded position scores 1 more.
const BASE_CLIMATE_SCORE: f32 = 0.35;
const MILD_C: Ramp = Ramp(2.0, 8.0);
const WOODED: Ramp = Ramp(0.0, 0.02);
/// The number of samples ahead over which the ground should fall, if the landform asks for an overlook.
const OVERLOOK_SAMPLES: usize = 10;
/// The fraction of the score that is lost per width of the search square in distance from its centre.
const OFF_CENTRE_PENALTY: f32 = 0.6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Viewpoint {
    pub at: DVec2,
    pub yaw_deg: f32,
    score: f32,
}

/// Returns the best few viewpoints, best first. The list is empty if there is no land within `within_m`.
pub(super) fn viewpoints(land: Land, biome_rules: BiomeRules, centre: DVec2, within_m: f32) -> Result<Vec<Viewpoint>> {
    for width_m in WIDTHS_M {
        let found = CoarseTerrain::new(land, centre, width_m.min(within_m))?.best(land, biome_rules);
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Ok(Vec::new())
}

fn sample_index(at: Vec2) -> Option<usize> {
    let at = at + 0.5;
    (at.min_element() >= 0.0 && at.max_element() < SIDE as f32).then(|| at.y as usize * SIDE + at.x as usize)
}

fn yaw_deg(direction_index: usize) -> f32 {
    direction_index as f32 * 360.0 / DIRECTIONS as f32
}

/// The scores of the view along one ray, each from 0 to 1.
#[derive(Clone, Copy, Default)]
struct View {
    mountain: f32,
    water: f32,
}

/// Returns the score of the view in the direction with the index `ahead`, averaged with the two directions beside it.
fn view_score(views: &[View; DIRECTIONS], ahead: usize) -> f32 {
    let left = views[(ahead + DIRECTIONS - 1) % DIRECTIONS];
    let right = views[(ahead + 1) % DIRECTIONS];
    let mountain = (left.mountain + right.mountain) * 0.25 + views[ahead].mountain * 0.5;
    let water = (left.water + right.water) * 0.25 + views[ahead].water * 0.5;
    (BASE_SCORE + mountain) * (BASE_SCORE + water)
}

fn climate_score(biome_rules: BiomeRules, weather: &ClimateSample) -> f32 {
    let mut weights = vec![0.0; biome_rules.biomes.len()];
    biome_rules.shares(weather, &mut weights);
    let biomes = biome_rules.biomes.iter().zip(weights);
    let trees: f32 =
        biomes.flat_map(|(biome, weight)| plant_class::trees(biome).map(move |tree| tree.density * weight)).sum();
    BASE_CLIMATE_SCORE + MILD_C.at(weather.temperature_c) * WOODED.at(trees)
}

/// The uneroded landform and its water, sampled over one search square.
struct CoarseTerrain {
    lattice: Lattice,
    /// The height of the ground at each sample, or the water level where there is water.
    heights: Vec<f32>,
    water: Vec<f32>,
}

impl CoarseTerrain {
    fn new(land: Land, centre: DVec2, width_m: f32) -> Result<Self> {
        let origin = centre + DVec2::splat(f64::from(-width_m / 2.0));
        let lattice = Lattice { origin, step_m: width_m / SIDE as f32, width: SIDE, depth: SIDE };
        let mut heights = land.heights(lattice)?;
        let mut water: Vec<f32> = heights.iter().map(|height| if *height < 0.0 { SEA } else { 0.0 }).collect();
        heights.iter_mut().for_each(|height| *height = height.max(0.0));
        for features in land.features() {
            let is_shown = |kind: Kind| kind.is_water() && !kind.is_cut_only();
            for (line, points) in features.polylines.lines().filter(|(line, _)| is_shown(line.kind())) {
                for point in points {
                    let at = (features.to_world(point.at) - origin).as_vec2() / lattice.step_m;
                    let Some(index) = sample_index(at) else { continue };
                    let water_score = if line.kind() == Kind::Shore { LAKE } else { point.half_width_m / FULL_RIVER_M };
                    water[index] = water[index].max(water_score);
                    heights[index] = heights[index].max(point.level_m);
                }
            }
        }
        Ok(Self { lattice, heights, water })
    }

    fn cast_ray(&self, from: Vec2, eye_m: f32, direction: Vec2) -> View {
        let mut horizon = f32::MIN;
        let mut mountain = 0.0f32;
        let mut water = 0.0;
        let mut steps = 1.0f32;
        while let Some(index) = sample_index(from + direction * steps).filter(|_| steps < MAX_SIGHT) {
            let slope = (self.heights[index] - eye_m) / (steps * self.lattice.step_m);
            if steps < FOREGROUND && slope > MAX_FOREGROUND_SLOPE {
                return View::default();
            }
            if slope > horizon {
                horizon = slope;
                water += self.water[index] * WATER_BY_SLOPE.at(slope);
                mountain = mountain.max(slope.min(FULL_MOUNTAIN) * MOUNTAIN_BY_DISTANCE.at(steps));
            }
            steps = (steps * STEP_GROWTH).max(steps + 1.0);
        }
        View { mountain: mountain / FULL_MOUNTAIN, water: (water / FULL_WATER).min(1.0) }
    }

    /// Returns a factor of the score for how far the ground falls ahead, relative to the desired drop `overlook_m`.
    fn overlook(&self, from: Vec2, direction: Vec2, overlook_m: f32) -> f32 {
        if overlook_m == 0.0 {
            return 1.0;
        }
        let mut ahead = (0..OVERLOOK_SAMPLES)
            .filter_map(|steps| sample_index(from + direction * steps as f32))
            .map(|index| self.heights[index]);
        let here_m = ahead.next().unwrap_or(0.0);
        BASE_SCORE + Ramp(0.0, overlook_m).at(here_m - ahead.fold(here_m, f32::min))
    }

    fn best(&self, land: Land, biome_rules: BiomeRules) -> Vec<Viewpoint> {
        let Self { lattice, heights, water } = self;
        let coarse =
            Lattice { step_m: lattice.step_m * STRIDE as f32, width: SIDE / STRIDE, depth: SIDE / STRIDE, ..*lattice };
        let weather =
            climate::sample(land, biome_rules.climate, coarse, |column, row| heights[(row * SIDE + column) * STRIDE]);
        let directions: [Vec2; DIRECTIONS] = std::array::from_fn(|direction_index| bearing(yaw_deg(direction_index)));
        let overlook_m = land.landform.start_area().overlook_m;
        let mut viewpoints = Vec::new();
        for (point, weather) in weather.iter().enumerate() {
            let from = Vec2::new((point % coarse.width) as f32, (point / coarse.width) as f32) * STRIDE as f32;
            let Some(index) = sample_index(from).filter(|index| heights[*index] > MIN_HEIGHT_M && water[*index] == 0.0)
            else {
                continue;
            };
            let at = lattice.origin + from.as_dvec2() * f64::from(lattice.step_m);
            if !land.landform.may_start_at(at) {
                continue;
            }
            let views = directions.map(|direction| self.cast_ray(from, heights[index] + EYE_M, direction));
            let ahead =
                (0..DIRECTIONS).max_by(|a, b| view_score(&views, *a).total_cmp(&view_score(&views, *b))).unwrap_or(0);
            let central = 1.0 - OFF_CENTRE_PENALTY * (from / SIDE as f32 - 0.5).length();
            viewpoints.push(Viewpoint {
                at,
                yaw_deg: yaw_deg(ahead),
                score: view_score(&views, ahead)
                    * climate_score(biome_rules, weather)
                    * central
                    * self.overlook(from, directions[ahead], overlook_m),
            });
        }
        viewpoints.sort_by(|a, b| b.score.total_cmp(&a.score));
        viewpoints.truncate(MAX_VIEWPOINTS);
        viewpoints
    }
}

//! The places with the best views of mountains and water, judged on the uneroded landform.

use glam::{DVec2, Vec2};
use thalweg_error::Result;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::Land;
use thalweg_landforms::climate::{self, ClimateSample};
use thalweg_landforms::polylines::Kind;
use thalweg_stages::surface::biomes::BiomeRules;
use thalweg_stages::surface::tier;

/// The squares that are searched, until one has land.
pub(super) const WIDTHS_M: [f32; 3] = [38_000.0, 200_000.0, 2_000_000.0];
/// Samples along a side of such a square. One in [`STRIDE`] along each axis is a candidate.
const SIDE: usize = 256;
const STRIDE: usize = 3;
const DIRECTIONS: usize = 16;
const KEPT: usize = 12;
const LOWEST_M: f32 = 2.0;
const EYE_M: f32 = 2.0;

/// How much water a sample shows: the sea, a lake, and a river by its half width over this.
const SEA: f32 = 0.7;
const LAKE: f32 = 1.0;
const FULL_RIVER_M: f32 = 60.0;

// A line of sight, in samples. Its steps grow with the distance.
const FARTHEST: f32 = 90.0;
const STEP_GROWTH: f32 = 1.12;
/// This near, the ground must fall away at least this steeply, or there is no view.
const FOREGROUND: f32 = 5.0;
const FOREGROUND_RISE: f32 = -0.02;
/// By the rise: water counts when one looks down on it. This much of it is all that one could wish for.
const LOOKED_DOWN_ON: Ramp = Ramp(0.0, -0.08);
const FULL_WATER: f32 = 2.0;
/// A mountain counts up to this rise, and by its distance, since a near slope is only in the way.
const FULL_MOUNTAIN: f32 = 0.22;
const DISTANT: Ramp = Ramp(8.0, 25.0);

// The score.
/// What a view is still worth without mountains, or without water.
const LACKING: f32 = 0.1;
/// What a cold or treeless place is worth, to which a mild and wooded one adds 1.
const HARSH: f32 = 0.35;
const MILD_C: Ramp = Ramp(2.0, 8.0);
const WOODED: Ramp = Ramp(0.0, 0.02);
/// The samples ahead over which the ground should fall, where the landform asks for that.
const OVERLOOKED: usize = 10;
/// For each width of the square from its middle.
const OFF_CENTRE_PENALTY: f32 = 0.6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Lookout {
    pub at: DVec2,
    pub yaw_deg: f32,
    score: f32,
}

/// The best few places to start, best first. Empty if there is no land within `within_m`.
pub(super) fn lookouts(land: Land, biome_rules: BiomeRules, centre: DVec2, within_m: f32) -> Result<Vec<Lookout>> {
    for width_m in WIDTHS_M {
        let found = Survey::new(land, centre, width_m.min(within_m))?.best(land, biome_rules);
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Ok(Vec::new())
}

fn sample(at: Vec2) -> Option<usize> {
    let at = at + 0.5;
    (at.min_element() >= 0.0 && at.max_element() < SIDE as f32).then(|| at.y as usize * SIDE + at.x as usize)
}

fn yaw_deg(direction: usize) -> f32 {
    direction as f32 * 360.0 / DIRECTIONS as f32
}

/// Each from 0 to 1.
#[derive(Clone, Copy, Default)]
struct View {
    mountain: f32,
    water: f32,
}

/// What the view in one direction is worth, with a share of those beside it.
fn worth(views: &[View; DIRECTIONS], ahead: usize) -> f32 {
    let left = views[(ahead + DIRECTIONS - 1) % DIRECTIONS];
    let right = views[(ahead + 1) % DIRECTIONS];
    let mountain = (left.mountain + right.mountain) * 0.25 + views[ahead].mountain * 0.5;
    let water = (left.water + right.water) * 0.25 + views[ahead].water * 0.5;
    (LACKING + mountain) * (LACKING + water)
}

fn mildness(biome_rules: BiomeRules, weather: &ClimateSample) -> f32 {
    let mut shares = vec![0.0; biome_rules.biomes.len()];
    biome_rules.shares(weather, &mut shares);
    let biomes = biome_rules.biomes.iter().zip(shares);
    let trees: f32 = biomes.flat_map(|(biome, share)| tier::trees(biome).map(move |tree| tree.density * share)).sum();
    HARSH + MILD_C.at(weather.temperature_c) * WOODED.at(trees)
}

struct Survey {
    lattice: Lattice,
    /// Of the ground, or of the water over it.
    heights: Vec<f32>,
    water: Vec<f32>,
}

impl Survey {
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
                    let Some(index) = sample(at) else { continue };
                    let shown = if line.kind() == Kind::Shore { LAKE } else { point.half_width_m / FULL_RIVER_M };
                    water[index] = water[index].max(shown);
                    heights[index] = heights[index].max(point.level_m);
                }
            }
        }
        Ok(Self { lattice, heights, water })
    }

    fn look(&self, from: Vec2, eye_m: f32, way: Vec2) -> View {
        let mut horizon = f32::MIN;
        let mut mountain = 0.0f32;
        let mut water = 0.0;
        let mut steps = 1.0f32;
        while let Some(index) = sample(from + way * steps).filter(|_| steps < FARTHEST) {
            let rise = (self.heights[index] - eye_m) / (steps * self.lattice.step_m);
            if steps < FOREGROUND && rise > FOREGROUND_RISE {
                return View::default();
            }
            if rise > horizon {
                horizon = rise;
                water += self.water[index] * LOOKED_DOWN_ON.at(rise);
                mountain = mountain.max(rise.min(FULL_MOUNTAIN) * DISTANT.at(steps));
            }
            steps = (steps * STEP_GROWTH).max(steps + 1.0);
        }
        View { mountain: mountain / FULL_MOUNTAIN, water: (water / FULL_WATER).min(1.0) }
    }

    /// By how far the ground falls ahead, against `overlook_m`.
    fn overlook(&self, from: Vec2, way: Vec2, overlook_m: f32) -> f32 {
        if overlook_m == 0.0 {
            return 1.0;
        }
        let mut ahead =
            (0..OVERLOOKED).filter_map(|steps| sample(from + way * steps as f32)).map(|index| self.heights[index]);
        let here_m = ahead.next().unwrap_or(0.0);
        LACKING + Ramp(0.0, overlook_m).at(here_m - ahead.fold(here_m, f32::min))
    }

    fn best(&self, land: Land, biome_rules: BiomeRules) -> Vec<Lookout> {
        let Self { lattice, heights, water } = self;
        let coarse =
            Lattice { step_m: lattice.step_m * STRIDE as f32, width: SIDE / STRIDE, depth: SIDE / STRIDE, ..*lattice };
        let weather =
            climate::weather(land, biome_rules.climate, coarse, |column, row| heights[(row * SIDE + column) * STRIDE]);
        let ways: [Vec2; DIRECTIONS] = std::array::from_fn(|direction| bearing(yaw_deg(direction)));
        let overlook_m = land.landform.start_area().overlook_m;
        let mut lookouts = Vec::new();
        for (point, weather) in weather.iter().enumerate() {
            let from = Vec2::new((point % coarse.width) as f32, (point / coarse.width) as f32) * STRIDE as f32;
            let Some(index) = sample(from).filter(|index| heights[*index] > LOWEST_M && water[*index] == 0.0) else {
                continue;
            };
            let at = lattice.origin + from.as_dvec2() * f64::from(lattice.step_m);
            if !land.landform.may_start_at(at) {
                continue;
            }
            let views = ways.map(|way| self.look(from, heights[index] + EYE_M, way));
            let ahead = (0..DIRECTIONS).max_by(|a, b| worth(&views, *a).total_cmp(&worth(&views, *b))).unwrap_or(0);
            let central = 1.0 - OFF_CENTRE_PENALTY * (from / SIDE as f32 - 0.5).length();
            lookouts.push(Lookout {
                at,
                yaw_deg: yaw_deg(ahead),
                score: worth(&views, ahead)
                    * mildness(biome_rules, weather)
                    * central
                    * self.overlook(from, ways[ahead], overlook_m),
            });
        }
        lookouts.sort_by(|a, b| b.score.total_cmp(&a.score));
        lookouts.truncate(KEPT);
        lookouts
    }
}

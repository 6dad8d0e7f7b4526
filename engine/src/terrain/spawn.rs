//! Chooses where a player starts: first the best views on the landform, then a spot that is walkable.

use super::courses::Kind;
use super::land::Region;
use super::math::{bearing, smoothstep};
use super::noise::Lattice;
use super::{biomes, climate};
use crate::terrain::scatter::Tier;
use glam::{DVec2, Vec2};

const SIDE: usize = 256;
const DIRECTIONS: usize = 16;
/// The steepest ground that a player walks up, as rise over run.
pub const WALKABLE_SLOPE: f32 = 1.1;

#[derive(Debug, Clone, Copy)]
pub struct Lookout {
    pub at: DVec2,
    pub yaw_deg: f32,
    score: f32,
}

struct Survey {
    lattice: Lattice,
    heights: Vec<f32>,
    /// How much water a sample shows, up to 1 for a lake or the sea.
    water: Vec<f32>,
}

impl Survey {
    fn new(region: Region, width_m: f32) -> Self {
        let lattice = Lattice {
            origin: DVec2::splat(f64::from(-width_m / 2.0)),
            step_m: width_m / SIDE as f32,
            width: SIDE,
            depth: SIDE,
        };
        let mut heights = region.landform(lattice);
        let mut water: Vec<f32> = heights.iter().map(|height| if *height < 0.0 { 0.7 } else { 0.0 }).collect();
        heights.iter_mut().for_each(|height| *height = height.max(0.0));
        for continent in region.continents {
            for (line, points) in continent.courses.lines().filter(|(line, _)| line.kind().is_water()) {
                for point in points {
                    if let Some(index) =
                        sample((continent.to_world(point.at) - lattice.origin).as_vec2() / lattice.step_m)
                    {
                        water[index] =
                            water[index].max(if line.kind() == Kind::Shore { 1.0 } else { point.half_width_m / 60.0 });
                        heights[index] = heights[index].max(point.level_m);
                    }
                }
            }
        }
        Self { lattice, heights, water }
    }

    /// How much mountain and how much water one sees in a direction.
    fn look(&self, from: Vec2, eye_m: f32, way: Vec2) -> Vec2 {
        let mut horizon = f32::MIN;
        let mut mountain = 0.0f32;
        let mut water = 0.0;
        let mut steps = 1.0f32;
        while let Some(index) = sample(from + way * steps).filter(|_| steps < 90.0) {
            let rise = (self.heights[index] - eye_m) / (steps * self.lattice.step_m);
            if steps < 5.0 && rise > -0.02 {
                return Vec2::ZERO;
            }
            if rise > horizon {
                horizon = rise;
                water += self.water[index] * smoothstep(0.0, -0.08, rise);
                mountain = mountain.max(rise.min(0.22) * smoothstep(8.0, 25.0, steps));
            }
            steps = (steps * 1.12).max(steps + 1.0);
        }
        Vec2::new(mountain / 0.22, (water / 2.0).min(1.0))
    }
}

fn sample(at: Vec2) -> Option<usize> {
    let at = at + 0.5;
    (at.min_element() >= 0.0 && at.max_element() < SIDE as f32).then(|| at.y as usize * SIDE + at.x as usize)
}

/// The best few places to start, best first. Empty if there is no land near the origin.
pub fn lookouts(region: Region) -> Vec<Lookout> {
    let spec = region.land.spec();
    let narrowest_m = if region.continents.is_empty() { f32::MAX } else { spec.continents.size_m * 0.75 };
    let widest_m = if spec.size_m > 0.0 { spec.size_m.min(narrowest_m) } else { narrowest_m };
    let mut found = [38_000f32, 200_000.0, 2_000_000.0]
        .into_iter()
        .map(|width_m| best_of(region, &Survey::new(region, width_m.min(widest_m))));
    found.find(|found| !found.is_empty()).unwrap_or_default()
}

fn best_of(region: Region, survey: &Survey) -> Vec<Lookout> {
    const STRIDE: usize = 3;
    let Survey { lattice, heights, water } = survey;
    let coarse =
        Lattice { step_m: lattice.step_m * STRIDE as f32, width: SIDE / STRIDE, depth: SIDE / STRIDE, ..*lattice };
    let weather = climate::weather(region, coarse, |column, row| heights[(row * SIDE + column) * STRIDE]);
    let ways: [Vec2; DIRECTIONS] = std::array::from_fn(|index| bearing(index as f32 * 360.0 / DIRECTIONS as f32));
    let spec = region.land.spec();
    let mut lookouts = Vec::new();
    let mut shares = vec![0.0; spec.biomes.len()];
    for (point, weather) in weather.iter().enumerate() {
        let from = Vec2::new((point % coarse.width) as f32, (point / coarse.width) as f32) * STRIDE as f32;
        let Some(index) = sample(from).filter(|index| heights[*index] > 2.0 && water[*index] == 0.0) else { continue };
        let views = ways.map(|way| survey.look(from, heights[index] + 2.0, way));
        let worth = |ahead: usize| {
            let seen = (views[(ahead + DIRECTIONS - 1) % DIRECTIONS] + views[(ahead + 1) % DIRECTIONS]) * 0.25
                + views[ahead] * 0.5;
            (0.1 + seen.x) * (0.1 + seen.y)
        };
        let ahead = (0..DIRECTIONS).max_by(|a, b| worth(*a).total_cmp(&worth(*b))).unwrap_or(0);
        biomes::shares(spec, weather, &mut shares);
        let plants = spec
            .biomes
            .iter()
            .zip(&shares)
            .flat_map(|(biome, share)| biome.plants.iter().map(move |plant| (plant, share)));
        let trees: f32 = plants
            .filter(|(plant, _)| Tier::of(plant.kind) == Tier::Tree)
            .map(|(plant, share)| plant.density * share)
            .sum();
        let mild = 0.35 + smoothstep(2.0, 8.0, weather.temperature_c) * smoothstep(0.0, 0.02, trees);
        let central = 1.0 - 0.6 * (from / SIDE as f32 - 0.5).length();
        let at = lattice.origin + from.as_dvec2() * f64::from(lattice.step_m);
        lookouts.push(Lookout {
            at,
            yaw_deg: ahead as f32 * 360.0 / DIRECTIONS as f32,
            score: worth(ahead) * mild * central,
        });
    }
    lookouts.sort_by(|a, b| b.score.total_cmp(&a.score));
    lookouts.truncate(12);
    lookouts
}

/// The real ground around a lookout, in a square grid.
pub struct Surroundings {
    pub side: usize,
    pub spacing_m: f32,
    pub heights: Vec<f32>,
    pub wet: Vec<bool>,
    /// Trunks and boulders, in samples from the grid's corner.
    pub obstacles: Vec<Vec2>,
}

impl Surroundings {
    /// The sample with the clearest view along `yaw_deg` that is dry, gentle and not shut in, and how
    /// badly its view is blocked: below 1 is a clear view.
    pub fn best_spot(&self, yaw_deg: f32) -> Option<(usize, f32)> {
        let side = self.side;
        let way = bearing(yaw_deg);
        let place = |index: usize| Vec2::new((index % side) as f32, (index / side) as f32);
        let open = self.reachable_from_rim();
        let blockage = |index: usize| {
            let rises = [index - 1, index + 1, index - side, index + side]
                .map(|other| (self.heights[other] - self.heights[index]).abs());
            let steepness = rises.into_iter().fold(0.0, f32::max) / self.spacing_m;
            let ahead = (1..side / 4).map(|steps| (steps as f32, place(index) + way * steps as f32 + 0.5));
            let rise = |(steps, at): (f32, Vec2)| {
                (self.heights[at.y as usize * side + at.x as usize] - self.heights[index] - 1.6)
                    / (steps * self.spacing_m)
            };
            let in_the_way = |offset: Vec2| match offset.length() {
                near if near < 4.0 => 5.0,
                far => smoothstep(0.55, 0.9, offset.dot(way) / far) * 12.0 / far,
            };
            let trees: f32 = self.obstacles.iter().map(|at| in_the_way((*at - place(index)) * self.spacing_m)).sum();
            let ground = ahead.map(rise).fold(-0.15, f32::max) + 0.15;
            (open[index] && !self.wet[index] && steepness < 0.45)
                .then_some((index, trees + 5.0 * ground + 0.5 * steepness))
        };
        let inner = || (side / 4..side - side / 4).step_by(2);
        inner()
            .flat_map(|row| inner().map(move |column| row * side + column))
            .filter_map(blockage)
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The samples from which one can walk to the grid's edge without a climb or a swim.
    fn reachable_from_rim(&self) -> Vec<bool> {
        let side = self.side;
        let count = self.heights.len();
        let on_rim = |index: usize| !(side..count - side).contains(&index) || (index + 1) % side < 2;
        let mut reached: Vec<bool> = (0..count).map(|index| on_rim(index) && !self.wet[index]).collect();
        let mut frontier: Vec<usize> = (0..count).filter(|index| reached[*index]).collect();
        while let Some(index) = frontier.pop() {
            for next in [index.wrapping_sub(1), index + 1, index.wrapping_sub(side), index + side] {
                let gentle =
                    || (self.heights[next] - self.heights[index]).abs() < 0.6 * WALKABLE_SLOPE * self.spacing_m;
                if next < count && !on_rim(next) && !reached[next] && !self.wet[next] && gentle() {
                    reached[next] = true;
                    frontier.push(next);
                }
            }
        }
        reached
    }
}

//! Samples terrain heights along a ring of rays around the player.
//!
//! The samples give the exposure to wind, the height of the valley floor, the forest cover and the nearest sea shores.
//! One ray is resampled per frame, which spreads the cost.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use glam::DVec2;
use thalweg_cli::Ramp;
use thalweg_engine::Material;

const RAYS: usize = 12;
const SAMPLE_DISTANCES_M: [f64; 8] = [0.0, 12.0, 30.0, 70.0, 160.0, 380.0, 900.0, 2000.0];
/// The samples of each ray whose mean height determines how sheltered the player is.
const SHELTER_SAMPLES: std::ops::Range<usize> = 3..6;
/// A shore is searched for among this many of each ray's nearest samples, which limits how far away surf is heard.
const SHORE_SAMPLES: usize = 7;
/// Forest cover is measured over this many of each ray's nearest samples.
const FOREST_SAMPLES: usize = 4;
/// A top surface within this of sea level counts as the sea.
const SEA_M: f64 = 0.05;
const BISECTIONS: u32 = 4;
/// Exposure to wind as a function of height above the surrounding land.
const PROMINENCE_M: Ramp = Ramp(-15.0, 70.0);
/// Exposure to wind as a function of height above sea level.
const ELEVATION_M: Ramp = Ramp(100.0, 2800.0);

#[derive(Clone, Copy, Default)]
struct Ray {
    shelter_m: f64,
    lowest_m: f64,
    forest_fraction: f32,
    shore: Option<DVec2>,
}

#[derive(Clone, Copy, Default)]
pub struct TerrainProbe {
    rays: [Ray; RAYS],
    next: usize,
}

impl TerrainProbe {
    pub fn around(terrain: &dyn Terrain, at: DVec2) -> Self {
        let mut relief = Self::default();
        (0..RAYS).for_each(|_| relief.update_next_ray(terrain, at));
        relief
    }

    pub fn update_next_ray(&mut self, terrain: &dyn Terrain, at: DVec2) {
        let Some(here_m) = terrain.top_m(at) else { return };
        let direction = bearing(360.0 * self.next as f32 / RAYS as f32).as_dvec2();
        let heights_m =
            SAMPLE_DISTANCES_M.map(|distance_m| terrain.top_m(at + direction * distance_m).unwrap_or(here_m));
        let is_sea = |top_m: f64| top_m.abs() <= SEA_M;
        let shore = (1..SHORE_SAMPLES).find(|index| is_sea(heights_m[*index]) != is_sea(here_m)).map(|index| {
            let mut between_m = [SAMPLE_DISTANCES_M[index - 1], SAMPLE_DISTANCES_M[index]];
            for _ in 0..BISECTIONS {
                let middle_m = between_m[0].midpoint(between_m[1]);
                let is_beyond =
                    terrain.top_m(at + direction * middle_m).is_some_and(|top_m| is_sea(top_m) != is_sea(here_m));
                between_m[usize::from(is_beyond)] = middle_m;
            }
            at + direction * between_m[1]
        });
        let is_wooded =
            |distance_m: &&f64| terrain.material(at + direction * **distance_m) == Some(Material::ForestFloor);
        self.rays[self.next] = Ray {
            shelter_m: heights_m[SHELTER_SAMPLES].iter().sum::<f64>() / SHELTER_SAMPLES.len() as f64,
            lowest_m: heights_m.into_iter().fold(f64::MAX, f64::min),
            forest_fraction: SAMPLE_DISTANCES_M[..FOREST_SAMPLES].iter().filter(is_wooded).count() as f32
                / FOREST_SAMPLES as f32,
            shore,
        };
        self.next = (self.next + 1) % RAYS;
    }

    /// How exposed to the wind a listener at `height_m` is: 0 in a low hollow, and 1 on a high summit.
    pub fn exposure(&self, height_m: f64) -> f32 {
        let around_m = self.rays.iter().map(|ray| ray.shelter_m).sum::<f64>() / RAYS as f64;
        0.6 * PROMINENCE_M.at((height_m - around_m) as f32) + 0.4 * ELEVATION_M.at(height_m as f32)
    }

    pub fn valley_floor_m(&self) -> f64 {
        self.rays.iter().map(|ray| ray.lowest_m).fold(f64::MAX, f64::min)
    }

    /// The fraction of the nearby ground that is forest floor.
    pub fn forest_fraction(&self) -> f32 {
        self.rays.iter().map(|ray| ray.forest_fraction).sum::<f32>() / RAYS as f32
    }

    /// The nearest point of sea shore on each ray that crosses a shore.
    pub fn shores(&self) -> impl Iterator<Item = DVec2> {
        self.rays.iter().filter_map(|ray| ray.shore)
    }
}

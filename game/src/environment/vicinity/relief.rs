//! The lie of the land, felt along rays from the player: how open the place is, where the valley's floor lies, and where
//! the sea meets the shore. One ray is renewed in each frame.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use glam::DVec2;
use thalweg_cli::Ramp;
use thalweg_engine::Material;

const RAYS: usize = 12;
const STOPS_M: [f64; 8] = [0.0, 12.0, 30.0, 70.0, 160.0, 380.0, 900.0, 2000.0];
/// Those that shelter a place, those at which surf is heard, and those that count as its woods.
const SHELTERING: std::ops::Range<usize> = 3..6;
const SURF_STOPS: usize = 7;
const WOOD_STOPS: usize = 4;
/// What is no higher is the sea.
const SEA_M: f64 = 0.05;
const HALVINGS: u32 = 4;
/// By the height over the land around, and over the sea.
const PROMINENT_M: Ramp = Ramp(-15.0, 70.0);
const LOFTY_M: Ramp = Ramp(100.0, 2800.0);

#[derive(Clone, Copy, Default)]
struct Ray {
    shelter_m: f64,
    lowest_m: f64,
    woods: f32,
    shore: Option<DVec2>,
}

#[derive(Clone, Copy, Default)]
pub struct Relief {
    rays: [Ray; RAYS],
    next: usize,
}

impl Relief {
    pub fn around(terrain: &dyn Terrain, at: DVec2) -> Self {
        let mut relief = Self::default();
        (0..RAYS).for_each(|_| relief.renew(terrain, at));
        relief
    }

    pub fn renew(&mut self, terrain: &dyn Terrain, at: DVec2) {
        let Some(here_m) = terrain.top_m(at) else { return };
        let way = bearing(360.0 * self.next as f32 / RAYS as f32).as_dvec2();
        let heights_m = STOPS_M.map(|stop_m| terrain.top_m(at + way * stop_m).unwrap_or(here_m));
        let is_sea = |top_m: f64| top_m <= SEA_M;
        let shore = (1..SURF_STOPS).find(|stop| is_sea(heights_m[*stop]) != is_sea(here_m)).map(|stop| {
            let mut between_m = [STOPS_M[stop - 1], STOPS_M[stop]];
            for _ in 0..HALVINGS {
                let middle_m = between_m[0].midpoint(between_m[1]);
                let is_beyond = terrain.top_m(at + way * middle_m).is_some_and(|top_m| is_sea(top_m) != is_sea(here_m));
                between_m[usize::from(is_beyond)] = middle_m;
            }
            at + way * between_m[1]
        });
        let is_wooded = |stop_m: &&f64| terrain.material(at + way * **stop_m) == Some(Material::ForestFloor);
        self.rays[self.next] = Ray {
            shelter_m: heights_m[SHELTERING].iter().sum::<f64>() / SHELTERING.len() as f64,
            lowest_m: heights_m.into_iter().fold(f64::MAX, f64::min),
            woods: STOPS_M[..WOOD_STOPS].iter().filter(is_wooded).count() as f32 / WOOD_STOPS as f32,
            shore,
        };
        self.next = (self.next + 1) % RAYS;
    }

    /// How open to the wind one is at this height: 0 in a low hollow, and 1 on a high summit.
    pub fn exposure(&self, height_m: f64) -> f32 {
        let around_m = self.rays.iter().map(|ray| ray.shelter_m).sum::<f64>() / RAYS as f64;
        0.6 * PROMINENT_M.at((height_m - around_m) as f32) + 0.4 * LOFTY_M.at(height_m as f32)
    }

    pub fn valley_floor_m(&self) -> f64 {
        self.rays.iter().map(|ray| ray.lowest_m).fold(f64::MAX, f64::min)
    }

    /// The share of the near ground that is under trees.
    pub fn woods(&self) -> f32 {
        self.rays.iter().map(|ray| ray.woods).sum::<f32>() / RAYS as f32
    }

    /// The nearest in each direction that has one.
    pub fn shores(&self) -> impl Iterator<Item = DVec2> {
        self.rays.iter().filter_map(|ray| ray.shore)
    }
}

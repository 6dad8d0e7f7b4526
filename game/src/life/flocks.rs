//! Flocks of birds: gulls over the shore, eagles over mountains, and songbirds over green land.
//!
//! Each flock flies in a circular orbit, at a height above the highest ground under that orbit.

use super::habitat::{Habitat, NotLoaded};
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use glam::DVec2;
use std::f64::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};

/// The probability that a spawn cell which suits songbirds has a flock of them.
const SONGBIRD_CHANCE: f32 = 0.45;
const EAGLE_CHANCE: f32 = 0.2;
const ORBIT_SAMPLES: u8 = 12;
/// An orbit counts as mountainous if the ground under it spans more than this range of heights.
const RUGGED_M: f64 = 45.0;
const ORBIT_RADIUS_M: f64 = 55.0;
const SEA_M: f64 = 0.05;
const MIN_RAINFALL_MM: f32 = 300.0;
const MIN_TEMPERATURE_C: f32 = -3.0;
/// Birds leave when rain and snow together reach this intensity.
const MAX_PRECIPITATION: f32 = 0.5;

struct Behaviour {
    count: Range<f32>,
    /// The flying height above the highest ground, which is enough to clear the trees.
    height_m: Range<f32>,
    speed_m_s: f64,
    /// How far apart the birds fly, both along the orbit and across it.
    spread_m: f32,
    beats_per_s: f64,
    /// Roughly the fraction of time that the birds flap, as opposed to gliding.
    flapping: f32,
}

const SONGBIRDS: Behaviour = Behaviour {
    count: 6.0..14.0,
    height_m: 24.0..34.0,
    speed_m_s: 11.0,
    spread_m: 5.0,
    beats_per_s: 7.0,
    flapping: 0.75,
};
const GULLS: Behaviour = Behaviour {
    count: 3.0..7.0,
    height_m: 14.0..30.0,
    speed_m_s: 8.0,
    spread_m: 22.0,
    beats_per_s: 2.6,
    flapping: 0.4,
};
const EAGLES: Behaviour = Behaviour {
    count: 1.0..2.6,
    height_m: 30.0..60.0,
    speed_m_s: 9.0,
    spread_m: 25.0,
    beats_per_s: 1.8,
    flapping: 0.1,
};

pub struct Flock {
    kind: FigureKind,
    behaviour: &'static Behaviour,
    centre: DVec2,
    height_m: f64,
    rng: Rng,
    /// Extra height. A flock leaves by climbing out of sight and returns by descending, so it never pops in or out.
    climb_m: f64,
}

pub fn spawn_flock(habitat: Habitat, mut rng: Rng, centre: DVec2) -> Result<Option<Flock>, NotLoaded> {
    let orbit_point =
        |index: u8| centre + bearing(360.0 * f32::from(index) / f32::from(ORBIT_SAMPLES)).as_dvec2() * ORBIT_RADIUS_M;
    let positions = (0..ORBIT_SAMPLES).map(orbit_point).chain([centre]);
    let heights_m: Vec<f64> = positions.map(|at| habitat.terrain.top_m(at)).collect::<Option<_>>().ok_or(NotLoaded)?;
    let lowest_m = heights_m.iter().copied().fold(f64::MAX, f64::min);
    let highest_m = heights_m.iter().copied().fold(f64::MIN, f64::max);
    let climate = &habitat.nearby.climate;
    let roll = rng.unit(0);
    let (kind, behaviour) = match () {
        () if lowest_m <= SEA_M && (highest_m > SEA_M || roll < EAGLE_CHANCE) => (FigureKind::Gull, &GULLS),
        () if highest_m - lowest_m > RUGGED_M && roll < EAGLE_CHANCE => (FigureKind::Eagle, &EAGLES),
        () if lowest_m <= SEA_M
            || climate.rainfall_mm < MIN_RAINFALL_MM
            || climate.temperature_c < MIN_TEMPERATURE_C =>
        {
            return Ok(None);
        }
        () if roll < SONGBIRD_CHANCE => (FigureKind::Songbird, &SONGBIRDS),
        () => return Ok(None),
    };
    let height_m = highest_m + f64::from(rng.within(behaviour.height_m.clone()));
    Ok(Some(Flock {
        kind,
        behaviour,
        centre,
        height_m,
        rng,
        climb_m: if are_active(habitat) { 0.0 } else { MAX_CLIMB_M },
    }))
}

/// A flock that leaves climbs this far, and is then not drawn.
const MAX_CLIMB_M: f64 = 400.0;

fn are_active(habitat: Habitat) -> bool {
    habitat.is_day() && habitat.weather.rain + habitat.weather.snow < MAX_PRECIPITATION
}

impl Flock {
    pub fn update(&mut self, habitat: Habitat, time_s: f64, elapsed_s: f32, figures: &mut Vec<Figure>) {
        const BANK_DEG: f32 = 16.0;
        const WOBBLE_S: f64 = 11.0;
        let behaviour = self.behaviour;
        let away_m = f64::from(elapsed_s) * behaviour.speed_m_s * if are_active(habitat) { -0.5 } else { 0.5 };
        self.climb_m = (self.climb_m + away_m).clamp(0.0, MAX_CLIMB_M);
        if self.climb_m == MAX_CLIMB_M {
            return;
        }
        let turning = self.rng.signed(1).signum();
        let count = self.rng.with(1).within(behaviour.count.clone()) as u64;
        for rng in (0..count).map(|number| self.rng.with(2).with(number)) {
            let wobble = |which: u32| (TAU * (time_s / WOBBLE_S + f64::from(rng.unit(which)))).sin();
            let spread_m = f64::from(behaviour.spread_m);
            let along_m = behaviour.speed_m_s * time_s + spread_m * (2.0 * f64::from(rng.signed(0)) + 0.3 * wobble(1));
            let around_deg = turning * ((along_m / ORBIT_RADIUS_M).to_degrees() % 360.0) as f32;
            let radius_m = ORBIT_RADIUS_M - spread_m * (f64::from(rng.unit(2)) + 0.1 * wobble(3));
            let height_m = self.height_m + self.climb_m + 0.4 * spread_m * f64::from(rng.unit(3)) + wobble(2);
            let mut bird =
                Figure::new(self.kind, lifted(self.centre + bearing(around_deg).as_dvec2() * radius_m, height_m));
            bird.yaw_deg = around_deg + turning * 90.0;
            bird.roll_deg = turning * BANK_DEG;
            bird.stride = (TAU * (behaviour.beats_per_s * time_s + f64::from(rng.unit(1))).fract()) as f32;
            bird.effort = (6.0 * (behaviour.flapping - 0.5 + 0.5 * wobble(0) as f32)).clamp(0.0, 1.0);
            bird.variety = rng.0;
            figures.push(bird);
        }
    }
}

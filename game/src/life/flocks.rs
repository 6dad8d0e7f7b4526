//! Birds on the wing: gulls over the shore, eagles over the heights, and small birds over green land. Each flock circles
//! above the highest ground under its round.

use super::habitat::{Habitat, Unknown};
use crate::geometry::compass::bearing;
use crate::geometry::lines::lifted;
use glam::DVec2;
use std::f64::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};

/// Of the squares that could have a flock.
const SHARE: f32 = 0.45;
const EAGLE_SHARE: f32 = 0.2;
const ROUND_STOPS: u8 = 12;
/// A round with this much between its lowest and highest ground is mountainous.
const RUGGED_M: f64 = 45.0;
const ROUND_M: f64 = 55.0;
const SEA_M: f64 = 0.05;
const LEAST_RAINFALL_MM: f32 = 300.0;
const COLDEST_C: f32 = -3.0;
/// They shelter from rain or snow that is harder than this.
const FOUL: f32 = 0.5;

struct Habits {
    count: Range<f32>,
    /// Over the highest ground, and clear of the trees on it.
    height_m: Range<f32>,
    speed_m_s: f64,
    /// How far apart they fly, along their round and across it.
    spread_m: f32,
    beats_per_s: f64,
    /// Of the time.
    flapping: f32,
}

const SONGBIRDS: Habits =
    Habits { count: 6.0..14.0, height_m: 24.0..34.0, speed_m_s: 11.0, spread_m: 5.0, beats_per_s: 7.0, flapping: 0.75 };
const GULLS: Habits =
    Habits { count: 3.0..7.0, height_m: 14.0..30.0, speed_m_s: 8.0, spread_m: 22.0, beats_per_s: 2.6, flapping: 0.4 };
const EAGLES: Habits =
    Habits { count: 1.0..2.6, height_m: 30.0..60.0, speed_m_s: 9.0, spread_m: 25.0, beats_per_s: 1.8, flapping: 0.1 };

pub struct Flock {
    kind: FigureKind,
    habits: &'static Habits,
    centre: DVec2,
    height_m: f64,
    rng: Rng,
    /// It comes and goes only out of the player's sight, or by climbing out of it.
    absence_m: f64,
}

pub fn flock(habitat: Habitat, mut rng: Rng, centre: DVec2) -> Result<Option<Flock>, Unknown> {
    let stop = |index: u8| centre + bearing(360.0 * f32::from(index) / f32::from(ROUND_STOPS)).as_dvec2() * ROUND_M;
    let places = (0..ROUND_STOPS).map(stop).chain([centre]);
    let heights_m: Vec<f64> = places.map(|at| habitat.terrain.top_m(at)).collect::<Option<_>>().ok_or(Unknown)?;
    let lowest_m = heights_m.iter().copied().fold(f64::MAX, f64::min);
    let highest_m = heights_m.iter().copied().fold(f64::MIN, f64::max);
    let climate = &habitat.survey.climate;
    let luck = rng.unit(0);
    let (kind, habits) = match () {
        () if lowest_m <= SEA_M && (highest_m > SEA_M || luck < EAGLE_SHARE) => (FigureKind::Gull, &GULLS),
        () if highest_m - lowest_m > RUGGED_M && luck < EAGLE_SHARE => (FigureKind::Eagle, &EAGLES),
        () if lowest_m <= SEA_M || climate.rainfall_mm < LEAST_RAINFALL_MM || climate.temperature_c < COLDEST_C => {
            return Ok(None);
        }
        () if luck < SHARE => (FigureKind::Songbird, &SONGBIRDS),
        () => return Ok(None),
    };
    let height_m = highest_m + f64::from(rng.within(habits.height_m.clone()));
    Ok(Some(Flock { kind, habits, centre, height_m, rng, absence_m: if are_out(habitat) { 0.0 } else { GONE_M } }))
}

/// A flock that leaves flies this far off.
const GONE_M: f64 = 400.0;

fn are_out(habitat: Habitat) -> bool {
    habitat.is_day() && habitat.weather.rain + habitat.weather.snow < FOUL
}

impl Flock {
    pub fn fly(&mut self, habitat: Habitat, time_s: f64, elapsed_s: f32, figures: &mut Vec<Figure>) {
        const BANK_DEG: f32 = 16.0;
        const SWELL_S: f64 = 11.0;
        let habits = self.habits;
        let away_m = f64::from(elapsed_s) * habits.speed_m_s * if are_out(habitat) { -0.5 } else { 0.5 };
        self.absence_m = (self.absence_m + away_m).clamp(0.0, GONE_M);
        if self.absence_m == GONE_M {
            return;
        }
        let turning = self.rng.signed(1).signum();
        let count = self.rng.with(1).within(habits.count.clone()) as u64;
        for rng in (0..count).map(|number| self.rng.with(2).with(number)) {
            let swell = |which: u32| (TAU * (time_s / SWELL_S + f64::from(rng.unit(which)))).sin();
            let spread_m = f64::from(habits.spread_m);
            let along_m = habits.speed_m_s * time_s + spread_m * (2.0 * f64::from(rng.signed(0)) + 0.3 * swell(1));
            let around_deg = turning * ((along_m / ROUND_M).to_degrees() % 360.0) as f32;
            let radius_m = ROUND_M - spread_m * (f64::from(rng.unit(2)) + 0.1 * swell(3));
            let height_m = self.height_m + self.absence_m + 0.4 * spread_m * f64::from(rng.unit(3)) + swell(2);
            let mut bird =
                Figure::new(self.kind, lifted(self.centre + bearing(around_deg).as_dvec2() * radius_m, height_m));
            bird.yaw_deg = around_deg + turning * 90.0;
            bird.roll_deg = turning * BANK_DEG;
            bird.stride = (TAU * (habits.beats_per_s * time_s + f64::from(rng.unit(1))).fract()) as f32;
            bird.effort = (6.0 * (habits.flapping - 0.5 + 0.5 * swell(0) as f32)).clamp(0.0, 1.0);
            bird.variety = rng.0;
            figures.push(bird);
        }
    }
}

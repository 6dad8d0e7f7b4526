//! The weather: a function of the seed, the place with its climate, and the time. It changes no height.
//!
//! One field of noise drifts with the prevailing wind and slowly changes. Where it is highest it rains, for as large a
//! share of the time as the yearly rainfall asks, and around that lies cloud. The numbers were chosen in play.

use crate::geometry::compass::bearing;
use glam::{DVec2, DVec3, FloatExt};
use thalweg_cli::{Ramp, Rng};
use thalweg_engine::render::Weather;
use thalweg_engine::{Climate, World};

const FRONT_M: f64 = 11_000.0;
/// For each hour of the game's clock. Under the default clock the clouds are seen to move as fast.
const DRIFT_M: f64 = 1400.0;
const CHANGE_H: f64 = 16.0;
/// The field's standard deviation, by which it is spread evenly from 0 to 1.
const DEVIATION: f32 = 0.145;
/// The share of the time that it rains: for each metre of rain in a year, and at most.
const WET_SHARE_PER_M: f32 = 0.15;
const WETTEST: f32 = 0.42;
/// Cloud comes this share of the time before the rain, in wet shares and at least.
const CLOUD_LEAD: [f32; 2] = [1.2, 0.03];
/// By its age in hours: a new world begins fair.
const FIRST_CLOUD: Ramp = Ramp(1.5, 4.0);
/// The ground dries, and fresh snow goes, over this many steps of so many hours.
const MEMORY_STEPS: u8 = 6;
const MEMORY_STEP_H: f64 = 0.4;
/// By how hard it has been falling.
const SOAKS: Ramp = Ramp(0.0, 0.3);
const SETTLES: Ramp = Ramp(0.05, 0.6);

/// Around the yearly mean: from night to day, and from one spell to another.
const DAILY_SWING_C: f32 = 3.0;
const WARMEST_H: f32 = 15.0;
const SPELL_SWING_C: f32 = 9.0;
const SPELL_H: f64 = 30.0;
const SNOWS: Ramp = Ramp(2.5, 0.0);

/// By the hour, the yearly rainfall, and the luck of the morning.
const MIST_FORMS: Ramp = Ramp(2.0, 5.0);
const MIST_LIFTS: Ramp = Ramp(9.3, 6.8);
const MIST_DAMP: Ramp = Ramp(300.0, 750.0);
const MIST_LUCK: Ramp = Ramp(0.2, 0.6);

/// In fair weather and under a front.
const WIND_M_S: [f32; 2] = [5.0, 10.0];
const VEER_DEG: f32 = 50.0;

/// What the weather is asked to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Sky {
    /// The recipe's fair sky
    #[default]
    Clear,
    Cloudy,
    Rain,
    Snow,
    Mist,
    /// As in play: by the seed, the place and the time
    Natural,
}

#[derive(Debug, Clone, Copy)]
pub struct Time {
    /// Since the world was made.
    pub age_h: f64,
    /// Of the day.
    pub hour: f32,
}

pub struct Forecast {
    rng: Rng,
    /// Where the wind blows to.
    downwind_deg: f32,
}

/// Value noise from 0 to 1.
fn noise(rng: Rng, at: DVec3) -> f32 {
    let cell = at.floor().as_i64vec3();
    let share = (at - at.floor()).as_vec3().map(|share| Ramp(0.0, 1.0).at(share));
    let corner = |x: i64, y: i64, z: i64| rng.at(cell.x + x, cell.y + y).with((cell.z + z) as u64).unit(0);
    let row = |y: i64, z: i64| corner(0, y, z).lerp(corner(1, y, z), share.x);
    let layer = |z: i64| row(0, z).lerp(row(1, z), share.y);
    layer(0).lerp(layer(1), share.z)
}

impl Forecast {
    pub fn of(world: &World) -> Self {
        let wind_deg: f32 = world.recipe().get("climate.wind_deg").and_then(|text| text.parse().ok()).unwrap_or(0.0);
        Self { rng: Rng(0).named(&world.seed().to_string()).named("weather"), downwind_deg: wind_deg + 180.0 }
    }

    /// All but the floor of the mist, which is the land's to say.
    pub fn at(&self, sky: Sky, place: DVec2, climate: &Climate, time: Time) -> Weather {
        let mut weather = Weather::default();
        match sky {
            Sky::Natural => return self.natural(place, climate, time),
            Sky::Clear => {}
            Sky::Cloudy => weather.cloud = 0.7,
            Sky::Rain => [weather.cloud, weather.rain, weather.wetness] = [1.0, 0.8, 1.0],
            Sky::Snow => [weather.cloud, weather.snow, weather.snow_cover] = [1.0, 0.7, 0.9],
            Sky::Mist => weather.mist = 0.9,
        }
        weather.wind_m_s = (bearing(self.downwind_deg) * WIND_M_S[0].lerp(WIND_M_S[1], weather.cloud)).into();
        weather
    }

    fn natural(&self, place: DVec2, climate: &Climate, time: Time) -> Weather {
        let wet_share = (WET_SHARE_PER_M * climate.rainfall_mm / 1000.0).min(WETTEST);
        let dry_share = 1.0 - wet_share;
        let clouding = Ramp(dry_share - CLOUD_LEAD[0] * wet_share - CLOUD_LEAD[1], dry_share);
        let cloud_at = |place: DVec2| clouding.at(self.front(place, time.age_h));
        let falling_at = |age_h: f64| ((self.front(place, age_h) - dry_share) / wet_share.max(1e-3)).max(0.0).sqrt();
        let recent = (0..MEMORY_STEPS).map(|step| {
            let kept = 1.0 - f32::from(step) / f32::from(MEMORY_STEPS);
            kept * falling_at(time.age_h - f64::from(step) * MEMORY_STEP_H)
        });
        let fallen = recent.sum::<f32>() / (0.5 * f32::from(MEMORY_STEPS + 1));
        let falling = falling_at(time.age_h);
        let frozen = SNOWS.at(self.temperature_c(climate, time));
        let spell = |salt: u64| noise(self.rng.with(salt), (place / (3.0 * FRONT_M)).extend(time.age_h / CHANGE_H));

        let mut weather = Weather::default();
        weather.cloud = cloud_at(place);
        let span_km = 0.5 * FRONT_M / 1000.0;
        weather.cloud_per_km = [DVec2::X, DVec2::Y].map(|way| {
            let step = way * 0.25 * FRONT_M;
            (cloud_at(place + step) - cloud_at(place - step)) / span_km as f32
        });
        weather.rain = falling * (1.0 - frozen);
        weather.snow = falling * frozen;
        weather.wetness = SOAKS.at(fallen) * (1.0 - frozen);
        weather.snow_cover = SETTLES.at(fallen) * frozen;
        let morning = MIST_FORMS.at(time.hour) * MIST_LIFTS.at(time.hour);
        weather.mist = morning * MIST_DAMP.at(climate.rainfall_mm) * MIST_LUCK.at(spell(2)) * (1.0 - weather.cloud);
        let wind = bearing(self.downwind_deg + VEER_DEG * (spell(3) - 0.5));
        weather.wind_m_s = (wind * WIND_M_S[0].lerp(WIND_M_S[1], weather.cloud)).into();
        weather
    }

    /// Spread about evenly from 0 to 1.
    fn front(&self, place: DVec2, age_h: f64) -> f32 {
        /// Makes the logistic curve close to the normal distribution's.
        const STEEPNESS: f32 = 1.7;
        let drifted = place - bearing(self.downwind_deg).as_dvec2() * DRIFT_M * age_h;
        let at = (drifted / FRONT_M).extend(age_h / CHANGE_H);
        let field = 0.72 * noise(self.rng, at) + 0.28 * noise(self.rng.with(1), 2.3 * at);
        FIRST_CLOUD.at(age_h as f32) / (1.0 + (STEEPNESS * (0.5 - field) / DEVIATION).exp())
    }

    fn temperature_c(&self, climate: &Climate, time: Time) -> f32 {
        let daily = ((time.hour - WARMEST_H) / 24.0 * std::f32::consts::TAU).cos();
        let spell = noise(self.rng.with(4), DVec3::Z * time.age_h / SPELL_H);
        climate.temperature_c + DAILY_SWING_C * daily + SPELL_SWING_C * (spell - 0.5)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Recipe;

    fn forecast(seed: u32) -> Forecast {
        Forecast::of(&World::open(&Recipe::load("earth").unwrap(), seed))
    }

    fn climate(temperature_c: f32, rainfall_mm: f32) -> Climate {
        let mut climate = Climate::default();
        climate.temperature_c = temperature_c;
        climate.rainfall_mm = rainfall_mm;
        climate
    }

    fn at(forecast: &Forecast, place: DVec2, climate: &Climate, age_h: f64) -> Weather {
        forecast.at(Sky::Natural, place, climate, Time { age_h, hour: (age_h % 24.0) as f32 })
    }

    /// Every six minutes.
    fn year(seed: u32, climate: &Climate) -> Vec<Weather> {
        let forecast = forecast(seed);
        (0..87_600).map(|step| at(&forecast, DVec2::splat(7e8), climate, f64::from(step) / 10.0)).collect()
    }

    fn share(year: &[Weather], holds: impl Fn(&Weather) -> bool) -> f32 {
        year.iter().filter(|weather| holds(weather)).count() as f32 / year.len() as f32
    }

    #[test]
    fn it_rains_by_the_rainfall_and_snows_where_it_is_cold() {
        let rainy = |rainfall_mm: f32| share(&year(1, &climate(15.0, rainfall_mm)), |weather| weather.rain > 0.0);
        assert_eq!(rainy(0.0), 0.0);
        assert!(rainy(150.0) < 0.03 && (0.1..0.2).contains(&rainy(1000.0)) && rainy(2500.0) > 0.3);
        assert_eq!(share(&year(1, &climate(15.0, 1000.0)), |weather| weather.snow > 0.0), 0.0);
        let cold = year(1, &climate(-10.0, 1000.0));
        assert!(share(&cold, |weather| weather.rain > 0.0) == 0.0 && share(&cold, |weather| weather.snow > 0.0) > 0.1);
    }

    #[test]
    fn rain_falls_from_cloud_and_leaves_the_ground_wet_and_mist_is_for_damp_mornings() {
        let year = year(2, &climate(12.0, 1000.0));
        assert!(year.iter().all(|weather| weather.rain == 0.0 || weather.cloud == 1.0));
        assert!(share(&year, |weather| weather.rain == 0.0 && weather.wetness > 0.3) > 0.005);
        assert!(share(&year, |weather| weather.wetness == 0.0 && weather.cloud == 0.0) > 0.5);
        let at_hour =
            |hour: usize| year.iter().skip(10 * hour).step_by(240).filter(|weather| weather.mist > 0.3).count();
        assert!(at_hour(6) > 100 && at_hour(10) == 0 && at_hour(18) == 0);
        assert_eq!(share(&self::year(2, &climate(25.0, 100.0)), |weather| weather.mist > 0.0), 0.0);
    }

    #[test]
    fn it_depends_on_the_seed_and_travels_downwind() {
        let climate = climate(12.0, 1500.0);
        assert!(year(3, &climate) == year(3, &climate) && year(3, &climate) != year(4, &climate));
        let forecast = forecast(3);
        let downwind = bearing(forecast.downwind_deg).as_dvec2() * 3.0 * DRIFT_M;
        let change = |later_at: DVec2| {
            let cloud = |place: DVec2, age_h: u32| at(&forecast, place, &climate, age_h.into()).cloud;
            (10..3000).map(|age_h| (cloud(DVec2::ZERO, age_h) - cloud(later_at, age_h + 3)).abs()).sum::<f32>()
        };
        assert!(change(downwind) < 0.6 * change(-downwind));
    }
}

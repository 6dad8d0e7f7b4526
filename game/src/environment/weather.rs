//! Computes the weather as a pure function of the seed, the position, its climate and the time.
//!
//! One noise field drifts with the prevailing wind and slowly changes. It rains where the field is highest, with the
//! threshold set so that the fraction of time with rain follows the yearly rainfall. Cloud covers a margin around the
//! rain. The weather never changes a terrain height. The constants were tuned by playing.

use crate::geometry::compass::bearing;
use glam::{DVec2, DVec3, FloatExt};
use thalweg_cli::{Ramp, Rng};
use thalweg_engine::render::Weather;
use thalweg_engine::{Climate, World};

const FRONT_SIZE_M: f64 = 11_000.0;
/// How far the noise field drifts in one game hour. At the default day length, the drawn clouds move at this speed too.
const DRIFT_M_PER_H: f64 = 1400.0;
const CHANGE_H: f64 = 16.0;
/// The standard deviation of the noise field, used to remap the field to a uniform distribution from 0 to 1.
const DEVIATION: f32 = 0.145;
/// The fraction of time with rain, per metre of yearly rainfall.
const WET_FRACTION_PER_M: f32 = 0.15;
const MAX_WET_FRACTION: f32 = 0.42;
/// How far below the rain threshold cloud begins, as a fraction of time: `[factor on the wet fraction, constant]`.
const CLOUD_LEAD: [f32; 2] = [1.2, 0.03];
/// Fades cloud and rain in by the world's age in hours, so that a new world starts with fair weather.
const CLOUD_FADE_IN_H: Ramp = Ramp(1.5, 4.0);
/// Wet ground and fresh snow depend on recent precipitation, which is sampled at this many times, `HISTORY_STEP_H`
/// hours apart. The ground has dried, or the snow has gone, once that window has passed.
const HISTORY_STEPS: u8 = 6;
const HISTORY_STEP_H: f64 = 0.4;
/// Ground wetness as a function of recent precipitation.
const WETNESS_RAMP: Ramp = Ramp(0.0, 0.3);
/// Snow cover as a function of recent precipitation.
const SNOW_COVER_RAMP: Ramp = Ramp(0.05, 0.6);

/// The amplitude of the daily temperature cycle around the yearly mean.
const DAILY_SWING_C: f32 = 3.0;
const WARMEST_H: f32 = 15.0;
/// The range of temperature between a cold spell and a warm one, centred on the yearly mean.
const SPELL_SWING_C: f32 = 9.0;
const SPELL_H: f64 = 30.0;
const SNOW_RAMP_C: Ramp = Ramp(2.5, 0.0);

/// Mist is the product of these four ramps. The first two take the hour of the day, the third takes the yearly rainfall
/// in mm, and the fourth takes a noise value that makes some mornings misty and others clear.
const MIST_FORMS: Ramp = Ramp(2.0, 5.0);
const MIST_LIFTS: Ramp = Ramp(9.3, 6.8);
const MIST_DAMP: Ramp = Ramp(300.0, 750.0);
const MIST_CHANCE: Ramp = Ramp(0.2, 0.6);

/// The air is dry by the yearly rainfall, and damp by it. Heaped clouds also build by day and dissolve by night, and differ
/// from spell to spell.
const DRY_AIR_MM: Ramp = Ramp(800.0, 100.0);
const DAMP_AIR_MM: Ramp = Ramp(900.0, 2600.0);
const DAILY_DRYNESS: f32 = 0.45;
const SPELL_DRYNESS: f32 = 0.9;
const CIRRUS: Ramp = Ramp(0.3, 0.8);

/// Heavy rain in warm air is a thunderstorm.
const STORM_BY_RAIN: Ramp = Ramp(0.55, 0.85);
const STORM_BY_C: Ramp = Ramp(11.0, 17.0);
const STRIKE_INTERVAL_S: f64 = 14.0;
const STRIKE_CHANCE: f32 = 0.6;
const FLASH_S: f32 = 0.45;

/// The wind speed in fair weather and under full cloud.
const WIND_M_S: [f32; 2] = [5.0, 10.0];
const VEER_DEG: f32 = 50.0;

/// Selects either one fixed kind of weather or the simulated weather.
#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Sky {
    /// The fair sky of the place and the hour
    #[default]
    Clear,
    Cloudy,
    Rain,
    /// Heavy rain under dark cloud, with lightning and thunder
    Storm,
    Snow,
    Mist,
    /// As in play: by the seed, the place and the time
    Natural,
}

#[derive(Debug, Clone, Copy)]
pub struct Time {
    /// Game hours since the world was created.
    pub age_h: f64,
    /// The hour of the day.
    pub hour: f32,
    /// Real seconds of play, which time the lightning.
    pub played_s: f64,
}

pub struct WeatherModel {
    rng: Rng,
    /// The compass bearing towards which the prevailing wind blows.
    downwind_deg: f32,
}

/// Value noise from 0 to 1.
fn noise(rng: Rng, at: DVec3) -> f32 {
    let cell = at.floor().as_i64vec3();
    let fraction = (at - at.floor()).as_vec3().map(|fraction| Ramp(0.0, 1.0).at(fraction));
    let corner = |x: i64, y: i64, z: i64| rng.at(cell.x + x, cell.y + y).with((cell.z + z) as u64).unit(0);
    let row = |y: i64, z: i64| corner(0, y, z).lerp(corner(1, y, z), fraction.x);
    let layer = |z: i64| row(0, z).lerp(row(1, z), fraction.y);
    layer(0).lerp(layer(1), fraction.z)
}

impl WeatherModel {
    pub fn of(world: &World) -> Self {
        let wind_deg: f32 = world.recipe().get("climate.wind_deg").and_then(|text| text.parse().ok()).unwrap_or(0.0);
        Self { rng: Rng(0).named(&world.seed().to_string()).named("weather"), downwind_deg: wind_deg + 180.0 }
    }

    /// The weather at `position` and `time`. The caller must fill in `mist_floor_m`, which depends on the terrain.
    pub fn at(&self, sky: Sky, position: DVec2, climate: &Climate, time: Time) -> Weather {
        let mut weather = if sky == Sky::Natural { self.natural(position, climate, time) } else { self.fixed(sky) };
        let spell = |salt: u64| {
            noise(
                self.rng.with(salt),
                (position / (4.0 * FRONT_SIZE_M)).extend((time.age_h + f64::from(time.hour)) / CHANGE_H),
            )
        };
        let convection = ((time.hour - WARMEST_H) / 24.0 * std::f32::consts::TAU).cos();
        weather.dryness = DRY_AIR_MM.at(climate.rainfall_mm) - DAMP_AIR_MM.at(climate.rainfall_mm)
            + DAILY_DRYNESS * (0.3 - convection)
            + SPELL_DRYNESS * (spell(5) - 0.5);
        weather.high_cloud = CIRRUS.at(spell(6) + 0.3 * weather.cloud) * (1.0 - weather.cloud);
        weather.lightning = weather.storm * self.lightning(time.played_s);
        weather
    }

    /// The brightness of the lightning at a moment. Each interval may have one strike, which flickers as it fades.
    fn lightning(&self, played_s: f64) -> f32 {
        let rng = self.rng.named("lightning").with((played_s / STRIKE_INTERVAL_S) as u64);
        let since_s = (played_s % STRIKE_INTERVAL_S) as f32 - 1.0 - rng.unit(0) * (STRIKE_INTERVAL_S as f32 - 2.0);
        let is_lit = rng.unit(1) < STRIKE_CHANCE && (0.0..FLASH_S).contains(&since_s);
        if is_lit {
            (1.0 - since_s / FLASH_S) * (0.75 + 0.25 * (25.0 * since_s).cos()) * (0.4 + 0.6 * rng.unit(2))
        } else {
            0.0
        }
    }

    fn fixed(&self, sky: Sky) -> Weather {
        let mut weather = Weather::default();
        match sky {
            Sky::Storm => [weather.cloud, weather.rain, weather.wetness, weather.storm] = [1.0; 4],
            Sky::Clear | Sky::Natural => {}
            Sky::Cloudy => weather.cloud = 0.7,
            Sky::Rain => [weather.cloud, weather.rain, weather.wetness] = [1.0, 0.8, 1.0],
            Sky::Snow => [weather.cloud, weather.snow, weather.snow_cover] = [1.0, 0.7, 0.9],
            Sky::Mist => weather.mist = 0.9,
        }
        weather.wind_m_s = (bearing(self.downwind_deg) * WIND_M_S[0].lerp(WIND_M_S[1], weather.cloud)).into();
        weather
    }

    fn natural(&self, position: DVec2, climate: &Climate, time: Time) -> Weather {
        let wet_fraction = (WET_FRACTION_PER_M * climate.rainfall_mm / 1000.0).min(MAX_WET_FRACTION);
        let dry_fraction = 1.0 - wet_fraction;
        let clouding = Ramp(dry_fraction - CLOUD_LEAD[0] * wet_fraction - CLOUD_LEAD[1], dry_fraction);
        let cloud_at = |position: DVec2| clouding.at(self.front(position, time.age_h));
        let precipitation_at =
            |age_h: f64| ((self.front(position, age_h) - dry_fraction) / wet_fraction.max(1e-3)).max(0.0).sqrt();
        let recent = (0..HISTORY_STEPS).map(|step| {
            let weight = 1.0 - f32::from(step) / f32::from(HISTORY_STEPS);
            weight * precipitation_at(time.age_h - f64::from(step) * HISTORY_STEP_H)
        });
        let recent_precipitation = recent.sum::<f32>() / (0.5 * f32::from(HISTORY_STEPS + 1));
        let precipitation = precipitation_at(time.age_h);
        let frozen = SNOW_RAMP_C.at(self.temperature_c(climate, time));
        let spell =
            |salt: u64| noise(self.rng.with(salt), (position / (3.0 * FRONT_SIZE_M)).extend(time.age_h / CHANGE_H));

        let mut weather = Weather::default();
        weather.cloud = cloud_at(position);
        let span_km = 0.5 * FRONT_SIZE_M / 1000.0;
        weather.cloud_per_km = [DVec2::X, DVec2::Y].map(|axis| {
            let step = axis * 0.25 * FRONT_SIZE_M;
            (cloud_at(position + step) - cloud_at(position - step)) / span_km as f32
        });
        weather.rain = precipitation * (1.0 - frozen);
        weather.snow = precipitation * frozen;
        weather.wetness = WETNESS_RAMP.at(recent_precipitation) * (1.0 - frozen);
        weather.snow_cover = SNOW_COVER_RAMP.at(recent_precipitation) * frozen;
        weather.storm = STORM_BY_RAIN.at(weather.rain) * STORM_BY_C.at(self.temperature_c(climate, time));
        let morning = MIST_FORMS.at(time.hour) * MIST_LIFTS.at(time.hour);
        weather.mist = morning * MIST_DAMP.at(climate.rainfall_mm) * MIST_CHANCE.at(spell(2)) * (1.0 - weather.cloud);
        let wind = bearing(self.downwind_deg + VEER_DEG * (spell(3) - 0.5));
        weather.wind_m_s = (wind * WIND_M_S[0].lerp(WIND_M_S[1], weather.cloud)).into();
        weather
    }

    /// The value of the drifting noise field, remapped so that it is about uniformly distributed from 0 to 1.
    fn front(&self, position: DVec2, age_h: f64) -> f32 {
        /// With this steepness, the logistic curve approximates the normal distribution's CDF.
        const STEEPNESS: f32 = 1.7;
        let drifted = position - bearing(self.downwind_deg).as_dvec2() * DRIFT_M_PER_H * age_h;
        let at = (drifted / FRONT_SIZE_M).extend(age_h / CHANGE_H);
        let field = 0.72 * noise(self.rng, at) + 0.28 * noise(self.rng.with(1), 2.3 * at);
        CLOUD_FADE_IN_H.at(age_h as f32) / (1.0 + (STEEPNESS * (0.5 - field) / DEVIATION).exp())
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

    fn model(seed: u32) -> WeatherModel {
        WeatherModel::of(&World::open(&Recipe::load("earth").unwrap(), seed))
    }

    fn climate(temperature_c: f32, rainfall_mm: f32) -> Climate {
        let mut climate = Climate::default();
        climate.temperature_c = temperature_c;
        climate.rainfall_mm = rainfall_mm;
        climate
    }

    fn at(model: &WeatherModel, position: DVec2, climate: &Climate, age_h: f64) -> Weather {
        model.at(Sky::Natural, position, climate, Time { age_h, hour: (age_h % 24.0) as f32, played_s: 0.0 })
    }

    /// One year of weather at a fixed position, sampled every six minutes.
    fn year(seed: u32, climate: &Climate) -> Vec<Weather> {
        let model = model(seed);
        (0..87_600).map(|step| at(&model, DVec2::splat(7e8), climate, f64::from(step) / 10.0)).collect()
    }

    fn fraction(year: &[Weather], predicate: impl Fn(&Weather) -> bool) -> f32 {
        year.iter().filter(|weather| predicate(weather)).count() as f32 / year.len() as f32
    }

    #[test]
    fn it_rains_by_the_rainfall_and_snows_where_it_is_cold() {
        let rainy = |rainfall_mm: f32| fraction(&year(1, &climate(15.0, rainfall_mm)), |weather| weather.rain > 0.0);
        assert_eq!(rainy(0.0), 0.0);
        assert!(rainy(150.0) < 0.03 && (0.1..0.2).contains(&rainy(1000.0)) && rainy(2500.0) > 0.3);
        assert_eq!(fraction(&year(1, &climate(15.0, 1000.0)), |weather| weather.snow > 0.0), 0.0);
        let cold = year(1, &climate(-10.0, 1000.0));
        assert!(
            fraction(&cold, |weather| weather.rain > 0.0) == 0.0 && fraction(&cold, |weather| weather.snow > 0.0) > 0.1
        );
    }

    #[test]
    fn rain_falls_from_cloud_and_leaves_the_ground_wet_and_mist_is_for_damp_mornings() {
        let year = year(2, &climate(12.0, 1000.0));
        assert!(year.iter().all(|weather| weather.rain == 0.0 || weather.cloud == 1.0));
        assert!(fraction(&year, |weather| weather.rain == 0.0 && weather.wetness > 0.3) > 0.005);
        assert!(fraction(&year, |weather| weather.wetness == 0.0 && weather.cloud == 0.0) > 0.5);
        let at_hour =
            |hour: usize| year.iter().skip(10 * hour).step_by(240).filter(|weather| weather.mist > 0.3).count();
        assert!(at_hour(6) > 100 && at_hour(10) == 0 && at_hour(18) == 0);
        assert_eq!(fraction(&self::year(2, &climate(25.0, 100.0)), |weather| weather.mist > 0.0), 0.0);
    }

    #[test]
    fn fair_skies_differ_by_climate_and_hour_and_only_warm_rain_thunders() {
        let [desert, coast] = [100.0, 2000.0].map(|rainfall_mm| year(1, &climate(20.0, rainfall_mm)));
        let dryness = |year: &[Weather], hour: usize| {
            year.iter().skip(10 * hour).step_by(240).map(|it| it.dryness).sum::<f32>() / 365.0
        };
        assert!(dryness(&desert, 10) > dryness(&coast, 10) + 1.0 && dryness(&coast, 22) > dryness(&coast, 14) + 0.3);
        assert!((0.1..0.8).contains(&fraction(&desert, |weather| weather.high_cloud > 0.3)));
        assert!(fraction(&coast, |weather| weather.storm > 0.5) > 0.005);
        assert_eq!(fraction(&year(1, &climate(4.0, 2000.0)), |weather| weather.storm > 0.5), 0.0);
    }

    #[test]
    fn it_depends_on_the_seed_and_travels_downwind() {
        let climate = climate(12.0, 1500.0);
        assert!(year(3, &climate) == year(3, &climate) && year(3, &climate) != year(4, &climate));
        let model = model(3);
        let downwind = bearing(model.downwind_deg).as_dvec2() * 3.0 * DRIFT_M_PER_H;
        let change = |later_at: DVec2| {
            let cloud = |position: DVec2, age_h: u32| at(&model, position, &climate, age_h.into()).cloud;
            (10..3000).map(|age_h| (cloud(DVec2::ZERO, age_h) - cloud(later_at, age_h + 3)).abs()).sum::<f32>()
        };
        assert!(change(downwind) < 0.6 * change(-downwind));
    }
}

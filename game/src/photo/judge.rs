//! Works out what a picture really shows, by casting rays from the camera through the drawn land, trees and buildings.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::direction;
use crate::geometry::lines::{flat, lifted};
use crate::player::CollisionScene;
use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};
use std::ops::Range;
use thalweg_engine::render::{Camera, Figure, Weather};
use thalweg_saves::expedition::{Commission, Condition};

/// The `kind` of a subject that is an animal.
pub const CREATURE: &str = "creature";
const DAYLIGHT_H: Range<f32> = 4.8..19.3;
const DAWN_H: Range<f32> = 5.0..7.5;
const NOON_H: Range<f32> = 11.0..14.0;
const DUSK_H: Range<f32> = 16.75..19.25;
const NOT_NIGHT_H: Range<f32> = 4.0..20.0;
/// The least rain, snow or mist that shows in a picture.
const MIN_WEATHER: f32 = 0.25;
/// How far one sees in the thickest mist, and in the heaviest rain or snow.
const MIST_SIGHT_M: f32 = 350.0;
const RAIN_SIGHT_M: f32 = 3500.0;
/// A subject must be as wide as this fraction of the picture's height.
const MIN_SIZE: f32 = 0.15;
/// This many of a subject's six sample points must be in the frame and in plain sight.
const MIN_POINTS: usize = 3;
const MAX_EXPOSURE_EV: f32 = 2.5;
/// A subject is out of focus if it is blurred over more than this fraction of the picture's height.
const MAX_BLUR: f32 = 0.008;
/// Trees and buildings hide a subject only within this distance of the camera, since those farther off are small.
const PROPS_M: f64 = 250.0;
/// What stands within a subject's width of its centre is part of it, up to this distance.
const OWN_GROUND_M: f64 = 40.0;

/// Everything about a picture that decides what it shows.
#[derive(Clone, Copy)]
pub struct Exposure {
    pub camera: Camera,
    /// The tangents of half of the picture's horizontal and vertical angles.
    pub half_size: Vec2,
    pub exposure_ev: f32,
    pub aperture_m: f32,
    pub focus_m: f32,
    pub hour: f32,
    /// `None` if the settings have turned the weather off, in which case no commission insists on one.
    pub weather: Option<Weather>,
}

/// Why a subject does not show, from the worst fault to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sighting {
    OutOfFrame,
    BehindLand,
    BehindProps,
    LostInWeather,
    TooSmall,
    Blurred,
    Clear,
}

pub fn describe(condition: Condition) -> &'static str {
    match condition {
        Condition::Dawn => "at dawn",
        Condition::Noon => "at noon",
        Condition::Dusk => "at dusk",
        Condition::Night => "at night",
        Condition::Rain => "in the rain",
        Condition::Snow => "in falling snow",
        Condition::Mist => "in the mist",
    }
}

pub fn holds(condition: Condition, hour: f32, weather: &Weather) -> bool {
    match condition {
        Condition::Dawn => DAWN_H.contains(&hour),
        Condition::Noon => NOON_H.contains(&hour),
        Condition::Dusk => DUSK_H.contains(&hour),
        Condition::Night => !NOT_NIGHT_H.contains(&hour),
        Condition::Rain => weather.rain > MIN_WEATHER,
        Condition::Snow => weather.snow > MIN_WEATHER,
        Condition::Mist => weather.mist > MIN_WEATHER,
    }
}

pub fn is_weather(condition: Condition) -> bool {
    matches!(condition, Condition::Rain | Condition::Snow | Condition::Mist)
}

pub fn is_light_enough(condition: Option<Condition>, hour: f32) -> bool {
    condition == Some(Condition::Night) || DAYLIGHT_H.contains(&hour)
}

impl Exposure {
    fn depth_if_framed(&self, point: DVec3) -> Option<f32> {
        let offset = (point - DVec3::from(self.camera.position)).as_vec3();
        let [right, up, depth] =
            [self.camera.right(), self.camera.up(), self.camera.forward()].map(|axis| offset.dot(Vec3::from(axis)));
        Vec2::new(right, up).abs().cmplt(self.half_size * depth).all().then_some(depth)
    }

    /// How well something of this width and height shows, whose foot is at `foot`.
    pub fn sighting(&self, terrain: &dyn Terrain, foot: DVec3, [width_m, height_m]: [f32; 2]) -> Sighting {
        let eye = DVec3::from(self.camera.position);
        let aside = (foot - eye).xz().normalize_or_zero().perp() * 0.5 * f64::from(height_m.min(width_m));
        let base_m = terrain.top_m(foot.xz()).unwrap_or(foot.y);
        let points = [-1.0, 0.0, 1.0]
            .map(|side| [0.5, 0.9].map(|up| lifted(foot.xz() + aside * side, base_m + up * f64::from(height_m))));
        let mut points = points.as_flattened().to_vec();
        let mut keeps_enough = |keep: &dyn Fn(DVec3) -> bool| {
            points.retain(|point| keep(*point));
            points.len() >= MIN_POINTS
        };
        let distance_m = eye.distance(lifted(foot.xz(), base_m)) as f32;
        let thickness = |weather: Weather| {
            weather.mist * weather.mist / MIST_SIGHT_M + (weather.rain + weather.snow) / RAIN_SIGHT_M
        };
        let blur = self.aperture_m * (self.focus_m.recip() - distance_m.recip()).abs() / (2.0 * self.half_size.y);
        match () {
            () if !keeps_enough(&|point| self.depth_if_framed(point).is_some()) => Sighting::OutOfFrame,
            () if !keeps_enough(&|point| terrain.is_in_sight(eye, point)) => Sighting::BehindLand,
            () if !keeps_enough(&|point| !is_screened(terrain, eye, point, width_m.into())) => Sighting::BehindProps,
            () if self.weather.is_some_and(|weather| thickness(weather) * distance_m > 1.0) => Sighting::LostInWeather,
            () if width_m / distance_m < MIN_SIZE * 2.0 * self.half_size.y => Sighting::TooSmall,
            () if blur > MAX_BLUR => Sighting::Blurred,
            () => Sighting::Clear,
        }
    }
}

/// Whether a tree or a building stands between the eye and a subject, other than those that are part of it.
fn is_screened(terrain: &dyn Terrain, eye: DVec3, target: DVec3, width_m: f64) -> bool {
    const STEP_M: f64 = 0.5;
    const STEPS_PER_SCENE: usize = 24;
    let steps = ((eye.distance(target) - width_m.min(OWN_GROUND_M)).min(PROPS_M) / STEP_M) as u32;
    let line: Vec<DVec3> = (1..steps).map(|step| eye.move_towards(target, STEP_M * f64::from(step))).collect();
    line.chunks(STEPS_PER_SCENE).any(|part| {
        let collision = CollisionScene::new(terrain, part[part.len() / 2]);
        part.iter().any(|point| collision.blocks_sight(*point))
    })
}

/// What a picture lacks to fulfil a commission. It is empty if nothing is missing.
pub fn faults(commission: &Commission, exposure: &Exposure, terrain: &dyn Terrain, figures: &[Figure]) -> Vec<String> {
    let Commission { subject, size_m, condition, .. } = commission;
    let (name, sighting) = if subject.kind == CREATURE {
        let herd = figures.iter().filter(|figure| figure.kind.name() == subject.name);
        let best = herd.map(|animal| exposure.sighting(terrain, animal.position.into(), *size_m)).max();
        (format!("The {}", subject.name), best.unwrap_or(Sighting::OutOfFrame))
    } else {
        (
            subject.name.replacen("the ", "The ", usize::from(subject.name.starts_with("the "))),
            exposure.sighting(terrain, lifted(flat(subject.position), subject.position[1]), *size_m),
        )
    };
    let lies =
        format!("is not in the frame: look {}", direction(flat(subject.position) - flat(exposure.camera.position)));
    let fault = match sighting {
        Sighting::OutOfFrame => Some(&lies[..]),
        Sighting::BehindLand => Some("is hidden by the land: raise the camera, or move"),
        Sighting::BehindProps => Some("is behind trees or buildings: raise the camera, or move"),
        Sighting::LostInWeather => Some("is lost in the weather: go closer, or wait"),
        Sighting::TooSmall => Some("is too small: go closer, or use a longer focal length"),
        Sighting::Blurred => Some("is out of focus"),
        Sighting::Clear => None,
    };
    let mut faults = Vec::from_iter(fault.map(|fault| format!("{name} {fault}")));
    let is_met = |condition: &Condition| match &exposure.weather {
        Some(weather) => holds(*condition, exposure.hour, weather),
        None => is_weather(*condition) || holds(*condition, exposure.hour, &Weather::default()),
    };
    match condition.filter(|condition| !is_met(condition)) {
        Some(condition) => faults.push(format!("It must be taken {}: wait for that in a camp", describe(condition))),
        None if !is_light_enough(*condition, exposure.hour) => {
            faults.push("It is too dark: wait for daylight in a camp".into())
        }
        None => {}
    }
    if exposure.exposure_ev.abs() > MAX_EXPOSURE_EV {
        faults.push(format!("It is {}exposed", if exposure.exposure_ev > 0.0 { "over" } else { "under" }));
    }
    faults
}

//! Grazing herds and schools of fish. Each animal rests, picks a short straight way that is clear, and takes it.

use super::habitat::{Habitat, Unknown};
use crate::environment::vicinity::ends_of;
use crate::geometry::compass::{bearing, degrees_of, turn_deg};
use crate::geometry::lines::{lifted, nearest, points_along};
use crate::player::Footing;
use glam::{DVec2, DVec3, FloatExt, Vec3Swizzles};
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{Material, StretchKind};

/// Flocks and cattle keep within this of a settlement's houses, and wild herds keep out.
const PASTURE_M: f64 = 450.0;
/// The share of the squares that have a herd, where one could live, and of those that have fish.
const TAME_SHARE: f32 = 0.6;
const WILD_SHARE: f32 = 0.13;
const FISH_SHARE: f32 = 0.55;
const LEAST_RAINFALL_MM: f32 = 250.0;
/// Colder than this, or on stone, the wild herds are goats.
const GOAT_COUNTRY_C: f32 = 4.0;
const LEAST_DEPTH_M: f64 = 0.55;
/// Fish keep this far under the surface, or half way to the bed.
const SWIMMING_M: Range<f32> = 0.25..1.2;
const CHECK_M: f64 = 0.5;
/// Those at the ends of its body are on safe ground too.
const BODY_M: f64 = 1.0;
const NIMBLENESS: f32 = 4.0;

struct Ways {
    count: Range<f32>,
    /// How far they stray from the herd's middle, and how far they go at a time.
    range_m: f32,
    leg_m: Range<f32>,
    rest_s: Range<f32>,
    pace_m_s: f32,
    /// They flee from someone this near, at this pace.
    shy_m: f64,
    flight_m_s: f32,
    radians_per_m: f32,
    steepest: f64,
}

const TAME: Ways = Ways {
    count: 4.0..9.0,
    range_m: 14.0,
    leg_m: 1.0..5.0,
    rest_s: 4.0..25.0,
    pace_m_s: 0.55,
    shy_m: 3.0,
    flight_m_s: 1.8,
    radians_per_m: 6.0,
    steepest: 0.45,
};
const DEER: Ways = Ways { count: 3.0..7.0, shy_m: 16.0, flight_m_s: 6.0, radians_per_m: 3.0, steepest: 0.6, ..TAME };
const GOAT: Ways = Ways { shy_m: 8.0, flight_m_s: 3.5, steepest: 0.9, ..DEER };
const FISH: Ways = Ways { range_m: 4.0, leg_m: 1.0..3.5, rest_s: 0.0..1.5, shy_m: 2.5, radians_per_m: 14.0, ..TAME };

fn ways_of(kind: FigureKind) -> &'static Ways {
    match kind {
        FigureKind::Deer => &DEER,
        FigureKind::Goat => &GOAT,
        FigureKind::Fish => &FISH,
        _ => &TAME,
    }
}

pub struct Animal {
    pub figure: Figure,
    home: DVec2,
    target: DVec2,
    rest_s: f32,
    is_fleeing: bool,
    rng: Rng,
}

fn can_be_at(kind: FigureKind, footing: &Footing, at: DVec2) -> bool {
    if kind == FigureKind::Fish {
        return footing.depth_m(at) > LEAST_DEPTH_M && footing.push_out(at, f64::MIN) == at;
    }
    footing.material(at).is_some()
        && footing.water_m(at).is_none()
        && footing.slope(at, BODY_M).is_some_and(|slope| slope.length() < ways_of(kind).steepest)
        && footing.push_out(at, f64::MIN) == at
}

pub fn herd(habitat: Habitat, rng: Rng, at: DVec2) -> Result<Option<Vec<Animal>>, Unknown> {
    let material = habitat.terrain.material(at).ok_or(Unknown)?;
    let survey = habitat.survey;
    let outside_m =
        |place: &thalweg_engine::Place| DVec3::from(place.position).xz().distance(at) - f64::from(place.radius_m);
    let from_houses_m = survey.settlements.iter().map(outside_m).fold(f64::MAX, f64::min);
    let is_in_crop = |field: &thalweg_engine::Stretch| {
        field.kind == StretchKind::Field
            && nearest(ends_of(field), at).xz().distance(at) < f64::from(field.half_width_m + TAME.range_m)
    };
    let is_tame = from_houses_m < PASTURE_M;
    let kind = match material {
        _ if survey.climate.rainfall_mm < LEAST_RAINFALL_MM || survey.lines.iter().any(is_in_crop) => return Ok(None),
        Material::Grass if is_tame && rng.unit(1) < 0.6 => FigureKind::Sheep,
        Material::Grass if is_tame => FigureKind::Cow,
        _ if is_tame => return Ok(None),
        Material::Scree | Material::Rock => FigureKind::Goat,
        Material::Grass if survey.climate.temperature_c < GOAT_COUNTRY_C => FigureKind::Goat,
        Material::Grass | Material::ForestFloor => FigureKind::Deer,
        _ => return Ok(None),
    };
    Ok((rng.unit(0) < if is_tame { TAME_SHARE } else { WILD_SHARE }).then(|| gather(kind, habitat, rng, at)))
}

pub fn school(habitat: Habitat, rng: Rng, at: DVec2) -> Result<Option<Vec<Animal>>, Unknown> {
    habitat.terrain.material(at).ok_or(Unknown)?;
    // A river is too narrow to be hit by luck.
    let in_rivers = habitat.survey.rivers.iter().map(|river| nearest(ends_of(river), at).xz());
    let mut places =
        [at].into_iter().chain(in_rivers.filter(|middle| middle.distance(at) < 2.0 * f64::from(FISH.range_m)));
    let deep = places.find(|at| habitat.terrain.depth_m(*at) > LEAST_DEPTH_M);
    let is_stocked = !habitat.survey.is_frozen && rng.unit(0) < FISH_SHARE;
    Ok(deep.filter(|_| is_stocked).map(|at| gather(FigureKind::Fish, habitat, rng, at)))
}

fn gather(kind: FigureKind, habitat: Habitat, mut rng: Rng, home: DVec2) -> Vec<Animal> {
    let ways = ways_of(kind);
    let count = rng.within(ways.count.clone()) as u64;
    let animal = |number: u64| {
        let mut rng = rng.with(number);
        let at = home + (bearing(rng.roll(0.0, 360.0)) * rng.roll(0.0, 0.7 * ways.range_m)).as_dvec2();
        let mut figure = Figure::new(kind, lifted(at, 0.0));
        figure.variety = rng.0;
        figure.yaw_deg = rng.roll(0.0, 360.0);
        figure.stoop = rng.roll(0.0, 3.0).min(1.0);
        let animal =
            Animal { figure, home, target: at, rest_s: rng.within(ways.rest_s.clone()), is_fleeing: false, rng };
        can_be_at(kind, &Footing::new(habitat.terrain, at), at).then_some(animal)
    };
    (0..count).filter_map(animal).collect()
}

impl Animal {
    /// Returns `false` once its ground has been flooded, or its water is gone.
    pub fn live(&mut self, habitat: Habitat, elapsed_s: f32) -> bool {
        let kind = self.figure.kind;
        let ways = ways_of(kind);
        let mut at = DVec3::from(self.figure.position).xz();
        let is_startled = habitat.visitor.distance(self.figure.position.into()) < ways.shy_m;
        let is_resting = at == self.target;
        self.rest_s -= elapsed_s;
        if elapsed_s > 0.0 && ((is_startled && (is_resting || !self.is_fleeing)) || (is_resting && self.rest_s < 0.0)) {
            self.pick_target(habitat, at, is_startled);
        }
        let pace_m_s = if self.is_fleeing { ways.flight_m_s } else { ways.pace_m_s };
        let share = (NIMBLENESS * elapsed_s).min(1.0);
        let figure = &mut self.figure;
        if at != self.target {
            figure.yaw_deg += turn_deg(figure.yaw_deg, degrees_of(self.target - at)) * share;
            figure.stride = (figure.stride + ways.radians_per_m * pace_m_s * elapsed_s) % TAU;
            at = at.move_towards(self.target, (pace_m_s * elapsed_s).into());
        }
        figure.effort = figure.effort.lerp(
            if is_resting {
                0.0
            } else if self.is_fleeing {
                1.0
            } else {
                0.55
            },
            share,
        );
        // It looks up before it moves on.
        figure.stoop = figure.stoop.lerp(f32::from(is_resting && self.rest_s > 2.0), 0.4 * share);
        self.settle(habitat, at)
    }

    fn settle(&mut self, habitat: Habitat, at: DVec2) -> bool {
        let terrain = habitat.terrain;
        let figure = &mut self.figure;
        let Some(ground_m) = terrain.ground_m(at) else { return false };
        let depth_m = terrain.depth_m(at);
        if figure.kind == FigureKind::Fish {
            let under_m = f64::from(Rng(figure.variety).within(SWIMMING_M)).min(0.5 * depth_m);
            figure.position = lifted(at, ground_m + depth_m - under_m).into();
            return depth_m > 0.5 * LEAST_DEPTH_M;
        }
        let ahead_m = terrain.ground_m(at + bearing(figure.yaw_deg).as_dvec2() * BODY_M).unwrap_or(ground_m);
        figure.pitch_deg = ((ahead_m - ground_m) / BODY_M).atan().to_degrees() as f32;
        figure.position = lifted(at, ground_m).into();
        depth_m == 0.0
    }

    fn pick_target(&mut self, habitat: Habitat, at: DVec2, is_startled: bool) {
        const SCATTER_DEG: f32 = 60.0;
        let ways = ways_of(self.figure.kind);
        let wanted_deg = match at.distance(self.home) > ways.range_m.into() {
            _ if is_startled => degrees_of(at - habitat.visitor.xz()),
            true => degrees_of(self.home - at),
            false => self.rng.roll(0.0, 360.0),
        };
        let length_m = if is_startled { ways.leg_m.end } else { self.rng.within(ways.leg_m.clone()) };
        let target = at + (bearing(wanted_deg + self.rng.roll(-SCATTER_DEG, SCATTER_DEG)) * length_m).as_dvec2();
        let footing = Footing::new(habitat.terrain, at);
        let mut way = points_along([at, target].map(|end| lifted(end, 0.0)), CHECK_M).skip(1);
        if way.all(|point| can_be_at(self.figure.kind, &footing, point.xz())) {
            self.target = target;
            self.is_fleeing = is_startled;
            self.rest_s = length_m / ways.pace_m_s + self.rng.within(ways.rest_s.clone());
        } else if !is_startled {
            self.rest_s = 0.5;
        }
    }
}

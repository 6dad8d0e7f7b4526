//! Grazing herds and schools of fish. Each animal rests, picks a short straight path that is clear, and follows it.

use super::habitat::{Habitat, NotLoaded};
use crate::environment::nearby::ends_of;
use crate::geometry::compass::{bearing, degrees_of, turn_deg};
use crate::geometry::lines::{lifted, nearest, points_along};
use crate::player::CollisionScene;
use glam::{DVec2, DVec3, FloatExt, Vec3Swizzles};
use std::f32::consts::TAU;
use std::ops::Range;
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{Material, StretchKind};

/// Sheep and cattle spawn only within this distance of a settlement's edge, and wild herds only beyond it.
const PASTURE_M: f64 = 450.0;
/// These three are the probabilities that a suitable spawn cell has a tame herd, a wild herd or a school of fish.
const TAME_CHANCE: f32 = 0.6;
const WILD_CHANCE: f32 = 0.13;
const FISH_CHANCE: f32 = 0.55;
const MIN_RAINFALL_MM: f32 = 250.0;
/// Wild herds are goats instead of deer on grass where the mean temperature is below this, and on rock or scree.
const GOAT_COUNTRY_C: f32 = 4.0;
const MIN_DEPTH_M: f64 = 0.55;
/// Fish swim at a depth in this range, but never deeper than half the depth of the water.
const SWIM_DEPTH_M: Range<f32> = 0.25..1.2;
const CHECK_STEP_M: f64 = 0.5;
/// The slope under an animal is measured this far from its centre, so that the ends of its body are on safe ground too.
const BODY_M: f64 = 1.0;
const SMOOTHING_PER_S: f32 = 4.0;
/// A far animal's height is looked up only now and then: the interval grows by a second for each this many metres from
/// the player. The error stays below a pixel.
const M_PER_SNAP_S: f32 = 600.0;

struct Behaviour {
    count: Range<f32>,
    /// An animal that is farther than this from the herd's centre heads back towards it.
    range_m: f32,
    /// The length of one straight move.
    move_m: Range<f32>,
    rest_s: Range<f32>,
    speed_m_s: f32,
    /// An animal flees, at `flee_m_s`, when the player is nearer than this.
    flee_distance_m: f64,
    flee_m_s: f32,
    radians_per_m: f32,
    max_slope: f64,
}

const TAME: Behaviour = Behaviour {
    count: 4.0..9.0,
    range_m: 14.0,
    move_m: 1.0..5.0,
    rest_s: 4.0..25.0,
    speed_m_s: 0.55,
    flee_distance_m: 3.0,
    flee_m_s: 1.8,
    radians_per_m: 6.0,
    max_slope: 0.45,
};
const DEER: Behaviour =
    Behaviour { count: 3.0..7.0, flee_distance_m: 16.0, flee_m_s: 6.0, radians_per_m: 3.0, max_slope: 0.6, ..TAME };
const GOAT: Behaviour = Behaviour { flee_distance_m: 8.0, flee_m_s: 3.5, max_slope: 0.9, ..DEER };
const FISH: Behaviour =
    Behaviour { range_m: 4.0, move_m: 1.0..3.5, rest_s: 0.0..1.5, flee_distance_m: 2.5, radians_per_m: 14.0, ..TAME };

fn behaviour_of(kind: FigureKind) -> &'static Behaviour {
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
    /// The time since the animal was last put on the ground.
    since_snap_s: f32,
    is_fleeing: bool,
    rng: Rng,
}

fn can_be_at(kind: FigureKind, collision: &CollisionScene, at: DVec2) -> bool {
    if kind == FigureKind::Fish {
        return collision.depth_m(at) > MIN_DEPTH_M && collision.push_out(at, f64::MIN) == at;
    }
    collision.material(at).is_some()
        && collision.water_m(at).is_none()
        && collision.slope(at, BODY_M).is_some_and(|slope| slope.length() < behaviour_of(kind).max_slope)
        && collision.push_out(at, f64::MIN) == at
}

pub fn spawn_herd(habitat: Habitat, rng: Rng, at: DVec2) -> Result<Option<Vec<Animal>>, NotLoaded> {
    let material = habitat.terrain.material(at).ok_or(NotLoaded)?;
    let nearby = habitat.nearby;
    let outside_m =
        |place: &thalweg_engine::Place| DVec3::from(place.position).xz().distance(at) - f64::from(place.radius_m);
    let from_houses_m = nearby.settlements.iter().map(outside_m).fold(f64::MAX, f64::min);
    let is_in_crop = |field: &thalweg_engine::Stretch| {
        field.kind == StretchKind::Field
            && nearest(ends_of(field), at).xz().distance(at) < f64::from(field.half_width_m + TAME.range_m)
    };
    let is_tame = from_houses_m < PASTURE_M;
    let kind = match material {
        _ if nearby.climate.rainfall_mm < MIN_RAINFALL_MM || nearby.lines.iter().any(is_in_crop) => return Ok(None),
        Material::Grass if is_tame && rng.unit(1) < 0.6 => FigureKind::Sheep,
        Material::Grass if is_tame => FigureKind::Cow,
        _ if is_tame => return Ok(None),
        Material::Scree | Material::Rock => FigureKind::Goat,
        Material::Grass if nearby.climate.temperature_c < GOAT_COUNTRY_C => FigureKind::Goat,
        Material::Grass | Material::ForestFloor => FigureKind::Deer,
        _ => return Ok(None),
    };
    Ok((rng.unit(0) < if is_tame { TAME_CHANCE } else { WILD_CHANCE }).then(|| spawn_group(kind, habitat, rng, at)))
}

pub fn spawn_school(habitat: Habitat, rng: Rng, at: DVec2) -> Result<Option<Vec<Animal>>, NotLoaded> {
    habitat.terrain.material(at).ok_or(NotLoaded)?;
    // A random point rarely hits a narrow river, so also try the nearest points on the centre lines of nearby rivers.
    let in_rivers = habitat.nearby.rivers.iter().map(|river| nearest(ends_of(river), at).xz());
    let mut candidates =
        [at].into_iter().chain(in_rivers.filter(|middle| middle.distance(at) < 2.0 * f64::from(FISH.range_m)));
    let deep = candidates.find(|at| habitat.terrain.depth_m(*at) > MIN_DEPTH_M);
    let is_stocked = !habitat.nearby.is_frozen && rng.unit(0) < FISH_CHANCE;
    Ok(deep.filter(|_| is_stocked).map(|at| spawn_group(FigureKind::Fish, habitat, rng, at)))
}

pub fn spawn_group(kind: FigureKind, habitat: Habitat, mut rng: Rng, home: DVec2) -> Vec<Animal> {
    let behaviour = behaviour_of(kind);
    let count = rng.within(behaviour.count.clone()) as u64;
    let animal = |number: u64| {
        let mut rng = rng.with(number);
        let at = home + (bearing(rng.roll(0.0, 360.0)) * rng.roll(0.0, 0.7 * behaviour.range_m)).as_dvec2();
        let mut figure = Figure::new(kind, lifted(at, 0.0));
        figure.variety = rng.0;
        figure.yaw_deg = rng.roll(0.0, 360.0);
        figure.stoop = rng.roll(0.0, 3.0).min(1.0);
        let rest_s = rng.within(behaviour.rest_s.clone());
        let animal = Animal { figure, home, target: at, rest_s, since_snap_s: f32::MAX, is_fleeing: false, rng };
        can_be_at(kind, &CollisionScene::new(habitat.terrain, lifted(at, f64::MAX)), at).then_some(animal)
    };
    (0..count).filter_map(animal).collect()
}

impl Animal {
    /// Advances the animal by one frame. Returns `false` if it must despawn, because its ground has been flooded or
    /// unloaded, or its water has gone.
    pub fn update(&mut self, habitat: Habitat, elapsed_s: f32) -> bool {
        let kind = self.figure.kind;
        let behaviour = behaviour_of(kind);
        let mut at = DVec3::from(self.figure.position).xz();
        let distance_m = habitat.player_feet.distance(self.figure.position.into());
        let is_startled = distance_m < behaviour.flee_distance_m;
        let is_resting = at == self.target;
        self.rest_s -= elapsed_s;
        if elapsed_s > 0.0 && ((is_startled && (is_resting || !self.is_fleeing)) || (is_resting && self.rest_s < 0.0)) {
            self.pick_target(habitat, at, is_startled);
        }
        let speed_m_s = if self.is_fleeing { behaviour.flee_m_s } else { behaviour.speed_m_s };
        let blend = (SMOOTHING_PER_S * elapsed_s).min(1.0);
        let figure = &mut self.figure;
        if at != self.target {
            figure.yaw_deg += turn_deg(figure.yaw_deg, degrees_of(self.target - at)) * blend;
            figure.stride = (figure.stride + behaviour.radians_per_m * speed_m_s * elapsed_s) % TAU;
            at = at.move_towards(self.target, (speed_m_s * elapsed_s).into());
        }
        figure.effort = figure.effort.lerp(
            if is_resting {
                0.0
            } else if self.is_fleeing {
                1.0
            } else {
                0.55
            },
            blend,
        );
        // The animal raises its head shortly before it moves on.
        figure.stoop = figure.stoop.lerp(f32::from(is_resting && self.rest_s > 2.0), 0.4 * blend);
        self.since_snap_s += elapsed_s;
        if elapsed_s > 0.0 && self.since_snap_s < distance_m as f32 / M_PER_SNAP_S {
            figure.position = lifted(at, figure.position[1]).into();
            return true;
        }
        self.since_snap_s = 0.0;
        self.snap_to_ground(habitat, at)
    }

    fn snap_to_ground(&mut self, habitat: Habitat, at: DVec2) -> bool {
        let terrain = habitat.terrain;
        let figure = &mut self.figure;
        let Some(ground_m) = terrain.ground_m(at) else { return false };
        let depth_m = terrain.depth_m(at);
        if figure.kind == FigureKind::Fish {
            let under_m = f64::from(Rng(figure.variety).within(SWIM_DEPTH_M)).min(0.5 * depth_m);
            figure.position = lifted(at, ground_m + depth_m - under_m).into();
            return depth_m > 0.5 * MIN_DEPTH_M;
        }
        let ahead_m = terrain.ground_m(at + bearing(figure.yaw_deg).as_dvec2() * BODY_M).unwrap_or(ground_m);
        figure.pitch_deg = ((ahead_m - ground_m) / BODY_M).atan().to_degrees() as f32;
        figure.position = lifted(at, ground_m).into();
        depth_m == 0.0
    }

    fn pick_target(&mut self, habitat: Habitat, at: DVec2, is_startled: bool) {
        const SCATTER_DEG: f32 = 60.0;
        let behaviour = behaviour_of(self.figure.kind);
        let heading_deg = match at.distance(self.home) > behaviour.range_m.into() {
            _ if is_startled => degrees_of(at - habitat.player_feet.xz()),
            true => degrees_of(self.home - at),
            false => self.rng.roll(0.0, 360.0),
        };
        let length_m = if is_startled { behaviour.move_m.end } else { self.rng.within(behaviour.move_m.clone()) };
        let target = at + (bearing(heading_deg + self.rng.roll(-SCATTER_DEG, SCATTER_DEG)) * length_m).as_dvec2();
        let collision = CollisionScene::new(habitat.terrain, lifted(at, f64::MAX));
        let mut path = points_along([at, target].map(|end| lifted(end, 0.0)), CHECK_STEP_M).skip(1);
        if path.all(|point| can_be_at(self.figure.kind, &collision, point.xz())) {
            self.target = target;
            self.is_fleeing = is_startled;
            self.rest_s = length_m / behaviour.speed_m_s + self.rng.within(behaviour.rest_s.clone());
        } else if !is_startled {
            self.rest_s = 0.5;
        }
    }
}

//! The player's character controller (walking, jumping, swimming and flying), and the camera that follows the player.

mod boat;
#[cfg(test)]
mod cave_tests;
mod collision;
pub mod dry_ground;
mod glider;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod vehicle_tests;
mod vehicles;

pub use boat::{ROW_M_S, current_m_s, current_speed_m_s};
pub use collision::CollisionScene;

use crate::environment::terrain::{AtHeight, Terrain};
use crate::geometry::compass::{degrees_of, turn_deg};
use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};
use glider::Glider;
use std::f32::consts::{PI, TAU};
use thalweg_engine::render::{Camera, Gait, Pose};
use thalweg_engine::{Stretch, WALKABLE_SLOPE, World};
use thalweg_saves::{Craft, PlayerState};

pub const EYE_M: f64 = 1.7;
/// The feet stay this far below a ceiling.
const HEAD_M: f64 = 2.05;
pub const WALK_M_S: f32 = 4.5;
const SPRINT_M_S: f32 = 9.5;
const SWIM_M_S: f32 = 2.6;
const FLY_M_S: f32 = 35.0;
const JUMP_M_S: f32 = 6.8;
/// The speeds of climbing a cliff, without and with a rope.
const CLIMB_M_S: [f32; 2] = [1.3, 3.0];
const GRAVITY_M_S2: f32 = 19.0;
const MAX_FALL_M_S: f32 = 70.0;
/// The depth of a floating swimmer's feet below the water surface.
const FLOAT_M: f64 = 1.3;
/// The slope is measured over this distance ahead, so that a pebble does not count as a cliff.
const STRIDE_M: f64 = 0.6;
const MAX_STEP_S: f32 = 1.0 / 100.0;
const SEATED_EYE_M: f64 = 1.2;
/// The distance of the third-person camera behind a player who is not in a vehicle.
const BOOM_M: f64 = 4.6;
/// The distance of the third-person camera behind a glider or a boat.
const CRAFT_BOOM_M: f64 = 8.0;
/// The player's x and z are clamped to this, which is the engine's range of positions.
const MAX_COORDINATE_M: f64 = 1e9;
const CEILING_M: f64 = 50_000.0;
/// How far the player can go beyond the edge of a bounded world.
const OFFSHORE_M: f64 = 200.0;

/// The movement input for one frame.
#[derive(Debug, Clone, Copy, Default)]
pub struct Controls {
    /// The movement axes: x is to the right, and y is forward.
    pub push: Vec2,
    pub rise: bool,
    pub descend: bool,
    pub sprint: bool,
}

/// The wind that carries the glider, and the rivers that carry the boat.
#[derive(Clone, Copy, Default)]
pub struct Currents<'a> {
    pub wind_m_s: Vec2,
    pub rivers: &'a [Stretch],
    pub rocks: &'a [crate::environment::nearby::rapids::Rock],
}

/// What an expedition changes about the way that the player moves.
#[derive(Clone, Copy)]
pub struct Limits {
    pub has_rope: bool,
    /// Whether rocks and falls can swamp the boat.
    pub swamps: bool,
}

/// Candidate moves for sliding along an obstacle: `shift` itself, and then moves that turn ever farther to either side
/// and are ever shorter.
fn slide_candidates(shift: DVec2) -> impl Iterator<Item = DVec2> {
    [0.0, 0.6, -0.6, 1.2, -1.2].into_iter().map(move |turn: f64| DVec2::from_angle(turn).rotate(shift) * turn.cos())
}

pub struct Player {
    pub feet: DVec3,
    pub velocity: Vec3,
    pub yaw_deg: f32,
    pub pitch_deg: f32,
    pub gait: Gait,
    pub third_person: bool,
    /// Whether the player is frozen in place until the ground at this position has loaded.
    pub waiting: bool,
    /// If set, a waiting player is held this far above whatever ground has loaded so far.
    pub landing_m: Option<f64>,
    /// Whether a waiting player lands on the floor of any cave, and not on the ground above it.
    pub lands_underground: bool,
    /// A running count of footsteps, swimming and rowing strokes, and landings. Each increment plays a sound.
    pub footfalls: u32,
    pub limits: Limits,
    /// What has just stopped the glider or the boat, for a notice.
    pub mishap: Option<&'static str>,
    /// The time until a swamped boat has been bailed out.
    pub bailing_s: f32,
    hull: boat::Hull,
    facing_deg: f32,
    roll_deg: f32,
    /// How hard the player is rowing: 0 at rest, and 1 at normal rowing speed.
    rowing_effort: f32,
    glider: Glider,
    stride: f32,
    /// How far the eye still lags below its normal height after a step up. The lag decays, which smooths the camera.
    eye_lag_m: f64,
}

impl Player {
    pub fn new(state: &PlayerState) -> Self {
        Self {
            feet: state.position.into(),
            velocity: Vec3::ZERO,
            yaw_deg: state.yaw_deg,
            pitch_deg: state.pitch_deg.clamp(-90.0, 90.0),
            gait: match state.craft {
                _ if state.flying => Gait::Flying,
                Some(Craft::Glider) if !state.landing => Gait::Gliding,
                Some(Craft::Boat) => Gait::Boating,
                _ => Gait::OnFoot,
            },
            third_person: state.third_person,
            waiting: true,
            landing_m: state.landing.then_some(0.0),
            facing_deg: state.yaw_deg,
            footfalls: 0,
            limits: Limits { has_rope: true, swamps: false },
            mishap: None,
            bailing_s: 0.0,
            hull: Default::default(),
            lands_underground: false,
            roll_deg: 0.0,
            rowing_effort: 0.0,
            glider: Glider::default(),
            stride: 0.0,
            eye_lag_m: 0.0,
        }
    }

    pub fn state(&self) -> PlayerState {
        let Self { yaw_deg, pitch_deg, third_person, .. } = *self;
        PlayerState {
            position: self.feet.into(),
            yaw_deg,
            pitch_deg,
            flying: self.gait == Gait::Flying,
            third_person,
            landing: self.landing_m.is_some(),
            craft: match self.gait {
                Gait::Gliding => Some(Craft::Glider),
                Gait::Boating => Some(Craft::Boat),
                _ => None,
            },
        }
    }

    pub fn teleport(&mut self, to: DVec2, height_m: f64) {
        self.feet = DVec3::new(to.x, 0.0, to.y);
        self.velocity = Vec3::ZERO;
        self.waiting = true;
        if self.is_in_craft() {
            self.gait = Gait::OnFoot;
        }
        self.landing_m = Some(height_m);
    }

    /// Moves a player who is still waiting after a teleport to `bank`, facing the original destination.
    pub fn move_to_bank(&mut self, bank: DVec2) {
        if bank != self.feet.xz() {
            self.yaw_deg = degrees_of(self.feet.xz() - bank).rem_euclid(360.0);
            self.face_forward();
            self.teleport(bank, 0.0);
        }
    }

    pub fn keep_within(&mut self, world: &World) {
        let half_extent_m =
            world.recipe().size_m().map_or(MAX_COORDINATE_M, |size_m| f64::from(size_m) / 2.0 + OFFSHORE_M);
        let bounds = DVec3::new(half_extent_m, CEILING_M, half_extent_m);
        self.feet = self.feet.clamp(-bounds, bounds);
    }

    pub fn is_in_craft(&self) -> bool {
        matches!(self.gait, Gait::Gliding | Gait::Boating)
    }

    pub fn turn(&mut self, by_deg: Vec2) {
        self.yaw_deg = (self.yaw_deg + by_deg.x).rem_euclid(360.0);
        self.pitch_deg = (self.pitch_deg + by_deg.y).clamp(-89.5, 89.5);
    }

    pub fn face_forward(&mut self) {
        self.facing_deg = self.yaw_deg;
    }

    pub fn toggle_flying(&mut self) {
        self.gait = if self.gait == Gait::Flying { Gait::InAir } else { Gait::Flying };
    }

    /// Keeps a waiting player on the surface while finer chunks load. The wait ends when `has_ground` is true.
    pub fn wait_for_ground(&mut self, collision: &CollisionScene, has_ground: bool) {
        let at = self.feet.xz();
        let from_m = if self.lands_underground { f64::MIN } else { f64::MAX };
        let terrain = AtHeight { height_m: self.landing_m.map_or(self.feet.y, |_| from_m), ..collision.terrain };
        let Some(ground_m) = terrain.ground_m(at) else { return };
        if let Some(height_m) = self.landing_m {
            let takes_deck =
                terrain.hollow(at).is_none() && terrain.water_m(at).is_some() && self.gait != Gait::Boating;
            let deck_m = collision.floor_m(at, ground_m + 12.0).filter(|_| takes_deck);
            self.feet.y = deck_m.unwrap_or(ground_m).max(terrain.water_m(at).unwrap_or(f64::MIN)) + height_m;
        }
        if has_ground {
            self.feet.y = self.feet.y.max(ground_m - EYE_M + 0.2);
            self.waiting = false;
            self.landing_m = None;
        }
    }

    /// Lifts the player out of any ground that has risen since the last move.
    pub fn stay_above(&mut self, collision: &CollisionScene) {
        let floor_m = collision.terrain.hollow(self.feet.xz()).map(|hollow| hollow.floor_m.into());
        self.feet.y = self.feet.y.max(floor_m.or(collision.ground_m(self.feet.xz())).unwrap_or(f64::MIN));
    }

    pub fn advance(&mut self, controls: Controls, collision: &CollisionScene, currents: Currents, elapsed_s: f32) {
        self.bailing_s = (self.bailing_s - elapsed_s).max(0.0);
        let steps = (elapsed_s / MAX_STEP_S).ceil();
        let step_s = elapsed_s / steps;
        for _ in 0..if self.waiting { 0 } else { steps as u32 } {
            match self.gait {
                Gait::Gliding => self.glide(controls, collision, currents, step_s),
                Gait::Boating => self.row(controls, collision, currents, step_s),
                _ => {
                    self.steer(controls, collision, step_s);
                    self.integrate(collision, step_s);
                }
            }
        }
        let velocity_xz = self.velocity.xz();
        if velocity_xz.length() > 0.5 && !self.is_in_craft() {
            self.facing_deg +=
                turn_deg(self.facing_deg, degrees_of(velocity_xz.as_dvec2())) * (12.0 * elapsed_s).min(1.0);
        }
        let (cadence, radians_per_footfall) = match self.gait {
            Gait::Swimming => (2.0 + velocity_xz.length(), PI),
            Gait::Boating => (4.0 * self.rowing_effort.sqrt(), TAU),
            _ => (4.0 * velocity_xz.length().sqrt(), PI),
        };
        let stride = self.stride + cadence * elapsed_s;
        let has_stepped = (stride / radians_per_footfall).floor() > (self.stride / radians_per_footfall).floor();
        let is_heard = matches!(self.gait, Gait::OnFoot | Gait::Swimming | Gait::Boating) && velocity_xz.length() > 0.5;
        self.footfalls += u32::from(has_stepped && is_heard);
        self.stride = stride % TAU;
        self.eye_lag_m *= f64::from((-14.0 * elapsed_s).exp());
    }

    fn steer(&mut self, controls: Controls, collision: &CollisionScene, step_s: f32) {
        let right = Vec3::from(self.eye().right());
        let forward = Vec3::from(self.eye().forward());
        let push = controls.push.clamp_length_max(1.0);
        let lift = Vec3::Y * (f32::from(controls.rise) - f32::from(controls.descend));
        let aimed = right * push.x + forward * push.y + lift;
        let horizontal = right * push.x + Vec3::Y.cross(right) * push.y;
        let (target_velocity, smoothing_per_s) = match self.gait {
            Gait::Flying => {
                let altitude_m = self.feet.y - collision.ground_m(self.feet.xz()).unwrap_or(self.feet.y);
                (
                    aimed
                        * FLY_M_S
                        * (1.0 + (altitude_m as f32 / 400.0).min(4.0))
                        * if controls.sprint { 4.0 } else { 1.0 },
                    4.0,
                )
            }
            Gait::Swimming => {
                let under_m = (collision.water_m(self.feet.xz()).unwrap_or(self.feet.y) - FLOAT_M - self.feet.y) as f32;
                let swim_direction = if under_m < 0.3 && self.pitch_deg > -30.0 { horizontal + lift } else { aimed };
                let swum = swim_direction * SWIM_M_S * if controls.sprint { 1.7 } else { 1.0 };
                let climbs = controls.rise && under_m < 0.3 && self.faces_cliff(collision, horizontal);
                (swum.with_y(if climbs { CLIMB_M_S[1] } else { (swum.y + 0.7).min(4.0 * under_m) }), 4.0)
            }
            gait => {
                let target_velocity = horizontal * if controls.sprint { SPRINT_M_S } else { WALK_M_S };
                self.velocity.y = if gait == Gait::OnFoot && controls.rise {
                    JUMP_M_S
                } else {
                    (self.velocity.y - GRAVITY_M_S2 * step_s).max(-MAX_FALL_M_S)
                };
                // Holding jump climbs a cliff, so that the player can get out of any pit.
                if controls.rise && self.faces_cliff(collision, horizontal) {
                    self.velocity.y = self.velocity.y.max(CLIMB_M_S[usize::from(self.limits.has_rope)]);
                }
                (target_velocity.with_y(self.velocity.y), if gait == Gait::OnFoot { 14.0 } else { 2.0 })
            }
        };
        self.velocity += (target_velocity - self.velocity) * (smoothing_per_s * step_s).min(1.0);
    }

    fn faces_cliff(&self, collision: &CollisionScene, offset: Vec3) -> bool {
        let ahead = self.feet.xz() + offset.xz().as_dvec2().normalize_or_zero() * STRIDE_M;
        collision.ground_m(ahead).is_some_and(|ground_m| ground_m > self.feet.y + collision.step_m(ahead))
    }

    fn integrate(&mut self, collision: &CollisionScene, step_s: f32) {
        let from = self.feet.xz();
        let shift = (self.velocity * step_s).as_dvec3();
        let flying = self.gait == Gait::Flying;
        let step_m = collision.step_m(from);
        let max_floor_m = self.feet.y + step_m;
        let highest_m = self.feet.y
            + if self.gait == Gait::Swimming {
                FLOAT_M + step_m
            } else {
                step_m.max(f64::from(WALKABLE_SLOPE) * STRIDE_M + 0.1)
            };
        // Ground that has not loaded blocks movement like a wall. The player slides along ground that is too steep.
        let is_in_cave = collision.terrain.hollow(from).is_some();
        let is_open = |offset: &DVec2| {
            let ahead = collision.ground_m(from + offset.normalize_or_zero() * STRIDE_M);
            collision.ground_m(from + *offset).is_some_and(|ground_m| !is_in_cave || ground_m <= highest_m)
                && ((flying && !is_in_cave) || ahead.is_some_and(|ahead_m| ahead_m <= highest_m))
        };
        let offset = slide_candidates(shift.xz()).find(is_open).unwrap_or_default();
        let to = collision.push_out(collision.push_off_rails(from + offset, self.feet.y), max_floor_m);
        let Some(floor_m) = collision.floor_m(to, max_floor_m) else { return };

        if is_in_cave && floor_m > highest_m {
            return;
        }

        let mut height_m = self.feet.y + shift.y;
        if let Some(max_m) =
            collision.terrain.ceiling_m(to).map(|ceiling_m| ceiling_m - HEAD_M).filter(|max_m| height_m > *max_m)
        {
            height_m = max_m;
            self.velocity.y = self.velocity.y.min(0.0);
        }
        // Snap to the ground when walking downhill, so that the player does not hop.
        let landed = height_m <= floor_m || (self.gait == Gait::OnFoot && shift.y <= 0.0 && height_m - floor_m < 0.3);
        if landed {
            let ledge_m = floor_m - self.feet.y;
            self.eye_lag_m = (self.eye_lag_m + if ledge_m > 0.15 && !flying { ledge_m } else { 0.0 }).min(1.1);
            height_m = floor_m;
            self.velocity.y = self.velocity.y.max(0.0);
        }
        self.feet = DVec3::new(to.x, height_m, to.y);
        let afloat = collision
            .water_m(to)
            .is_some_and(|water_m| water_m - floor_m > FLOAT_M && height_m < water_m - FLOAT_M + 0.25);
        self.footfalls += u32::from(self.gait == Gait::InAir && (landed || afloat));
        self.gait = match () {
            () if flying => Gait::Flying,
            () if afloat => Gait::Swimming,
            () if landed => Gait::OnFoot,
            () => Gait::InAir,
        };
    }

    fn eye_position(&self) -> DVec3 {
        self.feet + DVec3::Y * if self.gait == Gait::Boating { SEATED_EYE_M } else { EYE_M - self.eye_lag_m }
    }

    pub fn eye(&self) -> Camera {
        Camera::new(self.eye_position(), self.yaw_deg, self.pitch_deg)
    }

    /// The camera to draw from. In third person it is as far behind the eye as it can be without entering the ground or
    /// a building.
    pub fn camera(&self, collision: &CollisionScene) -> Camera {
        const SAMPLES: u32 = 92;
        let eye = self.eye();
        if !self.third_person {
            return eye;
        }
        let boom_m = if self.is_in_craft() { CRAFT_BOOM_M } else { BOOM_M };
        let boom = (Vec3::from(eye.up()) * 0.1 - Vec3::from(eye.forward())).as_dvec3() * boom_m;
        let samples = (1..=SAMPLES).map(|sample| self.eye_position() + boom * (f64::from(sample) / f64::from(SAMPLES)));
        let farthest = samples.take_while(|sample| !collision.blocks_camera(*sample)).last();
        Camera::new(farthest.unwrap_or(self.eye_position()), self.yaw_deg, self.pitch_deg)
    }

    pub fn pose(&self, camera: &Camera) -> Pose {
        let mut pose = Pose::new(self.feet, self.facing_deg);
        pose.gait = self.gait;
        pose.speed_m_s = self.velocity.xz().length();
        pose.roll_deg = if self.is_in_craft() { self.roll_deg } else { 0.0 };
        pose.stride = self.stride;
        pose.shadow_only = self.eye_position().distance(camera.position.into()) < 0.7;
        pose
    }
}

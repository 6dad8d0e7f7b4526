//! The player: walking, jumping, swimming and flying, and the camera that follows.

mod boat;
mod footing;
mod glider;
pub mod landfall;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod voyage_tests;
mod voyaging;

pub use footing::Footing;

use crate::geometry::compass::{degrees_of, turn_deg};
use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};
use glider::Glider;
use std::f32::consts::{PI, TAU};
use thalweg_engine::render::{Camera, Gait, Pose};
use thalweg_engine::{Stretch, WALKABLE_SLOPE, World};
use thalweg_saves::{Craft, PlayerState};

pub const EYE_M: f64 = 1.7;
const WALK_M_S: f32 = 4.5;
const SPRINT_M_S: f32 = 9.5;
const SWIM_M_S: f32 = 2.6;
const FLY_M_S: f32 = 35.0;
const JUMP_M_S: f32 = 6.8;
const CLIMB_M_S: f32 = 3.0;
const GRAVITY_M_S2: f32 = 19.0;
const FASTEST_FALL_M_S: f32 = 70.0;
/// How deep a swimmer's feet hang.
const FLOAT_M: f64 = 1.3;
/// How far ahead the slope is judged, so that a pebble does not count as a cliff.
const STRIDE_M: f64 = 0.6;
const LONGEST_STEP_S: f32 = 1.0 / 100.0;
const SEATED_EYE_M: f64 = 1.2;
/// How far the camera trails in third person: on foot, and behind a glider or a boat.
const BOOM_M: f64 = 4.6;
const CRAFT_BOOM_M: f64 = 8.0;
/// The player stays within the range of positions, and under a ceiling.
const FARTHEST_M: f64 = 1e9;
const CEILING_M: f64 = 50_000.0;
/// How far beyond a bounded world's rim one can go.
const OFFSHORE_M: f64 = 200.0;

/// What the player is being told to do.
#[derive(Debug, Clone, Copy, Default)]
pub struct Controls {
    /// To the right, and forward.
    pub push: Vec2,
    pub rise: bool,
    pub descend: bool,
    pub sprint: bool,
}

/// What carries a glider and a boat.
#[derive(Clone, Copy, Default)]
pub struct Elements<'a> {
    pub wind_m_s: Vec2,
    pub rivers: &'a [Stretch],
}

/// A shift, and then ever more sideways and shorter ones, by which one slides along what is in the way.
fn veers(shift: DVec2) -> impl Iterator<Item = DVec2> {
    [0.0, 0.6, -0.6, 1.2, -1.2].into_iter().map(move |turn: f64| DVec2::from_angle(turn).rotate(shift) * turn.cos())
}

pub struct Player {
    pub feet: DVec3,
    pub velocity: Vec3,
    pub yaw_deg: f32,
    pub pitch_deg: f32,
    pub gait: Gait,
    pub third_person: bool,
    /// Held still until the ground here has loaded.
    pub waiting: bool,
    /// While waiting, kept this far above whatever ground there is so far.
    pub landing_m: Option<f64>,
    /// How many steps, strokes and landings there have been.
    pub footfalls: u32,
    facing_deg: f32,
    roll_deg: f32,
    /// Of rowing.
    effort: f32,
    glider: Glider,
    stride: f32,
    /// How far the eye still trails after a step up.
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
            roll_deg: 0.0,
            effort: 0.0,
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

    /// Moves a player who is still waiting to land onto the bank, looking at the place that they were bound for.
    pub fn step_ashore(&mut self, bank: DVec2) {
        if bank != self.feet.xz() {
            self.yaw_deg = degrees_of(self.feet.xz() - bank).rem_euclid(360.0);
            self.face_forward();
            self.teleport(bank, 0.0);
        }
    }

    pub fn keep_within(&mut self, world: &World) {
        let reach_m = world.recipe().size_m().map_or(FARTHEST_M, |size_m| f64::from(size_m) / 2.0 + OFFSHORE_M);
        let bounds = DVec3::new(reach_m, CEILING_M, reach_m);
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

    /// Rides on the ground as it is refined. `has_ground` ends the wait.
    pub fn wait(&mut self, footing: &Footing, has_ground: bool) {
        let at = self.feet.xz();
        let Some(ground_m) = footing.ground_m(at) else { return };
        if let Some(height_m) = self.landing_m {
            let takes_deck = footing.water_m(at).is_some() && self.gait != Gait::Boating;
            let deck_m = footing.floor_m(at, ground_m + 12.0).filter(|_| takes_deck);
            self.feet.y = deck_m.unwrap_or(ground_m).max(footing.water_m(at).unwrap_or(f64::MIN)) + height_m;
        }
        if has_ground {
            self.feet.y = self.feet.y.max(ground_m - EYE_M + 0.2);
            self.waiting = false;
            self.landing_m = None;
        }
    }

    /// Lifts it out of ground that has risen since it moved.
    pub fn stay_above(&mut self, footing: &Footing) {
        self.feet.y = self.feet.y.max(footing.ground_m(self.feet.xz()).unwrap_or(f64::MIN));
    }

    pub fn advance(&mut self, controls: Controls, footing: &Footing, elements: Elements, elapsed_s: f32) {
        let steps = (elapsed_s / LONGEST_STEP_S).ceil();
        let step_s = elapsed_s / steps;
        for _ in 0..if self.waiting { 0 } else { steps as u32 } {
            match self.gait {
                Gait::Gliding => self.glide(controls, footing, elements, step_s),
                Gait::Boating => self.row(controls, footing, elements, step_s),
                _ => {
                    self.steer(controls, footing, step_s);
                    self.travel(footing, step_s);
                }
            }
        }
        let pace = self.velocity.xz();
        if pace.length() > 0.5 && !self.is_in_craft() {
            self.facing_deg += turn_deg(self.facing_deg, degrees_of(pace.as_dvec2())) * (12.0 * elapsed_s).min(1.0);
        }
        let (cadence, radians_a_footfall) = match self.gait {
            Gait::Swimming => (2.0 + pace.length(), PI),
            Gait::Boating => (4.0 * self.effort.sqrt(), TAU),
            _ => (4.0 * pace.length().sqrt(), PI),
        };
        let stride = self.stride + cadence * elapsed_s;
        let has_fallen = (stride / radians_a_footfall).floor() > (self.stride / radians_a_footfall).floor();
        let is_heard = matches!(self.gait, Gait::OnFoot | Gait::Swimming | Gait::Boating) && pace.length() > 0.5;
        self.footfalls += u32::from(has_fallen && is_heard);
        self.stride = stride % TAU;
        self.eye_lag_m *= f64::from((-14.0 * elapsed_s).exp());
    }

    fn steer(&mut self, controls: Controls, footing: &Footing, step_s: f32) {
        let right = Vec3::from(self.eye().right());
        let forward = Vec3::from(self.eye().forward());
        let push = controls.push.clamp_length_max(1.0);
        let lift = Vec3::Y * (f32::from(controls.rise) - f32::from(controls.descend));
        let aimed = right * push.x + forward * push.y + lift;
        let level = right * push.x + Vec3::Y.cross(right) * push.y;
        let (wanted, grip) = match self.gait {
            Gait::Flying => {
                let altitude_m = self.feet.y - footing.ground_m(self.feet.xz()).unwrap_or(self.feet.y);
                (
                    aimed
                        * FLY_M_S
                        * (1.0 + (altitude_m as f32 / 400.0).min(4.0))
                        * if controls.sprint { 4.0 } else { 1.0 },
                    4.0,
                )
            }
            Gait::Swimming => {
                let under_m = (footing.water_m(self.feet.xz()).unwrap_or(self.feet.y) - FLOAT_M - self.feet.y) as f32;
                let stroke = if under_m < 0.3 && self.pitch_deg > -30.0 { level + lift } else { aimed };
                let swum = stroke * SWIM_M_S * if controls.sprint { 1.7 } else { 1.0 };
                (swum.with_y((swum.y + 0.7).min(4.0 * under_m)), 4.0)
            }
            gait => {
                let wanted = level * if controls.sprint { SPRINT_M_S } else { WALK_M_S };
                self.velocity.y = if gait == Gait::OnFoot && controls.rise {
                    JUMP_M_S
                } else {
                    (self.velocity.y - GRAVITY_M_S2 * step_s).max(-FASTEST_FALL_M_S)
                };
                // So no pit is a trap.
                if controls.rise && self.faces_cliff(footing, level) {
                    self.velocity.y = self.velocity.y.max(CLIMB_M_S);
                }
                (wanted.with_y(self.velocity.y), if gait == Gait::OnFoot { 14.0 } else { 2.0 })
            }
        };
        self.velocity += (wanted - self.velocity) * (grip * step_s).min(1.0);
    }

    fn faces_cliff(&self, footing: &Footing, way: Vec3) -> bool {
        let ahead = self.feet.xz() + way.xz().as_dvec2().normalize_or_zero() * STRIDE_M;
        footing.ground_m(ahead).is_some_and(|ground_m| ground_m > self.feet.y + footing.step_m(ahead))
    }

    fn travel(&mut self, footing: &Footing, step_s: f32) {
        let from = self.feet.xz();
        let shift = (self.velocity * step_s).as_dvec3();
        let flying = self.gait == Gait::Flying;
        let step_m = footing.step_m(from);
        let reach_m = self.feet.y + step_m;
        let highest_m = self.feet.y
            + if self.gait == Gait::Swimming {
                FLOAT_M + step_m
            } else {
                step_m.max(f64::from(WALKABLE_SLOPE) * STRIDE_M + 0.1)
            };
        // Ground that has not loaded is a wall. Ground that is too steep is slid along.
        let open = |way: &DVec2| {
            let ahead = footing.ground_m(from + way.normalize_or_zero() * STRIDE_M);
            footing.ground_m(from + *way).is_some() && (flying || ahead.is_some_and(|ahead_m| ahead_m <= highest_m))
        };
        let way = veers(shift.xz()).find(open).unwrap_or_default();
        let to = footing.push_out(footing.off_rails(from + way, self.feet.y), reach_m);
        let Some(floor_m) = footing.floor_m(to, reach_m) else { return };

        let mut height_m = self.feet.y + shift.y;
        // Walking downhill stays on the ground instead of hopping.
        let landed = height_m <= floor_m || (self.gait == Gait::OnFoot && shift.y <= 0.0 && height_m - floor_m < 0.3);
        if landed {
            let ledge_m = floor_m - self.feet.y;
            self.eye_lag_m = (self.eye_lag_m + if ledge_m > 0.15 && !flying { ledge_m } else { 0.0 }).min(1.1);
            height_m = floor_m;
            self.velocity.y = self.velocity.y.max(0.0);
        }
        self.feet = DVec3::new(to.x, height_m, to.y);
        let afloat = footing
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

    /// In third person, as far behind the eye as is clear of the ground and of houses.
    pub fn camera(&self, footing: &Footing) -> Camera {
        const STOPS: u32 = 92;
        let eye = self.eye();
        if !self.third_person {
            return eye;
        }
        let boom_m = if self.is_in_craft() { CRAFT_BOOM_M } else { BOOM_M };
        let boom = (Vec3::from(eye.up()) * 0.1 - Vec3::from(eye.forward())).as_dvec3() * boom_m;
        let stops = (1..=STOPS).map(|stop| self.eye_position() + boom * (f64::from(stop) / f64::from(STOPS)));
        let farthest = stops.take_while(|stop| !footing.hides(*stop)).last();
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

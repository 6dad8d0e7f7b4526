//! Moves the player in the glider and in the boat, and handles entering and leaving them.

use super::collision::CollisionScene;
use super::{Controls, Currents, Player, boat, glider};
use crate::environment::nearby::rapids;
use crate::geometry::compass::{bearing, degrees_of, turn_deg};
use crate::geometry::lines::lifted;
use glam::{DVec2, FloatExt, Vec2, Vec3, Vec3Swizzles};
use thalweg_engine::render::Gait;

/// These four are the rates of exponential smoothing for the glider's velocity, the boat's velocity, the glider's roll
/// and the boat's heading.
const GLIDER_SMOOTHING_PER_S: f32 = 2.2;
const BOAT_SMOOTHING_PER_S: f32 = 5.0;
const ROLL_SMOOTHING_PER_S: f32 = 2.5;
const HULL_SMOOTHING_PER_S: f32 = 1.8;
/// A glider that is opened less than this far above the surface is launched upwards.
const LAUNCH_BELOW_M: f64 = 4.0;
const FALL_M_S: f64 = 14.0;
const ROCKING_DEG: f32 = 2.0;

/// The ground must fall away by this much for the glider to take off, at each of these distances ahead.
const TAKE_OFF_SLOPE: f64 = 0.2;
const TAKE_OFF_M: [f64; 2] = [20.0, 45.0];
/// The fraction of a full launch that a run down a slope gives.
const RUN_FRACTION: f32 = 0.55;
/// A rock stops the boat if it stands this far out of the water.
const ROCK_M: f64 = 0.2;
/// The boat scrapes over what has held it for this long, so that it is never wedged.
const WEDGED_S: f32 = 1.2;
/// A knock at more than this speed ships water, and this many within about `DRAIN_S` each swamp the boat.
const KNOCK_M_S: f32 = 5.0;
const SWAMPING_KNOCKS: f32 = 2.5;
const DRAIN_S: f32 = 14.0;
const KNOCK_DEG: f32 = 14.0;
/// A higher drop swamps a boat that is not lowered on a rope.
const SWAMPING_DROP_M: f64 = 5.0;
const BAILING_S: f32 = 12.0;

impl Player {
    /// Whether the player is high in the air, or faces down a slope that is steep enough to take off from.
    pub fn can_take_off(&self, collision: &CollisionScene) -> bool {
        let below_m = |ahead_m: f64| {
            collision
                .top_m(self.feet.xz() + bearing(self.yaw_deg).as_dvec2() * ahead_m)
                .map_or(0.0, |top_m| self.feet.y - top_m)
        };
        below_m(0.0) > LAUNCH_BELOW_M
            || TAKE_OFF_M.into_iter().all(|ahead_m| below_m(ahead_m) > TAKE_OFF_SLOPE * ahead_m)
    }

    /// Opens the glider with a run, in place of the high launch of [`Player::toggle_glider`].
    pub fn take_off(&mut self, collision: &CollisionScene) {
        self.toggle_glider(collision);
        self.glider.launch_s *= RUN_FRACTION;
    }

    pub fn toggle_glider(&mut self, collision: &CollisionScene) {
        if self.gait == Gait::Gliding {
            return self.gait = Gait::InAir;
        }
        let is_low = collision.top_m(self.feet.xz()).is_some_and(|top_m| self.feet.y < top_m + LAUNCH_BELOW_M);
        self.glider.launch_s = if is_low { glider::LAUNCH_S } else { 0.0 };
        self.gait = Gait::Gliding;
        self.face_forward();
    }

    /// Enters or leaves the boat. Returns `false` if there is no water nearby to launch it on.
    pub fn toggle_boat(&mut self, collision: &CollisionScene, currents: Currents) -> bool {
        if self.gait == Gait::Boating {
            self.gait = Gait::InAir;
            return true;
        }
        let Some(at) = self.water_within_reach(collision, currents) else { return false };
        self.feet = lifted(at, collision.top_m(at).unwrap_or(self.feet.y));
        self.velocity = Vec3::ZERO;
        self.gait = Gait::Boating;
        self.hull = boat::Hull::default();
        self.face_forward();
        true
    }

    pub fn water_within_reach(&self, collision: &CollisionScene, currents: Currents) -> Option<DVec2> {
        const REACH_M: f64 = 15.0;
        let at = boat::launch_position(&**collision, currents.rivers, self.feet.xz(), boat::LAUNCH_REACH_M)?;
        ((collision.top_m(at)? - self.feet.y).abs() < REACH_M).then_some(at)
    }

    pub(super) fn glide(&mut self, controls: Controls, collision: &CollisionScene, currents: Currents, step_s: f32) {
        let [turn_deg_s, bank_deg] = glider::turning(self.facing_deg, self.yaw_deg, controls.push.x);
        let [aside_deg_s, _] = glider::turning(0.0, 0.0, controls.push.x);
        self.facing_deg += turn_deg_s * step_s;
        self.turn(Vec2::X * aside_deg_s * step_s);
        self.roll_deg = self.roll_deg.lerp(bank_deg, ROLL_SMOOTHING_PER_S * step_s);
        let lift_m_s = glider::lift_m_s(&**collision, self.feet, currents.wind_m_s);
        let target_velocity =
            self.glider.velocity(self.facing_deg, controls.push.y, currents.wind_m_s, lift_m_s, step_s);
        self.velocity = self.velocity.lerp(target_velocity, GLIDER_SMOOTHING_PER_S * step_s);

        let moved = self.feet + (self.velocity * step_s).as_dvec3();
        let at = collision.push_out(moved.xz(), moved.y);
        // Ground that has not loaded blocks movement like a wall.
        let Some(top_m) = collision.top_m(at) else { return };
        if collision.terrain.ceiling_m(self.feet.xz()).is_some() && top_m > moved.y + 1.0 {
            return self.gait = Gait::InAir;
        }
        self.feet = lifted(at, moved.y.max(top_m));
        if self.glider.launch_s == 0.0 && collision.is_in_crown(self.feet) {
            (self.gait, self.velocity, self.mishap) = (Gait::InAir, Vec3::ZERO, Some("A tree has caught the glider"));
        } else if moved.y < top_m && self.glider.launch_s == 0.0 {
            self.gait = Gait::InAir;
        }
    }

    /// The boat's position after moving by `shift` and sliding along any bank. Returns `None` if the boat is stranded
    /// on dry land, for example because the ground has been raised.
    fn moved_afloat(
        &self,
        collision: &CollisionScene,
        Currents { rivers, .. }: Currents,
        shift: DVec2,
    ) -> Option<DVec2> {
        let terrain = &**collision;
        let from = self.feet.xz();
        if !boat::floats_at(terrain, rivers, from) {
            // The boat is stranded only where the ground is known to be dry. Coarse chunks have no separate water
            // surface, and a brook's polyline arrives slightly later than its terrain.
            let is_dry = terrain.material(from).is_some() && terrain.water_m(from).is_none();
            let afloat = boat::launch_position(terrain, rivers, from, boat::REFLOAT_REACH_M);
            return afloat.or(Some(from).filter(|_| !is_dry));
        }
        let is_open = |offset: &DVec2| {
            boat::floats_at(terrain, rivers, from + *offset)
                && !boat::is_bow_blocked(terrain, rivers, from, self.feet.y, *offset)
        };
        Some(from + super::slide_candidates(shift).find(is_open).unwrap_or_default())
    }

    /// Returns where the boat ends up, when rocks keep it from `at`.
    fn fend_off(&mut self, collision: &CollisionScene, currents: Currents, at: DVec2, step_s: f32) -> DVec2 {
        let hull = &mut self.hull;
        hull.shipped = (hull.shipped - step_s / DRAIN_S).max(0.0);
        hull.heel_deg *= 1.0 - ROLL_SMOOTHING_PER_S * step_s;
        let clear = collision.push_out(at, self.feet.y + ROCK_M);
        let Some(normal) = (clear - at).as_vec2().try_normalize() else {
            hull.held_s = (hull.held_s - step_s).clamp(0.0, WEDGED_S);
            return at;
        };
        let impact_m_s = -self.velocity.xz().dot(normal);
        let is_knock = hull.held_s == 0.0 && impact_m_s > KNOCK_M_S;
        hull.held_s += step_s;
        if hull.held_s > WEDGED_S || !boat::floats_at(&**collision, currents.rivers, clear) {
            return at;
        }
        if is_knock {
            hull.shipped += 1.0;
            hull.held_s += 0.5 * WEDGED_S;
            hull.heel_deg = KNOCK_DEG.copysign(self.velocity.xz().perp_dot(normal));
            self.footfalls += 1;
        }
        self.velocity += Vec3::new(normal.x, 0.0, normal.y) * impact_m_s.max(0.0) * if is_knock { 1.6 } else { 1.0 };
        clear
    }

    pub(super) fn row(&mut self, controls: Controls, collision: &CollisionScene, currents: Currents, step_s: f32) {
        let from = self.feet.xz();
        let right = Vec3::from(self.eye().right()).xz();
        let push = controls.push.clamp_length_max(1.0);
        let rowed =
            (right * push.x - right.perp() * push.y) * if controls.sprint { boat::ROW_HARD_M_S } else { boat::ROW_M_S };
        let target_velocity =
            rowed + (boat::current_m_s(currents.rivers, from) * rapids::slack(currents.rocks, from)).as_vec2();
        let velocity_xz = self.velocity.xz().lerp(target_velocity, BOAT_SMOOTHING_PER_S * step_s);
        self.velocity = Vec3::new(velocity_xz.x, 0.0, velocity_xz.y);
        self.rowing_effort = rowed.length() / boat::ROW_M_S;
        // The bow points the way that the boat is rowed, even against a stronger current.
        let heading = if push == Vec2::ZERO { velocity_xz } else { rowed };
        if heading.length() > 0.5 {
            let turned_deg = turn_deg(self.facing_deg, degrees_of(heading.as_dvec2())) * HULL_SMOOTHING_PER_S * step_s;
            self.facing_deg += turned_deg;
            // While drifting, the view turns with the boat, so that the player keeps looking down the river.
            if push == Vec2::ZERO {
                self.turn(Vec2::X * turned_deg);
            }
        }
        self.roll_deg = ROCKING_DEG * (0.7 * (from.x + from.y)).sin() as f32 + self.hull.heel_deg;

        let Some(at) = self.moved_afloat(collision, currents, (velocity_xz * step_s).as_dvec2()) else {
            return self.gait = Gait::InAir;
        };
        let at = self.fend_off(collision, currents, at, step_s);
        let Some(top_m) = collision.top_m(at) else { return };
        let height_m = top_m.max(self.feet.y - FALL_M_S * f64::from(step_s));
        let has_plunged = height_m == top_m && self.hull.dropped_m > SWAMPING_DROP_M && !self.limits.has_rope;
        self.hull.dropped_m = if height_m > top_m { self.hull.dropped_m + self.feet.y - height_m } else { 0.0 };
        self.feet = lifted(at, height_m);
        if self.limits.swamps && (has_plunged || self.hull.shipped > SWAMPING_KNOCKS) {
            (self.gait, self.bailing_s) = (Gait::InAir, BAILING_S);
            self.mishap =
                Some(if has_plunged { "The fall has swamped the boat" } else { "The rocks have swamped the boat" });
        }
        if controls.rise {
            self.velocity.y = super::JUMP_M_S;
            self.gait = Gait::InAir;
        }
    }
}

//! The player under a glider or in a boat.

use super::footing::Footing;
use super::{Controls, Elements, Player, boat, glider};
use crate::geometry::compass::{degrees_of, turn_deg};
use crate::geometry::lines::lifted;
use glam::{DVec2, FloatExt, Vec2, Vec3, Vec3Swizzles};
use thalweg_engine::render::Gait;

/// The share of the way to their steady state that each goes in a second.
const GLIDER_GRIP: f32 = 2.2;
const BOAT_GRIP: f32 = 5.0;
const ROLL_GRIP: f32 = 2.5;
const HULL_GRIP: f32 = 1.8;
/// Lower than this, an opened glider is launched.
const LAUNCH_BELOW_M: f64 = 4.0;
const FALL_M_S: f64 = 14.0;
const ROCKING_DEG: f32 = 2.0;

impl Player {
    pub fn toggle_glider(&mut self, footing: &Footing) {
        if self.gait == Gait::Gliding {
            return self.gait = Gait::InAir;
        }
        let is_low = footing.top_m(self.feet.xz()).is_some_and(|top_m| self.feet.y < top_m + LAUNCH_BELOW_M);
        self.glider.launch_s = if is_low { glider::LAUNCH_S } else { 0.0 };
        self.gait = Gait::Gliding;
        self.face_forward();
    }

    /// Returns `false` if there is no water to put it on.
    pub fn toggle_boat(&mut self, footing: &Footing, elements: Elements) -> bool {
        if self.gait == Gait::Boating {
            self.gait = Gait::InAir;
            return true;
        }
        let Some(at) = self.water_within_reach(footing, elements) else { return false };
        self.feet = lifted(at, footing.top_m(at).unwrap_or(self.feet.y));
        self.velocity = Vec3::ZERO;
        self.gait = Gait::Boating;
        self.face_forward();
        true
    }

    pub fn water_within_reach(&self, footing: &Footing, elements: Elements) -> Option<DVec2> {
        const REACH_M: f64 = 15.0;
        let at = boat::launching_place(&**footing, elements.rivers, self.feet.xz(), boat::LAUNCH_REACH_M)?;
        ((footing.top_m(at)? - self.feet.y).abs() < REACH_M).then_some(at)
    }

    pub(super) fn glide(&mut self, controls: Controls, footing: &Footing, elements: Elements, step_s: f32) {
        let [turn_deg_s, bank_deg] = glider::turning(self.facing_deg, self.yaw_deg, controls.push.x);
        let [aside_deg_s, _] = glider::turning(0.0, 0.0, controls.push.x);
        self.facing_deg += turn_deg_s * step_s;
        self.turn(Vec2::X * aside_deg_s * step_s);
        self.roll_deg = self.roll_deg.lerp(bank_deg, ROLL_GRIP * step_s);
        let lift_m_s = glider::lift_m_s(&**footing, self.feet, elements.wind_m_s);
        let wanted = self.glider.velocity(self.facing_deg, controls.push.y, elements.wind_m_s, lift_m_s, step_s);
        self.velocity = self.velocity.lerp(wanted, GLIDER_GRIP * step_s);

        let moved = self.feet + (self.velocity * step_s).as_dvec3();
        let at = footing.push_out(moved.xz(), moved.y);
        // Ground that has not loaded is a wall.
        let Some(top_m) = footing.top_m(at) else { return };
        self.feet = lifted(at, moved.y.max(top_m));
        if moved.y < top_m && self.glider.launch_s == 0.0 {
            self.gait = Gait::InAir;
        }
    }

    /// Where the boat comes to, sliding along a bank. `None` if it lies high and dry, as on ground that has risen.
    fn moved_afloat(&self, footing: &Footing, Elements { rivers, .. }: Elements, shift: DVec2) -> Option<DVec2> {
        let terrain = &**footing;
        let from = self.feet.xz();
        if !boat::floats_at(terrain, rivers, from) {
            // Coarse ground has no water of its own, and a brook's line comes a moment after the ground does.
            let is_dry = terrain.material(from).is_some() && terrain.water_m(from).is_none();
            let afloat = boat::launching_place(terrain, rivers, from, boat::REFLOAT_REACH_M);
            return afloat.or(Some(from).filter(|_| !is_dry));
        }
        let is_open = |way: &DVec2| {
            boat::floats_at(terrain, rivers, from + *way)
                && !boat::is_bow_blocked(terrain, rivers, from, self.feet.y, *way)
        };
        Some(from + super::veers(shift).find(is_open).unwrap_or_default())
    }

    pub(super) fn row(&mut self, controls: Controls, footing: &Footing, elements: Elements, step_s: f32) {
        let from = self.feet.xz();
        let right = Vec3::from(self.eye().right()).xz();
        let push = controls.push.clamp_length_max(1.0);
        let rowed =
            (right * push.x - right.perp() * push.y) * if controls.sprint { boat::ROW_HARD_M_S } else { boat::ROW_M_S };
        let wanted = rowed + boat::current_m_s(elements.rivers, from).as_vec2();
        let pace = self.velocity.xz().lerp(wanted, BOAT_GRIP * step_s);
        self.velocity = Vec3::new(pace.x, 0.0, pace.y);
        self.effort = rowed.length() / boat::ROW_M_S;
        if pace.length() > 0.5 {
            let turned_deg = turn_deg(self.facing_deg, degrees_of(pace.as_dvec2())) * HULL_GRIP * step_s;
            self.facing_deg += turned_deg;
            // One who drifts is turned with the boat, and so keeps looking down the river.
            if push == Vec2::ZERO {
                self.turn(Vec2::X * turned_deg);
            }
        }
        self.roll_deg = ROCKING_DEG * (0.7 * (from.x + from.y)).sin() as f32;

        let Some(at) = self.moved_afloat(footing, elements, (pace * step_s).as_dvec2()) else {
            return self.gait = Gait::InAir;
        };
        let Some(top_m) = footing.top_m(at) else { return };
        self.feet = lifted(at, top_m.max(self.feet.y - FALL_M_S * f64::from(step_s)));
        if controls.rise {
            self.velocity.y = super::JUMP_M_S;
            self.gait = Gait::InAir;
        }
    }
}

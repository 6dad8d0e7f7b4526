//! Moves the player along a scripted flight. The `fly` and `tune` commands, the tests and the benchmarks all use it.

use crate::arguments::{Fly, Heading};
use crate::geometry::compass::bearing;
use crate::player::Player;
use crate::sound::WavRecorder;
use glam::{DVec2, Vec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::render::Gait;
use thalweg_engine::{Edits, Gpu, Result, Streamer};

const PITCH_DEG: f32 = -7.0;

pub struct Flight {
    pub plan: Fly,
    /// The time flown, counted from when the ground under the player first loaded.
    pub flown_s: f64,
    pub tape: Option<WavRecorder>,
    /// The strokes that are still to be added once the view is full.
    pub late_edits: Option<Edits>,
    teleports: u64,
}

impl Flight {
    pub fn new(plan: Fly) -> Self {
        Self { plan, flown_s: 0.0, tape: None, late_edits: None, teleports: 0 }
    }

    /// Creates a flight, with the files that the plan names: it reads the strokes, and starts recording the sound.
    pub fn with_files(plan: Fly) -> Result<Self> {
        let late_edits = plan.late_edits.as_deref().map(Edits::load).transpose()?;
        let tape = plan.audio.as_deref().map(|path| WavRecorder::start(path, plan.seconds)).transpose()?;
        Ok(Self { tape, late_edits, ..Self::new(plan) })
    }

    pub fn finish_tape(&mut self) -> Result<()> {
        self.tape.take().map_or(Ok(()), WavRecorder::finish)
    }

    fn clearance_m(&self) -> f64 {
        if self.plan.speed > 0.0 { self.plan.height } else { 0.0 }
    }

    pub fn board(&self, player: &mut Player) {
        // `Heading::Inland` needs nothing here, because that heading was set while the world was opened.
        if let Some(Heading::Degrees(heading_deg)) = self.plan.heading {
            player.yaw_deg = heading_deg as f32;
        }
        player.lands_underground = self.plan.underground;
        if self.plan.speed > 0.0 {
            player.gait = Gait::Flying;
            player.pitch_deg = PITCH_DEG;
            player.landing_m = player.landing_m.map(|_| self.plan.height);
        }
    }

    pub fn is_over(&self) -> bool {
        self.flown_s >= self.plan.seconds
    }

    pub fn advance(&mut self, player: &mut Player, streamer: &Streamer<impl Gpu>, elapsed_s: f64) {
        let elapsed_s = elapsed_s.min(self.plan.seconds - self.flown_s);
        self.flown_s += elapsed_s;
        if self
            .plan
            .teleport_every
            .is_some_and(|every_s| self.flown_s >= every_s * (self.teleports + 1) as f64 && !self.is_over())
        {
            self.teleports += 1;
            let rng = Rng(self.teleports).with(0);
            let jump = bearing(360.0 * rng.unit(0)) * (20_000.0 + 40_000.0 * rng.unit(1));
            return player.teleport(player.feet.xz() + jump.as_dvec2(), self.clearance_m());
        }
        if self.plan.speed == 0.0 {
            return;
        }
        let velocity = bearing(player.yaw_deg).as_dvec2() * self.plan.speed;
        let at = player.feet.xz() + velocity * elapsed_s;
        let top_m = |at: DVec2| streamer.ground_at(at).map(|ground| f64::from(ground.top_m(at)));
        let mut height_m = player.feet.y;
        if let Some(below_m) = top_m(at) {
            let ahead_m = top_m(at + velocity * 0.3).unwrap_or(below_m).max(below_m);
            height_m =
                (height_m + (ahead_m + self.plan.height - height_m) * (3.0 * elapsed_s).min(1.0)).max(below_m + 3.0);
        }
        player.feet = [at.x, height_m, at.y].into();
        player.velocity = Vec3::new(velocity.x as f32, 0.0, velocity.y as f32);
    }
}

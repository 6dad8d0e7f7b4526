//! Holds `graphics.target_fps` by lowering quality, and gives it back when there is room. It has no clock of its own,
//! and changes only a copy of the settings.

mod load;
mod notches;
#[cfg(test)]
mod tests;

use crate::performance::timing::Timing;
use load::{Load, Reason};
use notches::{DETAIL_NOTCHES, DETAIL_STEP, FIRST_SCALE_NOTCHES, QualityLevel, SCALE_STEP, most_scale_notches};
use serde::Serialize;
use std::time::Duration;
use thalweg_engine::Settings;

/// Frames are judged in runs that are at least this long and this many.
const RUN: Duration = Duration::from_millis(400);
const RUN_FRAMES: usize = 4;
/// After a change, so many frames are passed over: the GPU's times come that late.
const SETTLING_FRAMES: usize = 3;
/// Unless frames take this many periods, they must be slow for this long. A shorter spell is the system's doing as often
/// as not.
const FAR_TOO_SLOW: f32 = 1.3;
const GRACE: Duration = Duration::from_secs(1);
/// Busy workers are usually filling a view, and soon done. Detail is lowered only if they stay in the way this long.
const WORKERS_GRACE: Duration = Duration::from_secs(3);
/// Quality is lowered to take this share of the period, and raised only if it would then take less than the second.
const AIM: f32 = 0.88;
const ROOM: f32 = 0.8;
const MOST_NOTCHES_AT_ONCE: u8 = 4;
/// How long there must be room before quality is raised. It grows each time that a raise does not last.
const PATIENCE: Duration = Duration::from_secs(2);
const PATIENCE_GROWTH: u32 = 4;
const LONGEST_PATIENCE: Duration = Duration::from_secs(128);
const LASTING: Duration = Duration::from_secs(15);
/// If this many notches of render scale, which halve the pixels, leave this share of the GPU's time, pixels are not
/// what it is short of.
const TRIAL_NOTCHES: u8 = 4;
const NO_BETTER: f32 = 0.95;

/// What the governor did, and why.
#[derive(Debug, Clone, Serialize)]
pub struct Change {
    pub reason: Reason,
    pub message: String,
}

#[derive(Default)]
pub struct Governor {
    /// The settings that `in_force` was made from.
    user: Settings,
    in_force: Settings,
    notches: QualityLevel,
    /// The sum of all intervals.
    now: Duration,
    run: Vec<Timing>,
    settling: usize,
    /// What the last runs have all shown, and since when.
    trend: Option<(Reason, Duration)>,
    /// The notches of scale, and the GPU's load, before the scale was lowered in the present slow spell.
    descent: Option<(u8, f32)>,
    is_scale_futile: bool,
    raised_at: Option<Duration>,
    failed_raises: u32,
}

impl Governor {
    /// The user's settings, turned down. A change to how they draw starts the search anew.
    pub fn settings(&mut self, user: &Settings) -> &Settings {
        if *user != self.user {
            if user.graphics != self.user.graphics || user.view != self.user.view {
                *self = Self::default();
            }
            self.user = user.clone();
            self.in_force = self.notches.apply(user);
        }
        &self.in_force
    }

    pub fn observe(&mut self, frame: Timing) -> Option<Change> {
        let target_fps = self.user.graphics.target_fps;
        self.now += frame.interval;
        self.settling = self.settling.saturating_sub(1);
        if target_fps == 0.0 || self.settling > 0 {
            return None;
        }
        self.run.push(frame);
        let length: Duration = self.run.iter().map(|frame| frame.interval).sum();
        if length < RUN || self.run.len() < RUN_FRAMES {
            return None;
        }
        let load = Load::of(&std::mem::take(&mut self.run), frame.period(target_fps));
        let reason = load.bottleneck().or_else(|| self.raised(&load).map(|_| Reason::Room));
        let since =
            self.trend.filter(|(known, _)| Some(*known) == reason).map_or(self.now - length, |(_, since)| since);
        self.trend = reason.map(|reason| (reason, since));
        self.descent.take_if(|_| !load.is_slow());
        self.decide(&load, reason?, self.now - since)
    }

    fn decide(&mut self, load: &Load, reason: Reason, lasted: Duration) -> Option<Change> {
        if reason != Reason::Room && load.interval < FAR_TOO_SLOW && lasted < GRACE {
            return None;
        }
        let notches = match reason {
            Reason::Gpu => self.spare_the_gpu(load),
            Reason::MainThread => self.less_detail(),
            Reason::Workers => self.less_detail().filter(|_| lasted >= WORKERS_GRACE),
            Reason::Room => self.raised(load).filter(|_| lasted >= self.patience()),
        }?;
        let is_last_raise_recent = self.raised_at.take().map(|at| self.now < at + LASTING);
        match (reason, is_last_raise_recent) {
            (Reason::Room, Some(_)) => self.failed_raises = 0,
            (_, Some(true)) => self.failed_raises += 1,
            _ => {}
        }
        self.raised_at = (reason == Reason::Room).then_some(self.now);
        self.is_scale_futile &= notches != QualityLevel::default();
        self.notches = notches;
        self.in_force = notches.apply(&self.user);
        self.trend = None;
        self.settling = SETTLING_FRAMES;
        let scale = self.in_force.graphics.render_scale;
        let detail = self.in_force.view.detail;
        let plants_m = self.in_force.graphics.plant_distance_m;
        let why = load.explain(reason);
        Some(Change {
            reason,
            message: format!("render scale {scale:.2}, detail {detail:.2}, trees to {plants_m:.0} m: {why}"),
        })
    }

    /// A raise that has lasted shows that things have changed.
    fn patience(&self) -> Duration {
        let longest = if self.raised_at.is_some() { LASTING } else { LONGEST_PATIENCE };
        PATIENCE.saturating_mul(PATIENCE_GROWTH.saturating_pow(self.failed_raises)).min(longest)
    }

    fn less_detail(&self) -> Option<QualityLevel> {
        (self.notches.detail < DETAIL_NOTCHES).then(|| QualityLevel { detail: self.notches.detail + 1, ..self.notches })
    }

    fn spare_the_gpu(&mut self, load: &Load) -> Option<QualityLevel> {
        let gpu = load.gpu?;
        let scale = self.notches.scale;
        let (first_scale, first_gpu) = *self.descent.get_or_insert((scale, gpu));
        if scale >= first_scale + TRIAL_NOTCHES
            && gpu > NO_BETTER * first_gpu
            && let Some(notches) = self.less_detail()
        {
            self.is_scale_futile = true;
            return Some(QualityLevel { scale: first_scale, ..notches });
        }
        let has_detail_left = self.notches.detail < DETAIL_NOTCHES;
        let most = most_scale_notches(&self.user).min(if has_detail_left { FIRST_SCALE_NOTCHES } else { u8::MAX });
        if scale >= most || (self.is_scale_futile && has_detail_left) {
            self.descent = None;
            return self.less_detail();
        }
        // The GPU's time is taken to go with the number of pixels.
        let needed = (AIM / gpu).log(SCALE_STEP * SCALE_STEP).ceil() as u8;
        Some(QualityLevel { scale: (scale + needed.clamp(1, MOST_NOTCHES_AT_ONCE)).min(most), ..self.notches })
    }

    /// One notch more, if it should fit. What was given up last comes back first.
    fn raised(&self, load: &Load) -> Option<QualityLevel> {
        let QualityLevel { scale, detail } = self.notches;
        // With no clock on the GPU, only trying tells.
        let gpu = load.gpu.unwrap_or(0.0);
        let detail_fits = gpu.max(load.main) / (DETAIL_STEP * DETAIL_STEP) < ROOM;
        let scale_fits = gpu / (SCALE_STEP * SCALE_STEP) < ROOM;
        match () {
            () if load.is_slow() => None,
            () if detail > 0 && scale <= FIRST_SCALE_NOTCHES && detail_fits => {
                Some(QualityLevel { scale, detail: detail - 1 })
            }
            () if scale > 0 && scale_fits => Some(QualityLevel { scale: scale - 1, detail }),
            () => None,
        }
    }
}

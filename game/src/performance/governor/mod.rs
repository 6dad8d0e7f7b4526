//! The quality governor: holds `graphics.target_fps` by lowering the effects, the render scale and the detail, and
//! raises them again when there is headroom. It measures time only by summing frame intervals, and changes only a copy
//! of the settings.

mod load;
mod quality_level;
#[cfg(test)]
mod tests;

use crate::performance::timing::Timing;
use load::{Load, Reason};
use quality_level::{
    DETAIL_FACTOR, MAX_DETAIL_STEPS, QualityLevel, SCALE_FACTOR, SCALE_STEPS_BEFORE_DETAIL, effect_steps,
    max_scale_steps, with_little_memory,
};
use serde::Serialize;
use std::time::Duration;
use thalweg_engine::Settings;

/// Frames are evaluated in batches that last at least this long, and have at least `MIN_BATCH_FRAMES` frames.
const MIN_BATCH_TIME: Duration = Duration::from_millis(400);
const MIN_BATCH_FRAMES: usize = 4;
/// The length of the pause after a change, during which frames are ignored, since GPU times arrive this many frames
/// late.
const COOLDOWN_FRAMES: usize = 3;
/// If frames take at least this many periods, the quality is lowered without waiting for `GRACE`.
const FAR_TOO_SLOW: f32 = 1.3;
/// Slightly slow frames must persist for this long. A shorter slow spell is as often as not caused by the system.
const GRACE: Duration = Duration::from_secs(1);
/// The detail is lowered because of busy workers only after this long. They are usually loading a view, and soon
/// finish.
const WORKERS_GRACE: Duration = Duration::from_secs(3);
/// When the render scale is lowered, it is chosen so that the GPU should take this fraction of the period.
const TARGET_LOAD: f32 = 0.88;
/// The quality is raised only if frames are predicted to take less than this fraction of the period afterwards.
const MAX_LOAD_AFTER_RAISE: f32 = 0.8;
/// The factor by which restoring one effect is predicted to multiply the GPU's time.
const EFFECT_COST: f32 = 1.15;
/// A GPU lowers its clock until it is 70 to 95% busy, so its time cannot show that there is headroom. While frames are
/// on time, a raise is therefore tried after this many times the usual delay, even if it is not predicted to fit.
const PROBE_DELAY_FACTOR: u32 = 4;
const MAX_STEPS_AT_ONCE: u8 = 4;
/// How long there must be headroom before the quality is raised. Each failed raise multiplies the delay by
/// `RAISE_BACKOFF`.
const RAISE_DELAY: Duration = Duration::from_secs(2);
const RAISE_BACKOFF: u32 = 4;
const MAX_RAISE_DELAY: Duration = Duration::from_secs(128);
/// A raise has failed if the quality has to be lowered again within this time.
const RAISE_PROBATION: Duration = Duration::from_secs(15);
/// If lowering the render scale by this many steps, which about halves the pixels, still leaves more than
/// `NO_GAIN_RATIO` of the GPU's time, then the GPU is not limited by pixels.
const TRIAL_STEPS: u8 = 4;
const NO_GAIN_RATIO: f32 = 0.95;

/// A change of quality by the governor, with its reason.
#[derive(Debug, Clone, Serialize)]
pub struct Change {
    pub reason: Reason,
    pub message: String,
}

#[derive(Default)]
pub struct Governor {
    /// The user's settings, from which `effective` was derived.
    user: Settings,
    /// Whether the GPU has run out of memory in this run. That outlasts any change of the settings.
    saves_memory: bool,
    /// The user's settings with `quality_level` applied.
    effective: Settings,
    quality_level: QualityLevel,
    /// The governor's clock: the sum of all frame intervals that it has observed.
    now: Duration,
    batch: Vec<Timing>,
    cooldown: usize,
    /// The reason that the most recent batches have all shown, and the time at which the first of them began.
    trend: Option<(Reason, Duration)>,
    /// The render scale's step count and the GPU's load from before the scale was first lowered in the current slow
    /// spell.
    scale_baseline: Option<(u8, f32)>,
    /// Whether lowering the render scale has been found not to help, so that the detail is lowered first.
    is_scale_ineffective: bool,
    /// If the last change was a raise, its time and the level before it.
    last_raise: Option<(Duration, QualityLevel)>,
    failed_raises: u32,
    /// The number of effect steps that the player has been told of.
    announced_effects: u8,
}

impl Governor {
    /// Returns the user's settings, reduced to the current quality level. A change to the `graphics` or `view` settings
    /// resets the governor.
    pub fn settings(&mut self, user: &Settings) -> &Settings {
        if *user != self.user {
            if user.graphics != self.user.graphics || user.view != self.user.view {
                *self = Self { saves_memory: self.saves_memory, ..Self::default() };
            }
            self.user = user.clone();
            self.derive_settings();
        }
        &self.effective
    }

    fn derive_settings(&mut self) {
        self.effective = self.quality_level.apply(&self.user);
        if self.saves_memory {
            self.effective = with_little_memory(&self.effective);
        }
    }

    /// Caps the settings that take video memory. Returns `false` if they are capped already.
    pub fn save_memory(&mut self) -> bool {
        let is_first = !std::mem::replace(&mut self.saves_memory, true);
        self.derive_settings();
        is_first
    }

    /// Returns a notice for the player when an effect is first lowered, who might otherwise think it broken.
    pub fn take_notice(&mut self) -> Option<String> {
        let effects = self.quality_level.effects;
        (effects > self.announced_effects).then(|| {
            self.announced_effects = effects;
            format!("To hold {} fps, the game goes without {}", self.user.graphics.target_fps, self.dropped_effects())
        })
    }

    fn dropped_effects(&self) -> String {
        let dropped = effect_steps(&self.user).take(self.quality_level.effects.into());
        dropped.map(|step| step.name).collect::<Vec<_>>().join(", ")
    }

    /// Records one frame's timing. Returns the change of quality, if this frame completes a batch that calls for one.
    pub fn observe(&mut self, frame: Timing) -> Option<Change> {
        let target_fps = self.user.graphics.target_fps;
        self.now += frame.interval;
        self.cooldown = self.cooldown.saturating_sub(1);
        if target_fps == 0.0 || self.cooldown > 0 {
            return None;
        }
        self.batch.push(frame);
        let length: Duration = self.batch.iter().map(|frame| frame.interval).sum();
        if length < MIN_BATCH_TIME || self.batch.len() < MIN_BATCH_FRAMES {
            return None;
        }
        let load = Load::of(&std::mem::take(&mut self.batch), frame.period(target_fps));
        let reason = load.bottleneck().or_else(|| self.raised(&load).map(|_| Reason::Room));
        let since =
            self.trend.filter(|(known, _)| Some(*known) == reason).map_or(self.now - length, |(_, since)| since);
        self.trend = reason.map(|reason| (reason, since));
        self.scale_baseline.take_if(|_| !load.is_slow());
        self.decide(&load, reason?, self.now - since)
    }

    fn decide(&mut self, load: &Load, reason: Reason, lasted: Duration) -> Option<Change> {
        // A raise that the GPU cannot bear is taken back at once, and by no more than it raised.
        let on_probation = self.last_raise.filter(|(at, _)| self.now < *at + RAISE_PROBATION).map(|(_, before)| before);
        let taken_back = on_probation.filter(|_| reason == Reason::Gpu && load.interval < FAR_TOO_SLOW);
        if reason != Reason::Room && load.interval < FAR_TOO_SLOW && lasted < GRACE && taken_back.is_none() {
            return None;
        }
        let quality_level = match reason {
            Reason::Gpu => taken_back.or_else(|| self.reduce_gpu_load(load)),
            Reason::MainThread => self.less_detail(),
            Reason::Workers => self.less_detail().filter(|_| lasted >= WORKERS_GRACE),
            Reason::Room => {
                self.raised(load).filter(|(_, fits)| lasted >= self.raise_delay(*fits)).map(|(level, _)| level)
            }
        }?;
        match reason {
            Reason::Room if self.last_raise.is_some() => self.failed_raises = 0,
            Reason::Room => {}
            _ => self.failed_raises += u32::from(on_probation.is_some()),
        }
        self.last_raise = (reason == Reason::Room).then_some((self.now, self.quality_level));
        self.is_scale_ineffective &= quality_level != QualityLevel::default();
        self.quality_level = quality_level;
        self.derive_settings();
        self.trend = None;
        self.cooldown = COOLDOWN_FRAMES;
        let scale = self.effective.graphics.render_scale;
        let detail = self.effective.view.detail;
        let plants_m = self.effective.graphics.plant_distance_m;
        let why = load.explain(reason);
        let dropped = self.dropped_effects();
        let without = if dropped.is_empty() { dropped } else { format!(", without {dropped}") };
        Some(Change {
            reason,
            message: format!("render scale {scale:.2}, detail {detail:.2}, trees to {plants_m:.0} m{without}: {why}"),
        })
    }

    /// Returns how long frames must be on time before the next raise, which is predicted to fit or else is a probe. If
    /// the last change was a raise, the delay is at most `RAISE_PROBATION`, since a raise that lasts so long shows that
    /// conditions have improved.
    fn raise_delay(&self, fits: bool) -> Duration {
        let max_delay = if self.last_raise.is_some() { RAISE_PROBATION } else { MAX_RAISE_DELAY };
        let first_delay = if fits { RAISE_DELAY } else { RAISE_DELAY * PROBE_DELAY_FACTOR };
        first_delay.saturating_mul(RAISE_BACKOFF.saturating_pow(self.failed_raises)).min(max_delay)
    }

    fn less_detail(&self) -> Option<QualityLevel> {
        (self.quality_level.detail < MAX_DETAIL_STEPS)
            .then(|| QualityLevel { detail: self.quality_level.detail + 1, ..self.quality_level })
    }

    fn reduce_gpu_load(&mut self, load: &Load) -> Option<QualityLevel> {
        let gpu = load.gpu?;
        let QualityLevel { effects, scale, .. } = self.quality_level;
        let max_effects = effect_steps(&self.user).count() as u8;
        if effects < max_effects {
            let needed = (gpu / TARGET_LOAD).log(EFFECT_COST).floor() as u8;
            return Some(QualityLevel { effects: (effects + needed.max(1)).min(max_effects), ..self.quality_level });
        }
        let (first_scale, first_gpu) = *self.scale_baseline.get_or_insert((scale, gpu));
        if scale >= first_scale + TRIAL_STEPS
            && gpu > NO_GAIN_RATIO * first_gpu
            && let Some(quality_level) = self.less_detail()
        {
            self.is_scale_ineffective = true;
            return Some(QualityLevel { scale: first_scale, ..quality_level });
        }
        let has_detail_left = self.quality_level.detail < MAX_DETAIL_STEPS;
        let max_steps =
            max_scale_steps(&self.user).min(if has_detail_left { SCALE_STEPS_BEFORE_DETAIL } else { u8::MAX });
        if scale >= max_steps || (self.is_scale_ineffective && has_detail_left) {
            self.scale_baseline = None;
            return self.less_detail();
        }
        // The GPU's time is assumed to be proportional to the number of pixels.
        let needed = (TARGET_LOAD / gpu).log(SCALE_FACTOR * SCALE_FACTOR).ceil() as u8;
        Some(QualityLevel { scale: (scale + needed.clamp(1, MAX_STEPS_AT_ONCE)).min(max_steps), ..self.quality_level })
    }

    /// Returns the quality level one step higher, if frames are on time, and whether it is predicted to fit in the
    /// period. Reductions are undone in reverse order.
    fn raised(&self, load: &Load) -> Option<(QualityLevel, bool)> {
        let level @ QualityLevel { effects, scale, detail } = self.quality_level;
        // Without a GPU timer nothing can be predicted, so assume that the raise fits, and try it.
        let gpu = load.gpu.unwrap_or(0.0);
        let steps = [
            (detail > 0 && scale <= SCALE_STEPS_BEFORE_DETAIL)
                .then(|| (QualityLevel { detail: detail - 1, ..level }, gpu.max(load.main) / DETAIL_FACTOR.powi(2))),
            (scale > 0).then(|| (QualityLevel { scale: scale - 1, ..level }, gpu / SCALE_FACTOR.powi(2))),
            (effects > 0 && scale == 0).then(|| (QualityLevel { effects: effects - 1, ..level }, gpu * EFFECT_COST)),
        ];
        let steps = steps.into_iter().flatten().map(|(level, predicted)| (level, predicted < MAX_LOAD_AFTER_RAISE));
        // The first step that fits, or else the first of all.
        steps.min_by_key(|(_, fits)| !fits).filter(|_| !load.is_slow())
    }
}

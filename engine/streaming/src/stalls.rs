//! A streamer's stalls: what each frame is charged to, and what it knows when it gives advice.

use crate::advice::Circumstances;
use crate::allowance::millis;
use crate::scene::Progress;
use crate::streamer::Streamer;
use std::time::Duration;
use thalweg_kernels::grid::ChunkKey;
use thalweg_profiling::stall::{Cause, Stall};
use thalweg_profiling::stall_watch::Blocker;
use thalweg_stages::upload::Gpu;

impl<G: Gpu> Streamer<G> {
    /// The stalls so far, newest first, those that are still going on included. Only the 1,000 longest are kept.
    pub fn stalls(&self) -> impl Iterator<Item = Stall> {
        self.stalls.newest()
    }

    /// Ends the stalls that are still going on, and hands over all in order of time.
    pub fn take_stalls(&mut self) -> Vec<Stall> {
        self.stalls.finish()
    }

    /// Tells it of a frame that ended at `now`, on its clock. One that took longer than `stalls.frame_ms` is a stall,
    /// and is blamed on the longest of its `phases`, each a name and a time. Its advice knows `streaming`, `draw`, and
    /// the GPU's time as `present` or `software drawing`.
    pub fn record_frame<'a>(
        &mut self,
        now: Duration,
        took: Duration,
        phases: impl IntoIterator<Item = (&'a str, Duration)>,
    ) {
        if took.as_secs_f64() * 1e3 > f64::from(self.settings.stalls.frame_ms) {
            let longest = phases.into_iter().max_by_key(|(_, took)| *took);
            let longest = longest.unwrap_or(("the frame", took));
            let advice = self.circumstances().for_frame(took, longest);
            self.stalls.slow_frame(now, took, longest, advice);
        }
    }

    /// Tells it that the time until the next update is a pause, in which no chunk is late.
    pub fn pause(&mut self) {
        self.stalls.resume();
    }

    /// Charges this frame to whatever holds each missing chunk up.
    pub(crate) fn watch(&mut self, now: Duration, budget_spent: bool) {
        let mut stalls = std::mem::take(&mut self.stalls);
        let scene = &self.scene;
        let in_pipeline = |key: ChunkKey| {
            self.status
                .waits
                .iter()
                .find(|wait| wait.key == key)
                .map(|wait| Blocker { cause: wait.cause, is_region: wait.is_for_region })
        };
        let blocker = |key: ChunkKey| match scene.progress(key) {
            Progress::Generating => in_pipeline(key).unwrap_or(Cause::WorkersBusy.into()),
            Progress::Queued if !budget_spent => Cause::WorkersBusy.into(),
            _ => Cause::UploadBudget.into(),
        };
        let is_withheld = self.fitting.detail() != self.fitting.terms.asked;
        let withheld =
            is_withheld.then(|| (ChunkKey::containing(0, scene.audience.shown().focus.at), Cause::Memory.into()));
        let waiting = scene.missing.iter().map(|wanted| (wanted.key, blocker(wanted.key))).chain(withheld);
        let late = millis(self.settings.stalls.late_ms);
        stalls.terrain(now, late, waiting, |blocker| self.circumstances().for_terrain(blocker));
        self.stalls = stalls;
    }

    fn circumstances(&self) -> Circumstances<'_> {
        Circumstances {
            settings: &self.settings,
            cores: self.cores,
            workers: self.workers,
            upload_limit: self.allowance.usual_limit(),
            upload_time: self.allowance.last_upload,
            wanted_bytes: self.fitting.wanted_bytes,
        }
    }
}

//! Connects a streamer to stall detection: finds what is blocking each missing chunk in a frame, and supplies the
//! measurements for the advice.

use crate::advice::Advisor;
use crate::scene::Progress;
use crate::streamer::Streamer;
use crate::upload_budget::millis;
use std::time::Duration;
use thalweg_kernels::grid::ChunkKey;
use thalweg_profiling::stall::{Cause, Stall};
use thalweg_profiling::stall_watch::Blocker;
use thalweg_stages::upload::Gpu;

impl<G: Gpu> Streamer<G> {
    /// Returns the stalls so far, newest first, including those that are still going on. Only the 1,000 longest are
    /// kept.
    pub fn stalls(&self) -> impl Iterator<Item = Stall> {
        self.stalls.newest()
    }

    /// Ends the stalls that are still going on, and removes and returns all stalls, ordered by their start.
    pub fn take_stalls(&mut self) -> Vec<Stall> {
        self.stalls.finish()
    }

    /// Records a frame that ended at `now`, on the streamer's clock. A frame that took longer than `stalls.frame_ms` is
    /// a stall, and is blamed on the longest of its `phases`, each of which is a name and a duration.
    ///
    /// The advice recognises the phases `streaming` and `draw`, and the GPU's time under the name `present` or
    /// `software drawing`.
    pub fn record_frame<'a>(
        &mut self,
        now: Duration,
        took: Duration,
        phases: impl IntoIterator<Item = (&'a str, Duration)>,
    ) {
        if took.as_secs_f64() * 1e3 > f64::from(self.settings.stalls.frame_ms) {
            let longest = phases.into_iter().max_by_key(|(_, took)| *took);
            let longest = longest.unwrap_or(("the frame", took));
            let advice = self.advisor().for_frame(took, longest);
            self.stalls.record_slow_frame(now, took, longest, advice);
        }
    }

    /// Tells the streamer that the time until the next update is a pause, which does not make any chunk late.
    pub fn pause(&mut self) {
        self.stalls.resume();
    }

    /// Charges this frame's time to the cause that is blocking each missing chunk.
    pub(crate) fn record_stalls(&mut self, now: Duration, budget_spent: bool) {
        let mut stalls = std::mem::take(&mut self.stalls);
        let scene = &self.scene;
        let in_pipeline = |key: ChunkKey| {
            self.status
                .waits
                .iter()
                .find(|wait| wait.key == key)
                .map(|wait| Blocker { cause: wait.cause, is_region: wait.is_for_region })
        };
        // Chunks that have not been requested yet wait for the same region as the most urgent one, if it waits for one.
        let region = scene.missing.first().and_then(|first| in_pipeline(first.key)).filter(|blocker| blocker.is_region);
        let blocker = |key: ChunkKey| match scene.progress(key) {
            Progress::Generating => in_pipeline(key).unwrap_or(Cause::WorkersBusy.into()),
            Progress::Queued if !budget_spent => region.unwrap_or(Cause::WorkersBusy.into()),
            _ => Cause::UploadBudget.into(),
        };
        let is_withheld = self.lod_budget.lod() != self.lod_budget.constraints.configured;
        let withheld =
            is_withheld.then(|| (ChunkKey::containing(0, scene.viewers.active().centre.at), Cause::Memory.into()));
        let waiting = scene.missing.iter().map(|wanted| (wanted.key, blocker(wanted.key))).chain(withheld);
        let late = millis(self.settings.stalls.late_ms);
        stalls.record_waits(now, late, waiting, |blocker| self.advisor().for_terrain(blocker));
        self.stalls = stalls;
    }

    fn advisor(&self) -> Advisor<'_> {
        Advisor {
            settings: &self.settings,
            cores: self.cores,
            workers: self.workers,
            upload_limit: self.throttle.most_frequent_limit(),
            upload_time: self.throttle.last_upload,
            wanted_bytes: self.lod_budget.wanted_bytes,
        }
    }
}

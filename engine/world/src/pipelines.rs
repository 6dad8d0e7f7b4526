//! Pools the pipelines of a world's blocking calls.
//!
//! Calls with the same strokes share one pipeline, with its workers and its chunks. A chunk table follows only one list
//! of strokes, so a concurrent call with different strokes gets a pipeline of its own.

use parking_lot::{Mutex, MutexGuard};
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_pipeline::Pipeline;

struct Entry {
    /// The strokes of the last call that used this pipeline.
    edits: Edits,
    pipeline: Arc<Pipeline>,
}

impl Entry {
    fn is_idle(&self) -> bool {
        Arc::strong_count(&self.pipeline) == 1
    }
}

#[derive(Default)]
pub(crate) struct Pipelines(Mutex<Vec<Entry>>);

/// One call's use of a pipeline.
pub(crate) struct Lease<'a> {
    /// The call's own handle. It is declared first so that it is dropped first, and the call has left before the
    /// pipeline counts as idle.
    pub pipeline: Pipeline,
    _guard: LeaseGuard<'a>,
}

struct LeaseGuard<'a> {
    shared: Option<Arc<Pipeline>>,
    from: &'a Pipelines,
}

impl Drop for LeaseGuard<'_> {
    /// Releases the pipeline. A pipeline that becomes idle is kept only if it is the only one.
    fn drop(&mut self) {
        let mut entries = self.from.0.lock();
        self.shared = None;
        if entries.len() > 1 {
            entries.retain(|entry| !entry.is_idle());
        }
    }
}

impl Pipelines {
    fn running(&self) -> MutexGuard<'_, Vec<Entry>> {
        let mut entries = self.0.lock();
        entries.retain(|entry| !entry.pipeline.has_stopped());
        entries
    }

    pub fn lease(&self, edits: &Edits, start: impl FnOnce() -> Result<Pipeline>) -> Result<Lease<'_>> {
        let mut entries = self.running();
        let shared = match entries.iter_mut().find(|entry| entry.is_idle() || entry.edits == *edits) {
            Some(entry) => {
                entry.edits = edits.clone();
                entry.pipeline.clone()
            }
            None => {
                let pipeline = Arc::new(start()?);
                entries.push(Entry { edits: edits.clone(), pipeline: pipeline.clone() });
                pipeline
            }
        };
        Ok(Lease { pipeline: shared.join(), _guard: LeaseGuard { shared: Some(shared), from: self } })
    }

    /// Divides a memory limit equally among the pipelines.
    pub fn limit_per_pipeline(&self, limit_bytes: usize) -> usize {
        limit_bytes / self.0.lock().len().max(1)
    }

    pub fn take_idle(&self) -> Option<Pipeline> {
        let mut entries = self.running();
        let index = entries.iter().position(Entry::is_idle)?;
        Arc::into_inner(entries.remove(index).pipeline)
    }

    /// Drops all pipelines. Those that are in use stop once their calls have ended.
    pub fn clear(&self) {
        self.0.lock().clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pipeline_is_kept_until_its_coordinator_stops_and_is_then_replaced() {
        let pipelines = Pipelines::default();
        let (first, first_connection) = Pipeline::connect();
        drop(pipelines.lease(&Edits::new(), || Ok(first)).unwrap());
        drop(pipelines.lease(&Edits::new(), || panic!("the first still runs")).unwrap());

        drop(first_connection);
        let (second, second_connection) = Pipeline::connect();
        assert!(!pipelines.lease(&Edits::new(), || Ok(second)).unwrap().pipeline.has_stopped());

        drop(second_connection);
        assert!(pipelines.take_idle().is_none());
    }
}

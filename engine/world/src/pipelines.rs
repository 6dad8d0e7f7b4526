//! The pipelines of a world's blocking calls. Calls on the same strokes share one, with its workers and its chunks.
//! A chunk table follows one list of strokes, so a call on another gets a pipeline of its own while both last.

use parking_lot::{Mutex, MutexGuard};
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_pipeline::Pipeline;

struct Entry {
    /// Those of its last call.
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
    /// It comes first, so that the call has left before the pipeline counts as idle.
    pub pipeline: Pipeline,
    _claim: Claim<'a>,
}

struct Claim<'a> {
    shared: Option<Arc<Pipeline>>,
    from: &'a Pipelines,
}

impl Drop for Claim<'_> {
    /// A pipeline that falls idle is kept only if it is the last.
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
        Ok(Lease { pipeline: shared.join(), _claim: Claim { shared: Some(shared), from: self } })
    }

    /// Each one's share of a memory limit.
    pub fn share_of(&self, limit_bytes: usize) -> usize {
        limit_bytes / self.0.lock().len().max(1)
    }

    pub fn take_idle(&self) -> Option<Pipeline> {
        let mut entries = self.running();
        let index = entries.iter().position(Entry::is_idle)?;
        Arc::into_inner(entries.remove(index).pipeline)
    }

    /// Those that are in use stop once their calls have ended.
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

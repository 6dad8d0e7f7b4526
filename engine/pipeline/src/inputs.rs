//! Defines the inputs that jobs depend on besides each other's products, and which tasks a change of inputs
//! invalidates.
//!
//! Each value is one immutable version of the inputs. To make something else changeable while the pipeline runs, add it
//! to [`WorldInputs`], and say in `changed_since` which tasks read it. The chunk table needs no change.

use crate::gates;
use crate::task::{Step, Subject, Task};
use std::sync::Arc;
use thalweg_edits::{Edits, differences};
use thalweg_landforms::Landform;
use thalweg_stages::strokes::prerequisites::touches_tile;

/// One version of the inputs. Two equal versions give every task the same prerequisites and the same product.
pub trait Inputs: Clone + PartialEq {
    /// The tasks that must be done before `task` may run.
    fn prerequisites(&self, task: Task) -> Vec<Task>;

    /// Returns a predicate that says whether a task's product differs from the one made with the `older` inputs, either
    /// directly or through a prerequisite. The predicate is not called for meshes: the table does not store them, and
    /// their callers request them again.
    fn changed_since(&self, older: &Self) -> impl Fn(Task) -> bool;
}

#[derive(Clone)]
pub(crate) struct WorldInputs {
    /// The landform stays the same for the life of a pipeline, so `eq` does not compare it.
    pub landform: Arc<dyn Landform>,
    /// Nor does it compare this.
    pub has_caves: bool,
    pub edits: Edits,
}

impl PartialEq for WorldInputs {
    fn eq(&self, other: &Self) -> bool {
        self.edits == other.edits
    }
}

impl Inputs for WorldInputs {
    fn prerequisites(&self, task: Task) -> Vec<Task> {
        gates::prerequisites(task, &*self.landform, &self.edits, self.has_caves)
    }

    /// Strokes are a layer over the stitched ground, so stamp tiles are the only stored products that depend on them.
    fn changed_since(&self, older: &Self) -> impl Fn(Task) -> bool {
        let strokes = differences(&older.edits, &self.edits);
        move |task| match (task.step, task.subject) {
            (Step::Sculpt, Subject::Chunk(key)) => strokes.iter().any(|stroke| touches_tile(stroke, key)),
            _ => false,
        }
    }
}

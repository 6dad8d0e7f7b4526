//! Keeps the targets and the history of each viewer apart, so that the halves of a split screen do not mix their
//! frames.

use crate::targets::Targets;
use crate::temporal::History;
use thalweg_error::Result;

/// With more viewers than this, they take each other's targets, and start each frame with no history.
const MAX_VIEWPOINTS: usize = 4;

pub struct Viewpoint {
    /// This is `None` until a frame has been drawn.
    viewer_id: Option<u64>,
    pub targets: Targets,
    pub history: History,
}

pub struct Viewpoints {
    pub current: Viewpoint,
    /// The other viewpoints, least recently drawn first.
    others: Vec<Viewpoint>,
}

impl Viewpoint {
    fn new(gl: &glow::Context) -> Result<Self> {
        Ok(Self { viewer_id: None, targets: Targets::new(gl)?, history: History::default() })
    }
}

impl Viewpoints {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        Ok(Self { current: Viewpoint::new(gl)?, others: Vec::new() })
    }

    /// Makes the viewpoint of this viewer the current one.
    pub fn select(&mut self, gl: &glow::Context, viewer_id: u64) -> Result<()> {
        if self.current.viewer_id.is_some_and(|current| current != viewer_id) {
            let next = match self.others.iter().position(|other| other.viewer_id == Some(viewer_id)) {
                Some(index) => self.others.remove(index),
                None if self.others.len() + 1 < MAX_VIEWPOINTS => Viewpoint::new(gl)?,
                None => Viewpoint { history: History::default(), ..self.others.remove(0) },
            };
            self.others.push(std::mem::replace(&mut self.current, next));
        }
        self.current.viewer_id = Some(viewer_id);
        Ok(())
    }
}

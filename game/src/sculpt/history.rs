//! Undo and redo for sculpting. The unit of undo is a gesture: all the strokes from a button's press to its release.

use thalweg_engine::{Edits, Result, Stroke};

#[derive(Default)]
pub struct History {
    /// The index of the first stroke of each gesture that was made in this session.
    starts: Vec<usize>,
    /// The redo stack: the whole stroke list as it was before each undo. The lists share nearly all of their storage.
    undone: Vec<Edits>,
}

impl History {
    /// Creates a history in which the first `older` strokes cannot be undone, and any later strokes form one gesture.
    pub fn new(edits: &Edits, older: usize) -> Self {
        Self { starts: Vec::from_iter((edits.len() > older).then_some(older)), undone: Vec::new() }
    }

    pub fn add(&mut self, edits: &mut Edits, stroke: Stroke, begins_gesture: bool) -> Result<()> {
        edits.push(stroke)?;
        if begins_gesture {
            self.starts.push(edits.len() - 1);
        }
        self.undone.clear();
        Ok(())
    }

    /// Returns whether there was anything to undo.
    pub fn undo(&mut self, edits: &mut Edits) -> bool {
        let Some(start) = self.starts.pop() else { return false };
        self.undone.push(edits.clone());
        edits.truncate(start);
        true
    }

    pub fn redo(&mut self, edits: &mut Edits) -> bool {
        let Some(longer) = self.undone.pop() else { return false };
        self.starts.push(std::mem::replace(edits, longer).len());
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Brush;

    fn stroke(x: f64) -> Stroke {
        Stroke::new(Brush::Raise, [x, 0.0], 5.0, 1.0).unwrap()
    }

    #[test]
    fn gestures_go_and_come_back_whole_until_a_new_one_is_made() {
        let mut edits = Edits::new();
        edits.push(stroke(-1.0)).unwrap();
        let mut history = History::new(&edits, 1);
        let mut versions = vec![edits.clone()];
        for gesture in 0..500 {
            (0..3).for_each(|step| history.add(&mut edits, stroke(gesture.into()), step == 0).unwrap());
            versions.push(edits.clone());
        }
        for version in versions.iter().rev().skip(1) {
            assert!(history.undo(&mut edits) && edits == *version);
        }
        assert!(!history.undo(&mut edits), "it undid a stroke of an earlier run");
        for version in &versions[1..400] {
            assert!(history.redo(&mut edits) && edits == *version);
        }
        history.add(&mut edits, stroke(0.5), true).unwrap();
        assert!(!history.redo(&mut edits));
        assert!(history.undo(&mut edits) && edits == versions[399]);
    }
}

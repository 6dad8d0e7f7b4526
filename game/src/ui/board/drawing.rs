//! The sketch on the drawing board, with its undo history and the selected shape.

use crate::geometry::lines::{lifted, nearest};
use glam::{DVec2, Vec3Swizzles};
use thalweg_engine::{Shape, Sketch};

const MAX_UNDO_STEPS: usize = 200;

#[derive(Default)]
pub struct Drawing {
    pub sketch: Sketch,
    pub selected: Option<usize>,
    earlier: Vec<Sketch>,
    undone: Vec<Sketch>,
    /// The sketch as it is after the last finished change.
    settled: Sketch,
}

impl Drawing {
    pub fn of(sketch: Sketch) -> Self {
        Self { settled: sketch.clone(), sketch, ..Self::default() }
    }

    /// Makes everything that has changed since the last call one step of the history. Call it whenever no drag or typing
    /// is in progress.
    pub fn settle(&mut self) {
        if self.sketch != self.settled {
            self.earlier.push(std::mem::replace(&mut self.settled, self.sketch.clone()));
            self.earlier.drain(..self.earlier.len().saturating_sub(MAX_UNDO_STEPS));
            self.undone.clear();
        }
    }

    pub fn undo(&mut self) {
        self.step(false);
    }

    pub fn redo(&mut self) {
        self.step(true);
    }

    fn step(&mut self, is_forward: bool) {
        self.settle();
        let (from, to) =
            if is_forward { (&mut self.undone, &mut self.earlier) } else { (&mut self.earlier, &mut self.undone) };
        if let Some(sketch) = from.pop() {
            to.push(std::mem::replace(&mut self.settled, sketch.clone()));
            self.replace(sketch);
        }
    }

    pub fn replace(&mut self, sketch: Sketch) {
        self.sketch = sketch;
        self.selected = None;
    }

    pub fn add(&mut self, shape: Shape) {
        self.selected = Some(self.sketch.shapes.len());
        self.sketch.shapes.push(shape);
    }

    pub fn selected_mut(&mut self) -> Option<&mut Shape> {
        self.sketch.shapes.get_mut(self.selected?)
    }

    pub fn delete_selected(&mut self) {
        self.selected.take().into_iter().for_each(|index| drop(self.sketch.shapes.remove(index)));
    }

    pub fn move_selected(&mut self, by_m: DVec2) {
        let points = self
            .selected_mut()
            .into_iter()
            .flat_map(|shape| shape.points.iter_mut().chain(shape.holes.iter_mut().flatten()));
        points.for_each(|at| *at = (DVec2::from(*at) + by_m).into());
    }

    /// Selects the shape whose point, line or outline is nearest to `at`, if one is within `reach_m`.
    pub fn select_near(&mut self, at: DVec2, reach_m: f64) {
        let distance_m = |shape: &Shape| {
            let ends =
                shape.points.iter().cycle().skip(1).take(shape.points.len() - usize::from(!shape.kind.is_area()));
            let to_segment = |(from, to): (&[f64; 2], &[f64; 2])| {
                nearest([from, to].map(|end| lifted((*end).into(), 0.0)), at).xz().distance(at)
            };
            // A point wins over the line that it lies on.
            let to_first_m = at.distance(shape.points[0].into()) * if shape.kind.is_point() { 0.5 } else { 1.0 };
            shape.points.iter().zip(ends).map(to_segment).fold(to_first_m, f64::min)
        };
        let distances =
            self.sketch.shapes.iter().map(distance_m).enumerate().filter(|(_, distance_m)| *distance_m <= reach_m);
        self.selected = distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::ShapeKind;

    #[test]
    fn a_drag_is_one_step_of_undo_and_a_new_change_ends_redo() {
        let mut drawing = Drawing::default();
        drawing.add(Shape::new(ShapeKind::Road, vec![[0.0, 0.0], [100.0, 0.0]]));
        drawing.add(Shape::new(ShapeKind::Town, vec![[50.0, 3.0]]));
        drawing.settle();
        drawing.select_near(DVec2::new(50.0, -4.0), 10.0);
        (0..5).for_each(|_| drawing.move_selected(DVec2::X));
        assert_eq!(drawing.sketch.shapes[1].points, [[55.0, 3.0]]);
        drawing.undo();
        assert_eq!(drawing.sketch.shapes[1].points, [[50.0, 3.0]]);
        drawing.redo();
        assert_eq!(drawing.sketch.shapes[1].points, [[55.0, 3.0]]);
        drawing.undo();
        drawing.select_near(DVec2::new(10.0, 1.0), 10.0);
        drawing.delete_selected();
        drawing.redo();
        assert_eq!(drawing.sketch.shapes, [Shape::new(ShapeKind::Town, vec![[50.0, 3.0]])]);
    }
}

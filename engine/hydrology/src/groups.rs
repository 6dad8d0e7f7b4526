//! Splits the strokes into groups that lie too far apart to affect each other's water, so that a query solves only the
//! groups near it.

use crate::flood::RANGE_M;
use crate::reach::{moves_ground, reach_m};
use glam::{DVec2, IVec2};
use hashbrown::HashSet;
use thalweg_edits::{Brush, Edits, Stroke, bounds, strokes_in};
use thalweg_stages::water_changes::cells::{NEIGHBOURS, bounds_of, grown, overlaps, span};

/// A group's changes lie within this distance of its strokes. It exceeds the range by more than a river's width.
const TERRITORY_M: f64 = RANGE_M + 1000.0;
/// Strokes in the same square, or in squares that touch, belong to one group.
const SQUARE_M: f64 = 2.0 * TERRITORY_M;

fn may_change_water(stroke: &Stroke) -> bool {
    moves_ground(stroke) || stroke.brush() == Brush::Spring
}

fn square_at(at: DVec2) -> IVec2 {
    (at / SQUARE_M).floor().as_ivec2()
}

fn square_bounds(square: IVec2) -> [DVec2; 2] {
    [square, square + 1].map(|corner| corner.as_dvec2() * SQUARE_M)
}

/// The squares of one group, in a fixed order.
#[derive(Clone, PartialEq)]
pub struct Group(Vec<IVec2>);

impl Group {
    pub fn all(edits: &Edits) -> Vec<Self> {
        let mut left = HashSet::new();
        let mut last = None;
        for stroke in edits.iter().filter(may_change_water) {
            let corners = bounds(&stroke, reach_m(&stroke)).map(square_at);
            if last.replace(corners) != Some(corners) {
                left.extend(span(corners));
            }
        }
        let mut groups = Vec::new();
        for first in Vec::from_iter(left.iter().copied()) {
            let mut squares = Vec::new();
            let mut waiting = vec![first];
            while let Some(square) = waiting.pop() {
                if left.remove(&square) {
                    squares.push(square);
                    waiting.extend(NEIGHBOURS.map(|step| square + step));
                }
            }
            squares.sort_unstable_by_key(|square| (square.y, square.x));
            groups.extend((!squares.is_empty()).then_some(Self(squares)));
        }
        groups
    }

    pub fn may_affect(&self, area: [DVec2; 2]) -> bool {
        self.0.iter().any(|square| overlaps(grown(square_bounds(*square), TERRITORY_M), area))
    }

    pub fn contains(&self, stroke: &Stroke) -> bool {
        may_change_water(stroke) && self.0.contains(&square_at(stroke.at().into()))
    }

    /// Returns the group's strokes in their order.
    pub fn strokes(&self, edits: &Edits) -> Vec<Stroke> {
        let area = bounds_of(self.0.iter().copied().flat_map(square_bounds));
        strokes_in(edits, area).map(|(_, stroke)| *stroke).filter(|stroke| self.contains(stroke)).collect()
    }
}

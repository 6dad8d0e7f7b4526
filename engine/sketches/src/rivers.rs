//! Works out which way each drawn river flows, and what it flows into.

use crate::geometry::{self, crossings, inset_m, nearest};
use crate::shape::{Path, Shape, ShapeKind, height_m, radius_m};
use crate::sketch::{Sketch, shapes_of, tolerance_m};
use glam::DVec2;

/// The assumed rise of the lowland for each metre from the coast.
const LOWLAND_SLOPE: f64 = 0.02;
/// A river that joins no other water is turned round only if its drawn end seems this much higher than its start.
const CLEARLY_HIGHER_M: f64 = 30.0;

/// A drawn river, from its source to its mouth.
pub struct Course {
    /// The river's index among the sketch's shapes.
    pub shape: usize,
    /// If the river stops just short of a lake or another river, the line is extended to it.
    pub points: Vec<[f64; 2]>,
    pub is_reversed: bool,
    pub starts_in_lake: bool,
    pub ends_in_lake: bool,
}

/// How far `at` lies inside the drawn land, which is negative at sea. A sketch with no land has no sea.
pub(crate) fn inland_m(sketch: &Sketch, at: DVec2) -> f64 {
    shapes_of(sketch, ShapeKind::Land).map(|land| inset_m(land, at)).reduce(f64::max).unwrap_or(f64::INFINITY)
}

/// What one end of a river touches.
struct End {
    at: DVec2,
    is_at_sea: bool,
    /// The indices of the other rivers and of the lakes.
    touches: Vec<usize>,
}

struct Network<'a> {
    sketch: &'a Sketch,
    tolerance_m: f64,
    /// The rivers that have no direction yet, each with its drawn start and end.
    pending: Vec<(usize, [End; 2])>,
    courses: Vec<Course>,
    /// For each shape, whether it is a river with a direction or a lake with an outflow.
    is_drained: Vec<bool>,
}

/// Returns the sketch's rivers, each after the river that it flows into. The error names a river that cannot be.
pub fn courses(sketch: &Sketch) -> Result<Vec<Course>, String> {
    let tolerance_m = tolerance_m(sketch);
    let end = |own: usize, at: &[f64; 2]| {
        let at = DVec2::from(*at);
        let is_touched = |(index, shape): &(usize, &Shape)| match shape.kind {
            ShapeKind::River => *index != own && geometry::distance_m(shape, at) < tolerance_m,
            ShapeKind::Lake => inset_m(shape, at) > -tolerance_m,
            _ => false,
        };
        let touches = sketch.shapes.iter().enumerate().filter(is_touched).map(|(index, _)| index).collect();
        End { at, is_at_sea: inland_m(sketch, at) < tolerance_m, touches }
    };
    let rivers = sketch.shapes.iter().enumerate().filter(|(_, shape)| shape.kind == ShapeKind::River);
    let ends = |index: usize, line: &Path| [end(index, &line[0]), end(index, &line[line.len() - 1])];
    let pending = rivers.map(|(index, river)| (index, ends(index, &river.points))).collect();
    let is_drained = vec![false; sketch.shapes.len()];
    let mut network = Network { sketch, tolerance_m, pending, courses: Vec::new(), is_drained };
    while let Some((position, is_reversed)) = network.next() {
        let (index, mut ends) = network.pending.remove(position);
        if is_reversed {
            ends.reverse();
        }
        let added = network.add(index, ends, is_reversed);
        added.map_err(|problem| format!("{}: {problem}", sketch.shapes[index].label()))?;
    }
    Ok(network.courses)
}

impl Network<'_> {
    /// Chooses the next river, and whether to turn it round. Rivers are directed from the sea upstream, so that a
    /// tributary knows which of its ends meets water that drains.
    fn next(&self) -> Option<(usize, bool)> {
        let find = |is_mouth: &dyn Fn(&End) -> bool| {
            let position = |end: usize| self.pending.iter().position(|(_, ends)| is_mouth(&ends[end]));
            position(1).map(|position| (position, false)).or_else(|| Some((position(0)?, true)))
        };
        let unconnected = || {
            let joins_none = |(_, ends): &(usize, [End; 2])| {
                ends[1].touches.iter().all(|other| self.sketch.shapes[*other].kind != ShapeKind::River)
            };
            let position = self.pending.iter().position(joins_none).unwrap_or(0);
            let [start, end] = self.pending.get(position)?.1.each_ref().map(|end| self.guess_height_m(end.at));
            Some((position, end > start + CLEARLY_HIGHER_M))
        };
        find(&|end| end.is_at_sea)
            .or_else(|| find(&|end| end.touches.iter().any(|other| self.is_drained[*other])))
            .or_else(unconnected)
    }

    /// A rough height, from the mountains, plateaus and lakes that are drawn and from the distance to the coast.
    fn guess_height_m(&self, at: DVec2) -> f64 {
        let lakes = shapes_of(self.sketch, ShapeKind::Lake).filter(|lake| inset_m(lake, at) > -self.tolerance_m);
        if let Some(level_m) = lakes.filter_map(|lake| lake.height_m).next() {
            return level_m.into();
        }
        let rise_m = |shape: &Shape| {
            let is_inside = shape.kind.is_area() && geometry::contains(shape, at);
            let distance_m = if is_inside { 0.0 } else { geometry::distance_m(shape, at) };
            f64::from(height_m(shape)) * (1.0 - distance_m / f64::from(radius_m(shape)))
        };
        let raised_m = self.sketch.shapes.iter().filter(|shape| height_m(shape) > 0.0).map(rise_m).fold(0.0, f64::max);
        raised_m + Some(LOWLAND_SLOPE * inland_m(self.sketch, at)).filter(|rise_m| rise_m.is_finite()).unwrap_or(0.0)
    }

    fn add(&mut self, index: usize, [source, mouth]: [End; 2], is_reversed: bool) -> Result<(), String> {
        let shapes = &self.sketch.shapes;
        let mut points = shapes[index].points.clone();
        if is_reversed {
            points.reverse();
        }
        if source.is_at_sea && inland_m(self.sketch, source.at) <= 0.0 {
            return Err("both of its ends are at sea; start it inland, or cut the `land` in two for a strait".into());
        }
        for course in &self.courses {
            let other = shapes[course.shape].label();
            let is_before_mouth = |at: DVec2| at.distance(mouth.at) > 2.0 * self.tolerance_m;
            let shares_source = source.at.distance(course.points[0].into()) < 2.0 * self.tolerance_m;
            let starts_in_lake = source.touches.iter().any(|other| shapes[*other].kind == ShapeKind::Lake);
            if source.touches.contains(&course.shape) && is_before_mouth(source.at) && !shares_source && !starts_in_lake
            {
                return Err(format!("it branches off {other}, and rivers only join; start it away from that river"));
            }
            let is_past_source = |at: DVec2| at.distance(source.at) > self.tolerance_m;
            let is_in_lake =
                |at: DVec2| shapes_of(self.sketch, ShapeKind::Lake).any(|lake| geometry::contains(lake, at));
            if crossings(&points, &course.points).any(|at| is_before_mouth(at) && is_past_source(at) && !is_in_lake(at))
            {
                return Err(format!("it crosses {other}; end it where the two meet"));
            }
        }
        let samples = geometry::densified(&points, false, self.tolerance_m);
        for (lake_index, lake) in shapes.iter().enumerate().filter(|(_, shape)| shape.kind == ShapeKind::Lake) {
            let starts_here = source.touches.contains(&lake_index);
            let passes = || samples.iter().any(|at| geometry::contains(lake, *at));
            if mouth.touches.contains(&lake_index) || !(starts_here || passes()) {
                continue;
            }
            if std::mem::replace(&mut self.is_drained[lake_index], true) {
                let problem = format!("it leaves {}, as another river does, and a lake has one outflow", lake.label());
                return Err(format!("{problem}; end one of the two in the lake"));
            }
            if starts_here && !geometry::contains(lake, source.at) {
                points.insert(0, nearest(&lake.points, true, source.at).into());
            }
        }
        let is_lake = |other: usize| shapes[other].kind == ShapeKind::Lake;
        let joined = mouth.touches.iter().filter(|other| is_lake(**other) || self.is_drained[**other]);
        let junctions = joined.map(|other| match &shapes[*other] {
            lake if is_lake(*other) && geometry::contains(lake, mouth.at) => mouth.at,
            water => nearest(&water.points, is_lake(*other), mouth.at),
        });
        let junction = junctions.min_by(|a, b| a.distance(mouth.at).total_cmp(&b.distance(mouth.at)));
        points.extend(junction.filter(|at| !mouth.is_at_sea && *at != mouth.at).map(<[f64; 2]>::from));
        self.is_drained[index] = true;
        let [starts_in_lake, ends_in_lake] =
            [&source, &mouth].map(|end| !end.is_at_sea && end.touches.iter().any(|other| is_lake(*other)));
        self.courses.push(Course { shape: index, points, is_reversed, starts_in_lake, ends_in_lake });
        Ok(())
    }
}

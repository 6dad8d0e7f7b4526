//! One change to the water, and its kinds.

use super::cells::{bounds_of, grown, overlaps};
use super::outline::Outline;
use glam::{DVec2, Vec2};
use std::sync::Arc;
use thalweg_config::named;
use thalweg_kernels::rng::Rng;
use thalweg_landforms::polylines::{Kind, Point, Segment};

/// The copies of one segment in two regions have their ends within this distance of each other.
const SAME_POINT_M: f64 = 0.05;
/// No segment of a natural river affects ground that is farther from its ends' bounding box than its half width plus
/// this distance, or two cells.
const BANK_REACH_M: f64 = 8.0;

named! {
    /// Why a lake has stopped rising below its rim.
    #[non_exhaustive]
    WaterLimit { Houses = "houses", Size = "size", }
}

/// Standing water, which covers the ground that lies inside its outline and below its level.
#[derive(Clone)]
pub struct Lake {
    pub level_m: f32,
    /// The position and the height of the lowest point of the bed.
    pub deepest: DVec2,
    pub bottom_m: f32,
    pub outline: Arc<Outline>,
    /// The waterline of each separate body of water: a clockwise ring, followed by the rings of its islands.
    pub shores: Arc<[Vec<Vec<DVec2>>]>,
    pub limit: Option<WaterLimit>,
}

/// What a course runs into.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outflow {
    Sea,
    Lake,
    River,
    /// The course has reached a limit, and seeps away.
    Ground,
}

/// A new river.
#[derive(Clone)]
pub struct Course {
    /// The position that the points are relative to. It lies north-west of all of them.
    pub origin: DVec2,
    /// Where the water left its old way. Courses that follow each other through lakes share it, and so share a name.
    pub source: DVec2,
    pub points: Vec<Point>,
    pub outflow: Outflow,
}

impl Course {
    #[inline]
    pub fn position(&self, point: &Point) -> DVec2 {
        self.origin + point.at.as_dvec2()
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.points.windows(2).map(|pair| Segment { from: pair[0], to: pair[1], kind: Kind::Reach })
    }

    /// Yields the segments whose water may lie within `radius_m` of a position that is relative to `origin`.
    pub fn segments_near(&self, at: Vec2, radius_m: f32) -> impl Iterator<Item = Segment> {
        self.segments().filter(move |Segment { from, to, .. }| {
            let reach_m = radius_m + from.half_width_m.max(to.half_width_m);
            (from.at.min(to.at) - reach_m).cmple(at).all() && at.cmple(from.at.max(to.at) + reach_m).all()
        })
    }

    fn segment_bounds(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.points.windows(2).map(|pair| {
            let reach_m = f64::from(pair[0].half_width_m.max(pair[1].half_width_m)) + BANK_REACH_M;
            grown(bounds_of(pair.iter().map(|point| self.position(point))), reach_m)
        })
    }
}

#[derive(Clone)]
pub enum Change {
    Lake(Lake),
    /// Dug ground that the sea has flooded.
    Inlet(Arc<Outline>),
    /// A basin below sea level that a channel has joined to the sea. The box is that of the basin's outline.
    FloodedBasin([DVec2; 2]),
    Course(Course),
    /// Segments of natural rivers that no longer carry their own water, with the largest of their half widths.
    DryBed(Vec<[DVec2; 2]>, f32),
    /// A natural lake whose rim has been cut, as it was before that.
    DrainedLake(Lake),
}

/// A [`Change`], with what is needed to find it and to compare it quickly.
pub struct WaterChange {
    pub change: Change,
    /// The corners of the box beyond which the change has no effect on the finest LOD levels.
    pub bounds: [DVec2; 2],
    /// A hash of everything in the change that affects a surface. Changes are applied in its order, so it must stay as it is.
    pub digest: u64,
}

fn with_position(rng: Rng, at: DVec2) -> Rng {
    rng.with(at.x.to_bits()).with(at.y.to_bits())
}

impl WaterChange {
    pub fn new(change: Change) -> Self {
        let of_lake = |name: &str, lake: &Lake| {
            (lake.outline.bounds, Rng(lake.outline.digest).named(name).with(lake.level_m.to_bits().into()))
        };
        let (bounds, rng) = match &change {
            Change::Lake(lake) => of_lake("lake", lake),
            Change::DrainedLake(lake) => of_lake("drained", lake),
            Change::Inlet(outline) => (outline.bounds, Rng(outline.digest).named("inlet")),
            Change::FloodedBasin(bounds) => {
                (*bounds, bounds.iter().copied().fold(Rng(0).named("basin"), with_position))
            }
            Change::Course(course) => {
                let values =
                    course.points.iter().flat_map(|it| [it.at.x, it.at.y, it.level_m, it.half_width_m, it.plain_m]);
                let rng =
                    values.fold(with_position(Rng(0), course.origin), |rng, value| rng.with(value.to_bits().into()));
                (bounds_of(course.segment_bounds().flatten()), rng)
            }
            Change::DryBed(segments, half_width_m) => {
                let ends = || segments.iter().flatten().copied();
                let bounds = grown(bounds_of(ends()), f64::from(*half_width_m) + BANK_REACH_M);
                (bounds, ends().fold(Rng(0).named("dry"), with_position))
            }
        };
        Self { change, bounds, digest: rng.0 }
    }

    /// Whether the change may affect the ground inside a box.
    pub fn touches(&self, area: [DVec2; 2]) -> bool {
        overlaps(self.bounds, area)
            && match &self.change {
                Change::Lake(lake) | Change::DrainedLake(lake) => lake.outline.touches(area),
                Change::Inlet(outline) => outline.touches(area),
                Change::FloodedBasin(_) => true,
                Change::Course(course) => course.segment_bounds().any(|bounds| overlaps(bounds, area)),
                Change::DryBed(segments, half_width_m) => {
                    let area = grown(area, f64::from(*half_width_m) + BANK_REACH_M);
                    segments.iter().any(|ends| overlaps(bounds_of(*ends), area))
                }
            }
    }

    /// Whether the change has dried the segment of a natural river that has these ends.
    pub(super) fn dries(&self, ends: [DVec2; 2]) -> bool {
        let Change::DryBed(segments, _) = &self.change else { return false };
        let is_same = |dry: &[DVec2; 2]| (0..2).all(|end| dry[end].abs_diff_eq(ends[end], SAME_POINT_M));
        overlaps(self.bounds, [ends[0]; 2]) && segments.iter().any(is_same)
    }

    /// Whether the change has drained the natural lake that has this point on its shore.
    pub(super) fn drains(&self, shore: DVec2, level_m: f32) -> bool {
        matches!(&self.change, Change::DrainedLake(lake) if lake.level_m == level_m)
            && overlaps(self.bounds, [shore; 2])
    }

    /// Whether the change has flooded the basin whose outline has this bounding box in a region's frame.
    pub(super) fn floods(&self, origin: DVec2, basin: [Vec2; 2]) -> bool {
        matches!(self.change, Change::FloodedBasin(bounds) if bounds == basin.map(|at| origin + at.as_dvec2()))
    }
}

//! Clips one triangle by the lines on which its ground, floor, ceiling and water cross.

use crate::caves::Hollow;
use glam::Vec3;

/// The heights at one corner of a triangle.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub sample: usize,
    pub ground_m: f32,
    pub hollow: Hollow,
}

/// A line on which two surfaces cross.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Crossing {
    GroundOverFloor,
    CeilingOverGround,
    CeilingOverFloor,
    WaterOverFloor,
    GroundOverWater,
}

impl Crossing {
    /// How far the first surface lies over the second.
    pub fn gap_m(self, &Corner { ground_m, hollow, .. }: &Corner) -> f32 {
        match self {
            Self::GroundOverFloor => ground_m - hollow.floor_m,
            Self::CeilingOverGround => hollow.ceiling_m - ground_m,
            Self::CeilingOverFloor => hollow.ceiling_m - hollow.floor_m,
            Self::WaterOverFloor => hollow.water_m - hollow.floor_m,
            Self::GroundOverWater => ground_m - hollow.water_m,
        }
    }
}

/// One side of a crossing: where its gap is positive or, if the flag is false, where it is not.
pub(super) type Side = (Crossing, bool);

/// A vertex of a clipped polygon.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct ClipPoint {
    /// The weights of the triangle's corners.
    pub weights: Vec3,
    /// The line that the vertex lies on, unless it is a corner.
    pub on: Option<Crossing>,
}

/// The part of one edge of the triangle that lies on both sides, from its first point to its last.
fn clip_edge(corners: &[Corner; 3], edge: usize, sides: [Side; 2]) -> Option<[ClipPoint; 2]> {
    // Both triangles of an edge must find the very same points, so both measure from its lower sample.
    let is_forward = corners[edge].sample < corners[(edge + 1) % 3].sample;
    let [low, high] = if is_forward { [edge, (edge + 1) % 3] } else { [(edge + 1) % 3, edge] };
    let mut ends = [(0.0, None), (1.0, None)];
    for (crossing, is_positive) in sides {
        let [from_m, to_m] = [low, high].map(|corner| crossing.gap_m(&corners[corner]));
        let fraction = from_m / (from_m - to_m);
        match [from_m, to_m].map(|gap_m| (gap_m > 0.0) == is_positive) {
            [false, false] => return None,
            [false, true] if fraction >= ends[0].0 => ends[0] = (fraction, Some(crossing)),
            [true, false] if fraction <= ends[1].0 => ends[1] = (fraction, Some(crossing)),
            _ => {}
        }
    }
    let point = |(fraction, on): (f32, _)| ClipPoint {
        weights: Vec3::AXES[low] * (1.0 - fraction) + Vec3::AXES[high] * fraction,
        on,
    };
    (ends[0].0 <= ends[1].0).then(|| if is_forward { ends.map(point) } else { [ends[1], ends[0]].map(point) })
}

/// The point inside the triangle at which the ground, the floor and the ceiling all meet, or else the two water lines.
fn apex(corners: &[Corner; 3], sides: [Side; 2]) -> ClipPoint {
    let is_water = sides[0].0 == Crossing::WaterOverFloor;
    let lines =
        if is_water { sides.map(|side| side.0) } else { [Crossing::GroundOverFloor, Crossing::CeilingOverGround] };
    let [one, other] = lines.map(|line| Vec3::from(corners.each_ref().map(|corner| line.gap_m(corner))).as_dvec3());
    let normal = one.cross(other);
    let weights = (normal / normal.element_sum()).as_vec3().max(Vec3::ZERO);
    ClipPoint { weights: (weights / weights.element_sum()).min(Vec3::ONE), on: Some(lines[0]) }
}

/// The convex polygon that lies on both sides, in the triangle's winding. It may be empty.
pub(super) fn inside(corners: &[Corner; 3], sides: [Side; 2]) -> Vec<ClipPoint> {
    let edges: Vec<[ClipPoint; 2]> = (0..3).filter_map(|edge| clip_edge(corners, edge, sides)).collect();
    let mut polygon = Vec::new();
    for ([first, last], [next, _]) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        polygon.push(*first);
        polygon.extend(last.on.map(|_| *last));
        if last.on.is_some() && last.on != next.on {
            polygon.push(apex(corners, sides));
        }
    }
    polygon
}

/// The number of an edge, and the ends of what is left of it.
type ClippedEdge = (usize, [ClipPoint; 2]);

/// The rest of the triangle, as fans around their first vertices. No vertex is added on an edge that the polygon inside does
/// not touch, so a neighbouring triangle that is not cut still fits.
pub(super) fn outside(corners: &[Corner; 3], sides: [Side; 2]) -> Vec<Vec<ClipPoint>> {
    let edges: Vec<ClippedEdge> = (0..3).filter_map(|edge| Some((edge, clip_edge(corners, edge, sides)?))).collect();
    let gaps = edges.iter().zip(edges.iter().cycle().skip(1)).filter(|((_, [_, last]), _)| last.on.is_some());
    let fan = |((edge, [_, last]), (next_edge, [next, _])): (&ClippedEdge, &ClippedEdge)| {
        let passed = (0..=(next_edge + 2 - edge) % 3)
            .map(|step| ClipPoint { weights: Vec3::AXES[(edge + 1 + step) % 3], on: None });
        let apex = (last.on != next.on).then(|| apex(corners, sides));
        apex.into_iter().chain([*last]).chain(passed).chain([*next]).collect()
    };
    gaps.map(fan).collect()
}

//! Applies the changes that strokes make to the water to the vector features of a circle.

use crate::feature::{Feature, Mouth, Place, Stretch, StretchKind};
use crate::water::water_changes;
use crate::world::World;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_error::Result;
use thalweg_hydrology::distance_to_segment_m;
use thalweg_landforms::features::PlaceKind;
use thalweg_landforms::river_name;
use thalweg_stages::water_changes::cells::{bounds_of, grown};
use thalweg_stages::water_changes::{Change, Course, Lake, Outflow, WaterChanges};

type Ends = [[f64; 3]; 2];

fn flat(point: [f64; 3]) -> DVec2 {
    DVec3::from(point).xz()
}

fn at_height(at: DVec2, height_m: f32) -> [f64; 3] {
    [at.x, height_m.into(), at.y]
}

fn centre_line(course: &Course) -> Vec<[f64; 3]> {
    course.points.iter().map(|point| at_height(course.position(point), point.level_m)).collect()
}

pub(crate) struct SculptedWater {
    pub changes: WaterChanges,
    centre: DVec2,
    radius_m: f64,
}

impl SculptedWater {
    pub fn around(world: &World, centre: [f64; 2], radius_m: f64) -> Result<Self> {
        let centre = DVec2::from(centre);
        Ok(Self { changes: water_changes(world, &[grown([centre; 2], radius_m)])?, centre, radius_m })
    }

    fn nearby(&self) -> WaterChanges {
        self.changes.within(grown([self.centre; 2], self.radius_m))
    }

    fn touches(&self, ends: [DVec2; 2], half_width_m: f32) -> bool {
        distance_to_segment_m(self.centre, ends) <= self.radius_m + f64::from(half_width_m)
    }

    fn touches_line(&self, points: &[[f64; 3]]) -> bool {
        points.windows(2).any(|pair| self.touches([pair[0], pair[1]].map(flat), 0.0))
    }

    /// Returns what is left of a natural feature.
    pub fn update(&self, mut feature: Feature) -> Vec<Feature> {
        let changes = &self.changes;
        let is_gone =
            |at: [f64; 3]| changes.has_drowned(flat(at), at[1] as f32) || changes.has_drained(flat(at), at[1] as f32);
        match &mut feature {
            _ if changes.is_empty() => {}
            Feature::River { .. } => return self.split(feature, true),
            Feature::Lake { shores, .. } if is_gone(shores[0][0]) => return Vec::new(),
            Feature::Road { points, .. } | Feature::Street { points, .. } => {
                points.iter_mut().for_each(|point| self.lift(point))
            }
            Feature::Place(place) if matches!(place.kind, PlaceKind::Lake | PlaceKind::Fall) => {
                let here = changes.within([flat(place.position); 2]);
                let is_dry = here.iter().any(|change| matches!(change.change, Change::DryBed(..)));
                if is_gone(place.position) || (place.kind == PlaceKind::Fall && is_dry) {
                    return Vec::new();
                }
            }
            _ => {}
        }
        vec![feature]
    }

    /// Lifts a point of a road onto its causeway, if it has one.
    fn lift(&self, point: &mut [f64; 3]) {
        point[1] = point[1].max(self.changes.road_height_m(flat(*point), point[1] as f32).into());
    }

    /// Returns the pieces of a river that touch the circle, and are neither drowned nor, if it `is_natural`, dry.
    fn split(&self, river: Feature, is_natural: bool) -> Vec<Feature> {
        let Feature::River { name, points, width_m, ends_in, is_sculpted } = river else { return Vec::new() };
        let changes = self.changes.within(bounds_of(points.iter().copied().map(flat)));
        // For each segment that has lost its water, what the river above it now runs into.
        let mouth_at = |pair: &[[f64; 3]]| match [pair[0], pair[1]] {
            ends if is_drowned(&changes, ends) => Some(Mouth::Lake),
            ends if is_natural && changes.has_dried_between(ends.map(flat)) => {
                Some(if changes.has_drowned(flat(ends[0]), ends[0][1] as f32) { Mouth::Lake } else { Mouth::River })
            }
            _ => None,
        };
        let mouths: Vec<Option<Mouth>> = points.windows(2).map(mouth_at).collect();
        let last = points[points.len() - 1];
        let has_lost_lake = ends_in == Mouth::Lake && changes.has_drained(flat(last), last[1] as f32);
        let mut pieces = Vec::new();
        let mut first = 0;
        for run in mouths.chunk_by(|one, next| one.is_none() == next.is_none()) {
            let end = first + run.len();
            if run[0].is_none() && (run.len() == mouths.len() && is_natural || self.touches_line(&points[first..=end]))
            {
                let ends_in =
                    mouths.get(end).copied().flatten().unwrap_or(if has_lost_lake { Mouth::River } else { ends_in });
                let points = points[first..=end].to_vec();
                pieces.push(Feature::River { name: name.clone(), points, width_m, ends_in, is_sculpted });
            }
            first = end;
        }
        pieces
    }

    /// Returns the new lakes and rivers.
    pub fn features(&self, world: &World) -> Result<Vec<Feature>> {
        let rng = world.0.generator.rng;
        let nearby = self.nearby();
        let river = |course: &Course| {
            let width_m = 2.0 * course.points.iter().map(|point| point.half_width_m).fold(0.0, f32::max);
            let same_stream = self.changes.courses().filter(|other| other.source == course.source);
            let widest_m =
                same_stream.flat_map(|it| &it.points).map(|point| 2.0 * point.half_width_m).fold(0.0, f32::max);
            let ends_in = match course.outflow {
                Outflow::Sea => Mouth::Sea,
                Outflow::Lake => Mouth::Lake,
                Outflow::River => Mouth::River,
                Outflow::Ground => Mouth::Ground,
            };
            let name = river_name(rng.at(course.source.x as i64, course.source.y as i64), 0, widest_m);
            self.split(Feature::River { name, points: centre_line(course), width_m, ends_in, is_sculpted: true }, false)
        };
        let mut features = Vec::new();
        for lake in nearby.lakes() {
            features.extend(self.lakes(lake, self.former_name(world, lake)?));
        }
        features.extend(nearby.courses().flat_map(river));
        Ok(features)
    }

    /// Returns the name of the natural lake that a new one is what is left of, if that had a name.
    fn former_name(&self, world: &World, lake: &Lake) -> Result<Option<String>> {
        let former = self.changes.iter().find_map(|change| match &change.change {
            Change::DrainedLake(former) if lake.outline.contains(former.deepest) => {
                Some((former.level_m, change.bounds))
            }
            _ => None,
        });
        let Some((level_m, [low, high])) = former else { return Ok(None) };
        let places = world.places(low.midpoint(high).into(), low.distance(high) / 2.0)?;
        let is_former = |place: &Place| place.kind == PlaceKind::Lake && place.position[1] == f64::from(level_m);
        Ok(places.into_iter().find(is_former).map(|place| place.name))
    }

    /// Returns a feature for each separate body of a lake's water.
    fn lakes(&self, lake: &Lake, name: Option<String>) -> Vec<Feature> {
        let ring = |ring: &Vec<DVec2>| ring.iter().map(|at| at_height(*at, lake.level_m)).collect::<Vec<_>>();
        let bodies = lake.shores.iter().map(|rings| rings.iter().map(ring).collect::<Vec<_>>());
        let contains_centre = lake.outline.contains(self.centre);
        let touching = bodies.filter(|shores| contains_centre || shores.iter().any(|shore| self.touches_line(shore)));
        touching
            .map(|shores| Feature::Lake {
                name: name.clone(),
                level_m: lake.level_m,
                shores,
                is_sculpted: true,
                limit: lake.limit,
            })
            .collect()
    }

    /// Returns what is left of a segment that has not dried.
    pub fn update_stretch(&self, mut stretch: Stretch) -> Option<Stretch> {
        match stretch.kind {
            StretchKind::River | StretchKind::Shore if is_drowned(&self.changes, stretch.ends) => return None,
            StretchKind::Road | StretchKind::Lane => stretch.ends.iter_mut().for_each(|end| self.lift(end)),
            _ => {}
        }
        Some(stretch)
    }

    /// Returns the segments of the new rivers and of the new lakes' shores.
    pub fn stretches(&self) -> Vec<Stretch> {
        let nearby = self.nearby();
        let rivers = nearby.courses().flat_map(|course| {
            course.segments().map(|segment| Stretch {
                kind: StretchKind::River,
                ends: [segment.from, segment.to].map(|end| at_height(course.position(&end), end.level_m)),
                half_width_m: segment.from.half_width_m.max(segment.to.half_width_m),
            })
        });
        let shores = nearby.lakes().flat_map(|lake| {
            lake.shores.iter().flatten().flat_map(|ring| ring.windows(2)).map(|pair| Stretch {
                kind: StretchKind::Shore,
                ends: [pair[0], pair[1]].map(|at| at_height(at, lake.level_m)),
                half_width_m: 0.0,
            })
        });
        let near = rivers.chain(shores).filter(|stretch| self.touches(stretch.ends.map(flat), stretch.half_width_m));
        near.filter(|stretch| !is_drowned(&nearby, stretch.ends)).collect()
    }
}

fn is_drowned(changes: &WaterChanges, ends: Ends) -> bool {
    ends.iter().all(|end| changes.has_drowned(flat(*end), end[1] as f32))
}

//! Lists the rivers, lakes, roads, streets, fields and named places within a circle.

use crate::feature::{Feature, Mouth, Place, Protected};
use crate::position::check_position;
use crate::sculpted_water::SculptedWater;
use crate::world::World;
use glam::{DVec2, Vec2};
use std::sync::Arc;
use thalweg_error::{Error, Result};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::caves::passage::{DOORSTEP_M, PINNED_M, Passage, Section, section_at};
use thalweg_landforms::features::Features;
use thalweg_landforms::polylines::{Kind, Point, Polyline, Segment};
use thalweg_landforms::{LongRiver, Region, river_name};

/// The max radius of a query. A circle this large touches over a hundred continents of `earth`, or two thousand
/// districts of `terra`.
const MAX_RADIUS_M: f64 = 500_000.0;

impl World {
    /// Returns every feature that touches a circle around an x and z, with a radius of up to 500 km. Features are
    /// returned whole, and are not clipped to the circle. Continents, or their districts, are solved one at a time, as
    /// the iterator reaches them.
    pub fn features(&self, centre: [f64; 2], radius_m: f64) -> Result<impl Iterator<Item = Feature>> {
        let rng = self.0.generator.rng;
        let within = move |region: Arc<dyn Region>| {
            let circle = Circle::new(region.features(), centre, radius_m);
            let places = circle.places().map(Feature::Place);
            let own: Vec<Feature> =
                circle.lines(rng).chain(circle.lakes()).chain(circle.passages()).chain(places).collect();
            region.long_rivers(centre.into(), radius_m).filter_map(move |river| long_river(rng, river)).chain(own)
        };
        let natural = regions_around(self, centre, radius_m)?.flat_map(within);
        let water = SculptedWater::around(self, centre, radius_m)?;
        let sculpted = water.features(self)?;
        Ok(natural.flat_map(move |feature| water.update(feature)).chain(sculpted))
    }

    /// Returns only the sculpted lakes and rivers among the [`World::features`] of a circle.
    pub fn sculpted_water(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<Feature>> {
        check_circle(centre, radius_m)?;
        SculptedWater::around(self, centre, radius_m)?.features(self)
    }

    /// Returns only the named places among the [`World::features`] of a circle, as they are without strokes.
    pub fn places(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<Place>> {
        let mut places = Vec::new();
        for region in regions_around(self, centre, radius_m)? {
            places.extend(Circle::new(region.features(), centre, radius_m).places());
        }
        Ok(places)
    }

    /// Returns the protected ground that touches a circle around an x and z. Strokes are also weakened within 50 m of
    /// protected ground.
    pub fn protected(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<Protected>> {
        let mut stretches = Vec::new();
        for region in regions_around(self, centre, radius_m)? {
            stretches.extend(Circle::new(region.features(), centre, radius_m).protected());
        }
        Ok(stretches)
    }
}

pub(crate) fn check_circle(centre: [f64; 2], radius_m: f64) -> Result<()> {
    check_position(centre)?;
    if !(0.0..=MAX_RADIUS_M).contains(&radius_m) {
        return Err(Error::Input(format!("a radius of {radius_m} m is out of range; use 0 to {MAX_RADIUS_M}")));
    }
    Ok(())
}

pub(crate) fn regions_around(
    world: &World,
    centre: [f64; 2],
    radius_m: f64,
) -> Result<impl Iterator<Item = Arc<dyn Region>>> {
    check_circle(centre, radius_m)?;
    let centre = DVec2::from(centre);
    let ids = world.0.generator.landform.regions_in([centre - radius_m, centre + radius_m], false);
    Ok(ids.into_iter().map(|id| world.region(id)))
}

fn mouth(kind: Kind) -> Option<Mouth> {
    match kind {
        Kind::RiverToSea => Some(Mouth::Sea),
        Kind::RiverToLake => Some(Mouth::Lake),
        Kind::RiverToRiver | Kind::TieChannel => Some(Mouth::River),
        _ => None,
    }
}

/// Converts a river that spans several regions. Its name is seeded by the position of its source, because the river
/// belongs to no single region.
fn long_river(rng: Rng, LongRiver { points, half_width_m, kind }: LongRiver) -> Option<Feature> {
    let [x, _, z] = *points.first()?;
    let width_m = 2.0 * half_width_m;
    let name = river_name(rng.at(x as i64, z as i64), 0, width_m);
    Some(Feature::River { name, points, width_m, ends_in: mouth(kind)?, is_sculpted: false })
}

/// A query circle over one region's features, in that region's local coordinates.
struct Circle<'a> {
    features: &'a Features,
    centre: Vec2,
    radius_m: f32,
}

impl<'a> Circle<'a> {
    fn new(features: &'a Features, centre: [f64; 2], radius_m: f64) -> Self {
        Self { features, centre: features.to_local(centre.into()), radius_m: radius_m as f32 }
    }

    fn contains(&self, at: Vec2) -> bool {
        at.distance(self.centre) <= self.radius_m
    }

    fn touches(&self, line: &Polyline) -> bool {
        if line.low.cmpgt(self.centre + self.radius_m).any() || line.high.cmplt(self.centre - self.radius_m).any() {
            return false;
        }
        let segment = |pair: &[Point]| Segment { from: pair[0], to: pair[1], kind: line.kind() };
        self.features
            .polylines
            .points_of(line)
            .windows(2)
            .any(|pair| self.contains(segment(pair).nearest(self.centre).at))
    }

    fn position(&self, at: Vec2, height_m: f32) -> [f64; 3] {
        let at = self.features.to_world(at);
        [at.x, height_m.into(), at.y]
    }

    fn path(&self, line: &Polyline) -> Vec<[f64; 3]> {
        self.features.polylines.points_of(line).iter().map(|point| self.position(point.at, point.level_m)).collect()
    }

    fn field(&self, from: Point, to: Point) -> Feature {
        let aside = (to.at - from.at).normalize_or_zero().perp() * from.half_width_m;
        let corners = [from.at + aside, to.at + aside, to.at - aside, from.at - aside];
        Feature::Field { corners: corners.map(|corner| self.features.to_world(corner).into()) }
    }

    /// Returns the rivers, roads, streets and fields that touch the circle. `rng` is the world's RNG, from which the
    /// rivers' names are derived.
    fn lines(&self, rng: Rng) -> impl Iterator<Item = Feature> {
        let origin = self.features.origin;
        let rng = rng.at(origin.x as i64, origin.y as i64);
        let names = &self.features.river_names;
        let drawn_name =
            |number: u64| names.iter().find(|name| u64::from(name.line) == number).map(|name| name.name().into());
        let numbered = (0..).zip(self.features.polylines.lines());
        numbered.filter(|(_, (line, _))| self.touches(line)).filter_map(move |(number, (line, points))| {
            let width_m = 2.0 * points.iter().map(|point| point.half_width_m).fold(0.0, f32::max);
            Some(match line.kind() {
                Kind::Road => Feature::Road { points: self.path(line), width_m },
                Kind::Lane => Feature::Street { points: self.path(line), width_m },
                Kind::Field => self.field(points[0], points[1]),
                kind => {
                    let ends_in = mouth(kind)?;
                    Feature::River {
                        name: drawn_name(number).unwrap_or_else(|| river_name(rng, number, width_m)),
                        points: self.path(line),
                        width_m,
                        ends_in,
                        is_sculpted: false,
                    }
                }
            })
        })
    }

    fn lakes(&self) -> impl Iterator<Item = Feature> {
        let Features { polylines, places, .. } = self.features;
        let level_at_centre = polylines.lake_at(self.centre);
        polylines.lakes().filter_map(move |rings| {
            let Point { at, level_m, .. } = polylines.points_of(&rings[0])[0];
            let is_touched = rings.iter().any(|ring| self.touches(ring)) || level_at_centre == Some(level_m);
            is_touched.then(|| Feature::Lake {
                name: places.iter().find(|place| place.at == at).map(|place| place.name().into()),
                level_m,
                shores: rings.iter().map(|ring| self.path(ring)).collect(),
                is_sculpted: false,
                limit: None,
            })
        })
    }

    fn near_passages(&self) -> impl Iterator<Item = (&Passage, &[Section])> {
        let near = self.features.passages.within([self.centre - self.radius_m, self.centre + self.radius_m]);
        near.filter(|(_, sections)| {
            sections.iter().any(|it| it.at.distance(self.centre) <= self.radius_m + it.half_width_m + DOORSTEP_M)
        })
    }

    fn passages(&self) -> impl Iterator<Item = Feature> {
        self.near_passages().filter_map(|(passage, sections)| {
            let entrance = section_at(sections, passage.portals_m[0] - DOORSTEP_M);
            let line = [&entrance].into_iter().chain(sections.iter().filter(|it| it.along_m > entrance.along_m));
            Some(Feature::Passage {
                name: self.features.places.iter().find(|place| place.at == entrance.at)?.name().into(),
                kind: passage.kind(),
                points: line.map(|section| self.position(section.at, section.floor_m)).collect(),
                width_m: 2.0 * sections.iter().map(|section| section.half_width_m).fold(0.0, f32::max),
                water_m: passage.has_water().then_some(passage.water_m),
            })
        })
    }

    fn protected(&self) -> impl Iterator<Item = Protected> {
        let caves = self.near_passages().flat_map(|(_, sections)| sections.windows(2)).map(|pair| Protected {
            ends: [pair[0], pair[1]].map(|end| self.position(end.at, end.floor_m)),
            half_width_m: pair[0].half_width_m + PINNED_M,
        });
        let is_built = |kind: Kind| matches!(kind, Kind::Road | Kind::Lane | Kind::Plot);
        let near = self.features.polylines.within(self.centre - self.radius_m, self.centre + self.radius_m, is_built);
        near.filter_map(|segment| {
            let Point { at, half_width_m, .. } = segment.nearest(self.centre);
            let ends = [segment.from, segment.to].map(|end| self.position(end.at, end.level_m));
            (at.distance(self.centre) <= self.radius_m + half_width_m).then_some(Protected { ends, half_width_m })
        })
        .chain(caves)
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        self.features.places.iter().filter(|place| self.contains(place.at)).map(|place| Place::of(self.features, place))
    }
}

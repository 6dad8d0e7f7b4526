//! Holds the rivers and lakes of an area, and works out what each flows into.

use super::course::Course;
use super::lake_crossing;
use crate::geometry::shores::Shores;
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
use std::collections::{HashMap, HashSet};
use thalweg_engine::{Feature, Mouth, Result, World};

/// A river's end or source belongs to the water whose edge is within this distance.
const JOIN_M: f64 = 60.0;
const CELL_M: f64 = 400.0;
/// No way to the sea has more rivers and lakes than this.
const MAX_HOPS: usize = 200;

pub struct River {
    pub name: String,
    pub course: Course,
    pub width_m: f32,
    ends_in: Mouth,
}

struct Lake {
    name: Option<String>,
    shores: Shores,
}

/// Where a river's water goes on.
#[derive(Clone, Copy)]
struct Link {
    lake: Option<usize>,
    river: usize,
    point: usize,
}

/// A stretch of a route that is one river or one lake.
pub struct Piece {
    pub name: Option<String>,
    /// The index of its first point in the route's course.
    pub first: usize,
    pub is_lake: bool,
}

pub struct Route {
    pub course: Course,
    /// The estimated width of the river at each point, or 0 on a lake.
    pub widths_m: Vec<f32>,
    pub pieces: Vec<Piece>,
}

#[derive(Default)]
pub struct Network {
    pub rivers: Vec<River>,
    lakes: Vec<Lake>,
    /// The first points of the rivers and of the lakes' outlines, by which each is loaded only once.
    known: HashSet<(I64Vec2, usize)>,
    /// The river and the index of every point in each cell of a grid.
    points: HashMap<I64Vec2, Vec<(usize, usize)>>,
    links: HashMap<usize, Link>,
}

fn cell_of(at: DVec2) -> I64Vec2 {
    (at / CELL_M).floor().as_i64vec2()
}

impl Network {
    /// Adds the rivers and lakes that touch a circle. This call blocks.
    pub fn load(&mut self, world: &World, centre: DVec2, radius_m: f64) -> Result<()> {
        let identity = |points: &[[f64; 3]]| (DVec3::from(points[0]).xz().as_i64vec2(), points.len());
        for feature in world.features(centre.into(), radius_m)? {
            match feature {
                Feature::River { name, points, width_m, ends_in, .. }
                    if points.len() > 1 && self.known.insert(identity(&points)) =>
                {
                    let course = Course::new(points);
                    for (index, point) in course.points.iter().enumerate() {
                        self.points.entry(cell_of(point.xz())).or_default().push((self.rivers.len(), index));
                    }
                    self.rivers.push(River { name, course, width_m, ends_in });
                }
                Feature::Lake { name, shores, .. } if self.known.insert(identity(&shores[0])) => {
                    self.lakes.push(Lake { name, shores: Shores::new(shores) });
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The river and the index of the nearest point to `at`, among those that `accepts`, if `at` is by its water.
    pub fn nearest(&self, at: DVec2, accepts: impl Fn(usize, usize) -> bool) -> Option<(usize, usize)> {
        let cells = (0..9).map(|index| cell_of(at) + I64Vec2::new(index % 3 - 1, index / 3 - 1));
        let distance_m = |(river, point): &(usize, usize)| self.rivers[*river].course.points[*point].xz().distance(at);
        let near = cells.filter_map(|cell| self.points.get(&cell)).flatten().copied();
        near.filter(|found| {
            accepts(found.0, found.1) && distance_m(found) < JOIN_M + f64::from(self.rivers[found.0].width_m)
        })
        .min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))
    }

    fn lakes_at(&self, at: DVec2) -> impl Iterator<Item = usize> {
        (0..self.lakes.len()).filter(move |lake| self.lakes[*lake].shores.contains(at, JOIN_M))
    }

    /// Whether a river begins at a spring, and not at a lake or at another river.
    pub fn has_spring(&self, river: usize) -> bool {
        let source = self.rivers[river].course.points[0].xz();
        self.lakes_at(source).next().is_none() && self.nearest(source, |other, _| other != river).is_none()
    }

    fn outlet(&self, lake: usize) -> Option<Link> {
        let shores = &self.lakes[lake].shores;
        let level_m = shores.rings[0][0].y;
        let leaves = |river: &usize| {
            let points = &self.rivers[*river].course.points;
            let flows_in =
                self.rivers[*river].ends_in == Mouth::Lake && shores.contains(points[points.len() - 1].xz(), 5.0);
            points[0].y < level_m + 0.5 && shores.contains(points[0].xz(), JOIN_M) && !flows_in
        };
        let river = (0..self.rivers.len()).filter(leaves).max_by_key(|river| self.rivers[*river].width_m as u32)?;
        Some(Link { lake: Some(lake), river, point: 0 })
    }

    fn find_link(&self, river: usize) -> Option<Link> {
        let points = &self.rivers[river].course.points;
        let end = points[points.len() - 1].xz();
        if self.rivers[river].ends_in == Mouth::Lake {
            return self.lakes_at(end).filter_map(|lake| self.outlet(lake)).find(|link| link.river != river);
        }
        // Two tributaries may end side by side, and must not be taken to flow into each other.
        let goes_on = |other: usize, point: usize| {
            let other = &self.rivers[other];
            other.ends_in != Mouth::River
                || other.course.length_m() - other.course.along_m[point] > JOIN_M
                || other.width_m > self.rivers[river].width_m
        };
        let (river, point) = self.nearest(end, |other, point| other != river && goes_on(other, point))?;
        Some(Link { lake: None, river, point })
    }

    /// Finds what a river flows into. With a `world`, that is loaded first if it is missing.
    fn link(&mut self, world: Option<&World>, river: usize) -> Result<Option<Link>> {
        if let Some(link) = self.links.get(&river) {
            return Ok(Some(*link));
        }
        let mut link = self.find_link(river);
        if let Some(world) = world.filter(|_| link.is_none()) {
            let end = self.rivers[river].course.at(f64::MAX).xz();
            self.load(world, end, 2.0 * JOIN_M)?;
            let bounds = self.lakes_at(end).next().map(|lake| self.lakes[lake].shores.bounds);
            if let Some([low, high]) = bounds {
                self.load(world, low.midpoint(high), 0.5 * low.distance(high) + JOIN_M)?;
            }
            link = self.find_link(river);
        }
        self.links.extend(link.map(|link| (river, link)));
        Ok(link)
    }

    /// The rivers from one point down to the sea, or `None` if the water does not get there.
    fn hops(&mut self, world: Option<&World>, (river, point): (usize, usize)) -> Result<Option<Vec<Link>>> {
        let mut hops = vec![Link { lake: None, river, point }];
        while self.rivers[hops[hops.len() - 1].river].ends_in != Mouth::Sea {
            match self.link(world, hops[hops.len() - 1].river)? {
                Some(link) if hops.len() < MAX_HOPS => hops.push(link),
                _ => return Ok(None),
            }
        }
        Ok(Some(hops))
    }

    /// The route from a point of a river to the sea, if there is one. Without a `world` it is a quick draft, which
    /// uses only what has been loaded and crosses lakes in a straight line.
    pub fn route(&mut self, world: Option<&World>, from: (usize, usize)) -> Result<Option<Route>> {
        let Some(hops) = self.hops(world, from)? else { return Ok(None) };
        let (mut points, mut widths_m, mut pieces) = (Vec::<DVec3>::new(), Vec::new(), Vec::new());
        for Link { lake, river, point } in hops {
            let river = &self.rivers[river];
            if let Some((lake, inlet)) = lake.map(|lake| &self.lakes[lake]).zip(points.last().copied()) {
                pieces.push(Piece { name: lake.name.clone(), first: points.len() - 1, is_lake: true });
                points.extend(
                    world.iter().flat_map(|_| lake_crossing::between(&lake.shores, inlet, river.course.points[0])),
                );
                widths_m.resize(points.len(), 0.0);
                widths_m[pieces[pieces.len() - 1].first] = 0.0;
            }
            pieces.push(Piece { name: Some(river.name.clone()), first: points.len(), is_lake: false });
            points.extend(&river.course.points[point..]);
            // A river's width grows about as the square root of its length.
            let grown = |along_m: &f64| (along_m / river.course.length_m()).sqrt().max(0.2) as f32;
            widths_m.extend(river.course.along_m[point..].iter().map(|along_m| river.width_m * grown(along_m)));
        }
        Ok((points.len() > 1).then(|| Route { course: Course::new(points), widths_m, pieces }))
    }
}

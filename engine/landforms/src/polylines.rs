//! Lines on the land: rivers, lake shores, roads and plots. The ground is made to fit them as a function
//! of position alone, so they have no seams and sediment cannot dam them.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};
use std::ops::Range;
use thalweg_kernels::math::{along_segment, bounding_box, extremes, lerp};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    RiverToSea,
    RiverToLake,
    RiverToRiver,
    /// A closed ring: a lake's outline, or an island in it.
    Shore,
    Road,
    Lane,
    /// Levelled ground under a house.
    Plot,
    Field,
    /// A piece of a long river.
    Reach,
    /// Carries a river on from its mouth to open water. It is cut after stitching alone, so it shapes no valley.
    Outfall,
    /// Drains an oxbow into the river that left it. It too is only cut.
    TieChannel,
}

impl Kind {
    const ALL: [Self; 11] = [
        Self::RiverToSea,
        Self::RiverToLake,
        Self::RiverToRiver,
        Self::Shore,
        Self::Road,
        Self::Lane,
        Self::Plot,
        Self::Field,
        Self::Reach,
        Self::Outfall,
        Self::TieChannel,
    ];

    #[inline]
    pub fn is_river(self) -> bool {
        matches!(self, Self::RiverToSea | Self::RiverToLake | Self::RiverToRiver | Self::Reach) || self.is_cut_only()
    }

    /// Whether it is water that is added to a finished region. Nothing else is sited or shaped by it.
    #[inline]
    pub fn is_cut_only(self) -> bool {
        matches!(self, Self::Outfall | Self::TieChannel)
    }

    #[inline]
    pub fn is_water(self) -> bool {
        self.is_river() || self == Self::Shore
    }
}

/// A point of a line, in its region's frame.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    pub at: Vec2,
    /// The height of the water, or of the road.
    pub level_m: f32,
    pub half_width_m: f32,
    /// How far level ground reaches beyond each edge.
    pub plain_m: f32,
}

impl Point {
    #[inline]
    pub fn mix(self, other: Self, share: f32) -> Self {
        let mix = |from: f32, to: f32| lerp(from, to, share);
        Self {
            at: self.at + (other.at - self.at) * share,
            level_m: mix(self.level_m, other.level_m),
            half_width_m: mix(self.half_width_m, other.half_width_m),
            plain_m: mix(self.plain_m, other.plain_m),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Line {
    first: u32,
    count: u32,
    kind: u32,
    /// Rings of one lake share a number, and its outline comes first.
    pub group: u32,
    pub low: Vec2,
    pub high: Vec2,
}

impl Line {
    #[inline]
    pub fn kind(&self) -> Kind {
        Kind::ALL[self.kind as usize % Kind::ALL.len()]
    }

    fn range(&self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

/// The stretch of a line between two of its points.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
    pub kind: Kind,
}

impl Segment {
    /// The segment's point nearest to `at`.
    pub fn nearest(&self, at: Vec2) -> Point {
        self.from.mix(self.to, along_segment(at, self.from.at, self.to.at))
    }
}

/// The side of a square of the index: a dozen segments of a road.
const BUCKET_M: f32 = 256.0;
/// Edges of a shore that are ruled out together. A large lake has thousands.
const BUNDLE: usize = 32;

/// A region's lines, with an index by place.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PolylineIndex {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Line>,
    /// For each square, the first point and the kind of each segment that reaches into it.
    buckets: hashbrown::HashMap<[i32; 2], Vec<(u32, Kind)>>,
    /// For each bundle of the shores' edges, its least and its greatest z.
    spans: Vec<[f32; 2]>,
}

fn bucket_at(at: Vec2) -> IVec2 {
    (at / BUCKET_M).floor().as_ivec2()
}

fn buckets(low: Vec2, high: Vec2) -> impl Iterator<Item = [i32; 2]> {
    let [low, high] = [low, high].map(bucket_at);
    (low.y..=high.y).flat_map(move |z| (low.x..=high.x).map(move |x| [x, z]))
}

impl PolylineIndex {
    /// Rebuilds the index of stored lines. `None` if they do not fit the points.
    pub(crate) fn from_parts(points: &[Point], lines: &[Line]) -> Option<Self> {
        let mut polylines = Self::default();
        for line in lines {
            polylines.add(line.kind(), line.group, points.get(line.range())?);
        }
        Some(polylines)
    }

    pub(crate) fn add(&mut self, kind: Kind, group: u32, points: &[Point]) {
        let first = self.points.len() as u32;
        for (index, pair) in (first..).zip(points.windows(2)) {
            let reach = pair[0].half_width_m.max(pair[1].half_width_m) + pair[0].plain_m.max(pair[1].plain_m);
            for bucket in buckets(pair[0].at.min(pair[1].at) - reach, pair[0].at.max(pair[1].at) + reach) {
                self.buckets.entry(bucket).or_default().push((index, kind));
            }
        }
        let [low, high] = bounding_box(points.iter().map(|point| point.at));
        self.lines.push(Line { first, count: points.len() as u32, kind: kind as u32, group, low, high });
        self.points.extend_from_slice(points);
        if kind == Kind::Shore {
            self.spans.resize(self.points.len().div_ceil(BUNDLE), [f32::MAX, f32::MIN]);
            for (index, pair) in (first as usize..).zip(points.windows(2)) {
                let [north, south] = self.spans[index / BUNDLE];
                self.spans[index / BUNDLE] = extremes([north.min(pair[0].at.y), south.max(pair[0].at.y), pair[1].at.y]);
            }
        }
    }

    /// Puts as many other points in place of those of the line with this number.
    pub(crate) fn replace(&mut self, number: usize, points: &[Point]) {
        self.points[self.lines[number].range()].copy_from_slice(points);
        *self = Self::from_parts(&self.points, &self.lines).expect("the lines are as they were");
    }

    pub fn lines(&self) -> impl Iterator<Item = (&Line, &[Point])> {
        self.lines.iter().map(|line| (line, &self.points[line.range()]))
    }

    #[inline]
    fn segment(&self, (index, kind): (u32, Kind)) -> Segment {
        Segment { from: self.points[index as usize], to: self.points[index as usize + 1], kind }
    }

    /// At least the segments that come within `reach_m` of `at`, some of them more than once.
    pub fn around(&self, at: Vec2, reach_m: f32) -> impl Iterator<Item = Segment> {
        let found = buckets(at - reach_m, at + reach_m).filter_map(|bucket| self.buckets.get(&bucket));
        found.flatten().map(|entry| self.segment(*entry))
    }

    /// At least the segments that reach into the box, each once and always in the same order.
    pub fn within(&self, low: Vec2, high: Vec2, wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = Segment> {
        let [first, last] = [low, high].map(bucket_at);
        // A box hundreds of kilometres wide has more squares than the index.
        let found: Vec<&Vec<(u32, Kind)>> = if (last - first).as_vec2().element_product() > self.buckets.len() as f32 {
            let is_inside = |bucket: IVec2| bucket.cmpge(first).all() && bucket.cmple(last).all();
            self.buckets
                .iter()
                .filter(|(bucket, _)| is_inside(IVec2::from(**bucket)))
                .map(|(_, entries)| entries)
                .collect()
        } else {
            buckets(low, high).filter_map(|bucket| self.buckets.get(&bucket)).collect()
        };
        let mut found: Vec<(u32, Kind)> =
            found.into_iter().flatten().copied().filter(|(_, kind)| wanted(*kind)).collect();
        found.sort_unstable_by_key(|(index, _)| *index);
        found.dedup();
        found.into_iter().map(|entry| self.segment(entry))
    }

    /// The point of a `wanted` line whose edge is nearest to `at`, if within `reach_m`, and that distance.
    pub fn nearest(&self, at: Vec2, reach_m: f32, wanted: impl Fn(Kind) -> bool) -> Option<(Point, f32)> {
        let points = self.around(at, reach_m).filter(|segment| wanted(segment.kind)).map(|segment| segment.nearest(at));
        let gaps = points.map(|point| (point, point.at.distance(at) - point.half_width_m));
        gaps.filter(|(_, gap)| *gap <= reach_m).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Each lake's rings.
    pub fn lakes(&self) -> impl Iterator<Item = &[Line]> {
        let shores = &self.lines[..self.lines.partition_point(|line| line.kind() == Kind::Shore)];
        shores.chunk_by(|a, b| a.group == b.group)
    }

    pub fn points_of(&self, line: &Line) -> &[Point] {
        &self.points[line.range()]
    }

    /// At least those edges of a lake's rings that reach between two values of z, in order.
    pub fn edges_across(&self, rings: &[Line], north: f32, south: f32) -> impl Iterator<Item = &[Point]> {
        rings.iter().map(Line::range).flat_map(move |Range { start, end }| {
            let bundles = start / BUNDLE..end.div_ceil(BUNDLE);
            let near = bundles.filter(move |bundle| self.spans[*bundle][0] <= south && self.spans[*bundle][1] >= north);
            near.flat_map(move |bundle| {
                self.points[(bundle * BUNDLE).max(start)..((bundle + 1) * BUNDLE + 1).min(end)].windows(2)
            })
        })
    }

    /// The level of the lake that holds `at`.
    pub fn lake_at(&self, at: Vec2) -> Option<f32> {
        let holds = |rings: &&[Line]| {
            let edges = || self.edges_across(rings, at.y, at.y);
            let west = |pair: &&[Point]| crossing(pair[0].at, pair[1].at, at.y).is_some_and(|x| x <= at.x);
            at.cmpge(rings[0].low).all() && at.cmple(rings[0].high).all() && edges().filter(west).count() % 2 == 1
        };
        self.lakes().find(holds).map(|rings| self.points_of(&rings[0])[0].level_m)
    }

    pub fn bytes(&self) -> usize {
        // Estimates: a point is in about two squares of the index.
        const INDEX_BYTES_PER_POINT: usize = 16;
        const BYTES_PER_BUCKET: usize = 48;
        self.points.len() * (size_of::<Point>() + INDEX_BYTES_PER_POINT) + self.buckets.len() * BYTES_PER_BUCKET
    }
}

/// The x at which an edge crosses the row `z`.
#[inline]
pub fn crossing(a: Vec2, b: Vec2, z: f32) -> Option<f32> {
    ((a.y <= z) != (b.y <= z)).then(|| a.x + (b.x - a.x) * (z - a.y) / (b.y - a.y))
}

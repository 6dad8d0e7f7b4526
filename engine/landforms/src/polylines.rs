//! Stores a region's rivers, lake shores, roads and building plots as polylines, with a spatial index.
//!
//! The stages fit the ground to the polylines as a function of position alone. So these features are continuous across
//! chunk borders, and sediment cannot dam them.

use crate::bed::Bed;
use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};
use std::ops::Range;
use thalweg_kernels::math::{along_segment, at_least, bounding_box, extremes, lerp};

/// What a polyline represents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    RiverToSea,
    RiverToLake,
    RiverToRiver,
    /// A closed ring: a lake's outline, or an island in it.
    Shore,
    Road,
    Lane,
    /// The levelled ground under a house.
    Plot,
    Field,
    /// One piece of a long river that runs through several regions.
    Reach,
    /// A channel that extends a river from its mouth to open water. It is only carved after stitching, and is not
    /// pre-carved before erosion, so it shapes no valley.
    Outfall,
    /// A channel that drains an oxbow lake into the river that abandoned it. Like an outfall, it is not pre-carved.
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

    /// Whether this is a whole river, from its source to its mouth.
    pub fn is_stream(self) -> bool {
        matches!(self, Self::RiverToSea | Self::RiverToLake | Self::RiverToRiver)
    }

    /// Whether this is a channel that is added to a finished region and only carved after stitching. Such a channel
    /// does not affect the position or shape of any other feature.
    #[inline]
    pub fn is_cut_only(self) -> bool {
        matches!(self, Self::Outfall | Self::TieChannel)
    }

    #[inline]
    pub fn is_water(self) -> bool {
        self.is_river() || self == Self::Shore
    }
}

/// A vertex of a polyline, in its region's local coordinates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    pub at: Vec2,
    /// The water level, or the height of the road's surface.
    pub level_m: f32,
    pub half_width_m: f32,
    /// The width of the flat ground beyond each edge: a river's flood plain, or a road's verge.
    pub plain_m: f32,
    pub bed: Bed,
}

impl Point {
    pub fn new(at: Vec2, level_m: f32, half_width_m: f32, plain_m: f32) -> Self {
        Self { at, level_m, half_width_m, plain_m, bed: Bed::default() }
    }

    /// Interpolates all but the bed, which stays that of `self`.
    #[inline]
    pub fn mix(self, other: Self, fraction: f32) -> Self {
        let mix = |from: f32, to: f32| lerp(from, to, fraction);
        Self {
            at: self.at + (other.at - self.at) * fraction,
            level_m: mix(self.level_m, other.level_m),
            half_width_m: mix(self.half_width_m, other.half_width_m),
            plain_m: mix(self.plain_m, other.plain_m),
            bed: self.bed,
        }
    }
}

/// The header of one polyline: its range in the index's points, its kind, and its bounding box from `low` to `high`.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Polyline {
    first: u32,
    count: u32,
    kind: u32,
    /// All rings of one lake have the same group number, and the lake's outer ring comes first.
    pub group: u32,
    pub low: Vec2,
    pub high: Vec2,
}

impl Polyline {
    #[inline]
    pub fn kind(&self) -> Kind {
        Kind::ALL[self.kind as usize % Kind::ALL.len()]
    }

    pub fn bounds(&self) -> [Vec2; 2] {
        [self.low, self.high]
    }

    fn range(&self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

/// The segment between two consecutive points of a polyline.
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

/// The side of one square bucket of the spatial index. It spans about a dozen segments of a road.
const BUCKET_M: f32 = 256.0;
/// The number of consecutive shore edges that are culled together by their range of z. A large lake has thousands of
/// edges.
const EDGES_PER_BATCH: usize = 32;

/// Consecutive segments of one polyline. Each segment is named by the index of its first point.
#[derive(Debug, Clone, PartialEq)]
struct Run {
    segments: Range<u32>,
    kind: Kind,
}

/// A region's polylines, with a spatial hash of their segments.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PolylineIndex {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Polyline>,
    /// For each bucket, the segments that overlap it, in order.
    buckets: hashbrown::HashMap<[i32; 2], Vec<Run>>,
    /// For each batch of shore edges, the minimum and the maximum z.
    batch_z_ranges: Vec<[f32; 2]>,
    has_beds: bool,
}

fn bucket_at(at: Vec2) -> IVec2 {
    // This rounds down without `floor`, which is a library call on older processors.
    let at = at / BUCKET_M;
    let whole = at.as_ivec2();
    whole.saturating_sub(IVec2::from(at.cmplt(whole.as_vec2())))
}

fn buckets([low, high]: [IVec2; 2]) -> impl Iterator<Item = [i32; 2]> {
    (low.y..=high.y).flat_map(move |z| (low.x..=high.x).map(move |x| [x, z]))
}

impl PolylineIndex {
    /// Rebuilds the spatial index from stored polylines. Returns `None` if a polyline's range lies outside `points`.
    pub(crate) fn from_parts(points: &[Point], lines: &[Polyline]) -> Option<Self> {
        let mut polylines = Self::default();
        for line in lines {
            polylines.add(line.kind(), line.group, points.get(line.range())?);
        }
        Some(polylines)
    }

    pub(crate) fn add(&mut self, kind: Kind, group: u32, points: &[Point]) {
        let first = self.points.len() as u32;
        let box_of = |pair: &[Point]| {
            let margin = pair[0].half_width_m.max(pair[1].half_width_m) + pair[0].plain_m.max(pair[1].plain_m);
            [pair[0].at.min(pair[1].at) - margin, pair[0].at.max(pair[1].at) + margin].map(bucket_at)
        };
        let boxes: Vec<[IVec2; 2]> = points.windows(2).map(box_of).collect();
        let mut start = first;
        for alike in boxes.chunk_by(|one, next| one == next) {
            let end = start + alike.len() as u32;
            for bucket in buckets(alike[0]) {
                let runs = self.buckets.entry(bucket).or_default();
                match runs.last_mut() {
                    Some(run) if run.segments.end == start => run.segments.end = end,
                    _ => runs.push(Run { segments: start..end, kind }),
                }
            }
            start = end;
        }
        let [low, high] = bounding_box(points.iter().map(|point| point.at));
        self.lines.push(Polyline { first, count: points.len() as u32, kind: kind as u32, group, low, high });
        self.points.extend_from_slice(points);
        self.has_beds |= points.iter().any(|point| !point.bed.is_plain());
        if kind == Kind::Shore {
            self.batch_z_ranges.resize(self.points.len().div_ceil(EDGES_PER_BATCH), [f32::MAX, f32::MIN]);
            for (index, pair) in (first as usize..).zip(points.windows(2)) {
                let [north, south] = self.batch_z_ranges[index / EDGES_PER_BATCH];
                self.batch_z_ranges[index / EDGES_PER_BATCH] =
                    extremes([north.min(pair[0].at.y), south.max(pair[0].at.y), pair[1].at.y]);
            }
        }
    }

    /// Replaces the points of the polyline at `line_index` with the same number of new points, and rebuilds the index.
    pub(crate) fn replace(&mut self, line_index: usize, points: &[Point]) {
        self.points[self.lines[line_index].range()].copy_from_slice(points);
        *self = Self::from_parts(&self.points, &self.lines).expect("the lines are as they were");
    }

    /// Returns a copy in which `change` has been applied to the points of each polyline.
    pub(crate) fn map(&self, mut change: impl FnMut(&Polyline, &mut Vec<Point>)) -> Self {
        let mut changed = Self::default();
        for (line, points) in self.lines() {
            let mut points = points.to_vec();
            change(line, &mut points);
            changed.add(line.kind(), line.group, &points);
        }
        changed
    }

    /// Whether any point's bed is more than a plain channel.
    #[inline]
    pub fn has_beds(&self) -> bool {
        self.has_beds
    }

    pub fn lines(&self) -> impl Iterator<Item = (&Polyline, &[Point])> {
        self.lines.iter().map(|line| (line, &self.points[line.range()]))
    }

    #[inline]
    fn segment(&self, (index, kind): (u32, Kind)) -> Segment {
        Segment { from: self.points[index as usize], to: self.points[index as usize + 1], kind }
    }

    /// Returns every segment within `radius_m` of `at`. The result may also contain farther segments, and duplicates.
    pub fn around(&self, at: Vec2, radius_m: f32) -> impl Iterator<Item = Segment> {
        self.runs_around(at, radius_m).flat_map(|run| run.segments.clone().map(|index| self.segment((index, run.kind))))
    }

    fn runs_around(&self, at: Vec2, radius_m: f32) -> impl Iterator<Item = &Run> {
        buckets([at - radius_m, at + radius_m].map(bucket_at)).filter_map(|bucket| self.buckets.get(&bucket)).flatten()
    }

    /// Returns every segment that overlaps the box and whose kind satisfies `predicate`, and possibly some segments
    /// outside the box. Each segment comes once, and the order is deterministic.
    pub fn within(&self, low: Vec2, high: Vec2, predicate: impl Fn(Kind) -> bool) -> impl Iterator<Item = Segment> {
        let [first, last] = [low, high].map(bucket_at);
        // A box hundreds of kilometres wide covers more buckets than the index holds, so scanning the index is cheaper.
        let found: Vec<&Vec<Run>> = if (last - first).as_vec2().element_product() > self.buckets.len() as f32 {
            let is_inside = |bucket: IVec2| bucket.cmpge(first).all() && bucket.cmple(last).all();
            self.buckets
                .iter()
                .filter(|(bucket, _)| is_inside(IVec2::from(**bucket)))
                .map(|(_, entries)| entries)
                .collect()
        } else {
            buckets([first, last]).filter_map(|bucket| self.buckets.get(&bucket)).collect()
        };
        let mut runs: Vec<Run> = found.into_iter().flatten().filter(|run| predicate(run.kind)).cloned().collect();
        runs.sort_unstable_by_key(|run| run.segments.start);
        runs.dedup_by(|next, kept| {
            let overlaps = next.segments.start < kept.segments.end;
            kept.segments.end = if overlaps { kept.segments.end.max(next.segments.end) } else { kept.segments.end };
            overlaps
        });
        runs.into_iter().flat_map(move |run| run.segments.map(move |index| self.segment((index, run.kind))))
    }

    /// Finds the polyline whose edge is nearest to `at`, among those whose kind satisfies `predicate`. Returns the
    /// nearest point on its centre line and the distance to its edge, or `None` if no edge is within `radius_m`.
    pub fn nearest(&self, at: Vec2, radius_m: f32, predicate: impl Fn(Kind) -> bool) -> Option<(Point, f32)> {
        /// Covers the rounding errors of the test against a segment's bounding box.
        const SLACK_M: f32 = 1.0;
        let mut best: Option<(Point, f32)> = None;
        for run in self.runs_around(at, radius_m).filter(|run| predicate(run.kind)) {
            for pair in self.points[run.segments.start as usize..=run.segments.end as usize].windows(2) {
                let [from, to] = [pair[0], pair[1]];
                let gap_m = (from.at.min(to.at) - at).max(at - from.at.max(to.at)).max_element();
                if gap_m > radius_m + at_least(from.half_width_m, to.half_width_m) + SLACK_M {
                    continue;
                }
                let point = Segment { from, to, kind: run.kind }.nearest(at);
                let distance_m = point.at.distance(at) - point.half_width_m;
                if distance_m <= radius_m && best.is_none_or(|(_, best_m)| distance_m < best_m) {
                    best = Some((point, distance_m));
                }
            }
        }
        best
    }

    /// Like [`PolylineIndex::nearest`], but measures to the centre lines and returns the polyline's index.
    pub(crate) fn nearest_line(&self, at: Vec2, radius_m: f32, predicate: impl Fn(Kind) -> bool) -> Option<usize> {
        let runs = self.runs_around(at, radius_m).filter(|run| predicate(run.kind));
        let entries = runs.flat_map(|run| run.segments.clone().map(|index| (index, run.kind)));
        let distances = entries.map(|entry| (entry.0, self.segment(entry).nearest(at).at.distance(at)));
        let (point, _) =
            distances.filter(|(_, distance_m)| *distance_m <= radius_m).min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(self.lines.partition_point(|line| line.first <= point) - 1)
    }

    /// Returns the rings of each lake. The shores must have been added before all other polylines.
    pub fn lakes(&self) -> impl Iterator<Item = &[Polyline]> {
        let shores = &self.lines[..self.lines.partition_point(|line| line.kind() == Kind::Shore)];
        shores.chunk_by(|a, b| a.group == b.group)
    }

    pub fn points_of(&self, line: &Polyline) -> &[Point] {
        &self.points[line.range()]
    }

    /// Returns, in order, every edge of a lake's `rings` that overlaps the range of z from `north` to `south`, and
    /// possibly some other edges.
    pub fn edges_across(&self, rings: &[Polyline], north: f32, south: f32) -> impl Iterator<Item = &[Point]> {
        rings.iter().map(Polyline::range).flat_map(move |Range { start, end }| {
            let batches = start / EDGES_PER_BATCH..end.div_ceil(EDGES_PER_BATCH);
            let near = batches.filter(move |batch| {
                self.batch_z_ranges[*batch][0] <= south && self.batch_z_ranges[*batch][1] >= north
            });
            near.flat_map(move |batch| {
                self.points[(batch * EDGES_PER_BATCH).max(start)..((batch + 1) * EDGES_PER_BATCH + 1).min(end)]
                    .windows(2)
            })
        })
    }

    /// Calls `visit` with the index of each sample that lies inside a lake's `rings`, by a scanline fill. `xs` and `zs`
    /// are the coordinates of the samples' columns and rows.
    #[inline]
    pub fn for_each_inside(&self, rings: &[Polyline], xs: &[f32], zs: &[f32], mut visit: impl FnMut(usize)) {
        let low = Vec2::new(xs[0], zs[0]);
        let high = Vec2::new(xs[xs.len() - 1], zs[zs.len() - 1]);
        if rings[0].low.cmpgt(high).any() || rings[0].high.cmplt(low).any() {
            return;
        }
        let edges = self.edges_across(rings, low.y, high.y).map(|pair| (pair[0].at, pair[1].at));
        let edges: Vec<_> = edges.filter(|(a, b)| a.y.min(b.y) <= high.y && a.y.max(b.y) >= low.y).collect();
        for (row, z) in zs.iter().enumerate() {
            let mut crossings: Vec<f32> = edges.iter().filter_map(|(a, b)| crossing(*a, *b, *z)).collect();
            crossings.sort_unstable_by(f32::total_cmp);
            for pair in crossings.chunks_exact(2) {
                for column in xs.partition_point(|x| *x < pair[0])..xs.partition_point(|x| *x < pair[1]) {
                    visit(row * xs.len() + column);
                }
            }
        }
    }

    /// Returns the water level of the lake that contains `at`, if any.
    pub fn lake_at(&self, at: Vec2) -> Option<f32> {
        self.rings_around(at).map(|rings| self.points_of(&rings[0])[0].level_m)
    }

    /// Returns the rings of the lake that contains `at`, if any.
    pub fn rings_around(&self, at: Vec2) -> Option<&[Polyline]> {
        let contains_point = |rings: &&[Polyline]| {
            let edges = || self.edges_across(rings, at.y, at.y);
            let crosses_west = |pair: &&[Point]| crossing(pair[0].at, pair[1].at, at.y).is_some_and(|x| x <= at.x);
            at.cmpge(rings[0].low).all()
                && at.cmple(rings[0].high).all()
                && edges().filter(crosses_west).count() % 2 == 1
        };
        self.lakes().find(contains_point)
    }

    pub fn bytes(&self) -> usize {
        /// An estimate, which assumes a few runs in a bucket.
        const BYTES_PER_BUCKET: usize = 112;
        self.points.len() * size_of::<Point>() + self.buckets.len() * BYTES_PER_BUCKET
    }
}

/// Returns the x at which the edge from `a` to `b` crosses the line at `z`, if it does.
#[inline]
pub fn crossing(a: Vec2, b: Vec2, z: f32) -> Option<f32> {
    ((a.y <= z) != (b.y <= z)).then(|| a.x + (b.x - a.x) * (z - a.y) / (b.y - a.y))
}

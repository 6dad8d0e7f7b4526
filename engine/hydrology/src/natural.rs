//! Looks up the generated rivers, lakes and house plots around a position, in world coordinates.

use crate::reach::{along, distance_to_segment_m};
use crate::source::Source;
use glam::{DVec2, IVec2};
use hashbrown::HashMap;
use std::sync::Arc;
use thalweg_kernels::math::lerp;
use thalweg_landforms::Region;
use thalweg_landforms::features::Features;
use thalweg_landforms::polylines::{Kind, Point, Polyline};
use thalweg_stages::water_changes::cells::{bounds_of, grown, overlaps};

/// Regions are looked up once for each square block of this size, with a margin that is wider than any query.
const BLOCK_M: f64 = 1024.0;
const BLOCK_MARGIN_M: f64 = 320.0;

/// A point on the centre line of a river, or of any other polyline.
#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub at: DVec2,
    pub level_m: f32,
    pub half_width_m: f32,
}

impl Station {
    fn of(features: &Features, point: Point) -> Self {
        Self { at: features.to_world(point.at), level_m: point.level_m, half_width_m: point.half_width_m }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub from: Station,
    pub to: Station,
}

impl Segment {
    pub fn ends(&self) -> [DVec2; 2] {
        [self.from.at, self.to.at]
    }

    pub fn half_width_m(&self) -> f32 {
        self.from.half_width_m.max(self.to.half_width_m)
    }

    /// The box around the segment's width, with a margin.
    pub fn bounds(&self, margin_m: f64) -> [DVec2; 2] {
        grown(bounds_of(self.ends()), f64::from(self.half_width_m()) + margin_m)
    }

    pub fn distance_m(&self, at: DVec2) -> f64 {
        distance_to_segment_m(at, self.ends())
    }

    pub fn nearest(&self, at: DVec2) -> Station {
        let fraction = along(at, self.ends());
        Station {
            at: self.from.at.lerp(self.to.at, fraction),
            level_m: lerp(self.from.level_m, self.to.level_m, fraction as f32),
            half_width_m: lerp(self.from.half_width_m, self.to.half_width_m, fraction as f32),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct NaturalLake {
    pub level_m: f32,
    pub bounds: [DVec2; 2],
}

impl NaturalLake {
    fn of(features: &Features, rings: &[Polyline]) -> Self {
        let level_m = features.polylines.points_of(&rings[0])[0].level_m;
        Self { level_m, bounds: rings[0].bounds().map(|corner| features.to_world(corner)) }
    }
}

pub struct Natural<'a> {
    pub source: &'a dyn Source,
    blocks: HashMap<IVec2, Arc<[Arc<dyn Region>]>>,
}

impl<'a> Natural<'a> {
    pub fn new(source: &'a dyn Source) -> Self {
        Self { source, blocks: HashMap::new() }
    }

    /// Returns the regions around a position.
    pub fn regions(&mut self, at: DVec2) -> Arc<[Arc<dyn Region>]> {
        let block = (at / BLOCK_M).floor();
        let bounds = grown([block * BLOCK_M, (block + 1.0) * BLOCK_M], BLOCK_MARGIN_M);
        self.blocks.entry(block.as_ivec2()).or_insert_with(|| self.source.regions(bounds).into()).clone()
    }

    /// Returns the segments of some kinds whose width overlaps a small box. A segment that two regions share comes
    /// twice.
    pub fn segments(&mut self, area: [DVec2; 2], is_wanted: fn(Kind) -> bool) -> Vec<Segment> {
        let mut segments = Vec::new();
        for features in self.regions(area[0].midpoint(area[1])).iter().map(|region| region.features()) {
            let near = features.polylines.within(features.to_local(area[0]), features.to_local(area[1]), is_wanted);
            let near =
                near.map(|near| Segment { from: Station::of(features, near.from), to: Station::of(features, near.to) });
            segments.extend(near.filter(|segment| overlaps(segment.bounds(0.0), area)));
        }
        segments
    }

    /// Returns the lakes whose bounding boxes overlap a small box.
    pub fn lakes(&mut self, area: [DVec2; 2]) -> Vec<NaturalLake> {
        let regions = self.regions(area[0].midpoint(area[1]));
        let all = regions.iter().map(|region| region.features());
        let lakes = all.flat_map(|features| features.polylines.lakes().map(|rings| NaturalLake::of(features, rings)));
        lakes.filter(|lake| overlaps(lake.bounds, area)).collect()
    }

    pub fn lake_at(&mut self, at: DVec2) -> Option<NaturalLake> {
        self.regions(at).iter().map(|region| region.features()).find_map(|features| {
            Some(NaturalLake::of(features, features.polylines.rings_around(features.to_local(at))?))
        })
    }

    /// Returns the first segment of the widest river that leaves a lake, if the regions around `near` have one.
    pub fn outflow(&mut self, lake: &NaturalLake, near: DVec2) -> Option<Segment> {
        let mut found = Vec::new();
        for features in self.regions(near).iter().map(|region| region.features()) {
            for (line, points) in features.polylines.lines() {
                let &[from, to, ..] = points else { continue };
                let is_in_lake = line.kind().is_river()
                    && from.level_m == lake.level_m
                    && overlaps(lake.bounds, [features.to_world(from.at); 2])
                    && features.polylines.lake_at(from.at) == Some(lake.level_m);
                found.extend(
                    is_in_lake.then(|| Segment { from: Station::of(features, from), to: Station::of(features, to) }),
                );
            }
        }
        found.into_iter().max_by(|a, b| a.half_width_m().total_cmp(&b.half_width_m()))
    }

    /// Returns the bounding box of the basin that contains `at`.
    pub fn basin_at(&mut self, at: DVec2) -> Option<[DVec2; 2]> {
        self.regions(at).iter().map(|region| region.features()).find_map(|features| {
            Some(features.basins.rings_around(features.to_local(at))?[0].bounds().map(|at| features.to_world(at)))
        })
    }
}

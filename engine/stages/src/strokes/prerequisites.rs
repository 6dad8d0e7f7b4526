//! Tells the pipeline which meshes and stamp tiles a stroke touches, and which prerequisites their jobs then have.

use super::footprint::{Footprint, footprints, is_visible_on};
use super::limits;
use super::tile::{StampReader, window};
use glam::DVec2;
use thalweg_edits::{Brush, Edits, Stroke};
use thalweg_kernels::grid::{ChunkKey, Pyramid, ROOT_LEVEL, Rect};

/// The number of samples that a surface keeps beyond each side of its chunk, for normals. It is a multiple of the
/// stride at which biomes are evaluated for painting.
pub const MARGIN: usize = 4;
/// The margin of the parent level's samples. It is needed because a sample's height may depend on its neighbours.
pub const PARENT_MARGIN: usize = 1;

/// The parent level's samples over a chunk.
pub fn parent_rect(key: ChunkKey) -> Rect {
    let own = key.rect(0);
    let side = own.width / 2 + 1;
    Rect { level: own.level + 1, x: own.x / 2, z: own.z / 2, width: side, depth: side }.grown(PARENT_MARGIN)
}

/// The rectangles that a mesh job applies strokes to: the chunk's own, and its parent level's, which it morphs towards.
fn mesh_rects(key: ChunkKey) -> impl Iterator<Item = Rect> {
    std::iter::once(key.rect(MARGIN)).chain((key.level < ROOT_LEVEL).then(|| parent_rect(key)))
}

pub fn touches_mesh(stroke: &Stroke, key: ChunkKey) -> bool {
    is_visible_on(stroke, key.level)
        && mesh_rects(key).any(|rect| Footprint::new(stroke, rect.level).rect().overlap(rect).area() > 0)
}

pub fn touches_tile(stroke: &Stroke, key: ChunkKey) -> bool {
    Footprint::new(stroke, key.level).stamp_rect().overlap(window(key)).area() > 0
}

/// Describes how one stroke is applied to a rectangle of samples.
pub(crate) struct StrokeApplication<'a> {
    /// The samples that the stroke may change.
    pub part: Rect,
    /// The reader of the stroke's stamp, if its brush uses one.
    pub reader: Option<StampReader<'a>>,
}

impl<'a> StrokeApplication<'a> {
    /// Returns `None` if the stroke changes nothing in `rect`.
    #[inline]
    pub fn on(footprint: &Footprint<'a>, rect: Rect) -> Option<Self> {
        let part = footprint.rect().overlap(rect);
        if part.area() == 0 {
            return None;
        }
        let reader = footprint.stamp_level().map(|level| StampReader::new(footprint, level, part));
        let needs_stamp = matches!(footprint.stroke.brush(), Brush::Rain | Brush::Smooth);
        (reader.is_some() || !needs_stamp).then_some(Self { part, reader })
    }
}

/// Describes the stamp that a tile computes for one stroke on the tile's own level.
pub(crate) struct StampPlan<'a> {
    pub rect: Rect,
    /// For rain, the reader of the next coarser level's stamp, from which this level's erosion continues.
    pub inherited: Option<StampReader<'a>>,
}

impl<'a> StampPlan<'a> {
    pub fn on(footprint: &Footprint<'a>, window: Rect) -> Option<Self> {
        let rect = footprint.stamp_rect().overlap(window);
        if rect.area() == 0 || footprint.stamp_level() != Some(window.level) {
            return None;
        }
        let above = window.level + 1;
        let inherits = footprint.stroke.brush() == Brush::Rain
            && Footprint::new(footprint.stroke, above).stamp_level() == Some(above);
        Some(Self { rect, inherited: inherits.then(|| StampReader::new(footprint, above, rect)) })
    }
}

/// The inputs that a job on sculpted ground needs besides the generated ground.
#[derive(Debug, Default, PartialEq)]
pub struct StrokePrerequisites {
    /// The keys of the stamp tiles that the job reads.
    pub tiles: Vec<ChunkKey>,
    /// The corners of the box within which roads affect the job's height limits.
    pub surroundings: [DVec2; 2],
}

impl StrokePrerequisites {
    /// Returns the prerequisites of a chunk's mesh, or `None` if no stroke touches that mesh.
    pub fn of_mesh(edits: &Edits, key: ChunkKey) -> Option<Self> {
        let mut prerequisites = None;
        for rect in mesh_rects(key) {
            for application in
                footprints(edits, rect).filter_map(|(_, footprint)| StrokeApplication::on(&footprint, rect))
            {
                prerequisites
                    .get_or_insert_with(|| Self::for_rect(mesh_rects(key).last().unwrap_or(rect).grown(MARGIN)))
                    .add(application.reader);
            }
        }
        prerequisites
    }

    pub fn of_tile(edits: &Edits, key: ChunkKey) -> Self {
        let window = window(key);
        let mut prerequisites = Self::for_rect(window);
        for (_, footprint) in footprints(edits, window) {
            prerequisites.add(match StampPlan::on(&footprint, window) {
                Some(plan) => plan.inherited,
                None => StrokeApplication::on(&footprint, window).and_then(|application| application.reader),
            });
        }
        prerequisites
    }

    fn for_rect(rect: Rect) -> Self {
        let [low, high] = rect.bounds();
        let reach_m = f64::from(limits::reach_m(rect));
        Self { tiles: Vec::new(), surroundings: [low - reach_m, high + reach_m] }
    }

    fn add(&mut self, reader: Option<StampReader>) {
        for key in reader.iter().flat_map(StampReader::keys) {
            if !self.tiles.contains(&key) {
                self.tiles.push(key);
            }
        }
    }
}

//! What the pipeline must know of strokes: which work they touch, and what that work then reads.

use super::footprint::{Footprint, footprints, shows_on};
use super::limits;
use super::tile::{Reading, window};
use glam::DVec2;
use thalweg_edits::{Brush, Edits, Stroke};
use thalweg_kernels::grid::{ChunkKey, Pyramid, ROOT_LEVEL, Rect};

/// Samples kept beyond each side of a chunk, for normals. A multiple of the stride at which biomes are painted.
pub const MARGIN: usize = 4;
/// A sample's limits depend on those next to it.
pub const PARENT_MARGIN: usize = 1;

/// The parent level's samples over a chunk.
pub fn parent_rect(key: ChunkKey) -> Rect {
    let own = key.rect(0);
    let side = own.width / 2 + 1;
    Rect { level: own.level + 1, x: own.x / 2, z: own.z / 2, width: side, depth: side }.grown(PARENT_MARGIN)
}

/// The samples that a mesh plays strokes on.
fn mesh_rects(key: ChunkKey) -> impl Iterator<Item = Rect> {
    std::iter::once(key.rect(MARGIN)).chain((key.level < ROOT_LEVEL).then(|| parent_rect(key)))
}

pub fn touches_mesh(stroke: &Stroke, key: ChunkKey) -> bool {
    shows_on(stroke, key.level)
        && mesh_rects(key).any(|rect| Footprint::new(stroke, rect.level).rect().overlap(rect).area() > 0)
}

pub fn touches_tile(stroke: &Stroke, key: ChunkKey) -> bool {
    Footprint::new(stroke, key.level).stamp_rect().overlap(window(key)).area() > 0
}

/// How a stroke is played on some samples.
pub(crate) struct Playing<'a> {
    /// The samples that it may change.
    pub part: Rect,
    pub reading: Option<Reading<'a>>,
}

impl<'a> Playing<'a> {
    /// `None` if it changes nothing there.
    #[inline]
    pub fn on(footprint: &Footprint<'a>, rect: Rect) -> Option<Self> {
        let part = footprint.rect().overlap(rect);
        if part.area() == 0 {
            return None;
        }
        let reading = footprint.stamp_level().map(|level| Reading::new(footprint, level, part));
        let needs_stamp = matches!(footprint.stroke.brush(), Brush::Rain | Brush::Smooth);
        (reading.is_some() || !needs_stamp).then_some(Self { part, reading })
    }
}

/// How a tile makes a stamp of its own.
pub(crate) struct Stamping<'a> {
    pub rect: Rect,
    /// Rain goes on from what it did on the coarser levels.
    pub inherited: Option<Reading<'a>>,
}

impl<'a> Stamping<'a> {
    pub fn on(footprint: &Footprint<'a>, window: Rect) -> Option<Self> {
        let rect = footprint.stamp_rect().overlap(window);
        if rect.area() == 0 || footprint.stamp_level() != Some(window.level) {
            return None;
        }
        let above = window.level + 1;
        let inherits = footprint.stroke.brush() == Brush::Rain
            && Footprint::new(footprint.stroke, above).stamp_level() == Some(above);
        Some(Self { rect, inherited: inherits.then(|| Reading::new(footprint, above, rect)) })
    }
}

/// What work on sculpted ground reads besides the natural.
#[derive(Debug, Default, PartialEq)]
pub struct Needs {
    pub tiles: Vec<ChunkKey>,
    /// The corners of the box in which roads and water set limits to it.
    pub surroundings: [DVec2; 2],
}

impl Needs {
    /// `None` if no stroke touches it.
    pub fn of_mesh(edits: &Edits, key: ChunkKey) -> Option<Self> {
        let mut needs = None;
        for rect in mesh_rects(key) {
            for playing in footprints(edits, rect).filter_map(|(_, footprint)| Playing::on(&footprint, rect)) {
                needs
                    .get_or_insert_with(|| Self::around(mesh_rects(key).last().unwrap_or(rect).grown(MARGIN)))
                    .add(playing.reading);
            }
        }
        needs
    }

    pub fn of_tile(edits: &Edits, key: ChunkKey) -> Self {
        let window = window(key);
        let mut needs = Self::around(window);
        for (_, footprint) in footprints(edits, window) {
            needs.add(match Stamping::on(&footprint, window) {
                Some(stamping) => stamping.inherited,
                None => Playing::on(&footprint, window).and_then(|playing| playing.reading),
            });
        }
        needs
    }

    fn around(rect: Rect) -> Self {
        let [low, high] = rect.bounds();
        let reach_m = f64::from(limits::reach_m(rect));
        Self { tiles: Vec::new(), surroundings: [low - reach_m, high + reach_m] }
    }

    fn add(&mut self, reading: Option<Reading>) {
        for key in reading.iter().flat_map(Reading::keys) {
            if !self.tiles.contains(&key) {
                self.tiles.push(key);
            }
        }
    }
}

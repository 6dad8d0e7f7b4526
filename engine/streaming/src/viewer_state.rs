//! Holds the state of one viewer: the chunks that it wants, and the chunks that are drawn for it.

use crate::horizon::Horizon;
use crate::lod::{LodCentre, LodParams, Viewer, Wanted};
use crate::quadtree_cut::{CutInputs, DescendantCounts, QuadtreeCut};
use crate::scheduler::QueueEntries;
use glam::DVec2;
use thalweg_kernels::grid::ChunkKey;
use thalweg_stages::mesh::DrawnGround;

/// A move of this distance in one frame is a teleport, because no flight is that fast. The ground after a teleport has
/// never been drawn, so its absence is not reported as a hole.
const JUMP_M: f64 = 1000.0;
/// The height of a coarse chunk can be wrong by this many of its cell widths. That error is subtracted from the
/// altitude, so that it cannot keep the fine ground from loading.
const COARSE_ERROR_CELLS: f32 = 2.0;

pub struct ViewerState {
    pub viewer: Viewer,
    pub centre: LodCentre,
    /// The centre for which the wanted and the drawn chunks were chosen. It trails a moving viewer by a few frames.
    selected_centre: LodCentre,
    /// The viewer's position at the last call of [`ViewerState::select_chunks`].
    last_position: [f64; 3],
    pub lod: LodParams,
    pub horizon: Horizon,
    /// The chunks that the viewer wants, most urgent first.
    pub wanted: Vec<Wanted>,
    pub cut: QuadtreeCut,
    pub queue_entries: QueueEntries,
    /// Whether the memory limit has room for this viewer. If it has not, the viewer wants no chunks, and none are drawn
    /// for it.
    is_served: bool,
    /// Whether the wanted chunks have been selected again since the quadtree cut was last updated.
    has_moved: bool,
    pub has_ground: bool,
    pub was_covered: bool,
    /// Whether the view had been fully covered, and now has a gap.
    pub has_hole: bool,
    /// Whether the viewer is new or has jumped, so that it wants a whole new view. The streamer clears this.
    pub has_new_view: bool,
}

impl ViewerState {
    /// Creates the state of a new viewer, which wants no chunks until [`ViewerState::select_chunks`] is called.
    pub fn new(viewer: Viewer, lod: LodParams) -> Self {
        Self {
            viewer,
            centre: LodCentre::default(),
            selected_centre: LodCentre::default(),
            last_position: viewer.position,
            lod,
            horizon: Horizon::at(lod.distance_m),
            wanted: Vec::new(),
            cut: QuadtreeCut::default(),
            queue_entries: QueueEntries::default(),
            is_served: false,
            has_moved: false,
            has_ground: false,
            was_covered: false,
            has_hole: false,
            has_new_view: true,
        }
    }

    pub fn is_served(&self) -> bool {
        self.is_served
    }

    /// Returns the LOD centre for the viewer's current position. Its altitude is measured from the ground that is drawn
    /// for this viewer.
    pub fn next_centre<'a>(&self, ground_of: impl Fn(ChunkKey) -> &'a DrawnGround) -> LodCentre {
        let [x, eye_m, z] = self.viewer.position;
        let Some(key) = self.cut.drawn_at(DVec2::new(x, z)) else { return LodCentre::new(&self.viewer, 0.0) };
        let error_m = f64::from(COARSE_ERROR_CELLS * key.spacing_m());
        let altitude_m = (eye_m - f64::from(ground_of(key).top_m([x, z])) - error_m).max(0.0);
        // The altitude selects the LOD level, and that level's error changes the altitude. Without hysteresis, a viewer
        // who hovers at the border between two levels would flip between them.
        let has_sunk_by_error = (0.0..=2.0 * error_m).contains(&(self.centre.altitude_m - altitude_m));
        let is_hovering = self.viewer.position == self.last_position && has_sunk_by_error;
        LodCentre::new(&self.viewer, if is_hovering { self.centre.altitude_m } else { altitude_m })
    }

    /// Selects the viewer's wanted chunks, unless the last selection still serves. Returns whether the wanted chunks
    /// may have changed.
    pub fn select_chunks(&mut self, centre: LodCentre, lod: LodParams) -> bool {
        self.last_position = self.viewer.position;
        let has_jumped = centre.at.distance(self.centre.at) >= JUMP_M;
        self.centre = centre;
        // A short-range view has no margin beyond the distance that it promises.
        let is_current = if lod.is_short_range {
            self.selected_centre == centre
        } else {
            self.selected_centre.still_serves(&centre)
        };
        if self.is_served && is_current && lod == self.lod {
            return false;
        }
        self.was_covered &= !has_jumped;
        self.has_new_view |= has_jumped;
        self.selected_centre = centre;
        self.lod = lod;
        self.is_served = true;
        self.has_moved = true;
        lod.select(&centre, &mut self.wanted);
        if centre.speed() == 0.0 {
            self.wanted.retain(|wanted| !wanted.is_in_reserve());
        }
        true
    }

    /// Stops serving the viewer for lack of memory, and resets its state. Returns whether it was being served.
    pub fn suspend(&mut self) -> bool {
        std::mem::replace(self, Self::new(self.viewer, self.lod)).is_served
    }

    /// Chooses the chunks to draw, and checks the view for holes. `has_arrivals` says whether any chunk has become
    /// resident since the last call.
    pub fn update_cut(
        &mut self,
        descendants: &DescendantCounts,
        is_resident: &dyn Fn(ChunkKey) -> bool,
        has_arrivals: bool,
    ) {
        if !self.is_served {
            return;
        }
        if std::mem::take(&mut self.has_moved) || has_arrivals {
            self.cut.update(&CutInputs { lod: &self.lod, centre: &self.selected_centre, descendants, is_resident });
        }
        let underfoot = self.cut.drawn_at(self.centre.at);
        self.has_ground = underfoot.is_some_and(|key| !self.lod.splits(&self.selected_centre, key));
        self.horizon.ease_visible(self.cut.covered_m);
        let is_covered = self.cut.covered_m >= self.horizon.visible_m;
        self.has_hole = self.was_covered && !is_covered;
        self.was_covered |= is_covered;
    }

    /// Whether a chunk that the viewer does not want is still inside the viewer's unload radius.
    pub fn keeps(&self, key: ChunkKey) -> bool {
        self.is_served && self.lod.keeps(&self.selected_centre, key)
    }
}

//! One viewer's part of the scene: what it wants, and what is drawn for it.

use crate::cover::{Ancestry, Choice, Cover};
use crate::detail::{Detail, Focus, Viewer, Wanted};
use crate::horizon::Horizon;
use crate::turns::Turns;
use glam::DVec2;
use thalweg_kernels::grid::ChunkKey;
use thalweg_stages::mesh::DrawnGround;

/// Farther than any flight goes in a frame. After a jump the new ground has never been covered, so its absence is no
/// hole.
const JUMP_M: f64 = 1000.0;
/// Coarse ground can be out by this many of its cells, which must not keep the fine ground from loading.
const COARSE_ERROR_CELLS: f32 = 2.0;

pub struct Viewpoint {
    pub viewer: Viewer,
    pub focus: Focus,
    /// Where the viewer was when it was last aimed.
    aimed_from: [f64; 3],
    pub detail: Detail,
    pub horizon: Horizon,
    /// Most urgent first.
    pub wanted: Vec<Wanted>,
    pub cover: Cover,
    pub turns: Turns,
    /// The memory has room for it. Otherwise it wants nothing, and nothing is drawn for it.
    is_served: bool,
    /// What it wants has changed since its cover was chosen.
    has_moved: bool,
    pub has_ground: bool,
    pub was_covered: bool,
    /// Its view had been covered, and has a gap.
    pub has_hole: bool,
}

impl Viewpoint {
    /// It wants nothing until it is aimed.
    pub fn new(viewer: Viewer, detail: Detail) -> Self {
        Self {
            viewer,
            focus: Focus::default(),
            aimed_from: viewer.position,
            detail,
            horizon: Horizon::at(detail.distance_m),
            wanted: Vec::new(),
            cover: Cover::default(),
            turns: Turns::default(),
            is_served: false,
            has_moved: false,
            has_ground: false,
            was_covered: false,
            has_hole: false,
        }
    }

    pub fn is_served(&self) -> bool {
        self.is_served
    }

    /// Its altitude is over the ground that is drawn for it.
    pub fn next_focus<'a>(&self, ground_of: impl Fn(ChunkKey) -> &'a DrawnGround) -> Focus {
        let [x, eye_m, z] = self.viewer.position;
        let Some(key) = self.cover.drawn_at(DVec2::new(x, z)) else { return Focus::new(&self.viewer, 0.0) };
        let error_m = f64::from(COARSE_ERROR_CELLS * key.spacing_m());
        let altitude_m = (eye_m - f64::from(ground_of(key).top_m([x, z])) - error_m).max(0.0);
        // The altitude picks the level, and the level's error changes the altitude: a viewer who hovers on the border
        // between two levels would get each in turn.
        let has_sunk_by_error = (0.0..=2.0 * error_m).contains(&(self.focus.altitude_m - altitude_m));
        let is_hovering = self.viewer.position == self.aimed_from && has_sunk_by_error;
        Focus::new(&self.viewer, if is_hovering { self.focus.altitude_m } else { altitude_m })
    }

    /// Returns whether what it wants may have changed.
    pub fn aim(&mut self, focus: Focus, detail: Detail) -> bool {
        self.aimed_from = self.viewer.position;
        if self.is_served && focus == self.focus && detail == self.detail {
            return false;
        }
        self.was_covered &= focus.at.distance(self.focus.at) < JUMP_M;
        self.focus = focus;
        self.detail = detail;
        self.is_served = true;
        self.has_moved = true;
        detail.select(&focus, &mut self.wanted);
        true
    }

    /// Returns whether it had been served.
    pub fn turn_away(&mut self) -> bool {
        std::mem::replace(self, Self::new(self.viewer, self.detail)).is_served
    }

    /// Chooses what to draw. `has_arrivals` tells whether any chunk has become resident since the last call.
    pub fn choose(&mut self, ancestry: &Ancestry, is_resident: &dyn Fn(ChunkKey) -> bool, has_arrivals: bool) {
        if !self.is_served {
            return;
        }
        if std::mem::take(&mut self.has_moved) || has_arrivals {
            self.cover.choose(&Choice { detail: &self.detail, focus: &self.focus, ancestry, is_resident });
            let underfoot = self.cover.drawn_at(self.focus.at);
            self.has_ground = underfoot.is_some_and(|key| !self.detail.splits(&self.focus, key));
        }
        self.horizon.glide(self.cover.covered_m);
        let is_covered = self.cover.covered_m >= self.horizon.rim_m;
        self.has_hole = self.was_covered && !is_covered;
        self.was_covered |= is_covered;
    }

    /// Whether a chunk that it does not want is still inside its unload radius.
    pub fn keeps(&self, key: ChunkKey) -> bool {
        self.is_served && self.detail.keeps(&self.focus, key)
    }
}

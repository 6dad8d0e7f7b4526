//! Keeps the set of a streamer's viewers, as they are added and removed.

use crate::lod::{LodParams, Viewer};
use crate::purpose::check_reach;
use crate::viewer_state::ViewerState;
use glam::DVec2;
use hashbrown::HashSet;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::ChunkKey;
use thalweg_world::check_position;

pub struct Viewers {
    /// The viewers, in the order in which they were added.
    pub all: Vec<ViewerState>,
    /// Every chunk that any viewer wants.
    wanted: HashSet<ChunkKey>,
    /// Whether `wanted` has to be rebuilt.
    pub has_changed: bool,
    /// The id of the viewer that the streamer's queries refer to, if one has been selected.
    pub active_id: Option<u64>,
    /// The state that [`Viewers::active`] returns while there is no viewer.
    placeholder: ViewerState,
}

pub fn check_viewer(viewer: &Viewer) -> Result<()> {
    viewer.reach_m.map_or(Ok(()), check_reach)?;
    check_position([viewer.position[0], viewer.position[2]])
}

impl Viewers {
    pub fn new(lod: LodParams) -> Self {
        let placeholder = ViewerState::new(Viewer::at([0.0; 3]), lod);
        Self { all: Vec::new(), wanted: HashSet::new(), has_changed: false, active_id: None, placeholder }
    }

    /// Replaces the set of viewers. An invalid viewer is reported and keeps its previous state, so that it does not
    /// hold up the others.
    pub fn set(&mut self, viewers: &[Viewer], lod: LodParams) -> Result<()> {
        let mut outcome = Ok(());
        let mut ids = HashSet::with_capacity(viewers.len());
        for viewer in viewers {
            let id = viewer.id;
            if !ids.insert(id) {
                outcome = Err(Error::Input(format!("two viewers have the id {id}; give each an id of its own")));
            } else if let Err(error) = check_viewer(viewer) {
                outcome = Err(Error::Input(format!("viewer {id}: {error}")));
            } else if let Some(known) = self.all.iter_mut().find(|known| known.viewer.id == id) {
                known.viewer = *viewer;
            } else {
                self.all.push(ViewerState::new(*viewer, lod));
            }
        }
        let count_before = self.all.len();
        self.all.retain(|known| ids.contains(&known.viewer.id));
        self.has_changed |= self.all.len() < count_before;
        outcome
    }

    pub fn find(&self, id: u64) -> Option<&ViewerState> {
        self.all.iter().find(|known| known.viewer.id == id)
    }

    /// Returns the selected viewer, or else the oldest one.
    pub fn active(&self) -> &ViewerState {
        self.active_id.and_then(|id| self.find(id)).or(self.all.first()).unwrap_or(&self.placeholder)
    }

    pub fn has_several(&self) -> bool {
        self.all.len() > 1
    }

    /// Rebuilds the set of wanted chunks if necessary. Call it after every viewer's chunks have been selected.
    pub fn update_wanted(&mut self) {
        if std::mem::take(&mut self.has_changed) {
            self.wanted.clear();
            self.wanted.extend(self.all.iter().flat_map(|state| &state.wanted).map(|wanted| wanted.key));
        }
    }

    pub fn wanted(&self) -> &HashSet<ChunkKey> {
        &self.wanted
    }

    pub fn draws(&self, key: ChunkKey) -> bool {
        self.all.iter().any(|state| state.cut.draws(key))
    }

    pub fn keeps(&self, key: ChunkKey) -> bool {
        self.all.iter().any(|state| state.keeps(key))
    }

    /// Returns the finest chunk that is drawn at `at` for any viewer.
    pub fn drawn_at(&self, at: DVec2) -> Option<ChunkKey> {
        self.all.iter().filter_map(|state| state.cut.drawn_at(at)).min_by_key(|key| key.level)
    }
}

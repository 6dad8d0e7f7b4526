//! The viewers of one streamer, as they come and go.

use crate::detail::{Detail, Viewer};
use crate::viewpoint::Viewpoint;
use glam::DVec2;
use hashbrown::HashSet;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::ChunkKey;
use thalweg_world::check_position;

pub struct Viewers {
    /// In the order of their coming.
    pub all: Vec<Viewpoint>,
    /// Every chunk that any of them wants.
    wanted: HashSet<ChunkKey>,
    /// That set has to be made again.
    pub has_changed: bool,
    /// The id of the one that the streamer speaks for.
    pub chosen: Option<u64>,
    /// Stands in while there is no one.
    nobody: Viewpoint,
}

pub fn check_viewer(viewer: &Viewer) -> Result<()> {
    check_position([viewer.position[0], viewer.position[2]])
}

impl Viewers {
    pub fn new(detail: Detail) -> Self {
        let nobody = Viewpoint::new(Viewer::at([0.0; 3]), detail);
        Self { all: Vec::new(), wanted: HashSet::new(), has_changed: false, chosen: None, nobody }
    }

    /// Makes these its viewers. One that is at fault stays as it last was, so that it holds up no other.
    pub fn set(&mut self, viewers: &[Viewer], detail: Detail) -> Result<()> {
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
                self.all.push(Viewpoint::new(*viewer, detail));
            }
        }
        let seated = self.all.len();
        self.all.retain(|known| ids.contains(&known.viewer.id));
        self.has_changed |= self.all.len() < seated;
        outcome
    }

    pub fn find(&self, id: u64) -> Option<&Viewpoint> {
        self.all.iter().find(|known| known.viewer.id == id)
    }

    /// The chosen one, or else the one who came first.
    pub fn shown(&self) -> &Viewpoint {
        self.chosen.and_then(|id| self.find(id)).or(self.all.first()).unwrap_or(&self.nobody)
    }

    pub fn is_crowd(&self) -> bool {
        self.all.len() > 1
    }

    /// Call it once all have been aimed.
    pub fn gather_wants(&mut self) {
        if std::mem::take(&mut self.has_changed) {
            self.wanted.clear();
            self.wanted.extend(self.all.iter().flat_map(|one| &one.wanted).map(|wanted| wanted.key));
        }
    }

    pub fn wanted(&self) -> &HashSet<ChunkKey> {
        &self.wanted
    }

    pub fn draws(&self, key: ChunkKey) -> bool {
        self.all.iter().any(|one| one.cover.draws(key))
    }

    pub fn keeps(&self, key: ChunkKey) -> bool {
        self.all.iter().any(|one| one.keeps(key))
    }

    /// The finest chunk that is drawn there for anyone.
    pub fn drawn_at(&self, at: DVec2) -> Option<ChunkKey> {
        self.all.iter().filter_map(|one| one.cover.drawn_at(at)).min_by_key(|key| key.level)
    }
}

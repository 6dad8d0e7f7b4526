//! Streams meshes around a moving viewer: one call a frame, which never waits.

use super::detail::{Detail, Focus, Viewer};
use super::gpu::Gpu;
use super::pipeline::{self, Effort, Finisher, Pipeline, Plan, Status};
use super::scene::{Budget, Progress, Scene};
use super::stage::{CONTINENT_LEVEL, SKETCHED_CONTINENT_LEVEL, Stage, Task};
use super::table::Want;
use crate::config::Settings;
use crate::mesh::{self, ChunkMesh, Meshing};
use crate::profile::stalls::{Cause, StallWatch};
use crate::profile::{self, Plot, Zone};
use crate::terrain::grid::{ChunkKey, SKETCH_LEVEL};
use crate::{Error, Result, World};
use crossbeam::channel::TryRecvError;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::sync::Arc;
use std::time::Duration;

/// The budget until there is ground to stand on, when there are no frames worth protecting.
const LOADING_BUDGET: Budget = Budget { bytes: 16 << 20, time: Duration::from_millis(8) };
/// Eroded samples per wanted chunk, those of its neighbours included; measured in flight.
const SAMPLE_BYTES_PER_CHUNK: usize = 380 << 10;
/// The share of the memory limit that meshes may take before detail is lowered further.
const MESH_SHARE: f64 = 0.65;
/// Continents are solved this far beyond the view.
const CONTINENT_LEAD_M: f64 = 24_000.0;
const REPLAN_EVERY: Duration = Duration::from_millis(250);

/// What one [`Streamer::update`] did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Update {
    /// Bytes copied to the GPU.
    pub uploaded_bytes: usize,
    /// Time spent on uploads and deletions.
    pub upload_time: Duration,
    /// The ground under the viewer is drawn at the detail wanted.
    pub has_ground: bool,
    /// Every wanted chunk is on the GPU.
    pub complete: bool,
    /// A view that had been covered has a gap.
    pub hole: bool,
    /// Why a chunk could not be made. Coarser ground stays in its place.
    pub failure: Option<Error>,
}

/// Keeps the terrain around a viewer generated, meshed and uploaded to a [`Gpu`].
pub struct Streamer<G: Gpu> {
    world: World,
    settings: Settings,
    pipeline: Pipeline<ChunkMesh>,
    meshing: Option<(Meshing, Finisher<ChunkMesh>)>,
    /// The last plan's wants, and when it was sent.
    planned: (Vec<Want>, Option<Duration>),
    /// What the detail was last fitted to.
    fitted_for: Option<(Detail, usize, usize)>,
    lowered_at: Duration,
    workers: usize,
    started: bool,
    was_covered: bool,
    #[doc(hidden)]
    pub scene: Scene<G::Chunk>,
    #[doc(hidden)]
    pub status: Status,
    #[doc(hidden)]
    pub uploads: Effort,
    #[doc(hidden)]
    pub stalls: StallWatch,
}

impl<G: Gpu> Streamer<G> {
    /// Starts the worker threads. It takes over the chunks that the world has made for blocking calls, such
    /// as those around the spawn point. Nothing new is generated before the first [`Streamer::update`].
    pub fn new(world: &World, settings: &Settings) -> Result<Self> {
        Ok(Self {
            pipeline: Pipeline::start(world.land(), world.atlas(), settings, world.bequeath())?,
            world: world.clone(),
            settings: settings.clone(),
            meshing: None,
            planned: (Vec::new(), None),
            fitted_for: None,
            lowered_at: Duration::ZERO,
            workers: settings.worker_count(),
            started: false,
            was_covered: false,
            scene: Scene::new(Detail::asked_by(settings)),
            status: Status::default(),
            uploads: Effort::default(),
            stalls: StallWatch::default(),
        })
    }

    /// Applies new settings from the next update on.
    pub fn set_settings(&mut self, settings: &Settings) {
        if settings.jobs != self.settings.jobs {
            self.pipeline.set_workers(settings);
            self.workers = settings.worker_count();
        }
        self.was_covered &=
            settings.view.distance_m <= self.settings.view.distance_m && settings.memory == self.settings.memory;
        self.settings = settings.clone();
    }

    /// Does one frame's streaming. `clock` gives the time since any fixed moment.
    pub fn update(&mut self, viewer: &Viewer, gpu: &mut G, mut clock: impl FnMut() -> Duration) -> Update {
        let now = clock();
        let mut update = Update::default();
        if let Err(error) = crate::world::check_position(DVec3::from(viewer.position).xz()) {
            return Update { failure: Some(error), ..update };
        }
        let select = profile::zone(Zone::Select, None);
        self.configure(viewer, now);
        let focus = self.focus(viewer);
        // After a jump the new ground has never been covered, so its absence is no hole.
        self.was_covered &= focus.at.distance(self.scene.focus.at) < 1000.0;
        update.failure = self.receive();
        let window = (self.settings.memory.limit_mib.0 as usize / 8).clamp(4, 32.max(6 * self.workers));
        let wants = self.scene.select(focus, window);
        drop(select);

        let upload = &self.settings.upload;
        let budget = Budget {
            bytes: upload.bytes_per_frame.bytes(),
            time: Duration::from_secs_f32(upload.ms_per_frame.max(0.0) / 1000.0),
        };
        let spent = self.scene.upload(gpu, if self.started { budget } else { LOADING_BUDGET }, &mut clock);
        self.uploads.add(Effort { count: spent.chunks as u64, total: spent.time });

        let _zone = profile::zone(Zone::Cover, None);
        self.scene.cover(self.scene.bytes > self.mesh_limit_bytes());
        let underfoot = self.scene.drawn_at(focus.at).map(|shape| shape.key);
        update.has_ground = underfoot.is_some_and(|key| !self.scene.detail.splits(&focus, key));
        update.complete = self.scene.missing.is_empty();
        update.hole = self.was_covered && !self.scene.covered;
        self.was_covered |= self.scene.covered;
        if self.started {
            self.watch(now, spent.exhausted);
            update.uploaded_bytes = spent.bytes;
            update.upload_time = spent.time;
        }
        self.started |= update.has_ground;
        self.plot(update.uploaded_bytes);
        self.plan(wants, now);
        if !self.scene.garbage.is_empty() {
            self.pipeline.discard(std::mem::take(&mut self.scene.garbage));
        }
        update
    }

    /// The chunks to draw. They cover the view without overlap.
    pub fn visible(&self) -> impl Iterator<Item = (ChunkKey, &G::Chunk)> {
        self.scene.drawn.iter().filter_map(|key| Some((*key, &self.scene.resident.get(key)?.storage)))
    }

    /// The height of the drawn ground, if any is drawn there.
    pub fn ground_height(&self, x: f64, z: f64) -> Option<f32> {
        let at = DVec2::new(x, z);
        self.scene.drawn_at(at).map(|shape| shape.ground_m(at))
    }

    /// Stops, and hands all storage back to `gpu`.
    pub fn close(mut self, gpu: &mut G) {
        self.scene.clear(gpu);
        self.pipeline.discard(std::mem::take(&mut self.scene.garbage));
    }

    #[doc(hidden)]
    pub fn meshing(&self) -> Option<Meshing> {
        self.meshing.as_ref().map(|(meshing, _)| *meshing)
    }

    fn mesh_limit_bytes(&self) -> usize {
        (self.settings.memory.limit_mib.bytes() as f64 * MESH_SHARE) as usize
    }

    fn configure(&mut self, viewer: &Viewer, now: Duration) {
        let meshing = Meshing::new(&self.settings, self.world.land().spec(), viewer.screen_height_px);
        if self.meshing() != Some(meshing) {
            self.meshing = Some((meshing, Arc::new(move |chunk| mesh::build(chunk, &meshing))));
            self.scene.remesh();
        }
        let asked = (
            Detail::asked_by(&self.settings),
            meshing.typical_bytes() + SAMPLE_BYTES_PER_CHUNK,
            self.settings.memory.limit_mib.bytes(),
        );
        if self.fitted_for != Some(asked) {
            self.fitted_for = Some(asked);
            self.scene.detail = asked.0.fitted(asked.1, asked.2);
        } else if self.scene.bytes <= self.mesh_limit_bytes() {
            self.lowered_at = now;
        } else if now > self.lowered_at + Duration::from_millis(500) {
            // The estimate was too hopeful, and dropping spare chunks has not been enough.
            self.scene.detail = self.scene.detail.lowered();
            self.lowered_at = now;
        }
    }

    fn focus(&self, viewer: &Viewer) -> Focus {
        let at = DVec3::from(viewer.position).xz();
        // Coarse ground can be out by a few of its cells, which must not keep the fine ground from loading.
        let over = |shape: &mesh::Shape| viewer.position[1] - f64::from(shape.top_m(at) + 2.0 * shape.key.spacing_m());
        Focus::new(viewer, self.scene.drawn_at(at).map_or(0.0, over).max(0.0))
    }

    fn receive(&mut self) -> Option<Error> {
        if let Some(status) = self.pipeline.status() {
            self.status = status;
        }
        loop {
            match self.pipeline.deliveries.try_recv() {
                Ok(Ok(delivery)) => self.scene.receive(delivery.ticket, delivery.item),
                Ok(Err(failure)) => return Some(failure),
                Err(TryRecvError::Empty) => return None,
                Err(TryRecvError::Disconnected) => return Some(pipeline::stopped()),
            }
        }
    }

    fn plan(&mut self, wants: Vec<Want>, now: Duration) {
        let news = wants.iter().any(|want| !self.planned.0.contains(want));
        let Some((_, finish)) =
            self.meshing.as_ref().filter(|_| news || self.planned.1.is_none_or(|sent| now > sent + REPLAN_EVERY))
        else {
            return;
        };
        self.planned = (wants.clone(), Some(now));
        let detail = self.scene.detail;
        let at = self.scene.focus.at;
        let reach_m = detail.unsketched_distance_m() + CONTINENT_LEAD_M;
        let continents: Vec<Task> =
            self.world.land().continents_in([at - reach_m, at + reach_m]).into_iter().map(Task::continent).collect();
        // A continent keeps a worker for a good part of a second, so it waits for a quiet moment.
        let ahead = if self.started && wants.len() < 8 { continents.clone() } else { Vec::new() };
        let pitch_m = f64::from(self.world.land().spec().continents.size_m);
        let keep = move |key: ChunkKey| match key.level {
            CONTINENT_LEVEL => continents.iter().any(|task| task.key == key),
            SKETCHED_CONTINENT_LEVEL => {
                let gap_m = (DVec2::new(key.x.into(), key.z.into()) * pitch_m).distance(at);
                detail.top_level() >= SKETCH_LEVEL && gap_m < 3.0 * detail.load_distance_m() + pitch_m
            }
            _ => detail.keeps_samples(at, key),
        };
        let keep_bytes = self.settings.memory.limit_mib.bytes().saturating_sub(self.scene.bytes);
        self.pipeline.plan(Plan { wants, ahead, finish: finish.clone(), keep: Box::new(keep), keep_bytes });
    }

    fn watch(&mut self, now: Duration, budget_spent: bool) {
        let scene = &self.scene;
        let waits = &self.status.waits;
        let cause = |key: ChunkKey| match scene.progress(key) {
            Progress::Generating => {
                waits.iter().find(|wait| wait.key == key).map_or(Cause::WorkersBusy, |wait| wait.cause)
            }
            Progress::Queued if !budget_spent => Cause::WorkersBusy,
            _ => Cause::UploadBudget,
        };
        let withheld = (scene.detail != Detail::asked_by(&self.settings))
            .then(|| (ChunkKey::containing(0, scene.focus.at), Cause::Memory));
        let waiting = scene.missing.iter().map(|wanted| (wanted.key, cause(wanted.key))).chain(withheld);
        self.stalls.terrain(now, Duration::from_secs_f32(self.settings.stalls.late_ms.max(0.0) / 1000.0), waiting);
    }

    fn plot(&self, uploaded_bytes: usize) {
        if !profile::is_recording() {
            return;
        }
        let pending = |stage: Stage| self.status.pending[stage as usize];
        let (waiting, backlog_bytes) = self.scene.backlog();
        profile::plot(&[
            (Plot::NoiseQueue, pending(Stage::Noise)),
            (Plot::ErosionQueue, pending(Stage::Erosion)),
            (Plot::EdgeQueue, pending(Stage::NorthEdge) + pending(Stage::EastEdge)),
            (Plot::CornerQueue, pending(Stage::Corner)),
            (Plot::MeshQueue, pending(Stage::Mesh)),
            (Plot::UploadQueue, waiting),
            (Plot::UploadBytes, uploaded_bytes),
            (Plot::UploadBudget, self.settings.upload.bytes_per_frame.bytes()),
            (Plot::Backlog, backlog_bytes),
            (Plot::Resident, self.scene.resident.len()),
            (Plot::Memory, self.scene.bytes + self.status.bytes),
        ]);
    }
}

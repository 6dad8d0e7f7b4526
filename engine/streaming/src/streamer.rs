//! The streaming caller of the pipeline: one call a frame, which never waits.

use crate::allowance::{Allowance, Budget, LOADING_BUDGET};
use crate::detail::{Detail, Focus, Viewer};
use crate::horizon::{self, Horizon};
use crate::planning::Neighbourhood;
use crate::revision::Revision;
use crate::scene::Scene;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::time::Duration;
use thalweg_config::recipe::LandformKind;
use thalweg_config::{Settings, Spec};
use thalweg_edits::Edits;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, SKETCH_LEVEL, TOP_LEVEL};
use thalweg_pipeline::{Effort, Pipeline, Plan, Stage, Status, Want, finisher};

use thalweg_profiling::stall_watch::StallWatch;
use thalweg_profiling::{Plot, Zone};
use thalweg_stages::edited::layer::Sculpting;
use thalweg_stages::ground::surface::Stitched;
use thalweg_stages::mesh::{self, DrawnGround, Meshing};
use thalweg_stages::upload::{Gpu, Transfer};
use thalweg_world::{World, check_position};

/// Eroded samples per wanted chunk, those of its neighbours included; measured in flight.
const SAMPLE_BYTES_PER_CHUNK: usize = 380 << 10;
/// The share of the memory limit that meshes may take before detail is lowered further, and how often it then is.
const MESH_SHARE: f64 = 0.65;
const LOWER_EVERY: Duration = Duration::from_millis(500);
const REPLAN_EVERY: Duration = Duration::from_millis(250);
/// A region keeps a worker for a good part of a second, so it is solved ahead only while fewer chunks are wanted.
const QUIET_WANTS: usize = 8;
/// Farther than any flight goes in a frame. After a jump the new ground has never been covered, so its absence is no
/// hole.
const JUMP_M: f64 = 1000.0;
/// Coarse ground can be out by this many of its cells, which must not keep the fine ground from loading.
const COARSE_ERROR_CELLS: f32 = 2.0;

// The window of chunks that are worked on at once: as many as the memory allows, up to enough for every worker.
const BYTES_PER_WINDOW_CHUNK: usize = 8 << 20;
const SMALLEST_WINDOW: usize = 4;
const FULL_WINDOW: usize = 32;
const WINDOW_PER_WORKER: usize = 6;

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
    /// Every wanted chunk is on the GPU, with all of the strokes.
    pub complete: bool,
    /// A view that had been covered has a gap.
    pub hole: bool,
    /// Why a chunk could not be made. Coarser ground stays in its place.
    pub failure: Option<Error>,
}

/// What the detail is fitted to.
#[derive(Clone, Copy, PartialEq)]
struct Fit {
    asked: Detail,
    chunk_bytes: usize,
    limit_bytes: usize,
}

/// Keeps the terrain around a viewer generated, meshed and uploaded to a [`Gpu`].
pub struct Streamer<G: Gpu> {
    pub(crate) world: World,
    pub(crate) settings: Settings,
    pub(crate) pipeline: Pipeline,
    pub(crate) scene: Scene<G::Chunk>,
    pub(crate) revision: Revision,
    pub(crate) meshing: Meshing,
    pub(crate) status: Status,
    pub(crate) uploads: Effort,
    pub(crate) stalls: StallWatch,
    pub(crate) allowance: Allowance,
    /// The last plan's wants, and when it was sent.
    planned: Vec<Want>,
    planned_at: Option<Duration>,
    fit: Option<Fit>,
    /// The detail that fits into memory, before the horizon widens it.
    pub(crate) fitted: Detail,
    pub(crate) horizon: Horizon,
    lowered_at: Duration,
    pub(crate) workers: usize,
    pub(crate) cores: usize,
    /// What the detail that is asked for would take, by the estimate that it is fitted with.
    pub(crate) wanted_bytes: usize,
    /// There has been ground to stand on.
    pub(crate) started: bool,
    was_covered: bool,
}

fn meshing_for(world: &World, settings: &Settings, viewer: &Viewer) -> Meshing {
    Meshing::new(settings, Spec::of(world.recipe()).style, viewer.screen_height_px)
}

impl<G: Gpu> Streamer<G> {
    /// Starts the worker threads. It takes over the chunks that the world has made for blocking calls, such
    /// as those around the spawn point. Nothing new is generated before the first [`Streamer::update`].
    pub fn new(world: &World, settings: &Settings) -> Result<Self> {
        Ok(Self::on_pipeline(world, settings, thalweg_world::take_pipeline(world, settings)?))
    }

    pub(crate) fn on_pipeline(world: &World, settings: &Settings, pipeline: Pipeline) -> Self {
        Self {
            world: world.clone(),
            settings: settings.clone(),
            pipeline,
            scene: Scene::new(Detail::asked_by(settings)),
            revision: Revision::new(world.edits()),
            meshing: meshing_for(world, settings, &Viewer::at([0.0; 3])),
            status: Status::default(),
            uploads: Effort::default(),
            stalls: StallWatch::default(),
            allowance: Allowance::new(),
            planned: Vec::new(),
            planned_at: None,
            fit: None,
            fitted: Detail::asked_by(settings),
            horizon: Horizon::at(settings.view.distance_m.into()),
            lowered_at: Duration::ZERO,
            workers: settings.worker_count(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            wanted_bytes: 0,
            started: false,
            was_covered: false,
        }
    }

    /// Applies new settings from the next update on.
    pub fn set_settings(&mut self, settings: &Settings) {
        if settings.jobs != self.settings.jobs {
            self.pipeline.configure(settings);
            self.workers = settings.worker_count();
        }
        self.was_covered &=
            settings.view.distance_m <= self.settings.view.distance_m && settings.memory == self.settings.memory;
        self.settings = settings.clone();
    }

    /// Gives its world these strokes, from the next update on. Only the chunks that the change touches are made again,
    /// and all that are drawn change in the same frame. It may be called in every frame.
    pub fn set_edits(&mut self, edits: &Edits) {
        self.world = self.world.with_edits(edits);
    }

    /// The strokes that the drawn ground has. They follow [`Streamer::set_edits`] by a few frames.
    pub fn drawn_edits(&self) -> &Edits {
        &self.revision.drawn
    }

    /// Does one frame's streaming. `clock` gives the time since any fixed moment.
    pub fn update(&mut self, viewer: &Viewer, gpu: &mut G, mut clock: impl FnMut() -> Duration) -> Update {
        let now = clock();
        let mut update = Update::default();
        if let Err(error) = check_position(DVec3::from(viewer.position).xz()) {
            return Update { failure: Some(error), ..update };
        }

        let selecting = thalweg_profiling::zone(Zone::Select);
        self.configure(viewer, now);
        let focus = self.focus(viewer);
        self.scene.detail = self.widened(viewer, &focus);
        self.was_covered &= focus.at.distance(self.scene.focus.at) < JUMP_M;
        self.revision.begin(self.world.edits(), &mut self.scene, self.settings.memory.limit_mib.bytes(), now);
        update.failure = self.receive().err();
        let wants = self.scene.select(focus, self.window(), now);
        drop(selecting);

        let spent = self.scene.upload(gpu, self.budget(), &mut clock);
        self.uploads.add(spent.chunks as u64, spent.time);
        self.allowance.note_uploading(spent.time, spent.limit);

        let _covering = thalweg_profiling::zone(Zone::Cover);
        self.revision.end(&mut self.scene, spent.bytes > 0, now);
        self.scene.cover(self.is_cramped());
        let underfoot = self.scene.cover.drawn_at(focus.at);
        update.has_ground = underfoot.is_some_and(|key| !self.scene.detail.splits(&focus, key));
        self.horizon.glide(self.scene.cover.covered_m);
        let is_covered = self.scene.cover.covered_m >= self.horizon.rim_m;
        let has_all_strokes = self.scene.put_off == 0 && self.drawn_edits() == self.world.edits();
        update.complete = self.scene.missing.is_empty() && self.horizon.has_arrived() && has_all_strokes;
        update.hole = self.was_covered && !is_covered;
        self.was_covered |= is_covered;
        if self.started {
            self.watch(now, spent.limit.is_some());
            update.uploaded_bytes = spent.bytes;
            update.upload_time = spent.time;
        }
        self.started |= update.has_ground;

        self.plot(update.uploaded_bytes);
        self.plan(wants, now);
        self.discard_garbage();
        update
    }

    /// Tells it how much of the last frame's time was left over, or went to waiting for the display or the GPU. Under
    /// `upload.adaptive`, that sets how much of its caps the next update uses. Until it is told, it uses all.
    pub fn set_spare_time(&mut self, spare: Duration) {
        self.allowance.note_spare(spare, &self.settings.upload);
    }

    /// The chunks to draw. They cover the view without overlap.
    pub fn visible(&self) -> impl Iterator<Item = (ChunkKey, &G::Chunk)> {
        self.scene.cover.drawn.iter().map(|key| (*key, &self.scene.resident[key].storage))
    }

    /// The height of the drawn ground, if any is drawn there.
    pub fn ground_height(&self, x: f64, z: f64) -> Option<f32> {
        self.ground_at([x, z]).map(|ground| ground.height_m([x, z]))
    }

    /// The chunk that is drawn at an x and z, to collide with.
    pub fn ground_at(&self, at: impl Into<[f64; 2]>) -> Option<&DrawnGround> {
        self.scene.ground_at(DVec2::from(at.into()))
    }

    /// Stops, and hands all storage back to `gpu`.
    pub fn close(mut self, gpu: &mut G) {
        self.scene.clear(gpu);
        self.discard_garbage();
    }

    fn discard_garbage(&mut self) {
        if !self.scene.garbage.is_empty() {
            self.pipeline.discard(std::mem::take(&mut self.scene.garbage));
        }
    }

    pub(crate) fn window(&self) -> usize {
        let affordable = self.settings.memory.limit_mib.bytes() / BYTES_PER_WINDOW_CHUNK;
        affordable.clamp(SMALLEST_WINDOW, FULL_WINDOW.max(WINDOW_PER_WORKER * self.workers))
    }

    fn budget(&self) -> Budget {
        if self.started { self.allowance.budget(&self.settings.upload) } else { LOADING_BUDGET }
    }

    pub(crate) fn is_cramped(&self) -> bool {
        self.scene.lasting_bytes() > (self.settings.memory.limit_mib.bytes() as f64 * MESH_SHARE) as usize
    }

    fn configure(&mut self, viewer: &Viewer, now: Duration) {
        let meshing = meshing_for(&self.world, &self.settings, viewer);
        if meshing != self.meshing {
            self.meshing = meshing;
            self.scene.remesh();
        }
        let fit = Fit {
            asked: Detail::asked_by(&self.settings),
            chunk_bytes: meshing.typical_bytes() + SAMPLE_BYTES_PER_CHUNK,
            limit_bytes: self.settings.memory.limit_mib.bytes(),
        };
        if self.fit != Some(fit) {
            self.fit = Some(fit);
            self.wanted_bytes = fit.asked.typical_chunks() * fit.chunk_bytes;
            self.fitted = fit.asked.fitted(fit.chunk_bytes, fit.limit_bytes);
        } else if !self.is_cramped() {
            self.lowered_at = now;
        } else if now > self.lowered_at + LOWER_EVERY {
            // The estimate was too hopeful, and dropping spare chunks has not been enough.
            self.fitted = self.fitted.lowered();
            self.lowered_at = now;
        }
    }

    fn widened(&mut self, viewer: &Viewer, focus: &Focus) -> Detail {
        let may_widen =
            self.settings.view.horizon && self.fitted.distance_m == f64::from(self.settings.view.distance_m);
        let wished_m = if may_widen { horizon::wished_m(viewer.position[1], focus) } else { 0.0 };
        // The sketch of such a continent has no lakes or rivers.
        let is_sketch_dry = Spec::of(self.world.recipe()).landform == LandformKind::Continents;
        self.horizon.widen(self.fitted, wished_m, if is_sketch_dry { SKETCH_LEVEL - 1 } else { TOP_LEVEL })
    }

    fn focus(&self, viewer: &Viewer) -> Focus {
        let at = DVec3::from(viewer.position).xz();
        let above = |ground: &DrawnGround| {
            viewer.position[1] - f64::from(ground.top_m(at) + COARSE_ERROR_CELLS * ground.key().spacing_m())
        };
        Focus::new(viewer, self.scene.ground_at(at).map_or(0.0, above).max(0.0))
    }

    fn receive(&mut self) -> Result<()> {
        if let Some(status) = self.pipeline.status() {
            self.status = status;
        }
        while let Some(delivery) = self.pipeline.try_receive()? {
            self.scene.receive(delivery.ticket, delivery.item);
        }
        Ok(())
    }

    fn plan(&mut self, wants: Vec<Want>, now: Duration) {
        let has_news = wants.iter().any(|want| !self.planned.contains(want));
        let is_due = self.planned_at.is_none_or(|sent| now > sent + REPLAN_EVERY);
        if !has_news && !is_due {
            return;
        }
        self.planned.clone_from(&wants);
        self.planned_at = Some(now);
        let landform = thalweg_world::generator(&self.world).landform.clone();
        let around = Neighbourhood::new(landform, self.scene.detail, self.scene.focus.at);
        let is_quiet = self.started && wants.len() < QUIET_WANTS;
        let meshing = self.meshing;
        let memory = self.revision.memory();
        let taken_bytes = self.scene.bytes + memory.as_ref().map_or(0, |memory| memory.limit_bytes());
        let finish = finisher(move |chunk| {
            let chunk = &Stitched { sculpting: Sculpting { memory: memory.as_deref(), ..chunk.sculpting }, ..*chunk };
            mesh::run(mesh::Inputs { chunk, meshing: &meshing })
        });
        self.pipeline.plan(Plan {
            wants,
            ahead: if is_quiet { around.regions.clone() } else { Vec::new() },
            edits: self.revision.making.clone(),
            finish,
            keep: Box::new(move |subject| around.keeps(subject)),
            keep_bytes: self.settings.memory.limit_mib.bytes().saturating_sub(taken_bytes),
        });
    }

    fn plot(&self, uploaded_bytes: usize) {
        if !thalweg_profiling::is_recording() {
            return;
        }
        let pending = |stage: Stage| self.status.pending[stage as usize];
        let counts = [
            (Plot::NoiseQueue, pending(Stage::Noise)),
            (Plot::ErosionQueue, pending(Stage::Erosion)),
            (Plot::EdgeQueue, pending(Stage::EdgeStitch)),
            (Plot::CornerQueue, pending(Stage::CornerStitch)),
            (Plot::MeshQueue, pending(Stage::Mesh)),
            (Plot::UploadQueue, self.scene.backlog().count()),
            (Plot::UploadBytes, uploaded_bytes),
            (Plot::UploadBudget, self.settings.upload.bytes_per_frame.bytes()),
            (Plot::Backlog, self.scene.backlog().map(Transfer::bytes_left).sum()),
            (Plot::Resident, self.scene.resident.len()),
            (Plot::Memory, self.scene.bytes + self.status.bytes),
        ];
        for (plot, count) in counts {
            thalweg_profiling::plot(plot, count as f64);
        }
    }
}

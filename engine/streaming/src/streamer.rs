//! The streaming caller of the pipeline: one call a frame, which never waits.

use crate::allowance::{Allowance, Budget, LOADING_BUDGET};
use crate::audience::check_viewer;
use crate::detail::{Focus, Viewer};
use crate::fitting::Fitting;
use crate::horizon;
use crate::planning::Neighbourhood;
use crate::purpose::Purpose;
use crate::revision::Revision;
use crate::scene::Scene;
use glam::DVec2;
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_edits::Edits;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL, TOP_LEVEL};
use thalweg_pipeline::{Pipeline, Plan, Request, Stage, StageTiming, Status, finisher};
use thalweg_profiling::stall_watch::StallWatch;
use thalweg_profiling::{Plot, Zone};
use thalweg_stages::mesh::{self, DrawnGround, MeshOptions};
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::upload::{Gpu, Transfer};
use thalweg_world::World;

const REPLAN_EVERY: Duration = Duration::from_millis(250);
/// A region keeps a worker for a good part of a second, so it is solved ahead only while fewer chunks are wanted.
const QUIET_REQUESTS: usize = 8;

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
    /// The ground under every viewer is drawn at the detail wanted.
    pub has_ground: bool,
    /// Every wanted chunk is on the GPU, with all of the strokes.
    pub complete: bool,
    /// A view that had been covered has a gap.
    pub hole: bool,
    /// Why a chunk could not be made. Coarser ground stays in its place. Or what is wrong with a viewer.
    pub failure: Option<Error>,
}

/// Keeps the terrain around one viewer or many generated, meshed and uploaded to a [`Gpu`].
pub struct Streamer<G: Gpu> {
    pub(crate) world: World,
    pub(crate) settings: Settings,
    purpose: Purpose,
    pub(crate) pipeline: Pipeline,
    pub(crate) scene: Scene<G::Chunk>,
    pub(crate) revision: Revision,
    pub(crate) meshing: MeshOptions,
    pub(crate) status: Status,
    pub(crate) uploads: StageTiming,
    pub(crate) stalls: StallWatch,
    pub(crate) allowance: Allowance,
    /// The last plan's wants, and when it was sent.
    planned: Vec<Request>,
    planned_at: Option<Duration>,
    pub(crate) fitting: Fitting,
    pub(crate) workers: usize,
    pub(crate) cores: usize,
    /// There has been ground to stand on.
    pub(crate) started: bool,
}

impl<G: Gpu> Streamer<G> {
    /// Starts the worker threads. It takes over the chunks that the world has made for blocking calls, such
    /// as those around the spawn point. Nothing new is generated before the first [`Streamer::update`].
    pub fn new(world: &World, settings: &Settings) -> Result<Self> {
        let pipeline = thalweg_world::take_pipeline(world, settings)?;
        Ok(Self::on_pipeline(world, settings, Purpose::Drawing, pipeline))
    }

    /// A streamer for a server, which keeps only what there is to collide with, out to `reach_m` from each viewer in
    /// place of `view.distance_m`. Its meshes have no texels, and no props but the solid ones. Their triangles are
    /// those that a client with the same settings and screen height draws.
    ///
    /// Where [`Streamer::ground_at`] is all that you need, the [`Gpu`] can be `()`.
    pub fn for_collision(world: &World, settings: &Settings, reach_m: f64) -> Result<Self> {
        let purpose = Purpose::collision(reach_m)?;
        Ok(Self::on_pipeline(world, settings, purpose, thalweg_world::take_pipeline(world, settings)?))
    }

    pub(crate) fn on_pipeline(world: &World, settings: &Settings, purpose: Purpose, pipeline: Pipeline) -> Self {
        let meshing = purpose.meshing(world, settings, Viewer::at([0.0; 3]).screen_height_px);
        let terms = purpose.terms(settings, &meshing);
        Self {
            world: world.clone(),
            settings: settings.clone(),
            purpose,
            pipeline,
            scene: Scene::new(terms.asked),
            revision: Revision::new(world.edits()),
            meshing,
            status: Status::default(),
            uploads: StageTiming::default(),
            stalls: StallWatch::default(),
            allowance: Allowance::new(),
            planned: Vec::new(),
            planned_at: None,
            fitting: Fitting::new(terms, Duration::ZERO),
            workers: settings.worker_count(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            started: false,
        }
    }

    /// Applies new settings from the next update on.
    pub fn set_settings(&mut self, settings: &Settings) {
        if settings.jobs != self.settings.jobs {
            self.pipeline.configure(settings);
            self.workers = settings.worker_count();
        }
        if settings.view.distance_m > self.settings.view.distance_m || settings.memory != self.settings.memory {
            self.forget_cover();
        }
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
    pub fn update(&mut self, viewer: &Viewer, gpu: &mut G, clock: impl FnMut() -> Duration) -> Update {
        if let Err(error) = check_viewer(viewer) {
            return Update { failure: Some(error), ..Update::default() };
        }
        self.update_all(std::slice::from_ref(viewer), gpu, clock)
    }

    /// [`Streamer::update`] for any number of viewers, each with an `id` of its own. One who is not listed has gone.
    ///
    /// They share their chunks, the workers, the upload budget and the memory limit. Where that is too small for all,
    /// their views get coarser and then shorter, and the ground underfoot stays fine. Only if even that does not fit do
    /// the latest to come wait, and `failure` says so.
    pub fn update_all(&mut self, viewers: &[Viewer], gpu: &mut G, mut clock: impl FnMut() -> Duration) -> Update {
        let now = clock();
        let mut update = Update::default();

        let selecting = thalweg_profiling::zone(Zone::Select);
        let seated = self.scene.audience.set(viewers, self.fitting.detail());
        self.choose_meshing();
        let served = self.aim(now);
        self.revision.begin(self.world.edits(), &mut self.scene, self.settings.memory.limit_mib.bytes(), now);
        update.failure = self.receive().and(seated).and(served).err();
        let requests = self.scene.select(self.window(), now);
        drop(selecting);

        let spent = self.scene.upload(gpu, self.budget(), &mut clock);
        self.uploads.add(spent.chunks as u64, spent.time);
        self.allowance.note_uploading(spent.time, spent.limit);

        let _covering = thalweg_profiling::zone(Zone::Cover);
        self.revision.end(&mut self.scene, spent.bytes > 0, now);
        self.scene.cover(self.is_over_budget());
        let all = &self.scene.audience.all;
        let has_all_strokes = self.scene.put_off == 0 && self.drawn_edits() == self.world.edits();
        let have_arrived = all.iter().all(|one| one.is_served() && one.horizon.has_arrived());
        update.has_ground = all.iter().all(|one| one.has_ground);
        update.complete = self.scene.missing.is_empty() && have_arrived && has_all_strokes;
        update.hole = all.iter().any(|one| one.has_hole);
        let has_any_ground = all.iter().any(|one| one.has_ground);
        if self.started {
            self.watch(now, spent.limit.is_some());
            update.uploaded_bytes = spent.bytes;
            update.upload_time = spent.time;
        }
        self.started |= has_any_ground;

        self.plot(update.uploaded_bytes);
        self.plan(requests, now);
        self.discard_garbage();
        update
    }

    /// Tells it how much of the last frame's time was left over, or went to waiting for the display or the GPU. Under
    /// `upload.adaptive`, that sets how much of its caps the next update uses. Until it is told, it uses all.
    pub fn set_spare_time(&mut self, spare: Duration) {
        self.allowance.note_spare(spare, &self.settings.upload);
    }

    /// Picks the viewer that [`Streamer::visible`], [`Streamer::view`], [`Streamer::wanted`], skirts and morphing are
    /// for, and so the one that the renderer draws. Until then, or once that one has gone, it is the first to have come.
    pub fn look_through(&mut self, viewer_id: u64) -> Result<()> {
        if self.scene.audience.find(viewer_id).is_none() {
            return Err(Error::Input(format!("there is no viewer {viewer_id}; use an id from the last update")));
        }
        self.scene.audience.chosen = Some(viewer_id);
        Ok(())
    }

    /// Whether the ground under one viewer is there at the detail wanted, as of the last update.
    pub fn has_ground(&self, viewer_id: u64) -> bool {
        self.scene.audience.find(viewer_id).is_some_and(|one| one.has_ground)
    }

    /// The chunks to draw. They cover the view without overlap.
    pub fn visible(&self) -> impl Iterator<Item = (ChunkKey, &G::Chunk)> {
        self.scene.audience.shown().cover.drawn.iter().map(|key| (*key, &self.scene.resident[key].storage))
    }

    /// The height of the drawn ground, if any is drawn there.
    pub fn ground_height(&self, x: f64, z: f64) -> Option<f32> {
        self.ground_at([x, z]).map(|ground| ground.height_m([x, z]))
    }

    /// The chunk that is drawn at an x and z, to collide with. Among several viewers' it is the finest.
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

    pub(crate) fn is_over_budget(&self) -> bool {
        self.scene.usage().is_over_budget(self.settings.memory.limit_mib.bytes())
    }

    /// Ground that comes into view from now on has never been covered, so its absence is no hole.
    fn forget_cover(&mut self) {
        self.scene.audience.all.iter_mut().for_each(|one| one.was_covered = false);
    }

    /// All share one mesh of a chunk, which is fine enough for the largest screen.
    fn choose_meshing(&mut self) {
        let Some(height_px) = self.scene.audience.all.iter().map(|one| one.viewer.screen_height_px).max() else {
            return;
        };
        let meshing = self.purpose.meshing(&self.world, &self.settings, height_px);
        if meshing != self.meshing {
            self.meshing = meshing;
            self.scene.remesh();
        }
    }

    /// Fits the detail into memory, and has each viewer say what it wants of that.
    fn aim(&mut self, now: Duration) -> Result<()> {
        let ground_of = |key: ChunkKey| &*self.scene.resident[&key].ground;
        let foci: Vec<Focus> = self.scene.audience.all.iter().map(|one| one.next_focus(ground_of)).collect();
        let before = self.fitting.detail();
        self.fitting.refit(self.purpose.terms(&self.settings, &self.meshing), self.scene.usage(), &foci, now);
        let fitted = self.fitting.detail();
        if fitted.distance_m > before.distance_m {
            self.forget_cover();
        }

        let view = &self.settings.view;
        let may_widen = view.horizon && !fitted.is_shallow && fitted.distance_m == f64::from(view.distance_m);
        // A view that widens as the viewer climbs must not lose its lakes and rivers.
        let far_water = thalweg_world::generator(&self.world).landform.proxy_has_water();
        let coarsest_level = if far_water { TOP_LEVEL } else { PROXY_LEVEL - 1 };
        let audience = &mut self.scene.audience;
        let (served, waiting) = audience.all.split_at_mut(self.fitting.served);
        for (one, focus) in served.iter_mut().zip(foci) {
            let wished_m = if may_widen { horizon::wished_m(one.viewer.position[1], &focus) } else { 0.0 };
            let detail = one.horizon.widen(fitted, wished_m, coarsest_level);
            audience.has_changed |= one.aim(focus, detail);
        }
        for one in &mut *waiting {
            audience.has_changed |= one.turn_away();
        }
        match waiting.len() {
            0 => Ok(()),
            count => Err(Error::Failed(format!(
                "there is no room for the ground of {count} of the {} viewers; raise `memory.limit_mib`",
                count + served.len()
            ))),
        }
    }

    fn receive(&mut self) -> Result<()> {
        if let Some(status) = self.pipeline.status() {
            self.status = status;
        }
        while let Some(delivery) = self.pipeline.try_receive()? {
            self.scene.receive(delivery.request_id, delivery.item);
        }
        Ok(())
    }

    fn has_news(&self, requests: &[Request]) -> bool {
        if self.scene.audience.is_crowd() {
            // A change of order is a change of turn.
            let mut planned = self.planned.iter();
            return !requests.iter().all(|request| planned.any(|planned| planned == request));
        }
        requests.iter().any(|request| !self.planned.contains(request))
    }

    fn plan(&mut self, requests: Vec<Request>, now: Duration) {
        let is_due = self.planned_at.is_none_or(|sent| now > sent + REPLAN_EVERY);
        if !is_due && !self.has_news(&requests) {
            return;
        }
        self.planned.clone_from(&requests);
        self.planned_at = Some(now);
        let meshing = self.meshing;
        let memory = self.revision.memory();
        let taken_bytes = self.scene.bytes + memory.as_ref().map_or(0, |memory| memory.limit_bytes());
        // They arrive before the next plan can make room for them.
        let coming_bytes = requests.len() * self.fitting.mesh_bytes;
        let keep_bytes = self.settings.memory.limit_mib.bytes().saturating_sub(taken_bytes + coming_bytes);
        let finish = finisher(move |chunk| {
            let chunk = &Stitched { sculpting: StrokeLayer { memory: memory.as_deref(), ..chunk.sculpting }, ..*chunk };
            mesh::run(mesh::Inputs { chunk, meshing: &meshing })
        });

        let landform = &thalweg_world::generator(&self.world).landform;
        let served = &self.scene.audience.all[..self.fitting.served];
        let around: Vec<Neighbourhood> =
            served.iter().map(|one| Neighbourhood::new(landform.clone(), one.detail, one.focus.at)).collect();
        let is_quiet = self.started && requests.len() < QUIET_REQUESTS;
        // The regions ahead of viewers in different places would push each other out of memory, again and again.
        let looks_ahead = is_quiet && self.fitting.are_together && !self.fitting.detail().is_shallow;
        self.pipeline.plan(Plan {
            requests,
            ahead: around.first().filter(|_| looks_ahead).map(|first| first.regions.clone()).unwrap_or_default(),
            edits: self.revision.making.clone(),
            finish,
            keep: Box::new(move |subject| around.iter().any(|one| one.keeps(subject))),
            keep_bytes,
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
            (Plot::SculptQueue, pending(Stage::Sculpt)),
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

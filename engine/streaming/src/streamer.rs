//! Defines [`Streamer`], the pipeline's non-blocking caller, which an application updates once a frame.

use crate::edit_batches::EditBatches;
use crate::horizon;
use crate::lod::{LodCentre, Viewer};
use crate::lod_budget::LodBudget;
use crate::mesh_cache::MeshCache;
use crate::planning::Neighbourhood;
use crate::purpose::Purpose;
use crate::scene::Scene;
use crate::upload_budget::{Budget, LOADING_BUDGET, UploadThrottle};
use crate::viewers::check_viewer;
use crate::water::Water;
use glam::DVec2;
use std::sync::Arc;
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_edits::Edits;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, PROXY_LEVEL, TOP_LEVEL};
use thalweg_pipeline::{Pipeline, Plan, Request, Stage, StageTiming, Status, payload_fn};
use thalweg_profiling::stall_watch::StallWatch;
use thalweg_profiling::{Plot, Zone};
use thalweg_stages::mesh::{self, DrawnGround, MeshOptions};
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::upload::{Gpu, Transfer};
use thalweg_world::World;

const REPLAN_INTERVAL: Duration = Duration::from_millis(250);
/// Solving a region occupies a worker for a good part of a second, so regions are prefetched only while there are fewer
/// requests than this.
const PREFETCH_REQUEST_LIMIT: usize = 8;

// The window is the number of chunks that are worked on at once. It is as large as the memory limit allows, up to a
// size that keeps every worker busy.
const BYTES_PER_WINDOW_CHUNK: usize = 8 << 20;
const MIN_WINDOW: usize = 4;
const FULL_WINDOW: usize = 32;
const WINDOW_PER_WORKER: usize = 6;

/// The result of one [`Streamer::update`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Update {
    /// Bytes copied to the GPU.
    pub uploaded_bytes: usize,
    /// Time spent on uploads and deletions.
    pub upload_time: Duration,
    /// Whether the ground under every viewer is drawn at the wanted LOD level.
    pub has_ground: bool,
    /// Whether every wanted chunk is on the GPU, with all of the strokes applied and the water at rest.
    pub complete: bool,
    /// Whether a view that had been fully covered now has a gap.
    pub hole: bool,
    /// The reason why a chunk could not be generated, in which case coarser ground stays in its place, or else what is
    /// wrong with a viewer.
    pub failure: Option<Error>,
}

/// Keeps the terrain around one or more viewers generated, meshed and uploaded to a [`Gpu`].
pub struct Streamer<G: Gpu> {
    pub(crate) world: World,
    pub(crate) settings: Settings,
    purpose: Purpose,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) scene: Scene<G::Chunk>,
    pub(crate) edit_batches: EditBatches,
    pub(crate) water: Water,
    pub(crate) mesh_options: MeshOptions,
    pub(crate) status: Status,
    pub(crate) uploads: StageTiming,
    pub(crate) stalls: StallWatch,
    pub(crate) throttle: UploadThrottle,
    /// The requests of the last plan. `planned_at` is when that plan was sent.
    planned: Vec<Request>,
    planned_at: Option<Duration>,
    pub(crate) lod_budget: LodBudget,
    pub(crate) workers: usize,
    pub(crate) cores: usize,
    /// Whether any viewer has had ground to stand on yet, which ends the initial loading.
    pub(crate) started: bool,
    /// Whether even the initial loading keeps to the upload budget.
    loads_within_budget: bool,
    /// Whether any mesh has been generated, rather than read from the disk cache.
    has_generated: bool,
}

impl<G: Gpu> Streamer<G> {
    /// Creates a streamer, and starts the worker threads. The streamer takes over the chunks that the world has
    /// generated for blocking calls, such as those around the spawn point. Nothing new is generated before the first
    /// [`Streamer::update`].
    pub fn new(world: &World, settings: &Settings) -> Result<Self> {
        let pipeline = thalweg_world::take_pipeline(world, settings)?;
        let purpose = if G::takes_compact_texels() { Purpose::Renderer } else { Purpose::Drawing };
        Ok(Self::on_pipeline(world, settings, purpose, pipeline))
    }

    /// Creates a streamer for an engine with a renderer of its own. Each of its chunks has a
    /// [`FinishedMesh`](thalweg_stages::mesh::FinishedMesh), which [`Gpu::allocate`] receives whole, so [`Gpu::write`]
    /// is never called. A mesh that is larger than what is left of `upload.bytes_per_frame` is paid for over several
    /// frames.
    pub fn for_host(world: &World, settings: &Settings) -> Result<Self> {
        Ok(Self::on_pipeline(world, settings, Purpose::Host, thalweg_world::take_pipeline(world, settings)?))
    }

    /// Creates a streamer for a server, which keeps only collision geometry, out to `reach_m` from each viewer in place
    /// of `view.distance_m`. Its meshes have no texels, and only solid props. Their triangles are the same as those
    /// that a client with the same settings and screen height draws.
    ///
    /// If [`Streamer::ground_at`] is all that you need, the [`Gpu`] can be `()`.
    pub fn for_collision(world: &World, settings: &Settings, reach_m: f64) -> Result<Self> {
        let purpose = Purpose::collision(reach_m)?;
        Ok(Self::on_pipeline(world, settings, purpose, thalweg_world::take_pipeline(world, settings)?))
    }

    pub(crate) fn on_pipeline(world: &World, settings: &Settings, purpose: Purpose, pipeline: Arc<Pipeline>) -> Self {
        let mesh_options = purpose.mesh_options(world, settings, Viewer::at([0.0; 3]).screen_height_px);
        let constraints = purpose.constraints(settings, &mesh_options);
        Self {
            world: world.clone(),
            settings: settings.clone(),
            purpose,
            pipeline,
            scene: Scene::new(constraints.configured),
            edit_batches: EditBatches::new(world.edits()),
            water: Water::new(world.edits()),
            mesh_options,
            status: Status::default(),
            uploads: StageTiming::default(),
            stalls: StallWatch::default(),
            throttle: UploadThrottle::new(),
            planned: Vec::new(),
            planned_at: None,
            lod_budget: LodBudget::new(constraints, Duration::ZERO),
            workers: settings.worker_count(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            started: false,
            loads_within_budget: false,
            has_generated: false,
        }
    }

    /// Holds the streamer to the upload budget from its first update on. Otherwise it uploads faster until there is
    /// ground, as befits a loading screen. Call this if it loads while another world is being drawn.
    pub fn load_within_budget(&mut self) {
        self.loads_within_budget = true;
    }

    /// Applies new settings from the next update on.
    pub fn set_settings(&mut self, settings: &Settings) {
        if settings.jobs != self.settings.jobs {
            self.pipeline.configure(settings);
            self.workers = settings.worker_count();
        }
        if settings.view.distance_m > self.settings.view.distance_m || settings.memory != self.settings.memory {
            self.reset_coverage();
        }
        self.settings = settings.clone();
    }

    /// Replaces the strokes of the streamer's world, from the next update on. Only the chunks that the change touches
    /// are regenerated, and all of those that are drawn change in the same frame. This may be called in every frame.
    ///
    /// The water is solved in the background, and then takes `view.water_s` to move to its new place.
    pub fn set_edits(&mut self, edits: &Edits) {
        self.world = self.world.with_edits(edits);
    }

    /// Returns the strokes that the drawn ground shows. They lag [`Streamer::set_edits`] by a few frames.
    pub fn drawn_edits(&self) -> &Edits {
        &self.edit_batches.drawn
    }

    /// Does one frame's streaming for a single viewer, without blocking. `clock` gives the time since any fixed moment.
    pub fn update(&mut self, viewer: &Viewer, gpu: &mut G, clock: impl FnMut() -> Duration) -> Update {
        if let Err(error) = check_viewer(viewer) {
            return Update { failure: Some(error), ..Update::default() };
        }
        self.update_all(std::slice::from_ref(viewer), gpu, clock)
    }

    /// Does the same as [`Streamer::update`] for any number of viewers, each with its own `id`. A viewer that is not
    /// listed is removed.
    ///
    /// The viewers share their chunks, the workers, the upload budget and the memory limit. If that limit is too small
    /// for all of them, their views get coarser and then shorter, while the ground underfoot stays fine. Only if even
    /// that does not fit do the newest viewers have to wait, and `failure` then says so.
    pub fn update_all(&mut self, viewers: &[Viewer], gpu: &mut G, mut clock: impl FnMut() -> Duration) -> Update {
        let now = clock();
        let mut update = Update::default();

        let selecting = thalweg_profiling::zone(Zone::Select);
        let viewers_result = self.scene.viewers.set(viewers, self.lod_budget.lod());
        self.update_mesh_options();
        let lod_result = self.update_lod(now);
        let water_result = self.update_edits(now);
        update.failure = self.receive().and(viewers_result).and(lod_result).and(water_result).err();
        let requests = self.scene.select(self.window(), now);
        drop(selecting);

        let uploaded = self.scene.upload(gpu, self.budget(), &mut clock);
        self.uploads.add(uploaded.chunks as u64, uploaded.time);
        self.throttle.record_upload(uploaded.time, uploaded.limit);

        let _covering = thalweg_profiling::zone(Zone::Cover);
        self.edit_batches.end(&mut self.scene, uploaded.bytes > 0, now);
        self.scene.update_cuts(self.is_over_budget());
        let is_water_at_rest = self.water.is_at_rest(&self.edit_batches.drawn_water);
        self.water.has_been_drawn |= is_water_at_rest;
        let all = &self.scene.viewers.all;
        let has_all_strokes = self.scene.deferred == 0 && self.drawn_edits() == self.world.edits() && is_water_at_rest;
        let is_ready = self.is_ready();
        let horizons_at_target = all.iter().all(|state| state.is_served() && state.horizon.is_at_target());
        update.has_ground = is_ready && all.iter().all(|state| state.has_ground);
        update.complete = self.scene.missing.is_empty() && horizons_at_target && has_all_strokes;
        update.hole = all.iter().any(|state| state.has_hole);
        let has_any_ground = is_ready && all.iter().any(|state| state.has_ground);
        for state in self.scene.viewers.all.iter_mut().filter(|state| state.has_new_view) {
            state.has_new_view = false;
            if state.viewer.reach_m.is_none() {
                self.stalls.begin_filling(now);
            }
        }
        if update.complete {
            self.stalls.end_filling();
        }
        if self.started {
            self.record_stalls(now, uploaded.limit.is_some());
            update.uploaded_bytes = uploaded.bytes;
            update.upload_time = uploaded.time;
        }
        self.started |= has_any_ground;

        self.plot(update.uploaded_bytes);
        self.plan(requests, now);
        self.discard_garbage();
        update
    }

    /// Tells the streamer how much of the last frame's time was idle, or was spent waiting for the display or the GPU.
    /// With `upload.adaptive` on, that time sets the fraction of the upload caps that the next update uses. Until this
    /// is first called, the streamer uses the full caps.
    pub fn set_spare_time(&mut self, spare: Duration) {
        self.throttle.record_spare_time(spare, &self.settings.upload);
    }

    /// Selects the viewer that [`Streamer::visible`], [`Streamer::view`], [`Streamer::wanted`], skirts and morphing
    /// refer to, and so the viewer whose terrain the renderer draws. Before this is called, or once that viewer has
    /// been removed, the oldest viewer is used.
    pub fn look_through(&mut self, viewer_id: u64) -> Result<()> {
        if self.scene.viewers.find(viewer_id).is_none() {
            return Err(Error::Input(format!("there is no viewer {viewer_id}; use an id from the last update")));
        }
        self.scene.viewers.active_id = Some(viewer_id);
        Ok(())
    }

    /// Whether the ground under one viewer is drawn at the wanted LOD level, as of the last update.
    pub fn has_ground(&self, viewer_id: u64) -> bool {
        self.is_ready() && self.scene.viewers.find(viewer_id).is_some_and(|state| state.has_ground)
    }

    /// Whether drawn ground may be reported. A view that is in the disk cache takes only a moment more to read whole, so
    /// the initial loading, with its large upload budget, goes on until it has, or until a mesh had to be generated.
    fn is_ready(&self) -> bool {
        let may_read_on = !(self.started || self.loads_within_budget || self.has_generated);
        self.water.has_been_drawn && (!may_read_on || self.scene.missing.is_empty())
    }

    /// The chunks to draw. They cover the view without overlap.
    pub fn visible(&self) -> impl Iterator<Item = (ChunkKey, &G::Chunk)> {
        self.scene.viewers.active().cut.drawn.iter().map(|key| (*key, &self.scene.resident[key].storage))
    }

    /// Returns the height of the drawn ground at an x and z, or `None` if no ground is drawn there.
    pub fn ground_height(&self, x: f64, z: f64) -> Option<f32> {
        self.ground_at([x, z]).map(|ground| ground.height_m([x, z]))
    }

    /// Returns the ground of the chunk that is drawn at an x and z, for collision. If several viewers have chunks drawn
    /// there, this is the finest of them.
    pub fn ground_at(&self, at: impl Into<[f64; 2]>) -> Option<&DrawnGround> {
        self.scene.ground_at(DVec2::from(at.into()))
    }

    /// Stops streaming, and returns all storage to `gpu`.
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
        affordable.clamp(MIN_WINDOW, FULL_WINDOW.max(WINDOW_PER_WORKER * self.workers))
    }

    fn budget(&self) -> Budget {
        if self.started || self.loads_within_budget {
            self.throttle.budget(&self.settings.upload)
        } else {
            LOADING_BUDGET
        }
    }

    pub(crate) fn is_over_budget(&self) -> bool {
        self.scene.usage().is_over_budget(self.settings.memory.limit_mib.bytes())
    }

    /// Forgets that the views were covered. Ground that comes into view from now on has never been drawn, so its
    /// absence must not be reported as a hole.
    fn reset_coverage(&mut self) {
        self.scene.viewers.all.iter_mut().for_each(|state| state.was_covered = false);
    }

    /// Updates the mesh options, and remeshes every chunk if they have changed. All viewers share one mesh of a chunk,
    /// so it is made fine enough for the tallest screen.
    fn update_mesh_options(&mut self) {
        let Some(height_px) = self.scene.viewers.all.iter().map(|state| state.viewer.screen_height_px).max() else {
            return;
        };
        let mesh_options = self.purpose.mesh_options(&self.world, &self.settings, height_px);
        if mesh_options != self.mesh_options {
            self.mesh_options = mesh_options;
            self.scene.remesh();
        }
    }

    /// Fits the LOD parameters into the memory limit, and selects each viewer's chunks with them. Fails if some viewers
    /// do not fit into memory.
    fn update_lod(&mut self, now: Duration) -> Result<()> {
        let ground_of = |key: ChunkKey| &*self.scene.resident[&key].ground;
        let centres: Vec<LodCentre> = self.scene.viewers.all.iter().map(|state| state.next_centre(ground_of)).collect();
        let before = self.lod_budget.lod();
        self.lod_budget.refit(
            self.purpose.constraints(&self.settings, &self.mesh_options),
            self.scene.usage(),
            &centres,
            now,
        );
        let fitted = self.lod_budget.lod();
        if fitted.distance_m > before.distance_m {
            self.reset_coverage();
        }

        let view = &self.settings.view;
        let may_widen = view.horizon && !fitted.is_short_range && fitted.distance_m == f64::from(view.distance_m);
        // A view that widens as the viewer climbs must not lose its lakes and rivers, so it uses proxies only if they
        // have water.
        let far_water = thalweg_world::generator(&self.world).landform.proxy_has_water();
        let coarsest_level = if far_water { TOP_LEVEL } else { PROXY_LEVEL - 1 };
        let viewers = &mut self.scene.viewers;
        let (served, waiting) = viewers.all.split_at_mut(self.lod_budget.served);
        for (state, centre) in served.iter_mut().zip(centres) {
            let widens = may_widen && centre.reach_m.is_none();
            let desired_m = if widens { horizon::desired_distance_m(state.viewer.position[1], &centre) } else { 0.0 };
            let lod = state.horizon.widen(fitted.within(centre.reach_m), desired_m, coarsest_level);
            viewers.has_changed |= state.select_chunks(centre, lod);
        }
        for state in &mut *waiting {
            viewers.has_changed |= state.suspend();
        }
        match waiting.len() {
            0 => Ok(()),
            count => Err(Error::Failed(format!(
                "there is no room for the ground of {count} of the {} viewers; raise `memory.limit_mib`",
                count + served.len()
            ))),
        }
    }

    /// Keeps the water solved for the strokes and the views, and begins the next edit batch if one is due.
    fn update_edits(&mut self, now: Duration) -> Result<()> {
        let served = &self.scene.viewers.all[..self.lod_budget.served];
        let views = served.iter().map(|state| (state.centre.at, state.lod.farthest_ground_m()));
        let easing = self.purpose.water_easing(&self.settings);
        let result = self.water.update(&self.world, views, &self.edit_batches.generating_water, easing, now);
        let limit_bytes = self.settings.memory.limit_mib.bytes();
        self.edit_batches.begin(self.world.edits(), || self.water.shown(now), &mut self.scene, limit_bytes, now);
        result
    }

    fn receive(&mut self) -> Result<()> {
        if let Some(status) = self.pipeline.status() {
            self.status = status;
        }
        while let Some(delivery) = self.pipeline.try_receive()? {
            self.has_generated |= !delivery.is_cached;
            self.scene.receive(delivery.request_id, delivery.payload);
        }
        Ok(())
    }

    fn has_new_requests(&self, requests: &[Request]) -> bool {
        if self.scene.viewers.has_several() {
            // With several viewers, a changed order also counts, because it means that another viewer's turn has begun.
            let mut planned = self.planned.iter();
            return !requests.iter().all(|request| planned.any(|planned| planned == request));
        }
        requests.iter().any(|request| !self.planned.contains(request))
    }

    fn plan(&mut self, requests: Vec<Request>, now: Duration) {
        let is_due = self.planned_at.is_none_or(|sent| now > sent + REPLAN_INTERVAL);
        if !is_due && !self.has_new_requests(&requests) {
            return;
        }
        self.planned.clone_from(&requests);
        self.planned_at = Some(now);
        let mesh_options = self.mesh_options;
        let stroke_cache = self.edit_batches.stroke_cache();
        let used_bytes = self.scene.bytes + stroke_cache.as_ref().map_or(0, |stroke_cache| stroke_cache.limit_bytes());
        // The requested meshes arrive before the next plan can make room for them, so their memory is reserved now.
        let incoming_bytes = requests.len() * self.lod_budget.mesh_bytes;
        let keep_bytes = self.settings.memory.limit_mib.bytes().saturating_sub(used_bytes + incoming_bytes);
        let served = &self.scene.viewers.all[..self.lod_budget.served];
        let speed = served.iter().map(|state| state.centre.speed()).fold(0.0, f64::max);
        let EditBatches { generating: edits, generating_water: water_changes, .. } = &self.edit_batches;
        let cache = MeshCache::new(&self.world, mesh_options, edits, water_changes, speed).map(Arc::new);
        let store = cache.clone();
        let make_payload = payload_fn(move |chunk| {
            let chunk = &Stitched {
                stroke_layer: StrokeLayer { stroke_cache: stroke_cache.as_deref(), ..chunk.stroke_layer },
                ..*chunk
            };
            let mesh = mesh::run(mesh::Inputs { chunk, meshing: &mesh_options });
            store.iter().for_each(|cache| cache.store(&mesh));
            mesh
        });

        let landform = &thalweg_world::generator(&self.world).landform;
        let neighbourhoods: Vec<Neighbourhood> =
            served.iter().map(|state| Neighbourhood::new(landform.clone(), state.lod, state.centre.at)).collect();
        let is_quiet = self.started && requests.len() < PREFETCH_REQUEST_LIMIT;
        // Regions that were prefetched for viewers in different places would evict each other again and again.
        let should_prefetch = is_quiet && self.lod_budget.are_clustered && !self.lod_budget.lod().is_short_range;
        self.pipeline.plan(Plan {
            requests,
            prefetch: neighbourhoods
                .first()
                .filter(|_| should_prefetch)
                .map(|first| first.regions.clone())
                .unwrap_or_default(),
            edits: edits.clone(),
            water_changes: water_changes.clone(),
            make_payload,
            cache: cache.map(|cache| cache as _),
            keep: Box::new(move |subject| neighbourhoods.iter().any(|nearby| nearby.keeps(subject))),
            keep_bytes,
            is_guest: false,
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
            (Plot::CaveQueue, pending(Stage::Cave)),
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

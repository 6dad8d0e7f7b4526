//! Tracks every chunk of a streamer from its request to the GPU: which chunks are missing, in flight or resident. It
//! also uploads and frees meshes within a frame's budget.

use crate::lod::{LodParams, Wanted};
use crate::lod_budget::MeshUsage;
use crate::quadtree_cut::DescendantCounts;
use crate::scheduler::{Demand, schedule};
use crate::upload_budget::{Budget, Limit};
use crate::viewer_state::ViewerState;
use crate::viewers::Viewers;
use glam::DVec2;
use hashbrown::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;
use thalweg_config::Style;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Request, RequestId, Sides};
use thalweg_profiling::{Label, Zone};
use thalweg_stages::mesh::{self, ChunkMesh, DrawnGround};
use thalweg_stages::upload::{self, Gpu, Transfer};

/// A throttled frame may still upload this many bytes, because a fraction of a small cap might not hold one slice.
const MIN_FRAME_BYTES: usize = 4096;

/// How long an edited chunk that is not drawn waits before it is regenerated. A stroke touches a dozen coarser chunks
/// that are hidden under finer ones, and the delay lets each of them take many strokes at once.
const HIDDEN_DELAY: Duration = Duration::from_millis(600);

/// Chunks of coarser levels are drawn without their edge strips and corners, which spares the ring of neighbours around
/// each level. Nobody stands on them, and neighbours erode their aprons so nearly alike that no border shows.
const LAST_STITCHED_LEVEL: u8 = 5;

/// The amount of uploading that one frame did.
#[derive(Default)]
pub struct UploadStats {
    pub bytes: usize,
    pub chunks: usize,
    pub time: Duration,
    /// The limit that left meshes waiting, if any were left.
    pub limit: Option<Limit>,
}

pub struct Resident<C> {
    pub storage: C,
    pub ground: Arc<DrawnGround>,
    pub style: Style,
    freshness: Freshness,
    bytes: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Freshness {
    Current,
    /// The mesh options have changed. The chunk is to be meshed again, and its old mesh is drawn until then.
    OptionsChanged,
    /// Strokes have changed the chunk's ground. The time is that of the first such change.
    Edited(Duration),
}

impl<C> Resident<C> {
    fn edited_at(&self) -> Option<Duration> {
        if let Freshness::Edited(at) = self.freshness { Some(at) } else { None }
    }
}

#[expect(clippy::large_enum_variant, reason = "there are only a few dozen, and each becomes the large one")]
enum InFlight<C> {
    /// The mesh has been requested from the pipeline, and has not arrived.
    Requested(RequestId),
    Arrived(Transfer<C>),
}

/// The progress of a wanted chunk towards the GPU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// The chunk is outside the window of chunks that are being worked on.
    Queued,
    Generating,
    Uploading,
    Resident,
}

pub struct Scene<C> {
    pub viewers: Viewers,
    /// The wanted chunks that are not on the GPU, or are out of date there, most urgent first.
    pub missing: Vec<Wanted>,
    /// Whether `missing` is right for as long as the wanted chunks stay the same. That is so if there is one viewer,
    /// and none of its chunks is out of date.
    is_missing_settled: bool,
    /// Whether the wanted chunks or the edits have changed since chunks were last unloaded.
    may_unload: bool,
    /// The number of further chunks that are out of date, but are hidden and wait for [`HIDDEN_DELAY`].
    pub deferred: usize,
    in_flight: HashMap<ChunkKey, InFlight<C>>,
    pub resident: HashMap<ChunkKey, Resident<C>>,
    /// The new meshes of drawn chunks during an edit batch, which are held back until all are ready. `None` between
    /// batches.
    staged: Option<HashMap<ChunkKey, Resident<C>>>,
    descendants: DescendantCounts,
    /// Whether a chunk has become resident since the quadtree cuts were last updated.
    has_arrivals: bool,
    /// GPU storage that will be freed when a frame's budget has time for it, with its size.
    pending_free: Vec<(C, usize)>,
    /// Buffers that are to be dropped on another thread.
    pub garbage: Vec<Box<dyn Send>>,
    /// The memory of all meshes: resident, staged, waiting for upload and pending free.
    pub bytes: usize,
    /// The number of in-flight chunks that have been cancelled so far.
    pub cancelled: u64,
}

/// Removes and returns the entries that are `unwanted`. They are sorted by key, and not left in hash order, so that a
/// run is repeatable.
fn extract_sorted<V>(map: &mut HashMap<ChunkKey, V>, unwanted: impl Fn(ChunkKey, &V) -> bool) -> Vec<(ChunkKey, V)> {
    let mut taken: Vec<(ChunkKey, V)> = map.extract_if(|key, value| unwanted(*key, value)).collect();
    taken.sort_unstable_by_key(|(key, _)| *key);
    taken
}

fn drawn_sides(key: ChunkKey) -> Sides {
    if key.level <= LAST_STITCHED_LEVEL { Sides::ALL } else { Sides::NONE }
}

impl<C> Scene<C> {
    pub fn new(lod: LodParams) -> Self {
        Self {
            viewers: Viewers::new(lod),
            missing: Vec::new(),
            is_missing_settled: false,
            may_unload: false,
            deferred: 0,
            in_flight: HashMap::new(),
            resident: HashMap::new(),
            staged: None,
            descendants: DescendantCounts::default(),
            has_arrivals: false,
            pending_free: Vec::new(),
            garbage: Vec::new(),
            bytes: 0,
            cancelled: 0,
        }
    }

    /// Marks every mesh as made with outdated mesh options, and cancels all chunks in flight.
    pub fn remesh(&mut self) {
        for chunk in self.resident.values_mut().chain(self.staged.iter_mut().flat_map(HashMap::values_mut)) {
            if chunk.freshness == Freshness::Current {
                chunk.freshness = Freshness::OptionsChanged;
            }
        }
        self.is_missing_settled = false;
        self.cancel(|_| true);
    }

    /// Begins an edit batch: marks the chunks that the new edits touch for regeneration. Those that are drawn keep
    /// their old meshes until [`Scene::commit_batch`].
    pub fn begin_batch(&mut self, is_touched: impl Fn(ChunkKey) -> bool, now: Duration) {
        assert!(self.staged.replace(HashMap::new()).is_none(), "the last round has not ended");
        for (_, chunk) in self.resident.iter_mut().filter(|(key, _)| is_touched(**key)) {
            chunk.freshness = Freshness::Edited(chunk.edited_at().unwrap_or(now));
        }
        self.is_missing_settled = false;
        self.cancel(is_touched);
    }

    /// Whether every drawn chunk that was edited has its new mesh staged. A drawn chunk that is no longer wanted is not
    /// regenerated, so the batch waits until that chunk is no longer drawn.
    pub fn is_batch_ready(&self) -> bool {
        let mut edited = self.resident.iter().filter(|(_, chunk)| chunk.edited_at().is_some());
        edited.all(|(key, _)| self.is_staged(*key) || !self.viewers.draws(*key))
    }

    /// Ends an edit batch: swaps all staged meshes in at once.
    pub fn commit_batch(&mut self) {
        for (key, chunk) in extract_sorted(&mut self.staged.take().unwrap_or_default(), |_, _| true) {
            self.install(key, chunk);
        }
    }

    /// Returns the memory use of the meshes. Staged meshes are left out, because they soon replace meshes of about the
    /// same size.
    pub fn usage(&self) -> MeshUsage {
        let staged_bytes: usize = self.staged.iter().flat_map(HashMap::values).map(|chunk| chunk.bytes).sum();
        MeshUsage {
            bytes: self.bytes - staged_bytes,
            meshes: self.resident.len() + self.pending_free.len() + self.backlog().count(),
        }
    }

    fn is_staged(&self, key: ChunkKey) -> bool {
        self.staged.as_ref().is_some_and(|staged| staged.contains_key(&key))
    }

    fn is_edited(&self, key: ChunkKey) -> bool {
        self.resident.get(&key).is_some_and(|chunk| chunk.edited_at().is_some())
    }

    fn cancel(&mut self, unwanted: impl Fn(ChunkKey) -> bool) {
        for (_, in_flight) in extract_sorted(&mut self.in_flight, |key, _| unwanted(key)) {
            self.cancelled += 1;
            let InFlight::Arrived(Transfer { mesh, storage, .. }) = in_flight else { continue };
            match storage {
                Some(storage) => self.pending_free.push((storage, mesh::memory_bytes(&mesh))),
                None => self.bytes -= mesh::memory_bytes(&mesh),
            }
            self.garbage.push(Box::new(mesh));
        }
    }

    fn is_current(&self, key: ChunkKey) -> bool {
        self.resident.get(&key).is_some_and(|chunk| chunk.freshness == Freshness::Current) || self.is_staged(key)
    }

    /// Whether an edited chunk should wait before it is regenerated. A drawn chunk never waits, and a hidden one waits
    /// for [`HIDDEN_DELAY`].
    fn is_deferred(&self, key: ChunkKey, now: Duration) -> bool {
        let edited_at = self.resident.get(&key).and_then(Resident::edited_at);
        edited_at.is_some_and(|at| now < at + HIDDEN_DELAY) && !self.viewers.draws(key)
    }

    /// Returns the viewer's wanted chunks that are in `missing_keys`, most urgent first. An edited chunk gets at least
    /// high priority if it is drawn, and low priority if it is hidden.
    fn missing_of(&self, state: &ViewerState, missing_keys: &HashSet<ChunkKey>) -> Vec<Wanted> {
        if missing_keys.is_empty() {
            return Vec::new();
        }
        let mut missing: Vec<Wanted> =
            state.wanted.iter().filter(|wanted| missing_keys.contains(&wanted.key)).copied().collect();
        for wanted in missing.iter_mut().filter(|wanted| self.is_edited(wanted.key)) {
            let is_drawn = self.viewers.draws(wanted.key);
            wanted.priority = if is_drawn { wanted.priority.min(Priority::High) } else { Priority::Low };
        }
        missing.sort_by_key(|wanted| wanted.priority);
        missing
    }

    /// Merges several viewers' lists of missing chunks into one. Meshes that have already arrived come first, so that
    /// they are not discarded when the scheduler moves on to another viewer.
    fn merge(&mut self, mut lists: Vec<Vec<Wanted>>, now: Duration) -> Vec<Wanted> {
        let mut merged = Vec::new();
        for list in &mut lists {
            merged.extend(list.extract_if(.., |wanted| self.progress(wanted.key) == Progress::Uploading));
        }
        merged.sort_by_key(|wanted| wanted.priority);
        let viewers = self.viewers.all.iter_mut().zip(lists);
        let demands = viewers.map(|(state, missing)| Demand {
            queue_entries: &mut state.queue_entries,
            has_ground: state.has_ground,
            missing,
        });
        merged.extend(schedule(demands.collect(), now));
        let mut seen = HashSet::new();
        merged.retain(|wanted| seen.insert(wanted.key));
        merged
    }

    fn find_missing(&mut self, now: Duration) -> Vec<Wanted> {
        if self.is_missing_settled && !self.viewers.has_changed {
            return std::mem::take(&mut self.missing);
        }
        self.may_unload = true;
        self.viewers.update_wanted();
        let mut missing_keys: HashSet<ChunkKey> =
            self.viewers.wanted().iter().copied().filter(|key| !self.is_current(*key)).collect();
        self.deferred = missing_keys.extract_if(|key| self.is_deferred(*key, now)).count();
        let has_outdated = self.deferred > 0 || missing_keys.iter().any(|key| self.resident.contains_key(key));
        self.is_missing_settled = !has_outdated && !self.viewers.has_several();
        let mut lists: Vec<Vec<Wanted>> =
            self.viewers.all.iter().map(|state| self.missing_of(state, &missing_keys)).collect();
        if self.viewers.has_several() { self.merge(lists, now) } else { lists.pop().unwrap_or_default() }
    }

    /// Returns the requests for the pipeline: the first `window` missing chunks, except those that are waiting for
    /// upload. Those still take up room in the window, so slow uploads apply back-pressure to generation.
    pub fn select(&mut self, window: usize, now: Duration) -> Vec<Request> {
        let missing = self.find_missing(now);

        // A chunk in flight is kept while it is within twice the window, because it is likely to move up the list
        // again.
        let near = &missing[..missing.len().min(2 * window)];
        let near_keys: HashSet<ChunkKey> = near.iter().map(|wanted| wanted.key).collect();
        self.cancel(|key| !near_keys.contains(&key));
        let mut requests = Vec::new();
        for (rank, wanted) in near.iter().enumerate() {
            if rank < window {
                self.in_flight.entry(wanted.key).or_insert_with(|| InFlight::Requested(RequestId::unique()));
            }
            if let Some(InFlight::Requested(request_id)) = self.in_flight.get(&wanted.key) {
                // With several viewers, all requests get the same priority, so that only their order counts. Otherwise
                // the job pool would still run a fast viewer's jobs first.
                let priority = if self.viewers.has_several() { Priority::Normal } else { wanted.priority };
                requests.push(Request::mesh(wanted.key, *request_id, priority).stitched_along(drawn_sides(wanted.key)));
            }
        }
        assert!(self.in_flight.len() <= 2 * window, "the queues are over their bound");
        self.missing = missing;
        requests
    }

    pub fn receive(&mut self, request_id: RequestId, mesh: ChunkMesh) {
        match self.in_flight.get_mut(&mesh.key()) {
            Some(in_flight) if matches!(*in_flight, InFlight::Requested(requested) if requested == request_id) => {
                self.bytes += mesh::memory_bytes(&mesh);
                *in_flight = InFlight::Arrived(Transfer::new(mesh));
            }
            _ => self.garbage.push(Box::new(mesh)),
        }
    }

    pub fn progress(&self, key: ChunkKey) -> Progress {
        match self.in_flight.get(&key) {
            Some(InFlight::Requested(_)) => Progress::Generating,
            Some(InFlight::Arrived(_)) => Progress::Uploading,
            None if self.is_current(key) => Progress::Resident,
            None => Progress::Queued,
        }
    }

    /// Returns the meshes that are waiting for upload.
    pub fn backlog(&self) -> impl Iterator<Item = &Transfer<C>> {
        self.in_flight.values().filter_map(InFlight::transfer)
    }

    /// Frees pending storage and uploads meshes until the budget is spent. However small the time budget is, a frame
    /// may free one chunk and upload one slice.
    pub fn upload(
        &mut self,
        gpu: &mut impl Gpu<Chunk = C>,
        budget: Budget,
        clock: &mut dyn FnMut() -> Duration,
    ) -> UploadStats {
        let started = clock();
        let mut elapsed = || clock().saturating_sub(started);
        while let Some((storage, bytes)) = self.pending_free.pop() {
            gpu.free(storage);
            self.bytes -= bytes;
            if elapsed() >= budget.time / 2 {
                break;
            }
        }
        let mut uploaded = UploadStats::default();
        'frame: for Wanted { key, priority, .. } in self.upload_queue() {
            let Some(InFlight::Arrived(transfer)) = self.in_flight.get_mut(&key) else { continue };
            let fraction = if priority <= Priority::High { 1.0 } else { budget.fraction };
            let max_bytes =
                ((budget.bytes as f64 * f64::from(fraction)) as usize).max(MIN_FRAME_BYTES.min(budget.bytes));
            while transfer.bytes_left() > 0 {
                let room_bytes = max_bytes.saturating_sub(uploaded.bytes);
                let is_full = !transfer.fits(room_bytes);
                if is_full || (uploaded.bytes > 0 && elapsed() >= budget.time.mul_f32(fraction)) {
                    let cap = if is_full { Limit::Bytes } else { Limit::Time };
                    uploaded.limit = Some(if fraction < 1.0 { Limit::SpareTime } else { cap });
                    break 'frame;
                }
                let _zone = thalweg_profiling::labelled_zone(Zone::Upload, Label::Chunk(key));
                uploaded.bytes += upload::run(upload::Inputs { transfer, gpu, room_bytes });
            }
            self.finish_upload(key);
            uploaded.chunks += 1;
        }
        uploaded.time = elapsed();
        uploaded
    }

    /// Returns the meshes that are ready for upload, most urgent first. Among chunks of about equal urgency, one whose
    /// upload has begun goes first, because a small budget could otherwise start many uploads and finish none.
    fn upload_queue(&self) -> Vec<Wanted> {
        let transfer = |wanted: &Wanted| self.in_flight.get(&wanted.key).and_then(InFlight::transfer);
        let mut queue: Vec<Wanted> = self.missing.iter().copied().filter(|wanted| transfer(wanted).is_some()).collect();
        queue.sort_by_key(|wanted| {
            let has_begun = transfer(wanted).is_some_and(Transfer::has_begun);
            (wanted.priority.min(Priority::Normal), !has_begun)
        });
        queue
    }

    /// Makes a fully uploaded chunk resident, or stages it if it replaces a drawn chunk during an edit batch.
    fn finish_upload(&mut self, key: ChunkKey) {
        let Some(InFlight::Arrived(Transfer { mesh, storage: Some(storage), .. })) = self.in_flight.remove(&key) else {
            unreachable!("{key} became resident without an upload")
        };
        let chunk = Resident {
            storage,
            ground: mesh.ground().clone(),
            style: mesh.ground().style(),
            freshness: Freshness::Current,
            bytes: mesh::memory_bytes(&mesh),
        };
        let is_replacing = self.is_edited(key) && self.viewers.draws(key);
        match self.staged.as_mut().filter(|_| is_replacing) {
            Some(staged) => assert!(staged.insert(key, chunk).is_none(), "{key} was made twice in one round"),
            None => self.install(key, chunk),
        }
        self.missing.retain(|wanted| wanted.key != key);
        self.garbage.push(Box::new(mesh));
    }

    fn install(&mut self, key: ChunkKey, chunk: Resident<C>) {
        match self.resident.insert(key, chunk) {
            Some(old) => self.queue_free(old),
            None => {
                self.descendants.add(key);
                self.has_arrivals = true;
            }
        }
    }

    fn queue_free(&mut self, chunk: Resident<C>) {
        self.pending_free.push((chunk.storage, chunk.bytes));
        self.garbage.push(Box::new(chunk.ground));
    }

    /// Updates each viewer's quadtree cut, and then unloads the chunks that are neither drawn nor wanted and lie
    /// outside every viewer's unload radius. When `over_budget`, the unload radii are ignored.
    pub fn update_cuts(&mut self, over_budget: bool) {
        let has_arrivals = std::mem::take(&mut self.has_arrivals);
        for state in &mut self.viewers.all {
            state.update_cut(&self.descendants, &|key| self.resident.contains_key(&key), has_arrivals);
        }
        if !(std::mem::take(&mut self.may_unload) || has_arrivals || over_budget) {
            return;
        }
        let viewers = &self.viewers;
        let is_needed = |key: ChunkKey, chunk: &Resident<C>| {
            let is_kept = || !over_budget && chunk.edited_at().is_none() && viewers.keeps(key);
            viewers.wanted().contains(&key) || viewers.draws(key) || is_kept()
        };
        for (key, chunk) in extract_sorted(&mut self.resident, |key, chunk| !is_needed(key, chunk)) {
            self.descendants.remove(key);
            self.queue_free(chunk);
        }
    }

    /// Returns the ground of the finest drawn chunk that contains `at`.
    pub fn ground_at(&self, at: DVec2) -> Option<&DrawnGround> {
        Some(&self.resident[&self.viewers.drawn_at(at)?].ground)
    }

    /// Unloads every chunk, and returns all storage to `gpu`.
    pub fn clear(&mut self, gpu: &mut impl Gpu<Chunk = C>) {
        self.cancel(|_| true);
        self.commit_batch();
        self.viewers.all.clear();
        for chunk in std::mem::take(&mut self.resident).into_values() {
            self.queue_free(chunk);
        }
        for (storage, bytes) in self.pending_free.drain(..) {
            gpu.free(storage);
            self.bytes -= bytes;
        }
        assert_eq!(self.bytes, 0, "mesh memory is miscounted");
    }
}

impl<C> InFlight<C> {
    fn transfer(&self) -> Option<&Transfer<C>> {
        if let Self::Arrived(transfer) = self { Some(transfer) } else { None }
    }
}

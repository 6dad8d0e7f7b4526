//! What is wanted, what is on its way, and what is on the GPU.

use crate::allowance::{Budget, Limit};
use crate::audience::Viewers;
use crate::cover::Ancestry;
use crate::detail::{Detail, Wanted};
use crate::fitting::Usage;
use crate::turns::{Claim, take_turns};
use crate::viewpoint::Viewpoint;
use glam::DVec2;
use hashbrown::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;
use thalweg_config::Style;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Request, RequestId};
use thalweg_profiling::{Label, Zone};
use thalweg_stages::mesh::{self, ChunkMesh, DrawnGround};
use thalweg_stages::upload::{self, Gpu, Transfer};

/// A share of a small cap must still hold a slice.
const LEAST_BYTES: usize = 4096;

/// A stroke touches a dozen coarser chunks that are hidden under finer ones. They gather strokes for this long.
const HIDDEN_WAIT: Duration = Duration::from_millis(600);

/// What one frame's uploading did.
#[derive(Default)]
pub struct Spent {
    pub bytes: usize,
    pub chunks: usize,
    pub time: Duration,
    /// Why meshes were left waiting, if any were.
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
    /// It is to be meshed in another way, and is drawn until then.
    Restyled,
    /// Strokes have changed its ground, the first of them at this time.
    Revised(Duration),
}

impl<C> Resident<C> {
    fn revised_at(&self) -> Option<Duration> {
        if let Freshness::Revised(at) = self.freshness { Some(at) } else { None }
    }
}

#[expect(clippy::large_enum_variant, reason = "there are only a few dozen, and each becomes the large one")]
enum InFlight<C> {
    /// With the pipeline.
    Asked(RequestId),
    Arrived(Transfer<C>),
}

/// Where a wanted chunk is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// Outside the window of chunks being worked on.
    Queued,
    Generating,
    Uploading,
    Resident,
}

pub struct Scene<C> {
    pub audience: Viewers,
    /// The wanted chunks that are not on the GPU as they should be, most urgent first.
    pub missing: Vec<Wanted>,
    /// How many more there are, which can wait.
    pub put_off: usize,
    in_flight: HashMap<ChunkKey, InFlight<C>>,
    pub resident: HashMap<ChunkKey, Resident<C>>,
    /// During a round of edits, the drawn chunks' successors, which wait for each other.
    held: Option<HashMap<ChunkKey, Resident<C>>>,
    ancestry: Ancestry,
    /// A chunk has become resident since the covers were chosen.
    has_arrivals: bool,
    /// Storage waiting for time in the budget to be freed, with its size.
    pending_free: Vec<(C, usize)>,
    /// Buffers for another thread to free.
    pub garbage: Vec<Box<dyn Send>>,
    /// All mesh memory: resident, waiting and doomed.
    pub bytes: usize,
    pub withdrawn: u64,
}

/// In the order of their keys and not of their hashes, so that a run can be repeated.
fn take_out<V>(map: &mut HashMap<ChunkKey, V>, unwanted: impl Fn(ChunkKey, &V) -> bool) -> Vec<(ChunkKey, V)> {
    let mut taken: Vec<(ChunkKey, V)> = map.extract_if(|key, value| unwanted(*key, value)).collect();
    taken.sort_unstable_by_key(|(key, _)| *key);
    taken
}

impl<C> Scene<C> {
    pub fn new(detail: Detail) -> Self {
        Self {
            audience: Viewers::new(detail),
            missing: Vec::new(),
            put_off: 0,
            in_flight: HashMap::new(),
            resident: HashMap::new(),
            held: None,
            ancestry: Ancestry::default(),
            has_arrivals: false,
            pending_free: Vec::new(),
            garbage: Vec::new(),
            bytes: 0,
            withdrawn: 0,
        }
    }

    pub fn remesh(&mut self) {
        for chunk in self.resident.values_mut().chain(self.held.iter_mut().flat_map(HashMap::values_mut)) {
            if chunk.freshness == Freshness::Current {
                chunk.freshness = Freshness::Restyled;
            }
        }
        self.withdraw(|_| true);
    }

    /// Has the chunks made again that new edits touch. Those that are drawn stay until [`Scene::show_revised`].
    pub fn revise(&mut self, is_touched: impl Fn(ChunkKey) -> bool, now: Duration) {
        assert!(self.held.replace(HashMap::new()).is_none(), "the last round has not ended");
        for (_, chunk) in self.resident.iter_mut().filter(|(key, _)| is_touched(**key)) {
            chunk.freshness = Freshness::Revised(chunk.revised_at().unwrap_or(now));
        }
        self.withdraw(is_touched);
    }

    /// A drawn chunk that is no longer wanted is not made again, so it is waited for until it has left the picture.
    pub fn has_all_revised(&self) -> bool {
        let mut revised = self.resident.iter().filter(|(_, chunk)| chunk.revised_at().is_some());
        revised.all(|(key, _)| self.is_held(*key) || !self.audience.draws(*key))
    }

    pub fn show_revised(&mut self) {
        for (key, chunk) in take_out(&mut self.held.take().unwrap_or_default(), |_, _| true) {
            self.install(key, chunk);
        }
    }

    /// All mesh memory but that of a round, which soon takes the place of as much.
    pub fn usage(&self) -> Usage {
        let held_bytes: usize = self.held.iter().flat_map(HashMap::values).map(|chunk| chunk.bytes).sum();
        Usage {
            bytes: self.bytes - held_bytes,
            meshes: self.resident.len() + self.pending_free.len() + self.backlog().count(),
        }
    }

    fn is_held(&self, key: ChunkKey) -> bool {
        self.held.as_ref().is_some_and(|held| held.contains_key(&key))
    }

    fn is_revised(&self, key: ChunkKey) -> bool {
        self.resident.get(&key).is_some_and(|chunk| chunk.revised_at().is_some())
    }

    fn withdraw(&mut self, unwanted: impl Fn(ChunkKey) -> bool) {
        for (_, in_flight) in take_out(&mut self.in_flight, |key, _| unwanted(key)) {
            self.withdrawn += 1;
            let InFlight::Arrived(Transfer { mesh, storage, .. }) = in_flight else { continue };
            match storage {
                Some(storage) => self.pending_free.push((storage, mesh::memory_bytes(&mesh))),
                None => self.bytes -= mesh::memory_bytes(&mesh),
            }
            self.garbage.push(Box::new(mesh));
        }
    }

    fn is_current(&self, key: ChunkKey) -> bool {
        self.resident.get(&key).is_some_and(|chunk| chunk.freshness == Freshness::Current) || self.is_held(key)
    }

    /// What a brush has touched comes at once if it is in the picture, and otherwise late and last.
    fn is_put_off(&self, key: ChunkKey, now: Duration) -> bool {
        let revised_at = self.resident.get(&key).and_then(Resident::revised_at);
        revised_at.is_some_and(|at| now < at + HIDDEN_WAIT) && !self.audience.draws(key)
    }

    /// Those of a viewer's chunks that are `lacking`, most urgent first.
    fn missing_of(&self, viewpoint: &Viewpoint, lacking: &HashSet<ChunkKey>) -> Vec<Wanted> {
        if lacking.is_empty() {
            return Vec::new();
        }
        let mut missing: Vec<Wanted> =
            viewpoint.wanted.iter().filter(|wanted| lacking.contains(&wanted.key)).copied().collect();
        for wanted in missing.iter_mut().filter(|wanted| self.is_revised(wanted.key)) {
            let is_drawn = self.audience.draws(wanted.key);
            wanted.priority = if is_drawn { wanted.priority.min(Priority::High) } else { Priority::Low };
        }
        missing.sort_by_key(|wanted| wanted.priority);
        missing
    }

    /// Several viewers' lists as one. Meshes that have arrived come first, so that no change of turn throws them away.
    fn merge(&mut self, mut lists: Vec<Vec<Wanted>>, now: Duration) -> Vec<Wanted> {
        let mut merged = Vec::new();
        for list in &mut lists {
            merged.extend(list.extract_if(.., |wanted| self.progress(wanted.key) == Progress::Uploading));
        }
        merged.sort_by_key(|wanted| wanted.priority);
        let viewers = self.audience.all.iter_mut().zip(lists);
        let claims = viewers.map(|(one, missing)| Claim { turns: &mut one.turns, has_ground: one.has_ground, missing });
        merged.extend(take_turns(claims.collect(), now));
        let mut seen = HashSet::new();
        merged.retain(|wanted| seen.insert(wanted.key));
        merged
    }

    fn find_missing(&mut self, now: Duration) -> Vec<Wanted> {
        self.audience.gather_wants();
        let mut lacking: HashSet<ChunkKey> =
            self.audience.wanted().iter().copied().filter(|key| !self.is_current(*key)).collect();
        self.put_off = lacking.extract_if(|key| self.is_put_off(*key, now)).count();
        let mut lists: Vec<Vec<Wanted>> = self.audience.all.iter().map(|one| self.missing_of(one, &lacking)).collect();
        if self.audience.is_crowd() { self.merge(lists, now) } else { lists.pop().unwrap_or_default() }
    }

    /// Returns what to ask of the pipeline: the first `window` missing chunks, less those that wait for upload. So slow
    /// uploads hold generation back.
    pub fn select(&mut self, window: usize, now: Duration) -> Vec<Request> {
        let missing = self.find_missing(now);

        // Work that has slipped a little down the list is kept, as it is likely to be next again.
        let near = &missing[..missing.len().min(2 * window)];
        let near_keys: HashSet<ChunkKey> = near.iter().map(|wanted| wanted.key).collect();
        self.withdraw(|key| !near_keys.contains(&key));
        let mut requests = Vec::new();
        for (rank, wanted) in near.iter().enumerate() {
            if rank < window {
                self.in_flight.entry(wanted.key).or_insert_with(|| InFlight::Asked(RequestId::unique()));
            }
            if let Some(InFlight::Asked(request_id)) = self.in_flight.get(&wanted.key) {
                // In a crowd the order alone counts, or the pool would still put a fast viewer's jobs first.
                let priority = if self.audience.is_crowd() { Priority::Normal } else { wanted.priority };
                requests.push(Request::mesh(wanted.key, *request_id, priority));
            }
        }
        assert!(self.in_flight.len() <= 2 * window, "the queues are over their bound");
        self.missing = missing;
        requests
    }

    pub fn receive(&mut self, request_id: RequestId, mesh: ChunkMesh) {
        match self.in_flight.get_mut(&mesh.key()) {
            Some(in_flight) if matches!(*in_flight, InFlight::Asked(asked) if asked == request_id) => {
                self.bytes += mesh::memory_bytes(&mesh);
                *in_flight = InFlight::Arrived(Transfer::new(mesh));
            }
            _ => self.garbage.push(Box::new(mesh)),
        }
    }

    pub fn progress(&self, key: ChunkKey) -> Progress {
        match self.in_flight.get(&key) {
            Some(InFlight::Asked(_)) => Progress::Generating,
            Some(InFlight::Arrived(_)) => Progress::Uploading,
            None if self.is_current(key) => Progress::Resident,
            None => Progress::Queued,
        }
    }

    /// The meshes that wait for upload.
    pub fn backlog(&self) -> impl Iterator<Item = &Transfer<C>> {
        self.in_flight.values().filter_map(InFlight::transfer)
    }

    /// Frees and uploads until the budget is spent. However short its time, a frame does one of each.
    pub fn upload(
        &mut self,
        gpu: &mut impl Gpu<Chunk = C>,
        budget: Budget,
        clock: &mut dyn FnMut() -> Duration,
    ) -> Spent {
        let started = clock();
        let mut elapsed = || clock().saturating_sub(started);
        while let Some((storage, bytes)) = self.pending_free.pop() {
            gpu.free(storage);
            self.bytes -= bytes;
            if elapsed() >= budget.time / 2 {
                break;
            }
        }
        let mut spent = Spent::default();
        'frame: for Wanted { key, priority, .. } in self.upload_queue() {
            let Some(InFlight::Arrived(transfer)) = self.in_flight.get_mut(&key) else { continue };
            let share = if priority <= Priority::High { 1.0 } else { budget.share };
            let most_bytes = ((budget.bytes as f64 * f64::from(share)) as usize).max(LEAST_BYTES.min(budget.bytes));
            while transfer.bytes_left() > 0 {
                let room_bytes = most_bytes.saturating_sub(spent.bytes);
                let is_full = !transfer.fits(room_bytes);
                if is_full || (spent.bytes > 0 && elapsed() >= budget.time.mul_f32(share)) {
                    let cap = if is_full { Limit::Bytes } else { Limit::Time };
                    spent.limit = Some(if share < 1.0 { Limit::Spare } else { cap });
                    break 'frame;
                }
                let _zone = thalweg_profiling::labelled_zone(Zone::Upload, Label::Chunk(key));
                spent.bytes += upload::run(upload::Inputs { transfer, gpu, room_bytes });
            }
            self.admit(key);
            spent.chunks += 1;
        }
        spent.time = elapsed();
        spent
    }

    /// By urgency. Among chunks that are about equally urgent, one that has begun goes first: a small budget could
    /// start many and end none.
    fn upload_queue(&self) -> Vec<Wanted> {
        let transfer = |wanted: &Wanted| self.in_flight.get(&wanted.key).and_then(InFlight::transfer);
        let mut queue: Vec<Wanted> = self.missing.iter().copied().filter(|wanted| transfer(wanted).is_some()).collect();
        queue.sort_by_key(|wanted| {
            let has_begun = transfer(wanted).is_some_and(|transfer| transfer.storage.is_some());
            (wanted.priority.min(Priority::Normal), !has_begun)
        });
        queue
    }

    fn admit(&mut self, key: ChunkKey) {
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
        let is_replacing = self.is_revised(key) && self.audience.draws(key);
        match self.held.as_mut().filter(|_| is_replacing) {
            Some(held) => assert!(held.insert(key, chunk).is_none(), "{key} was made twice in one round"),
            None => self.install(key, chunk),
        }
        self.missing.retain(|wanted| wanted.key != key);
        self.garbage.push(Box::new(mesh));
    }

    fn install(&mut self, key: ChunkKey, chunk: Resident<C>) {
        match self.resident.insert(key, chunk) {
            Some(old) => self.doom(old),
            None => {
                self.ancestry.add(key);
                self.has_arrivals = true;
            }
        }
    }

    fn doom(&mut self, chunk: Resident<C>) {
        self.pending_free.push((chunk.storage, chunk.bytes));
        self.garbage.push(Box::new(chunk.ground));
    }

    /// Chooses what to draw, then drops what is neither drawn nor wanted and lies outside every unload
    /// radius. When `over_budget`, those are ignored.
    pub fn cover(&mut self, over_budget: bool) {
        let has_arrivals = std::mem::take(&mut self.has_arrivals);
        for viewpoint in &mut self.audience.all {
            viewpoint.choose(&self.ancestry, &|key| self.resident.contains_key(&key), has_arrivals);
        }
        let audience = &self.audience;
        let is_needed = |key: ChunkKey, chunk: &Resident<C>| {
            let is_spare = || !over_budget && chunk.revised_at().is_none() && audience.keeps(key);
            audience.wanted().contains(&key) || audience.draws(key) || is_spare()
        };
        for (key, chunk) in take_out(&mut self.resident, |key, chunk| !is_needed(key, chunk)) {
            self.ancestry.remove(key);
            self.doom(chunk);
        }
    }

    /// The finest drawn chunk that holds `at`.
    pub fn ground_at(&self, at: DVec2) -> Option<&DrawnGround> {
        Some(&self.resident[&self.audience.drawn_at(at)?].ground)
    }

    /// Hands all storage back.
    pub fn clear(&mut self, gpu: &mut impl Gpu<Chunk = C>) {
        self.withdraw(|_| true);
        self.show_revised();
        self.audience.all.clear();
        for chunk in std::mem::take(&mut self.resident).into_values() {
            self.doom(chunk);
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

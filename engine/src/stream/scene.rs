//! The main thread's side of streaming: what is wanted, what is being uploaded, and what is drawn.

use super::detail::{Detail, Focus, Wanted, chunks_within};
use super::gpu::{Gpu, Part, Slice};
use super::stage::{Stage, Task};
use super::table::Want;
use crate::mesh::{ChunkMesh, Shape, TEXEL_ROW_BYTES};
use crate::terrain::grid::{ChunkKey, TOP_LEVEL};
use glam::DVec2;
use hashbrown::HashMap;
use std::sync::Arc;
use std::time::Duration;

/// The clock is read between slices, so this bounds how far a frame can overshoot its time.
const LARGEST_SLICE_BYTES: usize = 192 << 10;

#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub bytes: usize,
    pub time: Duration,
}

/// What one frame's uploading did.
#[derive(Default)]
pub struct Spent {
    pub bytes: usize,
    pub chunks: usize,
    pub time: Duration,
    /// Meshes were left waiting.
    pub exhausted: bool,
}

pub struct Resident<C> {
    pub storage: C,
    pub shape: Arc<Shape>,
    edition: u64,
    bytes: usize,
}

/// A mesh on its way to the GPU.
struct Transfer<C> {
    mesh: ChunkMesh,
    storage: Option<C>,
    sent_bytes: usize,
}

enum Request<C> {
    /// With the pipeline, under this ticket.
    Asked(u64),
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
    pub detail: Detail,
    pub focus: Focus,
    pub wanted: Vec<Wanted>,
    /// The wanted chunks that are not resident in the current edition, most urgent first.
    pub missing: Vec<Wanted>,
    requests: HashMap<ChunkKey, Request<C>>,
    pub resident: HashMap<ChunkKey, Resident<C>>,
    /// For each chunk, how many resident chunks lie below it.
    descendants: HashMap<ChunkKey, u32>,
    /// The chunks that cover the view, without overlap.
    pub drawn: Vec<ChunkKey>,
    /// Whether `drawn` leaves no gap within the view distance.
    pub covered: bool,
    /// Storage waiting for time in the budget to be freed, with its size.
    doomed: Vec<(C, usize)>,
    /// Buffers for another thread to free.
    pub garbage: Vec<Box<dyn Send>>,
    /// Rises when every mesh must be made again. Old ones are drawn until then.
    edition: u64,
    next_ticket: u64,
    /// All mesh memory: resident, waiting and doomed.
    pub bytes: usize,
    pub withdrawn: u64,
}

impl<C> Scene<C> {
    pub fn new(detail: Detail) -> Self {
        let (focus, wanted, missing, requests, resident, descendants, drawn, doomed, garbage) = Default::default();
        let (edition, next_ticket, bytes, withdrawn, covered) = Default::default();
        Self {
            detail,
            focus,
            wanted,
            missing,
            requests,
            resident,
            descendants,
            drawn,
            covered,
            doomed,
            garbage,
            edition,
            next_ticket,
            bytes,
            withdrawn,
        }
    }

    pub fn remesh(&mut self) {
        self.edition += 1;
        self.withdraw(|_, _| true);
    }

    fn withdraw(&mut self, mut unwanted: impl FnMut(&ChunkKey, &Request<C>) -> bool) {
        for (_, request) in self.requests.extract_if(|key, request| unwanted(key, request)) {
            self.withdrawn += 1;
            if let Request::Arrived(Transfer { mesh, storage, .. }) = request {
                match storage {
                    Some(storage) => self.doomed.push((storage, mesh.memory_bytes())),
                    None => self.bytes -= mesh.memory_bytes(),
                }
                self.garbage.push(Box::new(mesh));
            }
        }
    }

    /// Works out what `focus` wants, and returns what to ask of the pipeline: the first `window` missing
    /// chunks, less those that wait for upload. So slow uploads hold generation back.
    pub fn select(&mut self, focus: Focus, window: usize) -> Vec<Want> {
        self.focus = focus;
        self.detail.select(&focus, &mut self.wanted);
        let current = |key: &ChunkKey| self.resident.get(key).is_some_and(|chunk| chunk.edition == self.edition);
        self.missing.clear();
        self.missing.extend(self.wanted.iter().filter(|wanted| !current(&wanted.key)));
        // Work that has slipped a little down the list is kept, as it is likely to be next again.
        let near: hashbrown::HashSet<ChunkKey> =
            self.missing.iter().take(2 * window).map(|wanted| wanted.key).collect();
        self.withdraw(|key, _| !near.contains(key));
        let mut wants = Vec::new();
        for (rank, wanted) in self.missing.iter().take(2 * window).enumerate() {
            if rank < window && !self.requests.contains_key(&wanted.key) {
                self.next_ticket += 1;
                self.requests.insert(wanted.key, Request::Asked(self.next_ticket));
            }
            if let Some(Request::Asked(ticket)) = self.requests.get(&wanted.key) {
                wants.push(Want {
                    task: Task { stage: Stage::Mesh, key: wanted.key },
                    ticket: *ticket,
                    priority: wanted.priority,
                });
            }
        }
        wants
    }

    pub fn receive(&mut self, ticket: u64, mesh: ChunkMesh) {
        match self.requests.get_mut(&mesh.key()) {
            Some(request) if matches!(*request, Request::Asked(asked) if asked == ticket) => {
                self.bytes += mesh.memory_bytes();
                *request = Request::Arrived(Transfer { mesh, storage: None, sent_bytes: 0 });
            }
            _ => self.garbage.push(Box::new(mesh)),
        }
    }

    pub fn progress(&self, key: ChunkKey) -> Progress {
        match self.requests.get(&key) {
            Some(Request::Asked(_)) => Progress::Generating,
            Some(Request::Arrived(_)) => Progress::Uploading,
            None if self.resident.get(&key).is_some_and(|chunk| chunk.edition == self.edition) => Progress::Resident,
            None => Progress::Queued,
        }
    }

    /// The meshes that wait for upload, and the bytes that they still need.
    pub fn backlog(&self) -> (usize, usize) {
        self.requests.values().fold((0, 0), |(count, bytes), request| match request {
            Request::Arrived(transfer) => (count + 1, bytes + transfer.mesh.upload_bytes() - transfer.sent_bytes),
            Request::Asked(_) => (count, bytes),
        })
    }

    /// Frees and uploads until the budget is spent. However short its time, a frame does one of each.
    pub fn upload(
        &mut self,
        gpu: &mut impl Gpu<Chunk = C>,
        budget: Budget,
        clock: &mut dyn FnMut() -> Duration,
    ) -> Spent {
        let started = clock();
        let mut spent = Spent::default();
        while let Some((storage, bytes)) = self.doomed.pop() {
            gpu.free(storage);
            self.bytes -= bytes;
            if clock().saturating_sub(started) >= budget.time / 2 {
                break;
            }
        }
        // A transfer that has begun is finished first, or a small budget could start many and end none.
        let begun = |key: &ChunkKey| matches!(self.requests.get(key), Some(Request::Arrived(transfer)) if transfer.sent_bytes > 0);
        let mut queue: Vec<ChunkKey> = self
            .missing
            .iter()
            .map(|wanted| wanted.key)
            .filter(|key| self.progress(*key) == Progress::Uploading)
            .collect();
        queue.sort_by_key(|key| !begun(key));
        'frame: for key in queue {
            let Some(Request::Arrived(transfer)) = self.requests.get_mut(&key) else { continue };
            while transfer.sent_bytes < transfer.mesh.upload_bytes() {
                let slice = next_slice(&transfer.mesh, transfer.sent_bytes, budget.bytes - spent.bytes);
                if slice.bytes.is_empty() || (spent.bytes > 0 && clock().saturating_sub(started) >= budget.time) {
                    spent.exhausted = true;
                    break 'frame;
                }
                let _zone = crate::profile::zone(crate::profile::Zone::Upload, Some(key));
                let storage = transfer.storage.get_or_insert_with(|| gpu.allocate(&transfer.mesh));
                gpu.write(storage, slice);
                transfer.sent_bytes += slice.bytes.len();
                spent.bytes += slice.bytes.len();
            }
            if let Some(Request::Arrived(Transfer { mesh, storage: Some(storage), .. })) = self.requests.remove(&key) {
                self.admit(mesh, storage);
                spent.chunks += 1;
            }
        }
        spent.time = clock().saturating_sub(started);
        spent
    }

    fn admit(&mut self, mesh: ChunkMesh, storage: C) {
        let key = mesh.key();
        let chunk = Resident { storage, shape: mesh.shape.clone(), edition: self.edition, bytes: mesh.memory_bytes() };
        match self.resident.insert(key, chunk) {
            Some(old) => self.doom(old),
            None => ancestors(key).for_each(|above| *self.descendants.entry(above).or_default() += 1),
        }
        self.missing.retain(|wanted| wanted.key != key);
        self.garbage.push(Box::new(mesh));
    }

    fn doom(&mut self, chunk: Resident<C>) {
        self.doomed.push((chunk.storage, chunk.bytes));
        self.garbage.push(Box::new(chunk.shape));
    }

    /// Chooses what to draw, then drops what is neither drawn nor wanted and lies outside the unload
    /// radius. When `cramped`, that radius is ignored.
    pub fn cover(&mut self, cramped: bool) {
        let mut drawn = std::mem::take(&mut self.drawn);
        drawn.clear();
        let tops = chunks_within(TOP_LEVEL, self.focus.at, self.detail.distance_m);
        self.covered = tops.filter(|top| !self.cover_chunk(*top, &mut drawn)).count() == 0;
        drawn.sort_unstable();
        self.drawn = drawn;

        let wanted: hashbrown::HashSet<ChunkKey> = self.wanted.iter().map(|wanted| wanted.key).collect();
        let needed = |key: &ChunkKey| {
            wanted.contains(key)
                || self.drawn.binary_search(key).is_ok()
                || (!cramped && self.detail.keeps(&self.focus, *key))
        };
        let spare: Vec<_> = self.resident.extract_if(|key, _| !needed(key)).collect();
        for (key, chunk) in spare {
            for above in ancestors(key) {
                self.descendants.entry(above).and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
            }
            self.doom(chunk);
        }
    }

    /// Covers a chunk's square with itself or with what lies below it, and says whether no gap is left.
    /// A chunk gives way only to a complete set of finer ones, and they only to it.
    fn cover_chunk(&self, key: ChunkKey, drawn: &mut Vec<ChunkKey>) -> bool {
        if key.distance_m(self.focus.at) >= self.detail.distance_m {
            return true;
        }
        let here = self.resident.contains_key(&key);
        let before = drawn.len();
        let finer = !here || key.level > self.detail.top_level() || self.detail.splits(&self.focus, key);
        let gaps = || key.children().into_iter().filter(|child| !self.cover_chunk(*child, drawn)).count();
        if finer && self.descendants.contains_key(&key) && { gaps }() == 0 {
            return true;
        }
        if here {
            drawn.truncate(before);
            drawn.push(key);
        }
        here
    }

    /// The drawn chunk that holds `at`.
    pub fn drawn_at(&self, at: DVec2) -> Option<&Shape> {
        let key = (0..=TOP_LEVEL)
            .map(|level| ChunkKey::containing(level, at))
            .find(|key| self.drawn.binary_search(key).is_ok())?;
        self.resident.get(&key).map(|chunk| &*chunk.shape)
    }

    /// Hands all storage back.
    pub fn clear(&mut self, gpu: &mut impl Gpu<Chunk = C>) {
        self.withdraw(|_, _| true);
        for chunk in std::mem::take(&mut self.resident).into_values() {
            self.doom(chunk);
        }
        for (storage, bytes) in self.doomed.drain(..) {
            gpu.free(storage);
            self.bytes -= bytes;
        }
        (self.descendants, self.drawn, self.covered) = Default::default();
    }
}

fn ancestors(key: ChunkKey) -> impl Iterator<Item = ChunkKey> {
    std::iter::successors(Some(key), |key| (key.level < TOP_LEVEL).then(|| key.parent())).skip(1)
}

/// The next piece of `mesh` that fits into `room_bytes`; empty if none does.
fn next_slice(mesh: &ChunkMesh, sent_bytes: usize, room_bytes: usize) -> Slice<'_> {
    let room_bytes = room_bytes.min(LARGEST_SLICE_BYTES);
    let (part, whole, offset, room_bytes) = match sent_bytes.checked_sub(mesh.geometry().len()) {
        None => (Part::Geometry, mesh.geometry(), sent_bytes, room_bytes / 4 * 4),
        Some(offset) => (Part::Texels, mesh.texels(), offset, room_bytes / TEXEL_ROW_BYTES * TEXEL_ROW_BYTES),
    };
    Slice { part, offset, bytes: &whole[offset..whole.len().min(offset + room_bytes)] }
}

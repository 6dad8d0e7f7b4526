//! Times each GPU pass as a profiling zone, with timestamp queries. Results are collected some frames later, so nothing
//! waits for them.

use glow::HasContext;
use std::collections::VecDeque;
use std::time::{Duration, Instant};
use thalweg_profiling::{self as profile, trace, tracy::GpuTrack};

/// While this many zones still await their results, no more are begun.
const MAX_PENDING: usize = 64;

struct Timestamp {
    query: glow::Query,
    /// Tracy's ID for the query, if Tracy was on when it was issued.
    id: Option<u16>,
}

/// Reads one parameter of a query.
///
/// glow's `get_query_parameter_u64` calls an extension unless a function of OpenGL 4.5 is loaded. Its form with an
/// offset calls the 3.3 function, which takes the offset as an address while no query buffer is bound.
pub fn read_query(gl: &glow::Context, query: glow::Query, what: u32) -> i64 {
    let mut result = 0u64;
    // SAFETY: see the note in `lib.rs`. Only queries that have been issued are asked, nothing here binds a query
    // buffer, and GL writes one u64 before it returns.
    unsafe { gl.get_query_parameter_u64_with_offset(query, what, (&raw mut result).expose_provenance()) };
    result as i64
}

#[derive(Default)]
pub(super) struct PassTimer {
    track: Option<GpuTrack>,
    /// The same moment on the CPU's clock and on the GPU's, for converting between the two.
    epoch: Option<(Instant, i64)>,
    spare: Vec<glow::Query>,
    open: Option<(&'static str, Timestamp)>,
    pending: VecDeque<(&'static str, [Timestamp; 2])>,
    next_id: u16,
}

impl PassTimer {
    fn timestamp(&mut self, gl: &glow::Context, to_tracy: bool) -> Option<Timestamp> {
        // SAFETY: see the note in `lib.rs`.
        let query = self.spare.pop().or_else(|| unsafe { gl.create_query() }.ok())?;
        // SAFETY: as above.
        unsafe { gl.query_counter(query, glow::TIMESTAMP) };
        self.next_id = self.next_id.wrapping_add(1);
        Some(Timestamp { query, id: to_tracy.then_some(self.next_id) })
    }

    /// Ends the open zone, if any, and begins the next, if any.
    pub fn enter(&mut self, gl: &glow::Context, next: Option<&'static str>) {
        if let Some((name, start)) = self.open.take()
            && let Some(end) = self.timestamp(gl, start.id.is_some())
        {
            self.track.iter().zip(end.id).for_each(|(track, id)| track.end(id));
            self.pending.push_back((name, [start, end]));
        }
        let Some(name) = next.filter(|_| profile::is_recording() && self.pending.len() < MAX_PENDING) else { return };
        // SAFETY: see the note in `lib.rs`.
        let gpu_now_ns = || unsafe { gl.get_parameter_i64(glow::TIMESTAMP) };
        let (_, epoch_ns) = *self.epoch.get_or_insert_with(|| (Instant::now(), gpu_now_ns()));
        // A driver may have no clock, as on macOS, and then its timestamp is always 0.
        if epoch_ns == 0 {
            return;
        }
        let to_tracy = profile::tracy::is_on();
        if to_tracy && self.track.is_none() {
            self.track = GpuTrack::new(gpu_now_ns());
        }
        if let Some(start) = self.timestamp(gl, to_tracy) {
            self.track.iter().zip(start.id).for_each(|(track, id)| track.begin(name, id));
            self.open = Some((name, start));
        }
    }

    pub fn collect(&mut self, gl: &glow::Context) {
        let read = |timestamp: &Timestamp, what: u32| read_query(gl, timestamp.query, what);
        while let Some((name, timestamps)) =
            self.pending.pop_front_if(|(_, [_, end])| read(end, glow::QUERY_RESULT_AVAILABLE) != 0)
        {
            let [from_ns, to_ns] = timestamps.map(|timestamp| {
                let gpu_ns = read(&timestamp, glow::QUERY_RESULT);
                self.track.iter().zip(timestamp.id).for_each(|(track, id)| track.resolve(id, gpu_ns));
                self.spare.push(timestamp.query);
                gpu_ns
            });
            let between = |from_ns: i64, to_ns: i64| Duration::from_nanos((to_ns - from_ns).max(0) as u64);
            if let Some((epoch, epoch_ns)) = self.epoch {
                trace::record(
                    epoch + between(epoch_ns, from_ns),
                    trace::Event::Gpu { name, took: between(from_ns, to_ns) },
                );
            }
        }
    }
}

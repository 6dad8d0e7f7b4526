//! Writes the profile as Chrome trace JSON, which Perfetto opens.
//!
//! Events pass through a queue of fixed size to a thread that appends them to the file, so memory stays bounded however
//! long the program runs. If the disk falls behind, events are dropped and counted.

use crate::names::{Label, PLOTS, Plot, Zone};
use crate::stall::Stall;
use crossbeam::queue::ArrayQueue;
use serde_json::json;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use thalweg_error::{Error, Result};
use thalweg_files::{AtomicFile, cannot_write};

const QUEUE_EVENTS: usize = 1 << 15;
/// The names of the trace's tracks that do not belong to a thread.
const TRACKS: [&str; 3] = ["stalls", "frames", "GPU"];

pub enum Event {
    Zone { zone: Zone, label: Option<Label>, took: Duration },
    Gpu { name: &'static str, took: Duration },
    Frame { took: Duration },
    Plot { plot: Plot, value: f64 },
    Stall(Box<Stall>),
    Message(String),
    Thread(String),
}

static ON: AtomicBool = AtomicBool::new(false);
static QUEUE: OnceLock<ArrayQueue<(Instant, u32, Event)>> = OnceLock::new();
static DROPPED: AtomicU64 = AtomicU64::new(0);
static NEXT_THREAD: AtomicU32 = AtomicU32::new(TRACKS.len() as u32 + 1);

thread_local! {
    static THREAD: u32 = {
        let id = NEXT_THREAD.fetch_add(1, Relaxed);
        push(Instant::now(), id, Event::Thread(std::thread::current().name().unwrap_or("thread").into()));
        id
    };
}

pub fn is_on() -> bool {
    ON.load(Relaxed)
}

fn push(at: Instant, thread: u32, event: Event) {
    if QUEUE.get().is_some_and(|queue| queue.push((at, thread, event)).is_err()) {
        DROPPED.fetch_add(1, Relaxed);
    }
}

pub fn record(at: Instant, event: Event) {
    if is_on() {
        push(at, THREAD.with(|id| *id), event);
    }
}

/// A recording of zones, plots and stalls as Chrome trace JSON, for Perfetto and `thalweg-tools stalls`. A process can
/// record only one trace at a time.
pub struct Trace(JoinHandle<Result<()>>);

impl Trace {
    /// Starts recording to `path`. Times are measured from `epoch`, and the clock that a streamer is given must use the
    /// same epoch.
    pub fn start(path: &Path, epoch: Instant) -> Result<Self> {
        let file = AtomicFile::for_output(path)?;
        let queue = QUEUE.get_or_init(|| ArrayQueue::new(QUEUE_EVENTS));
        ON.store(true, Relaxed);
        let write = move || {
            thalweg_jobs::yield_to_main_thread();
            file.fill(|out| {
                write!(out, r#"{{"displayTimeUnit":"ms","traceEvents":["#)?;
                write!(out, r#"{{"ph":"M","name":"process_name","pid":1,"tid":0,"args":{{"name":"Thalweg"}}}}"#)?;
                for (track, name) in (1..).zip(TRACKS) {
                    write_event(out, Duration::ZERO, track, &Event::Thread(name.into()))?;
                }
                loop {
                    let is_last_pass = !is_on();
                    while let Some((at, thread, event)) = queue.pop() {
                        write_event(out, at.saturating_duration_since(epoch), thread, &event)?;
                    }
                    if is_last_pass {
                        return writeln!(out, "\n],\"otherData\":{{\"dropped_events\":{}}}}}", DROPPED.load(Relaxed));
                    }
                    std::thread::sleep(Duration::from_millis(20));
                }
            })
        };
        let thread = std::thread::Builder::new().name("trace".into()).spawn(write);
        thread.map(Self).map_err(|cause| cannot_write(path, &cause))
    }

    /// Stops recording, and finishes the file. The file appears under its name only at this point.
    pub fn finish(self) -> Result<()> {
        ON.store(false, Relaxed);
        self.0.join().unwrap_or_else(|_| Err(Error::Failed("the trace writer failed".into())))
    }
}

fn write_event(out: &mut impl Write, at: Duration, thread: u32, event: &Event) -> io::Result<()> {
    let micros = |time: Duration| time.as_nanos() as f64 / 1000.0;
    let mut span = |category: &str, name: &str, track: u32, at: f64, took: f64, args: &dyn std::fmt::Display| {
        write!(out, ",\n{{\"ph\":\"X\",\"cat\":\"{category}\",\"name\":\"{name}\",\"pid\":1,\"tid\":{track},")?;
        write!(out, "\"ts\":{at:.1},\"dur\":{took:.1},\"args\":{args}}}")
    };
    match event {
        Event::Zone { zone, label, took } => {
            let args = match label {
                Some(Label::Chunk(key)) => json!({"level": key.level, "x": key.x, "z": key.z}),
                Some(Label::Region { x, z, is_proxy }) => json!({"x": x, "z": z, "proxy": is_proxy}),
                None => json!({}),
            };
            span("zone", zone.name(), thread, micros(at), micros(*took), &args)
        }
        Event::Stall(stall) => {
            span("stall", stall.cause.name(), 1, stall.at_s * 1e6, stall.duration_ms * 1e3, &json!(stall))
        }
        Event::Frame { took } => span("frame", "frame", 2, micros(at), micros(*took), &"{}"),
        Event::Gpu { name, took } => span("gpu", name, 3, micros(at), micros(*took), &"{}"),
        Event::Plot { plot, value } => {
            let name = PLOTS[*plot as usize];
            let at = micros(at);
            write!(
                out,
                ",\n{{\"ph\":\"C\",\"name\":\"{name}\",\"pid\":1,\"tid\":0,\"ts\":{at:.1},\"args\":{{\"value\":{value}}}}}"
            )
        }
        Event::Message(text) => {
            write!(
                out,
                ",\n{}",
                json!({"ph": "i", "cat": "message", "name": text, "pid": 1, "tid": thread, "ts": micros(at)})
            )
        }
        Event::Thread(name) => write!(
            out,
            ",\n{}",
            json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": thread, "args": {"name": name}})
        ),
    }
}

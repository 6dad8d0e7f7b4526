//! Deserialises the parts of a trace file that the `stalls` command uses.

use serde::Deserialize;
use thalweg_engine::profile::Cause;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Details {
    /// A thread's name.
    pub name: Option<Box<str>>,
    /// A plot's value.
    pub value: Option<f64>,
    pub cause: Option<Cause>,
    pub message: Option<Box<str>>,
    /// The advice for a stall. Traces from the first release have none.
    pub advice: Option<Box<str>>,
    pub set: Option<Box<str>>,
    pub cold_start: bool,
}

/// One trace event. Its times are in microseconds.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Event {
    pub name: Box<str>,
    pub cat: Box<str>,
    pub tid: u32,
    pub ts: f64,
    pub dur: f64,
    pub args: Details,
}

#[derive(Deserialize)]
pub struct Trace {
    #[serde(rename = "traceEvents")]
    pub events: Vec<Event>,
}

impl Trace {
    pub fn stalls(&self) -> impl Iterator<Item = (Cause, &Event)> {
        self.events.iter().filter_map(|event| Some((event.args.cause?, event)))
    }

    pub fn end_us(&self) -> f64 {
        self.events.iter().map(|event| event.ts + event.dur).fold(1.0, f64::max)
    }
}

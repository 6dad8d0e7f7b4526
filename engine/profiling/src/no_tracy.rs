//! Replaces the Tracy client with stubs in a build without the `tracy` feature.

use crate::names::{Label, Plot, Zone};
use thalweg_error::{Error, Result};

pub enum Span {}

/// Starts listening for the Tracy profiler, on the loopback interface only. Fails in a build without the `tracy`
/// feature.
pub fn start() -> Result<()> {
    Err(Error::Input("--tracy: this build has no Tracy; build with the `tracy` feature, or use --trace".into()))
}

pub fn is_on() -> bool {
    false
}

pub(super) fn span(_: Zone, _: Option<Label>) -> Option<Span> {
    None
}

pub(super) fn plot(_: Plot, _: f64) {}

pub(super) fn frame_mark() {}

pub(super) fn message(_: &str) {}

pub enum GpuTrack {}

impl GpuTrack {
    pub fn new(_: i64) -> Option<Self> {
        None
    }

    pub fn begin(&self, _: &str, _: u16) {}

    pub fn end(&self, _: u16) {}

    pub fn resolve(&self, _: u16, _: i64) {}
}

//! Records profiling zones, plots and stall reports, and sends them to Tracy and to a trace file when either is on.

pub mod names;
mod record;
pub mod stall;
pub mod stall_watch;
pub mod trace;
#[cfg_attr(not(feature = "tracy"), path = "no_tracy.rs")]
pub mod tracy;

pub use names::{Label, Plot, Zone};
pub use record::{ZoneGuard, frame, is_recording, labelled_zone, message, plot, zone};

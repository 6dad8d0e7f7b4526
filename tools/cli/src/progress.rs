//! Logs the progress of a long step as plain lines, which suit a terminal, a pipe and the log file alike.

use std::time::{Duration, Instant};

const LOG_INTERVAL: Duration = Duration::from_secs(1);

/// Returns a callback that takes the fraction of the work that is done, and logs it at most once a second. A step that
/// finishes within a second logs nothing.
pub fn progress_logger(doing: &str) -> impl FnMut(f32) {
    let mut last = Instant::now();
    move |fraction| {
        if last.elapsed() >= LOG_INTERVAL {
            log::info!("{doing}: {:.0}%", 100.0 * fraction);
            last = Instant::now();
        }
    }
}

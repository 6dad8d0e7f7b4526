//! The program's one clock.

use std::sync::LazyLock;
use std::time::Instant;

/// When the program started. Every reported time counts from here.
pub static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);

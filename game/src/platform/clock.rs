//! Defines the instant from which the whole program measures time.

use std::sync::LazyLock;
use std::time::Instant;

/// When the program started. Every reported time counts from here.
pub static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);

//! Holds the command-line code that the game and the tools share: options, logging, signals and output files.
//!
//! Users of the engine do not need this crate, and it may change in any release.

pub mod allocator;
mod exit;
mod images;
pub mod interrupts;
pub mod messages;
mod options;
mod parse;
mod progress;
pub mod sidecars;
mod stroke_files;

pub use exit::exit_status;
pub use images::{PixelFormat, encode_png, write_png};
pub use options::{Folders, Options};
pub use parse::{parse_pair, parse_position, size_within, within};
pub use progress::progress_logger;
pub use stroke_files::StrokeFiles;
/// Safe file reading and writing. The engine's cache and settings use the same crate.
pub use thalweg_files as files;
/// A smooth step between two values.
pub use thalweg_kernels::colour::srgb_byte_to_linear;
pub use thalweg_kernels::math::Ramp;
/// A hash-based RNG whose output is the same in every release. The folder names of saves and the world IDs in tile
/// manifests depend on it.
pub use thalweg_kernels::rng::Rng;

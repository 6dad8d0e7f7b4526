//! What the game and the tools share, and no user of the engine needs. It may change in any release.

mod exit;
pub mod interrupts;
pub mod messages;
mod meter;
mod options;
mod parse;
mod pictures;
pub mod sidecars;
mod stroke_files;

pub use exit::exit_status;
pub use meter::meter;
pub use options::{Folders, Options};
pub use parse::{parse_pair, parse_position, size_within, within};
pub use pictures::{Pixels, encode_png, write_png};
pub use stroke_files::StrokeFiles;
/// Safe reading and writing. The engine's cache and settings use the same.
pub use thalweg_files as files;
/// A smooth step between two values.
pub use thalweg_kernels::math::Ramp;
/// A hash that is the same in every release. The folders of saves and the manifests of tiles are named by it.
pub use thalweg_kernels::rng::Rng;

//! Draws the streamer's chunks through Godot's rendering server.

mod chunk;
mod library;
mod materials;
mod props;
mod server;
mod stage;
pub mod stand_ins;

pub use chunk::{Chunk, Target};
pub use stage::Stage;

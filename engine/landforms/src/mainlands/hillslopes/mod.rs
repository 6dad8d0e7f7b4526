//! Turns the districts' solved nodes into a continuous surface that can be sampled at any resolution.

mod evaluate;
mod footprints;
mod node_grid;
mod sample_block;
mod shapes;
mod window;

pub use evaluate::{SurfaceSamples, evaluate};
pub use node_grid::{Cell, FINEST_M, FloorSegment, NO_DIRECTION, NodeGrid, jitter};
pub use window::Window;

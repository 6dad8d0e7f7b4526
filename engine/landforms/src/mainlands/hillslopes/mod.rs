//! Turns districts' nodes into ground.

mod block;
mod hills;
mod sculpt;
mod shapes;
mod window;

pub use hills::{Cell, FINEST_M, Hills, NO_WAY, Vale, jitter};
pub use sculpt::{Sculpted, sculpt};
pub use window::Window;

//! The sculpting mode: the brush's settings, its aim, and the strokes that it makes.

mod aim;
mod history;
mod protection;
mod script;
mod sculptor;

pub use aim::raycast_ground;
pub use script::drive_brush;
pub use sculptor::{Button, Sculptor};

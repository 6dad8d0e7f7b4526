//! The sculpting mode: the brush's settings, its aim, and the strokes that it makes.

mod aim;
mod earthworks;
mod forecast;
mod history;
mod protection;
mod runoff;
mod script;
mod sculptor;
pub mod spade;
mod tool;

pub use aim::raycast_ground;
pub use forecast::explain;
pub use script::drive_brush;
pub use sculptor::{Button, Sculptor};
pub use tool::Tool;

#[cfg(test)]
mod tests;

//! The sculpt mode: what the brush is, where it points, and the strokes that it makes.

mod aim;
mod history;
mod protection;
mod script;
mod sculptor;

pub use aim::ground_in_sight;
pub use script::wield;
pub use sculptor::{Button, Sculptor};

//! Gives the scene's bodies ground and props to collide with, through Godot's physics server.

mod bodies;
mod cells;

pub use bodies::{Bodies, Body};
pub use cells::{Cells, Space, Surroundings};

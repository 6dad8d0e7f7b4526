//! Plans caves, shelters and arches. Each is one passage along a line, which the stages hollow out of the ground.

pub mod passage;
pub(crate) mod planning;

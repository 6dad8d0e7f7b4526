//! Small geometric helpers.

pub mod compass;
pub mod lines;
pub mod shores;

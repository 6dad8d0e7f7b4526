//! What each operating system does its own way.

pub mod alert;
pub mod background;
pub mod clock;
pub mod discrete_gpu;
pub mod keyboard_layout;
pub mod log_file;
pub mod memory;
pub mod processor;

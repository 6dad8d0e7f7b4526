//! Services of the operating system: threads, clocks, the log file, message boxes, and queries about the hardware.

pub mod alert;
pub mod background;
pub mod clock;
pub mod cpu;
pub mod discrete_gpu;
pub mod keyboard_layout;
pub mod log_file;
pub mod memory;

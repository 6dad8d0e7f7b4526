//! The commands that run without a window: `fly --headless`, `shot`, `bench` and `tune`.

pub mod bench;
pub mod headless;
pub mod tune;
mod underground;

//! Where each release's recorded files are.

use std::path::{Path, PathBuf};

/// The name of its folder.
#[derive(Debug, Clone, Copy)]
pub struct Release(&'static str);

pub const FIRST: Release = Release("8887ea2");
pub const SECOND: Release = Release("54f9a07");
pub const THIRD: Release = Release("0.3.0");

impl Release {
    /// A file that it wrote, or was given.
    pub fn file(self, name: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(self.0).join(name)
    }

    pub fn text(self, name: &str) -> String {
        std::fs::read_to_string(self.file(name)).unwrap()
    }
}

//! Writes and reads the thumbnail that the Load World screen shows for a save. A save opens without it.

use crate::picture::Picture;
use std::path::Path;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::{PixelFormat, write_png};
use thalweg_engine::Result;

const FILE: &str = "picture.png";
/// A thumbnail's width, and its greatest height.
const SIDE_PX: u32 = 320;
/// A thumbnail is captured at this multiple of its stored width and height, and averaged down when it is written.
const OVERSAMPLING: u32 = 2;

/// Returns the size at which to capture the thumbnail of a window of the given size.
pub fn size_for([width, height]: [u32; 2]) -> [u32; 2] {
    [SIDE_PX, (SIDE_PX * height / width.max(1)).clamp(1, SIDE_PX)].map(|side| side * OVERSAMPLING)
}

pub fn write(captured: &Picture, folder: &Path) -> Result<()> {
    let Picture { size, pixels } = captured.reduced(SIDE_PX);
    let file = AtomicFile::create(&folder.join(FILE))?.without_sync();
    write_png(file, size.map(|side| side as usize), PixelFormat::Rgb, &pixels)
}

/// Reads the thumbnail in a save's folder. Returns `None` if it is missing, or is not one that the game wrote.
pub fn read(folder: &Path) -> Option<Picture> {
    Picture::from_png(&files::read(&folder.join(FILE)).ok()?, SIDE_PX).ok()
}

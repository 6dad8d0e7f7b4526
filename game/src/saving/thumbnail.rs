//! Writes and reads the thumbnail that the Load World screen shows for a save. A save opens without it.

use std::path::Path;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::{PixelFormat, write_png};
use thalweg_engine::Result;

const FILE: &str = "picture.png";
const WIDTH: u32 = 320;
/// A thumbnail is captured at this multiple of its stored width and height, and averaged down when it is written.
const OVERSAMPLING: usize = 2;
const MAX_HEIGHT: u32 = 320;

/// An image with 8-bit RGB pixels, in rows from the top.
pub struct Thumbnail {
    pub size: [usize; 2],
    pub pixels: Vec<u8>,
}

impl Thumbnail {
    /// Returns the size at which to capture the thumbnail of a window of the given size.
    pub fn size_for([width, height]: [u32; 2]) -> [u32; 2] {
        [WIDTH, (WIDTH * height / width.max(1)).clamp(1, MAX_HEIGHT)].map(|side| side * OVERSAMPLING as u32)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        let [width, height] = self.size.map(|side| side / OVERSAMPLING);
        let mean = |index: usize| {
            let corner = 3 * OVERSAMPLING * (index / 3 / width * self.size[0] + index / 3 % width) + index % 3;
            let taps = (0..OVERSAMPLING.pow(2))
                .map(|tap| corner + 3 * (tap / OVERSAMPLING * self.size[0] + tap % OVERSAMPLING));
            (taps.map(|tap| usize::from(self.pixels[tap])).sum::<usize>() / OVERSAMPLING.pow(2)) as u8
        };
        let pixels: Vec<u8> = (0..3 * width * height).map(mean).collect();
        write_png(AtomicFile::create(&folder.join(FILE))?.without_sync(), [width, height], PixelFormat::Rgb, &pixels)
    }

    /// Reads the thumbnail in a save's folder. Returns `None` if it is missing, or if its size or pixel format is not
    /// one that the game writes.
    pub fn read(folder: &Path) -> Option<Self> {
        let bytes = files::read(&folder.join(FILE)).ok()?;
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().ok()?;
        let (width, height) = reader.info().size();
        if width > WIDTH
            || height > MAX_HEIGHT
            || reader.output_color_type() != (png::ColorType::Rgb, png::BitDepth::Eight)
        {
            return None;
        }
        let mut pixels = vec![0; reader.output_buffer_size()?];
        reader.next_frame(&mut pixels).ok()?;
        Some(Self { size: [width as usize, height as usize], pixels })
    }
}

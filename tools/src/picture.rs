//! An RGB image with rectangles and labels, for the charts and contact sheets that the tools draw.

use font8x8::UnicodeFonts;
use std::ops::Range;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{PixelFormat, write_png};
use thalweg_engine::Result;

pub const GLYPH_PX: usize = 8;

/// Colours are `0xRRGGBB`. Whatever is drawn outside the image is clipped.
pub struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

fn rgb(colour: u32) -> [u8; 3] {
    let [_, rgb @ ..] = colour.to_be_bytes();
    rgb
}

impl Picture {
    /// Creates an image with no rows.
    pub fn new(width: usize) -> Self {
        Self { width, pixels: Vec::new() }
    }

    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    pub fn add_rows(&mut self, rows: usize, colour: u32) {
        self.pixels.resize(self.pixels.len() + rows * self.width, rgb(colour));
    }

    pub fn set(&mut self, [column, row]: [usize; 2], pixel: [u8; 3]) {
        if column < self.width && row < self.height() {
            self.pixels[row * self.width + column] = pixel;
        }
    }

    pub fn fill(&mut self, columns: Range<usize>, rows: Range<usize>, colour: u32) {
        rows.for_each(|row| columns.clone().for_each(|column| self.set([column, row], rgb(colour))));
    }

    /// Draws Latin text. Any other character shows as a question mark.
    pub fn text(&mut self, left: usize, top: usize, text: &str, colour: u32) {
        let glyph =
            |character: char| font8x8::BASIC_FONTS.get(character).or_else(|| font8x8::LATIN_FONTS.get(character));
        for (index, glyph) in text.chars().filter_map(|character| glyph(character).or_else(|| glyph('?'))).enumerate() {
            let bits = (0..GLYPH_PX * GLYPH_PX).map(|bit| (bit % GLYPH_PX, bit / GLYPH_PX));
            for (column, row) in bits.filter(|(column, row)| glyph[*row] >> column & 1 == 1) {
                self.set([left + GLYPH_PX * index + column, top + row], rgb(colour));
            }
        }
    }

    pub fn write(&self, file: AtomicFile) -> Result<()> {
        write_png(file, [self.width, self.height()], PixelFormat::Rgb, self.pixels.as_flattened())
    }
}

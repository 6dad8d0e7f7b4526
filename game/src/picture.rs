//! An image in memory, such as a photo, a journey's map or a save's thumbnail.

use std::io::Cursor;

/// An image with 8-bit RGB pixels, in rows from the top.
#[derive(Clone)]
pub struct Picture {
    pub size: [u32; 2],
    pub pixels: Vec<u8>,
}

impl Picture {
    /// Decodes a PNG that the game wrote. It refuses another pixel format, and a side longer than `max_px`.
    pub fn from_png(bytes: &[u8], max_px: u32) -> Result<Self, Box<dyn std::error::Error>> {
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info()?;
        let size: [u32; 2] = reader.info().size().into();
        if size.iter().any(|side| *side > max_px)
            || reader.output_color_type() != (png::ColorType::Rgb, png::BitDepth::Eight)
        {
            return Err("another program has changed it".into());
        }
        let mut pixels = vec![0; 3 * (size[0] * size[1]) as usize];
        reader.next_frame(&mut pixels)?;
        Ok(Self { size, pixels })
    }

    /// Averages blocks of pixels, so that neither side is longer than `max_px`.
    pub fn reduced(&self, max_px: u32) -> Self {
        let block = self.size[0].max(self.size[1]).div_ceil(max_px) as usize;
        let [width, height] = self.size.map(|side| side as usize);
        let size = [width, height].map(|side| side.div_ceil(block));
        let mean = |index: usize| {
            let [left, top] = [index / 3 % size[0], index / 3 / size[0]].map(|cell| cell * block);
            let (columns, rows) = (left..(left + block).min(width), top..(top + block).min(height));
            let taps =
                rows.clone().flat_map(|row| columns.clone().map(move |column| 3 * (row * width + column) + index % 3));
            (taps.map(|tap| usize::from(self.pixels[tap])).sum::<usize>() / (rows.len() * columns.len())) as u8
        };
        Self { size: size.map(|side| side as u32), pixels: (0..3 * size[0] * size[1]).map(mean).collect() }
    }
}

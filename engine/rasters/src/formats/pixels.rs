//! From a picture's channels to one value.

use crate::colour::{self, GREY_WITHIN};
use crate::options::{MapEncoding, MapOptions};
use anyhow::{Result, anyhow, ensure};
use std::fmt::Display;

const EIGHT_BITS: f32 = 255.0;

/// Grey, or red, green and blue; then perhaps alpha.
#[derive(Clone, Copy)]
pub struct Channels {
    count: usize,
    has_alpha: bool,
    white: Option<f32>,
    /// The user has said that brightness is height, whatever the colour.
    is_called_grey: bool,
}

impl Channels {
    pub fn new(count: usize, has_alpha: bool, white: Option<f32>, options: &MapOptions) -> Self {
        Self { count, has_alpha, white, is_called_grey: options.encoding == Some(MapEncoding::Grey) }
    }

    fn colours(self) -> usize {
        self.count - usize::from(self.has_alpha)
    }

    /// Whether the values are packed colours, whose meaning can be told only from all of them.
    pub fn is_rgb(self) -> bool {
        self.colours() == 3 && self.white == Some(EIGHT_BITS)
    }

    /// Adds the value of each pixel, or NaN where it is transparent.
    pub fn add_values(self, samples: &[f32], values: &mut Vec<f32>) -> Result<()> {
        if self.count == 1 {
            values.extend_from_slice(samples);
            return Ok(());
        }
        let tolerance = self.white.map_or(0.0, |white| GREY_WITHIN * white / EIGHT_BITS);
        for pixel in samples.chunks_exact(self.count) {
            values.push(match pixel[..self.colours()] {
                _ if self.has_alpha && pixel[self.colours()] == 0.0 => f32::NAN,
                [red, green, blue] if self.is_rgb() => colour::pack([red, green, blue]),
                [red, green, blue] if self.is_called_grey || colour::spread([red, green, blue]) <= tolerance => {
                    colour::brightness([red, green, blue])
                }
                ref bands => {
                    ensure!(
                        bands.iter().all(|band| band.to_bits() == pixel[0].to_bits()),
                        "it has several bands that differ; keep the band of heights with gdal_translate -b, or take a \
                         colour picture's brightness with --encoding grey for `erode` or `map.encoding` for a world"
                    );
                    pixel[0]
                }
            });
        }
        Ok(())
    }
}

/// For what a decoder says.
pub fn damaged(cause: impl Display) -> anyhow::Error {
    anyhow!("it is damaged or of a rare kind ({cause}); export it again, or convert it with gdal_translate")
}

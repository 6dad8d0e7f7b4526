//! Reduces the channels of each image pixel to a single value.

use crate::colour::{self, GREY_TOLERANCE};
use crate::options::{MapEncoding, MapOptions};
use anyhow::{Result, anyhow, ensure};
use std::fmt::Display;

const MAX_8_BIT: f32 = 255.0;

/// An image's channel layout: one grey channel or red, green and blue, optionally followed by alpha.
#[derive(Clone, Copy)]
pub struct Channels {
    count: usize,
    has_alpha: bool,
    white: Option<f32>,
    /// Whether the user has asked for brightness to be read as height, whatever the colour.
    is_forced_grey: bool,
}

impl Channels {
    pub fn new(count: usize, has_alpha: bool, white: Option<f32>, options: &MapOptions) -> Self {
        Self { count, has_alpha, white, is_forced_grey: options.encoding == Some(MapEncoding::Grey) }
    }

    fn colours(self) -> usize {
        self.count - usize::from(self.has_alpha)
    }

    /// Whether the values are packed RGB colours, whose encoding can be detected only once the whole image is read.
    pub fn is_rgb(self) -> bool {
        self.colours() == 3 && self.white == Some(MAX_8_BIT)
    }

    /// Appends one value to `values` for each pixel in `samples`. A transparent pixel gives NaN.
    pub fn add_values(self, samples: &[f32], values: &mut Vec<f32>) -> Result<()> {
        if self.count == 1 {
            values.extend_from_slice(samples);
            return Ok(());
        }
        let tolerance = self.white.map_or(0.0, |white| GREY_TOLERANCE * white / MAX_8_BIT);
        for pixel in samples.chunks_exact(self.count) {
            values.push(match pixel[..self.colours()] {
                _ if self.has_alpha && pixel[self.colours()] == 0.0 => f32::NAN,
                [red, green, blue] if self.is_rgb() => colour::pack([red, green, blue]),
                [red, green, blue] if self.is_forced_grey || colour::spread([red, green, blue]) <= tolerance => {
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

/// Turns a decoder's error into a message for the user.
pub fn damaged(cause: impl Display) -> anyhow::Error {
    anyhow!("it is damaged or of a rare kind ({cause}); export it again, or convert it with gdal_translate")
}

//! Height maps as files.

pub mod read;
pub mod write;

use crate::common::bad_input;
use anyhow::Result;
use clap::ValueEnum;
use std::path::Path;
use thalweg_cli::parse_pair;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Bare little-endian 32-bit floats, in metres
    F32,
    /// 16-bit grey PNG
    #[value(alias = "png16")]
    Png,
    /// Bare little-endian 16-bit
    #[value(alias = "raw")]
    R16,
    /// OpenEXR, RGB floats in metres
    Exr,
    /// GeoTIFF, floats in metres
    #[value(alias = "tif", alias = "tiff")]
    Geotiff,
    /// A binary glTF mesh with normals and colours
    #[value(alias = "gltf")]
    Glb,
    /// A Wavefront mesh with normals and colours
    Obj,
}

impl Format {
    pub fn by_ending(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str().filter(|ending| *ending != "gltf")?, true).ok()
    }

    pub fn required(path: &Path, flag: &str) -> Result<Self> {
        let unknown = || {
            format!(
                "{}: the ending names no format; use .f32, .png, .r16, .raw, .exr, .tif, .glb or .obj, or give {flag}",
                path.display()
            )
        };
        Self::by_ending(path).ok_or_else(|| bad_input(unknown()))
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_16_bit(self) -> bool {
        matches!(self, Self::Png | Self::R16)
    }

    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Glb | Self::Obj)
    }

    /// The least that a sample takes on disk.
    pub fn bytes_per_sample(self) -> f64 {
        [4.0, 0.5, 2.0, 1.0, 4.0, 60.0, 120.0][self as usize]
    }
}

/// The heights that 0 and 65535 stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low_m: f64,
    pub high_m: f64,
}

impl Range {
    pub fn of(heights: &[f32]) -> Self {
        let low = heights.iter().copied().fold(f32::MAX, f32::min);
        let high = heights.iter().copied().fold(f32::MIN, f32::max);
        Self { low_m: low.into(), high_m: high.into() }
    }

    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let pair = parse_pair(text).filter(|[low, high]| low < high && low.abs().max(high.abs()) <= 1e6);
        pair.map(|[low_m, high_m]| Self { low_m, high_m })
            .ok_or("write LOW,HIGH in metres with the lower first, within ±1,000,000, such as -50,3000")
    }

    /// Never 0, so that level ground can be encoded too.
    pub fn span_m(self) -> f64 {
        (self.high_m - self.low_m).max(1e-3)
    }

    pub fn holds(self, other: Self) -> bool {
        self.low_m <= other.low_m && other.high_m <= self.high_m
    }

    pub fn encode(self, height_m: f32) -> u16 {
        ((f64::from(height_m) - self.low_m) / self.span_m() * 65535.0 + 0.5) as u16
    }
}

/// Where a GeoTIFF lies: the values of its tags.
#[derive(Debug, Clone, Default)]
pub struct Georeference {
    pub pixel_scale: Vec<f64>,
    pub tiepoints: Vec<f64>,
    pub keys: Vec<u16>,
    pub doubles: Vec<f64>,
    pub text: String,
}

impl Georeference {
    /// A plane in metres with x east and y north, and samples in the middle of their pixels.
    pub fn local(first_sample: glam::DVec2, spacing_m: f64) -> Self {
        let text = String::from("Thalweg|");
        #[rustfmt::skip]
        let keys = vec![
            1, 1, 0, 4,                       // the directory's version, and its number of keys
            1024, 0, 1, 32767,                // a model of the user's own
            1025, 0, 1, 1,                    // a pixel is an area
            1026, 34737, text.len() as u16, 0, // its name
            3076, 0, 1, 9001,                 // in metres
        ];
        let tiepoints = vec![0.0, 0.0, 0.0, first_sample.x - spacing_m / 2.0, -first_sample.y + spacing_m / 2.0, 0.0];
        Self { pixel_scale: vec![spacing_m, spacing_m, 0.0], tiepoints, keys, doubles: Vec::new(), text }
    }

    /// The width of a pixel, unless it is in degrees or feet.
    pub fn spacing_m(&self) -> Option<f64> {
        let other_unit =
            |key: &[u16]| matches!(key, [1024, 0, 1, 2]) || matches!(key, [3076, 0, 1, unit] if *unit != 9001);
        self.pixel_scale.first().copied().filter(|_| !self.keys.chunks_exact(4).any(other_unit))
    }
}

/// Rows from north to south.
pub struct HeightMap {
    pub size: [usize; 2],
    pub heights: Vec<f32>,
    pub georeference: Georeference,
}

//! Lists the file formats in which heights can be written.

use crate::common::bad_input;
use anyhow::Result;
use clap::ValueEnum;
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Raw little-endian 32-bit floats, in metres
    F32,
    /// 16-bit grey PNG
    #[value(alias = "png16")]
    Png,
    /// Raw little-endian 16-bit integers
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
    pub fn by_extension(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str().filter(|extension| *extension != "gltf")?, true).ok()
    }

    pub fn required(path: &Path, flag: &str) -> Result<Self> {
        let unknown = || {
            format!(
                "{}: the ending names no format; use .f32, .png, .r16, .raw, .exr, .tif, .glb or .obj, or give {flag}",
                path.display()
            )
        };
        Self::by_extension(path).ok_or_else(|| bad_input(unknown()))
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

    /// A lower bound on the bytes that one sample takes on disk.
    pub fn bytes_per_sample(self) -> f64 {
        [4.0, 0.5, 2.0, 1.0, 4.0, 60.0, 120.0][self as usize]
    }
}

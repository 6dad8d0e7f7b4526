//! What a file may not say about itself.

use std::io::Read;
use std::path::Path;

/// The kinds of file that a height map is read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapFormat {
    /// Bare 32-bit floats: `.f32`, `.r32`.
    F32,
    /// Bare 16-bit: `.r16`, `.raw`.
    R16,
    /// A grey PNG.
    Png,
    /// OpenEXR.
    Exr,
    /// TIFF, with or without a georeference.
    Geotiff,
    /// Esri's ASCII grid: `.asc`.
    Asc,
    /// Lines of x, y and height on a grid: `.xyz`.
    Xyz,
    /// An SRTM tile: `.hgt`.
    Hgt,
    /// What [`HeightMap::write`](crate::HeightMap::write) stores: `.thalweg-map`.
    Stored,
    /// A grey JPEG.
    Jpeg,
    /// Bare samples that a `.hdr` of Esri's or ENVI's describes: `.bil`, `.flt`.
    Bil,
    /// Binary Terrain: `.bt`.
    Bt,
    /// Terragen's terrain: `.ter`.
    Terragen,
    /// GDAL's list of tiles: `.vrt`.
    Vrt,
    /// A folder of adjacent tiles.
    Folder,
    /// A `.zip` of one map, or of adjacent tiles.
    Zip,
    /// One map in a `.gz`.
    Gzip,
}

/// What the colours of a picture's pixels mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapEncoding {
    /// The brightness is the height.
    Grey,
    /// Mapbox's and MapTiler's tiles: −10,000 m, plus 0.1 m times the 24-bit number that red, green and blue spell.
    TerrainRgb,
    /// Mapzen's tiles: −32,768 m, plus that number over 256.
    Terrarium,
}

/// For messages.
pub(crate) const ENDINGS: &str =
    ".tif, .png, .jpg, .exr, .asc, .xyz, .hgt, .bil, .flt, .bt, .ter, .vrt, .r16, .raw or .f32, a .zip or .gz of one";

pub(crate) const STORED_MAGIC: &[u8] = b"Thalweg map\n";

const LONGEST_MAGIC: u64 = 16;
const MAGICS: [(&[u8], MapFormat); 15] = [
    (b"\xff\xd8\xff", MapFormat::Jpeg),
    (b"binterr1.", MapFormat::Bt),
    (b"TERRAGENTERRAIN ", MapFormat::Terragen),
    (b"<VRTDataset", MapFormat::Vrt),
    (b"PK\x03\x04", MapFormat::Zip),
    (b"\x1f\x8b", MapFormat::Gzip),
    (b"II*\0", MapFormat::Geotiff),
    (b"MM\0*", MapFormat::Geotiff),
    (b"II+\0", MapFormat::Geotiff),
    (b"MM\0+", MapFormat::Geotiff),
    (b"\x89PNG", MapFormat::Png),
    (b"v/1\x01", MapFormat::Exr),
    (b"ncols", MapFormat::Asc),
    (b"NCOLS", MapFormat::Asc),
    (STORED_MAGIC, MapFormat::Stored),
];

/// Endings of pictures, elevation models and archives that are not read.
const OTHERS: &str = "7z adf bmp dem dt0 dt1 dt2 gif gpkg grd img jp2 las laz nc psd sdat tar tga tgz webp xcf";

pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl MapFormat {
    /// `None` for an ending that names no format.
    pub(crate) fn by_ending(path: &Path) -> Option<Self> {
        Some(match ending(path).as_str() {
            "f32" | "r32" => Self::F32,
            "r16" | "raw" => Self::R16,
            "hgt" => Self::Hgt,
            "bil" | "flt" | "bip" | "bsq" => Self::Bil,
            "png" | "png16" => Self::Png,
            "jpg" | "jpeg" => Self::Jpeg,
            "exr" => Self::Exr,
            "tif" | "tiff" | "geotiff" => Self::Geotiff,
            "asc" => Self::Asc,
            "xyz" => Self::Xyz,
            "bt" => Self::Bt,
            "ter" => Self::Terragen,
            "vrt" => Self::Vrt,
            "zip" => Self::Zip,
            "gz" => Self::Gzip,
            "thalweg-map" => Self::Stored,
            _ => return None,
        })
    }

    /// By the file's first bytes, or else by its ending.
    pub fn of(path: &Path) -> Option<Self> {
        if path.is_dir() {
            return Some(Self::Folder);
        }
        let named = Self::by_ending(path);
        // Any bytes are good heights in these.
        if matches!(named, Some(Self::F32 | Self::R16 | Self::Hgt | Self::Bil)) {
            return named;
        }
        let mut start = Vec::new();
        // What is taken from a pipe would be missed by whoever reads it next.
        if path.is_file() {
            let _ = thalweg_files::open(path).map(|file| file.take(LONGEST_MAGIC).read_to_end(&mut start));
        }
        MAGICS.iter().find(|(magic, _)| start.starts_with(magic)).map(|(_, format)| *format).or(named)
    }

    /// Whether a file looks meant as a height map, even if it is of a kind that is not read.
    pub fn is_meant_by(path: &Path) -> bool {
        Self::of(path).is_some() || OTHERS.split(' ').any(|other| other == ending(path))
    }
}

/// Which byte of a number comes first in a bare file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ByteOrder {
    /// The least, which Unity and Photoshop call Windows or IBM PC.
    Little,
    /// The greatest, which they call Mac.
    Big,
}

/// How to read a file.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// In place of [`MapFormat::of`].
    pub format: Option<MapFormat>,
    /// The columns and rows of a bare file that is not square.
    pub size: Option<[usize; 2]>,
    /// Without it a bare file is little-endian, and is refused if it looks otherwise.
    pub byte_order: Option<ByteOrder>,
    /// Without it a colour picture is read if its colours fit only one encoding, and is refused otherwise.
    pub encoding: Option<MapEncoding>,
}

//! Declares the readable file formats and the options for reading a height map, and detects a file's format.

use std::io::Read;
use std::path::Path;

/// The kinds of file that a height map is read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapFormat {
    /// Raw 32-bit floats with no header: `.f32`, `.r32`.
    F32,
    /// Raw unsigned 16-bit integers with no header: `.r16`, `.raw`.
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
    /// Thalweg's own format, written by [`HeightMap::write`](crate::HeightMap::write): `.thalweg-map`.
    Stored,
    /// A grey JPEG.
    Jpeg,
    /// Raw samples that are described by an Esri or ENVI `.hdr` file: `.bil`, `.flt`.
    Bil,
    /// Binary Terrain: `.bt`.
    Bt,
    /// Terragen's terrain: `.ter`.
    Terragen,
    /// GDAL's virtual raster, which lists tiles in other files: `.vrt`.
    Vrt,
    /// A folder of adjacent tiles.
    Folder,
    /// A `.zip` of one map, or of adjacent tiles.
    Zip,
    /// One map in a `.gz`.
    Gzip,
}

/// How the colours of an image's pixels encode heights.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapEncoding {
    /// The brightness is the height.
    Grey,
    /// Mapbox and MapTiler tiles: −10,000 m, plus 0.1 m times the 24-bit integer formed by red, green and blue.
    TerrainRgb,
    /// Mapzen tiles: −32,768 m, plus the 24-bit integer formed by red, green and blue, divided by 256.
    Terrarium,
}

/// The list of supported file extensions, for error messages.
pub(crate) const EXTENSIONS: &str =
    ".tif, .png, .jpg, .exr, .asc, .xyz, .hgt, .bil, .flt, .bt, .ter, .vrt, .r16, .raw or .f32, a .zip or .gz of one";

pub(crate) const STORED_MAGIC: &[u8] = b"Thalweg map\n";

const MAX_MAGIC_BYTES: u64 = 16;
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

/// The file extensions of image, DEM and archive formats that are not supported.
const UNSUPPORTED_EXTENSIONS: &str =
    "7z adf bmp dem dt0 dt1 dt2 gif gpkg grd img jp2 las laz nc psd sdat tar tga tgz webp xcf";

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl MapFormat {
    /// The format that the path's extension names, if it names one.
    pub(crate) fn by_extension(path: &Path) -> Option<Self> {
        Some(match extension(path).as_str() {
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

    /// Detects a file's format from its first bytes, or failing that from its extension.
    pub fn of(path: &Path) -> Option<Self> {
        if path.is_dir() {
            return Some(Self::Folder);
        }
        let named = Self::by_extension(path);
        // These formats have no header, so their first samples could look like any magic number.
        if matches!(named, Some(Self::F32 | Self::R16 | Self::Hgt | Self::Bil)) {
            return named;
        }
        let mut start = Vec::new();
        // Only regular files are inspected: bytes read from a pipe would be lost to its next reader.
        if path.is_file() {
            let _ = thalweg_files::open(path).map(|file| file.take(MAX_MAGIC_BYTES).read_to_end(&mut start));
        }
        MAGICS.iter().find(|(magic, _)| start.starts_with(magic)).map(|(_, format)| *format).or(named)
    }

    /// Whether a file appears to be intended as a height map, even if its format is not supported.
    pub fn is_meant_by(path: &Path) -> bool {
        Self::of(path).is_some() || UNSUPPORTED_EXTENSIONS.split(' ').any(|other| other == extension(path))
    }
}

/// The byte order of the samples in a raw file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ByteOrder {
    /// The least significant byte comes first. Unity and Photoshop call this Windows or IBM PC order.
    Little,
    /// The most significant byte comes first. Unity and Photoshop call this Mac order.
    Big,
}

/// Options for reading a height map, which supply what its file may not say about itself.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// The format to read the file as, instead of detecting it with [`MapFormat::of`].
    pub format: Option<MapFormat>,
    /// The number of columns and rows of a raw file that is not square.
    pub size: Option<[usize; 2]>,
    /// The byte order of a raw file. If this is `None`, the file is read as little-endian, and is rejected if it looks
    /// big-endian.
    pub byte_order: Option<ByteOrder>,
    /// The encoding of a colour image. If this is `None`, the image is read if its colours fit exactly one encoding,
    /// and is rejected otherwise.
    pub encoding: Option<MapEncoding>,
}

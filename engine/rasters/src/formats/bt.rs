//! Reads Binary Terrain (`.bt`) files, versions 1.1 to 1.3.
//!
//! A header of 256 bytes is followed by the columns from west to east. Each column runs from south to north.

use super::samples::{SampleKind, SampleType, TRUNCATED};
use super::text_files::find_sidecar;
use crate::georeference::{Crs, Transform};
use crate::raster::{Metadata, Progress, Raster, check_size};
use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;
use std::io::Read;
use std::path::Path;

const HEADER_BYTES: usize = 256;
const NO_DATA: f64 = -32768.0;

// The byte offsets of the header's little-endian fields.
const COLUMNS: usize = 10;
const ROWS: usize = 14;
const SAMPLE_BYTES: usize = 18;
const IS_FLOAT: usize = 20;
const UNIT: usize = 22;
const UTM_ZONE: usize = 24;
const DATUM: usize = 26;
/// The offsets of the west, east, south and north extents.
const EDGES: [usize; 4] = [28, 36, 44, 52];
const HAS_PRJ: usize = 60;
const HEIGHT_SCALE: usize = 62;

/// Each entry is an EPSG datum code, and the base codes to which a northern or a southern UTM zone number is added.
const UTM_CODES: [(i16, u16, Option<u16>); 5] = [
    (6326, 32_600, Some(32_700)),
    (6322, 32_200, Some(32_300)),
    (6269, 26_900, None),
    (6267, 26_700, None),
    (6258, 25_800, None),
];
/// The range of EPSG datum codes. A datum's code is the code of its geographic CRS plus 2,000.
const DATUMS: std::ops::Range<i16> = 6001..7000;
const WGS_84: u16 = 4326;

struct Header([u8; HEADER_BYTES]);

impl Header {
    fn at<const BYTES: usize>(&self, offset: usize) -> [u8; BYTES] {
        std::array::from_fn(|index| self.0[offset + index])
    }

    fn short(&self, offset: usize) -> i16 {
        i16::from_le_bytes(self.at(offset))
    }

    fn crs(&self) -> Result<Option<Crs>> {
        let [zone, datum] = [UTM_ZONE, DATUM].map(|offset| self.short(offset));
        let local = |unit: &str| Some(Crs::Text(format!("Units {unit}")));
        let utm = UTM_CODES.iter().find(|(known, ..)| *known == datum && (1..=60).contains(&zone.unsigned_abs()));
        let first = utm.and_then(|(_, north, south)| if zone > 0 { Some(*north) } else { *south });
        Ok(match self.short(UNIT) {
            0 => Some(Crs::of_code(if DATUMS.contains(&datum) { datum as u16 - 2000 } else { WGS_84 })),
            1 => first.map(|first| Crs::of_code(first + zone.unsigned_abs())).or(local("m")),
            2 => local("ft"),
            3 => local("us-ft"),
            other => bail!("its horizontal unit, {other}, is none of the format's; export it again"),
        })
    }
}

pub fn read(mut file: impl Read, length: u64, path: &Path, progress: Progress) -> Result<Raster> {
    let mut header = Header([0; HEADER_BYTES]);
    file.read_exact(&mut header.0).context(TRUNCATED)?;
    let version = match header.0.strip_prefix(b"binterr1.") {
        Some([version @ b'1'..=b'3', ..]) => *version,
        _ => bail!("it is no Binary Terrain file of version 1.1 to 1.3; export it again as version 1.3"),
    };
    let sides = [COLUMNS, ROWS].map(|offset| u32::from_le_bytes(header.at(offset)) as usize);
    let size @ [columns, rows] = check_size(sides)?;
    let kind = if header.short(IS_FLOAT) == 1 { SampleKind::Float } else { SampleKind::Signed };
    let bytes = usize::from(header.short(SAMPLE_BYTES).unsigned_abs());
    ensure!([2, 4].contains(&bytes) && (kind, bytes) != (SampleKind::Float, 2), SampleType::UNSUPPORTED);
    ensure!(length as usize >= HEADER_BYTES + columns * rows * bytes, TRUNCATED);

    let [west, east, south, north] = EDGES.map(|offset| f64::from_le_bytes(header.at(offset)));
    let has_prj = version >= b'2' && header.short(HAS_PRJ) == 1 && find_sidecar(path, "prj").is_some();
    let scale = Some(f32::from_le_bytes(header.at(HEIGHT_SCALE))).filter(|scale| version >= b'3' && *scale != 0.0);
    // The file is treated as a transposed raster, whose row index increases eastward and whose column index increases
    // northward. `make_north_up` then reorients it like any other raster.
    let along = DVec2::new(0.0, (north - south) / rows as f64);
    let metadata = Metadata {
        transform: Some(Transform::new(
            DVec2::new(west, south),
            along,
            DVec2::new((east - west) / columns as f64, 0.0),
        )),
        crs: if has_prj { None } else { header.crs()? },
        no_data: Some(NO_DATA),
        scale: scale.map(f64::from),
        unit: Some("m".into()),
        ..Metadata::default()
    };
    let values = SampleType::little_endian(kind, bytes).read(file, [rows, columns], progress)?;
    let mut raster = Raster { size: [size[1], size[0]], values, metadata, ..Raster::default() };
    ensure!(west < east && south < north, "its extents are empty or reversed; export it again");
    crate::orientation::make_north_up(&mut raster);
    Ok(raster)
}

//! Binary Terrain, versions 1.1 to 1.3: a header of 256 bytes, and then columns from the west, each from the south.

use super::samples::{CUT_SHORT, Number, SampleType};
use super::text_files::beside;
use crate::place::{Crs, Transform};
use crate::raster::{Declared, Progress, Raster, check_size};
use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;
use std::io::Read;
use std::path::Path;

const HEADER_BYTES: usize = 256;
const VOID: f64 = -32768.0;

// Where the header's little-endian fields are.
const COLUMNS: usize = 10;
const ROWS: usize = 14;
const SAMPLE_BYTES: usize = 18;
const IS_FLOAT: usize = 20;
const UNIT: usize = 22;
const UTM_ZONE: usize = 24;
const DATUM: usize = 26;
/// West, east, south and north.
const EDGES: [usize; 4] = [28, 36, 44, 52];
const HAS_PRJ: usize = 60;
const HEIGHT_SCALE: usize = 62;

/// An EPSG datum, with the codes that its northern and its southern UTM zones follow.
const UTM_CODES: [(i16, u16, Option<u16>); 5] = [
    (6326, 32_600, Some(32_700)),
    (6322, 32_200, Some(32_300)),
    (6269, 26_900, None),
    (6267, 26_700, None),
    (6258, 25_800, None),
];
/// An EPSG datum's code is that of its geographic system plus 2,000.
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
    file.read_exact(&mut header.0).context(CUT_SHORT)?;
    let version = match header.0.strip_prefix(b"binterr1.") {
        Some([version @ b'1'..=b'3', ..]) => *version,
        _ => bail!("it is no Binary Terrain file of version 1.1 to 1.3; export it again as version 1.3"),
    };
    let sides = [COLUMNS, ROWS].map(|offset| u32::from_le_bytes(header.at(offset)) as usize);
    let size @ [width, depth] = check_size(sides)?;
    let number = if header.short(IS_FLOAT) == 1 { Number::Float } else { Number::Signed };
    let bytes = usize::from(header.short(SAMPLE_BYTES).unsigned_abs());
    ensure!([2, 4].contains(&bytes) && (number, bytes) != (Number::Float, 2), SampleType::NOT_READ);
    ensure!(length as usize >= HEADER_BYTES + width * depth * bytes, CUT_SHORT);

    let [west, east, south, north] = EDGES.map(|offset| f64::from_le_bytes(header.at(offset)));
    let has_prj = version >= b'2' && header.short(HAS_PRJ) == 1 && beside(path, "prj").is_some();
    let scale = Some(f32::from_le_bytes(header.at(HEIGHT_SCALE))).filter(|scale| version >= b'3' && *scale != 0.0);
    // As a grid whose rows run east and whose columns run north, which is turned like any other.
    let along = DVec2::new(0.0, (north - south) / depth as f64);
    let declared = Declared {
        transform: Some(Transform::new(DVec2::new(west, south), along, DVec2::new((east - west) / width as f64, 0.0))),
        crs: if has_prj { None } else { header.crs()? },
        no_data: Some(VOID),
        scale: scale.map(f64::from),
        unit: Some("m".into()),
        ..Declared::default()
    };
    let values = SampleType::little_endian(number, bytes).read(file, [depth, width], progress)?;
    let mut raster = Raster { size: [size[1], size[0]], values, declared, ..Raster::default() };
    ensure!(west < east && south < north, "its extents are empty or reversed; export it again");
    crate::orientation::face_north(&mut raster);
    Ok(raster)
}

//! Reads SRTM `.hgt` tiles.
//!
//! A tile covers one square degree with big-endian whole metres, and is named after its south-west sample.

use crate::georeference::{Crs, Transform};
use crate::raster::{Metadata, Raster};
use anyhow::{Context, Result};
use glam::DVec2;
use std::io::Read;
use std::path::Path;

const WGS_84: u16 = 4326;
const NO_DATA: f64 = -32768.0;
/// The known tile sizes: 3 arc seconds, 1 arc second, 1 arc second with only every other column (used near the poles),
/// and half an arc second.
const SIZES: [[usize; 2]; 4] = [[1201, 1201], [3601, 3601], [1801, 3601], [7201, 7201]];

pub fn read(mut file: impl Read, length: u64, path: &Path) -> Result<Raster> {
    let fits = |[columns, rows]: &[usize; 2]| (2 * columns * rows) as u64 == length;
    let size = SIZES
        .into_iter()
        .find(fits)
        .with_context(|| format!("its {length} bytes are no SRTM tile of 1201² or 3601² samples; download it again"))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let south_west = corner(&name).context("its name does not say where it lies; name it like N46E007.hgt again")?;
    let mut samples = vec![[0; 2]; size[0] * size[1]];
    file.read_exact(samples.as_flattened_mut())?;

    let cell = 1.0 / DVec2::from(size.map(|samples| (samples - 1) as f64));
    let metadata = Metadata {
        transform: Some(Transform::north_up(south_west + DVec2::Y, cell).moved_to_corner()),
        crs: Some(Crs::of_code(WGS_84)),
        no_data: Some(NO_DATA),
        ..Metadata::default()
    };
    let values = samples.into_iter().map(|bytes| i16::from_be_bytes(bytes).into()).collect();
    Ok(Raster { size, values, metadata, ..Raster::default() })
}

/// The longitude and latitude in a name such as `N46E007`.
fn corner(name: &str) -> Option<DVec2> {
    let degrees = |part: &str, [ahead, behind]: [char; 2], max: u8| {
        let whole = part.strip_prefix([ahead, behind])?.parse::<u8>().ok().filter(|whole| *whole <= max)?;
        Some(f64::from(whole) * if part.starts_with(ahead) { 1.0 } else { -1.0 })
    };
    Some(DVec2::new(degrees(name.get(3..7)?, ['E', 'W'], 180)?, degrees(name.get(..3)?, ['N', 'S'], 90)?))
}

//! Reads `.bil` and `.flt` files: raw samples from the north-west corner, described by a `.hdr` sidecar.

use super::hdr;
use super::samples::{SampleKind, SampleType};
use super::text_files::{find_sidecar, read_text};
use crate::options::{ByteOrder, MapOptions, extension};
use crate::raster::{Progress, Raster, check_size};
use anyhow::{Context, Result, anyhow, ensure};
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

/// The 16-bit values that are not heights on Earth, whether they are read as signed or as unsigned.
const IMPOSSIBLE_HEIGHTS: Range<f32> = 12_000.0..53_536.0;
const U16_MODULUS: f32 = 65_536.0;

pub fn read(
    mut file: impl Read + Seek,
    length: u64,
    path: &Path,
    options: &MapOptions,
    progress: Progress,
) -> Result<Raster> {
    let own_extension = extension(path);
    let header_path = find_sidecar(path, &format!("{own_extension}.hdr")).or_else(|| find_sidecar(path, "hdr"));
    let header_path = header_path.context("it has no .hdr beside it; download that too, and give both one name")?;
    let name = header_path.display();
    let header = hdr::parse(&read_text(&header_path)?).map_err(|cause| anyhow!("{name}: {cause}; mend it"))?;
    let size @ [columns, rows] = check_size(header.size)?;
    ensure!(header.bands == 1, "it has {} bands; keep the heights alone with gdal_translate -b 1", header.bands);

    let data_bytes = (length as usize).saturating_sub(header.skipped_bytes);
    let bytes = header.sample_bytes.unwrap_or(data_bytes / (columns * rows)).max(1);
    ensure!(
        data_bytes == columns * rows * bytes,
        "its {length} bytes are not the {columns}x{rows} samples of {bytes} bytes that {name} describes; \
         download both again, or mend that"
    );
    let given = options.byte_order.map(|order| order == ByteOrder::Big);
    let is_big_endian = given.or(header.is_big_endian).or((bytes == 1).then_some(false)).with_context(|| {
        format!("{name} gives no byte order; give --byte-order to `erode`, or set `map.byte_order` for a world")
    })?;
    let kind = header.kind.unwrap_or(match bytes {
        4 | 8 if own_extension == "flt" || header.sample_bytes.is_none() => SampleKind::Float,
        _ if bytes > 2 || header.metadata.no_data.is_some_and(|sentinel| sentinel < 0.0) => SampleKind::Signed,
        _ => SampleKind::Unsigned,
    });
    file.seek(SeekFrom::Start(header.skipped_bytes as u64))?;
    let values = SampleType { kind, bytes, is_big_endian }.read(file, size, progress)?;
    let white = (kind == SampleKind::Unsigned && bytes <= 2).then(|| ((1 << (8 * bytes)) - 1) as f32);
    let mut raster = Raster { size, values, white, metadata: header.metadata, ..Raster::default() };
    if header.kind.is_none() && white == Some(U16_MODULUS - 1.0) {
        restore_signs(&mut raster);
    }
    Ok(raster)
}

/// Reinterprets unsigned 16-bit samples as signed, if their values show that they are. Headers from before `pixeltype`
/// existed do not declare signed samples, so heights below sea level would otherwise be read as 65 km.
fn restore_signs(raster: &mut Raster) {
    let values = &mut raster.values;
    let is_negative = |value: &f32| *value >= IMPOSSIBLE_HEIGHTS.end;
    if values.iter().any(is_negative) && !values.iter().any(|value| IMPOSSIBLE_HEIGHTS.contains(value)) {
        values.iter_mut().filter(|value| is_negative(value)).for_each(|value| *value -= U16_MODULUS);
        let sentinel = raster.metadata.no_data.as_mut().filter(|sentinel| is_negative(&(**sentinel as f32)));
        sentinel.into_iter().for_each(|sentinel| *sentinel -= f64::from(U16_MODULUS));
        raster.white = None;
    }
}

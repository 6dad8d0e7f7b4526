//! `.bil` and `.flt`: bare samples from the north-west, which a `.hdr` beside them describes.

use super::hdr;
use super::samples::{Number, SampleType};
use super::text_files::{beside, read_text};
use crate::options::{ByteOrder, MapOptions, ending};
use crate::raster::{Progress, Raster, check_size};
use anyhow::{Context, Result, anyhow, ensure};
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

/// As 16-bit numbers these are no heights on Earth, with a sign or without.
const NEITHER_HIGH_NOR_DEEP: Range<f32> = 12_000.0..53_536.0;
const WORDS: f32 = 65_536.0;

pub fn read(
    mut file: impl Read + Seek,
    length: u64,
    path: &Path,
    options: &MapOptions,
    progress: Progress,
) -> Result<Raster> {
    let own = ending(path);
    let header_path = beside(path, &format!("{own}.hdr")).or_else(|| beside(path, "hdr"));
    let header_path = header_path.context("it has no .hdr beside it; download that too, and give both one name")?;
    let name = header_path.display();
    let header = hdr::parse(&read_text(&header_path)?).map_err(|cause| anyhow!("{name}: {cause}; mend it"))?;
    let size @ [width, depth] = check_size(header.size)?;
    ensure!(header.bands == 1, "it has {} bands; keep the heights alone with gdal_translate -b 1", header.bands);

    let data_bytes = (length as usize).saturating_sub(header.skipped_bytes);
    let bytes = header.sample_bytes.unwrap_or(data_bytes / (width * depth)).max(1);
    ensure!(
        data_bytes == width * depth * bytes,
        "its {length} bytes are not the {width}x{depth} samples of {bytes} bytes that {name} describes; \
         download both again, or mend that"
    );
    let given = options.byte_order.map(|order| order == ByteOrder::Big);
    let is_big_endian = given.or(header.is_big_endian).or((bytes == 1).then_some(false)).with_context(|| {
        format!("{name} gives no byte order; give --byte-order to `erode`, or set `map.byte_order` for a world")
    })?;
    let number = header.number.unwrap_or(match bytes {
        4 | 8 if own == "flt" || header.sample_bytes.is_none() => Number::Float,
        _ if bytes > 2 || header.declared.no_data.is_some_and(|mark| mark < 0.0) => Number::Signed,
        _ => Number::Unsigned,
    });
    file.seek(SeekFrom::Start(header.skipped_bytes as u64))?;
    let values = SampleType { number, bytes, is_big_endian }.read(file, size, progress)?;
    let white = (number == Number::Unsigned && bytes <= 2).then(|| ((1 << (8 * bytes)) - 1) as f32);
    let mut raster = Raster { size, values, white, declared: header.declared, ..Raster::default() };
    if header.number.is_none() && white == Some(WORDS - 1.0) {
        restore_signs(&mut raster);
    }
    Ok(raster)
}

/// Headers from before `pixeltype` existed do not say that heights below the sea are negative, and not 65 km high.
fn restore_signs(raster: &mut Raster) {
    let values = &mut raster.values;
    let is_negative = |value: &f32| *value >= NEITHER_HIGH_NOR_DEEP.end;
    if values.iter().any(is_negative) && !values.iter().any(|value| NEITHER_HIGH_NOR_DEEP.contains(value)) {
        values.iter_mut().filter(|value| is_negative(value)).for_each(|value| *value -= WORDS);
        let mark = raster.declared.no_data.as_mut().filter(|mark| is_negative(&(**mark as f32)));
        mark.into_iter().for_each(|mark| *mark -= f64::from(WORDS));
        raster.white = None;
    }
}

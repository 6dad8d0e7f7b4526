//! Reads GDAL's virtual rasters (`.vrt`), as `gdalbuildvrt` and `gdal_translate` write them.
//!
//! A VRT places windows of other files on one grid. Cells that no window covers are NoData.

use super::text_files::read_text;
use super::xml::{child, read_metadata, text_of};
use crate::raster::{Progress, Raster, ReadNested, check_size, excerpt, number};
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::DVec2;
use roxmltree::Node;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const HINT: &str = "make a .tif of it with gdal_translate";
const MAX_SOURCES: usize = 4096;
/// The child elements of a source that would transform its values in ways that this reader does not implement.
const UNSUPPORTED_ELEMENTS: [&str; 3] = ["LUT", "Exponent", "ColorTableComponent"];
/// A source window counts as not resampled if its size is within this many cells of its destination window's size.
const SIZE_TOLERANCE: f64 = 0.01;

pub fn read(path: &Path, read_nested: ReadNested, progress: Progress) -> Result<Raster> {
    let text = read_text(path)?;
    let document =
        roxmltree::Document::parse(&text).map_err(|cause| anyhow!("it is no XML ({cause}); make it again"))?;
    let dataset = document.root_element();
    let side = |name: &str| dataset.attribute(name)?.trim().parse().ok();
    let size = side("rasterXSize").zip(side("rasterYSize")).context("it gives no size; make it again")?;
    let size = check_size(size.into())?;
    let bands: Vec<Node> = dataset.children().filter(|node| node.has_tag_name("VRTRasterBand")).collect();
    let band = *bands.first().context("it has no band; make it again")?;
    if let Some(kind) = dataset.attribute("subClass").or(band.attribute("subClass")) {
        ensure!(kind == "VRTSourcedRasterBand", "it is a {}, and no plain list of tiles; {HINT}", excerpt(kind));
    }
    let sources = sources_of(band);
    ensure!((1..=MAX_SOURCES).contains(&sources.len()), "it needs 1 to {MAX_SOURCES} sources; make it again");
    // The colour channels of an image are further bands from the same files. They are read together with the first
    // band.
    let names = |band: Node| -> Vec<Option<String>> {
        sources_of(band).into_iter().map(|source| text_of(source, "SourceFilename").map(Into::into)).collect()
    };
    ensure!(
        bands.iter().all(|other| names(*other) == names(band)),
        "its bands are of different files; keep the heights alone with gdal_translate -b 1"
    );
    let metadata = read_metadata(dataset, Some(band)).context("its GeoTransform is not six numbers; make it again")?;
    let integer_range = integer_range(band.attribute("dataType").unwrap_or("Byte"))?;
    let white =
        integer_range.as_ref().filter(|range| *range.start() == 0.0 && *range.end() < 1e5).map(|range| *range.end());
    let mut raster = Raster { size, white: white.map(|white| white as f32), metadata, ..Raster::default() };

    for (done, source) in sources.iter().enumerate() {
        let file = file_of(*source, path)?;
        let tile = read_nested(&file, &mut |fraction| progress((done as f32 + fraction) / sources.len() as f32))?;
        ensure!(done == 0 || tile.is_rgb == raster.is_rgb, "only some of its files are in colour; {HINT}");
        raster.is_rgb = tile.is_rgb;
        raster.values.resize(size[0] * size[1], f32::NAN);
        paste(*source, &tile, integer_range.as_ref().filter(|_| !tile.is_rgb), &mut raster)
            .map_err(|cause| anyhow!("{}: {cause}; {HINT}", file.display()))?;
    }
    Ok(raster)
}

fn sources_of<'a>(band: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    band.children().filter(|node| node.tag_name().name().ends_with("Source")).collect()
}

/// The range of integers that a band of this data type can hold. `None` for a floating-point type.
fn integer_range(data_type: &str) -> Result<Option<RangeInclusive<f64>>> {
    Ok(Some(match data_type {
        "Byte" | "UInt8" => 0.0..=u8::MAX.into(),
        "Int8" => i8::MIN.into()..=i8::MAX.into(),
        "UInt16" => 0.0..=u16::MAX.into(),
        "Int16" => i16::MIN.into()..=i16::MAX.into(),
        "UInt32" | "UInt64" => 0.0..=f64::MAX,
        "Int32" | "Int64" => f64::MIN..=f64::MAX,
        "Float16" | "Float32" | "Float64" => return Ok(None),
        other => bail!("its numbers, {}, are no heights; {HINT} -ot Float32", excerpt(other)),
    }))
}

fn file_of(source: Node, vrt: &Path) -> Result<PathBuf> {
    let name = text_of(source, "SourceFilename").context("a source names no file; make it again")?;
    ensure!(
        !name.starts_with("/vsi") && !name.contains("://"),
        "`{}` is no plain file; download and unpack it, or {HINT}",
        excerpt(name)
    );
    ensure!(
        text_of(source, "SourceBand").is_none_or(|band| band == "1"),
        "it takes another band than the first; {HINT}"
    );
    let is_relative = child(source, "SourceFilename").and_then(|file| file.attribute("relativeToVRT")) == Some("1");
    Ok(vrt.parent().filter(|_| is_relative).unwrap_or(Path::new("")).join(name))
}

/// The corner and size of a source's `SrcRect` or `DstRect`. If that element is absent, the window covers all of
/// `size`.
fn window(source: Node, name: &str, size: [usize; 2]) -> Result<[DVec2; 2]> {
    let Some(node) = child(source, name) else { return Ok([DVec2::ZERO, size.map(|side| side as f64).into()]) };
    let value = |key: &str| node.attribute(key).and_then(number).filter(|value| value.abs() < 1e9);
    let pair = |x: &str, y: &str| Some(DVec2::new(value(x)?, value(y)?));
    let found = pair("xOff", "yOff").zip(pair("xSize", "ySize").filter(|size| size.min_element() > 0.0));
    found.map(Into::into).with_context(|| format!("its {name} is no rectangle"))
}

/// Copies a source's window into `raster`, with nearest-neighbour sampling as in GDAL.
fn paste(source: Node, tile: &Raster, integer_range: Option<&RangeInclusive<f64>>, raster: &mut Raster) -> Result<()> {
    let [from, from_size] = window(source, "SrcRect", tile.size)?;
    let [to, to_size] = window(source, "DstRect", tile.size)?;
    let is_plain = source.has_tag_name("SimpleSource") || source.has_tag_name("ComplexSource");
    ensure!(is_plain && UNSUPPORTED_ELEMENTS.iter().all(|name| child(source, name).is_none()), "it is filtered");
    ensure!(
        from_size.abs_diff_eq(to_size, SIZE_TOLERANCE)
            || source.attribute("resampling").is_none_or(|method| method.starts_with("near")),
        "it is resampled"
    );
    let given = |name: &str| text_of(source, name).and_then(number);
    let [ratio, offset] = [given("ScaleRatio").unwrap_or(1.0), given("ScaleOffset").unwrap_or(0.0)];
    ensure!(!tile.is_rgb || [ratio, offset] == [1.0, 0.0], "its colours are scaled");
    let no_data = given("NODATA").or(tile.metadata.no_data).filter(|_| !tile.is_rgb).map(|sentinel| sentinel as f32);

    // Pairs each destination column that the window covers with its source column in the tile, and likewise each row.
    let [columns, rows] = [0, 1].map(|axis| -> Vec<(usize, usize)> {
        let [first, end] =
            [to[axis], to[axis] + to_size[axis]].map(|edge| ((edge + 0.5) as usize).min(raster.size[axis]));
        let sample = |cell: usize| from[axis] + (cell as f64 + 0.5 - to[axis]) * from_size[axis] / to_size[axis];
        let on_tile = (first..end).filter(|cell| (0.0..tile.size[axis] as f64).contains(&sample(*cell)));
        on_tile.map(|cell| (cell, sample(cell) as usize)).collect()
    });
    for (row, tile_row) in rows {
        for (column, tile_column) in &columns {
            let value = tile.values[tile_row * tile.size[0] + tile_column];
            if !value.is_nan() && Some(value) != no_data {
                let scaled = f64::from(value) * ratio + offset;
                let clamped = integer_range.map_or(scaled, |range| scaled.round().clamp(*range.start(), *range.end()));
                raster.values[row * raster.size[0] + column] = clamped as f32;
            }
        }
    }
    Ok(())
}

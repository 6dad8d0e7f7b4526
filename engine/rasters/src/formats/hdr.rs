//! Parses the `.hdr` sidecar that describes a file of raw samples, in either Esri's or ENVI's format.

use super::samples::{SampleKind, SampleType};
use crate::georeference::{Crs, Transform};
use crate::raster::{Metadata, excerpt, number};
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::DVec2;
use std::collections::HashMap;

const WGS_84: u16 = 4326;
/// The EPSG code of a UTM zone on WGS 84 is its zone number plus one of these bases.
const UTM_NORTH: u16 = 32_600;
const UTM_SOUTH: u16 = 32_700;

/// The contents of a `.hdr`. Esri's format may omit every field that is an `Option` here.
pub struct Header {
    pub size: [usize; 2],
    pub bands: usize,
    pub skipped_bytes: usize,
    pub kind: Option<SampleKind>,
    pub sample_bytes: Option<usize>,
    pub is_big_endian: Option<bool>,
    pub metadata: Metadata,
}

pub fn parse(text: &str) -> Result<Header> {
    text.trim_start().strip_prefix("ENVI").map_or_else(|| esri(text), envi)
}

/// The header's values, indexed by their keys in lower case.
struct Fields<'a>(HashMap<String, &'a str>);

impl Fields<'_> {
    fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key).copied()
    }

    /// The value of the first of `keys` that is present.
    fn number(&self, keys: &[&str]) -> Result<Option<f64>> {
        let Some((key, text)) = keys.iter().find_map(|key| Some((key, self.text(key)?))) else { return Ok(None) };
        number(text).map(Some).with_context(|| format!("`{key}` is `{}`, which is no number", excerpt(text)))
    }

    fn count(&self, key: &str) -> Result<Option<usize>> {
        let whole = |found: f64| {
            ensure!(found.fract() == 0.0 && (0.0..1e12).contains(&found), "`{key}` is {found}, which is no count");
            Ok(found as usize)
        };
        self.number(&[key])?.map(whole).transpose()
    }

    fn size(&self, keys: [&str; 2]) -> Result<[usize; 2]> {
        let side = |key: &str| self.count(key)?.with_context(|| format!("it has no `{key}`"));
        Ok([side(keys[0])?, side(keys[1])?])
    }
}

fn esri(text: &str) -> Result<Header> {
    let pairs = text.lines().filter_map(|line| {
        let mut words = line.split_whitespace();
        Some((words.next()?.to_lowercase(), words.next()?))
    });
    let fields = Fields(pairs.collect());
    let size = fields.size(["ncols", "nrows"])?;
    let initial = |key: &str| fields.text(key).and_then(|word| word.to_lowercase().chars().next());
    let kind = match initial("pixeltype") {
        Some('u') => Some(SampleKind::Unsigned),
        Some('s') => Some(SampleKind::Signed),
        Some('f') => Some(SampleKind::Float),
        Some(_) => bail!("`pixeltype` is none of UNSIGNEDINT, SIGNEDINT and FLOAT"),
        None => None,
    };
    let is_big_endian = match initial("byteorder") {
        Some('i' | 'l') => Some(false),
        Some('m') => Some(true),
        Some(_) => bail!("`byteorder` is none of I, M, LSBFIRST and MSBFIRST"),
        None => None,
    };
    let bits = fields.count("nbits")?;
    ensure!(bits.is_none_or(|bits| [8, 16, 32, 64].contains(&bits)), "`nbits` is none of 8, 16, 32 and 64");
    let metadata = Metadata {
        transform: esri_transform(&fields, size[1])?,
        no_data: fields.number(&["nodata", "nodata_value"])?,
        ..Metadata::default()
    };
    Ok(Header {
        size,
        bands: fields.count("nbands")?.unwrap_or(1),
        skipped_bytes: fields.count("skipbytes")?.unwrap_or(0),
        kind,
        sample_bytes: bits.map(|bits| bits / 8),
        is_big_endian,
        metadata,
    })
}

fn esri_transform(fields: &Fields, rows: usize) -> Result<Option<Transform>> {
    let across = fields.number(&["xdim", "cellsize"])?;
    let down = fields.number(&["ydim", "cellsize"])?;
    let cell = DVec2::new(across.unwrap_or(1.0), down.or(across).unwrap_or(1.0));
    let height = cell.y * rows as f64;
    let moved = |keys: &[&str], by: f64| anyhow::Ok(fields.number(keys)?.map(|found| found + by));
    let west = moved(&["xllcorner"], 0.0)?.or(moved(&["ulxmap", "xllcenter"], -0.5 * cell.x)?);
    let north = moved(&["yllcorner"], height)?
        .or(moved(&["yllcenter"], height - 0.5 * cell.y)?)
        .or(moved(&["ulymap"], 0.5 * cell.y)?);
    let corner = DVec2::new(west.unwrap_or(0.0), north.unwrap_or(height));
    Ok(across.or(west).or(north).map(|_| Transform::north_up(corner, cell)))
}

/// Parses ENVI's `key = value` lines. A value in braces may span several lines.
fn envi_fields(mut rest: &str) -> Fields<'_> {
    let mut fields = HashMap::new();
    while let Some((before, after)) = rest.split_once('=') {
        let after = after.trim_start_matches([' ', '\t']);
        let (inside, end) = after.strip_prefix('{').map_or((after, '\n'), |inside| (inside, '}'));
        let (value, next) = inside.split_once(end).unwrap_or((inside, ""));
        fields.insert(before.lines().last().unwrap_or_default().trim().to_lowercase(), value.trim());
        rest = next;
    }
    Fields(fields)
}

fn envi(text: &str) -> Result<Header> {
    let fields = envi_fields(text);
    let (kind, sample_bytes) = match fields.count("data type")?.unwrap_or(1) {
        1 => (SampleKind::Unsigned, 1),
        2 => (SampleKind::Signed, 2),
        3 => (SampleKind::Signed, 4),
        4 => (SampleKind::Float, 4),
        5 => (SampleKind::Float, 8),
        12 => (SampleKind::Unsigned, 2),
        13 => (SampleKind::Unsigned, 4),
        14 => (SampleKind::Signed, 8),
        15 => (SampleKind::Unsigned, 8),
        _ => bail!(SampleType::UNSUPPORTED),
    };
    let bands = fields.count("bands")?.unwrap_or(1);
    let georeference = fields.text("map info").map(envi_map_info).transpose()?;
    let wkt_crs = fields.text("coordinate system string").map(|wkt| Crs::Text(wkt.into()));
    // ENVI's gain and offset fields are lists with one number for each band.
    let of_band = |key: &str| if bands == 1 { fields.number(&[key]) } else { Ok(None) };
    let metadata = Metadata {
        transform: georeference.as_ref().map(|(transform, _)| *transform),
        crs: wkt_crs.or(georeference.and_then(|(_, crs)| crs)),
        no_data: fields.number(&["data ignore value"])?,
        scale: of_band("data gain values")?,
        offset: of_band("data offset values")?,
        unit: None,
    };
    Ok(Header {
        size: fields.size(["samples", "lines"])?,
        bands,
        skipped_bytes: fields.count("header offset")?.unwrap_or(0),
        kind: Some(kind),
        sample_bytes: Some(sample_bytes),
        is_big_endian: fields.count("byte order")?.map(|order| order != 0),
        metadata,
    })
}

/// Parses ENVI's `map info` field. It lists the projection's name, a reference pixel (counted from 1), that pixel's
/// coordinates, the cell size, and then further fields that depend on the projection.
fn envi_map_info(info: &str) -> Result<(Transform, Option<Crs>)> {
    let info = info.to_lowercase();
    let parts: Vec<&str> = info.split(',').map(str::trim).collect();
    let numbers: Option<Vec<f64>> = parts.get(1..7).and_then(|six| six.iter().copied().map(number).collect());
    let Some(&[column, row, x, y, across, down]) = numbers.as_deref() else {
        return Err(anyhow!("`map info` does not go on with six numbers"));
    };
    let is_rotated = parts.iter().filter_map(|part| number(part.strip_prefix("rotation=")?)).any(|angle| angle != 0.0);
    ensure!(!is_rotated, "`map info` has a rotation, which is not read; make a .tif with gdal_translate");
    let corner = DVec2::new(x - (column - 1.0) * across, y + (row - 1.0) * down);
    let zone = parts.get(7).and_then(|zone| zone.parse::<u16>().ok()).filter(|zone| (1..=60).contains(zone));
    let code = match (parts[0], zone) {
        _ if !parts.contains(&"wgs-84") => None,
        ("geographic lat/lon", _) => Some(WGS_84),
        ("utm", Some(zone)) => Some(zone + if parts.contains(&"south") { UTM_SOUTH } else { UTM_NORTH }),
        _ => None,
    };
    let unit = parts.iter().find_map(|part| part.strip_prefix("units=")).map(|unit| unit.replace("degrees", "DD"));
    let crs = code.map(Crs::of_code).or(unit.map(|unit| Crs::Text(format!("Units {unit}"))));
    Ok((Transform::north_up(corner, DVec2::new(across, down)), crs))
}

//! Reads a TIFF's metadata from the GeoTIFF tags and from the two tags that GDAL adds.

use crate::georeference::{Crs, GeoKeys, Transform};
use crate::raster::{Metadata, number};
use glam::DVec2;
use tiff_reader::Ifd;

const PIXEL_SCALE: u16 = 33550;
const TIEPOINTS: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const KEY_DIRECTORY: u16 = 34735;
const KEY_DOUBLES: u16 = 34736;
const KEY_TEXT: u16 = 34737;
const GDAL_METADATA: u16 = 42112;
const GDAL_NO_DATA: u16 = 42113;

fn doubles(image: &Ifd, tag: u16) -> Vec<f64> {
    let numbers = image.tag(tag).and_then(|tag| tag.value.as_f64_vec());
    numbers.filter(|numbers| numbers.iter().all(|number| number.is_finite())).unwrap_or_default()
}

fn text(image: &Ifd, tag: u16) -> Option<&str> {
    Some(image.tag(tag)?.value.as_str()?.trim_end_matches('\0'))
}

pub fn metadata(image: &Ifd, warnings: &mut Vec<String>) -> Metadata {
    let directory = image.tag(KEY_DIRECTORY).and_then(|tag| tag.value.as_u16_slice());
    let keys = directory.map(|directory| GeoKeys {
        directory: directory.to_vec(),
        doubles: doubles(image, KEY_DOUBLES),
        text: text(image, KEY_TEXT)
            .unwrap_or_default()
            .replace(|character: char| !character.is_ascii() || character == '\0', "?"),
    });
    let is_point = keys.as_ref().is_some_and(GeoKeys::is_pixel_a_point);
    let transform = transform(image).map(|found| if is_point { found.moved_to_corner() } else { found });
    if transform.is_none() && image.tag(TIEPOINTS).is_some() {
        warnings.push("is placed by control points, which are not read; gdalwarp makes a grid of it".into());
    }
    let by_model = if keys.as_ref().is_some_and(GeoKeys::has_vertical_crs) { model_heights(image) } else { None };
    let no_data = text(image, GDAL_NO_DATA).and_then(number);
    let of_band = text(image, GDAL_METADATA).and_then(band_metadata).unwrap_or_default();
    Metadata { transform, crs: keys.map(Crs::Keys), no_data, ..of_band }.or(by_model.unwrap_or_default())
}

fn transform(image: &Ifd) -> Option<Transform> {
    match (&doubles(image, PIXEL_SCALE)[..], &doubles(image, TRANSFORMATION)[..]) {
        (&[cell_width, cell_height, ..], _) if cell_width != 0.0 && cell_height != 0.0 => {
            let [column, row, _, x, y] = doubles(image, TIEPOINTS).first_chunk().copied().unwrap_or_default();
            // A negative y scale is treated as a mistake and its sign is ignored, as in GDAL.
            let cell = DVec2::new(cell_width, cell_height.abs());
            Some(Transform::north_up(DVec2::new(x - column * cell.x, y + row * cell.y), cell))
        }
        (_, &[column_x, row_x, _, x, column_y, row_y, _, y, ..]) => {
            Some(Transform([x, column_x, row_x, y, column_y, row_y]))
        }
        _ => None,
    }
}

/// The scale and offset of the heights. In a file with a vertical CRS, these are given by the z components of the pixel
/// scale and the tiepoint.
fn model_heights(image: &Ifd) -> Option<Metadata> {
    let scale = *doubles(image, PIXEL_SCALE).get(2).filter(|scale| **scale != 0.0)?;
    let [_, _, value, _, _, height] = *doubles(image, TIEPOINTS).first_chunk()?;
    Some(Metadata { scale: Some(scale), offset: Some(height - value * scale), ..Metadata::default() })
}

fn band_metadata(xml: &str) -> Option<Metadata> {
    let document = roxmltree::Document::parse(xml).ok()?;
    let item = |role: &str| {
        let is_match =
            |node: &roxmltree::Node| node.attribute("role") == Some(role) && node.attribute("sample") == Some("0");
        document.descendants().find(is_match)?.text().filter(|text| !text.trim().is_empty())
    };
    Some(Metadata {
        scale: item("scale").and_then(number),
        offset: item("offset").and_then(number),
        unit: item("unittype").map(Into::into),
        ..Metadata::default()
    })
}

//! Parses the XML elements that GDAL's `.aux.xml` and `.vrt` files have in common.

use crate::georeference::{Crs, Transform};
use crate::raster::{Metadata, number};
use roxmltree::Node;

pub fn child<'a>(parent: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    parent.children().find(|node| node.has_tag_name(name))
}

/// The trimmed text of the child element `name`. `None` if that child is absent or empty.
pub fn text_of<'a>(parent: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    Some(child(parent, name)?.text()?.trim()).filter(|text| !text.is_empty())
}

/// Reads the metadata from a dataset's element and its first band's element. Returns `None` if the geotransform is not
/// six numbers.
pub fn read_metadata(dataset: Node, band: Option<Node>) -> Option<Metadata> {
    let of_band = |name: &str| number(text_of(band?, name)?);
    let transform = match text_of(dataset, "GeoTransform") {
        Some(list) => Some(Transform(list.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()?)),
        None => None,
    };
    Some(Metadata {
        transform,
        crs: text_of(dataset, "SRS").map(|text| Crs::Text(text.into())),
        no_data: of_band("NoDataValue"),
        scale: of_band("Scale"),
        offset: of_band("Offset"),
        unit: band.and_then(|band| text_of(band, "UnitType")).map(Into::into),
    })
}

//! The elements that GDAL's `.aux.xml` and `.vrt` have in common.

use crate::place::{Crs, Transform};
use crate::raster::{Declared, number};
use roxmltree::Node;

pub fn child<'a>(parent: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    parent.children().find(|node| node.has_tag_name(name))
}

/// `None` if the child is absent or empty.
pub fn text_of<'a>(parent: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    Some(child(parent, name)?.text()?.trim()).filter(|text| !text.is_empty())
}

/// What a dataset's element and that of its first band declare. `None` if the transform is not six numbers.
pub fn declared_by(dataset: Node, band: Option<Node>) -> Option<Declared> {
    let of_band = |name: &str| number(text_of(band?, name)?);
    let transform = match text_of(dataset, "GeoTransform") {
        Some(list) => Some(Transform(list.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()?)),
        None => None,
    };
    Some(Declared {
        transform,
        crs: text_of(dataset, "SRS").map(|text| Crs::Text(text.into())),
        no_data: of_band("NoDataValue"),
        scale: of_band("Scale"),
        offset: of_band("Offset"),
        unit: band.and_then(|band| text_of(band, "UnitType")).map(Into::into),
    })
}

//! Works out the georeference of an output raster, and how each format stores it.

use super::format::Format;
use super::range::Range;
use thalweg_cli::sidecars::GeoMetadata;
use thalweg_engine::{Area, GeoKeys, Georeference, HeightMap, World};

#[derive(Clone)]
pub struct Location {
    /// The GDAL geotransform.
    pub transform: [f64; 6],
    /// The georeference of the user's height map, if it has one.
    pub georeference: Option<Georeference>,
}

impl Location {
    /// The location of a grid whose north-west sample is at `origin`. Without a georeference, the grid lies on a local
    /// plane in metres, with x east and y north.
    pub fn new(georeference: Option<Georeference>, origin: [f64; 2], spacing_m: [f64; 2]) -> Self {
        let [across_m, down_m] = spacing_m;
        let local = [origin[0] - across_m / 2.0, across_m, 0.0, -origin[1] + down_m / 2.0, 0.0, -down_m];
        Self {
            transform: georeference.as_ref().map_or(local, |own| own.geo_transform(origin, spacing_m)),
            georeference,
        }
    }

    pub fn of(world: &World, area: &Area) -> Self {
        Self::new(world.recipe().map().and_then(HeightMap::georeference), area.position(0, 0), [area.spacing_m(); 2])
    }

    pub fn geo_keys(&self) -> Option<GeoKeys> {
        self.georeference.as_ref().map_or(Some(GeoKeys::local()), Georeference::geo_keys)
    }

    /// Whether a GeoTIFF would keep a coordinate system that `format` cannot.
    pub fn loses_crs_in(&self, format: Format) -> bool {
        matches!(format, Format::Png | Format::Exr)
            && self.georeference.as_ref().is_some_and(|own| own.crs().is_none() && own.geo_keys().is_some())
    }

    /// The georeferencing that a file of this format will carry. A georeferenced PNG or EXR carries it in an `.aux.xml`
    /// sidecar. `range` is the height range of a 16-bit file.
    pub fn geo_metadata(&self, format: Format, range: Option<Range>) -> GeoMetadata {
        match (format, &self.georeference) {
            (Format::Geotiff, _) => {
                GeoMetadata { has_transform: true, has_crs: self.geo_keys().is_some(), ..GeoMetadata::NONE }
            }
            (Format::Png | Format::Exr, Some(georeference)) => GeoMetadata {
                has_transform: true,
                has_crs: georeference.crs().is_some(),
                auxiliary: Some(self.auxiliary_xml(georeference, range)),
                is_raw: false,
            },
            _ => GeoMetadata { is_raw: matches!(format, Format::F32 | Format::R16), ..GeoMetadata::NONE },
        }
    }

    fn auxiliary_xml(&self, georeference: &Georeference, range: Option<Range>) -> String {
        let mut lines = vec!["<PAMDataset>".to_string()];
        lines.extend(georeference.crs().map(|crs| format!("<SRS>{}</SRS>", as_xml_text(&crs))));
        lines.push(format!(
            "<GeoTransform>{}</GeoTransform>",
            self.transform.map(|number| number.to_string()).join(", ")
        ));
        lines.extend(range.map(|range| {
            let scale = range.span_m() / f64::from(u16::MAX);
            format!(r#"<PAMRasterBand band="1"><Offset>{}</Offset><Scale>{scale}</Scale></PAMRasterBand>"#, range.low_m)
        }));
        lines.join("\n  ") + "\n</PAMDataset>\n"
    }
}

/// Escapes text for XML. Control characters become spaces, because XML cannot represent most of them.
fn as_xml_text(text: &str) -> String {
    let is_unwritable = |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unwritable, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

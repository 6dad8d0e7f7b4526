//! Where a written raster lies.

use super::format::Format;
use super::range::Range;
use thalweg_cli::sidecars::Placing;
use thalweg_engine::{Area, GeoKeys, Georeference, HeightMap, World};

#[derive(Clone)]
pub struct Place {
    /// GDAL's six numbers.
    pub transform: [f64; 6],
    /// That of the user's map, if it has one.
    pub georeference: Option<Georeference>,
}

impl Place {
    /// Without a georeference it lies on a plane in metres, with x east and y north.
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

    /// How a file of this format says where it lies. A PNG or an EXR does so in an `.aux.xml`, if it lies anywhere on Earth.
    /// `range` is that of 16-bit heights.
    pub fn placing(&self, format: Format, range: Option<Range>) -> Placing {
        match (format, &self.georeference) {
            (Format::Geotiff, _) => {
                Placing { has_transform: true, has_crs: self.geo_keys().is_some(), ..Placing::NOWHERE }
            }
            (Format::Png | Format::Exr, Some(georeference)) => Placing {
                has_transform: true,
                has_crs: georeference.crs().is_some(),
                auxiliary: Some(self.auxiliary_xml(georeference, range)),
                is_bare: false,
            },
            _ => Placing { is_bare: matches!(format, Format::F32 | Format::R16), ..Placing::NOWHERE },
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

/// XML has no way to write most control characters.
fn as_xml_text(text: &str) -> String {
    let is_unwritable = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unwritable, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

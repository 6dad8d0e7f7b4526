//! Reads and builds GeoTIFF's GeoKeys, as OGC 19-008 defines them.

use serde::{Deserialize, Serialize};

pub const MODEL: u16 = 1024;
pub const RASTER_TYPE: u16 = 1025;
pub const GEOGRAPHIC_CRS: u16 = 2048;
pub const ANGULAR_UNIT: u16 = 2054;
pub const PROJECTED_CRS: u16 = 3072;
pub const PROJECTED_CITATION: u16 = 3073;
pub const LINEAR_UNIT: u16 = 3076;
pub const LINEAR_UNIT_SIZE: u16 = 3077;
pub const VERTICAL_CRS: u16 = 4096;
pub const VERTICAL_UNIT: u16 = 4099;
pub const CITATION: u16 = 1026;

pub const PROJECTED: u16 = 1;
pub const GEOGRAPHIC: u16 = 2;
pub const USER_DEFINED: u16 = 32767;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const METRE: u16 = 9001;

// The locations of a key's value: inline in its directory entry, or in one of two TIFF tags.
const INLINE: u16 = 0;
const IN_DOUBLES: u16 = 34736;
const IN_TEXT: u16 = 34737;

/// The prefix of WKT in a citation key. Esri and GDAL store a CRS that has no EPSG code in this way.
pub const WKT_PREFIX: &str = "ESRI PE String = ";

/// An entry of the key directory: the key's ID, the location of its value, the value's length, and either the value
/// itself or its offset.
type Entry = [u16; 4];

/// The values of the three tags in which a GeoTIFF gives its coordinate system.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GeoKeys {
    /// `GeoKeyDirectoryTag`.
    pub directory: Vec<u16>,
    /// `GeoDoubleParamsTag`.
    pub doubles: Vec<f64>,
    /// `GeoAsciiParamsTag`.
    pub text: String,
}

impl GeoKeys {
    /// The keys of a local coordinate system in metres, which has no location on Earth.
    pub fn local() -> Self {
        let text = String::from("Thalweg|");
        let name = [CITATION, IN_TEXT, text.len() as u16, 0];
        Self { text, ..Self::default() }.with(vec![inline(MODEL, USER_DEFINED), name, inline(LINEAR_UNIT, METRE)])
    }

    pub(crate) fn of_code(code: u16, is_geographic: bool) -> Self {
        let [model, key] = if is_geographic { [GEOGRAPHIC, GEOGRAPHIC_CRS] } else { [PROJECTED, PROJECTED_CRS] };
        Self::default().with(vec![inline(MODEL, model), inline(key, code)])
    }

    pub(crate) fn of_wkt(wkt: &str) -> Self {
        let text =
            format!("{WKT_PREFIX}{}|", wkt.replace(|character: char| !character.is_ascii() || character == '|', "_"));
        let citation = [PROJECTED_CITATION, IN_TEXT, u16::try_from(text.len()).unwrap_or(u16::MAX), 0];
        Self { text, ..Self::default() }.with(vec![inline(MODEL, USER_DEFINED), citation])
    }

    /// A copy of the keys for an output file whose transform refers to pixel corners. `in_metres` says whether the
    /// source's values were already heights in metres. If they were not, the vertical keys are dropped.
    pub(crate) fn for_writing(&self, in_metres: bool) -> Self {
        let still_holds = |entry: &Entry| entry[0] != RASTER_TYPE && (in_metres || entry[0] < VERTICAL_CRS);
        self.clone().with(self.entries().filter(still_holds).collect())
    }

    fn with(self, mut entries: Vec<Entry>) -> Self {
        entries.push(inline(RASTER_TYPE, PIXEL_IS_AREA));
        entries.sort_unstable();
        let [version, revision, minor] = self.directory.first_chunk().copied().unwrap_or([1, 1, 0]);
        entries.insert(0, [version, revision, minor, entries.len() as u16]);
        Self { directory: entries.into_flattened(), ..self }
    }

    fn entries(&self) -> impl Iterator<Item = Entry> {
        let count = self.directory.get(3).copied().unwrap_or(0);
        self.directory.as_chunks().0.iter().copied().skip(1).take(count.into())
    }

    fn find(&self, key: u16, location: u16) -> Option<Entry> {
        self.entries().find(|entry| entry[..2] == [key, location])
    }

    pub(crate) fn short(&self, key: u16) -> Option<u16> {
        self.find(key, INLINE).map(|entry| entry[3])
    }

    /// The value of `key`, if it is an EPSG code and not undefined or user-defined.
    pub(crate) fn code(&self, key: u16) -> Option<u16> {
        self.short(key).filter(|code| (1..USER_DEFINED).contains(code))
    }

    pub(crate) fn double(&self, key: u16) -> Option<f64> {
        self.doubles.get(usize::from(self.find(key, IN_DOUBLES)?[3])).copied()
    }

    pub(crate) fn all_doubles(&self, key: u16) -> Option<&[f64]> {
        let [_, _, count, first] = self.find(key, IN_DOUBLES)?;
        self.doubles.get(usize::from(first)..)?.get(..count.into())
    }

    pub(crate) fn citation(&self, key: u16) -> Option<&str> {
        self.text.get(usize::from(self.find(key, IN_TEXT)?[3])..)?.split('|').next()
    }

    pub(crate) fn is_pixel_a_point(&self) -> bool {
        self.short(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    pub(crate) fn has_vertical_crs(&self) -> bool {
        self.short(VERTICAL_CRS).is_some()
    }
}

fn inline(key: u16, value: u16) -> Entry {
    [key, INLINE, 1, value]
}

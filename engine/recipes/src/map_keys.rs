//! Reads, scales and validates a height map according to a recipe's `[map]` keys.

use std::path::Path;
use thalweg_config::recipe::{Encoding, Endianness, LandformKind, Spec};
use thalweg_config::schema::KeyError;
use thalweg_error::Result;
use thalweg_rasters::{ByteOrder, HeightMap, MapEncoding, MapOptions, check_cell_shape, extremes_m};

/// The width of the widest allowed map. River positions are stored as `f32` offsets from the map's corner, and at this
/// distance those still resolve a quarter of a metre.
const MAX_WIDTH_M: f64 = 2_500_000.0;
const MAX_HEIGHT_M: f32 = 100_000.0;
/// Ground must reach this height to count as dry land and not as a tidal flat.
const MIN_DRY_HEIGHT_M: f32 = 3.0;

/// Makes `map` the recipe's landform. If the landform was another one, its world size and water level are reset, and
/// `map.lift` is turned on.
pub fn use_map_landform(spec: &mut Spec) {
    if std::mem::replace(&mut spec.landform, LandformKind::Map) != LandformKind::Map {
        spec.size_m = 0.0;
        spec.water_level_m = 0.0;
        spec.map.lift = true;
    }
}

pub fn absolute(folder: &Path, file: &str) -> String {
    std::path::absolute(folder.join(file)).map_or(file.into(), |path| path.to_string_lossy().into())
}

/// Whether two recipes read the same map file with the same options.
pub fn reads_same_map(one: &Spec, other: &Spec) -> bool {
    one.map.file == other.map.file && options(one) == options(other)
}

fn options(spec: &Spec) -> MapOptions {
    let mut options = MapOptions::default();
    options.size = Some(spec.map.size.map(|side| side as usize)).filter(|size| *size != [0; 2]);
    options.byte_order = match spec.map.byte_order {
        Endianness::Auto => None,
        Endianness::Little => Some(ByteOrder::Little),
        Endianness::Big => Some(ByteOrder::Big),
    };
    options.encoding = match spec.map.encoding {
        Encoding::Auto => None,
        Encoding::Grey => Some(MapEncoding::Grey),
        Encoding::TerrainRgb => Some(MapEncoding::TerrainRgb),
        Encoding::Terrarium => Some(MapEncoding::Terrarium),
    };
    options
}

pub fn read(spec: &Spec, progress: impl FnMut(f32)) -> Result<HeightMap> {
    HeightMap::read(Path::new(&spec.map.file), &options(spec), progress)
}

/// Applies the recipe's `map.spacing_m` and `map.range_m` to `map`.
pub fn measured(spec: &Spec, map: &HeightMap) -> Result<HeightMap> {
    // The `f32` is widened through its decimal text, so that samples 0.1 m apart do not drift from those of an export.
    let as_written = |number: f32| number.to_string().parse().unwrap_or(number.into());
    let spacing_m = Some(as_written(spec.map.spacing_m)).filter(|spacing_m| *spacing_m > 0.0);
    map.measured(spacing_m, Some(spec.map.range_m.map(as_written)).filter(|[low, high]| low < high))
}

pub fn check(spec: &Spec, map: &HeightMap) -> Result<(), KeyError> {
    let [across_m, down_m] = map.spacing_m();
    let [columns, rows] = map.size();
    let width_m = (across_m * columns as f64).max(down_m * rows as f64);
    if width_m > MAX_WIDTH_M {
        let [width_km, max_width_km] = [width_m, MAX_WIDTH_M].map(|length_m| (length_m / 1000.0).ceil());
        let problem =
            format!("the map is {width_km} km wide; set a smaller spacing, or cut out {max_width_km} km or less");
        return Err(KeyError::at("map.spacing_m", problem));
    }
    check_cell_shape(map).map_err(|cause| KeyError::at("map.file", cause.to_string()))?;
    let [low_m, high_m] = extremes_m(map);
    if high_m.max(-low_m) > MAX_HEIGHT_M {
        let problem = format!("its heights reach from {low_m} to {high_m} m; scale them to within ±{MAX_HEIGHT_M} m");
        return Err(KeyError::at("map.file", problem));
    }
    let sea_m = sea_level_m(spec, map);
    // A map of a sea floor may lie entirely below sea level. But raising the sea above all the land is a mistake.
    if sea_m > 0.0 && high_m < sea_m + MIN_DRY_HEIGHT_M / 2.0 {
        let problem = format!("{sea_m} m yields no land, as the map reaches {high_m} m at most; lower it");
        return Err(KeyError::at("water_level_m", problem));
    }
    Ok(())
}

/// The height in the map that becomes the world's sea level, height 0. With `map.lift`, a map that has no dry land is
/// lifted clear of the sea.
pub fn sea_level_m(spec: &Spec, map: &HeightMap) -> f32 {
    let [low_m, high_m] = extremes_m(map);
    if spec.map.lift && spec.water_level_m == 0.0 && high_m < MIN_DRY_HEIGHT_M {
        low_m - MIN_DRY_HEIGHT_M
    } else {
        spec.water_level_m
    }
}

pub fn lift_warning(spec: &Spec, map: &HeightMap) -> Option<String> {
    let lift_m = spec.water_level_m - sea_level_m(spec, map);
    (lift_m > 0.0).then(|| {
        format!(
            "the map has no dry land, so it is lifted by {lift_m} m; for its true heights, set `water_level_m` to 0"
        )
    })
}

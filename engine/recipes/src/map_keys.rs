//! What the keys of `[map]` do to a height map.

use std::path::Path;
use thalweg_config::recipe::{Encoding, Endianness, LandformKind, Spec};
use thalweg_config::schema::Fault;
use thalweg_error::Result;
use thalweg_rasters::{ByteOrder, HeightMap, MapEncoding, MapOptions, check_cell_shape, extremes_m};

/// Rivers are kept in f32 from the map's corner, which this far out still holds a quarter of a metre.
const WIDEST_M: f64 = 2_500_000.0;
const HIGHEST_M: f32 = 100_000.0;
/// Ground must reach this high to be more than a tidal flat.
const DRY_M: f32 = 3.0;

/// Also drops the bound that a base recipe's own landform may have.
pub fn switch_on(spec: &mut Spec) {
    if std::mem::replace(&mut spec.landform, LandformKind::Map) != LandformKind::Map {
        spec.size_m = 0.0;
        spec.water_level_m = 0.0;
        spec.map.lift = true;
    }
}

pub fn absolute(folder: &Path, file: &str) -> String {
    std::path::absolute(folder.join(file)).map_or(file.into(), |path| path.to_string_lossy().into())
}

pub fn reads_alike(one: &Spec, other: &Spec) -> bool {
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

pub fn measured(spec: &Spec, map: &HeightMap) -> Result<HeightMap> {
    // By way of the decimal that was written, so that samples 0.1 m apart do not drift from an export's.
    let as_written = |number: f32| number.to_string().parse().unwrap_or(number.into());
    let spacing_m = Some(as_written(spec.map.spacing_m)).filter(|spacing_m| *spacing_m > 0.0);
    map.measured(spacing_m, Some(spec.map.range_m.map(as_written)).filter(|[low, high]| low < high))
}

pub fn check(spec: &Spec, map: &HeightMap) -> Result<(), Fault> {
    let [across_m, down_m] = map.spacing_m();
    let [columns, rows] = map.size();
    let width_m = (across_m * columns as f64).max(down_m * rows as f64);
    if width_m > WIDEST_M {
        let [width_km, widest_km] = [width_m, WIDEST_M].map(|length_m| (length_m / 1000.0).ceil());
        let problem =
            format!("the map is {width_km} km wide; set a smaller spacing, or cut out {widest_km} km or less");
        return Err(Fault::at("map.spacing_m", problem));
    }
    check_cell_shape(map).map_err(|cause| Fault::at("map.file", cause.to_string()))?;
    let [low_m, high_m] = extremes_m(map);
    if high_m.max(-low_m) > HIGHEST_M {
        let problem = format!("its heights reach from {low_m} to {high_m} m; scale them to within ±{HIGHEST_M} m");
        return Err(Fault::at("map.file", problem));
    }
    let sea_m = sea_level_m(spec, map);
    // A sea floor may lie under its own sea. A sea that is raised over all the land is a slip.
    if sea_m > 0.0 && high_m < sea_m + DRY_M / 2.0 {
        let problem = format!("{sea_m} m yields no land, as the map reaches {high_m} m at most; lower it");
        return Err(Fault::at("water_level_m", problem));
    }
    Ok(())
}

/// The map's height that lies at the world's height 0. With `map.lift`, a map with no dry land is lifted clear of the sea.
pub fn sea_level_m(spec: &Spec, map: &HeightMap) -> f32 {
    let [low_m, high_m] = extremes_m(map);
    if spec.map.lift && spec.water_level_m == 0.0 && high_m < DRY_M { low_m - DRY_M } else { spec.water_level_m }
}

pub fn lift_warning(spec: &Spec, map: &HeightMap) -> Option<String> {
    let lift_m = spec.water_level_m - sea_level_m(spec, map);
    (lift_m > 0.0).then(|| {
        format!(
            "the map has no dry land, so it is lifted by {lift_m} m; for its true heights, set `water_level_m` to 0"
        )
    })
}

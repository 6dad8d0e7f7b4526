//! Reads and validates a sketch according to a recipe's `[sketch]` keys.

use crate::map_keys::sea_level_m;
use std::path::Path;
use thalweg_config::recipe::{LandformKind, Spec};
use thalweg_error::{Error, Result};
use thalweg_rasters::HeightMap;
use thalweg_sketches::{self as sketches, Placement, Sketch};

#[derive(Debug)]
pub struct LoadedSketch {
    pub sketch: Sketch,
    pub warnings: Vec<String>,
}

/// Makes the sketch the recipe's only land, unless the recipe has a height map.
pub fn use_sketch_landform(spec: &mut Spec) {
    if spec.landform != LandformKind::Map {
        spec.landform = LandformKind::Continents;
        spec.size_m = 0.0;
        spec.water_level_m = 0.0;
    }
}

/// Whether a change of this key may change how the sketch is read or checked.
pub fn depends_on(key: &str) -> bool {
    ["sketch", "map", "biomes", "landform", "water_level_m"].contains(&key.trim().split('.').next().unwrap_or_default())
}

/// Reads the sketch that `spec` names or contains. `origin` is the recipe's name in messages.
pub fn read(origin: &str, spec: &Spec, map: Option<&HeightMap>) -> Result<LoadedSketch> {
    let keys = &spec.sketch;
    let name = if keys.file.is_empty() { origin } else { &keys.file };
    let in_sketch = |problem: String| Error::Input(format!("{name}: {problem}"));
    let (sketch, mut warnings) = if keys.file.is_empty() {
        sketches::parse(&keys.geojson, Placement::World)
            .map_err(|problem| in_sketch(format!("`sketch.geojson`: {problem}")))?
    } else {
        let origin_deg = Some(keys.origin_deg.map(f64::from)).filter(|origin_deg| *origin_deg != [0.0; 2]);
        sketches::read(Path::new(name), map.map_or(Placement::Alone { origin_deg }, Placement::OnMap))?
    };
    let biomes: Vec<&str> = spec.biomes.iter().map(|biome| biome.name.as_str()).collect();
    let checked = match map {
        Some(map) => sketches::check_on_map(&sketch, &biomes, map, sea_level_m(spec, map)),
        // The sketch is checked when the recipe is given its map.
        None if spec.landform == LandformKind::Map => Ok(Vec::new()),
        None => sketches::check(&sketch, &biomes),
    };
    warnings.extend(checked.map_err(in_sketch)?);
    Ok(LoadedSketch { sketch, warnings })
}

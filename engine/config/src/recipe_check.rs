//! Validates the constraints on a recipe that a single key's range cannot express.

use crate::recipe::{Biome, Caves, Geology, LandformKind, Spec};
use crate::schema::KeyError;

const MIN_WORLD_M: f32 = 256.0;
const MIN_CONTINENT_WORLD_M: f32 = 8000.0;
const MIN_MAINLAND_WORLD_M: f32 = 200_000.0;

pub fn check(spec: &Spec) -> Result<(), KeyError> {
    let require =
        |holds: bool, key: &str, problem: String| if holds { Ok(()) } else { Err(KeyError::at(key, problem)) };
    let ordered = |key: String, [low, high]: [f32; 2]| {
        require(low <= high, &key, format!("{low} is above {high}; put the lower number first"))
    };
    let continents = spec.landform == LandformKind::Continents;
    let smallest = match spec.landform {
        LandformKind::Continents => MIN_CONTINENT_WORLD_M,
        LandformKind::Mainlands => MIN_MAINLAND_WORLD_M,
        LandformKind::Endless | LandformKind::Blocks | LandformKind::Map => MIN_WORLD_M,
    };
    let is_map = spec.landform == LandformKind::Map;
    require(!is_map || spec.size_m == 0.0, "size_m", "the land around a map has a coast of its own; use 0".into())?;
    if spec.has_sketch() && !is_map {
        require(continents, "landform", "a sketch needs `continents` or `map`; use one, or remove the sketch".into())?;
        require(spec.size_m == 0.0, "size_m", "the sketch decides the size of the land; use 0".into())?;
        require(spec.water_level_m == 0.0, "water_level_m", "the sketch decides the coast; use 0".into())?;
    }
    let [low_m, high_m] = spec.map.range_m;
    let problem = format!("{low_m} is not below {high_m}; put the lower number first");
    require(low_m < high_m || spec.map.range_m == [0.0; 2], "map.range_m", problem)?;
    require(spec.map.size.iter().all(|side| side.fract() == 0.0), "map.size", "use whole numbers".into())?;
    let problem =
        format!("{} m is too small for this landform; use at least {smallest}, or 0 for no bound", spec.size_m);
    require(spec.size_m == 0.0 || spec.size_m >= smallest, "size_m", problem)?;
    require(
        !continents || spec.continents.land >= 0.05,
        "continents.land",
        "this yields no land; use 0.05 or more".into(),
    )?;
    let highest = highest_ground_m(spec);
    let water = spec.water_level_m;
    if spec.landform == LandformKind::Endless && highest <= water.min(0.0) {
        let key = if spec.endless.curve.is_empty() { "endless.layers" } else { "endless.curve" };
        return Err(KeyError::at(key, "this yields no land; let it rise above 0 m"));
    }
    let problem = format!("{water} m yields no land, as the ground reaches {highest} m at most; lower it");
    require(water < highest, "water_level_m", problem)?;
    require(
        !continents || water >= 0.0,
        "water_level_m",
        "continents need 0 or more; raise `continents.land` instead".into(),
    )?;
    require(
        spec.landform != LandformKind::Mainlands || water == 0.0,
        "water_level_m",
        "mainlands need 0; change `mainlands.land` instead".into(),
    )?;
    require(
        !spec.erosion.strength.is_empty(),
        "erosion.strength",
        "the list is empty; give at least one number".into(),
    )?;
    let rising = spec.endless.curve.windows(2).all(|pair| pair[0][0] < pair[1][0]) && spec.endless.curve.len() != 1;
    require(rising, "endless.curve", "give two or more pairs whose first numbers rise".into())?;
    require(spec.biomes.iter().any(|biome| biome.weight > 0.0), "biomes", "give one biome a `weight` above 0".into())?;
    for biome in &spec.biomes {
        let keys = ["temperature_c", "rainfall_mm", "height_m", "wetness", "soil", "salinity"];
        for (key, range) in keys.iter().zip(biome.ranges()) {
            ordered(format!("biomes.{}.{key}", biome.name), range)?;
        }
    }
    for (index, layer) in spec.ground.iter().enumerate() {
        ordered(format!("ground.{index}.slope_deg"), layer.slope_deg)?;
        let problem = format!("{} is above `end_m`; lower it", layer.start_m);
        require(layer.start_m <= layer.end_m, &format!("ground.{index}.start_m"), problem)?;
    }
    Ok(())
}

fn highest_ground_m(spec: &Spec) -> f32 {
    match spec.landform {
        LandformKind::Continents => spec.continents.peak_m,
        LandformKind::Mainlands => spec.mainlands.peak_m,
        LandformKind::Blocks => spec.blocks.amplitude_m,
        // A map's heights are checked separately, once the map has been read.
        LandformKind::Map => f32::MAX,
        LandformKind::Endless => {
            let curve = spec.endless.curve.iter().map(|pair| pair[1]).reduce(f32::max);
            curve.unwrap_or_else(|| spec.endless.layers.iter().map(|layer| layer.amplitude_m.abs()).sum())
        }
    }
}

impl Spec {
    pub fn has_sketch(&self) -> bool {
        !self.sketch.file.is_empty() || !self.sketch.geojson.is_empty()
    }

    pub fn has_caves(&self) -> bool {
        self.caves != Caves::default()
    }

    /// Whether any key adds rock formations or caves to the landform.
    pub fn has_rock_features(&self) -> bool {
        let Geology { canyons, volcanoes, karst, dunes, glaciers, fjords_m, stacks, .. } = self.geology;
        self.has_caves() || [canyons, volcanoes, karst, dunes, glaciers, fjords_m, stacks] != [0.0; 7]
    }
}

impl Biome {
    /// The biome's preferred range on each climate axis, in the order of `ClimateSample::axes`.
    #[inline]
    pub fn ranges(&self) -> [[f32; 2]; 6] {
        [self.temperature_c, self.rainfall_mm, self.height_m, self.wetness, self.soil, self.salinity]
    }
}

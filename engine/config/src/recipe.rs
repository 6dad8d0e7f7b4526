//! Every key of a world recipe, with its default and range.

use crate::Style;
use crate::schema::{Colour, choice, table};

choice! {
    LandformKind { Continents = "continents", Endless = "endless", Blocks = "blocks", Mainlands = "mainlands", Map = "map", }
}
choice! { Endianness { Auto = "auto", Little = "little", Big = "big", } }
choice! { Encoding { Auto = "auto", Grey = "grey", TerrainRgb = "terrain-rgb", Terrarium = "terrarium", } }
choice! { NoiseKind { Perlin = "perlin", Simplex = "simplex", Cellular = "cellular", } }
choice! {
    Form { Plain = "plain", Ridged = "ridged", Billow = "billow", Terraced = "terraced", Dunes = "dunes", Channels = "channels", }
}
choice! {
    /// What the ground is made of.
    #[non_exhaustive]
    Material {
        Grass = "grass", ForestFloor = "forest_floor", Rock = "rock", Scree = "scree", Sand = "sand", Mud = "mud",
        Snow = "snow",
    }
}
choice! { BlockSurface { Grass = "grass", Sand = "sand", Stone = "stone", } }
choice! {
    /// What can grow or lie on the ground: trees, then knee-high things, then ground cover.
    Species {
        Oak = "oak", Birch = "birch", Spruce = "spruce", Pine = "pine", Palm = "palm", Cactus = "cactus",
        Bush = "bush", Boulder = "boulder", Reed = "reed", Grass = "grass", Flower = "flower",
    }
}

table! { Layer {
    /// The kind of noise.
    noise: NoiseKind = NoiseKind::Perlin;
    /// How the noise is shaped.
    form: Form = Form::Plain;
    /// Size of the largest features, in metres.
    wavelength_m: f32 = 1000.0, 1 => 1_000_000;
    /// Metres by which the layer raises or lowers the ground at most.
    amplitude_m: f32 = 50.0, -10_000 => 10_000;
    /// How many scales of noise are summed.
    octaves: u32 = 3, 1 => 12;
    /// How much finer each octave is than the last.
    lacunarity: f32 = 2.0, 1.1 => 4;
    /// How much weaker each octave is than the last.
    persistence: f32 = 0.5, 0 => 1;
    /// Metres by which domain warp bends the features.
    warp_m: f32 = 0.0, 0 => 100_000;
    /// How many times longer features are across the wind than along it.
    stretch: f32 = 1.0, 0.1 => 10;
    /// Number of steps in the `terraced` form, which only raises the ground.
    terraces: u32 = 4, 1 => 64;
    /// In `endless` land, the layer fades in as the layers before it rise from 0 to this many metres; 0 is everywhere.
    mask_m: f32 = 0.0, 0 => 10_000;
}}

table! { Endless {
    /// Noise layers that are summed. Octaves finer than 128 m are left to `relief` and `detail`.
    layers: Vec<Layer> = vec![Layer { wavelength_m: 9000.0, amplitude_m: 900.0, octaves: 6, ..Layer::default() }];
    /// The height curve: `[summed, final]` pairs in metres, joined by lines. Empty changes nothing.
    curve: Vec<[f32; 2]> = Vec::new(), -20_000 => 20_000;
}}

table! { Blocks {
    /// What the ground is made of.
    surface: BlockSurface = BlockSurface::Grass;
    /// Height of the hills, in metres.
    amplitude_m: f32 = 36.0, 1 => 1000;
    /// Hills per kilometre.
    frequency_per_km: f32 = 4.0, 0.1 => 100;
}}

table! { Continents {
    /// Width of a continent with its share of sea, in metres.
    size_m: f32 = 80_000.0, 16_000 => 96_000;
    /// How much of that width is land.
    land: f32 = 0.7, 0 => 1;
    /// Height of the highest range, in metres.
    peak_m: f32 = 2900.0, 20 => 8000;
    /// Uplift of the lowlands as a share of the ranges'.
    hills: f32 = 0.11, 0.005 => 1;
    /// Width of a tectonic plate, in metres.
    plate_m: f32 = 26_000.0, 4000 => 80_000;
    /// How deep rift valleys sink, in metres.
    rift_m: f32 = 140.0, 0 => 2000;
    /// The steepest mountainside, in degrees.
    talus_deg: f32 = 32.0, 5 => 60;
    /// How far the land breaks up into islands.
    islands: f32 = 0.12, 0 => 1;
    /// Width of an island, in metres.
    island_size_m: f32 = 6000.0, 1000 => 40_000;
    /// How gently land falls off to the sea: 0 is cliffs, 1 wide lowlands.
    island_softness: f32 = 0.5, 0 => 1;
    /// Lakes per 1,000 km² of land.
    lakes: f32 = 12.0, 0 => 100;
    /// Catchment in km² at which a stream becomes a river.
    river_km2: f32 = 1.8, 0.5 => 10_000;
    /// How strongly rivers wind on plains.
    meander: f32 = 1.0, 0 => 2;
}}

table! { Mainlands {
    /// Width of a continent with its share of sea, in metres.
    size_m: f32 = 1_600_000.0, 300_000 => 1_600_000;
    /// The share of land around the origin. Other continents have less, by luck.
    land: f32 = 0.5, 0.1 => 0.7;
    /// About the height of the highest range, in metres.
    peak_m: f32 = 4400.0, 500 => 8000;
    /// Height of the highest plateaus, in metres.
    plateau_m: f32 = 1100.0, 0 => 4000;
    /// Multiplies the uplift of the lowlands.
    hills: f32 = 1.0, 0.1 => 4;
    /// Width of a tectonic plate, in metres.
    plate_m: f32 = 520_000.0, 100_000 => 1_000_000;
    /// The steepest mountainside, in degrees.
    talus_deg: f32 = 32.0, 10 => 50;
    /// How deeply ice has carved high, cold ranges.
    glaciers: f32 = 1.0, 0 => 1;
    /// Height of the highest sea cliffs, in metres.
    cliffs_m: f32 = 70.0, 0 => 200;
    /// Small lakes per 1,000 km² of land.
    lakes: f32 = 1.5, 0 => 20;
    /// Large lakes per 100,000 km² of land.
    great_lakes: f32 = 3.0, 0 => 10;
    /// Catchment in km² at which a stream becomes a river, under 900 mm of rain. Dry land needs more.
    river_km2: f32 = 2.5, 1 => 1000;
    /// How strongly rivers wind on plains.
    meander: f32 = 1.0, 0 => 1;
}}

table! { Map {
    /// A height map or a folder of tiles, counted from the recipe file's folder. Naming one sets `landform` to `map`.
    file: String = String::new();
    /// Metres between samples; 0 is what the file says, or else 1.
    spacing_m: f32 = 0.0, 0 => 100_000;
    /// The heights of black and white, in metres, for a picture or floats from 0 to 1. `[0, 0]` is what the file says, or else 0 to a fifth of its width.
    range_m: [f32; 2] = [0.0, 0.0], -20_000 => 20_000;
    /// The columns and rows of a bare file; `[0, 0]` is square.
    size: [f32; 2] = [0.0, 0.0], 0 => 1_048_576;
    /// The byte order of a bare file. `auto` is little-endian, and refuses a file that looks otherwise.
    byte_order: Endianness = Endianness::Auto;
    /// What a picture's colours mean. `auto` refuses a picture whose colours do not show which it is.
    encoding: Encoding = Encoding::Auto;
    /// Whether a map with no dry land is lifted clear of the sea. Giving `water_level_m` turns this off.
    lift: bool = true;
    /// Catchment in km² at which a stream becomes a river. A small map needs less, and a coarse or a huge one more.
    river_km2: f32 = 1.5, 0.01 => 100_000;
    /// Whether closed basins fill with lakes. If not, rivers cut their way out.
    flood_basins: bool = true;
}}

table! { Detail {
    /// Strength of the bumps that each level adds.
    roughness: f32 = 1.0, 0 => 4;
    /// Strength of the downhill furrows that each level adds to slopes.
    gullies: f32 = 1.0, 0 => 4;
    /// How far soil keeps small bumps, furrows and rain from slopes that are gentle enough to hold it.
    soil: f32 = 0.0, 0 => 1;
    /// Strength of the ledges and cliffs that hard beds make in steep ground, with scree below them.
    ledges: f32 = 0.0, 0 => 1;
}}

table! { Erosion {
    /// Raindrops per cell on every level.
    droplets_per_cell: f32 = 1.0, 0 => 8;
    /// Cells that a droplet travels.
    steps: u32 = 16, 1 => 32;
    /// Strength on each level, from 0.25 m cells up to 64 m. The last entry serves the levels left out.
    strength: Vec<f32> = vec![0.25, 0.35, 0.55, 0.8, 1.0], 0 => 4;
    /// How much of its direction a droplet keeps at each step.
    inertia: f32 = 0.25, 0 => 0.95;
    /// Share of its surplus load that a droplet drops at each step.
    deposition: f32 = 0.25, 0 => 1;
    /// Ground steeper than this many degrees slumps.
    talus_deg: f32 = 48.0, 10 => 85;
    /// Rounds of slumping.
    thermal_passes: u32 = 2, 0 => 16;
}}

table! { Climate {
    /// Mean temperature at sea level, in °C.
    temperature_c: f32 = 13.5, -60 => 60;
    /// How many °C warmer or colder a region can be.
    temperature_range_c: f32 = 12.0, 0 => 50;
    /// Cooling with height, in °C per kilometre.
    lapse_c_per_km: f32 = 9.0, 0 => 30;
    /// Mean rainfall, in millimetres a year.
    rainfall_mm: f32 = 950.0, 0 => 10_000;
    /// Width of a warm, cold, wet or dry region, in metres.
    region_m: f32 = 42_000.0, 1000 => 1_000_000;
    /// Metres from an equator to a pole, with belts of warmth and rain between; 0 is no belts. The origin is temperate.
    belts_m: f32 = 0.0, 0 => 20_000_000;
    /// Where the wind blows from, in degrees clockwise from north.
    wind_deg: f32 = 250.0, 0 => 360;
    /// How much rain mountains wring from the wind.
    rain_shadow: f32 = 1.0, 0 => 4;
    /// How abruptly one biome gives way to the next.
    biome_sharpness: f32 = 1.0, 0.1 => 10;
}}

table! { Plant {
    /// What grows.
    kind: Species = Species::Oak;
    /// Share of the possible places that it takes in the thick of a stand.
    density: f32 = 0.3, 0 => 1;
    /// How far it keeps to stands: 0 is spread evenly, 1 leaves wide clearings.
    clustering: f32 = 0.5, 0 => 1;
    /// Colour of leaves, petals or stone.
    colour: Colour = Colour(0x4f7331);
}}

table! { Biome {
    /// An entry with the name of a biome in the base recipe edits that biome; any other, or one with no name, adds one.
    name: String = "land".into();
    /// Its claim where several biomes fit; 0 removes it.
    weight: f32 = 1.0, 0 => 1000;
    /// The temperatures it likes, in °C.
    temperature_c: [f32; 2] = [-200.0, 200.0], -200 => 200;
    /// The rainfall it likes, in millimetres a year.
    rainfall_mm: [f32; 2] = [0.0, 100_000.0], 0 => 100_000;
    /// The heights it likes, in metres.
    height_m: [f32; 2] = [-20_000.0, 20_000.0], -20_000 => 20_000;
    /// The wetness from drainage that it likes.
    wetness: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// The depth of soil that it likes.
    soil: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// The salinity it likes.
    salinity: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// Its own landform: noise layers, with the keys of `endless.layers`.
    relief: Vec<Layer> = Vec::new();
    /// Multiplies `detail`.
    roughness: f32 = 1.0, 0 => 4;
    /// How much of the erosion it takes.
    erodibility: f32 = 1.0, 0 => 1;
    /// Height of level steps cut into its slopes, in metres; 0 is none.
    terrace_m: f32 = 0.0, 0 => 500;
    /// What covers gentle ground.
    cover: Material = Material::Grass;
    /// Colour of the cover.
    colour: Colour = Colour(0x62803a);
    /// Colour of the cover's dry patches.
    patch_colour: Colour = Colour(0x8a8f48);
    /// Colour of its rock and scree.
    rock_colour: Colour = Colour(0x7c7468);
    /// What grows in it.
    plants: Vec<Plant> = Vec::new();
}}

table! { GroundLayer {
    /// What the layer is made of. Later layers cover earlier ones.
    material: Material = Material::Rock;
    /// Its colour. For rock and scree it multiplies the biome's `rock_colour`.
    tint: Colour = Colour(0xffffff);
    /// Height at which it starts, in metres.
    start_m: f32 = -20_000.0, -20_000 => 20_000;
    /// Height at which it ends, in metres.
    end_m: f32 = 20_000.0, -20_000 => 20_000;
    /// The slopes that it lies on, in degrees.
    slope_deg: [f32; 2] = [0.0, 90.0], 0 => 90;
    /// It lies only where it is colder than this, in °C.
    below_c: f32 = 200.0, -200 => 200;
    /// Metres of height over which it fades.
    blend_m: f32 = 2.0, 0.01 => 2000;
    /// Degrees of slope over which it fades.
    blend_deg: f32 = 8.0, 0.1 => 45;
}}

table! { Water {
    /// Colour of shallow water.
    shallow: Colour = Colour(0x3f9a96);
    /// Colour of deep water.
    deep: Colour = Colour(0x143f5e);
    /// Water freezes below this many °C.
    freezes_c: f32 = -2.0, -200 => 200;
}}

table! { Sky {
    /// Colour overhead at noon.
    zenith: Colour = Colour(0x4a80d4);
    /// Colour of the horizon and the haze at noon.
    horizon: Colour = Colour(0xbcd4ec);
    /// Colour of the sun at noon.
    sun: Colour = Colour(0xfff6e6);
    /// Share of the sky under cloud.
    clouds: f32 = 0.42, 0 => 1;
    /// Multiplies the thickness of the haze.
    haze: f32 = 1.0, 0 => 10;
}}

table! { Sites {
    /// Villages per 1,000 km² of land.
    villages: f32 = 14.0, 0 => 50;
    /// The steepest road, as rise over run.
    road_grade: f32 = 0.14, 0.04 => 0.3;
}}

table! { Spec {
    /// One line about the world.
    description: String = String::new();
    /// What makes the largest shapes. Only `continents`, `mainlands` and `map` have rivers, lakes and villages.
    landform: LandformKind = LandformKind::Continents;
    /// Width of a bounded world, in metres, with open sea around it; 0 is endless.
    size_m: f32 = 0.0, 0 => 10_000_000;
    /// Metres by which the sea stands higher against the land. Sea level itself is always height 0.
    water_level_m: f32 = 0.0, -2000 => 8000;
    /// The style that `view.style = "auto"` picks.
    style: Style = Style::Smooth;
    /// The `continents` landform.
    continents: Continents = Continents::default();
    /// The `mainlands` landform: continents a thousand kilometres wide.
    mainlands: Mainlands = Mainlands::default();
    /// The `map` landform: a height map of your own.
    map: Map = Map::default();
    /// The `endless` landform.
    endless: Endless = Endless::default();
    /// The `blocks` landform.
    blocks: Blocks = Blocks::default();
    /// Noise layers added everywhere, with the keys of `endless.layers`.
    relief: Vec<Layer> = Vec::new();
    /// Small shapes.
    detail: Detail = Detail::default();
    /// Droplet and thermal erosion.
    erosion: Erosion = Erosion::default();
    /// Temperature and rain.
    climate: Climate = Climate::default();
    /// Villages and roads.
    sites: Sites = Sites::default();
    /// Rivers, lakes and sea.
    water: Water = Water::default();
    /// Sky and haze.
    sky: Sky = Sky::default();
    /// Materials laid over the biomes' cover.
    ground: Vec<GroundLayer> = Vec::new();
    /// Kinds of country, chosen by climate.
    biomes: Vec<Biome> = Vec::new();
}}

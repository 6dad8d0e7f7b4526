//! Declares every key of a world recipe, with its default and range.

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
    /// The shaping function that is applied to the noise.
    form: Form = Form::Plain;
    /// Size of the largest features, in metres.
    wavelength_m: f32 = 1000.0, 1 => 1_000_000;
    /// The maximum height by which the layer raises or lowers the ground, in metres.
    amplitude_m: f32 = 50.0, -10_000 => 10_000;
    /// The number of octaves of noise that are summed.
    octaves: u32 = 3, 1 => 12;
    /// The frequency of each octave, as a multiple of the previous octave's.
    lacunarity: f32 = 2.0, 1.1 => 4;
    /// The amplitude of each octave, as a fraction of the previous octave's.
    persistence: f32 = 0.5, 0 => 1;
    /// The strength of the domain warp that distorts the features, in metres; 0 is none.
    warp_m: f32 = 0.0, 0 => 100_000;
    /// Stretches the features by this factor at right angles to the wind (`climate.wind_deg`).
    stretch: f32 = 1.0, 0.1 => 10;
    /// The number of steps in the `terraced` form. That form raises the ground, and never lowers it.
    terraces: u32 = 4, 1 => 64;
    /// Only in `endless.layers`: the layer fades in as the sum of the layers before it rises from 0 to this many
    /// metres; 0 applies the layer everywhere.
    mask_m: f32 = 0.0, 0 => 10_000;
}}

table! { Endless {
    /// Noise layers that are summed to give the height. Octaves finer than 128 m are dropped, except a layer's first;
    /// use `relief` and `detail` for finer shapes.
    layers: Vec<Layer> = vec![Layer { wavelength_m: 9000.0, amplitude_m: 900.0, octaves: 6, ..Layer::default() }];
    /// A curve that remaps the summed height: `[summed, final]` pairs in metres, interpolated linearly. An empty list
    /// changes nothing.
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
    /// Width of a continent together with the sea around it, in metres.
    size_m: f32 = 80_000.0, 16_000 => 96_000;
    /// The amount of land; at 1, land covers about two thirds of the area of a continent and its surrounding sea. The
    /// `continents` landform needs at least 0.05.
    land: f32 = 0.7, 0 => 1;
    /// Height of the highest range, in metres.
    peak_m: f32 = 2900.0, 20 => 8000;
    /// Uplift of the lowlands, as a fraction of the uplift of the mountain ranges.
    hills: f32 = 0.11, 0.005 => 1;
    /// Width of a tectonic plate, in metres.
    plate_m: f32 = 26_000.0, 4000 => 80_000;
    /// Depth of rift valleys, in metres.
    rift_m: f32 = 140.0, 0 => 2000;
    /// The talus angle of mountainsides, which limits their slope, in degrees.
    talus_deg: f32 = 32.0, 5 => 60;
    /// How strongly the land breaks up into islands.
    islands: f32 = 0.12, 0 => 1;
    /// Width of an island, in metres.
    island_size_m: f32 = 6000.0, 1000 => 40_000;
    /// How gently the land slopes down to the sea: 0 gives cliffs, and 1 gives wide lowlands.
    island_softness: f32 = 0.5, 0 => 1;
    /// Lakes per 1,000 km² of land.
    lakes: f32 = 12.0, 0 => 100;
    /// Catchment in km² at which a stream becomes a river.
    river_km2: f32 = 1.8, 0.5 => 10_000;
    /// How strongly rivers meander on plains.
    meander: f32 = 1.0, 0 => 2;
}}

table! { Mainlands {
    /// Width of a continent together with the sea around it, in metres.
    size_m: f32 = 1_600_000.0, 300_000 => 1_600_000;
    /// The fraction of land in the continent at the origin. Other continents have a random, smaller fraction.
    land: f32 = 0.5, 0.1 => 0.7;
    /// Approximate height of the highest mountain range, in metres.
    peak_m: f32 = 4400.0, 500 => 8000;
    /// Height of the highest plateaus, in metres.
    plateau_m: f32 = 1100.0, 0 => 4000;
    /// Multiplies the uplift of the lowlands.
    hills: f32 = 1.0, 0.1 => 4;
    /// Width of a tectonic plate, in metres.
    plate_m: f32 = 520_000.0, 100_000 => 1_000_000;
    /// The talus angle of mountainsides, which limits their slope, in degrees.
    talus_deg: f32 = 32.0, 10 => 50;
    /// Strength of the glacial erosion that carves troughs and cirques into high, cold mountain ranges.
    glaciers: f32 = 1.0, 0 => 1;
    /// Height of the highest sea cliffs, in metres.
    cliffs_m: f32 = 70.0, 0 => 200;
    /// Small lakes per 1,000 km² of land.
    lakes: f32 = 1.5, 0 => 20;
    /// Large lakes per 100,000 km² of land.
    great_lakes: f32 = 3.0, 0 => 10;
    /// Catchment in km² at which a stream becomes a river, where 900 mm of rain falls a year. Drier land needs a larger
    /// catchment.
    river_km2: f32 = 2.5, 1 => 1000;
    /// How strongly rivers meander on plains.
    meander: f32 = 1.0, 0 => 1;
}}

table! { Map {
    /// The path of a height map or a folder of tiles, relative to the recipe file's folder. Naming one sets `landform`
    /// to `map`.
    file: String = String::new();
    /// Metres between samples; 0 uses the file's own spacing, or 1 m if it has none.
    spacing_m: f32 = 0.0, 0 => 100_000;
    /// The heights of black and white, in metres, for an image or for floats from 0 to 1. `[0, 0]` uses the file's own
    /// heights, or else 0 to a fifth of the map's width.
    range_m: [f32; 2] = [0.0, 0.0], -20_000 => 20_000;
    /// The number of columns and rows of a raw (headerless) file; `[0, 0]` assumes that it is square.
    size: [f32; 2] = [0.0, 0.0], 0 => 1_048_576;
    /// The byte order of a raw file. `auto` reads it as little-endian, and rejects a file that looks big-endian.
    byte_order: Endianness = Endianness::Auto;
    /// How an image's colours encode heights. `auto` detects the encoding, and rejects the image if it cannot.
    encoding: Encoding = Encoding::Auto;
    /// Whether a map with no dry land is lifted clear of the sea. Giving `water_level_m` turns this off.
    lift: bool = true;
    /// Catchment in km² at which a stream becomes a river. The threshold is lowered automatically for a small map, and
    /// raised for a coarse or a very large one.
    river_km2: f32 = 1.5, 0.01 => 100_000;
    /// Whether closed basins fill with lakes. If false, rivers cut an outlet through each basin's rim.
    flood_basins: bool = true;
    /// Whether basins below sea level hold sea although they are not joined to it. If false, they are land.
    inland_seas: bool = false;
}}

table! { Sketch {
    /// The path of a GeoJSON sketch, relative to the recipe file's folder. Unless the landform is `map`, a sketch sets
    /// `landform` to `continents`, and is the world's only land.
    file: String = String::new();
    /// The sketch itself, in the world's metres, as a save stores it. It is used if `sketch.file` is empty.
    geojson: String = String::new();
    /// The longitude and latitude that a sketch in degrees has at the world's origin; `[0, 0]` chooses a round position
    /// near the middle of its land.
    origin_deg: [f32; 2] = [0.0, 0.0], -180 => 180;
}}

table! { Detail {
    /// Strength of the bumps that each LOD level adds.
    roughness: f32 = 1.0, 0 => 4;
    /// Strength of the downhill furrows that each LOD level adds to slopes.
    gullies: f32 = 1.0, 0 => 4;
    /// How strongly soil suppresses small bumps, furrows and rain erosion on slopes that are gentle enough to hold it.
    soil: f32 = 0.0, 0 => 1;
    /// Strength of the ledges and cliffs that hard rock strata form in steep ground, with scree below them.
    ledges: f32 = 0.0, 0 => 1;
}}

table! { Rivers {
    /// How strongly rivers vary in width and depth, with pools, bars, cut banks, islands, braids, steps and springs.
    beds: f32 = 0.0, 0 => 1;
    /// The fraction of the steep streams that have a high waterfall, with a plunge pool and a gorge below it.
    falls: f32 = 0.0, 0 => 1;
    /// Size of the deltas, spits and headlands in lakes.
    shores: f32 = 0.0, 0 => 1;
}}

table! { Geology {
    /// Width of a province, which is an area of one kind of rock, in metres.
    province_m: f32 = 12_000.0, 3000 => 100_000;
    /// How strongly provinces colour the rock, and how much its beds differ in thickness and dip.
    strata: f32 = 0.0, 0 => 1;
    /// The fraction of the sandstone provinces that are tableland, with canyons, mesas and buttes.
    canyons: f32 = 0.0, 0 => 1;
    /// The fraction of the basalt provinces that have a volcano, cinder cones and lava fields.
    volcanoes: f32 = 0.0, 0 => 1;
    /// The fraction of the limestone provinces that have sinkholes and, unless they are cold, towers.
    karst: f32 = 0.0, 0 => 1;
    /// The fraction of the sand provinces that have a dune field, where they are dry or on a low coast.
    dunes: f32 = 0.0, 0 => 1;
    /// How thickly glaciers fill high, cold valleys.
    glaciers: f32 = 0.0, 0 => 1;
    /// Height of the fjord walls on cold coasts, in metres. On `mainlands`, the sea also reaches in between them.
    fjords_m: f32 = 0.0, 0 => 1000;
    /// The fraction of the sea cliffs that have stacks in front of them.
    stacks: f32 = 0.0, 0 => 1;
}}

table! { Caves {
    /// The fraction of the suitable squares of 4 km that have a cave: a passage in limestone, a shelter in sandstone, or
    /// a sea cave.
    caves: f32 = 0.0, 0 => 1;
    /// The fraction of the suitable squares of 4 km that have an arch or a natural bridge.
    arches: f32 = 0.0, 0 => 1;
}}

table! { Erosion {
    /// Erosion droplets per cell, on every LOD level.
    droplets_per_cell: f32 = 1.0, 0 => 8;
    /// The number of cells that a droplet travels.
    steps: u32 = 16, 1 => 32;
    /// Erosion strength on each LOD level, from 0.25 m cells up to 64 m cells. The last entry applies to all remaining
    /// levels.
    strength: Vec<f32> = vec![0.25, 0.35, 0.55, 0.8, 1.0], 0 => 4;
    /// How much of its direction a droplet keeps at each step.
    inertia: f32 = 0.25, 0 => 0.95;
    /// The fraction of its excess sediment that a droplet deposits at each step.
    deposition: f32 = 0.25, 0 => 1;
    /// The talus angle, in degrees. Thermal erosion moves material down slopes that are steeper than this.
    talus_deg: f32 = 48.0, 10 => 85;
    /// Iterations of thermal erosion (slumping).
    thermal_passes: u32 = 2, 0 => 16;
}}

table! { Climate {
    /// Mean temperature at sea level, in °C.
    temperature_c: f32 = 13.5, -60 => 60;
    /// How far a region's temperature can differ from the mean, in °C.
    temperature_range_c: f32 = 12.0, 0 => 50;
    /// The lapse rate: the fall in temperature with height, in °C per kilometre.
    lapse_c_per_km: f32 = 9.0, 0 => 30;
    /// Mean rainfall, in millimetres a year.
    rainfall_mm: f32 = 950.0, 0 => 10_000;
    /// Width of a warm, cold, wet or dry region, in metres.
    region_m: f32 = 42_000.0, 1000 => 1_000_000;
    /// Metres from an equator to a pole, with latitude belts of temperature and rainfall between them; 0 turns the
    /// belts off. The origin is temperate.
    belts_m: f32 = 0.0, 0 => 20_000_000;
    /// Where the wind blows from, in degrees clockwise from north.
    wind_deg: f32 = 250.0, 0 => 360;
    /// Strength of rain shadows: how much moisture mountains remove from the wind.
    rain_shadow: f32 = 1.0, 0 => 4;
    /// How abruptly one biome gives way to the next.
    biome_sharpness: f32 = 1.0, 0.1 => 10;
}}

table! { Plant {
    /// The kind of plant or rock.
    kind: Species = Species::Oak;
    /// The fraction of candidate positions that have this plant, in the densest part of a stand.
    density: f32 = 0.3, 0 => 1;
    /// How strongly the plant clusters into stands: 0 spreads it evenly, and 1 leaves wide clearings.
    clustering: f32 = 0.5, 0 => 1;
    /// Colour of leaves, petals or stone.
    colour: Colour = Colour(0x4f7331);
}}

table! { Biome {
    /// The biome's name. An entry with the name of a biome in the base recipe edits that biome. An entry with any other
    /// name, or with none, adds a biome.
    name: String = "land".into();
    /// The biome's relative weight where several biomes fit; 0 removes the biome.
    weight: f32 = 1.0, 0 => 1000;
    /// The range of temperatures that the biome prefers, in °C.
    temperature_c: [f32; 2] = [-200.0, 200.0], -200 => 200;
    /// The range of rainfall that the biome prefers, in millimetres a year.
    rainfall_mm: [f32; 2] = [0.0, 100_000.0], 0 => 100_000;
    /// The range of heights that the biome prefers, in metres.
    height_m: [f32; 2] = [-20_000.0, 20_000.0], -20_000 => 20_000;
    /// The range of ground wetness, from drainage, that the biome prefers.
    wetness: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// The range of soil depth that the biome prefers.
    soil: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// The range of salinity that the biome prefers.
    salinity: [f32; 2] = [0.0, 1.0], 0 => 1;
    /// Noise layers that are added only in this biome, with the keys of `endless.layers`.
    relief: Vec<Layer> = Vec::new();
    /// Multiplies the strength of `detail` in this biome.
    roughness: f32 = 1.0, 0 => 4;
    /// The fraction of the erosion that applies in this biome.
    erodibility: f32 = 1.0, 0 => 1;
    /// Height of the terraces that are cut into the biome's slopes, in metres; 0 is none.
    terrace_m: f32 = 0.0, 0 => 500;
    /// The material that covers gently sloping ground.
    cover: Material = Material::Grass;
    /// Colour of the cover.
    colour: Colour = Colour(0x62803a);
    /// Colour of the cover's dry patches.
    patch_colour: Colour = Colour(0x8a8f48);
    /// Colour of the biome's rock and scree.
    rock_colour: Colour = Colour(0x7c7468);
    /// The plants that grow in the biome.
    plants: Vec<Plant> = Vec::new();
}}

table! { GroundLayer {
    /// What the layer is made of. Later layers cover earlier ones.
    material: Material = Material::Rock;
    /// The layer's colour. For rock and scree it multiplies the biome's `rock_colour`.
    tint: Colour = Colour(0xffffff);
    /// Height at which the layer starts, in metres.
    start_m: f32 = -20_000.0, -20_000 => 20_000;
    /// Height at which the layer ends, in metres.
    end_m: f32 = 20_000.0, -20_000 => 20_000;
    /// The range of slopes that the layer covers, in degrees.
    slope_deg: [f32; 2] = [0.0, 90.0], 0 => 90;
    /// The layer appears only where it is colder than this, in °C.
    below_c: f32 = 200.0, -200 => 200;
    /// Metres of height over which the layer fades.
    blend_m: f32 = 2.0, 0.01 => 2000;
    /// Degrees of slope over which the layer fades.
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
    /// The fraction of the sky that is covered by cloud.
    clouds: f32 = 0.42, 0 => 1;
    /// Multiplies the thickness of the haze.
    haze: f32 = 1.0, 0 => 10;
}}

table! { Sites {
    /// Villages per 1,000 km² of land.
    villages: f32 = 14.0, 0 => 50;
    /// The maximum gradient of a road, as rise over run.
    road_grade: f32 = 0.14, 0.04 => 0.3;
    /// Lays settlements out as towns, with a square, an inn, yards, hedged fields, a mill or a quay, and houses that
    /// suit the climate. A settlement that no road reaches is left out.
    towns: bool = false;
}}

table! { Spec {
    /// A one-line description of the world.
    description: String = String::new();
    /// The generator of the largest shapes. Only `continents`, `mainlands` and `map` have rivers, lakes and villages.
    landform: LandformKind = LandformKind::Continents;
    /// Width of a bounded world, in metres. Open sea surrounds it. 0 makes the world endless.
    size_m: f32 = 0.0, 0 => 10_000_000;
    /// Raises the sea relative to the land by this many metres. Sea level itself is always height 0.
    water_level_m: f32 = 0.0, -2000 => 8000;
    /// The rendering style that is used when the setting `view.style` is `auto`.
    style: Style = Style::Smooth;
    /// The `continents` landform.
    continents: Continents = Continents::default();
    /// The `mainlands` landform: continents a thousand kilometres wide.
    mainlands: Mainlands = Mainlands::default();
    /// The `map` landform: a height map of your own.
    map: Map = Map::default();
    /// A drawing that directs the land, or adds to a height map.
    sketch: Sketch = Sketch::default();
    /// The `endless` landform.
    endless: Endless = Endless::default();
    /// The `blocks` landform.
    blocks: Blocks = Blocks::default();
    /// Noise layers added everywhere, with the keys of `endless.layers`.
    relief: Vec<Layer> = Vec::new();
    /// Small-scale terrain detail.
    detail: Detail = Detail::default();
    /// The beds of rivers and the shores of lakes.
    rivers: Rivers = Rivers::default();
    /// Kinds of rock, and the country that they make.
    geology: Geology = Geology::default();
    /// Caves, arches and overhangs.
    caves: Caves = Caves::default();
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
    /// Material layers, such as beach sand, rock and snow, that are painted over each biome's `cover` by height, slope
    /// and temperature.
    ground: Vec<GroundLayer> = Vec::new();
    /// The biomes, among which the local climate chooses.
    biomes: Vec<Biome> = Vec::new();
}}

//! A released recipe keeps its land, bit for bit.

use crate::release::{FIRST, SECOND, THIRD};
use crate::sandbox::{Sandbox, TOOLS};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Fine and coarse levels, one spacing that is resampled, the root level, and the sketch of far continents.
const SPACINGS_M: [f64; 8] = [0.25, 1.0, 3.0, 4.0, 16.0, 64.0, 256.0, 1024.0];
/// The finest level is refined from every level up to 64 m, and the coarsest reads the regions' proxies.
const QUICK_SPACINGS_M: [f64; 2] = [0.25, 1024.0];
/// More than a chunk, so that every grid crosses edges and a corner.
const GRID_SIDE: usize = 161;
/// Reaches across a continent.
const FEATURE_RADIUS_M: f64 = 40_000.0;
/// Each released kind of feature with its released properties. Other kinds and properties may come.
const FEATURES: [(&str, &[&str]); 4] =
    [("river", &["ends_in", "width_m"]), ("lake", &["level_m"]), ("village", &["size"]), ("road", &["width_m"])];
const BUILDINGS: [&str; 5] = ["cottage", "farmhouse", "tower", "well", "bridge"];

/// What a release's pins cover beyond `FEATURES` and `BUILDINGS`.
struct Scope {
    /// The kinds of feature whose geometry is pinned together with their names.
    named: &'static [&'static str],
    buildings: &'static [&'static str],
}

/// In 8887ea2 rivers had no names.
const FIRST_SCOPE: Scope = Scope { named: &["lake", "village"], buildings: &[] };
const SECOND_SCOPE: Scope = Scope { named: &["lake", "village", "river"], buildings: &[] };
const THIRD_SCOPE: Scope = Scope {
    named: &[
        "lake", "village", "river", "street", "field", "peak", "fall", "cave", "arch", "passage", "canyon", "volcano",
        "karst", "dunes", "glacier", "fjord", "stack",
    ],
    buildings: &["cabin", "adobe", "longhouse", "inn", "mill", "quay"],
};
const PROBED: [&str; 7] = ["x", "z", "height_m", "water_m", "biome", "temperature_c", "rainfall_mm"];

type Pins = BTreeMap<String, String>;

/// A place in one world, with what the release made of it.
#[derive(Serialize, Deserialize)]
struct Site {
    world: String,
    seed: String,
    at: [f64; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    edits: Option<String>,
    #[serde(default)]
    pins: Pins,
}

/// Without `THALWEG_THOROUGH`, only each recipe's first site is checked, and only at `QUICK_SPACINGS_M`.
fn is_thorough() -> bool {
    ["THALWEG_THOROUGH", "THALWEG_RECORD"].iter().any(|name| std::env::var_os(name).is_some())
}

/// `THALWEG_SPACINGS` lists the only spacings to check, for an emulator that is too slow for all.
fn is_surveyed(spacing_m: f64) -> bool {
    let listed = |list: String| list.split(' ').any(|word| word.parse::<f64>().unwrap() == spacing_m);
    std::env::var("THALWEG_SPACINGS").map_or(is_thorough() || QUICK_SPACINGS_M.contains(&spacing_m), listed)
}

fn checksum(bytes: &[u8]) -> String {
    format!("{:08x}", crc32fast::hash(bytes))
}

/// How many lines there are, and a checksum that does not depend on their order.
fn digest(lines: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = lines.collect();
    lines.sort();
    format!("{} of them, {}", lines.len(), checksum(lines.join("\n").as_bytes()))
}

/// Every bit of a JSON value, however its numbers were spelled.
fn exactly(value: &Value) -> String {
    match value {
        Value::Number(number) => format!("{:016x}", number.as_f64().unwrap().to_bits()),
        Value::Array(items) => format!("[{}]", items.iter().map(exactly).collect::<Vec<_>>().join(",")),
        other => other.to_string(),
    }
}

fn grey_pixels(png: Vec<u8>) -> Vec<u8> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

struct Survey {
    sandbox: Sandbox,
    /// The options that pick the world and the place.
    options: String,
    pins: Pins,
}

impl Survey {
    fn of(site: &Site, scope: &Scope) -> Pins {
        let [x, z] = site.at;
        let edits = site.edits.as_ref().map(|file| format!("--edits {file}")).unwrap_or_default();
        let options = format!("--world {} --seed {} --at {x},{z} {edits}", site.world, site.seed);
        let sandbox = Sandbox::empty().with(FIRST, "recipes").with(SECOND, "maps").with(SECOND, "edits");
        let sandbox = sandbox.with(THIRD, "edits").with(THIRD, "sketches");
        let mut survey = Self { sandbox, options, pins: Pins::new() };
        survey.spawn();
        survey.features(scope.named);
        survey.buildings(scope.buildings);
        for spacing_m in SPACINGS_M.into_iter().filter(|spacing_m| is_surveyed(*spacing_m)) {
            survey.grids(spacing_m);
        }
        survey.pins
    }

    fn run(&self, command: &str) -> String {
        self.sandbox.run(TOOLS, &format!("{command} {}", self.options))
    }

    fn spawn(&mut self) {
        let spawn: Value = serde_json::from_str(&self.run("probe --spawn")).unwrap();
        let fields: Vec<String> = PROBED.iter().chain(&["yaw_deg"]).map(|field| exactly(&spawn[field])).collect();
        let x = spawn["x"].as_f64().unwrap();
        let z = spawn["z"].as_f64().unwrap();
        self.pins.insert("spawn".into(), format!("at {x},{z}, {}", checksum(fields.concat().as_bytes())));
    }

    fn features(&mut self, named: &[&str]) {
        self.run(&format!("features --radius {FEATURE_RADIUS_M} --out features.json"));
        let collection = self.sandbox.json("features.json");
        let all = collection["features"].as_array().unwrap();
        let describe = |kind: &str, properties: &[&str]| {
            let of_kind = all.iter().filter(|feature| feature["properties"]["kind"] == kind);
            digest(of_kind.map(|feature| {
                let values: String = properties.iter().map(|name| exactly(&feature["properties"][name])).collect();
                format!("{} {} {values}", feature["geometry"]["type"], exactly(&feature["geometry"]["coordinates"]))
            }))
        };
        for (kind, properties) in FEATURES {
            self.pins.insert(format!("{kind}s"), describe(kind, properties));
        }
        for kind in named {
            self.pins.insert(format!("{kind} names"), describe(kind, &["name"]));
        }
    }

    fn buildings(&mut self, more: &[&str]) {
        self.run("export --centre --size 129 --spacing 4 --layers plants --out props.f32");
        let table = String::from_utf8(self.sandbox.bytes("props_plants.csv")).unwrap();
        let rows = table.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let buildings = rows.filter(|cells| BUILDINGS.contains(&cells[0]) || more.contains(&cells[0]));
        // Kind, x, y, z, yaw and scale. More columns may follow.
        self.pins.insert("buildings".into(), digest(buildings.map(|cells| cells[..6].join(","))));
    }

    fn grids(&mut self, spacing_m: f64) {
        let export = format!("export --centre --size {GRID_SIDE} --spacing {spacing_m} --layers water,biome");
        let summary: Value = serde_json::from_str(&self.run(&format!("{export} --out grid.f32"))).unwrap();
        let indices = grey_pixels(self.sandbox.bytes("grid_biome.png"));
        let biomes: String = indices.iter().map(|index| summary["biomes"][usize::from(*index)].to_string()).collect();
        let layers = [
            ("heights", self.sandbox.bytes("grid.f32")),
            ("water", self.sandbox.bytes("grid_water_surface.f32")),
            ("biomes", biomes.into_bytes()),
        ];
        for (name, bytes) in layers {
            self.pins.insert(format!("{name} at {spacing_m} m"), checksum(&bytes));
        }
    }
}

/// `THALWEG_RECORD=1` fills in the sites that have no pins yet. It never changes one that has.
fn check(path: &Path, scope: &Scope) {
    let mut sites: Vec<Site> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(!sites.is_empty());
    if std::env::var_os("THALWEG_RECORD").is_some() {
        for site in sites.iter_mut().filter(|site| site.pins.is_empty()) {
            site.pins = Survey::of(site, scope);
        }
        std::fs::write(path, serde_json::to_string_pretty(&sites).unwrap() + "\n").unwrap();
    }
    // One file's sites may be of several recipes.
    let mut checked_worlds = BTreeSet::new();
    for site in sites.into_iter().filter(|site| checked_worlds.insert(site.world.clone()) || is_thorough()) {
        let found = Survey::of(&site, scope);
        let is_left_out = |what: &str| {
            SPACINGS_M.iter().any(|spacing_m| !is_surveyed(*spacing_m) && what.ends_with(&format!(" at {spacing_m} m")))
        };
        let compared = site.pins.keys().filter(|what| !is_left_out(what)).chain(found.keys());
        let changed: BTreeSet<_> = compared.filter(|what| found.get(*what) != site.pins.get(*what)).collect();
        assert!(changed.is_empty(), "{} with seed {} has changed: {changed:#?}", site.world, site.seed);
    }
}

macro_rules! keeps_its_land {
    ($release:ident, $scope:ident: $($name:ident),+) => {$(
        #[test]
        fn $name() {
            check(&$release.file(concat!("land/", stringify!($name), ".json")), &$scope);
        }
    )+};
}
keeps_its_land!(FIRST, FIRST_SCOPE: earth, archipelago, oasis, jagged, plains, frozen, alien, endless, blocks, recipe_files);
keeps_its_land!(SECOND, SECOND_SCOPE: terra, height_map, river_names, sculpted);
keeps_its_land!(THIRD, THIRD_SCOPE: wilds, sketch, dam);

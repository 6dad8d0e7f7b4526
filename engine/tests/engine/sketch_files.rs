//! Reading, checking, storing and watching the files of sketches.

use serde_json::{Value, json};
use std::path::Path;
use std::time::{Duration, Instant};
use thalweg_engine::{Error, Recipe, RecipeWatcher, Result, ShapeKind, Sketch};

fn feature(properties: Value, geometry: &str, coordinates: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": geometry, "coordinates": coordinates}})
}

fn square(half_m: f64) -> Value {
    json!([[-half_m, -half_m], [half_m, -half_m], [half_m, half_m], [-half_m, half_m], [-half_m, -half_m]])
}

fn land() -> Value {
    feature(json!({"kind": "land"}), "Polygon", json!([square(5000.0)]))
}

fn peak(height_m: f64) -> Value {
    feature(json!({"kind": "peak", "name": "Ben", "height_m": height_m}), "Point", json!([2000, 1000]))
}

fn river(name: &str, line: Value) -> Value {
    feature(json!({"kind": "river", "name": name}), "LineString", line)
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn load(contents: impl AsRef<[u8]>) -> Result<Recipe> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Mine.GeoJSON");
    std::fs::write(&file, contents).unwrap();
    Recipe::load(file.to_str().unwrap())
}

fn text_of(contents: impl AsRef<[u8]>) -> String {
    load(contents).unwrap().sketch().unwrap().to_geojson()
}

#[test]
fn a_file_as_a_gis_saves_it_is_the_same_sketch() {
    let clean = collection(&[land(), peak(800.0)]);
    let open_ring: Value =
        square(5000.0).as_array().unwrap()[..4].iter().map(|at| json!([at[0].to_string(), at[1], 12])).collect();
    let untidy = json!({"TYPE": "featurecollection", "crs": {"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}, "Features": [
        feature(json!({"KIND": " Land ", "name": null, "height_m": "", "fid": 1}), "MULTIPOLYGON", json!([[open_ring]])),
        {"type": "Feature", "properties": {"kind": "town"}, "geometry": null},
        feature(json!({"Kind": "PEAK", "Name": "Ben ", "HEIGHT_M": "800 m"}), "MultiPoint", json!([[2000, 1000]])),
    ]});
    let with_mark = format!("\u{feff}{untidy:#}").replace('\n', "\r\n");
    assert_eq!(text_of(&with_mark), text_of(&clean));
    assert_eq!(text_of(with_mark.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()), text_of(&clean));
    assert_eq!(load(&clean).unwrap().sketch().unwrap().shapes[1].points, [[2000.0, -1000.0]]);
    assert_eq!(text_of(text_of(&clean)), text_of(&clean));
}

#[test]
fn degrees_and_web_mercator_become_metres_on_the_ground() {
    // At 60° north a degree of longitude is 55.80 km, and one of latitude 111.41 km.
    let box_at = |west: f64| [[west, 59.95], [west + 0.2, 59.95], [west + 0.2, 60.05], [west, 60.05]];
    let mercator = |[east, north]: [f64; 2]| {
        [east.to_radians(), north.to_radians().tan().asinh()].map(|radians| 6_378_137.0 * radians)
    };
    let file = |ring: [[f64; 2]; 4], crs: Value| json!({"crs": crs, "features": [feature(json!({"kind": "land"}), "Polygon", json!([ring]))]});
    for file in [
        file(box_at(9.9), Value::Null),
        file(box_at(179.9).map(|[east, north]| [(east + 180.0) % 360.0 - 180.0, north]), Value::Null),
        file(box_at(369.9), Value::Null),
        file(box_at(9.9).map(mercator), json!({"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})),
    ] {
        let recipe = load(file.to_string()).unwrap();
        let [east, south] = recipe.sketch().unwrap().shapes[0].points[1];
        assert!((east - 5588.0).abs() < 15.0 && (south - 5570.0).abs() < 15.0, "{east}, {south} from {file}");
        assert!(recipe.warnings()[0].contains("latitude 60 "), "{:?}", recipe.warnings());
    }
}

#[test]
fn a_sketch_that_cannot_be_names_its_feature_and_the_cure() {
    let point = |properties: Value, at: Value| feature(properties, "Point", at);
    let lake = |name: &str, x: f64, level_m: f64| {
        feature(
            json!({"kind": "lake", "name": name, "level_m": level_m}),
            "Polygon",
            json!([[[x, -300], [x + 800.0, -300], [x + 400.0, 600]]]),
        )
    };
    let main = || river("Main", json!([[-3000, 0], [5100, 0]]));
    let many_points: Value = (0..30_001).map(|index| json!([index, index % 2])).collect();
    let cases: Vec<(Vec<Value>, &[&str])> = vec![
        (
            vec![point(json!({"kind": "town", "name": "Atlantis"}), json!([9000, 0]))],
            &["feature 2 (town \"Atlantis\")", "at sea; move it"],
        ),
        (
            vec![peak(800.0), river("Up", json!([[-2000, 1000], [5100, 1000]]))],
            &["river \"Up\"", "over feature 2 (peak \"Ben\")", "around"],
        ),
        (
            vec![main(), feature(json!({"kind": "ridge"}), "LineString", json!([[0, -2000], [0, 2000]]))],
            &["river \"Main\"", "split the ridge"],
        ),
        (
            vec![main(), river("Cross", json!([[0, 3000], [0, -5100]]))],
            &["river \"Cross\"", "crosses feature 2", "where the two meet"],
        ),
        (vec![main(), river("Arm", json!([[0, 0], [0, -5100]]))], &["river \"Arm\"", "branches off"]),
        (vec![river("Strait", json!([[-6000, 0], [6000, 0]]))], &["both of its ends are at sea"]),
        (
            vec![main(), lake("Low", -2000.0, 20.0), lake("High", 1000.0, 90.0)],
            &["would climb from feature 3", "lower `level_m`"],
        ),
        (
            vec![lake("Deep", 0.0, 30.0), point(json!({"kind": "village"}), json!([400, 0]))],
            &["feature 3 (village)", "onto the shore"],
        ),
        (vec![peak(7000.0)], &["too near the sea", "3500 m inland"]),
        (vec![peak(-5.0)], &["`height_m` is -5", "from 10 to 8000"]),
        (
            vec![point(json!({"kind": "peak", "height_m": "1,200"}), json!([0, 0]))],
            &["`height_m`", "\"1,200\"", "no comma"],
        ),
        (vec![point(json!({"kind": "vulcano"}), json!([0, 0]))], &["feature 2", "the nearest is `volcano`"]),
        (vec![point(json!({"name": "Nowhere"}), json!([0, 0]))], &["\"Nowhere\"", "no `kind`"]),
        (vec![point(json!({"kind": "lake"}), json!([0, 0]))], &["draw it as a Polygon"]),
        (
            vec![feature(json!({"kind": "biome", "name": "forrest"}), "Polygon", json!([square(900.0)]))],
            &["the nearest is `forest`"],
        ),
        (vec![feature(json!({"kind": "land"}), "Polygon", json!([square(400_000.0)]))], &["800 km wide", "600 km"]),
        (vec![peak(800.0); 1000], &["more than 1000 features"]),
        (vec![river("Long", many_points)], &["more than 30000 points; simplify"]),
    ];
    for (features, phrases) in cases {
        let Err(Error::Input(message)) = load(collection(&[vec![land()], features].concat())) else {
            panic!("{phrases:?} is accepted")
        };
        assert!(
            message.contains("Mine.GeoJSON: ") && phrases.iter().all(|phrase| message.contains(phrase)),
            "{message}"
        );
    }
    for (contents, phrase) in
        [("{\"features\": [", "line 1"), ("[]", "FeatureCollection"), ("{\"features\": []}", "draw some `land`")]
    {
        assert!(load(contents).unwrap_err().to_string().contains(phrase), "{contents}");
    }
}

#[test]
fn rivers_that_are_drawn_backwards_are_turned_round() {
    let rivers = [
        river("Side", json!([[1000, 30], [0, 3000]])),
        river("Main", json!([[5100, 0], [-3000, 0]])),
        river("Right", json!([[0, -3000], [2000, -20]])),
    ];
    let warnings = load(collection(&[&[land()], &rivers[..]].concat())).unwrap().warnings();
    let is_turned =
        |name: &str| warnings.iter().any(|warning| warning.contains(name) && warning.contains("turned round"));
    assert_eq!(["Side", "Main", "Right"].map(is_turned), [true, true, false]);
}

#[test]
fn a_stored_recipe_carries_its_sketch_and_no_path() {
    let recipe = load(collection(&[land(), peak(800.0)])).unwrap();
    let stored = recipe.without_map().to_toml();
    assert!(!stored.contains("Mine.GeoJSON"));
    let restored = Recipe::from_saved("save", &stored).unwrap();
    assert_eq!(restored.sketch(), recipe.sketch());
    assert_eq!(Recipe::for_sketch(recipe.sketch().unwrap()).unwrap().to_toml(), stored);
    let mut oasis = Recipe::load("oasis").unwrap();
    assert!(oasis.set_sketch(&Sketch::default()).is_err() && oasis.sketch().is_none());
}

fn next(watcher: &RecipeWatcher) -> Result<Recipe> {
    let started = Instant::now();
    loop {
        assert!(started.elapsed() < Duration::from_secs(90), "the edit was never noticed");
        match watcher.poll() {
            Some(reloaded) => return reloaded,
            None => std::thread::sleep(Duration::from_millis(10)),
        }
    }
}

#[test]
fn a_watcher_follows_the_recipe_and_whichever_sketch_it_names() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join("new"), text).unwrap();
        std::fs::rename(folder.path().join("new"), folder.path().join(name)).unwrap();
    };
    write("one.geojson", &collection(&[land(), peak(800.0)]));
    write("world.toml", "sketch.file = 'one.geojson'");
    let name = folder.path().join("world.toml");
    let recipe = Recipe::load_with(name.to_str().unwrap(), [("sky.haze", "3")], |_| {}).unwrap();
    write("one.geojson", &collection(&[land(), peak(900.0)]));
    let watcher = RecipeWatcher::start(&recipe, || {}).unwrap();
    let peak_m = |recipe: &Recipe| {
        recipe.sketch().unwrap().shapes.iter().find(|shape| shape.kind == ShapeKind::Peak).unwrap().height_m
    };
    assert_eq!(peak_m(&next(&watcher).unwrap()), Some(900.0));

    write("world.toml", "sketch.file = 'two.geojson'");
    assert!(next(&watcher).unwrap_err().to_string().contains("two.geojson"));
    write("two.geojson", &collection(&[land(), peak(500.0)]));
    let reloaded = next(&watcher).unwrap();
    assert_eq!((peak_m(&reloaded), reloaded.get("sky.haze").as_deref()), (Some(500.0), Some("3.0")));
    assert!(RecipeWatcher::start(&Recipe::load("earth").unwrap(), || {}).is_none());
}

#[test]
fn the_shipped_sketches_load_without_warnings() {
    for name in ["island", "canyons", "fjords"] {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../docs/sketches/{name}.geojson"));
        assert_eq!(Recipe::load(file.to_str().unwrap()).unwrap().warnings(), [""; 0]);
    }
}

//! The saves, settings and recipes that releases wrote open whole, and on the same land.

use crate::release::{FIRST, Release, SECOND, THIRD};
use crate::sandbox::{FLIGHTS_S, GAME, Sandbox, TOOLS};
use serde_json::Value;
use std::path::Path;

/// The player stands on triangles, whose making is free to change a little.
const FOOTING_TOLERANCE_M: f64 = 0.25;
const STAND: &str = "fly --headless --no-draw --speed 0 --config software --set view.distance_m=100";

fn contains(found: &toml::Value, expected: &toml::Value) -> bool {
    match (found, expected) {
        (toml::Value::Table(found), toml::Value::Table(expected)) => {
            expected.iter().all(|(key, inner)| found.get(key).is_some_and(|found| contains(found, inner)))
        }
        (toml::Value::Array(found), toml::Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(found, inner)| contains(found, inner))
        }
        _ => found == expected,
    }
}

/// Every key of the `expected` TOML has its value in `found`, which may have more.
#[track_caller]
pub fn assert_contains(found: &str, expected: &str) {
    let parse = |text: &str| toml::Value::Table(text.parse().unwrap());
    assert!(contains(&parse(found), &parse(expected)), "expected\n{expected}\nin\n{found}");
}

#[test]
fn settings_files_mean_what_they_did() {
    let sandbox = Sandbox::empty().with(FIRST, "settings");
    for name in ["menus", "tuned"] {
        let resolved = sandbox.run(TOOLS, &format!("check --config settings/{name}.toml"));
        let written = FIRST.text(&format!("settings/{name}.values.toml"));
        assert_contains(&resolved, &written);
    }
    let resolved = sandbox.run(TOOLS, "check --config settings/resolved.toml");
    assert_contains(&resolved, &FIRST.text("settings/resolved.toml"));
}

#[test]
fn a_recipe_file_and_the_file_resolved_from_it_mean_what_they_did() {
    let sandbox = Sandbox::empty().with(FIRST, "recipes");
    for name in ["moor.toml", "moor.resolved.toml"] {
        let resolved = sandbox.run(TOOLS, &format!("check --world recipes/{name}"));
        assert_contains(&resolved, &FIRST.text("recipes/moor.resolved.toml"));
    }
}

#[test]
fn the_later_releases_resolved_files_mean_what_they_did() {
    for (release, recipe) in [(SECOND, "recipes/terra.resolved.toml"), (THIRD, "recipes/wilds.resolved.toml")] {
        let sandbox = Sandbox::empty().with(release, "settings").with(release, "recipes");
        for (flag, file) in [("--config", "settings/resolved.toml"), ("--world", recipe)] {
            assert_contains(&sandbox.run(TOOLS, &format!("check {flag} {file}")), &release.text(file));
        }
    }
}

/// The contents of the save of this name.
fn find_save(saves: &Path, name: &str) -> Value {
    let files = std::fs::read_dir(saves).unwrap().map(|entry| entry.unwrap().path().join("save.json"));
    let mut all = files.map(|file| serde_json::from_slice::<Value>(&std::fs::read(file).unwrap()).unwrap());
    all.find(|save| save["name"] == name).unwrap()
}

fn place_of(thing: &Value) -> [f64; 3] {
    serde_json::from_value(thing["position"].clone()).unwrap()
}

/// Opens a recorded save, and then drops the player onto the ground where the release left them standing.
fn assert_opens_on_the_same_land(name: &str) {
    let sandbox = Sandbox::empty().with(FIRST, "saves");
    let released = find_save(&FIRST.file("saves"), name);
    let [x, y, z] = place_of(&released["player"]);

    sandbox.run(GAME, &format!("{STAND} --seconds 0.1 --set game.day_minutes=0 --save {name}"));
    let reopened = find_save(&sandbox.path("saves"), name);
    for field in ["/seed", "/hour", "/player/yaw_deg", "/player/pitch_deg", "/player/flying", "/player/third_person"] {
        assert_eq!(reopened.pointer(field), released.pointer(field), "{field}");
    }
    for discovery in released["discoveries"].as_array().unwrap() {
        assert!(reopened["discoveries"].as_array().unwrap().contains(discovery), "{discovery} is lost");
    }
    let [reopened_x, _, reopened_z] = place_of(&reopened["player"]);
    assert_eq!([reopened_x, reopened_z], [x, z]);

    sandbox.run(GAME, &format!("{STAND} --seconds 0.1 --save {name} --at {x},{z}"));
    let [_, ground_m, _] = place_of(&find_save(&sandbox.path("saves"), name)["player"]);
    assert!((ground_m - y).abs() < FOOTING_TOLERANCE_M, "the ground was at {y} m, and is at {ground_m} m");
    let count = |saves: &Path| std::fs::read_dir(saves).unwrap().count();
    assert_eq!(count(&sandbox.path("saves")), count(&FIRST.file("saves")), "it was not found, but made anew");
}

#[test]
fn a_save_with_discoveries_opens() {
    assert_opens_on_the_same_land("Journey");
}

#[test]
fn a_save_with_a_recipe_of_its_own_opens() {
    assert_opens_on_the_same_land("Moor/Ödland");
}

#[test]
fn a_save_that_the_window_wrote_opens() {
    assert_opens_on_the_same_land("Blocks");
}

/// The release wrote one name into both biomes, and itself reopened this save 3.9 m lower.
#[test]
fn a_save_whose_biomes_had_no_names_opens() {
    assert_opens_on_the_same_land("Nameless");
}

/// Peaks and falls are not among `features`, so this is the only way to their names from outside.
#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn each_kind_of_place_is_discovered_where_it_was_and_under_its_name() {
    let released = find_save(&FIRST.file("saves"), "Journey");
    let sandbox = Sandbox::empty();
    for kind in ["village", "town", "peak", "lake", "fall"] {
        let place = released["discoveries"].as_array().unwrap().iter().find(|place| place["kind"] == kind).unwrap();
        let [x, _, z] = place_of(place);
        let is_it = |other: &Value| ["name", "kind", "position"].iter().all(|field| other[field] == place[field]);
        let is_discovered = FLIGHTS_S.iter().any(|seconds| {
            sandbox.run(GAME, &format!("{STAND} --seconds {seconds} --save Again --at {x},{z}"));
            find_save(&sandbox.path("saves"), "Again")["discoveries"].as_array().unwrap().iter().any(is_it)
        });
        assert!(is_discovered, "{place}");
    }
}

/// A checksum of the heights around a place in a save.
#[derive(serde::Deserialize)]
struct Ground {
    save: String,
    at: String,
    heights: String,
}

/// Plays on in each of a release's three saves, and returns the folder in which that was done.
fn assert_saves_open_whole(release: Release) -> Sandbox {
    let sandbox = Sandbox::empty().with(release, "saves");
    let grounds: [Ground; 3] = serde_json::from_str(&release.text("ground-of-saves.json")).unwrap();
    for Ground { save, at, heights } in grounds {
        let released = find_save(&release.file("saves"), &save);
        sandbox.run(GAME, &format!("{STAND} --seconds 0.1 --set game.day_minutes=0 --save {save}"));
        let reopened = find_save(&sandbox.path("saves"), &save);
        let played_s = |save: &Value| save["played_s"].as_f64().unwrap();
        assert!(played_s(&reopened) > played_s(&released), "{save} was not played on");
        for field in ["/seed", "/hour", "/age_h", "/journal/waypoint", "/journal/taught", "/journal/record/glided_m"] {
            assert_eq!(reopened.pointer(field), released.pointer(field), "{save}: {field}");
        }
        for list in ["/discoveries", "/journal/rumours", "/journal/goals"] {
            let items = |save: &Value| save.pointer(list).unwrap().as_array().unwrap().clone();
            assert!(items(&reopened).starts_with(&items(&released)), "{save}: {list}");
        }

        sandbox.run(TOOLS, &format!("export --save {save} --at {at} --centre --size 65 --spacing 1 --out ground.f32"));
        assert_eq!(format!("{:08x}", crc32fast::hash(&sandbox.bytes("ground.f32"))), heights, "{save}");
    }
    sandbox
}

#[test]
fn saves_with_a_map_with_strokes_and_with_a_journey_open_whole() {
    assert_saves_open_whole(SECOND);
}

#[test]
fn saves_with_an_expedition_with_a_sketch_and_with_a_dam_open_whole() {
    let sandbox = assert_saves_open_whole(THIRD);
    let [released, reopened] = [THIRD.file("saves"), sandbox.path("saves")].map(|saves| find_save(&saves, "Descent"));
    for part in ["journey", "earlier", "pack", "camps", "gathered"] {
        let released = released["expedition"].get(part).unwrap();
        assert_holds(&reopened["expedition"][part], released, part);
    }
}

/// Every value in `released` is in `found`, whose objects may have more fields.
fn assert_holds(found: &Value, released: &Value, path: &str) {
    match released {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, inner)| assert_holds(&found[name], inner, &format!("{path}/{name}")))
        }
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{path}");
            items.iter().enumerate().for_each(|(index, item)| assert_holds(&found[index], item, path));
        }
        _ => assert_eq!(found, released, "{path}"),
    }
}

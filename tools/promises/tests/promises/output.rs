//! Every field of the JSON that a release printed or wrote is still there, with its type.

use crate::release::{FIRST, Release, SECOND, THIRD};
use crate::sandbox::{FLIGHTS_S, GAME, Sandbox, TOOLS};
use serde_json::Value;
use std::mem::discriminant;

/// A recorded null may be anything now. Of a list, the first item stands for all.
fn assert_shape(found: &Value, released: &Value, path: &str) {
    if released.is_null() {
        return;
    }
    assert_eq!(discriminant(found), discriminant(released), "{path} was {released}, and is {found}");
    for (name, inner) in released.as_object().into_iter().flatten() {
        let field = found.get(name).unwrap_or_else(|| panic!("{path} has lost `{name}`"));
        assert_shape(field, inner, &format!("{path}/{name}"));
    }
    if let Some(first) = released.get(0) {
        assert_shape(&found[0], first, &format!("{path}/0"));
    }
}

fn assert_like(releases: &[Release], name: &str, found: &Value) {
    for release in releases {
        let released = serde_json::from_str(&release.text(&format!("output/{name}.json"))).unwrap();
        assert_shape(found, &released, name);
    }
}

#[test]
fn the_report_and_the_list_of_saves_keep_their_fields() {
    let sandbox = Sandbox::empty();
    // The view soon fills, and any frame counts as a stall.
    let settings = "--config software --set view.distance_m=100 --set stalls.frame_ms=0.1";
    let flight = "fly --headless --no-draw --world blocks --speed 0 --save Home --report report.json";
    let mut reports = FLIGHTS_S.iter().map(|seconds| {
        sandbox.run(GAME, &format!("{flight} {settings} --seconds {seconds}"));
        sandbox.json("report.json")
    });
    let report = reports.find(|report| !report["full_view_ms"].is_null()).expect("the view never filled");
    assert_like(&[FIRST, SECOND, THIRD], "report", &report);
    assert_like(&[FIRST, SECOND, THIRD], "saves", &sandbox.run_for_json(GAME, "saves --json"));
}

#[test]
fn the_tools_keep_their_fields() {
    let sandbox = Sandbox::empty();
    let commands = [
        ("probe", "probe --spawn"),
        ("export", "export --at 0,0 --size 33 --spacing 64 --out land.f32"),
        ("export-unity", "export --at 0,0 --size 65 --spacing 64 --tile 33 --for unity --layers biome --out u.raw"),
        ("export-unreal", "export --at 0,0 --size 127 --spacing 64 --for unreal --out land.png"),
        ("export-godot", "export --at 0,0 --size 256 --spacing 64 --for godot --out land.exr"),
        ("erode", "erode land.f32 eroded.f32 --spacing 64"),
    ];
    for (name, command) in commands {
        assert_like(&[FIRST, SECOND], name, &sandbox.run_for_json(TOOLS, &format!("{command} --world endless")));
    }
}

#[test]
fn the_export_of_a_georeferenced_map_keeps_its_fields() {
    let sandbox = Sandbox::empty().with(SECOND, "maps");
    let summary =
        sandbox.run_for_json(TOOLS, "export --world maps/coast.asc --at 0,0 --size 33 --spacing 64 --out land.tif");
    assert_like(&[SECOND], "export-map", &summary);
}

#[test]
fn searches_scenes_and_models_keep_their_fields() {
    let sandbox = Sandbox::empty();
    let scene = "export --world endless --scene --at 0,0 --size 17 --spacing 1 --out scene.glb";
    assert_like(&[THIRD], "export-scene", &sandbox.run_for_json(TOOLS, scene));
    assert_like(&[THIRD], "models", &sandbox.run_for_json(TOOLS, "models --out models"));
    assert_like(&[THIRD], "find", &sandbox.run_for_json(TOOLS, "find village near river --seed 1 --limit 1 --json"));
}

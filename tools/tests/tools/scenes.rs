//! `export --scene` and `models`. `tools/check-godot.sh` opens their files in Blender and Godot.

use crate::glb::{Glb, validate};
use crate::{Home, PLACE, number};
use serde_json::Value;
use std::collections::BTreeSet;

/// A town on a river, with a bridge.
pub const TOWN: &str = "--at -6500,-9800";

#[test]
fn a_scene_has_textured_ground_water_and_shared_models_in_one_frame() {
    let home = Home::new();
    let area = format!("{TOWN} --size 129x97 --spacing 2");
    home.shell(&format!("tools export --scene {area} --out town.glb"));
    home.shell(&format!("tools export {area} --out town.f32 --layers water,plants"));
    validate(&home, "town.glb");
    let scene = Glb::read(&home, "town.glb");
    let sample =
        |raster: &[f64], [x, _, z]: [f64; 3]| raster[(z / 2.0).round() as usize * 129 + (x / 2.0).round() as usize];

    let heights = home.floats("town.f32");
    let ground = scene.positions(scene.node("ground"));
    assert!(ground.iter().all(|vertex| (vertex[1] - sample(&heights, *vertex)).abs() < 0.1));
    assert!([[0.0, 0.0], [256.0, 192.0]].iter().all(|at| ground.iter().any(|[x, _, z]| [*x, *z] == *at)));
    let material = scene.item("materials", &scene.primitives(scene.node("ground"))[0]["material"]);
    assert!(material["normalTexture"].is_object() && material["pbrMetallicRoughness"]["baseColorTexture"].is_object());

    let surface = home.floats("town_water_surface.f32");
    let mut wet = scene.positions(scene.node("water"));
    wet.retain(|vertex| sample(&surface, *vertex) > sample(&heights, *vertex) + 0.5);
    assert!(wet.len() > 20 && wet.iter().all(|vertex| (vertex[1] - sample(&surface, *vertex)).abs() < 0.1));

    let listed = String::from_utf8(home.bytes("town_plants.csv")).unwrap();
    for model in ["oak", "cottage", "bridge"] {
        let instances = scene.children(model);
        let rows = listed.lines().filter_map(|line| line.strip_prefix(&format!("{model},")));
        let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
        let is_listed = |node: &&&Value| {
            let [x, y, z] = [0, 1, 2].map(|axis| number(&node["translation"][axis]));
            rows.iter().any(|row| (row[0] + 6500.0 - x).hypot(row[2] + 9800.0 - z) < 0.02 && (row[1] - y).abs() < 1.0)
        };
        // Whether a tree on a bank stands depends on the LOD level, and the list has a level of its own.
        let shared = instances.iter().filter(is_listed).count();
        assert!(
            shared > 0 && 10 * shared >= 9 * rows.len().max(instances.len()),
            "{model}: {shared} of {}",
            rows.len()
        );
    }
    let oaks = scene.children("oak");
    assert!(2 * oaks.iter().map(|oak| oak["mesh"].as_u64()).collect::<BTreeSet<_>>().len() < oaks.len());
}

#[test]
fn scene_tiles_meet_exactly_and_have_each_prop_once() {
    let home = Home::new();
    let export = format!("tools export --scene {PLACE} --set view.style=flat --size 33x17 --spacing 2");
    home.shell(&format!("{export} --out whole.glb && {export} --tile 17 --out t.glb"));
    validate(&home, "*.glb");
    let [whole, west, east] = ["whole.glb", "t_x0_y0.glb", "t_x1_y0.glb"].map(|name| Glb::read(&home, name));
    let border = |tile: &Glb| -> BTreeSet<String> {
        let ground = tile.positions(tile.node("ground"));
        ground.iter().filter(|vertex| vertex[0] == 32.0).map(|vertex| format!("{vertex:?}")).collect()
    };
    assert!(border(&west).len() > 1 && border(&west) == border(&east));
    let props =
        |tile: &Glb| tile.json["nodes"].as_array().unwrap().iter().filter(|node| node["scale"].is_array()).count();
    assert!(props(&whole) > 0 && props(&whole) == props(&west) + props(&east));
}

#[test]
fn a_scene_that_cannot_be_is_refused_with_the_cure() {
    let home = Home::new();
    home.refuses("tools export --scene --size 2049 --spacing 4 --out a.glb", 2, "--tile 513");
    home.refuses("tools export --scene --size 3000 --out a.glb", 2, "--tile");
    home.refuses("tools export --scene --size 65 --out a.png", 2, ".glb");
    home.refuses("tools export --scene --size 65x1 --out a.glb", 2, "2 or more");
}

#[test]
fn every_model_is_valid_with_its_levels_its_colliders_and_its_size() {
    let home = Home::new();
    let summary = home.json("tools models --out models");
    validate(&home, "models/*.glb");
    let models = summary["models"].as_array().unwrap();
    for entry in models {
        let file = entry["file"].as_str().unwrap();
        let model = Glb::read(&home, &format!("models/{file}"));
        let name = file.trim_end_matches(".glb");
        let root = model.node(name);
        let top_m = model.positions(root).iter().map(|vertex| vertex[1]).fold(0.0, f64::max);
        assert!((top_m - number(&entry["size_m"][1])).abs() < 0.01, "{entry}");
        assert_eq!(model.children(name).len() as f64, number(&entry["colliders"]));
        let coarser = root["extensions"]["MSFT_lod"]["ids"].as_array().into_iter().flatten();
        let levels = [root].into_iter().chain(coarser.map(|index| model.item("nodes", index)));
        let triangles: Vec<f64> = levels.map(|level| model.triangle_count(level)).collect();
        assert!(triangles.len() == entry["lods"].as_array().unwrap().len() && triangles.is_sorted_by(|a, b| a > b));
    }
    let of = |name: &str| models.iter().find(|entry| entry["model"] == name).unwrap();
    assert!((8.0..25.0).contains(&number(&of("oak")["size_m"][1])) && of("oak")["lods"].as_array().unwrap().len() > 2);
    assert!(["oak", "cottage", "bridge", "boulder"].iter().all(|name| number(&of(name)["colliders"]) > 0.0));
    assert_eq!(of("grass")["colliders"], 0);
}

#[test]
fn a_scene_has_the_rock_and_the_water_of_a_cave_that_features_lists() {
    let home = Home::new();
    home.shell("tools features --world wilds --radius 25000 --out wilds.geojson");
    let listed: Value = serde_json::from_slice(&home.bytes("wilds.geojson")).unwrap();
    let features = listed["features"].as_array().unwrap();
    let passage = features
        .iter()
        .find(|it| it["properties"]["type"] == "passage" && it["properties"]["level_m"].is_number())
        .unwrap();
    let is_entrance =
        |it: &&Value| it["properties"]["kind"] == "cave" && it["properties"]["name"] == passage["properties"]["name"];
    let entrance = &features.iter().find(is_entrance).unwrap()["geometry"]["coordinates"];
    assert_eq!(*entrance, passage["geometry"]["coordinates"][0]);

    let [x, z] = [number(&entrance[0]).round(), -number(&entrance[1]).round()];
    home.shell(&format!("tools export --world wilds --scene --at={x},{z} --centre --size 65 --out cave.glb"));
    validate(&home, "cave.glb");
    let scene = Glb::read(&home, "cave.glb");
    let level_m = number(&passage["properties"]["level_m"]);
    assert!(scene.positions(scene.node("cave_water")).iter().all(|vertex| (vertex[1] - level_m).abs() < 0.01));
    let rock = scene.positions(scene.node("cave"));
    assert!(rock.iter().any(|vertex| vertex[1] < level_m) && rock.iter().any(|vertex| vertex[1] > level_m + 3.0));
    assert!(scene.primitives(scene.node("cave"))[0]["attributes"]["COLOR_0"].is_number());
}

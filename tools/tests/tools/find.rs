//! The `find` command, and sketches on the command line.

use crate::{Home, number};
use serde_json::{Value, json};

const SEARCH: &str =
    "find 'a village within 2 km of a lake with a peak above 500 m within 9 km' --seeds 1-3 --limit 4 --json";

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn what_is_found_is_ranked_and_is_really_there() {
    let home = Home::new();
    let text = home.shell(&format!("tools {SEARCH} --sheet sheet.png"));
    assert_eq!(text, home.shell(&format!("tools {SEARCH} --set jobs.workers=1")));
    let found = lines(&text);
    assert!(found.len() == 4 && found.is_sorted_by(|a, b| number(&a["score"]) >= number(&b["score"])));
    assert!(home.json("gdalinfo -json sheet.png")["size"][0].as_u64().unwrap() > 800);

    let best = &found[0];
    let place = best["command"].as_str().unwrap().strip_prefix("thalweg ").unwrap();
    home.shell(&format!("tools features {place} --radius 2000 --out near.geojson"));
    let near = home.json("cat near.geojson");
    let has = |kind: &str, name: &Value| {
        near["features"]
            .as_array()
            .unwrap()
            .iter()
            .any(|it| it["properties"]["kind"] == kind && it["properties"]["name"] == *name)
    };
    assert!(
        best["fits"] == true && has("village", &best["name"]) && has("lake", &best["neighbours"][0]["name"]),
        "{best}"
    );
    let peak = &best["neighbours"][1];
    let probed = home.json(&format!("echo {},{} | tools probe --seed {}", peak["x"], peak["z"], best["seed"]));
    assert!(
        (number(&probed["height_m"]) / number(&peak["height_m"]) - 1.0).abs() < 0.1
            && number(&peak["distance_m"]) <= 9000.0
    );
}

#[test]
fn a_near_miss_is_marked_and_a_command_survives_the_shell() {
    let home = Home::new();
    let town = |name: &str, x: i32| json!({"properties": {"kind": "town", "name": name}, "geometry": {"type": "Point", "coordinates": [x, 0]}});
    home.write("it's mine.geojson", json!({"features": [town("A", 0), town("B", 1500)]}).to_string());
    let find =
        |within: &str| {
            lines(&home.shell(&format!(
                "tools find town within {within} of a town --world \"it's mine.geojson\" --seed 5 --json"
            )))
        };
    assert_eq!(
        [find("2 km"), find("1 km")].map(|found| (found.len(), found[0]["fits"].clone())),
        [(2, json!(true)), (2, json!(false))]
    );
    assert!(find("500 m").is_empty());
    let place = find("2 km")[0]["command"].as_str().unwrap().replacen("thalweg ", "", 1);
    home.shell(&format!("tools features {place} --radius 50 --out near.geojson && grep -q '\"town\"' near.geojson"));
    home.refuses("tools find a twon", 2, "the nearest is `town`");
    home.refuses("tools find a fishing village", 2, "belongs; leave it out");
    home.refuses("tools find a town --set sketch.file=a.geojson", 2, "write `world.sketch.file`");
    home.refuses("tools find a town in the jungle", 2, "unknown biome");
    home.refuses("tools find a town --world endless", 2, "no towns");
    home.refuses("tools find a town near a cave", 2, "`wilds`");
    home.refuses("tools find a town --seeds 9-1", 2, "FIRST-LAST");
    home.refuses(
        "tools features --world \"it's mine.geojson\" --radius 9 --out \"it's mine.geojson\"",
        2,
        "destroy the input",
    );
}

#[test]
fn a_sketch_over_a_map_may_be_in_its_coordinates_in_degrees_or_in_metres() {
    let home = Home::with_hill();
    let degrees = home.shell("echo 600400 5200300 | gdaltransform -s_srs EPSG:32632 -t_srs EPSG:4326 -output_xy");
    let degrees: Vec<f64> = degrees.split_whitespace().map(|number| number.parse().unwrap()).collect();
    for position in [json!([600_400, 5_200_300]), json!(degrees), json!([385, -1185])] {
        let village = json!({"properties": {"kind": "village", "name": "Au"}, "geometry": {"type": "Point", "coordinates": position}});
        home.write("mine.geojson", village.to_string());
        let found = home
            .json("tools find village --world hill.tif --set world.sketch.file=mine.geojson --seed 1 --limit 1 --json");
        assert!(
            found["name"] == "Au" && (number(&found["x"]) - 385.0).hypot(number(&found["z"]) - 1185.0) < 160.0,
            "{position}: {found}"
        );
    }
}

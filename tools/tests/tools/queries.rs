use crate::{Home, number};
use serde_json::{Value, json};

#[test]
fn features_are_where_probe_finds_them_and_gdal_reads_them() {
    let home = Home::new();
    let features = home.json("tools features --at 0,0 --radius 15000 --out all.geojson && cat all.geojson")["features"]
        .as_array()
        .unwrap()
        .clone();
    assert!(home.shell("ogrinfo -so -al all.geojson").contains(&format!("Feature Count: {}", features.len())));
    let first = |kind: &str| features.iter().find(|feature| feature["properties"]["kind"] == kind).unwrap();
    let probe = |point: &Value| home.json(&format!("echo {},{} | tools probe", point[0], -number(&point[1])));
    let river = &first("river")["geometry"]["coordinates"][9];
    let road = &first("road")["geometry"]["coordinates"][0];
    assert!((number(&probe(river)["water_m"]) - number(&river[2])).abs() < 0.05);
    assert!((number(&probe(road)["height_m"]) - number(&road[2])).abs() < 0.1);
    assert!(first("village")["properties"]["name"].is_string() && first("river")["properties"]["ends_in"].is_string());

    let ring = first("lake")["geometry"]["coordinates"][0].as_array().unwrap();
    let turning: f64 = ring
        .windows(2)
        .map(|pair| number(&pair[0][0]) * number(&pair[1][1]) - number(&pair[1][0]) * number(&pair[0][1]))
        .sum();
    assert!(ring.first() == ring.last() && turning > 0.0, "a ring must close and turn anticlockwise");
    // A small circle on a river gives that river whole.
    let near = home.json(&format!(
        "tools features --at {},{} --radius 1 --out one.geojson && cat one.geojson",
        river[0],
        -number(&river[1])
    ));
    assert!(
        near["features"].as_array().unwrap().contains(first("river")) && near["features"].as_array().unwrap().len() < 4
    );
}

#[test]
fn probe_answers_each_line_in_order_and_names_a_bad_one() {
    let home = Home::new();
    let answers =
        home.shell(r"printf '\xef\xbb\xbf9000,5\r\n\n -3.5 , 1e3\n' | tools probe --world blocks --spacing 4");
    let answers: Vec<Value> = answers.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        answers.iter().map(|answer| [number(&answer["x"]), number(&answer["z"])]).collect::<Vec<_>>(),
        [[9000.0, 5.0], [-3.5, 1000.0]]
    );
    assert!(
        answers[0]["biome"] == "meadow"
            && number(&answers[0]["temperature_c"]) > 10.0
            && number(&answers[0]["rainfall_mm"]) > 0.0
    );
    assert_eq!(home.json("tools probe --world blocks --spawn")["water_m"], Value::Null);
    home.refuses(r"printf '1,2\nnorth\n' | tools probe --world blocks", 2, "line 2: `north`");
}

#[test]
fn every_map_layer_is_a_different_picture() {
    let home = Home::new();
    let layers = ["shaded", "height", "biome", "temperature", "rainfall", "flow", "plates"].map(|layer| {
        home.shell(&format!("tools map --at -16384,-16384 --size 128 --spacing 256 --layer {layer} --out map.png"));
        home.by_gdal("map.png", 2).into_iter().map(|green| green as u8).collect::<Vec<u8>>()
    });
    assert!(
        layers
            .iter()
            .all(|pixels| pixels.len() == 128 * 128
                && pixels.iter().collect::<std::collections::HashSet<_>>().len() > 30)
    );
    assert_eq!(layers.iter().collect::<std::collections::HashSet<_>>().len(), layers.len());
}

#[test]
fn check_prints_a_file_resolved_or_says_what_is_wrong() {
    let home = Home::new();
    let resolved =
        home.shell(r#"printf '[upload]\nbytes_per_frame = "1 MiB"' > mine.toml && tools check --config mine.toml"#);
    assert!(resolved.contains("bytes_per_frame = 1048576") && resolved.contains("distance_m = 16000"));
    home.shell("tools check --world oasis > full.toml && tools check --world full.toml | cmp - full.toml");
    home.refuses("tools check --world mine.toml", 2, "mine.toml, line 1: `upload`: unknown key");
}

#[test]
fn repeated_options_count_on_both_sides_of_the_command() {
    let home = Home::new();
    let resolved = home.shell("tools --set=view.detail=3 --set jobs.workers=9 check --set view.detail=2");
    assert!(resolved.contains("workers = 9") && resolved.contains("detail = 2"), "{resolved}");
    home.refuses("touch empty.jsonl && tools --edits missing.jsonl check --edits empty.jsonl", 2, "missing.jsonl");
}

#[test]
fn stalls_ranks_the_causes_names_the_setting_and_draws_the_run() {
    let home = Home::new();
    let stall = |cause: &str, seconds: f64| json!({"ph": "X", "cat": "stall", "ts": 0, "dur": seconds * 1e6, "args": {"cause": cause, "message": format!("a {cause} story")}});
    for (sent, setting) in [(16_000, "raise upload.bytes_per_frame"), (2000, "raise upload.ms_per_frame")] {
        let plots = [("upload bytes", sent), ("upload budget bytes", 16_384)]
            .map(|(name, value)| json!({"ph": "C", "name": name, "ts": 5, "args": {"value": value}}));
        std::fs::write(
            home.path("run.json"),
            json!({"traceEvents": [stall("parent", 1.0), stall("upload_budget", 3.0), plots[0], plots[1]]}).to_string(),
        )
        .unwrap();
        let text = home.shell("tools stalls run.json --timeline run.png");
        assert!(text.find("upload_budget story").unwrap() < text.find("parent story").unwrap(), "{text}");
        assert!(text.contains(&format!("75%  upload_budget  {setting}")) && text.contains("25%  parent"), "{text}");
    }
    assert!(home.by_gdal("run.png", 1).iter().filter(|red| **red == 232.0).count() > 12 * 1200);
    let args = json!({"cause": "memory", "advice": "memory.limit_mib is 40; try 192", "set": "memory.limit_mib=192"});
    let advised = json!({"traceEvents": [{"cat": "stall", "ts": 0, "dur": 9000, "args": args}]});
    let text = home.shell(&format!("echo '{advised}' > advised.json && tools stalls advised.json"));
    assert!(text.contains("memory.limit_mib is 40; try 192") && text.contains("--set memory.limit_mib=192"), "{text}");
    home.refuses("echo '{}' > report.json && tools stalls report.json", 2, "thalweg --trace");
}

#[test]
fn stalls_sets_the_cold_start_apart_and_knows_when_to_stop() {
    let home = Home::new();
    let verdict = |stall_s: f64, cold_start: bool, set: Option<&str>| {
        let args = json!({"cause": "slow_frame", "advice": "some advice", "set": set, "cold_start": cold_start});
        let events = [
            json!({"cat": "stall", "ts": 0, "dur": stall_s * 1e6, "args": args}),
            json!({"cat": "frame", "ts": 30e6, "dur": 1000}),
        ];
        std::fs::write(home.path("run.json"), json!({"traceEvents": events}).to_string()).unwrap();
        let text = home.shell("tools stalls run.json");
        assert_eq!(text.contains("Cold start: 1 stall"), cold_start, "{text}");
        text.trim_end().lines().last().unwrap().to_string()
    };
    assert_eq!(verdict(3.0, false, Some("view.detail=1")), "Try first: --set view.detail=1");
    assert_eq!(verdict(0.2, false, Some("view.detail=1")), "Nothing is left to tune.");
    assert!(verdict(20.0, false, None).starts_with("Frames are still too slow"));
    assert_eq!(verdict(3.0, true, None), "Nothing is left to tune.");
    assert!(verdict(3.0, true, Some("jobs.workers=4")).starts_with("Play needs no tuning."));
}

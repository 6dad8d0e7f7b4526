use crate::{Home, Running, eventually, position};
use serde_json::{Value, json};
use std::process::Stdio;

const FLY: &str = "fly --headless --no-draw --world endless --report report.json";

fn picture(home: &Home, name: &str) -> (png::OutputInfo, Vec<u8>) {
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(home.path(name)).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut bytes).unwrap(), bytes)
}

#[test]
fn a_flight_goes_where_it_is_told_and_reports_every_field() {
    let home = Home::new();
    home.run(&format!(
        "{FLY} --at -500,-20 --seconds 3 --speed 50 --heading 90 --size 160x90 --screenshot last.png --trace trace.json"
    ));
    let report = home.json("report.json");
    let positive = "frames workers peak_rss_bytes first_ground_ms frame_ms/p50 frame_ms/p999 engine_ms/p95 engine_ms/p99 engine_ms/max fps/mean \
                    fps/low_1 fps/low_01 upload/budget_ms upload/total_bytes chunks/generated chunks/resident_peak stages/noise/count \
                    stages/erosion/total_ms stages/edge_stitch/count stages/corner_stitch/count stages/mesh/count stages/upload/total_ms";
    for field in positive.split(' ') {
        assert!(report.pointer(&format!("/{field}")).and_then(Value::as_f64).unwrap() > 0.0, "{field}");
    }
    let software = report["renderer"].as_str().unwrap().contains("llvmpipe");
    assert_eq!(
        (&report["hole_frames"], &report["view_distance_m"]),
        (&0.into(), &if software { 12_000.0 } else { 16_000.0 }.into())
    );
    let start = position(&report["player"]["start"]);
    let end = position(&report["player"]["end"]);
    assert!(
        (start.x, start.z) == (-500.0, -20.0) && (end.x + 350.0).abs() < 0.01 && (end.z + 20.0).abs() < 0.01,
        "{start} to {end}"
    );
    assert_eq!(picture(&home, "last.png").0.width, 160);

    let trace = home.json("trace.json");
    let named = |name: &str| {
        trace["traceEvents"]
            .as_array()
            .unwrap()
            .iter()
            .find(|event| event["name"] == name || event["args"]["name"] == name)
    };
    for name in [
        "frame",
        "noise",
        "edge_stitch",
        "corner_stitch",
        "mesh",
        "upload",
        "select",
        "queue: erosion",
        "upload bytes",
        "main_ms",
        "draw_calls",
        "triangles",
        "quality: render_scale",
        "quality: detail",
        "main",
        "worker 0",
    ] {
        assert!(named(name).is_some(), "{name}");
    }
    assert!(named("erosion").unwrap()["args"]["level"].is_u64());
}

#[test]
fn the_report_covers_the_whole_frame_and_its_true_pixels() {
    let home = Home::new();
    let flight = "fly --headless --world endless --config software --size 160x90 --seconds 3 --report report.json";
    home.run(&format!("{flight} --heading inland --set graphics.render_scale=0.7 --set view.detail=0.6"));
    let report = home.json("report.json");
    let number = |path: &str| report.pointer(path).and_then(Value::as_f64).unwrap();
    assert_eq!(report["quality"], json!({"render_scale": 0.7, "detail": 0.6}));
    assert_eq!(report["pixels"], json!({"shown": [160, 90], "drawn": [112, 63]}));
    assert!(1.0 < number("/draw_calls/p50") && number("/draw_calls/p50") < number("/triangles/p50"));
    assert!(0.0 < number("/main_ms/p50") && number("/main_ms/max") <= number("/frame_ms/max"));

    home.run(&format!("{flight} --no-draw --set view.detail=2 --set memory.limit_mib=40"));
    let report = home.json("report.json");
    assert_eq!([&report["draw_calls"]["max"], &report["triangles"]["max"]], [0, 0]);
    assert!(report["quality"]["detail"].as_f64().unwrap() < 1.0, "the memory limit lowers it: {}", report["quality"]);
}

#[test]
fn lateness_counts_from_the_first_full_view_on() {
    let home = Home::new();
    home.run(&format!("{FLY} --config software --seconds 0.1 --set upload.bytes_per_frame=16KiB"));
    assert_eq!(home.json("report.json").get("late_share"), Some(&Value::Null));

    // However slow the machine is, the plot begins with the full view. The trace has no name of its own yet.
    let home = Home::new();
    let arguments = "--config software --set view.distance_m=2000 --seconds 999 --speed 0 --trace trace.json";
    let flight = Running::start(home.command(&format!("{FLY} {arguments}")).stdout(Stdio::null()));
    eventually("a full view", || {
        let mut files = std::fs::read_dir(home.path("")).unwrap().flatten();
        files.any(|file| std::fs::read_to_string(file.path()).is_ok_and(|text| text.contains("late_share")))
    });
    flight.stop();
    assert_eq!(home.json("report.json")["late_share"], 0.0);
}

#[test]
fn the_governor_lowers_quality_says_why_and_writes_nothing() {
    let home = Home::new();
    let settings = "profile = 'software'\n[graphics]\ntarget_fps = 1000\n[view]\ndistance_m = 2000\n";
    std::fs::write(home.path("mine.toml"), settings).unwrap();
    // No software renderer draws this in a millisecond.
    let flight = "fly --headless --unpaced --config mine.toml --size 1600x900 --seconds 600";
    let flight = Running::start(&mut home.command(&format!("{flight} --report report.json --trace trace.json")));
    eventually("a message in the trace", || {
        let mut files = std::fs::read_dir(home.path("")).unwrap().flatten();
        files.any(|file| std::fs::read_to_string(file.path()).is_ok_and(|text| text.contains("drawing took")))
    });
    flight.stop();
    let report = home.json("report.json");
    // The scale need not stay low: on a busy machine fewer pixels may not help, and then detail gives way in their place.
    let changes = report["quality_changes"].as_array().unwrap();
    let first = changes.iter().find(|change| change["reason"] == "gpu").unwrap()["message"].as_str().unwrap();
    let scale: f64 = first.strip_prefix("render scale ").unwrap().split(',').next().unwrap().parse().unwrap();
    assert!(scale < 0.7, "{first}");
    let own = thalweg_engine::Settings::load("software").unwrap();
    let left = |key: &str| report["quality"][key].as_f64().unwrap() as f32;
    assert!(
        left("render_scale") < own.graphics.render_scale || left("detail") < own.view.detail,
        "{}",
        report["quality"]
    );
    assert_eq!(home.text("mine.toml"), settings);
}

#[test]
fn bench_reports_the_machine_the_frames_and_a_profile() {
    let output = Home::new().run("bench --seconds 1 --size 1280x720 --set view.distance_m=1000");
    let text = String::from_utf8(output.stdout).unwrap();
    for part in [
        "Processor ",
        "llvmpipe",
        "Mesa",
        "896x504",
        "CPU time   p50",
        "GPU time   p50",
        "Stalls ",
        "Tried      software",
    ] {
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
    assert!(text.lines().last().unwrap().starts_with("Profile ") && text.lines().count() < 25, "{text}");
}

/// Which cause a stall is blamed on is tested in the streamer's simulation, which controls the clock.
#[test]
fn stalls_reach_the_report_and_uploads_keep_to_their_budget() {
    let home = Home::new();
    let limits = "--set memory.limit_mib=40 --set upload.bytes_per_frame=16KiB --set stalls.late_ms=100";
    home.run(&format!("{FLY} --seconds 1 {limits}"));
    let report = home.json("report.json");
    let stalls = report["stalls"].as_array().unwrap();
    let stall = stalls.iter().find(|stall| stall["cause"] == "memory").unwrap_or_else(|| panic!("{stalls:?}"));
    assert!(stall["advice"].as_str().unwrap().starts_with("memory.limit_mib is 40"), "{stall}");
    let upload = |field: &str| report["upload"][field].as_u64().unwrap();
    assert_eq!(upload("budget_bytes"), 16 << 10);
    assert!(upload("max_frame_bytes") <= upload("budget_bytes"));

    home.run(&format!("{FLY} --seconds 1 --set stalls.late_ms=60000 --set stalls.frame_ms=10000"));
    assert_eq!(home.json("report.json")["stalls"], json!([]));
}

#[test]
fn the_budget_follows_the_file_in_flight_and_a_broken_edit_keeps_it() {
    let home = Home::new();
    let edit = |text: &str| {
        std::fs::write(home.path("draft"), text)
            .and_then(|()| std::fs::rename(home.path("draft"), home.path("mine.toml")))
            .unwrap()
    };
    edit("profile = 'software'\n");
    let mut flight =
        home.command(&format!("{FLY} --seconds 999 --config mine.toml --save Marker --set game.autosave_s=0.1"));
    let flight = Running::start(flight.stdout(Stdio::null()).stderr(std::fs::File::create(home.path("log")).unwrap()));
    let logged = |phrase: &str| std::fs::read_to_string(home.path("log")).unwrap().contains(phrase);
    eventually("the flight begins", || home.has_landed());
    edit("profile = 'software'\n[upload]\nbytes_per_frame = '48 KiB'\n[jobs]\nworkers = 3\n");
    eventually("the edit applies", || logged("settings reloaded"));
    edit("[upload]\nbytes_per_frame = -4\n");
    eventually("the broken edit is named", || logged("mine.toml, line 2: `upload.bytes_per_frame`"));
    flight.stop();
    let report = home.json("report.json");
    assert_eq!((&report["upload"]["budget_bytes"], &report["workers"]), (&49_152.into(), &3.into()));
}

#[test]
fn a_save_opens_wherever_the_game_is_killed() {
    let home = Home::new();
    let mut rng = thalweg_cli::Rng(1);
    let mut east_m = f64::MIN;
    for _ in 0..crate::few_or_all(3, 12) {
        let before = home.save();
        let flight = Running::start(&mut home.command(&format!(
            "{FLY} --seconds 999 --heading 90 --save ../Väl/d --seed -7 --set game.autosave_s=0.01"
        )));
        eventually("it saves", || home.has_landed() && home.save() != before);
        std::thread::sleep(std::time::Duration::from_micros(rng.below(200_000) as u64));
        drop(flight);
        assert!(home.run("saves").stderr.is_empty());
        let saves = home.saves();
        assert_eq!((saves.len(), &saves[0]["name"], &saves[0]["seed"]), (1, &"../Väl/d".into(), &(-7).into()));
        assert!(std::mem::replace(&mut east_m, position(&saves[0]["position"]).x) <= east_m);
    }
}

#[test]
fn a_damaged_save_is_left_alone_by_a_shot_and_set_aside_by_play_which_says_where() {
    let home = Home::new();
    let play = "fly --headless --no-draw --world blocks --seconds 0.1 --save Home";
    home.run(play);
    let folder = std::fs::read_dir(home.path("saves")).unwrap().next().unwrap().unwrap().path();
    let damaged = std::fs::read_to_string(folder.join("save.json")).unwrap().replacen(',', ",,", 1);
    std::fs::write(folder.join("save.json"), &damaged).unwrap();
    home.run("shot --save Home --size 16x9 --set view.distance_m=100 --out shot.png");
    assert_eq!(std::fs::read_to_string(folder.join("save.json")).unwrap(), damaged);
    let said = String::from_utf8(home.run(play).stderr).unwrap();
    assert!(said.contains("line 2") && said.contains("save.set-aside-1.json"), "{said}");
    assert_eq!(std::fs::read_to_string(folder.join("save.set-aside-1.json")).unwrap(), damaged);
    assert!(home.has_landed());
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn reaching_a_village_discovers_it_once() {
    let home = Home::new();
    let world = thalweg_engine::World::open(&thalweg_engine::Recipe::load("earth").unwrap(), 1);
    let village = world.places([0.0; 2], 20_000.0).unwrap().remove(0);
    assert!(village.kind.is_settled());
    let [x, _, z] = village.position;
    for _ in 0..2 {
        home.run(&format!("fly --headless --no-draw --speed 0 --seconds 2 --save Trip --at {x},{z}"));
        let found = home.save().unwrap()["discoveries"].as_array().unwrap().clone();
        assert_eq!(found.iter().filter(|place| place["name"] == village.name).count(), 1);
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn shots_are_repeatable_and_tune_writes_a_config_that_loads() {
    let home = Home::new();
    let [first, second] = [1, 4].map(|workers| {
        home.run(&format!("shot --world endless --out shot.png --height 200 --look -40,-10 --size 200x100 --set jobs.workers={workers}"));
        picture(&home, "shot.png").1
    });
    assert!(first == second && first.iter().collect::<std::collections::HashSet<_>>().len() > 100);

    std::fs::write(home.path("tuned.toml"), "# My notes").unwrap();
    let table = home
        .run("tune --world blocks --out tuned.toml --seconds 0.2 --no-draw --config software --set view.distance_m=100")
        .stdout;
    assert_eq!(String::from_utf8(table).unwrap().matches("<- best").count(), 1);
    let tuned = thalweg_engine::Settings::load(home.path("tuned.toml").to_str().unwrap()).unwrap();
    assert_eq!((tuned.view.distance_m, tuned.graphics.materials), (100.0, false));
    assert_eq!(home.text("tuned.backup-1.toml"), "# My notes");
}

#[test]
fn bad_input_and_a_bad_machine_name_the_cause_and_the_cure() {
    let home = Home::new();
    let cases = [
        ("shot --out a.png --world mars", 2, "use one of earth"),
        ("shot --out a.png --size 0x10", 2, "from 1 to 8192"),
        ("fly --headless --size 9000x10", 2, "from 1 to 8192"),
        ("fly --headless --at 2e9,0", 2, "1,000,000,000"),
        ("fly --headless --speed NaN", 2, "from 0 to 10000"),
        ("fly --headless --set upload.bytes=1", 2, "bytes_per_frame"),
        ("--config missing.toml", 2, "missing.toml"),
        ("shot --out no/folder.png", 1, "create its folder"),
        ("--seed 1", 1, "fly --headless"),
        ("shot --out a.png --world blocks", 1, "no usable OpenGL 3.3"),
    ];
    for (arguments, status, phrase) in cases {
        let output = home.command(arguments).env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json").output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && message.contains(phrase) && !message.contains("panicked"),
            "{arguments}: {message}"
        );
    }
    assert!(!home.path("a.png").exists());
}

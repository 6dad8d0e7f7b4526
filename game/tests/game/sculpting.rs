//! Sculpting in the real window and in flight, and what a kill leaves of it.

use crate::{Home, Running, eventually};
use thalweg_engine::{Brush, Edits, Stroke};

fn saved(home: &Home) -> Edits {
    let loaded = thalweg_saves::look_at(&home.path("saves"), "Hill").unwrap();
    loaded.map(|loaded| loaded.save.edits).unwrap_or_default()
}

#[test]
fn a_kill_while_sculpting_keeps_every_stroke_that_was_saved() {
    let home = Home::new();
    let mut rng = thalweg_cli::Rng(2);
    let flight = "fly --headless --no-draw --config software --world blocks --seconds 999 --speed 60 --brush rain";
    for _ in 0..crate::few_or_all(2, 6) {
        let before = saved(&home);
        let game = Running::start(&mut home.command(&format!("{flight} --save Hill --set game.autosave_s=0.01")));
        eventually("it saves strokes", || saved(&home).len() > before.len());
        std::thread::sleep(std::time::Duration::from_micros(rng.below(200_000) as u64));
        let seen = saved(&home);
        drop(game);
        assert_eq!([&before, &seen].map(|earlier| saved(&home).shared_with(earlier)), [before.len(), seen.len()]);
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn edits_go_into_a_save_and_a_shot_shows_them_while_a_game_has_it_open() {
    let home = Home::new();
    std::fs::write(home.path("e.jsonl"), r#"{"brush": "raise", "x": 0, "z": -30, "radius_m": 20, "amount": 25}"#)
        .unwrap();
    let place = "--world endless --at 0,0 --config software --set view.distance_m=300";
    for _ in 0..2 {
        home.run(&format!("fly --headless --no-draw --speed 0 --seconds 0.1 {place} --save Hill --edits e.jsonl"));
        assert_eq!(saved(&home), Edits::load(home.path("e.jsonl")).unwrap());
    }
    let folder = std::path::PathBuf::from(home.saves()[0]["path"].as_str().unwrap());
    let lock = std::fs::File::open(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    assert!(folder.is_absolute() && folder.join("strokes.log").exists());

    let [plain, edited, of_save] = ["", "--edits e.jsonl", "--save Hill"].map(|strokes| {
        home.run(&format!("shot {place} --look 0,10 --size 64x36 --out shot.png {strokes}"));
        std::fs::read(home.path("shot.png")).unwrap()
    });
    assert!(plain != edited && edited == of_save);
}

#[test]
fn a_report_or_a_shot_never_replaces_an_input_and_a_lost_save_is_a_failure() {
    let home = Home::new();
    let stroke = r#"{"brush": "raise", "x": 0, "z": -30, "radius_m": 20, "amount": 25}"#;
    std::fs::write(home.path("e.jsonl"), stroke).unwrap();
    let flight = "fly --headless --no-draw --speed 0 --seconds 0.1 --world blocks --config software";
    let status = |arguments: &str| home.command(arguments).output().unwrap().status.code();
    assert_eq!(status(&format!("{flight} --edits e.jsonl --report ./e.jsonl")), Some(2));
    assert_eq!(status(&format!("{flight} --late-edits e.jsonl --report ./e.jsonl")), Some(2));
    assert_eq!(status("shot --world blocks --edits e.jsonl --out e.jsonl"), Some(2));
    assert_eq!(home.text("e.jsonl"), stroke);

    std::fs::write(home.path("saves"), "a file is in the way").unwrap();
    assert_eq!(status(&format!("{flight} --save Hill")), Some(1));
}

#[test]
fn the_list_of_saves_prints_no_control_codes() {
    let home = Home::new();
    let flight = "fly --headless --no-draw --speed 0 --seconds 0.1 --world blocks --config software --save Hill";
    crate::succeed(home.command(flight).args(["--seed", "a\nb\u{1b}[2J"]));
    let listed = String::from_utf8(home.run("saves").stdout).unwrap();
    assert!(listed.lines().count() == 1 && !listed.contains('\u{1b}'), "{listed:?}");
}

#[test]
fn a_dragged_brush_is_timed_and_leaves_no_hole() {
    let home = Home::new();
    home.run(
        "fly --headless --no-draw --config software --world plains --speed 0 --seconds 3 --brush raise --report r.json",
    );
    let report = home.json("r.json");
    assert!(report["stroke_ms"]["p95"].as_f64().unwrap() > 0.0 && report["hole_frames"] == 0, "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_mouse_sculpts_the_ground_lifts_the_player_and_keys_undo_and_redo() {
    let desk = crate::desk::Desk::start("--world plains --save Hill --set graphics.target_fps=0");
    eventually("the player lands", || desk.home.has_landed());
    let start = desk.standstill();
    let last = || saved(&desk.home).iter().last();
    let becomes = |what: &str, is_so: &dyn Fn(Stroke) -> bool| eventually(what, || last().is_some_and(is_so));

    desk.xdotool("click 1 key b mousemove_relative 0 300");
    eventually("the player looks down", || desk.player()["pitch_deg"].as_f64().unwrap() < -25.0);
    assert_eq!(last(), None);
    desk.xdotool("click 4 mousedown 1");
    eventually("the ground lifts the player", || desk.feet().y > start.y + 1.0);
    desk.xdotool("mouseup 1 key 4 click 1");
    becomes("it rains", &|stroke| stroke.brush() == Brush::Rain && stroke.radius_m() > 10.0);
    let whole = saved(&desk.home);

    desk.xdotool("key z key z");
    eventually("all is undone", || last().is_none() && (desk.feet().y - start.y).abs() < 0.01);
    desk.xdotool("key y key y");
    eventually("all is redone", || saved(&desk.home) == whole);
    desk.xdotool("key 1 click 3");
    becomes("the other button lowers", &|stroke| stroke.amount() < 0.0);
}

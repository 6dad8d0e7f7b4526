//! `--edits`, `--save` and the `edits` command.

use crate::{Home, PLACE};
use thalweg_engine::Edits;
use thalweg_saves::{CURRENT, Save, StrokeLog, folder_for};

const STROKES: &str = r#"{"brush": "level", "x": -4096, "z": 2048, "radius_m": 30, "amount": 500}
{"brush": "raise", "x": -4096, "z": 2048, "radius_m": 10, "amount": 7.5}
"#;
const SAVE_V1: &[u8] = include_bytes!("../../../game/saves/src/tests/save-v1.json");

fn home() -> Home {
    let home = Home::new();
    home.write("hill.jsonl", STROKES);
    home
}

#[test]
fn edits_reach_probes_exports_maps_and_a_map_of_ones_own() {
    let home = home();
    assert_eq!(home.json(&format!("echo -4096,2048 | tools probe {PLACE} --edits hill.jsonl"))["height_m"], 507.5);
    let export = format!("tools export {PLACE} --centre --size 65 --spacing 1 --edits hill.jsonl");
    home.shell(&format!("{export} --out hill.f32"));
    let heights = std::fs::read(home.path("hill.f32")).unwrap();
    assert_eq!(heights[4 * (32 * 65 + 32)..][..4], 507.5f32.to_le_bytes());

    let map = format!("tools map {PLACE} --centre --size 64 --spacing 1");
    home.shell(&format!(
        "{map} --out plain.png && {map} --edits hill.jsonl --out hill.png && ! cmp -s plain.png hill.png"
    ));

    home.write("pit.jsonl", r#"{"brush": "raise", "x": 32, "z": 32, "radius_m": 4, "amount": -3}"#);
    let probe = "echo 32,32 | tools probe --world hill.f32 --set world.map.spacing_m=1";
    let [whole, dug] =
        ["", "--edits pit.jsonl"].map(|edits| home.json(&format!("{probe} {edits}"))["height_m"].as_f64());
    assert!((whole.unwrap() - dug.unwrap() - 3.0).abs() < 1e-3);
}

#[test]
fn tiles_of_other_edits_are_not_resumed() {
    let home = home();
    let export = format!("tools export {PLACE} --size 65 --tile 33 --spacing 1 --range 0,3000 --out t/land.r16");
    home.shell(&export);
    home.refuses(&format!("{export} --edits hill.jsonl"), 2, "seed or options");
}

#[test]
fn a_bad_or_endless_file_is_refused_and_nothing_is_written() {
    let home = home();
    home.write("bad.jsonl", format!("{STROKES}{}", STROKES.replace("30", "3000")));
    let export = format!("tools export {PLACE} --size 9 --spacing 1 --out land.f32");
    home.refuses(&format!("{export} --edits bad.jsonl"), 2, "bad.jsonl, line 3: `radius_m` is 3000.0");
    home.refuses(&format!("{export} --edits absent.jsonl"), 2, "absent.jsonl");
    home.refuses(&format!("{export} --edits <(yes \"$(head -1 hill.jsonl)\")"), 2, "at most 2000000 strokes");
    home.refuses(&format!("{export} --save Nowhere"), 2, "there is no save `Nowhere`");
    assert!(!home.path("land.f32").exists() && !home.path("data/saves").exists());
}

#[test]
fn a_save_gives_its_world_and_its_strokes_and_is_only_read() {
    let home = home();
    let folder = folder_for(&home.path("data/saves"), "Fixture");
    std::fs::create_dir_all(&folder).unwrap();
    let edits = Edits::load(home.path("hill.jsonl")).unwrap();
    StrokeLog::default().extend_to(&folder, &edits).unwrap();
    let save = Save { stroke_lines: 2, ..Save::parse(SAVE_V1).unwrap() };
    std::fs::write(folder.join(CURRENT), save.to_json().unwrap()).unwrap();
    home.write("recipe.toml", &save.recipe);
    let listing = || home.shell("find data/saves -printf '%p %s %T@\\n'");
    let before = listing();

    home.shell("tools edits --save Fixture --out out.jsonl && tools edits --save Fixture | cmp - out.jsonl");
    assert_eq!(Edits::load(home.path("out.jsonl")).unwrap(), edits);
    let export = "tools export --at -4096,2048 --centre --size 99 --spacing 1";
    home.shell(&format!("{export} --save Fixture --out saved.f32"));
    home.shell(&format!(
        "{export} --world recipe.toml --seed 42 --edits out.jsonl --out same.f32 && cmp saved.f32 same.f32"
    ));
    home.shell("cat hill.jsonl > grown.jsonl && sed -n '2s/7.5/9/p' hill.jsonl | tee other.jsonl >> grown.jsonl");
    // The save holds another stroke after the first one of `forked.jsonl`.
    home.shell("sed -n 2p hill.jsonl | cat - other.jsonl hill.jsonl > mixed.jsonl");
    home.shell("tools edits --save Fixture | head -n 1 | cat - other.jsonl > forked.jsonl");
    let cases = [
        ("hill.jsonl", 2),
        ("hill.jsonl --edits-again", 4),
        ("grown.jsonl", 3),
        ("other.jsonl", 3),
        ("forked.jsonl", 3),
        ("mixed.jsonl", 4),
    ];
    for (files, count) in cases {
        assert_eq!(
            home.shell(&format!("tools edits --save Fixture --edits {files}")).lines().count(),
            count,
            "{files}"
        );
    }
    assert_eq!(listing(), before);
}

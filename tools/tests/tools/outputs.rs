//! No output replaces an input, is read through an earlier file's sidecar, or is left half made.

use crate::{Home, number};

const TILES: &str = "tools export --world blocks --at 0,0 --size 65 --spacing 8 --tile 33 --range -500,3000";

#[test]
fn no_output_becomes_a_tile_of_the_input_folder() {
    let home = Home::with_hill();
    home.shell("mkdir tiles && cp hill.tif tiles && ln -s tiles link");
    let export = "tools export --world tiles --at 0,0 --size 9 --spacing 30";
    for command in [
        &format!("{export} --out link/detail.tif"),
        &format!("{export} --tile 5 --out tiles/detail.r16"),
        "tools erode tiles tiles/eroded.tif",
    ] {
        home.refuses(command, 2, "one of the input's tiles");
    }
    home.shell("tools map --world tiles --at 0,0 --size 9 --spacing 30 --out tiles/preview.png");
    assert_eq!(home.shell("ls tiles | grep -v preview | grep -v json"), "hill.tif\n");
}

#[test]
fn a_position_far_off_the_map_is_pointed_out() {
    let home = Home::with_hill();
    let said =
        |at: &str| home.shell(&format!("tools map --world hill.tif --size 9 --spacing 30 --at {at} --out m.png 2>&1"));
    assert!(said("388326,3799904").contains("north-west") && !said("500,500").contains("north-west"));
}

#[test]
fn an_input_is_refused_as_an_output_by_any_path_or_link() {
    let home = Home::with_hill();
    home.write("mine.toml", "[map]\nfile = 'hill.tif'\n");
    home.write("e.jsonl", r#"{"brush": "raise", "x": 0, "z": 0, "radius_m": 20, "amount": 5}"#);
    home.write("settings.toml", "[jobs]\nworkers = 1\n");
    home.shell("mkdir sub && ln -s hill.tif soft.tif && ln hill.tif hard.tif && cp hill.tif a_water_surface.tif");
    home.shell("gdal_translate -q -ot UInt16 hill.tif hill.png && cp hill.tif t_x0_y0.tif");
    let checksums = || home.shell("cksum *.*");
    let before = checksums();
    let export = "export --at 0,0 --size 9 --spacing 30";
    for command in [
        "features --world hill.tif --radius 1000 --out hill.tif",
        "features --world mine.toml --radius 1000 --out mine.toml",
        "features --world hill.png --radius 1000 --out hill.png.aux.xml",
        "features --world blocks --edits e.jsonl --radius 1000 --out e.jsonl",
        "features --world blocks --config settings.toml --radius 1000 --out settings.toml",
        "map --world hill.png --size 9 --spacing 30 --out hill.png",
        "erode hill.tif hard.tif",
        &format!("{export} --world mine.toml --out sub/../hill.tif"),
        &format!("{export} --world hill.tif --out soft.tif"),
        &format!("{export} --world soft.tif --out $PWD/hard.tif"),
        &format!("{export} --world a_water_surface.tif --layers water --out a.tif"),
        &format!("{export} --world t_x0_y0.tif --tile 5 --overwrite --out t.tif"),
    ] {
        home.refuses(&format!("tools {command}"), 2, "would destroy the input");
        assert_eq!(checksums(), before, "{command}");
    }
}

#[test]
fn no_sidecar_of_an_earlier_file_is_read_with_a_new_one() {
    let home = Home::with_hill();
    for name in ["q.png", "q.tif"] {
        let export = |world: &str, name: &str| {
            home.shell(&format!("tools export --world {world} --at 0,0 --size 64 --spacing 8 --out {name}"))
        };
        let described = |name: &str| {
            let mut info = home.json(&format!("gdalinfo -json -stats {name}"));
            for key in ["description", "files"] {
                info[key].take();
            }
            info
        };
        export("hill.tif", name);
        home.shell(&format!("gdalinfo -stats {name} && gdaladdo -q -ro {name} 2"));
        home.write("q.wld", "5\n0\n0\n-5\n100\n200\n");
        export("blocks", name);
        export("blocks", &format!("fresh_{name}"));
        assert_eq!(described(name), described(&format!("fresh_{name}")));
        home.shell("rm q.*");
    }
}

#[test]
fn tile_sets_of_one_name_keep_apart_and_overwriting_leaves_nothing_old() {
    let home = Home::new();
    home.shell(&format!("{TILES} --seed 1 --layers biome --out t/land.r16 && {TILES} --seed 2 --out t/land.raw"));
    let checksums = || home.shell("cksum t/*");
    let before = checksums();
    home.refuses(&format!("{TILES} --seed 2 --out t/land.r16"), 2, "seed or options");
    home.refuses(&format!("{TILES} --seed 2 --layers biome --overwrite --out t/land.raw"), 2, "land.r16");
    home.refuses(&format!("{TILES} --seed 1 --layers biome --out t/land.r16"), 0, "4 of 4 tiles are there already");
    assert_eq!(checksums(), before);

    home.shell(&format!("{} --seed 2 --overwrite --out t/land.r16", TILES.replace("65", "33")));
    assert_eq!(home.shell("cd t && ls *.r16 && find . -name '*.png' && ls *.raw | wc -l"), "land_x0_y0.r16\n4\n");
    assert_eq!(home.bytes("t/land_x0_y0.r16"), home.bytes("t/land_x0_y0.raw"));
}

#[test]
fn a_lakes_surface_is_whole_in_every_format() {
    let home = Home::new();
    let export = "tools export --at 716,518 --size 17 --spacing 1 --layers water";
    home.shell(&format!("{export} --out lake.f32"));
    let level_m = home.floats("lake_water_surface.f32")[0];
    assert!(home.floats("lake.f32").iter().all(|bed_m| *bed_m < level_m - 1.0));

    let summary = home.json(&format!("{export} --out lake.r16"));
    let [low_m, high_m] = ["min_m", "max_m"].map(|key| number(&summary[key]));
    let stored_m = low_m + (high_m - low_m) * home.words("lake_water_surface.r16")[0] / 65_535.0;
    assert!((stored_m - level_m).abs() < 0.01, "{stored_m} m for {level_m} m");

    home.shell(&format!("{export} --out lake.obj && {export} --out lake.glb && test -s lake_water_surface.glb"));
    let first_m: f64 = home.shell("grep -m1 '^v ' lake_water_surface.obj | cut -d' ' -f3").trim().parse().unwrap();
    assert!((first_m - level_m).abs() < 0.01);
}

#[test]
fn an_interrupt_leaves_no_draft() {
    let home = Home::new();
    for command in ["features --radius 500000 --out big.json", "map --size 8192 --spacing 1 --out big.png"] {
        let wait = "until ls -A | grep -q draft; do sleep 0.02; done";
        // Without job control a shell starts a background job with Ctrl-C ignored.
        home.shell(&format!("set -m; tools {command} & {wait}; kill -INT $!; wait $!; test $? = 130"));
        assert_eq!(home.shell("ls -A | { grep -vx data || true; }"), "", "{command}");
    }
}

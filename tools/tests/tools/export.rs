use crate::glb::{Glb, validate};
use crate::{Home, PLACE, assert_close, number};
use serde_json::json;

fn reference(home: &Home, size: usize) -> Vec<f64> {
    home.shell(&format!("tools export {PLACE} --size {size} --spacing 8 --out plain.f32"));
    home.floats("plain.f32")
}

#[test]
fn f32_has_columns_running_east_and_rows_south_and_other_spacings_are_resampled() {
    let home = Home::new();
    let summary = home.json(&format!("tools export {PLACE} --size 150 --spacing 8 --format f32 --out map.bin"));
    let heights = home.floats("map.bin");
    let (low, high) =
        heights.iter().fold((f64::MAX, f64::MIN), |(low, high), height| (low.min(*height), high.max(*height)));
    let expected = json!({"size": 150, "columns": 150, "rows": 150, "spacing_m": 8.0, "origin": [-4096.0, 2048.0], "min_m": low, "max_m": high, "chunk_cells": 128, "format": "f32", "first_row": "north"});
    assert!(summary == expected && high - low > 50.0, "{summary}");
    let probed = home.json(&format!("echo {},{} | tools probe {PLACE} --spacing 8", -4096 + 8 * 140, 2048 + 8 * 3));
    assert_eq!(number(&probed["height_m"]) as f32, heights[3 * 150 + 140] as f32);
    home.shell(&format!("tools export {PLACE} --size 3 --spacing 12 --out odd.f32"));
    assert_close(
        home.floats("odd.f32")[..3].to_vec(),
        &[heights[0], (heights[1] + heights[2]) / 2.0, heights[3]],
        1e-3,
    );
}

#[test]
fn a_rectangle_is_a_part_of_the_square_in_one_file_and_in_tiles() {
    let home = Home::new();
    let square = reference(&home, 65);
    let summary = home.json(&format!("tools export {PLACE} --size 65x33 --spacing 8 --out wide.tif"));
    assert_eq!((&summary["size"], home.by_gdal("wide.tif", 1)), (&json!([65, 33]), square[..65 * 33].to_vec()));
    home.shell(&format!(
        "tools export {PLACE} --size 33x65 --spacing 8 --tile 33 --out t.f32 && test ! -e t_x1_y0.f32"
    ));
    assert_close(square.chunks(65).skip(32).flat_map(|row| row[..33].to_vec()), &home.floats("t_x0_y1.f32"), 0.0);
    home.refuses("tools export --size 65x33 --spacing 8 --for unity --out a.raw", 2, "--tile 33");
    home.refuses("tools export --size 65x --spacing 8 --out a.f32", 2, "WxH");
}

#[test]
fn outside_readers_agree_in_value_and_in_which_way_is_north() {
    let home = Home::new();
    let heights = reference(&home, 65);
    let export = |file: &str| home.json(&format!("tools export {PLACE} --size 65 --spacing 8 --out {file}"));
    export("map.tif");
    assert_close(home.by_gdal("map.tif", 1), &heights, 0.0);
    let located =
        home.shell(&format!("gdallocationinfo -valonly -geoloc map.tif {} {}", -4096 + 8 * 60, -(2048 + 8 * 2)));
    assert_close([located.trim().parse().unwrap()], &[heights[2 * 65 + 60]], 1e-6);

    let summary = export("map.png");
    let low = number(&summary["min_m"]);
    let span = number(&summary["max_m"]) - number(&summary["min_m"]);
    assert_close(
        home.by_gdal("map.png", 1).iter().map(|value| low + value / 65535.0 * span),
        &heights,
        span / 131_000.0,
    );
    export("map.r16");
    assert_eq!(home.words("map.r16"), home.by_gdal("map.png", 1));

    // OpenEXR's own tool decodes the file, and writes it uncompressed as one tile: rows of B, G and R.
    export("map.exr");
    home.shell("exrmaketiled -t 65 65 -z none map.exr tile.exr && tail -c $((65 * 65 * 12)) tile.exr > exr.bin");
    for channel in 0..3 {
        assert_close(home.floats("exr.bin").chunks(65).skip(channel).step_by(3).flatten().copied(), &heights, 0.0);
    }

    export("map.glb");
    validate(&home, "map.glb");
    let mesh = Glb::read(&home, "map.glb");
    let corners = mesh.positions(mesh.node("ground"));
    assert_eq!(mesh.triangle_count(mesh.node("ground")), 2.0 * 64.0 * 64.0);
    assert_close(corners.iter().map(|corner| corner[1]), &heights, 0.0);
    assert_eq!([corners[67][0], corners[67][2]], [16.0, 8.0]);

    export("map.obj");
    let text = String::from_utf8(home.bytes("map.obj")).unwrap();
    let rows = |kind: &'static str| {
        text.lines().filter_map(move |line| line.strip_prefix(kind)).map(|rest| rest.split(' ').collect::<Vec<_>>())
    };
    assert_close(rows("v ").map(|row| row[1].parse().unwrap()), &heights, 1e-3);
    assert!(
        rows("v ").all(|row| row.len() == 6) && rows("vn ").count() == 65 * 65 && rows("f ").count() == 2 * 64 * 64
    );
}

#[test]
fn the_numbers_for_each_engine_give_back_the_heights() {
    let home = Home::new();
    let export = |engine: &str, size: usize, file: &str| {
        home.json(&format!("tools export {PLACE} --for {engine} --size {size} --spacing 8 --out {file}"))["import"]
            .clone()
    };
    let unity = export("unity", 129, "map.raw");
    let words = home.words("map.raw");
    let height = |value: &f64| number(&unity["Position Y"]) + value / 65536.0 * number(&unity["Terrain Size"][1]);
    assert_close(words.chunks(129).rev().flatten().map(height), &reference(&home, 129), 0.02);
    assert_eq!(unity["Terrain Size"][0], 1024.0);

    let unreal = export("unreal", 127, "map.png");
    let height =
        |value: f64| (number(&unreal["Location Z"]) + (value - 32768.0) / 128.0 * number(&unreal["Scale"][2])) / 100.0;
    assert_close(home.by_gdal("map.png", 1).into_iter().map(height), &reference(&home, 127), 0.02);
    assert_eq!(unreal["Scale"][0], 800.0);

    let range = export("godot", 256, "map.r16")["R16 Range"].clone();
    let height = |value: f64| number(&range[0]) + value / 65535.0 * (number(&range[1]) - number(&range[0]));
    assert_close(home.words("map.r16").into_iter().map(height), &reference(&home, 256), 0.02);

    for (engine, offer) in [("unity", "513 or 1025"), ("unreal", "505 or 1009"), ("godot", "768 or 1024")] {
        home.refuses(&format!("tools export --for {engine} --size 1000 --spacing 1 --out map"), 2, offer);
    }
    home.refuses("tools export --for godot --size 256 --spacing 1 --out map.png", 2, ".exr or .r16");
}

#[test]
fn tiles_share_borders_and_a_range_and_shards_and_resuming_give_the_same_bytes() {
    let home = Home::new();
    let heights = reference(&home, 601);
    let tiled = format!("tools export {PLACE} --size 601 --spacing 8 --tile 257 --layers flow");
    let summary = home.json(&format!("{tiled} --out one/t.r16"));
    let low = number(&summary["min_m"]);
    let span = number(&summary["max_m"]) - number(&summary["min_m"]);
    for (x, y) in (0..9).map(|tile| (tile % 3, tile / 3)) {
        let rows = heights.chunks(601).skip(256 * y).take(257);
        let expected: Vec<f64> = rows.flat_map(|row| row.iter().skip(256 * x).take(257).copied()).collect();
        assert_close(
            home.words(&format!("one/t_x{x}_y{y}.r16")).iter().map(|value| low + value / 65535.0 * span),
            &expected,
            span / 131_000.0,
        );
    }
    home.shell(&format!(
        "parallel --will-cite -q {tiled} --out many/t.r16 --shard {{}}/4 ::: 1 2 3 4 && diff -r one many"
    ));

    let untouched = || home.path("many/t_x0_y0.r16").metadata().unwrap().modified().unwrap();
    let before = untouched();
    home.shell(&format!(
        "rm many/t_x1_y[12].r16 && echo half > many/.thalweg-draft-left && {tiled} --out many/t.r16 && diff -r one many"
    ));
    assert_eq!(untouched(), before);
    home.refuses(&format!("{tiled} --set world.water_level_m=9 --out many/t.r16"), 2, "--overwrite");
    home.shell(&format!(
        "{tiled} --set world.water_level_m=9 --out many/t.r16 --overwrite && ! cmp -s {{one,many}}/t_x2_y2.r16"
    ));
}

#[test]
fn a_closed_or_full_standard_error_stops_no_work() {
    let home = Home::new();
    let tiled = format!("tools export {PLACE} --size 129 --spacing 8 --tile 33 --for unity");
    home.shell(&format!("{tiled} --out whole/t.raw"));
    home.shell(&format!("{tiled} --out piped/t.raw 2>&1 | head -1 && diff -r whole piped"));
    home.shell(&format!("{tiled} --out full/t.raw 2>/dev/full && diff -r whole full"));
    home.shell("tools erode whole/t_x0_y0.raw eroded.png 2>/dev/full && test -s eroded.png");
    home.refuses("tools export --world mars --size 1 --spacing 1 --out a.f32 2>/dev/full", 2, "");
}

#[test]
fn a_failed_export_says_why_and_leaves_the_good_file() {
    let home = Home::new();
    home.shell("echo good > map.f32");
    let cases = [
        ("--size 0 --spacing 1 --out map.f32", 2, "from 1 to"),
        ("--size 99999999 --spacing 1 --out map.f32", 2, "1048577"),
        ("--size 20000 --spacing 1 --out map.f32", 2, "--tile"),
        ("--size 9 --spacing -1 --out map.f32", 2, "0.01 to 2048"),
        ("--size 9 --spacing NaN --out map.f32", 2, "0.01 to 2048"),
        ("--size 9 --spacing 1 --at 999999999,0 --out map.f32", 2, "1,000,000,000"),
        ("--size 9 --spacing 1 --out map.jpg", 2, "--format"),
        ("--size 9 --spacing 1 --range 9000,9001 --format r16 --out map.f32", 2, "wider --range"),
        ("--size 9 --spacing 1 --out no/map.f32", 1, "create its folder"),
        ("--size 9 --spacing 1 --format f32 --out /dev/full", 1, "free some space"),
        ("--size 1000001 --tile 2049 --spacing 1 --out map.obj", 1, "free some space"),
    ];
    for (arguments, status, phrase) in cases {
        home.refuses(&format!("tools export --world blocks {arguments}"), status, phrase);
    }
    // The disk fills half way through.
    home.refuses(
        "trap '' XFSZ; ulimit -f 16; tools export --world blocks --size 200 --spacing 1 --out map.f32",
        1,
        "cannot write",
    );
    assert_eq!(home.shell("ls -A; cat map.f32"), "map.f32\ngood\n");
}

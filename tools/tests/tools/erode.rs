use crate::{Home, assert_close};
use proptest::prelude::*;

const WIDTH: usize = 300;
const DEPTH: usize = 170;

/// Smooth hills, partly below zero, as `hills.f32`.
fn hills(home: &Home) -> Vec<f64> {
    let height =
        |index: usize| 60.0 * ((index % WIDTH) as f32 / 31.0).sin() + 45.0 * ((index / WIDTH) as f32 / 23.0).cos();
    std::fs::write(
        home.path("hills.f32"),
        (0..WIDTH * DEPTH).flat_map(|index| height(index).to_le_bytes()).collect::<Vec<u8>>(),
    )
    .unwrap();
    home.floats("hills.f32")
}

fn roughness(heights: &[f64]) -> f64 {
    heights.chunks(WIDTH).flat_map(|row| row.windows(3)).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs()).sum()
}

#[test]
fn a_map_of_any_aspect_and_format_keeps_its_shape_and_gains_gullies() {
    let home = Home::new();
    let before = hills(&home);
    let bare = "--size 300x170 --spacing 4";
    home.shell(&format!("tools erode hills.f32 eroded.f32 {bare} --set jobs.workers=1"));
    let after = home.floats("eroded.f32");
    assert_close(after.clone(), &before, 25.0);
    assert!(roughness(&after) > 3.0 * roughness(&before));
    for format in ["tif", "exr", "png", "r16"] {
        let hints = format!("{bare} --range -150,150");
        home.shell(&format!(
            "tools erode hills.f32 copy.{format} {hints} --strength 0 --set world.erosion.thermal_passes=0"
        ));
        home.shell(&format!(
            "tools erode copy.{format} back.f32 {hints} --strength 0 --set world.erosion.thermal_passes=0"
        ));
        assert_close(home.floats("back.f32"), &before, 0.01);
    }
    home.shell("gdal_translate -q -a_srs EPSG:32632 -a_ullr 500000 5200680 501200 5200000 -co COMPRESS=DEFLATE copy.tif utm.tif");
    assert_eq!(home.json("tools erode utm.tif out.tif")["spacing_m"], 4.0);
    assert_eq!(home.json("gdalinfo -json out.tif")["wgs84Extent"], home.json("gdalinfo -json utm.tif")["wgs84Extent"]);
}

#[test]
fn doubtful_input_is_warned_of_or_refused_by_name() {
    let home = Home::new();
    hills(&home);
    home.shell("tools erode hills.f32 map.tif --size 300x170 && gdal_translate -q -ot Byte -scale map.tif byte.png");
    home.refuses("tools erode byte.png out.png", 0, "byte.png is 8-bit");
    home.refuses("tools erode hills.f32 out.png", 2, "--size WxH");
    home.refuses("tools erode hills.f32 out.png --size 9x9", 2, "check --size");
    home.refuses("tools erode absent.exr out.png", 2, "absent.exr");
    home.refuses(
        "gdal_translate -q -ot Int16 -a_nodata 0 map.tif gaps.tif && tools erode gaps.tif out.png",
        2,
        "missing data",
    );
    home.refuses(
        "gdal_translate -q -a_srs EPSG:4326 -a_ullr 7 47 8 46 map.tif wgs.tif && tools erode wgs.tif out.png",
        2,
        "--spacing",
    );
    home.refuses(
        "tools map --world blocks --size 9 --spacing 1 --out colour.png && tools erode colour.png out.png",
        2,
        "grey",
    );
    std::fs::write(home.path("nan.f32"), [1.0, f32::NAN, 2.0, 3.0].map(f32::to_le_bytes).as_flattened()).unwrap();
    home.refuses("tools erode nan.f32 out.png", 2, "column 1, row 0");
}

#[test]
fn damaged_height_maps_never_panic() {
    let home = Home::new();
    let formats = ["png", "tif", "exr", "f32", "r16"];
    formats.iter().for_each(|format| {
        drop(home.shell(&format!("tools export --world blocks --at 0,0 --size 8 --spacing 64 --out good.{format}")))
    });
    let config = ProptestConfig {
        cases: 120,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    };
    proptest!(config, |(format in prop::sample::select(formats.to_vec()), edits: [(prop::sample::Index, u8); 2], kept: prop::sample::Index)| {
        let mut bytes = home.bytes(&format!("good.{format}"));
        edits.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
        bytes.truncate(kept.index(4 * bytes.len()));
        std::fs::write(home.path(&format!("bad.{format}")), bytes).unwrap();
        let output = home.try_shell(&format!("tools erode bad.{format} out.f32 --set world.erosion.droplets_per_cell=0"));
        let message = String::from_utf8_lossy(&output.stderr);
        prop_assert!(output.status.success() || (output.status.code() == Some(2) && message.contains("bad.")), "{message}");
        prop_assert!(!message.contains("panicked"), "{message}");
    });
}

use crate::{HILL, Home, assert_close};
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
        home.shell(&format!("tools erode hills.f32 copy.{format} {hints} --strength 0"));
        home.shell(&format!("tools erode copy.{format} back.f32 {hints} --strength 0"));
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
        "tools map --world blocks --size 9 --spacing 1 --out colour.png && tools erode colour.png out.png",
        2,
        "grey",
    );
    home.refuses("tools erode map.tif out.png --range 0,50", 2, "--range");
    assert_eq!(home.json("tools erode map.tif out.png --range -200,200")["min_m"], -200.0);
}

fn extremes(heights: &[f64]) -> [f64; 2] {
    [heights.iter().copied().fold(f64::MAX, f64::min), heights.iter().copied().fold(f64::MIN, f64::max)]
}

#[test]
fn missing_cells_are_written_back_and_their_border_is_no_cliff() {
    let home = Home::with_hill();
    home.shell("gdal_translate -q -srcwin -20 0 90 50 -a_nodata -9999 hill.tif gaps.tif");
    home.shell("gdal_translate -q -a_nodata none -mask mask gaps.tif masked.tif");
    let before = home.by_gdal("hill.tif", 1);
    for (input, output) in [("gaps.tif", "out.tif"), ("masked.tif", "out.tif"), ("gaps.tif", "out.png")] {
        home.shell(&format!("tools erode {input} {output} && gdal_translate -q -b mask {output} mask.tif"));
        let shown: Vec<bool> = home.by_gdal("mask.tif", 1).into_iter().map(|mask| mask > 0.0).collect();
        assert_eq!(shown, (0..90 * 50).map(|index| index % 90 >= 20).collect::<Vec<bool>>(), "{input} to {output}");
        if output == "out.tif" {
            let border = home.by_gdal(output, 1).into_iter().skip(20).step_by(90);
            assert_close(border, &before.iter().copied().step_by(HILL[0]).collect::<Vec<f64>>(), 8.0);
        }
    }
    assert_eq!(
        home.json("tools erode gaps.tif out.tif >&2 && gdalinfo -json out.tif")["bands"][0]["noDataValue"],
        -9999.0
    );
}

#[test]
fn a_range_scales_shares_and_words_and_byte_order_is_never_guessed_wrong() {
    let home = Home::with_hill();
    let clean = home.by_gdal("hill.tif", 1);
    let words = clean.iter().map(|height_m| (height_m * 65.535).round() as u16);
    home.write("little.raw", words.clone().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    home.write("big.raw", words.flat_map(u16::to_be_bytes).collect::<Vec<u8>>());
    home.write(
        "unit.f32",
        clean.iter().flat_map(|height_m| (*height_m as f32 / 1000.0).to_le_bytes()).collect::<Vec<u8>>(),
    );
    home.shell("gdal_translate -q -ot UInt16 -scale 0 1000 0 65535 hill.tif words.tif");
    let copy = "--size 70x50 --spacing 30 --strength 0";
    home.shell(&format!("tools erode unit.f32 unit.exr {copy}"));
    for input in ["little.raw", "big.raw --byte-order big", "unit.f32", "unit.exr", "words.tif"] {
        home.shell(&format!("tools erode {input} out.f32 {copy} --range 0,1000"));
        assert_close(home.floats("out.f32"), &clean, 0.02);
    }
    home.refuses(&format!("tools erode big.raw out.f32 {copy}"), 2, "--byte-order big");
}

#[test]
fn a_mirrored_grid_erodes_as_the_clean_one_does_and_in_the_same_place() {
    let home = Home::with_hill();
    home.shell("gdalwarp -q -te 600000 5201500 602100 5200000 -ts 70 50 hill.tif south-up.tif");
    assert_eq!(home.json("gdalinfo -json south-up.tif")["geoTransform"][5], 30.0);
    home.shell("tools erode hill.tif one.tif && tools erode south-up.tif other.tif");
    assert_eq!(home.by_gdal("one.tif", 1), home.by_gdal("other.tif", 1));
    let extent = |name: &str| home.json(&format!("gdalinfo -json {name}"))["wgs84Extent"].clone();
    assert_eq!(extent("other.tif"), extent("hill.tif"));
}

#[test]
fn narrow_cells_erode_by_their_true_slopes() {
    let home = Home::with_hill();
    home.shell(
        "gdalwarp -q -r cubic -tr 10 10 hill.tif square.tif && gdalwarp -q -r cubic -tr 10 30 hill.tif narrow.tif",
    );
    // The hill is under 45° everywhere, and would be twice as steep if its rows were 10 m apart.
    let slumping = "--set world.erosion.droplets_per_cell=0 --set world.detail.gullies=0 \
                    --set world.erosion.thermal_passes=8 --set world.erosion.talus_deg=50";
    let summary = home.json(&format!("tools erode narrow.tif out.tif {slumping}"));
    assert_eq!([&summary["spacing_m"], &summary["row_spacing_m"]], [10.0, 30.0]);
    assert_close(home.by_gdal("out.tif", 1), &home.by_gdal("narrow.tif", 1), 1.0);
    home.shell(&format!("tools erode narrow.tif wrong.tif {slumping} --spacing 10"));
    let moved = home.by_gdal("wrong.tif", 1).into_iter().zip(home.by_gdal("narrow.tif", 1)).map(|(a, b)| (a - b).abs());
    assert!(moved.fold(0.0, f64::max) > 5.0);
}

#[test]
fn a_cliff_stands_at_strength_0_and_slumps_more_with_more() {
    let home = Home::new();
    let cliff = (0..64 * 64).map(|index| if index % 64 < 32 { 100f32 } else { 300.0 });
    home.write("cliff.f32", cliff.flat_map(f32::to_le_bytes).collect::<Vec<u8>>());
    let [none_m, some_m, full_m] = [0.0, 0.2, 1.0].map(|strength| {
        home.shell(&format!("tools erode cliff.f32 out.f32 --spacing 10 --strength {strength}"));
        home.floats("out.f32").into_iter().zip(home.floats("cliff.f32")).map(|(a, b)| (a - b).abs()).sum::<f64>()
    });
    assert!(none_m == 0.0 && 0.0 < some_m && some_m < full_m, "{none_m} {some_m} {full_m}");
}

#[test]
fn the_strongest_erosion_builds_no_hill_on_a_flank_or_a_coast() {
    const SIDE: usize = 256;
    let home = Home::new();
    // Steep cones, as a brush paints them, in a level sea.
    let height_m = |index: usize| {
        let at = glam::Vec2::new((index % SIDE) as f32, (index / SIDE) as f32);
        let cone = |x: f32, z: f32, top_m: f32| top_m - 22.0 * at.distance(glam::Vec2::new(x, z));
        cone(90.0, 100.0, 1400.0).max(cone(150.0, 130.0, 1100.0)).max(cone(110.0, 170.0, 900.0)).max(-100.0)
    };
    home.write("cones.f32", (0..SIDE * SIDE).map(height_m).flat_map(f32::to_le_bytes).collect::<Vec<u8>>());
    home.shell("tools erode cones.f32 out.f32 --spacing 14 --strength 4");
    let [before, after] = ["cones.f32", "out.f32"].map(|name| home.floats(name));
    let around =
        |index: usize| [1, SIDE - 1, SIDE, SIDE + 1].into_iter().flat_map(move |step| [index - step, index + step]);
    let raised = (SIDE + 1..SIDE * (SIDE - 1) - 1).filter(|index| after[*index] > before[*index] + 1.0);
    let proud_m = raised.map(|index| after[index] - around(index).map(|other| after[other]).fold(f64::MIN, f64::max));
    let proudest_m = proud_m.reduce(f64::max).expect("nothing was deposited");
    assert!(proudest_m < 0.5, "a deposit stands {proudest_m} m above all around it");
}

#[test]
fn nothing_is_cut_below_the_lowest_ground() {
    let home = Home::with_hill();
    home.shell("tools erode hill.tif out.tif --strength 4 --set world.erosion.droplets_per_cell=8 --set world.erosion.deposition=0");
    let [lowest_m, _] = extremes(&home.by_gdal("hill.tif", 1));
    let [low_m, high_m] = extremes(&home.by_gdal("out.tif", 1));
    assert!(low_m >= lowest_m - 0.01 && high_m < 950.0, "{low_m} to {high_m} m");
}

#[test]
fn damaged_height_maps_never_panic() {
    let home = Home::new();
    let formats = ["png", "tif", "exr", "f32", "r16"];
    formats.iter().for_each(|format| {
        drop(home.shell(&format!("tools export --world blocks --at 0,0 --size 8 --spacing 64 --out good.{format}")))
    });
    proptest!(crate::seeded(120), |(format in prop::sample::select(formats.to_vec()), edits: [(prop::sample::Index, u8); 2], kept: prop::sample::Index)| {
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

//! The layers that `export` writes beside the heights.

use crate::scenes::TOWN;
use crate::{HILL, Home, PLACE, assert_close, number};
use serde_json::Value;

const MATERIALS: [&str; 7] = ["grass", "forest_floor", "rock", "scree", "sand", "mud", "snow"];

#[test]
fn layers_line_up_with_the_heights() {
    let home = Home::new();
    let summary = home.json(
        "tools export --centre --size 257 --spacing 4 --out map.f32 --layers materials,biome,water,flow,normals,plants",
    );
    let heights = home.floats("map.f32");
    let materials = MATERIALS.map(|name| home.by_gdal(&format!("map_{name}.png"), 1));
    assert_close(
        (0..heights.len()).map(|index| materials.iter().map(|weights| weights[index]).sum()),
        &vec![255.0; heights.len()],
        0.0,
    );
    let mask = home.by_gdal("map_water.png", 1);
    let surface = home.floats("map_water_surface.f32");
    let is_wet = |index: usize| surface[index] > heights[index];
    assert!(
        mask.contains(&255.0) && (0..heights.len()).all(|index| mask[index] != if is_wet(index) { 0.0 } else { 255.0 })
    );
    assert!(home.by_gdal("map_biome.png", 1).iter().all(|index| summary["biomes"][*index as usize].is_string()));
    assert!(home.by_gdal("map_flow.png", 1).iter().any(|flow| *flow > 128.0));
    let north = home.by_gdal("map_normals.png", 2);
    assert!(
        (257..256 * 257).all(|index| (north[index] - 127.5) * (heights[index + 257] - heights[index - 257]) >= -0.1)
    );
    let plants = String::from_utf8(home.bytes("map_plants.csv")).unwrap();
    assert!(plants.lines().count() > 1000);
    for row in plants
        .lines()
        .skip(1)
        .map(|line| line.split(',').skip(1).map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>())
    {
        let [column, line] = [(row[0], 0), (row[2], 1)]
            .map(|(at, axis)| ((at - number(&summary["origin"][axis])) / 4.0).round() as usize);
        assert!((heights[line * 257 + column] - row[1]).abs() < 6.0, "{row:?}");
    }
}

#[test]
fn coarse_masks_of_water_and_roads_are_the_means_of_fine_ones_so_that_lines_do_not_break() {
    let home = Home::new();
    home.shell(&format!("tools export {TOWN} --size 257 --spacing 1 --out fine.f32 --layers water,roads"));
    home.shell("tools export --at -6492,-9792 --size 16 --spacing 16 --out coarse.f32 --layers water,roads");
    for layer in ["water", "roads"] {
        let fine = home.by_gdal(&format!("fine_{layer}.png"), 1);
        let block = |index: usize| {
            let rows = fine.chunks(257).skip(index / 16 * 16).take(16);
            rows.flat_map(|row| &row[index % 16 * 16..][..16]).sum::<f64>() / 256.0
        };
        let means: Vec<f64> = (0..256).map(block).collect();
        let coarse = home.by_gdal(&format!("coarse_{layer}.png"), 1);
        let [sum, coarse_sum] = [&means, &coarse].map(|mask| mask.iter().sum::<f64>());
        assert!(sum > 1000.0 && (0.7..1.3).contains(&(coarse_sum / sum)), "{layer}: {coarse_sum} for {sum}");
        assert!(means.iter().zip(&coarse).all(|(mean, share)| *mean < 40.0 || *share > 0.0), "{layer} has a gap");
        assert!(coarse.iter().any(|share| (20.0..235.0).contains(share)));
    }
}

#[test]
fn splat_and_control_maps_hold_the_materials_in_the_row_order_of_the_heights() {
    let home = Home::new();
    let layers = "--size 33 --spacing 8 --layers materials,splat,control,colour";
    let summary = home.json(&format!("tools export {PLACE} {layers} --out north.f32"));
    home.shell(&format!("tools export {PLACE} {layers} --for unity --out south.raw"));
    let weights = MATERIALS.map(|name| home.by_gdal(&format!("north_{name}.png"), 1));
    for (index, (name, weights)) in MATERIALS.iter().zip(&weights).enumerate() {
        assert!(summary["splat"][index / 4][index % 4] == *name && summary["textures"][index] == *name);
        let band = |stem: &str| home.by_gdal(&format!("{stem}_splat{}.png", index / 4), index as u32 % 4 + 1);
        assert_eq!(band("north"), *weights);
        assert_close(band("south").chunks(33).rev().flatten().copied(), weights, 0.0);
    }

    home.shell("exrmaketiled -t 33 33 -z none north_control.exr tile.exr && tail -c $((33 * 33 * 4)) tile.exr > bits");
    for (index, bytes) in home.bytes("bits").as_chunks().0.iter().enumerate() {
        let bits = u32::from_le_bytes(*bytes) as usize;
        let [base, overlay] = [bits >> 27, bits >> 22 & 31].map(|texture| weights[texture][index]);
        let share = if bits >> 27 == bits >> 22 & 31 { 0.0 } else { 255.0 * overlay / (base + overlay) };
        assert!(weights.iter().all(|others| others[index] <= base) && bits.trailing_zeros() >= 14);
        assert_eq!((bits >> 14 & 255) as f64, share.floor());
    }
    let [green, blue] = [2, 3].map(|band| home.by_gdal("north_colour.png", band));
    let grassy: Vec<usize> = (0..33 * 33).filter(|index| weights[0][*index] > 200.0).collect();
    assert!(!grassy.is_empty() && grassy.iter().all(|index| green[*index] > blue[*index]));
}

#[test]
fn coverage_and_features_say_what_lies_off_the_map() {
    let home = Home::with_hill();
    let summary = home
        .json("tools export --world hill.tif --at -60,-60 --size 120x90 --spacing 30 --out a.tif --layers coverage");
    let first = [0, 1].map(|axis| number(&summary["geo_transform"][3 * axis]));
    let is_on_map = |[east, north]: [f64; 2]| {
        (0.0..=30.0 * HILL[0] as f64).contains(&(east - 600_000.0))
            && (0.0..=30.0 * HILL[1] as f64).contains(&(north - 5_200_000.0))
    };
    let centre =
        |index: usize| [first[0] + 30.0 * ((index % 120) as f64 + 0.5), first[1] - 30.0 * ((index / 120) as f64 + 0.5)];
    let expected: Vec<f64> = (0..120 * 90).map(|index| if is_on_map(centre(index)) { 255.0 } else { 0.0 }).collect();
    assert!(expected.contains(&0.0) && expected.contains(&255.0));
    assert_eq!(home.by_gdal("a_coverage.png", 1), expected);

    // A valley on the hill's own grid, whose river runs on to the sea beyond the map.
    let heights: String =
        (0..HILL[0] * HILL[1]).map(|index| format!("{} ", 300 + index % 70 + 4 * (index / 70).abs_diff(25))).collect();
    home.write("valley.asc", home.shell("head -5 source.asc") + &heights);
    home.shell("tools features --world valley.asc --at 0,0 --radius 20000 --out features.json");
    let listed: Value = serde_json::from_slice(&home.bytes("features.json")).unwrap();
    let river = &listed["features"][0];
    let points = river["geometry"]["coordinates"].as_array().unwrap();
    let off_map = points.iter().filter(|point| !is_on_map([0, 1].map(|axis| number(&point[axis])))).count();
    assert!(off_map > 0 && river["properties"]["off_map"] == false);
    assert_close([number(&river["properties"]["off_map_fraction"])], &[off_map as f64 / points.len() as f64], 0.01);
}

#[test]
fn features_list_a_towns_streets_and_fields() {
    let home = Home::new();
    home.shell(&format!("tools features {TOWN} --radius 500 --out town.json"));
    let count =
        |kind: &str| home.shell(&format!("ogrinfo -ro -al -so -where \"kind='{kind}'\" town.json | grep Count"));
    assert!(["street", "field"].into_iter().all(|kind| count(kind) != "Feature Count: 0\n"));
}

//! Height maps that GDAL writes, over its options, against what GDAL reads from them.

use crate::{HILL, Home, assert_close, number};
use glam::{DAffine2, DVec2};
use thalweg_engine::{HeightMap, MapOptions};

const FOOT_M: f64 = 0.3048;
const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;
/// Reaches past the hill to the north and the west.
pub const WIDER: &str = "-srcwin -40 -35 100 80";

fn affine([x, column_x, row_x, y, column_y, row_y]: [f64; 6]) -> DAffine2 {
    DAffine2::from_cols_array(&[column_x, column_y, row_x, row_y, x, y])
}

#[track_caller]
pub fn read(home: &Home, name: &str) -> HeightMap {
    HeightMap::read(&home.path(name), &MapOptions::default(), |_| {}).unwrap_or_else(|error| panic!("{error}"))
}

/// Runs `making`, and checks that each of GDAL's pixels has its height in our map, at its place on Earth.
#[track_caller]
pub fn assert_agrees(home: &Home, making: &str, name: &str, unit_m: f64) -> HeightMap {
    home.shell(making);
    let map = read(home, name);
    let info = home.json(&format!("gdalinfo -json {name}"));
    // The bare format cannot hold every transform, and needs none.
    let bare = "-ot Float32 -of ENVI -co INTERLEAVE=BSQ -a_ullr 0 1 1 0";
    home.shell(&format!("gdal_translate -q -b 1 -b mask -unscale {bare} {name} gdal.bin"));
    let bands = home.floats("gdal.bin");
    let (values, mask) = bands.split_at(bands.len() / 2);
    let heights = map.heights();
    assert_eq!(heights.len(), values.len(), "{making}");

    let theirs = affine(std::array::from_fn(|index| number(&info["geoTransform"][index])));
    let ours = affine(map.georeference().expect(making).geo_transform([0.0; 2], map.spacing_m()));
    assert!(ours.x_axis.x > 0.0 && ours.y_axis.y < 0.0, "{making}: north is not up");
    let columns = number(&info["size"][0]) as usize;
    for (index, (value, shown)) in values.iter().zip(mask).enumerate() {
        let pixel = DVec2::new((index % columns) as f64, (index / columns) as f64) + 0.5;
        let own = ours.inverse().transform_point2(theirs.transform_point2(pixel)) - 0.5;
        assert!(own.distance(own.round()) < 1e-3, "{making}: {pixel} is at {own}");
        let found_m = f64::from(heights[own.y.round() as usize * map.size()[0] + own.x.round() as usize]);
        let is_right = if *shown == 0.0 { found_m.is_nan() } else { (found_m - value * unit_m).abs() < 1e-3 };
        assert!(is_right, "{making}: {found_m} m at {pixel}, where GDAL has {value} and a mask of {shown}");
    }
    map
}

#[track_caller]
pub fn translated(home: &Home, options: &str, name: &str) -> HeightMap {
    assert_agrees(home, &format!("rm -f {name}* && gdal_translate -q {options} hill.tif {name}"), name, 1.0)
}

pub fn gaps(map: &HeightMap) -> usize {
    map.heights().iter().filter(|height| height.is_nan()).count()
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn every_kind_of_number_layout_and_compression_is_read() {
    let home = Home::with_hill();
    let kinds = ["Byte -scale", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64"];
    let layouts = ["TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16", "BLOCKYSIZE=7 -co ENDIANNESS=BIG", "BIGTIFF=YES"];
    let compressions = ["NONE", "LZW -co PREDICTOR=2", "DEFLATE", "ZSTD -co PREDICTOR=2", "PACKBITS"];
    for (row, kind) in kinds.iter().enumerate() {
        for (column, compression) in compressions.iter().enumerate() {
            let layout = layouts[(row + column) % layouts.len()];
            let map = translated(&home, &format!("-ot {kind} -co COMPRESS={compression} -co {layout}"), "case.tif");
            assert_eq!(map.spacing_m(), [30.0; 2]);
        }
    }
    for options in [
        "-co COMPRESS=DEFLATE -co PREDICTOR=3",
        "-co COMPRESS=LZW -co PREDICTOR=3 -ot Float64 -co TILED=YES",
        "-co COMPRESS=LERC",
        "-co COMPRESS=LERC_DEFLATE -co MAX_Z_ERROR=0.1",
        "-co COMPRESS=LERC_ZSTD -ot Int16 -co TILED=YES",
        "-co NBITS=16",
        "-ot UInt16 -co NBITS=12",
        "-ot Byte -scale -b 1 -b 1 -b 1 -co INTERLEAVE=BAND",
        "-ot Byte -scale 500 1000 0 100 -co PIXELTYPE=SIGNEDBYTE",
        "-of COG -co BLOCKSIZE=128 -outsize 300% 300%",
        "-co PROFILE=BASELINE",
        "-mo AREA_OR_POINT=Point",
    ] {
        translated(&home, options, "case.tif");
    }
}

#[test]
fn what_is_not_read_is_named_with_a_cure() {
    let home = Home::with_hill();
    for (options, name, phrase) in [
        ("-co COMPRESS=LZMA", "lzma.tif", "LZMA compression is not read; convert it with gdal_translate"),
        ("-b 1 -b 1 -b 1 -b 1 -b 1", "bands.tif", "5 bands"),
        ("-ot CFloat32", "complex.tif", "gdal_translate"),
        ("-of HFA", "erdas.img", "gdal_translate"),
        ("-scale 0 1 0 0 -a_nodata 0", "void.tif", "every cell is missing"),
        ("-srcwin 0 0 9 1", "row.tif", "at least 2x2"),
        ("-srcwin -20000 -20000 16385 16384 -co SPARSE_OK=TRUE -co TILED=YES", "huge.tif", "at most 16384x16384"),
    ] {
        home.shell(&format!("gdal_translate -q {options} hill.tif {name}"));
        home.refuses(&format!("tools erode {name} out.tif"), 2, phrase);
        home.refuses(&format!("tools probe --spawn --world {name}"), 2, name);
    }
    home.refuses("head -c 5000 hill.tif > cut.tif && tools erode cut.tif out.tif", 2, "cut short");
    assert!(!home.path("out.tif").exists());
}

#[test]
fn no_data_masks_and_alpha_are_missing_cells() {
    let home = Home::with_hill();
    let outside = 100 * 80 - 60 * 45;
    let sparse = "-co SPARSE_OK=TRUE -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    for (options, name) in [
        ("-a_nodata -9999", "case.tif"),
        ("-a_nodata nan", "case.tif"),
        ("-a_nodata -3.4028234663852886e38", "case.tif"),
        ("-a_nodata -1.7976931348623157e308 -ot Float64", "case.tif"),
        ("-a_nodata 65535 -ot UInt16", "case.tif"),
        ("-a_nodata nan -co COMPRESS=LERC", "case.tif"),
        (&format!("-a_nodata 7 {sparse}"), "case.tif"),
        ("-a_nodata 0 -ot UInt16", "case.png"),
        ("-a_nodata -9999", "case.asc"),
    ] {
        assert_eq!(gaps(&translated(&home, &format!("{WIDER} {options}"), name)), outside, "{options}");
    }
    assert_eq!(gaps(&translated(&home, &format!("{WIDER} {sparse}"), "case.tif")), 0, "absent tiles are 0");

    home.shell(&format!("gdal_translate -q {WIDER} -a_nodata 0 hill.tif wide.tif && mv wide.tif hill.tif"));
    for (options, name) in [
        ("-mask mask --config GDAL_TIFF_INTERNAL_MASK YES", "inner.tif"),
        ("-mask mask --config GDAL_TIFF_INTERNAL_MASK NO", "outer.tif"),
        ("-ot UInt16 -b 1 -b mask -scale_2 0 255 0 65535 -co ALPHA=YES -colorinterp gray,alpha", "alpha.tif"),
        ("-ot Byte -b 1 -b mask -scale_1 500 1000 0 255 -colorinterp gray,alpha", "alpha.png"),
    ] {
        assert_eq!(gaps(&translated(&home, &format!("-a_nodata none {options}"), name)), outside, "{options}");
    }
}

#[test]
fn scales_offsets_and_units_give_metres() {
    let home = Home::with_hill();
    let clean: Vec<f64> = read(&home, "hill.tif").heights().into_iter().map(f64::from).collect();
    for name in ["scaled.tif", "scaled.png"] {
        let map = translated(&home, "-ot UInt16 -scale 100 1100 0 10000 -a_scale 0.1 -a_offset 100", name);
        assert_close(map.heights().into_iter().map(f64::from), &clean, 0.051);
    }

    let feet = translated(&home, "-a_srs EPSG:2229", "feet.tif");
    assert_close(feet.spacing_m(), &[30.0 * SURVEY_FOOT_M; 2], 1e-9);
    assert!(feet.warnings()[0].contains("heights, which are taken as metres"));
    let both =
        assert_agrees(&home, "gdal_translate -q -a_srs EPSG:2229+6360 hill.tif both.tif", "both.tif", SURVEY_FOOT_M);
    assert!(both.warnings().is_empty());
    home.shell("cp hill.tif unit.tif");
    home.write(
        "unit.tif.aux.xml",
        r#"<PAMDataset><PAMRasterBand band="1"><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>"#,
    );
    assert_agrees(&home, "gdal_translate -q unit.tif tagged.tif", "tagged.tif", FOOT_M);
    assert_eq!(read(&home, "unit.tif").heights(), read(&home, "tagged.tif").heights());
    assert_close(translated(&home, "-a_srs EPSG:2222", "feet.asc").spacing_m(), &[30.0 * FOOT_M; 2], 1e-9);
    let own = "-a_srs '+proj=tmerc +lon_0=7 +ellps=GRS80 +units=ft'";
    assert_close(translated(&home, own, "own.tif").spacing_m(), &[30.0 * FOOT_M; 2], 1e-9);

    // At 60° a degree is 55,800 m along the parallel and 111,412 m along the meridian.
    for name in ["degrees.tif", "degrees.asc"] {
        let map = translated(&home, "-a_srs EPSG:4326 -a_ullr 10 60.025 10.07 59.975", name);
        assert_close(map.spacing_m(), &[55.8, 111.412], 0.01);
    }
}

#[test]
fn a_grid_keeps_its_place_however_it_is_turned_and_wherever_that_is_written() {
    let home = Home::with_hill();
    home.shell("gdal_translate -q -ot UInt16 -co PROFILE=BASELINE hill.tif plain.tif && rm plain.tif.aux.xml");
    for axes in ["30 0 0 30", "-30 0 0 -30", "-30 0 0 30", "0 30 30 0", "0 -30 30 0", "24 18 18 -24", "18 24 24 -18"] {
        home.write("plain.tfw", format!("{axes} 600000 5200000 ").replace(' ', "\r\n"));
        let beside = assert_agrees(&home, "true", "plain.tif", 1.0);
        let within = assert_agrees(&home, "gdal_translate -q plain.tif turned.tif", "turned.tif", 1.0);
        assert_close([beside.spacing_m(), within.spacing_m()].concat(), &[30.0; 4], 1e-9);
    }
    for name in ["narrow.tif", "narrow.asc", "narrow.xyz"] {
        assert_eq!(translated(&home, "-a_ullr 0 1500 700 0", name).spacing_m(), [10.0, 30.0]);
    }
    let world_file = "-ot UInt16 -co WORLDFILE=YES --config GDAL_PAM_ENABLED NO";
    assert_eq!(translated(&home, world_file, "picture.png").spacing_m(), [30.0; 2]);
}

#[test]
fn text_grids_and_srtm_tiles_are_read() {
    let home = Home::with_hill();
    for (options, name) in [
        ("", "case.asc"),
        ("-ot Int16", "case.asc"),
        ("-co DECIMAL_PRECISION=1", "case.asc"),
        ("", "case.xyz"),
        ("-co ADD_HEADER_LINE=YES -co COLUMN_SEPARATOR=,", "case.xyz"),
        ("-co 'COLUMN_SEPARATOR=;'", "case.xyz"),
    ] {
        assert_eq!(translated(&home, options, name).size(), HILL);
    }
    assert_agrees(&home, "sed 's/llcorner/llcenter/; s/ncols/NCOLS/' source.asc > middle.asc", "middle.asc", 1.0);
    assert_agrees(&home, "gdal_translate -q hill.tif down.xyz && sort -k2,2n -k1,1n down.xyz > up.xyz", "up.xyz", 1.0);

    let half = 0.5 / 1200.0;
    let corners = format!("{} {} {} {}", -71.0 - half, -33.0 + half, -70.0 + half, -34.0 - half);
    let options = format!("{WIDER} -a_nodata -32768 -ot Int16 -outsize 1201 1201 -a_srs EPSG:4326 -a_ullr {corners}");
    let tile = translated(&home, &options, "S34W071.hgt");
    assert_eq!(tile.georeference().unwrap().crs().as_deref(), Some("EPSG:4326"));
    assert!(gaps(&tile) > 0);
}

//! A map's numbers come to true metres, across the ground and up from it.

use crate::gdal::{gaps, read, translated};
use crate::{HILL, Home, assert_close, number};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{PixelFormat, write_png};

fn hill_m(home: &Home) -> Vec<f64> {
    home.by_gdal("hill.tif", 1)
}

fn write_colours(home: &Home, name: &str, colour: impl Fn(usize, f64) -> [u8; 3]) {
    let bytes: Vec<u8> = hill_m(home).into_iter().enumerate().flat_map(|(index, m)| colour(index, m)).collect();
    write_png(AtomicFile::create(&home.path(name)).unwrap(), HILL, PixelFormat::Rgb, &bytes).unwrap();
}

/// The length of a cell's sides on the ground, by PROJ: from the middle of the map, in Earth-centred coordinates.
fn cell_by_proj_m(home: &Home, system: &str, [x, y]: [f64; 2], cell: f64, body: &str) -> [f64; 2] {
    let points = format!("{x} {y} 0\n{} {y} 0\n{x} {} 0\n", x + cell, y + cell);
    let moved =
        home.shell(&format!("printf -- '{points}' | gdaltransform -s_srs '{system}' -t_srs '+proj=geocent {body}'"));
    let numbers: Vec<f64> = moved.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let [middle, east, north] = [0, 3, 6].map(|first| glam::DVec3::from_slice(&numbers[first..]));
    [middle.distance(east), middle.distance(north)]
}

#[test]
fn cells_have_their_size_on_the_ground_in_any_projection_and_on_any_body() {
    const EARTH: &str = "+ellps=WGS84";
    const MARS: &str = "+a=3396190 +b=3376200";
    const MOON: &str = "+R=1737400";
    let home = Home::with_hill();
    for (system, body, middle, cell) in [
        ("EPSG:3857", EARTH, [1e6, 8.4e6], 60.0),
        ("EPSG:3395", EARTH, [-7e6, -5e6], 60.0),
        ("EPSG:4087", EARTH, [2e6, 6e6], 60.0),
        ("EPSG:3031", EARTH, [1e4, 2e4], 60.0),
        ("EPSG:3413", EARTH, [0.0, -3.3e6], 60.0),
        ("EPSG:6933", EARTH, [1e6, 6e6], 60.0),
        ("EPSG:32632", EARTH, [2.5e6, 4e6], 60.0),
        ("+proj=lcc +lat_1=20 +lat_2=60 +lat_0=40 +lon_0=-96 +ellps=WGS84", EARTH, [0.0, 0.0], 60.0),
        (&format!("+proj=longlat {MARS}"), MARS, [137.0, -40.0], 0.001),
        (&format!("+proj=eqc {MOON}"), MOON, [1e5, 1.5e6], 60.0),
    ] {
        let [[west, north], [east, south]] =
            [-1.0, 1.0].map(|side| [middle[0] + side * 35.0 * cell, middle[1] - side * 25.0 * cell]);
        let expected_m = cell_by_proj_m(&home, system, middle, cell, body);
        for name in ["case.tif", "case.asc"] {
            let map = translated(&home, &format!("-a_srs '{system}' -a_ullr {west} {north} {east} {south}"), name);
            let shares = [0, 1].map(|axis| map.spacing_m()[axis] / expected_m[axis]);
            assert!(shares.iter().all(|share| (share - 1.0).abs() < 0.003), "{system} as {name}: {shares:?}");
        }
    }
}

#[test]
fn a_stretched_map_is_exported_to_its_own_place() {
    let home = Home::with_hill();
    let map = translated(&home, "-a_srs EPSG:3857 -a_ullr 1000000 8403000 1004200 8400000", "mercator.tif");
    let [across_m, down_m] = map.spacing_m();
    home.shell("tools erode mercator.tif eroded.tif");
    home.shell(&format!(
        "tools export --world mercator.tif --at {},{} --size 9 --spacing 1 --out part.tif",
        10.0 * across_m,
        5.0 * down_m
    ));
    let transform = |name: &str| home.json(&format!("gdalinfo -json {name}"))["geoTransform"].clone();
    assert_close(
        (0..6).map(|index| number(&transform("eroded.tif")[index])),
        &[1e6, 60.0, 0.0, 8_403_000.0, 0.0, -60.0],
        1e-6,
    );
    let part = transform("part.tif");
    let first = [(0, 1), (3, 5)].map(|(edge, cell)| number(&part[edge]) + 0.5 * number(&part[cell]));
    assert_close(first, &[1_000_630.0, 8_402_670.0], 1e-6);
}

#[test]
fn a_depth_lies_below_the_sea_and_a_given_water_level_leaves_it_there() {
    let home = Home::with_hill();
    home.shell("gdal_translate -q -a_srs EPSG:32632+5715 hill.tif depths.tif");
    home.shell("tools erode depths.tif out.tif --strength 0");
    let depths_m: Vec<f64> = hill_m(&home).into_iter().map(|height_m| -height_m).collect();
    assert_close(home.by_gdal("out.tif", 1), &depths_m, 0.0);
    assert_close(read(&home, "out.tif").heights().into_iter().map(f64::from), &depths_m, 0.0);

    let height_m = |keys: &str| {
        number(&home.json(&format!("echo 1200,600 | tools probe --spacing 16 --world depths.tif {keys}"))["height_m"])
    };
    assert!(height_m("") > 0.0);
    assert_close([height_m("--set world.water_level_m=0")], &[-970.0], 8.0);
}

#[test]
fn an_undeclared_mark_is_a_gap_and_a_real_extreme_is_not() {
    let home = Home::with_hill();
    let with_one = |value: &str| {
        home.shell(&format!("awk 'NR == 6 {{ $1000 = \"{value}\" }} 1' source.asc > marked.asc"));
        read(&home, "marked.asc")
    };
    for mark in ["32767", "-32767", "-32768", "65535", "9999", "-9999", "-999", "99999", "-3.4e38", "1e20"] {
        let map = with_one(mark);
        assert!(gaps(&map) == 1 && map.warnings().iter().any(|warning| warning.contains("missing data")), "{mark}");
    }
    for height in ["999", "8848", "-430", "0"] {
        assert_eq!(gaps(&with_one(height)), 0, "{height}");
    }
}

#[test]
fn elevation_tiles_and_dithered_greys_are_recognised_and_other_colours_name_the_key() {
    let home = Home::with_hill();
    let digits = |number: f64| (number.round() as u32).to_be_bytes()[1..].try_into().unwrap();
    write_colours(&home, "mapbox.png", |_, height_m| digits(10.0 * (height_m + 10_000.0)));
    write_colours(&home, "mapzen.png", |_, height_m| digits(256.0 * (height_m + 32_768.0)));
    write_colours(&home, "dithered.png", |index, height_m| {
        let grey = (height_m * 0.255).round() as u8;
        [grey + u8::from(index % 2 == 0), grey, grey - u8::from(index % 3 == 0)]
    });
    write_colours(&home, "tinted.png", |index, height_m| [(height_m / 4.0) as u8, 140, index as u8]);
    for (input, tolerance_m) in [
        ("mapbox.png", 0.051),
        ("mapbox.png --encoding terrain-rgb", 0.051),
        ("mapzen.png", 0.003),
        ("dithered.png --range 0,1000", 2.0),
    ] {
        home.shell(&format!("tools erode {input} out.f32 --spacing 30 --strength 0"));
        assert_close(home.floats("out.f32"), &hill_m(&home), tolerance_m);
    }
    home.refuses("tools probe --spawn --world tinted.png", 2, "`map.encoding`");
    home.shell("tools probe --spawn --world tinted.png --set world.map.encoding=grey");
}

#[test]
fn a_coordinate_system_of_ones_own_is_kept_in_every_format_that_has_a_place() {
    let home = Home::with_hill();
    let own = "+proj=tmerc +lat_0=46 +lon_0=8.25 +k=1 +x_0=600000 +y_0=5200000 +ellps=GRS80 +units=m";
    home.shell(&format!("gdal_translate -q -a_srs '{own}' hill.tif own.tif"));
    let extent = |name: &str| home.json(&format!("gdalinfo -json {name}"))["wgs84Extent"].clone();
    assert!(extent("own.tif").is_object());
    for name in ["out.tif", "out.png"] {
        home.shell(&format!("tools erode own.tif {name} --strength 0"));
        assert_eq!(extent(name), extent("own.tif"), "{name}");
        home.shell(&format!("tools export --world own.tif --at 0,0 --size 9 --spacing 30 --out {name}"));
        assert!(home.shell(&format!("gdalsrsinfo -o proj4 {name}")).contains("+lon_0=8.25"), "{name}");
    }

    home.shell("gdal_translate -q own.tif odd.asc && sed -i 's/^PROJCS\\[\"[^\"]*/PROJCS[\"a]]> \\& <b/' odd.prj");
    home.shell("rm -f odd.asc.aux.xml && tools erode odd.asc odd_out.png --strength 0");
    assert!(home.shell("gdalsrsinfo -o wkt1 odd_out.png").contains("a]]> & <b"));
}

#[test]
fn cells_at_a_pole_are_refused_with_a_cure() {
    let home = Home::with_hill();
    home.shell("gdal_translate -q -a_srs EPSG:4326 -a_ullr 0 90 0.07 89.95 hill.tif pole.tif");
    home.refuses("tools erode pole.tif out.tif", 2, "polar projection");
    home.refuses("tools probe --spawn --world pole.tif", 2, "polar projection");
}

//! Height maps in the forms that people download them in, against what GDAL reads from them.

use crate::gdal::{WIDER, assert_agrees, gaps, read, translated};
use crate::{HILL, Home, assert_close};

fn heights(home: &Home, name: &str) -> Vec<f64> {
    read(home, name).heights().into_iter().map(f64::from).collect()
}

#[test]
fn bare_samples_are_read_by_esris_header_and_by_envis() {
    let home = Home::with_hill();
    for driver in ["EHdr", "ENVI"] {
        for kind in ["Byte -scale", "Int16", "UInt16", "Int32", "Float32"] {
            home.shell("rm -f case.*");
            let map = translated(&home, &format!("-of {driver} -ot {kind} --config GDAL_PAM_ENABLED NO"), "case.bil");
            assert_eq!(map.georeference().unwrap().crs().is_some(), map.spacing_m() == [30.0; 2], "{driver} {kind}");
        }
        home.shell("rm -f case.*");
        let wider = format!("-of {driver} {WIDER} -a_nodata -500 --config GDAL_PAM_ENABLED NO");
        assert_eq!(gaps(&translated(&home, &wider, "case.flt")), 100 * 80 - 60 * 45);
    }

    // As the USGS writes them, in either byte order.
    let clean = read(&home, "hill.tif").heights();
    for (order, bytes) in [("LSBFIRST", f32::to_le_bytes as fn(f32) -> _), ("MSBFIRST", f32::to_be_bytes)] {
        home.write("float.flt", clean.iter().copied().flat_map(bytes).collect::<Vec<u8>>());
        let place = "xllcorner 600000\r\nyllcorner 5200000\r\ncellsize 30";
        home.write("float.hdr", format!("ncols 70\r\nnrows 50\r\n{place}\r\nNODATA_value -9999\r\nbyteorder {order}"));
        assert_eq!(assert_agrees(&home, "true", "float.flt", 1.0).heights(), clean);
    }
    home.refuses("sed -i s/70/71/ float.hdr && tools erode float.flt out.tif", 2, "float.hdr describes");
    home.refuses("rm float.hdr && tools erode float.flt out.tif", 2, "no .hdr beside it");
}

#[test]
fn binary_terrain_terragen_and_jpeg_are_read() {
    let home = Home::with_hill();
    for options in ["-ot Int16", "-ot Int32", "-ot Float32", "-a_srs EPSG:4326 -a_ullr 10 47 10.07 46.95"] {
        assert_eq!(translated(&home, &format!("-of BT {options}"), "case.bt").size(), HILL);
    }

    home.shell("gdal_translate -q -of Terragen -co MINUSERPIXELVALUE=400 -co MAXUSERPIXELVALUE=1000 hill.tif case.ter");
    home.shell("rm -f case.ter.aux.xml && gdal_translate -q -unscale -ot Float32 case.ter back.tif");
    assert_close(heights(&home, "case.ter"), &home.by_gdal("back.tif", 1), 1e-3);
    assert_eq!(read(&home, "case.ter").spacing_m(), [30.0; 2]);

    for bands in ["-b 1", "-b 1 -b 1 -b 1", "-b 1 -co PROGRESSIVE=ON"] {
        home.shell(&format!("gdal_translate -q -ot Byte -scale {bands} -co WORLDFILE=YES hill.tif case.jpg"));
        // Decoders may round differently.
        assert_close(heights(&home, "case.jpg"), &home.by_gdal("case.jpg", 1), 1.0);
        assert_eq!(read(&home, "case.jpg").spacing_m(), [30.0; 2]);
    }
}

#[test]
fn an_archive_is_the_map_in_it() {
    let home = Home::with_hill();
    let half = 0.5 / 1200.0;
    let corners = format!("{} {} {} {}", 7.0 - half, 47.0 + half, 8.0 + half, 46.0 - half);
    let tile =
        translated(&home, &format!("-ot Int16 -outsize 1201 1201 -a_srs EPSG:4326 -a_ullr {corners}"), "N46E007.hgt");
    home.shell("rm -f *.aux.xml && gzip -k N46E007.hgt && zip -q N46E007.SRTMGL3.hgt.zip N46E007.hgt");
    for name in ["N46E007.hgt.gz", "N46E007.SRTMGL3.hgt.zip"] {
        assert!(read(&home, name) == tile, "{name}");
    }

    home.shell("mkdir -p in/__MACOSX && gdal_translate -q -of EHdr hill.tif in/hill.bil && echo notes > in/readme.txt");
    home.shell("echo fork > in/__MACOSX/._hill.bil && zip -qr all.zip in");
    assert!(read(&home, "all.zip") == read(&home, "in/hill.bil"));
    home.refuses("head -c 3000 all.zip > cut.zip && tools erode cut.zip out.tif", 2, "cut.zip");
    home.refuses("zip -q notes.zip in/readme.txt && tools erode notes.zip out.tif", 2, "holds no height map");
}

#[test]
fn adjacent_tiles_are_one_map_as_a_folder_and_as_a_vrt() {
    let home = Home::with_hill();
    home.shell("mkdir tiles");
    // Neighbours share a row or a column, as SRTM's do.
    for (name, window) in [("a", "30 20 40 30"), ("b", "0 0 31 21"), ("c", "30 0 40 21"), ("d", "0 20 31 30")] {
        home.shell(&format!("gdal_translate -q -a_nodata -9999 -srcwin {window} hill.tif tiles/{name}.tif"));
    }
    let whole = read(&home, "hill.tif");
    let listed = assert_agrees(&home, "gdalbuildvrt -q all.vrt tiles/*.tif", "all.vrt", 1.0);
    for map in [listed, read(&home, "tiles")] {
        assert_eq!((map.heights(), map.spacing_m()), (whole.heights(), whole.spacing_m()));
        let place = map.georeference().unwrap();
        assert_eq!((place.locate([0.0; 2]), place.crs()), ([600_015.0, 5_201_485.0], Some("EPSG:32632".into())));
    }
    let probe = |world: &str| home.json(&format!("echo 1200,600 | tools probe --spacing 16 --world {world}"));
    assert_eq!(probe("tiles"), probe("all.vrt"));

    home.refuses("mv tiles/a.tif . && tools erode all.vrt out.tif", 2, "a.tif does not exist");
    let with_hole = assert_agrees(&home, "gdalbuildvrt -q three.vrt tiles/*.tif", "three.vrt", 1.0);
    assert_eq!([gaps(&with_hole), gaps(&read(&home, "tiles"))], [39 * 29; 2]);
    home.refuses("gdalwarp -q -tr 20 20 a.tif tiles/a.tif && tools erode tiles out.tif", 2, "do not line up");
    home.refuses("tools erode three.vrt tiles/b.tif", 2, "would destroy the input");
}

//! Seeded property tests of the readers that are written here: what is written is read back, and no damage gets further
//! than an error that names the file.
//!
//! `THALWEG_DAMAGES=1000000` tries that many damaged files.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::io::Write;
use std::ops::Range;
use thalweg_error::Result;
use thalweg_rasters::{ByteOrder, HeightMap, MapOptions};

const NO_DATA: f32 = -9999.0;
const AUXILIARY: &str = r#"<PAMDataset><SRS>PROJCS["a",GEOGCS["b",UNIT["degree",0.01745]],UNIT["foot",0.3048]]</SRS>
<GeoTransform>10,2,0,90,0,-2</GeoTransform><PAMRasterBand band="1"><Scale>0.5</Scale><Offset>3</Offset>
<NoDataValue>7</NoDataValue><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>"#;
const PROJECTION: &str = r#"COMPD_CS["c",PROJCS["a",GEOGCS["b",UNIT["degree",0.01745]],UNIT["foot",0.3048],
AUTHORITY["EPSG","2222"]],VERT_CS["v",UNIT["metre",1]]]"#;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// The first file is the map, and the others lie beside it.
fn read(files: &[(&str, Vec<u8>)], options: &MapOptions) -> Result<HeightMap> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    HeightMap::read(&folder.path().join(files[0].0), options, |share| assert!((0.0..=1.0).contains(&share)))
}

#[derive(Debug, Clone)]
struct Grid {
    columns: usize,
    /// The first is never missing.
    heights: Vec<f32>,
    cell_m: f64,
    west: f64,
}

fn grids() -> impl Strategy<Value = Grid> {
    let height = prop_oneof![9 => (-4000..80_000).prop_map(|eighths| eighths as f32 / 8.0), 1 => Just(NO_DATA)];
    let cells = prop::sample::select(vec![0.5, 2.0, 30.0]);
    (2..9usize, 2..9usize, prop::collection::vec(height, 64), cells, -900_000..900_000i32).prop_map(
        |(columns, rows, mut heights, cell_m, west)| {
            heights.truncate(columns * rows);
            heights[0] = 50.5;
            Grid { columns, heights, cell_m, west: west.into() }
        },
    )
}

impl Grid {
    fn rows(&self) -> usize {
        self.heights.len() / self.columns
    }

    fn asc(&self, per_line: usize) -> String {
        let Self { columns, cell_m, west, .. } = self;
        let line = |heights: &[f32]| heights.iter().map(|height| format!(" {height}")).collect::<String>() + "\n";
        let lines: String = self.heights.chunks(per_line).map(line).collect();
        format!(
            "ncols {columns}\nnrows {}\nxllcenter {west}\nyllcenter 0\ncellsize {cell_m}\nNODATA_value {NO_DATA}\n{lines}",
            self.rows()
        )
    }

    fn xyz(&self, separator: &str) -> Vec<String> {
        let line = |(index, height): (usize, &f32)| {
            let east = self.west + (index % self.columns) as f64 * self.cell_m;
            let north = (self.rows() - 1 - index / self.columns) as f64 * self.cell_m;
            format!("{east}{separator}{north}{separator}{height}\n")
        };
        self.heights.iter().enumerate().map(line).collect()
    }

    fn north(&self) -> f64 {
        (self.rows() - 1) as f64 * self.cell_m
    }

    fn floats(&self, is_big: bool) -> Vec<u8> {
        self.heights
            .iter()
            .flat_map(|height| if is_big { height.to_be_bytes() } else { height.to_le_bytes() })
            .collect()
    }

    fn hdr(&self, is_envi: bool, is_big: bool) -> String {
        let Self { columns, cell_m, west, .. } = self;
        let [rows, north] = [self.rows() as f64, self.north()];
        if is_envi {
            let place = format!("{{UTM, 1.5, 1.5, {west}, {north},\n {cell_m}, {cell_m}, 32, North}}");
            let order = u8::from(is_big);
            format!(
                "ENVI\nsamples = {columns}\nlines = {rows}\ndata type = 4\nbyte order = {order}\nmap info = {place}\n"
            )
        } else {
            let order = if is_big { 'M' } else { 'I' };
            format!(
                "BYTEORDER {order}\nNROWS {rows}\nNCOLS {columns}\nNBITS 32\nPIXELTYPE FLOAT\nULXMAP {west}\nULYMAP {north}\n\
                 XDIM {cell_m}\nYDIM {cell_m}\nNODATA {NO_DATA}\n"
            )
        }
    }

    fn bt(&self) -> Vec<u8> {
        let [columns, rows] = [self.columns, self.rows()];
        let half_m = self.cell_m / 2.0;
        let edges =
            [self.west - half_m, self.west - half_m + columns as f64 * self.cell_m, -half_m, self.north() + half_m];
        let mut bytes = b"binterr1.3".to_vec();
        bytes.extend([columns, rows].into_iter().flat_map(|side| (side as u32).to_le_bytes()));
        // Floats of four bytes, in metres, in no UTM zone and on no datum.
        bytes.extend([4i16, 1, 1, 0, 0].into_iter().flat_map(i16::to_le_bytes));
        bytes.extend(edges.into_iter().flat_map(f64::to_le_bytes));
        bytes.resize(256, 0);
        let upward = (0..columns).flat_map(|column| (0..rows).rev().map(move |row| row * columns + column));
        bytes.extend(upward.flat_map(|index| self.heights[index].to_le_bytes()));
        bytes
    }

    /// Its numbers are whole metres, so it holds each height without its fraction.
    fn terragen(&self) -> Vec<u8> {
        let count = |name: &[u8; 4], count: usize| [*name, (count as u32).to_le_bytes()].concat();
        let scale = [self.cell_m as f32, self.cell_m as f32, 4.0].map(f32::to_le_bytes).concat();
        let upward = self.heights.chunks(self.columns).rev().flatten().map(|height| *height as i16);
        let words: Vec<u8> = [16_384, 0].into_iter().chain(upward).flat_map(i16::to_le_bytes).collect();
        let sides = [
            count(b"SIZE", self.columns.min(self.rows()) - 1),
            count(b"XPTS", self.columns),
            count(b"YPTS", self.rows()),
        ];
        [&b"TERRAGENTERRAIN "[..], &sides.concat(), b"SCAL", &scale, b"ALTW", &words, b"EOF "].concat()
    }

    /// Two tiles that share the column `seam`, and a list of them.
    fn tiles(&self, seam: usize) -> Vec<(&'static str, Vec<u8>)> {
        let parts = [("west.asc", 0..seam + 1), ("east.asc", seam.min(self.columns - 2)..self.columns)];
        let rows = self.rows();
        let source = |(name, part): &(&str, Range<usize>)| {
            let size = format!(r#"yOff="0" xSize="{}" ySize="{rows}""#, part.len());
            format!(
                r#"<ComplexSource><SourceFilename relativeToVRT="1">{name}</SourceFilename><SrcRect xOff="0" {size}/>
                <DstRect xOff="{}" {size}/><NODATA>{NO_DATA}</NODATA></ComplexSource>"#,
                part.start
            )
        };
        let Self { columns, cell_m, west, .. } = *self;
        let list = format!(
            r#"<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}"><GeoTransform>{}, {cell_m}, 0, {}, 0, -{cell_m}
            </GeoTransform><VRTRasterBand dataType="Float32">{}</VRTRasterBand></VRTDataset>"#,
            west - cell_m / 2.0,
            self.north() + cell_m / 2.0,
            parts.iter().map(source).collect::<String>()
        );
        let tile = |(name, part): (&'static str, Range<usize>)| {
            let heights = self.heights.chunks(columns).flat_map(|row| &row[part.clone()]).copied().collect();
            (name, Self { columns: part.len(), heights, cell_m, west: west + part.start as f64 * cell_m }.asc(5).into())
        };
        [("a.vrt", list.into())].into_iter().chain(parts.map(tile)).collect()
    }

    fn stored(&self) -> Vec<u8> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.thalweg-map");
        read(&[("a.asc", self.asc(5).into())], &MapOptions::default()).unwrap().write(&path).unwrap();
        std::fs::read(path).unwrap()
    }

    #[track_caller]
    fn assert_heights(&self, map: &HeightMap) {
        let heights = map.heights().into_iter().map(|height| if height.is_nan() { NO_DATA } else { height });
        assert_eq!(map.size(), [self.columns, self.rows()]);
        assert_eq!(heights.collect::<Vec<f32>>(), self.heights);
    }

    #[track_caller]
    fn assert_is(&self, name: &str, bytes: Vec<u8>) {
        self.assert_is_in(&[(name, bytes)]);
    }

    #[track_caller]
    fn assert_is_in(&self, files: &[(&str, Vec<u8>)]) {
        let map = read(files, &MapOptions::default()).unwrap();
        self.assert_heights(&map);
        assert_eq!(map.spacing_m(), [self.cell_m; 2]);
        assert_eq!(map.georeference().unwrap().locate([0.0; 2]), [self.west, self.north()]);
    }
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zipped(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        packer.start_file(format!("download/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        packer.write_all(bytes).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

/// As one of several editors would save it.
fn saved(text: &str, editor: u8) -> Vec<u8> {
    match editor % 4 {
        0 => text.into(),
        1 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        2 => text.trim_end().replace('\n', "\r").into(),
        _ => format!("\u{feff}{text}\n\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_esri_grid_is_read_back(grid in grids(), per_line in 1..20usize, editor: u8, mark in "[.,]") {
        grid.assert_is("a.asc", saved(&grid.asc(per_line).replace('.', &mark), editor));
    }

    #[test]
    fn points_are_read_back_in_any_order(grid in grids(), separator in " |\t|,|;|, ", first: Index, editor: u8) {
        let mut lines = grid.xyz(&separator);
        lines.rotate_left(first.index(grid.heights.len()));
        lines[first.index(grid.heights.len())..].reverse();
        grid.assert_is("a.xyz", saved(&lines.concat(), editor));
    }

    #[test]
    fn bare_floats_are_read_back_in_either_order(grid in grids(), is_big: bool) {
        let mut options = MapOptions::default();
        options.size = Some([grid.columns, grid.rows()]);
        options.byte_order = Some(if is_big { ByteOrder::Big } else { ByteOrder::Little });
        grid.assert_heights(&read(&[("a.f32", grid.floats(is_big))], &options).unwrap());
    }

    #[test]
    fn samples_are_read_back_by_their_header(grid in grids(), is_envi: bool, is_big: bool, editor: u8) {
        grid.assert_is_in(&[("a.bil", grid.floats(is_big)), ("a.hdr", saved(&grid.hdr(is_envi, is_big), editor))]);
    }

    #[test]
    fn binary_terrain_and_terragen_are_read_back(grid in grids()) {
        grid.assert_is("a.bt", grid.bt());
        let map = read(&[("a.ter", grid.terragen())], &MapOptions::default()).unwrap();
        prop_assert_eq!(map.spacing_m(), [grid.cell_m; 2]);
        Grid { heights: grid.heights.iter().map(|height| height.trunc()).collect(), ..grid }.assert_heights(&map);
    }

    #[test]
    fn tiles_are_read_back_listed_or_packed(grid in grids(), seam: Index, editor: u8) {
        let mut files = grid.tiles(1 + seam.index(grid.columns - 1));
        files[0].1 = saved(str::from_utf8(&files[0].1).unwrap(), editor);
        grid.assert_is_in(&files);
        grid.assert_is("a.asc.gz", gzipped(grid.asc(5).as_bytes()));
        // A narrow tile that lies wholly within the other is still the same ground.
        grid.assert_is("a.zip", zipped(&files[1..]));
    }

    #[test]
    fn a_stored_map_is_the_same_map_or_is_refused(grid in grids(), place: Index, flipped in 1..=u8::MAX) {
        let mut bytes = grid.stored();
        grid.assert_is("a.thalweg-map", bytes.clone());
        *place.get_mut(&mut bytes[12..]) ^= flipped;
        prop_assert!(read(&[("a.thalweg-map", bytes)], &MapOptions::default()).is_err());
    }
}

#[test]
fn an_srtm_tile_lies_where_its_name_says() {
    let bytes: Vec<u8> = (0..1201 * 1201).flat_map(|index| ((index % 4000) as i16 - 400).to_be_bytes()).collect();
    proptest!(seeded(12), |(north in -60..60i32, east in -180..180i32, suffix in "|\\.SRTMGL3")| {
        let [row, column] = [if north < 0 { 'S' } else { 'N' }, if east < 0 { 'W' } else { 'E' }];
        let name = format!("{row}{:02}{column}{:03}{suffix}.hgt", north.abs(), east.abs());
        let map = read(&[(&name, bytes.clone())], &MapOptions::default()).unwrap();
        let [longitude, latitude] = map.georeference().unwrap().locate([0.0; 2]);
        prop_assert!((longitude - f64::from(east)).abs() < 1e-9 && (latitude - f64::from(north + 1)).abs() < 1e-9);
        prop_assert_eq!(&map.heights()[..2], [-400.0, -399.0]);
    });
}

#[test]
fn damage_gives_a_sound_map_or_an_error_that_names_the_file() {
    let cases = std::env::var("THALWEG_DAMAGES").map_or(3000, |count| count.parse().unwrap());
    let piece = prop_oneof![
        prop::collection::vec(any::<u8>(), 0..3),
        "-|0|\n| |,|\\[|\"|1e308|1e-320|nan|inf|99999999999".prop_map(String::into_bytes)
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4usize, piece), 1..4);
    proptest!(seeded(cases), |(grid in grids(), kind: Index, edits in edits)| {
        let asc = ("a.asc", grid.asc(7).into_bytes());
        let mut kinds = [
            vec![asc.clone()],
            vec![("a.xyz", grid.xyz(" ").concat().into())],
            vec![("a.r16", (0..200).collect())],
            vec![("a.f32", (0..100).flat_map(|index| (index as f32).to_le_bytes()).collect())],
            vec![asc.clone(), ("a.prj", PROJECTION.into())],
            vec![asc.clone(), ("a.asc.aux.xml", AUXILIARY.into())],
            vec![("a.bil", grid.floats(true)), ("a.hdr", grid.hdr(false, true).into())],
            vec![("a.bil", grid.floats(true)), ("a.hdr", grid.hdr(true, true).into())],
            vec![("a.bt", grid.bt())],
            vec![("a.ter", grid.terragen())],
            vec![("a.asc.gz", gzipped(&asc.1))],
            vec![("a.zip", zipped(&grid.tiles(1)[1..]))],
            grid.tiles(1),
        ];
        let files = kind.get_mut(&mut kinds);
        let damaged = if files[0].0 == "a.vrt" { 0 } else { files.len() - 1 };
        let bytes = &mut files[damaged].1;
        for (place, removed, piece) in edits {
            let first = place.index(bytes.len());
            bytes.splice(first..bytes.len().min(first + removed), piece);
        }
        match read(files, &MapOptions::default()).and_then(|map| map.measured(None, None)) {
            Ok(map) => {
                prop_assert!(map.heights().iter().all(|height| !height.is_infinite()));
                prop_assert!(map.spacing_m().iter().all(|spacing_m| spacing_m.is_normal()));
            }
            Err(error) => {
                let message = error.to_string();
                // A panic in a reader is caught, and reported in those words.
                prop_assert!(message.contains(files[0].0) && !message.contains("it is damaged; download"), "{message}");
            }
        }
    });
}

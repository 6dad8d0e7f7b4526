//! `thalweg-tools` as its users run it.

mod downloads;
mod edits;
mod erode;
mod export;
mod find;
mod gdal;
mod glb;
mod layers;
mod maps;
mod outputs;
mod points;
mod queries;
mod scenes;
mod true_heights;

use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};

/// A small, steep place that is quick to make.
const PLACE: &str = "--world endless --seed 3 --at -4096,2048";

const HILL: [usize; 2] = [70, 50];

/// A folder to run in, which is also the data folder.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a shell line, in which `tools` is the program.
    fn try_shell(&self, line: &str) -> Output {
        let line = line.replace("tools ", &format!("'{}' --data-dir data ", env!("CARGO_BIN_EXE_thalweg-tools")));
        Command::new("bash").args(["-o", "pipefail", "-c", &line]).current_dir(self.0.path()).output().unwrap()
    }

    #[track_caller]
    fn shell(&self, line: &str) -> String {
        let output = self.try_shell(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.shell(line)).unwrap()
    }

    #[track_caller]
    fn refuses(&self, line: &str, status: i32, phrase: &str) {
        let output = self.try_shell(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && message.contains(phrase) && !message.contains("panicked"),
            "{line}: {message}"
        );
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Has GDAL write `hill.tif`: a lopsided hill from 500 m up, on [`HILL`] cells of 30 m in UTM zone 32.
    fn with_hill() -> Self {
        let [columns, rows] = HILL;
        let height_m = |index: usize| {
            let east = (index % columns) as f64;
            let south = (index / columns) as f64;
            500.0 + 0.5 * east + 450.0 * (-((east - 40.0) / 18.0).powi(2) - ((south - 20.0) / 13.0).powi(2)).exp()
        };
        let heights: String = (0..columns * rows).map(|index| format!("{:.3} ", height_m(index))).collect();
        let home = Self::new();
        let header = format!("ncols {columns}\nnrows {rows}\nxllcorner 600000\nyllcorner 5200000\ncellsize 30");
        home.write("source.asc", format!("{header}\n{heights}"));
        home.shell("gdal_translate -q -a_srs EPSG:32632 source.asc hill.tif");
        home
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn floats(&self, name: &str) -> Vec<f64> {
        self.bytes(name).as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes).into()).collect()
    }

    fn words(&self, name: &str) -> Vec<f64> {
        self.bytes(name).as_chunks().0.iter().map(|bytes| u16::from_le_bytes(*bytes).into()).collect()
    }

    /// One band of a raster, as GDAL reads it.
    fn by_gdal(&self, name: &str, band: u32) -> Vec<f64> {
        self.shell(&format!("gdal_translate -q -b {band} -ot Float32 -of ENVI {name} gdal.bin"));
        self.floats("gdal.bin")
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_close(found: impl IntoIterator<Item = f64>, expected: &[f64], tolerance: f64) {
    let found: Vec<f64> = found.into_iter().collect();
    assert_eq!(found.len(), expected.len());
    let worst = found.iter().zip(expected).map(|(found, expected)| (found - expected).abs()).fold(0.0, f64::max);
    assert!(worst <= tolerance && found.iter().all(|value| value.is_finite()), "out by {worst}");
}

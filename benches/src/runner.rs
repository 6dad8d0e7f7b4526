//! Runs the built `thalweg` and `thalweg-tools` programs, and reads the game's reports.
//!
//! A flight normally starts cold, with an empty data folder, and by default at the spawn point.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const MIB: f64 = 1_048_576.0;
pub const NO_DRAW: &str = "--no-draw --config default";
pub const INLAND: &str = "--heading inland";
pub const FIRST_RELEASE: &str = "8887ea2";
pub const SECOND_RELEASE: &str = "54f9a07";
/// Seeds that are never used for tuning, so that the results are not overfitted.
pub const HELD_OUT_SEEDS: [u32; 3] = [101, 102, 103];

/// A folder that holds the `thalweg` and `thalweg-tools` executables.
pub struct Build(PathBuf);

impl Build {
    /// The executables in the same folder as this benchmark program.
    pub fn current() -> Self {
        Self(std::env::current_exe().unwrap_or_default().with_file_name(""))
    }

    /// The executables of an earlier release, which `tools/bench.sh` builds.
    pub fn release(commit: &str) -> Result<Self> {
        let releases = std::env::var_os("RELEASES").context("RELEASES is not set; use tools/bench.sh")?;
        Ok(Self(Path::new(&releases).join(commit).join("target/release")))
    }

    pub fn program(&self, name: &str, data: &Path) -> Command {
        let mut command = Command::new(self.0.join(name));
        command.arg("--data-dir").arg(data);
        command
    }

    /// The command for a headless flight, which writes `report.json` into `folder`.
    pub fn flight(&self, folder: &Path, arguments: &str) -> Command {
        let mut flight = self.program("thalweg", folder);
        flight.args(["fly", "--headless"]).args(arguments.split_whitespace());
        flight.arg("--report").arg(folder.join("report.json")).stdout(Stdio::null());
        flight
    }

    pub fn fly(&self, environment: &[(&str, &str)], arguments: &str) -> Result<Report> {
        let folder = tempfile::tempdir()?;
        self.fly_in(folder.path(), environment, arguments)
    }

    /// Flies with `folder` as the data folder, which may hold the saves and the cache of earlier flights.
    pub fn fly_in(&self, folder: &Path, environment: &[(&str, &str)], arguments: &str) -> Result<Report> {
        let status = self.flight(folder, arguments).envs(environment.iter().copied()).status();
        ensure!(
            status.context("cannot run thalweg; use tools/bench.sh, which builds it")?.success(),
            "fly {arguments} failed"
        );
        Report::read(folder)
    }
}

pub fn fly(arguments: &str) -> Result<Report> {
    Build::current().fly(&[], arguments)
}

pub struct Report(pub Value);

impl Report {
    pub fn read(folder: &Path) -> Result<Self> {
        Ok(Self(serde_json::from_slice(&std::fs::read(folder.join("report.json"))?)?))
    }

    pub fn get(&self, path: &str) -> f64 {
        self.0.pointer(path).and_then(Value::as_f64).unwrap_or(f64::INFINITY)
    }

    pub fn pixels(&self) -> String {
        let size = |which: &str| [0, 1].map(|axis| self.get(&format!("/pixels/{which}/{axis}")).to_string()).join("×");
        if size("drawn") == size("shown") {
            size("drawn")
        } else {
            format!("{} shown at {}", size("drawn"), size("shown"))
        }
    }
}

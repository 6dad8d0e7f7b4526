//! Runs the programs under test in a folder of their own.

use crate::release::Release;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const GAME: &str = "thalweg";
pub const TOOLS: &str = "thalweg-tools";

/// Seconds to fly while waiting for something. The longer flight is only for a machine that is very busy.
pub const FLIGHTS_S: [u32; 2] = [2, 40];

/// `THALWEG_PROGRAMS`, or else the folder of the build that this test belongs to.
fn program_path(program: &str) -> PathBuf {
    let own_build = || std::env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned();
    let folder = std::env::var_os("THALWEG_PROGRAMS").map_or_else(own_build, PathBuf::from);
    let candidates = [folder.join(program), folder.join(format!("{program}.exe"))];
    let found = candidates.into_iter().find(|path| path.is_file());
    found.unwrap_or_else(|| panic!("{program} is not in {}; tools/test.sh builds it", folder.display()))
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap() {
        let source = entry.unwrap().path();
        let copy = to.join(source.file_name().unwrap());
        if source.is_dir() {
            copy_folder(&source, &copy);
        } else {
            std::fs::copy(&source, &copy).unwrap();
        }
    }
}

/// The working folder, which is also the data folder.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Adds a copy of one of a release's folders.
    pub fn with(self, release: Release, folder: &str) -> Self {
        copy_folder(&release.file(folder), &self.path(folder));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    /// Runs a program, through `THALWEG_RUNNER` if that is set, and returns its standard output.
    #[track_caller]
    pub fn run(&self, program: &str, arguments: &str) -> String {
        let runner = std::env::var("THALWEG_RUNNER").unwrap_or_default();
        let mut words: Vec<PathBuf> = runner.split_whitespace().map(PathBuf::from).collect();
        words.push(program_path(program));
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).args(["--data-dir", "."]).args(arguments.split_whitespace());
        let output = command.current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{command:?}, {}: {}", output.status, String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    pub fn run_for_json(&self, program: &str, arguments: &str) -> Value {
        serde_json::from_str(&self.run(program, arguments)).unwrap()
    }
}

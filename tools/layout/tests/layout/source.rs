//! Finds the workspace's crates, and reads their files.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

pub struct Crate {
    pub name: String,
    /// From the workspace's root, with forward slashes.
    pub folder: String,
    /// The other crates that it depends on, those of its tests included.
    pub dependencies: Vec<String>,
    /// The first file of its library and of each of its programs.
    pub roots: Vec<PathBuf>,
    /// Whether the manifest lets Cargo run its unit tests, and its doctests.
    pub runs_unit_tests: bool,
    pub runs_doctests: bool,
}

pub fn crates() -> Vec<Crate> {
    let arguments = ["metadata", "--no-deps", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(root()).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let read = |package: &Value| {
        let manifest = PathBuf::from(text(&package["manifest_path"]));
        let folder = manifest.parent().unwrap().strip_prefix(text(&metadata["workspace_root"])).unwrap();
        let targets = package["targets"].as_array().unwrap().iter();
        let shipped = targets.filter(|target| ["lib", "bin"].contains(&&*text(&target["kind"][0])));
        let dependencies = package["dependencies"].as_array().unwrap().iter().map(|used| text(&used["name"]));
        Crate {
            name: text(&package["name"]),
            folder: folder.to_str().unwrap().replace('\\', "/"),
            dependencies: dependencies.filter(|name| *name != package["name"]).collect(),
            runs_unit_tests: shipped.clone().any(|target| target["test"] == true),
            runs_doctests: shipped.clone().any(|target| target["doctest"] == true),
            roots: shipped.map(|target| text(&target["src_path"]).into()).collect(),
        }
    };
    metadata["packages"].as_array().unwrap().iter().map(read).collect()
}

pub struct File {
    pub path: PathBuf,
    /// From the crate's root.
    pub module: Vec<String>,
    pub text: String,
    pub syntax: syn::File,
}

/// Every file of the crate that starts at `root`, for any system and any features.
pub fn files(root: &Path) -> Vec<File> {
    let top = root.parent().unwrap();
    let mut files = Vec::new();
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                let stem = path.strip_prefix(top).unwrap().with_extension("");
                let parts = stem.iter().map(|part| part.to_str().unwrap().to_owned());
                let module = parts.filter(|part| part != "mod" && path != root).collect();
                let text = std::fs::read_to_string(&path).unwrap();
                files.push(File { syntax: syn::parse_file(&text).unwrap(), path, module, text });
            }
        }
    }
    files
}

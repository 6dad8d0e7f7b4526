//! Gives the engine real files for the paths of a Godot project, which in an exported game lie inside a pack.

use godot::classes::{DirAccess, FileAccess, ProjectSettings};
use godot::prelude::*;
use std::path::{Path, PathBuf};
use tempfile::TempDir;
use thalweg_engine::{Error, Recipe, Result};

const PROJECT: &str = "res://";

pub fn globalize(path: &str) -> String {
    ProjectSettings::singleton().globalize_path(path).to_string()
}

/// The path in the project that the value of `recipe` or `edits` stands for, unless it names no file of the project.
pub fn in_project(name: &str) -> Option<GString> {
    let is_other = name.is_empty() || Recipe::names().any(|built_in| built_in == name);
    let path = GString::from(name);
    let path = if path.is_relative_path() { GString::from(PROJECT).path_join(&path) } else { path };
    (!is_other && path.begins_with(PROJECT)).then(|| path.simplify_path())
}

/// Lists every file of the project that reading `path` may need: the file with its sidecars, a recipe's height map and sketch, or
/// the tiles of a folder or a mosaic.
pub fn needed_by(path: &GString) -> Vec<GString> {
    let is_folder = DirAccess::dir_exists_absolute(path);
    let extension = path.get_extension().to_lower();
    let folder = if is_folder { path.clone() } else { path.get_base_dir() };
    if !DirAccess::dir_exists_absolute(&folder) {
        return Vec::new();
    }
    let stem = format!("{}.", path.get_file().get_basename());
    let is_needed = |name: &&GString| {
        let is_godots = ["import", "uid", "remap", "tscn", "gd"].contains(&&*name.get_extension().to_string());
        !is_godots && (is_folder || extension == "vrt" || name.begins_with(&stem))
    };
    let names = DirAccess::get_files_at(&folder);
    let mut files: Vec<GString> =
        names.as_slice().iter().filter(is_needed).map(|name| folder.path_join(name)).collect();
    if extension == "toml" && FileAccess::file_exists(path) {
        // A recipe that cannot be parsed is reported when the engine reads it.
        let recipe: toml::Table = FileAccess::get_file_as_string(path).to_string().parse().unwrap_or_default();
        let named = ["map", "sketch"]
            .into_iter()
            .filter_map(|table| recipe.get(table)?.get("file")?.as_str())
            .map(GString::from);
        let named = named.filter(|file| file.is_relative_path() && file.get_extension().to_lower() != extension);
        files.extend(named.flat_map(|file| needed_by(&folder.path_join(&file).simplify_path())));
    }
    files
}

/// A folder on disk that stands for the project's root, for as long as this value lives.
pub struct ProjectFolder {
    root: PathBuf,
    /// In an exported game, the temporary folder into which the files are copied.
    copies: Option<TempDir>,
}

impl ProjectFolder {
    pub fn open() -> Result<Self> {
        let root = PathBuf::from(globalize(PROJECT));
        if root.is_absolute() && root.join("project.godot").is_file() {
            return Ok(Self { root, copies: None });
        }
        let copies =
            tempfile::tempdir().map_err(|cause| Error::Failed(format!("cannot make a temporary folder: {cause}")))?;
        Ok(Self { root: copies.path().into(), copies: Some(copies) })
    }

    pub fn is_copy(&self) -> bool {
        self.copies.is_some()
    }

    /// Returns the name by which the engine can read the value of `recipe` or `edits`.
    pub fn resolve(&self, name: &str) -> Result<String> {
        let Some(path) = in_project(name) else { return Ok(globalize(name)) };
        if self.copies.is_some() {
            let needed = needed_by(&path);
            if needed.is_empty() && name.contains(['.', '/']) {
                let cure = "add it to the export's filter for non-resource files, and import an image as \"Keep File\"";
                return Err(Error::Input(format!("{path} is not in the exported game; {cure}")));
            }
            needed.iter().try_for_each(|file| self.copy(file))?;
        }
        let on_disk = self.on_disk(&path);
        // A word that names no file is a misspelt recipe, for which the engine suggests the nearest.
        Ok(if name.contains(['.', '/']) || on_disk.exists() { on_disk.to_string_lossy().into() } else { name.into() })
    }

    /// Writes the files that a message names as paths in the project.
    pub fn reword(&self, message: &str) -> String {
        reword(&self.root, message)
    }

    fn on_disk(&self, path: &GString) -> PathBuf {
        self.root.join(path.trim_prefix(PROJECT).to_string())
    }

    fn copy(&self, path: &GString) -> Result<()> {
        let copy = self.on_disk(path);
        std::fs::create_dir_all(copy.parent().unwrap_or(Path::new("")))
            .and_then(|()| std::fs::write(&copy, FileAccess::get_file_as_bytes(path).as_slice()))
            .map_err(|cause| Error::Failed(format!("cannot copy {path} to {}: {cause}", copy.display())))
    }
}

/// Writes the files under `root` that a message names as paths in the project.
fn reword(root: &Path, message: &str) -> String {
    message.replace(&*root.join("").to_string_lossy(), PROJECT)
}

/// Does the same as [`ProjectFolder::reword`], for the project's own folder.
pub fn reword_in_project(message: &str) -> String {
    reword(globalize(PROJECT).as_ref(), message)
}

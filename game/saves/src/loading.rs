//! Finds a save, and reads it or its good copy. Nothing here writes, or takes the lock.

use crate::format::{Save, Unreadable};
use crate::stroke_log::StrokeLog;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, HeightMap, MapOptions, Recipe, Result};
use thalweg_files as files;
use thalweg_kernels::rng::Rng;

pub const CURRENT: &str = "save.json";
pub const PREVIOUS: &str = "save.previous.json";

/// A name is only ever text: its folder is a few of its plain letters and a hash of all of it.
pub fn folder_for(saves: &Path, name: &str) -> PathBuf {
    let letters: String = name.chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    saves.join(format!("{}_{:016x}", letters.to_lowercase(), Rng(0).named(name).0))
}

/// Where the save of this name is, even if it is damaged. One that was moved or restored by hand can lie in any folder.
pub fn find(saves: &Path, name: &str) -> Option<PathBuf> {
    let usual = folder_for(saves, name);
    if [CURRENT, PREVIOUS].iter().any(|file| usual.join(file).exists()) {
        return Some(usual);
    }
    let last_played = list(saves).into_iter().flatten().find(|loaded| loaded.save.name == name);
    last_played.map(|loaded| loaded.folder)
}

/// Where the save of this name is, or else where it would be made.
pub fn folder_of(saves: &Path, name: &str) -> PathBuf {
    find(saves, name).unwrap_or_else(|| folder_for(saves, name))
}

pub struct Loaded {
    pub save: Save,
    pub folder: PathBuf,
    /// What the player should know about how it was opened.
    pub notice: Option<String>,
    /// The bytes of `save.json`, if that is what opened.
    pub current: Option<Vec<u8>>,
}

impl Loaded {
    /// With its map. `progress` is called with the share of the map that is read.
    pub fn recipe(&self, progress: impl FnMut(f32)) -> Result<Recipe> {
        let Self { save, folder, .. } = self;
        let mut recipe = save.recipe()?;
        if let Some(file) = &save.map {
            let map = HeightMap::read(&folder.join(file), &MapOptions::default(), progress).map_err(|cause| {
                Error::Input(format!("`{}` needs the map in its folder, or a backup's copy of it: {cause}", save.name))
            })?;
            recipe.set_map(&map)?;
        }
        Ok(recipe)
    }
}

pub fn is_absent(cause: &std::io::Error) -> bool {
    matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

/// Without its strokes. `None` if there is no save in `folder`.
pub fn load(folder: &Path) -> Result<Option<Loaded>> {
    let mut first_fault: Option<String> = None;
    for file in [CURRENT, PREVIOUS] {
        let path = folder.join(file);
        let name = path.display();
        let fault = match files::read(&path).map(|bytes| (Save::parse(&bytes), bytes)) {
            Ok((Ok(save), bytes)) => {
                let notice = first_fault.map(|fault| format!("{fault}; opened the previous good copy"));
                return Ok(Some(Loaded {
                    save,
                    folder: folder.into(),
                    notice,
                    current: (file == CURRENT).then_some(bytes),
                }));
            }
            Ok((Err(Unreadable::Newer(version)), _)) => {
                return Err(Error::Input(format!(
                    "{name} is from a newer Thalweg (save version {version}); update the game. It was left untouched"
                )));
            }
            Ok((Err(Unreadable::Damaged(cause)), _)) => format!("{name} is damaged ({cause})"),
            Err(cause) if is_absent(&cause) => continue,
            Err(cause) => format!("{name} cannot be read ({cause})"),
        };
        first_fault.get_or_insert(fault);
    }
    first_fault.map_or(Ok(None), |fault| {
        let cure = "mend it, restore it from a backup, or choose another name";
        Err(Error::Input(format!("{fault}, and has no good copy; {cure}")))
    })
}

/// The save of this name with its strokes, even while a game has it open.
pub fn look_at(saves: &Path, name: &str) -> Result<Option<Loaded>> {
    let Some(mut loaded) = load(&folder_of(saves, name))? else { return Ok(None) };
    loaded.save.edits = StrokeLog::read(&loaded.folder, loaded.save.stroke_lines)?.1;
    Ok(Some(loaded))
}

/// Every save, or why it cannot be opened, last played first.
pub fn list(saves: &Path) -> Vec<Result<Loaded>> {
    let mut folders: Vec<PathBuf> =
        fs::read_dir(saves).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    folders.sort_by_cached_key(|folder| {
        std::cmp::Reverse(folder.join(CURRENT).metadata().and_then(|found| found.modified()).ok())
    });
    folders.iter().filter_map(|folder| load(folder).transpose()).collect()
}

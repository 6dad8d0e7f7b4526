//! Finds and reads saves, falling back to the previous good copy of a damaged one.
//!
//! Nothing in this module writes a file or takes a save's lock.

use crate::format::{ParseError, Save};
use crate::stroke_log::StrokeLog;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, HeightMap, MapOptions, Recipe, Result};
use thalweg_files as files;
use thalweg_kernels::rng::Rng;

pub const CURRENT: &str = "save.json";
pub const PREVIOUS: &str = "save.previous.json";

/// The default folder of the save with this name. The name is never used as a path: the folder's name is up to 24 of
/// its ASCII letters and digits, followed by a hash of the whole name.
pub fn folder_for(saves: &Path, name: &str) -> PathBuf {
    let letters: String = name.chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    saves.join(format!("{}_{:016x}", letters.to_lowercase(), Rng(0).named(name).0))
}

/// Finds the folder of the save with this name. A save in its default folder is found even if it is damaged. A save
/// that was moved or restored by hand can be in any folder.
pub fn find(saves: &Path, name: &str) -> Option<PathBuf> {
    let usual = folder_for(saves, name);
    if [CURRENT, PREVIOUS].iter().any(|file| usual.join(file).exists()) {
        return Some(usual);
    }
    let last_played = list(saves).into_iter().flatten().find(|loaded| loaded.save.name == name);
    last_played.map(|loaded| loaded.folder)
}

/// The folder of the save with this name, or the folder in which such a save would be created.
pub fn folder_of(saves: &Path, name: &str) -> PathBuf {
    find(saves, name).unwrap_or_else(|| folder_for(saves, name))
}

pub struct Loaded {
    pub save: Save,
    pub folder: PathBuf,
    /// A message for the player, if the previous good copy had to be opened.
    pub notice: Option<String>,
    /// The contents of `save.json`, or `None` if the previous good copy was opened instead.
    pub current: Option<Vec<u8>>,
}

impl Loaded {
    /// Builds the save's recipe, including its height map. `progress` is called with the fraction of the map that has
    /// been read.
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

/// Loads the save in `folder`, without reading its strokes. Returns `None` if the folder has no save.
pub fn load(folder: &Path) -> Result<Option<Loaded>> {
    let mut first_problem: Option<String> = None;
    for file in [CURRENT, PREVIOUS] {
        let path = folder.join(file);
        let name = path.display();
        let problem = match files::read(&path).map(|bytes| (Save::parse(&bytes), bytes)) {
            Ok((Ok(save), bytes)) => {
                let notice = first_problem.map(|problem| format!("{problem}; opened the previous good copy"));
                return Ok(Some(Loaded {
                    save,
                    folder: folder.into(),
                    notice,
                    current: (file == CURRENT).then_some(bytes),
                }));
            }
            Ok((Err(ParseError::Newer(version)), _)) => {
                return Err(Error::Input(format!(
                    "{name} is from a newer Thalweg (save version {version}); update the game. It was left untouched"
                )));
            }
            Ok((Err(ParseError::Damaged(cause)), _)) => format!("{name} is damaged ({cause})"),
            Err(cause) if is_absent(&cause) => continue,
            Err(cause) => format!("{name} cannot be read ({cause})"),
        };
        first_problem.get_or_insert(problem);
    }
    first_problem.map_or(Ok(None), |problem| {
        let hint = "mend it, restore it from a backup, or choose another name";
        Err(Error::Input(format!("{problem}, and has no good copy; {hint}")))
    })
}

/// Loads the save with this name, including its strokes. It takes no lock, so it works while a game has the save open.
pub fn look_at(saves: &Path, name: &str) -> Result<Option<Loaded>> {
    let Some(mut loaded) = load(&folder_of(saves, name))? else { return Ok(None) };
    loaded.save.edits = StrokeLog::read(&loaded.folder, loaded.save.stroke_lines)?.1;
    Ok(Some(loaded))
}

/// Lists all saves, the most recently played first. A save that cannot be opened is listed as its error.
pub fn list(saves: &Path) -> Vec<Result<Loaded>> {
    let mut folders: Vec<PathBuf> =
        fs::read_dir(saves).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    folders.sort_by_cached_key(|folder| {
        std::cmp::Reverse(folder.join(CURRENT).metadata().and_then(|found| found.modified()).ok())
    });
    folders.iter().filter_map(|folder| load(folder).transpose()).collect()
}

//! Writes one save, while holding its lock.

use crate::format::Save;
use crate::loading::{CURRENT, Loaded, PREVIOUS, find, folder_of, is_absent, load};
use crate::stroke_log::StrokeLog;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, HeightMap, Result};
use thalweg_files as files;

pub const LONGEST_NAME: usize = 200;
pub(crate) const LOCK: &str = "lock";

/// Named after its content, so that it cannot be taken for another world's.
pub fn map_file(map: &HeightMap) -> String {
    format!("{:016x}.thalweg-map", map.digest())
}

/// The right to write one save.
pub struct Slot {
    pub folder: PathBuf,
    /// Held until the process ends, however it ends. `None` while the disk is not writable.
    lock: Option<File>,
    /// What this game last read from or wrote to `save.json`. Anything else there is not its to replace.
    pub(crate) current: Option<Vec<u8>>,
    /// What goes into `save.previous.json` next.
    last_good: Option<Vec<u8>>,
    strokes: StrokeLog,
    /// Where files have been set aside, until the player is told.
    pub news: Vec<String>,
    /// The world's height map, which is written whenever its file is not there.
    pub map: Option<HeightMap>,
}

impl Slot {
    /// Fails if another game has the save open. A disk that cannot be written is no reason not to play.
    pub fn open(saves: &Path, name: &str) -> Result<(Self, Option<Loaded>)> {
        check_name(name)?;
        Self::open_folder(&folder_of(saves, name))
    }

    /// For a save whose folder need not go with its name, as after it was copied by hand.
    pub fn open_folder(folder: &Path) -> Result<(Self, Option<Loaded>)> {
        let mut slot = Self {
            folder: folder.into(),
            lock: None,
            current: None,
            last_good: None,
            strokes: StrokeLog::default(),
            news: Vec::new(),
            map: None,
        };
        if let Err(TryLockError::WouldBlock) = slot.take_lock() {
            let name =
                load(folder).ok().flatten().map_or_else(|| folder.display().to_string(), |loaded| loaded.save.name);
            return Err(Error::Failed(format!(
                "the world `{name}` is open in another running Thalweg; close that one first"
            )));
        }
        let mut loaded = load(&slot.folder)?;
        let (strokes, edits) =
            StrokeLog::read(&slot.folder, loaded.as_ref().map_or(0, |loaded| loaded.save.stroke_lines))?;
        slot.strokes = strokes;
        loaded.iter_mut().for_each(|loaded| loaded.save.edits = edits.clone());
        slot.last_good = loaded.as_ref().and_then(|loaded| loaded.save.to_json().ok());
        slot.current = loaded.as_ref().and_then(|loaded| loaded.current.clone());
        Ok((slot, loaded))
    }

    fn take_lock(&mut self) -> Result<(), TryLockError> {
        fs::create_dir_all(&self.folder).map_err(TryLockError::Error)?;
        // Windows locks only a file that is open to read or to write, and appending counts as neither.
        let path = self.folder.join(LOCK);
        let file = files::patiently(|| File::options().read(true).write(true).create(true).truncate(false).open(&path));
        let file = file.map_err(TryLockError::Error)?;
        file.try_lock()?;
        self.lock = Some(file);
        files::sweep(&self.folder);
        Ok(())
    }

    /// Both files are replaced whole, one after the other, so a crash at any moment leaves a good one.
    pub fn write(&mut self, save: &Save) -> Result<()> {
        let folder = self.folder.clone();
        let failed =
            |cause: &dyn std::fmt::Display| Error::Failed(format!("cannot write in {}: {cause}", folder.display()));
        // Without its lock the folder has been removed or moved, and is made again.
        if self.lock.is_none() || !folder.join(LOCK).exists() {
            self.take_lock().map_err(|cause| failed(&std::io::Error::from(cause)))?;
        }
        // First, so that no save is ever without it.
        if let Some((map, path)) = self.map.as_ref().zip(save.map.as_ref().map(|file| folder.join(file)))
            && !path.exists()
        {
            map.write(&path)?;
        }
        let (is_fresh, aside) = self.strokes.reclaim(&folder)?;
        if let Some(aside) = aside {
            self.tell_of(&aside, "strokes.log");
        }
        self.strokes.extend_to(&folder, &save.edits)?;
        let bytes =
            Save { stroke_lines: self.strokes.lines(), ..save.clone() }.to_json().map_err(|cause| failed(&cause))?;
        if is_fresh {
            // The last copy counts the lines of another log.
            self.last_good = self.last_good.take().map(|_| bytes.clone());
        }
        match files::read(&folder.join(CURRENT)) {
            Ok(found) if Some(&found) == self.current.as_ref() && found == bytes => return Ok(()),
            Ok(found) if Some(&found) == self.current.as_ref() => {}
            Err(cause) if is_absent(&cause) => {}
            _ => self.set_aside(CURRENT)?,
        }
        // The folder was out of reach when the world was made, and has come back with another in it.
        if self.last_good.is_none() && folder.join(PREVIOUS).exists() {
            self.set_aside(PREVIOUS)?;
        }
        files::write_atomic(&folder.join(PREVIOUS), self.last_good.get_or_insert_with(|| bytes.clone()))?;
        files::write_atomic(&folder.join(CURRENT), &bytes)?;
        self.current = Some(bytes.clone());
        self.last_good = Some(bytes);
        Ok(())
    }

    /// For a file that this game did not open. It may lack only a comma or a permission, and hold the newest play.
    fn set_aside(&mut self, file: &str) -> Result<()> {
        let aside = files::set_aside(&self.folder.join(file))?;
        self.tell_of(&aside, file);
        Ok(())
    }

    fn tell_of(&mut self, aside: &Path, file: &str) {
        let notice = format!(
            "{file} was not what this game opened, so it is set aside as {}. \
             To go back to it, close the game, mend it if need be, and rename it to {file}",
            aside.display()
        );
        log::warn!("{notice}");
        self.news.push(notice);
    }
}

pub(crate) fn check_name(name: &str) -> Result<()> {
    if name.trim().is_empty() || name.chars().count() > LONGEST_NAME {
        return Err(Error::Input(format!("a world's name needs 1 to {LONGEST_NAME} characters")));
    }
    Ok(())
}

pub(crate) fn is_unused(saves: &Path, name: &str) -> bool {
    find(saves, name).is_none()
}

/// `wanted`, or if that is taken, `wanted` with a number.
pub fn unused_name(saves: &Path, wanted: &str) -> String {
    let wanted: String = wanted.chars().take(LONGEST_NAME - 8).collect();
    let numbered = (2..100_000).map(|number| format!("{wanted} ({number})"));
    std::iter::once(wanted.clone()).chain(numbered).find(|name| is_unused(saves, name)).unwrap_or(wanted.clone())
}

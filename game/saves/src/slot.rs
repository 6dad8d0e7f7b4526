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

/// The name of a height map's file in a save's folder. It is a hash of the content, so that the file cannot be mistaken
/// for another world's map.
pub fn map_file(map: &HeightMap) -> String {
    format!("{:016x}.thalweg-map", map.digest())
}

/// Exclusive write access to one save.
pub struct Slot {
    pub folder: PathBuf,
    /// The lock file. The operating system releases the lock when the process ends, however it ends. This is `None`
    /// while the disk is not writable.
    lock: Option<File>,
    /// The bytes that this game last read from or wrote to `save.json`. If the file holds anything else, it must not be
    /// overwritten.
    pub(crate) current: Option<Vec<u8>>,
    /// The bytes that the next write puts in `save.previous.json`.
    last_good: Option<Vec<u8>>,
    strokes: StrokeLog,
    /// Messages about files that have been set aside. They wait here until the game shows them to the player.
    pub news: Vec<String>,
    /// The world's height map. It is written to the save's folder whenever its file is missing.
    pub map: Option<HeightMap>,
}

impl Slot {
    /// Locks the save with this name, and loads it if it exists. This fails if another game has the save open. It does
    /// not fail on a disk that cannot be written, so that the player can still play.
    pub fn open(saves: &Path, name: &str) -> Result<(Self, Option<Loaded>)> {
        check_name(name)?;
        Self::open_folder(&folder_of(saves, name))
    }

    /// Like [`Slot::open`], but takes the folder, whose name need not match the save's. That happens if it was copied
    /// by hand.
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
        // Windows can lock a file only if it is open for reading or writing, and append mode counts as neither.
        let path = self.folder.join(LOCK);
        let file = files::retry_while_in_use(|| {
            File::options().read(true).write(true).create(true).truncate(false).open(&path)
        });
        let file = file.map_err(TryLockError::Error)?;
        file.try_lock()?;
        self.lock = Some(file);
        files::remove_stale_temp_files(&self.folder);
        Ok(())
    }

    /// Writes the save. `save.previous.json` and `save.json` are each replaced atomically, one after the other, so a
    /// crash at any moment leaves at least one good file.
    pub fn write(&mut self, save: &Save) -> Result<()> {
        let folder = self.folder.clone();
        let failed =
            |cause: &dyn std::fmt::Display| Error::Failed(format!("cannot write in {}: {cause}", folder.display()));
        // If the lock file is gone, the folder has been removed or moved, so it is created again.
        if self.lock.is_none() || !folder.join(LOCK).exists() {
            self.take_lock().map_err(|cause| failed(&std::io::Error::from(cause)))?;
        }
        // The map is written first, so that no save ever refers to a missing map.
        if let Some((map, path)) = self.map.as_ref().zip(save.map.as_ref().map(|file| folder.join(file)))
            && !path.exists()
        {
            map.write(&path)?;
        }
        let (is_fresh, aside) = self.strokes.reset_if_replaced(&folder)?;
        if let Some(aside) = aside {
            self.report_set_aside(&aside, "strokes.log");
        }
        self.strokes.extend_to(&folder, &save.edits)?;
        let bytes =
            Save { stroke_lines: self.strokes.lines(), ..save.clone() }.to_json().map_err(|cause| failed(&cause))?;
        if is_fresh {
            // The stroke log has been started afresh, so the previous copy's `stroke_lines` refers to a log that is
            // gone.
            self.last_good = self.last_good.take().map(|_| bytes.clone());
        }
        match files::read(&folder.join(CURRENT)) {
            Ok(found) if Some(&found) == self.current.as_ref() && found == bytes => return Ok(()),
            Ok(found) if Some(&found) == self.current.as_ref() => {}
            Err(cause) if is_absent(&cause) => {}
            _ => self.set_aside(CURRENT)?,
        }
        // The folder was unreachable when this world was created, and has come back with another world in it.
        if self.last_good.is_none() && folder.join(PREVIOUS).exists() {
            self.set_aside(PREVIOUS)?;
        }
        files::write_atomic(&folder.join(PREVIOUS), self.last_good.get_or_insert_with(|| bytes.clone()))?;
        files::write_atomic(&folder.join(CURRENT), &bytes)?;
        self.current = Some(bytes.clone());
        self.last_good = Some(bytes);
        Ok(())
    }

    /// Renames a file that this game did not load, instead of overwriting it. The file may hold the newest progress,
    /// and be unreadable only because of a stray comma or its permissions.
    fn set_aside(&mut self, file: &str) -> Result<()> {
        let aside = files::set_aside(&self.folder.join(file))?;
        self.report_set_aside(&aside, file);
        Ok(())
    }

    fn report_set_aside(&mut self, aside: &Path, file: &str) {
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

/// Returns `wanted`, with a number appended if a save of that name exists.
pub fn unused_name(saves: &Path, wanted: &str) -> String {
    let wanted: String = wanted.chars().take(LONGEST_NAME - 8).collect();
    let numbered = (2..100_000).map(|number| format!("{wanted} ({number})"));
    std::iter::once(wanted.clone()).chain(numbered).find(|name| is_unused(saves, name)).unwrap_or(wanted.clone())
}

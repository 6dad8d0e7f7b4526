//! Renames, copies, deletes and restores saves. Each is refused while a game has the save open, and a crash at any moment
//! leaves a save that Load World lists.

use crate::format::Save;
use crate::loading::{PREVIOUS, find, folder_for};
use crate::slot::{LOCK, Slot, check_name, is_unused, unused_name};
use std::fs;
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, Result};
use thalweg_files as files;

/// Deleted saves wait here, among the others, until they are erased.
pub fn bin_of(saves: &Path) -> PathBuf {
    saves.join("deleted")
}

/// With the right to write it.
fn take(folder: &Path) -> Result<(Slot, Save)> {
    let (slot, loaded) = Slot::open_folder(folder)?;
    let loaded = loaded.ok_or_else(|| Error::Failed(format!("there is no longer a save in {}", folder.display())))?;
    Ok((slot, loaded.save))
}

/// Windows moves no folder in which a file is open, so the lock is given up first.
fn move_folder(slot: Slot, to: &Path) -> Result<()> {
    let from = slot.folder.clone();
    drop(slot);
    if to.exists() {
        // A name that was opened and never saved leaves a folder with only its lock.
        let _ = files::remove(&to.join(LOCK));
        if files::patiently(|| fs::remove_dir(to)).is_err() {
            files::set_aside(to)?;
        }
    }
    files::patiently(|| fs::rename(&from, to)).map_err(|cause| files::cannot_write(to, &cause))
}

fn give_name(folder: &Path, name: &str) -> Result<()> {
    let (mut slot, save) = take(folder)?;
    if save.name == name {
        return Ok(());
    }
    let save = Save { name: name.into(), ..save };
    slot.write(&save)?;
    // The good copy takes the name too.
    files::write_atomic(&folder.join(PREVIOUS), slot.current.as_deref().unwrap_or_default())
}

pub fn rename(saves: &Path, folder: &Path, name: &str) -> Result<()> {
    check_name(name)?;
    let (slot, _) = take(folder)?;
    let holder = find(saves, name);
    let is_free = holder.is_none();
    let to = holder.unwrap_or_else(|| folder_for(saves, name));
    if to == folder {
        drop(slot);
    } else if is_free {
        move_folder(slot, &to)?;
    } else {
        return Err(Error::Input(format!("there is a world called `{name}` already; choose another name")));
    }
    give_name(&to, name)
}

/// Returns the copy's name.
pub fn copy(saves: &Path, folder: &Path) -> Result<String> {
    let (_lock, save) = take(folder)?;
    let name = unused_name(saves, &save.name);
    // One folder down, where a part of a copy is not taken for a save.
    let workshop = saves.join("copying");
    let draft = folder_for(&workshop, &name);
    let copy_files = || {
        let _ = fs::remove_dir_all(&draft);
        fs::create_dir_all(&draft)?;
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_name() != LOCK && entry.path().is_file() {
                files::patiently(|| fs::copy(entry.path(), draft.join(entry.file_name())))?;
            }
        }
        Ok(())
    };
    let copied = copy_files().map_err(|cause| files::cannot_write(&draft, &cause));
    let outcome = copied.and_then(|()| rename(saves, &draft, &name));
    let _ = fs::remove_dir_all(&draft);
    let _ = fs::remove_dir(&workshop);
    outcome.map(|()| name)
}

/// Moves it to the bin, and returns where it is there.
pub fn delete(saves: &Path, folder: &Path) -> Result<PathBuf> {
    let (slot, save) = take(folder)?;
    let bin = bin_of(saves);
    files::create_folder(&bin)?;
    let to = folder_for(&bin, &unused_name(&bin, &save.name));
    move_folder(slot, &to).map(|()| to)
}

/// Returns its name, which has a number after it if another world has taken the old one.
pub fn restore(saves: &Path, folder: &Path) -> Result<String> {
    let name = take(folder)?.1.name;
    let name = if is_unused(saves, &name) { name } else { unused_name(saves, &name) };
    rename(saves, folder, &name).map(|()| name)
}

/// For good.
pub fn erase(saves: &Path, folder: &Path) -> Result<()> {
    assert!(folder.parent() == Some(&bin_of(saves)), "only what has been deleted is erased");
    files::patiently(|| fs::remove_dir_all(folder)).map_err(|cause| files::cannot_write(folder, &cause))
}

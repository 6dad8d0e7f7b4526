//! Renames, copies, deletes and restores saves.
//!
//! Each operation on a folder is refused while a game has that save open. A crash at any moment leaves a save that the Load World
//! screen lists.

use crate::format::Save;
use crate::loading::{PREVIOUS, find, folder_for};
use crate::slot::{LOCK, Slot, check_name, is_unused, unused_name};
use std::fs;
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, HeightMap, Result};
use thalweg_files as files;

/// The trash folder, inside the saves folder. Deleted saves stay there until they are erased.
pub fn trash_folder(saves: &Path) -> PathBuf {
    saves.join("deleted")
}

/// Locks and loads the save in `folder`, which must exist.
fn lock_and_load(folder: &Path) -> Result<(Slot, Save)> {
    let (slot, loaded) = Slot::open_folder(folder)?;
    let loaded = loaded.ok_or_else(|| Error::Failed(format!("there is no longer a save in {}", folder.display())))?;
    Ok((slot, loaded.save))
}

/// Moves a save's folder. The lock is released first, because Windows cannot move a folder in which a file is open.
fn move_folder(slot: Slot, to: &Path) -> Result<()> {
    let from = slot.folder.clone();
    drop(slot);
    if to.exists() {
        // A save that was opened but never written leaves a folder that holds only its lock file.
        let _ = files::remove(&to.join(LOCK));
        if files::retry_while_in_use(|| fs::remove_dir(to)).is_err() {
            files::set_aside(to)?;
        }
    }
    files::retry_while_in_use(|| fs::rename(&from, to)).map_err(|cause| files::cannot_write(to, &cause))
}

fn write_name(folder: &Path, name: &str) -> Result<()> {
    let (mut slot, save) = lock_and_load(folder)?;
    if save.name == name {
        return Ok(());
    }
    let save = Save { name: name.into(), ..save };
    slot.write(&save)?;
    // The previous good copy gets the new name too.
    files::write_atomic(&folder.join(PREVIOUS), slot.current.as_deref().unwrap_or_default())
}

pub fn rename(saves: &Path, folder: &Path, name: &str) -> Result<()> {
    check_name(name)?;
    let (slot, _) = lock_and_load(folder)?;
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
    write_name(&to, name)
}

/// Copies a save under an unused name, and returns that name.
pub fn copy(saves: &Path, folder: &Path) -> Result<String> {
    let (_lock, save) = lock_and_load(folder)?;
    let name = unused_name(saves, &save.name);
    // The copy is assembled in a subfolder, where a partial copy will not be listed as a save.
    let staging_root = saves.join("copying");
    let staging = folder_for(&staging_root, &name);
    let copy_files = || {
        let _ = fs::remove_dir_all(&staging);
        fs::create_dir_all(&staging)?;
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_name() != LOCK && entry.path().is_file() {
                files::retry_while_in_use(|| fs::copy(entry.path(), staging.join(entry.file_name())))?;
            }
        }
        Ok(())
    };
    let copied = copy_files().map_err(|cause| files::cannot_write(&staging, &cause));
    let outcome = copied.and_then(|()| rename(saves, &staging, &name));
    let _ = fs::remove_dir_all(&staging);
    let _ = fs::remove_dir(&staging_root);
    outcome.map(|()| name)
}

/// Writes the state of a save that is open as a save of its own, before its land changes. Returns the copy's name.
pub fn keep_copy(saves: &Path, save: Save, map: Option<&HeightMap>) -> Result<String> {
    let name = unused_name(saves, &format!("{}, old land", save.name));
    let (mut slot, _) = Slot::open(saves, &name)?;
    slot.map = map.cloned();
    slot.write(&Save { name: name.clone(), ..save }).map(|()| name)
}

/// Moves a save to the trash, and returns its new folder.
pub fn delete(saves: &Path, folder: &Path) -> Result<PathBuf> {
    let (slot, save) = lock_and_load(folder)?;
    let trash = trash_folder(saves);
    files::create_folder(&trash)?;
    let to = folder_for(&trash, &unused_name(&trash, &save.name));
    move_folder(slot, &to).map(|()| to)
}

/// Moves a save out of the trash, and returns its name. A number is appended to the name if another world has taken it.
pub fn restore(saves: &Path, folder: &Path) -> Result<String> {
    let name = lock_and_load(folder)?.1.name;
    let name = if is_unused(saves, &name) { name } else { unused_name(saves, &name) };
    rename(saves, folder, &name).map(|()| name)
}

/// Permanently removes a save that is in the trash.
pub fn erase(saves: &Path, folder: &Path) -> Result<()> {
    assert!(folder.parent() == Some(&trash_folder(saves)), "only what has been deleted is erased");
    files::retry_while_in_use(|| fs::remove_dir_all(folder)).map_err(|cause| files::cannot_write(folder, &cause))
}

//! Tests renaming, copying, deleting and restoring saves.

use super::*;
use crate::manage::*;
use thalweg_engine::{Brush, Stroke};

/// Creates a saves folder with one world called Home, which has a stroke and a thumbnail image.
fn saves_with_one_world() -> (tempfile::TempDir, PathBuf) {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    let mut home = save("Home", 5.0);
    home.edits.push(Stroke::new(Brush::Raise, [0.0; 2], 9.0, 2.0).unwrap()).unwrap();
    slot.write(&home).unwrap();
    fs::write(slot.folder.join("picture.png"), "a picture").unwrap();
    (saves, slot.folder)
}

fn names(saves: &Path) -> Vec<String> {
    let mut names: Vec<String> = list(saves).into_iter().map(|loaded| loaded.unwrap().save.name).collect();
    names.sort();
    names
}

#[track_caller]
fn assert_whole(saves: &Path, name: &str) {
    let Loaded { save, folder, .. } = look_at(saves, name).unwrap().unwrap();
    assert_eq!((&save.name[..], save.hour, save.edits.len(), save.discoveries.len()), (name, 5.0, 1, 1));
    assert_eq!(Save::parse(&fs::read(folder.join(PREVIOUS)).unwrap()).unwrap().name, name);
    assert_eq!(fs::read(folder.join("picture.png")).unwrap(), b"a picture");
}

#[test]
fn a_renamed_or_copied_world_is_whole_and_opens_by_its_new_name() {
    let (root, home) = saves_with_one_world();
    let saves = root.path();
    assert_eq!(copy(saves, &home).unwrap(), "Home (2)");
    assert!(matches!(rename(saves, &home, "Home (2)"), Err(Error::Input(message)) if message.contains("already")));
    assert!(matches!(rename(saves, &home, " "), Err(Error::Input(_))));
    drop(Slot::open(saves, "Дом 山").unwrap());
    rename(saves, &home, "Дом 山").unwrap();
    assert_eq!(names(saves), ["Home (2)", "Дом 山"]);
    names(saves).iter().for_each(|name| assert_whole(saves, name));
    assert_eq!(fs::read_dir(saves).unwrap().count(), 2);
}

#[test]
fn a_deleted_world_comes_back_even_if_its_name_is_taken_until_it_is_erased() {
    let (root, home) = saves_with_one_world();
    let saves = root.path();
    let first = delete(saves, &home).unwrap();
    assert_eq!((names(saves), names(&trash_folder(saves))), (vec![], vec!["Home".into()]));
    Slot::open(saves, "Home").unwrap().0.write(&save("Home", 9.0)).unwrap();
    assert_eq!(restore(saves, &first).unwrap(), "Home (2)");
    assert_whole(saves, "Home (2)");

    let second = delete(saves, &home).unwrap();
    rename(saves, &folder_for(saves, "Home (2)"), "Home").unwrap();
    let third = delete(saves, &home).unwrap();
    erase(saves, &second).unwrap();
    assert_eq!(restore(saves, &third).unwrap(), "Home");
    assert_whole(saves, "Home");
    assert!(names(&trash_folder(saves)).is_empty());
}

#[test]
fn a_world_whose_folder_was_renamed_by_hand_keeps_its_name() {
    let (root, home) = saves_with_one_world();
    let saves = root.path();
    let moved = saves.join("Home from the backup");
    fs::rename(home, &moved).unwrap();
    assert_whole(saves, "Home");
    assert_eq!(Slot::open(saves, "Home").unwrap().1.unwrap().folder, moved);
    assert_eq!(copy(saves, &moved).unwrap(), "Home (2)");
    let second = folder_for(saves, "Home (2)");
    assert!(matches!(rename(saves, &second, "Home"), Err(Error::Input(message)) if message.contains("already")));
    rename(saves, &moved, "Home").unwrap();
    rename(saves, &moved, "Away").unwrap();
    assert_eq!(names(saves), ["Away", "Home (2)"]);
}

#[test]
fn a_name_opens_the_world_itself_and_not_a_backup_beside_it() {
    let (root, home) = saves_with_one_world();
    let saves = root.path();
    let (mut backup, _) = Slot::open_folder(&saves.join("backup")).unwrap();
    backup.write(&save("Home", 9.0)).unwrap();
    assert_whole(saves, "Home");
    assert_eq!(Slot::open(saves, "Home").unwrap().0.folder, home);
}

#[test]
fn a_world_that_is_in_play_is_left_alone() {
    let (root, home) = saves_with_one_world();
    let saves = root.path();
    let _playing = Slot::open(saves, "Home").unwrap();
    for refused in [rename(saves, &home, "Away"), copy(saves, &home).map(drop), delete(saves, &home).map(drop)] {
        assert!(matches!(refused, Err(Error::Failed(message)) if message.contains("`Home` is open in another")));
    }
    assert_whole(saves, "Home");
}

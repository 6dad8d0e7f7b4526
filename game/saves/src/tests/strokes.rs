//! Tests that a save's strokes survive when their log is truncated, damaged, removed or replaced.

use super::*;
use thalweg_engine::{Brush, Edits, Stroke};

const LOG: &str = "strokes.log";

fn strokes(xs: impl IntoIterator<Item = u32>) -> Edits {
    let mut edits = Edits::new();
    xs.into_iter().for_each(|x| edits.push(Stroke::new(Brush::Rain, [x.into(), 0.1], 3.0, 0.3).unwrap()).unwrap());
    edits
}

fn write(slot: &mut Slot, edits: &Edits) {
    slot.write(&Save { edits: edits.clone(), ..save("Home", 1.0) }).unwrap();
}

fn saved(saves: &Path) -> Edits {
    look_at(saves, "Home").unwrap().unwrap().save.edits
}

#[test]
fn a_version_1_save_opens_with_no_strokes_and_then_takes_them() {
    let saves = tempfile::tempdir().unwrap();
    let folder = folder_for(saves.path(), "Home");
    fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(CURRENT), VERSION_1)).unwrap();
    let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
    let old = loaded.unwrap().save;
    assert!(old.edits.is_empty());
    let new = Save { edits: strokes(0..3), stroke_lines: 3, ..old };
    slot.write(&new).unwrap();
    assert_eq!(look_at(saves.path(), "Home").unwrap().unwrap().save, new);
}

#[test]
fn saving_adds_only_what_is_new_and_a_kill_at_any_byte_leaves_the_last_save() {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    let folder = slot.folder.clone();
    let read = |file: &str| fs::read(folder.join(file)).unwrap();
    let earlier = strokes(0..50);
    write(&mut slot, &earlier);
    let [old_save, old_log] = [CURRENT, LOG].map(read);
    write(&mut slot, &strokes((0..48).chain([70, 71])));
    assert_eq!(saved(saves.path()), strokes((0..48).chain([70, 71])));
    let new_log = read(LOG);
    assert!(new_log.starts_with(&old_log) && new_log.len() < old_log.len() + 200);
    drop(slot);

    for length in old_log.len()..=new_log.len() {
        fs::write(folder.join(CURRENT), &old_save).and(fs::write(folder.join(LOG), &new_log[..length])).unwrap();
        let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
        assert_eq!(loaded.unwrap().save.edits, earlier);
        write(&mut slot, &strokes(0..51));
        assert_eq!(saved(saves.path()), strokes(0..51));
        assert!(slot.news.is_empty() && !folder.join("strokes.backup-1.log").exists());
    }
}

#[test]
fn a_save_that_was_set_aside_keeps_its_strokes() {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    let folder = slot.folder.clone();
    [2, 5].into_iter().for_each(|count| write(&mut slot, &strokes(0..count)));
    drop(slot);
    let newest = fs::read(folder.join(CURRENT)).unwrap();
    fs::write(folder.join(CURRENT), "{").unwrap();
    let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
    assert_eq!(loaded.unwrap().save.edits, strokes(0..2));
    write(&mut slot, &strokes([0, 9]));
    fs::write(folder.join(CURRENT), newest).unwrap();
    assert_eq!(saved(saves.path()), strokes(0..5));
}

#[test]
fn a_damaged_log_is_refused_with_a_cure_that_works_and_loses_nothing() {
    let saves = tempfile::tempdir().unwrap();
    let folder = folder_for(saves.path(), "Home");
    write(&mut Slot::open(saves.path(), "Home").unwrap().0, &strokes(0..5));
    let damaged = fs::read_to_string(folder.join(LOG)).unwrap().replace("\"x\": 3.0", "\"x\": 8.0");
    fs::write(folder.join(LOG), &damaged).unwrap();
    let Err(Error::Input(message)) = Slot::open(saves.path(), "Home") else { panic!("it opened") };
    assert!(
        message.contains("is damaged at line 4") && message.contains("`stroke_lines` in save.json to 3"),
        "{message}"
    );

    let repaired =
        fs::read_to_string(folder.join(CURRENT)).unwrap().replace("\"stroke_lines\": 5", "\"stroke_lines\": 3");
    fs::write(folder.join(CURRENT), repaired).unwrap();
    write(&mut Slot::open(saves.path(), "Home").unwrap().0, &strokes([0, 1, 2, 6]));
    assert_eq!(saved(saves.path()), strokes([0, 1, 2, 6]));
    assert_eq!(fs::read_to_string(folder.join("strokes.backup-1.log")).unwrap(), damaged);
}

#[test]
fn a_log_that_is_removed_or_replaced_during_play_is_written_again() {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    let log = slot.folder.join(LOG);
    write(&mut slot, &strokes(0..4));
    fs::remove_file(&log).unwrap();
    write(&mut slot, &strokes(0..4));
    assert_eq!(saved(saves.path()), strokes(0..4));
    fs::write(&log, "a backup").unwrap();
    write(&mut slot, &strokes(0..2));
    assert_eq!(saved(saves.path()), strokes(0..2));
    assert_eq!(fs::read_to_string(slot.folder.join("strokes.set-aside-1.log")).unwrap(), "a backup");
}

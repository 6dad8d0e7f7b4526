//! Tests the save format, and recovery from damaged, missing and locked saves.

mod manage;
mod strokes;

use crate::loading::*;
use crate::*;
use proptest::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, HeightMap};

const VERSION_1: &[u8] = include_bytes!("save-v1.json");

pub fn save(name: &str, hour: f32) -> Save {
    Save { name: name.into(), hour, ..Save::parse(VERSION_1).unwrap() }
}

/// A folder of saves with one world, written at hour 1 and again at hour 2.
fn saved_twice() -> (tempfile::TempDir, PathBuf) {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    [1.0, 2.0].into_iter().for_each(|hour| slot.write(&save("Home", hour)).unwrap());
    (saves, slot.folder)
}

#[test]
fn a_version_1_save_opens_whole() {
    let save = Save::parse(VERSION_1).unwrap();
    assert_eq!((&save.name[..], &save.seed[..], save.generator_revision, save.hour), ("Fixture", "42", 1, 17.25));
    let player = PlayerState {
        position: [120.5, 14.0, -64.25],
        yaw_deg: 75.0,
        pitch_deg: -5.0,
        flying: true,
        third_person: true,
        landing: false,
        craft: None,
    };
    assert_eq!(save.player, player);
    assert_eq!(
        save.discoveries,
        [Discovery { name: "Mount Kelos".into(), kind: "peak".into(), position: [10.0, 2100.0, -30.0] }]
    );
    assert_eq!(thalweg_engine::Recipe::from_toml("fixture", &save.recipe).unwrap().biome_names().count(), 9);
}

#[test]
fn a_version_1_save_is_written_as_the_current_version_with_nothing_lost() {
    let old = Save::parse(VERSION_1).unwrap();
    let written = old.to_json().unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&written).unwrap()["version"], 5);
    assert_eq!(Save::parse(&written), Ok(old));
}

#[test]
fn an_older_save_starts_with_an_empty_journal_and_keeps_its_discoveries_beside_a_full_one() {
    let mut save = Save::parse(VERSION_1).unwrap();
    assert_eq!((&save.journal, save.played_s, save.played_at, save.age_h), (&Default::default(), 0.0, None, 0.0));
    let place = Discovery { name: "Elby".into(), kind: "village".into(), position: [1.0, 2.0, 3.0] };
    save.journal.goals.push(Goal {
        aim: Aim::Source,
        name: "River El".into(),
        position: [4.0; 3],
        radius_m: 9.0,
        is_done: true,
    });
    save.journal.rumours.push(place.clone());
    save.journal.waypoint = Some(place);
    save.journal.record =
        Record { walked_m: 5.5, highest_m: Some(7.0), route: vec![vec![[-900_000_000, 2]]], ..Record::default() };
    save.journal.taught.push("move".into());
    save.player.craft = Some(Craft::Boat);
    save.played_at = Some(1_800_000_000);
    let again = Save::parse(&save.to_json().unwrap()).unwrap();
    assert_eq!(again, save);
    assert_eq!(again.discoveries[0].name, "Mount Kelos");
    save.journal.rumours[0].position[0] = 1e30;
    assert!(save.to_json().is_err());
}

#[test]
fn a_folder_that_is_removed_during_play_is_made_again_whole() {
    let saves = tempfile::tempdir().unwrap();
    let (mut slot, _) = Slot::open(saves.path(), "Home").unwrap();
    let map = HeightMap::new(vec![1.0, 2.0, 3.0, 4.0], 2, [30.0; 2]).unwrap();
    let mut state = Save { map: Some(map_file(&map)), ..save("Home", 1.0) };
    slot.map = Some(map);
    for x in [0.0, 50.0, 100.0] {
        state
            .edits
            .push(thalweg_engine::Stroke::new(thalweg_engine::Brush::Raise, [x, 0.0], 9.0, 1.0).unwrap())
            .unwrap();
        slot.write(&state).unwrap();
        let Loaded { save, folder, .. } = list(saves.path()).remove(0).unwrap();
        assert!(folder.join(save.map.unwrap()).exists());
        assert_eq!(look_at(saves.path(), "Home").unwrap().unwrap().save.edits, state.edits);
        fs::remove_dir_all(saves.path()).unwrap();
    }
}

#[test]
fn a_damaged_save_falls_back_says_so_and_does_not_spoil_the_good_copy() {
    let (saves, folder) = saved_twice();
    let good = fs::read_to_string(folder.join(CURRENT)).unwrap();
    let stray_comma = good.replace("\"hour\"", ",\"hour\"");
    let damages = [&good[..900], "", &good.replace("peak_m = 2", "peak_m = 3"), &stray_comma];
    for (number, damaged) in (1..).zip(damages) {
        fs::write(folder.join(CURRENT), damaged).unwrap();
        let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
        let Loaded { save: opened, notice, .. } = loaded.unwrap();
        assert!(opened.hour == 1.0 && notice.unwrap().contains("save.json is damaged"));
        slot.write(&save("Home", 3.0)).unwrap();
        assert_eq!(Save::parse(&fs::read(folder.join(PREVIOUS)).unwrap()).unwrap().hour, 1.0);
        let aside = folder.join(format!("save.set-aside-{number}.json"));
        assert_eq!(fs::read_to_string(&aside).unwrap(), damaged);
        assert!(matches!(&slot.news[..], [notice] if notice.contains(aside.to_str().unwrap())));
    }
}

#[test]
fn a_save_that_cannot_be_read_at_all_is_set_aside_too() {
    let (saves, folder) = saved_twice();
    // Replacing the file with a folder stops even root from reading it.
    fs::remove_file(folder.join(CURRENT)).unwrap();
    fs::create_dir_all(folder.join(CURRENT).join("inside")).unwrap();
    let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
    assert!(loaded.unwrap().notice.unwrap().contains("save.json cannot be read"));
    slot.write(&save("Home", 3.0)).unwrap();
    assert!(folder.join("save.set-aside-1.json/inside").exists());
    assert_eq!(list(saves.path()).remove(0).unwrap().save.hour, 3.0);
}

#[test]
fn a_save_that_appears_during_play_is_set_aside_and_ordinary_saving_sets_nothing_aside() {
    let (saves, folder) = saved_twice();
    let hour_in = |file: &str| Save::parse(&fs::read(folder.join(file)).unwrap()).unwrap().hour;
    // Simulate a disk that is unavailable when the game starts, and comes back later.
    let away = tempfile::tempdir().unwrap();
    fs::rename(&folder, away.path().join("world")).unwrap();
    fs::write(&folder, "a file is in the way").unwrap();
    let (mut slot, loaded) = Slot::open(saves.path(), "Home").unwrap();
    assert!(loaded.is_none());
    fs::remove_file(&folder).unwrap();
    fs::rename(away.path().join("world"), &folder).unwrap();
    for hour in [5.0, 5.0, 6.0] {
        slot.write(&save("Home", hour)).unwrap();
    }
    assert_eq!(["save.set-aside-1.json", "save.previous.set-aside-1.json"].map(hour_in), [2.0, 1.0]);
    // A backup is copied in while the game runs.
    fs::write(folder.join(CURRENT), VERSION_1).unwrap();
    slot.write(&save("Home", 7.0)).unwrap();
    assert_eq!([CURRENT, PREVIOUS, "save.set-aside-2.json"].map(hour_in), [7.0, 6.0, 17.25]);
    assert_eq!(slot.news.len(), 3);
}

#[test]
fn a_save_that_notepad_has_saved_again_opens() {
    let marked = format!("\u{feff}{}", str::from_utf8(VERSION_1).unwrap().replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.as_bytes(), &utf16] {
        assert_eq!(Save::parse(bytes), Save::parse(VERSION_1));
    }
}

#[test]
fn a_newer_or_wholly_damaged_save_is_refused_and_left_alone() {
    let (saves, folder) = saved_twice();
    for (current, previous, phrase) in [(r#"{"version": 6}"#, VERSION_1, "newer"), ("{", b"", "no good copy")] {
        fs::write(folder.join(CURRENT), current).and(fs::write(folder.join(PREVIOUS), previous)).unwrap();
        assert!(matches!(Slot::open(saves.path(), "Home"), Err(Error::Input(message)) if message.contains(phrase)));
        assert_eq!(fs::read_to_string(folder.join(CURRENT)).unwrap(), current);
    }
}

#[test]
fn a_name_is_only_ever_text() {
    let root = tempfile::tempdir().unwrap();
    let saves = root.path().join("saves");
    let long = "山".repeat(LONGEST_NAME);
    let mut names = ["../../escape", "/etc/passwd", "a\\b", "CON", "con", ".", "<script>\n\0", "Мир 🌍", &long];
    names.iter().for_each(|name| Slot::open(&saves, name).unwrap().0.write(&save(name, 1.0)).unwrap());
    let mut listed: Vec<String> = list(&saves).into_iter().map(|loaded| loaded.unwrap().save.name).collect();
    listed.sort();
    names.sort();
    assert_eq!(listed, names);
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
    assert_eq!(unused_name(&saves, "CON"), "CON (2)");
}

#[test]
fn only_one_game_can_have_a_save_open() {
    let (saves, _) = saved_twice();
    let first = Slot::open(saves.path(), "Home").unwrap();
    assert!(
        matches!(Slot::open(saves.path(), "Home"), Err(Error::Failed(message)) if message.contains("another running Thalweg"))
    );
    drop(first);
    assert!(Slot::open(saves.path(), "Home").is_ok());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// The game keeps the player within 1,000,000 km of the origin, and every place that they hear of is within twice
    /// that distance.
    #[test]
    fn whatever_is_written_is_read_back(
        feet in prop::array::uniform3(prop_oneof![Just(1e9), Just(-1e9), -1e9..1e9]),
        place in prop::array::uniform3(-2e9..2e9),
        angles: [f32; 3],
        times in [0.0..1e11, 0.0..1e11],
        text in r"(?s).{0,40}",
    ) {
        let mut state = Save { seed: text.clone(), age_h: times[0], played_s: times[1], ..save(&text, angles[0]) };
        state.player = PlayerState { position: feet, yaw_deg: angles[1], pitch_deg: angles[2], ..state.player };
        let found = Discovery { name: text.clone(), kind: "river".into(), position: place };
        state.journal.goals.push(Goal { aim: Aim::Source, name: text, position: place, radius_m: 9.0, is_done: false });
        state.journal.rumours.push(found.clone());
        state.journal.waypoint = Some(found.clone());
        state.discoveries.push(found);
        prop_assert_eq!(Save::parse(&state.to_json().unwrap()), Ok(state));
    }

    #[test]
    fn what_could_not_be_read_back_is_never_written(numbers in prop::array::uniform4(prop::num::f64::ANY), kept in 0..4usize) {
        let [x, hour, age_h, walked_m] = std::array::from_fn(|index| if index == kept { numbers[index] } else { 1.0 });
        let mut state = Save { age_h, ..save("Home", hour as f32) };
        state.player.position[0] = x;
        state.journal.record.walked_m = walked_m;
        prop_assert!(state.to_json().ok().is_none_or(|bytes| Save::parse(&bytes).is_ok()));
    }

    #[test]
    fn damage_is_refused_or_leaves_the_world_the_same(place: prop::sample::Index, early: bool, byte: u8) {
        let mut bytes = VERSION_1.to_vec();
        *place.get_mut(&mut bytes[..if early { 600 } else { VERSION_1.len() }]) = byte;
        if let Ok(opened) = Save::parse(&bytes) {
            prop_assert_eq!((opened.seed, opened.recipe), (save("", 0.0).seed, save("", 0.0).recipe));
        }
    }
}

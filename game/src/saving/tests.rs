//! Tests opening and autosaving worlds, and their thumbnails.

use super::{Writer, thumbnail};
use crate::picture::Picture;
use std::fs;
use std::time::Duration;
use thalweg_engine::Error;
use thalweg_saves::{Save, Slot, list};

fn save(name: &str, hour: f32) -> Save {
    Save { name: name.into(), hour, ..crate::testing::sample_save() }
}

#[test]
fn a_save_carries_its_map_whatever_becomes_of_the_file() {
    use clap::Parser;
    let root = tempfile::tempdir().unwrap();
    let file = root.path().join("hill.r16");
    let write_map =
        |slope: u16| fs::write(&file, (0..1600).flat_map(|index| (slope * index).to_le_bytes()).collect::<Vec<u8>>());
    let arguments = ["thalweg", "--data-dir", root.path().to_str().unwrap(), "--world", file.to_str().unwrap()];
    let options =
        crate::Arguments::parse_from(arguments.into_iter().chain(["--set", "world.map.spacing_m=20"])).options;
    let open = || {
        let request = crate::loading::loader::Request::from_options(
            &options,
            crate::loading::loader::SaveMode::Named("Mine".into()),
        )?;
        request.open(&options, &Default::default(), None).wait()
    };
    let land = |opened: crate::loading::loader::OpenedWorld| {
        opened.slot.unwrap().write(&opened.state).unwrap();
        opened.world.heights(&thalweg_engine::Area::new([0.0; 2], 16.0, 60, 60)).unwrap()
    };
    write_map(40).unwrap();
    let first = land(open().unwrap());
    write_map(9).unwrap();
    assert!(land(open().unwrap()) == first);
    fs::remove_file(&file).unwrap();
    assert!(land(open().unwrap()) == first);

    let saves = options.folders().saves;
    let thalweg_saves::Loaded { save, folder, .. } = list(&saves).remove(0).unwrap();
    assert!(!save.recipe.contains("hill.r16"));
    fs::remove_file(folder.join(save.map.unwrap())).unwrap();
    assert!(matches!(open(), Err(Error::Input(message)) if message.contains("`Mine` needs the map in its folder")));
}

#[test]
fn a_disk_that_cannot_be_written_is_reported_and_saving_resumes() {
    let root = tempfile::tempdir().unwrap();
    let saves = root.path().join("saves");
    fs::write(&saves, "a file is in the way").unwrap();
    let mut writer = Writer::new(Slot::open(&saves, "Home").unwrap().0);
    let mut next_notice = || {
        std::iter::repeat_with(|| writer.tick(Duration::ZERO, Duration::ZERO, || save("Home", 1.0)))
            .flatten()
            .next()
            .unwrap()
    };
    assert!(next_notice().contains("not being saved"));
    fs::remove_file(&saves).unwrap();
    assert_eq!(next_notice(), "Saving works again");
    writer.finish(save("Home", 2.0)).wait().unwrap();
    assert_eq!(list(&saves).remove(0).unwrap().save.hour, 2.0);
}

#[test]
fn a_save_from_another_generator_opens_with_a_notice_on_the_ground() {
    use clap::Parser;
    let root = tempfile::tempdir().unwrap();
    let options = crate::Arguments::parse_from(["thalweg", "--data-dir", root.path().to_str().unwrap()]).options;
    Slot::open(&options.folders().saves, "Old")
        .unwrap()
        .0
        .write(&Save { generator_revision: 0, ..save("Old", 1.0) })
        .unwrap();
    let opened =
        crate::loading::loader::Request::from_options(&options, crate::loading::loader::SaveMode::Named("Old".into()))
            .unwrap()
            .open(&options, &Default::default(), None)
            .wait()
            .unwrap();
    assert!(
        opened.notices[0].contains("another release") && opened.state.player.landing && !opened.state.player.flying
    );
    assert_eq!((opened.world.seed().to_string(), opened.state.discoveries.len()), ("42".into(), 1));
}

#[test]
fn a_thumbnail_is_stored_at_half_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let pixels = [(0..12).cycle().take(1920).collect::<Vec<u8>>(), (12..24).cycle().take(1920).collect()].concat();
    thumbnail::write(&Picture { size: thumbnail::size_for([320, 1]), pixels }, folder.path()).unwrap();
    assert_eq!(thumbnail::read(folder.path()).unwrap().pixels, [7, 8, 9, 13, 14, 15].repeat(160));
}

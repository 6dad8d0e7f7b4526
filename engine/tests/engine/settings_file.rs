//! The settings file while the game runs: edits come in, and the menus' changes go out.

use crate::settings;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;
use thalweg_config::SettingsSource;
use thalweg_config::edit::{Change, store};
use thalweg_config::watch::{News, Watcher};

const MINE: &str = "# Réglages\n[upload]\nbytes_per_frame = 3145728\nms_per_frame = 2.0 # was too low\n";

fn set(key: &str, value: impl Into<toml::Value>) -> Change {
    Change::Set(key.into(), value.into())
}

fn file_with(bytes: impl AsRef<[u8]>) -> (tempfile::TempDir, PathBuf, SettingsSource) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("settings.toml");
    fs::write(&file, bytes).unwrap();
    (folder, file.clone(), SettingsSource::user(file))
}

#[test]
fn edits_apply_by_write_and_by_rename_and_changes_keep_comments() {
    let (folder, file, source) = file_with("");
    let (wake, woken) = std::sync::mpsc::channel();
    let watcher = Watcher::start(source, move || wake.send(()).unwrap_or_default());
    let next = || match woken.recv_timeout(Duration::from_secs(60)).map(|()| watcher.poll()).unwrap() {
        Some(News::Reloaded(resolved)) => Ok(resolved.settings.upload.ms_per_frame),
        Some(News::Failed(error)) => Err(error.to_string()),
        other => panic!("{other:?}"),
    };
    fs::write(&file, MINE).unwrap();
    assert_eq!(next(), Ok(2.0));
    fs::write(&file, MINE.replace("2.0", "oops")).unwrap();
    assert!(next().unwrap_err().contains("settings.toml, line 4"));
    watcher.set("view.detail", "2.0");
    assert!(next().unwrap_err().contains("line 4"));
    let draft = folder.path().join("draft");
    fs::write(&draft, MINE.replace("2.0", "3.0")).unwrap();
    fs::rename(&draft, &file).unwrap();
    assert_eq!(next(), Ok(3.0));

    watcher.set("upload.ms_per_frame", "4.0");
    watcher.set("keys.fly", "G");
    drop(watcher);
    assert_eq!(fs::read_to_string(&file).unwrap(), MINE.replace("2.0", "4.0") + "\n[keys]\nfly = \"G\"\n");
}

#[test]
fn a_profile_leaves_the_files_own_values_and_giving_them_up_keeps_a_copy() {
    // The field of view is no matter for profiles, and `low` has this very error in pixels.
    let (folder, file, source) = file_with(format!("{MINE}[view]\nfov_deg = 80\nerror_px = 2\n"));
    assert_eq!(store(&source, &[set("profile", "low")]), Ok(None));
    let resolved = source.inspect().unwrap();
    let own = [("view.fov_deg", "80"), ("upload.bytes_per_frame", "3 MiB"), ("upload.ms_per_frame", "2")];
    assert_eq!((resolved.profile, resolved.settings), ("low", settings("low", &own)));
    let keys: Vec<String> = resolved.overruling.into_iter().map(|value| value.key).collect();
    assert_eq!(keys, ["upload.bytes_per_frame", "upload.ms_per_frame"]);

    let before = fs::read(&file).unwrap();
    fs::write(folder.path().join("settings.backup-1.toml"), "an older copy").unwrap();
    let copy = store(&source, &[Change::Remove(keys)]).unwrap().unwrap();
    assert_eq!((fs::read(&copy).unwrap(), copy), (before, folder.path().join("settings.backup-2.toml")));
    assert_eq!(source.resolve(), Ok(settings("low", &own[..1])));
    let text = fs::read_to_string(&file).unwrap();
    assert!(text.contains("# Réglages") && text.contains("# was too low"), "{text}");
}

#[test]
fn a_change_keeps_the_byte_order_mark_and_the_line_ends() {
    let notepad = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let (_folder, file, source) = file_with(notepad(MINE));
    assert_eq!(store(&source, &[set("upload.ms_per_frame", 4.0)]), Ok(None));
    assert_eq!(fs::read_to_string(&file).unwrap(), notepad(&MINE.replace("2.0", "4.0")));
}

#[test]
fn a_file_in_another_encoding_is_copied_and_then_becomes_utf_8() {
    let utf_16: Vec<u8> = format!("\u{feff}{MINE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let code_page: Vec<u8> = MINE.chars().map(|letter| letter as u8).collect();
    for (bytes, expected) in [(utf_16, MINE.to_owned()), (code_page, MINE.replace('é', "\u{fffd}"))] {
        let (_folder, file, source) = file_with(&bytes);
        let copy = store(&source, &[set("upload.ms_per_frame", 4.0)]).unwrap().unwrap();
        assert_eq!(fs::read(copy).unwrap(), bytes);
        assert_eq!(fs::read_to_string(&file).unwrap(), expected.replace("2.0", "4.0"));
    }
}

#[test]
fn a_file_that_cannot_be_written_back_as_it_was_is_copied_first() {
    let pasted = MINE.replace(" = 2.0", "\u{a0}= 2.0");
    let (_folder, _, source) = file_with(&pasted);
    let copy = store(&source, &[set("view.detail", 2.0)]).unwrap().unwrap();
    assert_eq!(fs::read_to_string(copy).unwrap(), pasted);
    assert_eq!(store(&source, &[set("view.detail", 3.0)]), Ok(None));
}

#[test]
fn a_key_is_never_added_inside_a_last_comment() {
    let (_folder, _, source) = file_with("# No line end");
    store(&source, &[set("profile", "low")]).unwrap();
    assert_eq!(source.resolve(), Ok(settings("low", &[])));
}

#[test]
fn a_change_that_would_break_the_file_is_refused() {
    let (_folder, file, source) = file_with(MINE);
    for change in [set("view.detail", 99), set("veiw.detail", 1), set("profile", "lowest"), set("", 1)] {
        assert!(store(&source, &[change]).is_err());
    }
    assert_eq!(fs::read_to_string(file).unwrap(), MINE);
}

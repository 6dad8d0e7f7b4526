//! Tests that replacing a file keeps its permissions, owner, access control list and symbolic links.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use thalweg_files::{self as files, AtomicFile};

fn mode(path: &Path) -> u32 {
    path.metadata().unwrap().mode() & 0o7777
}

#[test]
fn a_replaced_file_its_temp_file_and_its_copy_keep_its_permissions() {
    for wanted in [0o600, 0o640, 0o666, 0o755] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mine.toml");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, Permissions::from_mode(wanted)).unwrap();
        assert_eq!(files::keep_copy(&path), Ok(folder.path().join("mine.backup-1.toml")));
        let temp_file = AtomicFile::create(&path).unwrap();
        let modes: Vec<u32> = fs::read_dir(&folder).unwrap().map(|entry| mode(&entry.unwrap().path())).collect();
        assert_eq!(modes, [wanted; 3]);
        temp_file.fill(|out| std::io::Write::write_all(out, b"new")).unwrap();
        assert_eq!((mode(&path), fs::read(&path).unwrap()), (wanted, b"new".into()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_owner_and_its_access_control_list() {
    const LIST: &str = "system.posix_acl_access";
    const NOBODY: u32 = 65_534;
    // The kernel's ACL format is a version, followed by a tag, rights and ID for each entry. The entries here are the
    // owner, one more user, the group, the mask and others.
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let entries = [(1, 6, !0), (2, 4, NOBODY), (4, 0, !0), (16, 4, !0), (32, 0, !0)].map(entry);
    let list = [2u32.to_le_bytes().to_vec(), entries.concat()].concat();
    let file = tempfile::NamedTempFile::new().unwrap();
    xattr::set(&file, LIST, &list).unwrap();
    // Only root can change a file's owner. For any other user this call fails, and the owner to be kept is that user.
    let _ = std::os::unix::fs::chown(&file, Some(NOBODY), Some(NOBODY));
    let owner = || file.path().metadata().map(|found| (found.uid(), found.gid())).unwrap();
    let before = owner();
    files::write_atomic(file.path(), b"new").unwrap();
    assert_eq!((owner(), xattr::get(&file, LIST).unwrap()), (before, Some(list)));
}

#[test]
fn a_read_only_file_is_replaced_only_by_one_who_could_write_to_it() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o444)).unwrap();
    let could_write = fs::File::options().write(true).open(&file).is_ok();
    let refusal = files::write_atomic(file.path(), b"new").err();
    assert_eq!(refusal.map(|error| error.to_string().contains("read-only")), (!could_write).then_some(true));
    assert_eq!(mode(file.path()), 0o444);
}

#[test]
fn writing_through_a_symbolic_link_keeps_the_link() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("settings.toml");
    fs::create_dir(folder.path().join("dotfiles")).unwrap();
    symlink("dotfiles/thalweg.toml", &link).unwrap();
    for text in ["while it dangles", "once it leads somewhere"] {
        files::write_atomic(&link, text.as_bytes()).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("dotfiles/thalweg.toml")).unwrap(), text);
    }
}

//! Writes files atomically, so that a crash or a full disk never replaces a good file with a partial one.

use crate::failure::cannot_write;
use crate::inputs::check_output;
use crate::retry::retry_while_in_use;
use crate::temp_files::{self, Registration};
use crate::{durable, permissions, windows_names};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use thalweg_error::{Error, Result};

/// A file that is written under a temporary name, and renamed to its real path only when [`AtomicFile::fill`] succeeds.
/// Dropping it before then removes the temporary file.
pub struct AtomicFile {
    path: PathBuf,
    target: WriteTarget,
    sync: bool,
    /// Whether a user chose the path as an output. Such a file must not replace any input.
    is_output: bool,
}

enum WriteTarget {
    /// A temporary file in the same folder as `destination`, which it will be renamed to. `destination` differs from
    /// the `AtomicFile`'s `path` if that path is a symbolic link.
    TempFile { file: tempfile::NamedTempFile, destination: PathBuf, _registration: Registration },
    /// A device or a pipe. It is written to directly, because a rename would replace it.
    Direct(File),
}

/// The longest chain of symbolic links that is followed. Linux has the same limit.
const MAX_LINKS: usize = 40;

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Resolves a chain of symbolic links, even if its target does not exist yet. Replacing the target leaves the links
/// intact.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = path.read_link() else { break };
        path = folder_of(&path).join(next);
    }
    path
}

/// Whether `path` is a read-only file that this user cannot write. This is checked first because on Unix a rename would
/// silently replace such a file, and on Windows it would fail only after all the work was done.
fn is_read_only(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| found.permissions().readonly()) && File::options().write(true).open(path).is_err()
}

fn temp_file_for(path: &Path, model: &Path, is_output: bool) -> io::Result<WriteTarget> {
    let destination = follow_links(path);
    let create = |name: &Path| {
        let file = File::options().read(true).write(true).create_new(true).open(name)?;
        // The lock only stops `remove_stale_temp_files` from deleting this file, so a file system without locks is not
        // an error.
        let _ = file.try_lock();
        // The permissions are set while the file is still empty, so that its contents are never exposed.
        permissions::inherit(model, &file, name);
        Ok(file)
    };
    let file = tempfile::Builder::new().prefix(temp_files::PREFIX).make_in(folder_of(&destination), create)?;
    Ok(WriteTarget::TempFile {
        _registration: Registration::new(file.path(), is_output.then_some(path)),
        file,
        destination,
    })
}

impl AtomicFile {
    /// Starts writing `path`. This fails at once if the path cannot be written, before any work is spent on the
    /// contents. A file that is replaced keeps its permissions.
    pub fn create(path: &Path) -> Result<Self> {
        Self::create_like(path, path, false)
    }

    /// Starts writing an output file that a user has asked for. The path is rejected if it would replace an input or
    /// another output, and it is checked against the inputs again when the file is complete. Temporary files that
    /// killed processes have left in the same folder are removed.
    pub fn for_output(path: &Path) -> Result<Self> {
        let file = Self::for_part_of_output(path)?;
        temp_files::remove_stale_temp_files(folder_of(path));
        Ok(file)
    }

    /// Like [`AtomicFile::for_output`], but for one of many files: it does not scan the folder for stale temporary
    /// files.
    pub fn for_part_of_output(path: &Path) -> Result<Self> {
        check_output(path)?;
        temp_files::check_unclaimed(path)?;
        Self::create_like(path, path, true)
    }

    /// The path that the file will have when it is complete.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Starts writing `path`, with the permissions of the file `model` if that exists.
    pub(super) fn create_like(path: &Path, model: &Path, is_output: bool) -> Result<Self> {
        let target = if windows_names::is_sink(path) {
            File::options().write(true).open(path).map(WriteTarget::Direct)
        } else {
            windows_names::check(path)?;
            if path.metadata().is_ok_and(|found| !found.is_file()) {
                File::options().write(true).open(path).map(WriteTarget::Direct)
            } else if is_read_only(path) {
                let hint = "make it writable, or choose another path";
                return Err(Error::Failed(format!("cannot write {}: it is read-only; {hint}", path.display())));
            } else {
                temp_file_for(path, model, is_output)
            }
        };
        let target = target.map_err(|cause| cannot_write(path, &cause))?;
        Ok(Self { path: path.into(), target, sync: true, is_output })
    }

    /// Skips the sync to disk. This suits files that carry a checksum and can be generated again.
    pub fn without_sync(self) -> Self {
        Self { sync: false, ..self }
    }

    fn file(&self) -> &File {
        match &self.target {
            WriteTarget::TempFile { file, .. } => file.as_file(),
            WriteTarget::Direct(file) => file,
        }
    }

    /// Writes the contents by calling `write`, and then renames the file to its real path.
    pub fn fill(self, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        self.fill_then(write, || Ok(()))
    }

    /// Like [`AtomicFile::fill`], but calls `before_renaming` once the contents are safely on disk. For a device or a
    /// pipe, `before_renaming` is not called.
    pub fn fill_then(
        self,
        write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
        before_renaming: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let failed = |cause| cannot_write(&self.path, &cause);
        let mut out = BufWriter::with_capacity(1 << 16, self.file());
        write(&mut out).and_then(|()| out.flush()).map_err(failed)?;
        drop(out);
        let WriteTarget::TempFile { mut file, destination, _registration } = self.target else { return Ok(()) };
        if self.sync {
            durable::sync(file.as_file()).map_err(failed)?;
        }
        if self.is_output {
            check_output(&self.path)?;
        }
        before_renaming()?;
        // tempfile's `persist` is not used: on Windows it accepts no long paths, and cannot replace a file that is open
        // for reading.
        retry_while_in_use(|| std::fs::rename(file.path(), &destination)).map_err(failed)?;
        file.disable_cleanup(true);
        Ok(())
    }
}

/// Replaces the contents of `path` with `bytes`, atomically.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<()> {
    AtomicFile::create(path)?.fill(|out| out.write_all(bytes))
}

/// Creates a folder and its parents.
pub fn create_folder(path: &Path) -> Result<()> {
    windows_names::check(path)?;
    std::fs::create_dir_all(path).map_err(|cause| cannot_write(path, &cause))
}

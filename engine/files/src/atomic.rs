//! Writing files so that a crash or a full disk never leaves half of one in place of a good one.

use crate::drafts::{self, Listing};
use crate::failure::cannot_write;
use crate::in_use::patiently;
use crate::inputs::check_output;
use crate::{access, durable, windows_names};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use thalweg_error::{Error, Result};

/// A file that takes its real name only once [`AtomicFile::fill`] has succeeded. Dropping it leaves nothing behind.
pub struct AtomicFile {
    path: PathBuf,
    draft: Draft,
    sync: bool,
    /// A user has named it, so it may replace no input.
    is_output: bool,
}

enum Draft {
    /// In the folder of the file that it will become, which is not `path` if that is a symbolic link.
    Beside { file: tempfile::NamedTempFile, destination: PathBuf, _listing: Listing },
    /// A device or pipe, which a rename would replace instead of feeding.
    Direct(File),
}

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where symbolic links lead, even if nothing is there yet. Replacing that leaves the links as they are.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else { break };
        path = folder_of(&path).join(next);
    }
    path
}

/// On Unix a rename would replace a read-only file without a word, and on Windows fail only after all the work.
fn is_protected(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| found.permissions().readonly()) && File::options().write(true).open(path).is_err()
}

fn draft_for(path: &Path, model: &Path, is_output: bool) -> io::Result<Draft> {
    let destination = follow_links(path);
    let create = |name: &Path| {
        let file = File::options().read(true).write(true).create_new(true).open(name)?;
        // Only to keep `sweep` away, so a disk without locks is no failure.
        let _ = file.try_lock();
        // Before there is anything in it to hide.
        access::inherit(model, &file, name);
        Ok(file)
    };
    let file = tempfile::Builder::new().prefix(drafts::PREFIX).make_in(folder_of(&destination), create)?;
    Ok(Draft::Beside { _listing: Listing::new(file.path(), is_output.then_some(path)), file, destination })
}

impl AtomicFile {
    /// Fails at once if `path` cannot be written, before any work is spent on its contents. A file that is
    /// replaced keeps its permissions.
    pub fn create(path: &Path) -> Result<Self> {
        Self::create_like(path, path, false)
    }

    /// For a file that a user has asked for. It is refused, now and when it is complete, if it would replace an input or
    /// another output. What killed runs have left in its folder is removed.
    pub fn for_output(path: &Path) -> Result<Self> {
        let file = Self::for_part_of_output(path)?;
        drafts::sweep(folder_of(path));
        Ok(file)
    }

    /// [`AtomicFile::for_output`] for one of many files, without a look through the folder for each.
    pub fn for_part_of_output(path: &Path) -> Result<Self> {
        check_output(path)?;
        drafts::check_unclaimed(path)?;
        Self::create_like(path, path, true)
    }

    /// The name that it will take.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// With the permissions of `model`, if that exists.
    pub(super) fn create_like(path: &Path, model: &Path, is_output: bool) -> Result<Self> {
        let draft = if windows_names::is_sink(path) {
            File::options().write(true).open(path).map(Draft::Direct)
        } else {
            windows_names::check(path)?;
            if path.metadata().is_ok_and(|found| !found.is_file()) {
                File::options().write(true).open(path).map(Draft::Direct)
            } else if is_protected(path) {
                let cure = "make it writable, or choose another path";
                return Err(Error::Failed(format!("cannot write {}: it is read-only; {cure}", path.display())));
            } else {
                draft_for(path, model, is_output)
            }
        };
        let draft = draft.map_err(|cause| cannot_write(path, &cause))?;
        Ok(Self { path: path.into(), draft, sync: true, is_output })
    }

    /// Does not wait for the disk. For files that carry a checksum and can be made again.
    pub fn without_sync(self) -> Self {
        Self { sync: false, ..self }
    }

    fn file(&self) -> &File {
        match &self.draft {
            Draft::Beside { file, .. } => file.as_file(),
            Draft::Direct(file) => file,
        }
    }

    /// Fills the file through `write` and gives it its name.
    pub fn fill(self, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        self.fill_then(write, || Ok(()))
    }

    /// [`AtomicFile::fill`], which calls `before_renaming` once the contents are safely on the disk, unless it is a device.
    pub fn fill_then(
        self,
        write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
        before_renaming: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let failed = |cause| cannot_write(&self.path, &cause);
        let mut out = BufWriter::with_capacity(1 << 16, self.file());
        write(&mut out).and_then(|()| out.flush()).map_err(failed)?;
        drop(out);
        let Draft::Beside { mut file, destination, _listing } = self.draft else { return Ok(()) };
        if self.sync {
            durable::sync(file.as_file()).map_err(failed)?;
        }
        if self.is_output {
            check_output(&self.path)?;
        }
        before_renaming()?;
        // Not tempfile's `persist`: on Windows that takes no long path, and replaces no file that is open for reading.
        patiently(|| std::fs::rename(file.path(), &destination)).map_err(failed)?;
        file.disable_cleanup(true);
        Ok(())
    }
}

/// Replaces `path` with `bytes`, all or nothing.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<()> {
    AtomicFile::create(path)?.fill(|out| out.write_all(bytes))
}

/// Creates a folder and its parents.
pub fn create_folder(path: &Path) -> Result<()> {
    windows_names::check(path)?;
    std::fs::create_dir_all(path).map_err(|cause| cannot_write(path, &cause))
}

//! Writing files so that a crash or a full disk never leaves half of one in place of a good one.

use crate::{Error, Result};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A file that takes its real name only once [`AtomicFile::fill`] has succeeded. Dropping it leaves nothing behind.
pub struct AtomicFile {
    path: PathBuf,
    draft: Draft,
    sync: bool,
}

enum Draft {
    Beside(tempfile::NamedTempFile),
    /// A device or pipe, which a rename would replace instead of feeding.
    Direct(File),
}

/// What the name of an unfinished file starts with.
const DRAFT_PREFIX: &str = ".thalweg-draft-";

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Removes the drafts that killed processes have left in `folder`. A living draft is locked, or brand new.
pub fn sweep(folder: &Path) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX)) {
        let settled = |found: std::fs::Metadata| {
            found.len() > 0 || found.modified().is_ok_and(|at| at.elapsed().is_ok_and(|age| age.as_millis() > 500))
        };
        if entry.metadata().is_ok_and(settled) && File::open(entry.path()).is_ok_and(|draft| draft.try_lock().is_ok()) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

impl AtomicFile {
    /// Fails at once if `path` cannot be written, before any work is spent on its contents.
    pub fn create(path: &Path) -> Result<Self> {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let open = || {
            if path.metadata().is_ok_and(|found| !found.is_file()) {
                return File::options().write(true).open(&path).map(Draft::Direct);
            }
            let create = |name: &Path| {
                File::options().read(true).write(true).create_new(true).open(name).inspect(|file| drop(file.try_lock()))
            };
            tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder_of(&path), create).map(Draft::Beside)
        };
        let draft = open().map_err(|cause| Error::writing(&path, &cause))?;
        Ok(Self { path, draft, sync: true })
    }

    /// Does not wait for the disk. For files that carry a checksum and can be made again.
    pub fn without_sync(self) -> Self {
        Self { sync: false, ..self }
    }

    fn file(&self) -> &File {
        match &self.draft {
            Draft::Beside(draft) => draft.as_file(),
            Draft::Direct(file) => file,
        }
    }

    /// Fills the file through `write` and gives it its name.
    pub fn fill(self, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, self.file());
        write(&mut out).and_then(|()| out.flush()).map_err(|cause| Error::writing(&self.path, &cause))?;
        drop(out);
        self.commit()
    }

    fn commit(self) -> Result<()> {
        let Draft::Beside(draft) = self.draft else { return Ok(()) };
        let synced = if self.sync { draft.as_file().sync_all() } else { Ok(()) };
        let renamed = synced.and_then(|()| draft.persist(&self.path).map(drop).map_err(|failed| failed.error));
        renamed.map_err(|cause| Error::writing(&self.path, &cause))
    }
}

/// Replaces `path` with `bytes`, all or nothing.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<()> {
    AtomicFile::create(path)?.fill(|out| out.write_all(bytes))
}

/// Creates a folder and its parents.
pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|cause| Error::writing(path, &cause))
}

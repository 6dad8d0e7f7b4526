//! Caches solved regions on disk, in a size-limited folder of checksummed files.
//!
//! Regions are slower to generate than to read. Every failure is silent: a missing, damaged or outdated entry is simply
//! generated again.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::time::SystemTime;
use thalweg_files::{self as files, AtomicFile};

const EXTENSION: &str = "continent";

pub(crate) struct DiskCache {
    pub folder: PathBuf,
    pub limit_bytes: u64,
}

impl DiskCache {
    fn path(&self, key: u64) -> PathBuf {
        self.folder.join(format!("{key:016x}.{EXTENSION}"))
    }

    /// Returns the CRC-32 of an entry. It covers the key too, so that an entry under the wrong file name is rejected.
    fn checksum(key: u64, bytes: &[u8]) -> [u8; 4] {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(&key.to_ne_bytes());
        hasher.update(bytes);
        hasher.finalize().to_ne_bytes()
    }

    pub fn read(&self, key: u64) -> Option<Vec<u8>> {
        let path = self.path(key);
        path.metadata().ok().filter(|found| found.len() <= self.limit_bytes)?;
        let mut bytes = fs::read(&path).ok()?;
        let checksum = bytes.split_off(bytes.len().checked_sub(4)?);
        let _ = fs::File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        (checksum == Self::checksum(key, &bytes)).then_some(bytes)
    }

    pub fn write(&self, key: u64, bytes: &[u8]) {
        let write = || {
            files::create_folder(&self.folder)?;
            AtomicFile::create(&self.path(key))?
                .without_sync()
                .fill(|out| out.write_all(bytes).and(out.write_all(&Self::checksum(key, bytes))))
        };
        if (bytes.len() as u64) < self.limit_bytes {
            let _ = write();
        }
        self.trim();
    }

    /// Removes the least recently used entries, until the rest fit within the size limit.
    fn trim(&self) {
        files::remove_stale_temp_files(&self.folder);
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let Ok((used, bytes)) = entry.metadata().and_then(|found| Ok((found.modified()?, found.len()))) else {
                continue;
            };
            if entry.path().extension().is_some_and(|extension| extension == EXTENSION) {
                entries.push((used, bytes, entry.path()));
            }
        }
        entries.sort();
        let mut total_bytes = 0;
        for (_, bytes, path) in entries.into_iter().rev() {
            total_bytes += bytes;
            if total_bytes > self.limit_bytes {
                let _ = fs::remove_file(path);
            }
        }
    }
}

//! Caches solved regions and finished meshes on disk, in a size-limited folder of checksummed files.
//!
//! No failure is an error: a missing, damaged or outdated entry is simply generated again.

use parking_lot::Mutex;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::SystemTime;
use thalweg_files::{self as files, AtomicFile};
use thalweg_kernels::grid::ROOT_LEVEL;

const REGION_EXTENSION: &str = "continent";
/// A mesh's extension is this, followed by its LOD level.
const MESH_EXTENSION: &str = "mesh";
/// Listing the folder is slow, so each trim makes room for this fraction of the limit, and the next trim waits until that
/// room is used.
const ROOM_FRACTION: f64 = 0.1;

/// Names an entry. The hash must cover everything that the entry's content depends on.
#[derive(Debug, Clone, Copy)]
pub enum EntryId {
    Region { hash: u64 },
    Mesh { hash: u64, level: u8 },
}

impl EntryId {
    fn file_name(self) -> String {
        match self {
            Self::Region { hash } => format!("{hash:016x}.{REGION_EXTENSION}"),
            Self::Mesh { hash, level } => format!("{hash:016x}.{MESH_EXTENSION}{level}"),
        }
    }

    /// Returns the CRC-32 of an entry. It covers the hash too, so that an entry under the wrong file name is rejected.
    fn checksum(self, bytes: &[u8]) -> [u8; 4] {
        let (Self::Region { hash } | Self::Mesh { hash, .. }) = self;
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(&hash.to_ne_bytes());
        hasher.update(bytes);
        hasher.finalize().to_ne_bytes()
    }
}

/// Returns how fast a file ages, or `None` if it is not an entry. Each coarser level ages half as fast, because it stays
/// in view twice as long without being read again. Otherwise a long walk would evict the far view that it ends with.
fn ageing_rate(path: &Path) -> Option<f64> {
    let level = match path.extension()?.to_str()? {
        REGION_EXTENSION => ROOT_LEVEL,
        extension => extension.strip_prefix(MESH_EXTENSION)?.parse().ok()?,
    };
    Some(0.5_f64.powi(level.min(ROOT_LEVEL).into()))
}

pub struct DiskCache {
    folder: PathBuf,
    limit_bytes: u64,
    /// How much may be written before the folder has to be trimmed again.
    room_bytes: Mutex<u64>,
    warning: Once,
}

impl DiskCache {
    /// Opens the cache, and trims it if the limit has been lowered.
    pub fn new(folder: &Path, limit_bytes: u64) -> Self {
        let cache = Self { folder: folder.into(), limit_bytes, room_bytes: Mutex::new(0), warning: Once::new() };
        cache.trim(limit_bytes);
        cache
    }

    pub fn has(&self, id: EntryId) -> bool {
        self.folder.join(id.file_name()).exists()
    }

    pub fn read(&self, id: EntryId) -> Option<Vec<u8>> {
        let path = self.folder.join(id.file_name());
        path.metadata().ok().filter(|found| found.len() <= self.limit_bytes)?;
        let mut bytes = fs::read(&path).ok()?;
        let checksum = bytes.split_off(bytes.len().checked_sub(4)?);
        let _ = fs::File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        (checksum == id.checksum(&bytes)).then_some(bytes)
    }

    pub fn write(&self, id: EntryId, bytes: &[u8]) {
        let checksum = id.checksum(bytes);
        let size = (bytes.len() + checksum.len()) as u64;
        // The lock is held while writing, so that a trim sees every entry that has been given room.
        let mut room_bytes = self.room_bytes.lock();
        if size > *room_bytes {
            let wanted_bytes = (ROOM_FRACTION * self.limit_bytes as f64) as u64;
            let wanted_bytes = if size > self.limit_bytes { wanted_bytes } else { wanted_bytes.max(size) };
            self.trim(self.limit_bytes - wanted_bytes);
            *room_bytes = wanted_bytes;
        }
        if size <= *room_bytes {
            *room_bytes -= size;
            let written = files::create_folder(&self.folder)
                .and_then(|()| AtomicFile::create(&self.folder.join(id.file_name())))
                .and_then(|file| file.without_sync().fill(|out| out.write_all(bytes).and(out.write_all(&checksum))));
            if let Err(error) = written {
                self.warning.call_once(|| log::warn!("the disk cache is not kept, so worlds open slowly: {error}"));
            }
        }
    }

    /// Removes the entries that have aged most since they were last used, until the rest fit within `kept_bytes`.
    fn trim(&self, kept_bytes: u64) {
        files::remove_stale_temp_files(&self.folder);
        let now = SystemTime::now();
        let describe = |entry: fs::DirEntry| {
            let (path, found) = (entry.path(), entry.metadata().ok()?);
            let idle = now.duration_since(found.modified().ok()?).unwrap_or_default();
            Some((idle.as_secs_f64() * ageing_rate(&path)?, found.len(), path))
        };
        let mut entries: Vec<_> =
            fs::read_dir(&self.folder).into_iter().flatten().flatten().filter_map(describe).collect();
        entries.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut total_bytes = 0;
        for (_, bytes, path) in entries {
            total_bytes += bytes;
            if total_bytes > kept_bytes {
                let _ = fs::remove_file(path);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn the_folder_stays_within_its_limit_and_keeps_coarse_meshes_longest() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::new(folder.path(), 20_000);
        let size = || fs::read_dir(folder.path()).unwrap().map(|it| it.unwrap().metadata().unwrap().len()).sum::<u64>();
        let write = |id: EntryId, idle_s: u64| {
            cache.write(id, &[7; 996]);
            let file = fs::File::options().append(true).open(folder.path().join(id.file_name())).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(idle_s)).unwrap();
        };
        fs::write(folder.path().join("notes.txt"), "").unwrap();
        let far = [EntryId::Mesh { hash: 0, level: 8 }, EntryId::Region { hash: 0 }];
        far.into_iter().for_each(|id| write(id, 9000));
        for hash in 1..100 {
            write(EntryId::Mesh { hash, level: 0 }, 1000 - hash);
            assert!(size() <= 20_000);
        }
        assert!(size() >= 18_000 && folder.path().join("notes.txt").exists());
        assert_eq!(far.map(|id| cache.read(id)), [Some(vec![7; 996]), Some(vec![7; 996])]);
        assert_eq!([1, 99].map(|hash| cache.has(EntryId::Mesh { hash, level: 0 })), [false, true]);

        cache.write(EntryId::Region { hash: 1 }, &[0; 20_000]);
        assert!(!cache.has(EntryId::Region { hash: 1 }) && size() >= 17_000);

        let lowered = DiskCache::new(folder.path(), 5000);
        assert!(size() == 5000 && far.iter().all(|id| lowered.has(*id)));
    }
}

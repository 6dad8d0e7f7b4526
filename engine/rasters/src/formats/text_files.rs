//! Finds a map's sidecar files, and reads the small text files that describe a map.

use anyhow::{Result, anyhow, ensure};
use std::io::Read;
use std::path::{Path, PathBuf};
use thalweg_files as files;

/// The size limit is generous because an `.aux.xml` may hold histograms and attribute tables.
const MAX_BYTES: u64 = 1 << 24;

/// Finds the file that has the same name as `path` but the given extension, in lower or upper case.
pub fn find_sidecar(path: &Path, extension: &str) -> Option<PathBuf> {
    let own_extension = path.extension().unwrap_or_default().to_string_lossy();
    let keeping_own = extension.replacen(&own_extension.to_lowercase(), &own_extension, 1);
    let spellings =
        [extension, &keeping_own, &extension.to_uppercase()].map(|extension| path.with_extension(extension));
    spellings.into_iter().find(|other| other.is_file())
}

pub fn read_text(path: &Path) -> Result<String> {
    let name = path.display();
    let mut bytes = Vec::new();
    files::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| anyhow!("cannot read {name}: {cause}; check its permissions"))?;
    ensure!(bytes.len() as u64 <= MAX_BYTES, "{name} is larger than 16 MiB; check that it is the file you meant");
    Ok(files::text::decode(&bytes).map_err(|cause| anyhow::anyhow!("{}: {cause}", path.display()))?.text)
}

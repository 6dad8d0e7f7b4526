//! The small text files that describe a map: finding one beside it, and reading it.

use anyhow::{Result, anyhow, ensure};
use std::io::Read;
use std::path::{Path, PathBuf};
use thalweg_files as files;

/// An `.aux.xml` may hold histograms and attribute tables.
const LARGEST_BYTES: u64 = 1 << 24;

/// The file with another ending, in small letters or capitals.
pub fn beside(path: &Path, ending: &str) -> Option<PathBuf> {
    let own = path.extension().unwrap_or_default().to_string_lossy();
    let keeping_own = ending.replacen(&own.to_lowercase(), &own, 1);
    let spellings = [ending, &keeping_own, &ending.to_uppercase()].map(|ending| path.with_extension(ending));
    spellings.into_iter().find(|other| other.is_file())
}

pub fn read_text(path: &Path) -> Result<String> {
    let name = path.display();
    let mut bytes = Vec::new();
    files::open(path)
        .and_then(|file| file.take(LARGEST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| anyhow!("cannot read {name}: {cause}; check its permissions"))?;
    ensure!(bytes.len() as u64 <= LARGEST_BYTES, "{name} is larger than 16 MiB; check that it is the file you meant");
    Ok(files::text::decode(&bytes).map_err(|cause| anyhow::anyhow!("{}: {cause}", path.display()))?.text)
}

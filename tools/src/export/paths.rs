//! Builds the paths of an export's files, and checks that the disk has space for them.

use anyhow::Result;
use std::path::{Path, PathBuf};
use thalweg_cli::files;
use thalweg_engine::Error;

/// Fails if the disk certainly has too little free space for this many samples.
pub fn check_disk_space(path: &Path, bytes_per_sample: f64, samples: usize) -> Result<()> {
    let needed_mib = samples as f64 * bytes_per_sample / 1_048_576.0;
    let folder = files::folder_of(path);
    let device = path.metadata().is_ok_and(|found| !found.is_file());
    match fs4::available_space(folder).map(|bytes| bytes as f64 / 1_048_576.0) {
        Ok(free_mib) if free_mib < needed_mib && !device => {
            let hint = "free some space, choose another disk, or lower --size";
            Err(Error::Failed(format!(
                "cannot write {}: it needs {needed_mib:.1} MiB and the disk has space for {free_mib:.1} MiB; {hint}",
                path.display()
            ))
            .into())
        }
        _ => Ok(()),
    }
}

/// Appends `suffix` to the stem of `path`. The extension is kept unless another is given.
pub fn with_suffix(path: &Path, suffix: &str, extension: Option<&str>) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    if let Some(extension) = extension.map(std::ffi::OsStr::new).or(path.extension()) {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

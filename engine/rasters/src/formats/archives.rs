//! Reads maps in `.zip` and `.gz` archives, the form in which tiles are downloaded.
//!
//! An archive is unpacked into a temporary folder, and the map is read from there.

use super::folder;
use super::pixels::damaged;
use crate::raster::{Progress, Raster, ReadNested};
use anyhow::{Context, Result, anyhow, ensure};
use flate2::bufread::MultiGzDecoder;
use std::fs::File;
use std::io::{self, BufRead, ErrorKind, Read, Seek};
use std::path::Path;
use thalweg_files::TempFolder;
use zip::ZipArchive;

/// The limit on unpacked data: the size of the largest allowed map as text, at 16 bytes a sample.
const MAX_UNPACKED_BYTES: u64 = 4 << 30;
const MAX_FILES: usize = 4096;
const TOO_LARGE: &str = "it unpacks to more than 4 GiB or 4,096 files; unpack it, and name the map in it";

fn temp_folder() -> Result<TempFolder> {
    TempFolder::new()
        .map_err(|cause| anyhow!("there is no temporary folder to unpack it in: {cause}; unpack it yourself"))
}

/// Writes one unpacked file to `to`, and subtracts its size from `remaining_bytes`.
fn unpack(packed: impl Read, to: &Path, remaining_bytes: &mut u64) -> Result<()> {
    let explained = |cause: io::Error| match cause.kind() {
        ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof => damaged(cause),
        _ => anyhow!("cannot unpack {}: {cause}; unpack it yourself", to.display()),
    };
    let mut file = File::create_new(to).map_err(explained)?;
    let written = io::copy(&mut packed.take(*remaining_bytes + 1), &mut file).map_err(explained)?;
    *remaining_bytes = remaining_bytes.checked_sub(written).context(TOO_LARGE)?;
    Ok(())
}

/// Removes the temporary folder's path from an error message, so that files have the names that the archive gives them.
fn without_folder(cause: &anyhow::Error, temp_folder: &TempFolder) -> anyhow::Error {
    anyhow!(cause.to_string().replace(&temp_folder.path().join("").display().to_string(), ""))
}

pub fn gzip(file: impl BufRead, path: &Path, read_nested: ReadNested, progress: Progress) -> Result<Raster> {
    let temp_folder = temp_folder()?;
    let unpacked = temp_folder.path().join(path.file_stem().unwrap_or_default());
    unpack(MultiGzDecoder::new(file), &unpacked, &mut { MAX_UNPACKED_BYTES })?;
    read_nested(&unpacked, progress).map_err(|cause| without_folder(&cause, &temp_folder))
}

pub fn zip(file: impl Read + Seek, read_nested: ReadNested, progress: Progress) -> Result<Raster> {
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    let declared_bytes = archive.decompressed_size().unwrap_or(0);
    ensure!(archive.len() <= MAX_FILES && declared_bytes <= u128::from(MAX_UNPACKED_BYTES), TOO_LARGE);
    let temp_folder = temp_folder()?;
    let mut remaining_bytes = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|cause| anyhow!("{cause}; unpack it yourself"))?;
        // Only the last component of the entry's path is used, so that no file is written outside the folder.
        let name =
            entry.enclosed_name().filter(|_| entry.is_file()).and_then(|path| Some(path.file_name()?.to_owned()));
        if let Some(name) = name.filter(|name| !folder::is_hidden(name)) {
            unpack(entry, &temp_folder.path().join(name), &mut remaining_bytes)
                .map_err(|cause| without_folder(&cause, &temp_folder))?;
        }
    }
    folder::read(temp_folder.path(), read_nested, progress).map_err(|cause| without_folder(&cause, &temp_folder))
}

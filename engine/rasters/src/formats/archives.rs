//! `.zip` and `.gz`, as tiles are downloaded. Each is unpacked into a scratch folder, and read from there.

use super::folder;
use super::pixels::damaged;
use crate::raster::{Progress, Raster, ReadPart};
use anyhow::{Context, Result, anyhow, ensure};
use flate2::bufread::MultiGzDecoder;
use std::fs::File;
use std::io::{self, BufRead, ErrorKind, Read, Seek};
use std::path::Path;
use thalweg_files::Scratch;
use zip::ZipArchive;

/// The largest map as text, at 16 bytes a sample.
const MOST_BYTES: u64 = 4 << 30;
const MOST_FILES: usize = 4096;
const TOO_LARGE: &str = "it unpacks to more than 4 GiB or 4,096 files; unpack it, and name the map in it";

fn scratch() -> Result<Scratch> {
    Scratch::new().map_err(|cause| anyhow!("there is no temporary folder to unpack it in: {cause}; unpack it yourself"))
}

/// Takes what it writes from `room_bytes`.
fn unpack(packed: impl Read, to: &Path, room_bytes: &mut u64) -> Result<()> {
    let explained = |cause: io::Error| match cause.kind() {
        ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof => damaged(cause),
        _ => anyhow!("cannot unpack {}: {cause}; unpack it yourself", to.display()),
    };
    let mut file = File::create_new(to).map_err(explained)?;
    let written = io::copy(&mut packed.take(*room_bytes + 1), &mut file).map_err(explained)?;
    *room_bytes = room_bytes.checked_sub(written).context(TOO_LARGE)?;
    Ok(())
}

/// Names files as the archive does, and not by where they were unpacked.
fn without_folder(cause: &anyhow::Error, scratch: &Scratch) -> anyhow::Error {
    anyhow!(cause.to_string().replace(&scratch.path().join("").display().to_string(), ""))
}

pub fn gzip(file: impl BufRead, path: &Path, read_part: ReadPart, progress: Progress) -> Result<Raster> {
    let scratch = scratch()?;
    let unpacked = scratch.path().join(path.file_stem().unwrap_or_default());
    unpack(MultiGzDecoder::new(file), &unpacked, &mut { MOST_BYTES })?;
    read_part(&unpacked, progress).map_err(|cause| without_folder(&cause, &scratch))
}

pub fn zip(file: impl Read + Seek, read_part: ReadPart, progress: Progress) -> Result<Raster> {
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    let declared_bytes = archive.decompressed_size().unwrap_or(0);
    ensure!(archive.len() <= MOST_FILES && declared_bytes <= u128::from(MOST_BYTES), TOO_LARGE);
    let scratch = scratch()?;
    let mut room_bytes = MOST_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|cause| anyhow!("{cause}; unpack it yourself"))?;
        // By its last name alone, so that nothing lands outside the folder.
        let name =
            entry.enclosed_name().filter(|_| entry.is_file()).and_then(|path| Some(path.file_name()?.to_owned()));
        if let Some(name) = name.filter(|name| !folder::is_hidden(name)) {
            unpack(entry, &scratch.path().join(name), &mut room_bytes)
                .map_err(|cause| without_folder(&cause, &scratch))?;
        }
    }
    folder::read(scratch.path(), read_part, progress).map_err(|cause| without_folder(&cause, &scratch))
}

//! Writes a raster so that no file which described an earlier one of its name is read with it.
//!
//! A GIS keeps statistics, overviews and masks beside a raster, and takes its place from a world file, a `.prj` or a `.hdr`.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, Result};
use thalweg_files::{self as files, AtomicFile};

const AUXILIARY: &str = ".aux.xml";
/// These follow the raster's whole name. A GIS makes them from it, so they go with it.
const DERIVED: [&str; 7] = [AUXILIARY, ".aux", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr", ".msk.aux.xml"];

/// What a new raster says of its own place.
pub struct Placing {
    pub has_transform: bool,
    pub has_crs: bool,
    /// It has no header, so a `.hdr` would be taken for its own.
    pub is_bare: bool,
    /// The `.aux.xml` in which it says so, if it cannot within itself.
    pub auxiliary: Option<String>,
}

impl Placing {
    pub const NOWHERE: Self = Self { has_transform: false, has_crs: false, is_bare: false, auxiliary: None };
}

fn appended(path: &Path, tail: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(tail);
    name.into()
}

/// In small letters or in capitals.
fn existing(name_for: impl Fn(&str) -> PathBuf, tail: &str) -> Option<PathBuf> {
    [name_for(tail), name_for(&tail.to_uppercase())].into_iter().find(|path| path.is_file())
}

fn derived(path: &Path) -> impl Iterator<Item = PathBuf> {
    DERIVED.iter().filter_map(|tail| existing(|tail| appended(path, tail), tail))
}

/// The files that place an earlier raster of this name, and no other file. Those may be someone's own work.
fn own_placers(path: &Path, placing: &Placing) -> Result<Vec<PathBuf>> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let short: String = ending.chars().take(1).chain(ending.chars().last()).chain(['w']).collect();
    let takes_world_file = !placing.has_transform && !placing.is_bare;
    // Each ending, and whether a file with it would be read with the new raster.
    let kinds = [
        (short, takes_world_file),
        (format!("{ending}w"), takes_world_file),
        ("wld".into(), takes_world_file),
        ("prj".into(), placing.has_transform && !placing.has_crs),
        ("hdr".into(), placing.is_bare),
    ];
    let find = |(kind, is_read): &(String, bool)| Some((existing(|kind| path.with_extension(kind), kind)?, *is_read));
    let found: Vec<(PathBuf, bool)> = kinds.iter().filter_map(find).filter(|(found, _)| found != path).collect();
    if found.is_empty() {
        return Ok(Vec::new());
    }
    let is_other_owner = |other: &PathBuf| {
        let its_ending = other.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        other.file_stem() == path.file_stem()
            && other.file_name() != path.file_name()
            && other.is_file()
            && kinds.iter().all(|(kind, _)| *kind != its_ending)
    };
    let mut neighbours =
        std::fs::read_dir(files::folder_of(path)).into_iter().flatten().flatten().map(|entry| entry.path());
    let Some(owner) = neighbours.find(is_other_owner) else {
        return Ok(found.into_iter().map(|(found, _)| found).collect());
    };
    match found.iter().find(|(_, is_read)| *is_read) {
        Some((shared, _)) => Err(Error::Input(format!(
            "{} may belong to {}, but would also be read with {}; choose another name for the output",
            shared.display(),
            owner.display(),
            path.display()
        ))),
        None => Ok(Vec::new()),
    }
}

/// Refuses, before any work, a name whose old sidecars cannot be taken away.
pub fn check(path: &Path, placing: &Placing) -> Result<()> {
    own_placers(path, placing)?.into_iter().chain(derived(path)).try_for_each(|old| files::check_output(&old))
}

/// Removes what a GIS has made from a raster.
pub fn remove_derived(path: &Path) -> Result<()> {
    derived(path).try_for_each(|old| files::remove(&old).map_err(|cause| files::cannot_write(&old, &cause)))
}

/// Fills `file` through `write`. The old sidecars go only once that has succeeded, and before the file takes its name.
pub fn fill(
    file: AtomicFile,
    placing: &Placing,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    let path = file.path().to_owned();
    file.fill_then(write, || {
        check(&path, placing)?;
        for old in own_placers(&path, placing)? {
            let aside = files::set_aside(&old)?;
            log::warn!(
                "{} placed an earlier {}, so it is set aside as {}",
                old.display(),
                path.display(),
                aside.display()
            );
        }
        remove_derived(&path)?;
        placing
            .auxiliary
            .as_ref()
            .map_or(Ok(()), |xml| files::write_atomic(&appended(&path, AUXILIARY), xml.as_bytes()))
    })
}

//! Writes a raster file, and clears away the stale sidecar files of any earlier raster with the same name.
//!
//! A GIS stores statistics, overviews and masks next to a raster, and reads its georeference from a world file, a
//! `.prj` or a `.hdr`. If such files were left in place, they would be applied to the new raster.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use thalweg_engine::{Error, Result};
use thalweg_files::{self as files, AtomicFile};

const AUXILIARY: &str = ".aux.xml";
/// The suffixes of the files that a GIS derives from a raster. Each is appended to the raster's full name. These files
/// are deleted when the raster is replaced.
const DERIVED: [&str; 7] = [AUXILIARY, ".aux", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr", ".msk.aux.xml"];

/// The georeferencing that a new raster carries. It determines which sidecars a GIS would read with the raster.
pub struct GeoMetadata {
    pub has_transform: bool,
    pub has_crs: bool,
    /// Whether the raster has no header, so that any `.hdr` of the same name would be taken to describe it.
    pub is_raw: bool,
    /// The text of an `.aux.xml` sidecar with the georeference, for a format that cannot store one itself.
    pub auxiliary: Option<String>,
}

impl GeoMetadata {
    pub const NONE: Self = Self { has_transform: false, has_crs: false, is_raw: false, auxiliary: None };
}

fn appended(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Finds the existing file that `name_for` gives for `suffix`, in either lower or upper case.
fn existing(name_for: impl Fn(&str) -> PathBuf, suffix: &str) -> Option<PathBuf> {
    [name_for(suffix), name_for(&suffix.to_uppercase())].into_iter().find(|path| path.is_file())
}

fn derived(path: &Path) -> impl Iterator<Item = PathBuf> {
    DERIVED.iter().filter_map(|suffix| existing(|suffix| appended(path, suffix), suffix))
}

/// Lists the georeferencing sidecars that belong only to an earlier raster with this name. They may be a user's own
/// work, so they are set aside and not deleted. Fails if a sidecar that would be read with the new raster may belong to
/// another file.
fn own_georeference_sidecars(path: &Path, geo_metadata: &GeoMetadata) -> Result<Vec<PathBuf>> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let short: String = extension.chars().take(1).chain(extension.chars().last()).chain(['w']).collect();
    let takes_world_file = !geo_metadata.has_transform && !geo_metadata.is_raw;
    // Each sidecar extension, and whether a file with that extension would be read with the new raster.
    let kinds = [
        (short, takes_world_file),
        (format!("{extension}w"), takes_world_file),
        ("wld".into(), takes_world_file),
        ("prj".into(), geo_metadata.has_transform && !geo_metadata.has_crs),
        ("hdr".into(), geo_metadata.is_raw),
    ];
    let find = |(kind, is_read): &(String, bool)| Some((existing(|kind| path.with_extension(kind), kind)?, *is_read));
    let found: Vec<(PathBuf, bool)> = kinds.iter().filter_map(find).filter(|(found, _)| found != path).collect();
    if found.is_empty() {
        return Ok(Vec::new());
    }
    let is_other_owner = |other: &PathBuf| {
        let its_extension = other.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        other.file_stem() == path.file_stem()
            && other.file_name() != path.file_name()
            && other.is_file()
            && kinds.iter().all(|(kind, _)| *kind != its_extension)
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

/// Rejects an output path whose old sidecars cannot be cleared away. Call this before doing any work.
pub fn check(path: &Path, geo_metadata: &GeoMetadata) -> Result<()> {
    own_georeference_sidecars(path, geo_metadata)?
        .into_iter()
        .chain(derived(path))
        .try_for_each(|old| files::check_output(&old))
}

/// Removes the files that a GIS has derived from a raster.
pub fn remove_derived(path: &Path) -> Result<()> {
    derived(path).try_for_each(|old| files::remove(&old).map_err(|cause| files::cannot_write(&old, &cause)))
}

/// Writes `file` by calling `write`. The old sidecars are cleared away only after that has succeeded, and before the
/// file is renamed to its real path.
pub fn fill(
    file: AtomicFile,
    geo_metadata: &GeoMetadata,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    let path = file.path().to_owned();
    file.fill_then(write, || {
        check(&path, geo_metadata)?;
        for old in own_georeference_sidecars(&path, geo_metadata)? {
            let aside = files::set_aside(&old)?;
            log::warn!(
                "{} placed an earlier {}, so it is set aside as {}",
                old.display(),
                path.display(),
                aside.display()
            );
        }
        remove_derived(&path)?;
        geo_metadata
            .auxiliary
            .as_ref()
            .map_or(Ok(()), |xml| files::write_atomic(&appended(&path, AUXILIARY), xml.as_bytes()))
    })
}

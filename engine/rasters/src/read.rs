//! Reads a height map from a path: detects the format, runs its reader and interprets the result.
//!
//! Every error names the file, the problem and a way to fix it.

use crate::formats::{archives, asc, bil, bt, exr, folder, hgt, jpeg, png, raw, terragen, tiff, vrt, xyz};
use crate::height_map::HeightMap;
use crate::legend::InterpretedRaster;
use crate::options::{EXTENSIONS, MapFormat, MapOptions};
use crate::raster::{Progress, Raster};
use crate::{colour, orientation, sidecars, stored};
use anyhow::{Context, anyhow, bail, ensure};
use std::fs::File;
use std::io::BufReader;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use thalweg_error::{Error, Result};

const MAX_8_BIT: f32 = 255.0;
/// The limit on files nested within files. Real data goes no deeper than a `.vrt` of a `.vrt` of archives, while a file
/// that refers to itself would recurse for ever.
const MAX_NESTING: usize = 4;

impl HeightMap {
    /// Reads a map of up to 16,384² samples, together with the sidecar files that GDAL would read: a world file,
    /// `.hdr`, `.prj`, `.aux.xml` and `.msk`. `progress` is called with the fraction that has been read.
    pub fn read(path: &Path, options: &MapOptions, mut progress: impl FnMut(f32)) -> Result<Self> {
        // Most decoders are third-party code, and a damaged file must not crash the program by making one panic.
        let read = |format: MapFormat| {
            catch_unwind(AssertUnwindSafe(|| interpret(path, format, options, &mut progress)))
                .unwrap_or_else(|_| Err(anyhow!("it is damaged; download or export it again")))
        };
        let interpreted =
            with_file_context(path, options.format, read).map_err(|cause| Error::Input(cause.to_string()))?;
        Ok(Self::from_parts(path.display().to_string(), interpreted))
    }
}

/// Calls `read` with `format`, or with the detected format if that is `None`. Prefixes any error with the file's name.
fn with_file_context<T>(
    path: &Path,
    format: Option<MapFormat>,
    read: impl FnOnce(MapFormat) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let name = path.display();
    ensure!(path.exists(), "{name} does not exist; check the path");
    let Some(format) = format.or_else(|| MapFormat::of(path)) else {
        bail!(
            "{name}: it is of no kind that is read; use {EXTENSIONS}, or a folder of tiles. \
             Unpack other archives, and convert anything else with gdal_translate \"{name}\" map.tif"
        );
    };
    read(format).map_err(|cause| anyhow!("{name}, read as {}: {cause}", format!("{format:?}").to_lowercase()))
}

/// Opens a regular file that is not empty, and returns it with its length in bytes.
fn open(path: &Path) -> anyhow::Result<(BufReader<File>, u64)> {
    ensure!(path.is_file(), "it is a folder or a pipe; name a file");
    let file = thalweg_files::open(path).map_err(|cause| anyhow!("{cause}; check its permissions"))?;
    let length = file.metadata().context("its length is not known")?.len();
    ensure!(length > 0, "it is empty; download or export it again");
    Ok((BufReader::new(file), length))
}

fn interpret(
    path: &Path,
    format: MapFormat,
    options: &MapOptions,
    progress: Progress,
) -> anyhow::Result<InterpretedRaster> {
    if format == MapFormat::Stored {
        let (legend, values) = stored::read(open(path)?.0, progress)?;
        return Ok(InterpretedRaster { legend, values, warnings: Vec::new(), unknown_projection: None });
    }
    let mut raster = decode(path, format, options, 0, progress)?;
    colour::decode(&mut raster, options.encoding)?;
    if raster.white.is_some_and(|white| white <= MAX_8_BIT) {
        raster.warnings.push("is 8-bit, so it has only 256 levels; use a 16-bit or float map if you have one".into());
    }
    orientation::make_north_up(&mut raster);
    InterpretedRaster::of(raster)
}

/// Decodes one file and applies its sidecars. `depth` is the number of files that contain or refer to this one.
fn decode(
    path: &Path,
    format: MapFormat,
    options: &MapOptions,
    depth: usize,
    progress: Progress,
) -> anyhow::Result<Raster> {
    ensure!(depth <= MAX_NESTING, "it lies within too many other files, or names itself; name the map directly");
    let read_nested = |part: &Path, progress: Progress| {
        with_file_context(part, None, |format| decode(part, format, options, depth + 1, progress))
    };
    if format == MapFormat::Folder {
        return folder::read(path, &read_nested, progress);
    }
    let (file, length) = open(path)?;
    let mut raster = match format {
        MapFormat::F32 => raw::read_f32(file, length, options, progress)?,
        MapFormat::R16 => raw::read_u16(file, length, options, progress)?,
        MapFormat::Png => png::read(file, options, progress)?,
        MapFormat::Jpeg => jpeg::read(file, options)?,
        MapFormat::Exr => exr::read(path, progress)?,
        MapFormat::Geotiff => tiff::read(path, options, progress)?,
        MapFormat::Asc => asc::read(file, length, progress)?,
        MapFormat::Xyz => xyz::read(file, length, progress)?,
        MapFormat::Hgt => hgt::read(file, length, path)?,
        MapFormat::Bil => bil::read(file, length, path, options, progress)?,
        MapFormat::Bt => bt::read(file, length, path, progress)?,
        MapFormat::Terragen => terragen::read(file, length, progress)?,
        MapFormat::Vrt => vrt::read(path, &read_nested, progress)?,
        MapFormat::Zip => archives::zip(file, &read_nested, progress)?,
        MapFormat::Gzip => archives::gzip(file, path, &read_nested, progress)?,
        MapFormat::Stored | MapFormat::Folder => bail!("it is a save's map, and no tile; name it on its own"),
    };
    match format {
        // The sidecars of a zipped map are inside the archive, and have been applied already.
        MapFormat::Zip => {}
        MapFormat::Gzip => {
            let unpacked = path.with_extension("");
            sidecars::apply(&unpacked, MapFormat::by_extension(&unpacked).unwrap_or(format), &mut raster)?;
        }
        _ => sidecars::apply(path, format, &mut raster)?,
    }
    ensure!(
        raster.metadata.transform.is_none_or(|transform| transform.is_valid()),
        "its georeference gives its cells no size; mend it with gdal_translate -a_ullr"
    );
    Ok(raster)
}

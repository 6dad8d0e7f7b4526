//! From a path to a height map. Whatever is wrong with the file is reported, with the cure.

use crate::formats::{archives, asc, bare, bil, bt, exr, folder, hgt, jpeg, png, terragen, tiff, vrt, xyz};
use crate::height_map::HeightMap;
use crate::legend::Reading;
use crate::options::{ENDINGS, MapFormat, MapOptions};
use crate::raster::{Progress, Raster};
use crate::{colour, orientation, sidecars, stored};
use anyhow::{Context, anyhow, bail, ensure};
use std::fs::File;
use std::io::BufReader;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use thalweg_error::{Error, Result};

const EIGHT_BITS: f32 = 255.0;
/// A `.vrt` of a `.vrt` of archives is as deep as real files go. One that names itself goes on for ever.
const DEEPEST_NESTING: usize = 4;

impl HeightMap {
    /// Reads a map of up to 16,384² samples, with the files beside it that GDAL would read: a world file, `.hdr`, `.prj`,
    /// `.aux.xml` and `.msk`. `progress` is called with the share that is done.
    pub fn read(path: &Path, options: &MapOptions, mut progress: impl FnMut(f32)) -> Result<Self> {
        // Most decoders are other people's, and a damaged file must not be able to crash through one.
        let read = |format: MapFormat| {
            catch_unwind(AssertUnwindSafe(|| interpret(path, format, options, &mut progress)))
                .unwrap_or_else(|_| Err(anyhow!("it is damaged; download or export it again")))
        };
        let reading = named(path, options.format, read).map_err(|cause| Error::Input(cause.to_string()))?;
        Ok(Self::from_parts(path.display().to_string(), reading))
    }
}

/// Finds the format, and puts the file's name before whatever `read` finds wrong.
fn named<T>(
    path: &Path,
    format: Option<MapFormat>,
    read: impl FnOnce(MapFormat) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let name = path.display();
    ensure!(path.exists(), "{name} does not exist; check the path");
    let Some(format) = format.or_else(|| MapFormat::of(path)) else {
        bail!(
            "{name}: it is of no kind that is read; use {ENDINGS}, or a folder of tiles. \
             Unpack other archives, and convert anything else with gdal_translate \"{name}\" map.tif"
        );
    };
    read(format).map_err(|cause| anyhow!("{name}, read as {}: {cause}", format!("{format:?}").to_lowercase()))
}

/// With its length.
fn open(path: &Path) -> anyhow::Result<(BufReader<File>, u64)> {
    ensure!(path.is_file(), "it is a folder or a pipe; name a file");
    let file = thalweg_files::open(path).map_err(|cause| anyhow!("{cause}; check its permissions"))?;
    let length = file.metadata().context("its length is not known")?.len();
    ensure!(length > 0, "it is empty; download or export it again");
    Ok((BufReader::new(file), length))
}

fn interpret(path: &Path, format: MapFormat, options: &MapOptions, progress: Progress) -> anyhow::Result<Reading> {
    if format == MapFormat::Stored {
        let (legend, values) = stored::read(open(path)?.0, progress)?;
        return Ok(Reading { legend, values, warnings: Vec::new(), unknown_projection: None });
    }
    let mut raster = decode(path, format, options, 0, progress)?;
    colour::decode(&mut raster, options.encoding)?;
    if raster.white.is_some_and(|white| white <= EIGHT_BITS) {
        raster.warnings.push("is 8-bit, so it has only 256 levels; use a 16-bit or float map if you have one".into());
    }
    orientation::face_north(&mut raster);
    Reading::of(raster)
}

/// With what its sidecars say. `depth` counts the files that hold or name this one.
fn decode(
    path: &Path,
    format: MapFormat,
    options: &MapOptions,
    depth: usize,
    progress: Progress,
) -> anyhow::Result<Raster> {
    ensure!(depth <= DEEPEST_NESTING, "it lies within too many other files, or names itself; name the map directly");
    let read_part = |part: &Path, progress: Progress| {
        named(part, None, |format| decode(part, format, options, depth + 1, progress))
    };
    if format == MapFormat::Folder {
        return folder::read(path, &read_part, progress);
    }
    let (file, length) = open(path)?;
    let mut raster = match format {
        MapFormat::F32 => bare::floats(file, length, options, progress)?,
        MapFormat::R16 => bare::words(file, length, options, progress)?,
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
        MapFormat::Vrt => vrt::read(path, &read_part, progress)?,
        MapFormat::Zip => archives::zip(file, &read_part, progress)?,
        MapFormat::Gzip => archives::gzip(file, path, &read_part, progress)?,
        MapFormat::Stored | MapFormat::Folder => bail!("it is a save's map, and no tile; name it on its own"),
    };
    match format {
        // Its sidecars are inside it.
        MapFormat::Zip => {}
        MapFormat::Gzip => {
            let unpacked = path.with_extension("");
            sidecars::apply(&unpacked, MapFormat::by_ending(&unpacked).unwrap_or(format), &mut raster)?;
        }
        _ => sidecars::apply(path, format, &mut raster)?,
    }
    ensure!(
        raster.declared.transform.is_none_or(|transform| transform.is_sound()),
        "its georeference gives its cells no size; mend it with gdal_translate -a_ullr"
    );
    Ok(raster)
}

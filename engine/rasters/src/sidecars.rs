//! Reads the sidecar files that give a map's georeference, scale, NoData value and mask.

use crate::formats::text_files::{find_sidecar, read_text};
use crate::formats::tiff;
use crate::formats::xml::read_metadata;
use crate::georeference::{Crs, Transform};
use crate::options::MapFormat;
use crate::raster::{Metadata, Raster, number};
use anyhow::{Result, anyhow};
use std::path::{Path, PathBuf};

/// Applies a map's sidecars to `raster`, with GDAL's precedence: an `.aux.xml` overrides the map's own metadata, and
/// that overrides a world file and a `.prj`.
pub fn apply(path: &Path, format: MapFormat, raster: &mut Raster) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut metadata = std::mem::take(&mut raster.metadata);
    if let Some(auxiliary) = find_sidecar(path, &format!("{extension}.aux.xml")) {
        metadata = read(&auxiliary, parse_auxiliary, "is not the XML that GDAL writes")?.or(metadata);
    }
    if metadata.transform.is_none()
        && matches!(format, MapFormat::Png | MapFormat::Jpeg | MapFormat::Geotiff | MapFormat::Exr | MapFormat::Bil)
        && let Some(world_file) = world_file(path, &extension)
    {
        metadata.transform = Some(read(&world_file, parse_world_file, "is not six numbers, one a line")?);
    }
    if metadata.crs.is_none()
        && metadata.transform.is_some()
        && let Some(projection) = find_sidecar(path, "prj")
    {
        metadata.crs = Some(read(&projection, |text| Some(Crs::Text(text.trim().into())), "")?);
    }
    raster.metadata = metadata;
    if let Some(mask) = find_sidecar(path, &format!("{extension}.msk")) {
        tiff::apply_mask_file(&mask, raster).map_err(|cause| anyhow!("its mask, {}: {cause}", mask.display()))?;
    }
    if matches!(format, MapFormat::F32 | MapFormat::R16) && find_sidecar(path, "hdr").is_some() {
        raster.warnings.push("has a .hdr beside it, which is read only with a file that ends in .bil or .flt".into());
    }
    Ok(())
}

/// Finds the map's world file. For a `.tif`, the world file's extension is `.tfw`, `.tifw` or `.wld`.
fn world_file(path: &Path, extension: &str) -> Option<PathBuf> {
    let short = format!("{}{}w", extension.chars().next().unwrap_or('w'), extension.chars().last().unwrap_or('w'));
    [short, format!("{extension}w"), "wld".into()].iter().find_map(|extension| find_sidecar(path, extension))
}

fn read<T>(path: &Path, parse: impl Fn(&str) -> Option<T>, problem: &str) -> Result<T> {
    parse(&read_text(path)?).ok_or_else(|| anyhow!("{} beside it {problem}; mend or remove that", path.display()))
}

fn parse_world_file(text: &str) -> Option<Transform> {
    let numbers: Vec<f64> = text.split_whitespace().take(6).map(number).collect::<Option<_>>()?;
    let [column_x, column_y, row_x, row_y, x, y] = numbers.try_into().ok()?;
    Some(Transform([x, column_x, row_x, y, column_y, row_y]).moved_to_corner())
}

fn parse_auxiliary(text: &str) -> Option<Metadata> {
    let document = roxmltree::Document::parse(text).ok()?;
    let root = document.root_element();
    let band = root.children().find(|node| node.has_tag_name("PAMRasterBand") && node.attribute("band") == Some("1"));
    read_metadata(root, band)
}

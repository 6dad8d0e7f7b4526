//! The files beside a map that say where it lies and what its numbers mean.

use crate::formats::text_files::{beside, read_text};
use crate::formats::tiff;
use crate::formats::xml::declared_by;
use crate::options::MapFormat;
use crate::place::{Crs, Transform};
use crate::raster::{Declared, Raster, number};
use anyhow::{Result, anyhow};
use std::path::{Path, PathBuf};

/// In GDAL's order: an `.aux.xml` overrules the map, and the map overrules a world file and a `.prj`.
pub fn apply(path: &Path, format: MapFormat, raster: &mut Raster) -> Result<()> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut declared = std::mem::take(&mut raster.declared);
    if let Some(auxiliary) = beside(path, &format!("{ending}.aux.xml")) {
        declared = read(&auxiliary, parse_auxiliary, "is not the XML that GDAL writes")?.or(declared);
    }
    if declared.transform.is_none()
        && matches!(format, MapFormat::Png | MapFormat::Jpeg | MapFormat::Geotiff | MapFormat::Exr | MapFormat::Bil)
        && let Some(world_file) = world_file(path, &ending)
    {
        declared.transform = Some(read(&world_file, parse_world_file, "is not six numbers, one a line")?);
    }
    if declared.crs.is_none()
        && declared.transform.is_some()
        && let Some(projection) = beside(path, "prj")
    {
        declared.crs = Some(read(&projection, |text| Some(Crs::Text(text.trim().into())), "")?);
    }
    raster.declared = declared;
    if let Some(mask) = beside(path, &format!("{ending}.msk")) {
        tiff::apply_mask_file(&mask, raster).map_err(|cause| anyhow!("its mask, {}: {cause}", mask.display()))?;
    }
    if matches!(format, MapFormat::F32 | MapFormat::R16) && beside(path, "hdr").is_some() {
        raster.warnings.push("has a .hdr beside it, which is read only with a file that ends in .bil or .flt".into());
    }
    Ok(())
}

/// For `.tif` that is `.tfw`, `.tifw` or `.wld`.
fn world_file(path: &Path, ending: &str) -> Option<PathBuf> {
    let short = format!("{}{}w", ending.chars().next().unwrap_or('w'), ending.chars().last().unwrap_or('w'));
    [short, format!("{ending}w"), "wld".into()].iter().find_map(|ending| beside(path, ending))
}

fn read<T>(path: &Path, parse: impl Fn(&str) -> Option<T>, fault: &str) -> Result<T> {
    parse(&read_text(path)?).ok_or_else(|| anyhow!("{} beside it {fault}; mend or remove that", path.display()))
}

fn parse_world_file(text: &str) -> Option<Transform> {
    let numbers: Vec<f64> = text.split_whitespace().take(6).map(number).collect::<Option<_>>()?;
    let [column_x, column_y, row_x, row_y, x, y] = numbers.try_into().ok()?;
    Some(Transform([x, column_x, row_x, y, column_y, row_y]).moved_to_corner())
}

fn parse_auxiliary(text: &str) -> Option<Declared> {
    let document = roxmltree::Document::parse(text).ok()?;
    let root = document.root_element();
    let band = root.children().find(|node| node.has_tag_name("PAMRasterBand") && node.attribute("band") == Some("1"));
    declared_by(root, band)
}

//! Reads a folder of adjacent tiles, and mosaics them by their georeferences.
//!
//! Cells that no tile covers are NoData.

use crate::georeference::Transform;
use crate::options::{EXTENSIONS, MapFormat};
use crate::orientation::make_north_up;
use crate::raster::{Progress, Raster, ReadNested, check_size};
use anyhow::{Context, Result, anyhow, ensure};
use glam::{DAffine2, DVec2, I64Vec2};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

const MAX_TILES: usize = 4096;
/// The distance, in cells, by which a tile's corners may miss the grid of the first tile.
const TOLERANCE_CELLS: f64 = 0.05;
/// Tiles may overlap along a border. A tile that disagrees with earlier tiles in more than this fraction of its cells
/// is from a different data set, and is rejected.
const MAX_CONFLICT_FRACTION: f64 = 0.25;
/// The file name suffixes of the masks and error maps that come with ASTER, ALOS and Copernicus tiles.
const COMPANION_SUFFIXES: [&str; 7] = ["_num", "_msk", "_stk", "_edm", "_flm", "_hem", "_wbm"];
const RESAMPLE_HINT: &str = "join them with gdalwarp *.tif map.tif";

/// Whether a file is hidden, like the metadata files that macOS adds to folders and archives.
pub fn is_hidden(name: &OsStr) -> bool {
    name.to_string_lossy().starts_with('.')
}

fn has_tile_name(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    MapFormat::by_extension(path).is_some_and(|format| ![MapFormat::Vrt, MapFormat::Stored].contains(&format))
        && !COMPANION_SUFFIXES.iter().any(|end| stem.ends_with(end))
}

fn is_image(path: &Path) -> bool {
    matches!(MapFormat::by_extension(path), Some(MapFormat::Png | MapFormat::Jpeg))
}

/// Lists a folder's tiles, sorted by name. PNG and JPEG files count only if there are no other tiles, because downloads
/// often include preview images.
fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let entries = entries.map_err(|cause| anyhow!("{cause}; check its permissions"))?;
    let shown = entries.iter().filter(|entry| !is_hidden(&entry.file_name()));
    let (images, others): (Vec<PathBuf>, Vec<PathBuf>) = shown
        .map(|entry| entry.path())
        .filter(|path| has_tile_name(path) && path.is_file())
        .partition(|path| is_image(path));
    if others.is_empty() {
        thalweg_files::register_input_folder(folder, has_tile_name);
    } else {
        thalweg_files::register_input_folder(folder, |path| has_tile_name(path) && !is_image(path));
    }
    let mut paths = if others.is_empty() { images } else { others };
    ensure!(!paths.is_empty(), "it holds no height map; put in it tiles that end in {EXTENSIONS}");
    ensure!(paths.len() <= MAX_TILES, "it holds {} tiles; keep to {MAX_TILES}, or {RESAMPLE_HINT}", paths.len());
    paths.sort();
    Ok(paths)
}

struct Tile<'a> {
    path: &'a Path,
    raster: Raster,
    /// The position of this tile's first cell on the grid of the first tile.
    corner: I64Vec2,
}

pub fn read(folder: &Path, read_nested: ReadNested, progress: Progress) -> Result<Raster> {
    let paths = list(folder)?;
    if let [only] = &paths[..] {
        return read_nested(only, progress);
    }
    let mut tiles: Vec<Tile> = Vec::new();
    let [mut low, mut high] = [I64Vec2::ZERO; 2];
    for (done, path) in paths.iter().enumerate() {
        let mut raster = read_nested(path, &mut |fraction| progress((done as f32 + fraction) / paths.len() as f32))?;
        make_north_up(&mut raster);
        let first = tiles.first().map_or((&**path, &raster), |first| (first.path, &first.raster));
        let corner = grid_offset((path, &raster), first)?;
        low = low.min(corner);
        high = high.max(corner + I64Vec2::from(raster.size.map(|side| side as i64)));
        check_size((high - low).to_array().map(|side| side as usize))
            .map_err(|cause| anyhow!("with {}, {cause}", path.display()))?;
        tiles.push(Tile { path, raster, corner });
    }
    mosaic(tiles, low, (high - low).to_array().map(|side| side as usize))
}

/// The cell of the first tile's grid at which `tile` begins. Fails if the two tiles are not compatible.
fn grid_offset((path, tile): (&Path, &Raster), (first_path, first): (&Path, &Raster)) -> Result<I64Vec2> {
    let [name, first_name] = [path.display(), first_path.display()];
    let (own, grid) = tile.metadata.transform.zip(first.metadata.transform).with_context(|| {
        format!("{name} has no georeference, so its place among the tiles is not known; give it one, or move it away")
    })?;
    let is_alike = match (&tile.metadata.crs, &first.metadata.crs) {
        (Some(own), Some(other)) => own.is_same_as(other),
        (own, other) => own == other,
    };
    ensure!(is_alike, "{name} and {first_name} have different coordinate systems; {RESAMPLE_HINT}");
    ensure!(
        (tile.is_rgb, &tile.metadata.unit) == (first.is_rgb, &first.metadata.unit),
        "{name} and {first_name} give their heights in different ways; move one of them away"
    );
    let to_cells = DAffine2::from_cols(grid.column(), grid.row(), grid.apply(DVec2::ZERO)).inverse();
    let size = DVec2::from(tile.size.map(|side| side as f64));
    let corner = to_cells.transform_point2(own.apply(DVec2::ZERO)).round();
    let is_on_grid = [DVec2::ZERO, size * DVec2::X, size]
        .into_iter()
        .all(|pixel| to_cells.transform_point2(own.apply(pixel)).abs_diff_eq(corner + pixel, TOLERANCE_CELLS));
    ensure!(is_on_grid, "the cells of {name} and {first_name} differ in size or do not line up; {RESAMPLE_HINT}");
    Ok(corner.as_ivec2().as_i64vec2())
}

fn mosaic(mut tiles: Vec<Tile>, low: I64Vec2, size: [usize; 2]) -> Result<Raster> {
    let scaling = |raster: &Raster| [raster.metadata.scale.unwrap_or(1.0), raster.metadata.offset.unwrap_or(0.0)];
    let is_scaled_alike = tiles.iter().all(|tile| scaling(&tile.raster) == scaling(&tiles[0].raster));
    let mut values = vec![f32::NAN; size[0] * size[1]];
    let mut warnings = Vec::new();
    for Tile { path, raster, corner } in &mut tiles {
        let [scale, offset] = if is_scaled_alike { [1.0, 0.0] } else { scaling(raster) };
        let no_data = raster.metadata.no_data.filter(|_| !raster.is_rgb).map(|sentinel| sentinel as f32);
        let [west, north] = (*corner - low).to_array().map(|cells| cells as usize);
        let own = std::mem::take(&mut raster.values);
        let mut conflicts = 0;
        for (row, into) in own.chunks_exact(raster.size[0]).zip(values.chunks_exact_mut(size[0]).skip(north)) {
            for (value, into) in row.iter().zip(&mut into[west..]) {
                if value.is_nan() || Some(*value) == no_data {
                    continue;
                }
                let value = (f64::from(*value) * scale + offset) as f32;
                if into.is_nan() {
                    *into = value;
                }
                conflicts += usize::from(*into != value);
            }
        }
        ensure!(
            conflicts as f64 <= MAX_CONFLICT_FRACTION * own.len() as f64,
            "{} has other heights for ground that an earlier tile covers; move one of them away",
            path.display()
        );
        warnings.append(&mut raster.warnings);
    }
    warnings.sort();
    warnings.dedup();
    let white = tiles[0].raster.white.filter(|white| tiles.iter().all(|tile| tile.raster.white == Some(*white)));
    let mut whole = Raster { size, values, white, warnings, ..tiles.swap_remove(0).raster };
    let metadata = &mut whole.metadata;
    metadata.transform =
        metadata.transform.map(|grid| Transform::new(grid.apply(low.as_dvec2()), grid.column(), grid.row()));
    if !is_scaled_alike {
        (metadata.scale, metadata.offset, metadata.no_data, whole.white) = (None, None, None, None);
    }
    Ok(whole)
}

//! Reads Esri's ASCII grid: header lines of a key and a number, followed by the heights from the north-west corner.

use crate::georeference::Transform;
use crate::raster::{Metadata, Progress, Raster, check_size, excerpt, number};
use anyhow::{Context, Result, ensure};
use glam::DVec2;
use std::collections::HashMap;
use std::io::Read;
use thalweg_files::text::Lines;

const KEYS: &str = "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value";
const HINT: &str = "mend it, or convert the file with gdal_translate";
/// Each sample takes at least one digit and one space.
const MIN_BYTES_PER_SAMPLE: u64 = 2;

#[derive(Default)]
struct Header(HashMap<String, f64>);

impl Header {
    /// Parses `line` into the header. Returns `false` if it is a line of heights instead.
    fn parse_line(&mut self, line: &str) -> Result<bool> {
        let mut words = line.split_whitespace();
        while let Some(key) = words.next() {
            if height(key).is_some() {
                return Ok(false);
            }
            let key = key.to_lowercase();
            ensure!(KEYS.split(' ').any(|known| known == key), "`{}` is no key of an Esri grid; {HINT}", excerpt(&key));
            let value = words.next().and_then(height).with_context(|| format!("`{key}` has no number; {HINT}"))?;
            self.0.insert(key, value);
        }
        Ok(true)
    }

    fn any(&self, keys: [&str; 2]) -> Result<f64> {
        let found = keys.iter().find_map(|key| self.0.get(*key)).copied();
        found.with_context(|| format!("its header has no `{}`; {HINT}", keys[0]))
    }

    fn raster(&self, length: u64) -> Result<Raster> {
        let size = check_size([self.any(["ncols"; 2])? as usize, self.any(["nrows"; 2])? as usize])?;
        let [columns, rows] = size;
        ensure!(
            (columns * rows) as u64 * MIN_BYTES_PER_SAMPLE <= length,
            "its {length} bytes cannot hold {columns}x{rows} heights; download or export it again"
        );
        let cell = DVec2::new(self.any(["cellsize", "dx"])?, self.any(["cellsize", "dy"])?);
        let mut south_west = DVec2::new(self.any(["xllcorner", "xllcenter"])?, self.any(["yllcorner", "yllcenter"])?);
        south_west -=
            0.5 * cell * DVec2::from(["xllcorner", "yllcorner"].map(|key| f64::from(!self.0.contains_key(key))));
        let metadata = Metadata {
            transform: Some(Transform::north_up(south_west + DVec2::Y * cell.y * rows as f64, cell)),
            no_data: self.0.get("nodata_value").copied(),
            ..Metadata::default()
        };
        Ok(Raster { size, values: Vec::with_capacity(columns * rows), metadata, ..Raster::default() })
    }
}

/// Parses one height, or NaN for NoData. For NoData, GRASS writes `null` or `*`, and Microsoft's C library writes
/// `-nan(ind)` or `1.#QNAN`.
fn height(word: &str) -> Option<f64> {
    let is_no_data = || ["null", "*"].contains(&word) || word.contains("nan(") || word.contains('#');
    number(word).or_else(|| is_no_data().then_some(f64::NAN))
}

pub fn read(file: impl Read, length: u64, progress: Progress) -> Result<Raster> {
    let mut lines = Lines::new(file);
    let mut header = Header::default();
    let mut started = None;
    while let Some((line_number, line)) = lines.next_line()? {
        let raster = match &mut started {
            Some(raster) => raster,
            None if header.parse_line(line).map_err(|cause| anyhow::anyhow!("line {line_number}: {cause}"))? => {
                continue;
            }
            None => started.insert(header.raster(length)?),
        };
        let [columns, rows] = raster.size;
        for word in line.split_whitespace() {
            let value = height(word)
                .with_context(|| format!("line {line_number}: `{}` is no height; {HINT}", excerpt(word)))?;
            ensure!(
                raster.values.len() < columns * rows,
                "line {line_number}: it has more than {columns}x{rows} heights; check `ncols` and `nrows`"
            );
            raster.values.push(value as f32);
        }
        progress(raster.values.len() as f32 / (columns * rows) as f32);
    }
    let raster = started.context("it has no heights; download or export it again")?;
    let [columns, rows] = raster.size;
    let count = raster.values.len();
    ensure!(count == columns * rows, "it ends after {count} of {columns}x{rows} heights; download or export it again");
    Ok(raster)
}

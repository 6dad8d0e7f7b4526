//! Reads XYZ files: one line of x, y and height for each point of a regular grid, in any order.
//!
//! Grid points that the file omits are NoData.
//!
//! The file is read twice: first to infer the grid, and then to fill in the heights.

use crate::georeference::Transform;
use crate::raster::{Metadata, Progress, Raster, check_size, excerpt, number};
use anyhow::{Result, bail, ensure};
use glam::DVec2;
use std::collections::HashSet;
use std::io::{Read, Seek};
use thalweg_files::text::Lines;

/// The distance, in cells, by which a point may miss its grid line. Coordinates are often rounded.
const TOLERANCE_CELLS: f64 = 0.2;
/// The limit on distinct coordinates along one axis. No real grid has this many, and a point cloud soon exceeds it.
const MAX_GRID_LINES: usize = 1 << 17;
/// The inferred grid may have at most this many cells for each point in the file.
const MAX_CELLS_PER_POINT: usize = 1000;
const NOT_A_GRID: &str = "its points do not lie on a grid; make one of them with gdal_grid";
/// The number of lines between calls to the progress callback.
const PROGRESS_INTERVAL: usize = 1 << 14;
/// The prefixes by which a header's column names for x, y and height are recognised.
const NAMES: [&[&str]; 3] = [&["x", "lon", "east"], &["y", "lat", "north"], &["z", "alt", "height", "elev"]];

pub fn read(mut file: impl Read + Seek, length: u64, progress: Progress) -> Result<Raster> {
    let mut coordinates = [HashSet::new(), HashSet::new()];
    let mut count = 0;
    let mut last = [f64::NAN; 2];
    for_each_point(&mut file, length, &mut |fraction| progress(0.5 * fraction), |[x, y, _]| {
        count += 1;
        for ((seen, coordinate), last) in coordinates.iter_mut().zip([x, y]).zip(&mut last) {
            if std::mem::replace(last, coordinate) != coordinate {
                seen.insert(coordinate.to_bits());
            }
            ensure!(seen.len() <= MAX_GRID_LINES, NOT_A_GRID);
        }
        Ok(())
    })?;
    let [columns, rows] = coordinates.map(Axis::fit);
    let [columns, rows] = [columns?, rows?];
    ensure!(columns.count.saturating_mul(rows.count) / MAX_CELLS_PER_POINT <= count, NOT_A_GRID);
    let size = check_size([columns.count, rows.count])?;

    let mut values = vec![f32::NAN; size[0] * size[1]];
    file.rewind()?;
    for_each_point(&mut file, length, &mut |fraction| progress(0.5 + 0.5 * fraction), |[x, y, height]| {
        let cell = &mut values[(rows.count - 1 - rows.index(y)?) * columns.count + columns.index(x)?];
        let earlier = std::mem::replace(cell, height as f32);
        ensure!(
            earlier.is_nan() || earlier == *cell,
            "{x},{y} has the heights {earlier} and {height}; remove one of them"
        );
        Ok(())
    })?;
    let north_west = DVec2::new(columns.first, rows.first + rows.step * (rows.count - 1) as f64);
    let transform = Transform::north_up(north_west, DVec2::new(columns.step, rows.step)).moved_to_corner();
    Ok(Raster {
        size,
        values,
        metadata: Metadata { transform: Some(transform), ..Metadata::default() },
        ..Raster::default()
    })
}

/// The evenly spaced grid lines along one axis.
struct Axis {
    first: f64,
    step: f64,
    count: usize,
}

impl Axis {
    fn fit(coordinates: HashSet<u64>) -> Result<Self> {
        let mut coordinates: Vec<f64> = coordinates.into_iter().map(f64::from_bits).collect();
        coordinates.sort_unstable_by(f64::total_cmp);
        coordinates.dedup();
        ensure!(coordinates.len() >= 2, "it has fewer than two columns or rows of points; it needs at least 2x2");
        let mut gaps: Vec<f64> = coordinates.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        // The steps are counted gap by gap. Dividing the whole extent by one gap would accumulate that gap's rounding
        // error.
        let median = gaps[(gaps.len() - 1) / 2];
        let steps: f64 = gaps.iter().map(|gap| (gap / median).round()).sum();
        ensure!(steps < MAX_GRID_LINES as f64, NOT_A_GRID);
        let axis = Self {
            first: coordinates[0],
            step: (coordinates[coordinates.len() - 1] - coordinates[0]) / steps,
            count: steps as usize + 1,
        };
        coordinates.iter().try_for_each(|coordinate| axis.index(*coordinate).map(drop))?;
        Ok(axis)
    }

    fn index(&self, coordinate: f64) -> Result<usize> {
        let steps = (coordinate - self.first) / self.step;
        let index = (steps + 0.5) as usize;
        ensure!(index < self.count && (steps - index as f64).abs() <= TOLERANCE_CELLS, NOT_A_GRID);
        Ok(index)
    }
}

/// The field separators of a line. Commas separate the fields unless another character does, in which case they are
/// decimal commas.
fn separators_of(line: &str) -> &'static [char] {
    let is_by_commas =
        !line.contains(';') && (line.contains(", ") || line.contains('.') || !line.contains([' ', '\t']));
    if is_by_commas { &[' ', '\t', ';', ','] } else { &[' ', '\t', ';'] }
}

/// Which fields hold x, y and the height.
#[derive(Clone, Copy)]
struct Layout {
    columns: [usize; 3],
    /// The separator that the header uses. If there is one, only that character separates fields, so a field may be
    /// empty or hold other text.
    separator: Option<char>,
    has_header: bool,
}

impl Layout {
    const PLAIN: Self = Self { columns: [0, 1, 2], separator: None, has_header: false };

    /// Parses a header line. Returns `None` unless the line names columns for x, y and height.
    fn of_header(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        let layout =
            Self { separator: [';', '\t', ','].into_iter().find(|character| line.contains(*character)), ..Self::PLAIN };
        let column = |names: &[&str]| {
            // A one-letter name must match a whole word, so that a column called `zone` is not taken for z.
            let is_match = |field: &str| {
                let word = field.split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
                names.iter().any(|name| word == *name || (name.len() > 1 && word.starts_with(name)))
            };
            let has_prefix = |field: &str| names.iter().any(|name| field.starts_with(name));
            layout.fields(&line).position(is_match).or_else(|| layout.fields(&line).position(has_prefix))
        };
        let [x, y, z] = NAMES.map(column);
        Some(Self { columns: [x?, y?, z?], has_header: true, ..layout })
    }

    fn fields(self, line: &str) -> impl Iterator<Item = &str> {
        let own = self.separator.filter(|separator| line.contains(*separator));
        let others = if own.is_some() { &[] } else { separators_of(line) };
        let mut is_quoted = false;
        let parts = line.split(move |character: char| {
            is_quoted ^= character == '"' && own.is_some();
            (Some(character) == own && !is_quoted) || others.contains(&character)
        });
        parts.map(|part| part.trim_matches([' ', '"'])).filter(move |part| own.is_some() || !part.is_empty())
    }

    fn point(self, line: &str) -> Option<[f64; 3]> {
        let mut point = [None; 3];
        for (index, field) in self.fields(line).enumerate() {
            if let Some(axis) = self.columns.iter().position(|column| *column == index) {
                point[axis] = number(field);
            }
        }
        Some([point[0]?, point[1]?, point[2]?]).filter(|[x, y, _]| x.is_finite() && y.is_finite())
    }
}

fn for_each_point(
    file: impl Read,
    length: u64,
    progress: Progress,
    mut each: impl FnMut([f64; 3]) -> Result<()>,
) -> Result<()> {
    let mut lines = Lines::new(file);
    let mut layout = Layout::PLAIN;
    let mut has_begun = false;
    let mut done = 0;
    while let Some((line_number, line)) = lines.next_line()? {
        done += line.len() + 1;
        if line_number.is_multiple_of(PROGRESS_INTERVAL) {
            progress((done as f32 / length as f32).min(1.0));
        }
        let line = line.trim_matches(|character: char| character.is_whitespace() && character != '\t');
        let is_comment = line.trim_start().starts_with(['#', '/']);
        // In a file with a header, a row's label may begin with a comment character.
        if let Some(point) = layout.point(line).filter(|_| layout.has_header || !is_comment) {
            has_begun = true;
            each(point)?;
            continue;
        }
        let has_number = layout.fields(line).any(|field| number(field).is_some());
        let is_title = !has_begun
            && line.trim_start().trim_start_matches('"').starts_with(char::is_alphabetic)
            && !(layout.has_header && has_number);
        if is_title {
            layout = Layout::of_header(line).unwrap_or(layout);
        } else if !is_comment && layout.fields(line).any(|field| !field.is_empty()) {
            bail!("line {line_number}: `{}` is not x, y and a height; mend or remove it", excerpt(line));
        }
    }
    Ok(())
}

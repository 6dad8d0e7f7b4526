//! Lines of x, y and a height, for the points of a grid in any order. Points that are left out are missing data.
//!
//! The file is read twice: for the grid, and then for the heights.

use crate::place::Transform;
use crate::raster::{Declared, Progress, Raster, check_size, excerpt, number};
use anyhow::{Result, bail, ensure};
use glam::DVec2;
use std::collections::HashSet;
use std::io::{Read, Seek};
use thalweg_files::text::Lines;

/// How far off its grid line a point may lie, in cells. Coordinates are often rounded.
const LEEWAY: f64 = 0.2;
/// More than any real grid has along a side, and soon reached by a cloud of points.
const MOST_GRID_LINES: usize = 1 << 17;
/// A grid may have this many cells for each point of the file.
const SPARSEST: usize = 1000;
const NOT_A_GRID: &str = "its points do not lie on a grid; make one of them with gdal_grid";
/// Lines between calls for progress.
const BATCH: usize = 1 << 14;
/// The first letters of a header's names for x, y and the height.
const NAMES: [&[&str]; 3] = [&["x", "lon", "east"], &["y", "lat", "north"], &["z", "alt", "height", "elev"]];

pub fn read(mut file: impl Read + Seek, length: u64, progress: Progress) -> Result<Raster> {
    let mut places = [HashSet::new(), HashSet::new()];
    let mut count = 0;
    let mut last = [f64::NAN; 2];
    each_point(&mut file, length, &mut |share| progress(0.5 * share), |[x, y, _]| {
        count += 1;
        for ((seen, place), last) in places.iter_mut().zip([x, y]).zip(&mut last) {
            if std::mem::replace(last, place) != place {
                seen.insert(place.to_bits());
            }
            ensure!(seen.len() <= MOST_GRID_LINES, NOT_A_GRID);
        }
        Ok(())
    })?;
    let [columns, rows] = places.map(Axis::through);
    let [columns, rows] = [columns?, rows?];
    ensure!(columns.count.saturating_mul(rows.count) / SPARSEST <= count, NOT_A_GRID);
    let size = check_size([columns.count, rows.count])?;

    let mut values = vec![f32::NAN; size[0] * size[1]];
    file.rewind()?;
    each_point(&mut file, length, &mut |share| progress(0.5 + 0.5 * share), |[x, y, height]| {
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
        declared: Declared { transform: Some(transform), ..Declared::default() },
        ..Raster::default()
    })
}

/// Evenly spaced grid lines.
struct Axis {
    first: f64,
    step: f64,
    count: usize,
}

impl Axis {
    fn through(places: HashSet<u64>) -> Result<Self> {
        let mut places: Vec<f64> = places.into_iter().map(f64::from_bits).collect();
        places.sort_unstable_by(f64::total_cmp);
        places.dedup();
        ensure!(places.len() >= 2, "it has fewer than two columns or rows of points; it needs at least 2x2");
        let mut gaps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        // Counted gap by gap, as the rounding of any one gap would add up.
        let usual = gaps[(gaps.len() - 1) / 2];
        let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
        ensure!(steps < MOST_GRID_LINES as f64, NOT_A_GRID);
        let axis =
            Self { first: places[0], step: (places[places.len() - 1] - places[0]) / steps, count: steps as usize + 1 };
        places.iter().try_for_each(|place| axis.index(*place).map(drop))?;
        Ok(axis)
    }

    fn index(&self, place: f64) -> Result<usize> {
        let steps = (place - self.first) / self.step;
        let index = (steps + 0.5) as usize;
        ensure!(index < self.count && (steps - index as f64).abs() <= LEEWAY, NOT_A_GRID);
        Ok(index)
    }
}

/// Commas part the fields, unless something else does. Then they are decimal commas.
fn separators_of(line: &str) -> &'static [char] {
    let is_by_commas =
        !line.contains(';') && (line.contains(", ") || line.contains('.') || !line.contains([' ', '\t']));
    if is_by_commas { &[' ', '\t', ';', ','] } else { &[' ', '\t', ';'] }
}

/// Which fields hold x, y and the height.
#[derive(Clone, Copy)]
struct Layout {
    columns: [usize; 3],
    /// That of the header. It alone then parts the fields, which may be empty or hold other text.
    separator: Option<char>,
    has_header: bool,
}

impl Layout {
    const PLAIN: Self = Self { columns: [0, 1, 2], separator: None, has_header: false };

    /// `None` unless the line names x, y and the height.
    fn of_header(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        let layout =
            Self { separator: [';', '\t', ','].into_iter().find(|letter| line.contains(*letter)), ..Self::PLAIN };
        let column = |names: &[&str]| {
            // A single letter must be a whole word: `zone` is no height.
            let is_it = |field: &str| {
                let word = field.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
                names.iter().any(|name| word == *name || (name.len() > 1 && word.starts_with(name)))
            };
            let starts_so = |field: &str| names.iter().any(|name| field.starts_with(name));
            layout.fields(&line).position(is_it).or_else(|| layout.fields(&line).position(starts_so))
        };
        let [x, y, z] = NAMES.map(column);
        Some(Self { columns: [x?, y?, z?], has_header: true, ..layout })
    }

    fn fields(self, line: &str) -> impl Iterator<Item = &str> {
        let own = self.separator.filter(|separator| line.contains(*separator));
        let others = if own.is_some() { &[] } else { separators_of(line) };
        let mut is_quoted = false;
        let parts = line.split(move |letter: char| {
            is_quoted ^= letter == '"' && own.is_some();
            (Some(letter) == own && !is_quoted) || others.contains(&letter)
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

fn each_point(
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
        if line_number.is_multiple_of(BATCH) {
            progress((done as f32 / length as f32).min(1.0));
        }
        let line = line.trim_matches(|letter: char| letter.is_whitespace() && letter != '\t');
        let is_marked = line.trim_start().starts_with(['#', '/']);
        // Under a header, a row's name may begin as a comment does.
        if let Some(point) = layout.point(line).filter(|_| layout.has_header || !is_marked) {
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
        } else if !is_marked && layout.fields(line).any(|field| !field.is_empty()) {
            bail!("line {line_number}: `{}` is not x, y and a height; mend or remove it", excerpt(line));
        }
    }
    Ok(())
}

//! Defines `HeightMap`: a decoded height map in memory, with its spacing, height range and georeference.

use crate::georeference::Georeference;
use crate::legend::{InterpretedRaster, Legend};
use crate::raster::{Raster, check_size};
use std::ops::RangeInclusive;
use std::sync::Arc;
use thalweg_error::{Error, Result};
use twox_hash::XxHash3_64;

// Existing saves depend on the next two constants, so they must not change.
const ASSUMED_SPACING_M: f64 = 1.0;
/// If no height range is given, an image's terrain is assumed to be this many times wider than it is high.
const ASSUMED_ASPECT: f64 = 5.0;

pub(crate) const SPACINGS_M: RangeInclusive<f64> = 0.001..=100_000.0;
const MAX_HEIGHT_M: f64 = 1e6;
/// The maximum ratio of a cell's longer side to its shorter side.
const MAX_CELL_ASPECT: f64 = 20.0;

const SPACING_HINT: &str = "--spacing changes that for `erode`, and the key `map.spacing_m` for a world";
const RANGE_HINT: &str = "--range changes that for `erode`, and the key `map.range_m` for a world";

pub(crate) struct Contents {
    pub name: String,
    pub legend: Legend,
    pub values: Vec<f32>,
    pub warnings: Vec<String>,
    /// The name of the map's projection, if the ground size of a cell cannot be computed in that projection.
    unknown_projection: Option<String>,
    digest: u64,
}

/// A grid of heights, with rows from north to south. Clones are cheap, and share the heights.
#[derive(Clone)]
pub struct HeightMap {
    pub(crate) contents: Arc<Contents>,
    spacing_m: Option<f64>,
    range_m: Option<[f64; 2]>,
}

impl HeightMap {
    pub(crate) fn from_parts(name: String, interpreted: InterpretedRaster) -> Self {
        let InterpretedRaster { legend, values, warnings, unknown_projection } = interpreted;
        let legend_hash = XxHash3_64::oneshot(format!("{legend:?}").as_bytes());
        let digest = XxHash3_64::oneshot_with_seed(legend_hash, bytemuck::cast_slice(&values));
        let contents = Arc::new(Contents { name, legend, values, warnings, unknown_projection, digest });
        Self { contents, spacing_m: None, range_m: None }
    }

    /// Creates a map from row-major heights in metres, `columns` to a row, with NaN for a missing height. `spacing_m`
    /// holds the distance between columns and then the distance between rows.
    pub fn new(heights: Vec<f32>, columns: usize, spacing_m: [f64; 2]) -> Result<Self> {
        let name = "the height map";
        let refuse = |cause: anyhow::Error| Error::Input(format!("{name}: {cause}"));
        if columns == 0 || !heights.len().is_multiple_of(columns) {
            return Err(Error::Input(format!("{} heights are no whole rows of {columns}", heights.len())));
        }
        spacing_m.into_iter().try_for_each(check_spacing)?;
        let size = check_size([columns, heights.len() / columns]).map_err(refuse)?;
        let raster = Raster { size, values: heights, cell_m: Some(spacing_m), ..Raster::default() };
        let mut interpreted = InterpretedRaster::of(raster).map_err(refuse)?;
        interpreted.legend.white = None;
        Ok(Self::from_parts(name.into(), interpreted))
    }

    /// Returns the same map with its sample spacing overridden by `spacing_m`, and with `range_m` as the heights of
    /// black and white. Passing `None` for either restores what the file says.
    ///
    /// The range applies to maps of unsigned integers of up to 16 bits, and to maps of floats from about 0 to 1. The
    /// values of other maps are already heights.
    pub fn measured(&self, spacing_m: Option<f64>, range_m: Option<[f64; 2]>) -> Result<Self> {
        if let Some([low, high]) =
            range_m.filter(|[low, high]| !(-MAX_HEIGHT_M <= *low && low < high && *high <= MAX_HEIGHT_M))
        {
            return Err(Error::Input(format!("{low},{high} is no range; put the lower first, within ±1,000,000")));
        }
        if let Some(projection) = self.contents.unknown_projection.as_ref().filter(|_| spacing_m.is_none()) {
            return Err(Error::Input(format!(
                "{}: the size of its cells on the ground is not known in the projection `{projection}`; gdalwarp it to \
                 UTM, or give the true size with --spacing for `erode` or the key `map.spacing_m` for a world",
                self.contents.name
            )));
        }
        let map = Self { contents: self.contents.clone(), spacing_m, range_m };
        match (spacing_m, map.spacing_m().into_iter().try_for_each(check_spacing)) {
            (None, Err(error)) => Err(Error::Input(format!("{}: {error}. {SPACING_HINT}", self.contents.name))),
            (_, checked) => checked.map(|()| map),
        }
    }

    /// The number of columns and the number of rows.
    pub fn size(&self) -> [usize; 2] {
        self.contents.legend.size
    }

    /// The distance between columns and the distance between rows. Both are 1 m if neither the file nor
    /// [`HeightMap::measured`] gives a spacing.
    pub fn spacing_m(&self) -> [f64; 2] {
        self.spacing_m.map(|given| [given; 2]).or(self.contents.legend.cell_m).unwrap_or([ASSUMED_SPACING_M; 2])
    }

    /// The heights of black and white, if the map's heights are scaled from grey levels. Unless a range is given, an
    /// image's heights run from 0 to a fifth of its width.
    pub fn range_m(&self) -> Option<[f64; 2]> {
        let legend = &self.contents.legend;
        let assumed = [0.0, legend.size[0].max(legend.size[1]) as f64 * self.spacing_m()[0] / ASSUMED_ASPECT];
        legend.white.and(self.range_m.or(legend.is_picture.then_some(assumed)))
    }

    /// Every height in metres, row by row, with NaN where one is missing.
    pub fn heights(&self) -> Vec<f32> {
        let mut heights = self.contents.values.clone();
        self.convert(&mut heights);
        heights
    }

    /// The NoData value that the map's file declares for missing cells.
    pub fn no_data(&self) -> Option<f64> {
        self.contents.legend.no_data
    }

    /// The map's georeference, if its file has one.
    pub fn georeference(&self) -> Option<Georeference> {
        let Legend { transform, crs, .. } = &self.contents.legend;
        Some(Georeference { transform: (*transform)?, crs: crs.clone(), spacing_m: self.spacing_m().into() })
    }

    /// A hash of the map's content, spacing and range. It does not depend on the file's path, and it may change from
    /// release to release.
    pub fn digest(&self) -> u64 {
        let measures = format!("{:?} {:?}", self.spacing_m(), self.range_m());
        XxHash3_64::oneshot_with_seed(self.contents.digest, measures.as_bytes())
    }

    /// One sentence for the user about each assumption that was made in reading the map.
    pub fn warnings(&self) -> Vec<String> {
        let Contents { name, legend, warnings, .. } = &*self.contents;
        let mut all = warnings.clone();
        if self.spacing_m.is_none() && legend.cell_m.is_none() {
            all.push(format!(
                "gives no spacing, so its samples are taken to be {ASSUMED_SPACING_M} m apart; {SPACING_HINT}"
            ));
        }
        all.extend(match (self.range_m, self.range_m()) {
            (None, Some([low, high])) => {
                Some(format!("is a picture: black is taken as {low} m and white as {high} m; {RANGE_HINT}"))
            }
            (Some(_), None) => Some("has heights of its own, so the range does not scale it".into()),
            (None, None) if legend.white == Some(1.0) => {
                Some(format!("has only heights of about 0 to 1, which are taken as metres; {RANGE_HINT}"))
            }
            _ => None,
        });
        all.into_iter().map(|warning| format!("{name} {warning}")).collect()
    }

    /// Converts stored values to metres, in place.
    fn convert(&self, values: &mut [f32]) {
        let Legend { scale, offset_m, white, .. } = self.contents.legend;
        if let Some(([low_m, high_m], white)) = self.range_m().zip(white) {
            values.iter_mut().for_each(|value| *value = (low_m + f64::from(*value / white) * (high_m - low_m)) as f32);
        } else if [scale, offset_m] != [1.0, 0.0] {
            values.iter_mut().for_each(|value| *value = (f64::from(*value) * scale + offset_m) as f32);
        }
    }
}

fn check_spacing(spacing_m: f64) -> Result<()> {
    if SPACINGS_M.contains(&spacing_m) {
        return Ok(());
    }
    let [min, max] = [SPACINGS_M.start(), SPACINGS_M.end()];
    Err(Error::Input(format!("a spacing of {spacing_m} m is out of range; use {min} to {max}")))
}

impl PartialEq for HeightMap {
    fn eq(&self, other: &Self) -> bool {
        self.digest() == other.digest()
    }
}

impl std::fmt::Debug for HeightMap {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "HeightMap({}, {:?})", self.contents.name, self.size())
    }
}

// The functions below are for the engine's other crates. They are free functions because every method of `HeightMap` is
// public API.

/// Rejects a map whose cells are far longer than they are wide, as the cells of a latitude and longitude grid are near
/// a pole.
pub fn check_cell_shape(map: &HeightMap) -> Result<()> {
    let [across_m, down_m] = map.spacing_m();
    if across_m.max(down_m) <= MAX_CELL_ASPECT * across_m.min(down_m) {
        return Ok(());
    }
    Err(Error::Input(format!(
        "{}: cells of {across_m:.3} by {down_m:.3} m are too narrow, as one side may be {MAX_CELL_ASPECT} times the other \
         at most; make them square with gdalwarp -tr, or near a pole with gdalwarp -t_srs and a polar projection",
        map.contents.name
    )))
}

/// Fills `out` with heights in metres from one row of the map, starting at column `first`.
pub fn copy_heights(map: &HeightMap, row: usize, first: usize, out: &mut [f32]) {
    out.copy_from_slice(&map.contents.values[row * map.size()[0] + first..][..out.len()]);
    map.convert(out);
}

/// Whether a world position lies on the map, and the sample nearest to it has a height.
pub fn has_height_at(map: &HeightMap, at: [f64; 2]) -> bool {
    let nearest = |axis: usize| {
        let cells = at[axis] / map.spacing_m()[axis];
        (-0.5..map.size()[axis] as f64 - 0.5).contains(&cells).then(|| cells.round() as usize)
    };
    nearest(0).zip(nearest(1)).is_some_and(|(column, row)| !map.contents.values[row * map.size()[0] + column].is_nan())
}

/// The map's minimum and maximum height.
pub fn extremes_m(map: &HeightMap) -> [f32; 2] {
    let mut min_max = map.contents.legend.extremes;
    map.convert(&mut min_max);
    [min_max[0].min(min_max[1]), min_max[0].max(min_max[1])]
}

/// The quantisation step of the map's heights, or 0 if they are not quantised.
pub fn step_m(map: &HeightMap) -> f32 {
    let mut min_max = [0.0, map.contents.legend.step];
    map.convert(&mut min_max);
    (min_max[1] - min_max[0]).abs()
}

//! Interprets a raster's values: which are NoData, how the others convert to metres, and how large a cell is.

use crate::georeference::{Crs, Distortion, HorizontalUnit, Transform, metres_in};
use crate::raster::{Metadata, Raster, excerpt};
use crate::{no_data, quantisation};
use anyhow::{Result, ensure};
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// If all of a map's floats are within this distance of 0, they may be normalised fractions of a height range, which is
/// what terrain tools write.
const MAX_NORMALISED_VALUE: f32 = 2.0;
/// In a map with no known horizontal unit, cells smaller than this are assumed to be in degrees, provided that the
/// map's centre is a valid longitude and latitude.
const MAX_CELL_DEGREES: f64 = 0.01;
/// A map counts as skewed if the cosine of the angle between its axes exceeds this.
const MAX_SKEW_COSINE: f64 = 0.02;
/// If the cell size in the file is within this fraction of the true size on the ground, the file's size is kept. That
/// is the case for UTM and for national grids, whose users expect a 30 m DEM to have cells of 30 m.
const SCALE_TOLERANCE: f64 = 0.01;
/// A projection's scale factor is rounded to one part in this many. The factor is computed with the platform's own sine
/// and logarithm, whose last bits differ between platforms and must not affect the terrain.
const SCALE_STEPS: f64 = 1e4;

/// The metadata that turns a raster's values into heights on a grid.
///
/// A legend is serialised with a save's map, so its fields must never change their meaning. Its `Debug` text is hashed
/// into the map's digest, so the names of this type, its fields and their types must not change either.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Legend {
    pub size: [usize; 2],
    /// A stored value converts to metres as `value * scale + offset_m`.
    pub scale: f64,
    pub offset_m: f64,
    /// The stored value that maps to the top of a height range. `None` if no range can be applied to this map.
    pub white: Option<f32>,
    /// Whether the values are plain grey levels, which need a height range to become heights.
    pub is_picture: bool,
    /// The quantisation step, in stored values and not in metres.
    pub step: f32,
    /// The minimum and maximum stored value.
    pub extremes: [f32; 2],
    pub no_data: Option<f64>,
    pub cell_m: Option<[f64; 2]>,
    pub transform: Option<Transform>,
    pub crs: Option<Crs>,
}

/// A raster's values, together with the legend that gives them their meaning.
pub struct InterpretedRaster {
    pub legend: Legend,
    /// The stored values, with NaN for NoData.
    pub values: Vec<f32>,
    pub warnings: Vec<String>,
    /// The name of the raster's projection, if the ground size of a cell cannot be computed in that projection.
    pub unknown_projection: Option<String>,
}

impl InterpretedRaster {
    pub fn of(mut raster: Raster) -> Result<Self> {
        let mut unknown_projection = None;
        let legend = Legend::of(&mut raster, &mut unknown_projection)?;
        Ok(Self { legend, values: raster.values, warnings: raster.warnings, unknown_projection })
    }
}

impl Legend {
    /// Builds the legend. This also replaces the raster's NoData values with NaN, and adds to its warnings.
    fn of(raster: &mut Raster, unknown_projection: &mut Option<String>) -> Result<Self> {
        let horizontal_unit = horizontal_unit(raster);
        let direction = if raster.metadata.crs.as_ref().is_some_and(Crs::is_depth) { -1.0 } else { 1.0 };
        let unit_m = direction * height_unit_m(raster, horizontal_unit);
        let cell_m = horizontal_unit
            .and_then(|horizontal_unit| cell_m(raster, horizontal_unit, unknown_projection))
            .or(raster.cell_m);
        let Metadata { transform, scale, offset, no_data, .. } = raster.metadata;
        let scale = scale.unwrap_or(1.0) * unit_m;
        let offset_m = offset.unwrap_or(0.0) * unit_m;
        ensure!(
            scale.is_normal() && offset_m.is_finite(),
            "its scale of {scale} and offset of {offset_m} give no heights; mend them with gdal_edit.py -scale -offset"
        );
        let extremes = no_data::replace_with_nan(raster, scale, offset_m, cell_m);
        ensure!(extremes[0] <= extremes[1], "every cell is missing data; check its NoData value and its mask");

        let is_scaled = scale != 1.0 || offset_m != 0.0;
        let may_be_normalised = extremes.iter().all(|value| value.abs() <= MAX_NORMALISED_VALUE);
        let white = raster.white.or(may_be_normalised.then_some(1.0));
        Ok(Self {
            size: raster.size,
            scale,
            offset_m,
            white: white.filter(|_| raster.is_image_format || !is_scaled),
            is_picture: raster.white.is_some() && transform.is_none() && !is_scaled,
            step: quantisation::step(&raster.values),
            extremes,
            no_data: no_data.filter(|sentinel| sentinel.is_finite()),
            cell_m,
            transform,
            crs: raster.metadata.crs.clone(),
        })
    }
}

fn centre(raster: &Raster) -> Option<DVec2> {
    Some(raster.metadata.transform?.apply(DVec2::new(raster.size[0] as f64, raster.size[1] as f64) / 2.0))
}

/// The unit of the raster's x and y, which is guessed with a warning if the CRS does not give it. `None` if the raster
/// has no geotransform.
fn horizontal_unit(raster: &mut Raster) -> Option<HorizontalUnit> {
    let transform = raster.metadata.transform?;
    if let Some(horizontal_unit) = raster.metadata.crs.as_ref().and_then(Crs::horizontal_unit) {
        return Some(horizontal_unit);
    }
    let centre = centre(raster)?;
    if transform.column().length() < MAX_CELL_DEGREES && centre.x.abs() <= 360.0 && centre.y.abs() <= 90.0 {
        raster.warnings.push("names no unit for its cells, which look like degrees and are taken as such".into());
        return Some(HorizontalUnit::Angular(1.0));
    }
    if raster.metadata.crs.is_some() {
        raster.warnings.push("has a coordinate system whose unit is not known, and is taken as metres".into());
    }
    Some(HorizontalUnit::Linear(1.0))
}

fn height_unit_m(raster: &mut Raster, horizontal_unit: Option<HorizontalUnit>) -> f64 {
    const HINT: &str = "if they are feet, declare it with gdal_edit.py -units ft";
    let Metadata { unit, crs, .. } = &raster.metadata;
    let declared = unit.as_deref().and_then(metres_in).or_else(|| crs.as_ref()?.height_unit_m());
    match (declared, unit, horizontal_unit) {
        (Some(unit_m), _, _) => return unit_m,
        (_, Some(unit), _) => {
            raster.warnings.push(format!("has heights in `{}`, which are taken as metres; {HINT}", excerpt(unit)));
        }
        (_, _, Some(HorizontalUnit::Linear(unit_m))) if unit_m != 1.0 => raster.warnings.push(format!(
            "measures its cells in feet or the like, and declares no unit for its heights, which are taken as metres; {HINT}"
        )),
        _ => {}
    }
    1.0
}

/// The width and height of a cell on the ground, measured at the centre of the map.
fn cell_m(
    raster: &mut Raster,
    horizontal_unit: HorizontalUnit,
    unknown_projection: &mut Option<String>,
) -> Option<[f64; 2]> {
    let transform = raster.metadata.transform?;
    let centre = centre(raster)?;
    let crs = raster.metadata.crs.as_ref();
    let metres = horizontal_unit.metres_at(centre.y, crs.and_then(Crs::ellipsoid));
    let nominal = [transform.column() * metres, transform.row() * metres];
    let mut lengths_m = nominal.map(DVec2::length);
    let mut on_ground = nominal.map(|axis| axis.extend(0.0));
    let projected = crs.filter(|_| matches!(horizontal_unit, HorizontalUnit::Linear(_)));
    match projected.map_or(Distortion::None, |crs| crs.distortion_at(centre * metres)) {
        Distortion::None => {}
        Distortion::Scaled([east, north]) => {
            on_ground = nominal.map(|axis| east * axis.x + north * axis.y);
            let scales =
                [0, 1].map(|axis| (on_ground[axis].length() / lengths_m[axis] * SCALE_STEPS).round() / SCALE_STEPS);
            if scales.iter().any(|scale| (scale - 1.0).abs() > SCALE_TOLERANCE) {
                lengths_m = [0, 1].map(|axis| lengths_m[axis] * scales[axis]);
            }
        }
        Distortion::Outside => raster.warnings.push(
            "lies outside its own projection, so its cells are taken at the size that it gives; check its georeference"
                .into(),
        ),
        Distortion::UnknownCode(code) => raster.warnings.push(format!(
            "is in EPSG:{code}, which is not known here, so its cells are taken at the size that it gives"
        )),
        Distortion::UnknownProjection(name) => *unknown_projection = Some(excerpt(&name)),
    }
    if on_ground[0].normalize().dot(on_ground[1].normalize()).abs() > MAX_SKEW_COSINE {
        raster
            .warnings
            .push("has skewed cells, whose slopes are taken as if they were not; gdalwarp mends that".into());
    }
    Some(lengths_m)
}

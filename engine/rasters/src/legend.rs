//! What a raster's numbers mean: which are missing, how high the others are, and how far apart.

use crate::place::{Crs, Plane, Stretch, Transform, metres_in};
use crate::raster::{Declared, Raster, excerpt};
use crate::{gaps, steps};
use anyhow::{Result, ensure};
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// Floats within this of 0 may be shares of a range, as terrain tools write them.
const LARGEST_SHARE: f32 = 2.0;
/// With no coordinate system, finer cells than this are in degrees if their place could be.
const COARSEST_DEGREES: f64 = 0.01;
/// The cosine between a map's axes beyond which it is skewed.
const SKEWED: f64 = 0.02;
/// Cells that are within this share of their size on the ground keep the size that the file gives. That holds for UTM and
/// for national grids, whose users expect a 30 m survey to have cells of 30 m.
const TRUE_ENOUGH: f64 = 0.01;
/// A projection's scale is rounded to one part in this many. It comes from the system's own sine and logarithm, whose last
/// bits must not reach the land.
const SCALE_STEPS: f64 = 1e4;

/// It is stored with a save's map, so its fields never change their meaning.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Legend {
    pub size: [usize; 2],
    /// A value times the scale, plus the offset, is metres.
    pub scale: f64,
    pub offset_m: f64,
    /// The value that the top of a range stands for, if the map takes one.
    pub white: Option<f32>,
    /// It has no heights without a range.
    pub is_picture: bool,
    /// Of the values, like the extremes.
    pub step: f32,
    pub extremes: [f32; 2],
    pub no_data: Option<f64>,
    pub cell_m: Option<[f64; 2]>,
    pub transform: Option<Transform>,
    pub crs: Option<Crs>,
}

/// A raster's values, with what they mean.
pub struct Reading {
    pub legend: Legend,
    /// With NaN where one is missing.
    pub values: Vec<f32>,
    pub warnings: Vec<String>,
    /// The name of its projection, if the size of its cells on the ground cannot be worked out from that.
    pub unknown_projection: Option<String>,
}

impl Reading {
    pub fn of(mut raster: Raster) -> Result<Self> {
        let mut unknown_projection = None;
        let legend = Legend::of(&mut raster, &mut unknown_projection)?;
        Ok(Self { legend, values: raster.values, warnings: raster.warnings, unknown_projection })
    }
}

impl Legend {
    /// Turns the raster's missing values into NaN, and adds to its warnings.
    fn of(raster: &mut Raster, unknown_projection: &mut Option<String>) -> Result<Self> {
        let plane = plane(raster);
        let direction = if raster.declared.crs.as_ref().is_some_and(Crs::is_depth) { -1.0 } else { 1.0 };
        let unit_m = direction * height_unit_m(raster, plane);
        let cell_m = plane.and_then(|plane| cell_m(raster, plane, unknown_projection)).or(raster.cell_m);
        let Declared { transform, scale, offset, no_data, .. } = raster.declared;
        let scale = scale.unwrap_or(1.0) * unit_m;
        let offset_m = offset.unwrap_or(0.0) * unit_m;
        ensure!(
            scale.is_normal() && offset_m.is_finite(),
            "its scale of {scale} and offset of {offset_m} give no heights; mend them with gdal_edit.py -scale -offset"
        );
        let extremes = gaps::mark(raster, scale, offset_m, cell_m);
        ensure!(extremes[0] <= extremes[1], "every cell is missing data; check its NoData value and its mask");

        let is_scaled = scale != 1.0 || offset_m != 0.0;
        let could_be_shares = extremes.iter().all(|value| value.abs() <= LARGEST_SHARE);
        let white = raster.white.or(could_be_shares.then_some(1.0));
        Ok(Self {
            size: raster.size,
            scale,
            offset_m,
            white: white.filter(|_| raster.is_picture_format || !is_scaled),
            is_picture: raster.white.is_some() && transform.is_none() && !is_scaled,
            step: steps::step(&raster.values),
            extremes,
            no_data: no_data.filter(|mark| mark.is_finite()),
            cell_m,
            transform,
            crs: raster.declared.crs.clone(),
        })
    }
}

fn middle(raster: &Raster) -> Option<DVec2> {
    Some(raster.declared.transform?.apply(DVec2::new(raster.size[0] as f64, raster.size[1] as f64) / 2.0))
}

fn plane(raster: &mut Raster) -> Option<Plane> {
    let transform = raster.declared.transform?;
    if let Some(plane) = raster.declared.crs.as_ref().and_then(Crs::plane) {
        return Some(plane);
    }
    let middle = middle(raster)?;
    if transform.column().length() < COARSEST_DEGREES && middle.x.abs() <= 360.0 && middle.y.abs() <= 90.0 {
        raster.warnings.push("names no unit for its cells, which look like degrees and are taken as such".into());
        return Some(Plane::Angles(1.0));
    }
    if raster.declared.crs.is_some() {
        raster.warnings.push("has a coordinate system whose unit is not known, and is taken as metres".into());
    }
    Some(Plane::Lengths(1.0))
}

fn height_unit_m(raster: &mut Raster, plane: Option<Plane>) -> f64 {
    const CURE: &str = "if they are feet, declare it with gdal_edit.py -units ft";
    let Declared { unit, crs, .. } = &raster.declared;
    let declared = unit.as_deref().and_then(metres_in).or_else(|| crs.as_ref()?.height_unit_m());
    match (declared, unit, plane) {
        (Some(unit_m), _, _) => return unit_m,
        (_, Some(unit), _) => {
            raster.warnings.push(format!("has heights in `{}`, which are taken as metres; {CURE}", excerpt(unit)));
        }
        (_, _, Some(Plane::Lengths(unit_m))) if unit_m != 1.0 => raster.warnings.push(format!(
            "measures its cells in feet or the like, and declares no unit for its heights, which are taken as metres; {CURE}"
        )),
        _ => {}
    }
    1.0
}

/// On the ground, in the middle of the map.
fn cell_m(raster: &mut Raster, plane: Plane, unknown_projection: &mut Option<String>) -> Option<[f64; 2]> {
    let transform = raster.declared.transform?;
    let middle = middle(raster)?;
    let crs = raster.declared.crs.as_ref();
    let metres = plane.metres_at(middle.y, crs.and_then(Crs::ellipsoid));
    let declared = [transform.column() * metres, transform.row() * metres];
    let mut lengths_m = declared.map(DVec2::length);
    let mut on_ground = declared.map(|axis| axis.extend(0.0));
    let projected = crs.filter(|_| matches!(plane, Plane::Lengths(_)));
    match projected.map_or(Stretch::None, |crs| crs.stretch_at(middle * metres)) {
        Stretch::None => {}
        Stretch::By([east, north]) => {
            on_ground = declared.map(|axis| east * axis.x + north * axis.y);
            let scales =
                [0, 1].map(|axis| (on_ground[axis].length() / lengths_m[axis] * SCALE_STEPS).round() / SCALE_STEPS);
            if scales.iter().any(|scale| (scale - 1.0).abs() > TRUE_ENOUGH) {
                lengths_m = [0, 1].map(|axis| lengths_m[axis] * scales[axis]);
            }
        }
        Stretch::Outside => raster.warnings.push(
            "lies outside its own projection, so its cells are taken at the size that it gives; check its georeference"
                .into(),
        ),
        Stretch::UnknownCode(code) => raster.warnings.push(format!(
            "is in EPSG:{code}, which is not known here, so its cells are taken at the size that it gives"
        )),
        Stretch::UnknownProjection(name) => *unknown_projection = Some(excerpt(&name)),
    }
    if on_ground[0].normalize().dot(on_ground[1].normalize()).abs() > SKEWED {
        raster
            .warnings
            .push("has skewed cells, whose slopes are taken as if they were not; gdalwarp mends that".into());
    }
    Some(lengths_m)
}

//! Checks that a sketch fits the height map over which it is drawn.

use crate::check::{check_biome, check_is_dry};
use crate::geometry::{area_and_perimeter, densified};
use crate::shape::{Shape, ShapeKind};
use crate::sketch::Sketch;
use glam::DVec2;
use thalweg_rasters::{HeightMap, copy_heights, has_height_at};

/// A lake must be this many cells wide, and this many metres, for the map's rivers to find it.
const MIN_LAKE_CELLS: f64 = 6.0;
const MIN_LAKE_M: f64 = 80.0;
/// The most by which a lake's level may differ from the median height of its outline.
const MAX_EARTHWORK_M: f32 = 150.0;
const TOLERANCE_M: f64 = 60.0;

/// Checks a sketch over `map`, in which `sea_m` is the height of the sea. `biomes` are the recipe's biome names. Returns
/// one sentence for each assumption that was made.
pub fn check_on_map(sketch: &Sketch, biomes: &[&str], map: &HeightMap, sea_m: f32) -> Result<Vec<String>, String> {
    let mut warnings = Vec::new();
    for shape in &sketch.shapes {
        let checked = check_biome(shape, biomes).and(check_shape(sketch, shape, map, sea_m));
        checked.map_err(|problem| format!("{}: {problem}", shape.label()))?;
        if matches!(shape.kind, ShapeKind::Peak | ShapeKind::River)
            && (shape.height_m.is_some() || shape.name.is_empty())
        {
            warnings.push(format!("{} changes no height: over a height map it only gives a name", shape.label()));
        }
    }
    Ok(warnings)
}

fn height_at(map: &HeightMap, at: DVec2) -> Option<f32> {
    let cell = (at / DVec2::from(map.spacing_m())).round().as_usizevec2().min(glam::USizeVec2::from(map.size()) - 1);
    has_height_at(map, at.into()).then(|| {
        let mut height_m = [0.0];
        copy_heights(map, cell.y, cell.x, &mut height_m);
        height_m[0]
    })
}

fn check_shape(sketch: &Sketch, shape: &Shape, map: &HeightMap, sea_m: f32) -> Result<(), String> {
    if matches!(shape.kind, ShapeKind::Land | ShapeKind::Ridge | ShapeKind::Volcano | ShapeKind::Plateau) {
        return Err("the height map decides the land; remove the feature, or use the sketch without the map".into());
    }
    let cell_m = DVec2::from(map.spacing_m());
    let extent_m = cell_m * DVec2::from(map.size().map(|side| side as f64 - 1.0));
    let [low, high] = crate::geometry::bounds(shape.points.iter().copied());
    let may_overhang = matches!(shape.kind, ShapeKind::Biome | ShapeKind::River);
    let (must_be_after, must_be_before) = if may_overhang { (high, low) } else { (low, high) };
    let off_map = || {
        let [width_m, depth_m] = extent_m.round().to_array();
        let frame = format!("metres from [0, 0] in the north-west to [{width_m}, -{depth_m}] in the south-east");
        let systems = if map.georeference().is_some() { "the map's coordinate system, degrees, or " } else { "" };
        format!("it lies off the height map or in a gap; move it onto the map, in {systems}{frame}")
    };
    if must_be_after.cmplt(-cell_m).any() || must_be_before.cmpgt(extent_m + cell_m).any() {
        return Err(off_map());
    }
    if may_overhang {
        return Ok(());
    }
    let step_m = cell_m.max_element().max(TOLERANCE_M);
    let heights = densified(&shape.points, shape.kind.is_area(), step_m).into_iter().map(|at| height_at(map, at));
    let mut heights: Vec<f32> = heights.collect::<Option<_>>().ok_or_else(off_map)?;
    heights.sort_by(f32::total_cmp);
    let median_m = heights[heights.len() / 2];
    if median_m <= sea_m {
        return Err("it lies at or below sea level; move it onto the land, or lower `water_level_m`".into());
    }
    if shape.kind != ShapeKind::Lake {
        return check_is_dry(sketch, shape, step_m);
    }
    let [area_m2, perimeter_m] = area_and_perimeter(shape);
    let min_width_m = (MIN_LAKE_CELLS * cell_m.max_element()).max(MIN_LAKE_M);
    if 4.0 * area_m2 / perimeter_m < min_width_m {
        return Err(format!("it is too narrow for the map's cells; draw it about {min_width_m:.0} m wide or more"));
    }
    match shape.height_m {
        Some(level_m) if (level_m - median_m).abs() > MAX_EARTHWORK_M || level_m < sea_m + 1.0 => Err(format!(
            "its `level_m` is {level_m}, but its shore lies at about {median_m:.0} m; correct it, or leave it out"
        )),
        _ => Ok(()),
    }
}

//! Fits an export into the limits of Godot's Terrain3D, as its `importer.gd` and `Terrain3DData::import_images` have
//! them in versions 1.0.0 to 1.0.2.

use serde_json::{Map, Value, json};

/// It clamps the vertex spacing to this, without a word.
const SPACING_M: [f64; 2] = [0.25, 100.0];
/// In samples, from the default up.
const REGION_SIZES: [usize; 4] = [256, 512, 1024, 2048];
/// There are this many regions from the origin to each edge.
const REGIONS_EACH_WAY: usize = 16;
/// The importer clamps a file's position to this many metres from the origin. A script may go farther.
const FARTHEST_POSITION_M: f64 = 8192.0;

struct Placing {
    region_size: usize,
    /// How many samples west and north of the origin the first one lies.
    lead: usize,
}

/// A file fills whole regions from a region's corner, so a tile must be whole regions, or it would blank its neighbour's.
fn place(size: usize, side: usize, spacing_m: f64, farthest_m: f64) -> Option<Placing> {
    let vertex_spacing_m = vertex_spacing_m(spacing_m);
    let farthest = (farthest_m / vertex_spacing_m) as usize;
    let fit = |region_size: usize| {
        // A position is whole metres. One that is rounded up must still leave the file inside the last region.
        let rounding = usize::from((region_size as f64 * vertex_spacing_m).fract() != 0.0);
        let farthest_corner = farthest / region_size * region_size;
        let room = REGIONS_EACH_WAY * region_size;
        let centred = size.div_ceil(region_size) / 2 * region_size;
        let leads = [0, centred.min(farthest_corner), farthest_corner.min(room)];
        let fits = |lead: &usize| {
            let end = size + if size - side == *lead { 0 } else { rounding };
            *lead <= room && end <= lead + room && size - side <= lead.saturating_add(farthest)
        };
        let lead = leads.into_iter().find(fits).filter(|_| side == size || side.is_multiple_of(region_size))?;
        Some(Placing { region_size, lead })
    };
    REGION_SIZES.into_iter().find_map(fit)
}

fn vertex_spacing_m(spacing_m: f64) -> f64 {
    spacing_m.clamp(SPACING_M[0], SPACING_M[1])
}

/// The factor by which the land must be scaled for its spacing to be taken.
fn scale(spacing_m: f64) -> f64 {
    vertex_spacing_m(spacing_m) / spacing_m
}

/// For `size` samples in files of `side`.
pub fn import_fields(size: usize, side: usize, spacing_m: f64) -> Value {
    let mut fields = json!({"Import Scale": 1, "Height Offset": 0, "Vertex Spacing": spacing_m});
    if scale(spacing_m) != 1.0 {
        fields["Import Scale"] = scale(spacing_m).into();
        fields["Vertex Spacing"] = vertex_spacing_m(spacing_m).into();
    }
    let placing = place(size, side, spacing_m, FARTHEST_POSITION_M).or_else(|| place(size, side, spacing_m, f64::MAX));
    let Some(Placing { region_size, lead }) = placing else { return fields };
    // In metres, and rounded up, since a file goes into the region that holds its position.
    let position = |tile: usize| (((tile * side) as f64 - lead as f64) * vertex_spacing_m(spacing_m)).ceil() as i64;
    fields["Region Size"] = region_size.into();
    fields["Import Position"] = json!([position(0), position(0)]);
    if side < size {
        let across = size / side;
        let tiles = (0..across).flat_map(|row| (0..across).map(move |column| (column, row)));
        let entry = |(column, row)| (format!("x{column}_y{row}"), json!([position(column), position(row)]));
        fields["Import Position of each tile"] = tiles.map(entry).collect::<Map<_, _>>().into();
    }
    fields
}

pub fn warnings(size: usize, side: usize, spacing_m: f64) -> Vec<String> {
    let [least_m, most_m] = SPACING_M;
    let largest = 2 * REGIONS_EACH_WAY * REGION_SIZES[REGION_SIZES.len() - 1];
    let mut warnings = Vec::new();
    if scale(spacing_m) != 1.0 {
        warnings.push(format!(
            "Terrain3D clamps the vertex spacing to between {least_m} and {most_m} m, so the numbers below scale the land \
             by {}, heights and all; for its true size, give a --spacing within that",
            scale(spacing_m)
        ));
    }
    if size > largest {
        warnings.push(format!(
            "Terrain3D holds 32 × 32 regions, so {size} samples fit at no position or region size; keep --size to {largest}"
        ));
    } else if place(size, side, spacing_m, f64::MAX).is_none() {
        warnings.push(format!(
            "Terrain3D holds 32 × 32 regions, and tiles of {side} are no whole regions of a size that fits {size} samples; \
             use --tile 2048, 4096 or 8192"
        ));
    } else if place(size, side, spacing_m, FARTHEST_POSITION_M).is_none() {
        warnings.push(format!(
            "Terrain3D's importer clamps positions to ±{FARTHEST_POSITION_M} m, so these tiles do not fit through it; call \
             import_images from a script with the same positions, or export a smaller area"
        ));
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Imports as Terrain3D does, and returns whether every file fills regions of its own, all within the grid.
    fn fits(size: usize, side: usize, spacing_m: f64) -> bool {
        let fields = import_fields(size, side, spacing_m);
        let Some(region) = fields["Region Size"].as_i64() else { return false };
        let tiles = fields["Import Position of each tile"].as_object();
        let positions = tiles.map_or(vec![&fields["Import Position"]], |tiles| tiles.values().collect());
        assert_eq!(positions.len(), (size / side).pow(2));
        let samples = |position: &Value| position.as_i64().unwrap() as f64 / spacing_m;
        let is_inside = |position: &Value| {
            let (first, region) = (samples(position), region as f64);
            position.as_i64().unwrap().abs() <= 8192
                && first.rem_euclid(region) < 1.0 / spacing_m
                && first >= -16.0 * region
                && first + side as f64 <= 16.0 * region
        };
        let regions = |pair: &&Value| [0, 1].map(|axis| (samples(&pair[axis]) / region as f64).floor() as i64);
        let is_apart = positions.iter().map(regions).collect::<std::collections::HashSet<_>>().len() == positions.len();
        let is_whole = side == size || side as i64 % region == 0;
        is_whole && is_apart && positions.iter().flat_map(|pair| pair.as_array().unwrap()).all(is_inside)
    }

    #[test]
    fn the_printed_place_fits_the_regions_or_else_there_is_a_warning() {
        for spacing_m in [1.0, 0.25, 0.3, 2.0, 30.0] {
            for side in (256..=8192).step_by(256) {
                for size in (side..=80_000).step_by(side).take(if spacing_m == 1.0 { 70 } else { 20 }) {
                    let is_quiet = warnings(size, side, spacing_m).is_empty();
                    assert_eq!(is_quiet, fits(size, side, spacing_m), "{size} in tiles of {side}, {spacing_m} m apart");
                }
                assert!(fits(side, side, spacing_m));
            }
        }
        assert_eq!(import_fields(512, 256, 2.0)["Import Position of each tile"]["x1_y0"], json!([512, 0]));
        assert_eq!(import_fields(4096, 4096, 1.0)["Import Position"], json!([0, 0]));
        assert_eq!(import_fields(8192, 8192, 1.0)["Import Position"], json!([-4096, -4096]));
        assert_eq!(import_fields(16_384, 2048, 1.0)["Region Size"], 512);
    }

    #[test]
    fn a_spacing_that_would_be_clamped_scales_the_heights_alike() {
        for (spacing_m, taken_m) in [(0.125, 0.25), (400.0, 100.0)] {
            let fields = import_fields(256, 256, spacing_m);
            assert_eq!([&fields["Vertex Spacing"], &fields["Import Scale"]], [taken_m, taken_m / spacing_m]);
            assert!(warnings(256, 256, spacing_m)[0].contains("clamps the vertex spacing"));
        }
    }
}

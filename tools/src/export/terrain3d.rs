//! Fits an export within the limits of Godot's Terrain3D plug-in.
//!
//! The limits are those of its `importer.gd` and `Terrain3DData::import_images` in versions 1.0.0 to 1.0.2. In this
//! file, "region" is Terrain3D's term for one of its square tiles.

use serde_json::{Map, Value, json};

/// Terrain3D silently clamps the vertex spacing to this range.
const SPACING_M: [f64; 2] = [0.25, 100.0];
/// Terrain3D's region sizes in samples, from its default upward.
const REGION_SIZES: [usize; 4] = [256, 512, 1024, 2048];
/// There are this many regions from the origin to each edge.
const REGIONS_EACH_WAY: usize = 16;
/// The importer clamps a file's position to this many metres from the origin. A script may go farther.
const MAX_POSITION_M: f64 = 8192.0;

struct Placement {
    region_size: usize,
    /// The distance, in samples, by which the first sample lies west and north of the origin.
    origin_offset: usize,
}

/// Chooses a region size and an offset at which the export fits, if there are any. An imported file fills whole
/// regions, starting from a region's corner. Each tile must therefore cover whole regions, or it would blank part of
/// its neighbour.
fn find_placement(size: usize, side: usize, spacing_m: f64, farthest_m: f64) -> Option<Placement> {
    let vertex_spacing_m = vertex_spacing_m(spacing_m);
    let farthest = (farthest_m / vertex_spacing_m) as usize;
    let fit = |region_size: usize| {
        // An import position is in whole metres. If it has to be rounded up, the file must still end inside the last
        // region.
        let rounding = usize::from((region_size as f64 * vertex_spacing_m).fract() != 0.0);
        let farthest_corner = farthest / region_size * region_size;
        let room = REGIONS_EACH_WAY * region_size;
        let centred = size.div_ceil(region_size) / 2 * region_size;
        let origin_offsets = [0, centred.min(farthest_corner), farthest_corner.min(room)];
        let fits = |origin_offset: &usize| {
            let end = size + if size - side == *origin_offset { 0 } else { rounding };
            *origin_offset <= room
                && end <= origin_offset + room
                && size - side <= origin_offset.saturating_add(farthest)
        };
        let origin_offset =
            origin_offsets.into_iter().find(fits).filter(|_| side == size || side.is_multiple_of(region_size))?;
        Some(Placement { region_size, origin_offset })
    };
    REGION_SIZES.into_iter().find_map(fit)
}

fn vertex_spacing_m(spacing_m: f64) -> f64 {
    spacing_m.clamp(SPACING_M[0], SPACING_M[1])
}

/// The factor by which the terrain must be scaled to bring its spacing into Terrain3D's range.
fn scale(spacing_m: f64) -> f64 {
    vertex_spacing_m(spacing_m) / spacing_m
}

/// Packs the two strongest materials into a texel of the control map, which is a bit field stored as a float. From the
/// top, it has 5 bits for the base texture, 5 for the overlay, and 8 for the overlay's share.
pub fn control_texel(weights: &[u8]) -> f32 {
    let strongest = |except: Option<usize>| {
        (0..weights.len()).filter(|index| Some(*index) != except).max_by_key(|index| weights[*index]).unwrap_or(0)
    };
    let base = strongest(None);
    let overlay = Some(strongest(Some(base))).filter(|overlay| weights[*overlay] > 0).unwrap_or(base);
    let [base_weight, overlay_weight] = [base, overlay].map(|index| u32::from(weights[index]));
    let share = if overlay == base { 0 } else { 255 * overlay_weight / (base_weight + overlay_weight) };
    f32::from_bits((base as u32) << 27 | (overlay as u32) << 22 | share << 14)
}

/// The importer's settings for an export of these columns and rows, in files of up to `side` samples a side.
pub fn import_fields([columns, rows]: [usize; 2], side: usize, spacing_m: f64) -> Value {
    let size = columns.max(rows);
    let mut fields = json!({"Import Scale": 1, "Height Offset": 0, "Vertex Spacing": spacing_m});
    if scale(spacing_m) != 1.0 {
        fields["Import Scale"] = scale(spacing_m).into();
        fields["Vertex Spacing"] = vertex_spacing_m(spacing_m).into();
    }
    let placement = find_placement(size, side, spacing_m, MAX_POSITION_M)
        .or_else(|| find_placement(size, side, spacing_m, f64::MAX));
    let Some(Placement { region_size, origin_offset }) = placement else { return fields };
    // A tile's position in metres. It is rounded up, because a file goes into the region that contains its position.
    let position =
        |tile: usize| (((tile * side) as f64 - origin_offset as f64) * vertex_spacing_m(spacing_m)).ceil() as i64;
    fields["Region Size"] = region_size.into();
    fields["Import Position"] = json!([position(0), position(0)]);
    if side < size {
        let tiles = (0..rows / side).flat_map(|row| (0..columns / side).map(move |column| (column, row)));
        let entry = |(column, row)| (format!("x{column}_y{row}"), json!([position(column), position(row)]));
        fields["Import Position of each tile"] = tiles.map(entry).collect::<Map<_, _>>().into();
    }
    fields
}

pub fn warnings(size: usize, side: usize, spacing_m: f64) -> Vec<String> {
    let [min_m, max_m] = SPACING_M;
    let max_side = 2 * REGIONS_EACH_WAY * REGION_SIZES[REGION_SIZES.len() - 1];
    let mut warnings = Vec::new();
    if scale(spacing_m) != 1.0 {
        warnings.push(format!(
            "Terrain3D clamps the vertex spacing to between {min_m} and {max_m} m, so the numbers below scale the land \
             by {}, heights and all; for its true size, give a --spacing within that",
            scale(spacing_m)
        ));
    }
    if size > max_side {
        warnings.push(format!(
            "Terrain3D holds 32 × 32 regions, so {size} samples fit at no position or region size; keep --size to {max_side}"
        ));
    } else if find_placement(size, side, spacing_m, f64::MAX).is_none() {
        warnings.push(format!(
            "Terrain3D holds 32 × 32 regions, and tiles of {side} are no whole regions of a size that fits {size} samples; \
             use --tile 2048, 4096 or 8192"
        ));
    } else if find_placement(size, side, spacing_m, MAX_POSITION_M).is_none() {
        warnings.push(format!(
            "Terrain3D's importer clamps positions to ±{MAX_POSITION_M} m, so these tiles do not fit through it; call \
             import_images from a script with the same positions, or export a smaller area"
        ));
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Simulates Terrain3D's import. Returns whether every file fills only its own regions, all of them within the
    /// grid.
    fn fits(size: usize, side: usize, spacing_m: f64) -> bool {
        let fields = import_fields([size; 2], side, spacing_m);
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
    fn the_printed_position_fits_the_regions_or_else_there_is_a_warning() {
        for spacing_m in [1.0, 0.25, 0.3, 2.0, 30.0] {
            for side in (256..=8192).step_by(256) {
                for size in (side..=80_000).step_by(side).take(if spacing_m == 1.0 { 70 } else { 20 }) {
                    let is_quiet = warnings(size, side, spacing_m).is_empty();
                    assert_eq!(is_quiet, fits(size, side, spacing_m), "{size} in tiles of {side}, {spacing_m} m apart");
                }
                assert!(fits(side, side, spacing_m));
            }
        }
        assert_eq!(import_fields([512; 2], 256, 2.0)["Import Position of each tile"]["x1_y0"], json!([512, 0]));
        assert_eq!(import_fields([4096; 2], 4096, 1.0)["Import Position"], json!([0, 0]));
        assert_eq!(import_fields([8192; 2], 8192, 1.0)["Import Position"], json!([-4096, -4096]));
        assert_eq!(import_fields([16_384; 2], 2048, 1.0)["Region Size"], 512);
    }

    #[test]
    fn a_spacing_that_would_be_clamped_scales_the_heights_alike() {
        for (spacing_m, taken_m) in [(0.125, 0.25), (400.0, 100.0)] {
            let fields = import_fields([256; 2], 256, spacing_m);
            assert_eq!([&fields["Vertex Spacing"], &fields["Import Scale"]], [taken_m, taken_m / spacing_m]);
            assert!(warnings(256, 256, spacing_m)[0].contains("clamps the vertex spacing"));
        }
    }
}

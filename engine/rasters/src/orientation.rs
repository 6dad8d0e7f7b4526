//! Transposes and flips a raster to make it north-up.
//!
//! Afterwards the column index increases as nearly eastward as it can, and the row index southward.

use crate::georeference::Transform;
use crate::raster::Raster;
use glam::DVec2;

pub fn make_north_up(raster: &mut Raster) {
    let Some(mut transform) = raster.metadata.transform else { return };
    if transform.column().normalize().x.abs() < transform.row().normalize().x.abs() {
        let [columns, rows] = raster.size;
        let transposed = (0..columns * rows).map(|index| raster.values[index % rows * columns + index / rows]);
        raster.values = transposed.collect();
        raster.size = [rows, columns];
        transform = Transform::new(transform.apply(DVec2::ZERO), transform.row(), transform.column());
    }
    let [columns, rows] = raster.size;
    if transform.column().x < 0.0 {
        flip_horizontally(&mut raster.values, columns);
        transform = Transform::new(transform.apply(DVec2::X * columns as f64), -transform.column(), transform.row());
    }
    if transform.column().perp_dot(transform.row()) > 0.0 {
        raster.values.reverse();
        flip_horizontally(&mut raster.values, columns);
        transform = Transform::new(transform.apply(DVec2::Y * rows as f64), transform.column(), -transform.row());
    }
    raster.metadata.transform = Some(transform);
}

fn flip_horizontally(values: &mut [f32], columns: usize) {
    values.chunks_exact_mut(columns).for_each(<[f32]>::reverse);
}

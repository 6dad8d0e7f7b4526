//! Interpolates a country's coarse cells onto a lattice, with a cubic B-spline so that no cell shows.

use crate::geology::layout::{Country, UNIT_M};
use glam::DVec2;
use thalweg_kernels::noise::Lattice;

/// The fields of the country's cells, at each sample.
pub(super) struct Interpolated {
    pub inset_m: Vec<f32>,
    pub base_m: Vec<f32>,
    pub top_m: Vec<f32>,
}

/// The four cells along one axis that a sample reads, with their weights.
type Taps = [(usize, f32); 4];

fn taps(cells: f64, count: u32) -> Taps {
    let t = (cells - cells.floor()) as f32;
    let [t2, t3, back] = [t * t, t * t * t, 1.0 - t];
    let weights = [back * back * back, 3.0 * t3 - 6.0 * t2 + 4.0, 3.0 * (t + t2 - t3) + 1.0, t3];
    std::array::from_fn(|tap| {
        ((cells.floor() + tap as f64 - 1.0).clamp(0.0, f64::from(count - 1)) as usize, weights[tap] / 6.0)
    })
}

/// `first` is the lattice's origin in the region's frame. Returns `None` if all of the lattice is outside the country.
pub(super) fn interpolate(
    country: &Country,
    cells: &[[i16; 3]],
    first: DVec2,
    lattice: Lattice,
) -> Option<Interpolated> {
    let first = (first - country.corner.as_dvec2()) / f64::from(country.cell_m);
    let step = f64::from(lattice.step_m / country.cell_m);
    let taps_at = |axis: usize, sample: usize| taps(first[axis] + sample as f64 * step, country.size[axis]);
    let span = |axis: usize, samples: usize| taps_at(axis, 0)[0].0..taps_at(axis, samples - 1)[3].0 + 1;
    let [columns, rows] = [span(0, lattice.width), span(1, lattice.depth)];
    let row_of = |row: usize| &cells[row * country.size[0] as usize..][..country.size[0] as usize];
    rows.clone().find(|row| row_of(*row)[columns.clone()].iter().any(|cell| cell[0] > 0))?;

    let across: Vec<Taps> = (0..lattice.width).map(|column| taps_at(0, column)).collect();
    let [inset_m, base_m, top_m] = [0, 1, 2].map(|field| {
        let mut widened = Vec::with_capacity(rows.len() * lattice.width);
        for row in rows.clone().map(row_of) {
            let sum =
                |taps: &Taps| taps.iter().map(|(cell, weight)| f32::from(row[*cell][field]) * weight).sum::<f32>();
            widened.extend(across.iter().map(|taps| sum(taps) * UNIT_M));
        }
        let mut values = vec![0.0; lattice.count()];
        for (sample, values) in values.chunks_exact_mut(lattice.width).enumerate() {
            for (row, weight) in taps_at(1, sample) {
                let row = &widened[(row - rows.start) * lattice.width..];
                values.iter_mut().zip(row).for_each(|(value, cell)| *value += cell * weight);
            }
        }
        values
    });
    Some(Interpolated { inset_m, base_m, top_m })
}

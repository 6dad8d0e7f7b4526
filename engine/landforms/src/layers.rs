//! Evaluates a recipe's noise layers as heights.

use glam::{DVec2, Vec2};
use std::ops::Range;
use thalweg_config::recipe::{Form, Layer, NoiseKind};
use thalweg_kernels::grid::{FINEST_SPACING_M, ROOT_LEVEL};
use thalweg_kernels::math::{Ramp, lerp, smoothstep};
use thalweg_kernels::noise::{Basis, Fold, Fractal, Lattice, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The minimum number of cells per wavelength at which a wave still looks round.
const CELLS_PER_WAVE: f64 = 6.0;
/// The interval of each terrace step that the steep riser occupies.
const RISER: Ramp = Ramp(0.3, 0.7);
/// The wavelength of the domain warp, as a multiple of the layer's. It is longer so that the warp bends whole features.
const WARP_WAVELENGTH: f32 = 1.7;
const WARP_OCTAVES: u32 = 2;
/// A channel runs where the absolute value of the noise is within this range.
const CHANNEL: Ramp = Ramp(0.1, 0.0);
/// The position of a dune's crest, as a fraction of its wavelength.
const DUNE_CREST: f32 = 0.72;
/// Blends a dune's profile from a sharp crest at 0 to a round crest at 1.
const DUNE_ROUNDNESS: f32 = 0.45;
/// Dunes fade in and out with a noise whose wavelength is this multiple of theirs.
const DUNE_FIELD_WAVELENGTH: f32 = 1.6;
/// The values of that wider noise between which dunes fade in.
const DUNE_FIELD: Ramp = Ramp(-0.35, 0.35);

/// Returns the coarsest LOD level whose cells can represent the layer's largest features.
pub fn home_level(layer: &Layer) -> u8 {
    let cells = (f64::from(layer.wavelength_m) / CELLS_PER_WAVE / FINEST_SPACING_M) as u32;
    (cells.max(1).ilog2() as u8).min(ROOT_LEVEL)
}

/// Maps `value` to steps of height 1, with flat treads and steep risers.
#[inline(always)]
pub fn terrace(value: f32) -> f32 {
    value.floor() + RISER.at(value - value.floor())
}

/// Returns the layer's height in metres at each point of `lattice`. `wind` is the direction that the wind blows
/// towards.
pub fn sample(simd: SimdLevel, layer: &Layer, rng: Rng, wind: Vec2, lattice: Lattice) -> Vec<f32> {
    sample_where(simd, layer, rng, wind, lattice, |_, _| true)
}

/// Does the same as [`sample`], but may return anything finite at the columns and rows that `is_needed` rejects.
pub fn sample_where(
    simd: SimdLevel,
    layer: &Layer,
    rng: Rng,
    wind: Vec2,
    lattice: Lattice,
    is_needed: impl Fn(usize, usize) -> bool,
) -> Vec<f32> {
    let Layer { form, wavelength_m, octaves, lacunarity, persistence, .. } = *layer;
    let basis = match layer.noise {
        NoiseKind::Perlin => Basis::Perlin,
        NoiseKind::Simplex => Basis::Simplex,
        NoiseKind::Cellular => Basis::Cellular,
    };
    // The other forms are applied to the sum of the octaves, and not to each octave.
    let fold = match form {
        Form::Ridged => Fold::Ridged,
        Form::Billow => Fold::Billow,
        _ => Fold::None,
    };
    let noise = Fractal { rng, basis, fold, wavelength_m, octaves, lacunarity, persistence };
    let is_rotated = layer.stretch != 1.0 || form == Form::Dunes;
    let mut values = if is_rotated || layer.warp_m > 0.0 || !noise.is_fast_on_lattices() {
        let runs = needed_runs(lattice, is_needed);
        let mut points = Points { origin: lattice.origin, xs: Vec::new(), zs: Vec::new() };
        for (row, columns) in &runs {
            points.xs.extend(columns.clone().map(|column| column as i32 as f32 * lattice.step_m));
            points.zs.resize(points.xs.len(), *row as f32 * lattice.step_m);
        }
        if is_rotated {
            align_with_wind(&mut points, wind, layer.stretch);
        }
        if layer.warp_m > 0.0 {
            points.warp(
                simd,
                Fractal::perlin(rng.named("warp"), wavelength_m * WARP_WAVELENGTH, WARP_OCTAVES),
                layer.warp_m,
            );
        }
        let found = if form == Form::Dunes { dunes(simd, noise, &points) } else { noise.at(simd, &points) };
        let (mut found, mut values) = (&found[..], vec![0.0; lattice.count()]);
        for (row, columns) in runs {
            let run;
            (run, found) = found.split_at(columns.len());
            values[row * lattice.width..][columns].copy_from_slice(run);
        }
        values
    } else {
        noise.on(simd, lattice)
    };
    let steps = layer.terraces as f32;
    for value in &mut values {
        let shaped = match form {
            Form::Terraced => terrace(value.max(0.0) * steps) / steps,
            Form::Channels => -CHANNEL.at(value.abs()),
            _ => *value,
        };
        *value = shaped * layer.amplitude_m;
    }
    values
}

/// Returns the row and the columns of each run of needed points.
fn needed_runs(lattice: Lattice, is_needed: impl Fn(usize, usize) -> bool) -> Vec<(usize, Range<usize>)> {
    let mut runs = Vec::new();
    for row in 0..lattice.depth {
        let mut end = 0;
        while let Some(start) = (end..lattice.width).find(|column| is_needed(*column, row)) {
            end = (start..lattice.width).find(|column| !is_needed(*column, row)).unwrap_or(lattice.width);
            runs.push((row, start..end));
        }
    }
    runs
}

/// Rotates the points so that x runs downwind, and scales them so that features are stretched across the wind.
fn align_with_wind(points: &mut Points, wind: Vec2, stretch: f32) {
    let across = wind.perp() / stretch;
    points.origin = DVec2::new(points.origin.dot(wind.as_dvec2()), points.origin.dot(across.as_dvec2()));
    for (x, z) in points.xs.iter_mut().zip(&mut points.zs) {
        let at = Vec2::new(*x, *z);
        *x = at.dot(wind);
        *z = at.dot(across);
    }
}

/// Returns ridges across the wind, each with a long windward slope and a short slip face. The noise breaks them into
/// separate dune fields.
fn dunes(simd: SimdLevel, noise: Fractal, points: &Points) -> Vec<f32> {
    let first_phase = (points.origin.x / f64::from(noise.wavelength_m)).rem_euclid(1.0) as f32;
    let mut values = Fractal { wavelength_m: noise.wavelength_m * DUNE_FIELD_WAVELENGTH, ..noise }.at(simd, points);
    for (value, x) in values.iter_mut().zip(&points.xs) {
        let phase = first_phase + x / noise.wavelength_m;
        let phase = phase - phase.floor();
        let rise = if phase < DUNE_CREST { phase / DUNE_CREST } else { (1.0 - phase) / (1.0 - DUNE_CREST) };
        *value = lerp(rise * rise, smoothstep(0.0, 1.0, rise), DUNE_ROUNDNESS) * DUNE_FIELD.at(*value);
    }
    values
}

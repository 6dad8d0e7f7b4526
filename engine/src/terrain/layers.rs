//! A recipe's noise layers as heights.

use super::grid::{FINEST_SPACING_M, ROOT_LEVEL};
use super::hash::Dice;
use super::math::{lerp, smoothstep};
use super::noise::{Fractal, Lattice, Points};
use super::simd::Level;
use crate::config::recipe::{Form, Layer};
use glam::{DVec2, Vec2};

/// The coarsest level whose cells can carry the layer's largest features.
pub(super) fn home_level(layer: &Layer) -> u8 {
    let cells = (f64::from(layer.wavelength_m) / 6.0 / FINEST_SPACING_M) as u32;
    (cells.max(1).ilog2() as u8).min(ROOT_LEVEL)
}

/// The number of octaves whose wavelength is `shortest_m` or more, and at least one.
pub(super) fn octaves_down_to(layer: &Layer, shortest_m: f32) -> u32 {
    let wavelengths = std::iter::successors(Some(layer.wavelength_m), |last| Some(last / layer.lacunarity));
    wavelengths.take(layer.octaves as usize).filter(|wavelength| *wavelength >= shortest_m).count().max(1) as u32
}

/// Steps of height 1 with level treads and steep risers.
#[inline(always)]
pub(super) fn terrace(value: f32) -> f32 {
    value.floor() + smoothstep(0.3, 0.7, value - value.floor())
}

/// The layer in metres. `wind` is the way the wind blows.
pub(super) fn sample(simd: Level, layer: &Layer, dice: Dice, wind: Vec2, lattice: Lattice) -> Vec<f32> {
    let Layer { noise: kind, form, wavelength_m, octaves, lacunarity, persistence, .. } = *layer;
    let noise = Fractal { dice, kind, form, wavelength_m, octaves, lacunarity, persistence };
    let turned = layer.stretch != 1.0 || form == Form::Dunes;
    let mut values = if turned || layer.warp_m > 0.0 {
        let mut points = lattice.points();
        if turned {
            face_wind(&mut points, wind, layer.stretch);
        }
        if layer.warp_m > 0.0 {
            points.warp(simd, Fractal::perlin(dice.named("warp"), wavelength_m * 1.7, 2), layer.warp_m);
        }
        if form == Form::Dunes { dunes(simd, noise, &points) } else { noise.at(simd, &points) }
    } else {
        noise.on(simd, lattice)
    };
    let steps = layer.terraces as f32;
    for value in &mut values {
        let shaped = match form {
            Form::Terraced => terrace(value.max(0.0) * steps) / steps,
            Form::Channels => -smoothstep(0.1, 0.0, value.abs()),
            _ => *value,
        };
        *value = shaped * layer.amplitude_m;
    }
    values
}

/// Turns the points so that x runs downwind, and draws features out across the wind.
fn face_wind(points: &mut Points, wind: Vec2, stretch: f32) {
    let across = wind.perp() / stretch;
    points.origin = DVec2::new(points.origin.dot(wind.as_dvec2()), points.origin.dot(across.as_dvec2()));
    for (x, z) in points.xs.iter_mut().zip(&mut points.zs) {
        let at = Vec2::new(*x, *z);
        *x = at.dot(wind);
        *z = at.dot(across);
    }
}

/// Ridges across the wind with a long windward slope and a short slip face, broken up by the noise.
fn dunes(simd: Level, noise: Fractal, points: &Points) -> Vec<f32> {
    const CREST: f32 = 0.72;
    let first_phase = (points.origin.x / f64::from(noise.wavelength_m)).rem_euclid(1.0) as f32;
    let mut values = Fractal { wavelength_m: noise.wavelength_m * 1.6, ..noise }.at(simd, points);
    for (value, x) in values.iter_mut().zip(&points.xs) {
        let phase = first_phase + x / noise.wavelength_m;
        let phase = phase - phase.floor();
        let rise = if phase < CREST { phase / CREST } else { (1.0 - phase) / (1.0 - CREST) };
        *value = lerp(rise * rise, smoothstep(0.0, 1.0, rise), 0.45) * smoothstep(-0.35, 0.35, *value);
    }
    values
}

/// The height curve: straight lines through its points, level beyond its ends.
pub(super) fn curve(points: &[[f32; 2]], value: f32) -> f32 {
    let after = points.partition_point(|point| point[0] < value);
    match (after.checked_sub(1).map(|before| points[before]), points.get(after)) {
        (Some(low), Some(high)) => lerp(low[1], high[1], (value - low[0]) / (high[0] - low[0])),
        (Some(end), None) | (None, Some(&end)) => end[1],
        (None, None) => value,
    }
}

//! The working buffer that strokes are applied to, and the effect of each brush on it.
//!
//! In this module, a sample's new value never depends on another sample, so neighbouring chunks agree bit for bit.

use super::footprint::Footprint;
use super::limits::HeightLimits;
use super::stamp::StampData;
use std::sync::Arc;
use thalweg_edits::Brush;
use thalweg_kernels::grid::{CONCAVITY, ErosionMasks, FLOW, NEUTRAL_MASKS, Patch, Rect, SEDIMENT};
use thalweg_kernels::math::{at_least, at_most, byte, from_byte, lerp};

/// A rain stroke of at least this amount completely replaces the flow and concavity masks under it.
const FULL_RAIN_AMOUNT: f32 = 0.5;
/// A deposit as thick as this fraction of the stroke's radius fills the sediment mask.
const FULL_DEPOSIT: f32 = 0.01;
/// How much the strongest stream adds to the concavity mask.
const STREAM_CONCAVITY: f32 = 0.25;

/// The per-sample values that strokes change besides the height.
#[derive(Clone)]
pub struct SurfaceChannels {
    /// The three erosion masks that strokes change, each from 0 to 1.
    flow: Vec<f32>,
    sediment: Vec<f32>,
    concavity: Vec<f32>,
    /// The change in vegetation, from −1 where everything is cleared to 1 in a planted forest.
    pub vegetation: Vec<f32>,
    /// How much rain has weathered each sample, from 0 to 1.
    pub weathered: Vec<f32>,
    /// The cell width of the finest level on which that rain's droplets ran.
    pub rain_cell_m: Vec<f32>,
}

impl SurfaceChannels {
    pub fn of(patch: &Patch) -> Self {
        let channel = |mask_index: usize| patch.masks.iter().map(|masks| from_byte(masks[mask_index])).collect();
        Self {
            flow: channel(FLOW),
            sediment: channel(SEDIMENT),
            concavity: channel(CONCAVITY),
            vegetation: vec![0.0; patch.rect.area()],
            weathered: vec![0.0; patch.rect.area()],
            rain_cell_m: vec![0.0; patch.rect.area()],
        }
    }

    pub fn write_masks(&self, index: usize, masks: &mut ErosionMasks) {
        masks[FLOW] = byte(self.flow[index]);
        masks[SEDIMENT] = byte(self.sediment[index]);
        masks[CONCAVITY] = byte(self.concavity[index]);
    }
}

/// The heights over a rectangle of samples, while strokes are applied to them one after another.
#[derive(Clone)]
pub struct StrokeBuffer {
    pub rect: Rect,
    pub heights: Vec<f32>,
    pub limits: Arc<HeightLimits>,
    /// `None` if only the heights are needed.
    pub channels: Option<SurfaceChannels>,
}

/// The samples that one stroke affects, with their weights. `part` is the affected part of the buffer's `rect`.
struct BrushArea<'a> {
    rect: Rect,
    part: Rect,
    weights: &'a [f32],
}

impl BrushArea<'_> {
    /// Replaces each value of `field` whose weight is positive with `change(value, weight, operand)`. `operand` has one
    /// entry for each sample of `part`.
    #[inline(always)]
    fn update(&self, field: &mut [f32], operand: &[f32], change: impl Fn(f32, f32, f32) -> f32) {
        let rows = self.weights.chunks_exact(self.part.width).zip(operand.chunks_exact(self.part.width));
        for (samples, (weights, operand)) in self.rect.rows_of(self.part).zip(rows) {
            for ((value, weight), operand) in field[samples].iter_mut().zip(weights).zip(operand) {
                let changed = change(*value, *weight, *operand);
                *value = if *weight > 0.0 { changed } else { *value };
            }
        }
    }

    /// Moves each value of `field` towards `target`, by `fraction` times the sample's weight.
    #[inline(always)]
    fn lerp_towards(&self, field: &mut [f32], target: f32, fraction: f32) {
        self.update(field, self.weights, |value, weight, _| lerp(value, target, weight * fraction));
    }
}

impl StrokeBuffer {
    /// Applies one stroke to the samples of `part`, and clamps them to their height limits. `stamp_data` is the
    /// stroke's stamp over `part`, if its brush uses one.
    #[inline(always)]
    pub fn apply(&mut self, footprint: &Footprint, part: Rect, stamp_data: Option<&StampData>) {
        let brush = footprint.stroke.brush();
        let amount = footprint.stroke.amount() as f32;
        let weights = footprint.weights(part);
        let area = BrushArea { rect: self.rect, part, weights: &weights };
        let heights = &mut self.heights;
        match (brush, stamp_data) {
            (Brush::Raise, _) => area.update(heights, &weights, |height, weight, _| height + weight * amount),
            (Brush::Level, _) => area.update(heights, &weights, |height, weight, _| lerp(amount, height, 1.0 - weight)),
            (Brush::Ramp, _) => area.update(heights, &footprint.ramp_heights(part), |height, weight, target| {
                lerp(target, height, 1.0 - weight)
            }),
            (Brush::Smooth, Some(stamp_data)) => area
                .update(heights, &stamp_data.heights, |height, weight, smooth| lerp(height, smooth, weight * amount)),
            (Brush::Rain, Some(stamp_data)) => {
                area.update(heights, &stamp_data.heights, |height, weight, rise| height + weight * rise)
            }
            _ => {}
        }
        for samples in self.rect.rows_of(part) {
            let limits = self.limits.min_m[samples.clone()].iter().zip(&self.limits.max_m[samples.clone()]);
            for (height, (min_m, max_m)) in heights[samples].iter_mut().zip(limits) {
                *height = at_most(at_least(*height, *min_m), *max_m);
            }
        }
        if let Some(channels) = &mut self.channels {
            apply_to_channels(channels, &area, footprint, stamp_data);
        }
    }

    pub fn bytes(&self) -> usize {
        // The arrays are the heights, the two limits and, if present, the six surface channels.
        (if self.channels.is_some() { 9 } else { 3 }) * size_of_val(&self.heights[..])
    }
}

#[inline(always)]
fn apply_to_channels(
    channels: &mut SurfaceChannels,
    area: &BrushArea,
    footprint: &Footprint,
    stamp_data: Option<&StampData>,
) {
    let amount = footprint.stroke.amount() as f32;
    let neutral_concavity = from_byte(NEUTRAL_MASKS[CONCAVITY]);
    match (footprint.stroke.brush(), stamp_data) {
        (Brush::Plant, _) => area.lerp_towards(&mut channels.vegetation, 1.0, amount),
        (Brush::Clear, _) => area.lerp_towards(&mut channels.vegetation, -1.0, amount),
        (Brush::Rain, Some(stamp_data)) => {
            let rain_fraction = (amount / FULL_RAIN_AMOUNT).min(1.0);
            let per_deposit = 1.0 / (FULL_DEPOSIT * footprint.stroke.radius_m() as f32);
            area.lerp_towards(&mut channels.weathered, 1.0, rain_fraction);
            area.lerp_towards(&mut channels.rain_cell_m, footprint.finest_stamp_cell_m(), rain_fraction);
            area.update(&mut channels.flow, &stamp_data.streams, |flow, weight, stream| {
                lerp(flow, stream, weight * rain_fraction)
            });
            area.update(&mut channels.concavity, &stamp_data.streams, |concavity, weight, stream| {
                lerp(concavity, neutral_concavity + STREAM_CONCAVITY * stream, weight * rain_fraction)
            });
            area.update(&mut channels.sediment, &stamp_data.heights, |sediment, weight, rise_m| {
                at_most(at_least(sediment + weight * rise_m * per_deposit, 0.0), 1.0)
            });
        }
        (brush @ (Brush::Level | Brush::Ramp | Brush::Smooth), _) => {
            let erased = if brush == Brush::Smooth { amount } else { 1.0 };
            area.lerp_towards(&mut channels.weathered, 0.0, erased);
            area.lerp_towards(&mut channels.flow, 0.0, erased);
            area.lerp_towards(&mut channels.concavity, neutral_concavity, erased);
        }
        _ => {}
    }
}

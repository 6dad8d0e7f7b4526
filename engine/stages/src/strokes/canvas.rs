//! Ground that strokes are played on. Here each sample depends on itself alone, so neighbouring chunks agree to the bit.

use super::footprint::Footprint;
use super::limits::Limits;
use super::stamp::Print;
use std::sync::Arc;
use thalweg_edits::Brush;
use thalweg_kernels::grid::{ErosionMasks, FLOW, Patch, Rect, SEDIMENT, SHELTER, UNMARKED};
use thalweg_kernels::math::{at_least, at_most, byte, lerp, share};

/// Rain of this amount replaces the marks that were there.
const SOAKING: f32 = 0.5;
/// A deposit of this share of the radius fills the mark.
const FULL_DEPOSIT: f32 = 0.01;
/// How much of a hollow the strongest stream makes.
const STREAM_SHELTER: f32 = 0.25;

/// What strokes change besides the height.
#[derive(Clone)]
pub struct Dress {
    /// The marks of erosion, each from 0 to 1.
    flow: Vec<f32>,
    sediment: Vec<f32>,
    shelter: Vec<f32>,
    /// From −1 where all is cleared to 1 in a planted wood.
    pub growth: Vec<f32>,
    /// How far rain has worked it, from 0 to 1, and the width of the finest cells that the rain ran on.
    pub weathered: Vec<f32>,
    pub rain_cell_m: Vec<f32>,
}

impl Dress {
    pub fn of(patch: &Patch) -> Self {
        let mark = |which: usize| patch.masks.iter().map(|masks| share(masks[which])).collect();
        Self {
            flow: mark(FLOW),
            sediment: mark(SEDIMENT),
            shelter: mark(SHELTER),
            growth: vec![0.0; patch.rect.area()],
            weathered: vec![0.0; patch.rect.area()],
            rain_cell_m: vec![0.0; patch.rect.area()],
        }
    }

    pub fn mark(&self, index: usize, masks: &mut ErosionMasks) {
        masks[FLOW] = byte(self.flow[index]);
        masks[SEDIMENT] = byte(self.sediment[index]);
        masks[SHELTER] = byte(self.shelter[index]);
    }
}

#[derive(Clone)]
pub struct Canvas {
    pub rect: Rect,
    pub heights: Vec<f32>,
    pub limits: Arc<Limits>,
    /// `None` where only the heights are wanted.
    pub dress: Option<Dress>,
}

/// The samples that one stroke acts on.
struct Touch<'a> {
    rect: Rect,
    part: Rect,
    weights: &'a [f32],
}

impl Touch<'_> {
    /// Gives `change` each sample's value and weight, and what `given` has for it.
    #[inline(always)]
    fn each(&self, field: &mut [f32], given: &[f32], change: impl Fn(f32, f32, f32) -> f32) {
        let rows = self.weights.chunks_exact(self.part.width).zip(given.chunks_exact(self.part.width));
        for (samples, (weights, given)) in self.rect.rows_of(self.part).zip(rows) {
            for ((value, weight), given) in field[samples].iter_mut().zip(weights).zip(given) {
                let changed = change(*value, *weight, *given);
                *value = if *weight > 0.0 { changed } else { *value };
            }
        }
    }

    /// Takes each sample `share` of the way to `goal`, by its weight.
    #[inline(always)]
    fn towards(&self, field: &mut [f32], goal: f32, share: f32) {
        self.each(field, self.weights, |value, weight, _| lerp(value, goal, weight * share));
    }
}

impl Canvas {
    /// `print` is that of the stroke's stamp over `part`, if it has one.
    #[inline(always)]
    pub fn play(&mut self, footprint: &Footprint, part: Rect, print: Option<&Print>) {
        let brush = footprint.stroke.brush();
        let amount = footprint.stroke.amount() as f32;
        let weights = footprint.weights(part);
        let touch = Touch { rect: self.rect, part, weights: &weights };
        let heights = &mut self.heights;
        match (brush, print) {
            (Brush::Raise, _) => touch.each(heights, &weights, |height, weight, _| height + weight * amount),
            (Brush::Level, _) => touch.each(heights, &weights, |height, weight, _| lerp(amount, height, 1.0 - weight)),
            (Brush::Ramp, _) => touch
                .each(heights, &footprint.ramp_heights(part), |height, weight, goal| lerp(goal, height, 1.0 - weight)),
            (Brush::Smooth, Some(print)) => {
                touch.each(heights, &print.heights, |height, weight, smooth| lerp(height, smooth, weight * amount))
            }
            (Brush::Rain, Some(print)) => {
                touch.each(heights, &print.heights, |height, weight, rise| height + weight * rise)
            }
            _ => {}
        }
        for samples in self.rect.rows_of(part) {
            let limits = self.limits.lowest_m[samples.clone()].iter().zip(&self.limits.highest_m[samples.clone()]);
            for (height, (lowest_m, highest_m)) in heights[samples].iter_mut().zip(limits) {
                *height = at_most(at_least(*height, *lowest_m), *highest_m);
            }
        }
        if let Some(dress) = &mut self.dress {
            dress_up(dress, &touch, footprint, print);
        }
    }

    pub fn bytes(&self) -> usize {
        // With its two limits, and the six fields of its dress.
        (if self.dress.is_some() { 9 } else { 3 }) * size_of_val(&self.heights[..])
    }
}

#[inline(always)]
fn dress_up(dress: &mut Dress, touch: &Touch, footprint: &Footprint, print: Option<&Print>) {
    let amount = footprint.stroke.amount() as f32;
    let unsheltered = share(UNMARKED[SHELTER]);
    match (footprint.stroke.brush(), print) {
        (Brush::Plant, _) => touch.towards(&mut dress.growth, 1.0, amount),
        (Brush::Clear, _) => touch.towards(&mut dress.growth, -1.0, amount),
        (Brush::Rain, Some(print)) => {
            let soaked = (amount / SOAKING).min(1.0);
            let per_deposit = 1.0 / (FULL_DEPOSIT * footprint.stroke.radius_m() as f32);
            touch.towards(&mut dress.weathered, 1.0, soaked);
            touch.towards(&mut dress.rain_cell_m, footprint.finest_stamp_cell_m(), soaked);
            touch.each(&mut dress.flow, &print.streams, |flow, weight, stream| lerp(flow, stream, weight * soaked));
            touch.each(&mut dress.shelter, &print.streams, |shelter, weight, stream| {
                lerp(shelter, unsheltered + STREAM_SHELTER * stream, weight * soaked)
            });
            touch.each(&mut dress.sediment, &print.heights, |sediment, weight, rise_m| {
                at_most(at_least(sediment + weight * rise_m * per_deposit, 0.0), 1.0)
            });
        }
        (brush @ (Brush::Level | Brush::Ramp | Brush::Smooth), _) => {
            let wiped = if brush == Brush::Smooth { amount } else { 1.0 };
            touch.towards(&mut dress.weathered, 0.0, wiped);
            touch.towards(&mut dress.flow, 0.0, wiped);
            touch.towards(&mut dress.shelter, unsheltered, wiped);
        }
        _ => {}
    }
}

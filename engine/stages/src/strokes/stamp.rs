//! Stamps: the precomputed result of one rain or smoothing stroke on one LOD level.

use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{at_least, at_most, byte, from_byte};

/// A stamp's values over a rectangle of samples, as uncompressed floats.
pub struct StampData {
    /// For rain, the change in height. For smoothing, the smoothed height itself.
    pub heights: Vec<f32>,
    /// For rain, how much water ran over each sample, from 0 to 1. Empty for smoothing, and where only heights are
    /// needed.
    pub streams: Vec<f32>,
}

impl StampData {
    pub fn blank(rect: Rect, has_streams: bool) -> Self {
        Self { heights: vec![0.0; rect.area()], streams: vec![0.0; if has_streams { rect.area() } else { 0 }] }
    }
}

/// A [`StampData`] that is quantised to three bytes per sample, because a stamp tile may hold thousands of stamps.
pub struct Stamp {
    /// The index of the stamp's stroke in the list of edits.
    pub stroke_index: usize,
    pub rect: Rect,
    min_m: f32,
    step_m: f32,
    quantised: Vec<u16>,
    streams: Vec<u8>,
}

/// Returns the minimum and the maximum of `values`, with a loop that vectorises.
#[inline(always)]
fn extremes(values: &[f32]) -> [f32; 2] {
    const LANES: usize = 16;
    let mut lows = [values[0]; LANES];
    let mut highs = lows;
    let (blocks, rest) = values.as_chunks::<LANES>();
    for block in blocks {
        lows = std::array::from_fn(|lane| at_most(lows[lane], block[lane]));
        highs = std::array::from_fn(|lane| at_least(highs[lane], block[lane]));
    }
    thalweg_kernels::math::extremes(lows.into_iter().chain(highs).chain(rest.iter().copied()))
}

#[inline(always)]
fn quantise(quantised: f32) -> u16 {
    // As in `byte`, adding 2^23 leaves the rounded integer in the low bits.
    (at_most(quantised, f32::from(u16::MAX)) + 8_388_608.0).to_bits() as u16
}

impl Stamp {
    #[inline(always)]
    pub fn new(stroke_index: usize, rect: Rect, stamp_data: &StampData) -> Self {
        assert_eq!(stamp_data.heights.len(), rect.area(), "the print does not fit its rectangle");
        let [min_m, max_m] = extremes(&stamp_data.heights);
        let step_m = ((max_m - min_m) / f32::from(u16::MAX)).max(f32::MIN_POSITIVE);
        let quantised = stamp_data.heights.iter().map(|height_m| quantise((height_m - min_m) / step_m)).collect();
        Self {
            stroke_index,
            rect,
            min_m,
            step_m,
            quantised,
            streams: stamp_data.streams.iter().copied().map(byte).collect(),
        }
    }

    /// Adds the stamp's values to `stamp_data`, which covers `rect`. Each value is multiplied by the weight of its
    /// column and that of its row in `rect`.
    #[inline(always)]
    pub fn add_to(&self, stamp_data: &mut StampData, rect: Rect, [by_column, by_row]: [&[f32]; 2]) {
        let shared = self.rect.overlap(rect);
        if shared.area() == 0 {
            return;
        }
        let by_column = &by_column[(shared.x - rect.x) as usize..][..shared.width];
        let by_row = &by_row[(shared.z - rect.z) as usize..];
        for ((from, to), row_weight) in self.rect.rows_of(shared).zip(rect.rows_of(shared)).zip(by_row) {
            for ((sum, quantised), weight) in
                stamp_data.heights[to.clone()].iter_mut().zip(&self.quantised[from.clone()]).zip(by_column)
            {
                *sum += (self.min_m + f32::from(*quantised) * self.step_m) * (weight * row_weight);
            }
            if !stamp_data.streams.is_empty() {
                for ((sum, stream), weight) in stamp_data.streams[to].iter_mut().zip(&self.streams[from]).zip(by_column)
                {
                    *sum += from_byte(*stream) * (weight * row_weight);
                }
            }
        }
    }

    /// Decodes this stamp's heights over `part`, without blending in the stamps of neighbouring tiles.
    #[inline(always)]
    pub fn stamp_data(&self, part: Rect) -> StampData {
        let mut stamp_data = StampData::blank(part, false);
        let whole = vec![1.0; part.width.max(part.depth)];
        self.add_to(&mut stamp_data, part, [&whole; 2]);
        stamp_data
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.quantised[..]) + self.streams.len()
    }
}

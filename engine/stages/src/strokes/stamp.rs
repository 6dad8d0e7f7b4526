//! What one stroke of rain or smoothing came to on one level.

use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{at_least, at_most, byte, share};

/// A stamp's values over some samples.
pub struct Print {
    /// Of rain, how much higher the ground has become. Of smoothing, the smooth ground.
    pub heights: Vec<f32>,
    /// Of rain, how much water ran there, from 0 to 1. Otherwise empty.
    pub streams: Vec<f32>,
}

impl Print {
    pub fn blank(rect: Rect, has_streams: bool) -> Self {
        Self { heights: vec![0.0; rect.area()], streams: vec![0.0; if has_streams { rect.area() } else { 0 }] }
    }
}

/// A [`Print`] in three bytes a sample, since a tile may hold thousands.
pub struct Stamp {
    /// That of its stroke in the list.
    pub place: usize,
    pub rect: Rect,
    lowest_m: f32,
    step_m: f32,
    steps: Vec<u16>,
    streams: Vec<u8>,
}

/// The least and the most, in a loop that vectorises.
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
fn nearest_step(steps: f32) -> u16 {
    // As in `byte`, adding 2^23 leaves the rounded integer in the low bits.
    (at_most(steps, f32::from(u16::MAX)) + 8_388_608.0).to_bits() as u16
}

impl Stamp {
    #[inline(always)]
    pub fn new(place: usize, rect: Rect, print: &Print) -> Self {
        assert_eq!(print.heights.len(), rect.area(), "the print does not fit its rectangle");
        let [lowest_m, highest_m] = extremes(&print.heights);
        let step_m = ((highest_m - lowest_m) / f32::from(u16::MAX)).max(f32::MIN_POSITIVE);
        let steps = print.heights.iter().map(|height_m| nearest_step((height_m - lowest_m) / step_m)).collect();
        Self { place, rect, lowest_m, step_m, steps, streams: print.streams.iter().copied().map(byte).collect() }
    }

    /// Adds itself to a print over `rect`, weighted by column and by row.
    #[inline(always)]
    pub fn add_to(&self, print: &mut Print, rect: Rect, [by_column, by_row]: [&[f32]; 2]) {
        let shared = self.rect.overlap(rect);
        if shared.area() == 0 {
            return;
        }
        let by_column = &by_column[(shared.x - rect.x) as usize..][..shared.width];
        let by_row = &by_row[(shared.z - rect.z) as usize..];
        for ((from, to), row_weight) in self.rect.rows_of(shared).zip(rect.rows_of(shared)).zip(by_row) {
            for ((sum, steps), weight) in
                print.heights[to.clone()].iter_mut().zip(&self.steps[from.clone()]).zip(by_column)
            {
                *sum += (self.lowest_m + f32::from(*steps) * self.step_m) * (weight * row_weight);
            }
            if !print.streams.is_empty() {
                for ((sum, stream), weight) in print.streams[to].iter_mut().zip(&self.streams[from]).zip(by_column) {
                    *sum += share(*stream) * (weight * row_weight);
                }
            }
        }
    }

    /// Its own heights over `part`, with no neighbour's blended in.
    #[inline(always)]
    pub fn print(&self, part: Rect) -> Print {
        let mut print = Print::blank(part, false);
        let whole = vec![1.0; part.width.max(part.depth)];
        self.add_to(&mut print, part, [&whole; 2]);
        print
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.steps[..]) + self.streams.len()
    }
}

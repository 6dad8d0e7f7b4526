//! Stores and resamples rectangles of samples, on the DEM's own grid or on one that is coarser by a power of two.

use glam::{DVec2, I64Vec2};
use thalweg_kernels::math::lerp;
use thalweg_kernels::upsample::between;

/// A rectangle of sample coordinates, from `low` (inclusive) to `high` (exclusive).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SampleRect {
    pub low: I64Vec2,
    pub high: I64Vec2,
}

impl SampleRect {
    pub fn new(low: I64Vec2, high: I64Vec2) -> Self {
        Self { low, high: high.max(low) }
    }

    pub fn width(self) -> usize {
        (self.high.x - self.low.x) as usize
    }

    pub fn depth(self) -> usize {
        (self.high.y - self.low.y) as usize
    }

    pub fn count(self) -> usize {
        self.width() * self.depth()
    }

    pub fn grown(self, margin: i64) -> Self {
        Self::new(self.low - margin, self.high + margin)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn contains(self, coords: I64Vec2) -> bool {
        coords.cmpge(self.low).all() && coords.cmplt(self.high).all()
    }

    /// Returns the samples of the next coarser mip that lie in this rectangle or next to it.
    pub fn halved(self) -> Self {
        Self::new(self.low >> 1, (self.high >> 1u32) + 1)
    }

    /// Splits the rectangle into bands of `rows` whole rows, so that callers need no temporary buffer as large as the
    /// DEM.
    pub fn bands(self, rows: usize) -> impl Iterator<Item = Self> {
        let band =
            move |first: i64| Self::new(self.low.with_y(first), self.high.with_y(self.high.y.min(first + rows as i64)));
        (self.low.y..self.high.y).step_by(rows).map(band)
    }

    #[inline]
    pub fn index(self, coords: I64Vec2) -> usize {
        (coords.y - self.low.y) as usize * self.width() + (coords.x - self.low.x) as usize
    }

    pub fn all_coords(self) -> impl Iterator<Item = I64Vec2> {
        (self.low.y..self.high.y).flat_map(move |z| (self.low.x..self.high.x).map(move |x| I64Vec2::new(x, z)))
    }
}

/// A rectangle of values in row-major order. By default the values are heights, and NaN means that there is no data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Raster<T = f32> {
    pub rect: SampleRect,
    pub values: Vec<T>,
}

impl<T: Copy> Raster<T> {
    pub fn filled(rect: SampleRect, value: T) -> Self {
        Self { rect, values: vec![value; rect.count()] }
    }

    /// Builds a raster by calling `band` for each band of rows in turn.
    pub fn from_bands(rect: SampleRect, mut band: impl FnMut(SampleRect) -> Self) -> Self {
        const ROWS: usize = 128;
        let mut values = Vec::with_capacity(rect.count());
        rect.bands(ROWS).for_each(|part| values.extend(band(part).values));
        Self { rect, values }
    }

    #[inline]
    pub fn get(&self, coords: I64Vec2) -> Option<T> {
        self.rect.contains(coords).then(|| self.values[self.rect.index(coords)])
    }

    /// Returns the value at `coords`, which are clamped to the raster's edges.
    #[inline]
    pub fn get_clamped(&self, coords: I64Vec2) -> T {
        self.values[self.rect.index(coords.clamp(self.rect.low, self.rect.high - 1))]
    }

    pub fn paste(&mut self, other: &Self) {
        let shared = self.rect.intersection(other.rect);
        for row in (shared.low.y..shared.high.y).filter(|_| shared.width() > 0) {
            let first = shared.low.with_y(row);
            let from = &other.values[other.rect.index(first)..][..shared.width()];
            self.values[self.rect.index(first)..][..shared.width()].copy_from_slice(from);
        }
    }

    /// Returns the values in `rect`, with `fill_value` wherever `rect` extends beyond this raster.
    pub fn crop(&self, rect: SampleRect, fill_value: T) -> Self {
        let mut part = Self::filled(rect, fill_value);
        part.paste(self);
        part
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Raster<U> {
        Raster { rect: self.rect, values: self.values.iter().copied().map(change).collect() }
    }
}

/// Interpolates between the four samples around `at`, which is in cells.
#[inline]
pub fn bilinear(at: DVec2, value: impl Fn(I64Vec2) -> f32) -> f32 {
    let first = at.floor().as_i64vec2();
    let fraction = (at - at.floor()).as_vec2();
    let row = |first: I64Vec2| lerp(value(first), value(first + I64Vec2::X), fraction.x);
    lerp(row(first), row(first + I64Vec2::Y), fraction.y)
}

/// Averages three samples with the weights 1, 2, 1, skipping NaNs. A neighbour is averaged in only together with the
/// opposite one, because otherwise a slope would shift at the edge of the data.
#[inline(always)]
fn mean(before: f32, here: f32, after: f32) -> f32 {
    let sides = 0.5 * (before + after);
    match [here.is_nan(), sides.is_nan()] {
        [false, false] => 0.5 * (here + sides),
        [false, true] => here,
        [true, false] => sides,
        [true, true] => before.max(after),
    }
}

impl Raster {
    /// Computes `rect` by averaging the next finer mip. `finer` returns any rectangle of that mip.
    pub fn downsampled(rect: SampleRect, finer: impl Fn(SampleRect) -> Self) -> Self {
        let finer = finer(SampleRect::new(2 * rect.low - 1, 2 * rect.high));
        let width = finer.rect.width();
        let mut values = Vec::with_capacity(rect.count());
        let mut joined = vec![0.0; width];
        for rows in finer.values.windows(3 * width).step_by(2 * width) {
            for (column, value) in joined.iter_mut().enumerate() {
                *value = mean(rows[column], rows[width + column], rows[2 * width + column]);
            }
            values.extend(joined.windows(3).step_by(2).map(|three| mean(three[0], three[1], three[2])));
        }
        Self { rect, values }
    }

    /// Computes `rect` by cubic interpolation of the next coarser mip. `coarser` returns any rectangle of that mip.
    pub fn upsampled(rect: SampleRect, coarser: impl FnOnce(SampleRect) -> Self) -> Self {
        let coarser = coarser(rect.halved().grown(2));
        let first = rect.low - 2 * coarser.rect.low;
        let width = rect.width();
        let mut wide = Vec::with_capacity(width * coarser.rect.depth());
        for row in coarser.values.chunks_exact(coarser.rect.width()) {
            let value = |at: usize| match &row[at / 2 - 1..][..4] {
                four if at.is_multiple_of(2) => four[1],
                four => between(four[0], four[1], four[2], four[3]),
            };
            wide.extend((first.x as usize..).take(width).map(value));
        }
        let mut values = Vec::with_capacity(rect.count());
        for at in (first.y as usize..).take(rect.depth()) {
            let [before, from, to, after] = [0, 1, 2, 3].map(|step| &wide[(at / 2 - 1 + step) * width..][..width]);
            if at.is_multiple_of(2) {
                values.extend_from_slice(from);
            } else {
                values
                    .extend((0..width).map(|column| between(before[column], from[column], to[column], after[column])));
            }
        }
        Self { rect, values }
    }
}

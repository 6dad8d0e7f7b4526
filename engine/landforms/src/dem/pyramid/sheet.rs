//! Rectangles of samples on the map's own lattice, or on one that is a power of two coarser.

use glam::{DVec2, I64Vec2};
use thalweg_kernels::math::lerp;
use thalweg_kernels::upsample::between;

/// From `low` up to, and without, `high`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Span {
    pub low: I64Vec2,
    pub high: I64Vec2,
}

impl Span {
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

    pub fn overlap(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn holds(self, place: I64Vec2) -> bool {
        place.cmpge(self.low).all() && place.cmplt(self.high).all()
    }

    /// The samples of the next coarser lattice that lie on it or beside it.
    pub fn halved(self) -> Self {
        Self::new(self.low >> 1, (self.high >> 1u32) + 1)
    }

    /// In parts of whole rows, so that nothing the size of the map is held twice.
    pub fn bands(self, rows: usize) -> impl Iterator<Item = Self> {
        let band =
            move |first: i64| Self::new(self.low.with_y(first), self.high.with_y(self.high.y.min(first + rows as i64)));
        (self.low.y..self.high.y).step_by(rows).map(band)
    }

    #[inline]
    pub fn index(self, place: I64Vec2) -> usize {
        (place.y - self.low.y) as usize * self.width() + (place.x - self.low.x) as usize
    }

    pub fn places(self) -> impl Iterator<Item = I64Vec2> {
        (self.low.y..self.high.y).flat_map(move |z| (self.low.x..self.high.x).map(move |x| I64Vec2::new(x, z)))
    }
}

/// Of heights, in which NaN is unknown, unless it says otherwise.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Sheet<T = f32> {
    pub span: Span,
    pub values: Vec<T>,
}

impl<T: Copy> Sheet<T> {
    pub fn filled(span: Span, value: T) -> Self {
        Self { span, values: vec![value; span.count()] }
    }

    /// Made band by band.
    pub fn gathered(span: Span, mut band: impl FnMut(Span) -> Self) -> Self {
        const ROWS: usize = 128;
        let mut values = Vec::with_capacity(span.count());
        span.bands(ROWS).for_each(|part| values.extend(band(part).values));
        Self { span, values }
    }

    #[inline]
    pub fn get(&self, place: I64Vec2) -> Option<T> {
        self.span.holds(place).then(|| self.values[self.span.index(place)])
    }

    /// Its edges go on for ever.
    #[inline]
    pub fn nearest(&self, place: I64Vec2) -> T {
        self.values[self.span.index(place.clamp(self.span.low, self.span.high - 1))]
    }

    pub fn paste(&mut self, other: &Self) {
        let shared = self.span.overlap(other.span);
        for row in (shared.low.y..shared.high.y).filter(|_| shared.width() > 0) {
            let first = shared.low.with_y(row);
            let from = &other.values[other.span.index(first)..][..shared.width()];
            self.values[self.span.index(first)..][..shared.width()].copy_from_slice(from);
        }
    }

    /// `elsewhere` is for what it does not hold.
    pub fn over(&self, span: Span, elsewhere: T) -> Self {
        let mut part = Self::filled(span, elsewhere);
        part.paste(self);
        part
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Sheet<U> {
        Sheet { span: self.span, values: self.values.iter().copied().map(change).collect() }
    }
}

/// Between the four samples around `at`, which is in cells.
#[inline]
pub fn bilinear(at: DVec2, value: impl Fn(I64Vec2) -> f32) -> f32 {
    let first = at.floor().as_i64vec2();
    let share = (at - at.floor()).as_vec2();
    let row = |first: I64Vec2| lerp(value(first), value(first + I64Vec2::X), share.x);
    lerp(row(first), row(first + I64Vec2::Y), share.y)
}

/// Weighs 1, 2, 1. A neighbour counts only with its opposite, or a slope would shift at the edge of what is known.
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

impl Sheet {
    /// The means over `span` of the next finer lattice, which `finer` gives.
    pub fn means(span: Span, finer: impl Fn(Span) -> Self) -> Self {
        let finer = finer(Span::new(2 * span.low - 1, 2 * span.high));
        let width = finer.span.width();
        let mut values = Vec::with_capacity(span.count());
        let mut joined = vec![0.0; width];
        for rows in finer.values.windows(3 * width).step_by(2 * width) {
            for (column, value) in joined.iter_mut().enumerate() {
                *value = mean(rows[column], rows[width + column], rows[2 * width + column]);
            }
            values.extend(joined.windows(3).step_by(2).map(|three| mean(three[0], three[1], three[2])));
        }
        Self { span, values }
    }

    /// Cubic interpolation over `span` of the next coarser lattice, which `coarser` gives.
    pub fn doubled(span: Span, coarser: impl FnOnce(Span) -> Self) -> Self {
        let coarser = coarser(span.halved().grown(2));
        let first = span.low - 2 * coarser.span.low;
        let width = span.width();
        let mut wide = Vec::with_capacity(width * coarser.span.depth());
        for row in coarser.values.chunks_exact(coarser.span.width()) {
            let value = |at: usize| match &row[at / 2 - 1..][..4] {
                four if at.is_multiple_of(2) => four[1],
                four => between(four[0], four[1], four[2], four[3]),
            };
            wide.extend((first.x as usize..).take(width).map(value));
        }
        let mut values = Vec::with_capacity(span.count());
        for at in (first.y as usize..).take(span.depth()) {
            let [before, from, to, after] = [0, 1, 2, 3].map(|step| &wide[(at / 2 - 1 + step) * width..][..width]);
            if at.is_multiple_of(2) {
                values.extend_from_slice(from);
            } else {
                values
                    .extend((0..width).map(|column| between(before[column], from[column], to[column], after[column])));
            }
        }
        Self { span, values }
    }
}

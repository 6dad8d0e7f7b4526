//! Resamples values from one LOD level to another.
//!
//! Each output value depends on its position alone, so it is the same in every chunk that contains that position.

use crate::grid::Rect;

/// An interpolation kernel. It returns the weights of four consecutive samples, for a position at the given fraction of
/// the interval from the second sample to the third.
pub type Taps = fn(f32) -> [f32; 4];

pub fn linear(fraction: f32) -> [f32; 4] {
    [0.0, 1.0 - fraction, fraction, 0.0]
}

/// The spline of Catmull and Rom (1974), which passes through the samples and has no creases.
pub fn cubic(fraction: f32) -> [f32; 4] {
    let complement = 1.0 - fraction;
    let bend = 0.5 * fraction * complement;
    [
        -bend * complement,
        complement + bend * (2.0 - 3.0 * fraction),
        fraction + bend * (2.0 - 3.0 * complement),
        -bend * fraction,
    ]
}

/// Converts the lattice coordinate `index` from level `from` to level `to`, rounding down.
#[inline(always)]
fn locate(index: i64, from: u8, to: u8) -> i64 {
    if to >= from { index >> (to - from) } else { index << (from - to) }
}

/// Returns the samples of `level` that are needed to resample to `target`.
#[inline]
pub fn source_rect(target: Rect, level: u8) -> Rect {
    let span = |first: i64, count: usize| {
        let [from, to] = [first, first + count as i64 - 1].map(|index| locate(index, target.level, level));
        (from - 1, (to - from) as usize + 4)
    };
    let (x, width) = span(target.x, target.width);
    let (z, depth) = span(target.z, target.depth);
    Rect { level, x, z, width, depth }
}

/// Resamples `values`, which cover `source`, to `target`. `source` must be the [`source_rect`] of `target`.
#[inline(always)]
pub fn resample(source: Rect, values: &[f32], target: Rect, taps: Taps) -> Vec<f32> {
    assert_eq!(source, source_rect(target, source.level), "the source does not fit the target");
    let mut out = Vec::with_capacity(target.area());
    if source.level <= target.level {
        // Every sample of the target coincides with a sample of the source, so the values are only copied.
        let stride = 1 << (target.level - source.level);
        for row in values.chunks_exact(source.width).skip(1).step_by(stride).take(target.depth) {
            match stride {
                1 => out.extend_from_slice(&row[1..][..target.width]),
                _ => out.extend(row[1..].iter().step_by(stride).take(target.width)),
            }
        }
        return out;
    }
    let ratio = 1 << (source.level - target.level);
    let weights: Vec<[f32; 4]> = (0..ratio).map(|step| taps(step as f32 / ratio as f32)).collect();
    let by_tap = [0, 1, 2, 3].map(|tap| weights.iter().map(|four| four[tap]).collect::<Vec<f32>>());
    let skipped = target.x.rem_euclid(ratio as i64) as usize;
    let mut whole_row = vec![0.0; (source.width - 3) * ratio];
    let mut wide = Vec::with_capacity(source.depth * target.width);
    for row in values.chunks_exact(source.width) {
        // With a small ratio the intervals are short, and a constant ratio lets the compiler vectorise across them.
        match ratio {
            2 => upsample_row(row, 2, &by_tap, &mut whole_row),
            4 => upsample_row(row, 4, &by_tap, &mut whole_row),
            8 => upsample_row(row, 8, &by_tap, &mut whole_row),
            _ => upsample_row(row, ratio, &by_tap, &mut whole_row),
        }
        wide.extend_from_slice(&whole_row[skipped..][..target.width]);
    }
    out.resize(target.area(), 0.0);
    for (z, out) in (target.z..).zip(out.chunks_exact_mut(target.width)) {
        let first = (locate(z, target.level, source.level) - 1 - source.z) as usize;
        let weights = weights[z.rem_euclid(ratio as i64) as usize];
        let [a, b, c, d] = [0, 1, 2, 3].map(|row| &wide[(first + row) * target.width..][..target.width]);
        for (x, out) in out.iter_mut().enumerate().take(target.width) {
            *out = (a[x] * weights[0] + b[x] * weights[1]) + (c[x] * weights[2] + d[x] * weights[3]);
        }
    }
    out
}

/// Interpolates `ratio` samples in each interval of a row, except for its first and last interval.
#[inline(always)]
fn upsample_row(row: &[f32], ratio: usize, by_tap: &[Vec<f32>; 4], out: &mut [f32]) {
    let [a, b, c, d] = by_tap.each_ref().map(|weights| &weights[..ratio]);
    for (neighbours, out) in row.windows(4).zip(out.chunks_exact_mut(ratio)) {
        for step in 0..ratio {
            out[step] = (neighbours[0] * a[step] + neighbours[1] * b[step])
                + (neighbours[2] * c[step] + neighbours[3] * d[step]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_stays_a_plane_on_finer_and_coarser_levels() {
        let plane = |rect: Rect| -> Vec<f32> {
            let at = |sample: usize| rect.position(sample % rect.width, sample / rect.width).as_vec2();
            (0..rect.area()).map(|sample| 0.5 * at(sample).x - 2.0 * at(sample).y).collect()
        };
        let target = Rect { level: 2, x: -13, z: 5, width: 21, depth: 9 };
        for (level, taps) in
            [(0, cubic as Taps), (2, cubic), (3, cubic), (4, cubic), (7, cubic), (5, cubic), (5, linear)]
        {
            let source = source_rect(target, level);
            let read = resample(source, &plane(source), target, taps);
            assert_eq!(read.len(), target.area());
            assert!(read.iter().zip(plane(target)).all(|(read, true_value)| (read - true_value).abs() < 1e-4));
        }
    }
}

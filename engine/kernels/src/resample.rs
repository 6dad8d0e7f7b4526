//! Reads one level's samples at those of another. Each result depends on its position alone, so it is the same in
//! every chunk that has it.

use crate::grid::Rect;

/// The weights of the four samples around a place that is so far from the second to the third.
pub type Taps = fn(f32) -> [f32; 4];

pub fn linear(share: f32) -> [f32; 4] {
    [0.0, 1.0 - share, share, 0.0]
}

/// The spline of Catmull and Rom (1974), which goes through the samples and has no creases.
pub fn cubic(share: f32) -> [f32; 4] {
    let rest = 1.0 - share;
    let bend = 0.5 * share * rest;
    [-bend * rest, rest + bend * (2.0 - 3.0 * share), share + bend * (2.0 - 3.0 * rest), -bend * share]
}

/// The sample of level `to` at or before one of level `from`.
#[inline(always)]
fn locate(index: i64, from: u8, to: u8) -> i64 {
    if to >= from { index >> (to - from) } else { index << (from - to) }
}

/// The samples of `level` that `target` is read from.
#[inline]
pub fn source_of(target: Rect, level: u8) -> Rect {
    let span = |first: i64, count: usize| {
        let [from, to] = [first, first + count as i64 - 1].map(|index| locate(index, target.level, level));
        (from - 1, (to - from) as usize + 4)
    };
    let (x, width) = span(target.x, target.width);
    let (z, depth) = span(target.z, target.depth);
    Rect { level, x, z, width, depth }
}

/// `values` lie over `source`, which must be [`source_of`] the target.
#[inline(always)]
pub fn resample(source: Rect, values: &[f32], target: Rect, taps: Taps) -> Vec<f32> {
    assert_eq!(source, source_of(target, source.level), "the source does not fit the target");
    let mut out = Vec::with_capacity(target.area());
    if source.level <= target.level {
        // Every sample of the target is one of the source.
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
        // A ratio that the compiler knows lets it vectorise across the intervals, which are then short.
        match ratio {
            2 => widen(row, 2, &by_tap, &mut whole_row),
            4 => widen(row, 4, &by_tap, &mut whole_row),
            8 => widen(row, 8, &by_tap, &mut whole_row),
            _ => widen(row, ratio, &by_tap, &mut whole_row),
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

/// Puts `ratio` samples into each interval of a row but its first and last.
#[inline(always)]
fn widen(row: &[f32], ratio: usize, by_tap: &[Vec<f32>; 4], out: &mut [f32]) {
    let [a, b, c, d] = by_tap.each_ref().map(|weights| &weights[..ratio]);
    for (near, out) in row.windows(4).zip(out.chunks_exact_mut(ratio)) {
        for step in 0..ratio {
            out[step] = (near[0] * a[step] + near[1] * b[step]) + (near[2] * c[step] + near[3] * d[step]);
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
            let source = source_of(target, level);
            let read = resample(source, &plane(source), target, taps);
            assert_eq!(read.len(), target.area());
            assert!(read.iter().zip(plane(target)).all(|(read, true_value)| (read - true_value).abs() < 1e-4));
        }
    }
}

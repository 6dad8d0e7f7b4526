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

/// The sample of level `to` at or before one of level `from`, and how far beyond it that lies.
#[inline(always)]
fn locate(index: i64, from: u8, to: u8) -> (i64, f32) {
    match to.checked_sub(from) {
        Some(halvings) => (index >> halvings, (index & ((1 << halvings) - 1)) as f32 / (1 << halvings) as f32),
        None => (index << (from - to), 0.0),
    }
}

/// The samples of `level` that `target` is read from.
pub fn source_of(target: Rect, level: u8) -> Rect {
    let span = |first: i64, count: usize| {
        let [from, to] = [first, first + count as i64 - 1].map(|index| locate(index, target.level, level).0);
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
    let reading = |index: i64, first: i64| {
        let (before, share) = locate(index, target.level, source.level);
        ((before - 1 - first) as usize, taps(share))
    };
    let mut out = Vec::with_capacity(target.area());
    if source.level <= target.level {
        // Every sample of the target is one of the source.
        let stride = 1 << (target.level - source.level);
        for row in values.chunks_exact(source.width).skip(1).step_by(stride).take(target.depth) {
            out.extend(row[1..].iter().step_by(stride).take(target.width));
        }
        return out;
    }
    let columns: Vec<(usize, [f32; 4])> = (0..target.width as i64).map(|x| reading(target.x + x, source.x)).collect();
    let mut wide = Vec::with_capacity(source.depth * target.width);
    for row in values.chunks_exact(source.width) {
        wide.extend(columns.iter().map(|(first, weights)| {
            let near = &row[*first..][..4];
            (near[0] * weights[0] + near[1] * weights[1]) + (near[2] * weights[2] + near[3] * weights[3])
        }));
    }
    for z in target.z..target.z + target.depth as i64 {
        let (first, weights) = reading(z, source.z);
        let [a, b, c, d] = [0, 1, 2, 3].map(|row| &wide[(first + row) * target.width..][..target.width]);
        let rows = a.iter().zip(b).zip(c).zip(d);
        out.extend(rows.map(|(((a, b), c), d)| (a * weights[0] + b * weights[1]) + (c * weights[2] + d * weights[3])));
    }
    out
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
        for (level, taps) in [(0, cubic as Taps), (2, cubic), (3, cubic), (5, cubic), (5, linear)] {
            let source = source_of(target, level);
            let read = resample(source, &plane(source), target, taps);
            assert_eq!(read.len(), target.area());
            assert!(read.iter().zip(plane(target)).all(|(read, true_value)| (read - true_value).abs() < 1e-4));
        }
    }
}

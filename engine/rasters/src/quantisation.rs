//! Estimates the quantisation step of a map's values.
//!
//! The step may be a whole metre or one grey level of an 8-bit image, for example. It is found from the values alone,
//! so it is detected even if the map has since been saved in another format.

const SAMPLES: usize = 1 << 16;
/// The sampling stride is based on a prime, so that the samples are spread over all columns.
const STRIDE: usize = 7919;
/// If a map has fewer distinct values than this, the differences between them may be real terrain and not quantisation.
const MIN_DISTINCT_VALUES: usize = 16;
/// Quantised values repeat. A step is estimated only if each distinct value occurs this often on average.
const MIN_REPEATS: usize = 4;

/// The quantisation step of `values`, or 0 if they are not quantised.
pub fn step(values: &[f32]) -> f32 {
    let mut levels: Vec<f32> = match values.len() {
        count if count <= SAMPLES => values.to_vec(),
        count => (0..SAMPLES).map(|index| values[index * (count / SAMPLES * STRIDE + 1) % count]).collect(),
    };
    levels.retain(|value| !value.is_nan());
    let count = levels.len();
    levels.sort_unstable_by(f32::total_cmp);
    levels.dedup();
    if levels.len() < MIN_DISTINCT_VALUES || levels.len() * MIN_REPEATS > count {
        return f32::from(levels.iter().all(|level| level.fract() == 0.0));
    }
    let mut gaps: Vec<f32> = levels.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable_by(f32::total_cmp);
    gaps[gaps.len() / 4]
}

//! Small maths functions whose results are bit-identical on every platform.

use glam::Vec2;

#[inline(always)]
pub fn lerp(from: f32, to: f32, fraction: f32) -> f32 {
    from + (to - from) * fraction
}

/// Returns the larger argument. Unlike `f32::max`, this compiles to one instruction.
#[inline(always)]
pub fn at_least(value: f32, min: f32) -> f32 {
    if value > min { value } else { min }
}

#[inline(always)]
pub fn at_most(value: f32, max: f32) -> f32 {
    if value < max { value } else { max }
}

/// Returns 0 at `from`, 1 at `to`, and a smooth curve between them. `from` may be larger than `to`.
#[inline(always)]
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) * (1.0 / (to - from))).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Returns nearly the sine of an angle that is given in turns. It is made of parabolas, so that it vectorises.
#[inline(always)]
pub fn wave(turns: f32) -> f32 {
    let centred = turns.floor() + 0.5 - turns;
    8.0 * centred * (1.0 - 2.0 * centred.abs())
}

/// Converts a fraction from 0 to 1 to the nearest byte from 0 to 255.
#[inline(always)]
pub fn byte(fraction: f32) -> u8 {
    // Adding 2^23 leaves the rounded integer in the low bits, and vectorises where a cast does not.
    (fraction.clamp(0.0, 1.0) * 255.0 + 8_388_608.0).to_bits() as u8
}

/// Converts a byte to a fraction from 0 to 1. It is the inverse of [`byte`].
#[inline(always)]
pub fn from_byte(byte: u8) -> f32 {
    f32::from(byte) * (1.0 / 255.0)
}

pub fn tan_deg(degrees: f32) -> f32 {
    libm::tanf(degrees.clamp(-89.9, 89.9).to_radians())
}

/// The unit vector in x and z of a compass bearing in degrees.
pub fn bearing(degrees: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(degrees.to_radians());
    Vec2::new(sin, -cos)
}

/// Returns the fraction, from 0 to 1, along the segment from `a` to `b` at which the segment is nearest to `point`.
#[inline(always)]
pub fn along_segment(point: Vec2, a: Vec2, b: Vec2) -> f32 {
    ((point - a).dot(b - a) / (b - a).length_squared().max(1e-6)).clamp(0.0, 1.0)
}

/// One iteration of Chaikin's corner cutting (1974), which doubles the number of a polyline's points. An open polyline
/// keeps its end points.
pub fn cut_corners<T: Copy>(points: &[T], closed: bool, mix: impl Fn(T, T, f32) -> T) -> Vec<T> {
    let count = points.len();
    let mut out = Vec::with_capacity(2 * count);
    out.extend(points.first().filter(|_| !closed));
    for index in 0..count.saturating_sub(usize::from(!closed)) {
        let from = points[index];
        let to = points[(index + 1) % count];
        out.extend([mix(from, to, 0.25), mix(from, to, 0.75)]);
    }
    out.extend(points.last().filter(|_| !closed));
    out
}

/// A pair of edges for [`smoothstep`], so that a tuned transition has one name.
#[derive(Debug, Clone, Copy)]
pub struct Ramp(pub f32, pub f32);

impl Ramp {
    /// Returns 0 at the first edge, 1 at the second, and a smooth curve between them.
    #[inline(always)]
    pub fn at(self, value: f32) -> f32 {
        smoothstep(self.0, self.1, value)
    }
}

/// Returns the minimum and the maximum of `values`. If there are no values, the minimum is greater than the maximum.
#[inline]
pub fn extremes(values: impl IntoIterator<Item = f32>) -> [f32; 2] {
    values.into_iter().fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(value), high.max(value)])
}

/// Returns the minimum and maximum corners of the box around `points`. If there are no points, the minimum is greater
/// than the maximum.
pub fn bounding_box(points: impl IntoIterator<Item = Vec2>) -> [Vec2; 2] {
    points.into_iter().fold([Vec2::MAX, Vec2::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

/// Returns the value below which `fraction` of `values` lie, or 0 if there are no values.
pub fn quantile(values: impl Iterator<Item = f32>, fraction: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let rank = (values.len().saturating_sub(1) as f32 * fraction) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
}

/// Blurs a grid in place with the kernel 1, 2, 1 along both axes.
pub fn blur(field: &mut [f32], width: usize) {
    for step in [1, width] {
        let before = field.to_vec();
        for ((value, behind), ahead) in field[step..].iter_mut().zip(&before).zip(&before[2 * step..]) {
            *value = 0.5 * *value + 0.25 * (behind + ahead);
        }
    }
}

/// Returns the weighted sum of each value and those that follow it at intervals of `step`. The last values have too few
/// successors, so the result is shorter than the input.
#[inline(always)]
pub fn convolve(values: &[f32], weights: &[f32], step: usize) -> Vec<f32> {
    let mut sums = vec![0.0; values.len() - (weights.len() - 1) * step];
    for (tap, weight) in weights.iter().enumerate() {
        sums.iter_mut().zip(&values[tap * step..]).for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}

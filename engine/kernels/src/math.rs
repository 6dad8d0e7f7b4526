//! Small functions that give the same bits everywhere.

use glam::Vec2;

#[inline(always)]
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
pub fn at_least(value: f32, least: f32) -> f32 {
    if value > least { value } else { least }
}

#[inline(always)]
pub fn at_most(value: f32, most: f32) -> f32 {
    if value < most { value } else { most }
}

/// 0 at `from`, 1 at `to`, and smooth between. `from` may be the larger.
#[inline(always)]
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) * (1.0 / (to - from))).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The nearest byte to a share from 0 to 1.
#[inline(always)]
pub fn byte(share: f32) -> u8 {
    // Adding 2^23 leaves the rounded integer in the low bits, and vectorises where a cast does not.
    (share.clamp(0.0, 1.0) * 255.0 + 8_388_608.0).to_bits() as u8
}

#[inline(always)]
pub fn share(byte: u8) -> f32 {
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

/// How far along the segment from `a` to `b` its point nearest to `point` lies, from 0 to 1.
#[inline(always)]
pub fn along_segment(point: Vec2, a: Vec2, b: Vec2) -> f32 {
    ((point - a).dot(b - a) / (b - a).length_squared().max(1e-6)).clamp(0.0, 1.0)
}

/// One round of Chaikin's corner cutting (1974), which doubles a line's points. An open line keeps its ends.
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
    /// 0 at the first edge, and 1 at the second.
    #[inline(always)]
    pub fn at(self, value: f32) -> f32 {
        smoothstep(self.0, self.1, value)
    }
}

/// The least and the most of some values. With none, the least is the greater.
#[inline]
pub fn extremes(values: impl IntoIterator<Item = f32>) -> [f32; 2] {
    values.into_iter().fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(value), high.max(value)])
}

/// The corners of the box around some points. With none, the first is the greater.
pub fn bounding_box(points: impl IntoIterator<Item = Vec2>) -> [Vec2; 2] {
    points.into_iter().fold([Vec2::MAX, Vec2::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

/// The value that `share` of them lie below; 0 if there are none.
pub fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let rank = (values.len().saturating_sub(1) as f32 * share) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
}

/// Weighs each value of a grid 1, 2, 1 with its neighbours, along both axes.
pub fn blur(field: &mut [f32], width: usize) {
    for step in [1, width] {
        let before = field.to_vec();
        for ((value, behind), ahead) in field[step..].iter_mut().zip(&before).zip(&before[2 * step..]) {
            *value = 0.5 * *value + 0.25 * (behind + ahead);
        }
    }
}

/// Each value's weighted sum with those that follow it at steps of `step`. The last have too few, and are left out.
#[inline(always)]
pub fn convolve(values: &[f32], weights: &[f32], step: usize) -> Vec<f32> {
    let mut sums = vec![0.0; values.len() - (weights.len() - 1) * step];
    for (tap, weight) in weights.iter().enumerate() {
        sums.iter_mut().zip(&values[tap * step..]).for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}

//! A hash-based random number generator (RNG), whose numbers are pure functions of a seed and a position.

/// The multiplier of the xorshift-multiply mixer. It is odd, and spreads every input bit over the output.
const MULTIPLIER: u64 = 0xd6e8_feb8_6659_fd93;
/// 2⁶⁴ divided by the golden ratio, which is the increment of SplitMix64 (Steele, Lea and Flood, 2014).
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 32)).wrapping_mul(MULTIPLIER);
    bits = (bits ^ (bits >> 32)).wrapping_mul(MULTIPLIER);
    bits ^ (bits >> 32)
}

/// An RNG state of 64 random bits. Further independent states are derived from it by hashing in a number, a name or a
/// position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rng(pub u64);

impl Rng {
    #[inline(always)]
    pub fn with(self, salt: u64) -> Self {
        Self(mix(self.0.rotate_left(23).wrapping_add(GOLDEN_STEP) ^ salt))
    }

    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self, |rng, byte| rng.with(byte.into()))
    }

    #[inline(always)]
    pub fn at(self, x: i64, z: i64) -> Self {
        self.with(x as u64).with(z as u64)
    }

    /// Returns one of the state's four independent numbers in 0..1, for an `index` from 0 to 3.
    #[inline(always)]
    pub fn unit(self, index: u32) -> f32 {
        f32::from((self.0 >> (16 * index)) as u16) / 65_536.0
    }

    /// Returns [`Rng::unit`] mapped to -1..1.
    #[inline(always)]
    pub fn signed(self, index: u32) -> f32 {
        self.unit(index) * 2.0 - 1.0
    }

    /// Advances the state, and returns a number in `low..high`.
    #[inline]
    pub fn roll(&mut self, low: f32, high: f32) -> f32 {
        *self = self.with(1);
        low + (high - low) * self.unit(0)
    }

    /// Like [`Rng::roll`], but takes its bounds as a range, such as a named constant.
    #[inline]
    pub fn within(&mut self, range: std::ops::Range<f32>) -> f32 {
        self.roll(range.start, range.end)
    }

    /// Advances the state, and returns an integer in `0..count`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        *self = self.with(1);
        (self.0 % count as u64) as usize
    }
}

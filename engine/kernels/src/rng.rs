//! Random numbers as functions of seed and position.

/// An odd multiplier that spreads every bit, for a xorshift-multiply mixer.
const MULTIPLIER: u64 = 0xd6e8_feb8_6659_fd93;
/// 2⁶⁴ over the golden ratio, the step of SplitMix64 (Steele, Lea and Flood, 2014).
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 32)).wrapping_mul(MULTIPLIER);
    bits = (bits ^ (bits >> 32)).wrapping_mul(MULTIPLIER);
    bits ^ (bits >> 32)
}

/// 64 random bits, from which further independent ones are derived.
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

    /// One of four independent numbers in 0..1.
    #[inline(always)]
    pub fn unit(self, which: u32) -> f32 {
        f32::from((self.0 >> (16 * which)) as u16) / 65_536.0
    }

    /// One of four independent numbers in -1..1.
    #[inline(always)]
    pub fn signed(self, which: u32) -> f32 {
        self.unit(which) * 2.0 - 1.0
    }

    /// Steps on, and returns a number in `low..high`.
    #[inline]
    pub fn roll(&mut self, low: f32, high: f32) -> f32 {
        *self = self.with(1);
        low + (high - low) * self.unit(0)
    }

    /// [`Rng::roll`] for a range that has a name.
    #[inline]
    pub fn within(&mut self, range: std::ops::Range<f32>) -> f32 {
        self.roll(range.start, range.end)
    }

    /// Steps on, and returns a number below `count`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        *self = self.with(1);
        (self.0 % count as u64) as usize
    }
}

//! Picks the instruction set at run time.

pub use fearless_simd::{Level as SimdLevel, dispatch};

/// The best that this machine has, short of AVX-512.
pub fn at_most_avx2() -> SimdLevel {
    let best = SimdLevel::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx2) = best.as_avx2() {
        return SimdLevel::Avx2(avx2);
    }
    best
}

pub fn name(level: SimdLevel) -> &'static str {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        SimdLevel::Avx512(_) => "avx512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        SimdLevel::Avx2(_) => "avx2",
        _ => "baseline",
    }
}

/// Compiles a plain `#[inline(always)]` loop once per instruction set, so that it vectorises on each.
#[macro_export]
macro_rules! vectorised {
    ($level:expr, $call:expr) => {
        $crate::simd::dispatch!($level, _simd => $call)
    };
}

//! Selects the SIMD instruction set at run time.

pub use fearless_simd::{Level as SimdLevel, dispatch};

/// Returns the best instruction set that this CPU supports, excluding AVX-512.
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

/// Compiles a scalar `#[inline(always)]` loop once per instruction set, so that the compiler auto-vectorises it for
/// each, and runs the version for `$level`.
#[macro_export]
macro_rules! vectorised {
    ($level:expr, $call:expr) => {
        $crate::simd::dispatch!($level, _simd => $call)
    };
}

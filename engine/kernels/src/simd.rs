//! Picks the instruction set at run time.

pub use fearless_simd::{Level, dispatch};

/// The best that this machine has, short of AVX-512.
pub fn at_most_avx2() -> Level {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx2) = best.as_avx2() {
        return Level::Avx2(avx2);
    }
    best
}

pub fn name(level: Level) -> &'static str {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => "avx512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => "avx2",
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

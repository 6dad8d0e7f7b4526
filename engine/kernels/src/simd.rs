//! Selects the SIMD instruction set at run time, and compiles each kernel once for each set.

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

/// Compiles an `#[inline(always)]` call once for each instruction set, and runs the version for `$level`.
///
/// `vectorised!(level, call)` leaves scalar loops to the compiler's auto-vectoriser. `vectorised!(level, simd => call)`
/// also gives the call a token for explicit SIMD types.
///
/// Each version is a function of its own inside the calling function, so a profiler shows it by a name such as
/// `thalweg_kernels::droplets::erode::avx2`. `fearless_simd::dispatch!` would give all kernels one name.
#[macro_export]
macro_rules! vectorised {
    (@try $selected:lifetime, $token:expr, $name:ident, $simd:ident => $call:expr, $features:literal) => {
        if let Some(token) = $token {
            #[target_feature(enable = $features)]
            #[inline(never)]
            fn $name<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            let kernel = $crate::simd::once(
                #[inline(always)]
                || {
                    let $simd = token;
                    $call
                },
            );
            // SAFETY: fearless_simd hands out the token only if the processor has all of these features.
            break $selected unsafe { $name(kernel) };
        }
    };
    ($level:expr, $simd:ident => $call:expr) => {{
        let level: $crate::simd::SimdLevel = $level;
        'selected: {
            #[cfg(target_arch = "x86_64")]
            {
                $crate::vectorised!(@try 'selected, level.as_avx512(), avx512, $simd => $call,
                    "fxsr,adx,aes,avx512bitalg,avx512bw,avx512cd,avx512dq,avx512f,avx512ifma,avx512vbmi,avx512vbmi2,\
                     avx512vl,avx512vnni,avx512vpopcntdq,bmi1,bmi2,cmpxchg16b,fma,gfni,lzcnt,movbe,pclmulqdq,popcnt,\
                     rdrand,rdseed,sha,vaes,vpclmulqdq,xsave,xsavec,xsaveopt,xsaves");
                $crate::vectorised!(@try 'selected, level.as_avx2(), avx2, $simd => $call,
                    "fxsr,avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,lzcnt,movbe,popcnt,xsave");
                $crate::vectorised!(@try 'selected, level.as_sse4_2(), sse4, $simd => $call,
                    "fxsr,sse4.2,cmpxchg16b,popcnt");
                $crate::vectorised!(@try 'selected, level.as_sse2(), sse2, $simd => $call, "fxsr,sse,sse2");
                unreachable!("every x86-64 processor has SSE2")
            }
            #[cfg(target_arch = "aarch64")]
            {
                $crate::vectorised!(@try 'selected, level.as_neon(), neon, $simd => $call, "neon");
                unreachable!("every 64-bit ARM processor has NEON")
            }
            #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
            break 'selected $crate::simd::dispatch!(level, $simd => $call);
        }
    }};
    ($level:expr, $call:expr) => {
        $crate::vectorised!($level, _simd => $call)
    };
}

/// Gives a closure in [`vectorised`] a place in which it may have an attribute.
#[inline(always)]
pub fn once<R, F: FnOnce() -> R>(kernel: F) -> F {
    kernel
}

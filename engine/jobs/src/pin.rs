//! Pins the library in memory until the process ends, so that a host may safely ask to unload it at any time.
//!
//! Worker threads exit shortly after their handle is freed, and every thread that has called the library has
//! thread-local destructors in it. Either would crash if the library's code had been unmapped. The library is pinned at
//! run time, and not by a linker flag, so that this also works for a plug-in that links the static library.

use std::sync::Once;

static PINNED: Once = Once::new();

/// Keeps the shared library that contains the engine in memory until the process ends, even if its host unloads it. A
/// plug-in must call this, because the engine's threads run for a moment after their world or streamer is dropped.
pub fn stay_loaded() {
    PINNED.call_once(pin);
}

#[cfg(unix)]
fn pin() {
    let mut found = std::mem::MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: `dladdr` fills `found` if it succeeds, and the name in `found` belongs to a loaded library. `RTLD_NOLOAD`
    // loads nothing, and the call fails harmlessly if this code is linked into the executable itself.
    unsafe {
        if libc::dladdr((&raw const PINNED).cast(), found.as_mut_ptr()) != 0 {
            libc::dlopen(found.assume_init().dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(windows)]
fn pin() {
    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    };
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: with these flags the second argument is any address in the module, and is not read.
    unsafe { GetModuleHandleExW(flags, (&raw const PINNED).cast(), &mut std::ptr::null_mut()) };
}

#[cfg(not(any(unix, windows)))]
fn pin() {}

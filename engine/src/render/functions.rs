//! Loads the functions of OpenGL 3.3 core and no others, so that a call which the oldest driver lacks fails on
//! every machine and in every test.
//!
//! Some of glow's wrappers pick a function by what else is loaded, so read a wrapper before you use it.

use super::debug_output;
use glutin::display::GlDisplay;
use std::sync::Arc;

/// Sorted.
const CORE: &[&str] = include!(concat!(env!("OUT_DIR"), "/core_functions.rs"));

/// With `debug`, it also turns the driver's debug output on.
///
/// # Safety
/// A context of `display` must be current on this thread.
pub unsafe fn load(display: &impl GlDisplay, debug: bool) -> Arc<glow::Context> {
    let is_allowed = |name: &str| CORE.binary_search(&name).is_ok() || (debug && name == debug_output::FUNCTION);
    let find = |name: &std::ffi::CStr| {
        if name.to_str().is_ok_and(is_allowed) { display.get_proc_address(name) } else { std::ptr::null() }
    };
    // SAFETY: the caller has made a context current.
    let mut gl = unsafe { glow::Context::from_loader_function_cstr(find) };
    if debug {
        debug_output::start(&mut gl);
    }
    Arc::new(gl)
}

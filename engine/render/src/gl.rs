//! Loads the functions of OpenGL 3.3 core and no others, so that a call which the oldest driver lacks fails on every
//! machine and in every test.
//!
//! Some of glow's wrappers choose a function according to which others are loaded, so read a wrapper before you use it.

use crate::debug_output;
use crate::multi_draw::MultiDraw;
use std::any::Any;
use std::ffi::{CStr, c_void};
use std::rc::Rc;
use thalweg_error::Error;

/// The names of all functions of OpenGL 3.3 core, sorted for a binary search.
const CORE: &[&str] = include!(concat!(env!("OUT_DIR"), "/core_functions.rs"));

const DRIVER_ADVICE: &str = if cfg!(windows) {
    "Install the graphics driver from your GPU's maker (Intel, AMD or NVIDIA). \
     Remote Desktop and virtual machines often offer no OpenGL"
} else if cfg!(target_vendor = "apple") {
    "Update macOS, and run Thalweg from a desktop session, not over SSH or in a virtual machine"
} else {
    "Install your GPU's driver, or Mesa (on Debian and Ubuntu: libgl1 libegl1 libgl1-mesa-dri)"
};

/// Makes the error for an OpenGL context that could not be created, with advice on how to fix that on this platform.
pub fn no_opengl(cause: impl std::fmt::Display) -> Error {
    Error::Failed(format!("no usable OpenGL 3.3: {cause}. {DRIVER_ADVICE}"))
}

/// The functions of an OpenGL context, from whichever windowing library created it.
#[derive(Clone)]
pub struct Gl {
    pub(crate) functions: Rc<glow::Context>,
    /// The multi-draw functions. This is `None` if the context is too old to have them.
    pub(crate) multi_draw: Option<MultiDraw>,
    /// The context, if the engine created it. It must outlive the functions.
    pub(crate) owned_context: Option<Rc<dyn Any>>,
}

impl Gl {
    /// Loads a context of version 3.3 core or later. `find` gives a function's address by its name, or null.
    ///
    /// With `debug`, [`Renderer::check`](crate::Renderer::check) also fails on what the driver's debug output reports.
    ///
    /// # Safety
    /// The context that `find` serves must be current on this thread, now and whenever this or a renderer that is made
    /// from it is used or dropped.
    pub unsafe fn load(find: impl Fn(&CStr) -> *const c_void, debug: bool) -> Self {
        let is_wanted = |name: &CStr| Self::is_core(name) || (debug && name == debug_output::FUNCTION);
        let find = |name: &CStr| if is_wanted(name) { find(name) } else { std::ptr::null() };
        // SAFETY: the caller has made a context current.
        let mut functions = unsafe { glow::Context::from_loader_function_cstr(find) };
        if debug {
            debug_output::start(&mut functions);
        }
        // SAFETY: the caller vouches for `find`.
        let multi_draw = unsafe { MultiDraw::load(find) };
        Self { functions: Rc::new(functions), multi_draw, owned_context: None }
    }

    /// Whether a function is part of OpenGL 3.3 core. If your own GL code loads only such functions, it runs wherever
    /// the engine does.
    pub fn is_core(name: &CStr) -> bool {
        name.to_str().is_ok_and(|name| CORE.binary_search(&name).is_ok())
    }
}

/// Gives tests the glow context. This is a free function because every method of [`Gl`] is public API, and the version
/// of glow is not.
pub fn functions_of(gl: &Gl) -> &glow::Context {
    &gl.functions
}

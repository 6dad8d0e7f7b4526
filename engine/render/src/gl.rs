//! Loads the functions of OpenGL 3.3 core and no others, so that a call which the oldest driver lacks fails on every
//! machine and in every test. The two exceptions are optional: debug output, and the query for a GPU reset.
//!
//! Some of glow's wrappers choose a function according to which others are loaded, so read a wrapper before you use it.

use crate::debug_output;
use crate::driver::{Driver, ResetQuery};
use crate::multi_draw::MultiDraw;
use crate::programs::CompilerThread;
use std::any::Any;
use std::ffi::{CStr, c_void};
use std::rc::Rc;
use std::sync::Arc;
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
    pub(crate) functions: Arc<glow::Context>,
    /// The multi-draw functions. This is `None` if the context is too old to have them.
    pub(crate) multi_draw: Option<MultiDraw>,
    pub(crate) reset_query: Option<ResetQuery>,
    pub(crate) compiler_thread: Option<Rc<CompilerThread>>,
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
        let find_wanted = |name: &CStr| if is_wanted(name) { find(name) } else { std::ptr::null() };
        // SAFETY: the caller has made a context current.
        let mut functions = unsafe { glow::Context::from_loader_function_cstr(find_wanted) };
        if debug {
            debug_output::start(&mut functions);
        }
        // SAFETY: the caller vouches for `find`.
        let (multi_draw, reset_query) = unsafe { (MultiDraw::load(&find), ResetQuery::load(&functions, &find)) };
        Self { functions: Arc::new(functions), multi_draw, reset_query, compiler_thread: None, owned_context: None }
    }

    /// Makes renderers that are created from now on compile their shaders on a helper thread, so that no frame waits
    /// for the driver's compiler.
    ///
    /// `in_context` runs on that thread. It should make a second context current, call its argument, and then release
    /// the context. If it returns without that call, or if the driver is known to mishandle shared contexts, shaders
    /// are compiled on the renderer's thread.
    ///
    /// # Safety
    /// The second context must share its objects with this one, and have the same version and pixel format.
    pub unsafe fn compile_in_background(&mut self, in_context: impl FnOnce(&mut dyn FnMut()) + Send + 'static) {
        if self.multi_draw.is_some() && Driver::query(&self.functions).shares_contexts_safely {
            self.compiler_thread = CompilerThread::start(self.functions.clone(), in_context).map(Rc::new);
        }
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

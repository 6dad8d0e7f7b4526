//! Creates the window's OpenGL context, and a second one in which shaders are compiled.

use glutin::config::Config;
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext, Robustness, Version,
};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use thalweg_engine::Result;
use thalweg_engine::render::{Gl, no_opengl};
use winit::raw_window_handle::RawWindowHandle;

/// Creates a context and makes it current.
///
/// # Safety
/// `window` and `surface` must outlive the context.
pub unsafe fn open(
    config: &Config,
    window: RawWindowHandle,
    surface: &Surface<WindowSurface>,
    debug: bool,
) -> Result<(PossiblyCurrentContext, Gl)> {
    let display = config.display();
    // macOS answers a request for OpenGL 3.3 with a 4.1 context.
    let attributes = |robustness: Robustness| {
        ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
            .with_profile(GlProfile::Core)
            .with_robustness(robustness)
    };
    // SAFETY: the caller keeps the window alive. The functions are loaded from the context that has just been made
    // current, and the second context shares with it and has the same attributes.
    unsafe {
        let create = |robustness: Robustness| {
            let created = display.create_context(config, &attributes(robustness).with_debug(debug).build(Some(window)));
            created.map(|context| (context, robustness))
        };
        // Only a robust context survives a reset of the GPU for long enough to save the game. macOS has none.
        let (context, robustness) = create(Robustness::RobustLoseContextOnReset)
            .or_else(|_| create(Robustness::NotRobust))
            .map_err(unsupported_version)?;
        let second = display.create_context(config, &attributes(robustness).with_sharing(&context).build(Some(window)));
        let context = context.make_current(surface).map_err(unsupported_version)?;
        let mut gl = Gl::load(|name| display.get_proc_address(name), debug);
        if let Ok(second) = second {
            gl.compile_in_background(|compile| {
                if let Some(current) = made_current_without_surface(second) {
                    compile();
                    let _ = current.make_not_current();
                }
            });
        }
        Ok((context, gl))
    }
}

/// glutin offers this for each kind of context, but not for their enum. On macOS no second context is used.
fn made_current_without_surface(context: NotCurrentContext) -> Option<PossiblyCurrentContext> {
    match context {
        #[cfg(not(target_vendor = "apple"))]
        NotCurrentContext::Egl(context) => context.make_current_surfaceless().ok().map(PossiblyCurrentContext::Egl),
        #[cfg(all(unix, not(target_vendor = "apple")))]
        NotCurrentContext::Glx(context) => context.make_current_surfaceless().ok().map(PossiblyCurrentContext::Glx),
        #[cfg(windows)]
        NotCurrentContext::Wgl(context) => context.make_current_surfaceless().ok().map(PossiblyCurrentContext::Wgl),
        #[cfg(target_vendor = "apple")]
        NotCurrentContext::Cgl(_) => None,
    }
}

/// Returns the error for a context that could not be created. The system's own message goes only to the log, since on
/// Windows it can be left over from any earlier call.
fn unsupported_version(cause: glutin::error::Error) -> thalweg_engine::Error {
    log::debug!("{cause}");
    no_opengl("the graphics driver does not offer that version")
}

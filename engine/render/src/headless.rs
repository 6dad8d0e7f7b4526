//! Creates an OpenGL context that needs no window and no display.

use crate::gl::Gl;
use std::any::Any;
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use thalweg_error::{Error, Result};

thread_local! {
    static CURRENT: RefCell<Option<Weak<dyn Any>>> = const { RefCell::new(None) };
}

impl Gl {
    /// Whether [`Gl::headless`] can work on this system. Windows and macOS have no EGL of their own, and an EGL that
    /// another program has installed there offers only OpenGL ES.
    pub const HAS_HEADLESS: bool = cfg!(not(any(windows, target_vendor = "apple")));

    /// Creates a context with no window, through EGL. The context is current on this thread for as long as anything
    /// uses it, so do not make another one current meanwhile. `debug` is as for [`Gl::load`].
    pub fn headless(debug: bool) -> Result<Self> {
        if CURRENT.with_borrow(|current| current.as_ref().is_some_and(|current| current.strong_count() > 0)) {
            return Err(Error::Input(
                "this thread has a headless context already; clone its `Gl`, or drop it first".into(),
            ));
        }
        let gl = open(debug)?;
        CURRENT.set(gl.owned_context.as_ref().map(Rc::downgrade));
        Ok(gl)
    }
}

#[cfg(not(any(windows, target_vendor = "apple")))]
fn open(debug: bool) -> Result<Gl> {
    use crate::gl::no_opengl;
    use glutin::api::egl::{device::Device, display::Display};
    use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Robustness, Version};
    use glutin::prelude::{GlDisplay, PossiblyCurrentGlContext};

    let open = |device: &Device| -> glutin::error::Result<Gl> {
        let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
        let attributes = |robustness: Robustness| {
            ContextAttributesBuilder::new()
                .with_context_api(api)
                .with_profile(GlProfile::Core)
                .with_robustness(robustness)
        };
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty()).build();
        // SAFETY: no window or native display is involved, so there are no handles that could dangle. The functions
        // are loaded from the context that has just been made current, and keep it alive.
        unsafe {
            let display = Display::with_device(device, None)?;
            let config = display.find_configs(template)?.next().ok_or(glutin::error::ErrorKind::BadConfig)?;
            let create = |robustness: Robustness| {
                let created = display.create_context(&config, &attributes(robustness).with_debug(debug).build(None));
                created.map(|context| (context, robustness))
            };
            // Only a robust context is told of a reset of the GPU.
            let (context, robustness) =
                create(Robustness::RobustLoseContextOnReset).or_else(|_| create(Robustness::NotRobust))?;
            let context = context.make_current_surfaceless()?;
            let mut loaded = Gl::load(|name| display.get_proc_address(name), debug);
            let shared = attributes(robustness).with_sharing(&context).build(None);
            if let Ok(second) = display.create_context(&config, &shared) {
                loaded.compile_in_background(|compile| {
                    if let Ok(current) = second.make_current_surfaceless() {
                        compile();
                        let _ = current.make_not_current();
                    }
                });
            }
            Ok(Gl { owned_context: Some(Rc::new(context)), ..loaded })
        }
    };
    let mut outcome = Err(no_opengl("EGL lists no device"));
    for device in Device::query_devices().map_err(|cause| no_opengl(format!("EGL lists no device ({cause})")))? {
        outcome = outcome.or_else(|_| open(&device).map_err(no_opengl));
    }
    outcome
}

#[cfg(any(windows, target_vendor = "apple"))]
fn open(_debug: bool) -> Result<Gl> {
    Err(Error::Failed("drawing without a window needs EGL, which this platform lacks; use a window".into()))
}

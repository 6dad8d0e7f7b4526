//! An OpenGL context that needs no window and no display.

use crate::{Error, Result};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use std::sync::Arc;

/// Windows and macOS have no EGL of their own, and one that another program has left about offers only OpenGL ES.
pub const HAS_EGL: bool = cfg!(not(any(windows, target_vendor = "apple")));

const DRIVER_CURE: &str = if cfg!(windows) {
    "Install the graphics driver from your GPU's maker (Intel, AMD or NVIDIA). \
     Remote Desktop and virtual machines often offer no OpenGL"
} else if cfg!(target_vendor = "apple") {
    "Update macOS, and run Thalweg from a desktop session, not over SSH or in a virtual machine"
} else {
    "Install your GPU's driver, or Mesa (on Debian and Ubuntu: libgl1 libegl1 libgl1-mesa-dri)"
};

pub fn unusable(cause: impl std::fmt::Display) -> Error {
    Error::Failed(format!("no usable OpenGL 3.3: {cause}. {DRIVER_CURE}"))
}

/// Asks for OpenGL 3.3 core, to which macOS answers with 4.1.
pub fn attributes(debug: bool) -> ContextAttributesBuilder {
    ContextAttributesBuilder::new()
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
        .with_profile(GlProfile::Core)
        .with_debug(debug)
}

/// Current on the thread that made it, until dropped.
pub struct Headless {
    pub gl: Arc<glow::Context>,
    _context: Box<dyn std::any::Any>,
}

impl Headless {
    /// With `debug`, [`Renderer::check`](super::Renderer::check) also fails on the driver's debug output.
    #[cfg(not(any(windows, target_vendor = "apple")))]
    pub fn new(debug: bool) -> Result<Self> {
        use glutin::api::egl::{device::Device, display::Display};
        use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
        use glutin::prelude::GlDisplay;

        let open = |device: &Device| -> glutin::error::Result<Self> {
            let attributes = attributes(debug).build(None);
            let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty()).build();
            // SAFETY: no window or native display is involved, so there are no handles that could dangle,
            // and the functions are loaded from the context that has just been made current.
            unsafe {
                let display = Display::with_device(device, None)?;
                let config = display.find_configs(template)?.next().ok_or(glutin::error::ErrorKind::BadConfig)?;
                let context = display.create_context(&config, &attributes)?.make_current_surfaceless()?;
                Ok(Self { gl: super::functions::load(&display, debug), _context: Box::new(context) })
            }
        };
        let mut outcome = Err(unusable("EGL lists no device"));
        for device in Device::query_devices().map_err(|cause| unusable(format!("EGL lists no device ({cause})")))? {
            outcome = outcome.or_else(|_| open(&device).map_err(unusable));
        }
        outcome
    }

    #[cfg(any(windows, target_vendor = "apple"))]
    pub fn new(_debug: bool) -> Result<Self> {
        Err(Error::Failed("drawing without a window needs EGL, which this platform lacks; use a window".into()))
    }
}

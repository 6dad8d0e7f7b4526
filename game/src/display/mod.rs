//! The window with its OpenGL surface, and the grab on the cursor.

pub mod offscreen;
mod shape;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11;

pub use shape::Shape;

use anyhow::Result;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, PossiblyCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use std::ffi::CStr;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine::Error;
use thalweg_engine::render::{Gl, no_opengl};
use thalweg_engine::settings;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{CursorGrabMode, Fullscreen, Window};

/// A grab can fail for a moment, as when the window has only just got the focus.
const GRAB_RETRY: Duration = Duration::from_millis(250);

const NO_DISPLAY_CURE: &str = if Gl::HAS_HEADLESS {
    "no X11 or Wayland display was found. Set DISPLAY, or use `thalweg fly --headless` or `thalweg shot`, which need none"
} else {
    "there is no desktop. Run Thalweg while signed in to one, not as a service or over SSH"
};

/// Whether `THALWEG_GL_DEBUG` asks that any GL fault end the run.
fn is_debugging() -> bool {
    std::env::var_os("THALWEG_GL_DEBUG").is_some_and(|value| !value.is_empty() && value != "0")
}

/// A process can do this only once.
pub fn connect<T>() -> Result<EventLoop<T>, Error> {
    EventLoop::with_user_event().build().map_err(|cause| {
        log::debug!("{cause}");
        Error::Failed(format!("cannot open a window: {NO_DISPLAY_CURE}"))
    })
}

pub fn connection_lost() -> Error {
    Error::Failed("the connection to the display was lost".into())
}

/// The system's own words go only to the log: on Windows they can be left over from any earlier call.
fn too_old(cause: glutin::error::Error) -> Error {
    log::debug!("{cause}");
    no_opengl("the graphics driver does not offer that version")
}

pub struct Display {
    pub gl: Gl,
    /// The same context, for the menus' own drawing.
    pub glow: Arc<glow::Context>,
    surface: Surface<WindowSurface>,
    context: PossiblyCurrentContext,
    pub window: Window,
    /// Every frame is checked for GL faults.
    pub debug: bool,
    is_wayland: bool,
    #[cfg(all(unix, not(target_vendor = "apple")))]
    mapping: Option<x11::Mapping>,
    applied: Option<settings::Window>,
    grabbed: bool,
    grab_tried: Option<Instant>,
}

impl Display {
    pub fn open(event_loop: &ActiveEventLoop, shape: Shape) -> Result<Self> {
        let builder = DisplayBuilder::new().with_window_attributes(Some(shape.attributes(event_loop)));
        // The scene has a framebuffer of its own, so the plainest window will do. The picker cannot
        // return an error, so having none to pick unwinds, without the panic hook's message.
        let plainest = |configs: Box<dyn Iterator<Item = glutin::config::Config> + '_>| {
            // Windows also lists the formats of its own software renderer, which has only OpenGL 1.1.
            let config = configs.min_by_key(|config| {
                (!config.hardware_accelerated(), config.num_samples(), config.supports_transparency() == Some(true))
            });
            config.unwrap_or_else(|| std::panic::resume_unwind(Box::new(())))
        };
        let build = || {
            builder.build(
                event_loop,
                ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0),
                plainest,
            )
        };
        let built = std::panic::catch_unwind(std::panic::AssertUnwindSafe(build))
            .map_err(|_| no_opengl("the display offers no pixel format"))?;
        let (window, config) = built.map_err(no_opengl)?;
        let window = window.ok_or_else(|| no_opengl("no window was made"))?;
        let display = config.display();
        let handle = window.window_handle()?.as_raw();
        let debug = is_debugging();
        // macOS answers this with 4.1.
        let attributes = ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
            .with_profile(GlProfile::Core)
            .with_debug(debug)
            .build(Some(handle));
        // SAFETY: the window outlives the surface and the context, as it is declared after them, and the
        // functions are loaded from the context that has just been made current.
        unsafe {
            let surface = display
                .create_window_surface(&config, &window.build_surface_attributes(Default::default())?)
                .map_err(no_opengl)?;
            let context = display
                .create_context(&config, &attributes)
                .and_then(|context| context.make_current(&surface))
                .map_err(too_old)?;
            let find_core =
                |name: &CStr| if Gl::is_core(name) { display.get_proc_address(name) } else { std::ptr::null() };
            Ok(Self {
                gl: Gl::load(|name| display.get_proc_address(name), debug),
                glow: Arc::new(glow::Context::from_loader_function_cstr(find_core)),
                surface,
                context,
                window,
                debug,
                is_wayland: matches!(handle, RawWindowHandle::Wayland(_)),
                #[cfg(all(unix, not(target_vendor = "apple")))]
                mapping: x11::Mapping::of(handle),
                applied: None,
                grabbed: false,
                grab_tried: None,
            })
        }
    }

    pub fn resize(&self) {
        self.window.resize_surface(&self.surface, &self.context);
    }

    pub fn apply(&mut self, wanted: &settings::Window) {
        if self.applied.replace(wanted.clone()).as_ref() != Some(wanted) {
            // On Wayland a swap that waits would wait for as long as the window is hidden. Frame callbacks pace it there.
            let waits = wanted.vsync && !self.is_wayland;
            let interval = if waits { SwapInterval::Wait(NonZeroU32::MIN) } else { SwapInterval::DontWait };
            // Some drivers have no say over vsync; the frame loop's own pacing then stands in.
            let _ = self.surface.set_swap_interval(&self.context, interval);
            if wanted.fullscreen != self.window.fullscreen().is_some() {
                self.window.set_fullscreen(wanted.fullscreen.then_some(Fullscreen::Borderless(None)));
            }
        }
    }

    /// Holds the cursor, or lets it go. X11 can only confine it, and macOS only lock it. On Wayland either succeeds
    /// at once, and takes hold when the pointer next enters.
    pub fn hold_cursor(&mut self, wanted: bool) {
        if wanted && !self.grabbed && self.grab_tried.is_none_or(|tried| tried.elapsed() > GRAB_RETRY) {
            self.grab_tried = Some(Instant::now());
            self.grabbed = [CursorGrabMode::Locked, CursorGrabMode::Confined]
                .into_iter()
                .any(|mode| self.window.set_cursor_grab(mode).is_ok());
            self.window.set_cursor_visible(false);
        } else if !wanted && self.grab_tried.take().is_some() {
            self.grabbed = false;
            let _ = self.window.set_cursor_grab(CursorGrabMode::None);
            self.window.set_cursor_visible(true);
        }
    }

    /// Whether a frame has asked for the cursor since the window got the focus.
    pub fn holds_cursor(&self) -> bool {
        self.grab_tried.is_some()
    }

    /// Whether the system, when asked, says that the window is minimised or on another workspace. Wayland never does.
    pub fn is_put_away(&self) -> bool {
        #[cfg(all(unix, not(target_vendor = "apple")))]
        if self.mapping.as_ref().is_some_and(x11::Mapping::is_unmapped) {
            return true;
        }
        self.window.is_minimized() == Some(true)
    }

    /// With `paced`, Wayland holds the next redraw back until the compositor wants a frame.
    pub fn swap(&self, paced: bool) -> Result<()> {
        if paced {
            self.window.pre_present_notify();
        }
        Ok(self.surface.swap_buffers(&self.context).map_err(no_opengl)?)
    }

    /// The least time between paced frames: a little short of the monitor's refresh, so that vsync sets the pace
    /// where it works. Wayland's frame callbacks follow the window from monitor to monitor, and need no help.
    pub fn shortest_frame(&self, refresh: Duration) -> Duration {
        if self.is_wayland { Duration::ZERO } else { refresh * 9 / 10 }
    }

    /// The time between the monitor's pictures.
    pub fn refresh(&self) -> Duration {
        let millihertz = self
            .window
            .current_monitor()
            .and_then(|monitor| monitor.refresh_rate_millihertz())
            .filter(|rate| *rate > 20_000);
        Duration::from_secs(1000) / millihertz.unwrap_or(60_000)
    }
}

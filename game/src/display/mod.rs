//! Creates the window with its OpenGL context and surface, and manages vsync, full screen and the cursor grab.

mod context;
pub mod offscreen;
mod window_size;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11;

pub use window_size::WindowSize;

use anyhow::Result;
use glow::HasContext;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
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

/// The time between attempts to grab the cursor. A grab can fail briefly, as when the window has only just got the
/// focus.
const GRAB_RETRY: Duration = Duration::from_millis(250);

const NO_DISPLAY_ADVICE: &str = if Gl::HAS_HEADLESS {
    "no X11 or Wayland display was found. Set DISPLAY, or use `thalweg fly --headless` or `thalweg shot`, which need none"
} else {
    "there is no desktop. Run Thalweg while signed in to one, not as a service or over SSH"
};

/// Whether `THALWEG_GL_DEBUG` is set, which makes any OpenGL error end the run.
fn is_debugging() -> bool {
    std::env::var_os("THALWEG_GL_DEBUG").is_some_and(|value| !value.is_empty() && value != "0")
}

/// Connects to the window system and creates the event loop. A process can do this only once.
pub fn connect<T>() -> Result<EventLoop<T>, Error> {
    EventLoop::with_user_event().build().map_err(|cause| {
        log::debug!("{cause}");
        Error::Failed(format!("cannot open a window: {NO_DISPLAY_ADVICE}"))
    })
}

pub fn connection_lost() -> Error {
    Error::Failed("the connection to the display was lost".into())
}

/// The longest wait for the GPU after a swap, in nanoseconds. It bounds the delay that a hung GPU causes.
const MAX_GPU_WAIT_NS: i32 = 1_000_000_000;

pub struct Display {
    pub gl: Gl,
    /// The same OpenGL context as `gl`, through the bindings that egui's painter uses.
    pub glow: Arc<glow::Context>,
    surface: Surface<WindowSurface>,
    context: PossiblyCurrentContext,
    pub window: Window,
    /// Whether every frame is checked for OpenGL errors.
    pub debug: bool,
    /// Whether [`Display::swap`] waits until the driver is ready for the next frame.
    pub waits_after_swap: bool,
    /// The fence that follows the previous swap.
    last_swap: Option<glow::Fence>,
    is_wayland: bool,
    #[cfg(all(unix, not(target_vendor = "apple")))]
    map_state_query: Option<x11::MapStateQuery>,
    /// The window settings that were last applied.
    applied: Option<settings::Window>,
    grabbed: bool,
    grab_tried: Option<Instant>,
}

impl Display {
    pub fn open(event_loop: &ActiveEventLoop, window_size: WindowSize) -> Result<Self> {
        let builder = DisplayBuilder::new().with_window_attributes(Some(window_size.attributes(event_loop)));
        // The scene is drawn in its own framebuffer, so the simplest pixel format will do. This callback cannot return
        // an error, so if there is no format it unwinds, which does not run the panic hook or print its message.
        let pick_simplest = |configs: Box<dyn Iterator<Item = glutin::config::Config> + '_>| {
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
                pick_simplest,
            )
        };
        let built = std::panic::catch_unwind(std::panic::AssertUnwindSafe(build))
            .map_err(|_| no_opengl("the display offers no pixel format"))?;
        let (window, config) = built.map_err(no_opengl)?;
        let window = window.ok_or_else(|| no_opengl("no window was made"))?;
        let display = config.display();
        let handle = window.window_handle()?.as_raw();
        let debug = is_debugging();
        // SAFETY: the window outlives the surface and the context, as it is declared after them, and the
        // functions are loaded from the context that has just been made current.
        unsafe {
            let surface = display
                .create_window_surface(&config, &window.build_surface_attributes(Default::default())?)
                .map_err(no_opengl)?;
            let (context, gl) = context::open(&config, handle, &surface, debug)?;
            let find_core =
                |name: &CStr| if Gl::is_core(name) { display.get_proc_address(name) } else { std::ptr::null() };
            Ok(Self {
                gl,
                glow: Arc::new(glow::Context::from_loader_function_cstr(find_core)),
                surface,
                context,
                window,
                debug,
                waits_after_swap: false,
                last_swap: None,
                is_wayland: matches!(handle, RawWindowHandle::Wayland(_)),
                #[cfg(all(unix, not(target_vendor = "apple")))]
                map_state_query: x11::MapStateQuery::of(handle),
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
            // On Wayland, a swap that waits for vsync would block for as long as the window is hidden. Frame callbacks
            // pace the frames there.
            let waits = wanted.vsync && !self.is_wayland;
            let interval = if waits { SwapInterval::Wait(NonZeroU32::MIN) } else { SwapInterval::DontWait };
            // Some drivers cannot control vsync. The frame loop's own pacing then limits the frame rate.
            let _ = self.surface.set_swap_interval(&self.context, interval);
            if wanted.fullscreen != self.window.fullscreen().is_some() {
                self.window.set_fullscreen(wanted.fullscreen.then_some(Fullscreen::Borderless(None)));
            }
        }
    }

    /// Grabs and hides the cursor, or releases it. X11 can only confine the cursor, and macOS can only lock it. On
    /// Wayland either mode succeeds immediately, and takes effect when the pointer next enters the window.
    pub fn grab_cursor(&mut self, wanted: bool) {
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

    /// Whether a frame has tried to grab the cursor since the window got the focus.
    pub fn is_grab_requested(&self) -> bool {
        self.grab_tried.is_some()
    }

    /// Asks the window system whether the window is minimised or on another workspace. Wayland never reports either.
    pub fn is_minimised_or_unmapped(&self) -> bool {
        #[cfg(all(unix, not(target_vendor = "apple")))]
        if self.map_state_query.as_ref().is_some_and(x11::MapStateQuery::is_unmapped) {
            return true;
        }
        self.window.is_minimized() == Some(true)
    }

    /// Swaps the buffers. With `paced`, Wayland delays the next redraw until the compositor is ready for a frame.
    pub fn swap(&mut self, paced: bool) -> Result<()> {
        if paced {
            self.window.pre_present_notify();
        }
        self.surface.swap_buffers(&self.context).map_err(no_opengl)?;
        if self.waits_after_swap {
            self.wait_for_driver();
        }
        Ok(())
    }

    /// Many drivers, NVIDIA's above all, only queue a swap. They wait for vsync in the first later call that touches
    /// the window or returns a value, where the wait would count as the main thread's work. This makes both kinds of
    /// call. It also keeps the GPU from falling more than a frame behind, which would move the wait there again.
    fn wait_for_driver(&mut self) {
        let gl = &self.glow;
        // SAFETY: the window's context is current on this thread, and each fence is deleted once.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, None);
            gl.disable(glow::SCISSOR_TEST);
            gl.clear(glow::COLOR_BUFFER_BIT);
            let fence = gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0).ok();
            if let Some(earlier) = std::mem::replace(&mut self.last_swap, fence) {
                gl.client_wait_sync(earlier, glow::SYNC_FLUSH_COMMANDS_BIT, MAX_GPU_WAIT_NS);
                gl.delete_sync(earlier);
            }
        }
    }

    /// The minimum time between paced frames. It is a little shorter than the monitor's refresh interval, so that vsync
    /// sets the rate where it works. It is zero on Wayland, whose frame callbacks already follow the window from
    /// monitor to monitor.
    pub fn min_frame_interval(&self, refresh_interval: Duration) -> Duration {
        if self.is_wayland { Duration::ZERO } else { refresh_interval * 9 / 10 }
    }

    /// The refresh interval of the window's monitor, or 1/60 s if the monitor reports no plausible rate.
    pub fn refresh_interval(&self) -> Duration {
        let millihertz = self
            .window
            .current_monitor()
            .and_then(|monitor| monitor.refresh_rate_millihertz())
            .filter(|rate| *rate > 20_000);
        Duration::from_secs(1000) / millihertz.unwrap_or(60_000)
    }
}

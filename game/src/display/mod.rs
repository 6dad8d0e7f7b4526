//! The window with its OpenGL surface, and the grab on the cursor.

use crate::arguments::Size;
use anyhow::Result;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine::config::settings;
use thalweg_engine::render::context;
use winit::dpi::PhysicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::HasWindowHandle;
use winit::window::{CursorGrabMode, Fullscreen, Window};

/// A grab can fail for a moment, as when the window has only just got the focus.
const GRAB_RETRY: Duration = Duration::from_millis(250);

pub struct Display {
    pub gl: Arc<glow::Context>,
    surface: Surface<WindowSurface>,
    context: PossiblyCurrentContext,
    pub window: Window,
    applied: Option<settings::Window>,
    grabbed: bool,
    grab_tried: Option<Instant>,
}

impl Display {
    pub fn open(event_loop: &ActiveEventLoop, size: Size) -> Result<Self> {
        let attributes =
            Window::default_attributes().with_title("Thalweg").with_inner_size(PhysicalSize::new(size[0], size[1]));
        let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
        // The scene has a framebuffer of its own, so the plainest window will do. The picker cannot
        // return an error, so having none to pick unwinds, without the panic hook's message.
        let plainest = |configs: Box<dyn Iterator<Item = glutin::config::Config> + '_>| {
            let config =
                configs.min_by_key(|config| (config.num_samples(), config.supports_transparency() == Some(true)));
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
            .map_err(|_| context::unusable("the display offers no pixel format"))?;
        let (window, config) = built.map_err(context::unusable)?;
        let window = window.ok_or_else(|| context::unusable("no window was made"))?;
        let (display, attributes) =
            (config.display(), context::attributes().build(Some(window.window_handle()?.as_raw())));
        // SAFETY: the window outlives the surface and the context, as it is declared after them, and the
        // functions are loaded from the context that has just been made current.
        unsafe {
            let surface = display
                .create_window_surface(&config, &window.build_surface_attributes(Default::default())?)
                .map_err(context::unusable)?;
            let context = display
                .create_context(&config, &attributes)
                .and_then(|context| context.make_current(&surface))
                .map_err(context::unusable)?;
            let gl = Arc::new(glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name)));
            Ok(Self { gl, surface, context, window, applied: None, grabbed: false, grab_tried: None })
        }
    }

    pub fn resize(&self) {
        self.window.resize_surface(&self.surface, &self.context);
    }

    pub fn apply(&mut self, wanted: &settings::Window) {
        if self.applied.replace(wanted.clone()).as_ref() != Some(wanted) {
            // Some drivers have no say over vsync; the frame loop's own pacing then stands in.
            let _ = self.surface.set_swap_interval(
                &self.context,
                if wanted.vsync { SwapInterval::Wait(NonZeroU32::MIN) } else { SwapInterval::DontWait },
            );
            if wanted.fullscreen != self.window.fullscreen().is_some() {
                self.window.set_fullscreen(wanted.fullscreen.then_some(Fullscreen::Borderless(None)));
            }
        }
    }

    /// Holds the cursor, by locking it or else by confining it, or lets it go.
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

    pub fn swap(&self) -> Result<()> {
        self.window.pre_present_notify();
        Ok(self.surface.swap_buffers(&self.context).map_err(context::unusable)?)
    }

    /// The time between the display's refreshes.
    pub fn refresh(&self) -> Duration {
        let millihertz = self
            .window
            .current_monitor()
            .and_then(|monitor| monitor.refresh_rate_millihertz())
            .filter(|rate| *rate > 20_000);
        Duration::from_secs(1000) / millihertz.unwrap_or(60_000)
    }
}

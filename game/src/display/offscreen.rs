//! Creates an OpenGL context for the headless commands: through EGL, or else in a hidden window.

use super::{Display, WindowSize};
use anyhow::Result;

use std::time::Duration;
use thalweg_engine::Error;
use thalweg_engine::render::Gl;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

pub enum Offscreen {
    Egl(Gl),
    Window(Box<HiddenWindow>),
}

impl Offscreen {
    /// Tries EGL first and then a hidden window, or the reverse with `prefer_window`. That is for when a particular GPU
    /// has been chosen, since EGL's list of devices ignores the choice.
    pub fn open(prefer_window: bool) -> Result<Self> {
        let egl = || Ok(Self::Egl(Gl::headless(super::is_debugging())?));
        let window = || Ok(Self::Window(Box::new(HiddenWindow::open()?)));
        if !Gl::HAS_HEADLESS {
            return window();
        }
        if prefer_window {
            return window().or_else(|_| egl());
        }
        egl().or_else(|without_window: anyhow::Error| {
            window().map_err(|cause: anyhow::Error| {
                log::debug!("{cause}");
                Error::Failed(format!("{without_window}. A hidden window could not stand in")).into()
            })
        })
    }

    pub fn gl(&self) -> &Gl {
        match self {
            Self::Egl(gl) => gl,
            Self::Window(window) => &window.display.gl,
        }
    }

    /// Handles the hidden window's pending events. Call it every frame: on Windows, a window that reads no messages
    /// blocks every program that broadcasts one.
    pub fn pump_events(&mut self) {
        if let Self::Window(window) = self {
            window.event_loop.pump_app_events(Some(Duration::ZERO), &mut Opener::Done);
        }
    }
}

pub struct HiddenWindow {
    display: Display,
    event_loop: EventLoop<()>,
}

impl HiddenWindow {
    fn open() -> Result<Self> {
        let mut event_loop = super::connect()?;
        let mut opener = Opener::Waiting;
        loop {
            let status = event_loop.pump_app_events(Some(Duration::ZERO), &mut opener);
            if let Opener::Opened(display) = opener {
                return Ok(Self { display: (*display)?, event_loop });
            }
            if let PumpStatus::Exit(_) = status {
                return Err(super::connection_lost().into());
            }
        }
    }
}

/// An event handler that opens the hidden window, since winit creates windows only from inside its event loop.
enum Opener {
    Waiting,
    Opened(Box<Result<Display>>),
    Done,
}

impl ApplicationHandler for Opener {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Self::Waiting = self {
            *self = Self::Opened(Box::new(Display::open(event_loop, WindowSize::Hidden)));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

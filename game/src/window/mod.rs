//! Runs the winit event loop, and forwards its events to the [`GameWindow`], which holds the game's state.

mod game_window;
mod input;
mod menu_scenery;
mod pacing;
mod state_log;

use crate::arguments::{Fly, ProfilingArgs};
use crate::commands::headless;
use crate::display;
use crate::loading::loader::{Request, SaveMode};
use crate::performance::report::Outputs;
use crate::session::flight::Flight;
use anyhow::Result;
use game_window::{GameWindow, Launch};
use thalweg_cli::Options;
use thalweg_cli::files::AtomicFile;
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

/// Opens the window and runs until it closes. With `flight`, a script moves the player.
pub fn run(options: &Options, profiling: &ProfilingArgs, flight: Option<Fly>) -> Result<()> {
    // Bad input is refused before any window opens.
    let settings = options.settings_source()?.resolve()?;
    let mut request = Request::from_options(options, SaveMode::as_asked(options))?;
    let screenshot =
        flight.as_ref().and_then(|plan| plan.screenshot.as_deref()).map(AtomicFile::for_output).transpose()?;
    let event_loop = display::connect()?;
    if flight.is_none() && options.save.is_none() {
        let recipe = std::path::Path::new(options.world.as_deref().unwrap_or("earth"))
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        request.saving = SaveMode::Fresh(format!("{recipe}, seed {}", request.seed));
    }
    let skips_menu = flight.is_some()
        || options.save.is_some()
        || !options.edits.is_empty()
        || options.world.is_some()
        || options.seed.is_some()
        || options.mode.is_some()
        || options.at.is_some();
    let outputs = Outputs::open(profiling)?;
    let opening = skips_menu.then(|| request.open(options, &settings, flight.as_ref()));
    let flight = flight.map(Flight::with_files).transpose()?;
    let proxy = event_loop.create_proxy();
    headless::catch_interrupts(waker(&proxy, WakeReason::Notification));
    let launch = Some(Launch { options: options.clone(), flight, screenshot, opening });
    let mut app =
        App { launch, outputs: Some(outputs), game_window: None, proxy, outcome: Ok(()), closed_externally: false };
    let ran = event_loop.run_app(&mut app).or_else(|cause| if app.closed_externally { Ok(()) } else { Err(cause) });
    app.close();
    app.outcome.and(ran.map_err(|_| display::connection_lost().into()))
}

/// The reason for which another thread wakes the event loop.
#[derive(Clone, Copy, PartialEq)]
enum WakeReason {
    /// The settings file has changed, a font has been found, or the process has been interrupted.
    Notification,
    /// A gamepad has sent an event. Most of those are stick jitter, which should not cause a redraw.
    Gamepad,
}

fn waker(proxy: &EventLoopProxy<WakeReason>, reason: WakeReason) -> impl Fn() + Clone + Send + 'static {
    let proxy = proxy.clone();
    move || {
        let _ = proxy.send_event(reason);
    }
}

struct App {
    launch: Option<Launch>,
    outputs: Option<Outputs>,
    game_window: Option<GameWindow>,
    proxy: EventLoopProxy<WakeReason>,
    outcome: Result<()>,
    /// Whether the window system closed the window. If it destroyed the window, errors from the event loop are
    /// expected, and are ignored.
    closed_externally: bool,
}

impl App {
    /// Saves the world, and writes the report and the trace.
    fn close(&mut self) {
        if let Some((game_window, outputs)) = self.game_window.take().zip(self.outputs.take()) {
            let closed = game_window.close(outputs);
            self.outcome = std::mem::replace(&mut self.outcome, Ok(())).and(closed);
        }
    }

    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() && self.outcome.is_ok() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl ApplicationHandler<WakeReason> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            let [wake, wake_for_pad] =
                [WakeReason::Notification, WakeReason::Gamepad].map(|reason| waker(&self.proxy, reason));
            let opened = GameWindow::open(event_loop, launch, wake, wake_for_pad)
                .map(|game_window| self.game_window = Some(game_window));
            self.stop_on_error(event_loop, opened);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(game_window) = self.game_window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                self.closed_externally = true;
                event_loop.exit();
            }
            WindowEvent::RedrawRequested => {
                let drawn = game_window.frame();
                self.stop_on_error(event_loop, drawn);
            }
            mut event => game_window.timed(|game_window| game_window.handle_window_event(&mut event)),
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (Some(game_window), DeviceEvent::MouseMotion { delta }) = (&mut self.game_window, event) {
            game_window.timed(|game_window| game_window.handle_mouse_motion(glam::DVec2::from(delta).as_vec2()));
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, reason: WakeReason) {
        match (&mut self.game_window, reason) {
            (Some(game_window), WakeReason::Gamepad) => game_window.timed(GameWindow::poll_gamepad),
            (Some(game_window), WakeReason::Notification) => game_window.wake(),
            (None, _) => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(game_window) = self.game_window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        let idled = game_window.idle();
        if game_window.is_done() || headless::interrupted() {
            event_loop.exit();
        }
        let slept =
            idled.map(|until| event_loop.set_control_flow(until.map_or(ControlFlow::Wait, ControlFlow::WaitUntil)));
        self.stop_on_error(event_loop, slept);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Close now, while the connection to the display is still open.
        self.close();
    }
}

//! The real window: its events, and when it draws. [`shell`] is what happens in it.

mod input;
mod menu_scenery;
mod pacing;
mod shell;

use crate::arguments::{Fly, Recording};
use crate::commands::headless;
use crate::display;
use crate::loading::opening::{Request, Saving};
use crate::performance::report::Outputs;
use crate::session::flight::Flight;
use anyhow::Result;
use shell::{Launch, Shell};
use thalweg_cli::Options;
use thalweg_cli::files::AtomicFile;
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

pub fn run(options: &Options, recording: &Recording, flight: Option<Fly>) -> Result<()> {
    // Bad input is refused before any window opens.
    let settings = options.settings_source()?.resolve()?;
    let mut request = Request::from_options(options, Saving::as_asked(options))?;
    let screenshot =
        flight.as_ref().and_then(|plan| plan.screenshot.as_deref()).map(AtomicFile::for_output).transpose()?;
    let event_loop = display::connect()?;
    if flight.is_none() && options.save.is_none() {
        let recipe = std::path::Path::new(options.world.as_deref().unwrap_or("earth"))
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        request.saving = Saving::Fresh(format!("{recipe}, seed {}", request.seed));
    }
    let straight_in = flight.is_some()
        || options.save.is_some()
        || !options.edits.is_empty()
        || options.world.is_some()
        || options.seed.is_some()
        || options.at.is_some();
    let outputs = Outputs::open(recording)?;
    let opening = straight_in.then(|| request.open(options, &settings, flight.as_ref()));
    let flight = flight.map(Flight::with_tape).transpose()?;
    let proxy = event_loop.create_proxy();
    headless::catch_interrupts(waker(&proxy, Wake::News));
    let launch = Some(Launch { options: options.clone(), flight, screenshot, opening });
    let mut app = App { launch, outputs: Some(outputs), shell: None, proxy, outcome: Ok(()), dismissed: false };
    let ran = event_loop.run_app(&mut app).or_else(|cause| if app.dismissed { Ok(()) } else { Err(cause) });
    app.close();
    app.outcome.and(ran.map_err(|_| display::connection_lost().into()))
}

/// Why another thread wakes the window.
#[derive(Clone, Copy, PartialEq)]
enum Wake {
    News,
    /// Most of what a gamepad sends is jitter, which is worth no frame.
    Gamepad,
}

fn waker(proxy: &EventLoopProxy<Wake>, why: Wake) -> impl Fn() + Clone + Send + 'static {
    let proxy = proxy.clone();
    move || {
        let _ = proxy.send_event(why);
    }
}

struct App {
    launch: Option<Launch>,
    outputs: Option<Outputs>,
    shell: Option<Shell>,
    proxy: EventLoopProxy<Wake>,
    outcome: Result<()>,
    /// The window was closed from outside. If it was destroyed, errors about it are no news.
    dismissed: bool,
}

impl App {
    /// Saves, and writes the report and the trace.
    fn close(&mut self) {
        if let Some((shell, outputs)) = self.shell.take().zip(self.outputs.take()) {
            let closed = shell.close(outputs);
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

impl ApplicationHandler<Wake> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            let [wake, wake_for_pad] = [Wake::News, Wake::Gamepad].map(|why| waker(&self.proxy, why));
            let opened = Shell::open(event_loop, launch, wake, wake_for_pad).map(|shell| self.shell = Some(shell));
            self.stop_on_error(event_loop, opened);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(shell) = self.shell.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                self.dismissed = true;
                event_loop.exit();
            }
            WindowEvent::RedrawRequested => {
                let drawn = shell.frame();
                self.stop_on_error(event_loop, drawn);
            }
            mut event => shell.timed(|shell| shell.hear(&mut event)),
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (Some(shell), DeviceEvent::MouseMotion { delta }) = (&mut self.shell, event) {
            shell.timed(|shell| shell.look(glam::DVec2::from(delta).as_vec2()));
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, why: Wake) {
        match (&mut self.shell, why) {
            (Some(shell), Wake::Gamepad) => shell.timed(Shell::hear_pad),
            (Some(shell), Wake::News) => shell.wake(),
            (None, _) => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(shell) = self.shell.as_mut().filter(|_| !event_loop.exiting()) else { return };
        let idled = shell.idle();
        if shell.is_done() || headless::interrupted() {
            event_loop.exit();
        }
        let slept =
            idled.map(|until| event_loop.set_control_flow(until.map_or(ControlFlow::Wait, ControlFlow::WaitUntil)));
        self.stop_on_error(event_loop, slept);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // While the connection to the display still stands.
        self.close();
    }
}

//! Opens a window and flies over the land. The arrow keys turn, and Escape ends it.
//!
//! `cargo run --release -p thalweg-engine --features render --example fly`

use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use std::time::Instant;
use thalweg_engine::render::{Camera, Frame, Gl, Renderer};
use thalweg_engine::{Recipe, Settings, Streamer, Viewer, World};
use winit::event::{Event, WindowEvent};
use winit::event_loop::EventLoop;
use winit::keyboard::{Key, NamedKey};
use winit::raw_window_handle::HasWindowHandle;
use winit::window::Window;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SPEED_M_S: f64 = 60.0;
const CLEARANCE_M: f64 = 80.0;
const TURN_DEG: f32 = 5.0;

/// None of this is Thalweg's: any library that makes an OpenGL 3.3 context will do.
fn open_window(event_loop: &EventLoop<()>) -> Result<(Window, Surface<WindowSurface>, PossiblyCurrentContext)> {
    let builder = DisplayBuilder::new().with_window_attributes(Some(Window::default_attributes().with_title("Fly")));
    let (window, config) = builder.build(event_loop, Default::default(), |configs| {
        configs.min_by_key(GlConfig::num_samples).expect("the display has a pixel format")
    })?;
    let window = window.ok_or("no window was made")?;
    let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
    let attributes =
        ContextAttributesBuilder::new().with_context_api(api).build(Some(window.window_handle()?.as_raw()));
    // SAFETY: `main` drops the window after the surface and the context.
    unsafe {
        let surface =
            config.display().create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?;
        let context = config.display().create_context(&config, &attributes)?.make_current(&surface)?;
        Ok((window, surface, context))
    }
}

/// Goes on for `elapsed_s`, and eases towards its clearance over whatever is drawn below.
fn fly(camera: &mut Camera, streamer: &Streamer<Renderer>, elapsed_s: f64) {
    let [east, _, south] = camera.forward().map(f64::from);
    let [x, y, z] = &mut camera.position;
    *x += east * SPEED_M_S * elapsed_s;
    *z += south * SPEED_M_S * elapsed_s;
    if let Some(ground) = streamer.ground_at([*x, *z]) {
        let top_m = f64::from(ground.top_m([*x, *z]));
        *y = (*y + (top_m + CLEARANCE_M - *y) * elapsed_s.min(1.0)).max(top_m + 2.0);
    }
}

fn main() -> Result<()> {
    let event_loop = EventLoop::new()?;
    let (window, surface, context) = open_window(&event_loop)?;
    // SAFETY: the context has just been made current, and stays so.
    let gl = unsafe { Gl::load(|name| context.display().get_proc_address(name), false) };
    let mut renderer = Renderer::new(&gl)?;

    let for_gpu = if renderer.is_integrated() { "low" } else { "default" };
    let settings = Settings::load(if renderer.is_software() { "software" } else { for_gpu })?;
    let world = World::open(&Recipe::load("earth")?, 7);
    let spawn = world.spawn()?;
    let mut camera = Camera::new(spawn.position, spawn.yaw_deg, -8.0);
    let mut streamer = Streamer::new(&world, &settings)?;

    let clock = Instant::now();
    let mut last_s = 0.0;
    let mut draw = |camera: &mut Camera| -> Result<()> {
        let size: [u32; 2] = window.inner_size().into();
        let mut frame = Frame::new(*camera, size.map(|side| side.max(1)));
        frame.time_s = clock.elapsed().as_secs_f64();

        let mut viewer = Viewer::at(camera.position);
        viewer.forward = camera.forward();
        viewer.screen_height_px = renderer.drawn_size(frame.size, &settings)[1];
        let update = streamer.update(&viewer, &mut renderer, || clock.elapsed());
        update.failure.map_or(Ok(()), Err)?;

        renderer.draw(&streamer, &frame)?;
        renderer.present(frame.size);
        fly(camera, &streamer, frame.time_s - last_s);
        last_s = frame.time_s;
        Ok(surface.swap_buffers(&context)?)
    };

    let mut outcome = Ok(());
    #[expect(deprecated, reason = "a closure keeps the example in one piece")]
    event_loop.run(|event, event_loop| {
        let Event::WindowEvent { event, .. } = event else { return window.request_redraw() };
        match event {
            WindowEvent::RedrawRequested if outcome.is_ok() => {
                outcome = draw(&mut camera).inspect_err(|_| event_loop.exit())
            }
            WindowEvent::Resized(_) => window.resize_surface(&surface, &context),
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => match event.logical_key {
                Key::Named(NamedKey::ArrowLeft) => camera.yaw_deg -= TURN_DEG,
                Key::Named(NamedKey::ArrowRight) => camera.yaw_deg += TURN_DEG,
                Key::Named(NamedKey::Escape) => event_loop.exit(),
                _ => {}
            },
            _ => {}
        }
    })?;
    outcome
}

//! How large a window opens.

use crate::arguments::Size;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Icon, Window, WindowAttributes};

const PLAY_POINTS: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);
/// The share of a screen's side that title bar and task bar leave.
const USABLE_SHARE: f64 = 0.9;
/// Nothing is drawn in a hidden window itself, but some drivers refuse one that is next to nothing.
const HIDDEN_PIXELS: PhysicalSize<u32> = PhysicalSize::new(64, 64);

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// As large to the eye on a dense screen as on any other.
    Play,
    /// Exactly this many pixels, on any screen, since a flight is a measurement.
    Pixels(Size),
    Hidden,
}

fn icon() -> Option<Icon> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(include_bytes!("icon.png"))).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, frame.width, frame.height).ok()
}

impl Shape {
    pub(super) fn attributes(self, event_loop: &ActiveEventLoop) -> WindowAttributes {
        let titled = Window::default_attributes().with_title("Thalweg").with_window_icon(icon());
        match self {
            Self::Pixels(size) => titled.with_inner_size(PhysicalSize::<u32>::from(size)),
            Self::Hidden => titled.with_inner_size(HIDDEN_PIXELS).with_visible(false).with_active(false),
            Self::Play => {
                // Wayland names no primary monitor.
                let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
                let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
                let Some(screen) = screen.filter(|screen| screen.width > 0.0 && screen.height > 0.0) else {
                    return titled.with_inner_size(PLAY_POINTS);
                };
                let size = LogicalSize::new(PLAY_POINTS.width.min(screen.width), PLAY_POINTS.height.min(screen.height));
                // Only the window manager knows what room there is, as on a 1080p laptop at 150%.
                let is_cramped = size.width > screen.width * USABLE_SHARE || size.height > screen.height * USABLE_SHARE;
                titled.with_inner_size(size).with_maximized(is_cramped)
            }
        }
    }
}

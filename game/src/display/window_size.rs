//! Chooses the initial size and the other attributes of a new window.

use crate::arguments::Size;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Icon, Window, WindowAttributes};

const PLAY_POINTS: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);
/// The fraction of a screen's width or height that is left beside the title bar and the task bar.
const USABLE_FRACTION: f64 = 0.9;
/// The size of a hidden window. Nothing is drawn in the window itself, but some drivers refuse one that is tiny.
const HIDDEN_PIXELS: PhysicalSize<u32> = PhysicalSize::new(64, 64);

#[derive(Debug, Clone, Copy)]
pub enum WindowSize {
    /// The size for interactive play, in logical pixels, so that it looks the same on a high-DPI screen as on any
    /// other.
    Play,
    /// Exactly this many physical pixels on any screen, since a flight is a measurement.
    Pixels(Size),
    Hidden,
}

fn icon() -> Option<Icon> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(include_bytes!("icon.png"))).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, frame.width, frame.height).ok()
}

impl WindowSize {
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
                // If the window may not fit, as on a 1080p laptop at 150% scaling, maximise it. Only the window manager
                // knows how much space there is.
                let is_too_large =
                    size.width > screen.width * USABLE_FRACTION || size.height > screen.height * USABLE_FRACTION;
                titled.with_inner_size(size).with_maximized(is_too_large)
            }
        }
    }
}

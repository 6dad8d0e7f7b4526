//! Wraps the Tracy client. The client does not run, and opens no port, until [`start`] is called.

use crate::names::{Label, PLOTS, Plot, Zone, with_zones};
use std::cell::Cell;
use std::sync::OnceLock;
use thalweg_error::Result;

pub use tracy_client::Span;
use tracy_client::{
    Client, GpuContext, GpuContextType, PlotConfiguration, PlotFormat, PlotLineStyle, PlotName, span_location,
};

static STARTED: OnceLock<(Client, [PlotName; PLOTS.len()])> = OnceLock::new();

thread_local! {
    static NAMED: Cell<bool> = const { Cell::new(false) };
}

/// Starts listening for the Tracy profiler, on the loopback interface only. Fails in a build without the `tracy`
/// feature.
pub fn start() -> Result<()> {
    STARTED.get_or_init(|| (Client::start(), PLOTS.map(|name| PlotName::new_leak(name.into()))));
    Ok(())
}

/// Whether a profiler is connected.
pub fn is_on() -> bool {
    STARTED.get().is_some() && Client::is_connected()
}

fn client() -> Option<&'static Client> {
    let (client, plots) = STARTED.get().filter(|_| is_on())?;
    if !NAMED.replace(true) {
        client.set_thread_name(std::thread::current().name().unwrap_or("thread"));
        for (plot, name) in plots.iter().zip(PLOTS) {
            let format = if name.ends_with("bytes") { PlotFormat::Memory } else { PlotFormat::Number };
            client.plot_config(*plot, PlotConfiguration::default().format(format).line_style(PlotLineStyle::Stepped));
        }
    }
    Some(client)
}

pub(super) fn span(zone: Zone, label: Option<Label>) -> Option<Span> {
    let client = client()?;
    macro_rules! locate {
        ($($variant:ident $name:literal $colour:literal,)+) => {
            match zone { $(Zone::$variant => (span_location!($name), $colour),)+ }
        };
    }
    let (location, colour) = with_zones!(locate);
    let span = client.clone().span(location, 0);
    span.emit_color(colour);
    if let Some(label) = label {
        span.emit_text(&label.to_string());
    }
    Some(span)
}

pub(super) fn plot(plot: Plot, value: f64) {
    if let Some((client, (_, plots))) = client().zip(STARTED.get()) {
        client.plot(plots[plot as usize], value);
    }
}

pub(super) fn frame_mark() {
    if let Some(client) = client() {
        client.frame_mark();
    }
}

pub(super) fn message(text: &str) {
    if let Some(client) = client() {
        client.color_message(text, 0xff60_50ff, 0);
    }
}

/// The GPU's track in Tracy. Its timestamps come from the GPU's own clock, in nanoseconds.
pub struct GpuTrack(GpuContext);

impl GpuTrack {
    pub fn new(gpu_now_ns: i64) -> Option<Self> {
        client()?.clone().new_gpu_context(Some("OpenGL"), GpuContextType::OpenGL, gpu_now_ns, 1.0).ok().map(Self)
    }

    /// Begins a GPU zone, whose start time will be the result of the timer query `query`.
    pub fn begin(&self, name: &str, query: u16) {
        self.0.begin_span_alloc(name, "draw", file!(), line!(), query);
    }

    pub fn end(&self, query: u16) {
        self.0.end_span(query);
    }

    pub fn resolve(&self, query: u16, gpu_ns: i64) {
        self.0.upload_gpu_timestamp(query, gpu_ns);
    }
}

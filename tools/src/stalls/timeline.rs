//! Draws the timeline of a trace: its stalls, frame times, uploads, and the work of each thread.

use super::trace::Trace;
use crate::picture::Picture;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::profile::{Cause, Zone};

const WIDTH: usize = 1400;
/// The width in pixels of the left margin, which holds the names of the lanes.
const LEFT: usize = 200;
const MAX_THREADS: usize = 40;
const BACKGROUND: u32 = 0x141a22;
const LANE: u32 = 0x1f2833;
const FOREGROUND: u32 = 0xdde2e8;
const BAD_COLOUR: u32 = 0xe8604c;
const GOOD_COLOUR: u32 = 0x55b06a;

struct Canvas {
    picture: Picture,
    end_us: f64,
}

impl Canvas {
    /// Appends a labelled lane to the image, and returns the pixel row just below it.
    fn lane(&mut self, name: &str, height: usize) -> usize {
        let top = self.picture.height();
        self.picture.add_rows(height + 6, BACKGROUND);
        self.picture.fill(LEFT..WIDTH, top + 3..top + 3 + height, if name.is_empty() { BACKGROUND } else { LANE });
        self.picture.text(8, top + height / 2 - 1, &name.chars().take(LEFT / 8 - 2).collect::<String>(), FOREGROUND);
        top + 3 + height
    }

    fn column(&self, at_us: f64) -> usize {
        LEFT + ((at_us / self.end_us).clamp(0.0, 1.0) * (WIDTH - LEFT) as f64) as usize
    }

    fn bar(&mut self, [from_us, length_us]: [f64; 2], bottom: usize, height: usize, colour: u32) {
        let left = self.column(from_us);
        self.picture.fill(left..self.column(from_us + length_us).max(left + 1), bottom - height..bottom, colour);
    }
}

pub(super) fn draw(trace: &Trace, file: AtomicFile) -> thalweg_engine::Result<()> {
    const GRAPH: usize = 56;
    let mut canvas = Canvas { picture: Picture::new(WIDTH), end_us: trace.end_us() };
    let bottom = canvas.lane("", 16);
    for tick in 0..10 {
        let at_us = canvas.end_us * f64::from(tick) / 10.0;
        canvas.bar([at_us, 0.0], bottom, 14, FOREGROUND);
        canvas.picture.text(canvas.column(at_us) + 4, bottom - 12, &format!("{:.1} s", at_us / 1e6), FOREGROUND);
    }
    for &cause in Cause::ALL {
        let bottom = canvas.lane(&format!("stall: {}", cause.name()), 12);
        trace
            .stalls()
            .filter(|(found, _)| *found == cause)
            .for_each(|(_, stall)| canvas.bar([stall.ts, stall.dur], bottom, 12, BAD_COLOUR));
    }
    let height = |fraction: f64| (fraction.clamp(0.0, 1.0) * GRAPH as f64).ceil() as usize;
    let bottom = canvas.lane("frame work, 0-50 ms", GRAPH);
    for frame in trace.events.iter().filter(|event| &*event.cat == "frame") {
        canvas.bar(
            [frame.ts, frame.dur],
            bottom,
            height(frame.dur / 50e3),
            if frame.dur > 16_700.0 { BAD_COLOUR } else { GOOD_COLOUR },
        );
    }
    let values = |plot: &'static str| {
        trace
            .events
            .iter()
            .filter(move |event| &*event.name == plot)
            .filter_map(|event| Some((event.ts, event.args.value?)))
    };
    for (name, plot, scale) in
        [("upload", "upload bytes", "upload budget bytes"), ("backlog", "backlog bytes", "backlog bytes")]
    {
        let max = values(scale).map(|(_, value)| value).fold(1.0, f64::max);
        let bottom = canvas.lane(&format!("{name}, 0-{:.0} KiB", max / 1024.0), GRAPH);
        values(plot).for_each(|(at_us, value)| canvas.bar([at_us, 16_000.0], bottom, height(value / max), 0x4e9fd1));
    }
    let zones = |thread: u32| trace.events.iter().filter(move |event| event.tid == thread && &*event.cat == "zone");
    let threads =
        trace.events.iter().filter(|event| &*event.name == "thread_name" && zones(event.tid).next().is_some());
    for thread in threads.take(MAX_THREADS) {
        let bottom = canvas.lane(thread.args.name.as_deref().unwrap_or("thread"), 20);
        // Longer zones are drawn first, so that those within them show.
        let mut shown: Vec<_> =
            zones(thread.tid).filter(|zone| zone.dur > 50.0 && &*zone.name != Zone::Wait.name()).collect();
        shown.sort_by(|a, b| b.dur.total_cmp(&a.dur));
        for zone in shown {
            canvas.bar(
                [zone.ts, zone.dur],
                bottom,
                20,
                Zone::ALL.iter().find(|known| known.name() == &*zone.name).map_or(FOREGROUND, |known| known.colour()),
            );
        }
    }
    for row in Zone::ALL.chunks(Zone::ALL.len().div_ceil(2)) {
        let bottom = canvas.lane("", 14);
        let mut left = LEFT;
        for zone in row {
            canvas.picture.text(left, bottom - 10, zone.name(), zone.colour());
            left += 8 * zone.name().len() + 20;
        }
    }
    canvas.picture.write(file)
}

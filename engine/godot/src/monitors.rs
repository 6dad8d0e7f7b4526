//! Shows the terrain's figures in Godot's monitors, and its stalls in the output.

use godot::classes::Performance;
use godot::prelude::*;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};
use thalweg_engine::profile::Stall;

/// The same advice is printed again only after this long.
const REPEAT_INTERVAL: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Default)]
pub struct Figures {
    /// The time that the terrain took on the main thread in the last frame, its physics steps included.
    pub main_ms: f64,
    pub uploaded_bytes: usize,
    pub drawn_chunks: usize,
    pub missing_chunks: usize,
    pub collision_cells: usize,
    pub memory_bytes: usize,
    pub hole_frames: usize,
    pub stalls: usize,
}

type Reading = fn(Figures) -> f64;

const READINGS: [(&str, Reading); 8] = [
    ("main_ms", |figures| figures.main_ms),
    ("uploaded_kib", |figures| figures.uploaded_bytes as f64 / 1024.0),
    ("drawn_chunks", |figures| figures.drawn_chunks as f64),
    ("missing_chunks", |figures| figures.missing_chunks as f64),
    ("collision_cells", |figures| figures.collision_cells as f64),
    ("memory_mib", |figures| figures.memory_bytes as f64 / 1_048_576.0),
    ("hole_frames", |figures| figures.hole_frames as f64),
    ("stalls", |figures| figures.stalls as f64),
];

impl Figures {
    pub fn to_dictionary(self) -> VarDictionary {
        let mut dictionary = VarDictionary::new();
        READINGS.iter().for_each(|(name, read)| dictionary.set(*name, read(self)));
        dictionary
    }
}

pub struct Monitors {
    pub figures: Rc<Cell<Figures>>,
    /// The monitors that this terrain has added. Of several terrains, only the first has any.
    ids: Vec<StringName>,
    /// When each piece of advice was last printed.
    printed: HashMap<String, Instant>,
}

impl Monitors {
    pub fn new() -> Self {
        let figures: Rc<Cell<Figures>> = Rc::default();
        let mut performance = Performance::singleton();
        let add = |(name, read): (&'static str, Reading)| {
            let id = StringName::from(&format!("Thalweg/{name}"));
            let figures = figures.clone();
            let is_new = !performance.has_custom_monitor(&id);
            is_new
                .then(|| performance.add_custom_monitor(&id, &Callable::from_fn(name, move |_| read(figures.get()))))?;
            Some(id)
        };
        Self { ids: READINGS.into_iter().filter_map(add).collect(), figures, printed: HashMap::new() }
    }

    pub fn print(&mut self, stall: &Stall) {
        self.printed.retain(|_, printed_at| printed_at.elapsed() < REPEAT_INTERVAL);
        self.printed.entry(stall.advice.clone()).or_insert_with(|| {
            godot_print!("Thalweg stalled: {}. Advice: {}", stall.message, stall.advice);
            Instant::now()
        });
    }
}

impl Drop for Monitors {
    fn drop(&mut self) {
        self.ids.iter().for_each(|id| Performance::singleton().remove_custom_monitor(id));
    }
}

pub fn describe(stall: &Stall) -> VarDictionary {
    let mut entry = VarDictionary::new();
    entry.set("cause", stall.cause.name());
    entry.set("duration_ms", stall.duration_ms);
    entry.set("message", stall.message.as_str());
    entry.set("advice", stall.advice.as_str());
    entry
}

//! Where both programs' progress, warnings and errors go: to standard error, and to whoever asks for a copy.
//!
//! They are written with the `log` macros, never `eprintln!`, which panics once the reader of a pipe has gone.

use log::{Level, LevelFilter, Log, Metadata, Record};
use std::io::Write;
use std::sync::OnceLock;

type Listener = Box<dyn Fn(&str) + Send + Sync>;

static LISTENER: OnceLock<Listener> = OnceLock::new();

struct Messages;

fn is_ours(metadata: &Metadata) -> bool {
    metadata.target().starts_with("thalweg")
}

impl Log for Messages {
    fn enabled(&self, metadata: &Metadata) -> bool {
        is_ours(metadata) || metadata.level() <= Level::Warn
    }

    /// Debug lines, and the warnings of other crates, go only to the listener.
    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let ours = is_ours(record.metadata());
        let label = match record.level() {
            Level::Error => "error: ",
            Level::Warn => "warning: ",
            _ => "",
        };
        let source = if ours { String::new() } else { format!("{}: ", record.target()) };
        let lines: Vec<String> = record.args().to_string().split('\n').map(printable).collect();
        let line = format!("{label}{source}{}\n", lines.join("\n"));
        if ours && record.level() <= Level::Info {
            let _ = std::io::stderr().write_all(line.as_bytes());
        }
        if let Some(listener) = LISTENER.get() {
            listener(&line);
        }
    }

    fn flush(&self) {}
}

/// Text with its control characters spelled out, so that a name or a seed can neither break a line nor steer the terminal.
pub fn printable(text: &str) -> String {
    let spell = |letter: char| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() };
    text.chars().map(spell).collect()
}

/// The first thing that a program does.
pub fn start() {
    if log::set_logger(&Messages).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
}

/// Hands every later line to `listener` too. Only the first call counts.
pub fn copy_to(listener: impl Fn(&str) + Send + Sync + 'static) {
    let _ = LISTENER.set(Box::new(listener));
}

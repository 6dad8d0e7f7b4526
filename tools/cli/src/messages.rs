//! Implements the logger of both programs, which writes to standard error and to an optional listener.
//!
//! Messages are written with the `log` macros and never with `eprintln!`, which panics if the reader of a pipe has
//! gone.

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

/// Escapes the control characters in `text`, so that a name or a seed can neither break a line nor send commands to the
/// terminal.
pub fn printable(text: &str) -> String {
    let escape = |character: char| {
        if character.is_control() { character.escape_default().to_string() } else { character.into() }
    };
    text.chars().map(escape).collect()
}

/// Installs the logger. A program calls this before anything else.
pub fn start() {
    if log::set_logger(&Messages).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
}

/// Sends every later log line to `listener` as well. Only the first call has any effect.
pub fn copy_to(listener: impl Fn(&str) + Send + Sync + 'static) {
    let _ = LISTENER.set(Box::new(listener));
}

//! The game: a window on the world, scripted flights, screenshots and tuning.

mod arguments;
mod commands;
mod display;
mod environment;
mod explore;
mod geometry;
mod life;
mod live_settings;
mod loading;
mod pad;
mod performance;
mod platform;
mod player;
mod saving;
mod sculpt;
mod session;
mod sound;
#[cfg(test)]
mod testing;
mod ui;
mod window;

use anyhow::Result;
use arguments::{Arguments, Command, Recording};
use clap::Parser;
use commands::{bench, headless, tune};
use platform::log_file::LogFile;
use platform::{alert, clock, discrete_gpu, memory};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::LazyLock;

use thalweg_cli::{self as cli, Options};

fn main() -> ExitCode {
    LazyLock::force(&clock::EPOCH);
    // SAFETY: no other thread exists yet.
    unsafe {
        memory::return_large_blocks();
        discrete_gpu::request();
    }
    memory::keep_returning_gaps();
    cli::messages::start();
    let Arguments { command, options, recording } = Arguments::try_parse().unwrap_or_else(|error| refuse(&error));
    let options = options.with_all_repeats();
    options.protect_inputs();
    match command {
        None => play(&options, &recording),
        Some(command) => exit_status(run(command, &options, &recording)),
    }
}

fn exit_status(outcome: Result<()>) -> ExitCode {
    cli::exit_status(outcome.map_err(anyhow::Error::reallocate_into_boxed_dyn_error_without_backtrace))
}

/// A slip in the arguments of a shortcut would otherwise vanish with its console.
fn refuse(error: &clap::Error) -> ! {
    if cfg!(windows) && error.use_stderr() && alert::leave_unwatched_console() {
        alert::show(&error.to_string());
    }
    error.exit()
}

/// A player may have no terminal, so play keeps a log, and shows the error that ends it in a box.
fn play(options: &Options, recording: &Recording) -> ExitCode {
    let unwatched = alert::leave_unwatched_console();
    let logbook = LogFile::open(&options.folders().log_file);
    let crashed = |_| Err(anyhow::anyhow!("the game crashed. Please report it, and send the log"));
    let outcome = catch_unwind(AssertUnwindSafe(|| window::run(options, recording, None))).unwrap_or_else(crashed);
    let failure = outcome.as_ref().err().map(ToString::to_string);
    let status = exit_status(outcome);
    let log_file = logbook.map(LogFile::close);
    if let Some(failure) = failure.filter(|_| unwatched) {
        let pointer = log_file.map(|path| format!("\n\nThe log is in {}", path.display())).unwrap_or_default();
        alert::show(&format!("Error: {failure}.{pointer}"));
    }
    status
}

fn run(command: Command, options: &Options, recording: &Recording) -> Result<()> {
    match command {
        Command::Fly(fly) if fly.headless => headless::fly(options, recording, &fly),
        Command::Fly(fly) => window::run(options, recording, Some(fly)),
        Command::Shot(shot) => headless::shot(options, recording, &shot),
        Command::Bench(bench) => bench::run(options, recording, &bench),
        Command::Tune(tune) => tune::run(options, &tune),
        Command::Saves { json } => Ok(saving::print_all(&options.folders().saves, json)?),
    }
}

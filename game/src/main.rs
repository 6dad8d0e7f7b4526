//! The game's entry point: parses the command line, then starts interactive play or one of the subcommands.

mod arguments;
mod commands;
mod display;
mod environment;
mod expedition;
mod explore;
mod geometry;
mod life;
mod live_settings;
mod loading;
mod pad;
mod performance;
mod photo;
mod picture;
mod platform;
mod player;
mod rivers;
mod saving;
mod sculpt;
mod session;
mod sound;
#[cfg(test)]
mod testing;
mod ui;
mod window;

use anyhow::Result;
use arguments::{Arguments, Command, ProfilingArgs};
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
        cli::allocator::tune();
        discrete_gpu::request();
    }
    memory::start_heap_trimmer();
    cli::messages::start();
    let Arguments { command, options, mode, profiling } =
        Arguments::try_parse().unwrap_or_else(|error| exit_on_argument_error(&error));
    let options = match mode.chosen() {
        Ok(mode) => Options { mode, ..options.with_all_repeats() },
        Err(error) => return exit_status(Err(error.into())),
    };
    options.protect_inputs();
    if let Some(Command::Fly(fly)) = &command {
        fly.late_edits.iter().for_each(|file| cli::files::register_input(file));
    }
    match command {
        None => play(&options, &profiling),
        Some(command) => exit_status(run(command, &options, &profiling)),
    }
}

fn exit_status(outcome: Result<()>) -> ExitCode {
    cli::exit_status(outcome.map_err(anyhow::Error::reallocate_into_boxed_dyn_error_without_backtrace))
}

/// Prints a command-line error and exits. On Windows the error is also shown in a message box if nobody reads the
/// console, since a mistake in the arguments of a shortcut would otherwise vanish with its console window.
fn exit_on_argument_error(error: &clap::Error) -> ! {
    if cfg!(windows) && error.use_stderr() && alert::detach_unattended_console() {
        alert::show(&error.to_string());
    }
    error.exit()
}

/// Runs the game interactively. A player may have no terminal, so this keeps a log file, and shows a fatal error in a
/// message box if nobody reads standard error.
fn play(options: &Options, profiling: &ProfilingArgs) -> ExitCode {
    let is_unattended = alert::detach_unattended_console();
    let open_log = LogFile::open(&options.folders().log_file);
    let crashed = |_| Err(anyhow::anyhow!("the game crashed. Please report it, and send the log"));
    let outcome = catch_unwind(AssertUnwindSafe(|| window::run(options, profiling, None))).unwrap_or_else(crashed);
    let failure = outcome.as_ref().err().map(ToString::to_string);
    let status = exit_status(outcome);
    let log_file = open_log.map(LogFile::close);
    if let Some(failure) = failure.filter(|_| is_unattended) {
        let log_hint = log_file.map(|path| format!("\n\nThe log is in {}", path.display())).unwrap_or_default();
        alert::show(&format!("Error: {failure}.{log_hint}"));
    }
    status
}

fn run(command: Command, options: &Options, profiling: &ProfilingArgs) -> Result<()> {
    match command {
        Command::Fly(fly) if fly.headless => headless::fly(options, profiling, &fly),
        Command::Fly(fly) => window::run(options, profiling, Some(fly)),
        Command::Shot(shot) => headless::shot(options, profiling, &shot),
        Command::Bench(bench) => bench::run(options, profiling, &bench),
        Command::Tune(tune) => tune::run(options, &tune),
        Command::Saves { json } => Ok(saving::print_all(&options.folders().saves, json)?),
    }
}

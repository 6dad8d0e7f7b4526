//! Turns a program's result into an error message and an exit status.

use std::process::ExitCode;
use thalweg_engine::Error;

fn is_closed_pipe(error: &std::io::Error) -> bool {
    /// `ERROR_PIPE_NOT_CONNECTED`, which the standard library does not count as a broken pipe.
    const WINDOWS_DISCONNECTED: i32 = 233;
    error.kind() == std::io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(WINDOWS_DISCONNECTED))
}

/// Finishes a run. Logs any error, and returns the exit status: 0 for success, 2 for bad input and 1 for any other
/// failure.
pub fn exit_status(outcome: Result<(), Box<dyn std::error::Error + Send + Sync>>) -> ExitCode {
    thalweg_engine::let_threads_end();
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // A reader such as `head` may close the pipe once it has read enough, which is not a failure.
    if error.downcast_ref::<std::io::Error>().is_some_and(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    log::error!("{error}");
    ExitCode::from(if matches!(error.downcast_ref(), Some(Error::Input(_))) { 2 } else { 1 })
}

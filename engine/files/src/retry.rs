//! Retries file operations while another program has the file open or locked.
//!
//! Windows refuses to replace, move or read a file that another program has locked, or has opened without sharing.
//! Virus scanners, indexers and backup clients do that briefly to every new file.

use crate::inputs::register_input;
use std::io;
use std::path::Path;
use std::time::Duration;

/// `ERROR_ACCESS_DENIED` (the result of replacing an open file), `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const WINDOWS_IN_USE: [i32; 3] = [5, 32, 33];
/// The delays between attempts. They add up to two seconds, which is long enough for a virus scan, and short enough
/// that a permanent failure is reported promptly.
const RETRY_DELAYS_MS: [u64; 8] = [5, 15, 30, 50, 100, 300, 500, 1000];

fn is_transient(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| WINDOWS_IN_USE.contains(&code))
}

/// Reads a whole file and registers it as an input. Retries if another program has the file in use.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    register_input(path);
    retry_while_in_use(|| std::fs::read(path))
}

/// Removes a file. Retries if another program has the file in use.
pub fn remove(path: &Path) -> io::Result<()> {
    retry_while_in_use(|| std::fs::remove_file(path))
}

/// Opens a file for reading and registers it as an input. Retries if another program has the file in use.
pub fn open(path: &Path) -> io::Result<std::fs::File> {
    register_input(path);
    retry_while_in_use(|| std::fs::File::open(path))
}

/// Runs `attempt`, and retries it for up to two seconds while another program has the file or folder in use.
pub fn retry_while_in_use<T>(attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    retry_with(attempt, is_transient, std::thread::sleep)
}

fn retry_with<T>(
    mut attempt: impl FnMut() -> io::Result<T>,
    is_transient: impl Fn(&io::Error) -> bool,
    mut sleep: impl FnMut(Duration),
) -> io::Result<T> {
    for pause_ms in RETRY_DELAYS_MS {
        match attempt() {
            Err(error) if is_transient(&error) => sleep(Duration::from_millis(pause_ms)),
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use io::ErrorKind::{NotFound, ResourceBusy};

    /// Simulates an operation whose first `failures` attempts fail with `kind`. Returns whether it succeeds in the end,
    /// and how many milliseconds it waits.
    fn outcome(failures: usize, kind: io::ErrorKind) -> (bool, u128) {
        let mut attempts = 0..;
        let mut waited = Duration::ZERO;
        let attempt = || if attempts.next() < Some(failures) { Err(kind.into()) } else { Ok(()) };
        let result = retry_with(attempt, |error| error.kind() == ResourceBusy, |pause| waited += pause);
        (result.is_ok(), waited.as_millis())
    }

    #[test]
    fn only_a_busy_file_is_waited_for_and_not_for_ever() {
        assert_eq!(outcome(0, ResourceBusy), (true, 0));
        assert_eq!(outcome(3, ResourceBusy), (true, 50));
        assert_eq!(outcome(99, ResourceBusy), (false, 2000));
        assert_eq!(outcome(1, NotFound), (false, 0));
    }
}

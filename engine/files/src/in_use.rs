//! Waits out other programs' hold on a file.
//!
//! Windows refuses to replace, move or read a file that another program has open without sharing it, or has locked.
//! Virus scanners, indexers and backup clients do that to every new file, for a moment.

use crate::inputs::note_input;
use std::io;
use std::path::Path;
use std::time::Duration;

/// `ERROR_ACCESS_DENIED`, which replacing an open file gives, `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const WINDOWS_IN_USE: [i32; 3] = [5, 32, 33];
/// They add up to two seconds: long enough for a scan, and short enough that a real refusal is soon reported.
const PAUSES_MS: [u64; 8] = [5, 15, 30, 50, 100, 300, 500, 1000];

fn may_pass(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| WINDOWS_IN_USE.contains(&code))
}

/// The whole of a file, even if another program holds it for a moment.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    note_input(path);
    patiently(|| std::fs::read(path))
}

/// Removes a file, even if another program holds it for a moment.
pub fn remove(path: &Path) -> io::Result<()> {
    patiently(|| std::fs::remove_file(path))
}

/// Opens a file for reading, even if another program holds it for a moment.
pub fn open(path: &Path) -> io::Result<std::fs::File> {
    note_input(path);
    patiently(|| std::fs::File::open(path))
}

/// Tries again for up to two seconds while another program holds the file or folder.
pub fn patiently<T>(attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    retry(attempt, may_pass, std::thread::sleep)
}

fn retry<T>(
    mut attempt: impl FnMut() -> io::Result<T>,
    may_pass: impl Fn(&io::Error) -> bool,
    mut sleep: impl FnMut(Duration),
) -> io::Result<T> {
    for pause_ms in PAUSES_MS {
        match attempt() {
            Err(error) if may_pass(&error) => sleep(Duration::from_millis(pause_ms)),
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use io::ErrorKind::{NotFound, ResourceBusy};

    /// Whether it succeeds, and the milliseconds that it waits, if the first attempts fail like this.
    fn outcome(failures: usize, kind: io::ErrorKind) -> (bool, u128) {
        let mut attempts = 0..;
        let mut waited = Duration::ZERO;
        let attempt = || if attempts.next() < Some(failures) { Err(kind.into()) } else { Ok(()) };
        let result = retry(attempt, |error| error.kind() == ResourceBusy, |pause| waited += pause);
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

//! Syncs a file's contents to disk.

use std::fs::File;
use std::io;

/// Waits until a file is on disk, with the strongest kind of sync that its file system supports.
///
/// On macOS `sync_all` is `F_FULLFSYNC`. SMB and NTFS reject that with `ENOTSUP`, WebDAV and FUSE with `EINVAL`, and
/// ZFS with `ENOTTY`, but they accept a plain `fsync`.
#[cfg(unix)]
pub fn sync(file: &File) -> io::Result<()> {
    first_supported(|| file.sync_all(), || Ok(rustix::fs::fsync(file)?))
}

#[cfg(not(unix))]
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// Tries the `full` sync, and falls back to the `plain` one if that is unsupported. If neither is supported, there is
/// nothing to wait for, and the call succeeds.
#[cfg(unix)]
fn first_supported(full: impl FnOnce() -> io::Result<()>, plain: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    use rustix::io::Errno;
    let is_unsupported = |error: &io::Error| {
        Errno::from_io_error(error)
            .is_some_and(|code| [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::INVAL, Errno::NOTTY].contains(&code))
    };
    full()
        .or_else(|error| if is_unsupported(&error) { plain() } else { Err(error) })
        .or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

#[cfg(all(test, unix))]
mod tests {
    use super::first_supported;
    use rustix::io::Errno;

    #[test]
    fn a_network_drive_that_refuses_a_full_sync_gets_a_plain_one_and_real_failures_are_reported() {
        let outcome = |full: Result<(), Errno>, plain: Result<(), Errno>| {
            first_supported(|| Ok(full?), || Ok(plain?)).map_err(|error| Errno::from_io_error(&error).unwrap())
        };
        for refusal in [Errno::NOTSUP, Errno::INVAL, Errno::NOTTY] {
            assert_eq!(outcome(Err(refusal), Ok(())), Ok(()));
            assert_eq!(outcome(Err(refusal), Err(refusal)), Ok(()));
            assert_eq!(outcome(Err(refusal), Err(Errno::NOSPC)), Err(Errno::NOSPC));
        }
        assert_eq!(outcome(Err(Errno::IO), Ok(())), Err(Errno::IO));
    }
}

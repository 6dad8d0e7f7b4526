//! Handles Ctrl-C, `SIGTERM` and the loss of the terminal (`SIGHUP`).

/// Calls `handler` on a separate thread for each of these signals. Under `nohup`, `SIGHUP` stays ignored.
pub fn catch(handler: impl Fn() + Send + 'static) {
    #[cfg(unix)]
    // SAFETY: ignoring a signal involves no handler of ours.
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    #[cfg(unix)]
    let was_ignored = ignore_hangup() == libc::SIG_IGN;
    let _ = ctrlc::set_handler(handler);
    #[cfg(unix)]
    if was_ignored {
        ignore_hangup();
    }
}

/// Removes this process's temporary files, and then terminates it as if by Ctrl-C, so that a shell loop around it stops
/// too.
pub fn end_now() -> ! {
    /// The exit status that a shell reports for a process that Ctrl-C has killed.
    const INTERRUPTED: i32 = 130;
    thalweg_files::abandon_temp_files();
    #[cfg(unix)]
    // SAFETY: the default action involves no handler of ours.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    std::process::exit(INTERRUPTED)
}

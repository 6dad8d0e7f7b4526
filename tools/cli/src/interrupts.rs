//! Ctrl-C, `SIGTERM` and the loss of the terminal.

/// Calls `handler`, on a thread of its own, for each. Under `nohup` the loss of the terminal stays ignored.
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

/// Removes the unfinished files, and dies as of Ctrl-C, so that a shell's loop stops too.
pub fn end_now() -> ! {
    /// What a shell reports for that.
    const INTERRUPTED: i32 = 130;
    thalweg_files::abandon_drafts();
    #[cfg(unix)]
    // SAFETY: the default action involves no handler of ours.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    std::process::exit(INTERRUPTED)
}

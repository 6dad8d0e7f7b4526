//! Shows a fatal error in a message box, for a player who started the game from an icon and so sees no terminal.

use std::io::IsTerminal;

const TITLE: &str = "Thalweg has stopped";

/// Returns whether nobody will read standard error. If Windows opened a console just for this process, as after a
/// double-click, this also closes that console.
///
/// The game is nevertheless built as a console program, since shells would neither wait for any other kind nor show its
/// output.
#[cfg(windows)]
pub fn detach_unattended_console() -> bool {
    use std::os::windows::io::AsRawHandle;
    use windows_sys::Win32::System::Console::{
        FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
    };
    let stderr = std::io::stderr();
    if !stderr.is_terminal() {
        return stderr.as_raw_handle().is_null();
    }
    let mut processes = [0; 2];
    // SAFETY: `processes` is as long as stated. The standard handles are cleared after the console is freed, because
    // Windows reuses their values for the next files that are opened.
    unsafe {
        let has_shell = GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) > 1;
        if !has_shell {
            FreeConsole();
            SetStdHandle(STD_OUTPUT_HANDLE, std::ptr::null_mut());
            SetStdHandle(STD_ERROR_HANDLE, std::ptr::null_mut());
        }
        !has_shell
    }
}

/// Returns whether standard error may go unread, which is assumed unless it is a terminal.
#[cfg(not(windows))]
pub fn detach_unattended_console() -> bool {
    !std::io::stderr().is_terminal()
}

#[cfg(windows)]
pub fn show(message: &str) {
    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MB_SETFOREGROUND, MessageBoxW};
    let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<u16>>();
    let text = wide(message);
    let title = wide(TITLE);
    // Show the box on its own thread, since a quit message left in this thread's queue would close it immediately.
    let show = move || {
        // SAFETY: both strings end in a zero, and a box needs no owner.
        unsafe { MessageBoxW(std::ptr::null_mut(), text.as_ptr(), title.as_ptr(), MB_ICONERROR | MB_SETFOREGROUND) }
    };
    let _ = std::thread::Builder::new().spawn(show).map(std::thread::JoinHandle::join);
}

/// Shows `message` with the first dialog program that is installed, since OpenGL may be what has failed. The dialog
/// outlives the game, so a script that runs the game never waits for it.
#[cfg(not(windows))]
pub fn show(message: &str) {
    use std::process::{Command, Stdio};
    let applescript = format!("on run texts\ndisplay alert \"{TITLE}\" message (item 1 of texts) as critical\nend run");
    let dialogs: [(&str, &[&str]); 4] = [
        ("zenity", &["--error", "--no-markup", "--width=520", "--title", TITLE, "--text"]),
        ("kdialog", &["--title", TITLE, "--error"]),
        ("osascript", &["-e", &applescript]),
        ("xmessage", &["-center", "-title", TITLE, "-geometry", "640x200", "-xrm", "*message.wrap: word"]),
    ];
    for (program, arguments) in dialogs {
        let mut command = Command::new(program);
        command.args(arguments).arg(message).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        if command.spawn().is_ok() {
            return;
        }
    }
}

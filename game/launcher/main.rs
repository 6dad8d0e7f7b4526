//! What players start on Windows. It starts the game beside it with no console.
//!
//! The game is a console program, since shells neither wait for any other kind nor show its output. Before Windows 11 24H2, such
//! a program gets a console window for a moment when it is started from an icon.
#![windows_subsystem = "windows"]

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let game =
        std::env::current_exe().unwrap_or_default().with_file_name(format!("thalweg{}", std::env::consts::EXE_SUFFIX));
    let mut command = Command::new(&game);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::DETACHED_PROCESS,
    );
    match command.args(std::env::args_os().skip(1)).status() {
        Ok(status) => ExitCode::from(status.code().unwrap_or(1) as u8),
        Err(cause) => {
            alert::show(&format!(
                "Cannot start {}: {cause}. Unpack the whole folder, and start this from there.",
                game.display()
            ));
            ExitCode::FAILURE
        }
    }
}

#[expect(dead_code, reason = "the launcher has no console to leave")]
#[path = "../src/platform/alert.rs"]
mod alert;

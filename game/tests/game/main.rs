//! The game as its users run it.

#[cfg(target_os = "linux")]
mod desk;
mod drivers;
mod expeditions;
mod flights;
mod living;
mod machines;
mod play_script;
mod sculpting;
mod sketches;
mod tracy;
mod window;
mod window_systems;

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

/// A folder to run in, which is also the data folder.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_thalweg"));
        command.current_dir(self.0.path()).args(["--data-dir", "."]).args(arguments.split_whitespace());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env("THALWEG_GL_DEBUG", "1");
        command
    }

    fn run(&self, arguments: &str) -> Output {
        succeed(&mut self.command(arguments))
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    fn saves(&self) -> Vec<Value> {
        serde_json::from_slice(&self.run("saves --json").stdout).unwrap()
    }

    /// The first save's file, once there is one.
    fn save(&self) -> Option<Value> {
        let folder = std::fs::read_dir(self.path("saves")).ok()?.next()?.ok()?.path();
        serde_json::from_slice(&std::fs::read(folder.join("save.json")).ok()?).ok()
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    fn has_landed(&self) -> bool {
        self.save().is_some_and(|save| save["player"]["landing"] == false)
    }
}

fn succeed(command: &mut Command) -> Output {
    let output =
        command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}; tools/test.sh installs what tests need"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

/// A process that is killed when the test ends, however it ends.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Self {
        Self(
            command
                .stdin(Stdio::null())
                .spawn()
                .unwrap_or_else(|cause| panic!("{command:?}: {cause}; tools/test.sh installs what tests need")),
        )
    }

    /// Asks it to end, as Ctrl-C would.
    fn stop(mut self) {
        succeed(Command::new("sh").arg("-c").arg(format!("kill {}", self.0.id())));
        assert!(self.0.wait().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// The limit only guards against a hang.
#[track_caller]
fn eventually(what: &str, mut happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !happened() {
        assert!(started.elapsed() < Duration::from_secs(90), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(30));
    }
}

/// Picks how many cases a test tries: a few, or all of them if `THALWEG_THOROUGH` is set, as in
/// `tools/check-release.sh`.
fn few_or_all(few: u32, all: u32) -> u32 {
    if std::env::var_os("THALWEG_THOROUGH").is_some() { all } else { few }
}

fn position(value: &Value) -> glam::DVec3 {
    glam::DVec3::from_array(serde_json::from_value(value.clone()).unwrap())
}

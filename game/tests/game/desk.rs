//! A display of its own under Xvfb, with the game on it and real key presses.

use crate::{Home, Running, eventually, position, succeed};
use glam::DVec3;
use std::io::BufRead;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Time for the game to draw the screen that the last key called up, as a person would wait for it.
const GLANCE: Duration = Duration::from_millis(700);

const QUICK_SETTINGS: &str = "[game]\nautosave_s = 0.1\n[graphics]\nrender_scale = 0.25\n";

/// Processor time that the main thread has used, in ticks.
fn ticks(game: &Running) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{0}/task/{0}/stat", game.0.id())).unwrap();
    stat.rsplit(") ").next().unwrap().split(' ').skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
}

/// Waits until the game's main thread sleeps.
pub fn await_rest(game: &Running) {
    eventually("the game rests", || {
        let before = ticks(game);
        std::thread::sleep(GLANCE);
        ticks(game) == before
    });
}

pub struct Desk {
    pub home: Home,
    pub window: String,
    pub display: String,
    pub game: Option<Running>,
    _server: Running,
}

impl Desk {
    /// With nothing on it yet.
    pub fn with_screen(size: &str) -> Self {
        let arguments = format!("-displayfd 1 -nolisten tcp -noreset -screen 0 {size}x24");
        let mut server = Running::start(Command::new("Xvfb").args(arguments.split(' ')).stdout(Stdio::piped()));
        let number = std::io::BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let home = Home::new();
        std::fs::write(home.path("settings.toml"), QUICK_SETTINGS).unwrap();
        Self { home, window: String::new(), display: format!(":{number}"), game: None, _server: server }
    }

    pub fn launch(&mut self, arguments: &str, environment: &[(&str, &str)]) {
        // A menu with a landscape rests only after half a minute.
        let scenery = if arguments.contains("interface.scenery") { "" } else { "--set interface.scenery=false" };
        let mut command = self.home.command(&format!("{scenery} {arguments}"));
        self.game = Some(Running::start(command.env("DISPLAY", &self.display).envs(environment.iter().copied())));
        self.window = self.xdotool("search --sync --onlyvisible --name Thalweg");
        self.on_window("windowfocus --sync", "");
    }

    pub fn start(arguments: &str) -> Self {
        let mut desk = Self::with_screen("1280x720");
        desk.launch(arguments, &[]);
        desk
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        let output = succeed(
            Command::new("timeout")
                .args(["120", "xdotool"])
                .args(arguments.split_whitespace())
                .env("DISPLAY", &self.display),
        );
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    pub fn on_window(&self, command: &str, rest: &str) {
        self.xdotool(&format!("{command} {} {rest}", self.window));
    }

    /// The game must sleep in any menu. It has then drawn its screen.
    pub fn await_rest(&self) {
        await_rest(self.game.as_ref().unwrap());
    }

    pub fn in_menus(&self, keys: &str) {
        for key in keys.split(' ') {
            self.await_rest();
            self.xdotool(&format!("key {key}"));
        }
    }

    /// What the screen shows.
    pub fn pixels(&self) -> Vec<u8> {
        succeed(Command::new("import").args(["-window", "root", "-depth", "8", "rgb:-"]).env("DISPLAY", &self.display))
            .stdout
    }

    pub fn player(&self) -> serde_json::Value {
        self.home.save().unwrap()["player"].clone()
    }

    pub fn feet(&self) -> DVec3 {
        position(&self.player()["position"])
    }

    /// Where the player is after standing still while the clock ran on.
    pub fn standstill(&self) -> DVec3 {
        let hour = || self.home.save().unwrap()["hour"].as_f64().unwrap();
        eventually("the player stands still", || {
            let before = self.feet();
            let since = hour();
            eventually("time passes", || hour() > since + 0.005);
            self.feet().distance(before) < 1e-4
        });
        self.feet()
    }

    /// Holds `key` until the player has gone three metres, and leaves it down.
    pub fn walk(&self, key: &str) -> DVec3 {
        let from = self.standstill();
        self.xdotool(&format!("keydown {key}"));
        eventually("the player moves", || self.feet().distance(from) > 3.0);
        self.feet() - from
    }
}

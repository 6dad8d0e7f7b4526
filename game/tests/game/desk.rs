//! Runs the game on an X server of its own, and drives it with real key presses and clicks.

use crate::{Home, Running, eventually, position, succeed};
use glam::DVec3;
use serde::Deserialize;
use std::io::BufRead;
use std::process::{Command, Stdio};
use std::time::Duration;

/// The main thread counts as asleep if it uses no processor time for this long, which is more than one idle tick.
const SLEEP_WINDOW: Duration = Duration::from_millis(700);
const UI_LOG: &str = "ui.jsonl";

/// A software renderer draws these frames quickly.
const QUICK_SETTINGS: &str = "[game]\nautosave_s = 0.1\n[graphics]\nrender_scale = 0.25\n[view]\ndistance_m = 2000\n";

/// What the window shows, as `THALWEG_UI_LOG` tells it.
#[derive(Deserialize, Default)]
pub struct UiState {
    screen: String,
    settled: bool,
    pub inputs: u64,
    controls: Vec<Control>,
}

impl UiState {
    pub fn has_label(&self, text: &str) -> bool {
        self.controls.iter().any(|control| control.is_label && control.name == text)
    }
}

#[derive(Deserialize)]
pub struct Control {
    name: String,
    pub text: Option<String>,
    is_label: bool,
    pub focused: bool,
    /// Left, top, right and bottom.
    pub pixels: [f64; 4],
}

/// Processor time that the main thread has used, in ticks.
fn ticks(game: &Running) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{0}/task/{0}/stat", game.0.id())).unwrap();
    stat.rsplit(") ").next().unwrap().split(' ').skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
}

/// Waits until the game's main thread sleeps. It is for tests of sleeping, and not a way to wait for a screen.
pub fn await_rest(game: &Running) {
    eventually("the game rests", || {
        let before = ticks(game);
        std::thread::sleep(SLEEP_WINDOW);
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
        command.env("DISPLAY", &self.display).env("THALWEG_UI_LOG", UI_LOG).envs(environment.iter().copied());
        self.game = Some(Running::start(&mut command));
        self.window = self.xdotool("search --sync --onlyvisible --name Thalweg");
        self.on_window("windowfocus --sync", "");
    }

    pub fn start(arguments: &str) -> Self {
        let mut desk = Self::with_screen("960x540");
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

    pub fn await_rest(&self) {
        await_rest(self.game.as_ref().unwrap());
    }

    pub fn ui(&self) -> UiState {
        // The last line may be only partly written.
        self.home.text(UI_LOG).lines().rev().find_map(|line| serde_json::from_str(line).ok()).unwrap_or_default()
    }

    #[track_caller]
    pub fn await_screen(&self, name: &str) {
        eventually(&format!("the screen `{name}`"), || {
            let ui = self.ui();
            ui.screen == name && ui.settled
        });
    }

    /// Waits for a control, other than a label, whose name begins with `name`.
    #[track_caller]
    pub fn control(&self, name: &str) -> Control {
        let mut found = None;
        eventually(&format!("the control `{name}`"), || {
            let UiState { settled, controls, .. } = self.ui();
            found = controls.into_iter().find(|control| settled && !control.is_label && control.name.starts_with(name));
            found.is_some()
        });
        found.unwrap()
    }

    /// Sends one key press or click, and waits until the interface has reacted to it.
    #[track_caller]
    pub fn send(&self, input: &str) {
        let before = self.ui().inputs;
        self.xdotool(input);
        eventually(&format!("a reaction to `{input}`"), || {
            let ui = self.ui();
            ui.inputs > before && ui.settled
        });
    }

    /// Presses a key that leads to `screen`.
    #[track_caller]
    pub fn open(&self, key: &str, screen: &str) {
        self.send(&format!("key {key}"));
        self.await_screen(screen);
    }

    /// Moves down to a button with the arrow key, and presses Enter.
    #[track_caller]
    pub fn choose(&self, name: &str) {
        for _ in 0..10 {
            if self.control(name).focused {
                return self.send("key Return");
            }
            self.send("key Down");
        }
        panic!("the arrow key does not reach `{name}`");
    }

    #[track_caller]
    pub fn click(&self, name: &str) {
        self.click_along(name, 0.5);
    }

    /// Clicks a control at `fraction` of its width.
    #[track_caller]
    pub fn click_along(&self, name: &str, fraction: f64) {
        let [left, top, right, bottom] = self.control(name).pixels;
        self.click_at([left + fraction * (right - left), 0.5 * (top + bottom)]);
    }

    #[track_caller]
    pub fn click_at(&self, [x, y]: [f64; 2]) {
        self.send(&format!("mousemove --window {} {x:.0} {y:.0} click 1", self.window));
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

//! Runs the example that opens a window, and looks at the screen.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const WIDTH: usize = 640;
const HEIGHT: usize = 480;
/// Only guards against a hang.
const PATIENCE: Duration = Duration::from_secs(300);

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The mean blue, green and red of a row. Xvfb's file ends in its pixels, of four bytes each.
fn row_colour(screen: &Path, row: usize) -> [usize; 3] {
    let bytes = std::fs::read(screen).unwrap();
    let pixels = &bytes[bytes.len() - 4 * WIDTH * (HEIGHT - row)..][..4 * WIDTH];
    [0, 1, 2].map(|channel| pixels[channel..].iter().step_by(4).map(|value| usize::from(*value)).sum::<usize>() / WIDTH)
}

#[test]
fn it_shows_land_under_a_sky_and_ends_on_escape() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["-displayfd", "1", "-screen", "0", &format!("{WIDTH}x{HEIGHT}x24"), "-fbdir"];
    let xvfb =
        Command::new("Xvfb").args(arguments).arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut xvfb = Running(xvfb.expect("tools/test.sh installs Xvfb"));
    let display = format!(":{}", BufReader::new(xvfb.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());

    let example = std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join("fly");
    let example = Command::new(example).env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY").spawn();
    let mut example = Running(example.expect("tools/test.sh builds the examples"));

    let screen = folder.path().join("Xvfb_screen0");
    let shows_land = || {
        let [sky_blue, _, sky_red] = row_colour(&screen, 10);
        let [land_blue, land_green, _] = row_colour(&screen, HEIGHT - 10);
        sky_blue > sky_red + 15 && land_green > land_blue + 15
    };
    let started = Instant::now();
    while !shows_land() {
        assert!(example.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE, "no land was shown");
        std::thread::sleep(Duration::from_millis(100));
    }

    let keys = ["search", "--name", "^Fly$", "windowfocus", "--sync", "key", "Escape"];
    Command::new("xdotool").args(keys).env("DISPLAY", &display).stderr(Stdio::null()).status().unwrap();
    while example.0.try_wait().unwrap().is_none() {
        assert!(started.elapsed() < PATIENCE, "Escape did not end it");
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(example.0.wait().unwrap().success());
}

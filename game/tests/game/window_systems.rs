//! What X11 and Wayland do to the window: scale it, hide it, or offer no EGL.
#![cfg(target_os = "linux")]

use crate::desk::{Desk, await_rest};
use crate::{Home, Running, eventually, position, succeed};
use std::process::{Command, Stdio};

fn png_size(home: &Home, name: &str) -> (u32, u32) {
    let file = std::io::BufReader::new(std::fs::File::open(home.path(name)).unwrap());
    png::Decoder::new(file).read_info().unwrap().info().size()
}

#[test]
fn without_egl_a_hidden_window_takes_the_same_picture() {
    let desk = Desk::with_screen("320x200");
    let shot = "shot --world blocks --size 400x300 --set view.distance_m=300 --out";
    desk.home.run(&format!("{shot} egl.png"));
    for command in [&format!("{shot} window.png"), "fly --headless --world blocks --seconds 0.5 --size 64x36"] {
        let mut command = desk.home.command(command);
        succeed(command.env("DISPLAY", &desk.display).env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json"));
    }
    let [by_egl, by_window] = ["egl.png", "window.png"].map(|name| std::fs::read(desk.home.path(name)).unwrap());
    assert!(by_egl == by_window);
}

#[test]
fn on_a_dense_screen_the_window_opens_as_large_to_the_eye_but_no_larger_than_the_screen() {
    for (screen, expected) in [("3000x2000", "2560x1440"), ("1920x1200", "1920x1200")] {
        let mut desk = Desk::with_screen(screen);
        desk.launch("", &[("WINIT_X11_SCALE_FACTOR", "2")]);
        let geometry = desk.xdotool(&format!("getwindowgeometry {}", desk.window));
        assert!(geometry.ends_with(expected), "{geometry}");
        desk.game.take().unwrap().stop();
    }
}

#[test]
fn a_fatal_error_without_a_terminal_shows_in_a_box_and_in_the_log() {
    let desk = Desk::with_screen("800x600");
    for config in ["first.toml", "second.toml"] {
        let output = desk.home.command(&format!("--config {config}")).env("DISPLAY", &desk.display).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
    }
    assert!(!desk.xdotool("search --sync --onlyvisible --name stopped").is_empty());
    assert!(desk.home.text("thalweg.log").contains("error: cannot read second.toml"));
    assert!(desk.home.text("thalweg.previous.log").contains("first.toml"));
}

/// The game sleeps, and yet writes its save again when that goes missing.
fn assert_rests_and_saves(home: &Home, game: &Running) {
    await_rest(game);
    let folder = std::fs::read_dir(home.path("saves")).unwrap().next().unwrap().unwrap().path();
    std::fs::remove_file(folder.join("save.json")).unwrap();
    eventually("it saves while hidden", || home.has_landed());
    await_rest(game);
}

#[test]
fn an_unmapped_window_keeps_saving_rests_and_plays_on_when_it_is_back() {
    let mut desk = Desk::start("--world blocks --save Home --set window.vsync=false");
    eventually("the world loads", || desk.home.has_landed());
    desk.on_window("windowunmap --sync", "");
    assert_rests_and_saves(&desk.home, desk.game.as_ref().unwrap());
    desk.on_window("windowmap --sync", "");
    desk.on_window("windowfocus --sync", "");
    desk.walk("w");
    desk.game.take().unwrap().stop();
}

/// Weston, which blanks its screen after three seconds without input, and from then on sends no frame callbacks.
struct Compositor {
    _weston: Running,
    desk: Desk,
}

impl Compositor {
    fn start(arguments: &str) -> Self {
        let desk = Desk::with_screen("1280x720");
        let config = desk.home.path("weston.ini");
        std::fs::write(&config, "[core]\nidle-time=3\n[shell]\nlocking=false\n").unwrap();
        let mut weston = Command::new("weston");
        weston.arg("--socket=test").arg(format!("--config={}", config.display())).args(arguments.split(' '));
        weston.env("DISPLAY", &desk.display).env("XDG_RUNTIME_DIR", desk.home.path(""));
        let weston = Running::start(weston.stderr(Stdio::null()));
        eventually("Weston listens", || desk.home.path("test").exists());
        Self { _weston: weston, desk }
    }

    fn game(&self, arguments: &str) -> Command {
        let mut command = self.desk.home.command(&format!("{arguments} --world blocks"));
        command.env("XDG_RUNTIME_DIR", self.desk.home.path("")).env("WAYLAND_DISPLAY", "test");
        command
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_flight_on_wayland_at_twice_the_scale_has_the_pixels_that_it_asked_for() {
    let compositor = Compositor::start("--backend=headless-backend.so --scale=2 --idle-time=0");
    let home = &compositor.desk.home;
    succeed(&mut compositor.game("fly --seconds 2 --size 320x180 --report report.json --screenshot last.png"));
    assert!(home.json("report.json")["frames"].as_u64().unwrap() > 0);
    assert!(home.path("last.png").metadata().unwrap().len() > 5000);
    assert_eq!(png_size(home, "last.png"), (320, 180));
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_flight_that_wayland_gives_no_frames_flies_to_its_end_and_says_so() {
    let compositor = Compositor::start("--backend=headless-backend.so");
    let home = &compositor.desk.home;
    let mut flight = compositor.game("fly --at 0,0 --heading 90 --speed 10 --seconds 9 --size 320x180 --report r.json");
    let mut flight = Running::start(flight.stderr(std::fs::File::create(home.path("said")).unwrap()));
    eventually("the flight ends", || flight.0.try_wait().unwrap().is_some());
    assert!(flight.0.wait().unwrap().success() && home.text("said").contains("the window is hidden"));
    assert!((position(&home.json("r.json")["player"]["end"]).x - 90.0).abs() < 0.01);
}

#[test]
fn a_window_that_wayland_gives_no_frames_keeps_saving_rests_and_plays_on_when_it_is_back() {
    let compositor = Compositor::start("--backend=x11-backend.so --use-pixman");
    let desk = &compositor.desk;
    desk.xdotool(&format!("windowfocus --sync {}", desk.xdotool("search --sync --onlyvisible --class weston")));
    let game = Running::start(&mut compositor.game("--save Home"));
    let while_tapping = |what: &str, key: &str, happened: &dyn Fn() -> bool| {
        eventually(what, || {
            desk.xdotool(&format!("keydown {key} sleep 0.2 keyup {key}"));
            happened()
        })
    };
    while_tapping("the world loads", "shift", &|| desk.home.has_landed());
    assert_rests_and_saves(&desk.home, &game);
    let from = desk.feet();
    while_tapping("the player walks", "w", &|| desk.feet().distance(from) > 2.0);
    game.stop();
}

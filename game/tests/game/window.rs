//! The real window, under Xvfb with real key presses.
#![cfg(target_os = "linux")]

use crate::desk::Desk;
use crate::eventually;
use glam::Vec3Swizzles;

#[test]
fn keys_and_mouse_move_the_player_and_the_window_survives_rough_handling() {
    let mut desk = Desk::start("--world plains --seed 1 --save Walk");
    eventually("the world loads", || desk.home.has_landed());
    let yaw = |desk: &Desk| desk.player()["yaw_deg"].as_f64().unwrap();
    let ahead = glam::DVec2::from_angle(yaw(&desk).to_radians()).rotate(glam::DVec2::NEG_Y);
    for (key, way) in [("w", ahead), ("d", ahead.perp()), ("s", -ahead), ("a", -ahead.perp())] {
        assert!(desk.walk(key).xz().normalize().dot(way) > 0.9, "{key}");
        desk.xdotool(&format!("keyup {key}"));
    }
    let before = yaw(&desk);
    desk.xdotool("mousemove_relative 100 0");
    // 12°, or twice that where the X server reports a grabbed pointer twice.
    eventually("the mouse turns the view", || (11.9..25.0).contains(&(yaw(&desk) - before).rem_euclid(360.0)));

    // The focus goes with a key held, and the key comes up elsewhere.
    desk.walk("w");
    desk.xdotool(&format!("windowfocus {}", desk.xdotool("search --maxdepth 0 --name .*")));
    desk.standstill();
    desk.xdotool("keyup w");
    for size in ["1 1", "700 200", "640 360"] {
        desk.on_window("windowsize --sync", size);
        desk.standstill();
    }
    desk.on_window("windowunmap --sync", "");
    desk.on_window("windowmap --sync", "");
    desk.on_window("windowfocus --sync", "");
    desk.xdotool("key F3 F4 F5 F6 F2 v f");
    eventually("F and V act", || desk.player()["flying"] == true && desk.player()["third_person"] == true);
    assert!(desk.walk("space").y > 2.0);
    desk.xdotool("keyup space");
    eventually("F2 takes a picture", || {
        std::fs::read_dir(desk.home.path("screenshots")).is_ok_and(|mut files| files.next().is_some())
    });
    desk.xdotool("key F9");
    desk.await_rest();
    assert_eq!(desk.home.saves().len(), 1, "F9 did not ask");
    desk.in_menus("Return");
    eventually("F9 makes a world", || desk.home.saves().len() == 2);
    desk.game.take().unwrap().stop();
}

#[test]
fn new_world_walk_return_to_menu_and_continue_is_the_same_place() {
    // On a busy machine the governor would change the triangles that the player stands on.
    let mut desk = Desk::start("--set graphics.target_fps=0");
    desk.in_menus("Return Return");
    eventually("the world loads", || desk.home.has_landed());
    desk.walk("w");
    desk.xdotool("keyup w");
    let left_at = desk.standstill();
    desk.xdotool("key m");
    desk.in_menus("j Escape");
    desk.standstill();
    desk.xdotool("key Escape");
    desk.in_menus("Down Down Return Return");
    desk.await_rest();
    assert_eq!(desk.home.saves()[0]["name"], "New World");
    desk.in_menus("Return");
    let back_at = desk.standstill();
    assert!(back_at.distance(left_at) < 0.01, "left at {left_at}, and back at {back_at}");
    desk.game.take().unwrap().stop();
}

#[test]
fn a_click_on_a_profile_keeps_the_users_values_until_they_agree_and_then_keeps_a_copy() {
    const MINE: &str =
        "# Tuned by hand\n[upload]\nbytes_per_frame = '3 MiB' # any less is late\n[view]\nfov_deg = 75\n";
    const CLICK_ON_LOW: &str = "mousemove 653 198 click 1";
    let mut desk = Desk::with_screen("1280x720");
    std::fs::write(desk.home.path("mine.toml"), MINE).unwrap();
    desk.launch("--config mine.toml", &[]);
    desk.in_menus("Down Down Return");
    desk.await_rest();
    desk.xdotool(CLICK_ON_LOW);
    let picked = format!("profile = \"low\"\n{MINE}");
    eventually("the profile is stored", || desk.home.text("mine.toml") == picked);
    desk.in_menus("Return");
    desk.await_rest();
    assert_eq!(desk.home.text("mine.toml"), picked);

    desk.xdotool(CLICK_ON_LOW);
    desk.in_menus("Down Return");
    eventually("the value is given up", || !desk.home.text("mine.toml").contains("3 MiB"));
    assert!(["# Tuned by hand", "fov_deg = 75"].iter().all(|kept| desk.home.text("mine.toml").contains(kept)));
    assert_eq!(desk.home.text("mine.backup-1.toml"), picked);
    eventually("the copy is named", || desk.home.text("thalweg.log").contains("mine.backup-1.toml"));
    desk.game.take().unwrap().stop();
}

#[test]
fn the_menus_landscape_moves_and_rests_without_the_focus_and_leaves_no_save() {
    let mut desk = Desk::start("--set interface.scenery=true");
    let is_green = |pixel: &&[u8; 3]| pixel[1] > pixel[0] && pixel[1] > pixel[2].saturating_add(20);
    eventually("there is grass", || desk.pixels().as_chunks().0.iter().filter(is_green).count() > 200_000);
    for _ in 0..3 {
        desk.xdotool("mousemove_relative 1 1");
        let before = desk.pixels();
        eventually("it moves", || desk.pixels() != before);
    }
    desk.xdotool(&format!("windowfocus {}", desk.xdotool("search --maxdepth 0 --name .*")));
    desk.await_rest();
    assert_eq!(desk.home.saves().len(), 0);
    desk.game.take().unwrap().stop();
}

#[test]
fn a_journey_by_waypoint_boat_and_glider_is_saved_and_photo_mode_changes_nothing() {
    let mut desk = Desk::start("--at 13900,-3900 --save Trip");
    let save = |desk: &Desk| desk.home.save().unwrap();
    eventually("the lake is found", || {
        desk.home.has_landed() && save(&desk)["discoveries"][0]["name"] == "Lake Thorna"
    });
    desk.xdotool("key r");
    eventually("R launches the boat", || desk.player()["craft"] == "boat");
    desk.walk("w");
    desk.xdotool("keyup w key m");
    desk.await_rest();
    // At first a point of the map is 12 m.
    desk.xdotool("mousemove 640 660 click 1");
    eventually("a click sets a waypoint", || save(&desk)["journal"]["waypoint"]["kind"] == "waypoint");
    let way = crate::position(&save(&desk)["journal"]["waypoint"]["position"]) - desk.feet();
    assert!(way.xz().distance(glam::DVec2::Y * 3600.0) < 30.0, "{way}");

    desk.in_menus("Escape");
    desk.standstill();
    desk.xdotool("key p");
    desk.await_rest();
    let hour = save(&desk)["hour"].as_f64().unwrap();
    let brightness = |pixels: Vec<u8>| pixels.into_iter().map(u64::from).sum::<u64>();
    let by_day = brightness(desk.pixels());
    desk.xdotool("mousemove 1012 401 click 1");
    eventually("it is night", || 2 * brightness(desk.pixels()) < by_day);
    desk.in_menus("F2 Escape");
    eventually("the picture is taken", || desk.home.path("screenshots").exists());
    desk.xdotool("key p");
    desk.await_rest();
    desk.xdotool("keydown space sleep 2 keyup space");
    desk.in_menus("Escape");
    let pictures = || std::fs::read_dir(desk.home.path("screenshots")).unwrap().count();
    eventually("Space takes a picture", || pictures() > 1);
    desk.standstill();
    assert_eq!(pictures(), 2, "a held key repeats the shutter");
    desk.xdotool("key g");
    eventually("it glides", || save(&desk)["journal"]["record"]["glided_m"].as_f64().unwrap() > 5.0);
    assert!((hour..hour + 1.0).contains(&save(&desk)["hour"].as_f64().unwrap()));
    desk.game.take().unwrap().stop();
}

#[test]
fn on_a_french_keyboard_labels_differ_and_the_key_marked_m_can_be_bound() {
    const CONTROLS: &str = "mousemove 780 149 click 1";
    const FORWARD: &str = "mousemove 550 274 click 1";
    let controls_under = |layout: &str| {
        let mut desk = Desk::with_screen("1280x720");
        crate::succeed(std::process::Command::new("setxkbmap").arg(layout).env("DISPLAY", &desk.display));
        desk.launch("", &[]);
        desk.in_menus("Down Down Return");
        desk.await_rest();
        desk.xdotool(CONTROLS);
        desk.await_rest();
        desk
    };
    let desk = controls_under("fr");
    let american = controls_under("us").pixels();
    let rows_that_differ =
        desk.pixels().chunks(3 * 1280).zip(american.chunks(3 * 1280)).filter(|(a, b)| a != b).count();
    // Those of forward, left, undo, weaker and map.
    assert!((35..80).contains(&rows_that_differ), "{rows_that_differ}");
    desk.xdotool(FORWARD);
    desk.in_menus("m");
    eventually("it is bound by its place", || desk.home.text("settings.toml").contains("forward = \"Semicolon\""));
}

#[test]
fn sound_reaches_the_default_device_and_play_goes_on_without_one() {
    let mut desk = Desk::with_screen("1280x720");
    let config = desk.home.path("alsa.conf");
    std::fs::write(&config, "").unwrap();
    desk.launch("--at 16227,-17357 --save Heard", &[("ALSA_CONFIG_PATH", config.to_str().unwrap())]);
    eventually("there is no device", || desk.home.text("thalweg.log").contains("there is no sound for now"));
    eventually("the world loads", || desk.home.has_landed());
    desk.standstill();
    std::fs::write(&config, "pcm.default { type file; file heard.raw; format raw; slave.pcm { type null } }").unwrap();
    eventually("a device that comes later is used", || {
        let heard = std::fs::read(desk.home.path("heard.raw")).unwrap_or_default();
        heard.as_chunks().0.iter().filter(|sample| i16::from_ne_bytes(**sample) > 1000).count() > 10_000
    });
    desk.game.take().unwrap().stop();
}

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
    desk.open("F9", "confirm_another");
    assert_eq!(desk.home.saves().len(), 1, "F9 did not ask");
    desk.choose("Save and Start");
    eventually("F9 makes a world", || desk.home.saves().len() == 2);
    desk.game.take().unwrap().stop();
}

#[test]
fn new_world_walk_return_to_menu_and_continue_is_the_same_place() {
    // On a busy machine the governor would change the triangles that the player stands on.
    let mut desk = Desk::start("--set graphics.target_fps=0");
    desk.choose("New World");
    for name in ["Create", "Reroll"] {
        let [_, top, _, bottom] = desk.control(name).pixels;
        assert!(top > 0.0 && bottom < 540.0, "{name} is off a small screen");
    }
    desk.click("Free");
    desk.click("Create");
    eventually("the world loads", || desk.home.has_landed());
    desk.await_screen("playing");
    desk.walk("w");
    desk.xdotool("keyup w");
    let left_at = desk.standstill();
    desk.open("m", "map");
    desk.open("j", "journal");
    desk.await_rest();
    desk.open("Escape", "playing");
    desk.open("Escape", "paused");
    desk.await_rest();
    desk.choose("Return to Menu");
    desk.choose("Save and Return");
    desk.await_screen("main");
    assert_eq!(desk.home.saves()[0]["name"], "New World");
    desk.choose("Continue");
    desk.await_screen("playing");
    let back_at = desk.standstill();
    assert!(back_at.distance(left_at) < 0.01, "left at {left_at}, and back at {back_at}");
    desk.game.take().unwrap().stop();
}

#[test]
fn a_click_on_a_profile_keeps_the_users_values_until_they_agree_and_then_keeps_a_copy() {
    const MINE: &str =
        "# Tuned by hand\n[upload]\nbytes_per_frame = '3 MiB' # any less is late\n[view]\nfov_deg = 75\n";
    let mut desk = Desk::with_screen("1280x720");
    std::fs::write(desk.home.path("mine.toml"), MINE).unwrap();
    desk.launch("--config mine.toml", &[]);
    desk.choose("Settings");
    desk.click("low");
    let picked = format!("profile = \"low\"\n{MINE}");
    eventually("the profile is stored", || desk.home.text("mine.toml") == picked);
    desk.choose("Keep mine");
    desk.await_rest();
    assert_eq!(desk.home.text("mine.toml"), picked);

    desk.click("low");
    desk.choose("Use the profile's");
    eventually("the value is given up", || !desk.home.text("mine.toml").contains("3 MiB"));
    assert!(["# Tuned by hand", "fov_deg = 75"].iter().all(|kept| desk.home.text("mine.toml").contains(kept)));
    assert_eq!(desk.home.text("mine.backup-1.toml"), picked);
    eventually("the copy is named", || desk.home.text("thalweg.log").contains("mine.backup-1.toml"));
    desk.game.take().unwrap().stop();
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_menus_landscape_moves_and_rests_without_the_focus_and_leaves_no_save() {
    let mut desk = Desk::start("--set interface.scenery=true");
    let is_green = |pixel: &&[u8; 3]| pixel[1] > pixel[0] && pixel[1] > pixel[2].saturating_add(20);
    eventually("there is grass", || desk.pixels().as_chunks().0.iter().filter(is_green).count() > 100_000);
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
    desk.xdotool("keyup w");
    desk.open("m", "map");
    // The map opens centred on the player, with 12 m to a pixel.
    desk.click_at([480.0, 270.0 + 200.0]);
    eventually("a click sets a waypoint", || save(&desk)["journal"]["waypoint"]["kind"] == "waypoint");
    let way = crate::position(&save(&desk)["journal"]["waypoint"]["position"]) - desk.feet();
    assert!(way.xz().distance(glam::DVec2::Y * 2400.0) < 30.0, "{way}");

    desk.open("Escape", "playing");
    desk.standstill();
    desk.open("p", "photo");
    desk.await_rest();
    let hour = save(&desk)["hour"].as_f64().unwrap();
    let brightness = |pixels: Vec<u8>| pixels.into_iter().map(u64::from).sum::<u64>();
    let by_day = brightness(desk.pixels());
    desk.click_along("Hour", 0.02);
    eventually("it is night", || 2 * brightness(desk.pixels()) < by_day);
    // A picture is drawn at full quality, so a small one saves a software renderer much time.
    desk.on_window("windowsize --sync", "320 240");
    let pictures = || std::fs::read_dir(desk.home.path("screenshots")).map_or(0, Iterator::count);
    desk.xdotool("key F2");
    eventually("the picture is taken", || pictures() == 1 && !desk.ui().has_label("Taking the picture"));
    desk.open("Escape", "playing");

    desk.open("p", "photo");
    assert!(desk.control("Take the picture").focused);
    desk.xdotool("keydown space");
    eventually("Space takes a picture", || pictures() > 1 && !desk.ui().has_label("Taking the picture"));
    let inputs = desk.ui().inputs;
    eventually("the held key repeats", || desk.ui().inputs > inputs + 5);
    assert!(!desk.ui().has_label("Taking the picture"), "a held key repeats the shutter");
    desk.xdotool("keyup space");
    desk.open("Escape", "playing");

    desk.xdotool("key g");
    eventually("it glides", || save(&desk)["journal"]["record"]["glided_m"].as_f64().unwrap() > 5.0);
    assert!((hour..hour + 1.0).contains(&save(&desk)["hour"].as_f64().unwrap()));
    desk.game.take().unwrap().stop();
}

#[test]
fn on_a_french_keyboard_labels_differ_and_the_key_marked_m_can_be_bound() {
    let mut desk = Desk::with_screen("1280x720");
    crate::succeed(std::process::Command::new("setxkbmap").arg("fr").env("DISPLAY", &desk.display));
    desk.launch("", &[]);
    desk.choose("Settings");
    desk.click("Controls");
    let key_labels = ["Move forward", "Move back", "Move left", "Map"].map(|action| desk.control(action).text.unwrap());
    assert_eq!(key_labels, ["Z", "S", "Q", ","]);
    desk.click("Move forward");
    desk.send("key m");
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

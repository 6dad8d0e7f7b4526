//! Tests the menus without a window, with simulated gamepad and mouse input.

use super::*;
use crate::pad::Button::{self, *};
use clap::Parser;
use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};
use thalweg_saves::{Save, Slot, list};

struct MenuHarness {
    interface: Interface,
    live_settings: LiveSettings,
    action: Option<Action>,
    /// All the text that the last frame drew.
    text: String,
    /// The screen position of the centre of each text that the last frame drew.
    text_positions: HashMap<String, egui::Pos2>,
    /// The input events for the next frame.
    events: Vec<egui::Event>,
    /// The frame time that egui is told.
    frame_s: f32,
    screen: egui::Vec2,
    _folder: tempfile::TempDir,
}

impl MenuHarness {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let options = crate::Arguments::parse_from(["thalweg", "--data-dir", folder.path().to_str().unwrap()]).options;
        let save = crate::testing::sample_save();
        Slot::open(&options.folders().saves, "Fixture").unwrap().0.write(&Save { played_s: 4000.0, ..save }).unwrap();
        let on_software = |mut source: thalweg_engine::settings::SettingsSource| {
            source.software_renderer = true;
            source
        };
        let live_settings = LiveSettings::start_with(&options, on_software, || {}).unwrap();
        let interface = Interface::new(options, false, true, || {});
        let mut harness = Self {
            interface,
            live_settings,
            action: None,
            text: String::new(),
            text_positions: HashMap::new(),
            events: Vec::new(),
            frame_s: 1.0 / 60.0,
            screen: egui::vec2(1280.0, 720.0),
            _folder: folder,
        };
        harness.wait_for("New World");
        harness
    }

    fn run_frames(&mut self) {
        for _ in 0..4 {
            let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, self.screen));
            let state = GameState {
                session: None,
                live_settings: &mut self.live_settings,
                recent: &Recent::default(),
                scenery_opacity: 1.0,
            };
            let events = std::mem::take(&mut self.events);
            let input = egui::RawInput { screen_rect, events, predicted_dt: self.frame_s, ..Default::default() };
            let (mut output, action) = self.interface.show(input, state);
            output.textures_delta.clear();
            self.action = action.or(self.action.take());
            let text = |shape: &egui::epaint::ClippedShape| match &shape.shape {
                egui::Shape::Text(text) => Some((text.galley.text().to_owned(), text.visual_bounding_rect().center())),
                _ => None,
            };
            self.text = output.shapes.iter().filter_map(text).map(|(words, _)| words + "\n").collect();
            self.text_positions = output.shapes.iter().filter_map(text).collect();
        }
    }

    /// Runs frames until `condition` is true. The timeout only guards against a hang.
    #[track_caller]
    fn wait_until(&mut self, mut condition: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        self.run_frames();
        while !condition(self) {
            assert!(started.elapsed() < Duration::from_secs(60), "the screen says:\n{}", self.text);
            self.run_frames();
        }
    }

    #[track_caller]
    fn wait_for(&mut self, words: &str) {
        self.wait_until(|harness| harness.text.contains(words));
    }

    fn press(&mut self, buttons: &[Button]) {
        for button in buttons {
            match button {
                East => self.interface.go_back(None),
                _ => self.interface.navigation.press(*button),
            }
            self.run_frames();
        }
    }

    /// Moves the mouse and clicks, all between two frames.
    fn click(&mut self, pos: egui::Pos2) {
        let button = |pressed| egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        };
        self.events = vec![egui::Event::PointerMoved(pos), button(true), button(false)];
        self.run_frames();
    }

    /// Presses `button` repeatedly, and returns how many different controls received the focus.
    fn count_focus_stops(&mut self, button: Button) -> usize {
        let focused = |harness: &mut Self| {
            harness.press(&[button]);
            harness.interface.egui.memory(|memory| memory.focused()).unwrap()
        };
        (0..90).map(|_| focused(self)).collect::<HashSet<_>>().len()
    }
}

#[test]
fn a_gamepad_copies_deletes_restores_and_loads_a_world() {
    let mut harness = MenuHarness::new();
    harness.press(&[Down, Down, South]);
    harness.wait_for("played 1 h 7 min");
    harness.press(&[Right, Right, South]);
    harness.wait_for("Copied as “Fixture (2)”");
    harness.press(&[Right, Right, Right, South]);
    harness.wait_for("Deleted worlds (1)");
    harness.press(&[South]);
    harness.wait_for("is back");
    assert_eq!(list(&harness.interface.options.folders().saves).len(), 2);
    harness.press(&[Right, South]);
    harness.wait_for("Cancel");
    harness.press(&[East, South]);
    assert!(matches!(harness.action, Some(Action::Open(_))));
}

#[test]
fn a_gamepad_reaches_every_control_and_changes_settings() {
    let mut harness = MenuHarness::new();
    harness.press(&[Down, South]);
    harness.wait_for("Create");
    assert!(harness.count_focus_stops(RightBumper) >= 24 && harness.count_focus_stops(LeftBumper) >= 24);
    harness.press(&[East]);
    harness.wait_for("Continue");
    harness.press(&[Down, Down, Down, South]);
    harness.wait_for("Done");
    harness.press(&[RightBumper, Right, Right, Right, South]);
    harness.wait_for("Birds and insects");
    harness.press(&[Right, Right, RightBumper, Left, Left, Left]);
    assert!(harness.live_settings.settings.sound.volume < 0.8, "{}", harness.text);
    harness.press(&[East]);
    harness.wait_for("Exit");
}

#[test]
fn continue_comes_first_and_opens_the_world_that_was_played_last() {
    let mut harness = MenuHarness::new();
    assert!(harness.text.contains("Continue\nFixture\n"), "{}", harness.text);
    harness.press(&[South]);
    let Some(Action::Open(request)) = harness.action else { panic!("nothing was opened") };
    let folder = list(&harness.interface.options.folders().saves).remove(0).unwrap().folder;
    assert!(matches!(request.saving, crate::loading::loader::SaveMode::Folder(opened) if opened == folder));
}

#[test]
fn typing_replaces_the_name_that_is_being_renamed() {
    let mut harness = MenuHarness::new();
    harness.press(&[Down, Down, South]);
    harness.wait_for("Rename");
    harness.click(harness.text_positions["Rename"]);
    harness.wait_for("Cancel");
    harness.events = vec![egui::Event::Text("Elby".into())];
    harness.run_frames();
    assert!(harness.text_positions.contains_key("Elby"), "{}", harness.text);
}

#[test]
fn new_world_shows_its_name_its_seed_and_its_buttons_in_a_small_window() {
    let mut harness = MenuHarness::new();
    harness.screen = egui::vec2(960.0, 540.0);
    harness.press(&[Down, South]);
    harness.wait_for("Create");
    (0..20).for_each(|_| harness.run_frames());
    for label in ["Name", "Seed", "Create", "Back"] {
        assert!(
            harness.text_positions.get(label).is_some_and(|position| (40.0..530.0).contains(&position.y)),
            "{label}"
        );
    }
}

#[test]
fn the_interface_can_be_scaled() {
    let mut harness = MenuHarness::new();
    harness.live_settings.change("interface.scale", "2");
    harness.run_frames();
    assert_eq!(harness.interface.egui.pixels_per_point(), 2.0);
}

#[test]
fn names_in_other_scripts_are_drawn_with_the_systems_fonts() {
    const NAME: &str = "Мир Κόσμος 山水 せかい 세계";
    let mut harness = MenuHarness::new();
    let is_drawn = |harness: &MenuHarness| {
        harness.interface.egui.fonts_mut(|fonts| fonts.has_glyphs(&egui::FontId::default(), NAME))
    };
    assert!(!is_drawn(&harness));
    harness.interface.notify(NAME.into());
    harness.wait_until(is_drawn);
}

#[test]
fn the_maps_scale_is_a_round_length() {
    assert_eq!([0.5, 12.0, 30.0, 1100.0].map(map_markers::scale_bar_m), [100.0, 2000.0, 5000.0, 200_000.0]);
}

#[test]
fn presses_that_pile_up_in_a_slow_frame_all_count() {
    let mut harness = MenuHarness::new();
    [Down, Down, Down, South, Up, Up].into_iter().for_each(|button| harness.interface.navigation.press(button));
    harness.wait_for("View distance");
}

#[test]
fn a_click_within_one_slow_frame_works_buttons_and_sliders() {
    let mut harness = MenuHarness::new();
    harness.frame_s = 2.0;
    harness.click(harness.text_positions["Settings"]);
    harness.wait_for("View distance");
    harness.run_frames();
    let before_m = harness.live_settings.settings.view.distance_m;
    let slider = egui::pos2(640.0, harness.text_positions["View distance (m)"].y);
    harness.click(slider);
    assert_ne!(harness.live_settings.settings.view.distance_m, before_m);
}

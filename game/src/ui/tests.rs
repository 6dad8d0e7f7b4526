//! The menus with no window, worked by a gamepad or a mouse.

use super::*;
use crate::pad::Button::{self, *};
use clap::Parser;
use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};
use thalweg_saves::{Save, Slot, list};

struct Couch {
    interface: Interface,
    live_settings: LiveSettings,
    action: Option<Action>,
    /// All that the last frame wrote.
    text: String,
    /// Where the middle of each of those texts is.
    places: HashMap<String, egui::Pos2>,
    /// What the next frame gets.
    events: Vec<egui::Event>,
    /// How long a frame takes.
    frame_s: f32,
    screen: egui::Vec2,
    _folder: tempfile::TempDir,
}

impl Couch {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let options = crate::Arguments::parse_from(["thalweg", "--data-dir", folder.path().to_str().unwrap()]).options;
        let save = crate::testing::sample_save();
        Slot::open(&options.folders().saves, "Fixture").unwrap().0.write(&Save { played_s: 4000.0, ..save }).unwrap();
        let live_settings = LiveSettings::start(&options, true, || {}).unwrap();
        let interface = Interface::new(options, false, true, || {});
        let mut couch = Self {
            interface,
            live_settings,
            action: None,
            text: String::new(),
            places: HashMap::new(),
            events: Vec::new(),
            frame_s: 1.0 / 60.0,
            screen: egui::vec2(1280.0, 720.0),
            _folder: folder,
        };
        couch.wait_for("New World");
        couch
    }

    fn frames(&mut self) {
        for _ in 0..4 {
            let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, self.screen));
            let state = GameState {
                session: None,
                live_settings: &mut self.live_settings,
                recent: &Recent::default(),
                scenery_shown: 1.0,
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
            self.places = output.shapes.iter().filter_map(text).collect();
        }
    }

    /// The limit only guards against a hang.
    #[track_caller]
    fn wait_until(&mut self, mut holds: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        self.frames();
        while !holds(self) {
            assert!(started.elapsed() < Duration::from_secs(60), "the screen says:\n{}", self.text);
            self.frames();
        }
    }

    #[track_caller]
    fn wait_for(&mut self, words: &str) {
        self.wait_until(|couch| couch.text.contains(words));
    }

    fn press(&mut self, buttons: &[Button]) {
        for button in buttons {
            match button {
                East => self.interface.go_back(None),
                _ => self.interface.remote.press(*button),
            }
            self.frames();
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
        self.frames();
    }

    /// How many controls the focus comes to.
    fn round(&mut self, button: Button) -> usize {
        let focused = |couch: &mut Self| {
            couch.press(&[button]);
            couch.interface.egui.memory(|memory| memory.focused()).unwrap()
        };
        (0..90).map(|_| focused(self)).collect::<HashSet<_>>().len()
    }
}

#[test]
fn a_gamepad_copies_deletes_restores_and_loads_a_world() {
    let mut couch = Couch::new();
    couch.press(&[Down, Down, South]);
    couch.wait_for("played 1 h 7 min");
    couch.press(&[Right, Right, South]);
    couch.wait_for("Copied as “Fixture (2)”");
    couch.press(&[Right, Right, Right, South]);
    couch.wait_for("Deleted worlds (1)");
    couch.press(&[South]);
    couch.wait_for("is back");
    assert_eq!(list(&couch.interface.options.folders().saves).len(), 2);
    couch.press(&[Right, South]);
    couch.wait_for("Cancel");
    couch.press(&[East, South]);
    assert!(matches!(couch.action, Some(Action::Open(_))));
}

#[test]
fn a_gamepad_reaches_every_control_and_changes_settings() {
    let mut couch = Couch::new();
    couch.press(&[Down, South]);
    couch.wait_for("Create");
    assert!(couch.round(RightBumper) >= 24 && couch.round(LeftBumper) >= 24);
    couch.press(&[East]);
    couch.wait_for("Continue");
    couch.press(&[Down, Down, Down, South]);
    couch.wait_for("Done");
    couch.press(&[RightBumper, Right, Right, Right, South]);
    couch.wait_for("Birds and insects");
    couch.press(&[Right, Right, RightBumper, Left, Left, Left]);
    assert!(couch.live_settings.settings.sound.volume < 0.8, "{}", couch.text);
    couch.press(&[East]);
    couch.wait_for("Exit");
}

#[test]
fn continue_comes_first_and_opens_the_world_that_was_played_last() {
    let mut couch = Couch::new();
    assert!(couch.text.contains("Continue\nFixture\n"), "{}", couch.text);
    couch.press(&[South]);
    let Some(Action::Open(request)) = couch.action else { panic!("nothing was opened") };
    let folder = list(&couch.interface.options.folders().saves).remove(0).unwrap().folder;
    assert!(matches!(request.saving, crate::loading::opening::Saving::Folder(opened) if opened == folder));
}

#[test]
fn typing_replaces_the_name_that_is_being_renamed() {
    let mut couch = Couch::new();
    couch.press(&[Down, Down, South]);
    couch.wait_for("Rename");
    couch.click(couch.places["Rename"]);
    couch.wait_for("Cancel");
    couch.events = vec![egui::Event::Text("Elby".into())];
    couch.frames();
    assert!(couch.places.contains_key("Elby"), "{}", couch.text);
}

#[test]
fn new_world_shows_its_name_its_seed_and_its_buttons_in_a_small_window() {
    let mut couch = Couch::new();
    couch.screen = egui::vec2(960.0, 540.0);
    couch.press(&[Down, South]);
    couch.wait_for("Create");
    (0..20).for_each(|_| couch.frames());
    for label in ["Name", "Seed", "Create", "Back"] {
        assert!(couch.places.get(label).is_some_and(|place| (40.0..530.0).contains(&place.y)), "{label}");
    }
}

#[test]
fn the_interface_can_be_scaled() {
    let mut couch = Couch::new();
    couch.live_settings.change("interface.scale", "2");
    couch.frames();
    assert_eq!(couch.interface.egui.pixels_per_point(), 2.0);
}

#[test]
fn names_in_other_scripts_are_drawn_with_the_systems_fonts() {
    const NAME: &str = "Мир Κόσμος 山水 せかい 세계";
    let mut couch = Couch::new();
    let is_drawn =
        |couch: &Couch| couch.interface.egui.fonts_mut(|fonts| fonts.has_glyphs(&egui::FontId::default(), NAME));
    assert!(!is_drawn(&couch));
    couch.interface.tell(NAME.into());
    couch.wait_until(is_drawn);
}

#[test]
fn the_maps_scale_is_a_round_length() {
    assert_eq!([0.5, 12.0, 30.0, 1100.0].map(map_marks::scale_m), [100.0, 2000.0, 5000.0, 200_000.0]);
}

#[test]
fn presses_that_pile_up_in_a_slow_frame_all_count() {
    let mut couch = Couch::new();
    [Down, Down, Down, South, Up, Up].into_iter().for_each(|button| couch.interface.remote.press(button));
    couch.wait_for("View distance");
}

#[test]
fn a_click_within_one_slow_frame_works_buttons_and_sliders() {
    let mut couch = Couch::new();
    couch.frame_s = 2.0;
    couch.click(couch.places["Settings"]);
    couch.wait_for("View distance");
    couch.frames();
    let before_m = couch.live_settings.settings.view.distance_m;
    let slider = egui::pos2(640.0, couch.places["View distance (m)"].y);
    couch.click(slider);
    assert_ne!(couch.live_settings.settings.view.distance_m, before_m);
}

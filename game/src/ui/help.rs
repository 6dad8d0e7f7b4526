//! The list of controls, and the words of each lesson.

use super::widgets::{ACCENT, panel};
use crate::ui::hints::Lesson;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Context, RichText};
use thalweg_engine::settings::{Key, Keys};

/// Each row has what to press, and what that does.
pub type Rows = Vec<(String, &'static str)>;

pub fn lesson(lesson: Lesson, labels: &KeyLabels, keys: &Keys) -> Rows {
    let key = |key: Key| labels.of_action(key, keys, false);
    let looking = || labels.either("Mouse", "Right stick").to_string();
    let pace =
        || if labels.is_for_pad { "Left stick".into() } else { format!("{}  {}", key(keys.forward), key(keys.back)) };
    match lesson {
        Lesson::Move => vec![(labels.of_moving(keys), "walk"), (looking(), "look around")],
        Lesson::Sprint => vec![(key(keys.sprint), "hold to run"), (key(keys.jump), "jump, or hold to climb a cliff")],
        Lesson::Journal => vec![(key(keys.journal), "your journal has somewhere to go")],
        Lesson::Map => vec![(key(keys.map), "the map shows what you have seen; set a waypoint on it")],
        Lesson::Glider => vec![(key(keys.glider), "open your glider")],
        Lesson::Glide => vec![
            (looking(), "steer; slopes that face the wind lift you"),
            (pace(), "faster, slower"),
            (key(keys.glider), "fold it"),
        ],
        Lesson::Boat => vec![(key(keys.boat), "put your boat on the water")],
        Lesson::Row => {
            vec![(labels.of_moving(keys), "row, or let the current carry you"), (key(keys.boat), "step out")]
        }
        Lesson::Swim => vec![(key(keys.descend), "dive"), (key(keys.jump), "come up")],
        Lesson::Night => vec![(key(keys.hurry_time), "hold to hurry the night")],
        Lesson::Help => vec![(key(keys.help), "all the controls")],
        Lesson::Fly => vec![(key(keys.fly), "fly freely, when it is too far to walk")],
        Lesson::Photo => vec![(key(keys.photo), "photo mode: choose the hour and the weather")],
        Lesson::Sculpt => vec![(key(keys.sculpt), "sculpt the land")],
    }
}

pub fn controls(egui: &Context, labels: &KeyLabels, keys: &Keys) {
    let row = |pressed: &[Key], action: &'static str| {
        (pressed.iter().map(|key| labels.of_action(*key, keys, false)).collect::<Vec<_>>().join("  "), action)
    };
    let rows = vec![
        (labels.of_moving(keys), "move"),
        row(&[keys.sprint], "sprint"),
        row(&[keys.jump, keys.descend], "jump or rise, dive"),
        row(&[keys.glider, keys.boat, keys.fly], "glider, boat, fly"),
        row(&[keys.ask], "ask a villager"),
        row(&[keys.map, keys.journal], "map, journal"),
        row(&[keys.sculpt], "sculpt"),
        row(&[keys.camera], "first or third person"),
        row(&[keys.hurry_time], "hurry the sun"),
        row(&[keys.photo, keys.screenshot], "photo mode, screenshot"),
        row(&[keys.overlay, keys.style, keys.new_world], "figures, style, new world"),
        row(&[keys.help], "this list"),
        (labels.either("Esc", "Menu").into(), "pause"),
    ];
    table(egui, "controls", Align2::LEFT_BOTTOM, &rows, 13.0);
}

pub fn table(egui: &Context, name: &str, anchor: Align2, rows: &Rows, size: f32) {
    panel(egui, name, anchor, 10, |ui| {
        egui::Grid::new(name).spacing([14.0, 0.0]).min_col_width(0.0).show(ui, |ui| {
            for (keys, action) in rows {
                ui.label(RichText::new(keys).color(ACCENT).size(size));
                ui.label(RichText::new(*action).size(size));
                ui.end_row();
            }
        })
    });
}

//! Draws the list of controls, and provides the text of each tutorial hint.

use super::widgets::{ACCENT, panel};
use crate::ui::hints::Hint;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Context, RichText};
use thalweg_engine::settings::{Key, Keys};

/// The rows of a table of controls. Each has the label of what to press, and a description of what that does.
pub type Rows = Vec<(String, &'static str)>;

pub fn hint_rows(hint: Hint, labels: &KeyLabels, keys: &Keys) -> Rows {
    let key = |key: Key| labels.action_label(key, keys, false);
    let look_control = || labels.for_device("Mouse", "Right stick").to_string();
    let speed_control =
        || if labels.uses_gamepad { "Left stick".into() } else { format!("{}  {}", key(keys.forward), key(keys.back)) };
    match hint {
        Hint::Move => vec![(labels.movement_label(keys), "walk"), (look_control(), "look around")],
        Hint::Sprint => vec![(key(keys.sprint), "hold to run"), (key(keys.jump), "jump, or hold to climb a cliff")],
        Hint::Journal => vec![(key(keys.journal), "your journal has somewhere to go")],
        Hint::Map => vec![(key(keys.map), "the map shows what you have seen; set a waypoint on it")],
        Hint::Glider => vec![(key(keys.glider), "open your glider")],
        Hint::Glide => vec![
            (look_control(), "steer; slopes that face the wind lift you"),
            (speed_control(), "faster, slower"),
            (key(keys.glider), "fold it"),
        ],
        Hint::Boat => vec![(key(keys.boat), "put your boat on the water")],
        Hint::Row => {
            vec![(labels.movement_label(keys), "row, or let the current carry you"), (key(keys.boat), "step out")]
        }
        Hint::Swim => vec![(key(keys.descend), "dive"), (key(keys.jump), "come up")],
        Hint::Night => vec![(key(keys.hurry_time), "hold to hurry the night")],
        Hint::Help => vec![(key(keys.help), "all the controls")],
        Hint::Fly => vec![(key(keys.fly), "fly freely, when it is too far to walk")],
        Hint::Photo => vec![(key(keys.photo), "take a picture")],
        Hint::Pack => vec![(key(keys.pack), "open your pack, and make a tool")],
        Hint::Camp => vec![(key(keys.pack), "camp until dawn")],
        Hint::Commission => vec![(key(keys.photo), "at the waypoint, the camera tells you what the picture needs")],
        Hint::Sculpt => vec![(key(keys.sculpt), "sculpt the land")],
    }
}

pub fn controls(egui: &Context, labels: &KeyLabels, keys: &Keys) {
    let row = |pressed: &[Key], action: &'static str| {
        (pressed.iter().map(|key| labels.action_label(*key, keys, false)).collect::<Vec<_>>().join("  "), action)
    };
    let rows = vec![
        (labels.movement_label(keys), "move"),
        row(&[keys.sprint], "sprint"),
        row(&[keys.jump, keys.descend], "jump or rise, dive"),
        row(&[keys.glider, keys.boat], "glider, boat"),
        if labels.is_expedition {
            row(&[keys.pack], "pack and camp")
        } else {
            row(&[keys.fly, keys.hurry_time], "fly, hurry the sun")
        },
        row(&[keys.ask], if labels.is_expedition { "talk, gather, search" } else { "talk" }),
        row(&[keys.map, keys.journal], "map, journal"),
        row(&[keys.sculpt], if labels.is_expedition { "spade" } else { "sculpt" }),
        row(&[keys.camera], "first or third person"),
        row(&[keys.photo, keys.screenshot], "photo mode, screenshot"),
        row(&[keys.overlay, keys.style, keys.new_world], "figures, style, new world"),
        row(&[keys.help], "this list"),
        (labels.for_device("Esc", "Menu").into(), "pause"),
    ];
    table(egui, "controls", Align2::LEFT_BOTTOM, &rows, 13.0);
}

fn table(egui: &Context, name: &str, anchor: Align2, rows: &Rows, size: f32) {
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

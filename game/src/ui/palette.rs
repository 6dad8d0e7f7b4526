//! Draws the HUD of sculpt mode: the list of brushes, the selected brush, and its controls.

use super::widgets::{ACCENT, TEXT, WARNING, panel, tag};
use super::{brush_cursor, water_cursor};
use crate::sculpt::{Tool, explain};
use crate::session::Session;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Color32, Context, RichText, vec2};
use thalweg_engine::Brush;
use thalweg_engine::settings::{Key, Keys};

const TEXT_SIZE: f32 = 13.0;

/// Returns what the left and the right mouse button do with `tool`. An empty label hides that button's row.
fn buttons(tool: Tool, has_first_end: bool) -> [&'static str; 2] {
    let brush = match tool {
        Tool::Dam if has_first_end => return ["end it on the other side", "cancel"],
        Tool::Dam => return ["start it on one side of a valley", ""],
        Tool::Channel if has_first_end => return ["end it lower down", "cancel"],
        Tool::Channel => return ["start it in the water", ""],
        Tool::Brush(brush) => brush,
    };
    match brush {
        Brush::Spring => ["start a stream", "remove springs"],
        Brush::Raise => ["raise", "lower"],
        Brush::Level => ["level to where you press", ""],
        Brush::Smooth => ["smooth", ""],
        Brush::Rain => ["cut gullies and fans", ""],
        Brush::Ramp if has_first_end => ["set its end", "cancel"],
        Brush::Ramp => ["set its start", ""],
        Brush::Plant => ["plant trees", "clear"],
        _ => ["clear trees and rocks", "plant"],
    }
}

fn length(metres: f64) -> String {
    match metres {
        ..10.0 => format!("{metres:.1} m"),
        ..1000.0 => format!("{metres:.0} m"),
        _ => format!("{:.1} km", metres / 1000.0),
    }
}

pub fn show(egui: &Context, session: &Session, labels: &KeyLabels, keys: &Keys) {
    let sculptor = &session.sculptor;
    let screen = egui.content_rect();
    let painter = egui.layer_painter(egui::LayerId::background());
    water_cursor::draw(&painter, screen, session);
    let is_protected = brush_cursor::draw(&painter, screen, session);
    painter.circle(screen.center(), 2.0, Color32::WHITE, (1.0, Color32::BLACK));
    let note = match sculptor.aim {
        None => Some((if sculptor.is_spade { "Look at the ground near you" } else { "Look at the ground" }, TEXT)),
        Some(_) if is_protected => Some(("Roads, bridges and houses are protected", WARNING)),
        Some(_) => sculptor.forecast.outlook.limit.map(|limit| (explain(limit), WARNING)),
    };
    if let Some((note, colour)) = note {
        tag(&painter, screen.center() + vec2(0.0, 40.0), note, TEXT_SIZE, colour);
    }

    let [left, right] = buttons(sculptor.tool, sculptor.first_end.is_some());
    let pair = |one: Key, other: Key| [one, other].map(|key| labels.action_label(key, keys, true)).join("  ");
    let strength = match sculptor.tool {
        Tool::Brush(Brush::Spring) => format!("flow {:.2} m³/s", sculptor.flow_m3_s()),
        Tool::Brush(Brush::Level | Brush::Ramp) | Tool::Dam | Tool::Channel => String::new(),
        Tool::Brush(_) => format!("strength {:.0}%", 100.0 * sculptor.strength()),
    };
    let radius =
        if sculptor.tool == Tool::Dam { String::new() } else { format!("radius {}", length(sculptor.radius_m)) };
    let rows = [
        (labels.for_device("Left", "RT").into(), left.into()),
        (labels.for_device("Right", "LT").into(), right.into()),
        (labels.for_device("Wheel", "Pad up, down").into(), radius),
        (pair(keys.weaker, keys.stronger), strength),
        (pair(keys.undo, keys.redo), "undo, redo".into()),
        ("Pad left".into(), labels.for_device("", "next brush").into()),
        (labels.action_label(keys.sculpt, keys, true), "stop sculpting".into()),
    ];
    panel(egui, "palette", Align2::RIGHT_BOTTOM, 10, |ui| {
        egui::Grid::new("palette").spacing([14.0, 0.0]).min_row_height(17.0).show(ui, |ui| {
            let mut row = |key: &str, text: RichText| {
                ui.label(RichText::new(key).color(ACCENT).size(TEXT_SIZE));
                ui.label(text.size(TEXT_SIZE));
                ui.end_row();
            };
            for (number, tool) in sculptor.tools() {
                let name = RichText::new(format!(" {} ", tool.name()));
                let chosen = name.clone().color(Color32::BLACK).background_color(ACCENT);
                row(&number.to_string(), if tool == sculptor.tool { chosen } else { name });
            }
            row("", "".into());
            for (key, action) in rows.iter().filter(|(_, action): &&(String, String)| !action.is_empty()) {
                row(key, action.into());
            }
        })
    });
}

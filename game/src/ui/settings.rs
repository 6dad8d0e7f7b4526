//! The settings screen. Each change applies immediately, and is written to the settings file.

use super::reply::Reply;
use super::widgets::{self, EditorLimits, button_column, dialog, tabs};
use crate::live_settings::LiveSettings;
use crate::ui::key_labels::KeyLabels;
use egui::{Context, Ui};
use std::sync::LazyLock;
use thalweg_engine::settings::Key;
use thalweg_engine::{KeyInfo, Settings};

static KEYS: LazyLock<Vec<KeyInfo>> = LazyLock::new(Settings::keys);

/// A group of rows, each a label and the key of the setting that it edits.
type Rows = &'static [(&'static str, &'static str)];

pub(super) const BUDGET: Rows =
    &[("Upload per frame", "upload.bytes_per_frame"), ("Upload time (ms)", "upload.ms_per_frame")];
const VIEW: Rows = &[
    ("View distance (m)", "view.distance_m"),
    ("See farther from high up", "view.horizon"),
    ("Terrain detail", "view.detail"),
    ("Triangle error (px)", "view.error_px"),
    ("Style", "view.style"),
    ("Field of view", "view.fov_deg"),
    ("Render scale", "graphics.render_scale"),
    ("Hold this frame rate (0 is off)", "graphics.target_fps"),
    ("Vsync", "window.vsync"),
    ("Full screen", "window.fullscreen"),
];
const EFFECTS: Rows = &[
    ("Antialiasing", "graphics.antialiasing"),
    ("Shadows", "graphics.shadows"),
    ("Trees out to (m)", "graphics.plant_distance_m"),
    ("Grass", "graphics.grass"),
    ("Materials", "graphics.materials"),
    ("Valley shade", "graphics.occlusion"),
    ("Clouds", "graphics.clouds"),
    ("Deep clouds", "graphics.deep_clouds"),
    ("Mist", "graphics.height_fog"),
    ("Ripples", "graphics.ripples"),
    ("Reflections", "graphics.reflections"),
    ("Spray", "graphics.spray"),
    ("Wind", "graphics.wind"),
    ("Raindrops and snowflakes", "graphics.precipitation"),
];
const STREAMING: Rows = &[
    ("Upload only in spare time", "upload.adaptive"),
    ("Workers (0 is auto)", "jobs.workers"),
    ("Memory limit (MiB)", "memory.limit_mib"),
    ("Disk cache (MiB)", "cache.limit_mib"),
];
const MOUSE: Rows = &[
    ("Mouse speed", "input.mouse_speed"),
    ("Invert mouse", "input.invert_y"),
    ("Stick speed", "input.stick_speed"),
    ("Invert stick", "input.invert_stick"),
];
const SOUND: Rows = &[
    ("Volume", "sound.volume"),
    ("Wind and rain", "sound.weather"),
    ("Water", "sound.water"),
    ("Birds and insects", "sound.wildlife"),
    ("Steps", "sound.steps"),
];
const GAME: Rows = &[
    ("Minutes in a day", "game.day_minutes"),
    ("Weather", "game.weather"),
    ("People and animals", "game.life"),
    ("Hints", "interface.hints"),
    ("Landscape in the menu", "interface.scenery"),
];
const TABS: [(&str, &[Rows]); 6] = [
    ("View", &[VIEW]),
    ("Effects", &[EFFECTS]),
    ("Streaming", &[BUDGET, STREAMING]),
    ("Sound", &[SOUND]),
    ("Game", &[GAME]),
    ("Controls", &[MOUSE]),
];
const GAME_TAB: usize = 4;
/// The interface scales on offer. They are buttons, since a slider would move from under the pointer as the scale
/// changed.
const SCALES: [f32; 6] = [0.75, 1.0, 1.25, 1.5, 2.0, 2.5];

/// Adds one grid row, with a label and a control, for each setting.
pub(super) fn rows(ui: &mut Ui, live_settings: &mut LiveSettings, rows: Rows) {
    for (label, key) in rows {
        ui.label(*label);
        let key_info = KEYS.iter().find(|key_info| key_info.key == *key).zip(live_settings.settings.get(key));
        if let Some(value) = key_info
            .and_then(|(key_info, value)| widgets::editor(ui, key_info, EditorLimits::from_key(key_info), &value))
        {
            live_settings.change(key, &value);
        }
        ui.end_row();
    }
}

/// Returns the setting of each bindable action, with the name of the keyboard key that it is bound to.
fn bindings(settings: &Settings) -> impl Iterator<Item = (&'static KeyInfo, String)> {
    let bound = settings.get("keys").and_then(|table| table.parse::<toml::Value>().ok());
    KEYS.iter().filter_map(move |key_info| {
        Some((key_info, bound.as_ref()?.get(key_info.key.strip_prefix("keys.")?)?.as_str()?.into()))
    })
}

/// Quotes a key's name as a TOML string, so that the key `1` is not parsed as a number.
fn quoted(name: &str) -> String {
    toml::Value::from(name).to_string()
}

#[derive(Default)]
pub struct Page {
    tab: usize,
    /// The setting of the action that the next key press will be bound to, while the page waits for one.
    pub binding: Option<&'static str>,
    /// Whether a profile has been clicked since this page opened.
    picked_profile: bool,
}

impl Page {
    /// Binds `key` to the action that is waiting for one. If another action had `key`, the two swap keys, so that no
    /// key does two things.
    pub(super) fn bind(&mut self, key: Key, live_settings: &mut LiveSettings) {
        let Some(action) = self.binding.take() else { return };
        let all: Vec<_> = bindings(&live_settings.settings).collect();
        let old = all.iter().find(|(key_info, _)| key_info.key == action).map(|(_, old)| old);
        if let Some(((conflicting, _), old)) = all.iter().find(|(_, bound)| bound == key.name()).zip(old) {
            live_settings.change(&conflicting.key, &quoted(old));
        }
        live_settings.change(action, &quoted(key.name()));
    }

    pub(super) fn show(&mut self, egui: &Context, live_settings: &mut LiveSettings, labels: &KeyLabels) -> Reply {
        if self.picked_profile && !live_settings.overruling.is_empty() {
            ask_about_overruling_values(egui, live_settings);
            return Reply::Stay;
        }
        let pressed = dialog(egui, "Settings", 560.0, |ui| {
            tabs(ui, &mut self.tab, TABS.map(|(name, _)| name));
            ui.vertical(|ui| {
                ui.set_min_height(400.0);
                egui::Grid::new("settings").min_col_width(170.0).show(ui, |ui| {
                    if self.tab == 0 {
                        self.picked_profile |= profiles(ui, live_settings);
                    }
                    if self.tab == GAME_TAB {
                        scales(ui, live_settings);
                    }
                    TABS[self.tab].1.iter().for_each(|group| rows(ui, live_settings, group));
                });
                if self.tab == TABS.len() - 1 {
                    egui::Grid::new("keys")
                        .min_col_width(90.0)
                        .show(ui, |ui| self.keys(ui, &live_settings.settings, labels));
                }
            });
            button_column(ui, &["Done"])
        });
        pressed.map_or(Reply::Stay, |_| Reply::Back)
    }

    fn keys(&mut self, ui: &mut Ui, settings: &Settings, labels: &KeyLabels) {
        for (index, (key_info, bound)) in bindings(settings).enumerate() {
            let label = ui.label(key_info.about.trim_end_matches('.'));
            let bound = Key::ALL.iter().find(|key| key.name() == bound).map_or(bound, |key| labels.key_label(*key));
            let waiting = self.binding == Some(&key_info.key);
            let button = egui::Button::new(if waiting { "press a key" } else { &bound }).selected(waiting);
            let button = ui.add_sized([96.0, 24.0], button).labelled_by(label.id);
            ui.ctx().accesskit_node_builder(button.id, |node| node.set_value(bound));
            if button.clicked() {
                self.binding = Some(&key_info.key);
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    }
}

fn scales(ui: &mut Ui, live_settings: &mut LiveSettings) {
    ui.label("Size of the interface");
    ui.horizontal(|ui| {
        for scale in SCALES {
            if ui
                .selectable_label(scale == live_settings.settings.interface.scale, format!("{}%", 100.0 * scale))
                .clicked()
            {
                live_settings.change("interface.scale", &format!("{scale:?}"));
            }
        }
    });
    ui.end_row();
}

/// Shows the row of profiles, and returns whether one was picked.
fn profiles(ui: &mut Ui, live_settings: &mut LiveSettings) -> bool {
    let mut picked = None;
    ui.label("Profile");
    ui.horizontal_wrapped(|ui| {
        let LiveSettings { is_auto, profile, .. } = *live_settings;
        let auto = if is_auto { format!("auto ({profile})") } else { "auto".into() };
        if ui.selectable_label(is_auto, auto).clicked() {
            picked = Some("auto");
        }
        for name in Settings::profiles() {
            if ui.selectable_label(!is_auto && name == profile, name).clicked() {
                picked = Some(name);
            }
        }
    });
    ui.end_row();
    picked.inspect(|name| live_settings.pick_profile(name)).is_some()
}

/// Asks whether to keep the values in the settings file that override the chosen profile. Both Esc and the first
/// button, which Enter presses, keep them.
fn ask_about_overruling_values(egui: &Context, live_settings: &mut LiveSettings) {
    let profile = live_settings.profile;
    let pressed = dialog(egui, "Keep your own values?", 480.0, |ui| {
        ui.label(format!("These values in your settings file overrule the “{profile}” profile."));
        ui.spacing_mut().interact_size.y = 0.0;
        egui::Grid::new("own values").striped(true).spacing([30.0, 6.0]).min_col_width(120.0).show(ui, |ui| {
            for heading in ["Setting", "Yours", profile] {
                ui.colored_label(widgets::ACCENT, heading);
            }
            ui.end_row();
            for value in &live_settings.overruling {
                ui.label(&value.key);
                ui.label(format_value(&value.key, &value.own));
                ui.label(format_value(&value.key, &value.of_profile));
                ui.end_row();
            }
        });
        ui.add_space(4.0);
        button_column(ui, &["Keep mine", "Use the profile's, and keep a copy of my file"])
    });
    match pressed {
        Some(0) => live_settings.overruling.clear(),
        Some(_) => live_settings.remove_overruling_values(),
        None => return,
    }
    egui.request_repaint();
}

/// Formats a TOML value for display, without quotes or a trailing `.0`, and with byte counts in KiB or MiB.
fn format_value(key: &str, text: &str) -> String {
    let Ok(value) = text.parse() else { return text.into() };
    match value {
        toml::Value::String(text) => text,
        toml::Value::Float(number) => number.to_string(),
        toml::Value::Integer(bytes) if key.ends_with("bytes_per_frame") => match bytes % (1 << 20) {
            0 => format!("{} MiB", bytes >> 20),
            _ => format!("{} KiB", bytes >> 10),
        },
        other => other.to_string(),
    }
}

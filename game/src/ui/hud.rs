//! Draws the HUD during play: the compass, the list of controls, tutorial hints, notices and villagers' dialogue.

use super::widgets::{ACCENT, WARNING, banner, panel};
use super::{compass_strip, help, objective};
use crate::session::Session;
use crate::ui::hints::Hint;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Context, RichText};
use std::time::{Duration, Instant};
use thalweg_engine::settings::Keys;

const MAX_NOTICES: usize = 4;
/// The room that half of the compass strip and a panel's margins take.
const COMPASS_POINTS: f32 = 225.0;

#[derive(Default)]
pub(super) struct Hud {
    pub shows_help: bool,
    /// The notices on screen, each with the time at which it expires.
    notices: Vec<(String, Instant)>,
    /// The last line that a villager said, with the time at which it expires.
    dialogue: Option<(String, Instant)>,
}

impl Hud {
    pub fn notify(&mut self, notice: String) {
        let until = expiry_time(&notice);
        self.notices.retain(|(old, _)| *old != notice);
        self.notices.push((notice, until));
        self.notices.drain(..self.notices.len().saturating_sub(MAX_NOTICES));
    }

    pub fn show_dialogue(&mut self, text: String) {
        self.dialogue = Some((text.clone(), expiry_time(&text)));
    }

    /// Removes the notices and the dialogue, which would cover a screen's buttons in a small window.
    pub fn dismiss(&mut self) {
        self.notices.clear();
        self.end_dialogue();
    }

    pub fn end_dialogue(&mut self) {
        self.dialogue = None;
    }

    /// Drops expired notices and dialogue, and draws the rest. `problems` are errors in the settings or the recipe, which do not
    /// expire. With `is_aside`, they leave room for a panel on the right.
    pub fn draw_notices(&mut self, egui: &Context, is_aside: bool, problems: &[String]) {
        self.notices.retain(|(_, until)| *until > Instant::now());
        self.dialogue.take_if(|(_, until)| *until <= Instant::now());
        if let Some(soonest) = self.notices.iter().chain(&self.dialogue).map(|(_, until)| *until).min() {
            egui.request_repaint_after(soonest.saturating_duration_since(Instant::now()));
        }
        if !self.notices.is_empty() || self.dialogue.is_some() || !problems.is_empty() {
            banner(egui, if is_aside { Align2::LEFT_BOTTOM } else { Align2::CENTER_BOTTOM }, |ui| {
                ui.set_max_width(
                    (egui.content_rect().width() - if is_aside { 350.0 } else { 60.0 }).clamp(40.0, 640.0),
                );
                self.dialogue.iter().for_each(|(text, _)| drop(ui.label(RichText::new(text).size(18.0).color(ACCENT))));
                self.notices.iter().for_each(|(notice, _)| drop(ui.label(notice)));
                problems.iter().for_each(|problem| drop(ui.colored_label(WARNING, problem)));
            });
        }
    }

    pub fn show(&self, egui: &Context, session: &Session, labels: &KeyLabels, keys: &Keys, hint: Option<Hint>) {
        compass_strip::show(egui, session);
        if self.shows_help {
            help::controls(egui, labels, keys);
        }
        let side_points = (0.5 * egui.content_rect().width() - COMPASS_POINTS).clamp(150.0, 300.0);
        let hint = hint.filter(|_| !self.shows_help);
        if hint.is_some() || session.guide.is_some() {
            panel(egui, "objective", Align2::LEFT_TOP, 10, |ui| {
                ui.set_max_width(side_points);
                ui.spacing_mut().item_spacing.y = 2.0;
                objective::show(ui, session);
                for (key, action) in hint.map(|hint| help::hint_rows(hint, labels, keys)).unwrap_or_default() {
                    ui.horizontal_wrapped(|ui| {
                        ui.colored_label(ACCENT, key);
                        ui.label(action);
                    });
                }
            });
        }
        if let Some(prompt) = session.prompt().filter(|_| !session.sculptor.is_on) {
            let prompt = format!("{}   {prompt}", labels.action_label(keys.ask, keys, false));
            panel(egui, "prompt", Align2::RIGHT_TOP, 10, |ui| {
                ui.set_max_width(side_points);
                ui.label(RichText::new(prompt).size(17.0).color(ACCENT));
            });
        }
    }
}

/// Returns when a text that appears now should disappear. A longer text gets more time to be read.
fn expiry_time(text: &str) -> Instant {
    Instant::now() + Duration::from_millis(3000 + 60 * text.len() as u64)
}

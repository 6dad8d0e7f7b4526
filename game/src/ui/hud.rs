//! Draws the HUD during play: the compass, the list of controls, tutorial hints, notices and villagers' dialogue.

use super::widgets::{ACCENT, WARNING, banner, tag};
use super::{compass_strip, help};
use crate::session::Session;
use crate::ui::hints::Hint;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Context, RichText, vec2};
use std::time::{Duration, Instant};
use thalweg_engine::settings::Keys;

const MAX_NOTICES: usize = 4;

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

    /// Drops expired notices and dialogue, and draws the rest. `problems` are errors in the settings or the recipe, which do not
    /// expire.
    pub fn draw_notices(&mut self, egui: &Context, problems: &[String]) {
        self.notices.retain(|(_, until)| *until > Instant::now());
        self.dialogue.take_if(|(_, until)| *until <= Instant::now());
        if let Some(soonest) = self.notices.iter().chain(&self.dialogue).map(|(_, until)| *until).min() {
            egui.request_repaint_after(soonest.saturating_duration_since(Instant::now()));
        }
        if !self.notices.is_empty() || self.dialogue.is_some() || !problems.is_empty() {
            banner(egui, |ui| {
                ui.set_max_width((egui.content_rect().width() - 60.0).clamp(40.0, 640.0));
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
        } else if let Some(hint) = hint {
            help::table(egui, "lesson", Align2::LEFT_CENTER, &help::hint_rows(hint, labels, keys), 16.0);
        }
        if session.life.within_earshot(session.player.feet).is_some() && self.dialogue.is_none() {
            let prompt = format!("{}   ask the way", labels.action_label(keys.ask, keys, session.sculptor.is_on));
            let screen = egui.content_rect();
            let at = screen.center() + vec2(0.0, 0.2 * screen.height());
            tag(&egui.layer_painter(egui::LayerId::background()), at, &prompt, 18.0, ACCENT);
        }
    }
}

/// Returns when a text that appears now should disappear. A longer text gets more time to be read.
fn expiry_time(text: &str) -> Instant {
    Instant::now() + Duration::from_millis(3000 + 60 * text.len() as u64)
}

//! What shows during play: the compass, the controls, the lessons and the news.

use super::widgets::{ACCENT, WARNING, banner, tag};
use super::{compass_strip, help};
use crate::session::Session;
use crate::ui::hints::Lesson;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Context, RichText, vec2};
use std::time::{Duration, Instant};
use thalweg_engine::settings::Keys;

const MOST_NOTICES: usize = 4;

#[derive(Default)]
pub(super) struct Hud {
    pub shows_help: bool,
    /// Each with the time at which it goes.
    notices: Vec<(String, Instant)>,
    /// What a villager has said.
    quote: Option<(String, Instant)>,
}

impl Hud {
    pub fn tell(&mut self, news: String) {
        let until = gone_at(&news);
        self.notices.retain(|(old, _)| *old != news);
        self.notices.push((news, until));
        self.notices.drain(..self.notices.len().saturating_sub(MOST_NOTICES));
    }

    pub fn quote(&mut self, words: String) {
        self.quote = Some((words.clone(), gone_at(&words)));
    }

    /// `problem` stays up until it is mended.
    pub fn notices(&mut self, egui: &Context, problem: Option<&str>) {
        self.notices.retain(|(_, until)| *until > Instant::now());
        self.quote.take_if(|(_, until)| *until <= Instant::now());
        if let Some(soonest) = self.notices.iter().chain(&self.quote).map(|(_, until)| *until).min() {
            egui.request_repaint_after(soonest.saturating_duration_since(Instant::now()));
        }
        if !self.notices.is_empty() || self.quote.is_some() || problem.is_some() {
            banner(egui, |ui| {
                ui.set_max_width((egui.content_rect().width() - 60.0).clamp(40.0, 640.0));
                self.quote.iter().for_each(|(words, _)| drop(ui.label(RichText::new(words).size(18.0).color(ACCENT))));
                self.notices.iter().for_each(|(news, _)| drop(ui.label(news)));
                problem.into_iter().for_each(|problem| {
                    drop(ui.colored_label(WARNING, format!("{problem}. The last good settings are kept.")))
                });
            });
        }
    }

    pub fn show(&self, egui: &Context, session: &Session, labels: &KeyLabels, keys: &Keys, lesson: Option<Lesson>) {
        compass_strip::show(egui, session);
        if self.shows_help {
            help::controls(egui, labels, keys);
        } else if let Some(lesson) = lesson {
            help::table(egui, "lesson", Align2::LEFT_CENTER, &help::lesson(lesson, labels, keys), 16.0);
        }
        if session.life.within_earshot(session.player.feet).is_some() && self.quote.is_none() {
            let prompt = format!("{}   ask the way", labels.of_action(keys.ask, keys, session.sculptor.is_on));
            let screen = egui.content_rect();
            let at = screen.center() + vec2(0.0, 0.2 * screen.height());
            tag(&egui.layer_painter(egui::LayerId::background()), at, &prompt, 18.0, ACCENT);
        }
    }
}

fn gone_at(text: &str) -> Instant {
    Instant::now() + Duration::from_millis(3000 + 60 * text.len() as u64)
}

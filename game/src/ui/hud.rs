//! What shows during play: the compass, the controls and the news.

use super::widgets::{ACCENT, TEXT, WARNING, banner, caption, panel};
use crate::session::Session;
use egui::{Align2, Color32, Context, Rect, RichText, pos2, vec2};
use std::time::{Duration, Instant};
use thalweg_engine::settings::Keys;

const HELP_TIME: Duration = Duration::from_secs(12);
const MOST_NOTICES: usize = 4;
const COMPASS_HALF_DEG: f32 = 70.0;
const POINTS_PER_DEG: f32 = 2.4;

#[derive(Default)]
pub(super) struct Hud {
    /// The controls are to be shown as soon as play begins.
    pub greet: bool,
    help_until: Option<Instant>,
    /// Each with the time at which it goes.
    notices: Vec<(String, Instant)>,
}

impl Hud {
    pub fn tell(&mut self, news: String) {
        let reading_time = Duration::from_millis(3000 + 60 * news.len() as u64);
        self.notices.retain(|(old, _)| *old != news);
        self.notices.push((news, Instant::now() + reading_time));
        self.notices.drain(..self.notices.len().saturating_sub(MOST_NOTICES));
    }

    pub fn toggle_help(&mut self) {
        self.help_until = self.help_until.xor(Some(Instant::now() + 100 * HELP_TIME));
    }

    /// `problem` stays up until it is mended.
    pub fn notices(&mut self, egui: &Context, problem: Option<&str>) {
        self.notices.retain(|(_, until)| *until > Instant::now());
        if let Some(soonest) = self.notices.iter().map(|(_, until)| *until).min() {
            egui.request_repaint_after(soonest.saturating_duration_since(Instant::now()));
        }
        if !self.notices.is_empty() || problem.is_some() {
            banner(egui, |ui| {
                ui.set_max_width((egui.content_rect().width() - 60.0).clamp(40.0, 640.0));
                self.notices.iter().for_each(|(news, _)| drop(ui.label(news)));
                problem.into_iter().for_each(|problem| {
                    drop(ui.colored_label(WARNING, format!("{problem}. The last good settings are kept.")))
                });
            });
        }
    }

    pub fn show(&mut self, egui: &Context, session: &Session, keys: &Keys) {
        compass(egui, session);
        if std::mem::take(&mut self.greet) {
            self.help_until = Some(Instant::now() + HELP_TIME);
        }
        self.help_until = self.help_until.filter(|until| *until > Instant::now());
        if self.help_until.is_some() {
            controls(egui, keys);
        }
    }
}

fn compass(egui: &Context, session: &Session) {
    let painter = egui.layer_painter(egui::LayerId::background());
    let middle = pos2(egui.content_rect().center().x, 20.0);
    painter.rect_filled(
        Rect::from_center_size(middle, vec2(2.0 * COMPASS_HALF_DEG * POINTS_PER_DEG + 28.0, 22.0)),
        11,
        Color32::from_black_alpha(70),
    );
    for tick in 0..24u8 {
        let off_deg = (f32::from(tick) * 15.0 - session.player.yaw_deg + 180.0).rem_euclid(360.0) - 180.0;
        let name =
            if tick % 3 == 0 { ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][usize::from(tick / 3)] } else { "·" };
        if off_deg.abs() < COMPASS_HALF_DEG {
            caption(
                &painter,
                middle + vec2(off_deg * POINTS_PER_DEG, 0.0),
                Align2::CENTER_CENTER,
                name,
                14.0,
                if tick == 0 { ACCENT } else { TEXT },
            );
        }
    }
    painter.vline(middle.x, middle.y + 8.0..=middle.y + 15.0, (2.0, ACCENT));
    let hour = session.state.hour;
    let height_m = session.player.feet.y;
    caption(
        &painter,
        middle + vec2(0.0, 25.0),
        Align2::CENTER_CENTER,
        &format!("{:02}:{:02}    {height_m:.0} m", hour as u32, (hour.fract() * 60.0) as u32),
        12.0,
        TEXT,
    );
}

fn controls(egui: &Context, keys: &Keys) {
    let rows = [
        (&[keys.forward, keys.left, keys.back, keys.right][..], "move"),
        (&[keys.sprint], "sprint"),
        (&[keys.jump, keys.descend], "jump or rise, dive"),
        (&[keys.fly], "fly"),
        (&[keys.sculpt], "sculpt"),
        (&[keys.camera], "first or third person"),
        (&[keys.map, keys.journal], "map, journal"),
        (&[keys.hurry_time], "hurry the sun"),
        (&[keys.screenshot, keys.overlay], "screenshot, figures"),
        (&[keys.style, keys.new_world], "style, new world"),
        (&[keys.help], "this list"),
    ];
    let rows = rows.map(|(keys, action)| (keys.iter().map(|key| key.name()).collect::<Vec<_>>().join("  "), action));
    panel(egui, "controls", Align2::LEFT_BOTTOM, 10, |ui| {
        egui::Grid::new("controls").spacing([14.0, 0.0]).show(ui, |ui| {
            for (keys, action) in rows.into_iter().chain([("Esc".into(), "pause")]) {
                ui.label(RichText::new(keys).color(ACCENT).size(13.0));
                ui.label(RichText::new(action).size(13.0));
                ui.end_row();
            }
        })
    });
}

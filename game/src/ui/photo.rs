//! Photo mode: time is paused, and the player can choose the hour, the weather and the field of view. None of those
//! choices outlasts the mode.

use super::compass_strip::format_clock;
use super::reply::{Action, Reply};
use super::widgets::{FAINT, button_column, keep_focus_in_view, panel};
use crate::environment::weather::Sky;
use crate::ui::key_labels::KeyLabels;
use clap::ValueEnum;
use egui::{Align2, Context, Slider};
use glam::Vec2;
use thalweg_engine::Settings;

/// The number of frames to keep drawing after a change. The sky's lookup tables and the far shadows need that many to
/// catch up.
const CONVERGENCE_FRAMES: u32 = 40;
/// How fast a fully deflected stick turns the view, as suits the usual field of view.
const STICK_DEG_S: f32 = 60.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Setup {
    pub hour: f32,
    pub sky: Sky,
    pub fov_deg: f32,
}

pub struct Photo {
    pub setup: Setup,
    is_panel_hidden: bool,
    frames_to_converge: u32,
}

impl Photo {
    pub fn new(setup: Setup) -> Self {
        Self { setup, is_panel_hidden: false, frames_to_converge: 0 }
    }

    pub(super) fn show(&mut self, egui: &Context, labels: &KeyLabels, stick: Vec2) -> Reply {
        let before = self.setup;
        let screen = egui.content_rect();
        let area = egui::Area::new(egui::Id::unique("viewfinder")).fixed_pos(screen.min).order(egui::Order::Background);
        let view =
            area.show(egui, |ui| ui.allocate_response(screen.size(), egui::Sense::CLICK | egui::Sense::DRAG)).inner;
        let dragged_deg = Vec2::new(-view.drag_delta().x, view.drag_delta().y) * self.setup.fov_deg / screen.height();
        let turn_deg = dragged_deg + stick * STICK_DEG_S * egui.input(|input| input.stable_dt.min(0.1));
        let wants_panel = view.clicked() || egui.input(|input| input.key_pressed(egui::Key::Enter));
        let pressed = if self.is_panel_hidden { None } else { self.panel(egui, labels) };
        self.is_panel_hidden = pressed == Some(1) || (self.is_panel_hidden && !wants_panel);

        self.frames_to_converge =
            if self.setup == before { self.frames_to_converge.saturating_sub(1) } else { CONVERGENCE_FRAMES };
        if self.frames_to_converge > 0 || wants_panel || pressed.is_some() {
            egui.request_repaint();
        }
        match pressed {
            Some(0) => Reply::Do(Action::Screenshot),
            Some(2) => Reply::Back,
            _ if turn_deg != Vec2::ZERO => Reply::Do(Action::Turn(turn_deg)),
            _ => Reply::Stay,
        }
    }

    fn panel(&mut self, egui: &Context, labels: &KeyLabels) -> Option<usize> {
        let setup = &mut self.setup;
        let [min_deg, max_deg] = Settings::range("view.fov_deg").unwrap_or_default().map(|limit| limit as f32);
        panel(egui, "photo", Align2::RIGHT_BOTTOM, 12, |ui| {
            ui.set_width(250.0);
            ui.spacing_mut().slider_width = 250.0;
            let label = ui.label(format!("Hour   {}", format_clock(setup.hour)));
            ui.add(Slider::new(&mut setup.hour, 0.0..=23.99).show_value(false)).labelled_by(label.id);
            let label = ui.label(format!("Field of view   {:.0}°", setup.fov_deg));
            ui.add(Slider::new(&mut setup.fov_deg, min_deg..=max_deg).show_value(false)).labelled_by(label.id);
            ui.horizontal_wrapped(|ui| {
                for (sky, value) in
                    Sky::value_variants().iter().filter_map(|sky| Some((*sky, sky.to_possible_value()?)))
                {
                    ui.selectable_value(&mut setup.sky, sky, value.get_name());
                }
            });
            let pressed = button_column(ui, &["Take the picture", "Hide this", "Back"]);
            ui.colored_label(
                FAINT,
                labels.for_device("Drag to look. A click shows this again.", "Right stick looks. A shows this again."),
            );
            keep_focus_in_view(ui);
            pressed
        })
    }
}

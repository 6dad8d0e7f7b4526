//! The screen of photo mode: the frame and its grid, the camera's controls, and what the picture lacks for a commission.

use super::compass_strip::format_clock;
use super::reply::{Action, Reply};
use super::widgets::{ACCENT, FAINT, GOOD, WARNING, dialog, focus_first, keep_focus_in_view, panel};
use crate::environment::weather::Sky;
use crate::expedition::wording;
use crate::photo::viewfinder::{CROPS, FOCAL_MM, FOCUS_M, SIZES, Setup};
use crate::session::Session;
use crate::ui::key_labels::KeyLabels;
use clap::ValueEnum;
use egui::{Align2, Color32, Context, Rect, RichText, Slider, Ui};
use glam::Vec2;
use std::ops::RangeInclusive;
use thalweg_engine::settings::Keys;

/// The number of frames to keep drawing after a change. The sky's lookup tables and the far shadows need that many to
/// catch up.
const CONVERGENCE_FRAMES: u32 = 40;
/// A fully deflected stick turns the view by its own height in this time.
const STICK_S: f32 = 1.0;
const ZOOM_PER_POINT: f32 = 0.003;
const SLIDER_POINTS: f32 = 130.0;
const TEXT_SIZE: f32 = 13.0;

pub struct Photo {
    pub setup: Setup,
    is_panel_hidden: bool,
    frames_to_converge: u32,
}

pub(super) fn developing(egui: &Context, labels: &KeyLabels, frames: u32) -> Reply {
    let status =
        if frames == 0 { "Loading the view at full quality".into() } else { format!("Exposing: sample {frames}") };
    dialog(egui, "Taking the picture", 320.0, |ui| {
        ui.vertical_centered(|ui| {
            ui.label(status);
            ui.colored_label(FAINT, labels.for_device("Esc cancels", "B cancels"));
        })
    });
    Reply::Stay
}

impl Photo {
    pub fn new(setup: Setup) -> Self {
        Self { setup, is_panel_hidden: false, frames_to_converge: 0 }
    }

    pub(super) fn show(
        &mut self,
        egui: &Context,
        session: &Session,
        labels: &KeyLabels,
        keys: &Keys,
        stick: Vec2,
    ) -> Reply {
        let before = self.setup;
        let screen = egui.content_rect();
        let size = [screen.width(), screen.height()].map(|side| side as u32);
        let area = egui::Area::new(egui::Id::unique("viewfinder")).fixed_pos(screen.min).order(egui::Order::Background);
        let view = area.show(egui, |ui| {
            self.paint_frame(ui.painter(), screen);
            ui.allocate_response(screen.size(), egui::Sense::CLICK | egui::Sense::DRAG)
        });
        let view = view.inner;
        let scrolled = if view.hovered() { egui.input(|input| input.smooth_scroll_delta.y) } else { 0.0 };
        self.setup.focal_mm =
            (self.setup.focal_mm * (ZOOM_PER_POINT * scrolled).exp()).clamp(*FOCAL_MM.start(), session.max_focal_mm());
        let dragged = Vec2::new(-view.drag_delta().x, view.drag_delta().y) / screen.height();
        let turn_deg =
            (dragged + stick * egui.input(|input| input.stable_dt.min(0.1)) / STICK_S) * self.setup.fov_deg(size);

        let wants_panel = view.clicked() || egui.input(|input| input.key_pressed(egui::Key::Enter));
        let mut pressed = None;
        if !self.is_panel_hidden {
            show_commissions(egui, session, size);
            pressed = panel(egui, "photo", Align2::RIGHT_BOTTOM, 10, |ui| self.controls(ui, session, labels, keys));
        }
        self.is_panel_hidden = pressed == Some(1) || (self.is_panel_hidden && !wants_panel);
        self.frames_to_converge =
            if self.setup == before { self.frames_to_converge.saturating_sub(1) } else { CONVERGENCE_FRAMES };
        if self.frames_to_converge > 0 || wants_panel || pressed.is_some() {
            egui.request_repaint();
        }
        match pressed {
            Some(0) => Reply::Do(Action::Shutter),
            Some(2) => Reply::Back,
            _ if turn_deg != Vec2::ZERO => Reply::Do(Action::Turn(turn_deg)),
            _ => Reply::Stay,
        }
    }

    fn paint_frame(&self, painter: &egui::Painter, screen: Rect) {
        let frame = Rect::from_center_size(
            screen.center(),
            self.setup.frame_in(Vec2::new(screen.width(), screen.height())).to_array().into(),
        );
        painter.rect_stroke(
            frame,
            0,
            (screen.size().max_elem(), Color32::from_black_alpha(215)),
            egui::StrokeKind::Outside,
        );
        let stroke = (1.0, Color32::from_white_alpha(120));
        for third in [1.0 / 3.0, 2.0 / 3.0].into_iter().filter(|_| self.setup.has_grid) {
            painter.vline(frame.left() + third * frame.width(), frame.y_range(), stroke);
            painter.hline(frame.x_range(), frame.top() + third * frame.height(), stroke);
        }
        if self.setup.focus_m.is_none() && !self.is_panel_hidden {
            painter.circle_stroke(frame.center(), 5.0, stroke);
        }
    }

    /// Returns the index of the button that was pressed.
    fn controls(&mut self, ui: &mut Ui, session: &Session, labels: &KeyLabels, keys: &Keys) -> Option<usize> {
        let style = ui.style_mut();
        style.override_font_id = Some(egui::FontId::proportional(TEXT_SIZE));
        (style.spacing.slider_width, style.spacing.item_spacing, style.spacing.button_padding) =
            (SLIDER_POINTS, [6.0, 4.0].into(), [5.0, 2.0].into());
        ui.set_width(2.0 * SLIDER_POINTS + 10.0);
        let setup = &mut self.setup;
        egui::Grid::new("camera").min_col_width(SLIDER_POINTS - 6.0).show(ui, |ui| {
            if session.guide.is_none() {
                slider(ui, format!("Hour  {}", format_clock(setup.hour)), &mut setup.hour, 0.0..=23.99);
            }
            slider(
                ui,
                format!("Focal length  {:.0} mm", setup.focal_mm),
                &mut setup.focal_mm,
                *FOCAL_MM.start()..=session.max_focal_mm(),
            );
            slider(ui, format!("Exposure  {:+.1}", setup.exposure_ev), &mut setup.exposure_ev, -3.0..=3.0);
            slider(ui, format!("Aperture  f/{:.1}", setup.f_number), &mut setup.f_number, 1.0..=22.0);
            let mut focus_m = setup
                .focus_m
                .or(session.photo.as_ref().map(|(viewfinder, _)| viewfinder.centre_m))
                .unwrap_or(*FOCUS_M.end());
            if slider(ui, format!("Focus  {focus_m:.*} m", usize::from(focus_m < 20.0)), &mut focus_m, FOCUS_M) {
                setup.focus_m = Some(focus_m);
            }
        });
        ui.horizontal(|ui| {
            if ui.checkbox(&mut setup.focus_m.is_none(), "Focus on the centre").clicked() {
                setup.focus_m = setup.focus_m.xor(session.photo.as_ref().map(|(viewfinder, _)| viewfinder.centre_m));
            }
            ui.checkbox(&mut setup.has_grid, "Grid");
        });
        choices(ui, "Crop", &mut setup.crop, CROPS.map(|(name, _)| name));
        choices(ui, "Size", &mut setup.size, SIZES.map(|(name, _)| name));
        if session.guide.is_none() {
            ui.horizontal_wrapped(|ui| {
                for (sky, value) in
                    Sky::value_variants().iter().filter_map(|sky| Some((*sky, sky.to_possible_value()?)))
                {
                    ui.selectable_value(&mut setup.sky, sky, value.get_name());
                }
            });
        }
        let buttons = ui.horizontal(|ui| {
            [("Take the picture", 124.0), ("Hide this", 74.0), ("Back", 58.0)]
                .map(|(label, width)| ui.add_sized([width, 30.0], egui::Button::new(label)))
        });
        focus_first(ui, &buttons.inner[0]);
        let [up, down] = [keys.stronger, keys.weaker].map(|key| labels.key_label(key));
        let for_keys = format!(
            "Drag to look, scroll to zoom. {} move, {up} and {down} rise and sink. A click shows this again.",
            labels.movement_label(keys)
        );
        ui.colored_label(
            FAINT,
            labels
                .for_device(&for_keys, "The sticks move and look, and the triggers rise and sink. A shows this again."),
        );
        keep_focus_in_view(ui);
        buttons.inner.iter().position(egui::Response::clicked)
    }
}

/// Returns whether the value has changed. A range of positive numbers is logarithmic.
fn slider(ui: &mut Ui, label: String, value: &mut f32, range: RangeInclusive<f32>) -> bool {
    let label = ui.label(label);
    let slider = Slider::new(value, range.clone())
        .logarithmic(*range.start() > 0.0)
        .clamping(egui::SliderClamping::Edits)
        .show_value(false);
    let is_changed = ui.add(slider).labelled_by(label.id).changed();
    ui.end_row();
    is_changed
}

fn choices<'a>(ui: &mut Ui, label: &str, chosen: &mut usize, names: impl IntoIterator<Item = &'a str>) {
    ui.horizontal(|ui| {
        ui.label(label);
        names.into_iter().enumerate().for_each(|(index, name)| drop(ui.selectable_value(chosen, index, name)));
    });
}

fn show_commissions(egui: &Context, session: &Session, size: [u32; 2]) {
    let reviews = session.review(size);
    let Some(expedition) = session.state.expedition.as_ref().filter(|_| !reviews.is_empty()) else { return };
    let projection = super::projection::Projection::new(session, egui.content_rect());
    for at in reviews
        .iter()
        .filter_map(|(index, _)| projection.project(expedition.journey.commissions[*index].subject.position.into()))
    {
        super::widgets::diamond(
            &egui.layer_painter(egui::LayerId::background()),
            at - egui::vec2(0.0, 24.0),
            6.0,
            ACCENT,
        );
    }
    panel(egui, "commissions", Align2::LEFT_TOP, 10, |ui| {
        ui.set_max_width(330.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, faults) in reviews {
            let commission = &expedition.journey.commissions[index];
            ui.colored_label(ACCENT, format!("For {}: {}", commission.patron, wording::picture(commission)));
            let (verdict, colour) =
                if faults.is_empty() { ("This will do".into(), GOOD) } else { (faults.join("\n"), WARNING) };
            ui.label(RichText::new(verdict).size(TEXT_SIZE).color(colour));
        }
    });
}

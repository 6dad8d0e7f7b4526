//! Shows the illustrated map of the journey, and at the sea offers another river.

use super::reply::{Action, Reply};
use super::widgets::{POLL_INTERVAL, TEXT, WARNING, caption, focus_first, keep_focus_in_view, panel, picture_texture};
use crate::expedition::journey_map;
use crate::picture::Picture;
use crate::platform::background::Background;
use crate::session::Session;
use egui::{Align2, Color32, Context, Pos2, Rect, TextureHandle, vec2};
use thalweg_engine::Result;
use thalweg_saves::expedition::Length;

const BUTTONS_POINTS: f32 = 64.0;

#[derive(Default)]
pub struct Page {
    drawing: Option<Background<Picture>>,
    drawn: Option<Result<(Picture, TextureHandle)>>,
}

impl Page {
    pub(super) fn show(&mut self, egui: &Context, session: &Session) -> Reply {
        let Some(expedition) = &session.state.expedition else { return Reply::Back };
        if let Some(drawn) = Background::poll(&mut self.drawing) {
            self.drawn = Some(drawn.map(|picture| (picture.clone(), picture_texture(egui, &picture))));
        }
        let painter = egui.layer_painter(egui::LayerId::background());
        let room = egui.content_rect().with_max_y(egui.content_rect().max.y - BUTTONS_POINTS).shrink(6.0);
        match &self.drawn {
            Some(Ok((_, texture))) => {
                let rect = Rect::from_center_size(
                    room.center(),
                    texture.resolution_vec2() * (room.size() / texture.resolution_vec2()).min_elem(),
                );
                painter.image(texture.id(), rect, Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0)), Color32::WHITE);
            }
            Some(Err(error)) => {
                caption(&painter, room.center(), Align2::CENTER_CENTER, &error.to_string(), 16.0, WARNING)
            }
            None => {
                self.drawing.get_or_insert_with(|| {
                    let (world, save, expedition, cards) =
                        (session.world().clone(), session.state.clone(), expedition.clone(), session.album.clone());
                    Background::start(move || {
                        journey_map::draw(&world, &save, &expedition, &cards).inspect(|_| world.rest())
                    })
                });
                let status = if session.has_arrived() {
                    "You have reached the sea. Drawing the map of your journey…"
                } else {
                    "Drawing the map of your journey so far…"
                };
                caption(&painter, room.center(), Align2::CENTER_CENTER, status, 20.0, TEXT);
                egui.request_repaint_after(POLL_INTERVAL);
            }
        }
        panel(egui, "arrival", Align2::CENTER_BOTTOM, 8, |ui| {
            ui.horizontal(|ui| self.buttons(ui, session, &expedition.journey.river)).inner
        })
    }

    fn buttons(&self, ui: &mut egui::Ui, session: &Session, river: &str) -> Reply {
        let picture = self.drawn.as_ref().and_then(|drawn| drawn.as_ref().ok());
        let save = ui.button("Save the picture");
        focus_first(ui, &save);
        let mut reply = picture
            .filter(|_| save.clicked())
            .map(|(picture, _)| Reply::Do(Action::SavePicture(picture.clone(), format!("Journey down {river}"))));
        for (label, length) in
            [("Another river: an hour", Length::Short), ("Another river: 3 to 5 hours", Length::Long)]
        {
            if session.has_arrived() && ui.button(label).clicked() {
                reply = Some(Reply::Do(Action::AnotherRiver(length)));
            }
        }
        let is_closed = ui.button(if session.has_arrived() { "Stay here" } else { "Back" }).clicked();
        keep_focus_in_view(ui);
        reply.unwrap_or(if is_closed { Reply::Back } else { Reply::Stay })
    }
}

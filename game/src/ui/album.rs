//! Shows the album: as a page of the journal, and as pins on the map.

use super::map_markers::MapTransform;
use super::widgets::{FAINT, POLL_INTERVAL, TEXT, picture_texture, tag};
use crate::geometry::lines::flat;
use crate::photo::album::Card;
use crate::picture::Picture;
use crate::platform::background::Background;
use egui::{Color32, Context, Painter, Pos2, Rect, TextureHandle, Ui, vec2};
use std::collections::HashMap;
use std::path::PathBuf;

/// Once this many pictures are loaded, they are all dropped, and those in view are loaded again.
const MAX_LOADED: usize = 80;
const COLUMNS: usize = 3;
const CELL_POINTS: [f32; 2] = [200.0, 124.0];
const OPENED_POINTS: [f32; 2] = [660.0, 330.0];
const PIN_POINTS: [f32; 2] = [44.0, 30.0];
const ENLARGED_POINTS: [f32; 2] = [340.0, 230.0];

/// Loads the cards' pictures as they come into view, one at a time.
#[derive(Default)]
pub struct Thumbnails {
    /// `None` for a picture that cannot be read.
    loaded: HashMap<PathBuf, Option<TextureHandle>>,
    loading: Option<Background<(PathBuf, Option<Picture>)>>,
    /// The card that a click has enlarged, until the next click.
    opened: Option<Card>,
}

impl Thumbnails {
    fn texture(&mut self, egui: &Context, card: &Card) -> Option<&TextureHandle> {
        if let Some(Ok((path, picture))) = Background::poll(&mut self.loading) {
            if self.loaded.len() >= MAX_LOADED {
                self.loaded.clear();
            }
            self.loaded.insert(path, picture.map(|picture| picture_texture(egui, &picture)));
        }
        if !self.loaded.contains_key(&card.path) {
            let card = card.clone();
            self.loading.get_or_insert_with(|| Background::start(move || Ok((card.path.clone(), card.picture().ok()))));
            egui.request_repaint_after(POLL_INTERVAL);
        }
        self.loaded.get(&card.path)?.as_ref()
    }

    /// Paints a card as large as fits in `room`, with a white border.
    fn paint(&mut self, painter: &Painter, card: &Card, room: Rect) {
        let texture = self.texture(painter.ctx(), card);
        let size = texture.map_or(room.size(), |texture| {
            texture.resolution_vec2() * (room.size() / texture.resolution_vec2()).min_elem()
        });
        let rect = Rect::from_center_size(room.center(), size);
        painter.rect(rect, 0, Color32::DARK_GRAY, (2.0, Color32::WHITE), egui::StrokeKind::Outside);
        if let Some(texture) = texture {
            painter.image(texture.id(), rect, Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0)), Color32::WHITE);
        }
    }

    /// Fills the rows of a grid with the cards, newest first.
    pub fn page(&mut self, ui: &mut Ui, cards: &[Card]) {
        if cards.is_empty() {
            ui.label("Nothing yet. The pictures that you take in photo mode are kept here, and pinned to the map.");
        }
        if let Some(card) = self.opened.clone() {
            let (rect, response) = ui.allocate_exact_size(OPENED_POINTS.into(), egui::Sense::click());
            self.paint(ui.painter(), &card, rect.shrink(3.0));
            tag(ui.painter(), rect.center_bottom() - vec2(0.0, 16.0), &card.file, 14.0, TEXT);
            super::widgets::focus_first(ui, &response);
            self.opened.take_if(|_| response.clicked());
            return;
        }
        for row in cards.rchunks(COLUMNS) {
            for card in row.iter().rev() {
                ui.allocate_ui_with_layout(CELL_POINTS.into(), egui::Layout::top_down(egui::Align::Center), |ui| {
                    ui.set_width(CELL_POINTS[0]);

                    let (rect, response) = ui.allocate_exact_size(CELL_POINTS.into(), egui::Sense::click());
                    if ui.is_rect_visible(rect) {
                        self.paint(ui.painter(), card, rect.shrink(3.0));
                    }
                    if response.on_hover_text(&card.file).clicked() {
                        self.opened = Some(card.clone());
                    }
                    ui.colored_label(FAINT, &card.caption);
                });
            }
            ui.end_row();
        }
    }

    /// Pins the newest cards in view to the map, leaving out any that would overlap. The one under the pointer is enlarged.
    pub fn pin(&mut self, painter: &Painter, transform: &MapTransform, cards: &[Card], pointer: Option<Pos2>) {
        let mut pins: Vec<(Rect, &Card)> = Vec::new();
        for card in cards.iter().rev() {
            let at = transform.to_screen(flat(card.position));
            let rect = Rect::from_min_size(at + vec2(8.0, 8.0), PIN_POINTS.into());
            if transform.screen.contains(at)
                && pins.len() < MAX_LOADED / 2
                && pins.iter().all(|(other, _)| !other.intersects(rect))
            {
                painter.line_segment([at, rect.center()], (2.0, Color32::WHITE));
                self.paint(painter, card, rect);
                pins.push((rect, card));
            }
        }
        if let Some((pin, card)) =
            pins.into_iter().find(|(rect, _)| pointer.is_some_and(|pointer| rect.contains(pointer)))
        {
            let centre = transform
                .screen
                .shrink2(0.6 * egui::Vec2::from(ENLARGED_POINTS))
                .clamp(pin.center() + vec2(0.0, 150.0));
            let room = Rect::from_center_size(centre, ENLARGED_POINTS.into());
            self.paint(painter, card, room);
            tag(painter, room.center_bottom(), &card.caption, 15.0, TEXT);
        }
    }
}

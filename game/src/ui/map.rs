//! The map: drag to move, scroll to zoom, click a discovery to travel there.

use super::reply::{Action, Reply};
use super::widgets::{self, ACCENT, POLL, TEXT, caption, panel};
use crate::background::Background;
use crate::session::Session;
use egui::{Align2, Color32, Context, Rect, Sense, Stroke, vec2};
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::collections::HashMap;

use crate::compass::bearing;
use thalweg_engine::{Area, CHUNK_CELLS, ChunkKey, MapLayer, World};

/// The widest shows a continent of `terra`, from the coarsest level.
const METRES_PER_POINT: std::ops::RangeInclusive<f64> = 0.5..=1100.0;
/// Tiles, of one chunk each, that are asked for at once, and that are kept.
const BATCH: usize = 4;
const MOST_TILES: usize = 600;

type Tiles = Vec<(ChunkKey, Vec<[u8; 3]>)>;

pub struct Map {
    world: World,
    centre: DVec2,
    metres_per_point: f64,
    tiles: HashMap<ChunkKey, egui::TextureHandle>,
    drawing: Option<Background<Tiles>>,
}

impl Drop for Map {
    fn drop(&mut self) {
        let world = self.world.clone();
        let drawing = self.drawing.take();
        Background::start(move || {
            drawing.map(Background::wait);
            world.rest();
            Ok(())
        });
    }
}

impl Map {
    pub fn new(session: &Session) -> Self {
        Self {
            world: session.world().clone(),
            centre: session.player.feet.xz(),
            metres_per_point: 12.0,
            tiles: HashMap::new(),
            drawing: None,
        }
    }

    pub(super) fn show(&mut self, egui: &Context, session: &Session) -> Reply {
        let screen = egui.content_rect();
        let area = egui::Area::new(egui::Id::unique("map")).fixed_pos(screen.min).order(egui::Order::Background);
        let reply = area.show(egui, |ui| {
            let (response, painter) = ui.allocate_painter(screen.size(), Sense::click_and_drag());
            self.steer(ui, &response);
            self.paint_tiles(egui, &painter, screen);
            self.paint_marks(&painter, screen, session, &response)
        });
        panel(egui, "map keys", Align2::LEFT_TOP, 10, |ui| {
            ui.horizontal(|ui| {
                for (label, factor) in [("+", 0.5), ("−", 2.0)] {
                    if ui.button(label).clicked() {
                        self.zoom(factor);
                    }
                }
                if ui.button("Find me").clicked() {
                    self.centre = session.player.feet.xz();
                }
                let width_km = f64::from(screen.width()) * self.metres_per_point / 1000.0;
                ui.add(
                    egui::Label::new(format!(
                        "{width_km:.1} km across. Drag, scroll, and click a place to travel there."
                    ))
                    .extend(),
                );
            })
        });
        reply.inner
    }

    fn zoom(&mut self, factor: f64) {
        self.metres_per_point =
            (self.metres_per_point * factor).clamp(*METRES_PER_POINT.start(), *METRES_PER_POINT.end());
    }

    fn steer(&mut self, ui: &egui::Ui, response: &egui::Response) {
        let metres = |points: egui::Vec2, scale: f64| DVec2::new(points.x.into(), points.y.into()) * scale;
        let before = self.metres_per_point;
        let pointer = response.hover_pos().map_or(vec2(0.0, 0.0), |at| at - response.rect.center());
        self.zoom((-0.005 * f64::from(ui.input(|input| input.smooth_scroll_delta.y))).exp());
        self.centre +=
            metres(pointer, before - self.metres_per_point) - metres(response.drag_delta(), self.metres_per_point);
    }

    fn on_screen(&self, screen: Rect, at: DVec2) -> egui::Pos2 {
        screen.center() + egui::Vec2::from(((at - self.centre) / self.metres_per_point).as_vec2().to_array())
    }

    fn paint_tiles(&mut self, egui: &Context, painter: &egui::Painter, screen: Rect) {
        for (key, pixels) in Background::poll(&mut self.drawing).into_iter().flatten().flatten() {
            self.tiles.insert(key, widgets::picture(egui, CHUNK_CELLS, &pixels));
        }
        let level = (self.metres_per_point * 4.0 * 1.3).log2().round() as u8;
        let half = DVec2::new(screen.width().into(), screen.height().into()) * self.metres_per_point / 2.0;
        let low = ChunkKey::containing(level, self.centre - half);
        let high = ChunkKey::containing(level, self.centre + half);
        let in_range =
            |key: &ChunkKey| thalweg_engine::check_position(DVec2::from(key.origin_m()).abs() + key.size_m()).is_ok();
        let wanted: Vec<ChunkKey> = (low.z..=high.z)
            .flat_map(|z| (low.x..=high.x).map(move |x| ChunkKey::new(level, x, z)))
            .filter(in_range)
            .collect();
        if self.tiles.len() > MOST_TILES.max(2 * wanted.len()) {
            self.tiles.retain(|key, _| wanted.contains(key));
        }
        // Tiles of other levels fill in, underneath, until this one's have come.
        let mut shown: Vec<_> = self.tiles.iter().filter(|(key, _)| key.level + 2 >= level).collect();
        shown.sort_by_key(|(key, _)| (key.level == level, std::cmp::Reverse(key.level)));
        painter.rect_filled(screen, 0, Color32::from_rgb(18, 28, 40));
        for (key, tile) in shown {
            let place = Rect::from_min_max(
                self.on_screen(screen, DVec2::from(key.origin_m())),
                self.on_screen(screen, DVec2::from(key.origin_m()) + key.size_m()),
            );
            if place.intersects(screen) {
                painter.image(tile.id(), place, Rect::from_min_size(egui::Pos2::ZERO, vec2(1.0, 1.0)), Color32::WHITE);
            }
        }
        let mut missing: Vec<ChunkKey> = wanted.into_iter().filter(|key| !self.tiles.contains_key(key)).collect();
        missing.sort_by_key(|key| key.distance_m(self.centre) as u64);
        if self.drawing.is_none() && !missing.is_empty() {
            let world = self.world.clone();
            let tile = move |key: ChunkKey| {
                let area = Area::new(key.origin_m(), key.spacing_m().into(), CHUNK_CELLS, CHUNK_CELLS);
                Ok((key, world.map(&area, MapLayer::Shaded, |_| {})?))
            };
            self.drawing = Some(Background::start(move || missing.into_iter().take(BATCH).map(tile).collect()));
        }
        if self.drawing.is_some() {
            egui.request_repaint_after(POLL);
        }
    }

    fn paint_marks(
        &self,
        painter: &egui::Painter,
        screen: Rect,
        session: &Session,
        response: &egui::Response,
    ) -> Reply {
        let outline = Stroke::new(1.5, Color32::BLACK);
        let mut reply = Reply::Stay;
        for place in &session.state.discoveries {
            let at = DVec3::from(place.position).xz();
            let spot = self.on_screen(screen, at);
            let hovered = response.hover_pos().is_some_and(|pointer| pointer.distance(spot) < 14.0);
            painter.circle(spot, if hovered { 8.0 } else { 5.5 }, ACCENT, outline);
            let label = if hovered { format!("Travel to {}", place.name) } else { place.name.clone() };
            caption(painter, spot - vec2(0.0, 11.0), Align2::CENTER_BOTTOM, &label, 15.0, TEXT);
            if hovered && response.clicked() {
                reply = Reply::Do(Action::Travel(at));
            }
        }
        let corner = |turn_deg: f32| {
            self.on_screen(screen, session.player.feet.xz())
                + egui::Vec2::from(bearing(session.player.yaw_deg + turn_deg).to_array()) * 11.0
        };
        painter.add(egui::Shape::convex_polygon([0.0, 145.0, 215.0].map(corner).into(), Color32::WHITE, outline));
        reply
    }
}

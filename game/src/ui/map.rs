//! The map screen: drag to pan, scroll to zoom, and click to set a waypoint or to travel to a discovered place.

use super::map_markers::{self, MapTransform, Marker};
use super::reply::{Action, Reply};
use super::widgets::{self, POLL_INTERVAL, TEXT, caption, panel};
use crate::platform::background::Background;
use crate::session::Session;
use crate::ui::key_labels::KeyLabels;
use egui::{Align2, Color32, Context, Rect, Sense, vec2};
use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};
use std::collections::HashMap;
use thalweg_engine::{Area, CHUNK_CELLS, ChunkKey, MapLayer, World};
use thalweg_saves::Discovery;

/// The zoom range. Fully zoomed out, the map shows a whole continent of `terra`, from the coarsest LOD level.
const METRES_PER_POINT: std::ops::RangeInclusive<f64> = 0.5..=1100.0;
/// The number of map tiles that one background task draws. A tile covers one chunk.
const TILES_PER_BATCH: usize = 4;
/// Tiles that are not in view are evicted once the cache holds more than this, and more than twice the number in view.
const MAX_TILES: usize = 600;
const STICK_POINTS_PER_S: f64 = 600.0;
const STICK_ZOOM_PER_S: f64 = 1.6;
/// A click within this distance of the waypoint clears the waypoint.
const CLEAR_POINTS: f32 = 14.0;

type Tiles = Vec<(ChunkKey, Vec<[u8; 3]>)>;

pub struct Map {
    world: World,
    centre: DVec2,
    metres_per_point: f64,
    tiles: HashMap<ChunkKey, egui::TextureHandle>,
    drawing: Option<Background<Tiles>>,
    fog: super::fog::Fog,
    thumbnails: super::album::Thumbnails,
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
            metres_per_point: if session.guide.is_some() { 5.0 } else { 12.0 },
            tiles: HashMap::new(),
            drawing: None,
            fog: Default::default(),
            thumbnails: Default::default(),
        }
    }

    /// Shows the map. `sticks` are the gamepad's: the left one pans the map under a crosshair in its centre, and the
    /// right one zooms.
    pub(super) fn show(&mut self, egui: &Context, session: &Session, labels: &KeyLabels, sticks: [Vec2; 2]) -> Reply {
        let screen = egui.content_rect();
        let area = egui::Area::new(egui::Id::unique("map")).fixed_pos(screen.min).order(egui::Order::Background);
        let reply = area.show(egui, |ui| {
            let (response, painter) = ui.allocate_painter(screen.size(), Sense::CLICK | Sense::DRAG);
            self.pan_and_zoom(ui, &response, sticks);
            let transform = MapTransform { screen, centre: self.centre, metres_per_point: self.metres_per_point };
            self.paint_tiles(egui, &painter, &transform);
            let pointer = if labels.uses_gamepad { Some(screen.center()) } else { response.hover_pos() };
            session
                .state
                .expedition
                .iter()
                .for_each(|expedition| self.fog.paint(&painter, &transform, &expedition.chart));
            let marker = map_markers::paint(&painter, &transform, session, pointer);
            self.thumbnails.pin(&painter, &transform, &session.album, pointer);
            if labels.uses_gamepad {
                caption(&painter, screen.center(), Align2::CENTER_CENTER, "+", 30.0, TEXT);
            }
            let Some(pointer) = pointer else { return Reply::Stay };
            let is_pressed = |key: egui::Key| labels.uses_gamepad && ui.input(|input| input.key_pressed(key));
            let reached = marker
                .as_ref()
                .filter(|marker| {
                    marker.is_reached && (session.guide.is_none() || marker.place.kind == super::itinerary::CAMP)
                })
                .map(|marker| DVec3::from(marker.place.position).xz());
            if reached.is_some() {
                let hint = labels.for_device("click: travel    right-click: waypoint", "A: travel    X: waypoint");
                widgets::tag(&painter, pointer + vec2(0.0, 32.0), hint, 14.0, TEXT);
            }
            let is_chosen = response.clicked() || is_pressed(egui::Key::Enter);
            match reached.filter(|_| is_chosen) {
                Some(at) => Reply::Do(Action::Travel(at)),
                None if is_chosen || response.secondary_clicked() || is_pressed(egui::Key::Space) => {
                    Reply::Do(Action::SetWaypoint(waypoint_at(pointer, marker, &transform, session)))
                }
                None => Reply::Stay,
            }
        });
        if egui.input(|input| input.key_pressed(egui::Key::Home)) {
            self.centre = session.player.feet.xz();
            egui.request_repaint();
        }
        panel(egui, "map keys", Align2::LEFT_TOP, 10, |ui| ui.horizontal(|ui| self.toolbar(ui, session, labels)));
        reply.inner
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, session: &Session, labels: &KeyLabels) {
        if !labels.uses_gamepad {
            for (label, factor) in [("+", 0.5), ("−", 2.0)] {
                if ui.button(label).clicked() {
                    self.zoom(factor);
                }
            }
            if ui.button("Find me").clicked() {
                self.centre = session.player.feet.xz();
            }
        }
        let for_mouse = "Drag and scroll. Click to set a waypoint, or on it to clear it.";
        let for_pad = "Sticks move and zoom. A sets or clears a waypoint, and Y finds you.";
        ui.add(egui::Label::new(labels.for_device(for_mouse, for_pad)).extend());
    }

    fn zoom(&mut self, factor: f64) {
        self.metres_per_point =
            (self.metres_per_point * factor).clamp(*METRES_PER_POINT.start(), *METRES_PER_POINT.end());
    }

    fn pan_and_zoom(&mut self, ui: &egui::Ui, response: &egui::Response, [left, right]: [Vec2; 2]) {
        let elapsed_s = f64::from(ui.input(|input| input.stable_dt.min(0.1)));
        self.zoom((-STICK_ZOOM_PER_S * f64::from(right.y) * elapsed_s).exp());
        self.centre += (left * left.length()).as_dvec2()
            * DVec2::new(1.0, -1.0)
            * STICK_POINTS_PER_S
            * self.metres_per_point
            * elapsed_s;
        let metres = |points: egui::Vec2, scale: f64| DVec2::new(points.x.into(), points.y.into()) * scale;
        let before = self.metres_per_point;
        let pointer = response.hover_pos().map_or(vec2(0.0, 0.0), |at| at - response.rect.center());
        self.zoom((-0.005 * f64::from(ui.input(|input| input.smooth_scroll_delta.y))).exp());
        self.centre +=
            metres(pointer, before - self.metres_per_point) - metres(response.drag_delta(), self.metres_per_point);
    }

    fn paint_tiles(&mut self, egui: &Context, painter: &egui::Painter, transform: &MapTransform) {
        let screen = transform.screen;
        for (key, pixels) in Background::poll(&mut self.drawing).into_iter().flatten().flatten() {
            self.tiles.insert(key, widgets::map_texture(egui, CHUNK_CELLS, &pixels));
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
        if self.tiles.len() > MAX_TILES.max(2 * wanted.len()) {
            self.tiles.retain(|key, _| wanted.contains(key));
        }
        // Cached tiles of other LOD levels are drawn underneath, and fill in until the tiles of this level arrive.
        let mut shown: Vec<_> = self.tiles.iter().filter(|(key, _)| key.level + 2 >= level).collect();
        shown.sort_by_key(|(key, _)| (key.level == level, std::cmp::Reverse(key.level)));
        painter.rect_filled(screen, 0, Color32::from_rgb(18, 28, 40));
        for (key, tile) in shown {
            let rect = Rect::from_min_max(
                transform.to_screen(DVec2::from(key.origin_m())),
                transform.to_screen(DVec2::from(key.origin_m()) + key.size_m()),
            );
            if rect.intersects(screen) {
                painter.image(tile.id(), rect, Rect::from_min_size(egui::Pos2::ZERO, vec2(1.0, 1.0)), Color32::WHITE);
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
            self.drawing =
                Some(Background::start(move || missing.into_iter().take(TILES_PER_BATCH).map(tile).collect()));
        }
        if self.drawing.is_some() {
            egui.request_repaint_after(POLL_INTERVAL);
        }
    }
}

/// Returns the waypoint that a click at `pointer` sets. Returns `None`, which clears the waypoint, for a click on the
/// current waypoint or outside the valid range of positions.
fn waypoint_at(
    pointer: egui::Pos2,
    marker: Option<Marker>,
    transform: &MapTransform,
    session: &Session,
) -> Option<Discovery> {
    let is_under =
        |old: &Discovery| transform.to_screen(DVec3::from(old.position).xz()).distance(pointer) < CLEAR_POINTS;
    let at = transform.to_world(pointer).round();
    let unnamed = Discovery { name: "Waypoint".into(), kind: "waypoint".into(), position: [at.x, 0.0, at.y] };
    let is_clearing = session.state.journal.waypoint.as_ref().is_some_and(is_under);
    (!is_clearing && thalweg_engine::check_position(at).is_ok()).then(|| marker.map_or(unnamed, |marker| marker.place))
}

//! What is drawn over the map's land: the route, places, the waypoint, the player and the scale.

use super::widgets::{ACCENT, TEXT, WATER, WAYPOINT, caption, diamond};
use crate::explore::{RIVER, waypoint_of};
use crate::geometry::compass::bearing;
use crate::session::Session;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use thalweg_saves::Discovery;

const ROUTE: Color32 = Color32::from_rgb(214, 60, 44);
const OUTLINE: Stroke = Stroke { width: 1.5, color: Color32::BLACK };
/// A mark is picked from this near.
const PICK_POINTS: f32 = 14.0;
const LONGEST_SCALE_POINTS: f64 = 220.0;

/// How the world lies on the screen.
#[derive(Clone, Copy)]
pub struct Sheet {
    pub screen: Rect,
    pub centre: DVec2,
    pub metres_per_point: f64,
}

impl Sheet {
    pub fn on_screen(&self, at: DVec2) -> Pos2 {
        self.screen.center() + egui::Vec2::from(((at - self.centre) / self.metres_per_point).as_vec2().to_array())
    }

    pub fn in_world(&self, spot: Pos2) -> DVec2 {
        let offset = spot - self.screen.center();
        self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point
    }

    fn spot(&self, place: &Discovery) -> Pos2 {
        self.on_screen(DVec3::from(place.position).xz())
    }
}

pub struct Mark {
    pub place: Discovery,
    pub is_reached: bool,
}

/// Returns the mark at the pointer.
pub fn paint(painter: &Painter, sheet: &Sheet, session: &Session, pointer: Option<Pos2>) -> Option<Mark> {
    let journal = &session.state.journal;
    for line in &journal.record.route {
        let points = line.iter().map(|point| sheet.on_screen(IVec2::from(*point).as_dvec2()));
        painter.add(Shape::line(points.collect(), Stroke::new(2.0, ROUTE)));
    }
    let is_rumoured = |place: &Discovery| journal.rumours.iter().any(|rumour| rumour.position == place.position);
    let goals = journal.goals.iter().filter(|goal| !goal.is_done).map(waypoint_of).filter(|goal| !is_rumoured(goal));
    let unreached = journal.rumours.iter().cloned().chain(goals).map(|place| Mark { place, is_reached: false });
    let reached = session.state.discoveries.iter().map(|place| Mark { place: place.clone(), is_reached: true });
    let mut marks: Vec<Mark> =
        reached.chain(unreached).filter(|mark| sheet.screen.contains(sheet.spot(&mark.place))).collect();
    let gap = |mark: &Mark| pointer.map_or(f32::MAX, |pointer| pointer.distance(sheet.spot(&mark.place)));
    let picked = (0..marks.len())
        .filter(|index| gap(&marks[*index]) < PICK_POINTS)
        .min_by_key(|index| gap(&marks[*index]) as u32);
    // First, so that its name is never left out.
    picked.into_iter().for_each(|index| marks[..=index].rotate_right(1));
    for (index, mark) in marks.iter().enumerate().rev() {
        paint_dot(painter, sheet.spot(&mark.place), mark, index == 0 && picked.is_some());
    }
    let mut written: Vec<Rect> = Vec::new();
    marks.iter().for_each(|mark| paint_name(painter, sheet.spot(&mark.place), mark, &mut written));
    if let Some(waypoint) = &journal.waypoint {
        diamond(painter, sheet.spot(waypoint), 9.0, WAYPOINT);
    }
    let player = &session.player;
    let corner = |turn_deg: f32| {
        sheet.on_screen(player.feet.xz()) + egui::Vec2::from(bearing(player.yaw_deg + turn_deg).to_array()) * 11.0
    };
    painter.add(Shape::convex_polygon([0.0, 145.0, 215.0].map(corner).into(), Color32::WHITE, OUTLINE));
    paint_scale(painter, sheet);
    picked.map(|_| marks.swap_remove(0))
}

fn colour_of(mark: &Mark) -> Color32 {
    match mark.place.kind.as_str() {
        _ if !mark.is_reached => TEXT,
        RIVER => WATER,
        _ => ACCENT,
    }
}

fn paint_dot(painter: &Painter, spot: Pos2, mark: &Mark, is_picked: bool) {
    let radius = if is_picked { 8.0 } else { 5.5 };
    if mark.is_reached {
        painter.circle(spot, radius, colour_of(mark), OUTLINE);
    } else {
        painter.circle(spot, radius + 1.0, Color32::from_black_alpha(170), Stroke::new(1.5, TEXT));
        painter.text(spot, Align2::CENTER_CENTER, "?", FontId::proportional(11.0), TEXT);
    }
}

/// It is left out where it would cover one that is `written`.
fn paint_name(painter: &Painter, spot: Pos2, mark: &Mark, written: &mut Vec<Rect>) {
    const SIZE: f32 = 15.0;
    let foot = spot - vec2(0.0, 11.0);
    let size = painter.layout_no_wrap(mark.place.name.clone(), FontId::proportional(SIZE), TEXT).size();
    let room = Align2::CENTER_BOTTOM.anchor_size(foot, size).expand2(vec2(4.0, 0.0));
    if written.iter().all(|other| !other.intersects(room)) {
        painter.rect_filled(room, 4, Color32::from_black_alpha(110));
        caption(painter, foot, Align2::CENTER_BOTTOM, &mark.place.name, SIZE, colour_of(mark));
        written.push(room);
    }
}

/// The longest of 1, 2 and 5 times a power of ten that fits.
pub fn scale_m(metres_per_point: f64) -> f64 {
    let most_m = LONGEST_SCALE_POINTS * metres_per_point;
    let power = 10f64.powf(most_m.log10().floor());
    [5.0, 2.0].into_iter().map(|step| step * power).find(|length_m| *length_m <= most_m).unwrap_or(power)
}

fn paint_scale(painter: &Painter, sheet: &Sheet) {
    let length_m = scale_m(sheet.metres_per_point);
    let size = vec2((length_m / sheet.metres_per_point) as f32, 6.0);
    let bar = Rect::from_min_size(sheet.screen.left_bottom() + vec2(24.0, -26.0), size);
    painter.rect_filled(
        Rect::from_min_max(bar.min - vec2(12.0, 26.0), bar.max + vec2(12.0, 10.0)),
        6,
        Color32::from_black_alpha(170),
    );
    painter.rect(bar, 0, Color32::BLACK, (1.0, TEXT), egui::StrokeKind::Outside);
    painter.rect_filled(bar.split_left_right_at_fraction(0.5).0, 0, TEXT);
    let length = if length_m < 1000.0 { format!("{length_m} m") } else { format!("{} km", length_m / 1000.0) };
    caption(painter, bar.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, "0", 14.0, TEXT);
    caption(painter, bar.right_top() - vec2(0.0, 4.0), Align2::RIGHT_BOTTOM, &length, 14.0, TEXT);
}

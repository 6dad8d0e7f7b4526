//! Draws the overlays of the map screen: the route, the markers of places, the waypoint, the player and the scale bar.

use super::itinerary::{CAMP, camp_marker};
use super::widgets::{ACCENT, TEXT, WATER, WAYPOINT, caption, diamond};
use crate::expedition::commissions::viewpoint_of;
use crate::explore::{RIVER, waypoint_of};
use crate::geometry::compass::bearing;
use crate::session::Session;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use thalweg_saves::Discovery;

const ROUTE: Color32 = Color32::from_rgb(214, 60, 44);
const OUTLINE: Stroke = Stroke { width: 1.5, color: Color32::BLACK };
/// The pointer picks a marker within this distance.
const PICK_POINTS: f32 = 14.0;
const MAX_SCALE_BAR_POINTS: f64 = 220.0;

/// Converts between the world's x and z, in metres, and positions on the screen, in points.
#[derive(Clone, Copy, PartialEq)]
pub struct MapTransform {
    pub screen: Rect,
    pub centre: DVec2,
    pub metres_per_point: f64,
}

impl MapTransform {
    pub fn to_screen(self, at: DVec2) -> Pos2 {
        self.screen.center() + egui::Vec2::from(((at - self.centre) / self.metres_per_point).as_vec2().to_array())
    }

    pub fn to_world(self, screen_pos: Pos2) -> DVec2 {
        let offset = screen_pos - self.screen.center();
        self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point
    }

    fn screen_pos(&self, place: &Discovery) -> Pos2 {
        self.to_screen(DVec3::from(place.position).xz())
    }
}

pub struct Marker {
    pub place: Discovery,
    pub is_reached: bool,
}

/// Draws all overlays, and returns the marker under the pointer, if there is one.
pub fn paint(painter: &Painter, transform: &MapTransform, session: &Session, pointer: Option<Pos2>) -> Option<Marker> {
    let journal = &session.state.journal;
    for line in &journal.record.route {
        let points = line.iter().map(|point| transform.to_screen(IVec2::from(*point).as_dvec2()));
        painter.add(Shape::line(points.collect(), Stroke::new(2.0, ROUTE)));
    }
    let is_rumoured = |place: &Discovery| journal.rumours.iter().any(|rumour| rumour.position == place.position);
    let goals = journal.goals.iter().filter(|goal| !goal.is_done).map(waypoint_of).filter(|goal| !is_rumoured(goal));
    let unreached = journal.rumours.iter().cloned().chain(goals).map(|place| Marker { place, is_reached: false });
    let reached = session.state.discoveries.iter().map(|place| Marker { place: place.clone(), is_reached: true });
    let of_expedition = session.state.expedition.iter().flat_map(|expedition| {
        let camps = expedition.camps.iter().enumerate().map(|(index, camp)| (camp_marker(index, *camp), true));
        let sites = expedition.journey.sites.iter().filter(|site| site.is_known || site.is_searched);
        let open = expedition.journey.open_commissions();
        camps
            .chain(sites.map(|site| (super::itinerary::waypoint_of(site), site.is_searched)))
            .chain(open.map(|it| (viewpoint_of(it), false)))
    });
    let mut markers: Vec<Marker> = of_expedition
        .map(|(place, is_reached)| Marker { place, is_reached })
        .chain(reached)
        .chain(unreached)
        .filter(|marker| transform.screen.contains(transform.screen_pos(&marker.place)))
        .collect();
    let pointer_distance =
        |marker: &Marker| pointer.map_or(f32::MAX, |pointer| pointer.distance(transform.screen_pos(&marker.place)));
    let picked = (0..markers.len())
        .filter(|index| pointer_distance(&markers[*index]) < PICK_POINTS)
        .min_by_key(|index| pointer_distance(&markers[*index]) as u32);
    // Move the picked marker to the front, so that its label is never dropped for overlapping another.
    picked.into_iter().for_each(|index| markers[..=index].rotate_right(1));
    for (index, marker) in markers.iter().enumerate().rev() {
        paint_dot(painter, transform.screen_pos(&marker.place), marker, index == 0 && picked.is_some());
    }
    let mut label_rects: Vec<Rect> = Vec::new();
    markers
        .iter()
        .for_each(|marker| paint_name(painter, transform.screen_pos(&marker.place), marker, &mut label_rects));
    let journey = session.state.expedition.as_ref().map(|expedition| &expedition.journey);
    if let Some((target, _)) =
        session.guide.as_ref().zip(journey).and_then(|(guide, journey)| guide.heading(journey, session.player.feet))
    {
        diamond(painter, transform.to_screen(target.xz()), 8.0, WATER);
    }
    if let Some(waypoint) = &journal.waypoint {
        diamond(painter, transform.screen_pos(waypoint), 9.0, WAYPOINT);
    }
    let player = &session.player;
    let corner = |turn_deg: f32| {
        transform.to_screen(player.feet.xz()) + egui::Vec2::from(bearing(player.yaw_deg + turn_deg).to_array()) * 11.0
    };
    painter.add(Shape::convex_polygon([0.0, 145.0, 215.0].map(corner).into(), Color32::WHITE, OUTLINE));
    paint_scale_bar(painter, transform);
    picked.map(|_| markers.swap_remove(0))
}

fn colour_of(marker: &Marker) -> Color32 {
    match marker.place.kind.as_str() {
        _ if !marker.is_reached => TEXT,
        RIVER => WATER,
        CAMP => super::widgets::GOOD,
        _ => ACCENT,
    }
}

fn paint_dot(painter: &Painter, screen_pos: Pos2, marker: &Marker, is_picked: bool) {
    let radius = if is_picked { 8.0 } else { 5.5 };
    if marker.is_reached {
        painter.circle(screen_pos, radius, colour_of(marker), OUTLINE);
    } else {
        painter.circle(screen_pos, radius + 1.0, Color32::from_black_alpha(170), Stroke::new(1.5, TEXT));
        painter.text(screen_pos, Align2::CENTER_CENTER, "?", FontId::proportional(11.0), TEXT);
    }
}

/// Draws a marker's label and adds its rectangle to `label_rects`, unless it would overlap one of those.
fn paint_name(painter: &Painter, screen_pos: Pos2, marker: &Marker, label_rects: &mut Vec<Rect>) {
    const SIZE: f32 = 15.0;
    let anchor = screen_pos - vec2(0.0, 11.0);
    let size = painter.layout_no_wrap(marker.place.name.clone(), FontId::proportional(SIZE), TEXT).size();
    let label_rect = Align2::CENTER_BOTTOM.anchor_size(anchor, size).expand2(vec2(4.0, 0.0));
    if label_rects.iter().all(|other| !other.intersects(label_rect)) {
        painter.rect_filled(label_rect, 4, Color32::from_black_alpha(110));
        caption(painter, anchor, Align2::CENTER_BOTTOM, &marker.place.name, SIZE, colour_of(marker));
        label_rects.push(label_rect);
    }
}

/// Returns the length of the scale bar: the largest of 1, 2 or 5 times a power of ten that fits in
/// `MAX_SCALE_BAR_POINTS`.
pub fn scale_bar_m(metres_per_point: f64) -> f64 {
    let max_m = MAX_SCALE_BAR_POINTS * metres_per_point;
    let power = 10f64.powf(max_m.log10().floor());
    [5.0, 2.0].into_iter().map(|step| step * power).find(|length_m| *length_m <= max_m).unwrap_or(power)
}

fn paint_scale_bar(painter: &Painter, transform: &MapTransform) {
    let length_m = scale_bar_m(transform.metres_per_point);
    let size = vec2((length_m / transform.metres_per_point) as f32, 6.0);
    let bar = Rect::from_min_size(transform.screen.left_bottom() + vec2(24.0, -26.0), size);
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

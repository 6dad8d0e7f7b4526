//! Draws the sculpt brush's ring on the ground, and hatches the protected ground inside it. Both are a 2D overlay on
//! the rendered frame, so trees do not hide them.

use super::projection::Projection;
use crate::geometry::lines::nearest;
use crate::session::Session;
use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::Protected;

const PROTECTED_COLOUR: Color32 = Color32::from_rgb(255, 96, 72);
const UNPROTECTED_COLOUR: Color32 = Color32::WHITE;
const OUTLINE: Color32 = Color32::from_black_alpha(110);
const ARC_COUNT: usize = 72;
/// Strokes have almost no effect within this distance of protected ground.
const MARGIN_M: f64 = 2.0;
/// The spacing of the hatch lines, as a fraction of the brush's radius. Protected ground is drawn as separate lines so
/// that it can be clipped to the ring.
const HATCH_SPACING: f64 = 0.1;

/// Returns the horizontal distance from `at` to the edge of a protected segment, which is negative inside it.
fn distance_m(segment: &Protected, at: DVec2) -> f64 {
    at.distance(nearest(segment.ends.map(DVec3::from), at).xz()) - f64::from(segment.half_width_m)
}

/// Draws the brush cursor, and returns whether its ring contains any protected ground.
pub fn draw(painter: &Painter, screen: Rect, session: &Session) -> bool {
    let sculptor = &session.sculptor;
    let projection = Projection::new(session, screen);
    let Some(aim) = sculptor.aim else { return false };
    let radius_m = sculptor.ring_radius_m();
    let is_inside = |segment: &&Protected| distance_m(segment, aim.xz()) < radius_m + MARGIN_M;
    let inside: Vec<&Protected> = sculptor.protected().iter().filter(is_inside).collect();
    painter.extend(inside.iter().flat_map(|segment| hatch(&projection, segment, aim.xz(), radius_m)));

    if let Some(start) = sculptor.first_end {
        draw_ring(painter, &projection, session, start, &[]);
        let across = (aim - start).xz().normalize_or_zero().perp() * radius_m;
        for side in [-1.0, 0.0, 1.0].map(|side| DVec3::new(across.x, 0.0, across.y) * side) {
            let points = (0..=ARC_COUNT)
                .filter_map(|step| projection.project(start.lerp(aim, step as f64 / ARC_COUNT as f64) + side));
            painter.line(points.collect(), Stroke::new(1.5, UNPROTECTED_COLOUR));
        }
    }
    draw_ring(painter, &projection, session, aim, &inside);
    !inside.is_empty()
}

fn draw_ring(painter: &Painter, projection: &Projection, session: &Session, centre: DVec3, protected: &[&Protected]) {
    let radius_m = session.sculptor.ring_radius_m();
    let may_cross = |segment: &&&Protected| {
        let farthest_m =
            segment.ends.iter().map(|end| DVec3::from(*end).xz().distance(centre.xz())).fold(0.0, f64::max);
        farthest_m + f64::from(segment.half_width_m) > 0.9 * radius_m - MARGIN_M
    };
    let crossing: Vec<&&Protected> = protected.iter().filter(may_cross).collect();
    let arc_m = std::f64::consts::TAU * radius_m / ARC_COUNT as f64;
    let ring_point = |arcs: f64| centre.xz() + DVec2::from_angle(arcs * arc_m / radius_m) * radius_m;
    let on_ground = |at: DVec2| {
        let height_m = session.streamer.ground_at(at).map_or(centre.y, |ground| ground.top_m(at).into());
        projection.project(DVec3::new(at.x, height_m, at.y))
    };
    let points: Vec<Option<Pos2>> = (0..=ARC_COUNT).map(|step| on_ground(ring_point(step as f64))).collect();
    let arcs = || points.windows(2).enumerate().filter_map(|(step, pair)| Some((step, [pair[0]?, pair[1]?])));
    painter.extend(arcs().map(|(_, ends)| Shape::line_segment(ends, (4.5, OUTLINE))));
    painter.extend(arcs().map(|(step, ends)| {
        let middle = ring_point(step as f64 + 0.5);
        let is_protected = crossing.iter().any(|segment| distance_m(segment, middle) < MARGIN_M.max(arc_m / 2.0));
        Shape::line_segment(ends, if is_protected { (4.0, PROTECTED_COLOUR) } else { (2.0, UNPROTECTED_COLOUR) })
    }));
}

/// Returns hatch lines across a protected segment, clipped to the ring.
fn hatch(projection: &Projection, segment: &Protected, centre: DVec2, radius_m: f64) -> impl Iterator<Item = Shape> {
    let [from, to] = segment.ends.map(DVec3::from);
    let half_width_m = f64::from(segment.half_width_m).max(0.01 * radius_m);
    let direction = (to - from).with_y(0.0).normalize_or(DVec3::X);
    let across = direction.cross(DVec3::Y) * half_width_m;
    let line_count = (from.distance(to) / (HATCH_SPACING * radius_m).max(0.5)).ceil().max(1.0);
    let middles = (0..line_count as usize).map(move |line| from.lerp(to, (line as f64 + 0.5) / line_count));
    middles.filter(move |middle| middle.xz().distance(centre) < radius_m).filter_map(move |middle| {
        let project = |end: DVec3| {
            let within = centre + (end.xz() - centre).clamp_length_max(radius_m);
            projection.project(DVec3::new(within.x, end.y, within.y))
        };
        Some(Shape::line_segment([project(middle - across)?, project(middle + across)?], (2.0, PROTECTED_COLOUR)))
    })
}

//! The brush's ring on the ground, and the protected ground within it. It is drawn over the picture, so no tree hides it.

use crate::geometry::lines::nearest;
use crate::session::Session;
use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use thalweg_engine::Protected;

const GUARDED: Color32 = Color32::from_rgb(255, 96, 72);
const FREE: Color32 = Color32::WHITE;
const OUTLINE: Color32 = Color32::from_black_alpha(110);
const ARCS: usize = 72;
const NEAREST_M: f32 = 0.3;
/// Strokes do next to nothing this near to what is protected.
const VERGE_M: f64 = 2.0;
/// Protected ground is drawn in pieces of this share of the radius, so that it ends at the ring.
const PIECE: f64 = 0.1;

struct Lens {
    eye: DVec3,
    /// To the right, up and forward.
    axes: [Vec3; 3],
    middle: Pos2,
    focal_points: f32,
}

impl Lens {
    fn new(session: &Session, screen: Rect) -> Self {
        let camera = &session.camera;
        let half_angle = session.streamer.settings().view.fov_deg.to_radians() / 2.0;
        Self {
            eye: camera.position.into(),
            axes: [camera.right(), camera.up(), camera.forward()].map(Vec3::from),
            middle: screen.center(),
            focal_points: screen.height() / 2.0 / half_angle.tan(),
        }
    }

    /// `None` behind the camera.
    fn show(&self, point: DVec3) -> Option<Pos2> {
        let [right, up, ahead] = self.axes.map(|axis| axis.dot((point - self.eye).as_vec3()));
        (ahead > NEAREST_M).then(|| self.middle + vec2(right, -up) * self.focal_points / ahead)
    }
}

/// From the edge of a protected stretch.
fn distance_m(stretch: &Protected, at: DVec2) -> f64 {
    at.distance(nearest(stretch.ends.map(DVec3::from), at).xz()) - f64::from(stretch.half_width_m)
}

/// Returns whether it holds any protected ground.
pub fn draw(painter: &Painter, screen: Rect, session: &Session) -> bool {
    let sculptor = &session.sculptor;
    let lens = Lens::new(session, screen);
    let Some(aim) = sculptor.aim else { return false };
    let radius_m = sculptor.radius_m;
    let is_inside = |stretch: &&Protected| distance_m(stretch, aim.xz()) < radius_m + VERGE_M;
    let inside: Vec<&Protected> = sculptor.protected().iter().filter(is_inside).collect();
    painter.extend(inside.iter().flat_map(|stretch| shade(&lens, stretch, aim.xz(), radius_m)));

    if let Some(start) = sculptor.ramp_start {
        ring(painter, &lens, session, start, &[]);
        let across = (aim - start).xz().normalize_or_zero().perp() * radius_m;
        for side in [-1.0, 0.0, 1.0].map(|side| DVec3::new(across.x, 0.0, across.y) * side) {
            let points = (0..=ARCS).filter_map(|step| lens.show(start.lerp(aim, step as f64 / ARCS as f64) + side));
            painter.line(points.collect(), Stroke::new(1.5, FREE));
        }
    }
    ring(painter, &lens, session, aim, &inside);
    !inside.is_empty()
}

fn ring(painter: &Painter, lens: &Lens, session: &Session, centre: DVec3, protected: &[&Protected]) {
    let radius_m = session.sculptor.radius_m;
    let may_cross = |stretch: &&&Protected| {
        let farthest_m =
            stretch.ends.iter().map(|end| DVec3::from(*end).xz().distance(centre.xz())).fold(0.0, f64::max);
        farthest_m + f64::from(stretch.half_width_m) > 0.9 * radius_m - VERGE_M
    };
    let crossing: Vec<&&Protected> = protected.iter().filter(may_cross).collect();
    let arc_m = std::f64::consts::TAU * radius_m / ARCS as f64;
    let place = |arcs: f64| centre.xz() + DVec2::from_angle(arcs * arc_m / radius_m) * radius_m;
    let on_ground = |at: DVec2| {
        let height_m = session.streamer.ground_at(at).map_or(centre.y, |ground| ground.top_m(at).into());
        lens.show(DVec3::new(at.x, height_m, at.y))
    };
    let points: Vec<Option<Pos2>> = (0..=ARCS).map(|step| on_ground(place(step as f64))).collect();
    let arcs = || points.windows(2).enumerate().filter_map(|(step, pair)| Some((step, [pair[0]?, pair[1]?])));
    painter.extend(arcs().map(|(_, ends)| Shape::line_segment(ends, (4.5, OUTLINE))));
    painter.extend(arcs().map(|(step, ends)| {
        let middle = place(step as f64 + 0.5);
        let is_guarded = crossing.iter().any(|stretch| distance_m(stretch, middle) < VERGE_M.max(arc_m / 2.0));
        Shape::line_segment(ends, if is_guarded { (4.0, GUARDED) } else { (2.0, FREE) })
    }));
}

/// Rungs across a stretch, as far as it lies within the ring.
fn shade(lens: &Lens, stretch: &Protected, centre: DVec2, radius_m: f64) -> impl Iterator<Item = Shape> {
    let [from, to] = stretch.ends.map(DVec3::from);
    let half_width_m = f64::from(stretch.half_width_m).max(0.01 * radius_m);
    let way = (to - from).with_y(0.0).normalize_or(DVec3::X);
    let across = way.cross(DVec3::Y) * half_width_m;
    let rungs = (from.distance(to) / (PIECE * radius_m).max(0.5)).ceil().max(1.0);
    let middles = (0..rungs as usize).map(move |rung| from.lerp(to, (rung as f64 + 0.5) / rungs));
    middles.filter(move |middle| middle.xz().distance(centre) < radius_m).filter_map(move |middle| {
        let show = |end: DVec3| {
            let within = centre + (end.xz() - centre).clamp_length_max(radius_m);
            lens.show(DVec3::new(within.x, end.y, within.y))
        };
        Some(Shape::line_segment([show(middle - across)?, show(middle + across)?], (2.0, GUARDED)))
    })
}

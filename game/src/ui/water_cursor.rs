//! Draws the water's part of sculpt mode over the rendered frame: the forecast's lines, and the rain's runoff.

use super::projection::Projection;
use crate::environment::terrain::Terrain;
use crate::session::Session;
use egui::{Color32, Painter, Pos2, Rect, Shape};
use glam::{DVec3, Vec3Swizzles};

const FORECAST_COLOUR: Color32 = Color32::from_rgb(110, 215, 255);
const OUTLINE: Color32 = Color32::from_black_alpha(110);
/// One trail is faint, so the water shows where many of them meet, in the gullies.
const RUNOFF_COLOUR: Color32 = Color32::from_rgba_premultiplied(62, 84, 100, 100);
/// The line of sight to a drop is tested at these fractions of its length.
const SIGHT_FRACTIONS: [f64; 4] = [0.5, 0.7, 0.85, 0.95];

pub fn draw(painter: &Painter, screen: Rect, session: &Session) {
    let projection = Projection::new(session, screen);
    for line in &session.sculptor.forecast.outlook.lines {
        let points: Vec<Option<Pos2>> = line.iter().map(|point| projection.project(*point)).collect();
        let segments = || points.windows(2).filter_map(|pair| Some([pair[0]?, pair[1]?]));
        painter.extend(segments().map(|ends| Shape::line_segment(ends, (4.0, OUTLINE))));
        painter.extend(segments().map(|ends| Shape::line_segment(ends, (2.0, FORECAST_COLOUR))));
    }
    let eye = DVec3::from(session.camera.position);
    let is_hidden = |head: DVec3| {
        let mut sight_line = SIGHT_FRACTIONS.into_iter().map(|fraction| eye.lerp(head, fraction));
        sight_line.any(|point| session.streamer.ground_m(point.xz()).is_some_and(|ground_m| ground_m > point.y))
    };
    for droplet in &session.sculptor.runoff.droplets {
        if droplet.trail.back().is_some_and(|head| !is_hidden(*head)) {
            painter.line(
                droplet.trail.iter().filter_map(|point| projection.project(*point)).collect(),
                (2.0, RUNOFF_COLOUR),
            );
        }
    }
}

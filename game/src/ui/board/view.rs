//! The part of the world that the drawing board shows, and the painting of shapes over it.

use crate::ui::widgets::{TEXT, caption};
use egui::{Align2, Color32, Painter, Pos2, Rect};
use glam::DVec2;
use thalweg_engine::{Shape, ShapeKind};

const WIDTHS_M: [f64; 2] = [1500.0, 800_000.0];
const FIRST_WIDTH_M: f64 = 20_000.0;
/// A view that is fitted to a sketch is this many times as wide as it.
const MARGIN: f64 = 1.25;

/// A square of the world.
#[derive(Clone, Copy, PartialEq)]
pub struct View {
    pub centre: DVec2,
    pub width_m: f64,
}

impl View {
    /// The view of all of `points`, or of the land around the origin if there are none.
    pub fn around(points: impl Iterator<Item = [f64; 2]>) -> Self {
        let bounds = points.map(|at| [DVec2::from(at); 2]).reduce(|[low, high], [at, _]| [low.min(at), high.max(at)]);
        bounds.map_or(Self { centre: DVec2::ZERO, width_m: FIRST_WIDTH_M }, |[low, high]| Self {
            centre: (low + high) / 2.0,
            width_m: (MARGIN * (high - low).max_element()).clamp(WIDTHS_M[0], WIDTHS_M[1]),
        })
    }

    /// Changes the width by `factor`, and keeps the world position `fixed` where it is on the screen.
    pub fn zoom(&mut self, factor: f64, fixed: DVec2) {
        let width_m = (self.width_m * factor).clamp(WIDTHS_M[0], WIDTHS_M[1]);
        *self = Self { centre: fixed + (self.centre - fixed) * (width_m / self.width_m), width_m };
    }

    pub fn metres_per_point(self, canvas: Rect) -> f64 {
        self.width_m / f64::from(canvas.width())
    }

    pub fn to_world(self, canvas: Rect, at: Pos2) -> DVec2 {
        let offset = at - canvas.center();
        self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point(canvas)
    }

    pub fn to_screen(self, canvas: Rect, at: impl Into<DVec2>) -> Pos2 {
        canvas.center()
            + egui::Vec2::from(((at.into() - self.centre) / self.metres_per_point(canvas)).as_vec2().to_array())
    }
}

pub fn colour_of(kind: ShapeKind) -> Color32 {
    match kind {
        ShapeKind::Land => Color32::from_rgb(250, 235, 190),
        ShapeKind::Ridge | ShapeKind::Peak => Color32::WHITE,
        ShapeKind::Volcano => Color32::from_rgb(255, 120, 70),
        ShapeKind::Plateau => Color32::from_rgb(240, 170, 100),
        ShapeKind::River | ShapeKind::Lake => Color32::from_rgb(120, 215, 255),
        ShapeKind::Biome => Color32::from_rgb(170, 240, 130),
        _ => Color32::from_rgb(255, 160, 210),
    }
}

/// Paints a shape. An unfinished polygon is left open.
pub fn paint(painter: &Painter, canvas: Rect, view: View, shape: &Shape, width: f32, is_finished: bool) {
    let colour = colour_of(shape.kind);
    for path in std::iter::once(&shape.points).chain(&shape.holes) {
        let closing = path.first().filter(|_| is_finished && shape.kind.is_area());
        let points: Vec<Pos2> = path.iter().chain(closing).map(|at| view.to_screen(canvas, *at)).collect();
        if let Some(first) = points.first().filter(|_| shape.kind.is_point() || !is_finished) {
            painter.circle(*first, 2.5 + width, colour, (1.0, Color32::BLACK));
        }
        painter.line(points, (width, colour));
    }
}

pub fn paint_label(painter: &Painter, canvas: Rect, view: View, shape: &Shape, text: &str) {
    let at = view.to_screen(canvas, shape.points[shape.points.len() / 2]) + egui::vec2(7.0, -4.0);
    caption(painter, at, Align2::LEFT_BOTTOM, text, 13.0, TEXT);
}

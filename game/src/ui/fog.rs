//! Covers the parts of an expedition's map that have not been seen with blank paper.

use super::map_markers::MapTransform;
use crate::expedition::charting::seen_fraction;
use egui::{Color32, ColorImage, Painter, Pos2, Rect, TextureHandle, TextureOptions, vec2};
use thalweg_saves::Chart;

const PAPER: Color32 = Color32::from_rgb(206, 192, 160);
/// One texel of the cover is this many points wide.
const TEXEL_POINTS: f32 = 5.0;

/// The cover, and the view that it was made for. The chart does not change while the map is open.
#[derive(Default)]
pub struct Fog(Option<(MapTransform, TextureHandle)>);

impl Fog {
    pub fn paint(&mut self, painter: &Painter, transform: &MapTransform, chart: &Chart) {
        self.0.take_if(|(made_for, _)| made_for != transform);
        let screen = transform.screen;
        let (_, texture) = self.0.get_or_insert_with(|| {
            let size = [screen.width(), screen.height()].map(|side| (side / TEXEL_POINTS).ceil().max(1.0) as usize);
            let texel = |index: usize| {
                let fraction = (vec2((index % size[0]) as f32, (index / size[0]) as f32) + vec2(0.5, 0.5))
                    / vec2(size[0] as f32, size[1] as f32);
                PAPER.gamma_multiply(
                    1.0 - seen_fraction(chart, transform.to_world(screen.min + fraction * screen.size())),
                )
            };
            let image = ColorImage::new(size, (0..size[0] * size[1]).map(texel).collect());
            (*transform, painter.ctx().load_texture("fog", image, TextureOptions::LINEAR))
        });
        painter.image(texture.id(), screen, Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0)), Color32::WHITE);
    }
}

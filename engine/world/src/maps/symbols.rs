//! Rasterises the map symbols for roads, houses and villages, wide enough to show at any scale.

use glam::{DVec2, Vec2, Vec3};
use std::ops::Range;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::Pyramid;
use thalweg_kernels::math::along_segment;
use thalweg_landforms::Model;
use thalweg_landforms::features::Features;
use thalweg_landforms::polylines::Kind;
use thalweg_stages::surface::finished::Stitched;

const ROAD: Colour = Colour(0xf0dca8);
const HEDGE: Colour = Colour(0x2c4820);
const ROOF: Colour = Colour(0xb03a28);
/// Roads get a symbol if a pixel is at least this wide. With narrower pixels, a road is wide enough to show in the
/// ground's own colours.
const ROAD_MIN_PIXEL_M: f32 = 4.0;
const ROAD_HALF_WIDTH_PX: f32 = 0.55;
/// The range of pixel widths in which a settlement is drawn as a dot. With narrower pixels, its houses are drawn
/// instead.
const DOTS_M: Range<f32> = 16.0..256.0;
/// The metres of a settlement's radius that add one pixel to the radius of its dot.
const DOT_GROWTH_M: f32 = 90.0;
/// A drawn segment has round caps, so the segment of a house is shortened by this fraction of its half width.
const ROUND_END: f32 = 0.7;

pub(super) struct MapSymbols {
    corner: DVec2,
    pixel_m: f32,
    /// A square grid of pixels over the chunk, each with a colour and its coverage. It is empty until a symbol is
    /// drawn.
    overlay: Vec<(Vec3, f32)>,
    side: usize,
}

impl MapSymbols {
    pub fn new(chunk: &Stitched, pixel_m: f32) -> Self {
        let size_m = chunk.key.size_m() as f32;
        let pixel_m = pixel_m.max(chunk.key.spacing_m());
        let side = (size_m / pixel_m) as usize + 2;
        let mut symbols = Self { corner: chunk.key.corner(), pixel_m, overlay: Vec::new(), side };
        for features in chunk.land.features() {
            let corner = features.to_local(symbols.corner);
            if pixel_m >= ROAD_MIN_PIXEL_M {
                symbols.roads(features, corner, size_m);
            }
            if pixel_m < DOTS_M.start {
                symbols.buildings(features, corner);
            }
            if DOTS_M.contains(&pixel_m) {
                for place in features.places.iter().filter(|place| place.kind().is_settled()) {
                    symbols.draw_segment([place.at - corner; 2], pixel_m * (1.0 + place.radius_m / DOT_GROWTH_M), ROOF);
                }
            }
        }
        symbols
    }

    fn roads(&mut self, features: &Features, corner: Vec2, size_m: f32) {
        for (line, points) in features.polylines.lines() {
            if line.kind() == Kind::Road && line.high.cmpgt(corner).all() && line.low.cmplt(corner + size_m).all() {
                for pair in points.windows(2) {
                    self.draw_segment(
                        [pair[0].at - corner, pair[1].at - corner],
                        ROAD_HALF_WIDTH_PX * self.pixel_m,
                        ROAD,
                    );
                }
            }
        }
    }

    fn buildings(&mut self, features: &Features, corner: Vec2) {
        for building in &features.buildings {
            let [half_length_m, half_width_m] = building.model().footprint_m();
            let reach = building.direction * (half_length_m - ROUND_END * half_width_m);
            let colour = match building.model() {
                Model::Bridge | Model::Quay => ROAD,
                Model::Hedge if self.pixel_m < ROAD_MIN_PIXEL_M => HEDGE,
                Model::Hedge | Model::Wall => continue,
                _ => ROOF,
            };
            let middle = building.at - corner;
            self.draw_segment([middle - reach, middle + reach], half_width_m.max(0.5 * self.pixel_m), colour);
        }
    }

    fn draw_segment(&mut self, ends: [Vec2; 2], half_width_m: f32, colour: Colour) {
        let [a, b] = ends.map(|end| end / self.pixel_m);
        let radius = half_width_m / self.pixel_m;
        let span = |low: f32, high: f32| (low - radius - 1.0) as usize..((high + radius + 2.0) as usize).min(self.side);
        let columns = span(a.x.min(b.x), a.x.max(b.x));
        let rows = span(a.y.min(b.y), a.y.max(b.y));
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            self.overlay.resize(self.side * self.side, (Vec3::ZERO, 0.0));
            let at = Vec2::new(column as f32, row as f32);
            let coverage = (radius + 0.5 - at.distance(a.lerp(b, along_segment(at, a, b)))).min(1.0);
            if coverage >= self.overlay[row * self.side + column].1 {
                self.overlay[row * self.side + column] = (colour.linear(), coverage);
            }
        }
    }

    pub fn over(&self, colour: Vec3, at: DVec2) -> Vec3 {
        let pixel = (at - self.corner).as_vec2() / self.pixel_m + 0.5;
        self.overlay
            .get(pixel.y as usize * self.side + pixel.x as usize)
            .map_or(colour, |(overlay, coverage)| colour.lerp(*overlay, *coverage))
    }
}

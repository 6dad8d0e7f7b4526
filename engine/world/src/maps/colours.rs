//! The colour of each pixel of a chunk, for each kind of map.

use super::symbols::MapSymbols;
use crate::spot::CellPoint;
use glam::Vec3;
use thalweg_config::named;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{FLOW, SHELTER};
use thalweg_kernels::math::{Ramp, byte, share};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::plates::{self, Crust};
use thalweg_stages::mesh::shown_depth_m;
use thalweg_stages::surface::finished::{Stitched, Surface};
use thalweg_stages::surface::paint::Paint;

named! {
    /// What a map shows.
    #[non_exhaustive]
    MapLayer {
        Shaded = "shaded", Height = "height", Biome = "biome", Temperature = "temperature", Rainfall = "rainfall",
        Flow = "flow", Plates = "plates",
    }
}

const BIOME_COLOURS: [u32; 12] = [
    0x2f7d32, 0xb5c94c, 0x1d5c58, 0x9c8fa8, 0xf4f6fa, 0xf0c860, 0xc4602c, 0x4ca89c, 0xfaeec0, 0x6cd048, 0xd070b0,
    0x5860c8,
];
const TEMPERATURES_C: [(f32, u32); 5] =
    [(-20.0, 0x3a2c8c), (-5.0, 0x5ca0e0), (5.0, 0xeef2e4), (18.0, 0xf0b848), (32.0, 0xb42420)];
const RAINFALLS_MM: [(f32, u32); 5] =
    [(0.0, 0xa8682c), (350.0, 0xe8d48c), (800.0, 0x78b868), (1600.0, 0x2888a0), (3200.0, 0x202c78)];

/// From the north-west, as on printed maps.
const TO_LIGHT: Vec3 = Vec3::new(-0.54, 0.64, -0.54);
/// Coarse cells average slopes away, so each level's are raised by this share.
const EXAGGERATION_PER_LEVEL: f32 = 0.06;
/// A slope's brightness: in shadow, and what the light and its square add.
const SHADING: [f32; 3] = [0.2, 0.8, 0.6];
/// On a crest, and what the deepest hollow takes off.
const OPENNESS: [f32; 2] = [1.25, 0.5];
/// A factor and a lift, which keep dark woods readable.
const GROUND_EXPOSURE: [f32; 2] = [1.15, 0.015];
/// Under a map's own colours: the least brightness, and the hillshade's share. Water is dimmed to the last.
const FAINT_SHADING: [f32; 2] = [0.65, 0.3];
const UNDER_WATER: f32 = 0.55;
/// They make the recipe's water as blue as a map's.
const SHALLOW_TINT: Vec3 = Vec3::new(0.9, 0.9, 1.5);
const DEEP_TINT: f32 = 1.5;
/// A river is this far towards the colour of the deep, however shallow.
const RIVER_DEPTH: f32 = 0.45;
const BASIN_GAIN: f32 = 1.6;
const CROWNS: f32 = 0.7;
/// Water is opaque at this depth, and half way to the colour of the deep at this.
const OPAQUE_M: Ramp = Ramp(0.0, 0.25);
const HALF_DEEP_M: f32 = 14.0;
/// Rivers that are narrower than a pixel are drawn, where pixels are at least this wide.
const TRACED_FROM_M: f32 = 2.0;
/// By the width of a pixel: where whole basins take over from the droplets' streams.
const BASINS_M: Ramp = Ramp(8.0, 64.0);
const STREAM: Vec3 = Vec3::new(0.6, 0.85, 1.0);
const STILL_WATER: Vec3 = Vec3::new(0.01, 0.03, 0.1);
const STRAINED: Ramp = Ramp(0.2, 1.2);

fn ramp(stops: &[(f32, u32)], value: f32) -> Vec3 {
    let mix = |colour: Vec3, pair: &[(f32, u32)]| {
        colour.lerp(Colour(pair[1].1).linear(), ((value - pair[0].0) / (pair[1].0 - pair[0].0)).clamp(0.0, 1.0))
    };
    stops.windows(2).fold(Colour(stops[0].1).linear(), mix)
}

fn hillshade(surface: &Surface, index: usize) -> f32 {
    let gradient = surface.gradient(index) * (1.0 + EXAGGERATION_PER_LEVEL * f32::from(surface.patch.rect.level));
    let lit = Vec3::new(-gradient.x, 1.0, -gradient.y).normalize().dot(TO_LIGHT).max(0.0);
    let openness = OPENNESS[0] - OPENNESS[1] * share(surface.patch.masks[index][SHELTER]);
    (SHADING[0] + SHADING[1] * lit + SHADING[2] * lit * lit) * openness
}

/// Red where plates collide, and blue where they part.
fn plate_colour(Crust { plate, strain, .. }: Crust) -> Vec3 {
    let rng = Rng(plate.into()).with(0);
    let own = Vec3::new(rng.unit(0), rng.unit(1), rng.unit(2)) * 0.4 + 0.15;
    own.lerp(if strain > 0.0 { Vec3::X } else { Vec3::Z }, 0.8 * STRAINED.at(strain.abs()))
}

/// What every kind of map uses of one pixel.
struct Pixel {
    point: CellPoint,
    /// The nearest sample.
    index: usize,
    shade: f32,
    depth_m: f32,
    /// How strongly a river shows.
    trace: f32,
}

impl Pixel {
    fn new(surface: &Surface, point: CellPoint) -> Self {
        let index = point.nearest_index(surface);
        let inland_water = surface.fresh_water(index).filter(|near| near.level_m > 0.0);
        Self {
            point,
            index,
            shade: point.blend(surface, |index| hillshade(surface, index)),
            depth_m: point.blend(surface, |index| shown_depth_m(surface, index)),
            trace: inland_water.map_or(0.0, |near| near.trace.sqrt()),
        }
    }

    /// Enough relief to find one's way under a map's own colours.
    fn faint_shade(&self) -> f32 {
        FAINT_SHADING[0] + FAINT_SHADING[1] * self.shade
    }

    fn dimmed_under_water(&self) -> f32 {
        if self.depth_m > 0.0 { UNDER_WATER } else { self.faint_shade() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Painter {
    pub layer: MapLayer,
    pub pixel_m: f32,
    pub plate_m: f32,
}

impl Painter {
    pub fn draw(self, chunk: &Stitched, points: &[CellPoint]) -> Vec<[u8; 3]> {
        let surface = &chunk.surface();
        let land = chunk.land;
        let mut paint = Paint::new(chunk, surface);
        let each = |colour: &dyn Fn(&Pixel) -> Vec3| {
            let encode = |linear: Vec3| linear.to_array().map(|channel| byte(channel.max(0.0).sqrt()));
            points.iter().map(|point| encode(colour(&Pixel::new(surface, *point)))).collect()
        };
        match self.layer {
            MapLayer::Shaded | MapLayer::Height => {
                paint.close_canopy(CROWNS, chunk.biome_rules.biomes);
                let masks = MapSymbols::new(chunk, self.pixel_m);
                each(&|pixel| {
                    let ground =
                        paint.colour.each_ref().map(|channel| pixel.point.blend(surface, |index| channel[index]));
                    let lit = (Vec3::from(ground) * GROUND_EXPOSURE[0] + GROUND_EXPOSURE[1]) * pixel.shade;
                    masks.over(self.flooded(chunk, pixel, lit), pixel.point.at)
                })
            }
            MapLayer::Biome => each(&|pixel| {
                let (column, row) = pixel.point.nearest();
                let colour = Colour(BIOME_COLOURS[paint.biomes.strongest(column, row) % BIOME_COLOURS.len()]);
                self.flooded(chunk, pixel, colour.linear() * pixel.faint_shade())
            }),
            MapLayer::Temperature => {
                each(&|pixel| ramp(&TEMPERATURES_C, paint.temperature_c[pixel.index]) * pixel.dimmed_under_water())
            }
            MapLayer::Rainfall => {
                let coarse: Vec<f32> = paint.biomes.weather.iter().map(|weather| weather.rainfall_mm).collect();
                let rainfall_mm = paint.biomes.spread(&coarse);
                each(&|pixel| ramp(&RAINFALLS_MM, rainfall_mm[pixel.index]) * pixel.dimmed_under_water())
            }
            MapLayer::Flow => each(&|pixel| {
                let basin = land.landform.flow_at(land.regions, pixel.point.at) * BASINS_M.at(self.pixel_m);
                let flow = share(surface.patch.masks[pixel.index][FLOW]).max(BASIN_GAIN * basin).max(pixel.trace);
                if pixel.depth_m > 0.0 && pixel.trace == 0.0 { STILL_WATER } else { STREAM * flow * flow }
            }),
            MapLayer::Plates => {
                let crust = plates::crust(land.rng, self.plate_m, surface.patch.rect.into(), land.simd);
                each(&|pixel| plate_colour(crust[pixel.index]) * pixel.dimmed_under_water())
            }
        }
    }

    fn flooded(self, chunk: &Stitched, pixel: &Pixel, land: Vec3) -> Vec3 {
        let shallow = chunk.water.shallow.linear() * SHALLOW_TINT;
        let deep = chunk.water.deep.linear() * DEEP_TINT;
        let depth_m = pixel.depth_m.max(0.0);
        let water = shallow.lerp(deep, (depth_m / (depth_m + HALF_DEEP_M)).max(RIVER_DEPTH * pixel.trace));
        let trace = if self.pixel_m >= TRACED_FROM_M { pixel.trace } else { 0.0 };
        land.lerp(water, OPAQUE_M.at(pixel.depth_m).max(trace))
    }
}

//! Computes the colour of each map pixel in a chunk, for each [`MapLayer`].

use super::symbols::MapSymbols;
use crate::spot::CellPoint;
use glam::Vec3;
use thalweg_config::named;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{CONCAVITY, FLOW};
use thalweg_kernels::math::{Ramp, byte, from_byte};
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

/// The direction to the hillshade's light, which is in the north-west, as on printed maps.
const TO_LIGHT: Vec3 = Vec3::new(-0.54, 0.64, -0.54);
/// Coarse cells average slopes away, so slopes are exaggerated by this fraction for each LOD level.
const EXAGGERATION_PER_LEVEL: f32 = 0.06;
/// The hillshade's brightness as a polynomial of the diffuse light: the constant, linear and quadratic coefficients.
const SHADING: [f32; 3] = [0.2, 0.8, 0.6];
/// The ambient occlusion: the brightness on a crest, and how much the deepest hollow subtracts from it.
const OPENNESS: [f32; 2] = [1.25, 0.5];
/// A gain and an offset for the ground's colour, which keep dark woods readable.
const GROUND_EXPOSURE: [f32; 2] = [1.15, 0.015];
/// The faint relief under a thematic layer's colours: the min brightness, and the weight of the hillshade.
const FAINT_SHADING: [f32; 2] = [0.65, 0.3];
/// The brightness of water on a thematic layer.
const UNDER_WATER: f32 = 0.55;
/// The tints that make the recipe's shallow and deep water colours as blue as the water on a map.
const SHALLOW_TINT: Vec3 = Vec3::new(0.9, 0.9, 1.5);
const DEEP_TINT: f32 = 1.5;
/// A river's colour is blended at least this far towards that of deep water, however shallow the river is.
const RIVER_DEPTH: f32 = 0.45;
const BASIN_GAIN: f32 = 1.6;
const CANOPY_STRENGTH: f32 = 0.7;
/// The ramp of depths over which water becomes opaque.
const OPAQUE_M: Ramp = Ramp(0.0, 0.25);
/// The depth at which the water's colour is half way from shallow to deep.
const HALF_DEEP_M: f32 = 14.0;
/// Rivers that are narrower than a pixel are still drawn, if a pixel is at least this wide.
const TRACE_MIN_PIXEL_M: f32 = 2.0;
/// The ramp of pixel widths over which the flow layer fades in the drainage of whole catchments, which takes over from
/// the droplets' streams.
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
    let openness = OPENNESS[0] - OPENNESS[1] * from_byte(surface.patch.masks[index][CONCAVITY]);
    (SHADING[0] + SHADING[1] * lit + SHADING[2] * lit * lit) * openness
}

/// Returns a random colour for each tectonic plate, tinted red where plates collide and blue where they part.
fn plate_colour(Crust { plate, strain, .. }: Crust) -> Vec3 {
    let rng = Rng(plate.into()).with(0);
    let own = Vec3::new(rng.unit(0), rng.unit(1), rng.unit(2)) * 0.4 + 0.15;
    own.lerp(if strain > 0.0 { Vec3::X } else { Vec3::Z }, 0.8 * STRAINED.at(strain.abs()))
}

/// The values at one pixel that every map layer uses.
struct Pixel {
    point: CellPoint,
    /// The index of the nearest sample.
    index: usize,
    shade: f32,
    depth_m: f32,
    /// How strongly a river shows at this pixel, from 0 to 1.
    trace: f32,
}

impl Pixel {
    fn new(surface: &Surface, point: CellPoint) -> Self {
        let index = point.nearest_index(surface);
        let inland_water = surface.fresh_water(index).filter(|near| near.level_m != 0.0);
        Self {
            point,
            index,
            shade: point.interpolate(surface, |index| hillshade(surface, index)),
            depth_m: point.interpolate(surface, |index| shown_depth_m(surface, index)),
            trace: inland_water.map_or(0.0, |near| near.trace.sqrt()),
        }
    }

    /// Returns a weak hillshade, which shows enough relief under a thematic layer's colours to orient the reader.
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
                paint.close_canopy(CANOPY_STRENGTH, chunk.biome_rules.biomes);
                let symbols = MapSymbols::new(chunk, self.pixel_m);
                each(&|pixel| {
                    let ground =
                        paint.colour.each_ref().map(|channel| pixel.point.interpolate(surface, |index| channel[index]));
                    let lit = (Vec3::from(ground) * GROUND_EXPOSURE[0] + GROUND_EXPOSURE[1]) * pixel.shade;
                    symbols.over(self.with_water(chunk, pixel, lit), pixel.point.at)
                })
            }
            MapLayer::Biome => each(&|pixel| {
                let (column, row) = pixel.point.nearest();
                let colour = Colour(BIOME_COLOURS[paint.biomes.strongest(column, row) % BIOME_COLOURS.len()]);
                self.with_water(chunk, pixel, colour.linear() * pixel.faint_shade())
            }),
            MapLayer::Temperature => {
                each(&|pixel| ramp(&TEMPERATURES_C, paint.temperature_c[pixel.index]) * pixel.dimmed_under_water())
            }
            MapLayer::Rainfall => {
                let coarse: Vec<f32> = paint.biomes.climate.iter().map(|climate| climate.rainfall_mm).collect();
                let rainfall_mm = paint.biomes.spread(&coarse);
                each(&|pixel| ramp(&RAINFALLS_MM, rainfall_mm[pixel.index]) * pixel.dimmed_under_water())
            }
            MapLayer::Flow => each(&|pixel| {
                let basin = land.landform.flow_at(land.regions, pixel.point.at) * BASINS_M.at(self.pixel_m);
                let flow = from_byte(surface.patch.masks[pixel.index][FLOW]).max(BASIN_GAIN * basin).max(pixel.trace);
                if pixel.depth_m > 0.0 && pixel.trace == 0.0 { STILL_WATER } else { STREAM * flow * flow }
            }),
            MapLayer::Plates => {
                let crust = plates::crust(
                    land.rng,
                    self.plate_m,
                    surface.patch.rect.into(),
                    land.simd,
                    thalweg_landforms::Fork::SERIAL,
                );
                each(&|pixel| plate_colour(crust[pixel.index]) * pixel.dimmed_under_water())
            }
        }
    }

    fn with_water(self, chunk: &Stitched, pixel: &Pixel, land: Vec3) -> Vec3 {
        let shallow = chunk.water.shallow.linear() * SHALLOW_TINT;
        let deep = chunk.water.deep.linear() * DEEP_TINT;
        let depth_m = pixel.depth_m.max(0.0);
        let water = shallow.lerp(deep, (depth_m / (depth_m + HALF_DEEP_M)).max(RIVER_DEPTH * pixel.trace));
        let trace = if self.pixel_m >= TRACE_MIN_PIXEL_M { pixel.trace } else { 0.0 };
        land.lerp(water, OPAQUE_M.at(pixel.depth_m).max(trace))
    }
}

//! Maps of a world, for the `map` command and the game's own.

use crate::config::recipe::Landform;
use crate::config::schema::{Colour, choice};
use crate::mesh::texels::shown_depth_m;
use crate::terrain::continent::{layout::HOME, plates};
use crate::terrain::grid::{CELLS, ChunkKey, FLOW, Patch, SHELTER, TOP_LEVEL, spacing_m};
use crate::terrain::hash::Dice;
use crate::terrain::land::Region;
use crate::terrain::math::{byte, share, smoothstep};
use crate::terrain::noise::Lattice;
use crate::terrain::paint::Paint;
use crate::terrain::scatter::Model;
use crate::terrain::sites::Place;
use crate::terrain::surface::{MARGIN, Stitched, Surface};
use crate::{Area, Result, Spot, World};
use glam::{DVec2, Vec2, Vec3};

choice! {
    Layer {
        Shaded = "shaded", Height = "height", Biome = "biome", Temperature = "temperature", Rainfall = "rainfall",
        Flow = "flow", Plates = "plates",
    }
}

const ROAD: Colour = Colour(0xf0dca8);
const ROOF: Colour = Colour(0xb03a28);
const BIOME_COLOURS: [u32; 12] = [
    0x2f7d32, 0xb5c94c, 0x1d5c58, 0x9c8fa8, 0xf4f6fa, 0xf0c860, 0xc4602c, 0x4ca89c, 0xfaeec0, 0x6cd048, 0xd070b0,
    0x5860c8,
];
const TEMPERATURES_C: [(f32, u32); 5] =
    [(-20.0, 0x3a2c8c), (-5.0, 0x5ca0e0), (5.0, 0xeef2e4), (18.0, 0xf0b848), (32.0, 0xb42420)];
const RAINFALLS_MM: [(f32, u32); 5] =
    [(0.0, 0xa8682c), (350.0, 0xe8d48c), (800.0, 0x78b868), (1600.0, 0x2888a0), (3200.0, 0x202c78)];

/// sRGB pixels, row by row. `progress` is told how many are done.
pub fn picture(world: &World, area: &Area, layer: Layer, progress: &dyn Fn(usize)) -> Result<Vec<[u8; 3]>> {
    if layer == Layer::Height {
        let heights = world.heights(area)?;
        let (low, high) =
            heights.iter().fold((f32::MAX, f32::MIN), |(low, high), height| (low.min(*height), high.max(*height)));
        return Ok(heights.iter().map(|height| [byte((height - low) / (high - low).max(1e-3)); 3]).collect());
    }
    let pixel_m = area.spacing_m() as f32;
    world.read_area(area, move |chunk, spots| draw(chunk, spots, layer, pixel_m), progress)
}

/// The side of an [`overview`] in pixels.
pub const OVERVIEW_PX: usize = 4 * CELLS;

/// A quick picture of the land around the origin. Of continents it shows the home one alone, uneroded.
pub fn overview(world: &World) -> Result<Vec<[u8; 3]>> {
    let land = world.land();
    let spec = world.land().spec();
    let usual_m = match spec.landform {
        Landform::Continents => 0.8 * spec.continents.size_m,
        Landform::Endless => 32_000.0,
        Landform::Blocks => 2000.0,
    };
    let width_m = f64::from(if spec.size_m > 0.0 { spec.size_m.min(usual_m) } else { usual_m });
    let level = (0..TOP_LEVEL).find(|level| spacing_m(*level) * OVERVIEW_PX as f64 >= width_m).unwrap_or(TOP_LEVEL);
    let area = Area::new(ChunkKey::new(level, -2, -2).origin_m(), spacing_m(level), OVERVIEW_PX, OVERVIEW_PX);
    if spec.landform != Landform::Continents {
        return picture(world, &area, Layer::Shaded, &|_| {});
    }
    let region = Region { land, continents: &[world.continent(HOME)] };
    let mut pixels = vec![[0; 3]; OVERVIEW_PX * OVERVIEW_PX];
    for (x, z) in (0..16).map(|chunk| (chunk % 4, chunk / 4)) {
        let key = ChunkKey::new(level, x as i32 - 2, z as i32 - 2);
        let patch = Patch { heights: region.landform(key.rect(MARGIN).into()), ..Patch::flat(key.rect(MARGIN)) };
        let spots: Vec<Spot> = (0..CELLS * CELLS)
            .map(|pixel| Spot::new(key, key.rect(0).position(pixel % CELLS, pixel / CELLS)))
            .collect();
        let block =
            draw(&Stitched { region, key, own: &[&patch], parent: &[] }, &spots, Layer::Shaded, key.spacing_m());
        for (row, block) in block.chunks_exact(CELLS).enumerate() {
            pixels[(z * CELLS + row) * OVERVIEW_PX + x * CELLS..][..CELLS].copy_from_slice(block);
        }
    }
    Ok(pixels)
}

fn ramp(stops: &[(f32, u32)], value: f32) -> Vec3 {
    let mix = |colour: Vec3, pair: &[(f32, u32)]| {
        colour.lerp(Colour(pair[1].1).linear(), ((value - pair[0].0) / (pair[1].0 - pair[0].0)).clamp(0.0, 1.0))
    };
    stops.windows(2).fold(Colour(stops[0].1).linear(), mix)
}

/// Light from the north-west, as on printed maps.
fn hillshade(surface: &Surface, index: usize) -> f32 {
    let gradient = surface.gradient(index) * (1.0 + 0.06 * f32::from(surface.patch.rect.level));
    let lit = Vec3::new(-gradient.x, 1.0, -gradient.y).normalize().dot(Vec3::new(-0.54, 0.64, -0.54)).max(0.0);
    (0.2 + 0.8 * lit + 0.6 * lit * lit) * (1.25 - 0.5 * share(surface.patch.marks[index][SHELTER]))
}

fn draw(chunk: &Stitched, spots: &[Spot], layer: Layer, pixel_m: f32) -> Vec<[u8; 3]> {
    let region = chunk.region;
    let surface = &chunk.surface();
    let mut paint = Paint::new(region, surface);
    paint.close_canopy(0.7);
    let crust =
        if layer == Layer::Plates { plates::crust(region.land, Lattice::from(surface.patch.rect)) } else { Vec::new() };
    let rainfall =
        paint.biomes.spread(&paint.biomes.weather.iter().map(|weather| weather.rainfall_mm).collect::<Vec<_>>());
    let marks = Marks::new(chunk, pixel_m);
    let water = &region.land.spec().water;
    let colour = |spot: &Spot| {
        let shade = spot.blend(surface, |index| hillshade(surface, index));
        let index = spot.nearest_index(surface);
        let depth_m = spot.blend(surface, |index| shown_depth_m(surface, index));
        let faint = 0.65 + 0.3 * shade;
        let trace = surface.fresh_water(index).filter(|near| near.level_m > 0.0).map_or(0.0, |near| near.trace.sqrt());
        let flooded = |land: Vec3| {
            let blue = (water.shallow.linear() * Vec3::new(0.9, 0.9, 1.5))
                .lerp(water.deep.linear() * 1.5, (depth_m.max(0.0) / (depth_m.max(0.0) + 14.0)).max(0.45 * trace));
            land.lerp(blue, smoothstep(0.0, 0.25, depth_m).max(if pixel_m >= 2.0 { trace } else { 0.0 }))
        };
        let dimmed = if depth_m > 0.0 { 0.55 } else { faint };
        match layer {
            Layer::Shaded | Layer::Height => {
                let ground =
                    Vec3::from(paint.colour.each_ref().map(|channel| spot.blend(surface, |index| channel[index])));
                marks.over(flooded((ground * 1.15 + 0.015) * shade), spot.at)
            }
            Layer::Biome => flooded(
                Colour(BIOME_COLOURS[paint.biomes.strongest(spot.nearest().0, spot.nearest().1) % BIOME_COLOURS.len()])
                    .linear()
                    * faint,
            ),
            Layer::Temperature => ramp(&TEMPERATURES_C, paint.temperature_c[index]) * dimmed,
            Layer::Rainfall => ramp(&RAINFALLS_MM, rainfall[index]) * dimmed,
            Layer::Flow => {
                let basin = region.continent_at(spot.at).map_or(0.0, |(continent, at)| continent.flow_at(at))
                    * smoothstep(8.0, 64.0, pixel_m);
                let flow = share(surface.patch.marks[index][FLOW]).max(1.6 * basin).max(trace);
                if depth_m > 0.0 && trace == 0.0 {
                    Vec3::new(0.01, 0.03, 0.1)
                } else {
                    Vec3::new(0.6, 0.85, 1.0) * flow * flow
                }
            }
            Layer::Plates => {
                let dice = Dice(crust[index].plate.into()).with(0);
                let strain = crust[index].strain;
                let plate = Vec3::new(dice.unit(0), dice.unit(1), dice.unit(2)) * 0.4 + 0.15;
                plate.lerp(if strain > 0.0 { Vec3::X } else { Vec3::Z }, 0.8 * smoothstep(0.2, 1.2, strain.abs()))
                    * dimmed
            }
        }
    };
    spots.iter().map(|spot| colour(spot).to_array().map(|channel| byte(channel.max(0.0).sqrt()))).collect()
}

/// Roads, houses and villages, drawn wide enough to show at any scale.
struct Marks {
    corner: DVec2,
    pixel_m: f32,
    /// Colours over a square grid of the chunk, with how far each covers.
    ink: Vec<(Vec3, f32)>,
    side: usize,
}

impl Marks {
    fn new(chunk: &Stitched, pixel_m: f32) -> Self {
        let size_m = chunk.key.size_m() as f32;
        let pixel_m = pixel_m.max(chunk.key.spacing_m());
        let mut marks =
            Self { corner: chunk.key.corner(), pixel_m, ink: Vec::new(), side: (size_m / pixel_m) as usize + 2 };
        for continent in chunk.region.continents {
            let corner = (marks.corner - continent.header.origin).as_vec2();
            let roads = continent
                .courses
                .lines()
                .filter(|(line, _)| line.kind() == crate::terrain::courses::Kind::Road && pixel_m >= 4.0);
            for pair in roads
                .filter(|(line, _)| line.high.cmpgt(corner).all() && line.low.cmplt(corner + size_m).all())
                .flat_map(|(_, points)| points.windows(2))
            {
                marks.stroke([pair[0].at - corner, pair[1].at - corner], 0.55 * pixel_m, ROAD);
            }
            for building in continent.sites.buildings.iter().filter(|_| pixel_m < 16.0) {
                let half = building.model().footprint_m();
                let colour = if building.model() == Model::Bridge { ROAD } else { ROOF };
                marks.stroke(
                    [-1.0, 1.0].map(|end| building.at - corner + building.way * (half.x - 0.7 * half.y) * end),
                    half.y.max(0.5 * pixel_m),
                    colour,
                );
            }
            for place in continent
                .sites
                .places
                .iter()
                .filter(|place: &&Place| place.kind().is_settled() && (16.0..256.0).contains(&pixel_m))
            {
                marks.stroke([place.at - corner; 2], pixel_m * (1.0 + place.radius_m / 90.0), ROOF);
            }
        }
        marks
    }

    fn stroke(&mut self, ends: [Vec2; 2], half_width_m: f32, colour: Colour) {
        let [a, b] = ends.map(|end| end / self.pixel_m);
        let radius = half_width_m / self.pixel_m;
        let span = |low: f32, high: f32| (low - radius - 1.0) as usize..((high + radius + 2.0) as usize).min(self.side);
        let columns = span(a.x.min(b.x), a.x.max(b.x));
        let rows = span(a.y.min(b.y), a.y.max(b.y));
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            self.ink.resize(self.side * self.side, (Vec3::ZERO, 0.0));
            let at = Vec2::new(column as f32, row as f32);
            let cover = (radius + 0.5 - at.distance(a.lerp(b, crate::terrain::math::along_segment(at, a, b)))).min(1.0);
            if cover >= self.ink[row * self.side + column].1 {
                self.ink[row * self.side + column] = (colour.linear(), cover);
            }
        }
    }

    fn over(&self, colour: Vec3, at: DVec2) -> Vec3 {
        let pixel = (at - self.corner).as_vec2() / self.pixel_m + 0.5;
        self.ink
            .get(pixel.y as usize * self.side + pixel.x as usize)
            .map_or(colour, |(ink, cover)| colour.lerp(*ink, *cover))
    }
}

//! Places the small things on the ground: ferns, pebbles, fallen wood and driftwood.

use super::squares::{position, squares};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use glam::{Vec2, Vec3};
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::Model;

/// Ground clutter exists only on LOD 0, where each square of this many cells a side holds at most one prop.
const SQUARE_CELLS: usize = 4;
/// The probabilities per square: of a fern and of fallen wood on forest floor, of pebbles on scree or mud, and of
/// pebbles on any ground.
const FERNS: f32 = 0.6;
const DEADWOOD: f32 = 0.035;
const PEBBLES_ON_STONY: f32 = 0.25;
const PEBBLES_ANYWHERE: f32 = 0.012;
/// The sea leaves pebbles and driftwood in lines along the beach, at these heights. Each line has a half width in height.
const STRAND_LINES_M: [[f32; 2]; 2] = [[0.55, 0.14], [1.25, 0.22]];
const PEBBLES_ON_STRAND: f32 = 0.55;
const DRIFTWOOD: f32 = 0.03;
/// Sand that lies higher than a beach has stones too, except on dunes.
const DESERT_M: Ramp = Ramp(3.0, 6.0);
const PEBBLES_IN_DESERT: f32 = 0.16;
/// Ferns grow in beds that follow contour lines of the stand noise, whose value is multiplied by this to space the
/// beds. They grow only where the temperature is mild (`FERNS_C`).
const FERN_BEDS: f32 = 23.0;
const IN_FERN_BED: Ramp = Ramp(0.25, 0.7);
const FERNS_C: Ramp = Ramp(0.0, 4.0);
const MAX_SLOPE: f32 = 0.9;
const ROADSIDE_M: f32 = 0.8;
/// A prop's colour is blended with this fraction of the ground's colour, so that it suits any world.
const GROUND_COLOUR_FRACTION: f32 = 0.3;

const SURF_TOP_M: f32 = 0.6;
const BEACH_SAND: f32 = 0.5;

/// Returns the ferns, pebbles and fallen wood of a chunk. `density` is the fraction of them to place.
pub fn ground_clutter(chunk: &Stitched, surface: &Surface, paint: &Paint, density: f32) -> Vec<Prop> {
    let key = chunk.key;
    let rng = chunk.land.rng.named("litter").at(key.x.into(), key.z.into());
    let prop_in_square = |corner: [usize; 2]| {
        let mut rng = rng.at(corner[0] as i64, corner[1] as i64);
        let sample = corner.map(|first| first + rng.below(SQUARE_CELLS));
        let index = surface.index(sample[0], sample[1]);
        let model = choose_model(surface, paint, index, rng.roll(0.0, 1.0) / density)?;
        let sand = paint.materials[Material::Sand as usize][index];
        Some(make_prop(
            model,
            position(key, surface, sample),
            surface.gradient(index),
            paint.colour_at(index),
            sand,
            rng,
        ))
    };
    if key.level == 0 && density > 0.0 {
        squares(SQUARE_CELLS).filter_map(prop_in_square).collect()
    } else {
        Vec::new()
    }
}

fn choose_model(surface: &Surface, paint: &Paint, index: usize, mut random: f32) -> Option<Model> {
    let fraction_of = |material: Material| paint.materials[material as usize][index];
    let is_dry = surface.water_m(index).is_none();
    let is_clear = surface.road(index).is_none_or(|road| road.edge_m > ROADSIDE_M && road.crop == 0.0);
    let floor = fraction_of(Material::ForestFloor) * f32::from(is_dry && is_clear);
    let bed = IN_FERN_BED.at((paint.stands[index] * FERN_BEDS % 2.0 - 1.0).abs());
    let stony = fraction_of(Material::Scree) + 0.3 * fraction_of(Material::Mud);
    let height_m = surface.patch.heights[index];
    let sand = fraction_of(Material::Sand) * f32::from(is_dry && is_clear);
    let on_line = |[line_m, width_m]: [f32; 2]| {
        (1.0 - ((height_m + 0.6 * paint.stands[index] - line_m) / width_m).abs()).max(0.0)
    };
    let [low_line, high_line] = STRAND_LINES_M.map(|line| sand * on_line(line));
    let desert = sand * DESERT_M.at(height_m) * paint.fertility(index) * (0.25 + bed);
    let chances = [
        (Model::Fern, FERNS * floor * bed * FERNS_C.at(paint.temperature_c[index])),
        (Model::Deadwood, DEADWOOD * floor + DRIFTWOOD * high_line),
        (
            Model::Pebbles,
            PEBBLES_ON_STONY * stony
                + PEBBLES_ON_STRAND * (low_line + 0.4 * high_line)
                + PEBBLES_IN_DESERT * desert
                + PEBBLES_ANYWHERE * (1.0 - fraction_of(Material::Snow) - fraction_of(Material::Sand)),
        ),
    ];
    let chosen = chances.into_iter().find(|(_, chance)| {
        random -= chance;
        random < 0.0
    });
    chosen.map(|(model, _)| model).filter(|_| paint.slope[index] < MAX_SLOPE)
}

fn make_prop(model: Model, position: Vec3, gradient: Vec2, ground: Vec3, sand: f32, mut rng: Rng) -> Prop {
    let own = match model {
        Model::Fern => Colour(0x557f30),
        Model::Deadwood if sand > BEACH_SAND => Colour(0xb5ab9a),
        Model::Deadwood => Colour(0x675b4c),
        _ => Colour(0x85827a),
    };
    let direction = bearing(rng.roll(0.0, 360.0));
    let colour = own.linear().lerp(ground, GROUND_COLOUR_FRACTION) * rng.roll(0.8, 1.2);
    let prop = Prop::new(model, position, direction * rng.roll(0.6, 1.3), colour);
    Prop { skew: if model == Model::Deadwood { gradient.dot(direction) } else { 0.0 }, ..prop }
}

/// Whether a prop is a reed on the sea's own beach, where the surf would tear it out.
pub fn is_in_surf(key: ChunkKey, surface: &Surface, paint: &Paint, prop: &Prop) -> bool {
    if prop.model() != Model::Reed {
        return false;
    }
    let [column, row] = [prop.position[0], prop.position[2]].map(|along_m| (along_m / key.spacing_m()) as usize);
    let index = surface.index(column, row);
    surface.patch.heights[index] < SURF_TOP_M && paint.materials[Material::Sand as usize][index] > BEACH_SAND
}

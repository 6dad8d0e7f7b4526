//! Places purely decorative props: ferns, pebbles and fallen wood on the ground, and spray under waterfalls.

use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::{LodTransition, Prop};
use glam::{Vec2, Vec3};
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{CELLS, ChunkKey};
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

/// Waterfalls are searched for in squares with this side.
const FALL_SQUARE_M: f32 = 4.0;
/// Water that drops by more than the first value within a square throws spray. The spray is largest from the second
/// value on.
const FALL_M: Ramp = Ramp(1.6, 9.0);
const SPRAY_SCALE: [f32; 2] = [0.5, 1.8];
const PUFFS_PER_SQUARE: usize = 12;
const LAST_SPRAY_LEVEL: u8 = 3;

fn squares(side_cells: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..CELLS).step_by(side_cells).flat_map(move |row| (0..CELLS).step_by(side_cells).map(move |column| [column, row]))
}

fn position(key: ChunkKey, surface: &Surface, [column, row]: [usize; 2]) -> Vec3 {
    let at = Vec2::new(column as f32, row as f32) * key.spacing_m();
    Vec3::new(at.x, surface.patch.heights[surface.index(column, row)], at.y)
}

/// Returns the ferns, pebbles and fallen wood of a chunk. `density` is the fraction of them to place.
pub fn ground_clutter(chunk: &Stitched, surface: &Surface, paint: &Paint, density: f32) -> Vec<Prop> {
    let key = chunk.key;
    let rng = chunk.land.rng.named("litter").at(key.x.into(), key.z.into());
    let prop_in_square = |corner: [usize; 2]| {
        let mut rng = rng.at(corner[0] as i64, corner[1] as i64);
        let sample = corner.map(|first| first + rng.below(SQUARE_CELLS));
        let index = surface.index(sample[0], sample[1]);
        let model = choose_model(surface, paint, index, rng.roll(0.0, 1.0) / density)?;
        Some(make_prop(model, position(key, surface, sample), surface.gradient(index), paint.colour_at(index), rng))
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
    let chances = [
        (Model::Fern, FERNS * floor * bed * FERNS_C.at(paint.temperature_c[index])),
        (Model::Deadwood, DEADWOOD * floor),
        (
            Model::Pebbles,
            PEBBLES_ON_STONY * stony
                + PEBBLES_ANYWHERE * (1.0 - fraction_of(Material::Snow) - fraction_of(Material::Sand)),
        ),
    ];
    let chosen = chances.into_iter().find(|(_, chance)| {
        random -= chance;
        random < 0.0
    });
    chosen.map(|(model, _)| model).filter(|_| paint.slope[index] < MAX_SLOPE)
}

fn make_prop(model: Model, position: Vec3, gradient: Vec2, ground: Vec3, mut rng: Rng) -> Prop {
    let own = match model {
        Model::Fern => Colour(0x557f30),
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

/// Returns the spray of a chunk, which is placed at the lowest water of each square that contains a waterfall. Each
/// prop is one puff, which flies along the prop's axis.
pub fn spray(chunk: &Stitched, surface: &Surface) -> Vec<Prop> {
    let key = chunk.key;
    if key.level > LAST_SPRAY_LEVEL {
        return Vec::new();
    }
    let side = (FALL_SQUARE_M / key.spacing_m()) as usize;
    let fall = |[west, north]: [usize; 2]| {
        let level_m = |[column, row]: [usize; 2]| {
            let near = surface.fresh_water(surface.index(column, row)).filter(|near| near.edge_m < 0.0);
            near.map(|near| (near.level_m, [column, row]))
        };
        let corners = [[west, north], [west + side, north], [west, north + side], [west + side, north + side]];
        let levels = corners.map(level_m).into_iter().flatten();
        let (low_m, foot) = levels.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let drop_m = levels.map(|(level_m, _)| level_m - low_m).fold(0.0, f32::max);
        let scale = SPRAY_SCALE[0] + SPRAY_SCALE[1] * FALL_M.at(drop_m);
        let foot = position(key, surface, foot.map(|sample| sample.min(CELLS - 1)));
        let transition = if key.level == LAST_SPRAY_LEVEL { LodTransition::Goes } else { LodTransition::Stays };
        // The RNG is seeded by the square's position in the world, so that the puffs are the same on every level.
        let square = key.origin_m().map(|corner_m| (corner_m / f64::from(FALL_SQUARE_M)) as i64);
        let mut rng =
            chunk.land.rng.named("spray").at(square[0] + (west / side) as i64, square[1] + (north / side) as i64);
        let puff = |()| {
            Prop::new(Model::Spray, foot, bearing(rng.roll(0.0, 360.0)) * scale, Vec3::ONE).with_transition(transition)
        };
        (drop_m > FALL_M.0).then(|| [(); PUFFS_PER_SQUARE].map(puff))
    };
    squares(side).filter_map(fall).flatten().collect()
}

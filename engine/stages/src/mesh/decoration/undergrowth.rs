//! Gives forests their saplings, thickets, dead trees and logs, banks their willows and sedge, and deserts their scrub.

use super::squares::{Spot, is_off_roads, spots};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use glam::{Vec2, Vec3};
use std::ops::Range;
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::colour;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_kernels::math::{Ramp, bearing, lerp, smoothstep, wave};
use thalweg_landforms::Model;

const LAST_LEVEL: u8 = 2;
/// The number of spots around each tree that may have undergrowth.
const SPOTS_PER_TREE: u64 = 3;
/// The probabilities per spot, deep in a forest and at its edge, where more light arrives.
const SAPLINGS: [f32; 2] = [0.07, 0.2];
const BUSHES: [f32; 2] = [0.02, 0.42];
const EDGE_BY_CANOPY: Ramp = Ramp(0.95, 0.55);
/// Thickets follow contour lines of the stand noise, of which there are this many per unit.
const THICKETS: f32 = 7.0;
const BUSHES_IN_THICKET: f32 = 0.45;
const SNAGS: f32 = 0.012;
const LOGS: f32 = 0.02;
const DEAD_WOOD: Colour = Colour(0x756b5e);

/// A plant on the banks of a shaped bed.
struct BankPlant {
    model: Model,
    /// The side of the squares that each hold at most one.
    side_m: f32,
    last_level: u8,
    distances_m: Range<f32>,
    scales: Range<f32>,
    colour: Colour,
}

const ON_BANKS: [BankPlant; 2] = [
    BankPlant {
        model: Model::Bush,
        side_m: 4.0,
        last_level: LAST_LEVEL,
        distances_m: 0.8..6.5,
        scales: 0.7..2.1,
        colour: Colour(0x5f8444),
    },
    BankPlant {
        model: Model::Reed,
        side_m: 1.0,
        last_level: 0,
        distances_m: 0.3..3.2,
        scales: 0.25..0.6,
        colour: Colour(0x6c8c3a),
    },
];
const BANK_CHANCE: f32 = 0.6;

const SCRUB_SQUARE_M: f32 = 8.0;
const SCRUB: f32 = 0.3;
const SCRUB_COLOURS: [Colour; 2] = [Colour(0x7c7c4e), Colour(0x94805a)];

/// The fraction of a sample that is not rock, scree or snow.
fn soil_at(paint: &Paint, index: usize) -> f32 {
    let bare =
        [Material::Rock, Material::Scree, Material::Snow].map(|material| paint.materials[material as usize][index]);
    1.0 - bare.iter().sum::<f32>()
}

fn is_open(surface: &Surface, paint: &Paint, index: usize) -> bool {
    surface.road(index).is_none_or(|road| road.edge_m > 3.0 && road.crop == 0.0)
        && surface.bed(index).is_none_or(|near| near.edge_m > 1.0)
        && surface.patch.heights[index] > 2.5
        && paint.slope[index] < 0.7
}

/// Returns what grows or lies around the trees among `plants`. `density` is the fraction of it to place.
pub fn undergrowth(chunk: &Stitched, surface: &Surface, paint: &Paint, plants: &[Prop], density: f32) -> Vec<Prop> {
    let key = chunk.key;
    let finest_m = ChunkKey::new(0, 0, 0).size_m() as f32;
    let rng = chunk.land.rng.named("undergrowth");
    let around = |tree: &Prop, spot: u64| {
        let at = Vec2::new(tree.position[0], tree.position[2]);
        let metres = (key.corner() + at.as_dvec2()).floor().as_i64vec2();
        let mut rng = rng.at(metres.x, metres.y).with(spot);
        let beside = at + bearing(rng.roll(0.0, 360.0)) * rng.roll(2.0, 5.5);
        // What stands beside a tree must lie in the tree's own chunk on every level.
        let spot = ((beside / finest_m).floor() == (at / finest_m).floor())
            .then(|| Spot::new(key, surface, beside, rng, LAST_LEVEL))?;
        is_open(surface, paint, spot.index).then(|| companion(surface, paint, tree, spot, density))?
    };
    let trees = plants.iter().filter(|prop| key.level <= LAST_LEVEL && prop.model() <= Model::Pine && prop.skew == 0.0);
    trees.flat_map(|tree| (0..SPOTS_PER_TREE).filter_map(|spot| around(tree, spot))).collect()
}

fn companion(
    surface: &Surface,
    paint: &Paint,
    tree: &Prop,
    Spot { position, index, mut rng, transition }: Spot,
    density: f32,
) -> Option<Prop> {
    let edge = EDGE_BY_CANOPY.at(paint.canopy[index]);
    let thicket = smoothstep(0.75, 0.95, wave(THICKETS * paint.stands[index]));
    let soil = soil_at(paint, index);
    let leaves = colour::from_bytes(tree.colour);
    let choices = [
        (tree.model(), soil * lerp(SAPLINGS[0], SAPLINGS[1], edge), 0.14..0.5, leaves * 1.25),
        (Model::Bush, soil * (lerp(BUSHES[0], BUSHES[1], edge) + BUSHES_IN_THICKET * thicket), 0.8..2.0, leaves * 1.1),
        (Model::Snag, SNAGS, 0.7..1.5, DEAD_WOOD.linear()),
        (Model::Deadwood, LOGS * f32::from(surface.patch.rect.level == 0), 2.0..3.2, 0.7 * DEAD_WOOD.linear()),
    ];
    let mut random = rng.roll(0.0, 1.0) / density;
    let (model, _, scales, colour) = choices.into_iter().find(|(_, chance, ..)| {
        random -= chance;
        random < 0.0
    })?;
    let direction = bearing(rng.roll(0.0, 360.0));
    let prop = Prop::new(model, position, direction * rng.within(scales), colour * rng.roll(0.85, 1.15));
    let skew = if model == Model::Deadwood { surface.gradient(index).dot(direction) } else { 0.0 };
    Some(Prop { skew, ..prop.with_transition(transition) })
}

pub fn bank_growth(chunk: &Stitched, surface: &Surface, paint: &Paint, density: f32) -> Vec<Prop> {
    let of_kind = |BankPlant { model, side_m, last_level, distances_m, scales, colour }| {
        spots(chunk, surface, "banks", side_m, last_level).filter_map(
            move |Spot { position, index, mut rng, transition }| {
                surface.bed(index).filter(|near| distances_m.contains(&near.edge_m))?;
                let clumps = smoothstep(-0.4, 0.6, wave(3.0 * THICKETS * paint.stands[index]));
                let chance = BANK_CHANCE
                    * density
                    * clumps
                    * soil_at(paint, index)
                    * smoothstep(0.0, 4.0, paint.temperature_c[index]);
                let is_clear = is_off_roads(surface, index, 4.0) && paint.slope[index] < 1.0;
                (rng.unit(0) < chance && is_clear).then(|| {
                    let axis = bearing(rng.roll(0.0, 360.0)) * rng.within(scales.clone());
                    Prop::new(model, position, axis, colour.linear() * rng.roll(0.75, 1.2)).with_transition(transition)
                })
            },
        )
    };
    ON_BANKS.into_iter().filter(|_| !surface.beds.is_empty()).flat_map(of_kind).collect()
}

pub fn desert_scrub(chunk: &Stitched, surface: &Surface, paint: &Paint, density: f32) -> Vec<Prop> {
    let scrub_at = |Spot { position, index, mut rng, transition }: Spot| {
        let patches = 0.6 + 0.4 * wave(THICKETS * paint.stands[index]);
        let chance =
            SCRUB * density * patches * paint.materials[Material::Sand as usize][index] * paint.fertility(index);
        (rng.unit(0) < chance && position.y > 6.0 && is_open(surface, paint, index)).then(|| {
            let colour = Vec3::lerp(SCRUB_COLOURS[0].linear(), SCRUB_COLOURS[1].linear(), rng.roll(0.0, 1.0));
            Prop::new(Model::Bush, position, bearing(rng.roll(0.0, 360.0)) * rng.roll(0.25, 0.7), colour)
                .with_transition(transition)
        })
    };
    spots(chunk, surface, "scrub", SCRUB_SQUARE_M, LAST_LEVEL).filter_map(scrub_at).collect()
}

//! Spawns the reeds, resin, flax and flint around the player, according to the ground and the climate.

use crate::environment::nearby::ends_of;
use crate::geometry::lines::{flat, lifted, nearest};
use crate::life::{Habitat, NotLoaded, SpawnGrid};
use crate::player::CollisionScene;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{Material, StretchKind};
use thalweg_saves::expedition::{Gathered, Item};

const CELL_M: f64 = 36.0;
const RADIUS_CELLS: i64 = 2;
/// The probabilities that a cell beside water has reeds, and that any other cell has something.
const REED_CHANCE: f32 = 0.4;
const CHANCE: f32 = 0.3;
/// Reeds stand this far from the edge of the water.
const BANK_M: f64 = 1.5;
/// Nothing grows where the mean temperature is lower, and no flax where it rains less.
const MIN_C: f32 = -3.0;
const MIN_RAINFALL_MM: f32 = 250.0;
const MAX_SLOPE: f64 = 0.7;
const REGROWTH_H: f64 = 24.0;
pub const YIELD: u32 = 2;

pub struct Find {
    pub item: Item,
    /// Its `variety` is the find's ID.
    pub figure: Figure,
}

pub struct Forage(SpawnGrid<Find>);

impl Forage {
    pub fn new(rng: Rng) -> Self {
        Self(SpawnGrid::new(rng.named("forage"), CELL_M, RADIUS_CELLS))
    }

    pub fn update(&mut self, habitat: Habitat, gathered: &mut Vec<Gathered>, age_h: f64) {
        gathered.retain(|it| age_h < it.age_h + REGROWTH_H);
        if habitat.is_current() {
            self.0.spawn_next(habitat.player_feet.xz(), |rng, at| spawn(habitat, rng, at));
        }
    }

    pub fn finds<'a>(&'a self, gathered: &'a [Gathered]) -> impl Iterator<Item = &'a Find> {
        self.0.iter().filter(|find| gathered.iter().all(|it| it.id != find.figure.variety))
    }
}

/// The nearest point of a river's or a lake's bank, if that is in reach of the cell.
fn bank_near(habitat: Habitat, at: DVec2) -> Option<DVec2> {
    let shores = habitat.nearby.lines.iter().filter(|line| line.kind == StretchKind::Shore);
    let banks =
        habitat.nearby.rivers.iter().chain(shores).filter(|water| flat(water.ends[0]).distance(at) < 4.0 * CELL_M).map(
            |water| {
                let middle = nearest(ends_of(water), at).xz();
                middle + (at - middle).normalize_or(DVec2::X) * (f64::from(water.half_width_m) + BANK_M)
            },
        );
    banks.filter(|bank| bank.distance(at) < 0.5 * CELL_M).min_by_key(|bank| bank.distance(at) as u32)
}

fn spawn(habitat: Habitat, rng: Rng, at: DVec2) -> Result<Option<Find>, NotLoaded> {
    let climate = &habitat.nearby.climate;
    let is_mild = climate.temperature_c > MIN_C;
    let bank = (is_mild && rng.unit(0) < REED_CHANCE).then(|| bank_near(habitat, at)).flatten();
    let at = bank.unwrap_or(at);
    let (item, kind) = match habitat.terrain.material(at).ok_or(NotLoaded)? {
        _ if bank.is_some() => (Item::Reeds, FigureKind::Reeds),
        _ if rng.unit(1) > CHANCE => return Ok(None),
        Material::ForestFloor => (Item::Resin, FigureKind::Resin),
        Material::Grass if is_mild && climate.rainfall_mm > MIN_RAINFALL_MM => (Item::Flax, FigureKind::Flax),
        Material::Scree | Material::Rock | Material::Sand => (Item::Flint, FigureKind::Flint),
        _ => return Ok(None),
    };
    let foot: DVec3 = lifted(at, habitat.terrain.ground_m(at).ok_or(NotLoaded)?);
    let is_reachable = habitat.terrain.depth_m(at) < 0.2
        && habitat.terrain.slope(at, 1.0).is_some_and(|slope| slope.length() < MAX_SLOPE)
        && CollisionScene::new(habitat.terrain, foot).push_out(at, f64::MIN) == at;
    let mut figure = Figure::new(kind, foot);
    figure.variety = rng.0;
    Ok(is_reachable.then_some(Find { item, figure }))
}

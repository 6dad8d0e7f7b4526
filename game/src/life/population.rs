//! Spawns and updates the village, herds, flocks and smoke around the player, and lists the figures to draw.

use super::flocks::{self, Flock};
use super::habitat::{Habitat, SpawnGrid};
use super::herds::{self, Animal};
use super::streets::{self, Household, local_to_world};
use super::villagers::Villager;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::degrees_of;
use crate::geometry::lines::{flat, lifted};
use crate::platform::background::Background;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::{Ramp, Rng};
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{Model, Place, PlacedProp, Result, Seed};

/// A settlement's villagers spawn when the player is within the first distance of its edge, and despawn beyond the
/// second.
const VILLAGE_M: [f64; 2] = [300.0, 400.0];
/// The spawn grids, each as `(cell size in metres, radius in cells around the player)`.
const HERD_GRID: (f64, i64) = (90.0, 2);
const FISH_GRID: (f64, i64) = (16.0, 2);
const FLOCK_GRID: (f64, i64) = (230.0, 1);
/// The player can ask a villager the way from within this distance.
const TALK_DISTANCE_M: f64 = 4.5;
const SMOKE_M: Ramp = Ramp(600.0, 450.0);
/// The fraction of chimneys that smoke: `[base, added at mealtimes, added in a cold climate]`.
const LIT_FRACTIONS: [f32; 3] = [0.3, 0.3, 0.35];
const COLD_C: Ramp = Ramp(18.0, 2.0);
const MEALS_H: [f32; 2] = [7.0, 19.0];
const MEAL_H: Ramp = Ramp(3.0, 1.0);

struct Village {
    place: Place,
    planning: Option<Background<Vec<Household>>>,
    people: Vec<Villager>,
    /// The innkeeper, who stands behind the counter day and night.
    innkeeper: Option<Figure>,
}

/// A villager whom the player can talk to.
pub struct Speaker<'a> {
    pub figure: &'a Figure,
    pub home: &'a Place,
    pub keeps_inn: bool,
}

impl Village {
    fn populate(&mut self, households: Vec<Household>, habitat: Habitat) {
        self.people = households.into_iter().map(|household| Villager::new(household, habitat.is_day())).collect();
    }
}

pub struct Life {
    /// The figures to draw in this frame.
    pub figures: Vec<Figure>,
    rng: Rng,
    village: Option<Village>,
    herds: SpawnGrid<Vec<Animal>>,
    schools: SpawnGrid<Vec<Animal>>,
    flocks: SpawnGrid<Flock>,
    /// The herd that a commission asks for.
    sought_herd: Vec<Animal>,
    time_s: f64,
}

impl Life {
    pub fn new(seed: &Seed) -> Self {
        let rng = Rng(0).named(&seed.to_string()).named("life");
        Self {
            figures: Vec::new(),
            village: None,
            herds: SpawnGrid::new(rng.with(1), HERD_GRID.0, HERD_GRID.1),
            schools: SpawnGrid::new(rng.with(2), FISH_GRID.0, FISH_GRID.1),
            flocks: SpawnGrid::new(rng.with(3), FLOCK_GRID.0, FLOCK_GRID.1),
            sought_herd: Vec::new(),
            time_s: 0.0,
            rng,
        }
    }

    /// Spawns everything around the player at once, instead of one cell per frame. Blocks until the villagers' routes
    /// have been planned.
    pub fn spawn_all(&mut self, habitat: Habitat) -> Result<()> {
        (0..self.herds.count()).for_each(|_| self.spawn_next(habitat));
        self.update_village(habitat);
        if let Some(village) = &mut self.village
            && let Some(planning) = village.planning.take()
        {
            village.populate(planning.wait()?, habitat);
        }
        self.update(habitat, 0.0);
        Ok(())
    }

    /// Removes the animals that sculpting has drowned or stranded, and lets the empty cells spawn again.
    pub fn follow_water(&mut self, terrain: &dyn Terrain) {
        let is_in_water = |animal: &Animal| terrain.water_m(DVec3::from(animal.figure.position).xz()).is_some();
        self.herds.respawn(|herd| herd.iter().any(is_in_water));
        self.schools.respawn(|school| !school.iter().all(is_in_water));
    }

    fn spawn_next(&mut self, habitat: Habitat) {
        let around = habitat.player_feet.xz();
        self.herds.spawn_next(around, |rng, at| herds::spawn_herd(habitat, rng, at));
        self.schools.spawn_next(around, |rng, at| herds::spawn_school(habitat, rng, at));
        self.flocks.spawn_next(around, |rng, at| flocks::spawn_flock(habitat, rng, at));
    }

    pub fn update(&mut self, habitat: Habitat, elapsed_s: f32) {
        self.time_s += f64::from(elapsed_s);
        self.figures.clear();
        if habitat.is_current() {
            self.spawn_next(habitat);
        }
        self.update_village(habitat);
        for villager in self.village.iter_mut().flat_map(|village| &mut village.people) {
            villager.update(habitat, elapsed_s);
            self.figures.extend(villager.figure());
        }
        if let Some(innkeeper) = self.village.as_mut().and_then(|village| village.innkeeper.as_mut()) {
            innkeeper.yaw_deg = degrees_of(habitat.player_feet.xz() - flat(innkeeper.position));
            self.figures.push(*innkeeper);
        }
        for animals in self.herds.iter_mut().chain(self.schools.iter_mut()).chain([&mut self.sought_herd]) {
            animals.retain_mut(|animal| animal.update(habitat, elapsed_s));
            self.figures.extend(animals.iter().map(|animal| animal.figure));
        }
        for flock in self.flocks.iter_mut() {
            flock.update(habitat, self.time_s, elapsed_s, &mut self.figures);
        }
        let lit_fraction = lit_fraction(habitat);
        let rng = self.rng;
        self.figures
            .extend(habitat.nearby.buildings.iter().filter_map(|house| smoke(house, habitat, lit_fraction, rng)));
    }

    fn update_village(&mut self, habitat: Habitat) {
        let outside_m =
            |place: &Place| DVec3::from(place.position).distance(habitat.player_feet) - f64::from(place.radius_m);
        self.village.take_if(|village| outside_m(&village.place) > VILLAGE_M[1]);
        let Some(village) = &mut self.village else {
            let near = habitat.nearby.settlements.iter().find(|place| outside_m(place) < VILLAGE_M[0]);
            self.village = near.map(|place| {
                let nearby = habitat.nearby.clone();
                let settlement = place.clone();
                let rng = self.rng;
                let planning = Background::start(move || Ok(streets::households(&nearby, &settlement, rng)));
                Village {
                    place: place.clone(),
                    planning: Some(planning),
                    people: Vec::new(),
                    innkeeper: innkeeper(habitat, place, rng),
                }
            });
            return;
        };
        if let Some(Ok(households)) = Background::poll(&mut village.planning) {
            village.populate(households, habitat);
        }
    }

    /// Keeps a herd at a pasture while the player is near it. `None` removes the herd.
    pub fn keep_herd(&mut self, habitat: Habitat, sought: Option<(FigureKind, DVec2)>) {
        let sought = sought.filter(|(_, at)| habitat.terrain.material(*at).is_some());
        self.sought_herd.retain(|animal| sought.is_some_and(|(kind, _)| kind == animal.figure.kind));
        if let Some((kind, at)) = sought.filter(|_| self.sought_herd.is_empty()) {
            self.sought_herd = herds::spawn_group(kind, habitat, self.rng.with(self.time_s as u64), at);
        }
    }

    /// The nearest villager within talking distance of the position `of`.
    pub fn within_earshot(&self, of: DVec3) -> Option<Speaker<'_>> {
        let village = self.village.as_ref()?;
        let distance_m = |figure: &&Figure| of.distance(figure.position.into());
        let people = village.people.iter().filter_map(Villager::figure).chain(&village.innkeeper);
        let figure = people
            .filter(|figure| distance_m(figure) < TALK_DISTANCE_M)
            .min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))?;
        Some(Speaker { figure, home: &village.place, keeps_inn: village.innkeeper.as_ref() == Some(figure) })
    }
}

fn innkeeper(habitat: Habitat, place: &Place, rng: Rng) -> Option<Figure> {
    /// The innkeeper's place, along the inn and towards its door, and the height of its floor.
    const POST_M: [f32; 2] = [-2.6, -2.8];
    const FLOOR_M: f64 = 0.1;
    let is_own = |house: &&PlacedProp| flat(house.position).distance(flat(place.position)) < place.radius_m.into();
    let inn = habitat.nearby.buildings.iter().filter(is_own).find(|house| house.model == Model::Inn)?;
    let mut figure = Figure::new(FigureKind::Villager, lifted(local_to_world(inn, POST_M), inn.position[1] + FLOOR_M));
    figure.variety = rng.named(&place.name).0;
    Some(figure)
}

/// The fraction of chimneys that smoke at the current hour and in the current climate.
fn lit_fraction(habitat: Habitat) -> f32 {
    let mealtime: f32 = MEALS_H.iter().map(|meal_h| MEAL_H.at((habitat.hour - meal_h).abs())).sum();
    LIT_FRACTIONS[0] + LIT_FRACTIONS[1] * mealtime + LIT_FRACTIONS[2] * COLD_C.at(habitat.nearby.climate.temperature_c)
}

fn smoke(house: &PlacedProp, habitat: Habitat, lit_fraction: f32, rng: Rng) -> Option<Figure> {
    let [along_m, up_m, out_m] = house.model.chimney_m()?;
    let rng = rng.at(house.position[0] as i64, house.position[2] as i64);
    let burning = Ramp(0.0, 0.05).at(lit_fraction - rng.unit(0));
    let thickness = burning * SMOKE_M.at(habitat.player_feet.distance(house.position.into()) as f32);
    (thickness > 0.0).then(|| {
        let mut plume = Figure::new(
            FigureKind::Smoke,
            lifted(local_to_world(house, [along_m, out_m]), house.position[1] + f64::from(up_m)),
        );
        plume.effort = thickness;
        plume.variety = rng.0;
        plume
    })
}

//! Keeps the villages, herds, flocks and smoke around the player, and lists what is to be drawn.

use super::flocks::{self, Flock};
use super::habitat::{Habitat, Squares};
use super::herds::{self, Animal};
use super::streets::{self, Household, beside};
use super::villagers::Villager;
use crate::geometry::lines::lifted;
use crate::platform::background::Background;
use glam::{DVec3, Vec3Swizzles};
use thalweg_cli::{Ramp, Rng};
use thalweg_engine::render::{Figure, FigureKind};
use thalweg_engine::{Place, PlacedProp, Result, Seed};

/// A settlement comes to life this far outside it, and is left a little farther out.
const VILLAGE_M: [f64; 2] = [300.0, 400.0];
/// The side of a square, and how many out from the player's.
const HERD_SQUARES: (f64, i64) = (90.0, 2);
const FISH_SQUARES: (f64, i64) = (16.0, 2);
const FLOCK_SQUARES: (f64, i64) = (230.0, 1);
/// A villager can be asked from this near.
const EARSHOT_M: f64 = 4.5;
const SMOKE_M: Ramp = Ramp(600.0, 450.0);
/// The share of the hearths that burn: at least, at mealtimes besides, and in the cold besides.
const HEARTHS: [f32; 3] = [0.3, 0.3, 0.35];
const COLD_C: Ramp = Ramp(18.0, 2.0);
const MEALS_H: [f32; 2] = [7.0, 19.0];
const MEAL_H: Ramp = Ramp(3.0, 1.0);

struct Village {
    place: Place,
    planning: Option<Background<Vec<Household>>>,
    people: Vec<Villager>,
}

impl Village {
    fn move_in(&mut self, households: Vec<Household>, habitat: Habitat) {
        self.people = households.into_iter().map(|household| Villager::new(household, habitat.is_day())).collect();
    }
}

pub struct Life {
    /// For this frame.
    pub figures: Vec<Figure>,
    rng: Rng,
    village: Option<Village>,
    herds: Squares<Vec<Animal>>,
    schools: Squares<Vec<Animal>>,
    flocks: Squares<Flock>,
    time_s: f64,
}

impl Life {
    pub fn new(seed: &Seed) -> Self {
        let rng = Rng(0).named(&seed.to_string()).named("life");
        Self {
            figures: Vec::new(),
            village: None,
            herds: Squares::new(rng.with(1), HERD_SQUARES.0, HERD_SQUARES.1),
            schools: Squares::new(rng.with(2), FISH_SQUARES.0, FISH_SQUARES.1),
            flocks: Squares::new(rng.with(3), FLOCK_SQUARES.0, FLOCK_SQUARES.1),
            time_s: 0.0,
            rng,
        }
    }

    /// Finds at once what is otherwise found a square a frame. It blocks.
    pub fn gather(&mut self, habitat: Habitat) -> Result<()> {
        (0..self.herds.count()).for_each(|_| self.scout(habitat));
        self.follow_village(habitat);
        if let Some(village) = &mut self.village
            && let Some(planning) = village.planning.take()
        {
            village.move_in(planning.wait()?, habitat);
        }
        self.live(habitat, 0.0);
        Ok(())
    }

    fn scout(&mut self, habitat: Habitat) {
        let around = habitat.visitor.xz();
        self.herds.scout(around, |rng, at| herds::herd(habitat, rng, at));
        self.schools.scout(around, |rng, at| herds::school(habitat, rng, at));
        self.flocks.scout(around, |rng, at| flocks::flock(habitat, rng, at));
    }

    pub fn live(&mut self, habitat: Habitat, elapsed_s: f32) {
        self.time_s += f64::from(elapsed_s);
        self.figures.clear();
        // After a jump the survey is still of the place that was left.
        if habitat.survey.centre.xz().distance(habitat.visitor.xz()) < VILLAGE_M[0] {
            self.scout(habitat);
        }
        self.follow_village(habitat);
        for villager in self.village.iter_mut().flat_map(|village| &mut village.people) {
            villager.live(habitat, elapsed_s);
            self.figures.extend(villager.figure());
        }
        for animals in self.herds.iter_mut().chain(self.schools.iter_mut()) {
            animals.retain_mut(|animal| animal.live(habitat, elapsed_s));
            self.figures.extend(animals.iter().map(|animal| animal.figure));
        }
        for flock in self.flocks.iter_mut() {
            flock.fly(habitat, self.time_s, elapsed_s, &mut self.figures);
        }
        let hearths = hearths(habitat);
        let rng = self.rng;
        self.figures.extend(habitat.survey.buildings.iter().filter_map(|house| smoke(house, habitat, hearths, rng)));
    }

    fn follow_village(&mut self, habitat: Habitat) {
        let outside_m =
            |place: &Place| DVec3::from(place.position).distance(habitat.visitor) - f64::from(place.radius_m);
        self.village.take_if(|village| outside_m(&village.place) > VILLAGE_M[1]);
        let Some(village) = &mut self.village else {
            let near = habitat.survey.settlements.iter().find(|place| outside_m(place) < VILLAGE_M[0]);
            self.village = near.map(|place| {
                let survey = habitat.survey.clone();
                let settlement = place.clone();
                let rng = self.rng;
                let planning = Background::start(move || Ok(streets::households(&survey, &settlement, rng)));
                Village { place: place.clone(), planning: Some(planning), people: Vec::new() }
            });
            return;
        };
        if let Some(Ok(households)) = Background::poll(&mut village.planning) {
            village.move_in(households, habitat);
        }
    }

    /// The nearest villager that can be asked, and where they live.
    pub fn within_earshot(&self, of: DVec3) -> Option<(&Figure, &Place)> {
        let village = self.village.as_ref()?;
        let distance_m = |figure: &&Figure| of.distance(figure.position.into());
        let people = village.people.iter().filter_map(Villager::figure).filter(|figure| distance_m(figure) < EARSHOT_M);
        Some((people.min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))?, &village.place))
    }
}

/// The share that burns.
fn hearths(habitat: Habitat) -> f32 {
    let mealtime: f32 = MEALS_H.iter().map(|meal_h| MEAL_H.at((habitat.hour - meal_h).abs())).sum();
    HEARTHS[0] + HEARTHS[1] * mealtime + HEARTHS[2] * COLD_C.at(habitat.survey.climate.temperature_c)
}

fn smoke(house: &PlacedProp, habitat: Habitat, hearths: f32, rng: Rng) -> Option<Figure> {
    let [along_m, up_m, out_m] = house.model.chimney_m()?;
    let rng = rng.at(house.position[0] as i64, house.position[2] as i64);
    let burning = Ramp(0.0, 0.05).at(hearths - rng.unit(0));
    let thickness = burning * SMOKE_M.at(habitat.visitor.distance(house.position.into()) as f32);
    (thickness > 0.0).then(|| {
        let mut plume = Figure::new(
            FigureKind::Smoke,
            lifted(beside(house, [along_m, out_m]), house.position[1] + f64::from(up_m)),
        );
        plume.effort = thickness;
        plume.variety = rng.0;
        plume
    })
}

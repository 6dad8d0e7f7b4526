use super::streets::{self, Errand, is_inside};
use super::*;
use crate::environment::terrain::Terrain;
use crate::environment::vicinity::Survey;
use crate::geometry::lines::points_along;
use crate::player::Footing;
use crate::testing::agent::{Agent, VILLAGE};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind, Weather};
use thalweg_engine::{Model, Recipe, World};

const STEP_S: f32 = 0.2;

struct Watch {
    agent: Agent,
    life: Life,
}

impl Watch {
    fn at(place: DVec2) -> Self {
        let mut agent = Agent::new("earth", 1);
        agent.go_to(place);
        agent.see(800);
        let mut watch = Self { life: Life::new(agent.world.seed()), agent };
        watch.with(12.0, |life, habitat| life.gather(habitat)).unwrap();
        watch
    }

    fn with<T>(&mut self, hour: f32, act: impl FnOnce(&mut Life, Habitat) -> T) -> T {
        let Agent { streamer, survey, player, .. } = &self.agent;
        act(
            &mut self.life,
            Habitat { terrain: streamer, survey, weather: &Weather::default(), hour, visitor: player.feet },
        )
    }

    /// Checks every figure at every step.
    fn pass(&mut self, hour: f32, seconds: f32) {
        for _ in 0..(seconds / STEP_S) as u32 {
            self.with(hour, |life, habitat| life.live(habitat, STEP_S));
            self.life.figures.iter().for_each(|figure| self.check(figure));
        }
    }

    fn check(&self, figure: &Figure) {
        let position = DVec3::from(figure.position);
        let at = position.xz();
        let terrain = &self.agent.streamer;
        let ground_m = terrain.ground_m(at).unwrap();
        match figure.kind {
            FigureKind::Smoke => assert!(position.y > ground_m + 5.0),
            FigureKind::Fish => {
                assert!(ground_m < position.y && position.y < terrain.water_m(at).unwrap(), "{figure:?}")
            }
            FigureKind::Songbird | FigureKind::Gull | FigureKind::Eagle => {
                assert!(position.y > ground_m + 5.0, "{figure:?}")
            }
            _ if terrain.material(at).is_none() => {}
            _ => {
                let is_on_deck = Footing::new(terrain, at).is_on_deck(position);
                assert!(
                    is_on_deck || (terrain.depth_m(at) == 0.0 && (position.y - ground_m).abs() < 0.8),
                    "{figure:?}"
                );
                let mut houses = self.agent.survey.buildings.iter().filter(|house| house.model.door_m().is_some());
                assert!(!houses.any(|house| is_inside(house, at, 0.0)), "{figure:?}");
            }
        }
    }

    fn all(&self, kinds: &[FigureKind]) -> Vec<Figure> {
        self.life.figures.iter().filter(|figure| kinds.contains(&figure.kind)).copied().collect()
    }
}

#[test]
fn villagers_are_about_by_day_and_home_by_night_and_nothing_walks_through_walls_or_on_water() {
    let mut watch = Watch::at(VILLAGE);
    let people = |watch: &Watch| watch.all(&[FigureKind::Villager]);
    let before = people(&watch);
    watch.pass(12.0, 15.0);
    let has_moved = |now: &&Figure| {
        before
            .iter()
            .any(|then| then.variety == now.variety && DVec3::from(then.position).distance(now.position.into()) > 8.0)
    };
    assert!(people(&watch).iter().filter(has_moved).count() >= 5, "of {}", before.len());
    watch.pass(12.0, 900.0);
    assert!(
        !watch.all(&[FigureKind::Smoke]).is_empty() && !watch.all(&[FigureKind::Sheep, FigureKind::Cow]).is_empty()
    );
    assert!(
        !watch.all(&[FigureKind::Songbird]).is_empty() && watch.all(&[FigureKind::Deer, FigureKind::Gull]).is_empty()
    );
    let someone = DVec3::from(people(&watch)[0].position);
    assert!(
        watch.life.within_earshot(someone + DVec3::X).is_some()
            && watch.life.within_earshot(someone + DVec3::Y * 9.0).is_none()
    );
    watch.pass(19.0, 1.0);
    assert!(people(&watch).len() > 3, "they vanished");
    watch.pass(19.0, 300.0);
    assert_eq!(watch.all(&[FigureKind::Villager, FigureKind::Songbird]), []);
    watch.pass(7.0, 45.0);
    assert!(people(&watch).len() > 8);
}

#[test]
fn fish_keep_to_the_water_and_gulls_to_the_coast() {
    let mut lake = Watch::at(DVec2::new(13_900.0, -3900.0));
    lake.pass(12.0, 300.0);
    assert!(lake.all(&[FigureKind::Fish]).len() > 10 && lake.all(&[FigureKind::Gull, FigureKind::Villager]).is_empty());
    let mut coast = Watch::at(DVec2::new(6000.0, 11_560.0));
    coast.pass(12.0, 120.0);
    assert!(!coast.all(&[FigureKind::Gull]).is_empty());
}

#[test]
fn in_every_settlement_nearly_every_house_has_ways_that_pass_through_no_other() {
    for recipe in ["earth", "terra"] {
        let world = World::open(&Recipe::load(recipe).unwrap(), 5);
        let start = DVec3::from(world.spawn().unwrap().position).xz();
        let places = world.places(start.into(), 20_000.0).unwrap();
        let mut errands = Vec::new();
        let [mut homes, mut lived_in] = [0, 0];
        for place in places.iter().filter(|place| place.kind.is_settled()) {
            let survey = Survey::of(&world, place.position.into()).unwrap();
            let houses = world.buildings(DVec3::from(place.position).xz().into(), place.radius_m.into()).unwrap();
            let households = streets::households(&survey, place, Rng(1));
            homes += houses.iter().filter(|house| house.model.door_m().is_some()).count().min(36);
            lived_in += households.len();
            for outing in households.iter().flat_map(|household| &household.outings) {
                errands.push(outing.errand);
                for point in outing.way.array_windows().flat_map(|leg| points_along(*leg, 1.0)) {
                    assert!(
                        !houses.iter().any(|house| house.model != Model::Bridge && is_inside(house, point.xz(), 0.2)),
                        "{point}"
                    );
                }
            }
        }
        assert!(homes > 50 && 10 * lived_in >= 9 * homes, "{recipe}: {lived_in} of {homes}");
        assert!(
            [Errand::Field, Errand::Well, Errand::Visit, Errand::Road].iter().all(|errand| errands.contains(errand))
        );
    }
}

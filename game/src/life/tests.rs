//! Tests of villagers, animals and birds on streamed terrain, with no GL.

use super::streets::{self, TripKind, is_inside};
use super::*;
use crate::environment::nearby::NearbyFeatures;
use crate::environment::terrain::Terrain;
use crate::geometry::lines::points_along;
use crate::player::CollisionScene;
use crate::testing::agent::{Agent, VILLAGE};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::render::{Figure, FigureKind, Weather};
use thalweg_engine::{Model, Recipe, World};

const STEP_S: f32 = 0.2;

struct Fixture {
    agent: Agent,
    life: Life,
}

impl Fixture {
    fn at(position: DVec2) -> Self {
        let mut agent = Agent::new("earth", 1);
        agent.go_to(position);
        agent.load_view(800);
        let mut fixture = Self { life: Life::new(agent.world.seed()), agent };
        fixture.with(12.0, |life, habitat| life.spawn_all(habitat)).unwrap();
        fixture
    }

    fn with<T>(&mut self, hour: f32, act: impl FnOnce(&mut Life, Habitat) -> T) -> T {
        let Agent { streamer, nearby, player, .. } = &self.agent;
        act(
            &mut self.life,
            Habitat { terrain: streamer, nearby, weather: &Weather::default(), hour, player_feet: player.feet },
        )
    }

    /// Simulates for `seconds` at a fixed hour, and checks every figure's position after every step.
    fn run_for(&mut self, hour: f32, seconds: f32) {
        for _ in 0..(seconds / STEP_S) as u32 {
            self.with(hour, |life, habitat| life.update(habitat, STEP_S));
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
                let is_on_deck = CollisionScene::new(terrain, position).is_on_deck(position);
                assert!(
                    is_on_deck || (terrain.depth_m(at) == 0.0 && (position.y - ground_m).abs() < 0.8),
                    "{figure:?}"
                );
                let mut houses = self.agent.nearby.buildings.iter().filter(|house| house.model.door_m().is_some());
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
    let mut fixture = Fixture::at(VILLAGE);
    let people = |fixture: &Fixture| fixture.all(&[FigureKind::Villager]);
    let before = people(&fixture);
    fixture.run_for(12.0, 15.0);
    let has_moved = |now: &&Figure| {
        before
            .iter()
            .any(|then| then.variety == now.variety && DVec3::from(then.position).distance(now.position.into()) > 8.0)
    };
    assert!(people(&fixture).iter().filter(has_moved).count() >= 5, "of {}", before.len());
    fixture.run_for(12.0, 900.0);
    assert!(
        !fixture.all(&[FigureKind::Smoke]).is_empty() && !fixture.all(&[FigureKind::Sheep, FigureKind::Cow]).is_empty()
    );
    assert!(
        !fixture.all(&[FigureKind::Songbird]).is_empty()
            && fixture.all(&[FigureKind::Deer, FigureKind::Gull]).is_empty()
    );
    let someone = DVec3::from(people(&fixture)[0].position);
    assert!(
        fixture.life.within_earshot(someone + DVec3::X).is_some()
            && fixture.life.within_earshot(someone + DVec3::Y * 9.0).is_none()
    );
    fixture.run_for(19.0, 1.0);
    assert!(people(&fixture).len() > 3, "they vanished");
    fixture.run_for(19.0, 300.0);
    assert_eq!(fixture.all(&[FigureKind::Villager, FigureKind::Songbird]), []);
    fixture.run_for(7.0, 45.0);
    assert!(people(&fixture).len() > 8);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn fish_keep_to_the_water_and_gulls_to_the_coast() {
    let mut lake = Fixture::at(DVec2::new(13_900.0, -3900.0));
    lake.run_for(12.0, 300.0);
    assert!(lake.all(&[FigureKind::Fish]).len() > 10 && lake.all(&[FigureKind::Gull, FigureKind::Villager]).is_empty());
    let mut coast = Fixture::at(DVec2::new(6000.0, 11_560.0));
    coast.run_for(12.0, 120.0);
    assert!(!coast.all(&[FigureKind::Gull]).is_empty());
}

#[test]
fn in_every_settlement_nearly_every_house_has_ways_that_pass_through_no_other() {
    for recipe in ["earth", "terra"] {
        let world = World::open(&Recipe::load(recipe).unwrap(), 5);
        let start = DVec3::from(world.spawn().unwrap().position).xz();
        let places = world.places(start.into(), 20_000.0).unwrap();
        let mut trip_kinds = Vec::new();
        let [mut homes, mut lived_in] = [0, 0];
        for position in places.iter().filter(|position| position.kind.is_settled()) {
            let nearby = NearbyFeatures::of(&world, position.position.into()).unwrap();
            let houses = world.buildings(DVec3::from(position.position).xz().into(), position.radius_m.into()).unwrap();
            let households = streets::households(&nearby, position, Rng(1));
            homes += houses.iter().filter(|house| house.model.door_m().is_some()).count().min(36);
            lived_in += households.len();
            for trip in households.iter().flat_map(|household| &household.trips) {
                trip_kinds.push(trip.trip_kind);
                for point in trip.route.array_windows().flat_map(|segment| points_along(*segment, 1.0)) {
                    assert!(
                        !houses.iter().any(|house| house.model != Model::Bridge && is_inside(house, point.xz(), 0.2)),
                        "{point}"
                    );
                }
            }
        }
        assert!(homes > 50 && 10 * lived_in >= 9 * homes, "{recipe}: {lived_in} of {homes}");
        assert!(
            [TripKind::Field, TripKind::Well, TripKind::Visit, TripKind::Road]
                .iter()
                .all(|trip_kind| trip_kinds.contains(trip_kind))
        );
    }
}

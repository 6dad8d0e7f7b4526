//! Drives the sculptor's tools over a valley.

use super::{Button, Sculptor, Tool};
use crate::testing::agent::Agent;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Area, Brush, Edits, Feature};

/// A point on a river of `earth` at seed 1, and the direction across its valley.
const RIVER: DVec2 = DVec2::new(14_060.5, 15_897.0);
const ACROSS: DVec2 = DVec2::new(-0.558, 0.83);

struct Hand {
    agent: Agent,
    sculptor: Sculptor,
    edits: Edits,
}

impl Hand {
    fn with(tool: Tool) -> Self {
        let mut agent = Agent::new("earth", 1);
        agent.go_to(RIVER);
        agent.load_view(400);
        agent.await_water();
        let mut sculptor = Sculptor::new(&Edits::new(), 0);
        sculptor.pick(tool);
        Self { agent, sculptor, edits: Edits::new() }
    }

    fn aim(&mut self, at: DVec2) -> DVec3 {
        *self.sculptor.aim.insert(DVec3::new(at.x, self.agent.streamer.ground_height(at.x, at.y).unwrap().into(), at.y))
    }

    fn tick(&mut self) -> Option<String> {
        let notice = self.sculptor.update(&self.agent.world, &self.agent.streamer, &mut self.edits, 0.1);
        self.sculptor.take_shown(&self.edits, &self.edits);
        notice
    }

    fn click(&mut self, at: DVec2) -> Option<String> {
        self.aim(at);
        self.sculptor.press(Button::Main);
        self.sculptor.release(Button::Main);
        self.tick()
    }

    fn water(&self) -> Vec<Feature> {
        self.agent.world.with_edits(&self.edits).sculpted_water(RIVER.into(), 500.0).unwrap()
    }
}

#[test]
fn two_clicks_build_a_dam_whose_lake_was_forecast_and_one_undo_removes_it() {
    let mut hand = Hand::with(Tool::Dam);
    let ends = [RIVER - 55.0 * ACROSS, RIVER + 55.0 * ACROSS];
    let crest_m = hand.aim(ends[0]).y.min(hand.aim(ends[1]).y);
    hand.click(ends[0]);
    hand.aim(ends[1]);
    while hand.sculptor.forecast.outlook.lines.is_empty() {
        hand.tick();
        std::thread::yield_now();
    }
    let forecast_m = hand.sculptor.forecast.outlook.lines[0][0].y;
    assert_eq!(hand.click(ends[1]), None);
    let Feature::Lake { level_m, .. } = hand.water()[0] else { panic!("there is no lake") };
    let level_m = f64::from(level_m);
    assert!(
        (crest_m - 1.0..crest_m).contains(&level_m) && (forecast_m - level_m).abs() < 0.5,
        "{crest_m} {level_m} {forecast_m}"
    );
    assert!(hand.sculptor.undo(&mut hand.edits) && hand.edits.is_empty());

    hand.click(RIVER);
    assert!(hand.click(RIVER + DVec2::ONE).is_some_and(|notice| notice.contains("each side of a valley")));
}

#[test]
fn two_clicks_dig_a_channel_that_takes_the_river_whichever_end_comes_first() {
    let ends = [DVec2::new(14_005.0, 15_868.0), DVec2::new(13_880.0, 15_872.0)];
    let [forwards, backwards] = [ends, [ends[1], ends[0]]].map(|ends| {
        let mut hand = Hand::with(Tool::Channel);
        ends.into_iter().for_each(|end| assert_eq!(hand.click(end), None));
        hand.water()
    });
    assert!(!forwards.is_empty() && forwards == backwards);
}

#[test]
fn four_seconds_of_raising_make_a_hill_that_grass_can_hold() {
    let mut hand = Hand::with(Tool::Brush(Brush::Raise));
    let top = hand.aim(RIVER + 150.0 * ACROSS).xz();
    hand.sculptor.press(Button::Main);
    (0..40).for_each(|_| drop(hand.tick()));
    let line = Area::new(top.into(), 1.0, 80, 1);
    let [before, after] =
        [&Edits::new(), &hand.edits].map(|edits| hand.agent.world.with_edits(edits).heights(&line).unwrap());
    let added: Vec<f32> = after.iter().zip(before).map(|(after, before)| after - before).collect();
    let steepest = added.windows(2).map(|pair| pair[0] - pair[1]).fold(0.0, f32::max);
    assert!(added[0] > 11.0 && steepest < 0.6, "{} m high, with a slope of {steepest}", added[0]);
}

#[test]
fn drops_run_downhill_under_the_rain_brush_and_are_gone_soon_after() {
    let mut hand = Hand::with(Tool::Brush(Brush::Rain));
    hand.aim(RIVER + 60.0 * ACROSS);
    hand.sculptor.press(Button::Main);
    (0..10).for_each(|_| drop(hand.tick()));
    let trails = hand.sculptor.runoff.droplets.iter().map(|droplet| &droplet.trail).filter(|trail| trail.len() > 5);
    let falls_m: Vec<f64> = trails.map(|trail| trail[0].y - trail[trail.len() - 1].y).collect();
    assert!(falls_m.len() > 50 && falls_m.iter().filter(|fall_m| **fall_m > 0.0).count() * 10 > falls_m.len() * 9);
    hand.sculptor.let_go();
    (0..40).for_each(|_| drop(hand.tick()));
    assert!(hand.sculptor.runoff.droplets.is_empty());
}

//! Notices what the player reaches and sees, and keeps the journal. It does one small chore at a time.

use super::atlas::{Atlas, RIVER, STALE_M, entry_for};
use super::directions;
use super::goals::{self, AIMS, MOST_OF_WATER, RANGE_M, SUMMIT_MARGIN_M, goal_text, is_of_water};
use super::record::Odometer;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::{degrees_of, turn_deg};
use crate::platform::background::Background;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_engine::{Place, PlaceKind, World};
use thalweg_saves::{Aim, Discovery, Goal, Save};

/// Places are known this far, or as far as the view reaches.
const SIGHT_M: f64 = 12_000.0;
/// Higher over the ground than this, one is not at a place.
const REACH_M: f64 = 100.0;
/// It looks around after this far or this long, whichever comes first.
const LOOK_AROUND_M: f64 = 20.0;
const LOOK_AROUND_S: f64 = 0.25;
/// One who flies faster than this passes rivers and lakes by, and leaves the workers their time.
const HURRIED_M_S: f32 = 60.0;
const IN_VIEW_DEG: f32 = 45.0;
const WAYPOINT_M: f64 = 25.0;
/// A goal that is this far off, and is not the waypoint, gives way to one of its kind that is half as far.
const LEFT_BEHIND_M: f64 = 3000.0;
/// The oldest go first.
const MOST_RUMOURS: usize = 400;

/// The player, in this frame.
#[derive(Clone, Copy)]
pub struct Traveller {
    pub feet: DVec3,
    pub eye: DVec3,
    pub yaw_deg: f32,
    pub gait: Gait,
    /// How far places can be made out.
    pub sight_m: f64,
}

#[derive(Default)]
pub struct Explorer {
    /// The names of all that the player is at.
    pub here: Vec<String>,
    /// Of the lake that the player is at.
    pub outlet: Option<DVec3>,
    atlas: Atlas,
    asked_at: Option<DVec3>,
    is_sketchy: bool,
    fetching: Option<Background<Atlas>>,
    odometer: Odometer,
    looked_from: DVec3,
    since_look_s: f64,
    chores: usize,
}

fn is_same(known: &Discovery, other: &Discovery) -> bool {
    known.kind == other.kind
        && if known.kind == RIVER { known.name == other.name } else { known.position == other.position }
}

fn is_visited(state: &Save, position: [f64; 3]) -> bool {
    state.discoveries.iter().any(|known| known.position == position)
}

/// From how far a place is made out, and how far over its position that is.
fn visibility_m(kind: PlaceKind) -> [f64; 2] {
    match kind {
        PlaceKind::Peak => [SIGHT_M, SUMMIT_MARGIN_M],
        PlaceKind::Town => [6000.0, 20.0],
        PlaceKind::Fall => [1500.0, 15.0],
        _ => [4000.0, 12.0],
    }
}

impl Explorer {
    /// While the player is carried across the map.
    pub fn lift(&mut self) {
        self.odometer.lift();
    }

    pub fn consult(&mut self, world: &World, feet: DVec3, view_m: f64, speed_m_s: f32) {
        if let Some(Ok(atlas)) = Background::poll(&mut self.fetching) {
            self.atlas = atlas;
            self.since_look_s = f64::MAX;
        }
        let is_hurried = speed_m_s > HURRIED_M_S;
        let is_stale = self.asked_at.is_none_or(|last| last.xz().distance(feet.xz()) > STALE_M);
        if self.fetching.is_none() && (is_stale || (self.is_sketchy && !is_hurried)) {
            self.is_sketchy = is_hurried;
            let world = world.clone();
            self.asked_at = Some(feet);
            let at = feet.xz();
            let draw_up =
                move || if is_hurried { Atlas::sketch(&world, at) } else { Atlas::of(&world, at, view_m.min(SIGHT_M)) };
            self.fetching = Some(Background::start(draw_up));
        }
    }

    pub fn is_up_to_date(&self) -> bool {
        self.asked_at.is_some() && self.fetching.is_none() && !self.is_sketchy
    }

    /// Returns news for the player.
    pub fn travel(
        &mut self,
        state: &mut Save,
        terrain: &dyn Terrain,
        traveller: Traveller,
        elapsed_s: f64,
    ) -> Vec<String> {
        let feet = traveller.feet;
        self.odometer.note(&mut state.journal.record, feet, traveller.gait);
        self.since_look_s += elapsed_s;
        if self.since_look_s >= LOOK_AROUND_S || self.looked_from.distance(feet) > LOOK_AROUND_M {
            self.since_look_s = 0.0;
            self.looked_from = feet;
            let is_low = terrain.top_m(feet.xz()).is_some_and(|top_m| feet.y < top_m + REACH_M);
            return self.look_around(state, feet, is_low);
        }
        if !self.is_up_to_date() {
            return Vec::new();
        }
        self.chores += 1;
        /// Goals are thought of once in this many frames.
        const GOAL_EVERY: usize = 16;
        if self.chores.is_multiple_of(GOAL_EVERY) {
            self.offer_goal(state, terrain, traveller.eye, AIMS[self.chores / GOAL_EVERY % AIMS.len()]);
            return Vec::new();
        }
        Vec::from_iter(self.sight(state, terrain, traveller))
    }

    fn look_around(&mut self, state: &mut Save, feet: DVec3, is_low: bool) -> Vec<String> {
        let reached = if is_low { self.atlas.reached(feet.xz()) } else { Vec::new() };
        self.here = reached.iter().map(|place| place.name.clone()).collect();
        self.outlet = self
            .atlas
            .lakes
            .iter()
            .find(|lake| lake.outlet.is_some() && lake.is_at(feet.xz()))
            .and_then(|lake| lake.outlet);
        let mut news = Vec::new();
        let journal = &mut state.journal;
        let distance_m = |position: [f64; 3]| DVec3::from(position).xz().distance(feet.xz());
        let is_reached = |position: [f64; 3]| reached.iter().any(|place| place.position == position);
        for goal in journal.goals.iter_mut().filter(|goal| !goal.is_done && is_low) {
            if is_reached(goal.position) || (goal.aim != Aim::Lake && distance_m(goal.position) < goal.radius_m.into())
            {
                goal.is_done = true;
                journal.waypoint.take_if(|waypoint| waypoint.position == goal.position);
                news.push(format!("Done: {}", goal_text(goal)));
            }
        }
        journal.goals.retain(|goal| goal.is_done || distance_m(goal.position) < 2.0 * RANGE_M[1]);
        journal.waypoint.take_if(|waypoint| is_low && distance_m(waypoint.position) < WAYPOINT_M);
        for place in reached {
            if state.discoveries.iter().all(|known| !is_same(known, &place)) {
                news.insert(0, format!("Discovered {} ({})", place.name, place.kind));
                journal.rumours.retain(|rumour| !is_same(rumour, &place));
                journal.waypoint.take_if(|waypoint| waypoint.position == place.position);
                state.discoveries.push(place);
            }
        }
        news
    }

    fn offer_goal(&self, state: &mut Save, terrain: &dyn Terrain, eye: DVec3, aim: Aim) {
        let journal = &state.journal;
        // The open goal of this aim competes too, so that it gives way only to a better one.
        let settled_goals = || journal.goals.iter().filter(|goal| goal.is_done || goal.aim != aim);
        let is_new =
            |position: [f64; 3]| !is_visited(state, position) && settled_goals().all(|goal| goal.position != position);
        let distance_m = |goal: &Goal| eye.distance(goal.position.into());
        let is_followed =
            |goal: &Goal| journal.waypoint.as_ref().is_some_and(|waypoint| waypoint.position == goal.position);
        let rival = journal.goals.iter().position(|goal| !goal.is_done && goal.aim == aim);
        let open_waters = journal.goals.iter().filter(|goal| !goal.is_done && is_of_water(goal.aim));
        let within_m = match rival.map(|index| &journal.goals[index]) {
            Some(old) if is_followed(old) || distance_m(old) < LEFT_BEHIND_M => return,
            Some(old) => distance_m(old) / 2.0,
            None if is_of_water(aim) && open_waters.count() >= MOST_OF_WATER => return,
            None => f64::MAX,
        };
        let Some(goal) =
            goals::offer(aim, &self.atlas, terrain, eye, is_new).filter(|goal| distance_m(goal) < within_m)
        else {
            return;
        };
        if let Some(place) = self.atlas.places.iter().find(|place| place.position == goal.position) {
            hear_of(state, place);
        }
        let journal = &mut state.journal;
        // So that a newcomer has somewhere to go.
        if aim == Aim::Town && journal.goals.iter().all(|goal| goal.aim != aim) {
            journal.waypoint.get_or_insert_with(|| goals::waypoint_of(&goal));
        }
        match rival {
            Some(index) => journal.goals[index] = goal,
            None => journal.goals.push(goal),
        }
    }

    /// Looks for the next of the places.
    fn sight(&self, state: &mut Save, terrain: &dyn Terrain, traveller: Traveller) -> Option<String> {
        // Not by the chores themselves, of which some go to the goals.
        let turn = thalweg_cli::Rng(self.chores as u64).below(self.atlas.places.len().max(1));
        let place = self.atlas.places.get(turn)?;
        let [farthest_m, over_m] = visibility_m(place.kind);
        let target = DVec3::from(place.position) + DVec3::Y * over_m;
        let way = (target - traveller.eye).xz();
        let is_seen = way.length() < farthest_m.min(traveller.sight_m)
            && turn_deg(traveller.yaw_deg, degrees_of(way)).abs() < IN_VIEW_DEG
            && !is_known(state, place)
            && terrain.is_in_sight(traveller.eye, target);
        is_seen.then(|| {
            hear_of(state, place);
            format!("In sight: {} ({})", place.name, place.kind.name())
        })
    }

    /// A villager's answer. The place goes on the map, and becomes the waypoint if there is none.
    pub fn ask(&self, state: &mut Save, home: &Place, variety: u64) -> String {
        let Some((place, answer)) =
            directions::ask(&self.atlas, home, variety, |place| is_visited(state, place.position))
        else {
            return format!("“This is {}, and I have never been beyond it.”", home.name);
        };
        hear_of(state, place);
        state.journal.waypoint.get_or_insert_with(|| entry_for(place));
        answer
    }
}

fn is_known(state: &Save, place: &Place) -> bool {
    is_visited(state, place.position) || state.journal.rumours.iter().any(|rumour| rumour.position == place.position)
}

fn hear_of(state: &mut Save, place: &Place) {
    if !is_known(state, place) {
        let rumours = &mut state.journal.rumours;
        rumours.push(entry_for(place));
        rumours.drain(..rumours.len().saturating_sub(MOST_RUMOURS));
    }
}

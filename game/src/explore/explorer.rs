//! Detects which places the player reaches and sees, and updates the journal.
//!
//! To keep frames cheap, each frame does at most one small task: an arrival check, one goal offer or one sighting test.

use super::directions;
use super::gazetteer::{Gazetteer, REFETCH_M, RIVER, discovery_for};
use super::goals::{self, AIMS, MAX_WATER_GOALS, RANGE_M, SUMMIT_MARGIN_M, goal_text, is_water_aim};
use super::odometer::Odometer;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::{degrees_of, turn_deg};
use crate::platform::background::Background;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_engine::{Place, PlaceKind, World};
use thalweg_saves::{Aim, Discovery, Goal, Save};

/// Places are fetched and sighted up to this distance, or up to the view distance if that is shorter.
const MAX_SIGHT_M: f64 = 12_000.0;
/// A player who is higher than this above the ground does not count as being at a place.
const MAX_ARRIVAL_ALTITUDE_M: f64 = 100.0;
/// Arrivals are checked after the player has moved this far, or after `ARRIVAL_CHECK_S`, whichever comes first.
const ARRIVAL_CHECK_M: f64 = 20.0;
const ARRIVAL_CHECK_S: f64 = 0.25;
/// Above this speed the gazetteer omits rivers, lakes and roads, which leaves the workers' time for streaming.
const FAST_M_S: f32 = 60.0;
const HALF_FOV_DEG: f32 = 45.0;
const WAYPOINT_M: f64 = 25.0;
/// A goal that is at least this far away, and is not the waypoint, is replaced by a goal of the same aim that is less
/// than half as far.
const LEFT_BEHIND_M: f64 = 3000.0;
/// The journal keeps at most this many rumours (places seen or heard of, but not visited). The oldest are dropped.
const MAX_RUMOURS: usize = 400;

/// The player's position, heading and range of sight in the current frame.
#[derive(Clone, Copy)]
pub struct Observer {
    pub feet: DVec3,
    pub eye: DVec3,
    pub yaw_deg: f32,
    pub gait: Gait,
    /// The distance up to which places can be recognised in the current weather and light.
    pub sight_m: f64,
}

#[derive(Default)]
pub struct Explorer {
    /// The names of the places and rivers that the player is currently at.
    pub here: Vec<String>,
    /// The outlet of the lake that the player is at.
    pub outlet: Option<DVec3>,
    gazetteer: Gazetteer,
    requested_at: Option<DVec3>,
    is_partial: bool,
    pending: Option<Background<Gazetteer>>,
    odometer: Odometer,
    last_check_position: DVec3,
    since_check_s: f64,
    ticks: usize,
}

fn is_same(known: &Discovery, other: &Discovery) -> bool {
    known.kind == other.kind
        && if known.kind == RIVER { known.name == other.name } else { known.position == other.position }
}

fn is_visited(state: &Save, position: [f64; 3]) -> bool {
    state.discoveries.iter().any(|known| known.position == position)
}

/// Returns the maximum distance from which this kind of place can be sighted, and the height above the place's position
/// at which the line-of-sight test aims.
fn visibility_m(kind: PlaceKind) -> [f64; 2] {
    match kind {
        PlaceKind::Cave => [300.0, 3.0],
        PlaceKind::Peak | PlaceKind::Volcano => [MAX_SIGHT_M, SUMMIT_MARGIN_M],
        PlaceKind::Town => [6000.0, 20.0],
        PlaceKind::Fall => [1500.0, 15.0],
        _ => [4000.0, 12.0],
    }
}

impl Explorer {
    /// Forgets the player's last position. Call it during a teleport, so that the jump is not counted as distance.
    pub fn reset_position(&mut self) {
        self.odometer.reset_position();
    }

    pub fn refresh_gazetteer(&mut self, world: &World, feet: DVec3, view_m: f64, speed_m_s: f32) {
        if let Some(Ok(gazetteer)) = Background::poll(&mut self.pending) {
            self.gazetteer = gazetteer;
            self.since_check_s = f64::MAX;
        }
        let is_fast = speed_m_s > FAST_M_S;
        let is_stale = self.requested_at.is_none_or(|last| last.xz().distance(feet.xz()) > REFETCH_M);
        if self.pending.is_none() && (is_stale || (self.is_partial && !is_fast)) {
            self.is_partial = is_fast;
            // Goals and discoveries are of the generated rivers, so that a dam does not turn a river into two.
            let world = world.with_edits(&thalweg_engine::Edits::new());
            self.requested_at = Some(feet);
            let at = feet.xz();
            let fetch = move || {
                if is_fast {
                    Gazetteer::places_only(&world, at)
                } else {
                    Gazetteer::of(&world, at, view_m.min(MAX_SIGHT_M))
                }
            };
            self.pending = Some(Background::start(fetch));
        }
    }

    pub fn places(&self) -> &[Place] {
        &self.gazetteer.places
    }

    pub fn is_up_to_date(&self) -> bool {
        self.requested_at.is_some() && self.pending.is_none() && !self.is_partial
    }

    /// Records the player's movement and does this frame's task. Returns notices to show to the player.
    pub fn update(
        &mut self,
        state: &mut Save,
        terrain: &dyn Terrain,
        observer: Observer,
        elapsed_s: f64,
    ) -> Vec<String> {
        let feet = observer.feet;
        self.odometer.add_move(&mut state.journal.record, feet, observer.gait);
        self.since_check_s += elapsed_s;
        if self.since_check_s >= ARRIVAL_CHECK_S || self.last_check_position.distance(feet) > ARRIVAL_CHECK_M {
            self.since_check_s = 0.0;
            self.last_check_position = feet;
            let is_low = terrain.top_m(feet.xz()).is_some_and(|top_m| feet.y < top_m + MAX_ARRIVAL_ALTITUDE_M);
            return self.check_arrivals(state, feet, is_low);
        }
        if !self.is_up_to_date() {
            return Vec::new();
        }
        self.ticks += 1;
        /// One tick in this many offers a goal. The other ticks test for a sighting.
        const GOAL_EVERY: usize = 16;
        // An expedition has goals of its own.
        if self.ticks.is_multiple_of(GOAL_EVERY) && state.expedition.is_none() {
            self.offer_goal(state, terrain, observer.eye, AIMS[self.ticks / GOAL_EVERY % AIMS.len()]);
            return Vec::new();
        }
        Vec::from_iter(self.try_sighting(state, terrain, observer))
    }

    fn check_arrivals(&mut self, state: &mut Save, feet: DVec3, is_low: bool) -> Vec<String> {
        let reached = if is_low { self.gazetteer.reached(feet.xz()) } else { Vec::new() };
        self.here = reached.iter().map(|place| place.name.clone()).collect();
        self.outlet = self
            .gazetteer
            .lakes
            .iter()
            .find(|lake| lake.outlet.is_some() && lake.is_at(feet.xz()))
            .and_then(|lake| lake.outlet);
        let mut notices = Vec::new();
        let journal = &mut state.journal;
        let distance_m = |position: [f64; 3]| DVec3::from(position).xz().distance(feet.xz());
        let is_reached = |position: [f64; 3]| reached.iter().any(|place| place.position == position);
        for goal in journal.goals.iter_mut().filter(|goal| !goal.is_done && is_low) {
            if is_reached(goal.position) || (goal.aim != Aim::Lake && distance_m(goal.position) < goal.radius_m.into())
            {
                goal.is_done = true;
                journal.waypoint.take_if(|waypoint| waypoint.position == goal.position);
                notices.push(format!("Done: {}", goal_text(goal)));
            }
        }
        journal.goals.retain(|goal| goal.is_done || distance_m(goal.position) < 2.0 * RANGE_M[1]);
        journal.waypoint.take_if(|waypoint| is_low && distance_m(waypoint.position) < WAYPOINT_M);
        for place in reached {
            if state.discoveries.iter().all(|known| !is_same(known, &place)) {
                notices.insert(0, format!("Discovered {} ({})", place.name, place.kind));
                journal.rumours.retain(|rumour| !is_same(rumour, &place));
                journal.waypoint.take_if(|waypoint| waypoint.position == place.position);
                state.discoveries.push(place);
            }
        }
        notices
    }

    fn offer_goal(&self, state: &mut Save, terrain: &dyn Terrain, eye: DVec3, aim: Aim) {
        let journal = &state.journal;
        // The open goal of this aim stays a candidate, so that only a better goal replaces it.
        let other_goals = || journal.goals.iter().filter(|goal| goal.is_done || goal.aim != aim);
        let is_new =
            |position: [f64; 3]| !is_visited(state, position) && other_goals().all(|goal| goal.position != position);
        let distance_m = |goal: &Goal| eye.distance(goal.position.into());
        let is_followed =
            |goal: &Goal| journal.waypoint.as_ref().is_some_and(|waypoint| waypoint.position == goal.position);
        let open_index = journal.goals.iter().position(|goal| !goal.is_done && goal.aim == aim);
        let open_water_goals = journal.goals.iter().filter(|goal| !goal.is_done && is_water_aim(goal.aim));
        let within_m = match open_index.map(|index| &journal.goals[index]) {
            Some(old) if is_followed(old) || distance_m(old) < LEFT_BEHIND_M => return,
            Some(old) => distance_m(old) / 2.0,
            None if is_water_aim(aim) && open_water_goals.count() >= MAX_WATER_GOALS => return,
            None => f64::MAX,
        };
        let Some(goal) =
            goals::offer(aim, &self.gazetteer, terrain, eye, is_new).filter(|goal| distance_m(goal) < within_m)
        else {
            return;
        };
        if let Some(place) = self.gazetteer.places.iter().find(|place| place.position == goal.position) {
            add_rumour(state, discovery_for(place));
        }
        let journal = &mut state.journal;
        // The first town goal becomes the waypoint, so that a new player has somewhere to go.
        if aim == Aim::Town && journal.goals.iter().all(|goal| goal.aim != aim) {
            journal.waypoint.get_or_insert_with(|| goals::waypoint_of(&goal));
        }
        match open_index {
            Some(index) => journal.goals[index] = goal,
            None => journal.goals.push(goal),
        }
    }

    /// Tests whether one pseudo-randomly chosen place is in sight. If so, adds a rumour and returns a notice.
    fn try_sighting(&self, state: &mut Save, terrain: &dyn Terrain, observer: Observer) -> Option<String> {
        // Hash the tick count. Using it directly as the index would skip the places whose ticks go to goal offers.
        let index = thalweg_cli::Rng(self.ticks as u64).below(self.gazetteer.places.len().max(1));
        let place = self.gazetteer.places.get(index)?;
        let [max_distance_m, target_height_m] = visibility_m(place.kind);
        let target = DVec3::from(place.position) + DVec3::Y * target_height_m;
        let offset = (target - observer.eye).xz();
        let is_seen = offset.length() < max_distance_m.min(observer.sight_m)
            && turn_deg(observer.yaw_deg, degrees_of(offset)).abs() < HALF_FOV_DEG
            && !is_known(state, place.position)
            && terrain.is_in_sight(observer.eye, target);
        is_seen.then(|| {
            add_rumour(state, discovery_for(place));
            format!("In sight: {} ({})", place.name, place.kind.name())
        })
    }

    /// Returns a villager's directions to a place. The place is added to the map as a rumour, and becomes the waypoint
    /// if there is none.
    pub fn ask(&self, state: &mut Save, home: &Place, villager_seed: u64) -> String {
        let Some((place, answer)) =
            directions::ask(&self.gazetteer, home, villager_seed, |place| is_visited(state, place.position))
        else {
            return format!("“This is {}, and I have never been beyond it.”", home.name);
        };
        add_rumour(state, discovery_for(place));
        state.journal.waypoint.get_or_insert_with(|| discovery_for(place));
        answer
    }
}

fn is_known(state: &Save, position: [f64; 3]) -> bool {
    is_visited(state, position) || state.journal.rumours.iter().any(|rumour| rumour.position == position)
}

/// Notes a place that the player has heard of, unless it is known. The oldest rumour makes room for it.
pub fn add_rumour(state: &mut Save, place: Discovery) {
    if !is_known(state, place.position) {
        let rumours = &mut state.journal.rumours;
        rumours.push(place);
        rumours.drain(..rumours.len().saturating_sub(MAX_RUMOURS));
    }
}

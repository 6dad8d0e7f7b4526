//! Defines what a save holds of an expedition. The plan is stored whole, so that a later release, which may plan
//! differently, goes on with the same journey. Every `along_m` is a distance down the course from the spring.

use crate::chart::Chart;
use crate::journal::Discovery;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What the pack can hold: first the materials, and from `Boat` on the tools.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Item {
    Reeds,
    Resin,
    Flax,
    Flint,
    Canvas,
    Glass,
    Iron,
    Boat,
    Rope,
    Lamp,
    Glider,
    Lens,
    Spade,
}

pub type Items = BTreeMap<Item, u32>;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Length {
    Short,
    Long,
}

/// How a new world is to be played.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mode {
    Free,
    Expedition(Length),
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    ToStream,
    ToSpring,
    Downstream,
    AtSea,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// Where the leg ends, such as `Ashford` or `the sea`.
    pub to: String,
    pub along_m: f64,
    /// The planner's estimate, with the leg's detours and pictures.
    pub minutes: f32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ObstacleKind {
    Rapids,
    Fall,
    Lake,
    Gorge,
}

/// How the player got past an obstacle.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Passing {
    Ran,
    Carried,
    Glided,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Obstacle {
    pub kind: ObstacleKind,
    pub name: Option<String>,
    /// Where it begins and ends.
    pub along_m: [f64; 2],
    pub passing: Option<Passing>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SiteKind {
    Hut,
    Ruin,
    Cairn,
    Cave,
    Spring,
}

/// A place that is worth a detour.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub kind: SiteKind,
    pub name: String,
    pub position: [f64; 3],
    /// Where the way in begins. It differs from `position` only for a cave.
    pub entrance: [f64; 3],
    pub yaw_deg: f32,
    pub along_m: f64,
    pub holds: Items,
    /// Whether it also holds whatever the player still lacks for a boat.
    pub has_boat_store: bool,
    /// A named place farther down the river that its clue points to.
    pub clue: Option<Discovery>,
    pub is_known: bool,
    pub is_searched: bool,
}

/// The light or the weather that a picture must have.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Dawn,
    Noon,
    Dusk,
    Night,
    Rain,
    Snow,
    Mist,
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CommissionState {
    Unasked,
    Open,
    Taken,
    Thanked,
}

/// A picture that a villager asks for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Commission {
    pub village: Discovery,
    /// The villager's name, once it has been asked for.
    pub patron: String,
    /// A place, or with the kind `creature` the name of an animal and where a herd of them grazes.
    pub subject: Discovery,
    /// The subject's width and height.
    pub size_m: [f32; 2],
    /// A position from which the subject can be seen.
    pub viewpoint: [f64; 3],
    pub condition: Option<Condition>,
    pub reward: Items,
    pub state: CommissionState,
}

/// One river, from its spring to the sea.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Journey {
    pub length: Length,
    pub river: String,
    pub start: [f64; 3],
    /// The centre line of the water, from the spring to the sea.
    pub course: Vec<[f64; 3]>,
    /// The first leg ends at the spring.
    pub legs: Vec<Leg>,
    pub obstacles: Vec<Obstacle>,
    pub sites: Vec<Site>,
    pub commissions: Vec<Commission>,
    pub stage: Stage,
    /// The farthest that the player has come since finding the spring.
    pub reached_m: f64,
    /// The save's `played_s` when the journey began, and when it ended.
    pub played_s: [f64; 2],
}

impl Journey {
    /// The commissions that have been asked for, and whose pictures have yet to be taken.
    pub fn open_commissions(&self) -> impl Iterator<Item = &Commission> {
        self.commissions.iter().filter(|commission| commission.state == CommissionState::Open)
    }
}

/// A plant or a stone that has been gathered, and has not come back yet.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Gathered {
    pub id: u64,
    pub age_h: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Expedition {
    pub journey: Journey,
    /// The spring and the mouth of each earlier journey.
    pub earlier: Vec<[[f64; 3]; 2]>,
    pub pack: Items,
    pub camps: Vec<[f64; 3]>,
    pub gathered: Vec<Gathered>,
    pub chart: Chart,
}

impl Expedition {
    pub fn new(journey: Journey) -> Self {
        Self {
            journey,
            earlier: Vec::new(),
            pack: Items::new(),
            camps: Vec::new(),
            gathered: Vec::new(),
            chart: Chart::default(),
        }
    }

    pub fn has(&self, item: Item) -> bool {
        self.pack.get(&item).is_some_and(|count| *count > 0)
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.journey.course.len() >= 2 && self.journey.legs.len() >= 2
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = [f64; 3]> {
        let Journey { start, course, sites, commissions, .. } = &self.journey;
        let sites = sites.iter().flat_map(|site| [site.position, site.entrance]);
        let commissions = commissions.iter().flat_map(|it| [it.village.position, it.subject.position, it.viewpoint]);
        course.iter().chain(&self.camps).chain([start]).copied().chain(sites).chain(commissions)
    }
}

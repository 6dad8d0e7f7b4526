//! Defines the save's journal: the rumours, goals, waypoint and travel statistics of the player's journeys.

use serde::{Deserialize, Serialize};

/// A named place that the player has reached, seen or heard of, or a waypoint.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Discovery {
    pub name: String,
    pub kind: String,
    pub position: [f64; 3],
}

/// The kind of destination that a goal has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aim {
    Town,
    Peak,
    Source,
    Mouth,
    Fall,
    Lake,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Goal {
    pub aim: Aim,
    /// The name of the place or river that is the goal.
    pub name: String,
    pub position: [f64; 3],
    pub radius_m: f32,
    pub is_done: bool,
}

/// The player's travel statistics.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    pub walked_m: f64,
    pub swum_m: f64,
    pub boated_m: f64,
    pub glided_m: f64,
    pub flown_m: f64,
    /// The total height that the player has climbed on foot.
    pub climbed_m: f64,
    /// The height of the highest ground that the player has stood on.
    pub highest_m: Option<f64>,
    /// The player's route, as polylines of x and z. A jump across the map begins a new polyline.
    pub route: Vec<Vec<[i32; 2]>>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Journal {
    /// The places that the player has seen or heard of, but has not yet reached.
    pub rumours: Vec<Discovery>,
    pub goals: Vec<Goal>,
    pub waypoint: Option<Discovery>,
    pub record: Record,
    /// The hints that need not be shown again.
    pub taught: Vec<String>,
}

impl Journal {
    pub fn positions(&self) -> impl Iterator<Item = [f64; 3]> {
        let places = self.rumours.iter().chain(&self.waypoint).map(|place| place.position);
        places.chain(self.goals.iter().map(|goal| goal.position))
    }
}

//! Composes a villager's answer when asked the way: a real place nearby, and directions to it.

use super::gazetteer::Gazetteer;
use crate::geometry::compass::{direction, distance};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::{Place, PlaceKind};

/// Each villager picks one of this many nearest places, preferring those that the player has not visited.
const CHOICES: usize = 5;
/// The answer mentions the climb or descent if the height difference exceeds this.
const CLIMB_M: f64 = 120.0;

fn at(place: &Place) -> DVec2 {
    DVec3::from(place.position).xz()
}

/// If a road joins the two places, returns the direction in which it leaves `from`, and its length.
fn road_between(gazetteer: &Gazetteer, from: &Place, to: &Place) -> Option<(DVec2, f64)> {
    let is_in = |place: &Place, point: &DVec3| point.xz().distance(at(place)) < place.radius_m.into();
    gazetteer.roads.iter().find_map(|road| {
        let start = road.iter().position(|point| is_in(from, point))?;
        let end = road.iter().position(|point| is_in(to, point))?;
        let mut between = road[start.min(end)..=start.max(end)].to_vec();
        if end < start {
            between.reverse();
        }
        let last_inside = between.iter().rposition(|point| is_in(from, point))?;
        let length_m: f64 = between[last_inside..].array_windows().map(|[a, b]| a.distance(*b)).sum();
        Some((between[last_inside].xz() - at(from), length_m + f64::from(from.radius_m + to.radius_m)))
    })
}

/// Returns the place that the villager recommends, and the villager's words. `villager_seed` selects the place, so
/// different villagers give different answers. Returns `None` if the gazetteer has no place but `home`.
pub fn ask<'a>(
    gazetteer: &'a Gazetteer,
    home: &Place,
    villager_seed: u64,
    is_visited: impl Fn(&Place) -> bool,
) -> Option<(&'a Place, String)> {
    let mut others: Vec<&Place> = gazetteer.places.iter().filter(|place| place.position != home.position).collect();
    others.sort_by_key(|place| (is_visited(place), at(place).distance(at(home)) as u64));
    let place = *others.get(Rng(villager_seed).below(others.len().clamp(1, CHOICES)))?;
    let name = &place.name;
    let offset = at(place) - at(home);
    let location = format!("{} {} of here", distance(offset.length()), direction(offset));
    let introduction = match place.kind {
        PlaceKind::Town => format!("The town of {name} lies {location}."),
        PlaceKind::Village => format!("I have kin in {name}, {location}."),
        PlaceKind::Peak => format!("You should see the view from {name}, {location}."),
        PlaceKind::Lake => format!("We fish in {name}, {location}."),
        PlaceKind::Fall => format!("Go and hear {name}, {location}."),
        PlaceKind::Cave => format!("Take care if you go into {name}, {location}."),
        _ => format!("Everyone should see {name} once. It is {location}."),
    };
    let rise_m = place.position[1] - home.position[1];
    let instructions = match road_between(gazetteer, home, place).filter(|_| place.kind.is_settled()) {
        Some((leaving, length_m)) => {
            format!("Take the road that leaves to the {}: it is {} that way.", direction(leaving), distance(length_m))
        }
        None if rise_m > CLIMB_M => format!("Head {}, and be ready to climb {}.", direction(offset), distance(rise_m)),
        None if rise_m < -CLIMB_M => format!("Head {}: it is {} lower down.", direction(offset), distance(-rise_m)),
        None => "The going is fairly level.".into(),
    };
    Some((place, format!("“{introduction} {instructions}”")))
}

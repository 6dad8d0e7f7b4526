//! What a villager answers: a real place nearby, and the way to it.

use super::atlas::Atlas;
use crate::geometry::compass::{direction, distance};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::{Place, PlaceKind};

/// Each villager knows one of this many of the nearest places that the player has not been to.
const CHOICES: usize = 5;
/// By this, a place's height is worth a word.
const CLIMB_M: f64 = 120.0;

fn at(place: &Place) -> DVec2 {
    DVec3::from(place.position).xz()
}

/// The way in which a road leaves `from` that runs to `to`, and its length.
fn road_between(atlas: &Atlas, from: &Place, to: &Place) -> Option<(DVec2, f64)> {
    let is_in = |place: &Place, point: &DVec3| point.xz().distance(at(place)) < place.radius_m.into();
    atlas.roads.iter().find_map(|road| {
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

/// `variety` is the villager's own. `None` if the atlas has no other place.
pub fn ask<'a>(
    atlas: &'a Atlas,
    home: &Place,
    variety: u64,
    is_visited: impl Fn(&Place) -> bool,
) -> Option<(&'a Place, String)> {
    let mut others: Vec<&Place> = atlas.places.iter().filter(|place| place.position != home.position).collect();
    others.sort_by_key(|place| (is_visited(place), at(place).distance(at(home)) as u64));
    let place = *others.get(Rng(variety).below(others.len().clamp(1, CHOICES)))?;
    let name = &place.name;
    let way = at(place) - at(home);
    let lies = format!("{} {} of here", distance(way.length()), direction(way));
    let opening = match place.kind {
        PlaceKind::Town => format!("The town of {name} lies {lies}."),
        PlaceKind::Village => format!("I have kin in {name}, {lies}."),
        PlaceKind::Peak => format!("You should see the view from {name}, {lies}."),
        PlaceKind::Lake => format!("We fish in {name}, {lies}."),
        _ => format!("Go and hear {name}, {lies}."),
    };
    let rise_m = place.position[1] - home.position[1];
    let how = match road_between(atlas, home, place).filter(|_| place.kind.is_settled()) {
        Some((leaving, length_m)) => {
            format!("Take the road that leaves to the {}: it is {} that way.", direction(leaving), distance(length_m))
        }
        None if rise_m > CLIMB_M => format!("Head {}, and be ready to climb {}.", direction(way), distance(rise_m)),
        None if rise_m < -CLIMB_M => format!("Head {}: it is {} lower down.", direction(way), distance(-rise_m)),
        None => format!("Keep heading {}.", direction(way)),
    };
    Some((place, format!("“{opening} {how}”")))
}

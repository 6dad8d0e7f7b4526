//! What people have made of a continent: villages, roads, bridges and names.

mod landmarks;
mod names;
mod roads;
mod routes;
mod villages;

use super::continent::Continent;
use super::courses::{Kind, Point};
use super::hash::Dice;
use super::land::Land;
use super::scatter::Model;
use bytemuck::{Pod, Zeroable};
use glam::Vec2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlaceKind {
    Village,
    Town,
    Peak,
    Lake,
    Fall,
}

impl PlaceKind {
    const ALL: [Self; 5] = [Self::Village, Self::Town, Self::Peak, Self::Lake, Self::Fall];

    pub fn name(self) -> &'static str {
        ["village", "town", "peak", "lake", "fall"][self as usize]
    }

    pub fn is_settled(self) -> bool {
        matches!(self, Self::Village | Self::Town)
    }
}

/// A named place, in its continent's frame.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Place {
    pub at: Vec2,
    pub height_m: f32,
    /// Coming this near counts as reaching it.
    pub radius_m: f32,
    kind: u32,
    name: [u8; 32],
}

impl Place {
    fn new(kind: PlaceKind, name: &str, spot: Point, radius_m: f32) -> Self {
        let name = std::array::from_fn(|index| name.as_bytes().get(index).copied().unwrap_or(0));
        Self { at: spot.at, height_m: spot.level_m, radius_m, kind: kind as u32, name }
    }

    pub fn kind(&self) -> PlaceKind {
        PlaceKind::ALL[self.kind as usize % PlaceKind::ALL.len()]
    }

    pub fn name(&self) -> &str {
        std::str::from_utf8(&self.name).unwrap_or_default().trim_end_matches('\0')
    }
}

/// A house, a well or one span of a bridge.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Building {
    pub at: Vec2,
    pub floor_m: f32,
    /// The way its length runs.
    pub way: Vec2,
    /// Rise over run along its length.
    pub rise: f32,
    model: u32,
}

impl Building {
    fn new(model: Model, spot: Point, way: Vec2) -> Self {
        Self { at: spot.at, floor_m: spot.level_m, way, rise: 0.0, model: model as u32 }
    }

    pub fn model(&self) -> Model {
        Model::ALL[self.model as usize % Model::ALL.len()]
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Sites {
    pub places: Vec<Place>,
    /// From west to east.
    pub buildings: Vec<Building>,
}

impl Sites {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.places[..]) + size_of_val(&self.buildings[..])
    }
}

fn is_way(kind: Kind) -> bool {
    matches!(kind, Kind::Road | Kind::Lane)
}

/// `flooded` says which nodes lie under lakes.
pub(super) fn plan(land: &Land, dice: Dice, flooded: &[bool], continent: &mut Continent) {
    let mut dice = dice.named("sites");
    let spec = &land.spec().sites;
    let mut names = names::Names::new(dice.with(1));
    let mut router = routes::Router::new(continent, flooded, spec.road_grade);
    let chosen = villages::choose(continent, &router, spec.villages, dice);
    for (centre, kind) in roads::connect(continent, &mut router, &chosen, spec.road_grade) {
        let radius_m = villages::build(continent, centre, kind, spec.road_grade, &mut dice);
        continent.sites.places.push(Place::new(kind, &names.next(kind), centre, radius_m));
    }
    landmarks::name_all(continent, &mut names);
    continent.sites.buildings.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}

//! Stores where a region's rock formations are: wide ones as coarse grids, and small ones as circles.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

/// The cells of a country store lengths in this unit.
pub(super) const UNIT_M: f32 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CountryKind {
    /// `top_m` is the surface of the caprock.
    Tableland,
    /// `top_m` is the distance inside the lava field.
    Volcano,
    /// `top_m` is the surface of the ice.
    Glacier,
    /// `top_m` is the height of the walls.
    Fjord,
    /// `top_m` is the surface on which the dunes lie.
    Dunes,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct CountryCell {
    /// The distance inside the country. It is negative outside, and near all that must stay as it is.
    pub inset_m: f32,
    /// The smoothed ground on which the country stands.
    pub base_m: f32,
    pub top_m: f32,
}

/// A formation that is kilometres wide. Its outermost cells lie outside it.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Country {
    pub(super) kind: u32,
    pub(super) seed: u32,
    /// The position of its first cell, and that cell's index in [`RockLayout::cells`].
    pub(super) corner: Vec2,
    pub(super) first: u32,
    pub(super) size: [u32; 2],
    pub(super) cell_m: f32,
    /// The direction of the wind that forms dunes.
    pub(super) wind: Vec2,
    /// A volcano's cone.
    pub(super) cone: Formation,
}

impl Country {
    pub(super) fn kind(&self) -> CountryKind {
        use CountryKind::{Dunes, Fjord, Glacier, Tableland, Volcano};
        [Tableland, Volcano, Glacier, Fjord, Dunes][self.kind as usize % 5]
    }

    fn count(&self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum FormationKind {
    Cone,
    Tower,
    Sinkhole,
    Stack,
}

/// A formation that changes no ground beyond a circle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Formation {
    kind: u32,
    pub(crate) at: Vec2,
    pub(crate) radius_m: f32,
    /// How far it rises, or for a sinkhole how deep it is.
    pub(super) height_m: f32,
}

impl Formation {
    pub(super) fn new(kind: FormationKind, at: Vec2, radius_m: f32, height_m: f32) -> Self {
        Self { kind: kind as u32, at, radius_m, height_m }
    }

    pub(super) fn kind(&self) -> FormationKind {
        use FormationKind::{Cone, Sinkhole, Stack, Tower};
        [Cone, Tower, Sinkhole, Stack][self.kind as usize % 4]
    }
}

/// The largest radius of any entry of [`RockLayout::formations`].
pub(super) const MAX_FORMATION_M: f32 = 520.0;

#[derive(Debug, Default, PartialEq)]
pub struct RockLayout {
    pub(crate) countries: Vec<Country>,
    /// The fields of each [`CountryCell`], in units of [`UNIT_M`].
    pub(crate) cells: Vec<[i16; 3]>,
    /// Sorted from west to east.
    pub(crate) formations: Vec<Formation>,
}

impl RockLayout {
    pub(super) fn cells_of(&self, country: &Country) -> &[[i16; 3]] {
        &self.cells[country.first as usize..][..country.count()]
    }

    /// Whether every country's cells exist, which those of a damaged file may not.
    pub(crate) fn is_consistent(&self) -> bool {
        self.countries
            .iter()
            .all(|country| country.count() > 0 && country.first as usize + country.count() <= self.cells.len())
    }

    /// The formations that overlap a box.
    pub(crate) fn formations_in(&self, [low, high]: [Vec2; 2]) -> impl Iterator<Item = &Formation> {
        let before = |x: f32| self.formations.partition_point(|formation| formation.at.x < x);
        let column = &self.formations[before(low.x - MAX_FORMATION_M)..before(high.x + MAX_FORMATION_M)];
        column.iter().filter(move |it| it.at.distance_squared(it.at.clamp(low, high)) < it.radius_m * it.radius_m)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.countries[..]) + size_of_val(&self.cells[..]) + size_of_val(&self.formations[..])
    }
}

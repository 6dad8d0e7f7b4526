//! Stores the quantities that vary slowly across a continent, such as uplift and rain, on a coarse square grid.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec4};

pub const STEP_M: f32 = 8000.0;

/// The values of all the fields at one position.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct FieldSample {
    /// The approximate distance from the coast, before coves are added to the coast. It is negative at sea.
    pub inland_m: f32,
    /// The uplift of the mountain ranges. It is about 1 on the crests until `levels::solve` scales it.
    pub range_uplift: f32,
    /// The uplift of the lowlands.
    pub hill_uplift: f32,
    pub plateau_m: f32,
    /// How strongly glaciers have shaped the land, from 0 to 1.
    pub ice: f32,
    /// A factor on the rainfall of the climate belt.
    pub rain: f32,
    /// The runoff per unit of area, relative to that of a mild and rainy land.
    pub runoff: f32,
    /// The approximate height of the hilltops.
    pub hilltops_m: f32,
}

#[derive(Debug, PartialEq)]
pub struct Fields {
    pub width: usize,
    pub cells: Vec<FieldSample>,
}

impl Fields {
    pub fn depth(&self) -> usize {
        self.cells.len() / self.width
    }

    pub fn position(&self, cell: usize) -> Vec2 {
        Vec2::new((cell % self.width) as f32, (cell / self.width) as f32) * STEP_M
    }

    /// Interpolates the fields bilinearly. Positions outside the grid are clamped to its border.
    #[inline]
    pub fn at(&self, at: Vec2) -> FieldSample {
        // Clamp to just short of the last cell, which has no next cell to blend with.
        let last = Vec2::new(self.width as f32, self.depth() as f32) - 1.001;
        let at = (at / STEP_M).clamp(Vec2::ZERO, last);
        let first = at.y as usize * self.width + at.x as usize;
        let across = at.x - (at.x as i32) as f32;
        let down = at.y - (at.y as i32) as f32;
        let half = |half: usize| {
            let cell = |index: usize| Vec4::from(bytemuck::cast::<FieldSample, [[f32; 4]; 2]>(self.cells[index])[half]);
            let row = |west: usize| cell(west) + (cell(west + 1) - cell(west)) * across;
            let north = row(first);
            (north + (row(first + self.width) - north) * down).to_array()
        };
        bytemuck::cast([half(0), half(1)])
    }
}

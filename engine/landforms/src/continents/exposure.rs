//! Computes how a continent's terrain affects its climate: rain shadows, wet valley floors, soil depth and salinity.

use crate::climate;
use crate::landform::Exposure;
use crate::nodes::Nodes;
use crate::sea::DEEP_SEA_M;
use crate::waters::drainage::Drainage;
use crate::waters::wetness::{WetnessAndSoil, flow_byte};
use glam::Vec2;
use thalweg_config::recipe::Climate;
use thalweg_kernels::math::{blur, byte, from_byte, lerp};

/// The wetness and the soil depth of sea nodes, which the blur spreads onto the coast.
const SEA_WETNESS: f32 = 0.3;
const SEA_SOIL: f32 = 0.5;
/// Scales the salinity so that it reaches 1 where a third of the surrounding nodes are sea.
const SALT_GAIN: f32 = 3.0;

/// The rainfall factor that is stored as the byte 255.
const MAX_RAIN: f32 = 2.5;
/// The number of nodes along the side of one cell of the rain grid, which makes a cell about a kilometre wide.
const RAIN_STRIDE: usize = 6;
/// A mountain range casts its rain shadow over fewer than this many cells.
const SHADOW_CELLS: u8 = 28;
/// The slope at which the top of a rain shadow descends behind its range.
const SHADOW_SLOPE: f32 = 0.025;
/// The air's climb is the rise of the ground from this many cells upwind to this many cells downwind.
const CLIMB_UPWIND: u8 = 3;
const CLIMB_DOWNWIND: f32 = 2.0;
/// The climb that doubles the rainfall, and the height of the upwind barrier that halves it, at a `rain_shadow` of 1.
const DOUBLING_CLIMB_M: f32 = 900.0;
const HALVING_BARRIER_M: f32 = 600.0;

/// The terrain's effect on the climate, and the flow of water, packed into bytes for each node.
#[derive(Debug, PartialEq)]
pub(crate) struct ExposureMap {
    /// For each node, the rainfall factor, the wetness, the soil depth and the salinity.
    pub exposure: Vec<[u8; 4]>,
    /// For each node, its catchment area on the logarithmic scale of [`flow_byte`].
    pub flow: Vec<u8>,
}

impl ExposureMap {
    pub fn new(climate: &Climate, nodes: &Nodes, drainage: &Drainage) -> Self {
        let count = nodes.heights.len();
        let WetnessAndSoil { wetness, soil } =
            WetnessAndSoil::new(nodes, drainage, &drainage.areas_km2, [SEA_WETNESS, SEA_SOIL]);
        let flow = (0..count)
            .map(|node| if drainage.receiver(node) == node { 0 } else { flow_byte(drainage.areas_km2[node]) })
            .collect();
        let mut salinity: Vec<f32> = nodes.heights.iter().map(|height| f32::from(*height < 0.0)).collect();
        blur(&mut salinity, nodes.width);
        let rain = RainGrid::new(climate, nodes);
        let pack = |node: usize| {
            let rain = rain.at(node % nodes.width, node / nodes.width);
            [rain / MAX_RAIN, wetness[node], soil[node], (salinity[node] * SALT_GAIN).min(1.0)].map(byte)
        };
        Self { exposure: (0..count).map(pack).collect(), flow }
    }

    /// Interpolates the exposure at a local position. Returns `None` in the open sea, where neighbouring continents
    /// must give the same result.
    pub fn exposure_at(&self, nodes: &Nodes, at: Vec2) -> Option<Exposure> {
        let corners = nodes.bilinear(at)?;
        let component = |component: usize| {
            corners.iter().map(|(node, weight)| from_byte(self.exposure[*node][component]) * weight).sum::<f32>()
        };
        let is_inshore = corners.iter().any(|(node, _)| nodes.heights[*node] > DEEP_SEA_M);
        is_inshore.then(|| Exposure {
            rain: component(0) * MAX_RAIN,
            wetness: component(1),
            soil: component(2),
            salinity: component(3),
        })
    }

    pub fn flow_at(&self, nodes: &Nodes, at: Vec2) -> f32 {
        let Some(corners) = nodes.bilinear(at) else { return 0.0 };
        corners.iter().map(|(node, weight)| from_byte(self.flow[*node]) * weight).sum()
    }
}

/// A coarse grid of rainfall factors for orographic rain: rising air drops more rain, and air that has crossed a
/// mountain range has little left.
struct RainGrid {
    width: usize,
    factors: Vec<f32>,
}

impl RainGrid {
    fn new(climate: &Climate, nodes: &Nodes) -> Self {
        let width = nodes.width / RAIN_STRIDE + 2;
        let depth = nodes.depth / RAIN_STRIDE + 2;
        let step_m = nodes.spacing_m * RAIN_STRIDE as f32;
        let cell_position = |cell: usize| Vec2::new((cell % width) as f32, (cell / width) as f32);
        let mut heights: Vec<f32> =
            (0..width * depth).map(|cell| nodes.height_at(cell_position(cell) * step_m).max(0.0)).collect();
        blur(&mut heights, width);
        let height = |at: Vec2| {
            let inside = at.min_element() >= 0.0 && at.x + 0.5 < width as f32 && at.y + 0.5 < depth as f32;
            if inside { heights[(at.y + 0.5) as usize * width + (at.x + 0.5) as usize] } else { 0.0 }
        };
        let wind = climate::wind(climate);
        let strength = climate.rain_shadow;
        let factor = |cell: usize| {
            let upwind = |steps: u8| height(cell_position(cell) - wind * f32::from(steps));
            let above_m = |steps: u8| upwind(steps) - heights[cell] - SHADOW_SLOPE * step_m * f32::from(steps);
            let barrier_m = (1..SHADOW_CELLS).map(above_m).fold(0.0, f32::max);
            let climb_m = (height(cell_position(cell) + wind * CLIMB_DOWNWIND) - upwind(CLIMB_UPWIND)).max(0.0);
            (1.0 + strength * climb_m / DOUBLING_CLIMB_M) / (1.0 + strength * barrier_m / HALVING_BARRIER_M)
        };
        let mut factors: Vec<f32> = (0..width * depth).map(factor).collect();
        blur(&mut factors, width);
        Self { width, factors }
    }

    /// Interpolates the rainfall factor at the node in this column and row.
    fn at(&self, column: usize, row: usize) -> f32 {
        let cell = row / RAIN_STRIDE * self.width + column / RAIN_STRIDE;
        let within_cell = |at: usize| (at % RAIN_STRIDE) as f32 / RAIN_STRIDE as f32;
        let across = |cell: usize| lerp(self.factors[cell], self.factors[cell + 1], within_cell(column));
        lerp(across(cell), across(cell + self.width), within_cell(row))
    }
}

//! What each sample knows of the lines around it, kept so that a line can be added to several samples at once.

use glam::Vec2;

pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f32; LANES];

/// What one sample knows of the lines around it.
#[derive(Debug, Clone, Copy)]
pub struct Near {
    /// Distance to the nearest edge of water or road; negative inside.
    pub edge_m: f32,
    /// The same, to the edge of the level ground beside it.
    pub(super) plain_m: f32,
    /// The lines' level. Nearer ones count for much more, which keeps it exact on them and free of steps between.
    pub level_m: f32,
    /// How deep the water must be.
    pub(super) depth_m: f32,
    /// The water's velocity, up to length 1 in a fall.
    pub flow: Vec2,
    /// How strongly a river or road shows here, from 0 to 1, even if it is narrower than a cell.
    pub trace: f32,
    /// Above 0 in a field: which crop, up to 1.
    pub crop: f32,
}

impl Near {
    /// With no line in reach.
    pub(crate) const FAR: Self = Self {
        edge_m: f32::MAX,
        plain_m: f32::MAX,
        level_m: 0.0,
        depth_m: 0.0,
        flow: Vec2::ZERO,
        trace: 0.0,
        crop: 0.0,
    };
}

/// Samples that follow each other, field for field as in [`Near`].
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub edge_m: Lanes,
    pub plain_m: Lanes,
    /// This and the flow are weighted sums until all lines are in.
    pub level_m: Lanes,
    pub flow: [Lanes; 2],
    pub weight: Lanes,
    pub depth_m: Lanes,
    /// The distance to a lake's shore.
    pub shore_m: Lanes,
    pub trace: Lanes,
    pub crop: Lanes,
}

impl Block {
    pub const FAR: Self = Self {
        edge_m: [f32::MAX; LANES],
        plain_m: [f32::MAX; LANES],
        level_m: [0.0; LANES],
        flow: [[0.0; LANES]; 2],
        weight: [0.0; LANES],
        depth_m: [0.0; LANES],
        shore_m: [f32::MAX; LANES],
        trace: [0.0; LANES],
        crop: [0.0; LANES],
    };

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Near {
        Near {
            edge_m: self.edge_m[lane],
            plain_m: self.plain_m[lane],
            level_m: self.level_m[lane],
            depth_m: self.depth_m[lane],
            flow: Vec2::new(self.flow[0][lane], self.flow[1][lane]),
            trace: self.trace[lane],
            crop: self.crop[lane],
        }
    }

    /// Turns the sums into means.
    #[inline(always)]
    pub fn finish(&mut self) {
        let divisors = self.weight.map(|weight| if weight > 0.0 { weight } else { 1.0 });
        let [flow_x, flow_z] = &mut self.flow;
        for sums in [&mut self.level_m, flow_x, flow_z] {
            sums.iter_mut().zip(divisors).for_each(|(sum, divisor)| *sum /= divisor);
        }
    }
}

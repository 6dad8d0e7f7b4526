//! The values that a distance field holds for each sample, and their storage in blocks, which lets a segment be added
//! to several samples at once with SIMD.

use glam::Vec2;

pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f32; LANES];

/// One sample of a distance field, which describes the rivers, lakes or roads near that sample.
#[derive(Debug, Clone, Copy)]
pub struct DistanceSample {
    /// The distance to the nearest edge of water or a road. It is negative inside the water or road.
    pub edge_m: f32,
    /// The signed distance to the outer edge of the flat ground beside the water or road.
    pub(super) plain_m: f32,
    /// The water level or road height, as a weighted mean over the nearby segments. Nearer segments weigh much more,
    /// which keeps the value exact on a polyline and free of steps between polylines.
    pub level_m: f32,
    /// The minimum depth of the water.
    pub(super) depth_m: f32,
    /// The water's velocity. Its length is at most 1, which it reaches in a waterfall.
    pub flow: Vec2,
    /// How strongly a river or road is drawn at this sample, from 0 to 1. It is above 0 even if the river or road is
    /// narrower than a cell.
    pub trace: f32,
    /// In a field, a value above 0 and up to 1 that selects the crop. Elsewhere it is 0.
    pub crop: f32,
}

impl DistanceSample {
    /// The values of a sample that has no polyline within reach.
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

/// [`LANES`] consecutive samples as a structure of arrays. The fields are those of [`DistanceSample`], and two that are
/// only needed while the field is built.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub edge_m: Lanes,
    pub plain_m: Lanes,
    /// `level_m` and `flow` are weighted sums until [`Block::finish`] divides them by `weight`.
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
    pub fn lane(&self, lane: usize) -> DistanceSample {
        DistanceSample {
            edge_m: self.edge_m[lane],
            plain_m: self.plain_m[lane],
            level_m: self.level_m[lane],
            depth_m: self.depth_m[lane],
            flow: Vec2::new(self.flow[0][lane], self.flow[1][lane]),
            trace: self.trace[lane],
            crop: self.crop[lane],
        }
    }

    /// Turns the weighted sums into weighted means, once all segments have been added.
    #[inline(always)]
    pub fn finish(&mut self) {
        let divisors = self.weight.map(|weight| if weight > 0.0 { weight } else { 1.0 });
        let [flow_x, flow_z] = &mut self.flow;
        for sums in [&mut self.level_m, flow_x, flow_z] {
            sums.iter_mut().zip(divisors).for_each(|(sum, divisor)| *sum /= divisor);
        }
    }
}

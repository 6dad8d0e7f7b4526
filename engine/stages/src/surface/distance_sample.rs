//! The values that a distance field holds for each sample, and their storage as a structure of arrays, which lets a
//! segment be added to several samples at once with SIMD.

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

/// The fields of every [`DistanceSample`] of a rectangle, and two that are only needed while it is built. Each array has
/// [`LANES`] spare values at its end, so that a whole vector can start at any sample.
#[derive(Default)]
pub(super) struct Samples {
    pub edge_m: Vec<f32>,
    pub plain_m: Vec<f32>,
    /// `level_m` and `flow` are weighted sums until [`Samples::finish`] divides them by `weight`.
    pub level_m: Vec<f32>,
    pub weight: Vec<f32>,
    /// Each of the remaining arrays is empty until something writes to it, since most fields need only a few of them.
    pub flow: [Vec<f32>; 2],
    pub depth_m: Vec<f32>,
    pub trace: Vec<f32>,
    pub crop: Vec<f32>,
    /// The distance to a lake's shore.
    pub shore_m: Vec<f32>,
}

/// Returns the lanes of `values` that start at sample `first`.
#[inline(always)]
pub(super) fn lanes_at(values: &mut [f32], first: usize) -> &mut Lanes {
    values[first..].first_chunk_mut().expect("the array has spare values")
}

impl Samples {
    pub fn is_empty(&self) -> bool {
        self.edge_m.is_empty()
    }

    /// Allocates the arrays that every field has, for `count` samples, unless that has been done.
    #[inline(always)]
    pub fn allocate(&mut self, count: usize) {
        if self.is_empty() {
            [self.edge_m, self.plain_m] = [f32::MAX; 2].map(|far| vec![far; count + LANES]);
            [self.level_m, self.weight] = [0.0; 2].map(|zero| vec![zero; count + LANES]);
        }
    }

    /// Allocates the arrays that only the exact cut has, unless that has been done.
    #[inline(always)]
    pub fn allocate_cut(&mut self) {
        if self.trace.is_empty() {
            let [flow_x, flow_z] = &mut self.flow;
            for values in [flow_x, flow_z, &mut self.depth_m, &mut self.trace] {
                values.resize(self.edge_m.len(), 0.0);
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> DistanceSample {
        let or_zero = |values: &[f32]| values.get(index).copied().unwrap_or(0.0);
        DistanceSample {
            edge_m: self.edge_m[index],
            plain_m: or_zero(&self.plain_m),
            level_m: or_zero(&self.level_m),
            depth_m: or_zero(&self.depth_m),
            flow: Vec2::new(or_zero(&self.flow[0]), or_zero(&self.flow[1])),
            trace: or_zero(&self.trace),
            crop: or_zero(&self.crop),
        }
    }

    /// Turns the weighted sums into weighted means, once all segments have been added.
    #[inline(always)]
    pub fn finish(&mut self) {
        let [flow_x, flow_z] = &mut self.flow;
        for sums in [&mut self.level_m, flow_x, flow_z] {
            for (sum, weight) in sums.iter_mut().zip(&self.weight) {
                *sum /= if *weight > 0.0 { *weight } else { 1.0 };
            }
        }
        self.weight = Vec::new();
        self.shore_m = Vec::new();
    }
}

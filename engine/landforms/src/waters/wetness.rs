//! Derives the ground's wetness and soil depth from the drainage, and encodes catchment areas as bytes.

use super::drainage::Drainage;
use crate::nodes::Nodes;
use std::sync::LazyLock;
use thalweg_kernels::math::{Ramp, blur, byte, from_byte, lerp};

/// Wetness depends on the height above the nearest drainage (HAND; Rennó and others, 2008). A node with a larger
/// catchment than this counts as a stream.
const STREAM_KM2: f32 = 1.5;
/// The height above the nearest stream that halves the wetness.
const HALF_WET_M: f32 = 9.0;
/// A slope of 1 in this many also halves the wetness.
const HALF_WET_RUN: f32 = 9.0;
/// Soil is deepest where the slope is gentle and the catchment is large, because sediment collects there.
const SOIL_BY_SLOPE: Ramp = Ramp(0.7, 0.0);
const SOIL_BY_CATCHMENT_KM2: Ramp = Ramp(0.0, 1.0);
const SOIL_ON_DIVIDES: f32 = 0.7;
/// A flow byte spans this many doublings of the catchment area, from a minimum that is a little less than one node's
/// area.
const FLOW_DOUBLINGS: f32 = 15.0;
const MIN_FLOW_KM2: f32 = 0.02;

/// The wetness and the soil depth of each node, each from 0 to 1.
pub struct WetnessAndSoil {
    pub wetness: Vec<f32>,
    pub soil: Vec<f32>,
}

impl WetnessAndSoil {
    /// `defaults` holds the wetness and the soil depth of the nodes that have no receiver. A blur spreads these values
    /// onto the neighbouring land nodes.
    pub fn new(nodes: &Nodes, drainage: &Drainage, areas_km2: &[f32], defaults: [f32; 2]) -> Self {
        let [mut wetness, mut soil] = defaults.map(|value| vec![value; areas_km2.len()]);
        let mut above_stream_m = vec![0.0; areas_km2.len()];
        for node in drainage.upstream_order() {
            let slope = drainage.slope(node);
            if areas_km2[node] <= STREAM_KM2 {
                above_stream_m[node] = above_stream_m[drainage.receiver(node)] + slope * drainage.lengths_m[node];
            }
            wetness[node] = 1.0 / (1.0 + above_stream_m[node] / HALF_WET_M) / (1.0 + slope * HALF_WET_RUN);
            soil[node] =
                SOIL_BY_SLOPE.at(slope) * lerp(SOIL_ON_DIVIDES, 1.0, SOIL_BY_CATCHMENT_KM2.at(areas_km2[node]));
        }
        blur(&mut wetness, nodes.width);
        blur(&mut soil, nodes.width);
        Self { wetness, soil }
    }
}

/// Encodes a catchment area as a byte, on a logarithmic scale.
pub fn flow_byte(area_km2: f32) -> u8 {
    byte(libm::log2f(area_km2.max(MIN_FLOW_KM2) / MIN_FLOW_KM2) / FLOW_DOUBLINGS)
}

/// Decodes the catchment area from a flow byte.
pub fn catchment_km2(flow_byte: u8) -> f32 {
    static TABLE: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| MIN_FLOW_KM2 * libm::exp2f(from_byte(byte as u8) * FLOW_DOUBLINGS))
    });
    TABLE[usize::from(flow_byte)]
}

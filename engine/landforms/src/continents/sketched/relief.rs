//! Erodes a sketch's target surface by the stream power law, from coarse nodes to fine.
//!
//! The uplift at each node is in proportion to how far the ground lies below the target surface, so the steady slope is
//! `(target - height) / (maturity · √area)`. A low maturity leaves the target standing between narrow valleys, as on a
//! plateau or a volcano. A high one leaves none of it, and gives a mountain range. Each summit's part of the target has a
//! gain, which is adjusted after every sweep until the summit has its height.

use super::channels::Channels;
use super::fields::{Fields, NONE};
use super::frame::Frame;
use crate::continents::relief::{MIN_SLOPE, SHORE_M, gravel_factor};
use crate::nodes::Nodes;
use crate::sea::DEEP_SEA_M;
use crate::stream_power::{self, Link, Resolution, SlopeLaw, Summit};
use crate::waters::drainage::Drainage;
use std::ops::Range;
use thalweg_config::recipe::Continents;
use thalweg_kernels::math::{Ramp, lerp, smoothstep, tan_deg};

/// The noise of the rock's hardness, of the hill country and of the coves: a wavelength, and a number of octaves. The
/// last two wavelengths, and the coves' depth, are in spacings of the finest nodes.
const HARDNESS: (f32, u32) = (1500.0, 4);
const HILL_COUNTRY: (f32, u32) = (125.0, 3);
const COVES: (f32, u32) = (14.0, 3);
const COVE_DEPTH: f32 = 3.0;
const HARDNESS_GAIN: f32 = 1.0;
const MIN_HARDNESS: f32 = 0.35;

// The sea floor.
const SHALLOWS_M: f32 = -1.5;
const SHELF_SLOPE: f32 = 0.035;
/// The sea floor falls to the open sea's between these distances from the coast, in spacings of the finest nodes.
const INSHORE: Ramp = Ramp(50.0, 8.0);

// The lowland, which has a uniform uplift like any continent's.
/// The factor on `continents.hills`, by the spacing of the finest nodes. It is low on a small sketch, so that no
/// generated hill rivals a drawn one.
const HILL_GAINS: Range<f32> = 0.3..0.7;
const HILL_GAIN_BY_SPACING_M: Ramp = Ramp(20.0, 320.0);
const PLAINS_UPLIFT: f32 = 0.25;
const HILLY: Ramp = Ramp(-0.25, 0.3);
const COASTAL_UPLIFT: f32 = 0.2;
/// The lowland reaches its full uplift this many node spacings from the sea, and loses it on a plateau or a mountain of
/// these heights.
const COAST_NODES: f32 = 20.0;
const LOWLAND_BELOW_M: Ramp = Ramp(90.0, 10.0);
/// Below this catchment, soil creep outweighs streams, so slopes flatten towards the divide and hilltops are round.
const CREEP_KM2: f32 = 0.002;
const MATURE: Ramp = Ramp(0.6, 2.0);

/// The talus slope is at least this multiple of the target surface's slope, so that it never keeps a summit from its
/// height. In a plateau's rock it is `CANYON_TALUS`.
const TALUS_MARGIN: f32 = 1.25;
const CANYON_TALUS: f32 = 1.25;
const CANYON_ABOVE_M: Ramp = Ramp(10.0, 80.0);
/// A drawn river has at least this maturity, so that it cuts a canyon through a plateau.
const RIVER_MATURITY: f32 = 5.0;
/// The ground of a drawn settlement is no steeper than this, within this distance of it. That fades out over this many
/// node spacings, up to a limit.
const SETTLED_SLOPE: f32 = 0.06;
const SETTLED_M: f32 = 140.0;
const SETTLED_FADE_NODES: f32 = 8.0;
const MAX_SETTLED_FADE_M: f32 = 800.0;
/// The ground around a drawn lake stands this far above it, and may fall away from there at a slope in this range, by
/// the square root of its catchment in km².
const RIM_M: f32 = 2.0;
const RIM_SLOPES: Range<f32> = 0.24..0.32;
/// A lake lifts an upland around itself, whose target surface starts at this multiple of the lake's level and falls at
/// this slope.
const UPLAND_LEVELS: f32 = 1.7;
const UPLAND_SLOPE: f32 = 0.17;

const FIRST_GAIN: f32 = 1.6;
const GAINS: Range<f32> = 0.2..30.0;
const GAIN_STEP: Range<f32> = 0.75..1.35;
/// Random height jitter in node spacings, on flat land and for each unit of the target's slope. It lets streams find
/// routes that the coarser resolution did not have.
const JITTER: [f32; 2] = [0.012, 0.9];

/// The inputs of the slope law at one land node.
#[derive(Clone, Copy, Default)]
struct NodeInputs {
    base_m: f32,
    rise_m: f32,
    /// The nearest drawn lake's level, and the distance to its shore.
    lake_m: [f32; 2],
    inland_m: f32,
    maturity: f32,
    hills: f32,
    talus: f32,
    owner: (u16, bool),
}

struct Law<'a> {
    fields: &'a Fields,
    inputs: &'a [NodeInputs],
    channels: &'a Channels,
    gains: &'a mut [f32],
    /// The height that each summit has reached in this sweep.
    reached_m: Vec<f32>,
    /// For each node below a drawn lake, the height above which the lake could not drain.
    ceilings_m: Vec<f32>,
}

/// Returns the finest nodes with their heights, and the drawn channels on them.
pub(super) fn solve_heights(shape: &Continents, frame: &Frame, fields: &Fields) -> (Nodes, Channels) {
    let mut gains = vec![FIRST_GAIN; fields.summits.len()];
    let mut solve = |coarser: Option<(Nodes, Channels)>, Resolution { spacing_m, iterations }| {
        let mut nodes = frame.nodes(spacing_m);
        let inputs = initialise(shape, frame, fields, &mut nodes, coarser.as_ref().map(|(nodes, _)| nodes));
        let channels = Channels::new(fields, &nodes);
        let reached_m = vec![0.0; gains.len()];
        let mut law =
            Law { fields, inputs: &inputs, channels: &channels, gains: &mut gains, reached_m, ceilings_m: Vec::new() };
        stream_power::solve(&mut law, &mut nodes, iterations);
        Some((nodes, channels))
    };
    frame.resolutions().fold(None, &mut solve).expect("a frame has resolutions")
}

/// Sets the heights of the sea floor and a first guess at those of the land, and returns the inputs of the slope law.
fn initialise(
    shape: &Continents,
    frame: &Frame,
    fields: &Fields,
    nodes: &mut Nodes,
    coarser: Option<&Nodes>,
) -> Vec<NodeInputs> {
    let canvas = fields.canvas;
    let count = nodes.heights.len();
    let noise = |name: &str, (wavelength_m, octaves): (f32, u32)| {
        frame.noise(name, wavelength_m, octaves, (0..count).map(|node| nodes.position(node)))
    };
    let coves = noise("coves", (COVES.0 * frame.spacing_m, COVES.1));
    let hardness = noise("hardness", HARDNESS);
    let hill_noise = noise("hills", (HILL_COUNTRY.0 * frame.spacing_m, HILL_COUNTRY.1));
    let talus = tan_deg(shape.talus_deg);
    let hills = shape.hills * lerp(HILL_GAINS.start, HILL_GAINS.end, HILL_GAIN_BY_SPACING_M.at(frame.spacing_m));
    let mut all = vec![NodeInputs::default(); count];
    for node in 0..count {
        let at = nodes.position(node);
        let corners = canvas.bilinear(at);
        let sample = |field: &[f32]| corners.iter().map(|(cell, weight)| field[*cell] * weight).sum::<f32>();
        let settlement_m = sample(&fields.settlements_m);
        let unsettled =
            smoothstep(0.0, (SETTLED_FADE_NODES * frame.spacing_m).min(MAX_SETTLED_FADE_M), settlement_m - SETTLED_M);
        let inland_m = sample(&fields.inland_m) + COVE_DEPTH * frame.spacing_m * coves[node] * unsettled;
        if inland_m <= 0.0 || frame.inset_m(at) < 2.0 * nodes.spacing_m {
            let shelf_m = (SHALLOWS_M + SHELF_SLOPE * inland_m.min(0.0)).max(DEEP_SEA_M);
            nodes.heights[node] = lerp(DEEP_SEA_M, shelf_m, INSHORE.at(-inland_m / frame.spacing_m));
            continue;
        }
        let cell = canvas.cell_at(at);
        let [base_m, rise_m] = [sample(&fields.base_m), sample(&fields.rise_m)];
        let target_m = |cell: usize| fields.base_m[cell] + fields.rise_m[cell];
        let [east, south] = [1, 2].map(|corner| target_m(corners[corner].0) - target_m(corners[0].0));
        let target_slope = (east * east + south * south).sqrt() / canvas.cell_m;
        let rock = (1.0 + HARDNESS_GAIN * hardness[node]).max(MIN_HARDNESS);
        let from_coast = lerp(COASTAL_UPLIFT, 1.0, smoothstep(0.0, COAST_NODES * frame.spacing_m, inland_m));
        let hilliness =
            lerp(PLAINS_UPLIFT, 1.0, HILLY.at(hill_noise[node])) * LOWLAND_BELOW_M.at(base_m + 0.3 * rise_m).max(0.1);
        let on_plateau = CANYON_ABOVE_M.at(base_m) * base_m / (base_m + 3.0 * rise_m + 1.0);
        let steepest = (lerp(talus, CANYON_TALUS, on_plateau) * rock).max(TALUS_MARGIN * target_slope.min(2.0));
        let level_m = fields.lake_levels_m.get(usize::from(fields.lakes[cell])).copied().unwrap_or(0.0);
        all[node] = NodeInputs {
            base_m,
            rise_m,
            lake_m: [level_m, (-sample(&fields.lake_inset_m) - 1.5 * nodes.spacing_m).max(0.0) * rock],
            inland_m,
            maturity: fields.maturity(cell) / rock,
            hills: hills * hilliness * from_coast * rock,
            talus: lerp(SETTLED_SLOPE, steepest, unsettled),
            owner: fields.owners[cell],
        };
        let guess_m = coarser.map_or(base_m + rise_m + 0.01 * inland_m, |coarser| coarser.height_at(at).max(0.0));
        let jitter = JITTER[0] + JITTER[1] * target_slope.min(0.35);
        nodes.heights[node] = SHORE_M + guess_m + frame.rng_at(at, nodes.spacing_m).unit(0) * nodes.spacing_m * jitter;
    }
    all
}

impl Law<'_> {
    fn level_m(&self, node: usize) -> Option<f32> {
        self.fields.lake_levels_m.get(usize::from(self.channels.lakes[node])).copied()
    }

    /// Limits the heights below each lake to an even descent to the sea, or to the next lake that is lower.
    fn set_ceilings(&mut self, drainage: &Drainage) {
        self.ceilings_m = vec![f32::MAX; self.inputs.len()];
        for &outlet in &self.channels.outlets {
            let Some(level_m) = self.level_m(outlet) else { continue };
            let lower_lake_m = |node: usize| self.level_m(node).filter(|other_m| *other_m < level_m);
            let next = |node: &usize| {
                Some(drainage.receiver(*node)).filter(|next| next != node && lower_lake_m(*node).is_none())
            };
            let path: Vec<usize> = std::iter::successors(Some(outlet), next).collect();
            let end_m = lower_lake_m(path[path.len() - 1]).unwrap_or(SHORE_M);
            for (step, node) in path.iter().enumerate().take(path.len() - 1) {
                let ceiling_m = lerp(level_m, end_m, step as f32 / path.len() as f32);
                self.ceilings_m[*node] = self.ceilings_m[*node].min(ceiling_m);
            }
        }
    }
}

impl SlopeLaw for Law<'_> {
    const LAST_SWEEPS: usize = 3;

    fn route(&mut self, nodes: &Nodes) -> Drainage {
        let drainage = self.channels.route(nodes);
        self.set_ceilings(&drainage);
        drainage
    }

    #[inline]
    fn height_m(&mut self, Link { node, receiver, receiver_m, length_m, area_km2 }: Link, drainage: &Drainage) -> f32 {
        let below_m = receiver_m.unwrap_or(SHORE_M);
        let lowest_m = below_m + 1e-3;
        if let Some(level_m) = self.level_m(node) {
            let is_outlet = self.channels.lakes[receiver] != self.channels.lakes[node];
            return if is_outlet { level_m.min(self.ceilings_m[node]).max(lowest_m) } else { below_m };
        }
        let inputs = self.inputs[node];
        let (owner, is_measured) = (usize::from(inputs.owner.0), inputs.owner.1);
        let gain = if inputs.owner.0 == NONE { 1.0 } else { self.gains[owner] };
        let maturity =
            if self.channels.rivers[node] == 0 { inputs.maturity } else { inputs.maturity.max(RIVER_MATURITY) };
        // Soil rounds the hilltops and gravel fills the valley floors of mature land, but a canyon is bare rock.
        let softness = MATURE.at(maturity);
        let root_km = |softness: f32| (area_km2 + CREEP_KM2 * softness) / area_km2.sqrt();
        let [level_m, from_lake_m] = inputs.lake_m;
        let upland_m = UPLAND_LEVELS * (level_m - inputs.base_m) - UPLAND_SLOPE * from_lake_m;
        let shortfall_m = (inputs.base_m + (gain * inputs.rise_m).max(upland_m) - below_m).max(0.0);
        let steady_slope =
            shortfall_m / (1000.0 * maturity * root_km(softness) + length_m) + inputs.hills / root_km(1.0);
        let gravel = lerp(1.0, gravel_factor(area_km2, drainage.areas_km2[receiver]), softness);
        let height_m = below_m + (steady_slope.min(inputs.talus) * gravel).max(MIN_SLOPE) * length_m;
        if is_measured {
            self.reached_m[owner] = self.reached_m[owner].max(height_m);
        }
        let rim_slope = lerp(RIM_SLOPES.start, RIM_SLOPES.end, (2.0 * area_km2.sqrt()).min(1.0));
        let rim_m = (level_m + RIM_M - rim_slope * from_lake_m)
            .min((level_m + RIM_M) * inputs.inland_m / (inputs.inland_m + from_lake_m));
        height_m.max(rim_m).min(self.ceilings_m[node]).max(lowest_m)
    }

    fn adjust_gain(&mut self, _: Summit, _: bool) {
        for ((gain, reached_m), summit) in self.gains.iter_mut().zip(&mut self.reached_m).zip(&self.fields.summits) {
            // A summit that is too small for the coarse nodes has reached no height yet.
            if *reached_m > 0.0 {
                let ratio = summit.height_m / std::mem::take(reached_m);
                *gain = (*gain * (ratio * ratio.sqrt()).clamp(GAIN_STEP.start, GAIN_STEP.end))
                    .clamp(GAINS.start, GAINS.end);
            }
        }
    }
}

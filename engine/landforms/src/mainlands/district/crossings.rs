//! Where bridges cross a district's border, and where rivers meet in it. Both follow from the continent alone.

use super::valleys::{Valley, Valleys};
use super::waters::FOREIGN;
use crate::mainlands::continent::corners;
use crate::mainlands::trunks::Reach;
use crate::polylines::{Kind, Point};
use crate::sites::network::{self, Crossing};
use glam::Vec2;
use thalweg_kernels::math::along_segment;

/// The share of the reaches on a border that have a bridge, at this many villages to 1,000 km² and more.
const BRIDGED: f32 = 0.42;
const FULLY_SETTLED: f32 = 10.0;
/// A bridge ends this far from the water, on the floor, and its deck lies this far over the water.
const ABUTMENT_M: f32 = 16.0;
const DECK_M: f32 = 2.0;
/// There is none where the hills rise higher than this over the river, or above this height, as no road would reach it.
const HIGHEST_WALLS_M: f32 = 520.0;
const HIGHEST_M: f32 = 1500.0;
/// Nor is there one in a gorge.
const STEEPEST_RIVER: f32 = 0.03;
const NARROWEST_FLOOR_M: f32 = 40.0;

/// A town stands where a tributary with this much runoff comes in, or a river with this much meets the sea or a lake.
const CONFLUENCE_KM2: f32 = 220.0;
const MOUTH_KM2: f32 = 300.0;

pub fn bridges(valleys: &Valleys, reaches: &[Option<Reach>]) -> Vec<Crossing> {
    let on_border = valleys.all.iter().zip(reaches).filter(|(valley, _)| valley.is_border);
    on_border.filter_map(|(valley, reach)| bridge(valleys, valley, reach.as_ref()?)).collect()
}

fn bridge(valleys: &Valleys, valley: &Valley, reach: &Reach) -> Option<Crossing> {
    let mainland = valleys.mainland;
    let node = valley.upper_end?;
    let below = mainland.receiver(node);
    let from = mainland.nodes.position(node);
    let chord = mainland.nodes.position(below) - from;
    let level_m = mainland.level_m(node);
    let chance = BRIDGED * (mainland.rules.sites.villages / FULLY_SETTLED).min(1.0);
    let is_bridged = mainland.rng.named("bridges").with(node as u64).unit(0) < chance
        && reach.kind == Kind::Reach
        && !mainland.is_in_delta(node)
        && !mainland.is_in_lake(node)
        && !mainland.is_in_lake(below)
        && valley.points[valley.points.len() / 2].plain_m > NARROWEST_FLOOR_M
        && level_m < HIGHEST_M
        && mainland.fields.at(from).tops_m - level_m < HIGHEST_WALLS_M
        && level_m - mainland.level_m(below) < STEEPEST_RIVER * chord.length();
    if !is_bridged {
        return None;
    }

    // The first place past its middle where the river crosses its axis, so that each bank is near to its own district.
    let aside_m = |point: &Point| {
        let offsets = valley.points.windows(2).map(|pair| {
            let offset = point.at - pair[0].mix(pair[1], along_segment(point.at, pair[0].at, pair[1].at)).at;
            offset.length().copysign((pair[1].at - pair[0].at).perp_dot(offset))
        });
        offsets.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    };
    let count = reach.points.len();
    let middle = &reach.points[count * 2 / 5..count * 4 / 5];
    let pair = middle.windows(2).find(|pair| aside_m(&pair[0]) < -0.5 && aside_m(&pair[1]) >= -0.5)?;
    let river = pair[0].mix(pair[1], 0.5);

    let own_side = valley.edge.sides.into_iter().find(|side| mainland.tile_of(*side) == Some(valleys.tile))?;
    let apex = corners(&mainland.nodes, own_side).into_iter().find(|corner| !valley.edge.ends.contains(corner))?;
    let side = chord.perp_dot(mainland.nodes.position(apex) - from).signum();
    let out = (pair[1].at - pair[0].at).normalize().perp() * side * (river.half_width_m + ABUTMENT_M);
    Some(Crossing {
        ends: network::crossing([river.at + out, river.at - out], pair[0].level_m + DECK_M),
        group: if valley.is_own { 0 } else { FOREIGN },
        is_built_here: valley.is_own,
    })
}

/// Those at the ends of its own reaches.
pub fn meetings(valleys: &Valleys, reaches: &[Option<Reach>]) -> Vec<Vec2> {
    let meeting = |(valley, reach): (&Valley, &Option<Reach>)| {
        let reach = reach.as_ref().filter(|reach| valley.is_own && reach.kind != Kind::Reach)?;
        let least_km2 = if reach.kind == Kind::RiverToRiver { CONFLUENCE_KM2 } else { MOUTH_KM2 };
        (valleys.mainland.runoff_km2[valley.upper_end?] > least_km2).then_some(reach.points.last()?.at)
    };
    valleys.all.iter().zip(reaches).filter_map(meeting).collect()
}

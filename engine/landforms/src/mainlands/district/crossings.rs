//! Finds the bridges across a district's border, and the confluences and river mouths that attract towns. Both are
//! functions of the continent alone, so neighbouring districts agree on them.

use super::valleys::{Valley, Valleys};
use super::waters::FOREIGN_GROUP;
use crate::mainlands::continent::vertices;
use crate::mainlands::trunks::Reach;
use crate::polylines::{Kind, Point};
use crate::sites::network::{self, Crossing};
use glam::Vec2;
use thalweg_kernels::math::along_segment;

/// The probability that a suitable reach on a border has a bridge.
const BRIDGE_CHANCE: f32 = 0.42;
/// With fewer villages per 1,000 km² than this, the probability of a bridge falls in proportion.
const FULL_VILLAGE_DENSITY: f32 = 10.0;
/// A bridge ends on the valley floor, this far from the water's edge.
const ABUTMENT_M: f32 = 16.0;
/// The height of a bridge's deck above the water.
const DECK_M: f32 = 2.0;
/// No bridge is built where the hilltops are more than this above the river, or where the water level is above
/// `MAX_LEVEL_M`, because no road would reach it.
const MAX_WALLS_M: f32 = 520.0;
const MAX_LEVEL_M: f32 = 1500.0;
/// No bridge is built in a gorge: where the river is steeper than this, or the floor's half width is under
/// `MIN_FLOOR_M`.
const MAX_RIVER_SLOPE: f32 = 0.03;
const MIN_FLOOR_M: f32 = 40.0;

/// A confluence attracts a town if the tributary has more runoff than this.
const CONFLUENCE_KM2: f32 = 220.0;
/// A river's mouth in the sea or a lake attracts a town if the river has more runoff than this.
const MOUTH_KM2: f32 = 300.0;

pub fn bridges(valleys: &Valleys, reaches: &[Option<Reach>]) -> Vec<Crossing> {
    let on_border = valleys.all.iter().zip(reaches).filter(|(valley, _)| valley.is_border);
    on_border.filter_map(|(valley, reach)| bridge(valleys, valley, reach.as_ref()?)).collect()
}

fn bridge(valleys: &Valleys, valley: &Valley, reach: &Reach) -> Option<Crossing> {
    let mainland = valleys.mainland;
    let node = valley.upper_end?;
    let receiver = mainland.receiver(node);
    let from = mainland.nodes.position(node);
    let chord = mainland.nodes.position(receiver) - from;
    let level_m = mainland.level_m(node);
    let chance = BRIDGE_CHANCE * (mainland.params.sites.villages / FULL_VILLAGE_DENSITY).min(1.0);
    let is_bridged = mainland.rng.named("bridges").with(node as u64).unit(0) < chance
        && reach.kind == Kind::Reach
        && !mainland.is_in_delta(node)
        && !mainland.is_in_lake(node)
        && !mainland.is_in_lake(receiver)
        && valley.points[valley.points.len() / 2].plain_m > MIN_FLOOR_M
        && level_m < MAX_LEVEL_M
        && mainland.fields.at(from).hilltops_m - level_m < MAX_WALLS_M
        && level_m - mainland.level_m(receiver) < MAX_RIVER_SLOPE * chord.length();
    if !is_bridged {
        return None;
    }

    // Put the bridge at the first point, from about the middle of the reach on, where the river crosses the valley's
    // axis. There each bank is close to its own district.
    let lateral_m = |point: &Point| {
        let offsets = valley.points.windows(2).map(|pair| {
            let offset = point.at - pair[0].mix(pair[1], along_segment(point.at, pair[0].at, pair[1].at)).at;
            offset.length().copysign((pair[1].at - pair[0].at).perp_dot(offset))
        });
        offsets.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    };
    let count = reach.points.len();
    let middle = &reach.points[count * 2 / 5..count * 4 / 5];
    let pair = middle.windows(2).find(|pair| lateral_m(&pair[0]) < -0.5 && lateral_m(&pair[1]) >= -0.5)?;
    let river = pair[0].mix(pair[1], 0.5);

    let own_side = valley.edge.sides.into_iter().find(|side| mainland.tile_of(*side) == Some(valleys.tile))?;
    let apex = vertices(&mainland.nodes, own_side).into_iter().find(|vertex| !valley.edge.ends.contains(vertex))?;
    let side = chord.perp_dot(mainland.nodes.position(apex) - from).signum();
    let out = (pair[1].at - pair[0].at).normalize().perp() * side * (river.half_width_m + ABUTMENT_M);
    Some(Crossing {
        ends: network::crossing([river.at + out, river.at - out], pair[0].level_m + DECK_M),
        group: if valley.is_own { 0 } else { FOREIGN_GROUP },
        is_built_here: valley.is_own,
    })
}

/// Returns the large confluences and river mouths at the ends of the reaches that this district owns.
pub fn junctions(valleys: &Valleys, reaches: &[Option<Reach>]) -> Vec<Vec2> {
    let junction = |(valley, reach): (&Valley, &Option<Reach>)| {
        let reach = reach.as_ref().filter(|reach| valley.is_own && reach.kind != Kind::Reach)?;
        let min_km2 = if reach.kind == Kind::RiverToRiver { CONFLUENCE_KM2 } else { MOUTH_KM2 };
        (valleys.mainland.runoff_km2[valley.upper_end?] > min_km2).then_some(reach.points.last()?.at)
    };
    valleys.all.iter().zip(reaches).filter_map(junction).collect()
}

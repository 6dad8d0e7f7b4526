//! Lays a settlement out as a town, for the recipe key `sites.towns`: a square, houses along the lanes, walled yards,
//! a mill or a quay, and hedged fields. The sizes were chosen by eye.

mod fields;
mod lots;
mod square;
mod styles;
mod waterside;

pub(crate) use styles::follow_climate;

use super::houses::{OUTSKIRTS_M, SettlementBuilder};
use super::roads;
use crate::features::{Features, PlaceKind};
use crate::polylines::{Kind, Point};
use lots::Lots;
use thalweg_config::recipe::Sites;

/// Whether a generated settlement is dropped, because towns must be on a road.
pub(super) fn is_left_out(sites: &Sites, features: &Features, centre: Point) -> bool {
    sites.towns && features.polylines.nearest(centre.at, roads::STEP_M, |kind| kind == Kind::Road).is_none()
}

/// Builds a settlement in the recipe's manner. Returns the radius within which a player has reached it.
pub(super) fn build_settlement(sites: &Sites, mut builder: SettlementBuilder, centre: Point, kind: PlaceKind) -> f32 {
    if !sites.towns {
        return builder.build_scattered(centre, kind);
    }
    let radius_m = builder.add_lanes(centre, kind);
    let mut lots = Lots::new(builder, centre);
    waterside::add(&mut lots);
    let frontage = lots.builder.frontage(centre.at, radius_m);
    square::add(&mut lots, kind);
    lots.line_streets(&frontage, radius_m);
    lots.add_yards();
    fields::add(&mut lots, radius_m, frontage.first().map_or(glam::Vec2::X, |(_, direction)| *direction));
    radius_m + OUTSKIRTS_M
}

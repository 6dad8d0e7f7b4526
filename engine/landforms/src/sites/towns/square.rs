//! Lays out a town's square, with the inn and other houses around it, and a well and market stalls on it.

use super::lots::{Lot, Lots};
use crate::features::PlaceKind;
use crate::model::Model;
use crate::polylines::{Kind, Point};
use crate::sites::houses::is_street;
use crate::sites::roads;
use glam::Vec2;
use thalweg_kernels::math::bearing;

/// The radius of the square and its number of stalls, in a village and in a town.
const SIZES: [(f32, usize); 2] = [(11.0, 2), (17.0, 6)];
const STEP_DEG: usize = 6;
/// A building that finds no room on the square's edge tries rings that are this much farther out.
const RING_STEP_M: f32 = 3.0;
const INN_RINGS: u32 = 25;
const TOWER_RINGS: u32 = 8;

pub(super) fn add(lots: &mut Lots, kind: PlaceKind) {
    let is_town = kind == PlaceKind::Town;
    let (radius_m, stalls) = SIZES[usize::from(is_town)];
    let centre = lots.centre;
    let first_deg = lots.builder.rng.within(0.0..360.0);
    let directions = move || (0..360).step_by(STEP_DEG).map(move |degrees| bearing(first_deg + degrees as f32));
    let face_square = |lots: &mut Lots, model: Model, rings: u32| {
        let mut spots = (0..rings).flat_map(|ring| directions().map(move |out| (ring, out)));
        spots.any(|(ring, out)| {
            let at = centre.at + out * (radius_m + model.footprint_m()[1] + 1.0 + RING_STEP_M * ring as f32);
            let street = lots.builder.features.polylines.nearest(at, radius_m, is_street);
            let level_m = street.filter(|_| ring > 0).map_or(centre.level_m, |(street, _)| street.level_m);
            lots.try_house(model, at, out.perp(), level_m)
        })
    };
    face_square(lots, Model::Inn, INN_RINGS);
    if is_town {
        face_square(lots, Model::Tower, TOWER_RINGS);
    }
    while face_square(lots, Model::Farmhouse, 1) || face_square(lots, Model::Cottage, 1) {}

    for model in [Model::Well].into_iter().chain(std::iter::repeat_n(Model::Stall, stalls)) {
        let rings = [0.55, 0.75].into_iter().skip(usize::from(model == Model::Stall));
        let spots =
            rings.flat_map(|fraction| directions().map(move |out| (centre.at + out * fraction * radius_m, out.perp())));
        let mut lots_on_square =
            spots.map(|(at, axis)| Lot { at, axis, half_m: Vec2::from(model.footprint_m()) + 0.1 });
        if let Some(lot) = lots_on_square.find(|lot| lots.is_vacant(*lot)) {
            lots.add_fixture(model, lot.at, lot.axis, centre.level_m);
            lots.taken.push(Lot { half_m: lot.half_m + 0.8, ..lot });
        }
    }

    // The paving is a very short and wide lane.
    let paving = Point::new(centre.at, centre.level_m, radius_m, roads::VERGE_M);
    lots.builder.features.polylines.add(Kind::Lane, 0, &[Point { at: centre.at + Vec2::X, ..paving }, paving]);
    lots.taken.push(Lot { at: centre.at, axis: Vec2::X, half_m: Vec2::splat(0.8 * radius_m) });
}

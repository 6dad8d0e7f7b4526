//! Tests that the continent and district tiers fit together. `engine/tests/engine/terra.rs` tests the final terrain.

use super::continent::{self, Mainland};
use super::district::{self, District};
use super::hillslopes::FINEST_M;
use super::params::{OVERHANG_M, Params, TILE_M, tile_at, tile_centre};
use super::trunks::Reach;
use crate::features::PlaceKind;
use crate::layout::HOME;
use crate::polylines::Kind;
use glam::{DVec2, I64Vec2, IVec2};
use std::sync::LazyLock;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_recipes::{Recipe, spec_of};

fn solve(seed: u64, changes: &[(&str, &str)]) -> Mainland {
    let mut recipe = Recipe::load("terra").unwrap();
    changes.iter().for_each(|(key, value)| recipe.set(key, value).unwrap());
    continent::solve(&Params::new(spec_of(&recipe), Rng(seed)), HOME, SimdLevel::new(), crate::Fork::SERIAL)
}

static MAINLANDS: LazyLock<Vec<Mainland>> = LazyLock::new(|| (1..=4).map(|seed| solve(seed, &[])).collect());

fn land(mainland: &Mainland) -> impl Iterator<Item = usize> {
    (0..mainland.receivers.len()).filter(|node| mainland.is_land(*node))
}

fn greatest_mouth(mainland: &Mainland) -> usize {
    let mouths = land(mainland).filter(|node| mainland.is_mouth(*node));
    mouths.max_by(|a, b| mainland.runoff_km2[*a].total_cmp(&mainland.runoff_km2[*b])).unwrap()
}

/// Solves the district of the tile that contains `at`, and those of the eight tiles around it.
fn districts(mainland: &Mainland, at: DVec2) -> Vec<(IVec2, District)> {
    let tiles = (0..9).map(|index| tile_at(at) + IVec2::new(index % 3 - 1, index / 3 - 1));
    tiles.map(|tile| (tile, district::solve(mainland, tile, false, SimdLevel::new()))).collect()
}

#[test]
fn every_node_on_land_has_one_district_which_stays_within_its_overhang() {
    for mainland in MAINLANDS.iter() {
        for at in
            [continent::start::choose(mainland, SimdLevel::new()), mainland.world_position(greatest_mouth(mainland))]
        {
            let districts = districts(mainland, at);
            let corner = tile_at(at).as_dvec2() * TILE_M;
            let side = (TILE_M / f64::from(FINEST_M)) as i64;
            for index in 0..side * side {
                let node = corner + I64Vec2::new(index % side, index / side).as_dvec2() * f64::from(FINEST_M);
                let owns = |district: &District| district.grid.nearest(node).is_some_and(|cell| cell.is_own != 0);
                let owners =
                    districts.iter().filter(|(_, district)| !district.grid.cells.is_empty() && owns(district)).count();
                assert!(owners == 1 || (owners == 0 && mainland.rough_height_m(node) < -10.0), "{owners} own {node}");
            }
            for (tile, District { features, .. }) in &districts {
                for point in features.polylines.lines().flat_map(|(_, points)| points) {
                    let out_m = (features.to_world(point.at) - tile_centre(*tile)).abs().max_element() - TILE_M / 2.0;
                    assert!(out_m < OVERHANG_M, "a line of {tile} lies {out_m} m outside it");
                }
            }
        }
    }
}

#[test]
fn each_reach_begins_where_the_last_ended_and_none_rises() {
    for mainland in MAINLANDS.iter() {
        let mut joints = 0;
        for node in
            land(mainland).filter(|node| node % 7 == 0 || mainland.is_in_delta(*node) || mainland.is_in_lake(*node))
        {
            let Some(reach) = Reach::of(mainland, node, SimdLevel::new()) else { continue };
            let name = mainland.world_position(node);
            assert!(reach.points.windows(2).all(|pair| pair[1].level_m <= pair[0].level_m), "{name}");
            let last = reach.points[reach.points.len() - 1];
            let end = reach.origin + last.at.as_dvec2();
            match reach.kind {
                Kind::RiverToSea => assert_eq!(last.level_m, 0.0, "{name}"),
                Kind::RiverToLake => {
                    assert_eq!(
                        mainland.features.polylines.lake_at(mainland.features.to_local(end)),
                        Some(last.level_m),
                        "{name}"
                    )
                }
                Kind::RiverToRiver => assert!(mainland.has_river(mainland.receiver(node)), "{name}"),
                _ => {
                    let next = Reach::of(mainland, mainland.receiver(node), SimdLevel::new()).unwrap();
                    let first = next.points[0];
                    assert_eq!((next.origin + first.at.as_dvec2(), first.level_m), (end, last.level_m), "{name}");
                    joints += 1;
                }
            }
        }
        assert!(joints > 2000);
    }
}

#[test]
fn great_rivers_are_wide_wind_leave_oxbows_and_end_in_deltas_or_estuaries() {
    let mut forks = 0;
    let mut estuaries = 0;
    for mainland in MAINLANDS.iter() {
        let stem = std::iter::successors(Some(greatest_mouth(mainland)), |node| mainland.main_donor(*node));
        let reaches: Vec<Reach> = stem.filter_map(|node| Reach::of(mainland, node, SimdLevel::new())).collect();
        let spring_m = reaches[reaches.len() - 1].points[0].half_width_m;
        assert!(reaches[1].points[0].half_width_m > 60.0 && spring_m < 3.0);
        assert!(reaches.iter().any(|reach| !reach.oxbows.is_empty()));
        let sinuosity = |Reach { points, .. }: &Reach| {
            points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum::<f32>()
                / points[0].at.distance(points[points.len() - 1].at)
        };
        assert!(reaches.iter().filter(|reach| sinuosity(reach) > 1.35).count() * 5 > reaches.len());
        assert!(mainland.features.places.iter().filter(|place| place.kind() == PlaceKind::Lake).count() > 10);

        forks += land(mainland).filter(|node| mainland.forks_from(*node).is_some()).count();
        let mouths = land(mainland).filter(|node| mainland.is_mouth(*node) && mainland.runoff_km2[*node] > 3000.0);
        let widens =
            |Reach { points, .. }: &Reach| points[points.len() - 1].half_width_m > 2.5 * points[0].half_width_m;
        estuaries += mouths.filter_map(|node| Reach::of(mainland, node, SimdLevel::new())).filter(widens).count();
    }
    assert!(forks >= 8 && estuaries >= 8, "{forks} forks and {estuaries} estuaries");
}

#[test]
fn ranges_cast_rain_shadows_and_only_high_cold_ones_had_ice() {
    for Mainland { fields, .. } in MAINLANDS.iter() {
        // The wind is from the west-south-west. A crest counts where it stands well above the land on both sides.
        let beside =
            |cell: usize, side: f32| fields.at(fields.position(cell) + glam::Vec2::new(70_000.0, -25_000.0) * side);
        let is_crest = |cell: &usize| {
            [-1.0, 1.0].iter().all(|side| fields.cells[*cell].hilltops_m > beside(*cell, *side).hilltops_m + 1000.0)
        };
        // Rain over the sea is not modelled.
        let has_land_behind = |cell: &usize| beside(*cell, 1.0).inland_m > 16_000.0;
        let crests = || (0..fields.cells.len()).filter(is_crest).filter(has_land_behind);
        let rain = |side: f32| crests().map(|cell| beside(cell, side).rain).sum::<f32>();
        assert!(crests().count() > 30 && rain(-1.0) > 1.5 * rain(1.0), "{} and {}", rain(-1.0), rain(1.0));
        assert!(fields.cells.iter().all(|sample| sample.ice == 0.0 || sample.hilltops_m > 250.0));
    }
    let ice = |mainland: &Mainland| mainland.fields.cells.iter().filter(|sample| sample.ice > 0.5).count();
    assert!(ice(&MAINLANDS[0]) > 50);
    assert_eq!(ice(&solve(1, &[("climate.temperature_c", "55")])), 0);
}

#[test]
fn both_tiers_read_back_the_same_and_refuse_what_is_cut_short() {
    let mainland = &MAINLANDS[0];
    let mut bytes = Vec::new();
    continent::store::write(mainland, &mut bytes);
    let read = |bytes: &[u8]| continent::store::read(&mainland.params, HOME, bytes);
    assert!((0..bytes.len()).step_by(400_009).all(|length| read(&bytes[..length]).is_none()));

    let tile = tile_at(continent::start::choose(mainland, SimdLevel::new()));
    let solved = district::solve(mainland, tile, false, SimdLevel::new());
    assert!(district::solve(&read(&bytes).unwrap(), tile, false, SimdLevel::baseline()) == solved);
    let mut bytes = Vec::new();
    solved.write(&mut bytes);
    assert!(District::read(&bytes).unwrap() == solved);
    assert!((0..bytes.len()).step_by(4099).all(|length| District::read(&bytes[..length]).is_none()));
}

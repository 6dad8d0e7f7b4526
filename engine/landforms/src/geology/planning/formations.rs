//! Scatters the small formations of a region: karst towers, sinkholes, cinder cones and sea stacks.

use super::site::Site;
use super::survey::Survey;
use crate::features::{Features, PlaceKind};
use crate::geology::layout::{Formation, FormationKind, MAX_FORMATION_M};
use crate::geology::provinces::Rock;
use crate::polylines::Point;
use glam::Vec2;
use std::collections::BTreeMap;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, bearing, lerp, smoothstep};
use thalweg_kernels::rng::Rng;

/// Each square of this many survey cells a side holds at most one formation.
const SQUARE_CELLS: usize = 2;
/// Towers and sinkholes cluster where a noise of this wavelength is high and low.
const CLUSTERS_M: f32 = 3800.0;
/// Karst needs rain, and towers need warmth too. Neither forms on ground that departs this far from its smoothed height.
const KARST_BY_RAIN_MM: Ramp = Ramp(250.0, 550.0);
const TOWERS_BY_C: Ramp = Ramp(3.0, 16.0);
const KARST_BY_RELIEF_M: Ramp = Ramp(75.0, 35.0);
const TOWER_RADIUS_M: Range<f32> = 70.0..165.0;
/// A tower's height in radii, where it is cool and where it is warm.
const TOWER_HEIGHT: Range<f32> = 0.85..1.6;
const SINKHOLE_RADIUS_M: Range<f32> = 18.0..75.0;
const SINKHOLE_DEPTH: f32 = 0.36;
/// No sinkhole reaches below this height.
const WATER_TABLE_M: f32 = 6.0;
/// A karst is named where this many formations lie within this distance.
const MIN_KARST_FORMATIONS: usize = 9;
const KARST_HEART_M: f32 = 700.0;

const CONE_CHANCE: f32 = 0.008;
const CONE_RADIUS_M: Range<f32> = 220.0..MAX_FORMATION_M;
const CONE_HEIGHT: f32 = 0.4;

/// Stacks stand off a coast that is at least this high. They are looked for at these distances from the shore.
const MIN_CLIFF_M: f32 = 16.0;
const STACK_OFFSETS_M: Range<f32> = 30.0..150.0;
const STACK_RADIUS_M: Range<f32> = 12.0..34.0;
const STACK_CHANCE: f32 = 0.3;
const MAX_STACK_M: f32 = 62.0;

pub(super) fn add(site: &Site, survey: &Survey, features: &mut Features) {
    let keys = &site.spec.geology;
    let canvas = survey.canvas;
    let clusters = survey.noise(site, "karst", CLUSTERS_M, 2);
    let rng_at = |features: &Features, cell: usize| {
        let at = features.to_world(canvas.position(cell)).as_i64vec2();
        site.rng.named("formations").at(at.x, at.y)
    };
    let is_first = |cell: &usize| {
        (cell % canvas.width()).is_multiple_of(SQUARE_CELLS) && (cell / canvas.width()).is_multiple_of(SQUARE_CELLS)
    };
    let mut karsts: BTreeMap<u64, Vec<Formation>> = BTreeMap::new();
    for cell in (0..canvas.count()).filter(is_first).filter(|cell| survey.clearance_m[*cell] > 0.0) {
        let province = survey.provinces[cell];
        let mut rng = rng_at(features, cell);
        let at = canvas.position(cell)
            + Vec2::new(rng.signed(0), rng.signed(1)) * 0.45 * SQUARE_CELLS as f32 * canvas.cell_m;
        let room_m = canvas.sample(&survey.clearance_m, at) + 0.3 * canvas.cell_m;
        let formation = if province.is_among(Rock::Limestone, keys.karst) {
            karst(site, survey, cell, at, clusters[cell], rng)
        } else if province.is_among(Rock::Basalt, keys.volcanoes) && rng.unit(2) < CONE_CHANCE {
            let radius_m = rng.within(CONE_RADIUS_M);
            Some(Formation::new(FormationKind::Cone, at, radius_m, CONE_HEIGHT * radius_m))
        } else {
            None
        };
        let Some(formation) = formation.filter(|formation| formation.radius_m < room_m) else { continue };
        features.rocks.formations.push(formation);
        if province.rock == Rock::Limestone && site.square_at(features, at).is_some() {
            karsts.entry(province.rng.0).or_default().push(formation);
        }
    }
    karsts
        .values()
        .filter_map(|all| heart_of(all))
        .for_each(|formation| name(site, features, PlaceKind::Karst, formation));

    for &cell in &survey.coast {
        let stack = stack(site, features, canvas.position(cell), rng_at(features, cell));
        features.rocks.formations.extend(stack);
        stack.into_iter().for_each(|stack| name(site, features, PlaceKind::Stack, stack));
    }
}

/// The formation that has the most relief around it, unless all stand too far apart to be a country.
fn heart_of(formations: &[Formation]) -> Option<Formation> {
    let scored = formations.iter().filter_map(|one| {
        let near =
            || formations.iter().filter(|other| other.at.distance_squared(one.at) < KARST_HEART_M * KARST_HEART_M);
        (near().count() >= MIN_KARST_FORMATIONS).then(|| (near().map(|other| other.height_m).sum::<f32>(), *one))
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, formation)| formation)
}

fn karst(site: &Site, survey: &Survey, cell: usize, at: Vec2, cluster: f32, mut rng: Rng) -> Option<Formation> {
    let ground_m = survey.ground_m[cell];
    let chance = KARST_BY_RAIN_MM.at(survey.air[cell].rainfall_mm)
        * KARST_BY_RELIEF_M.at((ground_m - survey.smooth_m[cell]).abs())
        * KARST_BY_RELIEF_M.at(0.3 * (ground_m - survey.regional_m[cell]))
        * smoothstep(0.0, 900.0, survey.provinces[cell].inset_m);
    let warmth = TOWERS_BY_C.at(survey.temperature_c(site, cell, ground_m));
    let towers = smoothstep(-0.02, 0.2, cluster) * smoothstep(0.0, 0.2, warmth) * 0.6;
    let [random, size] = [rng.roll(0.0, 1.0), rng.roll(0.0, 1.0)];
    if random < chance * towers {
        let radius_m = lerp(TOWER_RADIUS_M.start, TOWER_RADIUS_M.end, size);
        let height_m = radius_m * lerp(TOWER_HEIGHT.start, TOWER_HEIGHT.end, warmth) * rng.roll(0.7, 1.15);
        return Some(Formation::new(FormationKind::Tower, at, radius_m, height_m));
    }
    let radius_m = lerp(SINKHOLE_RADIUS_M.start, SINKHOLE_RADIUS_M.end, size * size);
    let depth_m = SINKHOLE_DEPTH * radius_m;
    let is_sunk = random < chance * smoothstep(0.1, -0.1, cluster) * 0.5 && ground_m - depth_m > WATER_TABLE_M;
    is_sunk.then(|| Formation::new(FormationKind::Sinkhole, at, radius_m, depth_m))
}

/// Places a stack in the sea near `shore`, if there are cliffs behind it.
fn stack(site: &Site, features: &Features, shore: Vec2, mut rng: Rng) -> Option<Formation> {
    if rng.unit(0) >= STACK_CHANCE * site.spec.geology.stacks {
        return None;
    }
    let seaward = bearing(rng.roll(0.0, 360.0));
    let cliff_m = (site.rough_m)(shore - seaward * 160.0);
    let at = shore + seaward * rng.within(STACK_OFFSETS_M);
    let radius_m = rng.within(STACK_RADIUS_M);
    let floor_m =
        (cliff_m > MIN_CLIFF_M).then(|| (site.ground_m)(at)).filter(|floor_m| (-25.0..0.0).contains(floor_m))?;
    let height_m = (cliff_m * rng.roll(0.6, 1.1)).min(MAX_STACK_M).min(2.2 * radius_m) - floor_m;
    site.is_clear(features, at, radius_m + 40.0).then(|| Formation::new(FormationKind::Stack, at, radius_m, height_m))
}

fn name(site: &Site, features: &mut Features, kind: PlaceKind, formation: Formation) {
    let rise_m = if formation.kind() == FormationKind::Sinkhole { -formation.height_m } else { formation.height_m };
    let point = Point { at: formation.at, level_m: (site.ground_m)(formation.at) + rise_m, ..Point::default() };
    let place = site.place(features, kind, point, formation.radius_m + 120.0);
    features.places.extend(place.map(|place| place.with_size(formation.height_m)));
}

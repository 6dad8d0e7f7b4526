//! Chooses the places of a region's caves and arches. Each square of the world gets at most one of either.

mod arches;
mod draft;
mod hillsides;
mod sea_caves;

use crate::caves::passage::{CaveKind, section_at};
use crate::features::{Features, PlaceKind};
use crate::geology::planning::{Site, Survey};
use crate::geology::provinces::Rock;
use crate::polylines::Point;
use crate::sites::numbered_names::SQUARE_M;
use draft::{Draft, Ground};
use glam::{I64Vec2, Vec2};
use std::collections::BTreeMap;
use thalweg_kernels::rng::Rng;

/// The number of random positions that are tried in a square.
const ATTEMPTS: usize = 12;
/// Those positions lie in a few small patches, because exact heights are computed for an area at a time.
const PATCHES: u64 = 3;
const PATCH_M: f32 = 500.0;
/// Sandstone has a shelter in this fraction of the squares in which limestone would have a passage.
const SHELTERS: f32 = 0.4;
/// The search for a dry valley is slow, so only this fraction of the attempts make it.
const BRIDGE_ATTEMPTS: f32 = 0.3;
const ENTRANCE_RADIUS_M: f32 = 40.0;

/// What a square offers to start from.
#[derive(Default)]
struct Starts {
    springs: Vec<Point>,
    shores: Vec<Vec2>,
}

pub(crate) fn add(site: &Site, survey: &Survey, features: &mut Features) {
    let canvas = survey.canvas;
    let mut squares: BTreeMap<[i64; 2], Starts> = BTreeMap::new();
    let square_at = |at: Vec2| site.square_at(features, at).map(|square| square.to_array());
    let stride = (0.25 * SQUARE_M as f32 / canvas.cell_m).max(1.0) as usize;
    squares.extend(canvas.positions().step_by(stride).filter_map(square_at).map(|square| (square, Starts::default())));
    let sources = features.polylines.lines().filter(|(line, _)| line.kind().is_stream()).map(|(_, points)| points[0]);
    for source in sources {
        square_at(source.at).into_iter().for_each(|square| squares.entry(square).or_default().springs.push(source));
    }
    for at in survey.coast.iter().map(|cell| canvas.position(*cell)) {
        square_at(at).into_iter().for_each(|square| squares.entry(square).or_default().shores.push(at));
    }

    for (square, starts) in squares {
        let corner = features.to_local(I64Vec2::from(square).as_dvec2() * SQUARE_M);
        let rng = site.rng.named("caves").at(square[0], square[1]);
        let keys = &site.spec.caves;
        for (salt, fraction) in [(0, keys.caves), (1, keys.arches)] {
            let ground = Ground { site, survey, features };
            let plan = if salt == 0 { cave } else { arch };
            let attempt = |attempt: usize| {
                plan(
                    &ground,
                    random_position(
                        corner,
                        SQUARE_M as f32 - PATCH_M,
                        &mut rng.named("patch").with(attempt as u64 % PATCHES),
                    ),
                    &starts,
                    rng.with(attempt as u64).with(salt.into()),
                    rng,
                )
            };
            let drafts = (0..ATTEMPTS).take_while(|_| rng.unit(salt) < fraction).filter_map(attempt);
            let is_in_square = |draft: &Draft| site.square_at(features, draft.entrance().at) == Some(square.into());
            if let Some(draft) = drafts.into_iter().find(|draft| is_in_square(draft) && ground.has_room_for(draft)) {
                store(site, features, draft);
            }
        }
    }
}

fn random_position(corner: Vec2, side_m: f32, rng: &mut Rng) -> Vec2 {
    corner + Vec2::new(rng.roll(0.0, 1.0), rng.roll(0.0, 1.0)) * side_m
}

/// `corner` is that of a patch. `square_rng` is the same for each attempt in the square.
fn cave(ground: &Ground, corner: Vec2, starts: &Starts, mut rng: Rng, square_rng: Rng) -> Option<Draft> {
    if !starts.shores.is_empty() && rng.unit(0) < 0.6 {
        return sea_caves::cave(ground, starts.shores[rng.below(starts.shores.len())], rng);
    }
    let has_stream = !starts.springs.is_empty() && rng.unit(1) < 0.8 && square_rng.unit(2) < 0.7;
    let spring = has_stream.then(|| starts.springs[rng.below(starts.springs.len())]);
    let at = spring.map_or_else(|| random_position(corner, PATCH_M, &mut rng), |spring| spring.at);
    match ground.rock_at(at) {
        Rock::Limestone => hillsides::passage(ground, at, spring, rng),
        Rock::Sandstone if spring.is_none() && square_rng.unit(3) < SHELTERS => hillsides::shelter(ground, at, rng),
        _ => None,
    }
}

fn arch(ground: &Ground, corner: Vec2, starts: &Starts, mut rng: Rng, _: Rng) -> Option<Draft> {
    if !starts.shores.is_empty() && rng.unit(0) < 0.5 {
        return arches::in_sea(ground, starts.shores[rng.below(starts.shores.len())], rng);
    }
    let at = random_position(corner, PATCH_M, &mut rng);
    match ground.rock_at(at) {
        Rock::Sandstone => arches::on_crest(ground, at, rng),
        Rock::Limestone if rng.unit(7) < BRIDGE_ATTEMPTS => arches::natural_bridge(ground, at, rng),
        _ => None,
    }
}

fn store(site: &Site, features: &mut Features, draft: Draft) {
    let entrance = draft.entrance();
    let kind = if draft.passage.kind() == CaveKind::Arch { PlaceKind::Arch } else { PlaceKind::Cave };
    let point = Point { at: entrance.at, level_m: entrance.floor_m.max(draft.passage.water_m), ..Point::default() };
    if let Some(place) = site.place(features, kind, point, ENTRANCE_RADIUS_M) {
        features.places.push(place.with_size(section_at(&draft.sections, draft.passage.portals_m[0]).height_m));
        features.passages.add(draft.passage, &draft.sections);
    }
}

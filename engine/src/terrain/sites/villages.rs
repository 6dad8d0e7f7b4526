//! Where villages stand, and their lanes, houses and fields.

use super::landmarks::spread_out;
use super::routes::Router;
use super::{Building, PlaceKind, is_way, roads};
use crate::terrain::continent::Continent;
use crate::terrain::courses::{Kind, Point};
use crate::terrain::hash::Dice;
use crate::terrain::math::{bearing, smoothstep};
use crate::terrain::scatter::Model;
use glam::Vec2;

const APART_M: f32 = 3200.0;
/// One settlement in this many, of the best sites, is a town.
const TOWN_SHARE: usize = 7;
const HOUSE_GAP_M: f32 = 15.0;

/// Flat, dry nodes near fresh water or the sea, best first.
pub(super) fn choose(continent: &Continent, router: &Router, per_1000_km2: f32, dice: Dice) -> Vec<(usize, PlaceKind)> {
    let nodes = &continent.nodes;
    let land_km2 =
        nodes.heights.iter().filter(|height| **height > 0.0).count() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
    let score = |node: usize| {
        let luck = dice.with(node as u64);
        let height_m = nodes.heights[node];
        if !(3.0..1500.0).contains(&height_m) || !router.is_clear(node) || luck.unit(0) > 0.3 {
            return None;
        }
        let slope = Some(nodes.slope(node)).filter(|slope| *slope < 0.11)?;
        let harbour = nodes.neighbours(node).any(|(other, _)| nodes.heights[other] < 0.0).then_some(0.3);
        let fresh = continent.courses.nearest(nodes.position(node), 230.0, Kind::is_water);
        let water = fresh
            .map(|(water, _)| if water.half_width_m == 0.0 { 0.7 } else { smoothstep(-8.0, 14.0, water.half_width_m) });
        (fresh.is_none_or(|(_, gap_m)| gap_m > 45.0))
            .then_some((water.or(harbour)? - 3.0 * slope + 0.6 * luck.unit(1), node))
    };
    let scored = (0..nodes.heights.len()).filter_map(score).collect();
    let chosen =
        spread_out(scored, |node| nodes.position(*node), APART_M, (per_1000_km2 * land_km2 / 1000.0).ceil() as usize);
    let towns = chosen.len().div_ceil(TOWN_SHARE);
    chosen
        .into_iter()
        .enumerate()
        .map(|(rank, node)| (node, if rank < towns { PlaceKind::Town } else { PlaceKind::Village }))
        .collect()
}

/// Lays out one settlement around `centre`, and returns its radius.
pub(super) fn build(continent: &mut Continent, centre: Point, kind: PlaceKind, grade: f32, dice: &mut Dice) -> f32 {
    let (radius_m, lanes) = if kind == PlaceKind::Town { (190.0, 7) } else { (95.0, 4) };
    let first_deg = dice.roll(0.0, 360.0);
    for index in 0..lanes {
        let heading_deg = first_deg + 360.0 * (index as f32 + dice.roll(-0.2, 0.2)) / lanes as f32;
        lane(continent, centre, heading_deg, radius_m * dice.roll(0.9, 1.5), grade, dice);
    }
    let ways = continent.courses.around(centre.at, 2.5 * radius_m).filter(|segment| is_way(segment.kind));
    let mut frontage: Vec<(Point, Vec2)> = ways
        .flat_map(|way| {
            [0.25, 0.75].map(|share| (way.from.mix(way.to, share), (way.to.at - way.from.at).normalize_or(Vec2::X)))
        })
        .collect();
    frontage.sort_by(|a, b| a.0.at.distance(centre.at).total_cmp(&b.0.at.distance(centre.at)));
    frontage.dedup();
    let mut landmarks = if kind == PlaceKind::Town { vec![Model::Well, Model::Tower] } else { vec![Model::Well] };
    for (street, way) in frontage {
        let out = street.at.distance(centre.at) / radius_m;
        for way in [way, -way] {
            if out < 1.0 && dice.roll(0.0, 1.0) > 0.75 * out {
                let model = landmarks.last().copied().unwrap_or(if dice.roll(0.0, 1.0) < 0.35 {
                    Model::Farmhouse
                } else {
                    Model::Cottage
                });
                if house(continent, model, street, way, dice.roll(10.5, 13.0)) {
                    landmarks.pop();
                }
            } else if (1.0..2.5).contains(&out) {
                field(continent, street, way, dice);
            }
        }
    }
    radius_m + 40.0
}

/// Dry land with no water, way, plot or field within `gap_m`.
fn is_free(continent: &Continent, at: Vec2, gap_m: f32, blocks: impl Fn(Kind) -> bool) -> bool {
    let courses = &continent.courses;
    continent.nodes.height_at(at) > roads::LOWEST_M
        && courses.nearest(at, gap_m + 10.0, Kind::is_water).is_none()
        && courses.nearest(at, gap_m, blocks).is_none()
        && courses.lake_at(at).is_none()
}

fn lane(continent: &mut Continent, centre: Point, mut heading_deg: f32, length_m: f32, grade: f32, dice: &mut Dice) {
    const STEP_M: f32 = 10.0;
    let mut lane = vec![Point { half_width_m: 1.5, ..centre }];
    let bend_deg = dice.roll(-4.0, 4.0);
    while (lane.len() as f32) < length_m / STEP_M {
        heading_deg += bend_deg + dice.roll(-4.0, 4.0);
        let at = lane[lane.len() - 1].at + bearing(heading_deg) * STEP_M;
        if !is_free(continent, at, (0.5 * at.distance(centre.at) - 2.0).min(20.0), is_way) {
            break;
        }
        lane.push(Point { at, level_m: continent.nodes.height_at(at), ..lane[0] });
    }
    lane.reverse();
    if lane.len() > 4 && roads::level(continent, &mut lane, grade).is_ok() {
        continent.courses.add(Kind::Lane, 0, &lane);
    }
}

/// Builds beside `street` if there is room, with the door towards it.
fn house(continent: &mut Continent, model: Model, street: Point, way: Vec2, setback_m: f32) -> bool {
    let at = street.at - way.perp() * setback_m;
    let crowded = continent.sites.buildings.iter().rev().take(400).any(|other| other.at.distance(at) < HOUSE_GAP_M);
    if crowded || !is_free(continent, at, 8.0, |_| true) || (continent.nodes.height_at(at) - street.level_m).abs() > 3.5
    {
        return false;
    }
    let plot = Point { at, level_m: street.level_m + 0.1, half_width_m: 4.6, plain_m: 1.0 };
    let half = model.footprint_m().x - 2.0;
    continent.courses.add(Kind::Plot, 0, &[-1.0, 1.0].map(|end| Point { at: at + way * half.max(0.1) * end, ..plot }));
    continent.sites.buildings.push(Building::new(model, plot, way));
    true
}

/// A strip that runs away from the street. Its `level_m` says which crop it bears.
fn field(continent: &mut Continent, street: Point, way: Vec2, dice: &mut Dice) {
    let half_width_m = dice.roll(11.0, 18.0);
    let length_m = dice.roll(50.0, 110.0);
    let at = |distance_m: f32| street.at - way.perp() * (5.0 + distance_m);
    let gentle = (continent.nodes.height_at(at(length_m)) - street.level_m).abs() < 0.16 * length_m;
    let middles = [half_width_m, length_m / 2.0, length_m - 0.5 * half_width_m];
    if gentle && middles.iter().all(|middle| is_free(continent, at(*middle), half_width_m + 1.0, |_| true)) {
        let crop = dice.roll(0.1, 1.0);
        continent.courses.add(
            Kind::Field,
            0,
            &[0.0, length_m].map(|end| Point { at: at(end), level_m: crop, half_width_m, plain_m: 0.0 }),
        );
    }
}

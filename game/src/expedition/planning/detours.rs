//! Places the sites along a journey: the spring, the hut below it, and then caves, side springs, cairns, ruins and huts.

use super::valley::Valley;
use super::{ground, pace};
use crate::explore::discovery_for;
use crate::geometry::compass::{bearing, degrees_of};
use crate::geometry::lines::flat;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{CaveKind, Feature, PlaceKind, Result};
use thalweg_saves::expedition::{Items, Length, Site, SiteKind};

/// About how long a detour takes, and the least and the most travel between two of them, in minutes.
const TYPICAL_MIN: f64 = 4.3;
const INTERVAL_MIN: [f64; 2] = [2.0, 7.0];
/// No detour takes longer than this, there and back.
const MAX_WALK_MIN: f64 = 6.0;
/// A cave or a spring is taken in place of a made site if it is within this distance along the course.
const WINDOW_M: f64 = 1100.0;
const MIN_GAP_M: f64 = 250.0;
/// A cave's cache is this far from its entrance.
const INSIDE_M: f64 = 22.0;
/// A cairn stands on a top that is at least this far above the river.
const MIN_SUMMIT_M: f64 = 20.0;
const PROMINENCE_RADIUS_M: f64 = 220.0;
/// The radius of level ground that a site needs, and the greatest range of heights on it.
const BUILDING_M: [f64; 2] = [4.0, 2.2];
const CAIRN_RADIUS_M: f64 = 1.5;
const VILLAGE_CLEARANCE_M: f64 = 380.0;
/// A clue points to a place at most this far downstream, and at most this far from the river.
const CLUE_M: [f64; 2] = [9000.0, 1500.0];
const OWNERS: [&str; 8] =
    ["Fowler", "Ferryman", "Shepherd", "Charcoal Burner", "Trapper", "Eel Catcher", "Beekeeper", "Surveyor"];
const RUINS: [&str; 7] = ["Chapel", "Watch House", "Toll House", "Grange", "Forge", "Hermitage", "Granary"];
const CAIRNS: [&str; 8] = ["Raven", "Drovers'", "Windy", "Grey", "Pilgrims'", "Hawk", "Boundary", "Beacon"];

fn site(valley: &Valley, kind: SiteKind, name: String, position: DVec3) -> Site {
    let (along_m, _) = valley.route.course.locate(position.xz());
    Site {
        kind,
        name,
        position: position.into(),
        entrance: position.into(),
        yaw_deg: degrees_of((valley.route.course.at(along_m) - position).xz()),
        along_m,
        holds: Items::new(),
        has_boat_store: false,
        clue: None,
        is_known: false,
        is_searched: false,
    }
}

pub(super) fn detour_min(valley: &Valley, site: &Site) -> f64 {
    pace::SEARCH_MIN + pace::there_and_back_min(valley.route.course.at(site.along_m), site.entrance.into())
}

/// `fixed_min` is the time that the journey takes besides the river itself and these detours.
pub(super) fn plan(valley: &Valley, length: Length, fixed_min: f64) -> Result<Vec<Site>> {
    let course = &valley.route.course;
    let name = valley.route.pieces[0].name.as_deref().unwrap_or_default();
    let mut sites = vec![Site { along_m: 0.0, ..by_spring(valley, name, course.points[0])? }];
    let hut_m = pace::ON_FOOT_M.min(0.5 * course.length_m());
    for along_m in [0.0, -150.0, 150.0, -300.0, 300.0, -450.0, 600.0].map(|offset_m| hut_m + offset_m) {
        if sites.len() == 1 {
            sites.extend(building(
                valley,
                SiteKind::Hut,
                "the Boatwright's Hut".into(),
                along_m,
                &[28.0, 60.0, 120.0],
            )?);
        }
    }
    // Where there is no room for a hut, the spring has its store.
    sites.last_mut().into_iter().for_each(|site| site.has_boat_store = true);

    // Detours fill the time that the river and the villages leave.
    let travel_min = pace::travel_min(&valley.route);
    let total_min = travel_min[travel_min.len() - 1];
    let spare_min = pace::target_min(length) - total_min - fixed_min;
    let interval_min = (total_min * TYPICAL_MIN / spare_min.max(1.0)).clamp(INTERVAL_MIN[0], INTERVAL_MIN[1]);
    let count = ((total_min - travel_min[course.segment_at(hut_m)]) / interval_min).ceil().max(2.0) as usize;
    let mut natural = natural_sites(valley)?;
    let first_kind = valley.rng.named("sites").below(2);
    for index in 0..count {
        let first_min = travel_min[course.segment_at(hut_m)];
        let due_min = first_min + (total_min - first_min) * (index as f64 + 0.7) / (count as f64 + 0.2);
        let due_m = course.along_m[travel_min.partition_point(|minutes| *minutes < due_min).min(travel_min.len() - 1)];
        let is_apart = |site: &Site| site.along_m > sites[sites.len() - 1].along_m + MIN_GAP_M;
        let is_due = |site: &Site| {
            (site.along_m - due_m).abs() < WINDOW_M && is_apart(site) && site.kind != sites[sites.len() - 1].kind
        };
        if let Some(found) = natural.iter().position(is_due) {
            let found = natural.remove(found);
            sites.push(if found.kind == SiteKind::Spring {
                by_spring(valley, &found.name, found.position.into())?
            } else {
                found
            });
            continue;
        }
        let kinds =
            [SiteKind::Cairn, SiteKind::Ruin, SiteKind::Cairn, SiteKind::Hut, SiteKind::Ruin].into_iter().cycle();
        for kind in kinds.skip(first_kind + index).take(4) {
            let number = sites.iter().filter(|site| site.kind == kind).count() + valley.rng.named("names").below(64);
            let made = match kind {
                SiteKind::Cairn => cairn(valley, format!("{} Cairn", CAIRNS[number % CAIRNS.len()]), due_m)?,
                SiteKind::Ruin => building(
                    valley,
                    kind,
                    format!("the Old {}", RUINS[number % RUINS.len()]),
                    due_m,
                    &[140.0, 240.0, 70.0],
                )?,
                _ => building(
                    valley,
                    kind,
                    format!("the {}'s Hut", OWNERS[number % OWNERS.len()]),
                    due_m,
                    &[60.0, 130.0],
                )?,
            };
            if let Some(made) = made.filter(|made| made.along_m > sites[sites.len() - 1].along_m + MIN_GAP_M) {
                sites.push(made);
                break;
            }
        }
    }
    add_clues(valley, &mut sites);
    Ok(sites)
}

/// A cairn beside the spring of the stream that is called `name`.
fn by_spring(valley: &Valley, name: &str, spring: DVec3) -> Result<Site> {
    let spot = ground::clearing(valley.world, spring.xz(), CAIRN_RADIUS_M)?.map_or(spring, |(spot, _)| spot);
    Ok(site(valley, SiteKind::Spring, format!("the spring of {name}"), spot))
}

/// The caves, and the springs of other streams, that are within a short walk of the course.
fn natural_sites(valley: &Valley) -> Result<Vec<Site>> {
    let mut found = Vec::new();
    for cave in valley.waymarks.iter().filter(|it| it.place.kind == PlaceKind::Cave && it.off_m < CLUE_M[1]) {
        for feature in valley.world.features(flat(cave.place.position).into(), 1.0)? {
            if let Feature::Passage { name, kind: CaveKind::Passage | CaveKind::Shelter, points, water_m: None, .. } =
                feature
                && name == cave.place.name
            {
                let inside = crate::rivers::Course::new(points);
                let position = inside.at(INSIDE_M.min(0.6 * inside.length_m())).into();
                found.push(Site { position, ..site(valley, SiteKind::Cave, name, cave.place.position.into()) });
            }
        }
    }
    let course = &valley.route.course;
    for (index, river) in valley.network.rivers.iter().enumerate() {
        let spring = river.course.points[0];
        if spring != course.points[0] && course.locate(spring.xz()).1 < CLUE_M[1] && valley.network.has_spring(index) {
            found.push(site(valley, SiteKind::Spring, river.name.clone(), spring));
        }
    }
    found.retain(|site| detour_min(valley, site) < MAX_WALK_MIN + pace::SEARCH_MIN);
    Ok(found)
}

fn is_out_of_town(valley: &Valley, at: DVec2) -> bool {
    valley
        .waymarks
        .iter()
        .all(|it| !it.place.kind.is_settled() || flat(it.place.position).distance(at) > VILLAGE_CLEARANCE_M)
}

/// A hut or a ruin on level ground, at the first of the distances from the bank that has some.
fn building(valley: &Valley, kind: SiteKind, name: String, along_m: f64, distances_m: &[f64]) -> Result<Option<Site>> {
    let course = &valley.route.course;
    let half_width_m = 0.5 * f64::from(valley.route.widths_m[course.segment_at(along_m)]);
    for distance_m in distances_m {
        let sides = [-1.0, 1.0].map(|side| {
            course.at(along_m).xz() + course.direction(along_m).perp() * side * (half_width_m + distance_m)
        });
        let mut sides = ground::dry_slopes(valley.world, &sides)?;
        sides.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (side, _) in sides.into_iter().filter(|(side, slope)| *slope < 0.5 && is_out_of_town(valley, side.xz())) {
            if let Some((spot, _)) = ground::clearing(valley.world, side.xz(), BUILDING_M[0])?
                .filter(|(_, range_m)| *range_m < BUILDING_M[1])
            {
                return Ok(Some(site(valley, kind, name, spot)));
            }
        }
    }
    Ok(None)
}

/// A cairn on the highest ground within a short walk.
fn cairn(valley: &Valley, name: String, along_m: f64) -> Result<Option<Site>> {
    let river = valley.route.course.at(along_m);
    let ring =
        |radius_m: f64| (0..20u8).map(move |turn| river.xz() + bearing(18.0 * f32::from(turn)).as_dvec2() * radius_m);
    let points: Vec<DVec2> = [150.0, 250.0, 350.0, 450.0, 550.0, 650.0, 750.0].into_iter().flat_map(ring).collect();
    let ground = ground::dry_slopes(valley.world, &points)?;
    // A spur or a knoll stands above the ground around it, and so has a view. A valley floor does not.
    let prominence_m = |top: DVec3| {
        let around = || ground.iter().filter(|(other, _)| other.xz().distance(top.xz()) < PROMINENCE_RADIUS_M);
        top.y - around().map(|(other, _)| other.y).sum::<f64>() / around().count() as f64
    };
    let tops = ground.iter().filter(|(top, slope)| {
        let is_top = top.y > river.y + MIN_SUMMIT_M && prominence_m(*top) > 0.0 && *slope < 0.6;
        is_top && pace::there_and_back_min(river, *top) < MAX_WALK_MIN && is_out_of_town(valley, top.xz())
    });
    let Some((top, _)) = tops.max_by_key(|(top, slope)| (top.y + 3.0 * prominence_m(*top) - 100.0 * slope) as i64)
    else {
        return Ok(None);
    };
    Ok(ground::clearing(valley.world, top.xz(), CAIRN_RADIUS_M)?
        .map(|(spot, _)| site(valley, SiteKind::Cairn, name, spot)))
}

fn add_clues(valley: &Valley, sites: &mut [Site]) {
    let mut sights: Vec<_> =
        valley.waymarks.iter().filter(|it| it.off_m < CLUE_M[1] && it.place.kind != PlaceKind::Cave).collect();
    for site in sites {
        let ahead = sights.iter().position(|it| (MIN_GAP_M..CLUE_M[0]).contains(&(it.along_m - site.along_m)));
        site.clue = ahead.map(|index| discovery_for(&sights.remove(index).place));
    }
}

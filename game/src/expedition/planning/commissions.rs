//! Plans the pictures that each village on the way asks for, each with a viewpoint from which it can be taken.

use super::ground;
use super::valley::{Valley, Waymark};
use crate::environment::weather::{Time, WeatherModel};
use crate::expedition::camps::hours_until;
use crate::explore::discovery_for;
use crate::geometry::compass::bearing;
use crate::geometry::lines::{flat, lifted};
use crate::life::is_inside;
use crate::photo::judge::CREATURE;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::render::FigureKind;
use thalweg_engine::{Model, Place, PlaceKind, Result};
use thalweg_saves::Discovery;
use thalweg_saves::expedition::{Commission, CommissionState, Condition, Items, Length};

/// Viewpoints lie around the village at this distance, and along the river for this far below it.
const RING_M: f64 = 210.0;
const DOWNSTREAM_M: u32 = 2400;
const STATION_M: usize = 300;
/// The camera is taken to be this high, which is well within its reach.
const EYE_M: f64 = 4.0;
/// The angle, in radians, to each side of a subject that must be open.
const SPREAD: f64 = 0.03;
/// A subject is at most this many times its width away, so that the short lens shows it large enough.
const MAX_WIDTHS: f64 = 8.0;
const MAX_DISTANCE_M: f64 = 7000.0;
/// A weather is asked for only if it comes within this long of each of several times.
const MAX_WAIT_H: f64 = 12.0 * 24.0;
const TRIALS: u8 = 4;
const HERD_RADIUS_M: f64 = 8.0;
const MAX_PASTURE_RANGE_M: f64 = 3.5;
/// The first village asks for this many pictures, and each later one for one.
const FIRST_COUNT: usize = 3;
/// No more villages ask than this, spread along the river, or a journey through a crowded plain would take too long.
const MAX_VILLAGES: usize = 5;
/// The kinds of subject, which take turns: a landmark, a creature, a building, and the village in some weather.
const KINDS: usize = 4;
const BUILDINGS_M: f64 = 450.0;
const BUILDING_VIEW_M: f64 = 28.0;

fn commission(
    village: &Waymark,
    subject: Discovery,
    size_m: [f32; 2],
    viewpoint: DVec3,
    condition: Option<Condition>,
) -> Commission {
    Commission {
        village: discovery_for(&village.place),
        patron: String::new(),
        subject,
        size_m,
        viewpoint: viewpoint.into(),
        condition,
        reward: Items::new(),
        state: CommissionState::Unasked,
    }
}

pub(super) fn plan(valley: &Valley, length: Length) -> Result<Vec<Commission>> {
    let mut planned: Vec<Commission> = Vec::new();
    let first_kind = valley.rng.named("pictures").below(KINDS);
    let (max_villages, max_count) = if length == Length::Short { (2, FIRST_COUNT) } else { (MAX_VILLAGES, usize::MAX) };
    let stride = valley.villages().count().div_ceil(max_villages).max(1);
    for (index, village) in valley.villages().step_by(stride).enumerate() {
        let course = &valley.route.course;
        let centre = flat(village.place.position);
        let ring = (0..8u8).map(|turn| centre + bearing(45.0 * f32::from(turn)).as_dvec2() * RING_M);
        let downstream = (0..DOWNSTREAM_M).step_by(STATION_M).flat_map(|below_m| {
            let along_m = village.along_m + f64::from(below_m);
            let out_m = 30.0 + 0.6 * f64::from(valley.route.widths_m[course.segment_at(along_m)]);
            [-out_m, out_m].map(|out_m| course.at(along_m).xz() + course.direction(along_m).perp() * out_m)
        });
        let mut stands = ground::dry_slopes(valley.world, &ring.chain(downstream).collect::<Vec<_>>())?;
        stands.retain(|(_, slope)| *slope < 0.5);
        // Those nearest to the river come first, so that a picture is on the way.
        stands.sort_by_key(|(stand, _)| (course.locate(stand.xz()).1 + 0.2 * stand.xz().distance(centre)) as u32);
        let wanted = max_count.min(planned.len() + if index == 0 { FIRST_COUNT } else { 1 });
        let first = first_kind + planned.len();
        for kind in first..first + KINDS {
            let is_free = |stand: &DVec3| planned.iter().all(|other| flat(other.viewpoint).distance(stand.xz()) > 50.0);
            let stands: Vec<DVec3> = stands.iter().map(|(stand, _)| *stand).filter(is_free).collect();
            let found = match kind % KINDS {
                _ if planned.len() == wanted => break,
                0 => of_landmark(valley, village, &stands, &planned)?,
                1 => of_creature(valley, village, &stands, planned.len())?,
                2 => of_building(valley, village, &planned)?,
                _ => of_village(valley, village, &stands, planned.len())?,
            };
            planned.extend(found);
        }
    }
    Ok(planned)
}

/// The width and the height of a place that makes a good picture.
fn size_m(place: &Place) -> Option<[f32; 2]> {
    match place.kind {
        PlaceKind::Peak | PlaceKind::Volcano => Some([1000.0, 40.0]),
        PlaceKind::Fall | PlaceKind::Stack | PlaceKind::Karst => {
            place.height_m.map(|height_m| [height_m.max(15.0), height_m.max(8.0)])
        }
        PlaceKind::Village | PlaceKind::Town => Some([0.7 * place.radius_m, 10.0]),
        _ => None,
    }
}

fn viewpoint(valley: &Valley, place: &Place, [width_m, height_m]: [f32; 2], stands: &[DVec3]) -> Result<Option<DVec3>> {
    let target =
        ground::surfaces(valley.world, &[flat(place.position)], 16.0)?[0].0 + DVec3::Y * 0.4 * f64::from(height_m);
    let range_m = f64::from(width_m)..(MAX_WIDTHS * f64::from(width_m)).min(MAX_DISTANCE_M);
    for stand in stands.iter().filter(|stand| range_m.contains(&stand.distance(target))) {
        // A glimpse through a gap is no view, so the lines to both sides must be clear too.
        let aside = lifted((target - stand).xz().perp() * SPREAD, 0.0);
        let is_clear = |side: f64| ground::is_in_sight(valley.world, stand + DVec3::Y * EYE_M, target + aside * side);
        if is_clear(0.0)? && is_clear(-1.0)? && is_clear(1.0)? {
            return Ok(Some(*stand));
        }
    }
    Ok(None)
}

fn of_landmark(
    valley: &Valley,
    village: &Waymark,
    stands: &[DVec3],
    planned: &[Commission],
) -> Result<Option<Commission>> {
    let is_new =
        |place: &&Place| !place.kind.is_settled() && planned.iter().all(|other| other.subject.name != place.name);
    let near = valley.world.places(flat(village.place.position).into(), MAX_DISTANCE_M)?;
    let mut places: Vec<&Place> = near.iter().filter(is_new).collect();
    places.sort_by_key(|place| place.kind == PlaceKind::Peak);
    for (place, size_m) in places.into_iter().filter_map(|place| Some((place, size_m(place)?))) {
        if let Some(stand) = viewpoint(valley, place, size_m, stands)? {
            let hour = [None, Some(Condition::Dawn), Some(Condition::Dusk)][valley.rng.named(&place.name).below(3)];
            return Ok(Some(commission(village, discovery_for(place), size_m, stand, hour)));
        }
    }
    Ok(None)
}

fn of_village(valley: &Valley, village: &Waymark, stands: &[DVec3], number: usize) -> Result<Option<Commission>> {
    let size_m = size_m(&village.place).unwrap_or_default();
    let centre = flat(village.place.position);
    let near: Vec<DVec3> = stands.iter().copied().filter(|stand| stand.xz().distance(centre) < 1.5 * RING_M).collect();
    let Some(stand) = viewpoint(valley, &village.place, size_m, &near)? else { return Ok(None) };
    let (model, climate) = (WeatherModel::of(valley.world), valley.world.climate(stand.into())?);
    let comes = |condition: &Condition| {
        let time = |trial: u8| Time { age_h: MAX_WAIT_H * f64::from(trial), hour: 0.0, played_s: 0.0 };
        (0..TRIALS).all(|trial| {
            hours_until(&model, (stand.xz(), &climate), time(trial), (*condition, false), MAX_WAIT_H).is_some()
        })
    };
    let conditions =
        [Condition::Rain, Condition::Snow, Condition::Night, Condition::Mist, Condition::Dusk].into_iter().cycle();
    let condition = conditions.skip(number + valley.rng.named("weather").below(5)).take(5).find(comes);
    Ok(Some(commission(village, discovery_for(&village.place), size_m, stand, condition)))
}

fn of_building(valley: &Valley, village: &Waymark, planned: &[Commission]) -> Result<Option<Commission>> {
    let buildings = valley.world.buildings(flat(village.place.position).into(), BUILDINGS_M)?;
    for model in [Model::Mill, Model::Tower, Model::Inn, Model::Well] {
        let Some(building) = buildings.iter().find(|building| building.model == model) else { continue };
        let name = format!("the {} of {}", model.name(), village.place.name);
        let around: Vec<DVec2> = (0..8u8)
            .map(|turn| {
                flat(building.position)
                    + bearing(building.yaw_deg + 90.0 + 45.0 * f32::from(turn)).as_dvec2() * BUILDING_VIEW_M
            })
            .collect();
        let is_open = |stand: &DVec3| {
            buildings.iter().all(|other| !is_inside(other, stand.xz(), 2.0))
                && planned.iter().all(|other| other.viewpoint != stand.to_array())
        };
        for (stand, _) in ground::surfaces(valley.world, &around, 2.0)?
            .into_iter()
            .filter(|(stand, is_dry)| *is_dry && is_open(stand))
        {
            if ground::is_in_sight(
                valley.world,
                stand + 3.0 * DVec3::Y,
                DVec3::from(building.position) + 2.0 * DVec3::Y,
            )? {
                let hour = [Some(Condition::Dusk), None, Some(Condition::Dawn)][valley.rng.named(&name).below(3)];
                let subject = Discovery { name, kind: "building".into(), position: building.position };
                return Ok(Some(commission(
                    village,
                    subject,
                    [2.5 * model.footprint_m()[0], model.height_m()],
                    stand,
                    hour,
                )));
            }
        }
    }
    Ok(None)
}

fn of_creature(valley: &Valley, village: &Waymark, stands: &[DVec3], number: usize) -> Result<Option<Commission>> {
    let is_out_of_fields = |at: DVec2| at.distance(flat(village.place.position)) > 1.8 * RING_M;
    for stand in stands.iter().filter(|stand| is_out_of_fields(stand.xz())).take(4) {
        let Some((pasture, 0.0..MAX_PASTURE_RANGE_M)) = ground::clearing(valley.world, stand.xz(), HERD_RADIUS_M)?
        else {
            continue;
        };
        let climate = valley.world.climate(pasture.into())?;
        let kind = match number % 2 {
            _ if climate.temperature_c < 4.0 || climate.rainfall_mm < 300.0 => FigureKind::Goat,
            0 => FigureKind::Deer,
            _ => FigureKind::Sheep,
        };
        let subject = Discovery { name: kind.name().into(), kind: CREATURE.into(), position: pasture.into() };
        return Ok(Some(commission(village, subject, [1.3, 1.0], pasture, None)));
    }
    Ok(None)
}

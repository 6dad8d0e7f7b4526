//! The planner's questions about the ground: where there is room to stand or to build, and what can be seen from where.

use crate::geometry::compass::bearing;
use crate::geometry::lines::{flat, lifted};
use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use thalweg_engine::{Area, Result, Spot, World};

/// A clearing is looked for on a grid of this spacing, which reaches this many cells from the position.
const SPACING_M: f64 = 2.0;
const RADIUS_CELLS: i32 = 18;
/// The penalties of a spot, in metres of distance: for each metre of height across it, and for each tree or rock on it.
const ROUGHNESS_PENALTY_M: f64 = 30.0;
const PROP_PENALTY_M: f64 = 60.0;
const COARSE_M: f64 = 16.0;
const SIGHT_STEPS: u32 = 48;

#[derive(Clone, Copy, Default)]
struct Cell {
    height_m: f32,
    is_taken: bool,
}

/// The top of the ground or the water at each position, and whether it is dry.
pub fn surfaces(world: &World, points: &[DVec2], spacing_m: f64) -> Result<Vec<(DVec3, bool)>> {
    let samples = world.samples(&points.iter().map(DVec2::to_array).collect::<Vec<_>>(), spacing_m)?;
    let surface = |(at, sample): (&DVec2, thalweg_engine::Sample)| {
        (lifted(*at, sample.water_m.unwrap_or(sample.height_m).into()), sample.water_m.is_none())
    };
    Ok(points.iter().zip(samples).map(surface).collect())
}

/// The most level and open spot near a position that is dry and off the roads for `radius_m` around, and the range
/// of heights on it.
pub fn clearing(world: &World, near: DVec2, radius_m: f64) -> Result<Option<(DVec3, f64)>> {
    let near = (near / SPACING_M).round() * SPACING_M;
    let side = 2 * RADIUS_CELLS + 1;
    let reach_m = f64::from(RADIUS_CELLS) * SPACING_M;
    let cell = |spot: &Spot| Cell {
        height_m: spot.height_m(),
        is_taken: spot.water_m().is_some() || spot.road_fraction() > 0.0,
    };
    let grid =
        world.read(&Area::new((near - reach_m).into(), SPACING_M, side as usize, side as usize), cell, |_| {})?;
    let props = world.props((near - reach_m).into(), (near + reach_m).into())?;
    let at = |cell: IVec2| grid[((cell.y + RADIUS_CELLS) * side + cell.x + RADIUS_CELLS) as usize];
    let square = |cells: i32| (-cells..=cells).flat_map(move |z| (-cells..=cells).map(move |x| IVec2::new(x, z)));
    let cells = (radius_m / SPACING_M).ceil() as i32;
    let spots = square(RADIUS_CELLS - cells)
        .filter(|centre| square(cells).all(|step| !at(centre + step).is_taken))
        .map(|centre| {
            let position = lifted(near + centre.as_dvec2() * SPACING_M, at(centre).height_m.into());
            let heights_m = || square(cells).map(|step| at(centre + step).height_m);
            let range_m = f64::from(heights_m().fold(f32::MIN, f32::max) - heights_m().fold(f32::MAX, f32::min));
            let in_the_way = props.iter().filter(|prop| {
                let size_m = f64::from(prop.model.footprint_m()[0] * prop.scale);
                flat(prop.position).distance(position.xz()) < radius_m + size_m + 0.5
            });
            let penalty_m = position.xz().distance(near)
                + ROUGHNESS_PENALTY_M * range_m
                + PROP_PENALTY_M * in_the_way.count() as f64;
            (penalty_m, position, range_m)
        });
    Ok(spots.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, position, range_m)| (position, range_m)))
}

/// The dry points among `points`, each with the slope there.
pub fn dry_slopes(world: &World, points: &[DVec2]) -> Result<Vec<(DVec3, f64)>> {
    let with_neighbours: Vec<DVec2> =
        points.iter().flat_map(|at| [*at, at + DVec2::X * COARSE_M, at + DVec2::Y * COARSE_M]).collect();
    let surfaces = surfaces(world, &with_neighbours, COARSE_M)?;
    let dry = surfaces.as_chunks::<3>().0.iter().filter(|three| three.iter().all(|(_, is_dry)| *is_dry));
    Ok(dry
        .map(|[(here, _), (east, _), (south, _)]| (*here, (east.y - here.y).hypot(south.y - here.y) / COARSE_M))
        .collect())
}

/// Open ground about `distance_m` from `stream` and on the far side from its `spring`, from which one looks down on it
/// if possible.
pub fn overlook(world: &World, stream: DVec2, spring: DVec2, distance_m: f64) -> Result<DVec3> {
    /// The best height above the stream, and the penalty in metres of height for each unit of slope and for a blocked view.
    const RISE_M: f64 = 110.0;
    const SLOPE_PENALTY_M: f64 = 400.0;
    const HIDDEN_PENALTY_M: f64 = 160.0;
    let water = surfaces(world, &[stream], COARSE_M)?[0].0;
    let ring = (0..36u8)
        .map(|turn| bearing(10.0 * f32::from(turn)).as_dvec2())
        .filter(|out| (0.1..0.85).contains(&out.dot((stream - spring).normalize_or(DVec2::X))));
    let points: Vec<DVec2> =
        ring.flat_map(|out| [0.7, 0.85, 1.0, 1.15].map(|fraction| stream + out * fraction * distance_m)).collect();
    let mut ranked = Vec::new();
    for (at, slope) in dry_slopes(world, &points)? {
        let is_hidden = !is_in_sight(world, at + 3.0 * DVec3::Y, water + 30.0 * DVec3::Y)?;
        ranked.push((
            (at.y - water.y - RISE_M).abs() + SLOPE_PENALTY_M * slope + HIDDEN_PENALTY_M * f64::from(is_hidden),
            at,
        ));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, at) in ranked {
        if let Some((spot, _)) = clearing(world, at.xz(), 6.0)? {
            return Ok(spot);
        }
    }
    Ok(water)
}

pub fn is_in_sight(world: &World, eye: DVec3, target: DVec3) -> Result<bool> {
    let line: Vec<DVec3> =
        (1..SIGHT_STEPS).map(|step| eye.lerp(target, f64::from(step) / f64::from(SIGHT_STEPS))).collect();
    let spacing_m = if eye.distance(target) < 250.0 { 4.0 } else { COARSE_M };
    let surfaces = surfaces(world, &line.iter().map(|point| point.xz()).collect::<Vec<_>>(), spacing_m)?;
    Ok(line.iter().zip(surfaces).all(|(point, (surface, _))| surface.y < point.y))
}

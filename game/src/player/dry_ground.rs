//! Finds dry ground for a teleport whose destination may be in a river, a waterfall or a lake.

use glam::{DVec2, IVec2};
use thalweg_engine::{Area, Result, Spot, WALKABLE_SLOPE, World};

/// The grids that are searched in turn, each as `(spacing in metres, radius in cells)`.
const SEARCHES: [(f64, i32); 3] = [(1.0, 24), (2.0, 96), (16.0, 128)];
/// A bank that is too steep to walk on counts as this much farther away.
const STEEP_DETOUR_M: f64 = 15.0;

#[derive(Clone, Copy, Default)]
struct GroundSample {
    is_dry: bool,
    is_steep: bool,
}

fn ground(spot: &Spot) -> GroundSample {
    let [east, up, south] = spot.normal();
    GroundSample { is_dry: spot.water_m().is_none(), is_steep: east.hypot(south) > up * WALKABLE_SLOPE }
}

/// Returns the position nearest to `goal` that is dry and has dry ground all round it, which may be `goal` itself. Also
/// returns `goal` if there is no land within 2 km.
pub fn near(world: &World, goal: DVec2) -> Result<DVec2> {
    for (spacing_m, radius_cells) in SEARCHES {
        let side = 2 * radius_cells + 1;
        let position = |cell: IVec2| goal + cell.as_dvec2() * spacing_m;
        let area = Area::new(position(IVec2::splat(-radius_cells)).into(), spacing_m, side as usize, side as usize);
        let grid = world.read(&area, ground, |_| {})?;
        let at = |cell: IVec2| grid[((cell.y + radius_cells) * side + cell.x + radius_cells) as usize];
        let square = |radius_cells: i32| {
            (-radius_cells..=radius_cells)
                .flat_map(move |z| (-radius_cells..=radius_cells).map(move |x| IVec2::new(x, z)))
        };
        let is_dry_all_round = |cell: &IVec2| square(1).all(|step| at(cell + step).is_dry);
        if is_dry_all_round(&IVec2::ZERO) {
            return Ok(goal);
        }
        let cost_m = |cell: &IVec2| position(*cell).distance(goal) + STEEP_DETOUR_M * f64::from(at(*cell).is_steep);
        if let Some(bank) =
            square(radius_cells - 1).filter(is_dry_all_round).min_by(|a, b| cost_m(a).total_cmp(&cost_m(b)))
        {
            return Ok(position(bank));
        }
    }
    Ok(goal)
}

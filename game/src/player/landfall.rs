//! Where to put a traveller down, whose goal may be a river, a fall or a lake.

use glam::{DVec2, IVec2};
use thalweg_engine::{Area, Result, Spot, WALKABLE_SLOPE, World};

/// The grids that are searched in turn: their spacing, and their samples from the middle to an edge.
const SEARCHES: [(f64, i32); 3] = [(1.0, 24), (2.0, 96), (16.0, 128)];
/// A bank that is too steep to walk on counts as this much farther away.
const STEEP_DETOUR_M: f64 = 15.0;

#[derive(Clone, Copy, Default)]
struct Ground {
    is_dry: bool,
    is_steep: bool,
}

fn ground(spot: &Spot) -> Ground {
    let [east, up, south] = spot.normal();
    Ground { is_dry: spot.water_m().is_none(), is_steep: east.hypot(south) > up * WALKABLE_SLOPE }
}

/// `goal` itself if it is dry, or if there is no land for 2 km. Otherwise the nearest place that has dry ground all round it.
pub fn near(world: &World, goal: DVec2) -> Result<DVec2> {
    for (spacing_m, reach) in SEARCHES {
        let side = 2 * reach + 1;
        let place = |cell: IVec2| goal + cell.as_dvec2() * spacing_m;
        let area = Area::new(place(IVec2::splat(-reach)).into(), spacing_m, side as usize, side as usize);
        let grid = world.read(&area, ground, |_| {})?;
        let at = |cell: IVec2| grid[((cell.y + reach) * side + cell.x + reach) as usize];
        let square = |reach: i32| (-reach..=reach).flat_map(move |z| (-reach..=reach).map(move |x| IVec2::new(x, z)));
        let is_firm = |cell: &IVec2| square(1).all(|step| at(cell + step).is_dry);
        if is_firm(&IVec2::ZERO) {
            return Ok(goal);
        }
        let cost_m = |cell: &IVec2| place(*cell).distance(goal) + STEEP_DETOUR_M * f64::from(at(*cell).is_steep);
        if let Some(bank) = square(reach - 1).filter(is_firm).min_by(|a, b| cost_m(a).total_cmp(&cost_m(b))) {
            return Ok(place(bank));
        }
    }
    Ok(goal)
}

//! Culls what hills hide. For each bearing and distance, it stores how steeply the camera must look to see over nearer
//! ground.
//!
//! This is an occlusion horizon (Downs, Möller and Séquin, 2001). It is kept separately for rings of distance, so that
//! the order in which ground is added does not matter. It never culls anything visible, as long as the camera is above
//! the ground.

use super::tiles::{Rows, TileBoxes, TileSet};
use glam::Vec4;
use thalweg_stages::mesh::tiles::{TILES, TILES_ACROSS};

const BEARINGS: usize = 256;
/// The distance at which the first ring begins. There are two rings to each doubling of the distance, up to 256 km.
const NEAREST_M: f32 = 16.0;
const RINGS: usize = 28;

pub struct OcclusionHorizon {
    /// For each ring and bearing, the horizon's slope as rise over run. A ring includes only ground that is nearer than
    /// its inner edge.
    slopes: Vec<[f32; BEARINGS]>,
}

/// The bearings and the horizontal distances that each of a chunk's tiles spans, as seen from the camera.
struct Footprints {
    /// The indices of each tile's first and last bearing. `to` is the larger, and may exceed a full turn.
    from: [i32; TILES],
    to: [i32; TILES],
    near_m: [f32; TILES],
    far_m: [f32; TILES],
}

/// A substitute for the angle of a direction that needs no arctangent. It rises with the angle, from 0 to 4 over a full
/// turn.
fn pseudo_angle(x: Vec4, z: f32) -> Vec4 {
    let fraction = x / (x.abs() + z.abs());
    if z < 0.0 { 3.0 + fraction } else { 1.0 - fraction }
}

impl Footprints {
    /// Computes the footprints. A tile directly under the camera has a `near_m` of 0, and its bearings are meaningless.
    fn of(boxes: &TileBoxes) -> Self {
        let mut from = Rows::default();
        let mut to = Rows::default();
        for row in 0..TILES_ACROSS {
            let north = boxes.north[row];
            let south = boxes.south[row];
            let spans_zero = north < 0.0 && south >= 0.0;
            let turn = if spans_zero {
                Vec4::select(boxes.west.cmpgt(Vec4::ZERO), Vec4::splat(4.0), Vec4::ZERO)
            } else {
                Vec4::ZERO
            };
            let [a, b] = [boxes.west, boxes.east].map(|x| pseudo_angle(x, north));
            let [c, d] = [boxes.west, boxes.east].map(|x| pseudo_angle(x, south) + turn);
            from[row] = a.min(b).min(c.min(d));
            to[row] = a.max(b).max(c.max(d));
        }
        let far_x = boxes.west.abs().max(boxes.east.abs());
        let far_z = boxes.north.abs().max(boxes.south.abs());
        let far_m2: Rows = far_z.to_array().map(|z| far_x * far_x + z * z);
        let bearings =
            |rows: Rows| flatten_rows(rows).map(|pseudo_angle| (pseudo_angle * (BEARINGS / 4) as f32) as i32);
        Self {
            from: bearings(from),
            to: bearings(to),
            near_m: flatten_rows(boxes.horizontal_distances_m2()).map(f32::sqrt),
            far_m: flatten_rows(far_m2).map(f32::sqrt),
        }
    }
}

fn flatten_rows(rows: Rows) -> [f32; TILES] {
    bytemuck::cast(rows)
}

/// The index of the ring at a distance, which is negative nearer than the first ring. A float's exponent and the top
/// bit of its mantissa together count half doublings.
fn ring(distance_m: f32) -> i32 {
    const REST_OF_FRACTION: u32 = f32::MANTISSA_DIGITS - 2;
    (distance_m.to_bits() >> REST_OF_FRACTION) as i32 - (NEAREST_M.to_bits() >> REST_OF_FRACTION) as i32
}

impl OcclusionHorizon {
    /// Builds the horizon from tiles that act as occluders. There must be solid ground under each tile's box.
    pub fn new(ground: impl Iterator<Item = (TileBoxes, TileSet)>) -> Self {
        let mut slopes = vec![[f32::MIN; BEARINGS]; RINGS];
        for (boxes, tiles) in ground {
            let Footprints { from, to, near_m, far_m } = Footprints::of(&boxes);
            let floors_m = flatten_rows(boxes.low);
            for tile in tiles.tiles().filter(|tile| near_m[*tile] > 0.0) {
                let Some(beyond) = slopes.get_mut((ring(far_m[tile]) + 1).max(0) as usize) else { continue };
                let slope = floors_m[tile] / if floors_m[tile] > 0.0 { far_m[tile] } else { near_m[tile] };
                // A tile occludes only the bearings that it covers completely.
                for bearing in from[tile] + 1..to[tile] {
                    let known = &mut beyond[bearing as usize % BEARINGS];
                    *known = if slope > *known { slope } else { *known };
                }
            }
        }
        for ring in 1..RINGS {
            let (nearer, rest) = slopes.split_at_mut(ring);
            for (own, nearer) in rest[0].iter_mut().zip(&nearer[ring - 1]) {
                *own = if *nearer > *own { *nearer } else { *own };
            }
        }
        Self { slopes }
    }

    /// The subset of `tiles` that the horizon does not hide.
    pub fn visible_tiles(&self, boxes: &TileBoxes, tiles: TileSet) -> TileSet {
        let Footprints { from, to, near_m, far_m } = Footprints::of(boxes);
        let tops_m = flatten_rows(boxes.high);
        tiles.filter(|tile| {
            let Ok(ring) = usize::try_from(ring(near_m[tile])) else { return true };
            let slopes = &self.slopes[ring.min(RINGS - 1)];
            let slope = tops_m[tile] / if tops_m[tile] > 0.0 { near_m[tile] } else { far_m[tile] };
            (from[tile]..to[tile] + 1).any(|bearing| slopes[bearing as usize % BEARINGS] <= slope)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::culling::Aabb;
    use glam::Vec3;
    use thalweg_kernels::rng::Rng;

    fn random_chunk(rng: &mut Rng, reach_m: f32, width_m: f32) -> TileBoxes {
        let corner = Vec3::new(rng.roll(-reach_m, reach_m), 0.0, rng.roll(-reach_m, reach_m)) - width_m / 2.0;
        let spans_m = [(); TILES].map(|()| rng.roll(-0.2, 0.2) * reach_m).map(|low_m| [low_m, low_m + 5.0]);
        TileBoxes::new(corner.with_y(0.0), width_m, &spans_m)
    }

    fn bounds(boxes: &TileBoxes, tile: usize) -> Aabb {
        let [column, row] = [tile % TILES_ACROSS, tile / TILES_ACROSS];
        Aabb {
            low: Vec3::new(boxes.west[column], boxes.low[row][column], boxes.north[row]),
            high: Vec3::new(boxes.east[column], boxes.high[row][column], boxes.south[row]),
        }
    }

    /// Whether the line from the camera to a point passes under a box.
    fn passes_under(to: Vec3, bounds: &Aabb) -> bool {
        let at_low = bounds.low.with_y(-1e9) / to;
        let at_high = bounds.high.with_y(bounds.low.y) / to;
        at_low.min(at_high).max_element().max(0.0) <= at_low.max(at_high).min_element().min(1.0)
    }

    #[test]
    fn it_hides_only_what_no_line_of_sight_reaches_and_most_of_that() {
        let mut rng = Rng(2);
        let mut unseen = 0;
        let mut hidden = 0;
        for _ in 0..20 {
            let chunks = [(); 4].map(|()| random_chunk(&mut rng, 300.0, 240.0));
            let horizon = OcclusionHorizon::new(chunks.into_iter().map(|boxes| (boxes, TileSet::ALL)));
            let ground = chunks.iter().flat_map(|boxes| (0..TILES).map(|tile| bounds(boxes, tile)));
            let ground: Vec<Aabb> =
                ground.filter(|bounds| !passes_under(Vec3::new(1e-9, -1e6, 1e-9), bounds)).collect();
            for boxes in [(); 30].map(|()| random_chunk(&mut rng, 900.0, 80.0)) {
                let is_unseen = |tile: usize| {
                    let corner = bounds(&boxes, tile).high;
                    let on_top = |step: u8| corner - Vec3::new(f32::from(step % 5), 0.0, f32::from(step / 5)) * 5.0;
                    (0..25).all(|step| ground.iter().any(|ground| passes_under(on_top(step), ground)))
                };
                let hides = !horizon.visible_tiles(&boxes, TileSet::ALL);
                assert_eq!(hides.filter(is_unseen), hides);
                unseen += TileSet::ALL.filter(is_unseen).tiles().count();
                hidden += hides.tiles().count();
            }
        }
        assert!(unseen > 1000 && 2 * hidden > unseen, "{hidden} of {unseen}");
    }
}

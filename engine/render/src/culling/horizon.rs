//! What hills hide: for each bearing and distance, how steeply the camera must look to see over nearer ground.
//!
//! This is an occlusion horizon (Downs, Möller and Séquin, 2001), kept for rings of distance so that the order in which
//! ground is added does not matter. It never hides what can be seen, as long as the camera is above the ground.

use super::bounds::Bounds;
use glam::{Vec2, Vec3Swizzles, Vec4};

const BEARINGS: usize = 256;
/// Rings begin here, two to each doubling of the distance, and end at 256 km.
const NEAREST_M: f32 = 16.0;
const RINGS: usize = 28;

pub struct Horizon {
    /// Rise over run. A ring holds only ground that is nearer than its inner edge.
    slopes: Vec<[f32; BEARINGS]>,
}

/// A box as the camera sees it on a map.
struct Footprint {
    /// In bearings. The second is the larger, and may be a turn on.
    from: f32,
    to: f32,
    near_m: f32,
    far_m: f32,
}

impl Footprint {
    /// `None` if the camera is over it.
    fn of(bounds: &Bounds) -> Option<Self> {
        let low = bounds.low.xz();
        let high = bounds.high.xz();
        let near_m = Vec2::ZERO.max(low).min(high).length();
        if near_m == 0.0 {
            return None;
        }
        // It rises with the angle, from 0 to 4 for a turn, and needs no arctangent.
        let x = Vec4::new(low.x, high.x, low.x, high.x);
        let z = Vec4::new(low.y, low.y, high.y, high.y);
        let share = x / (x.abs() + z.abs());
        let quarters = Vec4::select(z.cmplt(Vec4::ZERO), 3.0 + share, 1.0 - share);
        let spans_zero = low.x > 0.0 && low.y < 0.0 && high.y >= 0.0;
        let quarters = if spans_zero { quarters + Vec4::new(0.0, 0.0, 4.0, 4.0) } else { quarters };
        let bearings = quarters * (BEARINGS / 4) as f32;
        let far_m = low.abs().max(high.abs()).length();
        Some(Self { from: bearings.min_element(), to: bearings.max_element(), near_m, far_m })
    }
}

/// Below 0 within the first. A float's exponent and first bit of fraction count half doublings.
fn ring(distance_m: f32) -> i32 {
    const REST_OF_FRACTION: u32 = f32::MANTISSA_DIGITS - 2;
    (distance_m.to_bits() >> REST_OF_FRACTION) as i32 - (NEAREST_M.to_bits() >> REST_OF_FRACTION) as i32
}

impl Horizon {
    /// There is solid ground under each box.
    pub fn new(ground: impl Iterator<Item = Bounds>) -> Self {
        let mut slopes = vec![[f32::MIN; BEARINGS]; RINGS];
        for bounds in ground {
            let Some(Footprint { from, to, near_m, far_m }) = Footprint::of(&bounds) else { continue };
            let Some(beyond) = slopes.get_mut((ring(far_m) + 1).max(0) as usize) else { continue };
            let slope = bounds.low.y / if bounds.low.y > 0.0 { far_m } else { near_m };
            // Only bearings that it covers from edge to edge.
            for bearing in from as usize + 1..to as usize {
                let known = &mut beyond[bearing % BEARINGS];
                *known = if slope > *known { slope } else { *known };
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

    pub fn hides(&self, bounds: &Bounds) -> bool {
        let Some(Footprint { from, to, near_m, far_m }) = Footprint::of(bounds) else { return false };
        let Ok(ring) = usize::try_from(ring(near_m)) else { return false };
        let slopes = &self.slopes[ring.min(RINGS - 1)];
        let slope = bounds.high.y / if bounds.high.y > 0.0 { near_m } else { far_m };
        (from as usize..to as usize + 1).all(|bearing| slopes[bearing % BEARINGS] > slope)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::Vec3;
    use thalweg_kernels::hash::Dice;

    fn any_box(dice: &mut Dice, reach_m: f32, width_m: f32) -> Bounds {
        let low = Vec3::new(dice.roll(-1.0, 1.0), dice.roll(-0.2, 0.2), dice.roll(-1.0, 1.0)) * reach_m;
        Bounds { low, high: low + Vec3::new(width_m, 5.0, width_m) }
    }

    /// Whether the line from the camera to a point passes under a box.
    fn passes_under(to: Vec3, bounds: &Bounds) -> bool {
        let at_low = bounds.low.with_y(-1e9) / to;
        let at_high = bounds.high.with_y(bounds.low.y) / to;
        at_low.min(at_high).max_element().max(0.0) <= at_low.max(at_high).min_element().min(1.0)
    }

    #[test]
    fn it_hides_only_what_no_line_of_sight_reaches_and_most_of_that() {
        let mut dice = Dice(2);
        let ground: Vec<Bounds> = (0..60).map(|_| any_box(&mut dice, 300.0, 60.0)).collect();
        let ground: Vec<Bounds> = ground.into_iter().filter(|bounds| Footprint::of(bounds).is_some()).collect();
        let horizon = Horizon::new(ground.iter().copied());
        let mut unseen = 0;
        let mut hidden = 0;
        for _ in 0..5000 {
            let bounds = any_box(&mut dice, 900.0, 20.0);
            let on_top = |step: u8| bounds.high - Vec3::new(f32::from(step % 5), 0.0, f32::from(step / 5)) * 5.0;
            let is_unseen = (0..25).all(|step| ground.iter().any(|ground| passes_under(on_top(step), ground)));
            assert!(is_unseen || !horizon.hides(&bounds), "{bounds:?}");
            unseen += u32::from(is_unseen);
            hidden += u32::from(horizon.hides(&bounds));
        }
        assert!(unseen > 1000 && 2 * hidden > unseen, "{hidden} of {unseen}");
    }
}

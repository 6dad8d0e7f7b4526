//! Gathers the drop of a steep stretch of a stream into one high waterfall. The stream below it is lowered, as if the fall
//! had worn its way upstream, and so runs in a gorge until it meets its old level.

use crate::polylines::Point;
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::rng::Rng;

/// Each stream draws the height that it aims for from this range, and gets no fall if it cannot reach the lower end.
const HEIGHTS_M: Range<f32> = 18.0..70.0;
const MAX_GORGE_M: f32 = 520.0;
const GORGE_SLOPE: f32 = 0.012;
/// No fall lies within this many points of a stream's ends.
const END_POINTS: usize = 5;
/// The horizontal length of a fall: a constant, and a fraction of its height.
const RUN: [f32; 2] = [1.5, 0.05];
/// The radius of a plunge pool: a constant, a multiple of the stream's half width, and a fraction of the fall's height.
const POOL: [f32; 3] = [2.5, 1.3, 0.09];

/// A stretch of a stream, by the indices of its first and last points, and the height of the fall that it would make.
#[derive(Clone, Copy)]
struct Stretch {
    lip: usize,
    end: usize,
    height_m: f32,
}

/// Adds a fall to a stream, if it has a stretch that is steep enough. `is_fixed` tells the points whose level must stay,
/// because other water meets them.
pub(crate) fn add(points: &mut Vec<Point>, mut rng: Rng, is_fixed: &dyn Fn(Vec2) -> bool) {
    let wanted_m = rng.within(HEIGHTS_M);
    let is_free: Vec<bool> = points.iter().map(|point| !is_fixed(point.at)).collect();
    let usable = END_POINTS..points.len().saturating_sub(END_POINTS);
    let stretches = usable.clone().filter_map(|lip| stretch_from(&points[..usable.end], &is_free, lip, wanted_m));
    let score = |stretch: &Stretch| stretch.height_m.min(wanted_m) * points[stretch.lip].half_width_m.sqrt();
    let Some(Stretch { lip, end, height_m }) = stretches.max_by(|a, b| score(a).total_cmp(&score(b))) else { return };

    let old = points[lip..=end].to_vec();
    let mut distances_m = vec![0.0];
    old.windows(2)
        .for_each(|pair| distances_m.push(distances_m[distances_m.len() - 1] + pair[0].at.distance(pair[1].at)));
    let run_m = RUN[0] + RUN[1] * height_m;
    let pool_m = POOL[0] + POOL[1] * old[0].half_width_m + POOL[2] * height_m;
    let outlet_m = run_m + 2.2 * pool_m;
    let length_m = distances_m[old.len() - 1];
    if length_m < outlet_m + pool_m {
        return;
    }
    let lowered = |along_m: f32| {
        let next = distances_m.partition_point(|at_m| *at_m < along_m).clamp(1, old.len() - 1);
        let fraction = (along_m - distances_m[next - 1]) / (distances_m[next] - distances_m[next - 1]).max(1e-3);
        let mut point = old[next - 1].mix(old[next], fraction);
        let level_m = old[old.len() - 1].level_m + GORGE_SLOPE * (length_m - along_m.max(outlet_m));
        point.bed.set_incision_m(point.level_m - level_m);
        point.bed.below_fall_m = (along_m - run_m) as u8;
        Point { level_m: level_m.min(point.level_m), ..point }
    };
    let foot = Point { half_width_m: 1.15 * old[0].half_width_m, ..lowered(run_m) };
    let pool = Point { half_width_m: pool_m, ..lowered(run_m + pool_m) };
    let gorge = distances_m[..old.len() - 1].iter().copied().filter(|along_m| *along_m > outlet_m + 2.0).map(lowered);
    let new: Vec<Point> = [foot, pool, lowered(outlet_m)].into_iter().chain(gorge).collect();
    points.splice(lip + 1..end, new);
}

/// The shortest stretch from `lip` that makes a fall of `wanted_m`, or else the one that makes the highest.
fn stretch_from(points: &[Point], is_free: &[bool], lip: usize, wanted_m: f32) -> Option<Stretch> {
    let mut best = Stretch { lip, end: lip, height_m: 0.0 };
    let mut length_m = 0.0;
    for end in (lip + 1..points.len()).take_while(|end| is_free[lip] && is_free[*end]) {
        length_m += points[end - 1].at.distance(points[end].at);
        if length_m > MAX_GORGE_M || best.height_m >= wanted_m {
            break;
        }
        let height_m = points[lip].level_m - points[end].level_m - GORGE_SLOPE * length_m;
        if height_m > best.height_m {
            best = Stretch { lip, end, height_m };
        }
    }
    (best.height_m >= HEIGHTS_M.start).then_some(best)
}

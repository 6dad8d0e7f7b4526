//! Places beside rivers, strokes that move their water, and the checks that sculpted water must pass.

use crate::{around, stroke};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Area, Brush, Feature, Mouth, Stroke, World};

/// A point on a river's centre line.
#[derive(Debug, Clone, Copy)]
pub struct Riverside {
    pub at: DVec2,
    pub level_m: f64,
    pub downstream: DVec2,
    /// The centre line's point about 250 m farther down.
    pub below: DVec3,
}

/// Returns a point on each river around the spawn point, well above the sea and away from roads and lakes.
pub fn riversides(world: &World) -> Vec<Riverside> {
    let [x, _, z] = world.spawn().unwrap().position;
    let middle = |feature: Feature| {
        let Feature::River { points, .. } = feature else { return None };
        let points: Vec<DVec3> = points[points.len() / 2..].iter().copied().map(DVec3::from).collect();
        let beyond = |distance_m: f64| points.iter().copied().find(|point| point.distance(points[0]) > distance_m);
        beyond(500.0)?;
        let downstream = (beyond(30.0)? - points[0]).xz().normalize();
        Some(Riverside { at: points[0].xz(), level_m: points[0].y, downstream, below: beyond(250.0)? })
    };
    let is_free = |side: &Riverside| {
        side.below.y > 5.0
            && side.at.distance(DVec2::new(x, z)) < 14_000.0
            && world.protected(side.at.into(), 500.0).unwrap().is_empty()
    };
    world.features([x, z], 12_000.0).unwrap().filter_map(middle).filter(is_free).collect()
}

impl Riverside {
    /// A level wall across the river.
    pub fn dam(&self, height_m: f64, half_length_m: f64) -> Stroke {
        let end = |side: f64| self.at + self.downstream.perp() * side * half_length_m;
        let [from, to] = [-1.0, 1.0].map(|side| [end(side).x, self.level_m + height_m, end(side).y]);
        Stroke::ramp(from, to, 8.0).unwrap()
    }

    /// A trench that leaves the river to one side, and comes back to it farther down.
    pub fn bypass(&self) -> [Stroke; 2] {
        let bend = self.at.midpoint(self.below.xz()) + self.downstream.perp() * 70.0;
        let bend = DVec3::new(bend.x, self.level_m.midpoint(self.below.y) - 2.0, bend.y);
        let start = DVec3::new(self.at.x, self.level_m - 2.0, self.at.y);
        [Stroke::ramp(start, bend, 6.0).unwrap(), Stroke::ramp(bend, self.below - 2.0 * DVec3::Y, 6.0).unwrap()]
    }

    pub fn spring(&self, flow_m3_s: f64) -> Stroke {
        stroke(Brush::Spring, self.at + self.downstream.perp() * 300.0, 5.0, flow_m3_s)
    }
}

pub fn water_at(world: &World, at: DVec2) -> Option<f64> {
    world.samples(&[at.into()], 0.5).unwrap()[0].water_m.map(f64::from)
}

/// Each sample's ground, and the water over it.
pub fn wet(world: &World, area: &Area) -> Vec<(f32, Option<f32>)> {
    world.read(area, |spot| (spot.height_m(), spot.water_m()), |_| {}).unwrap()
}

/// Returns the level and the outer shore of each sculpted lake, the largest first.
pub fn lakes(world: &World, at: DVec2) -> Vec<(f64, Vec<DVec2>)> {
    let lake = |feature: Feature| {
        let Feature::Lake { level_m, shores, .. } = feature else { return None };
        Some((f64::from(level_m), shores[0].iter().map(|point| DVec3::from(*point).xz()).collect::<Vec<_>>()))
    };
    let mut lakes: Vec<_> = world.sculpted_water(at.into(), 20_000.0).unwrap().into_iter().filter_map(lake).collect();
    lakes.sort_by(|a, b| area_m2(&b.1).total_cmp(&area_m2(&a.1)));
    lakes
}

/// The area inside a ring, which is positive if the ring is clockwise on a map.
pub fn area_m2(ring: &[DVec2]) -> f64 {
    0.5 * ring.windows(2).map(|pair| (pair[0] - ring[0]).perp_dot(pair[1] - ring[0])).sum::<f64>()
}

pub fn courses(world: &World, at: DVec2) -> Vec<(Vec<DVec3>, Mouth)> {
    let course = |feature: Feature| {
        let Feature::River { points, ends_in, .. } = feature else { return None };
        Some((points.into_iter().map(DVec3::from).collect(), ends_in))
    };
    world.sculpted_water(at.into(), 20_000.0).unwrap().into_iter().filter_map(course).collect()
}

/// Returns the most by which water stands over dry ground next to it, and where. Ground beside a fall is not counted as
/// lower than the water by more than the water itself falls there.
pub fn worst_hang(world: &World, area: &Area) -> (f32, [f64; 2]) {
    let samples = wet(world, area);
    let side = area.size()[0];
    let mut worst = (0.0, [0.0; 2]);
    for index in (2..side - 2).flat_map(|row| row * side + 2..(row + 1) * side - 2) {
        let Some(level_m) = samples[index].1 else { continue };
        let dry = [index - 1, index + 1, index - side, index + side].into_iter().filter(|at| samples[*at].1.is_none());
        let Some(ground_m) = dry.map(|at| samples[at].0).reduce(f32::min) else { continue };
        let around = (index - 2 * side..=index + 2 * side).step_by(side).flat_map(|middle| middle - 2..=middle + 2);
        let around: Vec<f32> = around.filter_map(|at| samples[at].1).collect();
        let hang_m = around.iter().copied().fold(level_m, f32::min) - ground_m;
        // The samples of a stream that is narrower than two cells have gaps, which are its own bed farther down.
        if hang_m > worst.0 && around.len() >= 10 {
            worst = (hang_m, area.position(index % side, index / side));
        }
    }
    worst
}

/// Returns what is wrong with the sculpted water around a position.
pub fn faults(world: &World, centre: DVec2) -> Vec<String> {
    let mut faults = Vec::new();
    let natural = world.with_edits(&Default::default());
    for spacing_m in [0.5, 2.0] {
        let area = around(centre, spacing_m, 400);
        let (hang_m, at) = worst_hang(world, &area);
        if hang_m > 0.1 && hang_m > worst_hang(&natural, &area).0 + 0.1 {
            faults.push(format!("water hangs by {hang_m} m at {at:?}, on {spacing_m} m cells"));
        }
    }
    for (points, ends_in) in courses(world, centre) {
        if let Some(pair) = points.windows(2).find(|pair| pair[1].y > pair[0].y) {
            faults.push(format!("a course climbs at {}", pair[0]));
        }
        let near: Vec<[f64; 2]> =
            points.iter().map(|point| point.xz()).filter(|at| at.distance(centre) < 300.0).map(Into::into).collect();
        let samples = world.samples(&near, 0.5).unwrap();
        if let Some((at, _)) = near.iter().zip(samples).find(|(_, sample)| sample.water_m.is_none()) {
            faults.push(format!("a course into the {} has no water at {at:?}", ends_in.name()));
        }
    }
    faults.extend(dead_ends(world, centre));
    faults
}

/// Checks that each river near a position ends in other water that is no higher, and that a lake which a river ends in
/// has a river leaving it, unless it is at a limit.
fn dead_ends(world: &World, centre: DVec2) -> Vec<String> {
    let features: Vec<Feature> = world.features(centre.into(), 2500.0).unwrap().collect();
    let line = |feature: &Feature| match feature {
        Feature::River { points, ends_in, width_m, .. } => {
            Some((points.iter().copied().map(DVec3::from).collect::<Vec<_>>(), *ends_in, f64::from(*width_m)))
        }
        _ => None,
    };
    let rivers: Vec<_> = features.iter().filter_map(line).collect();
    let mut faults = Vec::new();
    for (number, (points, ends_in, _)) in rivers.iter().enumerate() {
        let end = points[points.len() - 1];
        if end.xz().distance(centre) > 1000.0 || matches!(ends_in, Mouth::Ground | Mouth::Sea) {
            continue;
        }
        let goes_on = |(other, (points, _, width_m)): (usize, &(Vec<DVec3>, Mouth, f64))| {
            let is_near = |pair: &[DVec3]| {
                let reach_m = 0.5 * (width_m + pair[0].xz().distance(pair[1].xz())) + 3.0;
                pair[0].midpoint(pair[1]).xz().distance(end.xz()) < reach_m && pair[1].y <= end.y + 0.3
            };
            other != number && points.windows(2).any(is_near)
        };
        let is_in_lake = || {
            let is_level = |feature: &Feature| matches!(feature, Feature::Lake { level_m, .. } if f64::from(*level_m) > end.y - 0.7);
            world.features(end.xz().into(), 6.0).unwrap().any(|feature| is_level(&feature))
        };
        if !rivers.iter().enumerate().any(goes_on) && !is_in_lake() {
            faults.push(format!("a river into a {} ends nowhere, at {end}", ends_in.name()));
        }
    }
    for feature in &features {
        let Feature::Lake { level_m, shores, is_sculpted: true, limit: None, .. } = feature else { continue };
        let is_at_shore = |at: DVec3| shores[0].iter().any(|shore| DVec3::from(*shore).xz().distance(at.xz()) < 25.0);
        let is_fed = |(points, ends_in, _): &(Vec<DVec3>, Mouth, f64)| {
            let end = points[points.len() - 1];
            *ends_in == Mouth::Lake && (end.y - f64::from(*level_m)).abs() < 0.01 && is_at_shore(end)
        };
        let leaves = |(points, ..): &(Vec<DVec3>, Mouth, f64)| {
            let level_m = f64::from(*level_m);
            points
                .windows(2)
                .any(|pair| pair[0].y >= level_m - 0.7 && pair[1].y <= level_m + 0.01 && is_at_shore(pair[0]))
        };
        let is_near = shores[0].iter().all(|shore| DVec3::from(*shore).xz().distance(centre) < 2000.0);
        if is_near && rivers.iter().any(is_fed) && !rivers.iter().any(leaves) {
            faults.push(format!("nothing leaves the lake at {:?}", shores[0][0]));
        }
    }
    faults
}

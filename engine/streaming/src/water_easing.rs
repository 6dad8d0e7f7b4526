//! Eases the drawn water from one solution to the next, so that lakes are seen to fill and drain, and streams to run.
//!
//! New water appears from the highest down, one lake or course after another. Lakes that fall all do so together.

use std::sync::Arc;
use std::time::Duration;
use thalweg_kernels::math::lerp;
use thalweg_stages::water_changes::{Change, Lake, WaterChange, WaterChanges};

/// A lake that rises by `FULL_RISE_M` or more, or a course of `FULL_LENGTH_M`, gets one share of the time. Smaller ones
/// get less, down to `MIN_SHARE`.
const FULL_RISE_M: f32 = 4.0;
const FULL_LENGTH_M: f32 = 400.0;
const MIN_SHARE: f32 = 0.2;

/// A change that appears gradually.
struct Arrival {
    change: Arc<WaterChange>,
    /// For a lake, the level that it rises from.
    from_m: f32,
    /// The water that is drawn until the arrival begins.
    before: Option<Arc<WaterChange>>,
    level_m: f32,
    share: f32,
}

pub struct Easing {
    began: Duration,
    length: Duration,
    /// The changes that are drawn in full all the time.
    fixed: Vec<Arc<WaterChange>>,
    arrivals: Vec<Arrival>,
    /// Each lake that falls or vanishes, with the level that it falls to.
    falling: Vec<(Lake, f32)>,
}

fn is_same_basin(one: &Lake, other: &Lake) -> bool {
    one.outline.contains(other.deepest) || other.outline.contains(one.deepest)
}

fn lake_at(lake: &Lake, level_m: f32) -> Arc<WaterChange> {
    Arc::new(WaterChange::new(Change::Lake(Lake { level_m, ..lake.clone() })))
}

impl Easing {
    pub fn new(from: &WaterChanges, to: &WaterChanges, now: Duration, length: Duration) -> Self {
        let gone: Vec<&Arc<WaterChange>> = from.iter().filter(|change| !to.contains(change)).collect();
        let (kept, new): (Vec<_>, Vec<_>) = to.iter().cloned().partition(|change| from.contains(change));
        // A natural lake that has just been drained was drawn too.
        let drained =
            new.iter().filter_map(|it| if let Change::DrainedLake(lake) = &it.change { Some(lake) } else { None });
        let replaced = gone.iter().filter_map(|it| if let Change::Lake(lake) = &it.change { Some(lake) } else { None });
        let mut old_lakes: Vec<(&Lake, f32)> = replaced.chain(drained).map(|lake| (lake, lake.bottom_m)).collect();

        let mut easing = Self { began: now, length, fixed: kept, arrivals: Vec::new(), falling: Vec::new() };
        for change in &new {
            match &change.change {
                Change::Lake(lake) => {
                    let earlier = old_lakes.iter_mut().filter(|(old, _)| is_same_basin(old, lake));
                    let earlier = earlier.max_by(|a, b| a.0.outline.area_m2.total_cmp(&b.0.outline.area_m2));
                    let from_m = earlier.as_ref().map_or(lake.bottom_m, |(old, _)| old.level_m);
                    let before = earlier.map(|(old, falls_to_m)| {
                        *falls_to_m = falls_to_m.max(lake.level_m);
                        lake_at(old, old.level_m)
                    });
                    if from_m >= lake.level_m {
                        easing.fixed.push(change.clone());
                    } else {
                        let share = ((lake.level_m - from_m) / FULL_RISE_M).clamp(MIN_SHARE, 1.0);
                        easing.arrivals.push(Arrival {
                            change: change.clone(),
                            from_m,
                            before,
                            level_m: lake.level_m,
                            share,
                        });
                    }
                }
                Change::Course(course) => {
                    let length_m: f32 = course.points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
                    let share = (length_m / FULL_LENGTH_M).clamp(MIN_SHARE, 1.0);
                    // A spillway starts at its lake's level, and has to come after that lake.
                    let level_m = course.points[0].level_m.next_down();
                    easing.arrivals.push(Arrival { change: change.clone(), from_m: 0.0, before: None, level_m, share });
                }
                _ => easing.fixed.push(change.clone()),
            }
        }
        let falling = old_lakes.into_iter().filter(|(lake, to_m)| *to_m < lake.level_m);
        easing.falling = falling.map(|(lake, to_m)| (lake.clone(), to_m)).collect();
        easing.arrivals.sort_by(|a, b| b.level_m.total_cmp(&a.level_m));
        // Small changes are over sooner.
        let shares = easing.arrivals.iter().map(|arrival| arrival.share).sum::<f32>();
        easing.length = if easing.falling.is_empty() { length.mul_f32(shares.min(1.0)) } else { length };
        easing
    }

    pub fn has_ended(&self, now: Duration) -> bool {
        now >= self.began + self.length
    }

    pub fn at(&self, now: Duration) -> WaterChanges {
        let fraction = now.saturating_sub(self.began).div_duration_f32(self.length);
        let mut shares_left = fraction * self.arrivals.iter().map(|arrival| arrival.share).sum::<f32>();
        let arrived = self.arrivals.iter().filter_map(|arrival| {
            let progress = shares_left / arrival.share;
            shares_left -= arrival.share;
            arrival.at(progress)
        });
        let falling = self.falling.iter().map(|(lake, to_m)| lake_at(lake, lerp(lake.level_m, *to_m, fraction)));
        self.fixed.iter().cloned().chain(arrived).chain(falling).collect()
    }
}

impl Arrival {
    fn at(&self, progress: f32) -> Option<Arc<WaterChange>> {
        match &self.change.change {
            _ if progress <= 0.0 => self.before.clone(),
            Change::Lake(lake) if progress < 1.0 => Some(lake_at(lake, lerp(self.from_m, lake.level_m, progress))),
            Change::Course(course) if progress < 1.0 => {
                let mut course = course.clone();
                course.points.truncate(((course.points.len() as f32 * progress) as usize).max(2));
                Some(Arc::new(WaterChange::new(Change::Course(course))))
            }
            _ => Some(self.change.clone()),
        }
    }
}

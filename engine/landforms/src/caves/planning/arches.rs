//! Plans arches: short, tall passages through a fin of rock that stands on a crest, in the sea, or across a dry valley.

use super::draft::{Draft, Ground};
use super::sea_caves::find_cliff;
use crate::caves::passage::{CaveKind, Passage, Section};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;

const CREST_HALF_SPAN_M: Range<f32> = 15.0..27.0;
const SEA_HALF_SPAN_M: Range<f32> = 9.0..16.0;
const BRIDGE_HALF_SPAN_M: Range<f32> = 8.0..13.0;
/// The ground under an arch on a crest is at most this steep, and stands this far above the ground at `VIEW_M` on one side.
const MAX_SLOPE: f32 = 0.25;
const MIN_PROMINENCE_M: f32 = 18.0;
const VIEW_M: f32 = 160.0;
/// The sides of a valley with a natural bridge rise by this much within `VALLEY_M`.
const MIN_VALLEY_DEPTH_M: f32 = 8.0;
const VALLEY_M: f32 = 45.0;
const APPROACH_M: f32 = 16.0;

/// An arch's opening, the length of the passage through it, the thickness of its span and the slope of its flanks.
struct Arch {
    middle: Section,
    through: Vec2,
    length_m: f32,
    roof: [f32; 2],
}

impl Arch {
    fn draft(self, floor_at: impl Fn(Vec2) -> f32) -> Draft {
        let half_m = 0.5 * self.length_m;
        let section = |along_m: f32| {
            let at = self.middle.at + self.through * along_m;
            let reach_m = 0.3 * along_m.abs();
            let floor_m = floor_at(at).clamp(self.middle.floor_m - reach_m, self.middle.floor_m + reach_m);
            Section { at, floor_m, ..self.middle }
        };
        let sections = [-half_m - APPROACH_M, -half_m, half_m, half_m + APPROACH_M].map(section);
        Draft::new(Passage::new(CaveKind::Arch, self.roof), sections.into(), (1, Some(2)))
    }
}

fn opening(at: Vec2, floor_m: f32, half_width_m: f32, rng: &mut Rng) -> Section {
    Section { at, floor_m, half_width_m, height_m: half_width_m * rng.roll(1.15, 1.6), ..Section::default() }
}

/// Plans an arch that faces lower ground, so that it stands against the sky from there.
pub(super) fn on_crest(ground: &Ground, at: Vec2, mut rng: Rng) -> Option<Draft> {
    let floor_m =
        Some(ground.height_m(at)).filter(|floor_m| *floor_m > 5.0 && ground.gradient(at).length() < MAX_SLOPE)?;
    let views = (0..8u8).map(|eighth| bearing(45.0 * f32::from(eighth)));
    let lowest = views.map(|way| (ground.height_m(at + way * VIEW_M), way)).min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, through) = lowest.filter(|(below_m, _)| floor_m - below_m > MIN_PROMINENCE_M)?;
    let middle = opening(at, floor_m, rng.within(CREST_HALF_SPAN_M), &mut rng);
    let is_firm = |way: &Vec2| (ground.height_m(at + *way * 40.0) - floor_m).abs() < 12.0;
    [through, -through, through.perp(), -through.perp()].iter().all(is_firm).then_some(())?;
    let roof = [0.33 * middle.half_width_m + 1.5, rng.roll(1.3, 2.2)];
    Some(Arch { middle, through, length_m: 0.45 * middle.half_width_m + 2.0, roof }.draft(|at| ground.height_m(at)))
}

/// Plans an arch at the tip of a headland, with the sea running through it.
pub(super) fn in_sea(ground: &Ground, shore: Vec2, mut rng: Rng) -> Option<Draft> {
    let [sea, _, inland] = find_cliff(ground, shore)?;
    let half_width_m = rng.within(SEA_HALF_SPAN_M);
    let at = sea - inland * (half_width_m + 6.0);
    let floor_m = ground.height_m(at).clamp(-6.0, -2.0);
    let arch = Arch {
        middle: opening(at, floor_m, half_width_m, &mut rng),
        through: inland.perp(),
        length_m: 11.0,
        roof: [7.0, 1.5],
    };
    let mut draft = arch.draft(|_| floor_m);
    draft.passage = draft.passage.with_water(0.0);
    Some(draft)
}

/// Plans a bridge across the floor of a dry valley near `at`.
pub(super) fn natural_bridge(ground: &Ground, mut at: Vec2, mut rng: Rng) -> Option<Draft> {
    for _ in 0..12 {
        at -= ground.gradient(at).normalize_or_zero() * 18.0;
    }
    let gradient = ground.gradient(at);
    let through = gradient.try_normalize().filter(|_| gradient.length() < MAX_SLOPE)?;
    let floor_m = Some(ground.height_m(at)).filter(|floor_m| *floor_m > 5.0)?;
    let is_walled = |side: f32| ground.height_m(at + through.perp() * side * VALLEY_M) > floor_m + MIN_VALLEY_DEPTH_M;
    (is_walled(1.0) && is_walled(-1.0)).then_some(())?;
    let middle = opening(at, floor_m, rng.within(BRIDGE_HALF_SPAN_M), &mut rng);
    Some(Arch { middle, through, length_m: rng.roll(9.0, 16.0), roof: [4.5, 0.2] }.draft(|at| ground.height_m(at)))
}

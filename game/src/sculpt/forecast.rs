//! Solves in the background where water would stand and run after the next click, and notices when a lake has reached
//! a limit.

use crate::platform::background::Background;
use glam::{DVec2, DVec3};
use thalweg_engine::{Edits, Feature, Result, Stroke, WaterLimit, World};

/// Water is looked for within this distance of the brush.
const RADIUS_M: f64 = 3000.0;
/// A line is thinned to about this many points, because the interface projects each of them in every frame.
const MAX_LINE_POINTS: usize = 600;

#[derive(Default)]
pub struct Outlook {
    /// The shores and the centre lines of the water that the next click would add.
    pub lines: Vec<Vec<DVec3>>,
    /// The limit that such a lake would reach, if any.
    pub limit: Option<WaterLimit>,
    /// The lakes that have reached a limit already, each with its level.
    limited: Vec<(WaterLimit, f32)>,
}

#[derive(Default)]
pub struct Forecast {
    pub outlook: Outlook,
    /// The strokes of the world and those of the next click, as of the last request.
    last_request: Option<(Edits, Vec<Stroke>)>,
    /// The task, and whether the world's strokes had changed when it began.
    pending: Option<(Background<Outlook>, bool)>,
}

pub fn explain(limit: WaterLimit) -> &'static str {
    match limit {
        WaterLimit::Houses => "The lake stops rising below the lowest house, so that the houses stay dry",
        _ => "The lake stops rising at its largest size",
    }
}

impl Forecast {
    /// Collects a finished forecast, and starts another if the strokes have changed. Returns a notice if the player's
    /// strokes have brought a lake to a limit.
    pub fn update(
        &mut self,
        world: &World,
        edits: &Edits,
        planned: Vec<Stroke>,
        centre: DVec2,
    ) -> Option<&'static str> {
        let mut notice = None;
        if let Some((task, has_new_strokes)) = self.pending.take() {
            let mut task = Some(task);
            if let Some(Ok(outlook)) = Background::poll(&mut task) {
                let new = outlook.limited.iter().find(|lake| has_new_strokes && !self.outlook.limited.contains(lake));
                notice = new.map(|(limit, _)| explain(*limit));
                self.outlook = outlook;
            }
            self.pending = task.map(|task| (task, has_new_strokes));
        }
        if planned.is_empty() {
            self.hide();
        }
        let has_new_strokes = self.last_request.as_ref().is_some_and(|(last, _)| last != edits);
        let is_due = has_new_strokes || self.last_request.as_ref().is_none_or(|(_, last)| *last != planned);
        if is_due && self.pending.is_none() {
            self.last_request = Some((edits.clone(), planned.clone()));
            let world = world.with_edits(edits);
            self.pending = Some((Background::start(move || outlook(&world, &planned, centre)), has_new_strokes));
        }
        notice
    }

    pub fn hide(&mut self) {
        self.outlook.lines.clear();
        self.outlook.limit = None;
    }
}

fn outlook(world: &World, planned: &[Stroke], centre: DVec2) -> Result<Outlook> {
    let present = world.sculpted_water(centre.into(), RADIUS_M)?;
    let limited = |feature: &Feature| match feature {
        Feature::Lake { limit, level_m, .. } => limit.zip(Some(*level_m)),
        _ => None,
    };
    let mut edits = world.edits().clone();
    planned.iter().try_for_each(|stroke| edits.push(*stroke))?;
    let mut future = world.with_edits(&edits).sculpted_water(centre.into(), RADIUS_M)?;
    future.retain(|feature| !present.contains(feature));
    let limit = future.iter().find_map(limited).map(|(limit, _)| limit);
    let lines = future.into_iter().flat_map(|feature| match feature {
        Feature::Lake { shores, .. } => shores,
        Feature::River { points, .. } => vec![points],
        _ => Vec::new(),
    });
    let thinned = |points: Vec<[f64; 3]>| {
        let kept = points.iter().step_by(points.len().div_ceil(MAX_LINE_POINTS)).chain(points.last());
        kept.copied().map(DVec3::from).collect()
    };
    Ok(Outlook { lines: lines.map(thinned).collect(), limit, limited: present.iter().filter_map(limited).collect() })
}

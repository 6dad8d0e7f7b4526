//! Turns mouse buttons, the wheel and elapsed time into sculpting strokes.

use super::earthworks;
use super::forecast::Forecast;
use super::history::History;
use super::protection::Protection;
use super::runoff::Runoff;
use super::spade;
use super::tool::{Tool, rounded};
use crate::environment::terrain::Terrain;
use glam::{DVec3, Vec3Swizzles};
use std::collections::VecDeque;
use std::time::Instant;
use thalweg_engine::{Brush, Edits, Protected, Result, Stroke, World};

/// A held brush makes a stroke at this interval.
const STROKE_EVERY_S: f64 = 0.1;
/// A held brush also makes a stroke whenever it has moved by this fraction of its radius.
const STROKE_SPACING: f64 = 0.5;
/// A held brush pauses while this many strokes have not been drawn yet, so that a huge brush cannot get far ahead of
/// what the player sees.
const MAX_UNDRAWN: usize = 6;

const DEFAULT_RADIUS_M: f64 = 10.0;
const RADIUS_PER_NOTCH: f64 = 1.2;
const STRENGTH_STEPS: u8 = 10;
// The amount of one stroke at full strength, for each brush. The amount for raising is in brush radii.
const RAISE_AMOUNT: f64 = 0.06;
const SMOOTH_AMOUNT: f64 = 0.5;
const RAIN_AMOUNT: f64 = 0.2;
const PLANT_AMOUNT: f64 = 1.0;
/// A spring's flow at the lowest strength, in cubic metres a second, and the factor for each further step.
const MIN_FLOW_M3_S: f64 = 0.05;
const FLOW_PER_STEP: f64 = 2.2;

/// While the raise brush is held within `STILL_RADII` of its last stroke, its radius grows by this much for each metre
/// that it has raised or lowered. So it makes a hill and not a spike.
const SPREAD_PER_RISE: f64 = 3.5;
const STILL_RADII: f64 = 0.1;
/// The forecast is for an aim that is rounded to this, so that a trembling hand does not restart it.
const FORECAST_STEP_M: f64 = 0.5;
/// The forecast of the raise brush is for this many strokes, which is one second of them.
const FORECAST_STROKES: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Button {
    Main,
    /// Inverts the brush: it lowers instead of raising, and swaps planting with clearing. It removes springs, and
    /// discards the first end of a ramp, a dam or a channel.
    Other,
}

struct Drag {
    button: Button,
    is_released: bool,
    /// The point at which the drag began. The level brush levels to this point's height.
    first: Option<DVec3>,
    last: DVec3,
    since_stroke_s: f64,
    /// How far the brush has spread beyond its radius while it was held still.
    spread_m: f64,
}

pub struct Sculptor {
    pub is_on: bool,
    /// Whether only what a spade can do is allowed.
    pub is_spade: bool,
    pub tool: Tool,
    pub radius_m: f64,
    /// The strength setting, from 1 to [`STRENGTH_STEPS`].
    strength: u8,
    /// The point on the ground at which the brush is aimed.
    pub aim: Option<DVec3>,
    pub first_end: Option<DVec3>,
    pub forecast: Forecast,
    pub runoff: Runoff,
    drag: Option<Drag>,
    history: History,
    protection: Protection,
    /// For each stroke that has not been drawn yet: the length of the stroke list including it, and its creation time.
    undrawn: VecDeque<(usize, Instant)>,
}

impl Sculptor {
    /// Creates a sculptor that can undo any strokes after the first `saved`.
    pub fn new(edits: &Edits, saved: usize) -> Self {
        Self {
            is_on: false,
            is_spade: false,
            tool: Tool::Brush(Brush::Raise),
            radius_m: DEFAULT_RADIUS_M,
            strength: STRENGTH_STEPS / 2,
            aim: None,
            first_end: None,
            forecast: Forecast::default(),
            runoff: Runoff::default(),
            drag: None,
            history: History::new(edits, saved),
            protection: Protection::default(),
            undrawn: VecDeque::new(),
        }
    }

    /// The brush's strength as a fraction from 0 to 1.
    pub fn strength(&self) -> f64 {
        f64::from(self.strength) / f64::from(STRENGTH_STEPS)
    }

    pub fn flow_m3_s(&self) -> f64 {
        MIN_FLOW_M3_S * FLOW_PER_STEP.powi(i32::from(self.strength) - 1)
    }

    /// The radius of the next stroke. A dam has none of its own, so its ring is small.
    pub fn ring_radius_m(&self) -> f64 {
        const DAM_RING_M: f64 = 4.0;
        let spread_m = self.drag.as_ref().map_or(0.0, |drag| drag.spread_m);
        if self.tool == Tool::Dam { DAM_RING_M } else { (self.radius_m + spread_m).min(*Stroke::RADII_M.end()) }
    }

    pub fn protected(&self) -> &[Protected] {
        &self.protection.nearby
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.as_ref().is_some_and(|drag| drag.first.is_some())
    }

    pub fn toggle(&mut self) {
        self.is_on ^= true;
        self.resize(0.0);
        self.pick(self.tool);
    }

    /// The tools on offer, each with the number key that selects it. The tenth has the key 0.
    pub fn tools(&self) -> impl Iterator<Item = (usize, Tool)> + Clone + use<> {
        let is_spade = self.is_spade;
        (1..).map(|number| number % 10).zip(Tool::all().filter(move |tool| !is_spade || spade::TOOLS.contains(tool)))
    }

    pub fn pick(&mut self, tool: Tool) {
        self.tool = tool;
        self.forecast.hide();
        self.first_end = None;
        self.let_go();
    }

    pub fn resize(&mut self, notches: f64) {
        let radius_m = self.radius_m * RADIUS_PER_NOTCH.powf(notches);
        let max_m = if self.is_spade { spade::MAX_RADIUS_M } else { *Stroke::RADII_M.end() };
        self.radius_m = radius_m.clamp(*Stroke::RADII_M.start(), max_m);
    }

    pub fn strengthen(&mut self, steps: i8) {
        self.strength = self.strength.saturating_add_signed(steps).clamp(1, STRENGTH_STEPS);
    }

    pub fn press(&mut self, button: Button) {
        self.drag = Some(Drag {
            button,
            is_released: false,
            first: None,
            last: DVec3::ZERO,
            since_stroke_s: 0.0,
            spread_m: 0.0,
        });
    }

    /// Marks the drag as released. The next update ends it, so a click shorter than a frame still makes its stroke.
    pub fn release(&mut self, button: Button) {
        self.drag.iter_mut().filter(|drag| drag.button == button).for_each(|drag| drag.is_released = true);
    }

    pub fn let_go(&mut self) {
        self.drag = None;
    }

    /// Returns whether there was anything to undo.
    pub fn undo(&mut self, edits: &mut Edits) -> bool {
        self.let_go();
        self.undrawn.clear();
        self.first_end.take().is_some() || self.history.undo(edits)
    }

    pub fn redo(&mut self, edits: &mut Edits) -> bool {
        self.let_go();
        self.history.redo(edits)
    }

    /// Makes the strokes that are due in this frame, if any, at the current aim. Returns a notice for the player, if
    /// there is one.
    pub fn update(
        &mut self,
        world: &World,
        terrain: &dyn Terrain,
        edits: &mut Edits,
        elapsed_s: f64,
    ) -> Option<String> {
        let is_raining = self.tool == Tool::Brush(Brush::Rain) && self.is_dragging();
        self.runoff.update(terrain, self.aim.filter(|_| is_raining).map(|aim| (aim.xz(), self.radius_m)), elapsed_s);
        let Some(aim) = self.aim else {
            self.drag.take_if(|drag| drag.is_released);
            self.forecast.hide();
            return None;
        };
        self.protection.update(world, aim.xz(), self.ring_radius_m());
        let Some(drag) = self.drag.take() else {
            let aim = (aim / FORECAST_STEP_M).round() * FORECAST_STEP_M;
            return self
                .forecast
                .update(world, edits, self.planned(terrain, aim).unwrap_or_default(), aim.xz())
                .map(Into::into);
        };
        self.forecast.hide();
        let result = match self.tool {
            Tool::Brush(brush) if !self.tool.has_two_ends() => self.hold(brush, drag, edits, aim, elapsed_s),
            _ => self.place_end(terrain, edits, aim, drag.button),
        };
        result.err().map(|refusal| format!("Not sculpted: {refusal}"))
    }

    /// Returns the strokes that the main button would make, as far as they could move water.
    fn planned(&self, terrain: &dyn Terrain, aim: DVec3) -> Result<Vec<Stroke>> {
        let once = |brush: Brush| self.stroke(brush, aim, Button::Main, aim.y, self.radius_m);
        if let Some(first) = self.first_end.filter(|_| self.is_spade) {
            spade::check_span([first.xz(), aim.xz()])?;
        }
        match (self.tool, self.first_end) {
            (Tool::Dam, Some(first)) => earthworks::dam(terrain, [first, aim]),
            (Tool::Channel, Some(first)) => earthworks::channel(terrain, [first, aim], self.radius_m),
            (Tool::Brush(Brush::Ramp), Some(first)) => {
                Ok(vec![Stroke::ramp(first.map(rounded), aim.map(rounded), rounded(self.radius_m))?])
            }
            (Tool::Brush(Brush::Raise), _) => Ok(vec![once(Brush::Raise)?; FORECAST_STROKES]),
            (Tool::Brush(brush @ (Brush::Level | Brush::Spring)), _) => Ok(vec![once(brush)?]),
            _ => Ok(Vec::new()),
        }
    }

    fn hold(&mut self, brush: Brush, mut drag: Drag, edits: &mut Edits, aim: DVec3, elapsed_s: f64) -> Result<()> {
        drag.since_stroke_s += elapsed_s;
        let moved_radii = drag.last.xz().distance(aim.xz()) / self.radius_m;
        let is_due =
            (moved_radii > STROKE_SPACING || drag.since_stroke_s >= STROKE_EVERY_S) && self.undrawn.len() < MAX_UNDRAWN;
        let is_first = drag.first.is_none();
        if is_first || is_due {
            let level_m = drag.first.get_or_insert(aim).y;
            drag.last = aim;
            drag.since_stroke_s %= STROKE_EVERY_S;
            drag.spread_m *= f64::from(moved_radii < STILL_RADII);
            let radius_m = (self.radius_m + drag.spread_m).min(*Stroke::RADII_M.end());
            let stroke = self.stroke(brush, aim, drag.button, level_m, radius_m)?;
            if self.is_spade {
                spade::check_change(edits, &stroke)?;
            }
            drag.spread_m +=
                if brush == Brush::Raise && !self.is_spade { SPREAD_PER_RISE * stroke.amount().abs() } else { 0.0 };
            self.add(edits, stroke, is_first)?;
        }
        self.drag = Some(drag).filter(|drag| !drag.is_released && brush != Brush::Spring);
        Ok(())
    }

    fn stroke(&self, brush: Brush, aim: DVec3, button: Button, level_m: f64, radius_m: f64) -> Result<Stroke> {
        let strength = self.strength();
        let (brush, amount) = match (brush, button) {
            (Brush::Raise, Button::Main) => (Brush::Raise, RAISE_AMOUNT * strength * self.radius_m),
            (Brush::Raise, Button::Other) => (Brush::Raise, -RAISE_AMOUNT * strength * self.radius_m),
            (Brush::Level, _) => (Brush::Level, level_m),
            (Brush::Smooth, _) => (Brush::Smooth, SMOOTH_AMOUNT * strength),
            (Brush::Rain, _) => (Brush::Rain, RAIN_AMOUNT * strength),
            (Brush::Spring, Button::Main) => (Brush::Spring, self.flow_m3_s()),
            (Brush::Spring, Button::Other) => (Brush::Spring, 0.0),
            (Brush::Plant, Button::Main) | (Brush::Clear, Button::Other) => (Brush::Plant, PLANT_AMOUNT * strength),
            _ => (Brush::Clear, PLANT_AMOUNT * strength),
        };
        Stroke::new(brush, aim.xz().map(rounded), rounded(radius_m), rounded(amount))
    }

    fn place_end(&mut self, terrain: &dyn Terrain, edits: &mut Edits, aim: DVec3, button: Button) -> Result<()> {
        let strokes = if button == Button::Main { self.planned(terrain, aim) } else { Ok(Vec::new()) };
        self.first_end = (self.first_end.is_none() && button == Button::Main).then_some(aim);
        strokes?.into_iter().enumerate().try_for_each(|(index, stroke)| self.add(edits, stroke, index == 0))
    }

    fn add(&mut self, edits: &mut Edits, stroke: Stroke, begins_gesture: bool) -> Result<()> {
        self.history.add(edits, stroke, begins_gesture)?;
        self.undrawn.push_back((edits.len(), Instant::now()));
        Ok(())
    }

    /// Removes the strokes that have been drawn since the last call, and returns their creation times.
    pub fn take_shown(&mut self, edits: &Edits, drawn: &Edits) -> Vec<Instant> {
        if self.undrawn.is_empty() {
            return Vec::new();
        }
        let shown = edits.shared_with(drawn);
        let count = self.undrawn.partition_point(|(length, _)| *length <= shown);
        self.undrawn.drain(..count).map(|(_, made)| made).collect()
    }
}

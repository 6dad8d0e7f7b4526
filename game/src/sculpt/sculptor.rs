//! Turns mouse buttons, the wheel and elapsed time into sculpting strokes.

use super::history::History;
use super::protection::Protection;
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

#[derive(Clone, Copy, PartialEq)]
pub enum Button {
    Main,
    /// Inverts the brush: it lowers instead of raising, and swaps planting with clearing. With the ramp brush, it
    /// discards the ramp's first point.
    Other,
}

struct Drag {
    button: Button,
    is_released: bool,
    /// The point at which the drag began. The level brush levels to this point's height.
    first: Option<DVec3>,
    last: DVec3,
    since_stroke_s: f64,
}

pub struct Sculptor {
    pub is_on: bool,
    pub brush: Brush,
    pub radius_m: f64,
    /// The strength setting, from 1 to [`STRENGTH_STEPS`].
    strength: u8,
    /// The point on the ground at which the brush is aimed.
    pub aim: Option<DVec3>,
    pub ramp_start: Option<DVec3>,
    drag: Option<Drag>,
    history: History,
    protection: Protection,
    /// For each stroke that has not been drawn yet: the length of the stroke list including it, and its creation time.
    undrawn: VecDeque<(usize, Instant)>,
}

/// Rounds to a tenth of a millimetre, which keeps stroke files short.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

impl Sculptor {
    /// Creates a sculptor that can undo any strokes after the first `saved`.
    pub fn new(edits: &Edits, saved: usize) -> Self {
        Self {
            is_on: false,
            brush: Brush::Raise,
            radius_m: DEFAULT_RADIUS_M,
            strength: STRENGTH_STEPS / 2,
            aim: None,
            ramp_start: None,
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

    pub fn protected(&self) -> &[Protected] {
        &self.protection.nearby
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.as_ref().is_some_and(|drag| drag.first.is_some())
    }

    pub fn toggle(&mut self) {
        self.is_on ^= true;
        self.pick(self.brush);
    }

    pub fn pick(&mut self, brush: Brush) {
        self.brush = brush;
        self.ramp_start = None;
        self.let_go();
    }

    pub fn resize(&mut self, notches: f64) {
        let radius_m = self.radius_m * RADIUS_PER_NOTCH.powf(notches);
        self.radius_m = radius_m.clamp(*Stroke::RADII_M.start(), *Stroke::RADII_M.end());
    }

    pub fn strengthen(&mut self, steps: i8) {
        self.strength = self.strength.saturating_add_signed(steps).clamp(1, STRENGTH_STEPS);
    }

    pub fn press(&mut self, button: Button) {
        self.drag = Some(Drag { button, is_released: false, first: None, last: DVec3::ZERO, since_stroke_s: 0.0 });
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
        self.ramp_start.take().is_some() || self.history.undo(edits)
    }

    pub fn redo(&mut self, edits: &mut Edits) -> bool {
        self.let_go();
        self.history.redo(edits)
    }

    /// Makes the stroke that is due in this frame, if any, at the current aim.
    pub fn update(&mut self, world: &World, edits: &mut Edits, elapsed_s: f64) -> Result<()> {
        let Some(aim) = self.aim else {
            self.drag.take_if(|drag| drag.is_released);
            return Ok(());
        };
        self.protection.update(world, aim.xz(), self.radius_m);
        let Some(mut drag) = self.drag.take() else { return Ok(()) };
        if self.brush == Brush::Ramp {
            return self.place_ramp_end(edits, aim, drag.button);
        }
        drag.since_stroke_s += elapsed_s;
        let has_moved = drag.last.xz().distance(aim.xz()) > STROKE_SPACING * self.radius_m;
        let is_due = (has_moved || drag.since_stroke_s >= STROKE_EVERY_S) && self.undrawn.len() < MAX_UNDRAWN;
        let is_first = drag.first.is_none();
        if is_first || is_due {
            let level_m = drag.first.get_or_insert(aim).y;
            drag.last = aim;
            drag.since_stroke_s %= STROKE_EVERY_S;
            self.add(edits, self.stroke(aim, drag.button, level_m)?, is_first)?;
        }
        self.drag = Some(drag).filter(|drag| !drag.is_released);
        Ok(())
    }

    fn stroke(&self, aim: DVec3, button: Button, level_m: f64) -> Result<Stroke> {
        let strength = self.strength();
        let (brush, amount) = match (self.brush, button) {
            (Brush::Raise, Button::Main) => (Brush::Raise, RAISE_AMOUNT * strength * self.radius_m),
            (Brush::Raise, Button::Other) => (Brush::Raise, -RAISE_AMOUNT * strength * self.radius_m),
            (Brush::Level, _) => (Brush::Level, level_m),
            (Brush::Smooth, _) => (Brush::Smooth, SMOOTH_AMOUNT * strength),
            (Brush::Rain, _) => (Brush::Rain, RAIN_AMOUNT * strength),
            (Brush::Plant, Button::Main) | (Brush::Clear, Button::Other) => (Brush::Plant, PLANT_AMOUNT * strength),
            _ => (Brush::Clear, PLANT_AMOUNT * strength),
        };
        Stroke::new(brush, aim.xz().map(rounded), rounded(self.radius_m), rounded(amount))
    }

    fn place_ramp_end(&mut self, edits: &mut Edits, aim: DVec3, button: Button) -> Result<()> {
        match (self.ramp_start.take(), button) {
            (None, Button::Main) => self.ramp_start = Some(aim),
            (Some(start), Button::Main) => {
                self.add(edits, Stroke::ramp(start.map(rounded), aim.map(rounded), rounded(self.radius_m))?, true)?
            }
            (_, Button::Other) => {}
        }
        Ok(())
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

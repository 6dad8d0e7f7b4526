//! The drawing board's pens: choosing one, setting a shape's properties, and turning the pointer's moves into shapes.

use super::drawing::Drawing;
use super::view::{View, colour_of};
use egui::{Key, PointerButton, Response, RichText, Ui};
use glam::DVec2;
use thalweg_engine::{Shape, ShapeKind};

/// A dragged line gets a point after this many screen points, and a click this near to a shape selects it.
const STEP_POINTS: f64 = 7.0;
const REACH_POINTS: f64 = 10.0;
/// A new summit or plateau is this fraction of the view's width high, within `HEIGHTS_M`.
const SUMMIT_HEIGHT: f64 = 0.04;
const PLATEAU_HEIGHT: f64 = 0.015;
const HEIGHTS_M: [f64; 2] = [30.0, 3000.0];
/// The engine's default for the radius of a summit, in heights.
const RADIUS_PER_HEIGHT: f32 = 3.5;
const NAME_CHARACTERS: usize = 32;
const PENS_PER_ROW: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Pen {
    Select,
    Draw(ShapeKind),
    Start,
}

pub struct Pens {
    pub pen: Pen,
    /// The line or polygon that is being drawn.
    pub unfinished: Option<Shape>,
    /// Where the player has chosen to start.
    pub start: Option<DVec2>,
    biomes: Vec<String>,
    /// The biome of the next area, as an index into `biomes`.
    biome: usize,
    is_over_map: bool,
}

impl Pens {
    pub fn new(biomes: Vec<String>, is_over_map: bool, start: Option<DVec2>) -> Self {
        let pen = Pen::Draw(if is_over_map { ShapeKind::Village } else { ShapeKind::Land });
        Self { pen, unfinished: None, start, biomes, biome: 0, is_over_map }
    }

    pub fn hint(&self) -> &'static str {
        match self.pen {
            Pen::Select => "Click a shape to select it, and drag to move it.",
            Pen::Start => "Click where you want to start.",
            Pen::Draw(kind) if kind.is_point() => "Click to place it.",
            Pen::Draw(_) => "Drag to draw, or click each corner and the last one twice.",
        }
    }

    pub fn show_choice(&mut self, ui: &mut Ui) {
        let shapes_land = |kind: &ShapeKind| {
            matches!(kind, ShapeKind::Land | ShapeKind::Ridge | ShapeKind::Volcano | ShapeKind::Plateau)
        };
        let kinds = ShapeKind::ALL.iter().filter(|kind| !(self.is_over_map && shapes_land(kind)));
        let drawing_pens = kinds.map(|kind| (Pen::Draw(*kind), RichText::new(kind.name()).color(colour_of(*kind))));
        let pens: Vec<_> = drawing_pens.chain([(Pen::Select, "select".into()), (Pen::Start, "start".into())]).collect();
        for row in pens.chunks(PENS_PER_ROW) {
            ui.horizontal(|ui| {
                for (pen, label) in row {
                    if ui.selectable_value(&mut self.pen, *pen, label.clone()).changed() {
                        self.unfinished = None;
                    }
                }
            });
        }
    }

    /// Shows the controls for the selected shape.
    pub fn show_properties(&mut self, ui: &mut Ui, drawing: &mut Drawing) {
        let Some(shape) = drawing.selected_mut() else { return };
        let mut is_deleted = false;
        ui.horizontal(|ui| {
            if shape.kind == ShapeKind::Biome {
                egui::ComboBox::from_id_salt("biome").selected_text(&shape.name).width(190.0).show_ui(ui, |ui| {
                    for (index, biome) in self.biomes.iter().enumerate() {
                        if ui.selectable_value(&mut shape.name, biome.clone(), biome).clicked() {
                            self.biome = index;
                        }
                    }
                });
            } else {
                let name = egui::TextEdit::singleline(&mut shape.name).char_limit(NAME_CHARACTERS);
                ui.add_sized([190.0, 22.0], name.hint_text(format!("name of the {}", shape.kind.name())));
            }
            is_deleted = ui.button("Delete").clicked();
        });
        let is_summit =
            matches!(shape.kind, ShapeKind::Ridge | ShapeKind::Peak | ShapeKind::Volcano) && !self.is_over_map;
        if shape.kind == ShapeKind::Lake {
            length_slider(ui, "level, or 0 for any", &mut shape.height_m, 0.0, 0.0..=5000.0);
        } else if is_summit || shape.kind == ShapeKind::Plateau {
            length_slider(ui, "height", &mut shape.height_m, 0.0, 10.0..=8000.0);
        }
        if is_summit {
            let usual_m = RADIUS_PER_HEIGHT * shape.height_m.unwrap_or_default();
            length_slider(ui, "radius", &mut shape.radius_m, usual_m, 100.0..=100_000.0);
        }
        if is_deleted {
            drawing.delete_selected();
        }
    }

    /// Applies the pointer's input on the canvas.
    pub fn draw(&mut self, ui: &Ui, response: &Response, view: View, drawing: &mut Drawing) {
        let metres_per_point = view.metres_per_point(response.rect);
        let to_world = |at: egui::Pos2| view.to_world(response.rect, at);
        let pointer = response.interact_pointer_pos().map(to_world);
        let pressed_at =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started_by(PointerButton::Primary));
        let [clicked, dragged] =
            [response.clicked(), response.dragged_by(PointerButton::Primary)].map(|is_so| pointer.filter(|_| is_so));
        match self.pen {
            Pen::Start => self.start = clicked.or(self.start),
            Pen::Select => {
                pressed_at
                    .map(to_world)
                    .or(clicked)
                    .into_iter()
                    .for_each(|at| drawing.select_near(at, REACH_POINTS * metres_per_point));
                let moved = pressed_at
                    .zip(response.interact_pointer_pos())
                    .map_or(response.drag_delta(), |(from, to)| to - from);
                dragged
                    .into_iter()
                    .for_each(|_| drawing.move_selected(DVec2::new(moved.x.into(), moved.y.into()) * metres_per_point));
            }
            Pen::Draw(kind) if kind.is_point() => {
                clicked.into_iter().for_each(|at| drawing.add(self.shape(kind, at, view)))
            }
            Pen::Draw(kind) => {
                let mut is_finished = response.drag_stopped_by(PointerButton::Primary)
                    || (!ui.ctx().text_edit_focused()
                        && response.hovered()
                        && ui.input(|input| input.key_pressed(Key::Enter)));
                for at in pressed_at.map(to_world).into_iter().chain(dragged).chain(clicked) {
                    let Some(shape) = &mut self.unfinished else {
                        self.unfinished = Some(self.shape(kind, at, view));
                        continue;
                    };
                    let is_near = |point: Option<&[f64; 2]>| {
                        point.is_some_and(|point| at.distance((*point).into()) < STEP_POINTS * metres_per_point)
                    };
                    if clicked.is_some()
                        && (is_near(shape.points.last()) || (kind.is_area() && is_near(shape.points.first())))
                    {
                        is_finished = true;
                    } else if !is_near(shape.points.last()) {
                        shape.points.push(at.into());
                    }
                }
                let has_extent = |shape: &Shape| shape.points.len() > 1 + usize::from(kind.is_area());
                self.unfinished
                    .take_if(|_| is_finished)
                    .filter(has_extent)
                    .into_iter()
                    .for_each(|shape| drawing.add(shape));
            }
        }
    }

    fn shape(&self, kind: ShapeKind, first: DVec2, view: View) -> Shape {
        let mut shape = Shape::new(kind, vec![first.into()]);
        let height_m = |fraction: f64| {
            Some(((fraction * view.width_m).clamp(HEIGHTS_M[0], HEIGHTS_M[1]) / 10.0).round() as f32 * 10.0)
        };
        match kind {
            ShapeKind::Ridge | ShapeKind::Peak | ShapeKind::Volcano if !self.is_over_map => {
                shape.height_m = height_m(SUMMIT_HEIGHT)
            }
            ShapeKind::Plateau => shape.height_m = height_m(PLATEAU_HEIGHT),
            ShapeKind::Biome => shape.name = self.biomes[self.biome].clone(),
            _ => {}
        }
        shape
    }
}

/// A slider for a length that a shape may leave unset. It then shows `unset_m`, and 0 unsets it.
fn length_slider(
    ui: &mut Ui,
    label: &str,
    length_m: &mut Option<f32>,
    unset_m: f32,
    range: std::ops::RangeInclusive<f32>,
) {
    let mut shown_m = length_m.unwrap_or(unset_m);
    ui.spacing_mut().slider_width = 90.0;
    let slider =
        egui::Slider::new(&mut shown_m, range).logarithmic(true).smallest_positive(4.0).max_decimals(0).suffix(" m");
    if ui.add(slider.text(label).clamping(egui::SliderClamping::Edits)).changed() {
        *length_m = Some(shown_m).filter(|shown_m| *shown_m > 0.0);
    }
}

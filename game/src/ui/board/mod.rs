//! The drawing board of the New World screen, on which a sketch is drawn over a preview of its world.

mod drawing;
mod pens;
mod preview;
mod storage;
mod view;

use super::widgets::{ACCENT, FAINT, TEXT, WARNING, WAYPOINT, caption, diamond, panel};
use drawing::Drawing;
use egui::{Align2, Context, Key, Modifiers, PointerButton, Rect, RichText, Sense, Ui};
use glam::DVec2;
use pens::Pens;
use preview::Preview;
use std::path::{Path, PathBuf};
use storage::Storage;
use thalweg_engine::{Recipe, Seed, Settings, Shape, Sketch};
use view::View;

const SIDEBAR_POINTS: f32 = 300.0;
const MARGIN_POINTS: f32 = 50.0;
const MIN_CANVAS_POINTS: f32 = 120.0;
/// Scrolling by this many points halves or doubles the view's width.
const ZOOM_POINTS: f64 = 200.0;
const SEA: egui::Color32 = egui::Color32::from_rgb(27, 83, 121);

/// How the player has left the board.
pub enum Exit {
    /// Back to the form, with the recipe of the sketch if that makes a world.
    Back(Option<Recipe>),
    Walk(Recipe),
}

pub struct Board {
    /// The recipe that gets the sketch. Without one, the sketch gets its usual recipe.
    pub base: Option<Recipe>,
    drawing: Drawing,
    pens: Pens,
    view: View,
    preview: Preview,
    storage: Storage,
    /// Whether the player has asked to walk, or else to go back, which waits until the sketch has been checked.
    leaving: Option<bool>,
}

fn view_of(sketch: &Sketch, base: Option<&Recipe>) -> View {
    let Some(map) = base.and_then(Recipe::map) else {
        return View::around(sketch.shapes.iter().flat_map(|shape| shape.points.clone()));
    };
    View::around([[0.0; 2], [0, 1].map(|axis| map.size()[axis] as f64 * map.spacing_m()[axis])].into_iter())
}

impl Board {
    /// Opens the board with the sketch of `recipe`, if it has one. Files are looked for in `folder`.
    pub fn new(recipe: &Recipe, is_base: bool, start: Option<DVec2>, folder: PathBuf) -> Self {
        let sketch = recipe.sketch().cloned().unwrap_or_default();
        Self {
            view: view_of(&sketch, Some(recipe)),
            base: is_base.then(|| recipe.clone()),
            drawing: Drawing::of(sketch),
            pens: Pens::new(recipe.biome_names().map(Into::into).collect(), recipe.map().is_some(), start),
            preview: Preview::default(),
            storage: Storage::new(folder),
            leaving: None,
        }
    }

    pub fn start(&self) -> Option<DVec2> {
        self.pens.start
    }

    /// Draws the preview again, because the seed or the base recipe may have changed.
    pub fn reopen(&mut self) {
        self.preview = Preview::default();
    }

    pub fn open_file(&mut self, path: &Path) {
        self.storage.open(path, self.base.as_ref().and_then(Recipe::map));
    }

    /// Drops the shape that is being drawn, or else leaves the board. Esc does this.
    pub fn go_back(&mut self) {
        if self.pens.unfinished.take().is_none() {
            self.leaving = Some(false);
        }
    }

    pub fn show(&mut self, egui: &Context, seed: Seed, settings: &Settings) -> Option<Exit> {
        let space = egui.content_rect().size() - egui::vec2(SIDEBAR_POINTS + MARGIN_POINTS, MARGIN_POINTS - 10.0);
        let side = space.min_elem().max(MIN_CANVAS_POINTS);
        panel(egui, "board", Align2::CENTER_CENTER, 10, |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(SIDEBAR_POINTS);
                    egui::ScrollArea::vertical()
                        .max_height(side)
                        .min_scrolled_height(side)
                        .show(ui, |ui| self.sidebar(ui));
                });
                self.canvas(ui, side);
            })
        });
        self.shortcuts(egui);
        if !egui.input(|input| input.pointer.any_down()) && !egui.text_edit_focused() {
            self.drawing.settle();
        }
        self.preview.refresh(egui, &self.drawing.sketch, self.view, (self.base.as_ref(), seed, settings));
        let recipe = self.preview.recipe_of(&self.drawing.sketch);
        let is_walking = self.leaving.take_if(|_| recipe.is_some() || !self.preview.is_drawing())?;
        self.storage.keep_draft(&self.drawing.sketch);
        if is_walking { recipe.cloned().map(Exit::Walk) } else { Some(Exit::Back(recipe.cloned())) }
    }

    fn shortcuts(&mut self, egui: &Context) {
        if egui.text_edit_focused() {
            return;
        }
        let is_pressed = |modifiers: Modifiers, key: Key| egui.input_mut(|input| input.consume_key(modifiers, key));
        if is_pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || is_pressed(Modifiers::COMMAND, Key::Y) {
            self.drawing.redo();
        } else if is_pressed(Modifiers::COMMAND, Key::Z) {
            self.undo();
        } else if is_pressed(Modifiers::NONE, Key::Delete) || is_pressed(Modifiers::NONE, Key::Backspace) {
            self.drawing.delete_selected();
        } else {
            return;
        }
        egui.request_repaint();
    }

    fn undo(&mut self) {
        if self.pens.unfinished.take().is_none() {
            self.drawing.undo();
        }
    }

    fn sidebar(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing = egui::vec2(6.0, 5.0);
        ui.spacing_mut().button_padding.x = 7.0;
        ui.heading(RichText::new("Draw a Map").color(ACCENT));
        self.pens.show_choice(ui);
        ui.allocate_ui(egui::vec2(SIDEBAR_POINTS, 0.0), |ui| {
            // The space is reserved, so that the buttons below do not move with the selection.
            ui.set_min_height(84.0);
            self.pens.show_properties(ui, &mut self.drawing);
        });
        ui.horizontal(|ui| {
            if ui.button("Undo").clicked() {
                self.undo();
            }
            if ui.button("Redo").clicked() {
                self.drawing.redo();
            }
            for (label, factor) in [("Zoom in", 0.5), ("Zoom out", 2.0)] {
                if ui.button(label).clicked() {
                    self.view.zoom(factor, self.view.centre);
                }
            }
        });
        if self.storage.show(ui, &mut self.drawing, self.base.as_ref().and_then(Recipe::map)) {
            self.view = view_of(&self.drawing.sketch, self.base.as_ref());
        }
        ui.horizontal(|ui| {
            for (label, is_walking) in [("Walk into It", true), ("Back", false)] {
                let button = ui.add_sized([SIDEBAR_POINTS / 2.0 - 10.0, 34.0], egui::Button::new(label));
                self.leaving = button.clicked().then_some(is_walking).or(self.leaving);
            }
        });
        let small = |ui: &mut Ui, text: &str, colour| drop(ui.label(RichText::new(text).small().color(colour)));
        match &self.preview.problem {
            Some(problem) => small(ui, problem, WARNING),
            None => small(ui, &format!("{} The wheel zooms, and the right button pans.", self.pens.hint()), FAINT),
        }
        match &self.storage.message {
            Some(Ok(message)) => small(ui, message, TEXT),
            Some(Err(error)) => small(ui, &error.to_string(), WARNING),
            None => {}
        }
    }

    fn canvas(&mut self, ui: &mut Ui, side: f32) {
        let (response, painter) = ui.allocate_painter(egui::Vec2::splat(side), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, "canvas"));
        let canvas = response.rect;
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            let moved = response.drag_delta();
            self.view.centre -= DVec2::new(moved.x.into(), moved.y.into()) * self.view.metres_per_point(canvas);
        }
        let scrolled = f64::from(ui.input(|input| input.smooth_scroll_delta.y));
        if let Some(pointer) = response.hover_pos().filter(|_| scrolled != 0.0) {
            self.view.zoom((-scrolled / ZOOM_POINTS).exp2(), self.view.to_world(canvas, pointer));
        }
        let view = self.view;
        self.pens.draw(ui, &response, view, &mut self.drawing);

        painter.rect_filled(canvas, 0, SEA);
        if let Some((texture, corners)) = &self.preview.picture {
            let [low, high] = corners.map(|corner| view.to_screen(canvas, corner));
            let whole = Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
            painter.image(texture.id(), Rect::from_min_max(low, high), whole, egui::Color32::WHITE);
        }
        for (index, shape) in self.drawing.sketch.shapes.iter().enumerate() {
            view::paint(
                &painter,
                canvas,
                view,
                shape,
                if self.drawing.selected == Some(index) { 2.5 } else { 1.0 },
                true,
            );
            // A problem names its shapes by their numbers.
            let number = self.preview.problem.as_ref().map(|_| format!("{} ", index + 1)).unwrap_or_default();
            view::paint_label(&painter, canvas, view, shape, &(number + &shape.name));
        }
        if let Some(shape) = &self.pens.unfinished {
            let mut to_pointer: Shape = shape.clone();
            to_pointer.points.extend(response.hover_pos().map(|at| view.to_world(canvas, at).to_array()));
            view::paint(&painter, canvas, view, &to_pointer, 2.0, false);
        }
        self.pens.start.into_iter().for_each(|start| diamond(&painter, view.to_screen(canvas, start), 9.0, WAYPOINT));
        let status = if self.preview.is_drawing() { ", eroding…" } else { "" };
        let scale = format!("{:.1} km across{status}", view.width_m / 1000.0);
        caption(&painter, canvas.left_bottom() + egui::vec2(8.0, -6.0), Align2::LEFT_BOTTOM, &scale, 13.0, TEXT);
    }
}

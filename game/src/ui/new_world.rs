//! The New World form, with a preview map that is redrawn as its sliders change.

use super::board::{Board, Exit};
use super::file_field::FileField;
use super::reply::{Action, Destination, Reply};
use super::widgets::{self, EditorLimits, POLL_INTERVAL, WARNING, WAYPOINT, button_column, dialog};
use crate::loading::loader::{self, Request, SaveMode};
use crate::platform::background::Background;
use egui::{Context, Ui};
use glam::DVec2;
use std::path::{Path, PathBuf};
use thalweg_engine::{Area, HeightMap, KeyInfo, Recipe, Result, Seed, Settings, World};
use thalweg_saves::LONGEST_NAME;
use thalweg_saves::expedition::{Length, Mode};

/// A label, a recipe key, and the part of its range that makes sense on a slider.
type Slider = (&'static str, &'static str, (f64, f64));

const DEFAULT_RECIPE: &str = "wilds";
const MAINLAND_SLIDERS: &[Slider] = &[
    ("Land", "mainlands.land", (0.1, 0.7)),
    ("Peaks (m)", "mainlands.peak_m", (500.0, 8000.0)),
    ("Hills", "mainlands.hills", (0.1, 4.0)),
    ("Plateaus (m)", "mainlands.plateau_m", (0.0, 3000.0)),
    ("Warmth (°C)", "climate.temperature_c", (-15.0, 35.0)),
    ("Rain (mm)", "climate.rainfall_mm", (100.0, 3000.0)),
];
const CONTINENT_SLIDERS: &[Slider] = &[
    ("Land", "continents.land", (0.1, 1.0)),
    ("Peaks (m)", "continents.peak_m", (200.0, 6000.0)),
    ("Hills", "continents.hills", (0.04, 1.0)),
    ("Islands", "continents.islands", (0.0, 1.0)),
    ("Warmth (°C)", "climate.temperature_c", (-15.0, 35.0)),
    ("Rain (mm)", "climate.rainfall_mm", (100.0, 3000.0)),
];
const ENDLESS_SLIDERS: &[Slider] = &[
    ("Sea level (m)", "water_level_m", (-100.0, 200.0)),
    ("Roughness", "detail.roughness", (0.0, 3.0)),
    ("Warmth (°C)", "climate.temperature_c", (-15.0, 35.0)),
];
const BLOCK_SLIDERS: &[Slider] = &[
    ("Ground", "blocks.surface", (0.0, 0.0)),
    ("Height (m)", "blocks.amplitude_m", (4.0, 200.0)),
    ("Hills per km", "blocks.frequency_per_km", (1.0, 20.0)),
];
const MAP_SLIDERS: &[Slider] =
    &[("Warmth (°C)", "climate.temperature_c", (-15.0, 35.0)), ("Rain (mm)", "climate.rainfall_mm", (100.0, 3000.0))];
const SKETCH_SLIDERS: &[Slider] = &[("Hills", "continents.hills", (0.04, 1.0)), MAP_SLIDERS[0], MAP_SLIDERS[1]];
/// The entry that the list of recipes shows for a recipe that was loaded from a file.
const FROM_FILE: &str = "your file";
const FROM_BOARD: &str = "your drawing";
const MODES: [(Mode, &str, &str); 3] = [
    (Mode::Expedition(Length::Long), "Expedition", "A river from its spring to the sea, in 3 to 5 hours"),
    (Mode::Expedition(Length::Short), "Short one", "A river from its spring to the sea, in about an hour"),
    (Mode::Free, "Free", "Fly, travel by map and sculpt"),
];
const UNNAMED: &str = "New World";
const FIELD_POINTS: [f32; 2] = [270.0, 22.0];
const PREVIEW_POINTS: f32 = 340.0;
/// In a short window the preview shrinks, down to this size, to leave `BELOW_PREVIEW_POINTS` for its caption and the
/// buttons.
const MIN_PREVIEW_POINTS: f32 = 80.0;
const BELOW_PREVIEW_POINTS: f32 = 150.0;

pub struct Form {
    name: String,
    mode: Mode,
    typed_seed: String,
    random_seed: Seed,
    recipe_name: &'static str,
    recipe: Result<Recipe>,
    file: FileField,
    problem: Option<String>,
    keys: Vec<KeyInfo>,
    /// The recipe and seed of the newest preview, whether it is finished or still being drawn.
    previewed: Option<(Recipe, Seed)>,
    drawing: Option<Background<(Area, Vec<[u8; 3]>)>>,
    preview: Option<(egui::TextureHandle, Area)>,
    /// Where the player has chosen to start, in place of the spawn point.
    start: Option<DVec2>,
    /// The drawing board, which keeps its sketch while the form is shown.
    board: Option<Board>,
    is_drawing: bool,
    sketches_folder: PathBuf,
}

impl Form {
    pub fn new(sketches_folder: PathBuf) -> Self {
        let recipe_name = DEFAULT_RECIPE;
        Self {
            name: UNNAMED.into(),
            mode: MODES[0].0,
            typed_seed: String::new(),
            random_seed: loader::random_seed(),
            recipe_name,
            recipe: Recipe::load(recipe_name),
            file: FileField::default(),
            problem: None,
            keys: Recipe::keys(),
            previewed: None,
            drawing: None,
            preview: None,
            start: None,
            board: None,
            is_drawing: false,
            sketches_folder,
        }
    }

    pub(super) fn handle_dropped_file(&mut self, path: &Path) {
        match self.board.as_mut().filter(|_| self.is_drawing) {
            Some(board) => board.open_file(path),
            None => self.file.set_path(path),
        }
    }

    /// Whether the drawing board is shown in place of the form.
    pub(super) fn is_drawing(&self) -> bool {
        self.is_drawing
    }

    pub(super) fn leave_board(&mut self) {
        self.board.iter_mut().for_each(Board::go_back);
    }

    /// Shows the board. A sketch that is drawn on the default recipe gets the recipe of a sketch's file instead.
    fn open_board(&mut self, recipe: &Recipe) {
        let is_base = self.recipe_name != DEFAULT_RECIPE;
        let start = self.start.filter(|_| recipe.sketch().is_some() || recipe.map().is_some());
        let board = self.board.get_or_insert_with(|| Board::new(recipe, is_base, start, self.sketches_folder.clone()));
        board.base = is_base.then(|| recipe.clone());
        board.reopen();
        self.is_drawing = true;
    }

    fn show_board(&mut self, egui: &Context, settings: &Settings) -> Reply {
        let seed = self.seed();
        let Some((exit, start)) =
            self.board.as_mut().and_then(|board| Some((board.show(egui, seed, settings)?, board.start())))
        else {
            return Reply::Stay;
        };
        self.is_drawing = false;
        egui.request_repaint();
        match exit {
            Exit::Back(None) => {}
            Exit::Back(Some(recipe)) => (self.recipe_name, self.recipe, self.start) = (FROM_BOARD, Ok(recipe), start),
            Exit::Walk(recipe) => return self.create(recipe, start, Mode::Free),
        }
        Reply::Stay
    }

    fn create(&self, recipe: Recipe, start: Option<DVec2>, mode: Mode) -> Reply {
        let name = Some(self.name.trim()).filter(|name| !name.is_empty()).unwrap_or(UNNAMED);
        let request = Request::new(Some(recipe), self.seed(), SaveMode::Fresh(name.into()));
        Reply::Do(Action::Open(Box::new(Request { at: start, mode, ..request })))
    }

    /// The chosen mode, unless the land has no rivers to follow.
    fn mode_for(&self, recipe: &Recipe) -> Mode {
        if has_rivers(recipe) { self.mode } else { Mode::Free }
    }

    fn seed(&self) -> Seed {
        if self.typed_seed.trim().is_empty() { self.random_seed.clone() } else { self.typed_seed.trim().into() }
    }

    pub(super) fn show(&mut self, egui: &Context, settings: &Settings) -> Reply {
        if self.is_drawing {
            return self.show_board(egui, settings);
        }
        let recipe = match &self.recipe {
            Ok(recipe) => recipe.clone(),
            Err(error) => return Reply::Go(Destination::OpenFailed(error.to_string())),
        };
        self.refresh_preview(egui, &recipe, settings);
        let side = (widgets::max_dialog_size(egui).y - BELOW_PREVIEW_POINTS).clamp(MIN_PREVIEW_POINTS, PREVIEW_POINTS);
        let pressed = dialog(egui, "New World", 760.0, |ui| {
            let columns = ui.horizontal_top(|ui| {
                ui.allocate_ui(egui::vec2(400.0, 0.0), |ui| {
                    egui::Grid::new("form").min_col_width(100.0).show(ui, |ui| self.fields(ui, &recipe))
                });
                // The buttons start with the focus, so they go beside the fields. Below the fields, they would scroll
                // the name out of a short window.
                ui.vertical(|ui| {
                    ui.set_width(PREVIEW_POINTS);
                    self.show_preview(ui, &recipe, side);
                    button_column(ui, &["Create", "Back"])
                })
            });
            recipe.warnings().into_iter().for_each(|warning| drop(ui.small(warning)));
            columns.inner.inner
        });
        match pressed {
            Some(0) if self.file.progress().is_some() => Reply::Stay,
            Some(0) => self.create(recipe.clone(), self.start, self.mode_for(&recipe)),
            Some(_) => Reply::Back,
            None => Reply::Stay,
        }
    }

    fn show_preview(&mut self, ui: &mut Ui, recipe: &Recipe, side: f32) {
        let (row, _) = ui.allocate_exact_size(egui::vec2(PREVIEW_POINTS, side), egui::Sense::hover());
        let frame = egui::Rect::from_center_size(row.center(), egui::Vec2::splat(side));
        ui.painter().rect_filled(frame, 6, egui::Color32::from_rgb(24, 72, 108));
        if let Some((texture, area)) = &self.preview {
            egui::Image::new(texture).corner_radius(6).paint_at(ui, frame);
            let response = ui.interact(frame, egui::Id::unique("preview"), egui::Sense::CLICK);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, "preview"));
            let metres_per_point = area.size()[0] as f64 * area.spacing_m() / f64::from(side);
            let corner = DVec2::from(area.position(0, 0));
            if let Some(offset) = response.interact_pointer_pos().map(|at| at - frame.min) {
                let clicked = corner + DVec2::new(offset.x.into(), offset.y.into()) * metres_per_point;
                self.start = if response.secondary_clicked() {
                    None
                } else {
                    response.clicked().then_some(clicked).or(self.start)
                };
            }
            let marker =
                self.start.map(|start| frame.min + ((start - corner) / metres_per_point).as_vec2().to_array().into());
            marker.into_iter().for_each(|at| widgets::diamond(&ui.painter_at(frame), at, 8.0, WAYPOINT));
            let hint = match (marker, self.mode_for(recipe)) {
                (Some(_), _) => "right-click: let the game choose",
                (None, Mode::Free) => "click: start there",
                (None, _) => "click: choose a coast",
            };
            widgets::caption(
                ui.painter(),
                frame.center_bottom(),
                egui::Align2::CENTER_BOTTOM,
                hint,
                12.0,
                widgets::TEXT,
            );
        }
        // Reserve two lines, so that the buttons do not move when the caption changes.
        ui.allocate_ui(egui::vec2(PREVIEW_POINTS, 0.0), |ui| {
            ui.set_min_height(30.0);
            match (&self.problem, self.file.progress()) {
                (_, Some(fraction)) => ui.small(format!("Reading the file: {:.0}%", 100.0 * fraction)),
                (Some(problem), _) => ui.colored_label(WARNING, problem),
                _ if self.drawing.is_some() => ui.small("Drawing the map…"),
                _ => ui.small(recipe.map().map_or(recipe.description().into(), describe)),
            }
        });
    }

    fn fields(&mut self, ui: &mut Ui, recipe: &Recipe) {
        ui.label("Mode");
        let shown = self.mode_for(recipe);
        ui.vertical(|ui| {
            ui.horizontal(|ui| {
                for (mode, label, _) in MODES {
                    let button = egui::Button::selectable(mode == shown, label);
                    if ui.add_enabled(mode == Mode::Free || has_rivers(recipe), button).clicked() {
                        self.mode = mode;
                    }
                }
            });
            let about = MODES.iter().find(|(mode, ..)| *mode == shown && has_rivers(recipe)).map(|(.., about)| *about);
            ui.small(about.unwrap_or("This land has no rivers for an expedition"));
        });
        ui.end_row();
        ui.label("Name");
        ui.add_sized(FIELD_POINTS, egui::TextEdit::singleline(&mut self.name).char_limit(LONGEST_NAME - 8));
        ui.end_row();
        ui.label("Seed");
        ui.horizontal(|ui| {
            ui.add_sized(
                [190.0, 22.0],
                egui::TextEdit::singleline(&mut self.typed_seed).hint_text(self.random_seed.to_string()),
            );
            if ui.button("Reroll").clicked() {
                self.random_seed = loader::random_seed();
                self.typed_seed = String::new();
                self.start.take_if(|_| recipe.sketch().is_none() && recipe.map().is_none());
            }
        });
        ui.end_row();
        ui.label("Recipe");
        egui::ComboBox::from_id_salt("recipe").selected_text(self.recipe_name).width(270.0).height(400.0).show_ui(
            ui,
            |ui| {
                for name in [DEFAULT_RECIPE].into_iter().chain(Recipe::names().filter(|name| *name != DEFAULT_RECIPE)) {
                    if ui.selectable_value(&mut self.recipe_name, name, name).clicked() {
                        self.recipe = Recipe::load(name);
                        self.file = FileField::default();
                        self.problem = None;
                        self.start = None;
                        self.board.take_if(|_| recipe.map().is_some());
                    }
                }
            },
        );
        ui.end_row();
        ui.label("Map or sketch");
        match self.file.show(ui, FIELD_POINTS) {
            Some(Ok(read)) => self.set_recipe(read),
            Some(Err(error)) => self.problem = Some(error.to_string()),
            None => {}
        }
        ui.end_row();
        ui.label("");
        if ui.button("Draw a Map…").clicked() {
            self.open_board(recipe);
            ui.request_repaint();
        }
        ui.end_row();
        self.slider(ui, recipe, ("Style", "style", (0.0, 0.0)));
        match recipe.map() {
            Some(map) => self.map_fields(ui, recipe, map),
            None if recipe.sketch().is_some() => {
                SKETCH_SLIDERS.iter().for_each(|slider| self.slider(ui, recipe, *slider))
            }
            None => self.land_fields(ui, recipe),
        }
    }

    fn set_recipe(&mut self, recipe: Recipe) {
        self.recipe_name = FROM_FILE;
        self.recipe = Ok(recipe);
        self.start = None;
        self.board = None;
        self.problem = None;
        if self.name == UNNAMED {
            self.name = self.file.name();
        }
    }

    /// Shows the controls for a height map. The spacing and range sliders show the values that the loaded map has,
    /// since the recipe's keys are 0 until the user overrides them.
    fn map_fields(&mut self, ui: &mut Ui, recipe: &Recipe, map: &HeightMap) {
        let mut spacing_m = map.spacing_m()[0];
        ui.label("Spacing (m)");
        let slider = egui::Slider::new(&mut spacing_m, 0.25..=250.0).logarithmic(true).max_decimals(2);
        if ui.add(slider.clamping(egui::SliderClamping::Edits)).changed() {
            self.set("map.spacing_m", &spacing_m.to_string());
        }
        ui.end_row();
        if let Some(mut range_m) = map.range_m() {
            for (end, label, limits) in [(0, "Black (m)", -500.0..=3000.0), (1, "White (m)", 10.0..=9000.0)] {
                ui.label(label);
                let slider = egui::Slider::new(&mut range_m[end], limits).max_decimals(0);
                if ui.add(slider.clamping(egui::SliderClamping::Edits)).changed() {
                    self.set("map.range_m", &format!("{range_m:?}"));
                }
                ui.end_row();
            }
        }
        MAP_SLIDERS.iter().for_each(|slider| self.slider(ui, recipe, *slider));
    }

    fn land_fields(&mut self, ui: &mut Ui, recipe: &Recipe) {
        let (sliders, sizes_m) = match recipe.get("landform").unwrap_or_default().trim_matches('"') {
            "continents" => (CONTINENT_SLIDERS, (8000.0, 500_000.0)),
            "mainlands" => (MAINLAND_SLIDERS, (200_000.0, 10_000_000.0)),
            "blocks" => (BLOCK_SLIDERS, (256.0, 16_000.0)),
            _ => (ENDLESS_SLIDERS, (2000.0, 500_000.0)),
        };
        ui.label("Size");
        let bounded = recipe.size_m().is_some();
        ui.horizontal(|ui| {
            for (label, bound, size_m) in [("endless", false, 0.0), ("bounded", true, 4.0 * sizes_m.0)] {
                if ui.selectable_label(bounded == bound, label).clicked() {
                    self.set("size_m", &size_m.to_string());
                }
            }
        });
        ui.end_row();
        for slider in bounded.then_some(("Width (m)", "size_m", sizes_m)).iter().chain(sliders) {
            self.slider(ui, recipe, *slider);
        }
    }

    fn slider(&mut self, ui: &mut Ui, recipe: &Recipe, (label, key, limits): Slider) {
        ui.label(label);
        let Some(key_info) = self.keys.iter().find(|key_info| key_info.key == key) else { return };
        // In a recipe, `auto` is only another word for the first style.
        let choices: Vec<&str> = key_info.choices.iter().copied().filter(|choice| *choice != "auto").collect();
        let editor_limits = EditorLimits { range: limits.into(), choices: &choices };
        if let Some(value) = recipe.get(key).and_then(|value| widgets::editor(ui, key_info, editor_limits, &value)) {
            self.set(key, &value);
        }
        ui.end_row();
    }

    fn set(&mut self, key: &str, value: &str) {
        self.problem =
            self.recipe.as_mut().ok().and_then(|recipe| recipe.set(key, value).err()).map(|error| error.to_string());
    }

    /// Collects a finished preview, and starts a new one if the recipe or the seed has changed. Only one is drawn at a
    /// time, so values that the sliders pass through meanwhile are skipped.
    fn refresh_preview(&mut self, egui: &Context, recipe: &Recipe, settings: &Settings) {
        match Background::poll(&mut self.drawing) {
            Some(Ok((area, pixels))) => {
                self.preview = Some((widgets::map_texture(egui, area.size()[0], &pixels), area))
            }
            Some(Err(error)) => self.problem = Some(error.to_string()),
            None => {}
        }
        let wanted = Some((recipe.clone(), self.seed()));
        if self.drawing.is_none() && self.previewed != wanted {
            let world = World::open_with(recipe, self.seed(), settings, None);
            self.previewed = wanted;
            self.drawing = Some(Background::start(move || world.overview()));
        }
        if self.drawing.is_some() {
            egui.request_repaint_after(POLL_INTERVAL);
        }
    }
}

fn has_rivers(recipe: &Recipe) -> bool {
    !matches!(recipe.get("landform").unwrap_or_default().trim_matches('"'), "endless" | "blocks")
}

fn describe(map: &HeightMap) -> String {
    let [columns, rows] = map.size();
    let [across_km, down_km] = [0, 1].map(|axis| map.size()[axis] as f64 * map.spacing_m()[axis] / 1000.0);
    format!("{columns} × {rows} samples, {across_km:.1} × {down_km:.1} km, with made-up land around them")
}

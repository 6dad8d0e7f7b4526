//! The theme, the colours and the widgets that all screens share.

use egui::{Align2, Color32, Context, FontId, Rect, RichText, TextStyle, Ui, pos2, vec2};
use glam::FloatExt;
use std::time::Duration;
use thalweg_cli::Rng;
use thalweg_engine::KeyInfo;

/// How often a screen checks whether its background work has finished.
pub const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub const ACCENT: Color32 = Color32::from_rgb(240, 196, 110);
pub const TEXT: Color32 = Color32::from_gray(232);
pub const WARNING: Color32 = Color32::from_rgb(255, 150, 130);
pub const GOOD: Color32 = Color32::from_rgb(150, 235, 150);
pub const FAINT: Color32 = Color32::from_gray(165);
pub const WATER: Color32 = Color32::from_rgb(140, 205, 255);
pub const WAYPOINT: Color32 = Color32::from_rgb(255, 140, 220);
const PANEL: Color32 = Color32::from_rgba_premultiplied(14, 20, 28, 232);

pub fn apply_theme(egui: &Context) {
    egui.set_theme(egui::Theme::Dark);
    // The interface's zoom comes from the setting `interface.scale`.
    egui.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // With a limit, a slow frame between a press and its release would cancel the click.
        options.input_options.max_click_duration = f64::INFINITY;
    });
    egui.global_style_mut(|style| {
        for (kind, size) in
            [(TextStyle::Body, 15.0), (TextStyle::Button, 16.0), (TextStyle::Heading, 26.0), (TextStyle::Small, 12.0)]
        {
            style.text_styles.insert(kind, FontId::proportional(size));
        }
        style.spacing.item_spacing = vec2(10.0, 8.0);
        style.spacing.button_padding = vec2(10.0, 4.0);
        style.spacing.slider_width = 170.0;
        style.visuals.override_text_color = Some(TEXT);
        style.visuals.selection.bg_fill = Color32::from_rgb(52, 108, 138);
        style.visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(42, 56, 72);
        style.visuals.widgets.inactive.bg_fill = Color32::from_rgb(52, 68, 86);
        style.visuals.widgets.hovered.weak_bg_fill = Color32::from_rgb(60, 82, 104);
        style.visuals.widgets.active.weak_bg_fill = Color32::from_rgb(52, 108, 138);
        // A blinking cursor or an animation would make an idle menu keep redrawing.
        style.visuals.text_cursor.blink = false;
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
    });
}

/// A dark panel at an edge or corner of the window.
pub fn panel<T>(egui: &Context, name: &str, anchor: Align2, margin: i8, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let area = egui::Area::new(egui::Id::unique(name)).anchor(anchor, anchor.to_sign() * -10.0);
    area.show(egui, |ui| dark_frame(margin).show(ui, contents).inner).inner
}

/// A dark panel at the top of the window, `leftward` points to the left of where [`panel`] would put it in the top
/// right corner.
pub fn panel_beside(egui: &Context, name: &str, leftward: f32, contents: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new(egui::Id::unique(name)).anchor(Align2::RIGHT_TOP, [-10.0 - leftward, 10.0]);
    area.show(egui, |ui| dark_frame(10).show(ui, contents));
}

/// A panel for notices, drawn over every other panel. Clicks pass through it.
pub fn banner(egui: &Context, anchor: Align2, contents: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new(egui::Id::unique("banner")).anchor(anchor, anchor.to_sign() * -10.0);
    area.order(egui::Order::Foreground).interactable(false).show(egui, |ui| dark_frame(10).show(ui, contents));
}

fn dark_frame(margin: i8) -> egui::Frame {
    egui::Frame::new().fill(PANEL).corner_radius(8).inner_margin(margin)
}

/// A titled panel in the centre of the window, which scrolls if the window is too small for it.
pub fn dialog<T>(egui: &Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> T) -> T {
    dialog_at(egui, Align2::CENTER_CENTER, title, width, contents)
}

/// The largest size that a dialog's contents can have without scrolling.
pub fn max_dialog_size(egui: &Context) -> egui::Vec2 {
    (egui.content_rect().size() - vec2(60.0, 110.0)).max(vec2(40.0, 40.0))
}

pub fn dialog_at<T>(egui: &Context, anchor: Align2, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let max_size = max_dialog_size(egui);
    let inset = (0.07 * egui.content_rect().width()).min(0.5 * (max_size.x - width).max(0.0));
    let area = egui::Area::new(egui::Id::unique(title)).anchor(anchor, anchor.to_sign() * -inset);
    let contents = |ui: &mut Ui| {
        let answer = contents(ui);
        keep_focus_in_view(ui);
        answer
    };
    let body = |ui: &mut Ui| {
        // Make every row as tall as a button, so that labels, sliders and their numbers share a centre line.
        ui.spacing_mut().interact_size.y = 26.0;
        ui.set_width(width.min(max_size.x));
        ui.vertical_centered(|ui| ui.heading(RichText::new(title).color(ACCENT)));
        ui.add_space(6.0);
        egui::ScrollArea::both().max_height(max_size.y).min_scrolled_height(max_size.y).show(ui, contents).inner
    };
    area.show(egui, |ui| dark_frame(20).show(ui, body).inner).inner
}

/// Outlines the focused control, and scrolls to it if it is out of view when it gains the focus.
pub fn keep_focus_in_view(ui: &Ui) {
    let Some(focused) = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id)) else { return };
    ui.painter().rect_stroke(focused.rect, 3, (1.5, ACCENT), egui::StrokeKind::Inside);
    let last = egui::Id::unique("last focused");
    if ui.data_mut(|data| data.get_temp(last)) != Some(focused.id) {
        ui.data_mut(|data| data.insert_temp(last, focused.id));
        if !ui.clip_rect().contains_rect(focused.rect) {
            let with_neighbours = focused.rect.expand2(vec2(0.0, 80.0));
            ui.scroll_to_rect_animation(with_neighbours, None, egui::style::ScrollAnimation::none());
        }
    }
}

/// Focuses `control` if nothing has the focus, so that keyboard and gamepad navigation have a starting point.
pub fn focus_first(ui: &Ui, control: &egui::Response) {
    let is_moving = ui.input(|input| input.key_pressed(egui::Key::Tab));
    if !ui.is_sizing_pass() && !is_moving && ui.memory(|memory| memory.focused().is_none()) {
        control.request_focus();
    }
}

pub fn tabs<'a>(ui: &mut Ui, chosen: &mut usize, names: impl IntoIterator<Item = &'a str>) {
    ui.horizontal(|ui| {
        names.into_iter().enumerate().for_each(|(index, name)| drop(ui.selectable_value(chosen, index, name)))
    });
    ui.separator();
}

pub fn format_duration(seconds: f64) -> String {
    match (seconds / 60.0).round() as u64 {
        minutes @ ..60 => format!("{minutes} min"),
        minutes if minutes % 60 == 0 => format!("{} h", minutes / 60),
        minutes => format!("{} h {} min", minutes / 60, minutes % 60),
    }
}

pub fn diamond(painter: &egui::Painter, at: egui::Pos2, radius: f32, colour: Color32) {
    let corners =
        [vec2(0.0, -1.0), vec2(0.8, 0.0), vec2(0.0, 1.0), vec2(-0.8, 0.0)].map(|direction| at + direction * radius);
    painter.add(egui::Shape::convex_polygon(corners.into(), colour, (1.0, Color32::BLACK)));
}

/// A column of full-width buttons, which also respond to the arrow keys and Enter. Returns the index of the button that
/// was pressed.
pub fn button_column(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    let mut pressed = None;
    for (index, label) in labels.iter().enumerate() {
        let button = ui.add_sized([ui.available_width(), 38.0], egui::Button::new(*label));
        focus_first(ui, &button);
        pressed = pressed.or(button.clicked().then_some(index));
    }
    pressed
}

/// The values that an [`editor`] offers: all or part of a key's range, or of its choices.
pub struct EditorLimits<'a> {
    pub range: [f64; 2],
    pub choices: &'a [&'a str],
}

impl EditorLimits<'_> {
    pub fn from_key(key_info: &KeyInfo) -> Self {
        Self { range: key_info.range.unwrap_or_default(), choices: key_info.choices }
    }
}

/// Shows a control for one key of the settings or of a recipe, chosen from the key's declaration and the type of its
/// value. Returns the new value if the user changed it. `value` and the result are both TOML text.
pub fn editor(
    ui: &mut Ui,
    key_info: &KeyInfo,
    EditorLimits { range: [low, high], choices }: EditorLimits,
    value: &str,
) -> Option<String> {
    let value: toml::Value = value.parse().ok()?;
    let mut edited = value.clone();
    let is_logarithmic = low > 0.0 && high / low > 30.0 || high > 200.0;
    let response = match &mut edited {
        toml::Value::Boolean(on) => ui.checkbox(on, ""),
        toml::Value::Float(number) => {
            let decimals = if high > 100.0 { 0 } else { 2 };
            ui.add(
                egui::Slider::new(number, low..=high)
                    .logarithmic(is_logarithmic)
                    .smallest_positive(1.0)
                    .max_decimals(decimals)
                    .clamping(egui::SliderClamping::Edits),
            )
        }
        toml::Value::Integer(number) if key_info.key.ends_with("bytes_per_frame") => {
            let slider = egui::Slider::new(number, low as i64..=high as i64).logarithmic(true);
            ui.add(
                slider
                    .custom_formatter(|bytes, _| format!("{:.0} KiB", bytes / 1024.0))
                    .custom_parser(|text| Some(text.trim_end_matches("KiB").trim().parse::<f64>().ok()? * 1024.0)),
            )
        }
        toml::Value::Integer(number) => {
            ui.add(egui::Slider::new(number, low as i64..=high as i64).logarithmic(is_logarithmic))
        }
        toml::Value::String(word) => {
            let words = choices.iter().copied();
            ui.horizontal(|ui| words.for_each(|choice| drop(ui.selectable_value(word, choice.into(), choice)))).response
        }
        _ => return None,
    };
    response.on_hover_text(&key_info.about);
    (edited != value).then(|| edited.to_string())
}

pub fn picture_texture(egui: &Context, picture: &crate::picture::Picture) -> egui::TextureHandle {
    let image = egui::ColorImage::from_rgb(picture.size.map(|side| side as usize), &picture.pixels);
    egui.load_texture(
        "picture",
        image,
        egui::TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear)),
    )
}

pub fn map_texture(egui: &Context, side: usize, pixels: &[[u8; 3]]) -> egui::TextureHandle {
    egui.load_texture("map", egui::ColorImage::from_rgb([side; 2], pixels.as_flattened()), egui::TextureOptions::LINEAR)
}

/// Draws text on a dark rounded background, so that it is legible against any sky.
pub fn tag(painter: &egui::Painter, middle: egui::Pos2, text: &str, size: f32, colour: Color32) {
    let text = painter.layout_no_wrap(text.into(), FontId::proportional(size), colour);
    let rect = Align2::CENTER_CENTER.anchor_size(middle, text.size());
    painter.rect_filled(rect.expand2(vec2(0.7, 0.12) * size), size, Color32::from_black_alpha(150));
    painter.galley(rect.min, text, colour);
}

/// Draws text with a drop shadow, so that it is legible against any terrain.
pub fn caption(painter: &egui::Painter, at: egui::Pos2, anchor: Align2, text: &str, size: f32, colour: Color32) {
    for (offset, colour) in [(1.0, Color32::from_black_alpha(220)), (0.0, colour)] {
        painter.text(at + vec2(offset, offset), anchor, text, FontId::proportional(size), colour);
    }
}

/// Paints mountain ridges at dusk, as the background of the menus until there is a world to show.
pub fn backdrop(egui: &Context, opacity: f32) {
    const COLUMNS: usize = 240;
    let screen: Rect = egui.content_rect();
    let mut mesh = egui::Mesh::default();
    let mut band = |top: &dyn Fn(f32) -> f32, colours: [Color32; 2]| {
        for column in 0..=COLUMNS {
            let across = column as f32 / COLUMNS as f32;
            let first = mesh.vertices.len() as u32;
            for (down, colour) in [top(across), 1.0].into_iter().zip(colours) {
                mesh.colored_vertex(
                    pos2(screen.width() * across, screen.height() * down),
                    colour.gamma_multiply(opacity),
                );
            }
            if column > 0 {
                mesh.indices.extend([first - 2, first - 1, first, first - 1, first + 1, first]);
            }
        }
    };
    band(&|_| 0.0, [Color32::from_rgb(28, 44, 88), Color32::from_rgb(255, 190, 140)]);
    for ridge in 0..5u8 {
        let octave_noise = |across: f32, octave: i32| {
            let at = across * 3.0 * 2f32.powi(octave);
            let lattice_value = |step: i64| Rng(ridge.into()).at(at as i64 + step, octave.into()).signed(0);
            lattice_value(0).lerp(lattice_value(1), at.fract()) * 0.5f32.powi(octave)
        };
        let near = f32::from(ridge) / 4.0;
        let top = |across: f32| {
            0.5 + 0.36 * near
                + 0.09 * (0..7).map(|octave| octave_noise(across, octave)).sum::<f32>()
                + 0.14 * near * (0.3 - (across - 0.5).abs())
        };
        let tone = |near: f32| Color32::from_rgb(118, 104, 140).lerp_to_gamma(Color32::from_rgb(12, 22, 36), near);
        band(&top, [tone(near), tone(near * near * 0.8)]);
    }
    egui.layer_painter(egui::LayerId::background()).add(mesh);
}

//! The Load World screen: lists the saves with their thumbnails, and renames, copies, deletes and restores them. All
//! disk access happens off the main thread.

use super::reply::{Action, Reply};
use super::widgets::{ACCENT, FAINT, POLL_INTERVAL, WARNING, button_column, dialog, focus_first, format_duration};
use crate::loading::loader::Request;
use crate::picture::Picture;
use crate::platform::background::Background;
use crate::saving::thumbnail;
use egui::text::{CCursor, CCursorRange};
use egui::{Context, RichText, TextureHandle, Ui, vec2};
use std::path::{Path, PathBuf};
use thalweg_engine::Result;
use thalweg_saves::{self as saves, LONGEST_NAME, Loaded, manage};

const THUMBNAIL_SIZE: egui::Vec2 = vec2(176.0, 99.0);
const WIDTH: f32 = 640.0;

struct Entry {
    name: String,
    folder: PathBuf,
    details: [String; 2],
    thumbnail: Option<Picture>,
    texture: Option<TextureHandle>,
}

#[derive(Default)]
struct Listing {
    active: Vec<Entry>,
    deleted: Vec<Entry>,
    /// The error message of each save that could not be read.
    problems: Vec<String>,
    /// The result of the operation that ran just before this listing was read, if there was one.
    outcome: Option<Result<Success>>,
}

struct Success {
    message: String,
    /// The folder to which a save that has just been deleted was moved, for the Undo button.
    deleted: Option<PathBuf>,
}

/// A change to the save in the given folder. The string is the new name for `Rename`, and otherwise the save's name.
enum Operation {
    Rename(PathBuf, String),
    Copy(PathBuf),
    Delete(PathBuf, String),
    Restore(PathBuf),
    Erase(PathBuf, String),
}

enum View {
    Active,
    Deleted,
    /// Holds the save's folder, the name being typed, and whether the old name has been selected in the field yet.
    Renaming(PathBuf, String, bool),
    Erasing(PathBuf, String),
}

pub struct Page {
    saves: PathBuf,
    reading: Option<Background<Listing>>,
    listing: Option<Listing>,
    view: View,
}

impl Entry {
    fn of(Loaded { save, folder, .. }: Loaded) -> Self {
        let changed =
            || jiff::Timestamp::try_from(folder.join(thalweg_saves::CURRENT).metadata().ok()?.modified().ok()?).ok();
        let when = save.played_at.and_then(|seconds| jiff::Timestamp::from_second(seconds).ok()).or_else(changed);
        let date = when
            .map(|when| when.to_zoned_datetime(jiff::tz::TimeZone::system()).strftime("%-d %B %Y, %H:%M").to_string());
        let details = [
            format!("{}   ·   played {}", date.unwrap_or_default(), format_duration(save.played_s)),
            format!("{}   ·   seed {}   ·   {} discovered", save.mode(), save.seed, save.discoveries.len()),
        ];
        Self { name: save.name, details, thumbnail: thumbnail::read(&folder), texture: None, folder }
    }

    /// Shows the save's row, and returns the index of the button that was pressed. A click on the thumbnail counts as
    /// the first button.
    fn show(&mut self, ui: &mut Ui, buttons: &[&str]) -> Option<usize> {
        let mut pressed = None;
        ui.horizontal(|ui| {
            let (frame, on_thumbnail) = ui.allocate_exact_size(THUMBNAIL_SIZE, egui::Sense::CLICK);
            ui.painter().rect_filled(frame, 6, egui::Color32::from_rgb(24, 44, 64));
            if let Some(thumbnail) = self.thumbnail.take_if(|_| ui.is_rect_visible(frame)) {
                self.texture = Some(super::widgets::picture_texture(ui.ctx(), &thumbnail));
            }
            if let Some(texture) = &self.texture {
                let covered = THUMBNAIL_SIZE / texture.resolution_vec2();
                let middle = egui::Rect::from_center_size(egui::pos2(0.5, 0.5), covered / covered.max_elem());
                egui::Image::new(texture).uv(middle).corner_radius(6).paint_at(ui, frame);
            }
            pressed = on_thumbnail.clicked().then_some(0);
            ui.vertical(|ui| {
                ui.set_max_width(WIDTH - THUMBNAIL_SIZE.x - 30.0);
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.add(egui::Label::new(RichText::new(&self.name).size(18.0).color(ACCENT)).truncate());
                self.details.iter().for_each(|line| {
                    drop(ui.add(egui::Label::new(RichText::new(line).size(13.0).color(FAINT)).truncate()))
                });
                ui.add_space(5.0);
                ui.horizontal(|ui| {
                    for (index, label) in buttons.iter().enumerate() {
                        let button = ui.button(*label);
                        focus_first(ui, &button);
                        pressed = pressed.or(button.clicked().then_some(index));
                    }
                });
            });
        });
        pressed
    }
}

impl Operation {
    fn run(self, saves: &Path) -> Result<Success> {
        let mut deleted = None;
        let message = match self {
            Self::Rename(folder, name) => {
                manage::rename(saves, &folder, &name).map(|()| format!("Renamed to “{name}”."))?
            }
            Self::Copy(folder) => format!("Copied as “{}”.", manage::copy(saves, &folder)?),
            Self::Delete(folder, name) => {
                deleted = Some(manage::delete(saves, &folder)?);
                format!("“{name}” is deleted.")
            }
            Self::Restore(folder) => format!("“{}” is back.", manage::restore(saves, &folder)?),
            Self::Erase(folder, name) => {
                manage::erase(saves, &folder).map(|()| format!("“{name}” is gone for good."))?
            }
        };
        Ok(Success { message, deleted })
    }
}

impl Page {
    pub fn new(saves: PathBuf) -> Self {
        let mut page = Self { saves, reading: None, listing: None, view: View::Active };
        page.refresh_after(None);
        page
    }

    fn refresh_after(&mut self, operation: Option<Operation>) {
        let saves = self.saves.clone();
        self.reading = Some(Background::start(move || {
            let mut listing =
                Listing { outcome: operation.map(|operation| operation.run(&saves)), ..Listing::default() };
            for found in saves::list(&saves) {
                match found {
                    Ok(loaded) => listing.active.push(Entry::of(loaded)),
                    Err(error) => listing.problems.push(error.to_string()),
                }
            }
            listing.deleted = saves::list(&manage::trash_folder(&saves)).into_iter().flatten().map(Entry::of).collect();
            Ok(listing)
        }));
    }

    /// Returns to the previous view. Returns `false` if the page was already at its first view, the list of saves.
    pub(super) fn go_back(&mut self) -> bool {
        let before = if matches!(self.view, View::Erasing(..)) { View::Deleted } else { View::Active };
        !matches!(std::mem::replace(&mut self.view, before), View::Active)
    }

    pub(super) fn show(&mut self, egui: &Context) -> Reply {
        if let Some(read) = Background::poll(&mut self.reading) {
            self.listing =
                Some(read.unwrap_or_else(|error| Listing { outcome: Some(Err(error)), ..Listing::default() }));
        }
        let Some(listing) = self.listing.as_mut().filter(|_| self.reading.is_none()) else {
            egui.request_repaint_after(POLL_INTERVAL);
            return Reply::Stay;
        };
        let transition = match &mut self.view {
            View::Active => show_active(egui, listing),
            View::Deleted => show_deleted(egui, listing),
            View::Renaming(folder, name, is_selected) => show_rename(egui, folder, name, is_selected),
            View::Erasing(folder, name) => show_erase(egui, folder, name),
        };
        match transition {
            None => return Reply::Stay,
            Some(Transition::Reply(reply)) => return reply,
            Some(Transition::Show(view)) => self.view = view,
            Some(Transition::Do(operation)) => {
                self.view = if matches!(operation, Operation::Erase(..)) { View::Deleted } else { View::Active };
                self.refresh_after(Some(operation));
            }
        }
        // Clear the focus. Otherwise a second press would activate whichever button has moved into the same position,
        // such as the next world's Delete.
        egui.memory_mut(|memory| memory.stop_text_input());
        egui.request_repaint();
        Reply::Stay
    }
}

enum Transition {
    Reply(Reply),
    Show(View),
    Do(Operation),
}

fn show_outcome(ui: &mut Ui, listing: &Listing) -> Option<Transition> {
    match listing.outcome.as_ref()? {
        Err(error) => {
            ui.colored_label(WARNING, error.to_string());
            None
        }
        Ok(Success { message, deleted }) => {
            let row = ui.horizontal_wrapped(|ui| {
                ui.label(message);
                let folder = deleted.clone()?;
                let undo = ui.button("Undo");
                focus_first(ui, &undo);
                undo.clicked().then_some(Transition::Do(Operation::Restore(folder)))
            });
            row.inner
        }
    }
}

fn show_active(egui: &Context, listing: &mut Listing) -> Option<Transition> {
    dialog(egui, "Load World", WIDTH, |ui| {
        let mut transition = show_outcome(ui, listing);
        if listing.active.is_empty() && listing.problems.is_empty() {
            ui.vertical_centered(|ui| ui.label("There are no saved worlds yet."));
        }
        listing.problems.iter().for_each(|problem| drop(ui.colored_label(WARNING, problem)));
        for entry in &mut listing.active {
            let Some(pressed) = entry.show(ui, &["Play", "Rename", "Copy", "Delete"]) else { continue };
            let folder = entry.folder.clone();
            transition = Some(match pressed {
                0 => Transition::Reply(Reply::Do(Action::Open(Box::new(Request::for_folder(&folder))))),
                1 => Transition::Show(View::Renaming(folder, entry.name.clone(), false)),
                2 => Transition::Do(Operation::Copy(folder)),
                _ => Transition::Do(Operation::Delete(folder, entry.name.clone())),
            });
        }
        let bin = format!("Deleted worlds ({})", listing.deleted.len());
        let labels = ["Back", &bin];
        match button_column(ui, &labels[..if listing.deleted.is_empty() { 1 } else { 2 }]) {
            Some(0) => Some(Transition::Reply(Reply::Back)),
            Some(_) => Some(Transition::Show(View::Deleted)),
            None => transition,
        }
    })
}

fn show_deleted(egui: &Context, listing: &mut Listing) -> Option<Transition> {
    dialog(egui, "Deleted worlds", WIDTH, |ui| {
        let mut transition = show_outcome(ui, listing);
        for entry in &mut listing.deleted {
            match entry.show(ui, &["Restore", "Erase for good"]) {
                Some(0) => transition = Some(Transition::Do(Operation::Restore(entry.folder.clone()))),
                Some(_) => transition = Some(Transition::Show(View::Erasing(entry.folder.clone(), entry.name.clone()))),
                None => {}
            }
        }
        button_column(ui, &["Back"]).map(|_| Transition::Reply(Reply::Back)).or(transition)
    })
}

fn show_rename(egui: &Context, folder: &Path, name: &mut String, is_selected: &mut bool) -> Option<Transition> {
    dialog(egui, "Rename", 420.0, |ui| {
        let field =
            ui.add_sized([ui.available_width(), 28.0], egui::TextEdit::singleline(name).char_limit(LONGEST_NAME));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        focus_first(ui, &field);
        // Select the old name, so that typing replaces it.
        if !ui.is_sizing_pass() && field.has_focus() && !std::mem::replace(is_selected, true) {
            let mut state = egui::TextEdit::load_state(egui, field.id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(name.chars().count()))));
            state.store(egui, field.id);
            egui.request_repaint();
        }
        match button_column(ui, &["Rename", "Cancel"]).or(is_entered.then_some(0))? {
            0 => Some(Transition::Do(Operation::Rename(folder.into(), name.trim().into()))),
            _ => Some(Transition::Reply(Reply::Back)),
        }
    })
}

fn show_erase(egui: &Context, folder: &Path, name: &str) -> Option<Transition> {
    dialog(egui, "Erase for good?", 420.0, |ui| {
        ui.label(format!("“{name}” and all that was sculpted and discovered in it cannot be brought back."));
        match button_column(ui, &["Keep it", "Erase it"])? {
            0 => Some(Transition::Reply(Reply::Back)),
            _ => Some(Transition::Do(Operation::Erase(folder.into(), name.into()))),
        }
    })
}

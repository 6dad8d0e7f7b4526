//! Load World: each save with its picture, and what can be done with it. The disk is touched only off the main thread.

use super::reply::{Action, Reply};
use super::widgets::{ACCENT, FAINT, POLL, WARNING, choices, dialog, duration, focus_first};
use crate::loading::opening::Request;
use crate::platform::background::Background;
use crate::saving::Picture;
use egui::text::{CCursor, CCursorRange};
use egui::{Context, RichText, TextureHandle, Ui, vec2};
use std::path::{Path, PathBuf};
use thalweg_engine::Result;
use thalweg_saves::{self as saves, LONGEST_NAME, Loaded, manage};

const PICTURE: egui::Vec2 = vec2(176.0, 99.0);
const WIDTH: f32 = 640.0;

struct Entry {
    name: String,
    folder: PathBuf,
    details: [String; 2],
    picture: Option<Picture>,
    texture: Option<TextureHandle>,
}

#[derive(Default)]
struct Listing {
    kept: Vec<Entry>,
    deleted: Vec<Entry>,
    /// Why others cannot be opened.
    problems: Vec<String>,
    /// How the last chore went.
    outcome: Option<Result<Done>>,
}

struct Done {
    news: String,
    /// Where a save that has just been deleted is.
    deleted: Option<PathBuf>,
}

enum Chore {
    Rename(PathBuf, String),
    Copy(PathBuf),
    Delete(PathBuf, String),
    Restore(PathBuf),
    Erase(PathBuf, String),
}

enum View {
    Kept,
    Deleted,
    /// With whether the old name has been selected yet.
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
            format!("{}   ·   played {}", date.unwrap_or_default(), duration(save.played_s)),
            format!("seed {}   ·   {} discovered", save.seed, save.discoveries.len()),
        ];
        Self { name: save.name, details, picture: Picture::read(&folder), texture: None, folder }
    }

    /// Returns which of its buttons was pressed.
    fn show(&mut self, ui: &mut Ui, buttons: &[&str]) -> Option<usize> {
        let mut pressed = None;
        ui.horizontal(|ui| {
            let (frame, on_picture) = ui.allocate_exact_size(PICTURE, egui::Sense::CLICK);
            ui.painter().rect_filled(frame, 6, egui::Color32::from_rgb(24, 44, 64));
            if let Some(picture) = self.picture.take_if(|_| ui.is_rect_visible(frame)) {
                let image = egui::ColorImage::from_rgb(picture.size, &picture.pixels);
                self.texture = Some(ui.load_texture("save", image, egui::TextureOptions::LINEAR));
            }
            if let Some(texture) = &self.texture {
                let covered = PICTURE / texture.resolution_vec2();
                let middle = egui::Rect::from_center_size(egui::pos2(0.5, 0.5), covered / covered.max_elem());
                egui::Image::new(texture).uv(middle).corner_radius(6).paint_at(ui, frame);
            }
            pressed = on_picture.clicked().then_some(0);
            ui.vertical(|ui| {
                ui.set_max_width(WIDTH - PICTURE.x - 30.0);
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

impl Chore {
    fn run(self, saves: &Path) -> Result<Done> {
        let mut deleted = None;
        let news = match self {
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
        Ok(Done { news, deleted })
    }
}

impl Page {
    pub fn new(saves: PathBuf) -> Self {
        let mut page = Self { saves, reading: None, listing: None, view: View::Kept };
        page.refresh_after(None);
        page
    }

    fn refresh_after(&mut self, chore: Option<Chore>) {
        let saves = self.saves.clone();
        self.reading = Some(Background::start(move || {
            let mut listing = Listing { outcome: chore.map(|chore| chore.run(&saves)), ..Listing::default() };
            for found in saves::list(&saves) {
                match found {
                    Ok(loaded) => listing.kept.push(Entry::of(loaded)),
                    Err(error) => listing.problems.push(error.to_string()),
                }
            }
            listing.deleted = saves::list(&manage::bin_of(&saves)).into_iter().flatten().map(Entry::of).collect();
            Ok(listing)
        }));
    }

    /// Returns `false` if it is at its first view.
    pub(super) fn go_back(&mut self) -> bool {
        let before = if matches!(self.view, View::Erasing(..)) { View::Deleted } else { View::Kept };
        !matches!(std::mem::replace(&mut self.view, before), View::Kept)
    }

    pub(super) fn show(&mut self, egui: &Context) -> Reply {
        if let Some(read) = Background::poll(&mut self.reading) {
            self.listing =
                Some(read.unwrap_or_else(|error| Listing { outcome: Some(Err(error)), ..Listing::default() }));
        }
        let Some(listing) = self.listing.as_mut().filter(|_| self.reading.is_none()) else {
            egui.request_repaint_after(POLL);
            return Reply::Stay;
        };
        let step = match &mut self.view {
            View::Kept => kept(egui, listing),
            View::Deleted => deleted(egui, listing),
            View::Renaming(folder, name, is_selected) => renaming(egui, folder, name, is_selected),
            View::Erasing(folder, name) => erasing(egui, folder, name),
        };
        match step {
            None => return Reply::Stay,
            Some(Step::Reply(reply)) => return reply,
            Some(Step::Show(view)) => self.view = view,
            Some(Step::Do(chore)) => {
                self.view = if matches!(chore, Chore::Erase(..)) { View::Deleted } else { View::Kept };
                self.refresh_after(Some(chore));
            }
        }
        // Or a second press would fall on whatever has moved into that place, such as the next world's Delete.
        egui.memory_mut(|memory| memory.stop_text_input());
        egui.request_repaint();
        Reply::Stay
    }
}

enum Step {
    Reply(Reply),
    Show(View),
    Do(Chore),
}

fn outcome(ui: &mut Ui, listing: &Listing) -> Option<Step> {
    match listing.outcome.as_ref()? {
        Err(error) => {
            ui.colored_label(WARNING, error.to_string());
            None
        }
        Ok(Done { news, deleted }) => {
            let row = ui.horizontal_wrapped(|ui| {
                ui.label(news);
                let folder = deleted.clone()?;
                let undo = ui.button("Undo");
                focus_first(ui, &undo);
                undo.clicked().then_some(Step::Do(Chore::Restore(folder)))
            });
            row.inner
        }
    }
}

fn kept(egui: &Context, listing: &mut Listing) -> Option<Step> {
    dialog(egui, "Load World", WIDTH, |ui| {
        let mut step = outcome(ui, listing);
        if listing.kept.is_empty() && listing.problems.is_empty() {
            ui.vertical_centered(|ui| ui.label("There are no saved worlds yet."));
        }
        listing.problems.iter().for_each(|problem| drop(ui.colored_label(WARNING, problem)));
        for entry in &mut listing.kept {
            let Some(pressed) = entry.show(ui, &["Play", "Rename", "Copy", "Delete"]) else { continue };
            let folder = entry.folder.clone();
            step = Some(match pressed {
                0 => Step::Reply(Reply::Do(Action::Open(Box::new(Request::for_folder(&folder))))),
                1 => Step::Show(View::Renaming(folder, entry.name.clone(), false)),
                2 => Step::Do(Chore::Copy(folder)),
                _ => Step::Do(Chore::Delete(folder, entry.name.clone())),
            });
        }
        let bin = format!("Deleted worlds ({})", listing.deleted.len());
        let labels = ["Back", &bin];
        match choices(ui, &labels[..if listing.deleted.is_empty() { 1 } else { 2 }]) {
            Some(0) => Some(Step::Reply(Reply::Back)),
            Some(_) => Some(Step::Show(View::Deleted)),
            None => step,
        }
    })
}

fn deleted(egui: &Context, listing: &mut Listing) -> Option<Step> {
    dialog(egui, "Deleted worlds", WIDTH, |ui| {
        let mut step = outcome(ui, listing);
        for entry in &mut listing.deleted {
            match entry.show(ui, &["Restore", "Erase for good"]) {
                Some(0) => step = Some(Step::Do(Chore::Restore(entry.folder.clone()))),
                Some(_) => step = Some(Step::Show(View::Erasing(entry.folder.clone(), entry.name.clone()))),
                None => {}
            }
        }
        choices(ui, &["Back"]).map(|_| Step::Reply(Reply::Back)).or(step)
    })
}

fn renaming(egui: &Context, folder: &Path, name: &mut String, is_selected: &mut bool) -> Option<Step> {
    dialog(egui, "Rename", 420.0, |ui| {
        let field =
            ui.add_sized([ui.available_width(), 28.0], egui::TextEdit::singleline(name).char_limit(LONGEST_NAME));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        focus_first(ui, &field);
        // So that typing replaces the old name.
        if !ui.is_sizing_pass() && field.has_focus() && !std::mem::replace(is_selected, true) {
            let mut state = egui::TextEdit::load_state(egui, field.id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(name.chars().count()))));
            state.store(egui, field.id);
            egui.request_repaint();
        }
        match choices(ui, &["Rename", "Cancel"]).or(is_entered.then_some(0))? {
            0 => Some(Step::Do(Chore::Rename(folder.into(), name.trim().into()))),
            _ => Some(Step::Reply(Reply::Back)),
        }
    })
}

fn erasing(egui: &Context, folder: &Path, name: &str) -> Option<Step> {
    dialog(egui, "Erase for good?", 420.0, |ui| {
        ui.label(format!("“{name}” and all that was sculpted and discovered in it cannot be brought back."));
        match choices(ui, &["Keep it", "Erase it"])? {
            0 => Some(Step::Reply(Reply::Back)),
            _ => Some(Step::Do(Chore::Erase(folder.into(), name.into()))),
        }
    })
}

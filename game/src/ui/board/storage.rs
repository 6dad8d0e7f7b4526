//! Opens and saves the drawing board's file in the background.

use super::drawing::Drawing;
use crate::platform::background::Background;
use crate::ui::file_field::as_path;
use crate::ui::widgets::POLL_INTERVAL;
use egui::Ui;
use std::path::{Path, PathBuf};
use thalweg_cli::files;
use thalweg_engine::{HeightMap, Result, Sketch};

const EXTENSION: &str = "geojson";
const DRAFT: &str = "last-drawing.geojson";

/// What an operation did: the sketch that it opened, if any, and a message.
type Outcome = (Option<Sketch>, String);

pub struct Storage {
    typed: String,
    /// A path that is not absolute lies in this folder.
    folder: PathBuf,
    /// The path and the text of the last save. Replacing any other contents keeps a copy of them.
    saved: Option<(PathBuf, String)>,
    working: Option<Background<Outcome>>,
    pub message: Option<Result<String>>,
}

impl Storage {
    pub fn new(folder: PathBuf) -> Self {
        Self { typed: "my-world.geojson".into(), folder, saved: None, working: None, message: None }
    }

    fn path(&self) -> PathBuf {
        let path = self.folder.join(as_path(&self.typed));
        let has_extension = path
            .extension()
            .is_some_and(|found| [EXTENSION, "json"].iter().any(|known| found.eq_ignore_ascii_case(known)));
        if has_extension { path } else { path.with_added_extension(EXTENSION) }
    }

    pub fn open(&mut self, path: &Path, over: Option<&HeightMap>) {
        self.typed = path.strip_prefix(&self.folder).unwrap_or(path).display().to_string();
        let (path, over) = (path.to_owned(), over.cloned());
        self.working = Some(Background::start(move || {
            Ok((Some(Sketch::load(&path, over.as_ref())?), format!("Opened {}", path.display())))
        }));
    }

    fn save(&mut self, sketch: &Sketch) {
        let (path, text) = (self.path(), sketch.to_geojson());
        let before =
            self.saved.replace((path.clone(), text.clone())).filter(|(saved, _)| *saved == path).map(|(_, text)| text);
        self.working = Some(Background::start(move || {
            files::create_folder(files::folder_of(&path))?;
            let is_own =
                |found: Vec<u8>| found == text.as_bytes() || before.is_some_and(|before| found == before.as_bytes());
            let copy = (path.exists() && !std::fs::read(&path).is_ok_and(is_own))
                .then(|| files::keep_copy(&path))
                .transpose()?;
            files::write_atomic(&path, text.as_bytes())?;
            let kept =
                copy.map(|copy| format!(". The file that was there is kept as {}", copy.display())).unwrap_or_default();
            Ok((None, format!("Saved as {}{kept}", path.display())))
        }));
    }

    /// Stores a sketch that the player has not saved, so that leaving the board loses nothing.
    pub fn keep_draft(&self, sketch: &Sketch) {
        let (folder, text) = (self.folder.clone(), sketch.to_geojson());
        if !sketch.shapes.is_empty() && self.saved.as_ref().is_none_or(|(_, saved)| *saved != text) {
            Background::start(move || {
                let written = files::create_folder(&folder)
                    .and_then(|()| files::write_atomic(&folder.join(DRAFT), text.as_bytes()));
                written.inspect_err(|error| log::warn!("the drawing was not kept: {error}"))
            });
        }
    }

    /// Shows the file's path and buttons. Returns whether a file has just been opened into `drawing`.
    pub fn show(&mut self, ui: &mut Ui, drawing: &mut Drawing, over: Option<&HeightMap>) -> bool {
        ui.horizontal(|ui| {
            ui.add_sized([150.0, 22.0], egui::TextEdit::singleline(&mut self.typed).hint_text("file"));
            let is_ready = self.working.is_none() && !self.typed.trim().is_empty();
            if ui.button("Open").clicked() && is_ready {
                self.open(&self.path(), over);
            }
            if ui.button("Save").clicked() && is_ready {
                self.save(&drawing.sketch);
            }
        });
        if self.working.is_some() {
            ui.request_repaint_after(POLL_INTERVAL);
        }
        let Some(mut outcome) = Background::poll(&mut self.working) else { return false };
        let opened = outcome.as_mut().ok().and_then(|(opened, _)| opened.take());
        self.message = Some(outcome.map(|(_, message)| message));
        opened.map(|sketch| drawing.replace(sketch)).is_some()
    }
}

//! The field of the New World form that takes a height map, a sketch or a recipe file, and reads it in the background.

use super::widgets::POLL_INTERVAL;
use crate::platform::background::Background;
use egui::Ui;
use std::path::{Path, PathBuf};
use thalweg_engine::{Recipe, Result};

#[derive(Default)]
pub struct FileField {
    typed: String,
    /// The path that was last read, or tried.
    tried: PathBuf,
    reading: Option<Background<Recipe>>,
}

impl FileField {
    pub fn set_path(&mut self, path: &Path) {
        self.typed = path.display().to_string();
        self.read();
    }

    /// The fraction of the file that has been read, or `None` if no file is being read.
    pub fn progress(&self) -> Option<f32> {
        self.reading.as_ref().map(|reading| reading.progress().unwrap_or(0.0))
    }

    /// The file's name without its extension.
    pub fn name(&self) -> String {
        self.tried.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// Shows the field, and returns the recipe once its file has been read. Reading starts when the field loses the
    /// focus.
    pub fn show(&mut self, ui: &mut Ui, size: [f32; 2]) -> Option<Result<Recipe>> {
        let field = egui::TextEdit::singleline(&mut self.typed).hint_text("enter its path, or drop it here");
        let lost_focus = ui.add_sized(size, field).lost_focus();
        let is_entered = ui.input(|input| input.key_pressed(egui::Key::Enter));
        if lost_focus && !self.typed.trim().is_empty() && (is_entered || as_path(&self.typed) != self.tried) {
            self.read();
        }
        if self.reading.is_some() {
            ui.request_repaint_after(POLL_INTERVAL);
        }
        Background::poll(&mut self.reading)
    }

    fn read(&mut self) {
        self.tried = as_path(&self.typed);
        let name = self.tried.display().to_string();
        self.reading = Some(Background::start_with_progress(move |progress| Recipe::load_with(&name, [], progress)));
    }
}

/// Converts typed text to a path. It strips quotes, which Windows Explorer's "Copy as path" adds, and expands `~/` as a
/// shell would.
pub fn as_path(typed: &str) -> PathBuf {
    let bare = typed.trim().trim_matches(['"', '\'']);
    bare.strip_prefix("~/").zip(std::env::home_dir()).map_or(bare.into(), |(rest, home)| home.join(rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_taken_as_people_paste_it() {
        assert_eq!(as_path(r#" "C:\My Maps\valley.tif" "#), Path::new(r"C:\My Maps\valley.tif"));
        assert_eq!(as_path("~/valley.tif"), std::env::home_dir().unwrap().join("valley.tif"));
    }
}

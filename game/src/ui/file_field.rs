//! The field of the New World form that takes a height map or a recipe file, and reads it in the background.

use super::widgets::POLL;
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
    pub fn take(&mut self, path: &Path) {
        self.typed = path.display().to_string();
        self.read();
    }

    /// The share that is read, while a file is being read.
    pub fn reading(&self) -> Option<f32> {
        self.reading.as_ref().map(|reading| reading.share().unwrap_or(0.0))
    }

    /// The file's name, less its ending.
    pub fn name(&self) -> String {
        self.tried.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// Returns the recipe once its file is read. That starts on leaving the field.
    pub fn show(&mut self, ui: &mut Ui, size: [f32; 2]) -> Option<Result<Recipe>> {
        let field = egui::TextEdit::singleline(&mut self.typed).hint_text("enter its path, or drop it here");
        let is_left = ui.add_sized(size, field).lost_focus();
        let is_entered = ui.input(|input| input.key_pressed(egui::Key::Enter));
        if is_left && !self.typed.trim().is_empty() && (is_entered || as_path(&self.typed) != self.tried) {
            self.read();
        }
        if self.reading.is_some() {
            ui.request_repaint_after(POLL);
        }
        Background::poll(&mut self.reading)
    }

    fn read(&mut self) {
        self.tried = as_path(&self.typed);
        let name = self.tried.display().to_string();
        self.reading = Some(Background::start_measured(move |progress| Recipe::load_with(&name, [], progress)));
    }
}

/// Explorer's "Copy as path" adds quotes, and people type `~` as in a shell.
fn as_path(typed: &str) -> PathBuf {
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

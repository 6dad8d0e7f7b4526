//! The main menu, whose Continue button opens the most recently played world.

use super::reply::{Action, Destination, Reply};
use super::widgets::{FAINT, POLL_INTERVAL, button_column, dialog_at};
use crate::loading::loader::Request;
use crate::platform::background::Background;
use egui::{Align2, Context, RichText};
use std::path::PathBuf;
use thalweg_saves::{self as saves, Loaded};

pub struct Menu {
    search: Option<Background<Option<Loaded>>>,
    last_played: Option<Loaded>,
}

impl Menu {
    pub fn new(saves: PathBuf) -> Self {
        let search = Background::start(move || Ok(saves::list(&saves).into_iter().flatten().next()));
        Self { search: Some(search), last_played: None }
    }

    pub fn is_ready(&self) -> bool {
        self.search.is_none()
    }

    /// Nothing is shown until it is known whether there is a save, so that no button moves under the pointer.
    pub(super) fn show(&mut self, egui: &Context) -> Reply {
        if let Some(found) = Background::poll(&mut self.search) {
            self.last_played = found.ok().flatten();
        }
        if !self.is_ready() {
            egui.request_repaint_after(POLL_INTERVAL);
            return Reply::Stay;
        }
        dialog_at(egui, Align2::LEFT_CENTER, "Thalweg", 260.0, |ui| {
            let mut reply = Reply::Stay;
            if let Some(Loaded { save, folder, .. }) = &self.last_played {
                if button_column(ui, &["Continue"]).is_some() {
                    reply = Reply::Do(Action::Open(Box::new(Request::for_folder(folder))));
                }
                ui.vertical_centered(|ui| ui.add(egui::Label::new(RichText::new(&save.name).color(FAINT)).truncate()));
            }
            match button_column(ui, &["New World", "Load World", "Settings", "Exit"]) {
                Some(0) => Reply::Go(Destination::NewWorld),
                Some(1) => Reply::Go(Destination::Load),
                Some(2) => Reply::Go(Destination::Settings),
                Some(_) => Reply::Do(Action::Quit),
                None => reply,
            }
        })
    }
}

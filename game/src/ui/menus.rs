//! The small screens: main menu, saved worlds, loading, pause and journal.

use super::reply::{Action, Destination, Reply};
use super::widgets::{POLL, WARNING, choices, dialog};
use crate::background::Background;
use crate::opening::{Request, Saving};
use crate::save::Loaded;
use crate::session::Session;
use egui::Context;
use glam::{DVec3, Vec3Swizzles};

pub(super) type Saves = Vec<thalweg_engine::Result<Loaded>>;

pub(super) fn main(egui: &Context) -> Reply {
    match dialog(egui, "Thalweg", 260.0, |ui| choices(ui, &["New World", "Load World", "Settings", "Exit"])) {
        Some(0) => Reply::Go(Destination::NewWorld),
        Some(1) => Reply::Go(Destination::Load),
        Some(2) => Reply::Go(Destination::Settings),
        Some(_) => Reply::Do(Action::Quit),
        None => Reply::Stay,
    }
}

pub(super) fn load(egui: &Context, reading: &mut Option<Background<Saves>>, saves: &mut Option<Saves>) -> Reply {
    if let Some(read) = Background::poll(reading) {
        *saves = Some(read.unwrap_or_else(|error| vec![Err(error)]));
    }
    let Some(saves) = saves else {
        egui.request_repaint_after(POLL);
        return Reply::Stay;
    };
    let good: Vec<&Loaded> = saves.iter().flatten().collect();
    let label = |Loaded { save, .. }: &&Loaded| {
        format!("{}   ·   seed {}   ·   {} discovered", save.name, save.seed, save.discoveries.len())
    };
    let labels: Vec<String> = good.iter().map(label).chain(["Back".into()]).collect();
    let pressed = dialog(egui, "Load World", 520.0, |ui| {
        if saves.is_empty() {
            ui.vertical_centered(|ui| ui.label("There are no saved worlds yet."));
        }
        saves
            .iter()
            .filter_map(|found| found.as_ref().err())
            .for_each(|error| drop(ui.colored_label(WARNING, error.to_string())));
        choices(ui, &labels.iter().map(String::as_str).collect::<Vec<_>>())
    });
    let Some(pressed) = pressed else { return Reply::Stay };
    let Some(Loaded { save, .. }) = good.get(pressed) else { return Reply::Back };
    match save.recipe() {
        Ok(recipe) => Reply::Do(Action::Open(Box::new(Request {
            recipe: Some(recipe),
            seed: save.seed.as_str().into(),
            at: None,
            saving: Saving::Named(save.name.clone()),
            edits: Default::default(),
        }))),
        Err(error) => Reply::Go(Destination::Trouble(error.to_string())),
    }
}

/// `map` is the share of a height map that has been read and prepared.
pub(super) fn loading(egui: &Context, session: Option<&Session>, map: Option<f32>) -> Reply {
    /// The share of a cold start that passes before streaming begins.
    const OPENING: f32 = 0.3;
    let progress = session.map(Session::progress);
    let share = progress.map_or(OPENING * map.unwrap_or(0.0), |done| OPENING + (1.0 - OPENING) * done);
    let doing = match (progress, map) {
        (None, None) => "Raising the land and finding a view".into(),
        (None, Some(done)) => format!("Reading the map and finding its rivers: {:.0}%", 100.0 * done),
        (Some(done), _) => format!("Eroding the ground: {:.0}%", 100.0 * done),
    };
    dialog(egui, "Loading", 360.0, |ui| {
        ui.add(egui::ProgressBar::new(share).desired_height(10.0));
        ui.vertical_centered(|ui| ui.label(doing));
    });
    if session.is_some_and(|session| !session.player.waiting) { Reply::Go(Destination::Playing) } else { Reply::Stay }
}

pub(super) fn trouble(egui: &Context, message: &str) -> Reply {
    let pressed = dialog(egui, "The world did not open", 480.0, |ui| {
        ui.colored_label(WARNING, message);
        choices(ui, &["Back"])
    });
    pressed.map_or(Reply::Stay, |_| Reply::Back)
}

pub(super) fn pause(egui: &Context) -> Reply {
    match dialog(egui, "Paused", 260.0, |ui| choices(ui, &["Resume", "Settings", "Return to Menu"])) {
        Some(0) => Reply::Back,
        Some(1) => Reply::Go(Destination::Settings),
        Some(_) => Reply::Go(Destination::ConfirmLeave),
        None => Reply::Stay,
    }
}

pub(super) fn confirm_leave(egui: &Context, session: &Session) -> Reply {
    let pressed = dialog(egui, "Return to the menu?", 340.0, |ui| {
        ui.vertical_centered(|ui| ui.label(format!("“{}” will be saved.", session.state.name)));
        choices(ui, &["Save and Return", "Cancel"])
    });
    pressed.map_or(Reply::Stay, |pressed| if pressed == 0 { Reply::Do(Action::Leave) } else { Reply::Back })
}

pub(super) fn journal(egui: &Context, session: &Session) -> Reply {
    dialog(egui, "Journal", 540.0, |ui| {
        let mut reply = Reply::Stay;
        if session.state.discoveries.is_empty() {
            ui.label("Nothing yet. Reach a peak, a lake, a waterfall or a village, and it is written here.");
        }
        egui::Grid::new("places").striped(true).min_col_width(80.0).show(ui, |ui| {
            for place in session.state.discoveries.iter().rev() {
                let at = DVec3::from(place.position);
                let distance_km = at.xz().distance(session.player.feet.xz()) / 1000.0;
                for text in [
                    place.name.clone(),
                    place.kind.clone(),
                    format!("{:.0} m high", at.y),
                    format!("{distance_km:.1} km away"),
                ] {
                    ui.label(text);
                }
                if ui.button("Travel").clicked() {
                    reply = Reply::Do(Action::Travel(at.xz()));
                }
                ui.end_row();
            }
        });
        choices(ui, &["Close"]).map_or(reply, |_| Reply::Back)
    })
}

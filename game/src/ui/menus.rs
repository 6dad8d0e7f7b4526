//! The small screens: loading, pause, the error screen, and the confirmations before a world is left or changed.

use super::reply::{Action, Destination, Reply};
use super::widgets::{WARNING, button_column, dialog, dialog_at};
use crate::session::Session;
use crate::session::remake::Consent;
use egui::{Align2, Context};

/// Shows the loading screen. `map` is the fraction of the height map that has been read and prepared, if the world has
/// one.
pub(super) fn loading(egui: &Context, session: Option<&Session>, map: Option<f32>) -> Reply {
    /// The fraction of a cold start that passes before streaming begins.
    const OPENING_FRACTION: f32 = 0.3;
    let progress = session.map(Session::progress);
    let fraction = progress
        .map_or(OPENING_FRACTION * map.unwrap_or(0.0), |done| OPENING_FRACTION + (1.0 - OPENING_FRACTION) * done);
    let is_planning = session.is_some_and(Session::is_planning);
    let status = match (progress, map) {
        _ if is_planning => "Looking for another river".into(),
        (None, None) => "Raising the land and finding where to start".into(),
        (None, Some(done)) => format!("Reading the map and finding its rivers: {:.0}%", 100.0 * done),
        (Some(done), _) => format!("Eroding the ground: {:.0}%", 100.0 * done),
    };
    dialog(egui, "Loading", 360.0, |ui| {
        ui.add(egui::ProgressBar::new(fraction).desired_height(10.0));
        ui.vertical_centered(|ui| ui.label(status));
    });
    if !is_planning && session.is_some_and(Session::is_ready_to_show) {
        Reply::Go(Destination::Playing)
    } else {
        Reply::Stay
    }
}

pub(super) fn open_failed(egui: &Context, message: &str) -> Reply {
    let pressed = dialog(egui, "The world did not open", 480.0, |ui| {
        ui.colored_label(WARNING, message);
        button_column(ui, &["Back"])
    });
    pressed.map_or(Reply::Stay, |_| Reply::Back)
}

/// With the performance overlay shown, the menu moves aside so that it does not cover it.
pub(super) fn pause(egui: &Context, has_overlay: bool) -> Reply {
    let anchor = if has_overlay { Align2::LEFT_BOTTOM } else { Align2::CENTER_CENTER };
    match dialog_at(egui, anchor, "Paused", 260.0, |ui| button_column(ui, &["Resume", "Settings", "Return to Menu"])) {
        Some(0) => Reply::Back,
        Some(1) => Reply::Go(Destination::Settings),
        Some(_) => Reply::Go(Destination::ConfirmLeave),
        None => Reply::Stay,
    }
}

pub(super) fn confirm_another(egui: &Context, session: &Session) -> Reply {
    let pressed = dialog(egui, "Start a new world?", 340.0, |ui| {
        let name = &session.state.name;
        ui.vertical_centered(|ui| ui.label(format!("“{name}” will be saved, and Load World brings you back to it.")));
        button_column(ui, &["Save and Start", "Cancel"])
    });
    pressed.map_or(Reply::Stay, |pressed| if pressed == 0 { Reply::Do(Action::OpenAnother) } else { Reply::Back })
}

pub(super) fn confirm_leave(egui: &Context, session: &Session) -> Reply {
    let pressed = dialog(egui, "Return to the menu?", 340.0, |ui| {
        ui.vertical_centered(|ui| ui.label(format!("“{}” will be saved.", session.state.name)));
        button_column(ui, &["Save and Return", "Cancel"])
    });
    pressed.map_or(Reply::Stay, |pressed| if pressed == 0 { Reply::Do(Action::Leave) } else { Reply::Back })
}

pub(super) fn confirm_remake(egui: &Context, session: &Session) -> Reply {
    let pressed = dialog(egui, "Change the land?", 380.0, |ui| {
        let name = &session.state.name;
        ui.label(format!("The recipe or sketch differs from the land of “{name}”. If you change the land, a copy of the world is kept as it is now."));
        button_column(ui, &["Keep This Land", "Change It", "Change It after Every Edit"])
    });
    pressed.map_or(Reply::Stay, |pressed| {
        Reply::Do(Action::Remake([Consent::Refused, Consent::Once, Consent::Always][pressed]))
    })
}

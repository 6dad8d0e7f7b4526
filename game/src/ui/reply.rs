//! What a screen answers. No screen knows another: each only names where to go.

use crate::loading::opening::Request;
use glam::{DVec2, Vec2};
use thalweg_saves::Discovery;

pub enum Reply {
    Stay,
    Go(Destination),
    Back,
    Do(Action),
}

pub enum Destination {
    Main,
    NewWorld,
    Load,
    Settings,
    Playing,
    ConfirmLeave,
    /// With what went wrong.
    Trouble(String),
}

/// What only the window can do.
pub enum Action {
    Open(Box<Request>),
    /// A new world of the same recipe.
    OpenAnother,
    Travel(DVec2),
    SetWaypoint(Option<Discovery>),
    /// The view, by degrees to the right and up.
    Turn(Vec2),
    Screenshot,
    Leave,
    Quit,
}

//! The values that a screen returns from each frame. No screen depends on another: each only names its destination.

use crate::loading::loader::Request;
use crate::picture::Picture;
use crate::session::remake::Consent;
use glam::{DVec2, Vec2};
use thalweg_saves::Discovery;
use thalweg_saves::expedition::{Condition, Item, Length};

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
    Arrival,
    /// The error screen, with the reason why a world failed to open.
    OpenFailed(String),
}

/// An action that the interface cannot perform itself, and passes to the game window.
pub enum Action {
    Open(Box<Request>),
    /// Opens a new world with the current recipe and a random seed.
    OpenAnother,
    Travel(DVec2),
    SetWaypoint(Option<Discovery>),
    /// Turns the camera of photo mode by these angles in degrees: x to the right, and y up.
    Turn(Vec2),
    /// Answers whether an edit of the recipe may change the save's land.
    Remake(Consent),
    Shutter,
    Make(Item),
    /// Makes camp, and waits there if a condition is given.
    Camp(Option<Condition>),
    AnotherRiver(Length),
    /// Writes a picture to the screenshots folder, under this title.
    SavePicture(Picture, String),
    Leave,
    Quit,
}

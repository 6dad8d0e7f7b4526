//! What a screen answers. No screen knows another: each only names where to go.

use crate::opening::Request;
use glam::DVec2;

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
    Travel(DVec2),
    Leave,
    Quit,
}

//! Poses all that moves over the land: people, animals, craft and smoke. Each is a few primitive shapes, placed anew
//! for every frame.

mod animals;
mod figure;
mod people;
mod smoke;

pub use figure::{Body, Figure, FigureKind, Part};
pub use people::{Gait, Pose, craft, traveller};
pub use smoke::{Puff, puffs};

/// Adds the solid parts of `figure` to `body`. Smoke has none: see [`puffs`].
pub fn pose(body: &mut Body, figure: &Figure) {
    match figure.kind {
        FigureKind::Smoke => {}
        FigureKind::Villager => people::villager(body, figure),
        FigureKind::Sheep => animals::beast(body, figure, &animals::SHEEP),
        FigureKind::Cow => animals::beast(body, figure, &animals::COW),
        FigureKind::Deer => animals::beast(body, figure, &animals::DEER),
        FigureKind::Goat => animals::beast(body, figure, &animals::GOAT),
        FigureKind::Songbird => animals::bird(body, figure, &animals::SONGBIRD),
        FigureKind::Gull => animals::bird(body, figure, &animals::GULL),
        FigureKind::Eagle => animals::bird(body, figure, &animals::EAGLE),
        FigureKind::Fish => animals::fish(body, figure),
    }
}

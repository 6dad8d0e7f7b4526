//! Poses everything that moves over the land: people, animals, vehicles and smoke. Each is made of a few primitive
//! shapes, whose transforms are computed again for every frame.

mod animals;
mod figure;
mod people;
mod smoke;
mod wayside;

pub use figure::{Body, Figure, FigureKind, Part};
pub use people::{Gait, Pose, player, vehicle};
pub use smoke::{Puff, puffs};

use crate::models::Shape;

/// Adds the solid parts of `figure` to `body`. Smoke has none: see [`puffs`].
pub fn pose(body: &mut Body, figure: &Figure) {
    match figure.kind {
        FigureKind::Smoke | FigureKind::Ripple | FigureKind::Eddy => {}
        FigureKind::Hut => wayside::structure(body, figure, Shape::Hut),
        FigureKind::Ruin => wayside::structure(body, figure, Shape::Ruin),
        FigureKind::Tent => wayside::structure(body, figure, Shape::Tent),
        FigureKind::Cairn => wayside::cairn(body, figure),
        FigureKind::Rock => wayside::rock(body, figure),
        FigureKind::Reeds => wayside::tuft(body, figure, &wayside::REEDS),
        FigureKind::Flax => wayside::tuft(body, figure, &wayside::FLAX),
        FigureKind::Resin => wayside::resin(body, figure),
        FigureKind::Flint => wayside::flint(body, figure),
        FigureKind::Villager => people::villager(body, figure),
        FigureKind::Sheep => animals::quadruped(body, figure, &animals::SHEEP),
        FigureKind::Cow => animals::quadruped(body, figure, &animals::COW),
        FigureKind::Deer => animals::quadruped(body, figure, &animals::DEER),
        FigureKind::Goat => animals::quadruped(body, figure, &animals::GOAT),
        FigureKind::Songbird => animals::bird(body, figure, &animals::SONGBIRD),
        FigureKind::Gull => animals::bird(body, figure, &animals::GULL),
        FigureKind::Eagle => animals::bird(body, figure, &animals::EAGLE),
        FigureKind::Fish => animals::fish(body, figure),
    }
}

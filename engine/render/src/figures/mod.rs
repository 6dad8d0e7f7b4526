//! All that moves over the land: people, animals, craft and smoke. Each is a few shapes, posed anew for every frame.

mod animals;
mod drawing;
mod figure;
mod people;
mod smoke;

pub use drawing::Figures;
pub use figure::{Figure, FigureKind};
pub use people::{Gait, Pose};

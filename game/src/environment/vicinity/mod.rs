//! What is around the player, for the weather, the sound, the boat and all that lives there.

mod relief;
mod survey;

pub use relief::Relief;
pub use survey::{Survey, Surveyor, ends_of};

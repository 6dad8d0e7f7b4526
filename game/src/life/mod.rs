//! All that lives near the player. None of it is saved: each village, herd and flock follows from the seed and the place,
//! and is set going when the player comes near.

mod flocks;
mod habitat;
mod herds;
mod living;
mod streets;
#[cfg(test)]
mod tests;
mod villagers;

pub use habitat::Habitat;
pub use living::Life;

//! The rules of an expedition: a journey from the spring of a river to the sea, on which every tool is earned.

pub mod camps;
pub mod charting;
pub mod commissions;
mod forage;
mod guide;
pub mod journey_map;
pub mod pack;
pub mod planning;
mod sites;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod whole_journeys;
pub mod wording;

pub use guide::{Guide, Traveller};

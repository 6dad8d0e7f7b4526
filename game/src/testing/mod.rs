//! Helpers for the unit tests.

pub mod agent;
pub mod expeditioner;
pub mod null_gpu;
pub mod rambler;

/// A save that the first release wrote.
pub fn sample_save() -> thalweg_saves::Save {
    thalweg_saves::Save::parse(include_bytes!("../../saves/src/tests/save-v1.json")).unwrap()
}

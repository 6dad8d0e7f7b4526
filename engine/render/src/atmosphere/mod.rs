//! Computes the sky's colours and the scene's light, after Hillaire, "A Scalable and Production Ready Sky and
//! Atmosphere Rendering Technique" (2020).
//!
//! The lookup tables (LUTs) are small enough to compute on the CPU, a part in each frame. The light on the ground and
//! the exposure therefore come from the same numbers as the sky, and nothing has to be read back from the GPU.

mod celestial;
mod light;
mod medium;
mod overcast;
mod sky_view;
mod sunlight;
mod update;

pub use light::Light;
pub use sky_view::SUNLIGHT_LUT;
pub use update::Atmosphere;

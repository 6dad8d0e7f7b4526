//! The sky and the light, after Hillaire, "A Scalable and Production Ready Sky and Atmosphere Rendering Technique"
//! (2020).
//!
//! The tables are small enough to be worked out on the processor, a part in each frame. So the light on the ground and
//! the exposure come from the same numbers as the sky, with nothing to read back from the GPU.

mod heavens;
mod light;
mod medium;
mod overcast;
mod sky_view;
mod sunlight;
mod upkeep;

pub use light::Light;
pub use upkeep::Air;

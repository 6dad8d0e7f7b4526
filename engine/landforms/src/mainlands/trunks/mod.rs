//! Computes the geometry of the trunk valleys along the edges of a continent's triangles, and of the rivers in them.
//!
//! Each valley and river is a function of the continent alone. So the districts on both sides of it, and feature
//! queries, all compute exactly the same polyline.

mod axis;
mod curve;
mod long_rivers;
mod meanders;
mod pass;
mod reach;
mod section;

pub use axis::Axis;
pub use long_rivers::long_rivers;
pub use reach::Reach;
pub use section::half_width_m;

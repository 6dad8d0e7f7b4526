//! Makes the country that each kind of rock gives: tablelands, volcanoes, karst, dunes, glaciers, fjord walls and stacks.
//!
//! All of it is added on top of a finished region of any landform, and keeps clear of that region's water, roads and
//! houses. `provinces` says which rock lies where. `planning` places the shapes when a region is solved, and `relief`
//! evaluates them for the stages.

pub mod layout;
pub(crate) mod planning;
pub mod provinces;
pub mod relief;

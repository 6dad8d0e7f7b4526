//! Defines [`World`] and its blocking queries. Each kind of query has its own file, and every query that needs
//! generated ground gets it from the pipeline through [`for_chunks`].

mod area;
mod caller;
mod chunks;
mod erode;
mod feature;
mod features;
mod find;
mod geojson;
mod grids;
mod maps;
mod meshes;
mod nearby;
mod pipelines;
mod pixel_cover;
mod position;
mod props;
mod samples;
mod sculpted_water;
mod seed;
mod spawn;
mod spot;
mod square_grid;
mod water;
mod world;

pub use area::Area;
pub use caller::{sort_in_morton_order, window_size};
pub use chunks::for_chunks;
pub use feature::{Feature, Mouth, Place, Protected, Stretch, StretchKind};
pub use find::{Found, Neighbour, Search};
pub use maps::MapLayer;
pub use nearby::Climate;
pub use position::check_position;
pub use props::PlacedProp;
pub use samples::Sample;
pub use seed::Seed;
pub use spawn::{Spawn, WALKABLE_SLOPE};
pub use spot::Spot;
pub use water::water_changes;
pub use world::{World, generator, on_landform, take_pipeline};

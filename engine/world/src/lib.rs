//! A world, and the blocking questions that it answers. Each kind of question has a file, and all that need ground go
//! through [`for_chunks`] to the pipeline.

mod area;
mod chunks;
mod erode;
mod features;
mod geojson;
mod grids;
mod locality;
mod maps;
mod pipelines;
mod position;
mod props;
mod samples;
mod seed;
mod spawn;
mod spot;
mod square;
mod world;

pub use area::Area;
pub use chunks::for_chunks;
pub use features::{Feature, Mouth, Place, Protected};
pub use locality::{Climate, Stretch, StretchKind};
pub use maps::MapLayer;
pub use position::check_position;
pub use props::PlacedProp;
pub use samples::Sample;
pub use seed::Seed;
pub use spawn::{Spawn, WALKABLE_SLOPE};
pub use spot::Spot;
pub use world::{World, generator, on_landform, take_pipeline};

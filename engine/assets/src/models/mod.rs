//! Generates the mesh of every model procedurally, from tubes, ellipsoids, boxes and cards.

mod broadleaves;
mod builder;
mod buildings;
mod cards;
pub(crate) mod colliders;
mod conifers;
mod dryland;
mod ground_cover;
mod head;
mod impostor_bounds;
mod inn;
mod shapes;
mod shelters;
mod stones;
mod stylised;
mod town;

pub use builder::{ModelBuilder, ModelLod, ModelVariant, ModelVertex};
pub use impostor_bounds::{IMPOSTOR_MODELS, ImpostorBounds, has_impostor};
pub use shapes::Shape;
pub(crate) use shelters::{HUT_WALLS_M, RUIN_WALLS_M};

use thalweg_kernels::rng::Rng;
use thalweg_landforms::Model;

/// The size of the small parts that decimation changes in a model. The renderer picks a decimated LOD once this size is
/// too small to see on screen. The values were chosen by eye.
pub fn detail_size_m(model: Model) -> f32 {
    match model {
        Model::Grass | Model::Flower | Model::Fern | Model::Pebbles => 0.04,
        Model::Reed | Model::Bush | Model::Deadwood => 0.09,
        _ => 0.13,
    }
}

/// Adds the mesh of one LOD of `model` to `builder`, in the builder's variant.
pub fn build(builder: &mut ModelBuilder, model: Model, lod: ModelLod) {
    builder.rng = Rng(model as u64).with(builder.variant as u64);
    match model {
        Model::Inn => return inn::build(builder, lod),
        _ if model >= Model::Cabin => return town::build(builder, model, lod),
        _ if model.is_building() => return buildings::build(builder, model, lod),
        _ => {}
    }
    let height_m = model.height_m();
    let is_rigid = matches!(
        model,
        Model::Boulder | Model::Cactus | Model::Pebbles | Model::Deadwood | Model::Crag | Model::Stone | Model::Snag
    );
    builder.sway = if is_rigid { 0.0 } else { (0.07 + 0.012 * height_m) / (height_m * height_m) };
    match (model, lod.decimation()) {
        (Model::Spray, _) => {}
        _ if model.is_ground_cover() => ground_cover::build(builder, model, lod),
        (Model::Snag, _) => ground_cover::snag(builder, lod),
        (Model::Crag | Model::Stone, None) => stylised::build(builder, Model::Boulder, lod),
        (Model::Crag, Some(decimation)) => stones::crag(builder, decimation),
        (Model::Stone, Some(decimation)) => stones::river_stone(builder, decimation),
        (_, None) => stylised::build(builder, model, lod),
        (Model::Boulder, Some(decimation)) => stones::boulder(builder, decimation),
        (Model::Spruce, Some(decimation)) => conifers::build(builder, decimation),
        (Model::Palm, Some(decimation)) => dryland::palm(builder, 8 - decimation),
        (Model::Cactus, Some(decimation)) => dryland::cactus(builder, 24 / decimation),
        (_, Some(decimation)) => broadleaves::build(builder, model, decimation),
    }
}

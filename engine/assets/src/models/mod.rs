//! Every model, made by code from tubes, lumps, boxes and cards.

mod broadleaves;
mod builder;
mod buildings;
mod cards;
mod conifers;
mod cover;
mod dryland;
mod shapes;
mod stones;
mod stylised;

pub use builder::{Builder, Corner, Finish, Species};
pub use shapes::Shape;

use thalweg_kernels::rng::Rng;
use thalweg_landforms::Model;

/// The size of the parts that thinning changes, by which it is judged when that cannot be seen. Chosen by eye.
pub fn grain_m(model: Model) -> f32 {
    match model {
        Model::Grass | Model::Flower | Model::Fern | Model::Pebbles => 0.04,
        Model::Reed | Model::Bush | Model::Deadwood => 0.09,
        _ => 0.13,
    }
}

pub fn build(builder: &mut Builder, model: Model, finish: Finish) {
    builder.rng = Rng(model as u64).with(builder.species as u64);
    if model.is_building() {
        return buildings::build(builder, model, finish);
    }
    let height_m = model.height_m();
    let is_rigid = matches!(model, Model::Boulder | Model::Cactus | Model::Pebbles | Model::Deadwood);
    builder.sway = if is_rigid { 0.0 } else { (0.07 + 0.012 * height_m) / (height_m * height_m) };
    match (model, finish.thinning()) {
        (Model::Spray, _) => {}
        _ if model.is_ground_cover() => cover::build(builder, model, finish),
        (_, None) => stylised::build(builder, model, finish),
        (Model::Boulder, Some(thinning)) => stones::boulder(builder, thinning),
        (Model::Spruce, Some(thinning)) => conifers::build(builder, thinning),
        (Model::Palm, Some(thinning)) => dryland::palm(builder, 8 - thinning),
        (Model::Cactus, Some(thinning)) => dryland::cactus(builder, 24 / thinning),
        (_, Some(thinning)) => broadleaves::build(builder, model, thinning),
    }
}

//! Every model, made by code from tubes, lumps, boxes and leaves.

mod builder;
mod buildings;
pub mod character;
mod plants;

pub(crate) use builder::{Builder, Corner, Finish};
pub(crate) use plants::grain_m;

use thalweg_kernels::hash::Dice;
use thalweg_landforms::Model;

pub(super) fn build(builder: &mut Builder, model: Model, finish: Finish) {
    builder.dice = Dice(model as u64);
    if model.is_building() { buildings::build(builder, model, finish) } else { plants::build(builder, model, finish) }
}

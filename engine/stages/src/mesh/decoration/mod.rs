//! Places the props that a recipe does not list, because they follow from the ground: clutter, rocks, undergrowth and spray.

mod ground_clutter;
mod rocks;
mod spray;
mod squares;
mod undergrowth;

pub(super) use ground_clutter::is_in_surf;
pub(super) use rocks::{add_wakes, river_boulders};

use super::options::{MeshOptions, MeshUse};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use thalweg_config::Style;

/// Returns the props of a chunk that are only for the eye. `plants` are those that the recipe has placed.
pub(super) fn place(
    chunk: &Stitched,
    surface: &Surface,
    paint: &Paint,
    plants: &[Prop],
    meshing: &MeshOptions,
) -> Vec<Prop> {
    let mut props = if meshing.has_spray { spray::spray(chunk, surface) } else { Vec::new() };
    let has_plants = chunk.key.size_m() as f32 <= meshing.planting.max_chunk_m;
    if meshing.style == Style::Smooth && meshing.usage != MeshUse::Collision && has_plants {
        let density = meshing.planting.cover;
        props.extend(undergrowth::undergrowth(chunk, surface, paint, plants, density));
        props.extend(undergrowth::bank_growth(chunk, surface, paint, density));
        props.extend(undergrowth::desert_scrub(chunk, surface, paint, density));
        props.extend(ground_clutter::ground_clutter(chunk, surface, paint, density));
        props.extend(rocks::crags(chunk, surface, paint));
        props.extend(rocks::river_stones(chunk, surface, paint));
    }
    props
}

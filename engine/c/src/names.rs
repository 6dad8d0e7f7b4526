//! Exports the C calls that give the names of biomes, materials and models.
//!
//! Each kind is numbered from 0, so a caller can list them by counting up until an index is rejected.

use crate::arguments::{checked_index, non_null};
use crate::status::{ThalwegStatus, c_text, guard};
use crate::world::ThalwegWorld;
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::LazyLock;
use thalweg_engine::{Material, Model, Result};

static MATERIALS: LazyLock<Vec<CString>> =
    LazyLock::new(|| Material::ALL.iter().map(|material| c_text(material.name())).collect());
static MODELS: LazyLock<Vec<CString>> = LazyLock::new(|| Model::ALL.iter().map(|model| c_text(model.name())).collect());

fn write_name(name: &CString, out: Option<&mut MaybeUninit<*const c_char>>) -> Result<()> {
    non_null("out", out)?.write(name.as_ptr());
    Ok(())
}

/// Biomes are numbered from 0. The name lasts as long as the world.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_biome_name(
    world: Option<&ThalwegWorld>,
    biome: u32,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> ThalwegStatus {
    guard(|| write_name(checked_index("biome", &non_null("world", world)?.biome_names, biome)?, out))
}

/// Materials are numbered from 0: "grass", "forest_floor", "rock" and so on.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_material_name(material: u32, out: Option<&mut MaybeUninit<*const c_char>>) -> ThalwegStatus {
    guard(|| write_name(checked_index("material", &MATERIALS, material)?, out))
}

/// Models are numbered from 0: "oak", "birch" and so on. More may come.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_model_name(model: u32, out: Option<&mut MaybeUninit<*const c_char>>) -> ThalwegStatus {
    guard(|| write_name(checked_index("model", &MODELS, model)?, out))
}

//! Exports the C calls that open worlds, add edits to them and free them.

use crate::arguments::{array, non_null, return_boxed, text};
use crate::options::ThalwegOptions;
use crate::status::{ThalwegStatus, c_text, guard};
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use thalweg_engine::{Edits, HeightMap, Recipe, Result, World};

/// A world never changes. Its calls block while ground is made, and several threads may call at once.
pub struct ThalwegWorld {
    pub(crate) world: World,
    pub(crate) biome_names: Vec<CString>,
    warnings: CString,
}

impl ThalwegWorld {
    fn new(world: World) -> Self {
        let biome_names = world.recipe().biome_names().map(c_text).collect();
        let warnings = c_text(&world.recipe().warnings().join("\n"));
        Self { world, biome_names, warnings }
    }

    fn open(recipe: &Recipe, seed: &str, options: &ThalwegOptions) -> Self {
        Self::new(World::open_with(recipe, seed, &options.settings, options.cache_folder.as_deref()))
    }

    fn with_more_edits(&self, add: impl FnOnce(&mut Edits) -> Result<()>) -> Result<Self> {
        let mut edits = self.world.edits().clone();
        add(&mut edits)?;
        Ok(Self::new(self.world.with_edits(&edits)))
    }
}

/// `recipe` is a built-in name such as "earth", a recipe file, a sketch or a height map. `seed` is an integer or any text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_open(
    recipe: *const c_char,
    seed: *const c_char,
    options: Option<&ThalwegOptions>,
    out: Option<&mut MaybeUninit<*mut ThalwegWorld>>,
) -> ThalwegStatus {
    let open = || {
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let [recipe, seed] = unsafe { [text("recipe", recipe)?, text("seed", seed)?] };
        let options = non_null("options", options)?;
        let keys = options.recipe_keys.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        Ok(ThalwegWorld::open(&Recipe::load_with(recipe, keys, |_| {})?, seed, options))
    };
    guard(|| return_boxed(out, open))
}

/// A world on a copy of a height map, whose north-west sample lies at 0,0. NaN marks a gap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_from_heights(
    heights: *const f32,
    columns: usize,
    rows: usize,
    spacing_m: f64,
    seed: *const c_char,
    options: Option<&ThalwegOptions>,
    out: Option<&mut MaybeUninit<*mut ThalwegWorld>>,
) -> ThalwegStatus {
    let open = || {
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let heights = unsafe { array("heights", heights, columns.saturating_mul(rows)) }?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let seed = unsafe { text("seed", seed) }?;
        let options = non_null("options", options)?;
        let mut recipe = Recipe::for_map(&HeightMap::new(heights.to_vec(), columns, [spacing_m; 2])?)?;
        options.recipe_keys.iter().try_for_each(|(key, value)| recipe.set(key, value))?;
        Ok(ThalwegWorld::open(&recipe, seed, options))
    };
    guard(|| return_boxed(out, open))
}

/// The same world with more strokes, one a line, as an edits file has them. The two share their workers and chunks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_with_edits(
    world: Option<&ThalwegWorld>,
    lines: *const c_char,
    out: Option<&mut MaybeUninit<*mut ThalwegWorld>>,
) -> ThalwegStatus {
    // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
    let add = |edits: &mut Edits| edits.add_lines("the edits", unsafe { text("lines", lines) }?.as_bytes());
    guard(|| return_boxed(out, || non_null("world", world)?.with_more_edits(add)))
}

/// The same, for the strokes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_with_edits_file(
    world: Option<&ThalwegWorld>,
    path: *const c_char,
    out: Option<&mut MaybeUninit<*mut ThalwegWorld>>,
) -> ThalwegStatus {
    // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
    let add = |edits: &mut Edits| edits.add_file(unsafe { text("path", path) }?);
    guard(|| return_boxed(out, || non_null("world", world)?.with_more_edits(add)))
}

/// What had to be assumed about its height map, a sentence a line. The text lasts as long as the world.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_world_warnings(
    world: Option<&ThalwegWorld>,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> ThalwegStatus {
    guard(|| {
        non_null("out", out)?.write(non_null("world", world)?.warnings.as_ptr());
        Ok(())
    })
}

/// Streamers, and worlds that were made from it, go on.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_world_free(world: Option<Box<ThalwegWorld>>) {
    guard(|| {
        drop(world);
        Ok(())
    });
}

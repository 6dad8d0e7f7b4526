//! Exports the C options object, which is the equivalent of the command line's `--config` and `--set`.

use crate::arguments::{non_null, return_boxed, text};
use crate::status::{ThalwegStatus, guard};
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::path::PathBuf;
use thalweg_engine::Settings;

const RECIPE_PREFIX: &str = "world.";

/// Settings, changes to a recipe, and a cache folder. Whatever takes them keeps a copy.
#[derive(Default)]
pub struct ThalwegOptions {
    pub(crate) settings: Settings,
    pub(crate) recipe_keys: Vec<(String, String)>,
    pub(crate) cache_folder: Option<PathBuf>,
}

/// `config` is "software", "low", "default", "ultra" or a settings file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_options_new(
    config: *const c_char,
    out: Option<&mut MaybeUninit<*mut ThalwegOptions>>,
) -> ThalwegStatus {
    let make = || {
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let config = unsafe { text("config", config) }?;
        Ok(ThalwegOptions { settings: Settings::load(config)?, ..ThalwegOptions::default() })
    };
    guard(|| return_boxed(out, make))
}

/// Changes one setting, such as "upload.bytes_per_frame" to "512 KiB". With the prefix "world." it changes one key of
/// the recipe, which is checked when a world is opened.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_options_set(
    options: Option<&mut ThalwegOptions>,
    key: *const c_char,
    value: *const c_char,
) -> ThalwegStatus {
    guard(|| {
        let options = non_null("options", options)?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let [key, value] = unsafe { [text("key", key)?, text("value", value)?] };
        match key.strip_prefix(RECIPE_PREFIX) {
            Some(key) => options.recipe_keys.push((key.into(), value.into())),
            None => options.settings.set(key, value)?,
        }
        Ok(())
    })
}

/// Has solved continents, and any packed meshes, kept in a folder. By default nothing is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_options_set_cache_folder(
    options: Option<&mut ThalwegOptions>,
    folder: *const c_char,
) -> ThalwegStatus {
    guard(|| {
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        non_null("options", options)?.cache_folder = Some(unsafe { text("folder", folder) }?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn thalweg_options_free(options: Option<Box<ThalwegOptions>>) {
    drop(options);
}

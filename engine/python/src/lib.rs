//! Builds `thalweg._native`, the extension module that exposes the engine's blocking calls to Python.
//!
//! Users see the Python package that wraps it, in `thalweg/`. `_native.pyi` declares this module's types.

mod blocking;
mod find;
mod land;
mod memory;
mod recipe;

use pyo3::prelude::*;

/// mimalloc replaces glibc's allocator. Dask starts its workers with a setting that makes glibc map fresh memory for
/// every chunk's buffer, which takes a sixth of their time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        find::find,
        land::{Land, check_area, materials, models},
        memory::available_bytes,
        recipe::{Recipe, edits_text, settings_text},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

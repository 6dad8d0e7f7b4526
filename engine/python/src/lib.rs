//! `thalweg._native`: the engine's blocking calls for Python. The package around it, in `thalweg/`, is what users see,
//! and `_native.pyi` has the types of what is here.

mod blocking;
mod land;
mod memory;
mod recipe;

use pyo3::prelude::*;

/// Dask starts its workers with a setting that has glibc map every chunk's buffer afresh, which cost a sixth of their time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        land::{Land, check_area, materials},
        memory::available_bytes,
        recipe::{Recipe, edits_text, settings_text},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

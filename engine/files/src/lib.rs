//! Reading and writing people's files on every system, so that nothing of theirs is lost.

mod access;
mod atomic;
mod copies;
mod failure;
mod in_use;
pub mod text;
mod windows_names;

pub use atomic::{AtomicFile, create_folder, folder_of, sweep, write_atomic};
pub use copies::{keep_copy, set_aside};
pub use failure::cannot_write;
pub use in_use::{open, read, remove};

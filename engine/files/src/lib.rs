//! Reading and writing people's files on every system, so that nothing of theirs is lost.

mod access;
mod atomic;
mod copies;
mod drafts;
mod durable;
mod failure;
mod in_use;
mod inputs;
pub mod text;
mod windows_names;

pub use atomic::{AtomicFile, create_folder, folder_of, write_atomic};
pub use copies::{keep_copy, set_aside};
pub use drafts::{Scratch, abandon_drafts, check_outputs, sweep};
pub use durable::sync;
pub use failure::cannot_write;
pub use in_use::{open, patiently, read, remove};
pub use inputs::{check_output, is_same_file, note_input};

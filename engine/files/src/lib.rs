//! Reads and writes users' files safely on every platform.
//!
//! Files are replaced atomically, inputs are protected from being overwritten, and Windows' rules on names and file
//! sharing are observed.

mod atomic;
mod backups;
mod durable;
mod failure;
mod inputs;
mod permissions;
mod retry;
mod temp_files;
pub mod text;
mod windows_names;

pub use atomic::{AtomicFile, create_folder, folder_of, write_atomic};
pub use backups::{keep_copy, set_aside};
pub use durable::sync;
pub use failure::cannot_write;
pub use inputs::{check_output, is_same_file, register_input, register_input_folder};
pub use retry::{open, read, remove, retry_while_in_use};
pub use temp_files::{TempFolder, abandon_temp_files, check_outputs, remove_stale_temp_files};

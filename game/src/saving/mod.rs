//! The game's side of saving: autosaves, thumbnails and the `saves` command. The crate `thalweg-saves` defines the save
//! files.

mod listing;
#[cfg(test)]
mod tests;
pub mod thumbnail;
mod writer;

pub use listing::print_all;
pub use writer::Writer;

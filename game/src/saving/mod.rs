//! The game's side of saves: autosaving, thumbnails and the `saves` command. The files belong to `thalweg-saves`.

mod listing;
mod picture;
#[cfg(test)]
mod tests;
mod writer;

pub use listing::print_all;
pub use picture::Picture;
pub use writer::Writer;

//! Text files: UTF-8, or UTF-16 with a byte-order mark, with any kind of line end.

mod decode;
mod lines;

pub use decode::{Text, decode};
pub use lines::Lines;

//! Reads text files in UTF-8, or in UTF-16 with a byte-order mark, with any style of line ending.

mod decode;
mod lines;

pub use decode::{Text, decode};
pub use lines::Lines;

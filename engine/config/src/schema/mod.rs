//! One declaration per key gives its type, default, range and description. Reading, writing and the
//! reference tables in the docs all come from that declaration.
//!
//! Not serde, which cannot lay a file over a base, merge lists by name, or give a range and the nearest key in errors.

mod field;
mod macros;
mod values;

pub use field::{Fault, Field, KeyInfo, choose, keys_of, nearest};
pub(crate) use field::{Limits, UNLIMITED, unknown_key};
pub(crate) use macros::{choice, table};
pub use values::{Bytes, Colour, Mebibytes, Size};

//! Provides the schema with which settings and recipe keys are declared.
//!
//! One declaration per key gives its type, default, range and description. Parsing, serialisation and the manual's
//! reference tables are all derived from that declaration.
//!
//! Serde is not used, because it cannot apply a file on top of a base, merge lists by name, or report a valid range and
//! the nearest, spelling_hint known key in its errors.

mod field;
mod macros;
mod values;

pub use field::{Field, KeyError, KeyInfo, choose, keys_of, nearest, spelling_hint};
pub(crate) use field::{Limits, UNLIMITED, unknown_key};
pub(crate) use macros::{choice, table};
pub use values::{Bytes, Colour, Mebibytes, Size};

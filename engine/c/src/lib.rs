//! The engine for C. cbindgen makes `include/thalweg.h` from these files, and their comments are its text.
//!
//! A struct that C can see never changes, since programs are compiled to its size. More comes as new calls.

#![allow(clippy::missing_safety_doc, reason = "one rule holds for every pointer, and the header begins with it")]

mod arguments;
mod grids;
mod lists;
mod meshes;
mod names;
mod options;
mod residence;
mod status;
mod streamer;
mod world;

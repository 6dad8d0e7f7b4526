//! Exposes the engine as a C library.
//!
//! cbindgen generates `include/thalweg.h` from these files, and the doc comments of exported items become the header's
//! comments. The header begins with the pointer contract, to which the `SAFETY` comments here refer: every pointer that
//! is not null must be valid for what its call says.
//!
//! A struct that C can see must never change, because programs are compiled against its size. New features are added as
//! new functions.

#![allow(clippy::missing_safety_doc, reason = "one rule holds for every pointer, and the header begins with it")]

mod arguments;
mod assets;
mod finished;
mod grids;
mod lists;
mod meshes;
mod names;
mod options;
mod receiver;
mod status;
mod streamer;
mod triangles;
mod world;

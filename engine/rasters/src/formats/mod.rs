//! Holds one reader for each file format.
//!
//! Each reader checks the declared size before it allocates memory for the samples.

pub mod archives;
pub mod asc;
pub mod bil;
pub mod bt;
pub mod exr;
pub mod folder;
mod hdr;
pub mod hgt;
pub mod jpeg;
mod pixels;
pub mod png;
pub mod raw;
mod samples;
pub mod terragen;
pub mod text_files;
pub mod tiff;
mod tiff_tags;
pub mod vrt;
pub mod xml;
pub mod xyz;

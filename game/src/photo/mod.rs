//! Photography: the free camera, what a picture really shows, and the album.

pub mod album;
pub mod developing;
pub mod judge;
pub mod viewfinder;

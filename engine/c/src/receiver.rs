//! Hands a streamer's meshes to whichever kind of callbacks the C caller has given.

use crate::arguments::non_null;
use crate::finished::{ThalwegHost, lend};
use crate::meshes::ThalwegStorage;
use std::ffi::c_void;
use thalweg_engine::{ChunkMesh, Gpu, Result, Slice};

pub enum Receiver {
    Packed(ThalwegStorage),
    Finished(ThalwegHost),
}

impl Receiver {
    pub fn of_host(host: Option<&ThalwegHost>) -> Result<Self> {
        let host = non_null("host", host)?;
        non_null("host.add", host.add)?;
        non_null("host.remove", host.remove)?;
        Ok(Self::Finished(*host))
    }
}

impl Gpu for Receiver {
    type Chunk = *mut c_void;

    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk {
        match self {
            Self::Packed(storage) => storage.allocate(mesh),
            Self::Finished(host) => host.add.zip(mesh.finished()).map_or(std::ptr::null_mut(), |(add, finished)| {
                // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
                lend(finished, |chunk| unsafe { add(host.user, chunk) })
            }),
        }
    }

    fn write(&mut self, chunk: &mut Self::Chunk, slice: Slice) {
        if let Self::Packed(storage) = self {
            storage.write(chunk, slice);
        }
    }

    fn free(&mut self, chunk: Self::Chunk) {
        match self {
            Self::Packed(storage) => storage.free(chunk),
            // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
            Self::Finished(host) => host.remove.into_iter().for_each(|remove| unsafe { remove(host.user, chunk) }),
        }
    }
}

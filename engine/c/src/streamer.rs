//! Exports the C streamer, which generates and delivers terrain meshes around viewers.

use crate::arguments::{array, non_null, output_slice, return_boxed};
use crate::finished::ThalwegHost;
use crate::meshes::{ThalwegSquare, ThalwegStorage};
use crate::options::ThalwegOptions;
use crate::receiver::Receiver;
use crate::status::{ThalwegStatus, c_text, guard};
use crate::world::ThalwegWorld;
use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Instant;
use thalweg_engine::{Error, Result, Streamer, Viewer, check_position};

/// Keeps the ground around viewers made and handed over. No call on it waits, and it takes one call at a time.
pub struct ThalwegStreamer(Mutex<Session>);

struct Session {
    streamer: Streamer<Receiver>,
    storage: Receiver,
    clock: Instant,
    failure: Option<CString>,
}

#[repr(C)]
pub struct ThalwegViewer {
    /// Tells it from the others, from one update to the next.
    pub id: u64,
    /// Of the eye.
    pub position: [f64; 3],
    /// The way it looks, or zeros. Detail comes there first.
    pub forward: [f32; 3],
    /// In metres a second. Detail is loaded ahead.
    pub velocity: [f32; 3],
    /// The height of its picture, by which triangles are sized. 0 stands for 1080.
    pub screen_height_px: u32,
}

impl ThalwegViewer {
    fn viewer(&self) -> Result<Viewer> {
        let refuse = |cause: String| Error::Input(format!("viewer {}: {cause}", self.id));
        let [x, y, z] = self.position;
        check_position([x, z]).map_err(|error| refuse(error.to_string()))?;
        if !y.is_finite() || !self.forward.iter().chain(&self.velocity).all(|part| part.is_finite()) {
            return Err(refuse("its height, forward or velocity is not a number; give finite ones".into()));
        }
        let mut viewer = Viewer::at(self.position);
        viewer.id = self.id;
        viewer.forward = self.forward;
        viewer.velocity = self.velocity;
        if self.screen_height_px > 0 {
            viewer.screen_height_px = self.screen_height_px;
        }
        Ok(viewer)
    }
}

/// What one update did.
#[repr(C)]
pub struct ThalwegUpdate {
    /// What was handed over, and what that took. Both are 0 until the first viewer has ground: loading has no frames
    /// to protect, and goes faster than the budget.
    pub uploaded_bytes: usize,
    pub upload_s: f64,
    /// Meshes and eroded ground together, which `memory.limit_mib` bounds.
    pub memory_bytes: usize,
    /// Null, or why a chunk could not be made or a viewer has to wait. It lasts until the next update.
    pub failure: *const c_char,
    /// Every viewer has its ground, at the detail wanted.
    pub has_ground: bool,
    /// Every wanted chunk has been handed over.
    pub is_complete: bool,
    /// A view that had been covered has a gap.
    pub has_hole: bool,
}

/// A chunk to draw.
#[repr(C)]
pub struct ThalwegVisible {
    /// What `add` or `allocate` returned.
    pub chunk: *mut c_void,
    pub square: ThalwegSquare,
    /// Lower the skirt's vertices of a packed mesh by this much, to close cracks.
    pub skirt_depth_m: f32,
    /// By this distance its vertices should have reached their parent's height. Infinite on the coarsest level.
    pub morph_distance_m: f32,
}

/// The very surface of the meshes at one place.
#[repr(C)]
pub struct ThalwegGround {
    /// NaN where no ground is there yet.
    pub height_m: f32,
    /// NaN on dry land, and in packed meshes from level 3 up, where water counts as ground.
    pub water_m: f32,
    /// Of the chunk that it is from.
    pub level: u32,
}

impl ThalwegStreamer {
    fn new(streamer: Streamer<Receiver>, storage: Receiver) -> Self {
        Self(Mutex::new(Session { streamer, storage, clock: Instant::now(), failure: None }))
    }
}

fn in_use() -> Error {
    Error::Input("the streamer is in another call; call it from one thread at a time, and not from its storage".into())
}

fn session(streamer: Option<&ThalwegStreamer>) -> Result<MutexGuard<'_, Session>> {
    non_null("streamer", streamer)?.0.try_lock().map_err(|cause| match cause {
        TryLockError::WouldBlock => in_use(),
        TryLockError::Poisoned(_) => Error::Failed("the streamer has met a fault; free it, and make another".into()),
    })
}

/// A streamer that hands over whole chunks, ready to draw. It takes over the chunks that the world has made so far.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_for_host(
    world: Option<&ThalwegWorld>,
    options: Option<&ThalwegOptions>,
    host: Option<&ThalwegHost>,
    out: Option<&mut MaybeUninit<*mut ThalwegStreamer>>,
) -> ThalwegStatus {
    let make = || {
        let receiver = Receiver::of_host(host)?;
        let streamer = Streamer::for_host(&non_null("world", world)?.world, &non_null("options", options)?.settings)?;
        Ok(ThalwegStreamer::new(streamer, receiver))
    };
    guard(|| return_boxed(out, make))
}

/// The same with packed meshes, which are smaller and come in slices, for shaders of your own to decode.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_new(
    world: Option<&ThalwegWorld>,
    options: Option<&ThalwegOptions>,
    storage: Option<&ThalwegStorage>,
    out: Option<&mut MaybeUninit<*mut ThalwegStreamer>>,
) -> ThalwegStatus {
    let make = || {
        let storage = ThalwegStorage::checked(storage)?;
        let streamer = Streamer::new(&non_null("world", world)?.world, &non_null("options", options)?.settings)?;
        Ok(ThalwegStreamer::new(streamer, Receiver::Packed(storage)))
    };
    guard(|| return_boxed(out, make))
}

/// A streamer for a server, which keeps only what there is to collide with, out to `reach_m` from each viewer. Where
/// thalweg_streamer_ground is all that you need, give a `storage` of zeros.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_for_collision(
    world: Option<&ThalwegWorld>,
    options: Option<&ThalwegOptions>,
    storage: Option<&ThalwegStorage>,
    reach_m: f64,
    out: Option<&mut MaybeUninit<*mut ThalwegStreamer>>,
) -> ThalwegStatus {
    let make = || {
        let storage = match storage {
            Some(ThalwegStorage { allocate: None, write: None, release: None, .. }) => ThalwegStorage::NONE,
            storage => ThalwegStorage::checked(storage)?,
        };
        let settings = &non_null("options", options)?.settings;
        let streamer = Streamer::for_collision(&non_null("world", world)?.world, settings, reach_m)?;
        Ok(ThalwegStreamer::new(streamer, Receiver::Packed(storage)))
    };
    guard(|| return_boxed(out, make))
}

/// Does one frame's streaming for `count` viewers, within `upload.bytes_per_frame` and `upload.ms_per_frame`. A viewer
/// who is not listed has gone. On an error nothing is done.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_streamer_update(
    streamer: Option<&ThalwegStreamer>,
    viewers: *const ThalwegViewer,
    count: usize,
    out: Option<&mut MaybeUninit<ThalwegUpdate>>,
) -> ThalwegStatus {
    guard(|| {
        let out = non_null("out", out)?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let viewers = unsafe { array("viewers", viewers, count) }?;
        let viewers: Vec<Viewer> = viewers.iter().map(ThalwegViewer::viewer).collect::<Result<_>>()?;
        check_ids(&viewers)?;
        let Session { streamer, storage, clock, failure } = &mut *session(streamer)?;
        let update = streamer.update_all(&viewers, storage, || clock.elapsed());
        *failure = update.failure.map(|error| c_text(&error.to_string()));
        out.write(ThalwegUpdate {
            uploaded_bytes: update.uploaded_bytes,
            upload_s: update.upload_time.as_secs_f64(),
            memory_bytes: streamer.stats().memory_bytes,
            failure: failure.as_ref().map_or(std::ptr::null(), |text| text.as_ptr()),
            has_ground: update.has_ground,
            is_complete: update.complete,
            has_hole: update.hole,
        });
        Ok(())
    })
}

fn check_ids(viewers: &[Viewer]) -> Result<()> {
    let mut ids = std::collections::HashSet::new();
    match viewers.iter().find(|viewer| !ids.insert(viewer.id)) {
        Some(Viewer { id, .. }) => {
            Err(Error::Input(format!("two viewers have the id {id}; give each an id of its own")))
        }
        None => Ok(()),
    }
}

/// Writes the chunks that cover one viewer's view, and their `count`. If they do not fit, it fails and writes only that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_streamer_visible(
    streamer: Option<&ThalwegStreamer>,
    viewer_id: u64,
    out: *mut ThalwegVisible,
    capacity: usize,
    count: Option<&mut MaybeUninit<usize>>,
) -> ThalwegStatus {
    guard(|| {
        let count = non_null("count", count)?.write(0);
        let streamer = &mut session(streamer)?.streamer;
        streamer.look_through(viewer_id)?;
        *count = streamer.visible().count();
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let out = unsafe { output_slice(out, capacity, *count) }?;
        for (out, (key, chunk)) in out.iter_mut().zip(streamer.visible()) {
            out.write(ThalwegVisible {
                chunk: *chunk,
                square: key.into(),
                skirt_depth_m: streamer.skirt_depth_m(key),
                morph_distance_m: streamer.morph_distance_m(key).unwrap_or(f32::INFINITY),
            });
        }
        Ok(())
    })
}

/// Whether the ground under one viewer is there at the detail wanted, as of the last update.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_has_ground(
    streamer: Option<&ThalwegStreamer>,
    viewer_id: u64,
    out: Option<&mut MaybeUninit<bool>>,
) -> ThalwegStatus {
    guard(|| {
        let streamer = &mut session(streamer)?.streamer;
        streamer.look_through(viewer_id)?;
        non_null("out", out)?.write(streamer.has_ground(viewer_id));
        Ok(())
    })
}

/// The finest ground that any viewer has at a place.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_ground(
    streamer: Option<&ThalwegStreamer>,
    x: f64,
    z: f64,
    out: Option<&mut MaybeUninit<ThalwegGround>>,
) -> ThalwegStatus {
    guard(|| {
        check_position([x, z])?;
        let session = session(streamer)?;
        let ground = session.streamer.ground_at([x, z]);
        non_null("out", out)?.write(ThalwegGround {
            height_m: ground.map_or(f32::NAN, |ground| ground.height_m([x, z])),
            water_m: ground.and_then(|ground| ground.water_m([x, z])).unwrap_or(f32::NAN),
            level: ground.map_or(0, |ground| ground.key().level.into()),
        });
        Ok(())
    })
}

/// Applies the settings from the next update on.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_set_options(
    streamer: Option<&ThalwegStreamer>,
    options: Option<&ThalwegOptions>,
) -> ThalwegStatus {
    guard(|| {
        session(streamer)?.streamer.set_settings(&non_null("options", options)?.settings);
        Ok(())
    })
}

/// Takes the strokes of a world in place of its own. Only the chunks that the change touches are made again.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_streamer_set_edits(
    streamer: Option<&ThalwegStreamer>,
    world: Option<&ThalwegWorld>,
) -> ThalwegStatus {
    guard(|| {
        session(streamer)?.streamer.set_edits(non_null("world", world)?.world.edits());
        Ok(())
    })
}

/// Releases every chunk, and stops the workers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_streamer_free(streamer: *mut ThalwegStreamer) -> ThalwegStatus {
    guard(|| {
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let Some(shared) = (unsafe { streamer.as_ref() }) else { return Ok(()) };
        if matches!(shared.0.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(in_use());
        }
        // SAFETY: the pointer came from `return_boxed`, and no other call is using the streamer.
        let owned = unsafe { Box::from_raw(streamer) };
        let Session { streamer, mut storage, .. } = owned.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        streamer.close(&mut storage);
        Ok(())
    })
}

//! Audio output on Linux, through ALSA's default device. On a desktop, that device routes to PipeWire or PulseAudio.

use crate::sound::filters::Block;
use crate::sound::synth::as_pcm;
use libloading::Library;
use std::ffi::{CStr, c_char, c_int, c_long, c_uint, c_ulong, c_void};
use std::sync::LazyLock;

const SAMPLE_RATE: u32 = 48_000;
const LATENCY_US: c_uint = 70_000;
/// A device that accepts no samples for this long is treated as disconnected.
const TIMEOUT_MS: c_int = 2000;

// From alsa/pcm.h.
const STREAM_PLAYBACK: c_int = 0;
const NONBLOCK: c_int = 1;
const FORMAT_S16: c_int = if cfg!(target_endian = "little") { 2 } else { 3 };
const ACCESS_RW_INTERLEAVED: c_int = 3;
const TRY_AGAIN: c_long = -(nix::errno::Errno::EAGAIN as c_long);

type Pcm = *mut c_void;
type ErrorHandler = extern "C" fn();

struct Functions {
    open: unsafe extern "C" fn(*mut Pcm, *const c_char, c_int, c_int) -> c_int,
    set_params: unsafe extern "C" fn(Pcm, c_int, c_int, c_uint, c_uint, c_int, c_uint) -> c_int,
    write: unsafe extern "C" fn(Pcm, *const c_void, c_ulong) -> c_long,
    wait: unsafe extern "C" fn(Pcm, c_int) -> c_int,
    recover: unsafe extern "C" fn(Pcm, c_int, c_int) -> c_int,
    close: unsafe extern "C" fn(Pcm) -> c_int,
    free_config: unsafe extern "C" fn() -> c_int,
    describe: unsafe extern "C" fn(c_int) -> *const c_char,
    _library: Library,
}

/// An error handler that does nothing. ALSA's default handler would print several lines at each attempt to open a
/// device. ALSA passes arguments to the handler, which it can omit because the caller cleans them up.
extern "C" fn ignore_error() {}

static ALSA: LazyLock<Result<Functions, libloading::Error>> = LazyLock::new(|| {
    // SAFETY: loading the library runs no significant initialisation code, the function types match alsa/pcm.h and
    // alsa/error.h, and `Functions` keeps the library loaded for as long as it holds the function pointers.
    unsafe {
        let library = Library::new("libasound.so.2")?;
        library.get::<unsafe extern "C" fn(ErrorHandler) -> c_int>(b"snd_lib_error_set_handler")?(ignore_error);
        Ok(Functions {
            open: *library.get(b"snd_pcm_open")?,
            set_params: *library.get(b"snd_pcm_set_params")?,
            write: *library.get(b"snd_pcm_writei")?,
            wait: *library.get(b"snd_pcm_wait")?,
            recover: *library.get(b"snd_pcm_recover")?,
            close: *library.get(b"snd_pcm_close")?,
            free_config: *library.get(b"snd_config_update_free_global")?,
            describe: *library.get(b"snd_strerror")?,
            _library: library,
        })
    }
});

impl Functions {
    fn check(&self, code: c_int) -> Result<c_int, String> {
        // SAFETY: `snd_strerror` returns a string for any code, and the string stays valid until the next call.
        let message = || unsafe { CStr::from_ptr((self.describe)(code)) }.to_string_lossy();
        if code < 0 { Err(format!("ALSA's default device: {}", message())) } else { Ok(code) }
    }
}

pub struct OutputDevice {
    alsa: &'static Functions,
    /// The PCM handle, which stays open until this struct is dropped.
    pcm: Pcm,
}

impl OutputDevice {
    pub fn open() -> Result<Self, String> {
        let alsa = ALSA.as_ref().map_err(|cause| format!("{cause}; install ALSA's library, libasound2"))?;
        // ALSA picks the default device when it reads its configuration, and a sound server may have started since
        // then. Discard the cached configuration, so that ALSA reads it again.
        //
        // SAFETY: only this thread uses ALSA, and it has no device open.
        unsafe { (alsa.free_config)() };
        let mut pcm = std::ptr::null_mut();
        // SAFETY: both pointers are valid for the call.
        alsa.check(unsafe { (alsa.open)(&mut pcm, c"default".as_ptr(), STREAM_PLAYBACK, NONBLOCK) })?;
        let device = Self { alsa, pcm };
        let may_resample = 1;
        // SAFETY: the device is open.
        alsa.check(unsafe {
            (alsa.set_params)(pcm, FORMAT_S16, ACCESS_RW_INTERLEAVED, 2, SAMPLE_RATE, may_resample, LATENCY_US)
        })?;
        Ok(device)
    }

    pub fn sample_rate(&self) -> u32 {
        SAMPLE_RATE
    }

    pub fn play(&mut self, block: &Block) -> Result<(), String> {
        let Self { alsa, pcm } = *self;
        let frames = block.map(as_pcm);
        let mut left = &frames[..];
        while !left.is_empty() {
            // SAFETY: the device is open, and the call reads no more frames than `left` holds.
            let code = match unsafe { (alsa.write)(pcm, left.as_ptr().cast(), left.len() as c_ulong) } {
                // SAFETY: the device is open.
                0 | TRY_AGAIN => match unsafe { (alsa.wait)(pcm, TIMEOUT_MS) } {
                    0 => return Err("the device takes no more".into()),
                    code => code,
                },
                written @ 1.. => {
                    left = &left[written as usize..];
                    continue;
                }
                code => code as c_int,
            };
            if code < 0 {
                let silently = 1;
                // SAFETY: the device is open. `snd_pcm_recover` resumes after an underrun or a suspend, and fails
                // otherwise.
                alsa.check(unsafe { (alsa.recover)(pcm, code, silently) })?;
            }
        }
        Ok(())
    }
}

impl Drop for OutputDevice {
    fn drop(&mut self) {
        // SAFETY: the device is open, and is not used again.
        unsafe { (self.alsa.close)(self.pcm) };
    }
}

//! Captures the driver's debug messages about incorrect GL calls (`KHR_debug`).

use glow::HasContext;
use std::cell::RefCell;

pub(super) const FUNCTION: &std::ffi::CStr = c"glDebugMessageCallback";
/// The types of message about anything that another driver might not tolerate. Performance hints are ignored.
const REPORTED_TYPES: [u32; 4] = [
    glow::DEBUG_TYPE_ERROR,
    glow::DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    glow::DEBUG_TYPE_DEPRECATED_BEHAVIOR,
    glow::DEBUG_TYPE_PORTABILITY,
];

thread_local! {
    /// Debug output is synchronous, so a message arrives on the thread that made the call.
    static FIRST_MESSAGE: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub(super) fn start(gl: &mut glow::Context) {
    if !gl.supports_debug() {
        log::warn!("this driver has no GL debug output, so only its error codes are checked");
        return;
    }
    let callback = |_source, kind, _id, _severity, message: &str| {
        if REPORTED_TYPES.contains(&kind) {
            FIRST_MESSAGE.with_borrow_mut(|first| {
                first.get_or_insert_with(|| message.into());
            });
        }
    };
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.enable(glow::DEBUG_OUTPUT);
        gl.enable(glow::DEBUG_OUTPUT_SYNCHRONOUS);
        gl.debug_message_callback(callback);
    }
    log::info!("GL debug output is on");
}

/// Takes the first message that the driver has reported since the last call.
pub(super) fn take_message() -> Option<String> {
    FIRST_MESSAGE.take()
}

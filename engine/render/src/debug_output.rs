//! The driver's own account of what it was asked to do wrong (`KHR_debug`).

use glow::HasContext;
use std::cell::RefCell;

pub(super) const FUNCTION: &std::ffi::CStr = c"glDebugMessageCallback";
/// All that another driver might not forgive. Advice on speed is left out.
const FAULTS: [u32; 4] = [
    glow::DEBUG_TYPE_ERROR,
    glow::DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    glow::DEBUG_TYPE_DEPRECATED_BEHAVIOR,
    glow::DEBUG_TYPE_PORTABILITY,
];

thread_local! {
    /// The output is synchronous, so it arrives on the thread that made the call.
    static FIRST_FAULT: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub(super) fn start(gl: &mut glow::Context) {
    if !gl.supports_debug() {
        log::warn!("this driver has no GL debug output, so only its error codes are checked");
        return;
    }
    let hear = |_source, kind, _id, _severity, message: &str| {
        if FAULTS.contains(&kind) {
            FIRST_FAULT.with_borrow_mut(|first| {
                first.get_or_insert_with(|| message.into());
            });
        }
    };
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.enable(glow::DEBUG_OUTPUT);
        gl.enable(glow::DEBUG_OUTPUT_SYNCHRONOUS);
        gl.debug_message_callback(hear);
    }
    log::info!("GL debug output is on");
}

/// The first fault since the last call.
pub(super) fn take_fault() -> Option<String> {
    FIRST_FAULT.take()
}

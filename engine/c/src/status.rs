//! Converts each C call's result into a status code and an error message, and stops panics from unwinding into C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use thalweg_engine::{Error, Result, stay_loaded};

/// The first three are the exit statuses of the programs.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(clippy::enum_variant_names, reason = "C has one namespace")]
pub enum ThalwegStatus {
    ThalwegOk = 0,
    /// The input was fine, but the machine or the engine failed.
    ThalwegFailed = 1,
    /// An argument, file, key or value is wrong.
    ThalwegBadInput = 2,
    /// A fault in Thalweg itself. A streamer that has met one can only be freed.
    ThalwegPanic = 3,
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

pub fn guard(work: impl FnOnce() -> Result<()>) -> ThalwegStatus {
    stay_loaded();
    let (status, message) = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return ThalwegStatus::ThalwegOk,
        Ok(Err(Error::Input(message))) => (ThalwegStatus::ThalwegBadInput, message),
        Ok(Err(error)) => (ThalwegStatus::ThalwegFailed, error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
            (ThalwegStatus::ThalwegPanic, format!("a fault in Thalweg: {}", text.unwrap_or("it left no message")))
        }
    };
    // A thread that is exiting may have no thread-local storage left, in which case the message is dropped.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_text(&message)));
    status
}

/// Why this thread's last failed call failed, and the cure. It is never null, and lasts until the next failure.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_last_error() -> *const c_char {
    stay_loaded();
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Such as "0.3.0".
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Call it last in `main`, once every handle is freed. On Windows it waits for threads that are ending, which could
/// otherwise hang the exit. Elsewhere it does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_let_threads_end() {
    thalweg_engine::let_threads_end();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_error() -> String {
        LAST_ERROR.with_borrow(|last| last.to_str().unwrap().into())
    }

    #[test]
    fn a_panic_becomes_a_status_with_a_message_of_that_thread() {
        assert_eq!(guard(|| panic!("chunk {} is lost", 7)), ThalwegStatus::ThalwegPanic);
        assert_eq!(last_error(), "a fault in Thalweg: chunk 7 is lost");
        assert_eq!(std::thread::spawn(last_error).join().unwrap(), "");
    }
}

//! Validates the arguments that C callers pass. Each error names the argument.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use thalweg_engine::{Error, Result};

fn null(name: &str) -> Error {
    Error::Input(format!("`{name}` is null; give a valid pointer"))
}

pub fn non_null<T>(name: &str, pointer: Option<T>) -> Result<T> {
    pointer.ok_or_else(|| null(name))
}

/// Boxes the result of `make`, and stores the pointer in `out`. If `make` fails, `out` is set to null.
pub fn return_boxed<T>(out: Option<&mut MaybeUninit<*mut T>>, make: impl FnOnce() -> Result<T>) -> Result<()> {
    let out = non_null("out", out)?.write(std::ptr::null_mut());
    *out = Box::into_raw(Box::new(make()?));
    Ok(())
}

/// # Safety
/// Unless it is null, `pointer` must point to a NUL-terminated string that outlives the call.
pub unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the pointer is not null, and the caller guarantees the rest.
    let bytes = unsafe { CStr::from_ptr(pointer) };
    bytes.to_str().map_err(|_| Error::Input(format!("`{name}` is not UTF-8: {bytes:?}; convert it")))
}

fn check_array<T>(name: &str, pointer: *const T, count: usize) -> Result<()> {
    if pointer.is_null() {
        return Err(null(name));
    }
    if !pointer.is_aligned() {
        return Err(Error::Input(format!("`{name}` is misaligned; align it to {} bytes", align_of::<T>())));
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Error::Input(format!("`{name}` cannot have {count} elements; give its real length")));
    }
    Ok(())
}

/// # Safety
/// Unless it is null, `pointer` must point to `count` elements that outlive the call.
pub unsafe fn array<'a, T>(name: &str, pointer: *const T, count: usize) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, count)?;
    // SAFETY: `check_array` has checked for null, alignment and size, and the caller guarantees the rest.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// Borrows the first `needed` elements of the caller's output array.
///
/// # Safety
/// Unless it is null, `out` must have room for `capacity` elements, which nothing else uses during the call.
pub unsafe fn output_slice<'a, T>(out: *mut T, capacity: usize, needed: usize) -> Result<&'a mut [MaybeUninit<T>]> {
    if capacity < needed {
        return Err(Error::Input(format!("`capacity` is {capacity}; make room for {needed} elements")));
    }
    if needed == 0 {
        return Ok(&mut []);
    }
    check_array("out", out, capacity)?;
    // SAFETY: `check_array` has checked for null, alignment and size, and the caller guarantees the rest.
    Ok(unsafe { std::slice::from_raw_parts_mut(out.cast(), needed) })
}

/// The element of `all` at an index that the C caller gave, or an error if the index is out of range.
pub fn checked_index<'a, T>(name: &str, all: &'a [T], index: u32) -> Result<&'a T> {
    all.get(index as usize)
        .ok_or_else(|| Error::Input(format!("`{name}` is {index}; use a number below {}", all.len())))
}

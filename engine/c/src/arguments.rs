//! Checks what C hands in. Each error names the argument.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use thalweg_engine::{Error, Result};

fn null(name: &str) -> Error {
    Error::Input(format!("`{name}` is null; give a valid pointer"))
}

pub fn given<T>(name: &str, pointer: Option<T>) -> Result<T> {
    pointer.ok_or_else(|| null(name))
}

/// Puts what `make` gives into `out`, or else null.
pub fn hand_out<T>(out: Option<&mut MaybeUninit<*mut T>>, make: impl FnOnce() -> Result<T>) -> Result<()> {
    let out = given("out", out)?.write(std::ptr::null_mut());
    *out = Box::into_raw(Box::new(make()?));
    Ok(())
}

/// # Safety
/// Unless it is null, `pointer` is a string that ends in a zero and outlives the call.
pub unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller's promise.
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
/// Unless it is null, `pointer` has `count` elements that outlive the call.
pub unsafe fn array<'a, T>(name: &str, pointer: *const T, count: usize) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, count)?;
    // SAFETY: the caller's promise, and the checks.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// The first `needed` elements of an array that is to be filled.
///
/// # Safety
/// Unless it is null, `out` has room for `capacity` elements, which nothing else uses during the call.
pub unsafe fn room<'a, T>(out: *mut T, capacity: usize, needed: usize) -> Result<&'a mut [MaybeUninit<T>]> {
    if capacity < needed {
        return Err(Error::Input(format!("`capacity` is {capacity}; make room for {needed} elements")));
    }
    if needed == 0 {
        return Ok(&mut []);
    }
    check_array("out", out, capacity)?;
    // SAFETY: the caller's promise, and the checks.
    Ok(unsafe { std::slice::from_raw_parts_mut(out.cast(), needed) })
}

/// The element of `all` that C names by its place.
pub fn numbered<'a, T>(name: &str, all: &'a [T], index: u32) -> Result<&'a T> {
    all.get(index as usize)
        .ok_or_else(|| Error::Input(format!("`{name}` is {index}; use a number below {}", all.len())))
}

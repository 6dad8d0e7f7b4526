//! Wraps the two multi-draw calls of OpenGL 3.3, which draw many ranges at once and which glow does not wrap.

use std::ffi::{CStr, c_void};

type Arrays = unsafe extern "system" fn(u32, *const i32, *const i32, i32);
type Elements = unsafe extern "system" fn(u32, *const i32, u32, *const *const c_void, i32, *const i32);

#[derive(Clone, Copy)]
pub struct MultiDraw {
    arrays: Arrays,
    elements: Elements,
}

/// A range of a chunk's 16-bit indices.
#[derive(Clone, Copy)]
pub struct IndexRun {
    pub first_byte: usize,
    pub count: u32,
    pub base_vertex: u32,
}

impl MultiDraw {
    /// # Safety
    /// `find` must give null, or the address of the GL function of that name.
    pub unsafe fn load(find: impl Fn(&CStr) -> *const c_void) -> Option<Self> {
        let arrays = find(c"glMultiDrawArrays");
        let elements = find(c"glMultiDrawElementsBaseVertex");
        // SAFETY: the types are those of the specification, and null becomes `None`.
        unsafe {
            Some(Self {
                arrays: std::mem::transmute::<*const c_void, Option<Arrays>>(arrays)?,
                elements: std::mem::transmute::<*const c_void, Option<Elements>>(elements)?,
            })
        }
    }

    /// Draws triangles from ranges of vertex IDs.
    pub fn arrays(self, ranges: impl Iterator<Item = std::ops::Range<u32>>) {
        let (firsts, counts): (Vec<i32>, Vec<i32>) =
            ranges.map(|range| (range.start as i32, range.len() as i32)).unzip();
        // SAFETY: see the note in `lib.rs`. Both lists are as long as GL is told.
        unsafe { (self.arrays)(glow::TRIANGLES, firsts.as_ptr(), counts.as_ptr(), counts.len() as i32) }
    }

    /// Draws triangles from ranges of the bound index buffer.
    pub fn elements(self, runs: &[IndexRun]) {
        let counts: Vec<i32> = runs.iter().map(|run| run.count as i32).collect();
        let offsets: Vec<*const c_void> = runs.iter().map(|run| std::ptr::without_provenance(run.first_byte)).collect();
        let bases: Vec<i32> = runs.iter().map(|run| run.base_vertex as i32).collect();
        let length = runs.len() as i32;
        let kind = glow::UNSIGNED_SHORT;
        // SAFETY: see the note in `lib.rs`. All three lists are as long as GL is told.
        unsafe { (self.elements)(glow::TRIANGLES, counts.as_ptr(), kind, offsets.as_ptr(), length, bases.as_ptr()) }
    }
}

//! Watches for the two faults that can strike a correct program: running out of video memory, and losing the context.

use crate::debug_output;
use glow::HasContext;
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use thalweg_error::{Error, Result};

/// A driver keeps one flag for each kind of error, and there are fewer kinds than this.
const MAX_ERROR_FLAGS: usize = 8;

/// The function of the robustness extensions that says whether the GPU has been reset.
#[derive(Clone, Copy)]
pub struct ResetQuery(unsafe extern "system" fn() -> u32);

impl ResetQuery {
    /// # Safety
    /// `find` must give null, or the address of the GL function of that name.
    pub unsafe fn load(gl: &glow::Context, find: impl Fn(&CStr) -> *const c_void) -> Option<Self> {
        let names =
            [("GL_KHR_robustness", c"glGetGraphicsResetStatus"), ("GL_ARB_robustness", c"glGetGraphicsResetStatusARB")];
        let (_, name) = names.into_iter().find(|(extension, _)| gl.supported_extensions().contains(*extension))?;
        // SAFETY: the type is that of the specification, and null becomes `None`.
        unsafe { std::mem::transmute::<*const c_void, Option<unsafe extern "system" fn() -> u32>>(find(name)) }
            .map(Self)
    }
}

pub struct Faults {
    reset_query: Option<ResetQuery>,
    is_lost: Cell<bool>,
    is_out_of_memory: Cell<bool>,
    /// The first error of any other kind that has not been reported yet.
    wrong_call: Cell<Option<u32>>,
}

impl Faults {
    pub fn new(reset_query: Option<ResetQuery>) -> Self {
        Self { reset_query, is_lost: false.into(), is_out_of_memory: false.into(), wrong_call: None.into() }
    }

    /// Reads and clears the driver's error flags. Returns whether one of them said that memory has run out.
    fn read_flags(&self, gl: &glow::Context) -> bool {
        let mut has_run_out = false;
        for _ in 0..MAX_ERROR_FLAGS {
            // SAFETY: see the note in `lib.rs`.
            match unsafe { gl.get_error() } {
                glow::NO_ERROR => break,
                glow::OUT_OF_MEMORY => has_run_out = true,
                glow::CONTEXT_LOST => self.is_lost.set(true),
                code => self.wrong_call.set(self.wrong_call.get().or(Some(code))),
            }
        }
        self.is_out_of_memory.set(self.is_out_of_memory.get() || has_run_out);
        has_run_out
    }

    /// Runs GL calls that allocate memory. Returns their result, and whether the driver had the memory.
    pub fn allocating<T>(&self, gl: &glow::Context, allocate: impl FnOnce() -> T) -> (T, bool) {
        self.read_flags(gl);
        let result = allocate();
        (result, !self.read_flags(gl))
    }

    /// Fails once for each time that memory has run out, and for ever once the context is lost.
    pub fn check(&self, gl: &glow::Context) -> Result<()> {
        // Mesa sets the flag for a lost context only once it has been asked about a reset.
        // SAFETY: see the note in `lib.rs`.
        if self.reset_query.is_some_and(|ResetQuery(status)| unsafe { status() } != glow::NO_ERROR) {
            self.is_lost.set(true);
        }
        self.read_flags(gl);
        if self.is_lost.get() {
            return Err(Error::Failed(
                "the graphics driver was reset, and lost all that had been loaded; start the program again, and update \
                 the driver if this recurs"
                    .into(),
            ));
        }
        if self.is_out_of_memory.take() {
            // The debug output has the same news, and would report it a second time as a wrong call.
            debug_output::take_message();
            return Err(Error::Failed(
                "the GPU is out of memory; close other programs, or lower `memory.limit_mib`, `graphics.shadow_size` \
                 or `graphics.render_scale`, as --config low does"
                    .into(),
            ));
        }
        Ok(())
    }

    /// Takes the code of the first wrong call since this was last called.
    pub fn take_wrong_call(&self) -> Option<u32> {
        self.wrong_call.take()
    }
}

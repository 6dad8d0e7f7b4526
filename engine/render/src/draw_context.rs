//! Bundles the GL context, the programs and the buffers that every pass draws with.

use crate::frame::Drawn;
use crate::gl_util::TextureUnit;
use crate::multi_draw::MultiDraw;
use crate::programs::{Program, ProgramKind, Programs};
use crate::storage::Storage;
use crate::targets::Targets;
use crate::uniforms::UniformBlocks;
use glam::Mat4;
use glow::HasContext;

pub struct DrawContext<'a> {
    pub gl: &'a glow::Context,
    pub multi_draw: MultiDraw,
    pub storage: &'a Storage,
    pub targets: &'a Targets,
    pub uniform_blocks: &'a UniformBlocks,
    pub programs: Programs<'a>,
    /// A vertex array object with no attributes, for shaders that compute their vertices from `gl_VertexID`.
    pub empty_vao: glow::VertexArray,
    pub drawn: &'a mut Drawn,
}

impl<'a> DrawContext<'a> {
    /// Binds the program of this kind with its render state, and sets its clip matrix.
    pub fn begin(&self, kind: ProgramKind, to_clip: Mat4) -> &'a Program {
        let program = self.programs.get(kind);
        program.begin(self.gl, to_clip);
        program
    }

    pub fn bind_vertex_array(&self, vao: Option<glow::VertexArray>) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.gl.bind_vertex_array(vao) }
    }

    /// Binds the chunk uniforms and the prop buffer of one geometry page.
    pub fn bind_page(&self, page: usize) {
        if self.uniform_blocks.bind_page(self.gl, page) {
            TextureUnit::Props.bind(self.gl, self.storage.geometry.object(page).map(|page| page.props));
        }
    }

    /// Draws one triangle over the whole viewport. The columns of `axes` lead to the centre of the image (third), and
    /// from there to its right edge (first) and its top edge (second).
    pub fn draw_fullscreen(&mut self, kind: ProgramKind, axes: Mat4) {
        self.begin(kind, axes);
        self.draw_vertices(3);
    }

    /// Draws triangles from vertices that have no attributes, with the program that is bound.
    pub fn draw_vertices(&mut self, count: usize) {
        self.bind_vertex_array(Some(self.empty_vao));
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.gl.draw_arrays(glow::TRIANGLES, 0, count as i32) };
        self.drawn.count(count);
    }
}

//! Draws the chunks' own triangles: the ground and the water.

use crate::camera::Frustum;
use crate::frame::Drawn;
use crate::placed::Placed;
use crate::programs::Program;
use crate::uniforms::DrawUniforms;
use glam::{Mat4, Vec3};
use glow::HasContext;

#[derive(Clone, Copy, PartialEq)]
pub enum Surface {
    Ground,
    /// A software renderer pays for every branch of a shader, so ground without water has one of its own.
    DryGround,
    WetGround,
    Water,
}

pub fn draw(
    gl: &glow::Context,
    program: &Program,
    to_clip: Mat4,
    chunks: &[Placed],
    surface: Surface,
    drawn: &mut Drawn,
) {
    let frustum = Frustum::new(to_clip);
    program.begin(gl, to_clip);
    for chunk in chunks {
        let layout = &chunk.storage.layout;

        let indices = match (surface, layout.merged_water) {
            (Surface::Water, _) => layout.ground_indices..layout.ground_indices + layout.water_indices,
            (Surface::DryGround, true) | (Surface::WetGround, false) => continue,
            _ => 0..layout.ground_indices,
        };
        let count = indices.len();
        let seen = count > 0 && frustum.touches([chunk.bounds[0] - Vec3::Y * chunk.skirt_m, chunk.bounds[1]]);
        let Some(geometry) = chunk.storage.geometry.filter(|_| seen) else { continue };
        program.set(gl, &DrawUniforms::of(chunk));
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, chunk.storage.texture);
            gl.bind_vertex_array(Some(geometry.vertices));
            gl.draw_elements(
                glow::TRIANGLES,
                count as i32,
                glow::UNSIGNED_SHORT,
                layout.index_offset(indices.start) as i32,
            );
        }
        drawn.count(count);
    }
}

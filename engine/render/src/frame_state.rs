//! Sets the GL state that all passes share, and puts it back to the defaults afterwards.

use glow::HasContext;

/// The polygon offset for shadow maps, as both its slope factor and its constant units.
const DEPTH_BIAS: f32 = 2.0;

/// Sets the GL state that holds for the whole frame. Blended passes are premultiplied, and leave their steadiness in
/// the alpha.
pub fn set_frame_state(gl: &glow::Context) {
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.disable(glow::SCISSOR_TEST);
        gl.enable(glow::DEPTH_TEST);
        gl.depth_func(glow::LEQUAL);
        gl.depth_range_f64(0.0, 1.0);
        gl.blend_func_separate(glow::ONE, glow::ONE_MINUS_SRC_ALPHA, glow::CONSTANT_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
        gl.polygon_offset(DEPTH_BIAS, DEPTH_BIAS);
    }
}

pub fn reset_state(gl: &glow::Context) {
    let capabilities = [
        glow::BLEND,
        glow::CULL_FACE,
        glow::DEPTH_CLAMP,
        glow::DEPTH_TEST,
        glow::POLYGON_OFFSET_FILL,
        glow::SCISSOR_TEST,
    ];
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        capabilities.into_iter().for_each(|capability| gl.disable(capability));
        gl.depth_mask(true);
        gl.depth_range_f64(0.0, 1.0);
        gl.bind_vertex_array(None);
    }
}

//! Builds a person's head, with its face towards -z. Its skin takes the colour of the part that is drawn with it.

use super::builder::{ModelBuilder, ModelMaterial};
use glam::Vec3;

const SKIN: ModelMaterial = ModelMaterial::TINTED;

pub(super) fn build(builder: &mut ModelBuilder) {
    let first = builder.vertices.len();
    builder.ellipsoid(Vec3::ZERO, Vec3::ONE, [12, 14], 0.0, SKIN);
    // Below the eyes the skull narrows into a jaw, whose chin juts forward.
    for vertex in &mut builder.vertices[first..] {
        let jaw = (-vertex.position.y).max(0.0);
        vertex.position.x *= 1.0 + 0.25 * jaw - 0.2 * jaw * jaw;
        vertex.position.z -= 0.38 * jaw * jaw;
    }
    let lips = ModelMaterial { colour: SKIN.colour * glam::Vec4::new(0.72, 0.4, 0.4, 1.0), ..SKIN };
    let mut feature = |centre: [f32; 3], radii: [f32; 3], material: ModelMaterial| {
        builder.ellipsoid(centre.into(), radii.into(), [4, 8], 0.0, material);
    };
    feature([0.0, -0.08, -0.97], [0.09, 0.24, 0.13], SKIN);
    feature([0.0, -0.23, -1.03], [0.16, 0.09, 0.15], SKIN);
    feature([0.0, -0.475, -0.93], [0.27, 0.04, 0.09], lips.shaded(0.7));
    feature([0.0, -0.54, -0.92], [0.21, 0.05, 0.09], lips);
    for side in [-1.0, 1.0] {
        feature([0.38 * side, 0.1, -0.85], [0.2, 0.085, 0.11], ModelMaterial::solid(0xe8e2da));
        feature([0.37 * side, 0.1, -0.925], [0.085, 0.075, 0.045], ModelMaterial::solid(0x30241a));
        feature([0.38 * side, 0.175, -0.85], [0.22, 0.04, 0.125], SKIN.shaded(0.7));
        feature([0.38 * side, 0.3, -0.85], [0.24, 0.035, 0.08], SKIN.shaded(0.18));
        feature([1.0 * side, -0.02, 0.05], [0.1, 0.24, 0.17], SKIN.shaded(0.9));
    }
}

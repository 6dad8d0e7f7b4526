//! Bakes a plant's impostor images with a software rasteriser, and builds the crossed cards that show them.

use super::parts::ModelPart;
use super::textures::{Texture, albedo_texel, normal_texel};
use crate::models::ImpostorBounds;
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_6};
use thalweg_kernels::colour::srgb_byte_to_linear;

pub(super) const ELEVATIONS_RAD: [f32; 4] = [0.0, FRAC_PI_6, FRAC_PI_3, FRAC_PI_2];
pub(super) const IMAGE_PX: usize = 128;
const SIDE: usize = 2 * IMAGE_PX;
/// Each texel is the mean of this many samples along each side.
const SUPERSAMPLING: usize = 2;
const SAMPLES: usize = SUPERSAMPLING * IMAGE_PX;
/// Coverage is raised by this factor, so that the plant does not thin out under an alpha test.
const COVERAGE_GAIN: f32 = 1.4;

/// What a ray meets first. The normal is in the space of the view.
#[derive(Clone, Copy, Default)]
struct Sample {
    colour: Vec3,
    normal: Vec3,
    tinted: f32,
    coverage: f32,
}

fn mean<'a>(samples: impl Iterator<Item = &'a Sample>) -> Sample {
    let add = |sum: Sample, sample: &Sample| Sample {
        colour: sum.colour + sample.colour,
        normal: sum.normal + sample.normal,
        tinted: sum.tinted + sample.tinted,
        coverage: sum.coverage + sample.coverage,
    };
    let sum = samples.fold(Sample::default(), add);
    let covered = sum.coverage.max(1.0);
    Sample { colour: sum.colour / covered, tinted: sum.tinted / covered, ..sum }
}

fn render(
    parts: &[ModelPart],
    textures: &[Texture],
    tint: Vec3,
    bounds: &ImpostorBounds,
    elevation: f32,
) -> Vec<Sample> {
    let to_viewer = bounds.to_viewer(elevation);
    let per_m = Vec2::new(0.5, -0.5) * SAMPLES as f32 / bounds.half_size(elevation);
    let mut samples = vec![Sample::default(); SAMPLES * SAMPLES];
    let mut nearest = vec![f32::MIN; SAMPLES * SAMPLES];
    for part in parts {
        let tint = if part.is_tinted { tint } else { Vec3::ONE };
        for triangle in part.mesh.indices.as_chunks::<3>().0 {
            let corners = triangle.map(|index| index as usize);
            let seen = corners.map(|corner| to_viewer.transform_point3(part.mesh.positions[corner].into()));
            let [a, b, c] = seen.map(|seen| seen.xy() * per_m + 0.5 * SAMPLES as f32);
            let per_area = 1.0 / (b - a).perp_dot(c - a);
            let [low, high] =
                [a.min(b).min(c), a.max(b).max(c)].map(|end| end.min(Vec2::splat(SAMPLES as f32 - 1.0)).as_usizevec2());
            for (row, column) in (low.y..=high.y).flat_map(|row| (low.x..=high.x).map(move |column| (row, column))) {
                let at = Vec2::new(column as f32, row as f32) + 0.5;
                let weights =
                    Vec3::new((b - at).perp_dot(c - at), (c - at).perp_dot(a - at), (a - at).perp_dot(b - at))
                        * per_area;
                let depth = weights.dot(seen.map(|seen| seen.z).into());
                let index = row * SAMPLES + column;
                if !(weights.cmpge(Vec3::ZERO).all() && depth > nearest[index]) {
                    continue;
                }
                let mix = |of: &dyn Fn(usize) -> Vec3| {
                    (0..3).map(|corner| of(corners[corner]) * weights[corner]).sum::<Vec3>()
                };
                let [red, green, blue, alpha] = part.texture.map_or([255; 4], |texture| {
                    let Texture { side, albedo, .. } = &textures[texture];
                    let texel = mix(&|corner| Vec2::from(part.mesh.uvs[corner]).extend(0.0)).fract_gl() * *side as f32;
                    albedo[texel.y as usize % side * side + texel.x as usize % side]
                });
                if alpha >= 128 {
                    let texel = Vec3::from([red, green, blue].map(srgb_byte_to_linear));
                    let normal = to_viewer.transform_vector3(mix(&|corner| part.mesh.normals[corner].into()));
                    nearest[index] = depth;
                    samples[index] = Sample {
                        colour: mix(&|corner| part.colours[corner].into()) * texel * tint,
                        normal: normal.with_z(normal.z.abs()).normalize_or_zero(),
                        tinted: part.is_tinted.into(),
                        coverage: 1.0,
                    };
                }
            }
        }
    }
    samples
}

pub(super) fn bake(
    name: String,
    parts: &[ModelPart],
    textures: &[Texture],
    tint: Vec3,
    bounds: &ImpostorBounds,
) -> Texture {
    let mut texture =
        Texture { name, side: SIDE, albedo: vec![[0; 4]; SIDE * SIDE], normal: vec![[0; 4]; SIDE * SIDE] };
    for (image, elevation) in ELEVATIONS_RAD.into_iter().enumerate() {
        let samples = render(parts, textures, tint, bounds, elevation);
        // Empty texels get the plant's mean colour, so that filtering draws no dark fringe.
        let background = Sample { normal: Vec3::Z, coverage: 0.0, ..mean(samples.iter()) };
        for (row, column) in (0..IMAGE_PX).flat_map(|row| (0..IMAGE_PX).map(move |column| (row, column))) {
            let rows = samples.chunks_exact(SAMPLES).skip(SUPERSAMPLING * row).take(SUPERSAMPLING);
            let texel = mean(rows.flat_map(|row| &row[SUPERSAMPLING * column..][..SUPERSAMPLING]));
            let texel = if texel.coverage > 0.0 { texel } else { background };
            let index = (image / 2 * IMAGE_PX + row) * SIDE + image % 2 * IMAGE_PX + column;
            texture.albedo[index] =
                albedo_texel(texel.colour, COVERAGE_GAIN * texel.coverage / SUPERSAMPLING.pow(2) as f32);
            texture.normal[index] = normal_texel(texel.normal, texel.tinted);
        }
    }
    texture
}

/// Two upright cards with the image from the side, and a level one with the image from above.
pub(super) fn crossed_cards(bounds: &ImpostorBounds, texture: usize, tint: Vec3) -> ModelPart {
    let mut part = ModelPart::new(Some(texture), true, true);
    let upright = Vec3::Y * bounds.half_height_m;
    let [east, south] = [Vec3::X, Vec3::Z].map(|axis| axis * bounds.radius_m);
    for (right, up, first_uv) in [(east, upright, 0.0), (south, upright, 0.0), (east, -south, 0.5)] {
        let [a, b, c, d] = [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]].map(|[across, down]: [f32; 2]| {
            let position = Vec3::Y * bounds.centre_m + right * (2.0 * across - 1.0) - up * (2.0 * down - 1.0);
            // The texture already has the typical tint, which the vertex colour divides out.
            part.colours.push(tint.recip().into());
            part.sway_m.push(0.0);
            let uv = [across, down].map(|fraction| first_uv + 0.5 * fraction);
            part.mesh.push_vertex(position.into(), right.cross(up).normalize().into(), uv)
        });
        part.mesh.indices.extend([a, b, c, a, c, d]);
    }
    part
}

//! Bakes the ground's colours, materials and fine normals into textures that cover a whole scene.

use super::chunk_images::{ChunkImage, SIDE, from_bytes};
use super::frame::Frame;
use glam::{DVec2, Vec3, Vec4, Vec4Swizzles};
use std::collections::HashMap;
use thalweg_engine::assets::{Assets, Texture};
use thalweg_engine::{ChunkKey, FinishedMesh, Material};

/// The sRGB value of a detail texture that leaves the ground's colour as it is.
const NEUTRAL_DETAIL: f32 = 0.735;
/// A material whose weight is below this is left out.
const MIN_WEIGHT: f32 = 0.1;
/// A detail texture is drawn with one of its texels to each texel of the scene, which is larger than life. As in the
/// game, soft materials then lose contrast, between these sizes of a texel.
const FADING_TEXEL_M: [f32; 2] = [0.012, 0.07];

/// Several images of the same size that cover a frame.
pub struct Canvas<const N: usize> {
    frame: Frame,
    pub size: [usize; 2],
    pub layers: [Vec<[u8; 4]>; N],
}

impl<const N: usize> Canvas<N> {
    pub fn new(frame: Frame, size: [usize; 2]) -> Self {
        Self { frame, size, layers: std::array::from_fn(|_| vec![[0; 4]; size[0] * size[1]]) }
    }

    fn texel_m(&self) -> DVec2 {
        self.frame.extent_m() / DVec2::from(self.size.map(|texels| texels as f64))
    }

    /// Sets the texels whose centres lie in a chunk, from their world positions and their columns and rows. Returns
    /// their number.
    pub fn paint(&mut self, key: ChunkKey, texel: impl Fn(DVec2, [usize; 2]) -> [Vec4; N]) -> usize {
        let texel_m = self.texel_m();
        let corner = DVec2::from(key.origin_m());
        let [first, end] = [corner, corner + key.size_m()]
            .map(|limit| ((limit - self.frame.north_west) / texel_m - 0.5).ceil().as_usizevec2().min(self.size.into()));
        for row in first.y..end.y {
            for column in first.x..end.x {
                let at = self.frame.north_west + (DVec2::new(column as f64, row as f64) + 0.5) * texel_m;
                for (layer, value) in self.layers.iter_mut().zip(texel(at, [column, row])) {
                    layer[row * self.size[0] + column] = (value * 255.0 + 0.5).to_array().map(|channel| channel as u8);
                }
            }
        }
        (end - first).element_product()
    }
}

/// What the materials add to one texel.
#[derive(Default)]
struct Detail {
    /// The factor on the sRGB colour, less 1.
    tint: Vec3,
    tilt: Vec3,
    roughness: f32,
}

pub struct GroundBaker<'a> {
    /// The albedo, the normal, and the occlusion in red with the roughness in green.
    pub canvas: Canvas<3>,
    /// Each material's detail texture, with its contrast.
    materials: Vec<(&'a Texture, f32)>,
    /// The normals of the ground's triangles, to which the normal map is relative, and their LOD level.
    mesh_normals: HashMap<ChunkKey, Vec<[u8; 4]>>,
    mesh_level: u8,
}

fn decode_normal(texel: Vec4) -> Vec3 {
    let [east, north, up] = (2.0 * texel.xyz() - 1.0).into();
    Vec3::new(east, up, -north)
}

impl<'a> GroundBaker<'a> {
    pub fn new<'b>(assets: &'a Assets, canvas: Canvas<3>, meshes: impl Iterator<Item = &'b FinishedMesh>) -> Self {
        let [near_m, far_m] = FADING_TEXEL_M;
        let faded = ((canvas.texel_m().x as f32 - near_m) / (far_m - near_m)).clamp(0.0, 1.0);
        let contrast = |material: &Material| match material {
            Material::Rock => 1.0,
            Material::Scree => 1.0 - 0.4 * faded,
            _ => 1.0 - 0.55 * faded,
        };
        let materials = assets.ground_textures.iter().zip(Material::ALL.iter().map(contrast)).collect();
        let mesh_normals: HashMap<_, _> = meshes.map(|mesh| (mesh.key, mesh.normal_image())).collect();
        let mesh_level = mesh_normals.keys().next().map_or(0, |key| key.level);
        Self { canvas, materials, mesh_normals, mesh_level }
    }

    /// Bakes the texels in a chunk that is at least as fine as the mesh. Returns their number.
    pub fn paint(&mut self, chunk: &FinishedMesh) -> usize {
        let key = chunk.key;
        let mesh_key = ChunkKey::containing(self.mesh_level, key.origin_m());
        let Some(mesh_normals) = self.mesh_normals.get(&mesh_key) else { return 0 };
        let mesh_normals = ChunkImage::new(mesh_key, mesh_normals.iter().copied());
        let colours = ChunkImage::new(key, chunk.ground_image());
        let normals = ChunkImage::new(key, chunk.normal_image());
        let layer = |layer: &[[u8; 4]]| ChunkImage::new(key, layer.iter().copied());
        let weights: Vec<ChunkImage> = chunk.texels.chunks_exact(SIDE * SIDE).skip(2).map(layer).collect();
        let materials = &self.materials;
        self.canvas.paint(key, |at, texel| {
            let detail = match &weights[..] {
                [hard, soft] => detail_at(materials, hard.at(at), soft.at(at), texel),
                _ => Detail { roughness: 1.0, ..Detail::default() },
            };
            let colour = colours.at(at);
            let base = decode_normal(mesh_normals.at(at)).normalize();
            let tangent = Vec3::new(base.y, -base.x, 0.0).normalize_or(Vec3::X);
            let normal = decode_normal(normals.at(at)) + detail.tilt;
            let local = Vec3::new(normal.dot(tangent), normal.dot(base.cross(tangent)), normal.dot(base).max(0.1));
            [
                (colour.xyz() * (1.0 + detail.tint)).extend(1.0),
                (0.5 + 0.5 * local.normalize()).extend(1.0),
                Vec4::new(colour.w, detail.roughness, 0.0, 1.0),
            ]
        })
    }
}

/// Blends the materials by their weights, which `hard` and `soft` hold. The material whose texture is higher shows
/// first, so that stones poke through grass.
fn detail_at(materials: &[(&Texture, f32)], hard: Vec4, soft: Vec4, [column, row]: [usize; 2]) -> Detail {
    let grass = 1.0 - hard.element_sum() - soft.x - soft.y;
    let weights = [grass, soft.y, hard.x, hard.y, hard.z, soft.x, hard.w];
    let mut sum = Detail::default();
    let mut total = 0.0;
    for ((texture, contrast), weight) in materials.iter().zip(weights).filter(|(_, weight)| *weight > MIN_WEIGHT) {
        let index = row % texture.side * texture.side + column % texture.side;
        let [albedo, normal] = [texture.albedo[index], texture.normal[index]].map(from_bytes);
        let weight = ((weight - MIN_WEIGHT) * (2.5 * albedo.w - 0.25).max(0.1)).powi(2);
        sum.tint += (albedo.xyz() / NEUTRAL_DETAIL - 1.0) * (weight * contrast);
        sum.tilt += decode_normal(normal).with_y(0.0) * (weight * contrast);
        sum.roughness += normal.w * weight;
        total += weight;
    }
    let share = total.max(f32::MIN_POSITIVE).recip();
    Detail { tint: sum.tint * share, tilt: sum.tilt * share, roughness: sum.roughness * share }
}

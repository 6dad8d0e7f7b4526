//! Turns the engine's models into Godot meshes, and decides which of them draws a model at which distance.

use super::materials::{shader_material, texture_array};
use super::stand_ins::StandIn;
use crate::convert::{image, set_array, surface_arrays};
use crate::overrides::Overrides;
use godot::classes::mesh::{ArrayCustomFormat, ArrayFormat, ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, ImageTexture, Mesh, QuadMesh, ShaderMaterial};
use godot::obj::EngineBitfield;
use godot::prelude::*;
use std::collections::HashMap;
use thalweg_engine::assets::{Assets, ModelAsset, ModelLevel};
use thalweg_engine::{Model, Result, TriangleMesh};

/// The distances between which a mesh is drawn. It cross-fades with its neighbours before each.
pub type Band = [f32; 2];

pub const EVERYWHERE: Band = [0.0, 1e9];
/// A tree has its finest mesh up to the first distance, its second up to the next, and is an impostor beyond.
const TREE_M: [f32; 2] = [22.0, 52.0];
const GROUND_COVER_M: f32 = 36.0;
const GAMMA: f32 = 2.2;
/// The length of the array `frames` in `impostor.gdshader`.
const MAX_IMPOSTORS: usize = 32;

pub struct Drawable {
    pub mesh: Gd<Mesh>,
    /// The mesh is for chunks that are at least this far from the viewer, unless a later one is.
    from_m: f32,
    pub band: Band,
}

pub struct Entry {
    meshes: Vec<Drawable>,
    /// The plant's index in the arrays of `impostor.gdshader`.
    pub impostor: Option<usize>,
    /// How far the model reaches from its origin.
    pub reach_m: f32,
}

impl Entry {
    /// The meshes for a chunk that is drawn no nearer than this. A plant has only its impostor beyond the finest
    /// chunks.
    pub fn meshes(&self, nearest_m: f32) -> &[Drawable] {
        match self.impostor {
            Some(_) if nearest_m > 0.0 => &[],
            Some(_) => &self.meshes,
            None => self.meshes.iter().rfind(|mesh| mesh.from_m <= nearest_m).map_or(&[], std::slice::from_ref),
        }
    }
}

pub struct Library {
    /// By model and variant.
    pub entries: HashMap<(Model, usize), Entry>,
    pub stand_ins: HashMap<Model, StandIn>,
    pub impostor_quad: Gd<Mesh>,
}

impl Library {
    pub fn new(assets: &Assets, overrides: &Overrides, frame: &Gd<ImageTexture>) -> Result<Self> {
        let albedos = texture_array(assets.textures.iter().map(|texture| image(texture.side, &texture.albedo)));
        let normals = texture_array(assets.textures.iter().map(|texture| image(texture.side, &texture.normal)));
        let material = |shader: &str, band: Band| -> Result<Gd<ShaderMaterial>> {
            let mut material = shader_material(shader)?;
            material.set_shader_parameter("thalweg_frame", &frame.to_variant());
            material.set_shader_parameter("albedos", &albedos.to_variant());
            material.set_shader_parameter("normals", &normals.to_variant());
            material.set_shader_parameter("band", &Vector2::from_array(band).to_variant());
            material.set_shader_parameter("shrinks", &(band[1] == GROUND_COVER_M).to_variant());
            Ok(material)
        };
        let bands = [EVERYWHERE, [0.0, GROUND_COVER_M], [0.0, TREE_M[0]], TREE_M, [0.0, TREE_M[1]]];
        let materials = bands.iter().map(|band| material("model", *band)).collect::<Result<Vec<_>>>()?;

        let mut frames = Vec::new();
        let mut entry = |asset: &ModelAsset| {
            let lods = &asset.lods[..asset.lods.len() - usize::from(asset.impostor.is_some())];
            // Each is a LOD, and an index into `bands`.
            let chosen: Vec<(&ModelLevel, usize)> = match (lods, asset.impostor) {
                ([finest, second, ..], Some(_)) => vec![(finest, 2), (second, 3)],
                (_, Some(_)) => vec![(&lods[0], 4)],
                _ if asset.model == Model::Grass => vec![(&lods[lods.len().min(2) - 1], 1)],
                _ if asset.model.is_ground_cover() => vec![(&lods[0], 1)],
                _ => lods.iter().map(|lod| (lod, 0)).collect(),
            };
            let drawable = |(lod, band): (&ModelLevel, usize)| Drawable {
                mesh: merged_mesh(lod, &materials[band]),
                from_m: if band == 0 { lod.from_m } else { 0.0 },
                band: bands[band],
            };
            let impostor = asset.impostor.map(|impostor| {
                let [red, green, blue] = asset.tint.map(|channel| channel.powf(GAMMA.recip()));
                let frame =
                    Vector4::new(impostor.centre_m, impostor.radius_m, impostor.half_height_m, impostor.texture as f32);
                frames.push([frame, Vector4::new(red, green, blue, 0.0)]);
                frames.len() - 1
            });
            let reach_m = asset.bounds_m.as_flattened().iter().fold(0.0_f32, |most, limit| most.max(limit.abs()));
            (
                (asset.model, asset.variant),
                Entry { meshes: chosen.into_iter().map(drawable).collect(), impostor, reach_m },
            )
        };
        let entries = assets.models.iter().map(&mut entry).collect();

        let mut impostors = material("impostor", [TREE_M[1], EVERYWHERE[1]])?;
        assert!(frames.len() <= MAX_IMPOSTORS, "the shader's arrays are too short");
        for (column, name) in ["frames", "typical_tints"].into_iter().enumerate() {
            let values: PackedVector4Array = frames.iter().map(|row| row[column]).collect();
            impostors.set_shader_parameter(name, &values.to_variant());
        }
        let mut quad = QuadMesh::new_gd();
        quad.set_material(&impostors);
        let stand_in = |model: &Model| overrides.model(*model).map(|own| Ok((*model, StandIn::new(*model, own)?)));
        let stand_ins = Model::ALL.iter().filter_map(stand_in).collect::<Result<_>>()?;
        Ok(Self { entries, stand_ins, impostor_quad: quad.upcast() })
    }
}

/// Joins a LOD's parts into one surface, so that it takes one draw call. `model.gdshader` describes the attributes.
fn merged_mesh(lod: &ModelLevel, material: &Gd<ShaderMaterial>) -> Gd<Mesh> {
    let mut whole = TriangleMesh::default();
    let mut kinds = PackedVector2Array::new();
    let mut colours = Vec::new();
    for part in &lod.parts {
        whole.indices.extend(part.mesh.indices.iter().map(|index| index + whole.positions.len() as u32));
        whole.positions.extend(&part.mesh.positions);
        whole.normals.extend(&part.mesh.normals);
        whole.uvs.extend(&part.mesh.uvs);
        let flags = u8::from(part.is_tinted) | u8::from(part.is_foliage) << 1 | u8::from(part.is_glass) << 2;
        let kind = Vector2::new(part.texture.map_or(-1.0, |texture| texture as f32), flags.into());
        kinds.extend(part.colours.iter().map(|_| kind));
        for (colour, sway_m) in part.colours.iter().zip(&part.sway_m) {
            colours.extend(colour.map(|channel| channel.powf(GAMMA.recip())).into_iter().chain([*sway_m]));
        }
    }
    let mut arrays = surface_arrays(&whole, &[]);
    set_array(&mut arrays, ArrayType::TEX_UV2, kinds);
    set_array(&mut arrays, ArrayType::CUSTOM0, PackedFloat32Array::from(&colours[..]));
    let format =
        ArrayFormat::from_ord((ArrayCustomFormat::RGBA_FLOAT.ord() as u64) << ArrayFormat::CUSTOM0_SHIFT.ord());
    let mut mesh = ArrayMesh::new_gd();
    mesh.add_surface_from_arrays_ex(PrimitiveType::TRIANGLES, &arrays).flags(format).done();
    mesh.surface_set_material(0, material);
    mesh.upcast()
}

//! Adds the engine's models to a glTF file. Meshes that differ only in their tint share their vertices and textures.

use super::document::{Document, Wrap};
use super::images::Image;
use anyhow::Result;
use glam::Vec3;
use serde_json::{Value, json};
use std::collections::HashMap;
use thalweg_engine::Model;
use thalweg_engine::assets::{Assets, ModelAsset, ModelPart};

/// This is below the usual ½, because mipmaps thin leaves out.
const ALPHA_CUTOFF: f32 = 0.35;
/// The game lets light shine through leaves, and core glTF cannot. Foliage is brightened by this factor instead.
const FOLIAGE_GAIN: f32 = 1.9;
const ROUGHNESS: f32 = 0.9;
const GLASS_ROUGHNESS: f32 = 0.1;

pub struct ModelWriter<'a> {
    assets: &'a Assets,
    /// For each model, variant and LOD, each part's primitive and the factor that its vertex colours were divided by.
    primitives: HashMap<(Model, usize, usize), Vec<(Value, Vec3)>>,
    /// For each of the assets' textures, its albedo map and its normal map in the file.
    textures: HashMap<usize, [usize; 2]>,
}

impl<'a> ModelWriter<'a> {
    pub fn new(assets: &'a Assets) -> Self {
        Self { assets, primitives: HashMap::new(), textures: HashMap::new() }
    }

    pub fn add_mesh(
        &mut self,
        document: &mut Document,
        name: &str,
        asset: &ModelAsset,
        lod: usize,
        tint: Vec3,
    ) -> Result<usize> {
        let parts = &asset.lods[lod].parts;
        let add_parts = || parts.iter().map(|part| add_part(document, part)).collect();
        let added = self.primitives.entry((asset.model, asset.variant, lod)).or_insert_with(add_parts).clone();
        let mut primitives = Vec::new();
        for (part, (mut primitive, gain)) in parts.iter().zip(added) {
            let material =
                self.material(document, asset.model, part, gain * if part.is_tinted { tint } else { Vec3::ONE })?;
            primitive["material"] = document.add_material(material).into();
            primitives.push(primitive);
        }
        Ok(document.add_mesh(name, primitives))
    }

    fn material(&mut self, document: &mut Document, model: Model, part: &ModelPart, factor: Vec3) -> Result<Value> {
        let factor = if part.is_foliage && part.texture.is_some() { FOLIAGE_GAIN * factor } else { factor };
        // A colour that is too bright for glTF keeps its hue.
        let factor = (factor / factor.max_element().max(1.0)).extend(1.0).to_array();
        let roughness = if part.is_glass { GLASS_ROUGHNESS } else { ROUGHNESS };
        let mut material = json!({
            "name": format!("{}_{}", model.name(), if part.is_glass { "glass" } else { "plain" }),
            "pbrMetallicRoughness": {"baseColorFactor": factor, "metallicFactor": 0, "roughnessFactor": roughness},
            "doubleSided": true,
        });
        if let Some(index) = part.texture {
            let texture = &self.assets.textures[index];
            let size = [texture.side; 2];
            if let std::collections::hash_map::Entry::Vacant(vacant) = self.textures.entry(index) {
                let albedo = Image::png(&texture.name, size, &texture.albedo)?;
                let normal = Image::jpeg(&format!("{}_normal", texture.name), size, &texture.normal)?;
                vacant.insert([albedo, normal].map(|image| document.add_texture(&image, Wrap::Repeat)));
            }
            let [albedo, normal] = self.textures[&index];
            material["name"] = format!("{}_{}", model.name(), texture.name).into();
            material["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": albedo});
            material["normalTexture"] = json!({"index": normal});
            if part.is_foliage {
                material["alphaMode"] = "MASK".into();
                material["alphaCutoff"] = ALPHA_CUTOFF.into();
            }
        }
        Ok(material)
    }
}

/// glTF allows no vertex colour above 1, so the colours are divided by their maximum, which is returned too.
fn add_part(document: &mut Document, part: &ModelPart) -> (Value, Vec3) {
    let mut primitive = match part.texture {
        Some(_) => document.add_textured_primitive(&part.mesh),
        None => document.add_primitive(&part.mesh),
    };
    let colours = || part.colours.iter().map(|colour| Vec3::from(*colour));
    let gain = colours().fold(Vec3::splat(f32::MIN_POSITIVE), Vec3::max);
    let scaled: Vec<[f32; 3]> = colours().map(|colour| (colour / gain).into()).collect();
    primitive["attributes"]["COLOR_0"] = document.add_attribute(&scaled).into();
    (primitive, gain)
}

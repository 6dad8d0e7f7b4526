//! Makes the materials of the ground and the water, and the textures that all of the add-on's shaders share.

use super::server::Owned;
use crate::convert::{image, load_from_addon};
use crate::overrides::Look;
use godot::classes::image::{Format, Interpolation};
use godot::classes::{Image, ImageTexture, Material, RenderingServer, ShaderMaterial, Texture2D, Texture2DArray};
use godot::prelude::*;
use thalweg_engine::assets::{Assets, Texture};
use thalweg_engine::{Result, Style};

/// All layers of a texture array have one size, so a maker's larger textures are scaled down to this.
const MAX_TEXTURE_SIDE: i32 = 1024;
const FLAT_NORMAL: [u8; 4] = [128, 128, 255, 230];

pub type Parameters = Vec<(StringName, Variant)>;

pub fn texture_array(images: impl Iterator<Item = Gd<Image>>) -> Gd<Texture2DArray> {
    let mut array = Texture2DArray::new_gd();
    array.create_from_images(&images.map(with_mipmaps).collect());
    array
}

fn with_mipmaps(mut image: Gd<Image>) -> Gd<Image> {
    image.generate_mipmaps();
    image
}

/// A copy of a maker's texture as RGBA8. A renderer without a GPU has no image to give.
fn editable(texture: Gd<Texture2D>) -> Option<Gd<Image>> {
    let mut copy = Image::new_gd();
    copy.copy_from(&texture.get_image().filter(|image| !image.is_empty())?);
    copy.decompress();
    copy.clear_mipmaps();
    copy.convert(Format::RGBA8);
    Some(copy)
}

/// The parameters that every chunk's ground and water get. `chunk.gdshaderinc` and `ground.gdshader` describe them.
pub fn shared_parameters(assets: &Assets, style: Style, look: &Look, frame: &Gd<ImageTexture>) -> Parameters {
    let mut own_sizes_m = Vec::new();
    let mut layer = |texture: &Texture| {
        let [albedo, normal] = look.overrides.textures(&texture.name).map(|own| own.and_then(editable));
        own_sizes_m.push(if albedo.is_some() { look.texture_size_m } else { 0.0 });
        let default_normal =
            if albedo.is_some() { image(1, &[FLAT_NORMAL]) } else { image(texture.side, &texture.normal) };
        [albedo.unwrap_or_else(|| image(texture.side, &texture.albedo)), normal.unwrap_or(default_normal)]
    };
    let mut layers: Vec<[Gd<Image>; 2]> = assets.ground_textures.iter().map(&mut layer).collect();
    let side = layers.iter().flatten().map(|image| image.get_width()).max().unwrap_or(1).min(MAX_TEXTURE_SIDE);
    for image in layers.iter_mut().flatten() {
        image.resize_ex(side, side).interpolation(Interpolation::CUBIC).done();
    }
    let [albedos, normals] = [0, 1].map(|map| texture_array(layers.iter().map(|layer| layer[map].clone())));
    let ripples = &assets.ripples;
    let noise = |(albedo, normal): (&[u8; 4], &[u8; 4])| [albedo[0], albedo[1], normal[0], normal[1]];
    let noise: Vec<[u8; 4]> = ripples.albedo.iter().zip(&ripples.normal).map(noise).collect();
    vec![
        ("thalweg_frame".into(), frame.to_variant()),
        (
            "thalweg_noise".into(),
            ImageTexture::create_from_image(&with_mipmaps(image(ripples.side, &noise))).to_variant(),
        ),
        ("thalweg_is_smooth".into(), (style == Style::Smooth).to_variant()),
        ("thalweg_is_blocky".into(), (style == Style::Blocky).to_variant()),
        ("thalweg_albedos".into(), albedos.to_variant()),
        ("thalweg_normals".into(), normals.to_variant()),
        ("thalweg_own_sizes".into(), PackedFloat32Array::from(&own_sizes_m[..]).to_variant()),
    ]
}

/// The material of every chunk's ground, or of every chunk's water. Each chunk has textures of its own, and so needs
/// its own copy of a shader material. Any other kind of material is used as it is.
pub struct ChunkMaterial {
    source: Gd<Material>,
    shader: Option<Rid>,
    shared: Parameters,
    /// The source's own parameters, as they were last copied.
    own: Parameters,
}

impl ChunkMaterial {
    pub fn new(own: Option<&Gd<Material>>, default_shader: &str, shared: &Parameters) -> Result<Self> {
        let source = match own {
            Some(own) => own.clone(),
            None => shader_material(default_shader)?.upcast(),
        };
        let shader = source.clone().try_cast::<ShaderMaterial>().ok().and_then(|material| material.get_shader());
        let uniforms =
            shader.iter().flat_map(|shader| shader.get_shader_uniform_list().iter_shared().collect::<Vec<_>>());
        let names: Vec<StringName> =
            uniforms.map(|uniform| uniform.call("get", &["name".to_variant()]).stringify().to_string_name()).collect();
        let own = names
            .iter()
            .filter(|name| !name.begins_with("thalweg_"))
            .map(|name| (name.clone(), Variant::nil()))
            .collect();
        let shared = shared.iter().filter(|(name, _)| names.contains(name)).cloned().collect();
        let mut material = Self { source, shader: shader.map(|shader| shader.get_rid()), shared, own };
        material.take_changes();
        Ok(material)
    }

    /// Returns the source's parameters that have changed since the last call.
    pub fn take_changes(&mut self) -> Parameters {
        let Ok(source) = self.source.clone().try_cast::<ShaderMaterial>() else { return Vec::new() };
        let changed = |(name, known): &mut (StringName, Variant)| {
            let value = source.get_shader_parameter(&*name);
            (std::mem::replace(known, value.clone()) != value).then(|| (name.clone(), value))
        };
        self.own.iter_mut().filter_map(changed).collect()
    }

    /// Returns the material for one chunk, and its owner if it is a copy.
    pub fn instantiate(&self, of_chunk: &[(StringName, Variant)]) -> (Rid, Option<Owned>) {
        let Some(shader) = self.shader else { return (self.source.get_rid(), None) };
        let mut server = RenderingServer::singleton();
        let copy = Owned(server.material_create());
        server.material_set_shader(copy.0, shader);
        [&self.shared[..], &self.own, of_chunk].into_iter().for_each(|parameters| set_parameters(&copy, parameters));
        (copy.0, Some(copy))
    }
}

pub fn set_parameters(material: &Owned, parameters: &[(StringName, Variant)]) {
    let mut server = RenderingServer::singleton();
    for (name, value) in parameters {
        // The server knows a texture only by its RID.
        let texture = (value.get_type() == VariantType::OBJECT).then(|| value.call("get_rid", &[]));
        server.material_set_param(material.0, name, texture.as_ref().unwrap_or(value));
    }
}

pub fn shader_material(name: &str) -> Result<Gd<ShaderMaterial>> {
    let mut material = ShaderMaterial::new_gd();
    material.set_shader(&load_from_addon::<godot::classes::Shader>(&format!("shaders/{name}.gdshader"))?);
    Ok(material)
}

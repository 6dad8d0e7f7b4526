//! Collects the objects and the binary data of one glTF file, and writes them in the GLB container.

use super::images::Image;
use super::tangents;
use glam::Vec3;
use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, Write};
use thalweg_engine::TriangleMesh;

// glTF uses OpenGL's numbers for types, buffer targets and samplers.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;

#[derive(Clone, Copy)]
pub enum Wrap {
    Clamp = 33071,
    Repeat = 10497,
}

/// A scene may have hundreds of thousands of nodes, which would be too large as JSON values.
#[derive(Default, Serialize)]
pub struct Node {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mesh: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub translation: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotation: Option<[f32; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extensions: Option<Box<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extras: Option<Box<Value>>,
}

/// Each method that adds an object returns the object's index.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Document {
    asset: Value,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub extensions_used: Vec<&'static str>,
    scene: usize,
    scenes: Value,
    nodes: Vec<Node>,
    meshes: Vec<Value>,
    materials: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    textures: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    images: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    samplers: Vec<Value>,
    accessors: Vec<Value>,
    buffer_views: Vec<Value>,
    buffers: Value,
    #[serde(skip)]
    binary: Vec<u8>,
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

impl Document {
    fn add_view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({"buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len()});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        push(&mut self.buffer_views, view)
    }

    pub fn add_attribute<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let view = self.add_view(bytemuck::cast_slice(values.as_flattened()), Some(ARRAY_BUFFER));
        let accessor =
            json!({"bufferView": view, "componentType": FLOAT, "type": format!("VEC{N}"), "count": values.len()});
        push(&mut self.accessors, accessor)
    }

    /// Adds a mesh's positions, normals and indices. Returns a primitive, to which the caller adds a material.
    pub fn add_primitive(&mut self, mesh: &TriangleMesh) -> Value {
        let positions = self.add_attribute(&mesh.positions);
        let all = || mesh.positions.iter().map(|position| Vec3::from(*position));
        self.accessors[positions]["min"] = json!(all().fold(Vec3::MAX, Vec3::min).to_array());
        self.accessors[positions]["max"] = json!(all().fold(Vec3::MIN, Vec3::max).to_array());
        let normals = self.add_attribute(&mesh.normals);
        let view = self.add_view(bytemuck::cast_slice(&mesh.indices), Some(ELEMENT_ARRAY_BUFFER));
        let indices =
            json!({"bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": mesh.indices.len()});
        json!({"attributes": {"POSITION": positions, "NORMAL": normals}, "indices": push(&mut self.accessors, indices)})
    }

    /// Does the same as [`Self::add_primitive`], and adds the texture coordinates and the tangents too.
    pub fn add_textured_primitive(&mut self, mesh: &TriangleMesh) -> Value {
        let mut primitive = self.add_primitive(mesh);
        primitive["attributes"]["TEXCOORD_0"] = self.add_attribute(&mesh.uvs).into();
        primitive["attributes"]["TANGENT"] = self.add_attribute(&tangents::of(mesh)).into();
        primitive
    }

    pub fn add_texture(&mut self, image: &Image, wrap: Wrap) -> usize {
        let view = self.add_view(&image.bytes, None);
        let source =
            push(&mut self.images, json!({"name": image.name, "mimeType": image.media_type, "bufferView": view}));
        let wrap = wrap as u32;
        let sampler = json!({"magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": wrap, "wrapT": wrap});
        let sampler = self
            .samplers
            .iter()
            .position(|known| *known == sampler)
            .unwrap_or_else(|| push(&mut self.samplers, sampler));
        push(&mut self.textures, json!({"source": source, "sampler": sampler}))
    }

    /// A material that the file already has is not added again.
    pub fn add_material(&mut self, material: Value) -> usize {
        self.materials
            .iter()
            .position(|known| *known == material)
            .unwrap_or_else(|| push(&mut self.materials, material))
    }

    pub fn add_mesh(&mut self, name: &str, primitives: Vec<Value>) -> usize {
        push(&mut self.meshes, json!({"name": name, "primitives": primitives}))
    }

    pub fn add_node(&mut self, node: Node) -> usize {
        push(&mut self.nodes, node)
    }

    /// Adds a mesh of one primitive, and a node of the same name that shows it. Returns the node.
    pub fn add_object(&mut self, name: &str, mut primitive: Value, material: Value) -> usize {
        primitive["material"] = self.add_material(material).into();
        let mesh = Some(self.add_mesh(name, vec![primitive]));
        self.add_node(Node { name: name.into(), mesh, ..Node::default() })
    }

    /// `scene` is the file's one scene, with its root `nodes`.
    pub fn write(mut self, scene: Value, out: &mut impl Write) -> io::Result<()> {
        self.asset = json!({"version": "2.0", "generator": "Thalweg"});
        self.scenes = json!([scene]);
        self.buffers = json!([{"byteLength": self.binary.len()}]);
        let mut text = serde_json::to_vec(&self)?;
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let length = 28 + text.len() + self.binary.len();
        out.write_all([*b"glTF", word(2), word(length), word(text.len()), *b"JSON"].as_flattened())?;
        out.write_all(&text)?;
        out.write_all([word(self.binary.len()), *b"BIN\0"].as_flattened())?;
        out.write_all(&self.binary)
    }
}

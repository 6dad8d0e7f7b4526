//! Splits a model's triangles into one part for each material.

use crate::models::{ModelBuilder, ModelVertex};
use crate::textures::Pattern;
use glam::Vec3;
use std::collections::HashMap;
use thalweg_config::Style;
use thalweg_kernels::colour::to_standard_linear;
use thalweg_kernels::triangle_mesh::TriangleMesh;

/// The triangles of a model that share a material. Their albedo is the product of the vertex colour, the texture and,
/// for a tinted part, the prop's tint. Draw both sides of each triangle.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ModelPart {
    /// The triangles.
    pub mesh: TriangleMesh,
    /// The linear colour of each vertex, which may be above 1.
    pub colours: Vec<[f32; 3]>,
    /// How far the wind moves each vertex, in metres.
    pub sway_m: Vec<f32>,
    /// An index into `Assets::textures`, if the part has a texture.
    pub texture: Option<usize>,
    /// Whether the part takes the prop's colour, as leaves, stones and roofs do.
    pub is_tinted: bool,
    /// Whether the part is leaves or blades. Light shines through those, and their texture is a cut-out.
    pub is_foliage: bool,
    /// Whether the part is the glass of windows.
    pub is_glass: bool,
}

impl ModelPart {
    pub(super) fn new(texture: Option<usize>, is_tinted: bool, is_foliage: bool) -> Self {
        let mesh = TriangleMesh::default();
        Self { mesh, colours: Vec::new(), sway_m: Vec::new(), texture, is_tinted, is_foliage, is_glass: false }
    }

    fn for_vertex(vertex: &ModelVertex, style: Style) -> Self {
        let pattern = vertex.tex_coord.z as usize;
        let texture = Some(pattern).filter(|_| style == Style::Smooth && pattern != Pattern::None as usize);
        Self { is_glass: vertex.tex_coord.w > 0.5, ..Self::new(texture, vertex.colour.w > 0.5, vertex.normal.w > 0.0) }
    }

    fn material(&self) -> (Option<usize>, [bool; 3]) {
        (self.texture, [self.is_tinted, self.is_foliage, self.is_glass])
    }

    fn add_vertex(&mut self, vertex: &ModelVertex, normal: Vec3) -> u32 {
        // A tinted vertex's colour is only a factor, which needs no conversion.
        let colour =
            if self.is_tinted { vertex.colour.truncate() } else { to_standard_linear(vertex.colour.truncate()) };
        self.colours.push((colour * if self.texture.is_some() { 2.0 } else { 1.0 }).into());
        self.sway_m.push(vertex.position.w);
        let uv = [vertex.tex_coord.x, 1.0 - vertex.tex_coord.y];
        self.mesh.push_vertex(vertex.position.truncate().into(), normal.into(), uv)
    }
}

pub(super) fn split(builder: &ModelBuilder, style: Style) -> Vec<ModelPart> {
    let mut parts: Vec<ModelPart> = Vec::new();
    let mut shared = HashMap::new();
    for triangle in builder.indices.as_chunks::<3>().0 {
        let mut triangle = *triangle;
        let vertices = triangle.map(|index| &builder.vertices[index as usize]);
        let [a, b, c] = vertices.map(|vertex| vertex.position.truncate());
        let mut face = (b - a).cross(c - a).normalize_or(Vec3::Y);
        // The game draws both sides alike, so its models have no consistent winding.
        if face.dot(vertices.iter().map(|vertex| vertex.normal.truncate()).sum()) < 0.0 {
            triangle.swap(1, 2);
            face = -face;
        }
        let wanted = ModelPart::for_vertex(vertices[0], style);
        let slot = parts.iter().position(|part| part.material() == wanted.material()).unwrap_or(parts.len());
        if slot == parts.len() {
            parts.push(wanted);
        }
        let part = &mut parts[slot];
        // Grass blades, whose translucency is ½, keep their normals in the flat style.
        let is_faceted = style == Style::Flat && vertices[0].normal.w != 0.5;
        for index in triangle {
            let vertex = &builder.vertices[index as usize];
            let added = match is_faceted {
                true => part.add_vertex(vertex, face),
                false => {
                    *shared.entry((slot, index)).or_insert_with(|| part.add_vertex(vertex, vertex.normal.truncate()))
                }
            };
            part.mesh.indices.push(added);
        }
    }
    parts
}

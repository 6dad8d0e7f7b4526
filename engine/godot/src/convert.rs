//! Converts the engine's arrays to Godot's types, and loads the add-on's own resources.

use godot::classes::Image;
use godot::classes::image::Format;
use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use thalweg_engine::{Error, Prop, Result, TriangleMesh};

pub fn load_from_addon<T: Inherits<Resource>>(name: &str) -> Result<Gd<T>> {
    let path = format!("res://addons/thalweg/{name}");
    try_load(&path)
        .map_err(|_| Error::Input(format!("cannot load {path}; keep the whole add-on there, and export all of it")))
}

/// A setting's value as `--set` takes it. A vector stands for a pair of numbers.
pub fn setting_text(value: &Variant) -> String {
    let text = value.stringify().to_string();
    match value.get_type() {
        VariantType::VECTOR2 | VariantType::VECTOR2I => text.replace('(', "[").replace(')', "]"),
        _ => text,
    }
}

pub fn vectors(values: &[[f32; 3]]) -> PackedVector3Array {
    values.iter().map(|value| Vector3::from_array(*value)).collect()
}

/// Godot's front faces are clockwise.
pub fn clockwise(indices: &[u32]) -> impl Iterator<Item = u32> {
    indices.as_chunks().0.iter().flat_map(|&[a, b, c]| [a, c, b])
}

/// The arrays of one surface of a mesh. `more_indices` are further triangles on the same vertices.
pub fn surface_arrays(mesh: &TriangleMesh, more_indices: &[u32]) -> VarArray {
    let uvs: PackedVector2Array = mesh.uvs.iter().map(|uv| Vector2::from_array(*uv)).collect();
    let indices: Vec<i32> = clockwise(&mesh.indices).chain(clockwise(more_indices)).map(|index| index as i32).collect();
    let mut arrays = VarArray::new();
    arrays.resize(ArrayType::MAX.ord() as usize, &Variant::nil());
    set_array(&mut arrays, ArrayType::VERTEX, vectors(&mesh.positions));
    set_array(&mut arrays, ArrayType::NORMAL, vectors(&mesh.normals));
    set_array(&mut arrays, ArrayType::TEX_UV, uvs);
    set_array(&mut arrays, ArrayType::INDEX, PackedInt32Array::from(&indices[..]));
    arrays
}

pub fn set_array(arrays: &mut VarArray, kind: ArrayType, values: impl ToGodot) {
    arrays.set(kind.ord() as usize, &values.to_variant());
}

pub fn image(width: usize, texels: &[[u8; 4]]) -> Gd<Image> {
    let bytes = PackedByteArray::from(texels.as_flattened());
    let image = Image::create_from_data(width as i32, (texels.len() / width) as i32, false, Format::RGBA8, &bytes);
    image.expect("the texels are whole rows")
}

/// The transform from a prop's model to its chunk.
pub fn transform_of(prop: &Prop) -> Transform3D {
    let [x, y, z, origin] = prop.transform().map(Vector3::from_array);
    Transform3D::from_cols(x, y, z, origin)
}

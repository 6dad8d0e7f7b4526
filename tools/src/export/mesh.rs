//! Writes the ground as a glTF or OBJ mesh, in metres from the export's north-west sample.

use super::job::Job;
use crate::heightmap::Format;
use anyhow::Result;
use glam::{DVec2, Vec3};
use gltf_json::Root;
use serde_json::json;
use std::io::{self, Write};
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Area, Spot};

/// A vertex's position, normal and colour. The colour is sRGB in an OBJ file, and linear in glTF.
type Vertex = [Vec3; 3];

/// What a mesh shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Surface {
    Ground,
    /// The water where there is any, and the ground where it is dry.
    Water,
}

const WATER_SRGB: Vec3 = Vec3::new(0.2, 0.5, 0.66);

/// Converts sRGB to linear light with the exact sRGB transfer function. Other programs use that, and not the engine's
/// gamma of 2.
fn linear(srgb: f32) -> f32 {
    if srgb <= 0.04045 { srgb / 12.92 } else { libm::powf((srgb + 0.055) / 1.055, 2.4) }
}

pub(super) fn write(job: &Job, area: &Area, surface: Surface, file: AtomicFile) -> Result<()> {
    let origin = DVec2::from(job.area.position(0, 0));
    let is_linear = job.format == Format::Glb;
    let encoded = move |srgb: Vec3| if is_linear { srgb.map(linear).min(Vec3::ONE) } else { srgb };
    let vertex = move |spot: &Spot| {
        let offset = (DVec2::from(spot.position()) - origin).as_vec2();
        match spot.water_m().filter(|_| surface == Surface::Water) {
            Some(water_m) => [Vec3::new(offset.x, water_m, offset.y), Vec3::Y, encoded(WATER_SRGB)],
            None => {
                let srgb = Vec3::from(spot.colour().map(f32::sqrt));
                [Vec3::new(offset.x, spot.height_m(), offset.y), spot.normal().into(), encoded(srgb)]
            }
        }
    };
    let vertices: Vec<Vertex> = job.world.read(area, vertex, |_| {})?;
    let [width, depth] = area.size().map(|side| side as u32);
    let cell = |(column, row): (u32, u32)| {
        let [north_west, north_east, south_west, south_east] =
            [0, 1, width, width + 1].map(|step| row * width + column + step);
        match (column + row) % 2 {
            0 => [[north_west, south_west, south_east], [north_west, south_east, north_east]],
            _ => [[north_west, south_west, north_east], [north_east, south_west, south_east]],
        }
    };
    let triangles: Vec<[u32; 3]> =
        (0..depth - 1).flat_map(|row| (0..width - 1).map(move |column| (column, row))).flat_map(cell).collect();
    Ok(file.fill(|out| {
        if job.format == Format::Glb { glb(out, &vertices, &triangles) } else { obj(out, &vertices, &triangles) }
    })?)
}

fn obj(out: &mut impl Write, vertices: &[Vertex], triangles: &[[u32; 3]]) -> io::Result<()> {
    writeln!(out, "# Thalweg terrain: metres, +X east, +Y up, -Z north; each vertex has an sRGB colour\no terrain")?;
    for [at, normal, colour] in vertices {
        writeln!(
            out,
            "v {} {} {} {:.3} {:.3} {:.3}\nvn {:.4} {:.4} {:.4}",
            at.x, at.y, at.z, colour.x, colour.y, colour.z, normal.x, normal.y, normal.z
        )?;
    }
    triangles
        .iter()
        .map(|triangle| triangle.map(|index| index + 1))
        .try_for_each(|[a, b, c]| writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}"))
}

fn glb(out: &mut impl Write, vertices: &[Vertex], triangles: &[[u32; 3]]) -> io::Result<()> {
    use gltf_json::{accessor, buffer};
    let vertex_bytes = size_of_val(vertices);
    let index_bytes = size_of_val(triangles);
    let positions = || vertices.iter().map(|vertex| vertex[0]);
    let low = positions().fold(Vec3::MAX, Vec3::min);
    let high = positions().fold(Vec3::MIN, Vec3::max);
    let part = |index: usize| json!({"bufferView": 0, "byteOffset": 12 * index, "componentType": accessor::FLOAT, "type": "VEC3", "count": vertices.len()});
    let mut positions = part(0);
    positions["min"] = json!(low.to_array());
    positions["max"] = json!(high.to_array());
    let root: Root = serde_json::from_value(json!({
        "asset": {"version": "2.0", "generator": "Thalweg"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2}, "indices": 3, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0.0}}],
        "accessors": [positions, part(1), part(2), {"bufferView": 1, "componentType": accessor::UNSIGNED_INT, "type": "SCALAR", "count": 3 * triangles.len()}],
        "bufferViews": [
            {"buffer": 0, "byteLength": vertex_bytes, "byteStride": size_of::<Vertex>(), "target": buffer::ARRAY_BUFFER},
            {"buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes, "target": buffer::ELEMENT_ARRAY_BUFFER},
        ],
        "buffers": [{"byteLength": vertex_bytes + index_bytes}],
    }))?;
    let mut text = root.to_vec()?;
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    out.write_all(
        [*b"glTF", word(2), word(28 + text.len() + vertex_bytes + index_bytes), word(text.len()), *b"JSON"]
            .as_flattened(),
    )?;
    out.write_all(&text)?;
    out.write_all([word(vertex_bytes + index_bytes), *b"BIN\0"].as_flattened())?;
    let words = bytemuck::cast_slice::<_, u32>(vertices).iter().chain(triangles.as_flattened());
    words.into_iter().try_for_each(|word| out.write_all(&word.to_le_bytes()))
}

//! Writes the ground as a glTF or OBJ mesh, in metres from the export's north-west sample.

use super::job::Job;
use crate::gltf::Document;
use crate::heightmap::Format;
use anyhow::Result;
use glam::{DVec2, Vec3};
use serde_json::json;
use std::io::{self, Write};
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Area, Spot, TriangleMesh};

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
    let name = if surface == Surface::Ground { "ground" } else { "water" };
    Ok(file.fill(|out| {
        if job.format == Format::Glb { glb(out, name, &vertices, &triangles) } else { obj(out, &vertices, &triangles) }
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

fn glb(out: &mut impl Write, name: &str, vertices: &[Vertex], triangles: &[[u32; 3]]) -> io::Result<()> {
    let attribute = |index: usize| -> Vec<[f32; 3]> { vertices.iter().map(|vertex| vertex[index].into()).collect() };
    let mut mesh = TriangleMesh::default();
    mesh.positions = attribute(0);
    mesh.normals = attribute(1);
    mesh.indices = triangles.as_flattened().into();
    let mut document = Document::default();
    let mut primitive = document.add_primitive(&mesh);
    primitive["attributes"]["COLOR_0"] = document.add_attribute(&attribute(2)).into();
    let node = document.add_object(name, primitive, json!({"pbrMetallicRoughness": {"metallicFactor": 0.0}}));
    document.write(json!({"nodes": [node]}), out)
}

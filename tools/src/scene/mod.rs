//! Writes all that the game shows in an area as one glTF scene: the ground, the water, caves, and the props as instances.

mod bake;
mod caves;
mod chunk_images;
mod frame;
mod instances;

use crate::common::bad_input;
use crate::gltf::{Document, Image, Wrap};
use anyhow::Result;
use bake::{Canvas, GroundBaker};
use caves::Caves;
use chunk_images::ChunkImage;
use frame::Frame;
use glam::{DVec2, Vec3};
use indicatif::ProgressBar;
use instances::Instances;
use serde_json::json;
use std::collections::BTreeMap;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::assets::Assets;
use thalweg_engine::{Area, ChunkKey, FinishedMesh, Style, TriangleMesh, World};

/// A forest this wide has about half a million trees, each of which is a node.
const MAX_WIDTH_M: f64 = 4096.0;
/// The ground's textures have this many texels along their longer side, unless that is more than
/// `MAX_TEXELS_PER_SAMPLE`.
const MAX_TEXELS: f64 = 4096.0;
const MAX_TEXELS_PER_SAMPLE: f64 = 16.0;
/// The ground's colours come from a finer LOD level than its triangles do. Its cells are at most this many texels wide,
/// but are no smaller than this fraction of the spacing.
const COLOUR_CELL_TEXELS: f64 = 1.5;
const MIN_COLOUR_CELL: f64 = 0.25;
const RIPPLES_M: f32 = 8.0;
const WATER_ROUGHNESS: f32 = 0.06;

pub fn check_width(samples: usize, spacing_m: f64) -> Result<()> {
    let width_m = (samples - 1) as f64 * spacing_m;
    if width_m > MAX_WIDTH_M {
        let tile = ((MAX_WIDTH_M / 2.0 / spacing_m) as usize).clamp(1, 1024) + 1;
        return Err(bad_input(format!(
            "{width_m} m is too wide for one scene; keep to {MAX_WIDTH_M} m, or split the area with --tile {tile}"
        )));
    }
    Ok(())
}

/// Positions in the file are relative to `origin`, which is an x and a z.
pub fn write(
    world: &World,
    assets: &Assets,
    area: &Area,
    origin: [f64; 2],
    file: AtomicFile,
    bar: &ProgressBar,
) -> Result<()> {
    let [columns, rows] = area.size();
    let frame = Frame {
        origin: origin.into(),
        north_west: area.position(0, 0).into(),
        south_east: area.position(columns - 1, rows - 1).into(),
    };
    // The chunks are sorted, so that the file's bytes do not depend on the workers.
    let mut chunks = BTreeMap::new();
    world.meshes(area, |chunk| drop(chunks.insert(chunk.key, chunk.clone())))?;

    let mut ground = TriangleMesh::default();
    let mut water = TriangleMesh::default();
    let mut caves = Caves::default();
    let mut instances = Instances::default();
    let mut water_colours = Canvas::new(frame, [columns, rows]);
    for chunk in chunks.values() {
        frame.append(&mut ground, chunk, &chunk.ground);
        frame.append(&mut water, chunk, &chunk.water);
        caves.add(frame, chunk);
        instances.add(frame, chunk);
        let image = ChunkImage::new(chunk.key, chunk.water_image());
        water_colours.paint(chunk.key, |at, _| [image.at(at)]);
    }

    let mut document = Document::default();
    let baked = bake_ground(world, assets, frame, area.spacing_m(), &chunks, bar)?;
    let mut roots = vec![add_ground(&mut document, &ground, &baked)];
    if !water.indices.is_empty() {
        roots.push(add_water(&mut document, &water, &water_colours, assets)?);
    }
    roots.extend(caves.add_nodes(&mut document, WATER_ROUGHNESS));
    roots.extend(instances.add_nodes(&mut document, assets)?);
    let scene = json!({"name": "thalweg", "nodes": roots, "extras": {"origin": origin}});
    Ok(file.fill(|out| document.write(scene, out))?)
}

/// Returns the ground's albedo map and, in the smooth style, its normal map and its map of occlusion and roughness.
fn bake_ground(
    world: &World,
    assets: &Assets,
    frame: Frame,
    spacing_m: f64,
    chunks: &BTreeMap<ChunkKey, FinishedMesh>,
    bar: &ProgressBar,
) -> Result<Vec<Image>> {
    let extent_m = frame.extent_m();
    let texel_m = (extent_m.max_element() / MAX_TEXELS).max(spacing_m / MAX_TEXELS_PER_SAMPLE);
    let size = (extent_m / texel_m).round().max(DVec2::ONE).as_usizevec2().to_array();
    let mut baker = GroundBaker::new(assets, Canvas::new(frame, size), chunks.values());

    let cell_m = (COLOUR_CELL_TEXELS * texel_m).clamp(MIN_COLOUR_CELL * spacing_m, spacing_m).max(MIN_COLOUR_CELL);
    let [columns, rows] = (extent_m / cell_m).ceil().as_usizevec2().to_array().map(|cells| cells + 1);
    let samples_per_texel = (texel_m / spacing_m).powi(2);
    let mut painted = 0.0;
    let first = bar.position();
    world.meshes(&Area::new(frame.north_west.into(), cell_m, columns, rows), |chunk| {
        painted += baker.paint(chunk) as f64 * samples_per_texel;
        bar.set_position(first + painted as u64);
    })?;

    let maps = baker.canvas.layers;
    let names = ["ground_albedo", "ground_normal", "ground_occlusion_roughness"];
    let count = if world.style() == Style::Smooth { names.len() } else { 1 };
    std::thread::scope(|scope| {
        let encoding: Vec<_> = names
            .iter()
            .zip(&maps)
            .take(count)
            .map(|(name, map)| scope.spawn(move || Image::jpeg(name, size, map)))
            .collect();
        encoding
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

fn add_ground(document: &mut Document, mesh: &TriangleMesh, maps: &[Image]) -> usize {
    let maps: Vec<_> = maps.iter().map(|map| json!({"index": document.add_texture(map, Wrap::Clamp)})).collect();
    let mut material =
        json!({"name": "ground", "pbrMetallicRoughness": {"baseColorTexture": maps[0], "metallicFactor": 0}});
    if let [_, normal, occlusion_roughness] = &maps[..] {
        material["normalTexture"] = normal.clone();
        material["occlusionTexture"] = occlusion_roughness.clone();
        material["pbrMetallicRoughness"]["metallicRoughnessTexture"] = occlusion_roughness.clone();
    }
    let primitive = document.add_textured_primitive(mesh);
    document.add_object("ground", primitive, material)
}

/// The ripples tile, and so have texture coordinates of their own.
fn add_water(document: &mut Document, mesh: &TriangleMesh, colours: &Canvas<1>, assets: &Assets) -> Result<usize> {
    let albedo = document.add_texture(&Image::png("water_albedo", colours.size, &colours.layers[0])?, Wrap::Clamp);
    let ripples = Image::jpeg("water_normal", [assets.ripples.side; 2], &assets.ripples.normal)?;
    let material = json!({
        "name": "water",
        "pbrMetallicRoughness": {"baseColorTexture": {"index": albedo}, "metallicFactor": 0, "roughnessFactor": WATER_ROUGHNESS},
        "normalTexture": {"index": document.add_texture(&ripples, Wrap::Repeat), "texCoord": 1, "scale": 0.5},
        "alphaMode": "BLEND",
    });
    let mut primitive = document.add_textured_primitive(mesh);
    let tiled = |position: &[f32; 3]| Vec3::from(*position) / RIPPLES_M;
    let uvs: Vec<[f32; 2]> = mesh.positions.iter().map(tiled).map(|tiled| [tiled.x, tiled.z]).collect();
    primitive["attributes"]["TEXCOORD_1"] = document.add_attribute(&uvs).into();
    Ok(document.add_object("water", primitive, material))
}

//! The `models` command: writes each model as a glTF file, with its levels of detail and its colliders.

use crate::gltf::{Document, ModelWriter, Node};
use anyhow::Result;
use glam::Vec3;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::Options;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_engine::assets::{Assets, ModelAsset};

#[derive(clap::Args)]
pub struct Models {
    /// The folder to write into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Models {
    pub fn run(&self, options: &Options) -> Result<()> {
        let assets = Assets::generate(crate::common::open_world(options)?.style());
        files::create_folder(&self.out)?;
        let mut listed = Vec::new();
        for asset in &assets.models {
            let name = format!("{}{}", asset.model.name(), ["", "_b"][asset.variant]);
            let file = AtomicFile::for_part_of_output(&self.out.join(format!("{name}.glb")))?;
            let mut document = Document::default();
            let root = add_model(&mut document, &assets, asset, &name)?;
            file.fill(|out| document.write(json!({"name": name, "nodes": [root]}), out))?;
            let mut entry = describe(asset);
            entry["file"] = format!("{name}.glb").into();
            listed.push(entry);
        }
        files::remove_stale_temp_files(&self.out);
        log::info!("{} models", listed.len());
        Ok(writeln!(std::io::stdout(), "{}", json!({"models": listed}))?)
    }
}

fn describe(asset: &ModelAsset) -> Value {
    let to_cm = |metres: f32| (f64::from(metres) * 100.0).round() / 100.0;
    let [low, high] = asset.bounds_m.map(Vec3::from);
    let lods = asset.lods.iter().map(|lod| {
        let triangles: usize = lod.parts.iter().map(|part| part.mesh.indices.len() / 3).sum();
        json!({"from_m": lod.from_m.round(), "triangles": triangles})
    });
    json!({
        "model": asset.model.name(),
        "variant": asset.variant,
        "size_m": (high - low.with_y(0.0)).to_array().map(to_cm),
        "below_ground_m": to_cm(-low.y).max(0.0),
        "lods": lods.collect::<Value>(),
        "colliders": asset.colliders.len(),
    })
}

/// Returns the node of the finest LOD. It names the others with the extension `MSFT_lod`, so that an importer that does
/// not know the extension shows only the finest.
fn add_model(document: &mut Document, assets: &Assets, asset: &ModelAsset, name: &str) -> Result<usize> {
    let mut writer = ModelWriter::new(assets);
    let mut lod_node = |document: &mut Document, lod: usize| -> Result<Node> {
        let name = if lod == 0 { name.into() } else { format!("{name}_LOD{lod}") };
        let mesh = Some(writer.add_mesh(document, &name, asset, lod, asset.tint.into())?);
        Ok(Node { name, mesh, ..Node::default() })
    };
    let mut root = lod_node(document, 0)?;
    root.extras = Some(Box::new(describe(asset)));
    let mut coarser = Vec::new();
    for lod in 1..asset.lods.len() {
        let node = lod_node(document, lod)?;
        coarser.push(document.add_node(node));
    }
    if !coarser.is_empty() {
        document.extensions_used.push("MSFT_lod");
        root.extensions = Some(Box::new(json!({"MSFT_lod": {"ids": coarser}})));
    }
    for (index, collider) in asset.colliders.iter().enumerate() {
        let invisible =
            json!({"name": "collider", "alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0]}});
        let primitive = document.add_primitive(collider);
        // Godot's importer turns a mesh with this suffix into a static body.
        root.children.push(document.add_object(&format!("{name}_collider{index}-convcolonly"), primitive, invisible));
    }
    Ok(document.add_node(root))
}

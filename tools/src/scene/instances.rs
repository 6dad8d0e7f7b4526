//! Turns a scene's props into glTF nodes that share their models' meshes.

use super::frame::Frame;
use crate::gltf::{Document, ModelWriter, Node};
use anyhow::Result;
use glam::{Affine3A, DVec2, Vec3};
use std::collections::BTreeMap;
use thalweg_engine::assets::Assets;
use thalweg_engine::{FinishedMesh, Model, Prop};

/// A glTF node has no colour of its own. Props therefore share a mesh if their sRGB colours agree to this step.
const COLOUR_STEP: u8 = 20;

/// A prop's variant and its rough colour.
type Look = (usize, [u8; 3]);

/// The props of each model. Their positions are in the scene.
#[derive(Default)]
pub struct Instances(BTreeMap<Model, BTreeMap<Look, Vec<Prop>>>);

impl Instances {
    /// A prop on the frame's east or south border belongs to the next tile.
    pub fn add(&mut self, frame: Frame, chunk: &FinishedMesh) {
        for mut prop in chunk.props.iter().copied() {
            let at = DVec2::from(chunk.key.origin_m()) + DVec2::new(prop.position[0].into(), prop.position[2].into());
            if at.cmpge(frame.north_west).all() && at.cmplt(frame.south_east).all() {
                [prop.position[0], prop.position[2]] = (at - frame.origin).as_vec2().into();
                let look = (prop.variant(), prop.colour.map(|channel| channel / COLOUR_STEP));
                self.0.entry(prop.model()).or_default().entry(look).or_default().push(prop);
            }
        }
    }

    /// Returns one node for each model, whose children are its instances. Those are numbered, because Godot takes
    /// quadratic time to make equal names unique.
    pub fn add_nodes(self, document: &mut Document, assets: &Assets) -> Result<Vec<usize>> {
        let mut writer = ModelWriter::new(assets);
        let mut groups = Vec::new();
        for (model, looks) in self.0 {
            let mut children = Vec::new();
            for ((variant, _), props) in looks {
                let Some(asset) = assets.model(model, variant) else { continue };
                let tint = props.iter().map(|prop| Vec3::from(prop.tint())).sum::<Vec3>() / props.len() as f32;
                let mesh = Some(writer.add_mesh(document, model.name(), asset, 0, tint)?);
                for prop in props {
                    let (scale, rotation, translation) =
                        Affine3A::from_cols_array_2d(&prop.transform()).to_scale_rotation_translation();
                    children.push(document.add_node(Node {
                        name: format!("{}_{}", model.name(), children.len() + 1),
                        mesh,
                        translation: Some(translation.into()),
                        rotation: Some(rotation.normalize().into()),
                        scale: Some(scale.into()),
                        ..Node::default()
                    }));
                }
            }
            groups.push(document.add_node(Node { name: model.name().into(), children, ..Node::default() }));
        }
        Ok(groups)
    }
}

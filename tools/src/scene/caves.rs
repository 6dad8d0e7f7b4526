//! Gathers the rock and the water of a scene's caves and arches.

use super::frame::Frame;
use crate::gltf::Document;
use glam::{DVec2, Vec3, Vec3Swizzles};
use serde_json::json;
use std::collections::HashMap;
use thalweg_cli::srgb_byte_to_linear;
use thalweg_engine::{FinishedMesh, TriangleMesh};

const WATER_OPACITY: f32 = 0.7;

#[derive(Default)]
pub struct Caves {
    rock: TriangleMesh,
    /// The colour of each vertex of `rock`, in linear light.
    colours: Vec<[f32; 3]>,
    water: TriangleMesh,
    water_colour: [f32; 3],
}

impl Caves {
    pub fn add(&mut self, frame: Frame, chunk: &FinishedMesh) {
        let linear = |[red, green, blue, _]: [u8; 4]| [red, green, blue].map(srgb_byte_to_linear);
        let corner = DVec2::from(chunk.key.origin_m());
        // A triangle belongs to the tile that has its centre, and is not cut, so that its vertices keep their colours.
        let is_inside = |triangle: &&[u32; 3]| {
            let sum: Vec3 = triangle.iter().map(|index| Vec3::from(chunk.cave.positions[*index as usize])).sum();
            let centre = corner + (sum / 3.0).xz().as_dvec2();
            centre.cmpge(frame.north_west).all() && centre.cmplt(frame.south_east).all()
        };
        let offset = (corner - frame.origin).as_vec2();
        let mut moved = HashMap::new();
        for index in chunk.cave.indices.as_chunks().0.iter().filter(is_inside).flatten().map(|index| *index as usize) {
            let new = *moved.entry(index).or_insert_with(|| {
                let [x, y, z] = chunk.cave.positions[index];
                self.colours.push(linear(chunk.cave_colours[index]));
                self.rock.push_vertex([offset.x + x, y, offset.y + z], chunk.cave.normals[index], [0.0; 2])
            });
            self.rock.indices.push(new);
        }
        frame.append(&mut self.water, chunk, &chunk.cave_water);
        self.water_colour = chunk.water_colours[1].map(srgb_byte_to_linear);
    }

    /// Adds the nodes `cave` and `cave_water`, unless they would be empty, and returns them.
    pub fn add_nodes(&self, document: &mut Document, water_roughness: f32) -> Vec<usize> {
        let mut nodes = Vec::new();
        if !self.rock.indices.is_empty() {
            let mut primitive = document.add_primitive(&self.rock);
            primitive["attributes"]["COLOR_0"] = document.add_attribute(&self.colours).into();
            let material =
                json!({"name": "cave", "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.9}});
            nodes.push(document.add_object("cave", primitive, material));
        }
        if !self.water.indices.is_empty() {
            let [red, green, blue] = self.water_colour;
            let surface = json!({"baseColorFactor": [red, green, blue, WATER_OPACITY], "metallicFactor": 0, "roughnessFactor": water_roughness});
            let material = json!({"name": "cave_water", "pbrMetallicRoughness": surface, "alphaMode": "BLEND"});
            let primitive = document.add_primitive(&self.water);
            nodes.push(document.add_object("cave_water", primitive, material));
        }
        nodes
    }
}

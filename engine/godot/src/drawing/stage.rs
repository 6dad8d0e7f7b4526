//! Receives the streamer's chunks, and shows those that it lists as visible.

use super::chunk::{Chunk, Target};
use super::library::Library;
use super::materials::{self, ChunkMaterial};
use super::stand_ins::StandIn;
use crate::overrides::Look;
use godot::classes::image::Format;
use godot::classes::{Image, ImageTexture};
use godot::prelude::*;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::time::Instant;
use thalweg_engine::assets::Assets;
use thalweg_engine::{ChunkKey, ChunkMesh, Gpu, Model, Result, Slice, Style, View};

/// The coarsest LOD level that a streamer uses.
const TOP_LEVEL: u8 = 12;
const NODES_PER_FRAME: usize = 4;

pub struct Stage {
    /// Each chunk by its number, which is never used again.
    chunks: HashMap<u64, Chunk>,
    /// The number of the newest chunk with each key. An older one stays only until the streamer has swapped them.
    newest: HashMap<ChunkKey, u64>,
    shown: HashSet<u64>,
    /// The chunks that may have props without a batch.
    unfinished: BTreeSet<u64>,
    next_number: u64,
    /// The chunks of replaced land that are yet to be freed, and whether chunks are being added to them.
    retired: Vec<u64>,
    is_retiring: bool,
    target: Target,
    library: Library,
    /// The ground's material and the water's.
    materials: [ChunkMaterial; 4],
    /// What the shaders need to know of the viewer, and its values. `frame.gdshaderinc` describes it.
    frame: Gd<ImageTexture>,
    frame_values: [f32; 8],
}

fn frame_image(values: [f32; 8]) -> Option<Gd<Image>> {
    let bytes = PackedByteArray::from(values.map(f32::to_le_bytes).as_flattened());
    Image::create_from_data(2, 1, false, Format::RGBAF, &bytes)
}

impl Stage {
    pub fn new(assets: &Assets, style: Style, look: &Look, target: Target) -> Result<Self> {
        let mut frame = ImageTexture::new_gd();
        frame.set_image(&frame_image([0.0; 8]).expect("the bytes are two texels"));
        let shared = materials::shared_parameters(assets, style, look, &frame);
        Ok(Self {
            chunks: HashMap::new(),
            newest: HashMap::new(),
            shown: HashSet::new(),
            unfinished: BTreeSet::new(),
            next_number: 0,
            retired: Vec::new(),
            is_retiring: false,
            target,
            library: Library::new(assets, &look.overrides, &frame)?,
            materials: [
                ChunkMaterial::new(look.ground_material.as_ref(), "ground", &shared)?,
                ChunkMaterial::new(look.water_material.as_ref(), "water", &shared)?,
                ChunkMaterial::new(None, "cave", &shared)?,
                ChunkMaterial::new(None, "cave_water", &shared)?,
            ],
            frame,
            frame_values: [0.0; 8],
        })
    }

    pub fn stand_in(&self, model: Model) -> Option<&StandIn> {
        self.library.stand_ins.get(&model)
    }

    /// The height of what a position stands on in one chunk: the floor of a cave that it is in, or else the ground.
    pub fn floor_m(&self, number: u64, [x, y, z]: [f64; 3]) -> Option<f32> {
        let ground = &self.chunks.get(&number)?.ground;
        let hollow = ground.hollow([x, z]).filter(|hollow| y < hollow.ceiling_m.into());
        Some(hollow.map_or_else(|| ground.height_m([x, z]), |hollow| hollow.floor_m))
    }

    /// Whether a position lies under the ground of a chunk that is too coarse to have a cave there.
    pub fn may_be_in_cave(&self, number: u64, [x, y, z]: [f64; 3]) -> bool {
        self.chunks
            .get(&number)
            .is_some_and(|chunk| chunk.mesh.key.level > 1 && y < chunk.ground.height_m([x, z]).into())
    }

    /// The finest chunk that is loaded at an x and z, with its number.
    pub fn finest_at(&self, at: [f64; 2]) -> Option<(u64, &Chunk)> {
        let number = (0..=TOP_LEVEL).find_map(|level| self.newest.get(&ChunkKey::containing(level, at)))?;
        Some((*number, &self.chunks[number]))
    }

    pub fn set_target(&mut self, target: Target) {
        if std::mem::replace(&mut self.target, target) != target {
            self.chunks.values().for_each(|chunk| chunk.place(target));
        }
    }

    pub fn show(&mut self, visible: HashSet<u64>, parent: &mut Gd<Node3D>) {
        for number in self.shown.symmetric_difference(&visible) {
            self.chunks
                .get_mut(number)
                .into_iter()
                .for_each(|chunk| chunk.show(visible.contains(number), &self.library));
        }
        self.shown = visible;
        let mut room = NODES_PER_FRAME;
        for chunk in self.chunks.values_mut() {
            while room > 0 && chunk.make_node(&self.library, parent, self.target.placement) {
                room -= 1;
            }
        }
    }

    /// Builds the batches of props that would be seen from this point of the world, and are not there yet.
    pub fn build_props_in_sight(&mut self, eye: [f64; 3]) {
        for number in self.unfinished.iter().filter(|number| self.shown.contains(number)) {
            let chunk = self.chunks.get_mut(number).expect("a chunk leaves `unfinished` when it is freed");
            let distance_m = chunk.distance_m(eye);
            while chunk.build_props(distance_m, &self.library, self.target) {}
        }
    }

    /// Builds the remaining batches of props, those of the oldest chunk first.
    pub fn build_props_until(&mut self, deadline: Instant) {
        while let Some(number) = self.unfinished.first().filter(|_| Instant::now() < deadline) {
            let chunk = self.chunks.get_mut(number).expect("a chunk leaves `unfinished` when it is freed");
            if !chunk.build_props(0.0, &self.library, self.target) {
                self.unfinished.pop_first();
            }
        }
    }

    /// Runs `close`, and leaves the chunks that it frees to [`Stage::free_retired_until`].
    pub fn free_gradually(&mut self, close: impl FnOnce(&mut Self)) {
        self.is_retiring = true;
        close(self);
        self.is_retiring = false;
    }

    /// Frees at least one retired chunk, and more until `deadline`.
    pub fn free_retired_until(&mut self, deadline: Instant) {
        while let Some(number) = self.retired.pop() {
            self.chunks.remove(&number);
            if Instant::now() > deadline {
                return;
            }
        }
    }

    /// Tells the shaders where the viewer is, and passes on changes to the maker's materials. Nothing is written while
    /// nothing changes, so that the editor can rest.
    pub fn update_shaders(&mut self, view: &View, eye: Vector3, plant_distance_m: f32) {
        let centre = self.target.placement.to_global([view.centre[0], 0.0, view.centre[1]]);
        let values = [centre.x, centre.z, view.altitude_m as f32, view.detail, eye.x, eye.y, eye.z, plant_distance_m];
        if std::mem::replace(&mut self.frame_values, values) != values {
            frame_image(values).iter().for_each(|image| self.frame.update(image));
        }
        for (index, material) in self.materials.iter_mut().enumerate() {
            let changes = material.take_changes();
            for copy in self
                .chunks
                .values()
                .filter_map(|chunk| chunk.materials[index].as_ref())
                .take_while(|_| !changes.is_empty())
            {
                materials::set_parameters(copy, &changes);
            }
        }
    }
}

impl Gpu for Stage {
    type Chunk = u64;

    fn allocate(&mut self, mesh: &ChunkMesh) -> u64 {
        let chunk = Chunk::new(mesh, &self.materials, &self.library, self.target);
        self.next_number += 1;
        self.chunks.insert(self.next_number, chunk);
        self.unfinished.insert(self.next_number);
        self.newest.insert(mesh.key(), self.next_number);
        self.next_number
    }

    fn write(&mut self, _: &mut u64, _: Slice) {
        unreachable!("a finished mesh has no slices")
    }

    fn free(&mut self, number: u64) {
        self.unfinished.remove(&number);
        let Some(key) = self.chunks.get(&number).map(|chunk| chunk.mesh.key) else { return };
        if self.is_retiring {
            self.retired.push(number);
        } else {
            self.chunks.remove(&number);
        }
        if self.newest.get(&key) == Some(&number) {
            self.newest.remove(&key);
        }
    }
}

//! What a worker does for each stage.

use super::pipeline::Finisher;
use super::stage::{SKETCHED_CONTINENT_LEVEL, Stage, Task};
use crate::terrain::continent::{Continent, ContinentId};
use crate::terrain::grid::{ChunkKey, Patch};
use crate::terrain::land::{Land, Region};
use crate::terrain::rough::{self, Rough};
use crate::terrain::stitch::{Towards, cross_fade};
use crate::terrain::{erosion, surface::Stitched};
use crate::world::Atlas;
use std::sync::Arc;

/// A stage's output: immutable, and shared by every job that reads it.
#[derive(Clone)]
pub(super) enum Product {
    Continent(Arc<Continent>),
    Rough(Arc<Rough>),
    Patch(Arc<Patch>),
}

impl Product {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Continent(continent) => continent.bytes(),
            Self::Rough(rough) => rough.bytes(),
            Self::Patch(patch) => patch.bytes(),
        }
    }
}

pub(super) enum Output<T> {
    Kept(Product),
    Finished(T),
}

pub(super) fn run<T>(land: &Land, atlas: &Atlas, task: Task, inputs: &[Product], finish: &Finisher<T>) -> Output<T> {
    let key = task.key;
    let mut continents = Vec::new();
    let mut own = Vec::new();
    let mut parent = Vec::new();
    let mut noise = None;
    for input in inputs {
        match input {
            Product::Continent(continent) => continents.push(continent.clone()),
            Product::Rough(rough) => noise = Some(rough),
            Product::Patch(patch) if patch.rect.level == key.level => own.push(&**patch),
            Product::Patch(patch) => parent.push(&**patch),
        }
    }
    let region = Region { land, continents: &continents };
    let patch = |patch| Product::Patch(Arc::new(patch));
    Output::Kept(match (task.stage, noise) {
        (Stage::Continent, _) if key.level == SKETCHED_CONTINENT_LEVEL => {
            Product::Continent(Arc::new(Continent::sketch(land, continent_of(key))))
        }
        (Stage::Continent, _) => Product::Continent(atlas.continent(land, continent_of(key))),
        (Stage::Noise, _) => Product::Rough(Arc::new(rough::roughen(region, key, &parent))),
        (Stage::Erosion, Some(noise)) => patch(erosion::erode(land, key, noise)),
        (Stage::NorthEdge, _) => patch(cross_fade(own[0], own[1], Towards::South)),
        (Stage::EastEdge | Stage::Corner, _) => patch(cross_fade(own[0], own[1], Towards::East)),
        (Stage::Mesh, _) => return Output::Finished(finish(&Stitched { region, key, own: &own, parent: &parent })),
        (Stage::Erosion | Stage::Upload, _) => unreachable!("{task:?} is no job for a worker, or lacks its input"),
    })
}

fn continent_of(key: ChunkKey) -> ContinentId {
    ContinentId { x: key.x, z: key.z }
}

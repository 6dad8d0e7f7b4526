//! The real work: hands each stage its inputs, by name.

use crate::generator::Generator;
use crate::task::{Step, Subject};
use crate::work::{JobInput, Outcome, Output, Work};
use std::sync::Arc;
use std::time::Instant;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_landforms::Region;
use thalweg_stages::edge_stitch::Edge;
use thalweg_stages::noise::NoiseOutput;
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::strokes::tile::Tile;
use thalweg_stages::{corner_stitch, edge_stitch, erosion, noise, sculpt};

/// Immutable, and shared by every job that reads it.
#[derive(Clone)]
pub(crate) enum Product {
    Region(Arc<dyn Region>),
    NoiseOutput(Arc<NoiseOutput>),
    Patch(Arc<Patch>),
    Tile(Arc<Tile>),
}

fn keep(product: Product) -> Output<Product> {
    let bytes = match &product {
        Product::Region(region) => region.bytes(),
        Product::NoiseOutput(rough) => rough.bytes(),
        Product::Patch(patch) => patch.bytes(),
        Product::Tile(tile) => tile.bytes(),
    };
    Output::Kept { product, bytes }
}

/// A chunk's inputs by kind, each in the gate table's order.
#[derive(Default)]
struct Given<'a> {
    regions: Vec<Arc<dyn Region>>,
    rough: Option<&'a NoiseOutput>,
    own: Vec<&'a Patch>,
    parent: Vec<&'a Patch>,
    tiles: Vec<&'a Tile>,
}

impl<'a> Given<'a> {
    fn new(key: ChunkKey, inputs: &'a [Product]) -> Self {
        let mut given = Self::default();
        for input in inputs {
            match input {
                Product::Region(region) => given.regions.push(region.clone()),
                Product::NoiseOutput(rough) => given.rough = Some(rough),
                Product::Patch(patch) if patch.rect.level == key.level => given.own.push(patch),
                Product::Patch(patch) => given.parent.push(patch),
                Product::Tile(tile) => given.tiles.push(tile),
            }
        }
        given
    }
}

#[derive(Clone)]
pub(crate) struct StageWork(pub Arc<Generator>);

impl Work for StageWork {
    type Product = Product;

    fn run(&self, assignment: JobInput<Product>) -> Outcome<Product> {
        let stage = assignment.task.stage();
        let label = assignment.task.subject.label();
        let _zone = thalweg_profiling::labelled_zone(stage.zone(), label);
        let started = Instant::now();
        let output = thalweg_jobs::catch(|| run_step(&self.0, assignment))
            .unwrap_or_else(|panic| Err(Error::Failed(format!("the {stage:?} stage of {label} failed: {panic}"))));
        Outcome { output, took: started.elapsed() }
    }
}

fn run_step(
    generator: &Generator,
    JobInput { task, prerequisites, previous, edits, finish, simd }: JobInput<Product>,
) -> Result<Output<Product>> {
    let key = match task.subject {
        Subject::Region(id) => return Ok(keep(Product::Region(generator.region(id, simd)))),
        Subject::Chunk(key) => key,
    };
    let Given { regions, rough, own, parent, tiles } = Given::new(key, &prerequisites);
    let sculpting = StrokeLayer { edits: &edits, tiles: &tiles, memory: None };
    let spec = generator.spec();
    let land = generator.land(&regions, simd);
    let patch = |patch: Patch| keep(Product::Patch(Arc::new(patch)));
    Ok(match (task.step, rough, &own[..]) {
        (Step::Noise, None, []) => {
            let biome_rules = generator.biome_rules();
            let inputs =
                noise::Inputs { key, parent: &parent, land, biome_rules, relief: &spec.relief, detail: &spec.detail };
            keep(Product::NoiseOutput(Arc::new(noise::run(inputs)?)))
        }
        (Step::Erosion, Some(rough), []) => {
            patch(erosion::run(erosion::Inputs { key, rough, erosion: &spec.erosion, rng: generator.rng, simd }))
        }
        (Step::NorthEdge, None, [neighbour, own]) => {
            patch(edge_stitch::run(edge_stitch::Inputs { edge: Edge::North, own, neighbour }))
        }
        (Step::EastEdge, None, [own, neighbour]) => {
            patch(edge_stitch::run(edge_stitch::Inputs { edge: Edge::East, own, neighbour }))
        }
        (Step::Corner, None, [west_strip, east_strip]) => {
            patch(corner_stitch::run(corner_stitch::Inputs { west_strip, east_strip }))
        }
        (Step::Sculpt, None, under @ [_, ..]) => {
            let earlier = if let Some(Product::Tile(tile)) = &previous { Some(&**tile) } else { None };
            keep(Product::Tile(Arc::new(sculpt::run(sculpt::Inputs { key, under, land, sculpting, earlier }))))
        }
        (Step::Mesh, None, own @ [_core, ..]) => {
            let finish = finish.expect("a mesh is only made for one who wants it");
            Output::Delivered(finish(&generator.stitched(key, own, &parent, land, sculpting)))
        }
        _ => unreachable!("the gate of {task:?} gives other inputs than its stage takes"),
    })
}

//! Implements [`Work`] with the real stages: sorts a job's prerequisites into named inputs, and runs the step's stage.

use crate::generator::Generator;
use crate::task::{Step, Subject};
use crate::work::{JobInput, Outcome, Output, Work};
use std::sync::Arc;
use std::time::Instant;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_landforms::Region;
use thalweg_stages::caves::{self, Hollows};
use thalweg_stages::edge_stitch::Edge;
use thalweg_stages::noise::NoiseOutput;
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::strokes::tile::StampTile;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::{corner_stitch, edge_stitch, erosion, noise, sculpt};

/// The result of a step. It is immutable, and shared by every job that reads it.
#[derive(Clone)]
pub enum Product {
    Region(Arc<dyn Region>),
    NoiseOutput(Arc<NoiseOutput>),
    Patch(Arc<Patch>),
    StampTile(Arc<StampTile>),
    Hollows(Option<Arc<Hollows>>),
}

fn keep(product: Product) -> Output<Product> {
    let bytes = match &product {
        Product::Region(region) => region.bytes(),
        Product::NoiseOutput(uneroded) => uneroded.bytes(),
        Product::Patch(patch) => patch.bytes(),
        Product::StampTile(tile) => tile.bytes(),
        Product::Hollows(hollows) => hollows.as_deref().map_or(0, Hollows::bytes),
    };
    Output::Kept { product, bytes }
}

/// The products of a job's prerequisites, grouped by kind. Each list keeps the gate table's order.
#[derive(Default)]
struct StageInputs<'a> {
    regions: Vec<Arc<dyn Region>>,
    uneroded: Option<&'a NoiseOutput>,
    own: Vec<&'a Patch>,
    parent: Vec<&'a Patch>,
    tiles: Vec<&'a StampTile>,
    hollows: Option<&'a Hollows>,
}

impl<'a> StageInputs<'a> {
    fn new(key: ChunkKey, inputs: &'a [Product]) -> Self {
        let mut by_kind = Self::default();
        for input in inputs {
            match input {
                Product::Region(region) => by_kind.regions.push(region.clone()),
                Product::NoiseOutput(uneroded) => by_kind.uneroded = Some(uneroded),
                Product::Patch(patch) if patch.rect.level == key.level => by_kind.own.push(patch),
                Product::Patch(patch) => by_kind.parent.push(patch),
                Product::StampTile(tile) => by_kind.tiles.push(tile),
                Product::Hollows(hollows) => by_kind.hollows = hollows.as_deref(),
            }
        }
        by_kind
    }
}

#[derive(Clone)]
pub struct StageWork(pub Arc<Generator>);

impl Work for StageWork {
    type Product = Product;

    fn run(&self, input: JobInput<Product>) -> Outcome<Product> {
        let stage = input.task.stage();
        let label = input.task.subject.label();
        let _zone = thalweg_profiling::labelled_zone(stage.zone(), label);
        let started = Instant::now();
        let output = thalweg_jobs::catch(|| run_step(&self.0, input))
            .unwrap_or_else(|panic| Err(Error::Failed(format!("the {stage:?} stage of {label} failed: {panic}"))));
        Outcome { output, took: started.elapsed() }
    }
}

fn run_step(
    generator: &Generator,
    JobInput { task, prerequisites, previous, edits, for_mesh, cache, simd, threads }: JobInput<Product>,
) -> Result<Output<Product>> {
    let key = match task.subject {
        Subject::Region(id) => return Ok(keep(Product::Region(generator.region(id, simd, threads)))),
        Subject::Chunk(key) => key,
    };
    let StageInputs { regions, uneroded, own, parent, tiles, hollows } = StageInputs::new(key, &prerequisites);
    let stroke_layer = StrokeLayer { edits: &edits, tiles: &tiles, stroke_cache: None };
    let spec = generator.spec();
    let land = generator.land(&regions, simd);
    let patch = |patch: Patch| keep(Product::Patch(Arc::new(patch)));
    Ok(match (task.step, uneroded, &own[..]) {
        (Step::Noise, None, []) => {
            let biome_rules = generator.biome_rules();
            let inputs = noise::Inputs {
                key,
                parent: &parent,
                land,
                biome_rules,
                relief: &spec.relief,
                detail: &spec.detail,
                geology: &spec.geology,
            };
            keep(Product::NoiseOutput(Arc::new(noise::run(inputs)?)))
        }
        (Step::Erosion, Some(uneroded), []) => {
            patch(erosion::run(erosion::Inputs { key, uneroded, erosion: &spec.erosion, rng: generator.rng, simd }))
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
            let earlier = if let Some(Product::StampTile(tile)) = &previous { Some(&**tile) } else { None };
            keep(Product::StampTile(Arc::new(sculpt::run(sculpt::Inputs { key, under, land, stroke_layer, earlier }))))
        }
        (Step::Cave, None, []) => keep(Product::Hollows(caves::run(caves::Inputs { key, land }).map(Arc::new))),
        (Step::Survey | Step::Mesh, None, own @ [_core, ..]) => {
            let (water_changes, make_payload) = for_mesh.expect("a mesh job runs only for a caller that requested it");
            let chunk = generator.stitched(key, own, &parent, land, stroke_layer, &water_changes);
            Output::Delivered(make_payload(&Stitched { hollows, ..chunk }))
        }
        (Step::Load, None, []) => cache.and_then(|cache| cache.load(key)).map_or(Output::NotCached, Output::Delivered),
        _ => unreachable!("the gate of {task:?} gives other inputs than its stage takes"),
    })
}

//! Keeps a static body for each square cell of ground near a body or the viewer. A cell has the very triangles that are
//! drawn there, and the hulls of the props that stand in it. Cells are small, so that one takes little time to build.

use crate::convert::{clockwise, transform_of, vectors};
use crate::drawing::{Chunk, Stage};
use crate::placement::Placement;
use godot::classes::physics_server_3d::{BodyMode, BodyState};
use godot::classes::{ConvexPolygonShape3D, PhysicsServer3D, Shape3D};
use godot::prelude::*;
use std::collections::HashMap;
use std::time::Instant;
use thalweg_engine::Model;
use thalweg_engine::assets::Assets;

const CELL_M: f64 = 4.0;
/// Cells are built along the way that a body will take in this time, up to this distance.
const LOOKAHEAD_S: f64 = 0.25;
const MAX_LOOKAHEAD_M: f64 = 48.0;
/// A cell is freed once nothing has been near it for this many steps.
const IDLE_STEPS: u64 = 30;
/// A step frees up to this many idle cells, plus the share of them that would free all in `FREEING_STEPS`.
const MIN_FREED: usize = 4;
const FREEING_STEPS: usize = 30;

type CellKey = [i64; 2];

fn key_at(at: [f64; 2]) -> CellKey {
    at.map(|metres| (metres / CELL_M).floor() as i64)
}

fn corner_of(key: CellKey) -> [f64; 2] {
    key.map(|cells| cells as f64 * CELL_M)
}

/// Where the cells' bodies are, and what they collide with.
#[derive(Clone, Copy, PartialEq)]
pub struct Space {
    pub placement: Placement,
    pub space: Rid,
    pub layers: u32,
    /// The node that a ray or a body reports as what it has hit.
    pub collider: InstanceId,
}

/// The square around something in which it needs collision.
pub struct Surroundings {
    pub position: [f64; 3],
    pub velocity: [f32; 3],
    pub distance_m: f64,
}

struct Cell {
    body: Rid,
    ground: Rid,
    /// The number of the chunk that it was cut from.
    chunk: u64,
    wanted_in_step: u64,
}

impl Drop for Cell {
    fn drop(&mut self) {
        [self.body, self.ground].into_iter().for_each(|rid| PhysicsServer3D::singleton().free_rid(rid));
    }
}

pub struct Cells {
    cells: HashMap<CellKey, Cell>,
    /// By model and variant.
    hulls: HashMap<(Model, usize), Vec<Gd<Shape3D>>>,
    space: Space,
    step: u64,
}

impl Cells {
    pub fn new(assets: &Assets, space: Space) -> Self {
        let hull = |collider: &thalweg_engine::TriangleMesh| {
            let mut shape = ConvexPolygonShape3D::new_gd();
            shape.set_points(&vectors(&collider.positions));
            shape.upcast()
        };
        let hulls = assets
            .models
            .iter()
            .map(|asset| ((asset.model, asset.variant), asset.colliders.iter().map(hull).collect()));
        Self { cells: HashMap::new(), hulls: hulls.collect(), space, step: 0 }
    }

    pub fn count(&self) -> usize {
        self.cells.len()
    }

    /// The number of the chunk whose ground there is to collide with at an x and z.
    pub fn chunk_at(&self, at: [f64; 2]) -> Option<u64> {
        self.cells.get(&key_at(at)).map(|cell| cell.chunk)
    }

    pub fn set_space(&mut self, space: Space) {
        if std::mem::replace(&mut self.space, space) != space {
            self.cells.iter().for_each(|(key, cell)| self.place(*key, cell.body));
        }
    }

    /// Begins a physics step, and frees the cells that nothing has been near for a while.
    pub fn begin_step(&mut self) {
        self.step += 1;
        let idle = |cell: &Cell| cell.wanted_in_step + IDLE_STEPS < self.step;
        let mut room = MIN_FREED + self.cells.values().filter(|cell| idle(cell)).count() / FREEING_STEPS;
        self.cells.retain(|_, cell| {
            let is_freed = room > 0 && idle(cell);
            room -= usize::from(is_freed);
            !is_freed
        });
    }

    /// Keeps the wanted cells, and returns those that are missing or out of date, the nearest first.
    pub fn want(&mut self, wanted: impl Iterator<Item = Surroundings>, stage: &Stage) -> Vec<CellKey> {
        let mut outdated: Vec<(f64, CellKey)> = Vec::new();
        for Surroundings { position: [x, _, z], velocity: [east, _, south], distance_m } in wanted {
            let ahead =
                [east, south].map(|speed| (f64::from(speed) * LOOKAHEAD_S).clamp(-MAX_LOOKAHEAD_M, MAX_LOOKAHEAD_M));
            let first = key_at([x - distance_m + ahead[0].min(0.0), z - distance_m + ahead[1].min(0.0)]);
            let last = key_at([x + distance_m + ahead[0].max(0.0), z + distance_m + ahead[1].max(0.0)]);
            for key in (first[1]..=last[1]).flat_map(|row| (first[0]..=last[0]).map(move |column| [column, row])) {
                let mut cell = self.cells.get_mut(&key);
                if cell.as_mut().is_some_and(|cell| std::mem::replace(&mut cell.wanted_in_step, self.step) == self.step)
                {
                    continue;
                }
                let [west, north] = corner_of(key);
                if stage
                    .finest_at([west, north])
                    .is_some_and(|(number, _)| cell.is_none_or(|cell| cell.chunk != number))
                {
                    outdated.push(((west + CELL_M / 2.0 - x).hypot(north + CELL_M / 2.0 - z), key));
                }
            }
        }
        outdated.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        outdated.into_iter().map(|(_, key)| key).collect()
    }

    /// Builds one of these cells, and more until the deadline. Returns whether it built all.
    pub fn build_until(&mut self, deadline: Instant, keys: Vec<CellKey>, stage: &Stage) -> bool {
        for key in keys {
            let Some((number, chunk)) = stage.finest_at(corner_of(key)) else { continue };
            if self.chunk_at(corner_of(key)) != Some(number) {
                let cell = self.build(key, number, chunk, stage);
                self.cells.insert(key, cell);
                if Instant::now() > deadline {
                    return false;
                }
            }
        }
        true
    }

    fn build(&self, key: CellKey, number: u64, chunk: &Chunk, stage: &Stage) -> Cell {
        let mesh = &chunk.mesh;
        let [west, north] = [0, 1].map(|axis| (corner_of(key)[axis] - mesh.key.origin_m()[axis]) as f32);
        let [east, south] = [west, north].map(|metres| metres + CELL_M as f32);
        let corner = Vector3::new(west, 0.0, north);
        let mut faces = Vec::new();
        for part in [&mesh.ground, &mesh.cave].map(|rock| rock.clipped([west, north], [east, south])) {
            faces.extend(
                clockwise(&part.indices).map(|index| Vector3::from_array(part.positions[index as usize]) - corner),
            );
        }
        let mut data = VarDictionary::new();
        data.set("faces", &PackedVector3Array::from(&faces[..]));
        data.set("backface_collision", false);

        let mut server = PhysicsServer3D::singleton();
        let cell = Cell {
            body: server.body_create(),
            ground: server.concave_polygon_shape_create(),
            chunk: number,
            wanted_in_step: self.step,
        };
        server.shape_set_data(cell.ground, &data.to_variant());
        server.body_set_mode(cell.body, BodyMode::STATIC);
        server.body_add_shape(cell.body, cell.ground);
        let mut add = |shape: &Gd<Shape3D>, transform: Transform3D| {
            server.body_add_shape_ex(cell.body, shape.get_rid()).transform(transform).done()
        };
        for prop in mesh
            .props
            .iter()
            .filter(|prop| (west..east).contains(&prop.position[0]) && (north..south).contains(&prop.position[2]))
        {
            let own = stage.stand_in(prop.model()).filter(|stand_in| !stand_in.shapes.is_empty());
            let hulls = self.hulls.get(&(prop.model(), prop.variant())).map_or(&[][..], Vec::as_slice);
            if own.is_none() && hulls.is_empty() {
                continue;
            }
            // Physics engines scale a shape only uniformly.
            let Transform3D { basis, origin } = transform_of(prop);
            let transform = Transform3D::new(basis.orthonormalized() * basis.col_b().length(), origin - corner);
            match own {
                // On the finest level, a live scene is there as real nodes, with its own bodies.
                Some(own) if own.live.is_some() && mesh.key.level == 0 => {}
                Some(own) => own.shapes.iter().for_each(|(shape, part)| add(shape, transform * *part)),
                None => hulls.iter().for_each(|hull| add(hull, transform)),
            }
        }
        self.place(key, cell.body);
        cell
    }

    fn place(&self, key: CellKey, body: Rid) {
        let Space { placement, space, layers, collider } = self.space;
        let mut server = PhysicsServer3D::singleton();
        server.body_set_state(body, BodyState::TRANSFORM, &placement.at(corner_of(key)).to_variant());
        server.body_set_collision_layer(body, layers);
        server.body_set_collision_mask(body, 0);
        server.body_attach_object_instance_id(body, collider.to_i64() as u64);
        server.body_set_space(body, space);
    }
}

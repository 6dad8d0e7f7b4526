//! The stages of a chunk, and the gate in front of each.

use crate::terrain::continent::ContinentId;
use crate::terrain::grid::{ChunkKey, ROOT_LEVEL, SKETCH_LEVEL};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Noise,
    Erosion,
    NorthEdge,
    EastEdge,
    /// The chunk's north-east corner.
    Corner,
    Mesh,
    /// The one stage that runs on the main thread, under the frame's budget.
    Upload,
    /// Not a chunk's stage but a continent's only one.
    Continent,
}

pub const STAGES: usize = 8;
/// Continents are filed beside chunks, on a level that no chunk has.
pub const CONTINENT_LEVEL: u8 = 20;
/// And their sketches on the next.
pub const SKETCHED_CONTINENT_LEVEL: u8 = 21;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Task {
    pub stage: Stage,
    pub key: ChunkKey,
}

impl Task {
    pub fn continent(id: ContinentId) -> Self {
        Self { stage: Stage::Continent, key: ChunkKey::new(CONTINENT_LEVEL, id.x, id.z) }
    }

    fn sketch(id: ContinentId) -> Self {
        Self { stage: Stage::Continent, key: ChunkKey::new(SKETCHED_CONTINENT_LEVEL, id.x, id.z) }
    }
}

/// A stage of the chunk this many steps east and south.
type Need = (Stage, i32, i32);

use Stage::{Corner, EastEdge, Erosion, Mesh, Noise, NorthEdge, Upload};

struct Gate {
    /// On the chunk's own level. Where they are pasted together, this is the order.
    beside: &'static [Need],
    /// Whether it needs [`UNDER`] from the parent level, and the continents that it touches.
    land: bool,
}

/// The stitched parent level around the one parent corner that a chunk touches, counted from that
/// corner's owner. A chunk and its apron fit inside these pieces, so a chunk needs four parents, not nine.
#[rustfmt::skip]
const UNDER: &[Need] = &[
    (Erosion, 0, 0), (Erosion, 1, 0), (Erosion, 0, -1), (Erosion, 1, -1),
    (EastEdge, 0, 0), (EastEdge, 0, -1), (NorthEdge, 0, 0), (NorthEdge, 1, 0),
    (Corner, 0, 0),
];

/// The gate table. The strips have a gate each, so a mesh needs eight neighbours and no second ring.
#[rustfmt::skip]
fn gate(stage: Stage) -> Gate {
    match stage {
        Stage::Continent => Gate { land: false, beside: &[] },
        Noise     => Gate { land: true,  beside: &[] },
        Erosion   => Gate { land: false, beside: &[(Noise, 0, 0)] },
        NorthEdge => Gate { land: false, beside: &[(Erosion, 0, -1), (Erosion, 0, 0)] },
        EastEdge  => Gate { land: false, beside: &[(Erosion, 0, 0), (Erosion, 1, 0)] },
        Corner    => Gate { land: false, beside: &[(NorthEdge, 0, 0), (NorthEdge, 1, 0)] },
        Mesh      => Gate { land: true,  beside: &[
            (Erosion, 0, 0),
            (EastEdge, 0, 0), (EastEdge, -1, 0), (NorthEdge, 0, 0), (NorthEdge, 0, 1),
            (Corner, 0, 0), (Corner, -1, 0), (Corner, 0, 1), (Corner, -1, 1),
        ] },
        Upload    => Gate { land: false, beside: &[(Mesh, 0, 0)] },
    }
}

/// Everything that must be done before `task` may run, which is also all that it reads.
pub fn prerequisites(task: Task, continents: impl FnOnce(ChunkKey) -> Vec<ContinentId>) -> Vec<Task> {
    let gate = gate(task.stage);
    let key = task.key;
    let from = |owner: ChunkKey| move |&(stage, east, south): &Need| Task { stage, key: owner.step(east, south) };
    let mut tasks = Vec::new();
    if gate.land {
        let solve = if key.level < SKETCH_LEVEL { Task::continent } else { Task::sketch };
        tasks.extend(continents(key).into_iter().map(solve));
        if key.level < ROOT_LEVEL {
            tasks.extend(UNDER.iter().map(from(key.step(1, 1).parent().step(-1, 0))));
        }
    }
    tasks.extend(gate.beside.iter().map(from(key)));
    tasks
}

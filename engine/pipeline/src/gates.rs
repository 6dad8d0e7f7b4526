//! The gate in front of each step: what must be done before it may run.

use crate::task::Step::{Corner, EastEdge, Erosion, Mesh, Noise, NorthEdge, Sculpt, Solve};
use crate::task::{Step, Subject, Task};
use thalweg_edits::Edits;
use thalweg_kernels::grid::{APRON, ChunkKey, PROXY_LEVEL, Pyramid, ROOT_LEVEL};
use thalweg_landforms::Landform;
use thalweg_stages::strokes::needs::Needs;

/// A step of the chunk this many chunks east and south.
type Need = (Step, i32, i32);

struct Gate {
    /// On the chunk's own level. Where they are pasted together, this is the order.
    beside: &'static [Need],
    /// Whether it needs [`UNDER`] from the parent level, and the regions that it touches.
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

/// The gate table. A region waits for its basis alone. The strips have a gate each, so a mesh needs eight neighbours and no second ring.
#[rustfmt::skip]
fn gate(step: Step) -> Gate {
    match step {
        Solve     => Gate { land: false, beside: &[] },
        Noise     => Gate { land: true,  beside: &[] },
        Erosion   => Gate { land: false, beside: &[(Noise, 0, 0)] },
        NorthEdge => Gate { land: false, beside: &[(Erosion, 0, -1), (Erosion, 0, 0)] },
        EastEdge  => Gate { land: false, beside: &[(Erosion, 0, 0), (Erosion, 1, 0)] },
        Corner    => Gate { land: false, beside: &[(NorthEdge, 0, 0), (NorthEdge, 1, 0)] },
        Sculpt    => Gate { land: false, beside: UNDER },
        Mesh      => Gate { land: true,  beside: &[
            (Erosion, 0, 0),
            (EastEdge, 0, 0), (EastEdge, -1, 0), (NorthEdge, 0, 0), (NorthEdge, 0, 1),
            (Corner, 0, 0), (Corner, -1, 0), (Corner, 0, 1), (Corner, -1, 1),
        ] },
    }
}

/// Everything that must be done before `task` may run, which is also all that it reads. Work that strokes touch also
/// waits for the tiles with their stamps.
pub fn prerequisites(task: Task, landform: &dyn Landform, edits: &Edits) -> Vec<Task> {
    let key = match task.subject {
        Subject::Chunk(key) => key,
        Subject::Region(id) => {
            return Vec::from_iter(landform.regional().and_then(|all| all.parent_region(id)).map(Task::region));
        }
    };
    let gate = gate(task.step);
    let from = |owner: ChunkKey| move |&(step, east, south): &Need| Task::chunk(step, owner.step(east, south));
    let sculpted = match task.step {
        Sculpt => Some(Needs::of_tile(edits, key)),
        Mesh => Needs::of_mesh(edits, key),
        _ => None,
    };
    // Twice the apron, since a parent's samples reach that far.
    let natural = gate.land.then(|| key.rect(2 * APRON).bounds());
    let boxes = natural.into_iter().chain(sculpted.as_ref().map(|needs| needs.surroundings));
    let around = boxes.reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])]);
    let regions = around.map(|around| landform.regions_in(around, key.level >= PROXY_LEVEL));

    let mut tasks: Vec<Task> = regions.into_iter().flatten().map(Task::region).collect();
    if gate.land && key.level < ROOT_LEVEL {
        tasks.extend(UNDER.iter().map(from(key.step(1, 1).parent().step(-1, 0))));
    }
    tasks.extend(gate.beside.iter().map(from(key)));
    tasks.extend(sculpted.into_iter().flat_map(|needs| needs.tiles).map(|tile| Task::chunk(Sculpt, tile)));
    tasks
}

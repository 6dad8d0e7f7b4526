//! Defines the gate of each step: the prerequisites that must be done before the step may run.

use crate::task::Step::{Cave, Corner, EastEdge, Erosion, Load, Mesh, Noise, NorthEdge, Sculpt, Solve, Survey};
use crate::task::{Step, Subject, Task};
use thalweg_edits::Edits;
use thalweg_kernels::grid::{APRON, ChunkKey, PROXY_LEVEL, Pyramid, ROOT_LEVEL};
use thalweg_landforms::Landform;
use thalweg_stages::caves;
use thalweg_stages::strokes::prerequisites::StrokePrerequisites;

/// A step of another chunk, with that chunk's offset east and south, in chunks.
type RelativeTask = (Step, i32, i32);

struct Gate {
    /// The prerequisites on the chunk's own LOD level. Where their patches are pasted together, this is the order.
    same_level: &'static [RelativeTask],
    /// Whether the step needs [`AROUND_CORNER`] from the parent level, and the regions that the chunk touches.
    needs_parents: bool,
}

/// The stitched pieces around one corner, relative to the chunk that owns the corner as its north-east one.
///
/// A chunk touches exactly one corner of its parent. The chunk and its apron fit inside the pieces around that corner,
/// so a chunk needs four parents, not nine.
#[rustfmt::skip]
const AROUND_CORNER: &[RelativeTask] = &[
    (Erosion, 0, 0), (Erosion, 1, 0), (Erosion, 0, -1), (Erosion, 1, -1),
    (EastEdge, 0, 0), (EastEdge, 0, -1), (NorthEdge, 0, 0), (NorthEdge, 1, 0),
    (Corner, 0, 0),
];

/// The gate table. A region waits only for its parent region, and a cave for its regions. The north and east strips
/// have separate gates, so that a mesh needs its eight neighbours and no second ring of chunks.
#[rustfmt::skip]
fn gate(step: Step) -> Gate {
    match step {
        Solve     => Gate { needs_parents: false, same_level: &[] },
        Noise     => Gate { needs_parents: true,  same_level: &[] },
        Erosion   => Gate { needs_parents: false, same_level: &[(Noise, 0, 0)] },
        NorthEdge => Gate { needs_parents: false, same_level: &[(Erosion, 0, -1), (Erosion, 0, 0)] },
        EastEdge  => Gate { needs_parents: false, same_level: &[(Erosion, 0, 0), (Erosion, 1, 0)] },
        Corner    => Gate { needs_parents: false, same_level: &[(NorthEdge, 0, 0), (NorthEdge, 1, 0)] },
        Sculpt    => Gate { needs_parents: false, same_level: AROUND_CORNER },
        Cave      => Gate { needs_parents: false, same_level: &[] },
        Survey    => Gate { needs_parents: false, same_level: &[(Erosion, 0, 0)] },
        Load      => Gate { needs_parents: false, same_level: &[] },
        Mesh      => Gate { needs_parents: true,  same_level: &[
            (Erosion, 0, 0),
            (EastEdge, 0, 0), (EastEdge, -1, 0), (NorthEdge, 0, 0), (NorthEdge, 0, 1),
            (Corner, 0, 0), (Corner, -1, 0), (Corner, 0, 1), (Corner, -1, 1),
        ] },
    }
}

/// Returns every task that must be done before `task` may run. Their products are all that `task` reads. A task that
/// strokes touch also waits for the stamp tiles of those strokes, and in a world that `has_caves` a mesh waits for its
/// chunk's hollows.
pub fn prerequisites(task: Task, landform: &dyn Landform, edits: &Edits, has_caves: bool) -> Vec<Task> {
    let key = match task.subject {
        Subject::Chunk(key) => key,
        Subject::Region(id) => {
            return Vec::from_iter(landform.regional().and_then(|all| all.parent_region(id)).map(Task::region));
        }
    };
    let gate = gate(task.step);
    let from = |owner: ChunkKey| move |&(step, east, south): &RelativeTask| Task::chunk(step, owner.step(east, south));
    let stroke_needs = match task.step {
        Sculpt => Some(StrokePrerequisites::of_tile(edits, key)),
        Mesh => StrokePrerequisites::of_mesh(edits, key),
        _ => None,
    };
    // The margin is twice the apron, because the parent's samples that the chunk reads reach that far.
    let land_bounds = (gate.needs_parents || task.step == Cave).then(|| key.rect(2 * APRON).bounds());
    let boxes = land_bounds.into_iter().chain(stroke_needs.as_ref().map(|needs| needs.surroundings));
    let bounds = boxes.reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])]);
    let regions = bounds.map(|bounds| landform.regions_in(bounds, key.level >= PROXY_LEVEL));

    let mut tasks: Vec<Task> = regions.into_iter().flatten().map(Task::region).collect();
    if gate.needs_parents && key.level < ROOT_LEVEL {
        tasks.extend(AROUND_CORNER.iter().map(from(key.step(1, 1).parent().step(-1, 0))));
    }
    tasks.extend(gate.same_level.iter().map(from(key)));
    tasks.extend((has_caves && task.step == Mesh && key.level <= caves::LAST_LEVEL).then_some(Task::chunk(Cave, key)));
    tasks.extend(stroke_needs.into_iter().flat_map(|needs| needs.tiles).map(|tile| Task::chunk(Sculpt, tile)));
    tasks
}

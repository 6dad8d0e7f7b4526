//! The chunk table: what each chunk has, what is wanted of it, and which job may run next.
//!
//! It is generic over what the stages produce and starts no threads, so a simulation can drive it.

use super::stage::{self, STAGES, Stage, Task};
use crate::jobs::Priority;
use crate::profile::stalls::Cause;
use crate::terrain::continent::ContinentId;
use crate::terrain::grid::ChunkKey;
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A job that fails this often is given up, along with all that waits for it.
const ATTEMPTS: u8 = 3;

/// A request. A mesh is delivered once for each ticket.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Want {
    pub task: Task,
    pub ticket: u64,
    pub priority: Priority,
}

/// A slot, and which of its occupants is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Handle {
    slot: u32,
    generation: u32,
}

/// Names a job that is out with the workers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct JobId {
    pub task: Task,
    pub ticket: u64,
    handle: Handle,
}

/// A wanted mesh that is not there yet.
#[derive(Debug, Clone, Copy)]
pub struct Wait {
    pub key: ChunkKey,
    /// The stage that its own chunk has come to.
    pub stage: Stage,
    pub cause: Cause,
}

pub struct Job<P> {
    pub id: JobId,
    pub priority: Priority,
    /// The products of the task's prerequisites, in the gate table's order.
    pub inputs: Vec<P>,
}

enum State<P> {
    Missing {
        failures: u8,
    },
    Running {
        failures: u8,
    },
    Done {
        product: P,
        bytes: usize,
    },
    /// A mesh that has gone to the one who asked for it.
    Delivered {
        ticket: u64,
    },
}

struct Slot<P> {
    key: ChunkKey,
    generation: u32,
    /// The last plan that needed anything of this chunk.
    needed_in: u64,
    states: [State<P>; STAGES],
    /// Each stage's place in that plan, if it has one.
    nodes: [Option<u32>; STAGES],
}

/// A task that the current plan still needs.
struct Node {
    slot: u32,
    stage: Stage,
    /// The most urgent want that needs it, whose priority it inherits.
    want: u32,
    inputs: Vec<(u32, Stage)>,
    missing: usize,
    dependents: Vec<u32>,
}

pub struct Table<P> {
    continents: Box<dyn Fn(ChunkKey) -> Vec<ContinentId> + Send>,
    slots: Vec<Slot<P>>,
    vacant: Vec<u32>,
    by_key: HashMap<ChunkKey, u32>,
    bytes: usize,
    plan: u64,
    wants: Vec<Want>,
    /// Each after its prerequisites, and those of more urgent wants first: a lower index runs sooner.
    nodes: Vec<Node>,
    ready: BinaryHeap<Reverse<u32>>,
}

impl<P: Clone> Table<P> {
    pub fn new(continents: impl Fn(ChunkKey) -> Vec<ContinentId> + Send + 'static) -> Self {
        let (slots, vacant, by_key, wants, nodes, ready) = Default::default();
        Self { continents: Box::new(continents), slots, vacant, by_key, bytes: 0, plan: 0, wants, nodes, ready }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn chunks(&self) -> usize {
        self.by_key.len()
    }

    pub fn is_done(&self, task: Task) -> bool {
        self.by_key
            .get(&task.key)
            .is_some_and(|slot| matches!(self.slots[*slot as usize].states[task.stage as usize], State::Done { .. }))
    }

    /// Replaces what is wanted, most urgent first. Work that nothing wants any more is forgotten.
    pub fn plan(&mut self, wants: Vec<Want>) {
        self.plan += 1;
        self.nodes.clear();
        self.ready.clear();
        self.wants = wants;
        for want in 0..self.wants.len() {
            self.demand(self.wants[want].task, want as u32);
        }
    }

    fn slot_for(&mut self, key: ChunkKey) -> u32 {
        let index = *self.by_key.entry(key).or_insert_with(|| {
            let index = self.vacant.pop().unwrap_or(self.slots.len() as u32);
            let generation = self.slots.get(index as usize).map_or(0, |old| old.generation);
            let states = std::array::from_fn(|_| State::Missing { failures: 0 });
            let slot = Slot { key, generation, needed_in: 0, states, nodes: [None; STAGES] };
            match self.slots.get_mut(index as usize) {
                Some(old) => *old = slot,
                None => self.slots.push(slot),
            }
            index
        });
        let slot = &mut self.slots[index as usize];
        if slot.needed_in != self.plan {
            slot.needed_in = self.plan;
            slot.nodes = [None; STAGES];
        }
        index
    }

    /// Adds `task` and whatever it lacks to the plan. Returns its slot, and its node unless it is done.
    fn demand(&mut self, task: Task, want: u32) -> (u32, Option<u32>) {
        let index = self.slot_for(task.key);
        let stage = task.stage;
        let slot = &mut self.slots[index as usize];
        match slot.states[stage as usize] {
            _ if slot.nodes[stage as usize].is_some() => return (index, slot.nodes[stage as usize]),
            State::Done { .. } => return (index, None),
            State::Delivered { ticket } if ticket == self.wants[want as usize].ticket => return (index, None),
            State::Delivered { .. } => slot.states[stage as usize] = State::Missing { failures: 0 },
            State::Missing { .. } | State::Running { .. } => {}
        }
        // A running job's inputs are kept as well, in case it has to run again.
        let needs = stage::prerequisites(task, &self.continents);
        let found: Vec<(u32, Option<u32>)> = needs.iter().map(|need| self.demand(*need, want)).collect();
        let node = self.nodes.len() as u32;
        let mut missing = 0;
        for before in found.iter().filter_map(|(_, before)| *before) {
            self.nodes[before as usize].dependents.push(node);
            missing += 1;
        }
        let inputs = found.iter().zip(needs).map(|((slot, _), need)| (*slot, need.stage)).collect();
        self.nodes.push(Node { slot: index, stage, want, inputs, missing, dependents: Vec::new() });
        self.slots[index as usize].nodes[stage as usize] = Some(node);
        self.offer(node);
        (index, Some(node))
    }

    fn state(&self, node: &Node) -> &State<P> {
        &self.slots[node.slot as usize].states[node.stage as usize]
    }

    fn is_ready(&self, node: &Node) -> bool {
        node.missing == 0 && matches!(self.state(node), State::Missing { failures } if *failures < ATTEMPTS)
    }

    fn offer(&mut self, node: u32) {
        if self.is_ready(&self.nodes[node as usize]) {
            self.ready.push(Reverse(node));
        }
    }

    /// The most urgent job whose gate is open.
    pub fn next_job(&mut self) -> Option<Job<P>> {
        let node = loop {
            let node = &self.nodes[self.ready.pop()?.0 as usize];
            if self.is_ready(node) {
                break node;
            }
        };
        let product = |&(slot, stage): &(u32, Stage)| match &self.slots[slot as usize].states[stage as usize] {
            State::Done { product, .. } => product.clone(),
            _ => unreachable!("{:?} was let through its gate without its {stage:?}", node.stage),
        };
        let inputs = node.inputs.iter().map(product).collect();
        let slot = &mut self.slots[node.slot as usize];
        let want = self.wants[node.want as usize];
        if let State::Missing { failures } = slot.states[node.stage as usize] {
            slot.states[node.stage as usize] = State::Running { failures };
        }
        let task = Task { stage: node.stage, key: slot.key };
        let handle = Handle { slot: node.slot, generation: slot.generation };
        Some(Job { id: JobId { task, ticket: want.ticket, handle }, priority: want.priority, inputs })
    }

    /// Puts a job's stage into the state that `next` gives. A job whose chunk was evicted is dropped.
    fn settle(&mut self, id: JobId, next: impl FnOnce(u8) -> State<P>) {
        let slot = &mut self.slots[id.handle.slot as usize];
        let stage = id.task.stage as usize;
        let State::Running { failures } = slot.states[stage] else { return };
        if slot.generation != id.handle.generation {
            return;
        }
        let node = slot.nodes[stage].filter(|_| slot.needed_in == self.plan);
        slot.states[stage] = next(failures);
        match (&slot.states[stage], node) {
            (State::Done { bytes, .. }, _) => self.bytes += bytes,
            (State::Delivered { ticket }, Some(node))
                if *ticket != self.wants[self.nodes[node as usize].want as usize].ticket =>
            {
                slot.states[stage] = State::Missing { failures: 0 };
            }
            _ => {}
        }
        let done = matches!(slot.states[stage], State::Done { .. });
        if done && id.task.stage == Stage::Erosion {
            // Nothing else reads the noise.
            self.bytes -= release(&mut slot.states[Stage::Noise as usize]);
        }
        let Some(node) = node else { return };
        self.offer(node);
        for dependent in if done { std::mem::take(&mut self.nodes[node as usize].dependents) } else { Vec::new() } {
            self.nodes[dependent as usize].missing -= 1;
            self.offer(dependent);
        }
    }

    pub fn finish(&mut self, id: JobId, product: P, bytes: usize) {
        self.settle(id, |_| State::Done { product, bytes });
    }

    pub fn deliver(&mut self, id: JobId) {
        self.settle(id, |_| State::Delivered { ticket: id.ticket });
    }

    /// Takes back a job that never ran.
    pub fn recall(&mut self, id: JobId) {
        self.settle(id, |failures| State::Missing { failures });
    }

    /// Returns whether the job is given up.
    pub fn fail(&mut self, id: JobId) -> bool {
        let mut given_up = false;
        self.settle(id, |failures| {
            given_up = failures + 1 >= ATTEMPTS;
            State::Missing { failures: failures + 1 }
        });
        given_up
    }

    /// Drops the chunks that the plan does not need: all that `keep` refuses, then the longest unused
    /// until no more than `budget_bytes` are held.
    pub fn evict(&mut self, keep: &dyn Fn(ChunkKey) -> bool, budget_bytes: usize) {
        let idle = self.by_key.values().map(|index| (self.slots[*index as usize].needed_in, *index));
        let mut idle: Vec<(bool, u64, u32)> = idle
            .filter(|(plan, _)| *plan != self.plan)
            .map(|(plan, index)| (keep(self.slots[index as usize].key), plan, index))
            .collect();
        idle.sort_unstable();
        for (kept, _, index) in idle {
            let slot = &mut self.slots[index as usize];
            let empty =
                slot.states.iter().all(|state| matches!(state, State::Missing { .. } | State::Delivered { .. }));
            if !kept || empty || self.bytes > budget_bytes {
                self.bytes -= slot.states.iter_mut().map(release).sum::<usize>();
                slot.generation += 1;
                self.by_key.remove(&slot.key);
                self.vacant.push(index);
            }
        }
    }

    /// For a new owner, whose tickets count from the start.
    pub fn forget_deliveries(&mut self) {
        self.plan(Vec::new());
        self.slots.iter_mut().for_each(|slot| slot.states[Stage::Mesh as usize] = State::Missing { failures: 0 });
    }

    /// How many tasks of each stage are still to be done.
    pub fn pending(&self) -> [usize; STAGES] {
        let mut counts = [0; STAGES];
        for node in
            self.nodes.iter().filter(|node| matches!(self.state(node), State::Missing { .. } | State::Running { .. }))
        {
            let eroded = matches!(self.slots[node.slot as usize].states[Stage::Erosion as usize], State::Done { .. });
            counts[node.stage as usize] += usize::from(!(node.stage == Stage::Noise && eroded));
        }
        counts
    }

    /// Why each wanted mesh is not there yet. If a job that it waits for is with the workers, the cause
    /// is the gate that leads to that job; if none is, more urgent work is in the way.
    pub fn waits(&self) -> Vec<Wait> {
        // For each node, the chunk of a running job that it waits for; the coarsest, if there are several.
        let mut behind: Vec<Option<ChunkKey>> = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if matches!(self.state(node), State::Running { .. }) {
                behind[index] = behind[index].max(Some(self.slots[node.slot as usize].key));
            }
            for dependent in &node.dependents {
                behind[*dependent as usize] = behind[*dependent as usize].max(behind[index]);
            }
        }
        let cause = |(node, behind): (&Node, Option<ChunkKey>)| {
            let key = self.slots[node.slot as usize].key;
            let cause = match behind {
                Some(running) if running.level > key.level => Cause::Parent,
                Some(running) if running != key => Cause::Neighbour,
                _ => Cause::WorkersBusy,
            };
            let done =
                |stage: &Stage| matches!(self.slots[node.slot as usize].states[*stage as usize], State::Done { .. });
            let order = [Stage::Noise, Stage::Erosion, Stage::NorthEdge, Stage::Corner, Stage::Mesh];
            let stage = order[order.iter().rposition(done).map_or(0, |last| last + 1).min(order.len() - 1)];
            (node.stage == Stage::Mesh).then_some(Wait { key, stage, cause })
        };
        self.nodes.iter().zip(behind).filter_map(cause).collect()
    }
}

/// Empties a state, and returns the bytes that it held.
fn release<P>(state: &mut State<P>) -> usize {
    match std::mem::replace(state, State::Missing { failures: 0 }) {
        State::Done { bytes, .. } => bytes,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mesh(level: u8, x: i32, priority: Priority) -> Want {
        Want { task: Task { stage: Stage::Mesh, key: ChunkKey::new(level, x, 0) }, ticket: 1, priority }
    }

    fn planned(wants: Vec<Want>) -> Table<()> {
        let mut table = Table::new(|_| Vec::new());
        table.plan(wants);
        table
    }

    /// Runs jobs until `stop` picks one, which is left running. Returns all that were started.
    fn run_until(table: &mut Table<()>, stop: impl Fn(Task) -> bool) -> Vec<Job<()>> {
        let mut started = Vec::new();
        while let Some(job) = table.next_job() {
            let id = job.id;
            started.push(job);
            match id.task.stage {
                _ if stop(id.task) => break,
                Stage::Mesh => table.deliver(id),
                _ => table.finish(id, (), 1),
            }
        }
        started
    }

    #[test]
    fn a_mesh_needs_nine_eroded_chunks_on_each_level_and_no_second_ring() {
        let jobs = run_until(&mut planned(vec![mesh(0, 77, Priority::Urgent)]), |_| false);
        let eroded = |level: u8| {
            jobs.iter().filter(|job| job.id.task.stage == Stage::Erosion && job.id.task.key.level == level).count()
        };
        assert_eq!((0..=9).map(eroded).collect::<Vec<_>>(), [9, 9, 9, 9, 9, 9, 9, 9, 9, 0]);
    }

    #[test]
    fn prerequisites_inherit_the_priority_of_what_waits_and_follow_a_new_plan() {
        let near = mesh(0, 0, Priority::Urgent);
        let far = mesh(8, 50, Priority::Low);
        let mut table = planned(vec![near, far]);
        let first = run_until(&mut table, |task| task.key.level == 3);
        assert!(first.iter().all(|job| job.priority == Priority::Urgent && job.id.task.key.x < 40));
        table.plan(vec![Want { priority: Priority::High, ..far }]);
        let rest = run_until(&mut table, |_| false);
        assert_eq!(rest.last().unwrap().id.task, far.task);
        assert!(
            rest.iter().all(|job| job.priority == Priority::High && job.id.task.key.x > 40),
            "stale work still ran"
        );
    }

    #[test]
    fn a_wait_is_blamed_on_the_gate_that_leads_to_the_running_job() {
        let own = mesh(7, 0, Priority::Urgent);
        let other = mesh(8, 50, Priority::Low);
        let causes = |stop: &dyn Fn(Task) -> bool| {
            let mut table = planned(vec![own, other]);
            run_until(&mut table, stop);
            table.waits().iter().map(|wait| wait.cause).collect::<Vec<_>>()
        };
        assert_eq!(causes(&|task| task.key.level == 8), [Cause::Parent, Cause::WorkersBusy]);
        assert_eq!(causes(&|task| task.key == own.task.key.step(1, 0)), [Cause::Neighbour, Cause::WorkersBusy]);
    }

    #[test]
    fn a_job_that_keeps_failing_is_given_up_and_blocks_only_what_needs_it() {
        let mut table = planned(vec![mesh(8, 0, Priority::Urgent), mesh(8, 50, Priority::Low)]);
        let given_up = [(); ATTEMPTS as usize].map(|()| table.next_job().is_some_and(|job| table.fail(job.id)));
        assert_eq!(given_up, [false, false, true]);
        let meshed = run_until(&mut table, |_| false).into_iter().filter(|job| job.id.task.stage == Stage::Mesh);
        assert_eq!(meshed.map(|job| job.id.task.key.x).collect::<Vec<_>>(), [50]);
    }
}

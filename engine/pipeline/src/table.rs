//! The chunk table: what each chunk and region has, what is wanted of it, and which job may run next.
//!
//! It is generic over what the steps produce, and starts no threads.

use crate::gates;
use crate::messages::Wait;
use crate::stage::Stage;
use crate::task::{STEPS, Step, Subject, Task, Ticket, Want};
use hashbrown::{HashMap, HashSet};
use slotmap::{DefaultKey as SlotKey, SlotMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use thalweg_edits::{Edits, differences};
use thalweg_jobs::Priority;
use thalweg_landforms::Landform;
use thalweg_profiling::stall::Cause;
use thalweg_stages::edited::needs::touches_tile;

/// A job that fails this often is given up, along with all that waits for it.
const ATTEMPTS: u8 = 3;
/// Coarser chunks, and regions, are spared no longer than this level, or a long journey would fill the memory with them.
const MOST_SPARED_LEVEL: u8 = 5;

/// Names a job that is out with the workers. If its slot is evicted meanwhile, it names nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct JobId {
    pub task: Task,
    pub ticket: Ticket,
    slot: SlotKey,
}

pub struct Job<P> {
    pub id: JobId,
    pub priority: Priority,
    /// The products of the task's prerequisites, in the gate table's order.
    pub inputs: Vec<P>,
    /// What the same task gave for other edits.
    pub earlier: Option<P>,
    pub edits: Edits,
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
        ticket: Ticket,
    },
}

impl<P> State<P> {
    const UNTRIED: Self = Self::Missing { failures: 0 };

    fn is_done(&self) -> bool {
        matches!(self, Self::Done { .. })
    }

    fn product(&self) -> Option<&P> {
        if let Self::Done { product, .. } = self { Some(product) } else { None }
    }

    fn bytes(&self) -> usize {
        if let Self::Done { bytes, .. } = self { *bytes } else { 0 }
    }
}

struct Slot<P> {
    subject: Subject,
    /// The last plan that needed anything of it.
    needed_in: u64,
    states: [State<P>; STEPS],
    /// Each step's place in that plan, if it has one.
    nodes: [Option<u32>; STEPS],
    /// Its tile of stamps for other edits, from which the next is made.
    earlier: State<P>,
    /// The edits have changed under the job that is making its tile.
    is_overtaken: bool,
    /// The prerequisites of its mesh and its tile, for the edits in force. Among many strokes they are dear to find.
    gates: Vec<(Step, Vec<Task>)>,
}

impl<P> Slot<P> {
    fn new(subject: Subject) -> Self {
        let states = [State::UNTRIED; STEPS];
        Self {
            subject,
            needed_in: 0,
            states,
            nodes: [None; STEPS],
            earlier: State::UNTRIED,
            is_overtaken: false,
            gates: Vec::new(),
        }
    }

    fn all_states(&self) -> impl Iterator<Item = &State<P>> {
        self.states.iter().chain([&self.earlier])
    }

    /// Its tile is for other edits than those in force.
    fn outdate(&mut self) {
        match &mut self.states[Step::Sculpt as usize] {
            State::Running { .. } => self.is_overtaken = true,
            done @ State::Done { .. } => self.earlier = std::mem::replace(done, State::UNTRIED),
            missing => *missing = State::UNTRIED,
        }
    }

    /// How long it has gone unused, for its kind. Each coarser level is needed half as often, and over more ground.
    fn staleness(&self, plan: u64) -> u64 {
        let level = match self.subject {
            Subject::Chunk(key) => key.level.min(MOST_SPARED_LEVEL),
            Subject::Region(_) => MOST_SPARED_LEVEL,
        };
        (plan - self.needed_in) << (MOST_SPARED_LEVEL - level)
    }

    fn has(&self, step: Step) -> bool {
        self.states[step as usize].is_done()
    }

    fn is_empty(&self) -> bool {
        self.all_states().all(|state| matches!(state, State::Missing { .. } | State::Delivered { .. }))
    }

    /// The stage after the last that it has been through.
    fn next_stage(&self) -> Stage {
        const ORDER: [Step; 5] = [Step::Noise, Step::Erosion, Step::NorthEdge, Step::Corner, Step::Mesh];
        let last_done = ORDER[..ORDER.len() - 1].iter().rposition(|step| self.has(*step));
        ORDER[last_done.map_or(0, |last| last + 1)].stage()
    }
}

/// A task that the current plan still needs.
struct Node {
    slot: SlotKey,
    step: Step,
    /// The most urgent want that needs it, whose priority it inherits.
    want: u32,
    inputs: Vec<(SlotKey, Step)>,
    /// How many of those are not done.
    missing: usize,
    dependents: Vec<u32>,
}

pub struct Table<P> {
    landform: Arc<dyn Landform>,
    slots: SlotMap<SlotKey, Slot<P>>,
    by_subject: HashMap<Subject, SlotKey>,
    bytes: usize,
    plan: u64,
    wants: Vec<Want>,
    edits: Edits,
    /// Each after its prerequisites, and those of more urgent wants first: a lower index runs sooner.
    nodes: Vec<Node>,
    ready: BinaryHeap<Reverse<u32>>,
}

impl<P: Clone> Table<P> {
    pub fn new(landform: Arc<dyn Landform>) -> Self {
        Self {
            landform,
            slots: SlotMap::new(),
            by_subject: HashMap::new(),
            bytes: 0,
            plan: 0,
            wants: Vec::new(),
            edits: Edits::new(),
            nodes: Vec::new(),
            ready: BinaryHeap::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn subjects(&self) -> usize {
        self.slots.len()
    }

    pub fn edits(&self) -> &Edits {
        &self.edits
    }

    /// Whether it has been made, or for a mesh delivered on that very ticket.
    pub fn has_met(&self, want: &Want) -> bool {
        let Some(slot) = self.by_subject.get(&want.task.subject) else { return false };
        match &self.slots[*slot].states[want.task.step as usize] {
            State::Delivered { ticket } => *ticket == want.ticket,
            state => state.is_done(),
        }
    }

    /// Replaces what is wanted, most urgent first. Work that nothing wants any more is forgotten.
    pub fn plan(&mut self, wants: Vec<Want>, edits: Edits) {
        if edits != self.edits {
            self.outdate_tiles(&edits);
            self.slots.values_mut().for_each(|slot| slot.gates.clear());
        }
        self.edits = edits;
        self.plan += 1;
        self.nodes.clear();
        self.ready.clear();
        self.wants = wants;
        for want in 0..self.wants.len() {
            self.demand(self.wants[want].task, want as u32);
        }
    }

    fn outdate_tiles(&mut self, edits: &Edits) {
        let changed = differences(&self.edits, edits);
        let has_tile =
            |slot: &&mut Slot<P>| !matches!(slot.states[Step::Sculpt as usize], State::Missing { failures: 0 });
        for slot in self.slots.values_mut().filter(has_tile) {
            if changed.iter().any(|stroke| touches_tile(stroke, slot.subject.label())) {
                slot.outdate();
            }
        }
    }

    /// Makes the slot if need be, and marks it as needed by this plan.
    fn claim(&mut self, subject: Subject) -> SlotKey {
        let key = *self.by_subject.entry(subject).or_insert_with(|| self.slots.insert(Slot::new(subject)));
        let slot = &mut self.slots[key];
        if slot.needed_in != self.plan {
            slot.needed_in = self.plan;
            slot.nodes = [None; STEPS];
        }
        key
    }

    /// Adds `task` and whatever it lacks to the plan. Returns its slot, and its node unless it is done.
    fn demand(&mut self, task: Task, want: u32) -> (SlotKey, Option<u32>) {
        let key = self.claim(task.subject);
        let slot = &mut self.slots[key];
        let step = task.step as usize;
        match slot.states[step] {
            _ if slot.nodes[step].is_some() => return (key, slot.nodes[step]),
            State::Done { .. } => return (key, None),
            State::Delivered { ticket } if ticket == self.wants[want as usize].ticket => return (key, None),
            State::Delivered { .. } => slot.states[step] = State::UNTRIED,
            State::Missing { .. } | State::Running { .. } => {}
        }
        // A running job's inputs are kept as well, in case it has to run again.
        let needs = self.prerequisites(key, task);
        let found: Vec<(SlotKey, Option<u32>)> = needs.iter().map(|need| self.demand(*need, want)).collect();
        let node = self.nodes.len() as u32;
        let mut missing = 0;
        for before in found.iter().filter_map(|(_, before)| *before) {
            self.nodes[before as usize].dependents.push(node);
            missing += 1;
        }
        let inputs = found.iter().zip(needs).map(|((slot, _), need)| (*slot, need.step)).collect();
        self.nodes.push(Node { slot: key, step: task.step, want, inputs, missing, dependents: Vec::new() });
        self.slots[key].nodes[step] = Some(node);
        self.offer(node);
        (key, Some(node))
    }

    fn prerequisites(&mut self, slot: SlotKey, task: Task) -> Vec<Task> {
        let known = &mut self.slots[slot].gates;
        if let Some((_, tasks)) = known.iter().find(|(step, _)| *step == task.step) {
            return tasks.clone();
        }
        let tasks = gates::prerequisites(task, &*self.landform, &self.edits);
        if !self.edits.is_empty() && matches!(task.step, Step::Sculpt | Step::Mesh) {
            known.push((task.step, tasks.clone()));
        }
        tasks
    }

    fn state(&self, node: &Node) -> &State<P> {
        &self.slots[node.slot].states[node.step as usize]
    }

    /// How often it has failed, if it may run now.
    fn readiness(&self, node: &Node) -> Option<u8> {
        match self.state(node) {
            State::Missing { failures } if node.missing == 0 && *failures < ATTEMPTS => Some(*failures),
            _ => None,
        }
    }

    fn offer(&mut self, node: u32) {
        if self.readiness(&self.nodes[node as usize]).is_some() {
            self.ready.push(Reverse(node));
        }
    }

    /// The most urgent job whose gate is open.
    pub fn next_job(&mut self) -> Option<Job<P>> {
        loop {
            let node = &self.nodes[self.ready.pop()?.0 as usize];
            let Some(failures) = self.readiness(node) else { continue };
            let product = |&(slot, step): &(SlotKey, Step)| match &self.slots[slot].states[step as usize] {
                State::Done { product, .. } => product.clone(),
                _ => unreachable!("{:?} was let through its gate without its {step:?}", node.step),
            };
            let inputs = node.inputs.iter().map(product).collect();
            let slot = &mut self.slots[node.slot];
            slot.states[node.step as usize] = State::Running { failures };
            let Want { ticket, priority, .. } = self.wants[node.want as usize];
            let id = JobId { task: Task { step: node.step, subject: slot.subject }, ticket, slot: node.slot };
            let earlier = slot.earlier.product().filter(|_| node.step == Step::Sculpt).cloned();
            return Some(Job { id, priority, inputs, earlier, edits: self.edits.clone() });
        }
    }

    /// Puts a job's step into the state that `next` makes of its failures so far. A job whose slot was evicted is
    /// dropped.
    fn settle(&mut self, id: JobId, next: impl FnOnce(u8) -> State<P>) {
        let Some(slot) = self.slots.get_mut(id.slot) else { return };
        let step = id.task.step as usize;
        let State::Running { failures } = slot.states[step] else { unreachable!("{:?} was not running", id.task) };
        let node = slot.nodes[step].filter(|_| slot.needed_in == self.plan);
        let wanted_ticket = node.map(|node| self.wants[self.nodes[node as usize].want as usize].ticket);
        slot.states[step] = match next(failures) {
            // It has been asked for anew meanwhile.
            State::Delivered { ticket } if wanted_ticket.is_some_and(|wanted| wanted != ticket) => State::UNTRIED,
            state => state,
        };
        self.bytes += slot.states[step].bytes();
        if id.task.step == Step::Sculpt {
            if slot.states[step].is_done() {
                self.bytes -= std::mem::replace(&mut slot.earlier, State::UNTRIED).bytes();
            }
            if std::mem::take(&mut slot.is_overtaken) {
                slot.outdate();
            }
        }
        let is_done = slot.states[step].is_done();
        if is_done && id.task.step == Step::Erosion {
            // Nothing else reads the noise.
            self.bytes -= std::mem::replace(&mut slot.states[Step::Noise as usize], State::UNTRIED).bytes();
        }
        let Some(node) = node else { return };
        if !is_done {
            return self.offer(node);
        }
        for dependent in std::mem::take(&mut self.nodes[node as usize].dependents) {
            self.nodes[dependent as usize].missing -= 1;
            self.offer(dependent);
        }
    }

    pub fn finish(&mut self, id: JobId, product: P, bytes: usize) {
        assert_ne!(id.task.step, Step::Mesh, "a mesh is delivered, and not kept");
        self.settle(id, |_| State::Done { product, bytes });
    }

    pub fn deliver(&mut self, id: JobId) {
        assert_eq!(id.task.step, Step::Mesh, "only a mesh is delivered");
        self.settle(id, |_| State::Delivered { ticket: id.ticket });
    }

    /// Takes back a job that never ran.
    pub fn recall(&mut self, id: JobId) {
        self.settle(id, |failures| State::Missing { failures });
    }

    /// If the job is given up, returns the tickets that wait for it. One that nothing waits for is not given up yet.
    pub fn fail(&mut self, id: JobId) -> Vec<Ticket> {
        let waiting = self.tickets_behind(id);
        let most_failures = if waiting.is_empty() { ATTEMPTS - 1 } else { ATTEMPTS };
        let mut is_given_up = false;
        self.settle(id, |failures| {
            let failures = (failures + 1).min(most_failures);
            is_given_up = failures == ATTEMPTS;
            State::Missing { failures }
        });
        if is_given_up { waiting } else { Vec::new() }
    }

    /// Those of the wants that need a job.
    fn tickets_behind(&self, id: JobId) -> Vec<Ticket> {
        let slot = self.slots.get(id.slot).filter(|slot| slot.needed_in == self.plan);
        let mut open = Vec::from_iter(slot.and_then(|slot| slot.nodes[id.task.step as usize]));
        let mut behind = HashSet::new();
        while let Some(node) = open.pop() {
            let node = &self.nodes[node as usize];
            if behind.insert(Task { step: node.step, subject: self.slots[node.slot].subject }) {
                open.extend(&node.dependents);
            }
        }
        // A mesh that has failed in one caller's last step says nothing of another's.
        let is_anothers = |want: &Want| id.task.step == Step::Mesh && want.ticket != id.ticket;
        self.wants
            .iter()
            .filter(|want| behind.contains(&want.task) && !is_anothers(want))
            .map(|want| want.ticket)
            .collect()
    }

    /// Lets what was given up be tried again, from the next plan on.
    pub fn forget_failures(&mut self) {
        for state in self.slots.values_mut().flat_map(|slot| &mut slot.states) {
            if let State::Missing { failures } = state {
                *failures = 0;
            }
        }
    }

    /// Drops what the plan does not need: all that `keep` refuses, then the stalest until no more than
    /// `budget_bytes` are held.
    pub fn evict(&mut self, keep: &dyn Fn(Subject) -> bool, budget_bytes: usize) {
        let idle = self.slots.iter().filter(|(_, slot)| slot.needed_in != self.plan);
        let mut idle: Vec<(bool, Reverse<u64>, SlotKey)> =
            idle.map(|(key, slot)| (keep(slot.subject), Reverse(slot.staleness(self.plan)), key)).collect();
        idle.sort_unstable();
        for (is_kept, _, key) in idle {
            if is_kept && !self.slots[key].is_empty() && self.bytes <= budget_bytes {
                continue;
            }
            let Some(slot) = self.slots.remove(key) else { continue };
            self.bytes -= slot.all_states().map(State::bytes).sum::<usize>();
            self.by_subject.remove(&slot.subject);
        }
    }

    /// How many tasks of each stage are still to be done.
    pub fn pending(&self) -> [usize; Stage::ALL.len()] {
        let mut counts = [0; Stage::ALL.len()];
        for node in &self.nodes {
            let is_open = matches!(self.state(node), State::Missing { .. } | State::Running { .. });
            let is_used_up = node.step == Step::Noise && self.slots[node.slot].has(Step::Erosion);
            counts[node.step.stage() as usize] += usize::from(is_open && !is_used_up);
        }
        counts
    }

    /// Why each wanted mesh is not there yet. If a job that it waits for is with the workers, the cause
    /// is the gate that leads to that job; if none is, more urgent work is in the way.
    pub fn waits(&self) -> Vec<Wait> {
        // For each node, the subject of a running job that it waits for; the coarsest, if there are several.
        let mut behind: Vec<Option<Subject>> = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if matches!(self.state(node), State::Running { .. }) {
                behind[index] = behind[index].max(Some(self.slots[node.slot].subject));
            }
            for dependent in &node.dependents {
                behind[*dependent as usize] = behind[*dependent as usize].max(behind[index]);
            }
        }
        let wait = |(node, behind): (&Node, Option<Subject>)| {
            let slot = &self.slots[node.slot];
            let key = slot.subject.label();
            let cause = match behind {
                Some(Subject::Region(_)) => Cause::Parent,
                Some(Subject::Chunk(running)) if running.level > key.level => Cause::Parent,
                Some(Subject::Chunk(running)) if running != key => Cause::Neighbour,
                _ => Cause::WorkersBusy,
            };
            Wait { key, stage: slot.next_stage(), cause, is_for_region: matches!(behind, Some(Subject::Region(_))) }
        };
        self.nodes.iter().zip(behind).filter(|(node, _)| node.step == Step::Mesh).map(wait).collect()
    }
}

#[cfg(test)]
mod tests;

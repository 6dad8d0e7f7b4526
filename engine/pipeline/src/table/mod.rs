//! The chunk table: what each chunk and region has, what is wanted of it, and which job may run next.
//!
//! It is generic over what the steps produce and over the [`Inputs`] that they depend on, and it starts no threads.

mod slot;

use crate::inputs::Inputs;
use crate::messages::Wait;
use crate::stage::Stage;
use crate::task::{Request, RequestId, Step, Subject, Task};
use hashbrown::{HashMap, HashSet};
use slot::{Slot, State};
use slotmap::{DefaultKey as SlotKey, SlotMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use thalweg_jobs::Priority;
use thalweg_profiling::stall::Cause;

/// A job that fails this often is given up, along with all that waits for it.
const ATTEMPTS: u8 = 3;

/// Names a job that is out with the workers. If its slot is evicted meanwhile, it names nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct JobId {
    pub task: Task,
    pub request_id: RequestId,
    slot: SlotKey,
}

pub struct Job<P> {
    pub id: JobId,
    pub priority: Priority,
    /// The products of the task's prerequisites, in the gate table's order.
    pub prerequisites: Vec<P>,
    /// What the same task produced from older inputs.
    pub previous: Option<P>,
}

/// A task that the current plan still needs.
struct Node {
    slot: SlotKey,
    step: Step,
    /// The most urgent want that needs it, whose priority it inherits.
    request: u32,
    prerequisites: Vec<(SlotKey, Step)>,
    /// How many of those are not done.
    missing: usize,
    dependents: Vec<u32>,
}

pub struct Table<P, I> {
    /// The version of the current plan.
    inputs: I,
    slots: SlotMap<SlotKey, Slot<P>>,
    by_subject: HashMap<Subject, SlotKey>,
    bytes: usize,
    plan: u64,
    requests: Vec<Request>,
    /// Each after its prerequisites, and those of more urgent wants first: a lower index runs sooner.
    nodes: Vec<Node>,
    ready: BinaryHeap<Reverse<u32>>,
}

impl<P: Clone, I: Inputs> Table<P, I> {
    pub fn new(inputs: I) -> Self {
        Self {
            inputs,
            slots: SlotMap::new(),
            by_subject: HashMap::new(),
            bytes: 0,
            plan: 0,
            requests: Vec::new(),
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

    pub fn inputs(&self) -> &I {
        &self.inputs
    }

    /// Whether it has been made, or for a mesh delivered on that very ticket.
    pub fn has_met(&self, request: &Request) -> bool {
        let Some(slot) = self.by_subject.get(&request.task.subject) else { return false };
        match &self.slots[*slot][request.task.step].state {
            State::Delivered { request_id } => *request_id == request.request_id,
            state => state.is_done(),
        }
    }

    /// Replaces what is wanted, most urgent first. Work that nothing wants any more is forgotten.
    pub fn plan(&mut self, requests: Vec<Request>, inputs: I) {
        if inputs != self.inputs {
            self.invalidate(&inputs);
        }
        self.inputs = inputs;
        self.plan += 1;
        self.nodes.clear();
        self.ready.clear();
        self.requests = requests;
        for request in 0..self.requests.len() {
            self.demand(self.requests[request].task, request as u32);
        }
    }

    /// Marks every product as out of date that would come out differently from `newer`.
    fn invalidate(&mut self, newer: &I) {
        let has_changed = newer.changed_since(&self.inputs);
        for Slot { subject, entries, .. } in self.slots.values_mut() {
            for (step, entry) in Step::ALL.into_iter().zip(entries) {
                entry.prerequisites = None;
                if step != Step::Mesh && entry.can_be_invalidated() && has_changed(Task { step, subject: *subject }) {
                    entry.invalidate();
                }
            }
        }
    }

    /// Makes the slot if need be, and marks it as needed by this plan.
    fn claim(&mut self, subject: Subject) -> SlotKey {
        let key = *self.by_subject.entry(subject).or_insert_with(|| self.slots.insert(Slot::new(subject)));
        let slot = &mut self.slots[key];
        if slot.needed_in != self.plan {
            slot.needed_in = self.plan;
            slot.entries.iter_mut().for_each(|entry| entry.node = None);
        }
        key
    }

    /// Adds `task` and whatever it lacks to the plan. Returns its slot, and its node unless it is done.
    fn demand(&mut self, task: Task, request: u32) -> (SlotKey, Option<u32>) {
        let key = self.claim(task.subject);
        let entry = &mut self.slots[key][task.step];
        match entry.state {
            _ if entry.node.is_some() => return (key, entry.node),
            State::Done { .. } => return (key, None),
            State::Delivered { request_id } if request_id == self.requests[request as usize].request_id => {
                return (key, None);
            }
            State::Delivered { .. } => entry.state = State::UNTRIED,
            State::Missing { .. } | State::Running { .. } => {}
        }
        // A running job's prerequisites are kept as well, in case it has to run again.
        let needs = entry.prerequisites.get_or_insert_with(|| self.inputs.prerequisites(task).into()).clone();
        let found: Vec<(SlotKey, Option<u32>)> = needs.iter().map(|need| self.demand(*need, request)).collect();
        let node = self.nodes.len() as u32;
        let mut missing = 0;
        for before in found.iter().filter_map(|(_, before)| *before) {
            self.nodes[before as usize].dependents.push(node);
            missing += 1;
        }
        let prerequisites = found.iter().zip(&*needs).map(|((slot, _), need)| (*slot, need.step)).collect();
        self.nodes.push(Node { slot: key, step: task.step, request, prerequisites, missing, dependents: Vec::new() });
        self.slots[key][task.step].node = Some(node);
        self.offer(node);
        (key, Some(node))
    }

    fn task(&self, node: &Node) -> Task {
        Task { step: node.step, subject: self.slots[node.slot].subject }
    }

    fn state(&self, node: &Node) -> &State<P> {
        &self.slots[node.slot][node.step].state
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
            let product = |&(slot, step): &(SlotKey, Step)| match &self.slots[slot][step].state {
                State::Done { product, .. } => product.clone(),
                _ => unreachable!("{:?} was let through its gate without its {step:?}", node.step),
            };
            let prerequisites = node.prerequisites.iter().map(product).collect();
            let Request { request_id, priority, .. } = self.requests[node.request as usize];
            let id = JobId { task: self.task(node), request_id, slot: node.slot };
            let entry = &mut self.slots[node.slot][node.step];
            entry.state = State::Running { failures };
            return Some(Job { id, priority, prerequisites, previous: entry.previous.product().cloned() });
        }
    }

    /// Puts a job's step into the state that `next` makes of its failures so far. A job whose slot was evicted is
    /// dropped.
    fn end_job(&mut self, id: JobId, next: impl FnOnce(u8) -> State<P>) {
        let Some(slot) = self.slots.get_mut(id.slot) else { return };
        let is_planned = slot.needed_in == self.plan;
        let entry = &mut slot[id.task.step];
        let State::Running { failures } = entry.state else { unreachable!("{:?} was not running", id.task) };
        let node = entry.node.filter(|_| is_planned);
        let wanted_request_id = node.map(|node| self.requests[self.nodes[node as usize].request as usize].request_id);
        entry.state = match next(failures) {
            // It has been asked for anew meanwhile.
            State::Delivered { request_id } if wanted_request_id.is_some_and(|wanted| wanted != request_id) => {
                State::UNTRIED
            }
            state => state,
        };
        self.bytes += entry.state.bytes();
        if !matches!(entry.state, State::Missing { .. }) {
            self.bytes -= entry.previous.take().bytes();
            entry.prerequisites = None;
        }
        if std::mem::take(&mut entry.is_stale) {
            entry.invalidate();
        }
        let is_done = entry.state.is_done();
        if let Some(consumed) = id.task.step.consumes().filter(|_| is_done) {
            self.bytes -= slot[consumed].state.take().bytes();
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
        self.end_job(id, |_| State::Done { product, bytes });
    }

    pub fn deliver(&mut self, id: JobId) {
        assert_eq!(id.task.step, Step::Mesh, "only a mesh is delivered");
        self.end_job(id, |_| State::Delivered { request_id: id.request_id });
    }

    /// Takes back a job that never ran.
    pub fn recall(&mut self, id: JobId) {
        self.end_job(id, |failures| State::Missing { failures });
    }

    /// If the job is given up, returns the tickets that wait for it. One that nothing waits for is not given up yet.
    pub fn fail(&mut self, id: JobId) -> Vec<RequestId> {
        let waiting = self.request_ids_behind(id);
        let most_failures = if waiting.is_empty() { ATTEMPTS - 1 } else { ATTEMPTS };
        let mut is_given_up = false;
        self.end_job(id, |failures| {
            let failures = (failures + 1).min(most_failures);
            is_given_up = failures == ATTEMPTS;
            State::Missing { failures }
        });
        if is_given_up { waiting } else { Vec::new() }
    }

    /// Those of the wants that need a job.
    fn request_ids_behind(&self, id: JobId) -> Vec<RequestId> {
        let slot = self.slots.get(id.slot).filter(|slot| slot.needed_in == self.plan);
        let mut open = Vec::from_iter(slot.and_then(|slot| slot[id.task.step].node));
        let mut behind = HashSet::new();
        while let Some(node) = open.pop() {
            let node = &self.nodes[node as usize];
            if behind.insert(self.task(node)) {
                open.extend(&node.dependents);
            }
        }
        // A mesh that has failed in one caller's last step says nothing of another's.
        let is_anothers = |request: &Request| id.task.step == Step::Mesh && request.request_id != id.request_id;
        self.requests
            .iter()
            .filter(|request| behind.contains(&request.task) && !is_anothers(request))
            .map(|request| request.request_id)
            .collect()
    }

    /// Lets what was given up be tried again, from the next plan on.
    pub fn forget_failures(&mut self) {
        for entry in self.slots.values_mut().flat_map(|slot| &mut slot.entries) {
            if let State::Missing { failures } = &mut entry.state {
                *failures = 0;
            }
        }
    }

    /// Drops what the plan does not need: all that `keep` refuses, then the oldest until no more than
    /// `budget_bytes` are held.
    pub fn evict(&mut self, keep: &dyn Fn(Subject) -> bool, budget_bytes: usize) {
        let idle = self.slots.iter().filter(|(_, slot)| slot.needed_in != self.plan);
        let mut idle: Vec<(bool, Reverse<u64>, SlotKey)> =
            idle.map(|(key, slot)| (keep(slot.subject), Reverse(slot.age(self.plan)), key)).collect();
        idle.sort_unstable();
        for (is_kept, _, key) in idle {
            if is_kept && !self.slots[key].is_empty() && self.bytes <= budget_bytes {
                continue;
            }
            let Some(slot) = self.slots.remove(key) else { continue };
            self.bytes -= slot.bytes();
            self.by_subject.remove(&slot.subject);
        }
    }

    /// How many tasks of each stage are still to be done.
    pub fn pending(&self) -> [usize; Stage::ALL.len()] {
        let mut counts = [0; Stage::ALL.len()];
        for node in &self.nodes {
            let is_open = matches!(self.state(node), State::Missing { .. } | State::Running { .. });
            let is_consumed = |step: &Step| step.consumes() == Some(node.step) && self.slots[node.slot].has(*step);
            counts[self.task(node).stage() as usize] += usize::from(is_open && !Step::ALL.iter().any(is_consumed));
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
            let key = slot.subject.chunk().expect("only a chunk is meshed");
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

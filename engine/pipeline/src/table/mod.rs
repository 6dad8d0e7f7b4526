//! Implements the chunk table, which stores the products of each chunk and region, builds the dependency graph of the
//! current requests, and picks the next job to run.
//!
//! The table is generic over what the steps produce and over the [`Inputs`] that they depend on. It starts no threads.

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

/// A job that fails this many times is given up, along with every task that waits for it.
const MAX_ATTEMPTS: u8 = 3;

/// Identifies a job that has been dispatched to the workers. If its slot is evicted meanwhile, the ID refers to
/// nothing, and the job's result is dropped.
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
    /// The product of the same task from older inputs, if there is one.
    pub previous: Option<P>,
}

/// A node of the dependency graph: a task that the current plan needs, and that was not done when the plan was made.
struct Node {
    slot: SlotKey,
    step: Step,
    /// The index of the most urgent request that needs this task. The task inherits that request's priority.
    request: u32,
    prerequisites: Vec<(SlotKey, Step)>,
    /// How many of the prerequisites are not done.
    missing: usize,
    dependents: Vec<u32>,
}

pub struct Table<P, I> {
    /// The version of the inputs that the current plan uses.
    inputs: I,
    slots: SlotMap<SlotKey, Slot<P>>,
    by_subject: HashMap<Subject, SlotKey>,
    bytes: usize,
    plan_number: u64,
    requests: Vec<Request>,
    /// The dependency graph in topological order, with the nodes of more urgent requests first. Of the nodes that are
    /// ready, the one with the lowest index runs first.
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
            plan_number: 0,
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

    /// Whether the request's task is done. A mesh counts only if it was delivered for the same request ID.
    pub fn is_satisfied(&self, request: &Request) -> bool {
        let Some(slot) = self.by_subject.get(&request.task.subject) else { return false };
        match &self.slots[*slot][request.task.step].state {
            State::Delivered { request_id } => *request_id == request.request_id,
            state => state.is_done(),
        }
    }

    /// Replaces the requests, which come most urgent first, and rebuilds the dependency graph. Unfinished tasks that no
    /// request needs are no longer scheduled.
    pub fn plan(&mut self, requests: Vec<Request>, inputs: I) {
        if inputs != self.inputs {
            self.invalidate(&inputs);
        }
        self.inputs = inputs;
        self.plan_number += 1;
        self.nodes.clear();
        self.ready.clear();
        self.requests = requests;
        for request in 0..self.requests.len() {
            self.schedule(self.requests[request].task, request as u32);
        }
    }

    /// Marks as out of date every product that the `newer` inputs would change.
    fn invalidate(&mut self, newer: &I) {
        let has_changed = newer.changed_since(&self.inputs);
        for Slot { subject, entries, .. } in self.slots.values_mut() {
            for (step, entry) in Step::ALL.into_iter().zip(entries) {
                entry.prerequisites = None;
                if !step.is_delivered() && entry.can_be_invalidated() && has_changed(Task { step, subject: *subject }) {
                    entry.invalidate();
                }
            }
        }
    }

    /// Returns the slot of `subject`, creating it if necessary, and marks the slot as needed by the current plan.
    fn mark_needed(&mut self, subject: Subject) -> SlotKey {
        let key = *self.by_subject.entry(subject).or_insert_with(|| self.slots.insert(Slot::new(subject)));
        let slot = &mut self.slots[key];
        if slot.last_needed_plan != self.plan_number {
            slot.last_needed_plan = self.plan_number;
            slot.entries.iter_mut().for_each(|entry| entry.node = None);
        }
        key
    }

    /// Adds `task` and its unfinished prerequisites to the dependency graph, depth first. Returns the task's slot, and
    /// its node unless the task is done.
    fn schedule(&mut self, task: Task, request: u32) -> (SlotKey, Option<u32>) {
        let key = self.mark_needed(task.subject);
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
        // The prerequisites of a running job are kept as well, in case the job has to run again.
        let needs = entry.prerequisites.get_or_insert_with(|| self.inputs.prerequisites(task).into()).clone();
        let sides = self.requests[request as usize].sides;
        let needs = || needs.iter().filter(|need| task.still_needs(**need, sides));
        let found: Vec<(SlotKey, Option<u32>)> = needs().map(|need| self.schedule(*need, request)).collect();
        let node = self.nodes.len() as u32;
        let mut missing = 0;
        for prerequisite_node in found.iter().filter_map(|(_, prerequisite_node)| *prerequisite_node) {
            self.nodes[prerequisite_node as usize].dependents.push(node);
            missing += 1;
        }
        let prerequisites = found.iter().zip(needs()).map(|((slot, _), need)| (*slot, need.step)).collect();
        self.nodes.push(Node { slot: key, step: task.step, request, prerequisites, missing, dependents: Vec::new() });
        self.slots[key][task.step].node = Some(node);
        self.enqueue_if_ready(node);
        (key, Some(node))
    }

    fn task(&self, node: &Node) -> Task {
        Task { step: node.step, subject: self.slots[node.slot].subject }
    }

    fn state(&self, node: &Node) -> &State<P> {
        &self.slots[node.slot][node.step].state
    }

    /// Returns how many times the node's task has failed if the task is ready to run, and `None` if it is not ready.
    fn failures_if_ready(&self, node: &Node) -> Option<u8> {
        match self.state(node) {
            State::Missing { failures } if node.missing == 0 && *failures < MAX_ATTEMPTS => Some(*failures),
            _ => None,
        }
    }

    fn enqueue_if_ready(&mut self, node: u32) {
        if self.failures_if_ready(&self.nodes[node as usize]).is_some() {
            self.ready.push(Reverse(node));
        }
    }

    /// Returns the most urgent job whose gate is open, and marks it as running.
    pub fn next_job(&mut self) -> Option<Job<P>> {
        loop {
            let node = &self.nodes[self.ready.pop()?.0 as usize];
            let Some(failures) = self.failures_if_ready(node) else { continue };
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

    /// Ends a job, and updates the tasks that depend on it. `next` receives the job's failure count, and returns the
    /// new state of its step. The result of a job whose slot was evicted is dropped.
    fn end_job(&mut self, id: JobId, next: impl FnOnce(u8) -> State<P>) {
        let Some(slot) = self.slots.get_mut(id.slot) else { return };
        let is_planned = slot.last_needed_plan == self.plan_number;
        let entry = &mut slot[id.task.step];
        let State::Running { failures } = entry.state else { unreachable!("{:?} was not running", id.task) };
        let node = entry.node.filter(|_| is_planned);
        let wanted_request_id = node.map(|node| self.requests[self.nodes[node as usize].request as usize].request_id);
        entry.state = match next(failures) {
            // The mesh was requested again under a new request ID while this job ran, so it has to be made again.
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
            return self.enqueue_if_ready(node);
        }
        for dependent in std::mem::take(&mut self.nodes[node as usize].dependents) {
            self.nodes[dependent as usize].missing -= 1;
            self.enqueue_if_ready(dependent);
        }
    }

    pub fn finish(&mut self, id: JobId, product: P, bytes: usize) {
        assert!(!id.task.step.is_delivered(), "a mesh is delivered, and not kept");
        self.end_job(id, |_| State::Done { product, bytes });
    }

    pub fn deliver(&mut self, id: JobId) {
        assert!(id.task.step.is_delivered(), "only a mesh or a survey is delivered");
        self.end_job(id, |_| State::Delivered { request_id: id.request_id });
    }

    /// Takes back a job that was cancelled before it started, so that it can be dispatched again.
    pub fn requeue(&mut self, id: JobId) {
        self.end_job(id, |failures| State::Missing { failures });
    }

    /// Records that a job failed. If the job is now given up, returns the IDs of the requests that wait for it, and
    /// otherwise an empty list. A job that no request waits for is not given up yet.
    pub fn fail(&mut self, id: JobId) -> Vec<RequestId> {
        let waiting = self.requests_waiting_for(id);
        let max_failures = if waiting.is_empty() { MAX_ATTEMPTS - 1 } else { MAX_ATTEMPTS };
        let mut is_given_up = false;
        self.end_job(id, |failures| {
            let failures = (failures + 1).min(max_failures);
            is_given_up = failures == MAX_ATTEMPTS;
            State::Missing { failures }
        });
        if is_given_up { waiting } else { Vec::new() }
    }

    /// Returns the IDs of the requests that depend on a job, directly or indirectly.
    fn requests_waiting_for(&self, id: JobId) -> Vec<RequestId> {
        let slot = self.slots.get(id.slot).filter(|slot| slot.last_needed_plan == self.plan_number);
        let mut stack = Vec::from_iter(slot.and_then(|slot| slot[id.task.step].node));
        let mut blocked = HashSet::new();
        while let Some(node) = stack.pop() {
            let node = &self.nodes[node as usize];
            if blocked.insert(self.task(node)) {
                stack.extend(&node.dependents);
            }
        }
        // Each caller has its own payload function, so a mesh that failed for one caller may still succeed for another.
        let is_for_other_caller =
            |request: &Request| id.task.step.is_delivered() && request.request_id != id.request_id;
        self.requests
            .iter()
            .filter(|request| blocked.contains(&request.task) && !is_for_other_caller(request))
            .map(|request| request.request_id)
            .collect()
    }

    /// Resets all failure counts, so that tasks that were given up are tried again from the next plan on.
    pub fn forget_failures(&mut self) {
        for entry in self.slots.values_mut().flat_map(|slot| &mut slot.entries) {
            if let State::Missing { failures } = &mut entry.state {
                *failures = 0;
            }
        }
    }

    /// Evicts slots that the current plan does not need: first all that `keep` rejects, and then the oldest, until the
    /// table holds no more than `budget_bytes`.
    pub fn evict(&mut self, keep: &dyn Fn(Subject) -> bool, budget_bytes: usize) {
        let idle = self.slots.iter().filter(|(_, slot)| slot.last_needed_plan != self.plan_number);
        let mut idle: Vec<(bool, Reverse<u64>, SlotKey)> =
            idle.map(|(key, slot)| (keep(slot.subject), Reverse(slot.age(self.plan_number)), key)).collect();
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
            let is_unfinished = matches!(self.state(node), State::Missing { .. } | State::Running { .. });
            let is_consumed = |step: &Step| step.consumes() == Some(node.step) && self.slots[node.slot].has(*step);
            counts[self.task(node).stage() as usize] +=
                usize::from(is_unfinished && !Step::ALL.iter().any(is_consumed));
        }
        counts
    }

    /// Returns the reason why each requested mesh has not been delivered. If the mesh waits for a job that is with the
    /// workers, the cause is the gate that leads to that job. Otherwise the cause is that the workers have more urgent
    /// work.
    pub fn waits(&self) -> Vec<Wait> {
        // For each node, the subject of a running job that the node waits for. If there are several, this is the
        // coarsest.
        let mut blockers: Vec<Option<Subject>> = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if matches!(self.state(node), State::Running { .. }) {
                blockers[index] = blockers[index].max(Some(self.slots[node.slot].subject));
            }
            for dependent in &node.dependents {
                blockers[*dependent as usize] = blockers[*dependent as usize].max(blockers[index]);
            }
        }
        let wait = |(node, blocker): (&Node, Option<Subject>)| {
            let slot = &self.slots[node.slot];
            let key = slot.subject.chunk().expect("only a chunk is meshed");
            let cause = match blocker {
                Some(Subject::Region(_)) => Cause::Parent,
                Some(Subject::Chunk(running)) if running.level > key.level => Cause::Parent,
                Some(Subject::Chunk(running)) if running != key => Cause::Neighbour,
                _ => Cause::WorkersBusy,
            };
            let stage = if node.step == Step::Load { Stage::Load } else { slot.next_stage() };
            Wait { key, stage, cause, is_for_region: matches!(blocker, Some(Subject::Region(_))) }
        };
        self.nodes.iter().zip(blockers).filter(|(node, _)| node.step.gives_mesh()).map(wait).collect()
    }
}

#[cfg(test)]
mod tests;

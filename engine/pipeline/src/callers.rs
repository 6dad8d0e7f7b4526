//! Tracks the callers that share one pipeline, merges their plans fairly, and routes results back to them.

use crate::messages::{CallerId, Delivery, Outbox, Payload, Plan};
use crate::sides::Sides;
use crate::task::{Request, RequestId, Step, Subject, Task};
use hashbrown::{HashMap, HashSet};
use thalweg_edits::Edits;
use thalweg_error::Error;
use thalweg_jobs::Priority;

struct Caller {
    id: CallerId,
    outbox: Outbox,
    /// The caller's latest plan. Each request is removed from the plan when its mesh is delivered.
    plan: Option<Plan>,
    /// For each of the plan's requests that its cache has been asked about, whether the cache is to serve it.
    is_cached: HashMap<RequestId, bool>,
}

/// Turns a request into one to load its chunk, if the cache is to serve it.
fn routed(mut request: Request, is_cached: &HashMap<RequestId, bool>) -> Request {
    if is_cached.get(&request.request_id) == Some(&true) {
        request.task.step = Step::Load;
    }
    request
}

impl Caller {
    fn requests(&self) -> &[Request] {
        self.plan.as_ref().map_or(&[], |plan| &plan.requests)
    }

    fn routed_request(&self, rank: usize) -> Option<Request> {
        Some(routed(*self.requests().get(rank)?, &self.is_cached))
    }

    fn has_request(&self, request_id: RequestId) -> bool {
        self.requests().iter().any(|request| request.request_id == request_id)
    }
}

#[derive(Default)]
pub struct Callers {
    /// The callers, ordered so that the one with the newest plan is last.
    all: Vec<Caller>,
    /// The mesh tasks that more than one caller has requested. Each caller has its own payload function, so such a task
    /// runs once for each of them, one after another.
    contested: HashSet<Task>,
}

impl Callers {
    pub fn join(&mut self, id: CallerId, outbox: Outbox) {
        self.all.push(Caller { id, outbox, plan: None, is_cached: HashMap::new() });
    }

    /// Removes a caller. Returns whether the caller still had undelivered requests.
    pub fn leave(&mut self, id: CallerId) -> bool {
        self.take(id).is_some_and(|caller| !caller.requests().is_empty())
    }

    pub fn set_plan(&mut self, id: CallerId, plan: Plan) {
        let caller = self.take(id).expect("a caller joins before it plans");
        let ask = |request: &Request| {
            let (cache, key) = (plan.cache.as_ref()?, request.task.subject.chunk()?);
            let known = caller.is_cached.get(&request.request_id).copied();
            Some((request.request_id, known.unwrap_or_else(|| cache.has(key))))
        };
        let is_cached = plan.requests.iter().filter_map(ask).collect();
        self.all.push(Caller { plan: Some(plan), is_cached, ..caller });
    }

    /// Has a request served by the stages after all, because its cache has failed to.
    pub fn bypass_cache(&mut self, request_id: RequestId) {
        for is_cached in self.all.iter_mut().filter_map(|caller| caller.is_cached.get_mut(&request_id)) {
            *is_cached = false;
        }
    }

    fn take(&mut self, id: CallerId) -> Option<Caller> {
        let index = self.all.iter().position(|caller| caller.id == id)?;
        Some(self.all.remove(index))
    }

    fn plans(&self) -> impl DoubleEndedIterator<Item = &Plan> {
        self.all.iter().filter_map(|caller| caller.plan.as_ref())
    }

    /// Merges the requests of all callers round-robin, so that a short list never waits for the end of a long one.
    ///
    /// `is_done` says whether a request has already been satisfied. Such requests are dropped, and the first unsolved
    /// region of each plan's `prefetch` is appended to that plan's requests.
    pub fn merge(&mut self, is_done: impl Fn(&Request) -> bool) -> Vec<Request> {
        for Caller { plan, is_cached, .. } in &mut self.all {
            let Some(plan) = plan else { continue };
            let prefetch = std::mem::take(&mut plan.prefetch).into_iter().map(Task::region);
            let mut prefetch = prefetch.map(|task| Request {
                task,
                request_id: RequestId::unique(),
                priority: Priority::Low,
                sides: Sides::ALL,
            });
            plan.requests.retain(|request| !is_done(&routed(*request, is_cached)));
            plan.requests.extend(prefetch.find(|request| !is_done(request)));
        }
        let longest = self.all.iter().map(|caller| caller.requests().len()).max().unwrap_or(0);
        let interleaved =
            (0..longest).flat_map(|rank| self.all.iter().filter_map(move |caller| caller.routed_request(rank)));
        let mut merged: Vec<Request> = interleaved.collect();

        // Of several requests for the same mesh only the oldest is passed on, so it keeps its position until it is
        // delivered.
        let mut oldest = HashMap::<Task, RequestId>::new();
        for request in &merged {
            let request_id = oldest.entry(request.task).or_insert(request.request_id);
            *request_id = request.request_id.min(*request_id);
        }
        let waiting = merged.extract_if(.., |request| oldest[&request.task] != request.request_id);
        self.contested = waiting.map(|request| request.task).collect();
        merged
    }

    /// The newest plan that is not a guest's, or else the newest of all.
    fn ruling_plan(&self) -> Option<&Plan> {
        self.plans().rfind(|plan| !plan.is_guest).or_else(|| self.plans().next_back())
    }

    /// Returns the strokes that jobs use, or `None` if no caller has a plan.
    pub fn edits(&self) -> Option<&Edits> {
        self.ruling_plan().map(|plan| &plan.edits)
    }

    /// Whether any caller's plan asks to keep `subject` in memory. While there is no plan, as between two blocking
    /// queries, everything is kept for the next caller.
    pub fn keeps(&self, subject: Subject) -> bool {
        self.plans().next().is_none() || self.plans().any(|plan| (plan.keep)(subject))
    }

    pub fn keep_bytes(&self) -> usize {
        self.ruling_plan().map_or(usize::MAX, |plan| plan.keep_bytes)
    }

    /// Returns the plan that contains a request.
    pub fn plan_of(&self, request_id: RequestId) -> Option<&Plan> {
        self.all.iter().find(|caller| caller.has_request(request_id))?.plan.as_ref()
    }

    /// Sends a finished mesh to the caller that requested it. Returns whether another caller is waiting for the same
    /// chunk.
    pub fn deliver(&mut self, task: Task, delivery: Delivery<Payload>) -> bool {
        if let Some(owner) = self.all.iter_mut().find(|caller| caller.has_request(delivery.request_id)) {
            owner
                .plan
                .iter_mut()
                .for_each(|plan| plan.requests.retain(|request| request.request_id != delivery.request_id));
            // The send fails only if the caller has been dropped, and then its `Leave` command has already been sent.
            let _ = owner.outbox.send(Ok(delivery));
        }
        self.contested.contains(&task)
    }

    /// Sends `error` to every caller that owns one of `request_ids`.
    pub fn report(&self, error: &Error, request_ids: &[RequestId]) {
        for caller in
            self.all.iter().filter(|caller| request_ids.iter().any(|request_id| caller.has_request(*request_id)))
        {
            let _ = caller.outbox.send(Err(error.clone()));
        }
    }

    pub fn report_to_all(&self, error: &Error) {
        for caller in &self.all {
            let _ = caller.outbox.send(Err(error.clone()));
        }
    }
}

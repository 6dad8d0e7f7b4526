//! Those who share one pipeline: what each still wants, and whose turn comes when.

use crate::messages::{CallerId, Delivery, Finisher, Outbox, Payload, Plan};
use crate::task::{Request, RequestId, Subject, Task};
use hashbrown::{HashMap, HashSet};
use thalweg_edits::Edits;
use thalweg_error::Error;
use thalweg_jobs::Priority;

struct Caller {
    id: CallerId,
    outbox: Outbox,
    /// Its wants leave it as they are delivered.
    plan: Option<Plan>,
}

impl Caller {
    fn requests(&self) -> &[Request] {
        self.plan.as_ref().map_or(&[], |plan| &plan.requests)
    }

    fn holds(&self, request_id: RequestId) -> bool {
        self.requests().iter().any(|request| request.request_id == request_id)
    }
}

#[derive(Default)]
pub struct Callers {
    /// The one whose plan is newest comes last.
    all: Vec<Caller>,
    /// The meshes that several want. Each has its own last step, so they get theirs one after another.
    contested: HashSet<Task>,
}

impl Callers {
    pub fn join(&mut self, id: CallerId, outbox: Outbox) {
        self.all.push(Caller { id, outbox, plan: None });
    }

    /// Returns whether it leaves anything undone.
    pub fn leave(&mut self, id: CallerId) -> bool {
        self.take(id).is_some_and(|caller| !caller.requests().is_empty())
    }

    pub fn set_plan(&mut self, id: CallerId, plan: Plan) {
        let caller = self.take(id).expect("a caller joins before it plans");
        self.all.push(Caller { plan: Some(plan), ..caller });
    }

    fn take(&mut self, id: CallerId) -> Option<Caller> {
        let index = self.all.iter().position(|caller| caller.id == id)?;
        Some(self.all.remove(index))
    }

    fn plans(&self) -> impl DoubleEndedIterator<Item = &Plan> {
        self.all.iter().filter_map(|caller| caller.plan.as_ref())
    }

    /// The wants of all, one from each in turn, so that a short list never waits for the end of a long one.
    /// `is_done` tells what has been made or delivered already.
    pub fn merge(&mut self, is_done: impl Fn(&Request) -> bool) -> Vec<Request> {
        for plan in self.all.iter_mut().filter_map(|caller| caller.plan.as_mut()) {
            let ahead = std::mem::take(&mut plan.ahead).into_iter().map(Task::region);
            let mut ahead =
                ahead.map(|task| Request { task, request_id: RequestId::unique(), priority: Priority::Low });
            plan.requests.retain(|request| !is_done(request));
            plan.requests.extend(ahead.find(|request| !is_done(request)));
        }
        let longest = self.all.iter().map(|caller| caller.requests().len()).max().unwrap_or(0);
        let in_turn =
            (0..longest).flat_map(|rank| self.all.iter().filter_map(move |caller| caller.requests().get(rank)));
        let mut merged: Vec<Request> = in_turn.copied().collect();

        // The oldest request for a mesh goes first, and so keeps its place until it is delivered.
        let mut oldest = HashMap::<Task, RequestId>::new();
        for request in &merged {
            let request_id = oldest.entry(request.task).or_insert(request.request_id);
            *request_id = request.request_id.min(*request_id);
        }
        let waiting = merged.extract_if(.., |request| oldest[&request.task] != request.request_id);
        self.contested = waiting.map(|request| request.task).collect();
        merged
    }

    /// `None` until there is a plan.
    pub fn edits(&self) -> Option<&Edits> {
        self.plans().next_back().map(|plan| &plan.edits)
    }

    /// Between calls all is kept, for the next.
    pub fn keeps(&self, subject: Subject) -> bool {
        self.plans().next().is_none() || self.plans().any(|plan| (plan.keep)(subject))
    }

    pub fn keep_bytes(&self) -> usize {
        self.plans().next_back().map_or(usize::MAX, |plan| plan.keep_bytes)
    }

    /// The last step of whoever holds the ticket.
    pub fn finisher(&self, request_id: RequestId) -> Option<Finisher> {
        let holder = self.all.iter().find(|caller| caller.holds(request_id))?;
        holder.plan.as_ref().map(|plan| plan.finish.clone())
    }

    /// Hands a mesh to whoever holds its ticket. Returns whether another has been waiting for the same chunk.
    pub fn deliver(&mut self, task: Task, delivery: Delivery<Payload>) -> bool {
        if let Some(holder) = self.all.iter_mut().find(|caller| caller.holds(delivery.request_id)) {
            holder
                .plan
                .iter_mut()
                .for_each(|plan| plan.requests.retain(|request| request.request_id != delivery.request_id));
            // One who has gone meanwhile has said so.
            let _ = holder.outbox.send(Ok(delivery));
        }
        self.contested.contains(&task)
    }

    /// Tells those who hold any of the tickets.
    pub fn report(&self, error: &Error, request_ids: &[RequestId]) {
        for caller in self.all.iter().filter(|caller| request_ids.iter().any(|request_id| caller.holds(*request_id))) {
            let _ = caller.outbox.send(Err(error.clone()));
        }
    }

    pub fn report_to_all(&self, error: &Error) {
        for caller in &self.all {
            let _ = caller.outbox.send(Err(error.clone()));
        }
    }
}

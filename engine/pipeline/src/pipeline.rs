//! A caller's end of the pipeline.

use crate::coordinator::Coordinator;
use crate::generator::Generator;
use crate::messages::{CallerId, Command, Connection, Delivery, Payload, Plan, Status};
use crate::stage_work::StageWork;
use crate::task::RequestId;
use crate::work::Pool;
use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, TryRecvError, unbounded};
use crossbeam::queue::ArrayQueue;
use std::sync::Arc;
use std::time::Duration;
use thalweg_config::settings::{Settings, simd_level};
use thalweg_error::{Error, Result};
use thalweg_jobs::JobPool;

/// Dropping the last end stops the threads without waiting for them.
pub struct Pipeline {
    id: CallerId,
    commands: Sender<Command>,
    deliveries: Receiver<Result<Delivery<Payload>>>,
    status: Arc<ArrayQueue<Status>>,
}

fn stopped() -> Error {
    Error::Failed("the terrain pipeline has stopped; see the panic message above".into())
}

fn unpack<T: 'static>(Delivery { key, request_id, item }: Delivery<Payload>) -> Delivery<T> {
    Delivery { key, request_id, item: *item.downcast().expect("a caller gets only what its own finisher made") }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        self.send(Command::Leave(self.id));
    }
}

impl Pipeline {
    /// Starts the workers, and a coordinator on a thread of its own.
    pub fn start(generator: Arc<Generator>, settings: &Settings) -> Result<Self> {
        let (pipeline, connection) = Self::connect();
        let pool = Pool(JobPool::new(settings.worker_count())?);
        let coordinator = Coordinator::new(connection, generator.landform.clone(), StageWork(generator), pool);
        pipeline.configure(settings);
        let thread = thalweg_jobs::spawn_helper("coordinator", move || coordinator.serve());
        thread.map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        Ok(pipeline)
    }

    /// A pipeline whose coordinator the caller makes and drives.
    pub fn connect() -> (Self, Connection) {
        let (commands, inbox) = unbounded();
        let status = Arc::new(ArrayQueue::new(1));
        let connection = Connection { commands: inbox, status: status.clone() };
        (Self::joined(commands, status), connection)
    }

    /// Another caller's end of the same pipeline, with plans and deliveries of its own.
    pub fn join(&self) -> Self {
        Self::joined(self.commands.clone(), self.status.clone())
    }

    fn joined(commands: Sender<Command>, status: Arc<ArrayQueue<Status>>) -> Self {
        let (outbox, deliveries) = unbounded();
        let pipeline = Self { id: CallerId(RequestId::unique()), commands, deliveries, status };
        pipeline.send(Command::Join(pipeline.id, outbox));
        pipeline
    }

    /// Passes it to a new caller, with all the chunks that it has.
    pub fn hand_over(self, settings: &Settings) -> Self {
        self.send(Command::ForgetTimings);
        self.configure(settings);
        self.status();
        self
    }

    /// Whether its coordinator has ended, as after a panic.
    pub fn has_stopped(&self) -> bool {
        self.commands.send(Command::Discard(Box::new(()))).is_err()
    }

    fn send(&self, order: Command) {
        // If the coordinator is gone, the closed `deliveries` channel says so.
        let _ = self.commands.send(order);
    }

    pub fn plan(&self, plan: Plan) {
        self.send(Command::Plan(self.id, plan));
    }

    /// Applies the `jobs` settings.
    pub fn configure(&self, settings: &Settings) {
        self.send(Command::Configure { workers: settings.worker_count(), simd: simd_level(settings) });
    }

    pub fn discard(&self, garbage: impl Send + 'static) {
        self.send(Command::Discard(Box::new(garbage)));
    }

    /// Waits this long for the next delivery. An error is a job that was given up.
    pub fn receive<T: 'static>(&self, patience: Duration) -> Result<Option<Delivery<T>>> {
        match self.deliveries.recv_timeout(patience) {
            Ok(delivery) => Ok(Some(unpack(delivery?))),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(stopped()),
        }
    }

    /// The next delivery, if it is there already.
    pub fn try_receive<T: 'static>(&self) -> Result<Option<Delivery<T>>> {
        match self.deliveries.try_recv() {
            Ok(delivery) => Ok(Some(unpack(delivery?))),
            Err(TryRecvError::Empty) => Ok(None),
            Err(TryRecvError::Disconnected) => Err(stopped()),
        }
    }

    /// The newest status, if there has been one since the last call.
    pub fn status(&self) -> Option<Status> {
        self.status.pop()
    }
}

//! Defines [`Pipeline`], the handle through which a caller sends plans and receives results.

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

/// One caller's handle to a pipeline. Dropping the last handle stops the threads without waiting for them.
pub struct Pipeline {
    id: CallerId,
    commands: Sender<Command>,
    deliveries: Receiver<Result<Delivery<Payload>>>,
    status: Arc<ArrayQueue<Status>>,
}

fn stopped() -> Error {
    Error::Failed("the terrain pipeline has stopped; see the panic message above".into())
}

fn unpack<T: 'static>(Delivery { key, request_id, payload, is_cached }: Delivery<Payload>) -> Delivery<T> {
    let payload = *payload.downcast().expect("a caller gets only what its own payload function made");
    Delivery { key, request_id, payload, is_cached }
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
        let has_caves = generator.spec().has_caves();
        let coordinator =
            Coordinator::new(connection, generator.landform.clone(), has_caves, StageWork(generator), pool);
        pipeline.configure(settings);
        let thread = thalweg_jobs::spawn_helper("coordinator", move || coordinator.serve());
        thread.map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        Ok(pipeline)
    }

    /// Creates a pipeline with no threads. The caller makes a [`Coordinator`] from the connection, and polls it.
    pub fn connect() -> (Self, Connection) {
        let (commands, inbox) = unbounded();
        let status = Arc::new(ArrayQueue::new(1));
        let connection = Connection { commands: inbox, status: status.clone() };
        (Self::joined(commands, status), connection)
    }

    /// Returns a handle to the same pipeline for another caller, with its own plans and deliveries.
    pub fn join(&self) -> Self {
        Self::joined(self.commands.clone(), self.status.clone())
    }

    fn joined(commands: Sender<Command>, status: Arc<ArrayQueue<Status>>) -> Self {
        let (outbox, deliveries) = unbounded();
        let pipeline = Self { id: CallerId(RequestId::unique()), commands, deliveries, status };
        pipeline.send(Command::Join(pipeline.id, outbox));
        pipeline
    }

    /// Prepares the pipeline for a new caller: resets the stage timings, applies `settings` and discards the last
    /// status. All generated chunks are kept.
    pub fn hand_over(self, settings: &Settings) -> Self {
        self.send(Command::ForgetTimings);
        self.configure(settings);
        self.status();
        self
    }

    /// Whether the coordinator has ended, for example after a panic.
    pub fn has_stopped(&self) -> bool {
        self.commands.send(Command::Discard(Box::new(()))).is_err()
    }

    fn send(&self, command: Command) {
        // If the coordinator is gone, the caller learns of it from the closed `deliveries` channel.
        let _ = self.commands.send(command);
    }

    pub fn plan(&self, plan: Plan) {
        self.send(Command::Plan(self.id, plan));
    }

    /// Applies the `jobs` settings.
    pub fn configure(&self, settings: &Settings) {
        self.send(Command::Configure { workers: settings.worker_count(), simd: simd_level(settings) });
    }

    /// Sends `garbage` to the coordinator's thread to be dropped there.
    pub fn discard(&self, garbage: impl Send + 'static) {
        self.send(Command::Discard(Box::new(garbage)));
    }

    /// Waits up to `timeout` for the next delivery. An error means that a job was given up, or that the pipeline has
    /// stopped.
    pub fn receive<T: 'static>(&self, timeout: Duration) -> Result<Option<Delivery<T>>> {
        match self.deliveries.recv_timeout(timeout) {
            Ok(delivery) => Ok(Some(unpack(delivery?))),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(stopped()),
        }
    }

    /// Returns the next delivery if one has arrived, without blocking.
    pub fn try_receive<T: 'static>(&self) -> Result<Option<Delivery<T>>> {
        match self.deliveries.try_recv() {
            Ok(delivery) => Ok(Some(unpack(delivery?))),
            Err(TryRecvError::Empty) => Ok(None),
            Err(TryRecvError::Disconnected) => Err(stopped()),
        }
    }

    /// Returns the newest status, if one has been published since the last call.
    pub fn status(&self) -> Option<Status> {
        self.status.pop()
    }
}

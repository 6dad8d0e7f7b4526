//! The caller's end of the pipeline.

use crate::coordinator::Coordinator;
use crate::generator::Generator;
use crate::messages::{Connection, Delivery, Order, Parcel, Plan, Status};
use crate::stage_work::StageWork;
use crate::work::Pool;
use crossbeam::channel::{Receiver, Sender, TryRecvError, unbounded};
use crossbeam::queue::ArrayQueue;
use std::sync::Arc;
use thalweg_config::settings::{Settings, simd_level};
use thalweg_error::{Error, Result};
use thalweg_jobs::JobPool;

/// Dropping it stops the threads without waiting for them.
pub struct Pipeline {
    orders: Sender<Order>,
    deliveries: Receiver<Result<Delivery<Parcel>>>,
    status: Arc<ArrayQueue<Status>>,
}

fn stopped() -> Error {
    Error::Failed("the terrain pipeline has stopped; see the panic message above".into())
}

/// `None` for what another finisher made, which answers an earlier caller.
fn unpack<T: 'static>(Delivery { key, ticket, item }: Delivery<Parcel>) -> Option<Delivery<T>> {
    Some(Delivery { key, ticket, item: *item.downcast().ok()? })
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
        let (orders, inbox) = unbounded();
        let (outbox, deliveries) = unbounded();
        let status = Arc::new(ArrayQueue::new(1));
        let connection = Connection { orders: inbox, deliveries: outbox, status: status.clone() };
        (Self { orders, deliveries, status }, connection)
    }

    /// Passes it to a new caller, with all the chunks that it has.
    pub fn hand_over(self, settings: &Settings) -> Self {
        self.send(Order::ForgetEfforts);
        self.configure(settings);
        self.status();
        self
    }

    fn send(&self, order: Order) {
        // If the coordinator is gone, the closed `deliveries` channel says so.
        let _ = self.orders.send(order);
    }

    pub fn plan(&self, plan: Plan) {
        self.send(Order::Plan(plan));
    }

    /// Applies the `jobs` settings.
    pub fn configure(&self, settings: &Settings) {
        self.send(Order::Configure { workers: settings.worker_count(), simd: simd_level(settings) });
    }

    pub fn discard(&self, garbage: impl Send + 'static) {
        self.send(Order::Discard(Box::new(garbage)));
    }

    /// Waits for the next delivery. An error is a job that was given up.
    pub fn receive<T: 'static>(&self) -> Result<Delivery<T>> {
        loop {
            if let Some(delivery) = unpack(self.deliveries.recv().map_err(|_| stopped())??) {
                return Ok(delivery);
            }
        }
    }

    /// The next delivery, if it is there already.
    pub fn try_receive<T: 'static>(&self) -> Result<Option<Delivery<T>>> {
        loop {
            let delivery = match self.deliveries.try_recv() {
                Ok(delivery) => delivery?,
                Err(TryRecvError::Empty) => return Ok(None),
                Err(TryRecvError::Disconnected) => return Err(stopped()),
            };
            if let Some(delivery) = unpack(delivery) {
                return Ok(Some(delivery));
            }
        }
    }

    /// The newest status, if there has been one since the last call.
    pub fn status(&self) -> Option<Status> {
        self.status.pop()
    }
}

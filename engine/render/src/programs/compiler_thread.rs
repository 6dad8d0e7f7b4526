//! Compiles programs on a helper thread, in a context that shares its objects with the renderer's.
//!
//! Some drivers, such as Mesa's for Intel, take a fifth of a second over one link and do none of it on threads of their
//! own. Only a second context keeps that from freezing the window.

use super::kind::ProgramKind;
use super::program::Program;
use glow::HasContext;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use thalweg_error::Result;

struct Job {
    kind: ProgramKind,
    sources: [String; 2],
    reply: Sender<Result<Program>>,
}

pub struct CompilerThread {
    /// This and `thread` are `None` only while the thread is being stopped.
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
    is_stopping: Arc<AtomicBool>,
}

impl CompilerThread {
    /// Starts the thread. `in_context` must call its argument while the second context is current.
    pub fn start(gl: Arc<glow::Context>, in_context: impl FnOnce(&mut dyn FnMut()) + Send + 'static) -> Option<Self> {
        let (jobs, queue) = channel::<Job>();
        let is_stopping = Arc::new(AtomicBool::new(false));
        let should_stop = is_stopping.clone();
        let serve = move || {
            thalweg_jobs::yield_to_main_thread();
            in_context(&mut || {
                for Job { kind, sources, reply } in queue.iter().take_while(|_| !should_stop.load(Ordering::Relaxed)) {
                    let _zone = thalweg_profiling::zone(thalweg_profiling::Zone::Compile);
                    let program = Program::compile(&gl, kind, &sources);
                    // Another context sees an object only once the commands that made it have completed.
                    // SAFETY: the second context is current on this thread.
                    unsafe { gl.finish() };
                    // The renderer may have been dropped meanwhile.
                    let _ = reply.send(program);
                }
            });
        };
        let thread = std::thread::Builder::new().name("shader compiler".into()).spawn(serve).ok()?;
        Some(Self { jobs: Some(jobs), thread: Some(thread), is_stopping })
    }

    /// Queues a program. The receiver disconnects without an answer if the thread could not make its context current.
    pub fn submit(&self, kind: ProgramKind, sources: [String; 2]) -> Receiver<Result<Program>> {
        let (reply, answer) = channel();
        let _ = self.jobs.as_ref().map(|jobs| jobs.send(Job { kind, sources, reply }));
        answer
    }
}

impl Drop for CompilerThread {
    /// Waits for the program that is being compiled, so that the second context ends before the first.
    fn drop(&mut self) {
        self.is_stopping.store(true, Ordering::Relaxed);
        self.jobs = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

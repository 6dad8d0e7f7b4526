//! Delays the reuse of freed storage until the GPU has drawn every frame that may still read it.

use glow::HasContext;
use std::collections::VecDeque;

/// Fences in the GPU's command stream. This is a trait so that a test can fake the GPU.
pub trait Fences {
    type Fence;

    /// Inserts a fence. If the driver cannot create one, this waits for all commands to finish instead, and returns
    /// `None`.
    fn insert_fence(&self) -> Option<Self::Fence>;

    /// Whether the GPU has passed a fence. This never waits. A signalled fence is deleted.
    fn is_signalled(&self, fence: &Self::Fence) -> bool;
}

impl Fences for glow::Context {
    type Fence = glow::Fence;

    fn insert_fence(&self) -> Option<glow::Fence> {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0).inspect_err(|_| self.finish()).ok() }
    }

    fn is_signalled(&self, fence: &glow::Fence) -> bool {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let is_signalled = self.client_wait_sync(*fence, glow::SYNC_FLUSH_COMMANDS_BIT, 0) != glow::TIMEOUT_EXPIRED;
            if is_signalled {
                self.delete_sync(*fence);
            }
            is_signalled
        }
    }
}

pub struct DeferredFreeQueue<F: Fences, T> {
    /// The storage that is pending free, oldest first. An entry without a fence waits only for the entries before it.
    pending: VecDeque<(Option<F::Fence>, T)>,
    has_drawn_since_fence: bool,
}

impl<F: Fences, T> DeferredFreeQueue<F, T> {
    pub fn new() -> Self {
        Self { pending: VecDeque::new(), has_drawn_since_fence: false }
    }

    pub fn note_draw(&mut self) {
        self.has_drawn_since_fence = true;
    }

    pub fn push(&mut self, fences: &F, storage: T) {
        let needs_fence = std::mem::take(&mut self.has_drawn_since_fence);
        self.pending.push_back((needs_fence.then(|| fences.insert_fence()).flatten(), storage));
    }

    /// Takes the oldest storage if the GPU has finished reading it, so that it may be written again.
    pub fn pop_ready(&mut self, fences: &F) -> Option<T> {
        let is_unread = |(fence, _): &mut (Option<F::Fence>, T)| fence.iter().all(|fence| fences.is_signalled(fence));
        self.pending.pop_front_if(is_unread).map(|(_, storage)| storage)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    /// A fake GPU. Its fence is the number of frames that had been sent when the fence was inserted.
    #[derive(Default)]
    struct LaggingGpu {
        sent: Cell<u32>,
        drawn: Cell<u32>,
    }

    impl Fences for LaggingGpu {
        type Fence = u32;

        fn insert_fence(&self) -> Option<u32> {
            Some(self.sent.get())
        }

        fn is_signalled(&self, fence: &u32) -> bool {
            self.drawn.get() >= *fence
        }
    }

    #[test]
    fn storage_comes_back_just_when_the_last_frame_that_read_it_is_drawn() {
        let gpu = LaggingGpu::default();
        let mut deferred_free = DeferredFreeQueue::new();
        let mut released = Vec::new();
        for frame in 1..=6 {
            gpu.sent.set(frame);
            deferred_free.note_draw();
            // Each piece of storage is identified by the last frame that read it.
            deferred_free.push(&gpu, frame);
            deferred_free.push(&gpu, frame);
            gpu.drawn.set(frame.saturating_sub(3));
            released.push(Vec::from_iter(std::iter::from_fn(|| deferred_free.pop_ready(&gpu))));
        }
        assert_eq!(released, [vec![], vec![], vec![], vec![1, 1], vec![2, 2], vec![3, 3]]);
    }
}

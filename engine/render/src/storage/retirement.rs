//! Keeps freed storage out of use until the GPU has drawn every frame that may read it.

use glow::HasContext;
use std::collections::VecDeque;

/// Marks in the stream of commands.
pub trait Fences {
    type Fence;

    /// `None` if the driver has none to give, and has finished all commands instead.
    fn raise(&self) -> Option<Self::Fence>;

    /// Never waits. A fence that has been passed is deleted.
    fn is_passed(&self, fence: &Self::Fence) -> bool;
}

impl Fences for glow::Context {
    type Fence = glow::Fence;

    fn raise(&self) -> Option<glow::Fence> {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0).inspect_err(|_| self.finish()).ok() }
    }

    fn is_passed(&self, fence: &glow::Fence) -> bool {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let is_passed = self.client_wait_sync(*fence, glow::SYNC_FLUSH_COMMANDS_BIT, 0) != glow::TIMEOUT_EXPIRED;
            if is_passed {
                self.delete_sync(*fence);
            }
            is_passed
        }
    }
}

pub struct Retirement<F: Fences, T> {
    /// Oldest first. What has no fence waits only for those before it.
    waiting: VecDeque<(Option<F::Fence>, T)>,
    has_drawn_since_fence: bool,
}

impl<F: Fences, T> Retirement<F, T> {
    pub fn new() -> Self {
        Self { waiting: VecDeque::new(), has_drawn_since_fence: false }
    }

    pub fn note_drawing(&mut self) {
        self.has_drawn_since_fence = true;
    }

    pub fn retire(&mut self, fences: &F, storage: T) {
        let needs_fence = std::mem::take(&mut self.has_drawn_since_fence);
        self.waiting.push_back((needs_fence.then(|| fences.raise()).flatten(), storage));
    }

    /// Storage that may be written again.
    pub fn release(&mut self, fences: &F) -> Option<T> {
        let is_unread = |(fence, _): &mut (Option<F::Fence>, T)| fence.iter().all(|fence| fences.is_passed(fence));
        self.waiting.pop_front_if(is_unread).map(|(_, storage)| storage)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    /// A fence is the number of frames that had been sent.
    #[derive(Default)]
    struct LaggingGpu {
        sent: Cell<u32>,
        drawn: Cell<u32>,
    }

    impl Fences for LaggingGpu {
        type Fence = u32;

        fn raise(&self) -> Option<u32> {
            Some(self.sent.get())
        }

        fn is_passed(&self, fence: &u32) -> bool {
            self.drawn.get() >= *fence
        }
    }

    #[test]
    fn storage_comes_back_just_when_the_last_frame_that_read_it_is_drawn() {
        let gpu = LaggingGpu::default();
        let mut retirement = Retirement::new();
        let mut released = Vec::new();
        for frame in 1..=6 {
            gpu.sent.set(frame);
            retirement.note_drawing();
            // Each is named for the last frame that read it.
            retirement.retire(&gpu, frame);
            retirement.retire(&gpu, frame);
            gpu.drawn.set(frame.saturating_sub(3));
            released.push(Vec::from_iter(std::iter::from_fn(|| retirement.release(&gpu))));
        }
        assert_eq!(released, [vec![], vec![], vec![], vec![1, 1], vec![2, 2], vec![3, 3]]);
    }
}

//! Defines [`Fork`], through which a solver offers independent parts of its work to threads that it knows nothing about.

use std::ops::Range;

pub type Part<'a> = Box<dyn FnOnce() + Send + 'a>;

/// Each thread gets about this many bands, so that all end together even if some bands are mostly sea.
const BANDS_PER_THREAD: usize = 4;

/// A way to run independent parts of one solve. No result may depend on the number of threads.
#[derive(Clone, Copy)]
pub struct Fork {
    pub threads: usize,
    /// Runs all of the parts on up to so many threads, and returns once they have ended.
    pub run: fn(usize, Vec<Part>),
}

impl Fork {
    pub const SERIAL: Self = Self { threads: 1, run: |_, parts| parts.into_iter().for_each(|part| part()) };

    pub(crate) fn join<A: Send, B: Send>(
        self,
        one: impl FnOnce() -> A + Send,
        other: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut first, mut second) = (None, None);
        (self.run)(self.threads, vec![Box::new(|| first = Some(one())), Box::new(|| second = Some(other()))]);
        first.zip(second).expect("every part has run")
    }

    /// Splits `all` into consecutive bands, and returns the result of `work` for each, in order.
    pub(crate) fn in_bands<T: Send>(self, all: Range<usize>, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
        let count = BANDS_PER_THREAD * self.threads;
        let start = |band: usize| all.start + all.len() * band / count;
        let mut results = Vec::from_iter((0..count).map(|_| None));
        let work = &work;
        let parts = results.iter_mut().enumerate().map(|(band, result)| {
            let band = start(band)..start(band + 1);
            Box::new(move || *result = Some(work(band))) as Part
        });
        (self.run)(self.threads, parts.collect());
        results.into_iter().map(|result| result.expect("every part has run")).collect()
    }
}

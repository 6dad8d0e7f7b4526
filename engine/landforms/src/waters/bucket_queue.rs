//! Implements the bucket queue that Priority-Flood uses as its priority queue.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Added to a height before its bucket is chosen, so that the buckets near 0 are not arbitrarily thin.
const BUCKET_FLOOR_M: f32 = 4.0;
/// The number of low bits of a float that the bucket index ignores. Nine of the 23 mantissa bits are left, so each
/// doubling of the height has 512 buckets.
const BUCKET_SHIFT: u32 = 14;

const END: u32 = u32::MAX;

/// A priority queue of the nodes at the flood's front, which pops the lowest first. The flood only rises, so a node can
/// wait unsorted in a bucket of similar heights until the flood reaches that bucket.
#[derive(Default)]
pub struct BucketQueue {
    /// For each bucket, the last of its links, or [`END`]. A list in one pool needs no allocation for each bucket.
    buckets: Vec<u32>,
    /// Each entry, with the previous link of its bucket.
    links: Vec<(u64, u32)>,
    /// The links that are free to be used again, which keeps the pool small enough for the CPU's cache.
    free: Vec<u32>,
    /// The index of the first bucket that the flood has not reached.
    next_bucket: usize,
    /// The remaining entries of the current bucket, sorted with the highest first.
    sorted: Vec<u64>,
    /// The entries that were pushed into the current bucket, or a lower one, after it was sorted.
    late: BinaryHeap<Reverse<u64>>,
}

impl BucketQueue {
    #[inline]
    pub fn push(&mut self, height: f32, node: usize) {
        // Heights are not negative here, so their bit patterns sort in the same order, and grow roughly with their
        // logarithm. Buckets are therefore thin in the lowlands, where most nodes are, and thick among the peaks.
        let entry = u64::from(height.to_bits()) << 32 | node as u64;
        let bucket = ((height + BUCKET_FLOOR_M).to_bits() - BUCKET_FLOOR_M.to_bits()) as usize >> BUCKET_SHIFT;
        if bucket < self.next_bucket {
            return self.late.push(Reverse(entry));
        }
        if bucket >= self.buckets.len() {
            self.buckets.resize(bucket + 1, END);
        }
        let link = self.free.pop().unwrap_or_else(|| {
            self.links.push((0, END));
            self.links.len() as u32 - 1
        });
        self.links[link as usize] = (entry, std::mem::replace(&mut self.buckets[bucket], link));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        while self.sorted.is_empty() && self.late.is_empty() {
            let mut link = *self.buckets.get(self.next_bucket)?;
            while let Some(&(entry, previous)) = self.links.get(link as usize) {
                self.sorted.push(entry);
                self.free.push(std::mem::replace(&mut link, previous));
            }
            self.sorted.sort_unstable_by_key(|entry| Reverse(*entry));
            self.next_bucket += 1;
        }
        let late_first = self.late.peek().is_some_and(|late| self.sorted.last().is_none_or(|sorted| late.0 < *sorted));
        if late_first { self.late.pop().map(|late| late.0) } else { self.sorted.pop() }
            .map(|entry| entry as u32 as usize)
    }
}

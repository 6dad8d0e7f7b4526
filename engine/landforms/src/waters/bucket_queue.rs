//! The priority queue of a flood.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Added to a height before it is banded, so that the bands near 0 are not endlessly thin.
const BAND_FLOOR_M: f32 = 4.0;
/// The low bits of a float that a band ignores. Nine of its 23 are left, so each doubling has 512 bands.
const BAND_SHIFT: u32 = 14;

/// The nodes at the flood's edge, lowest first. The flood only rises, so a node can wait unsorted in a
/// band of heights until the flood comes to that band.
#[derive(Default)]
pub struct BucketQueue {
    bands: Vec<Vec<u64>>,
    /// How many bands the flood has reached.
    reached: usize,
    /// The last of them, highest first.
    sorted: Vec<u64>,
    /// What has joined it since it was sorted.
    late: BinaryHeap<Reverse<u64>>,
}

impl BucketQueue {
    pub fn push(&mut self, height: f32, node: usize) {
        // Heights are not negative here, so their bits sort as they do, and grow about as their logarithm. Bands are
        // therefore thin in the lowlands, where most nodes are, and thick among the peaks.
        let entry = u64::from(height.to_bits()) << 32 | node as u64;
        let band = ((height + BAND_FLOOR_M).to_bits() - BAND_FLOOR_M.to_bits()) as usize >> BAND_SHIFT;
        if band < self.reached {
            return self.late.push(Reverse(entry));
        }
        if band >= self.bands.len() {
            self.bands.resize_with(band + 1, Vec::new);
        }
        self.bands[band].push(entry);
    }

    pub fn pop(&mut self) -> Option<usize> {
        while self.sorted.is_empty() && self.late.is_empty() {
            self.sorted = std::mem::take(self.bands.get_mut(self.reached)?);
            self.sorted.sort_unstable_by_key(|entry| Reverse(*entry));
            self.reached += 1;
        }
        let late_first = self.late.peek().is_some_and(|late| self.sorted.last().is_none_or(|sorted| late.0 < *sorted));
        if late_first { self.late.pop().map(|late| late.0) } else { self.sorted.pop() }
            .map(|entry| entry as u32 as usize)
    }
}

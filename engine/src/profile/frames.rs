//! Percentiles of frame times in constant memory, however long the run.

use serde::{Deserialize, Serialize};

/// Each bucket is 0.5% wider than the last, from a microsecond to a few minutes.
const GROWTH: f64 = 1.005;
const SHORTEST_MS: f64 = 0.001;
const BUCKETS: usize = 4000;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Percentiles {
    pub p50: f64,
    pub p95: f64,
    pub p99: f64,
    pub p999: f64,
    pub max: f64,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Rates {
    pub mean: f64,
    pub low_1: f64,
    pub low_01: f64,
}

#[derive(Debug, Clone)]
pub struct Times {
    /// The number and the sum of the times in each bucket.
    buckets: Vec<(u64, f64)>,
    count: u64,
    max_ms: f64,
}

impl Default for Times {
    fn default() -> Self {
        Self { buckets: vec![(0, 0.0); BUCKETS], count: 0, max_ms: 0.0 }
    }
}

impl Times {
    pub fn add(&mut self, ms: f64) {
        let bucket = &mut self.buckets[((ms / SHORTEST_MS).log(GROWTH) as usize).min(BUCKETS - 1)];
        *bucket = (bucket.0 + 1, bucket.1 + ms);
        self.count = self.count + 1;
        self.max_ms = self.max_ms.max(ms);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn percentiles(&self) -> Percentiles {
        let at = |share: f64| {
            let rank = (self.count as f64 * share).ceil() as u64;
            let mut seen = 0;
            let reached = self.buckets.iter().find(|(count, _)| {
                seen += count;
                seen >= rank.max(1)
            });
            reached.map_or(0.0, |(count, sum)| (sum / *count as f64).min(self.max_ms))
        };
        Percentiles { p50: at(0.5), p95: at(0.95), p99: at(0.99), p999: at(0.999), max: self.max_ms }
    }

    /// Frames a second: over all frames, and over the slowest 1% and 0.1%.
    pub fn rates(&self) -> Rates {
        let slowest = |share: f64| {
            let wanted = (self.count as f64 * share).ceil();
            let mut left = wanted;
            let mut total_ms = 0.0;
            for (count, sum) in self.buckets.iter().rev().filter(|(count, _)| *count > 0) {
                let taken = left.min(*count as f64);
                left = left - taken;
                total_ms = total_ms + sum * taken / *count as f64;
            }
            if total_ms > 0.0 { 1000.0 * wanted / total_ms } else { 0.0 }
        };
        Rates { mean: slowest(1.0), low_1: slowest(0.01), low_01: slowest(0.001) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_and_lows_match_a_known_series() {
        let mut times = Times::default();
        (0..990).for_each(|_| times.add(10.0));
        (0..9).for_each(|_| times.add(20.0));
        times.add(120.0);
        let at = times.percentiles();
        let rates = times.rates();
        assert_eq!([at.p50, at.p99, at.p999, at.max], [10.0, 10.0, 20.0, 120.0]);
        assert_eq!([rates.mean, rates.low_1, rates.low_01], [1e6 / 10_200.0, 1000.0 / 30.0, 1000.0 / 120.0]);
    }
}

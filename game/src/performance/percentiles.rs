//! Histograms that give percentiles of frame times and of per-frame counts, in constant memory however long the run is.

use hdrhistogram::Histogram;
use serde::Serialize;
use std::time::Duration;

/// The histogram's upper bound. Longer times are clamped to it.
const MAX_TIME: Duration = Duration::from_secs(3600);
const MAX_COUNT: u64 = 1 << 40;
const SIGNIFICANT_DIGITS: u8 = 3;
const NS_PER_MS: f64 = 1e6;

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Percentiles<T> {
    pub p50: T,
    pub p95: T,
    pub p99: T,
    pub p999: T,
    pub max: T,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Rates {
    pub mean: f64,
    pub low_1: f64,
    pub low_01: f64,
}

#[derive(Debug, Clone)]
pub struct TimeHistogram {
    nanoseconds: Histogram<u64>,
    max_time: Duration,
}

impl Default for TimeHistogram {
    fn default() -> Self {
        let nanoseconds = Histogram::new_with_max(MAX_TIME.as_nanos() as u64, SIGNIFICANT_DIGITS);
        Self { nanoseconds: nanoseconds.expect("the bounds are valid constants"), max_time: Duration::ZERO }
    }
}

impl TimeHistogram {
    pub fn add(&mut self, took: Duration) {
        self.nanoseconds.saturating_record(took.as_nanos() as u64);
        self.max_time = self.max_time.max(took);
    }

    pub fn count(&self) -> u64 {
        self.nanoseconds.len()
    }

    /// Returns the midpoint, in milliseconds, of the histogram bucket that contains `nanoseconds`.
    fn in_ms(&self, nanoseconds: u64) -> f64 {
        self.nanoseconds.median_equivalent(nanoseconds) as f64 / NS_PER_MS
    }

    pub fn percentiles(&self) -> Percentiles<f64> {
        let max = self.max_time.as_secs_f64() * 1e3;
        let at = |fraction: f64| self.in_ms(self.nanoseconds.value_at_quantile(fraction)).min(max);
        Percentiles { p50: at(0.5), p95: at(0.95), p99: at(0.99), p999: at(0.999), max }
    }

    /// Returns the mean frames per second over all frames, over the slowest 1%, and over the slowest 0.1%.
    pub fn rates(&self) -> Rates {
        let buckets: Vec<_> = self.nanoseconds.iter_recorded().collect();
        let slowest = |fraction: f64| {
            let wanted = (self.count() as f64 * fraction).ceil();
            let mut left = wanted;
            let mut total_ms = 0.0;
            for bucket in buckets.iter().rev() {
                let taken = left.min(bucket.count_at_value() as f64);
                left -= taken;
                total_ms += taken * self.in_ms(bucket.value_iterated_to());
            }
            if total_ms > 0.0 { 1000.0 * wanted / total_ms } else { 0.0 }
        };
        Rates { mean: slowest(1.0), low_1: slowest(0.01), low_01: slowest(0.001) }
    }
}

/// A histogram of a per-frame count, such as draw calls or triangles.
#[derive(Debug, Clone)]
pub struct CountHistogram {
    counts: Histogram<u64>,
    max_count: u64,
}

impl Default for CountHistogram {
    fn default() -> Self {
        let counts = Histogram::new_with_max(MAX_COUNT, SIGNIFICANT_DIGITS);
        Self { counts: counts.expect("the bounds are valid constants"), max_count: 0 }
    }
}

impl CountHistogram {
    pub fn add(&mut self, count: usize) {
        self.counts.saturating_record(count as u64);
        self.max_count = self.max_count.max(count as u64);
    }

    pub fn percentiles(&self) -> Percentiles<u64> {
        let at = |fraction: f64| self.counts.value_at_quantile(fraction).min(self.max_count);
        Percentiles { p50: at(0.5), p95: at(0.95), p99: at(0.99), p999: at(0.999), max: self.max_count }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_counts_are_exact_and_so_is_the_largest() {
        let mut counts = CountHistogram::default();
        (1..1000).chain([8_800_001]).for_each(|count| counts.add(count));
        let at = counts.percentiles();
        assert_eq!([at.p50, at.p95, at.p99, at.max], [500, 950, 990, 8_800_001]);
    }

    #[test]
    fn percentiles_and_lows_match_a_known_series() {
        let mut times = TimeHistogram::default();
        assert_eq!([times.percentiles().p99, times.rates().mean], [0.0; 2]);
        for (count, ms) in [(990, 10), (9, 20), (1, 120)] {
            (0..count).for_each(|_| times.add(Duration::from_millis(ms)));
        }
        let at = times.percentiles();
        let rates = times.rates();
        let found = [at.p50, at.p99, at.p999, at.max, rates.mean, rates.low_1, rates.low_01];
        let expected = [10.0, 10.0, 20.0, 120.0, 1e6 / 10_200.0, 1000.0 / 30.0, 1000.0 / 120.0];
        for (found, expected) in found.into_iter().zip(expected) {
            assert!((found / expected - 1.0).abs() < 0.0005, "{found} for {expected}");
        }
    }
}

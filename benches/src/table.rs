//! Prints the Markdown table of results, and provides the timing helpers.

use std::time::Instant;

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

pub struct Table {
    missed: usize,
}

impl Table {
    pub fn start() -> Self {
        println!("| Work | Measured | Result | Target | |\n|---|---|---|---|---|");
        Self { missed: 0 }
    }

    /// Prints one row, and counts it if it misses its target. `unit` is printed after the result and after the target,
    /// and is "×" for a ratio.
    pub fn row(&mut self, label: &str, measured: &str, result: f64, unit: &str, target: Target) {
        let (met, sign, bound) = match target {
            Target::AtLeast(bound) => (result >= bound, '≥', bound),
            Target::AtMost(bound) => (result <= bound, '≤', bound),
        };
        self.missed += usize::from(!met);
        let result = rounded(result);
        println!(
            "| {label} | {measured} | {result}{unit} | {sign} {bound}{unit} | {} |",
            if met { "met" } else { "**missed**" }
        );
    }

    /// Prints a row for the largest of `results`, which must not exceed `max`. `runs` describes the runs in words.
    pub fn worst(&mut self, label: &str, runs: &str, results: Vec<f64>, unit: &str, max: f64) {
        let worst = results.iter().copied().fold(0.0, f64::max);
        let measured = format!("worst of {runs}; median {}{unit}", rounded(median(results)));
        self.row(label, &measured, worst, unit, Target::AtMost(max));
    }

    pub fn finish(self) {
        println!("\n{} targets missed", self.missed);
    }
}

pub fn rounded(metric: f64) -> String {
    let decimals = if metric.abs() >= 20.0 || metric.fract() == 0.0 { 0 } else { 2 };
    format!("{metric:.decimals$}")
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Returns the median time of each runner, in seconds. The runners take turns, so that background load affects all of
/// them equally.
pub fn time_interleaved<const N: usize>(repeats: usize, mut runners: [&mut dyn FnMut(); N]) -> [f64; N] {
    let times: Vec<[f64; N]> = (0..repeats).map(|_| runners.each_mut().map(seconds)).collect();
    std::array::from_fn(|runner| median(times.iter().map(|repeat| repeat[runner]).collect()))
}

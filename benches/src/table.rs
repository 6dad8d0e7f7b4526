//! The table of results, and timing.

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

    /// `unit` follows the result and the target: "×" for a ratio.
    pub fn row(&mut self, work: &str, measured: &str, result: f64, unit: &str, target: Target) {
        let (met, sign, bound) = match target {
            Target::AtLeast(bound) => (result >= bound, '≥', bound),
            Target::AtMost(bound) => (result <= bound, '≤', bound),
        };
        self.missed += usize::from(!met);
        let result = rounded(result);
        println!(
            "| {work} | {measured} | {result}{unit} | {sign} {bound}{unit} | {} |",
            if met { "met" } else { "**missed**" }
        );
    }

    /// A row for the largest of the results of some `runs`.
    pub fn worst(&mut self, work: &str, runs: &str, results: Vec<f64>, unit: &str, most: f64) {
        let worst = results.iter().copied().fold(0.0, f64::max);
        let measured = format!("worst of {runs}; median {}{unit}", rounded(median(results)));
        self.row(work, &measured, worst, unit, Target::AtMost(most));
    }

    pub fn finish(self) {
        println!("\n{} targets missed", self.missed);
    }
}

pub fn rounded(figure: f64) -> String {
    let decimals = if figure.abs() >= 20.0 || figure.fract() == 0.0 { 0 } else { 2 };
    format!("{figure:.decimals$}")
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

/// The median seconds of each, over rounds in which they take turns, so that noise falls on all alike.
pub fn race<const N: usize>(rounds: usize, mut runners: [&mut dyn FnMut(); N]) -> [f64; N] {
    let times: Vec<[f64; N]> = (0..rounds).map(|_| runners.each_mut().map(seconds)).collect();
    std::array::from_fn(|runner| median(times.iter().map(|round| round[runner]).collect()))
}

//! The `stalls` command: reports the stalls in a recorded trace, with their causes and what to change.

mod timeline;
mod trace;

use crate::common::bad_input;
use anyhow::Result;
use std::io::{BufReader, Write};
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::profile::Cause;
use trace::{Event, Trace};

const MAX_LISTED_STALLS: usize = 8;
/// Stalls that take up less than this fraction of a run are not worth a change of settings.
const NEGLIGIBLE_FRACTION: f64 = 0.02;
/// A run counts as slow if stalls of slow frames take up this fraction of it.
const STILL_SLOW_FRACTION: f64 = 0.2;

type Stalled<'a> = (Cause, &'a Event);

#[derive(clap::Args)]
pub struct Stalls {
    /// A file written by `thalweg --trace`
    #[arg(value_name = "TRACE.json")]
    trace: PathBuf,
    /// Also draw the run's timeline as an image
    #[arg(long, value_name = "F.png", alias = "out")]
    timeline: Option<PathBuf>,
}

impl Stalls {
    pub fn run(&self) -> Result<()> {
        let refuse = |cause: &dyn std::fmt::Display| {
            bad_input(format!("{}: {cause}; give a file written by `thalweg --trace`", self.trace.display()))
        };
        let file = thalweg_cli::files::open(&self.trace).map_err(|cause| refuse(&cause))?;
        let trace: Trace = serde_json::from_reader(BufReader::new(file)).map_err(|cause| refuse(&cause))?;
        if let Some(path) = &self.timeline {
            timeline::draw(&trace, AtomicFile::for_output(path)?)?;
        }
        Ok(explain(&trace, &mut std::io::stdout().lock())?)
    }
}

fn explain(trace: &Trace, out: &mut impl Write) -> std::io::Result<()> {
    let mut stalls: Vec<_> = trace.stalls().collect();
    stalls.sort_by(|a, b| b.1.dur.total_cmp(&a.1.dur));
    let frames = trace.events.iter().filter(|event| &*event.cat == "frame").count();
    writeln!(out, "{} in {:.1} s and {frames} frames", counted(stalls.len()), trace.end_us() / 1e6)?;
    let (cold_start, in_play): (Vec<Stalled>, Vec<Stalled>) =
        stalls.into_iter().partition(|(_, stall)| stall.args.cold_start);
    let mut faster_start = None;
    if !cold_start.is_empty() {
        let longest_s = cold_start[0].1.dur / 1e6;
        writeln!(out, "\nCold start: {} of up to {longest_s:.1} s while a new view filled", counted(cold_start.len()))?;
        faster_start = advise(trace, &cold_start, out)?;
    }
    let mut change = None;
    if !in_play.is_empty() {
        list_worst(&in_play, out)?;
        writeln!(out, "\nShare of stalled time, and what to change")?;
        change = advise(trace, &in_play, out)?;
    }
    let curable_us: f64 =
        in_play.iter().filter(|(_, stall)| stall.args.set.is_some()).map(|(_, stall)| stall.dur).sum();
    // A trace of the first release has general advice and no `set`, so nothing is known about what is left.
    let has_advice = in_play.iter().all(|(_, stall)| stall.args.advice.is_some());
    let slow_us: f64 = in_play.iter().filter(|(cause, _)| *cause == Cause::SlowFrame).map(|(_, stall)| stall.dur).sum();
    let is_still_slow = has_advice && slow_us >= STILL_SLOW_FRACTION * trace.end_us();
    match (change.filter(|_| curable_us >= NEGLIGIBLE_FRACTION * trace.end_us()), faster_start) {
        (Some(change), _) => writeln!(out, "\nTry first: --set {change}"),
        (None, _) if is_still_slow => writeln!(
            out,
            "\nFrames are still too slow, and no single setting would help. Try a smaller window, a cheaper profile or \
             closing other programs."
        ),
        (None, Some(change)) => writeln!(out, "\nPlay needs no tuning. To shorten the cold start, try: --set {change}"),
        (None, None) if has_advice => writeln!(out, "\nNothing is left to tune."),
        (None, None) => Ok(()),
    }
}

fn list_worst(stalls: &[Stalled], out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "\nWorst stalls")?;
    for (cause, stall) in stalls.iter().take(MAX_LISTED_STALLS) {
        writeln!(
            out,
            "  at {:6.2} s for {:6.0} ms  {:<13}  {}",
            stall.ts / 1e6,
            stall.dur / 1e3,
            cause.name(),
            stall.args.message.as_deref().unwrap_or_default()
        )?;
    }
    Ok(())
}

/// Prints each cause's share of `stalls`, which are sorted longest first, with its advice. Returns the first change of
/// a setting among that advice.
fn advise<'a>(trace: &Trace, stalls: &[Stalled<'a>], out: &mut impl Write) -> std::io::Result<Option<&'a str>> {
    let time_us =
        |wanted: Cause| stalls.iter().filter(|(cause, _)| *cause == wanted).map(|(_, stall)| stall.dur).sum::<f64>();
    let mut times_by_cause: Vec<(Cause, f64)> =
        Cause::ALL.iter().copied().map(|cause| (cause, time_us(cause))).filter(|(_, time)| *time > 0.0).collect();
    times_by_cause.sort_by(|a, b| b.1.total_cmp(&a.1));
    let total_us: f64 = times_by_cause.iter().map(|(_, time)| time).sum();
    let mut changes = Vec::new();
    for (cause, time_us) in times_by_cause {
        let worst = stalls.iter().find(|(own, _)| *own == cause).map(|(_, stall)| &stall.args);
        let in_general = || if cause == Cause::UploadBudget { budget_advice(trace) } else { cause.cure() };
        let cure = worst.and_then(|stall| stall.advice.as_deref()).unwrap_or_else(in_general);
        changes.extend(worst.and_then(|stall| stall.set.as_deref()));
        writeln!(out, "  {:3.0}%  {:<13}  {cure}", 100.0 * time_us / total_us, cause.name())?;
    }
    Ok(changes.first().copied())
}

fn counted(stalls: usize) -> String {
    format!("{stalls} stall{}", if stalls == 1 { "" } else { "s" })
}

/// Advice for upload budget stalls, for a trace that contains no advice of its own. The bytes that were uploaded during
/// the stalls show whether the byte cap or the time cap was the limit.
fn budget_advice(trace: &Trace) -> &'static str {
    let stalls: Vec<_> = trace
        .stalls()
        .filter(|(cause, _)| *cause == Cause::UploadBudget)
        .map(|(_, stall)| stall.ts..stall.ts + stall.dur)
        .collect();
    let total = |plot: &str| -> f64 {
        let during = trace
            .events
            .iter()
            .filter(|event| &*event.name == plot && stalls.iter().any(|stall| stall.contains(&event.ts)));
        during.filter_map(|event| event.args.value).sum()
    };
    if total("upload bytes") > 0.8 * total("upload budget bytes") {
        "raise upload.bytes_per_frame: frames were filled to that cap"
    } else {
        "raise upload.ms_per_frame: time ran out before upload.bytes_per_frame did"
    }
}

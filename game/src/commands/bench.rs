//! The `bench` command: flies a fixed route, tries the settings profiles, and prints a report that is short enough to
//! paste.

use crate::arguments::{Bench, Fly, Heading, ProfilingArgs};
use crate::commands::headless::{self, Drawing, HeadlessRunner};
use crate::live_settings::suited_to;
use crate::loading::loader::{OpenedWorld, SaveMode};
use crate::performance::percentiles::TimeHistogram;
use crate::performance::recorder::{Recorder, Totals};
use crate::performance::report::{self, Outputs};
use crate::performance::timing::FRAME;
use crate::platform::cpu;
use crate::session::flight::Flight;
use crate::session::{InputSource, Session};
use anyhow::Result;
use std::env::consts::{ARCH, OS};
use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};
use thalweg_cli::Options;
use thalweg_engine::profile::Cause;
use thalweg_engine::settings::SettingsSource;
use thalweg_engine::{Error, Settings};

/// The route's heading. It leads from the spawn point through woods and into mountains, unless the options name another
/// world.
const HEADING_DEG: f64 = 20.0;
const SPEED_M_S: f64 = 60.0;
/// The duration of each profile's trial, as a fraction of the duration of the main flight.
const TRIAL_FRACTION: f64 = 0.1;
/// A flight starts once the view has fully loaded, or after this long if it has not.
const FILL_TIMEOUT: Duration = Duration::from_secs(10);
/// A profile meets the target of 60 fps if 95% of its frames take at most this fraction of 1/60 s, and at most
/// `MAX_LATE_SHARE` of the terrain in view is late.
const MAX_FRAME_FRACTION: f64 = 0.9;
const MAX_LATE_SHARE: f64 = 0.1;

/// The measurements of the trial flight with one profile.
#[derive(Debug, Clone, Copy)]
struct Trial {
    profile: &'static str,
    /// The 95th percentile of the main thread's time or of the GPU's time per frame, whichever is larger.
    frame_ms: f64,
    /// The mean fraction of the chunks in view that were late, or `None` if the view never fully loaded.
    late_share: Option<f64>,
}

impl Trial {
    fn meets_target(&self) -> bool {
        self.frame_ms <= MAX_FRAME_FRACTION * FRAME.as_secs_f64() * 1e3
            && self.late_share.is_some_and(|fraction| fraction <= MAX_LATE_SHARE)
    }
}

/// Tries the profile `first`. If it meets the target, tries more expensive profiles until one fails. Otherwise tries
/// cheaper profiles until one meets it.
fn search(first: &str, mut fly: impl FnMut(&'static str) -> Result<Trial>) -> Result<Vec<Trial>> {
    let profiles: Vec<&'static str> = Settings::profiles().collect();
    let mut index = profiles.iter().position(|profile| *profile == first);
    let mut trials: Vec<Trial> = Vec::new();
    while let Some(profile) = index.and_then(|index| profiles.get(index)) {
        let trial = fly(profile)?;
        trials.push(trial);
        if trial.meets_target() != trials[0].meets_target() {
            break;
        }
        index = index.and_then(|index| index.checked_add_signed(if trial.meets_target() { 1 } else { -1 }));
    }
    Ok(trials)
}

fn recommendation(trials: &[Trial]) -> String {
    match trials.iter().rfind(|trial| trial.meets_target()) {
        Some(trial) => trial.profile.into(),
        None => "software, with graphics.target_fps = 30 or a smaller window; none holds 60 fps at this size".into(),
    }
}

/// Loads the view and then measures one flight. Nothing is drawn while the view loads, so that a slow renderer does not
/// delay the loading into the flight.
fn fly(runner: &mut HeadlessRunner, opened: OpenedWorld, plan: Fly) -> Result<()> {
    let mut session = Session::new(opened, &runner.live_settings.settings)?;
    let mut flight = Flight::new(plan);
    flight.board(&mut session.player);
    let started = Instant::now();
    while !(session.started && session.streamed.complete)
        && started.elapsed() < FILL_TIMEOUT
        && !headless::interrupted()
    {
        runner.frame(&mut session, InputSource::Paused, flight.plan.size, Drawing::Preparation)?;
    }
    runner.renderer.draw(&session.streamer, &session.frame(flight.plan.size))?;
    runner.renderer.finish();
    session.streamer.pause();
    session.streamer.take_stalls();
    runner.recorder = Recorder::default();
    runner.fly(&mut session, &mut flight, f64::MAX)?;
    runner.close(session)?;
    if headless::interrupted() { Err(Error::Failed("interrupted".into()).into()) } else { Ok(()) }
}

pub fn run(options: &Options, profiling: &ProfilingArgs, bench: &Bench) -> Result<()> {
    let outputs = Outputs::open(profiling)?;
    let (mut runner, opened) = HeadlessRunner::start(options, SaveMode::No, None, Some(bench.size))?;
    let plan = |seconds: f64| Fly {
        heading: Some(Heading::Degrees(HEADING_DEG)),
        ..Fly::headless(seconds, SPEED_M_S, bench.size)
    };
    let mut text = describe_machine(&runner)?;

    writeln!(
        text,
        "Route      {}, seed {}, {} s at {SPEED_M_S} m/s, with no window",
        options.world.as_deref().unwrap_or("earth"),
        opened.world.seed(),
        bench.seconds
    )?;

    log::info!("flying under your settings");
    fly(&mut runner, opened.again(), plan(bench.seconds))?;
    let report = report::json(&runner.recorder, &runner.renderer, &runner.live_settings.settings);
    let [width, height] = runner.renderer.drawn_size(bench.size, &runner.live_settings.settings);
    let [shown_width, shown_height] = bench.size;
    writeln!(
        text,
        "Settings   yours, over {}; drawn at {width}x{height} for {shown_width}x{shown_height}; governor off",
        runner.live_settings.profile
    )?;
    text += &flight_lines(&runner.recorder.totals)?;

    let first = suited_to(&runner.renderer, SettingsSource::default()).auto_profile();
    let jobs = runner.live_settings.settings.jobs.workers.to_string();
    let trials = search(first, |profile| {
        log::info!("trying the profile {profile}");
        runner.live_settings.settings = Settings::load(profile)?;
        runner.live_settings.settings.set("jobs.workers", &jobs)?;
        fly(&mut runner, opened.again(), plan(TRIAL_FRACTION * bench.seconds))?;
        let totals = &runner.recorder.totals;
        let gpu = if totals.gpu.count() > 0 { &totals.gpu } else { &totals.busy };
        let frame_ms = totals.main.percentiles().p95.max(gpu.percentiles().p95);
        Ok(Trial { profile, frame_ms, late_share: totals.late_share.get() })
    })?;
    for trial in &trials {
        let outcome = if trial.meets_target() { "holds" } else { "misses" };
        let late = lateness(trial.late_share);
        writeln!(text, "Tried      {} {outcome} 60 fps: p95 {:.1} ms, {late}", trial.profile, trial.frame_ms)?;
    }
    writeln!(text, "Profile    {}", recommendation(&trials))?;
    outputs.finish(&report)?;
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

/// Returns the report's lines about the hardware. Nothing in them identifies the user or the computer.
fn describe_machine(runner: &HeadlessRunner) -> Result<String> {
    let cpu = cpu::name().unwrap_or_else(|| "unknown".into());
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let settings = &runner.live_settings.settings;
    let mut text = format!("Thalweg    {} on {OS}, {ARCH}\n", env!("CARGO_PKG_VERSION"));
    writeln!(
        text,
        "Processor  {cpu}, {threads} threads, {}; {} workers",
        settings.simd_name(),
        settings.worker_count()
    )?;
    writeln!(text, "Graphics   {}", runner.renderer.name())?;
    writeln!(text, "Driver     {}", runner.renderer.driver())?;
    Ok(text)
}

fn lateness(fraction: Option<f64>) -> String {
    fraction
        .map_or("the view was never full".into(), |fraction| format!("{:.1}% of the terrain late", 100.0 * fraction))
}

fn flight_lines(totals: &Totals) -> Result<String> {
    let summarise = |times: &TimeHistogram| match times.percentiles() {
        _ if times.count() == 0 => "not measured by this driver".into(),
        ms => format!("p50 {:.1} ms, p99 {:.1} ms, max {:.1} ms", ms.p50, ms.p99, ms.max),
    };
    let rates = totals.frames.rates();
    let mut text =
        format!("Frames     {:.0} fps, 1% low {:.0}; paced at 60, each waiting for the GPU\n", rates.mean, rates.low_1);
    writeln!(text, "CPU time   {}", summarise(&totals.main))?;
    writeln!(text, "GPU time   {}", summarise(&totals.gpu))?;
    writeln!(
        text,
        "Stalls     {}; {}; {} hole frames",
        totals.stalls.len(),
        lateness(totals.late_share.get()),
        totals.hole_frames
    )?;
    for &cause in Cause::ALL {
        let own = || totals.stalls.iter().filter(|stall| stall.cause == cause);
        if let Some(worst) = own().max_by(|a, b| a.duration_ms.total_cmp(&b.duration_ms)) {
            let total_s = own().map(|stall| stall.duration_ms).sum::<f64>() / 1e3;
            writeln!(text, "           {} for {total_s:.1} s; {}", cause.name(), worst.advice)?;
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Simulates a machine whose frame times are scaled by `slowness`. Returns the profiles that are tried, starting
    /// from `default`, and the recommendation.
    fn outcome(slowness: f64) -> (Vec<&'static str>, String) {
        let fly = |profile: &'static str| {
            let rank = Settings::profiles().position(|known| known == profile).unwrap();
            Ok(Trial { profile, frame_ms: slowness * [1.0, 3.0, 9.0, 27.0][rank], late_share: Some(0.01) })
        };
        let trials = search("default", fly).unwrap();
        (trials.iter().map(|trial| trial.profile).collect(), recommendation(&trials))
    }

    #[test]
    fn the_most_expensive_profile_that_meets_the_target_is_recommended() {
        assert_eq!(outcome(0.5), (vec!["default", "ultra"], "ultra".into()));
        assert_eq!(outcome(1.0), (vec!["default", "ultra"], "default".into()));
        assert_eq!(outcome(3.0), (vec!["default", "low"], "low".into()));
        assert_eq!(outcome(9.0), (vec!["default", "low", "software"], "software".into()));
        assert!(outcome(30.0).1.contains("none holds"));
        assert!(!Trial { profile: "low", frame_ms: 1.0, late_share: Some(0.5) }.meets_target());
    }
}

//! `bench`: flies a fixed route, tries the profiles, and prints a report that is short enough to paste.

use crate::arguments::{Bench, Fly, Heading, Recording};
use crate::commands::headless::{self, Rig};
use crate::loading::opening::{Opened, Saving};
use crate::performance::percentiles::Times;
use crate::performance::recorder::{Recorder, Totals};
use crate::performance::report::{self, Outputs};
use crate::performance::timing::FRAME;
use crate::platform::processor;
use crate::session::flight::Flight;
use crate::session::{Pilot, Session};
use anyhow::Result;
use std::env::consts::{ARCH, OS};
use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};
use thalweg_cli::Options;
use thalweg_engine::profile::Cause;
use thalweg_engine::{Error, Settings};

/// From the spawn point through woods and into mountains, unless the options name another world.
const HEADING_DEG: f64 = 20.0;
const SPEED_M_S: f64 = 60.0;
const TRIAL_SHARE: f64 = 0.1;
/// A profile is judged on a full view, unless filling it takes longer than this.
const FILL_PATIENCE: Duration = Duration::from_secs(10);
/// A profile holds if 95% of frames take no more than this share of 1/60 s, and no more terrain than this is late.
const HEADROOM: f64 = 0.9;
const MOST_LATE: f64 = 0.1;

/// One profile's flight.
#[derive(Debug, Clone, Copy)]
struct Trial {
    profile: &'static str,
    /// The slower of the main thread and the GPU, at the 95th percentile.
    frame_ms: f64,
    /// `None` if the view was never full.
    late_share: Option<f64>,
}

impl Trial {
    fn holds(&self) -> bool {
        self.frame_ms <= HEADROOM * FRAME.as_secs_f64() * 1e3 && self.late_share.is_some_and(|share| share <= MOST_LATE)
    }
}

/// From `first`, goes to dearer profiles while they hold, or to cheaper ones until one does.
fn search(first: &str, mut fly: impl FnMut(&'static str) -> Result<Trial>) -> Result<Vec<Trial>> {
    let profiles: Vec<&'static str> = Settings::profiles().collect();
    let mut index = profiles.iter().position(|profile| *profile == first);
    let mut trials: Vec<Trial> = Vec::new();
    while let Some(profile) = index.and_then(|index| profiles.get(index)) {
        let trial = fly(profile)?;
        trials.push(trial);
        if trial.holds() != trials[0].holds() {
            break;
        }
        index = index.and_then(|index| index.checked_add_signed(if trial.holds() { 1 } else { -1 }));
    }
    Ok(trials)
}

fn verdict(trials: &[Trial]) -> String {
    match trials.iter().rfind(|trial| trial.holds()) {
        Some(trial) => trial.profile.into(),
        None => "software, with graphics.target_fps = 30 or a smaller window; none holds 60 fps at this size".into(),
    }
}

/// The view is filled undrawn, so that a slow renderer does not spend the flight on that.
fn fly(rig: &mut Rig, opened: Opened, plan: Fly) -> Result<()> {
    let mut session = Session::new(opened, &rig.live_settings.settings)?;
    let mut flight = Flight::new(plan);
    flight.board(&mut session.player);
    let started = Instant::now();
    while !(session.started && session.streamed.complete)
        && started.elapsed() < FILL_PATIENCE
        && !headless::interrupted()
    {
        rig.frame(&mut session, Pilot::Paused, flight.plan.size, false)?;
    }
    rig.renderer.draw_still(&session.streamer, &session.frame(flight.plan.size))?;
    rig.renderer.finish();
    session.streamer.pause();
    session.streamer.take_stalls();
    rig.recorder = Recorder::default();
    rig.fly(&mut session, &mut flight, f64::MAX)?;
    rig.close(session)?;
    if headless::interrupted() { Err(Error::Failed("interrupted".into()).into()) } else { Ok(()) }
}

pub fn run(options: &Options, recording: &Recording, bench: &Bench) -> Result<()> {
    let outputs = Outputs::open(recording)?;
    let (mut rig, opened) = Rig::start(options, Saving::No, None)?;
    let plan = |seconds: f64| Fly {
        heading: Some(Heading::Degrees(HEADING_DEG)),
        ..Fly::headless(seconds, SPEED_M_S, bench.size)
    };
    let mut text = machine(&rig)?;

    writeln!(
        text,
        "Route      {}, seed {}, {} s at {SPEED_M_S} m/s, with no window",
        options.world.as_deref().unwrap_or("earth"),
        opened.world.seed(),
        bench.seconds
    )?;

    log::info!("flying under your settings");
    fly(&mut rig, opened.again(), plan(bench.seconds))?;
    let report = report::json(&rig.recorder, &rig.renderer, &rig.live_settings.settings);
    let [width, height] = rig.renderer.drawn_size(bench.size, &rig.live_settings.settings);
    let [shown_width, shown_height] = bench.size;
    writeln!(
        text,
        "Settings   yours, over {}; drawn at {width}x{height} for {shown_width}x{shown_height}; governor off",
        rig.live_settings.profile
    )?;
    text += &flight_lines(&rig.recorder.totals)?;

    let first = if rig.renderer.is_software() { "software" } else { "default" };
    let jobs = rig.live_settings.settings.jobs.workers.to_string();
    let trials = search(first, |profile| {
        log::info!("trying the profile {profile}");
        rig.live_settings.settings = Settings::load(profile)?;
        rig.live_settings.settings.set("jobs.workers", &jobs)?;
        fly(&mut rig, opened.again(), plan(TRIAL_SHARE * bench.seconds))?;
        let totals = &rig.recorder.totals;
        let gpu = if totals.gpu.count() > 0 { &totals.gpu } else { &totals.busy };
        let frame_ms = totals.main.percentiles().p95.max(gpu.percentiles().p95);
        Ok(Trial { profile, frame_ms, late_share: totals.late_share.get() })
    })?;
    for trial in &trials {
        let outcome = if trial.holds() { "holds" } else { "misses" };
        let late = lateness(trial.late_share);
        writeln!(text, "Tried      {} {outcome} 60 fps: p95 {:.1} ms, {late}", trial.profile, trial.frame_ms)?;
    }
    writeln!(text, "Profile    {}", verdict(&trials))?;
    outputs.finish(&report)?;
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

/// Nothing in it names the user or the computer.
fn machine(rig: &Rig) -> Result<String> {
    let processor = processor::name().unwrap_or_else(|| "unknown".into());
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let settings = &rig.live_settings.settings;
    let mut text = format!("Thalweg    {} on {OS}, {ARCH}\n", env!("CARGO_PKG_VERSION"));
    writeln!(
        text,
        "Processor  {processor}, {threads} threads, {}; {} workers",
        settings.simd_name(),
        settings.worker_count()
    )?;
    writeln!(text, "Graphics   {}", rig.renderer.name())?;
    writeln!(text, "Driver     {}", rig.renderer.driver())?;
    Ok(text)
}

fn lateness(share: Option<f64>) -> String {
    share.map_or("the view was never full".into(), |share| format!("{:.1}% of the terrain late", 100.0 * share))
}

fn flight_lines(totals: &Totals) -> Result<String> {
    let spread = |times: &Times| match times.percentiles() {
        _ if times.count() == 0 => "not measured by this driver".into(),
        ms => format!("p50 {:.1} ms, p99 {:.1} ms, max {:.1} ms", ms.p50, ms.p99, ms.max),
    };
    let rates = totals.frames.rates();
    let mut text =
        format!("Frames     {:.0} fps, 1% low {:.0}; paced at 60, each waiting for the GPU\n", rates.mean, rates.low_1);
    writeln!(text, "CPU time   {}", spread(&totals.main))?;
    writeln!(text, "GPU time   {}", spread(&totals.gpu))?;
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

    /// The profiles that are tried from `default`, and the one that is named, on a machine so many times as slow.
    fn outcome(slowness: f64) -> (Vec<&'static str>, String) {
        let fly = |profile: &'static str| {
            let rank = Settings::profiles().position(|known| known == profile).unwrap();
            Ok(Trial { profile, frame_ms: slowness * [1.0, 3.0, 9.0, 27.0][rank], late_share: Some(0.01) })
        };
        let trials = search("default", fly).unwrap();
        (trials.iter().map(|trial| trial.profile).collect(), verdict(&trials))
    }

    #[test]
    fn the_dearest_profile_that_holds_is_named() {
        assert_eq!(outcome(0.5), (vec!["default", "ultra"], "ultra".into()));
        assert_eq!(outcome(1.0), (vec!["default", "ultra"], "default".into()));
        assert_eq!(outcome(3.0), (vec!["default", "low"], "low".into()));
        assert_eq!(outcome(9.0), (vec!["default", "low", "software"], "software".into()));
        assert!(outcome(30.0).1.contains("none holds"));
        assert!(!Trial { profile: "low", frame_ms: 1.0, late_share: Some(0.5) }.holds());
    }
}

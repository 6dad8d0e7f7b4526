//! The `tune` command: flies one route under several upload budgets, and writes the best budget to a settings file.

use crate::arguments::{Fly, Tune};
use crate::commands::headless::{self, Drawing, HeadlessRunner};
use crate::loading::loader::{OpenedWorld, SaveMode};
use crate::performance::recorder::Recorder;
use crate::performance::timing::FRAME;
use crate::session::flight::Flight;
use crate::session::{InputSource, Session};
use anyhow::Result;
use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};
use thalweg_cli::Options;

use thalweg_cli::files::{self, AtomicFile};
use thalweg_engine::{Error, Settings};

/// The upload budgets to try, from the smallest: bytes per frame and milliseconds per frame.
const BUDGETS: [(&str, f32); 6] =
    [("256 KiB", 0.25), ("512 KiB", 0.5), ("1 MiB", 1.0), ("2 MiB", 1.0), ("4 MiB", 2.0), ("8 MiB", 4.0)];
/// A trial stops waiting for the view to load fully after this long.
const FILL_TIMEOUT: Duration = Duration::from_secs(20);
/// The factor by which a budget's frame time may exceed that of the smoothest budget, and its fill time that of the
/// fastest.
const TOLERANCE: f64 = 1.15;

#[derive(Debug, Clone, Copy)]
struct Trial {
    budget: (&'static str, f32),
    frame_p99_ms: f64,
    engine_p99_ms: f64,
    /// The time from the first ground under the player until the view has fully loaded, with the player standing still.
    fill_ms: f64,
}

/// Among the budgets that keep frames smooth, returns the smallest that loads the view about as fast as the fastest.
fn best(trials: &[Trial]) -> Option<&Trial> {
    let smoothest_ms = trials.iter().map(|trial| trial.frame_p99_ms).reduce(f64::min)?.max(FRAME.as_secs_f64() * 1e3);
    let smooth = || trials.iter().filter(|trial| trial.frame_p99_ms <= smoothest_ms * TOLERANCE);
    let fastest_ms = smooth().map(|trial| trial.fill_ms).reduce(f64::min)?;
    smooth().find(|trial| trial.fill_ms <= fastest_ms * TOLERANCE)
}

fn try_budget(
    runner: &mut HeadlessRunner,
    opened: OpenedWorld,
    tune: &Tune,
    budget: (&'static str, f32),
) -> Result<Trial> {
    runner.live_settings.settings.set("upload.bytes_per_frame", budget.0)?;
    runner.live_settings.settings.set("upload.ms_per_frame", &budget.1.to_string())?;
    runner.recorder = Recorder::default();
    let Tune { seconds, speed, size, no_draw, .. } = *tune;
    let plan = Fly { no_draw, ..Fly::headless(seconds, speed, size) };
    let mut session = Session::new(opened, &runner.live_settings.settings)?;
    let mut flight = Flight::new(plan);
    flight.board(&mut session.player);
    let mut landed = Instant::now();
    while !(session.started && session.streamed.complete) && landed.elapsed() < FILL_TIMEOUT && !headless::interrupted()
    {
        landed = if session.started { landed } else { Instant::now() };
        runner.frame(
            &mut session,
            InputSource::Paused,
            size,
            if no_draw { Drawing::Nothing } else { Drawing::Everything },
        )?;
    }
    let fill_ms = landed.elapsed().as_secs_f64() * 1e3;
    runner.fly(&mut session, &mut flight, f64::MAX)?;
    runner.close(session)?;
    if headless::interrupted() {
        return Err(Error::Failed("interrupted; nothing was written".into()).into());
    }
    Ok(Trial {
        budget,
        frame_p99_ms: runner.recorder.totals.frames.percentiles().p99,
        engine_p99_ms: runner.recorder.totals.engine.percentiles().p99,
        fill_ms,
    })
}

pub fn run(options: &Options, tune: &Tune) -> Result<()> {
    // The output may be the same file as the input settings. Its values are then carried over, and a backup is kept.
    let is_own_settings = options.settings_source()?.file().is_some_and(|own| files::is_same_file(own, &tune.out));
    let file = if is_own_settings { AtomicFile::create(&tune.out)? } else { AtomicFile::for_output(&tune.out)? };
    let (mut runner, opened) = HeadlessRunner::start(options, SaveMode::No, None, None)?;
    let mut trials = Vec::new();
    for budget in BUDGETS {
        log::info!("flying with {} and {} ms a frame", budget.0, budget.1);

        trials.push(try_budget(&mut runner, opened.again(), tune, budget)?);
    }
    let chosen = *best(&trials).unwrap_or(&trials[0]);
    let mut table = String::from("bytes a frame   ms a frame   frame p99 ms   engine p99 ms   fill ms\n");
    for Trial { budget: (bytes, ms), frame_p99_ms, engine_p99_ms, fill_ms } in trials {
        let mark = if bytes == chosen.budget.0 { "  <- best" } else { "" };
        writeln!(table, "{bytes:>13} {ms:>12.2} {frame_p99_ms:>14.1} {engine_p99_ms:>15.2} {fill_ms:>9.0}{mark}")?;
    }
    let text = config_text(&runner, tune, &table, chosen)?;
    // Back up an existing file, since the user may keep their own values and comments in it.
    if tune.out.metadata().is_ok_and(|old| old.is_file() && old.len() > 0) {
        log::info!("the old {} is kept as {}", tune.out.display(), files::keep_copy(&tune.out)?.display());
    }
    file.fill(|out| out.write_all(text.as_bytes()))?;
    Ok(writeln!(std::io::stdout(), "{table}\nPlay with it: thalweg --config {}", tune.out.display())?)
}

/// Returns the text of the settings file: the profile that is closest to the settings used for tuning, the chosen
/// budget, and every other value in which those settings differ from that profile.
fn config_text(runner: &HeadlessRunner, tune: &Tune, table: &str, chosen: Trial) -> Result<String> {
    let mut nearest: Option<(&str, toml::Table)> = None;
    for profile in Settings::profiles() {
        let changes = changes(&Settings::load(profile)?, &runner.live_settings.settings)?;
        let size = |changes: &toml::Table| {
            changes.values().filter_map(toml::Value::as_table).map(toml::Table::len).sum::<usize>()
        };
        nearest = nearest.filter(|(_, fewest)| size(fewest) <= size(&changes)).or(Some((profile, changes)));
    }
    let (profile, changes) = nearest.unwrap_or_default();
    let table: String = table.lines().map(|line| format!("# {line}\n")).collect();
    let [width, height] = tune.size;
    let (bytes, ms) = chosen.budget;
    Ok(format!(
        "# Written by `thalweg tune` on {}, at {width}x{height} and {} m/s.\n\
         # The best budget is the smallest that fills the view about as fast as any that keeps frames smooth.\n#\n\
         {table}\nprofile = \"{profile}\"\n\n[upload]\n\
         bytes_per_frame = \"{bytes}\" # a hard cap; raise it if terrain arrives late\n\
         ms_per_frame = {ms:?} # lower it if frames stutter while terrain arrives\n\
         adaptive = {}\n\n{changes}",
        runner.renderer.name(),
        tune.speed,
        runner.live_settings.settings.upload.adaptive
    ))
}

/// Returns the values of `settings` that differ from `base`, apart from the section `upload`.
fn changes(base: &Settings, settings: &Settings) -> Result<toml::Table> {
    let base: toml::Table = base.to_toml().parse()?;
    let mut changed: toml::Table = settings.to_toml().parse()?;
    changed.retain(|section, keys| {
        keys.as_table_mut().is_some_and(|keys| {
            keys.retain(|key, value| section != "upload" && base[section].get(key) != Some(value));
            !keys.is_empty()
        })
    });
    Ok(changed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_budget_is_the_smallest_that_fills_fast_without_stutter() {
        let measured = [(16.7, 9000.0), (16.8, 4000.0), (17.0, 2100.0), (17.1, 2000.0), (24.0, 1200.0), (31.0, 1100.0)];
        let trial = |(budget, (frame_p99_ms, fill_ms))| Trial { budget, frame_p99_ms, engine_p99_ms: 0.0, fill_ms };
        let trials: Vec<Trial> = BUDGETS.into_iter().zip(measured).map(trial).collect();
        assert_eq!(best(&trials).unwrap().budget.0, "1 MiB");
    }
}

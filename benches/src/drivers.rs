//! Benchmarks on real GPU drivers that have no GPU behind them: what their compilers make of the shaders, and how long
//! the game takes to start on them.

use crate::runner::{Build, HELD_OUT_SEEDS, INLAND, Report};
use crate::table::{Table, Target, median};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

const NO_SHADER_CACHE: (&str, &str) = ("MESA_SHADER_CACHE_DISABLE", "true");
/// The program that shades the ground in each frame under `default`.
const GROUND: &str = "TexturedGround";

/// What Intel's compiler made of one fragment shader at one width.
#[derive(Clone, Copy)]
struct Compiled {
    instructions: u32,
    spills: u32,
    /// Messages to the texture and memory units.
    sends: u32,
}

/// For each program's name, its code for 8 and for 16 lanes.
type Verdicts = BTreeMap<String, [Option<Compiled>; 2]>;

fn mock_gpu() -> Result<String> {
    std::env::var("MOCK_GPU").context("MOCK_GPU is not set; use tools/bench.sh on Linux")
}

/// The number that comes just before `label`, such as the 957 of "957 instructions".
fn number_before(line: &str, label: &str) -> Option<u32> {
    line.split_once(label)?
        .0
        .rsplit(|letter: char| !letter.is_ascii_digit())
        .find(|word| !word.is_empty())?
        .parse()
        .ok()
}

/// The name of the program that Mesa has captured under a number.
fn program_name(captures: &Path, number: &str) -> Option<String> {
    let source = std::fs::read_to_string(captures.join(format!("{number}.shader_test"))).ok()?;
    Some(source.lines().find_map(|line| line.strip_prefix("// program "))?.into())
}

/// Flies briefly with a driver that prints its compiler's output, and returns all that was printed.
fn compiler_output(mut flight: Command, captures: &Path) -> Result<String> {
    let output = flight.envs([NO_SHADER_CACHE]).env("MESA_SHADER_CAPTURE_PATH", captures).output()?;
    let printed = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(output.status.success(), "the flight failed: {}", printed.lines().last().unwrap_or_default());
    Ok(printed)
}

fn intel_verdicts(profile: &str, verdicts: &mut Verdicts) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut flight = Build::current().flight(folder.path(), &format!("--config {profile} --seconds 0.1"));
    flight.env("LD_PRELOAD", mock_gpu()?).env("INTEL_DEBUG", "fs");
    let mut name = None;
    for line in compiler_output(flight, folder.path())?.lines() {
        if line.starts_with("Native code for") {
            // The driver's own shaders, for copies and clears, have no number.
            let number = line.split_once("GLSL").and_then(|(_, rest)| rest.split(' ').next());
            name = number.and_then(|number| program_name(folder.path(), number));
        }
        let width = ["SIMD8 shader:", "SIMD16 shader:"].iter().position(|start| line.starts_with(start));
        let (Some(width), Some(name)) = (width, &name) else { continue };
        let count = |label: &str| number_before(line, label).with_context(|| format!("cannot read `{line}`"));
        verdicts.entry(name.clone()).or_default()[width] = Some(Compiled {
            instructions: count(" instructions")?,
            spills: count(" spills")?,
            sends: count(" sends")?,
        });
    }
    Ok(())
}

/// Mesa's AMD driver needs a stand-in for the kernel that few systems package. `RADEON_RUNNER` names a command that
/// runs its arguments on one, such as `env LD_PRELOAD=libamdgpu_noop_drm_shim.so`.
fn radeon(table: &mut Table) -> Result<()> {
    let Ok(runner) = std::env::var("RADEON_RUNNER") else {
        println!("| Radeon RX 6800's compiler | not measured, because RADEON_RUNNER is not set | | | |");
        return Ok(());
    };
    let folder = tempfile::tempdir()?;
    let flight = Build::current().flight(folder.path(), "--config default --seconds 0.1");
    let mut wrapped = Command::new("sh");
    wrapped.args(["-c", &format!("exec {runner} \"$@\""), "sh"]).arg(flight.get_program()).args(flight.get_args());
    wrapped.env("AMDGPU_GPU_ID", "navi21").env("AMD_DEBUG", "ps,stats,nir");
    let mut name = None;
    let mut shaders = BTreeMap::new();
    for line in compiler_output(wrapped, folder.path())?.lines() {
        if let Some(number) = line.strip_prefix("name: GLSL") {
            name = program_name(folder.path(), number);
        }
        let Some(name) = name.take_if(|_| line.starts_with("Shader Stats:")) else { continue };
        // Each figure stands before the label of the next.
        let count = |next: &str| number_before(line, next).with_context(|| format!("cannot read `{line}`"));
        shaders.insert(name, [count(" Code Size")?, count(" LDS")?, count(" PrivMem")?]);
    }
    let describe = |name: &str| {
        let [registers, bytes, _] = shaders.get(name).with_context(|| format!("{name} was not compiled"))?;
        Ok(format!("{name} {bytes} bytes and {registers} vector registers"))
    };
    let measured = [GROUND, "Lighting", "Water"].into_iter().map(describe).collect::<Result<Vec<_>>>()?.join("; ");
    let spilling = shaders.values().filter(|[.., spills]| *spills > 0).count() as f64;
    table.row("Radeon RX 6800's compiler, `default`: shaders that spill", &measured, spilling, "", Target::AtMost(0.0));
    Ok(())
}

pub fn compiler(table: &mut Table) -> Result<()> {
    intel(table)?;
    radeon(table)
}

fn intel(table: &mut Table) -> Result<()> {
    let mut verdicts = Verdicts::new();
    for profile in ["low", "default"] {
        intel_verdicts(profile, &mut verdicts)?;
    }
    let is_narrow = |[_, wide]: &[Option<Compiled>; 2]| wide.is_none_or(|wide| wide.spills > 0);
    let narrow: Vec<&str> = verdicts.iter().filter(|(_, code)| is_narrow(code)).map(|(name, _)| &name[..]).collect();
    let measured = format!("of {} fragment shaders {}", verdicts.len(), narrow.join(", "));
    let label = "Iris Xe's compiler, `low` and `default`: shaders that lack SIMD16 or spill";
    table.row(label, measured.trim(), narrow.len() as f64, "", Target::AtMost(0.0));

    let widest = |code: &[Option<Compiled>; 2]| code[1].or(code[0]);
    let ground = verdicts.get(GROUND).and_then(widest).context("the ground's shader was not compiled")?;
    let mut others: Vec<(&String, Compiled)> = verdicts
        .iter()
        .filter(|(name, _)| *name != GROUND)
        .filter_map(|(name, code)| Some((name, widest(code)?)))
        .collect();
    others.sort_by_key(|(_, code)| std::cmp::Reverse(code.instructions));
    let largest: Vec<String> =
        others.iter().take(6).map(|(name, code)| format!("{name} {}", code.instructions)).collect();
    let measured = format!("{} sends. Others: {}", ground.sends, largest.join(", "));
    table.row("The same: the ground's instructions", &measured, ground.instructions.into(), "", Target::AtMost(900.0));
    Ok(())
}

pub fn mock_start(table: &mut Table) -> Result<()> {
    let mock = mock_gpu()?;
    let environment = [("LD_PRELOAD", &mock[..]), NO_SHADER_CACHE];
    let mut pairs: Vec<[Report; 2]> = Vec::new();
    for seed in HELD_OUT_SEEDS.iter().cycle().take(9) {
        let flight = format!("--config default --size 1920x1080 {INLAND} --seconds 1 --seed {seed}");
        let fly = |extra: &str| Build::current().fly(&environment, &format!("{flight} {extra}"));
        pairs.push([fly("")?, fly("--no-draw")?]);
    }
    let first_ground_s = |report: &Report| report.get("/first_ground_ms") / 1e3;
    let [drawn_s, undrawn_s] =
        [0, 1].map(|side| median(pairs.iter().map(|pair| first_ground_s(&pair[side])).collect()));
    table.row(
        "Mock Iris Xe, empty shader cache: first ground",
        &format!("{drawn_s:.2} s; with `--no-draw` {undrawn_s:.2} s"),
        median(pairs.iter().map(|[drawn, undrawn]| first_ground_s(drawn) / first_ground_s(undrawn)).collect()),
        "×",
        Target::AtMost(2.5),
    );
    let longest = |report: &Report| report.get("/longest_loading_frame_ms").max(report.get("/frame_ms/max"));
    let gaps_ms = pairs.iter().map(|[drawn, _]| longest(drawn)).collect();
    table.worst("The same: longest time without handling events", "9 runs", gaps_ms, " ms", 100.0);
    Ok(())
}

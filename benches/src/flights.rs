//! Flights of the real game. Each starts cold, with an empty data folder, from the spawn point of seed 1.

use crate::table::{Table, Target, median};
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};

const MIB: f64 = 1_048_576.0;
const UNDRAWN: &str = "--no-draw --config default";
const SOFTWARE: &str = "--config software --size 640x360";
/// Over land from the spawn point, through forest and then mountains.
const INLAND: &str = "--heading 20";

/// One of the programs that were built beside this one.
pub fn program(name: &str, data: &Path) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap_or_default().with_file_name(name));
    command.arg("--data-dir").arg(data);
    command
}

struct Report(Value);

impl Report {
    fn get(&self, path: &str) -> f64 {
        self.0.pointer(path).and_then(Value::as_f64).unwrap_or(f64::INFINITY)
    }
}

fn fly(arguments: &str) -> Result<Report> {
    let folder = tempfile::tempdir()?;
    let report = folder.path().join("report.json");
    let mut flight = program("thalweg", folder.path());
    flight
        .args(["fly", "--headless"])
        .args(arguments.split_whitespace())
        .arg("--report")
        .arg(&report)
        .stdout(Stdio::null());
    ensure!(
        flight.status().context("cannot run thalweg; use tools/bench.sh, which builds it")?.success(),
        "fly {arguments} failed"
    );
    Ok(Report(serde_json::from_slice(&std::fs::read(report)?)?))
}

pub fn start(table: &mut Table) -> Result<()> {
    let reports: Vec<Report> =
        (1..=5).map(|seed| fly(&format!("{UNDRAWN} --speed 0 --seconds 4 --seed {seed}"))).collect::<Result<_>>()?;
    for (work, path, target_s) in [("first ground", "/first_ground_ms", 1.0), ("full view", "/full_view_ms", 3.0)] {
        let times: Vec<f64> = reports.iter().map(|report| report.get(path) / 1e3).collect();
        let measured = format!("median of 5 seeds; slowest {:.2} s", times.iter().copied().fold(0.0, f64::max));
        table.row(&format!("Cold start: {work}"), &measured, median(times), " s", Target::AtMost(target_s));
    }
    Ok(())
}

pub fn software(table: &mut Table) -> Result<()> {
    let report = fly(&format!("{SOFTWARE} {INLAND} --speed 30 --seconds 40"))?;
    table.row(
        "`software`, 640×360, 30 m/s: median",
        "40 s, paced at 60 Hz",
        1000.0 / report.get("/frame_ms/p50"),
        " fps",
        Target::AtLeast(45.0),
    );
    table.row(
        "The same: 1% low",
        &format!("mean {:.0} fps", report.get("/fps/mean")),
        report.get("/fps/low_1"),
        " fps",
        Target::AtLeast(25.0),
    );
    Ok(())
}

pub fn styles(table: &mut Table) -> Result<()> {
    for style in ["smooth", "flat", "blocky"] {
        let report = fly(&format!("{UNDRAWN} {INLAND} --speed 100 --seconds 20 --set view.style={style}"))?;
        let fullest = report.get("/upload/max_frame_bytes") / report.get("/upload/budget_bytes");
        let measured = format!(
            "fullest frame {:.0}% of the byte cap; {} hole frames",
            100.0 * fullest,
            report.get("/hole_frames")
        );
        table.row(
            &format!("`{style}`, 100 m/s: engine p99"),
            &measured,
            report.get("/engine_ms/p99"),
            " ms",
            Target::AtMost(2.0),
        );
    }
    Ok(())
}

pub fn tracy(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let flight = format!("{UNDRAWN} {INLAND} --speed 100 --seconds 15");
    let capture = std::env::var_os("TRACY_CAPTURE").context("TRACY_CAPTURE is not set; use tools/bench.sh")?;
    let without_ms = fly(&flight)?.get("/engine_ms/p50");
    let mut listener = Command::new(capture)
        .args(["-a", "127.0.0.1", "-o"])
        .arg(folder.path().join("run.tracy"))
        .stdout(Stdio::null())
        .spawn()?;
    let with = fly(&format!("{flight} --tracy"));
    std::thread::sleep(std::time::Duration::from_secs(2));
    let connected = listener.try_wait()?.is_some_and(|status| status.success());
    let _ = (listener.kill(), listener.wait());
    ensure!(connected, "the capture program never connected");
    let with_ms = with?.get("/engine_ms/p50");
    table.row(
        "Tracy connected: growth of engine p50",
        &format!("{with_ms:.2} ms; without {without_ms:.2} ms"),
        with_ms - without_ms,
        " ms",
        Target::AtMost(0.2),
    );
    Ok(())
}

/// Five minutes at 100 m/s, and a crossing of the sea to the next continent.
pub fn endurance(table: &mut Table) -> Result<()> {
    let report = fly(&format!("{UNDRAWN} {INLAND} --speed 100 --seconds 300"))?;
    let measured = format!("p50 {:.2} ms; view {:.0} m", report.get("/engine_ms/p50"), report.get("/view_distance_m"));
    table.row("5 minutes at 100 m/s: engine p99", &measured, report.get("/engine_ms/p99"), " ms", Target::AtMost(1.5));
    table.row(
        "The same: engine p99.9",
        &format!("max {:.1} ms", report.get("/engine_ms/max")),
        report.get("/engine_ms/p999"),
        " ms",
        Target::AtMost(4.0),
    );
    table.row(
        "The same: hole frames",
        &format!("of {}", report.get("/frames")),
        report.get("/hole_frames"),
        "",
        Target::AtMost(0.0),
    );
    table.row(
        "The same: peak memory",
        "resident set",
        report.get("/peak_rss_bytes") / MIB,
        " MiB",
        Target::AtMost(512.0),
    );
    let report = fly(&format!("{UNDRAWN} --at 0,0 --heading 90 --speed 1500 --seconds 56"))?;
    let stalls = report.0["stalls"].as_array().into_iter().flatten();
    let slow = stalls.filter(|stall| stall["cause"] == "slow_frame").count() as f64;
    let measured = format!(
        "84 km; {} hole frames, {slow} frames over 25 ms; longest {:.0} ms",
        report.get("/hole_frames"),
        report.get("/frame_ms/max")
    );
    table.row(
        "Onto the next continent: holes and late frames",
        &measured,
        report.get("/hole_frames") + slow,
        "",
        Target::AtMost(0.0),
    );
    Ok(())
}

pub fn view_distance(table: &mut Table) -> Result<()> {
    // The limit is lifted, so that the farther view cannot pass by lowering its detail.
    let stand = |distance_m: u32| {
        fly(&format!("{UNDRAWN} --speed 0 --seconds 16 --set memory.limit_mib=4096 --set view.distance_m={distance_m}"))
    };
    let near = stand(16_000)?;
    let far = stand(160_000)?;
    ensure!(far.get("/full_view_ms").is_finite(), "the far view did not complete");
    for (work, path, unit) in [("chunks", "/chunks/resident_peak", 1.0), ("MiB", "/peak_rss_bytes", MIB)] {
        let measured = format!("{:.0} at 160 km; {:.0} at 16 km", far.get(path) / unit, near.get(path) / unit);
        table.row(
            &format!("Ten times the view distance: {work}"),
            &measured,
            far.get(path) / near.get(path),
            "×",
            Target::AtMost(2.0),
        );
    }
    Ok(())
}

/// A table of its own, with no targets.
pub fn tradeoffs(_: &mut Table) -> Result<()> {
    println!(
        "\n| Change to `software`, 640×360 | Standing: mean, 1%, 0.1% fps | Fill s | At 30 m/s: mean, 1%, 0.1% fps | Fill s |\n|---|---|---|---|---|"
    );
    let changes = [
        "view.distance_m=12000",
        "view.distance_m=3000",
        "view.distance_m=32000",
        "view.detail=1",
        "view.detail=1.5",
        "view.style=flat",
        "view.style=blocky",
        "upload.bytes_per_frame=128KiB",
        "upload.bytes_per_frame=8MiB",
    ];
    for change in changes {
        print!("| `{change}` |");
        for speed in [0, 30] {
            let report = fly(&format!(
                "{SOFTWARE} {INLAND} --speed {speed} --seconds 10 --set memory.limit_mib=1024 --set {change}"
            ))?;
            let fill_s = (report.get("/full_view_ms") - report.get("/first_ground_ms")) / 1e3;
            let fill = if fill_s.is_finite() { format!("{fill_s:.1}") } else { "over 10".into() };
            print!(
                " {:.0}, {:.0}, {:.0} | {fill} |",
                report.get("/fps/mean"),
                report.get("/fps/low_1"),
                report.get("/fps/low_01")
            );
        }
        println!();
    }
    Ok(())
}

//! Benchmarks that run scripted flights in the game: start-up time, frame time, the governor and endurance.

use crate::runner::{Build, HELD_OUT_SEEDS, INLAND, MIB, NO_DRAW, Report, SECOND_RELEASE, fly};
use crate::table::{Table, Target, median, rounded};
use anyhow::{Context, Result, ensure};
use std::process::{Command, Stdio};

const SOFTWARE: &str = "--config software --size 640x360";

/// With this environment, Mesa validates and tracks every GL call but draws nothing, like an infinitely fast GPU.
pub const NO_OP_DRIVER: [(&str, &str); 1] = [("GALLIUM_NOOP", "1")];

pub fn start(table: &mut Table) -> Result<()> {
    let reports: Vec<Report> = (1..=5)
        .map(|seed| fly(&format!("{NO_DRAW} {INLAND} --speed 0 --seconds 4 --seed {seed}")))
        .collect::<Result<_>>()?;
    for (label, path, target_s) in [("first ground", "/first_ground_ms", 1.0), ("full view", "/full_view_ms", 3.0)] {
        let times: Vec<f64> = reports.iter().map(|report| report.get(path) / 1e3).collect();
        let measured = format!("median of 5 seeds; slowest {:.2} s", times.iter().copied().fold(0.0, f64::max));
        table.row(&format!("Cold start: {label}"), &measured, median(times), " s", Target::AtMost(target_s));
    }
    Ok(())
}

pub fn software(table: &mut Table) -> Result<()> {
    let report = fly(&format!("{SOFTWARE} {INLAND} --speed 30 --seconds 40"))?;
    table.row(
        &format!("`software`, {}, 30 m/s: median", report.pixels()),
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

/// Measures the main thread's frame time, and the draw calls and triangles that it submits. Each row reports the worst
/// seed.
pub fn frame(table: &mut Table) -> Result<()> {
    let flight = "--config default --size 1920x1080 --heading inland --speed 100 --seconds 20";
    let (mut reports, mut earlier) = (Vec::new(), Vec::new());
    for seed in HELD_OUT_SEEDS {
        let flight = format!("{flight} --seed {seed}");
        reports.push(Build::current().fly(&NO_OP_DRIVER, &flight)?);
        earlier.push(Build::release(SECOND_RELEASE)?.fly(&NO_OP_DRIVER, &flight)?);
    }
    frame_rows(table, &format!("No-op driver, {}, 100 m/s", reports[0].pixels()), &reports, Some(&earlier));
    Ok(())
}

/// Prints the rows of the whole-frame targets. `earlier` has the same flights in the second release.
pub fn frame_rows(table: &mut Table, name: &str, reports: &[Report], earlier: Option<&[Report]>) {
    let first = format!("{name}: `main_ms` p50");
    let rows = [
        (first.as_str(), "/main_ms/p50", 1.0, " ms", 0.8),
        ("The same: p99", "/main_ms/p99", 1.0, " ms", 2.5),
        ("The same: max", "/main_ms/max", 1.0, " ms", 16.7),
        ("The same: draw calls p99", "/draw_calls/p99", 1.0, "", 150.0),
        ("The same: triangles p99", "/triangles/p99", 1e-6, " M", 2.0),
        ("The same: `late_share`", "/late_share", 100.0, "%", 2.0),
        ("The same: hole frames", "/hole_frames", 1.0, "", 0.0),
    ];
    for (label, path, scale, unit, target) in rows {
        let of = |reports: &[Report]| -> Vec<f64> { reports.iter().map(|report| scale * report.get(path)).collect() };
        let worst = |reports| rounded(of(reports).into_iter().fold(0.0, f64::max));
        let before = earlier.map(|earlier| format!(" ({SECOND_RELEASE}: {}{unit})", worst(earlier)));
        table.worst(label, &format!("3 seeds{}", before.unwrap_or_default()), of(reports), unit, target);
    }
}

/// Checks that the governor holds the target frame rate in a window that is far too large for a software renderer.
pub fn governor(table: &mut Table) -> Result<()> {
    let flight = format!("--config software --size 1600x900 --set graphics.target_fps=30 {INLAND} --seconds 22");
    let reports: Vec<Report> =
        HELD_OUT_SEEDS.iter().map(|seed| fly(&format!("{flight} --seed {seed}"))).collect::<Result<_>>()?;
    let rate = |report: &Report| 1000.0 / report.get("/frame_ms/p50");
    let worst = reports.iter().min_by(|a, b| rate(a).total_cmp(&rate(b))).context("there are no seeds")?;
    let measured = format!("worst of {} seeds, which ends at {}", reports.len(), worst.pixels());
    table.row(
        "`software` with `graphics.target_fps=30`: median",
        &measured,
        rate(worst),
        " fps",
        Target::AtLeast(28.0),
    );
    Ok(())
}

pub fn styles(table: &mut Table) -> Result<()> {
    for style in ["smooth", "flat", "blocky"] {
        let report = fly(&format!("{NO_DRAW} {INLAND} --speed 100 --seconds 20 --set view.style={style}"))?;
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
    let flight = format!("{NO_DRAW} {INLAND} --speed 100 --seconds 15");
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

/// Flies for five minutes at 100 m/s, and then separately crosses the sea to the next continent.
pub fn endurance(table: &mut Table) -> Result<()> {
    let report = fly(&format!("{NO_DRAW} {INLAND} --speed 100 --seconds 300"))?;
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
        Target::AtMost(400.0),
    );
    let report = fly(&format!("{NO_DRAW} --at 0,0 --heading 90 --speed 1500 --seconds 56"))?;
    let stalls = report.0["stalls"].as_array().into_iter().flatten();
    let slow = stalls.filter(|stall| stall["cause"] == "slow_frame").count() as f64;
    let measured = format!(
        "84 km; {} hole frames, {slow} stalls of frames over 25 ms; longest {:.0} ms",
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
    // Raise the memory limit, so that the longer view distance cannot meet the target by lowering its detail.
    let stand = |distance_m: u32| {
        fly(&format!(
            "{NO_DRAW} {INLAND} --speed 0 --seconds 16 --set memory.limit_mib=4096 --set view.distance_m={distance_m}"
        ))
    };
    let near = stand(16_000)?;
    let far = stand(160_000)?;
    ensure!(far.get("/full_view_ms").is_finite(), "the far view did not complete");
    for (label, path, unit) in [("chunks", "/chunks/resident_peak", 1.0), ("MiB", "/peak_rss_bytes", MIB)] {
        let measured = format!("{:.0} at 160 km; {:.0} at 16 km", far.get(path) / unit, near.get(path) / unit);
        table.row(
            &format!("Ten times the view distance: {label}"),
            &measured,
            far.get(path) / near.get(path),
            "×",
            Target::AtMost(2.0),
        );
    }
    Ok(())
}

/// Prints a separate table of how individual settings affect frame rate and loading time. It has no targets.
pub fn tradeoffs(_: &mut Table) -> Result<()> {
    println!(
        "\n| Change to `software`, 448×252 shown at 640×360 | Standing: mean, 1%, 0.1% fps | Fill s | At 30 m/s: mean, 1%, 0.1% fps | Fill s |\n|---|---|---|---|---|"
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

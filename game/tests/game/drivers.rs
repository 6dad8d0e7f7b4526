//! Runs the game on drivers other than llvmpipe: Mesa's Intel driver on a mock GPU, and softpipe, which has the least
//! limits that OpenGL 3.3 allows. Any GL fault fails a run, because tests turn the debug output on.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use crate::desk::Desk;
use crate::{Home, eventually, succeed};
use std::process::Command;
use thalweg_engine::Settings;

fn mock_flight(home: &Home, arguments: &str) -> Command {
    let mut flight = home.command(&format!("fly --headless --size 640x360 {arguments}"));
    flight.env("LD_PRELOAD", std::env::var_os("MOCK_GPU").expect("tools/test.sh builds the mock GPU"));
    flight.env("MESA_SHADER_CACHE_DISABLE", "true");
    flight
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn intels_driver_finds_no_fault_in_any_profile_and_auto_picks_low() {
    let home = Home::new();
    for options in ["auto", "default", "ultra --set view.style=blocky", "software --set view.style=flat"] {
        let arguments = format!("--heading inland --speed 100 --seconds 4 --report report.json --config {options}");
        succeed(&mut mock_flight(&home, &arguments));
        let report = home.json("report.json");
        assert!(report["renderer"].as_str().unwrap().contains("Intel"), "{report}");
        assert!(report["triangles"]["p50"].as_f64().unwrap() > 10_000.0, "{report}");
        assert!(
            options != "auto" || report["view_distance_m"] == f64::from(Settings::load("low").unwrap().view.distance_m),
            "{report}"
        );
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_reset_of_the_gpu_or_a_lack_of_memory_is_named_and_the_world_is_saved() {
    let faults = [("MOCK_GPU_HANG_AT_BATCH", "200", "was reset"), ("MOCK_GPU_MEMORY_MIB", "200", "out of memory")];
    for (variable, value, words) in faults {
        let home = Home::new();
        let output =
            mock_flight(&home, "--config default --seconds 30 --save Kept").env(variable, value).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && printed.contains(words), "{variable}: {printed}");
        assert_eq!(home.saves().len(), 1, "{variable}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn softpipe_draws_what_llvmpipe_draws() {
    let home = Home::new();
    let shot = "shot --config default --seed 4 --size 160x90 --set graphics.antialiasing=1 \
                --set graphics.deep_clouds=false --set graphics.shadow_size=512";
    for driver in ["llvmpipe", "softpipe"] {
        succeed(home.command(&format!("{shot} --out {driver}.png")).env("GALLIUM_DRIVER", driver));
    }
    let mut compare = Command::new("compare");
    compare.args("-metric AE -fuzz 12% llvmpipe.png softpipe.png null:".split(' ')).current_dir(home.path(""));
    let differing: u32 = String::from_utf8(compare.output().unwrap().stderr).unwrap().trim().parse().unwrap();
    assert!(differing < 160 * 90 / 50, "{differing} pixels differ");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_window_goes_on_at_a_lower_quality_when_memory_runs_out() {
    let mut desk = Desk::start("--world plains --save Walk");
    eventually("the world loads", || desk.home.has_landed());
    // A software renderer's video memory is the process's own. These shadow maps take 1.25 GiB, and half is allowed.
    let process = desk.game.as_ref().unwrap().0.id();
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let used = status.lines().find_map(|line| line.strip_prefix("VmData:")).unwrap();
    let limit = 1024 * used.trim_end_matches("kB").trim().parse::<u64>().unwrap() + (640 << 20);
    succeed(Command::new("prlimit").args([format!("--pid={process}"), format!("--data={limit}")]));
    let greedy =
        desk.home.text("settings.toml").replace("[graphics]", "[graphics]\nshadows = 'all'\nshadow_size = 8192");
    std::fs::write(desk.home.path("settings.toml"), greedy).unwrap();
    eventually("memory runs out", || desk.home.text("thalweg.log").contains("out of memory"));
    let before = desk.feet();
    desk.xdotool("keydown w");
    eventually("play goes on", || {
        desk.xdotool("keyup w keydown w");
        desk.feet().distance(before) > 1.0
    });
    desk.game.take().unwrap().stop();
}

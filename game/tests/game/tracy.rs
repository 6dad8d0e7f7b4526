#![cfg(all(feature = "tracy", target_os = "linux"))]

use crate::{Home, Running, eventually, succeed};
use std::process::Command;

fn free_port() -> String {
    std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string()
}

/// The local address of each network socket that the process has, in the kernel's hexadecimal.
fn sockets(process: &Running) -> Vec<String> {
    let links = std::fs::read_dir(format!("/proc/{}/fd", process.0.id()))
        .unwrap()
        .filter_map(|entry| entry.ok()?.path().read_link().ok());
    let links: Vec<String> = links.map(|link| link.display().to_string()).collect();
    let tables = ["tcp", "tcp6", "udp", "udp6"]
        .map(|table| std::fs::read_to_string(format!("/proc/net/{table}")).unwrap_or_default());
    let rows = tables.iter().flat_map(|table| table.lines()).map(|row| row.split_whitespace().collect::<Vec<_>>());
    rows.filter(|row| links.contains(&format!("socket:[{}]", row[9])))
        .map(|row| row[1].split(':').next().unwrap().into())
        .collect()
}

#[test]
fn a_port_opens_only_with_the_flag_and_only_on_loopback() {
    for flag in ["", "--tracy"] {
        let home = Home::new();
        let mut flight = home.command(&format!(
            "fly --headless --no-draw --world blocks --seconds 999 --save Marker --set game.autosave_s=0.1 {flag}"
        ));
        let flight = Running::start(flight.env("TRACY_PORT", free_port()));
        eventually("the flight begins", || home.has_landed() && (flag.is_empty() || !sockets(&flight).is_empty()));
        let open = sockets(&flight);
        let loopback = ["0100007F", "00000000000000000000000001000000"];
        assert!(
            open.len() == usize::from(!flag.is_empty()) && open.iter().all(|address| loopback.contains(&&address[..])),
            "{open:?}"
        );
    }
}

#[test]
fn the_real_capture_program_receives_frames_and_zones() {
    let home = Home::new();
    let mut capture = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../tools/capture.sh"));
    capture
        .args("--headless --world endless --seconds 3 --size 160x90 --data-dir .".split(' '))
        .current_dir(home.path(""));
    capture.env("THALWEG", env!("CARGO_BIN_EXE_thalweg")).env("CAPTURES", home.path("")).env("TRACY_PORT", free_port());
    let printed = String::from_utf8(succeed(&mut capture).stdout).unwrap();
    let count = |label: &str| {
        printed
            .lines()
            .find_map(|line| line.strip_prefix(label))
            .unwrap()
            .replace([',', ' '], "")
            .parse::<u32>()
            .unwrap()
    };
    assert!(count("Frames:") > 10 && count("Zones:") > 200, "{printed}");
    let files: Vec<_> = std::fs::read_dir(home.path("")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let file = |ending: &str| {
        std::fs::read(files.iter().find(|file| file.to_string_lossy().ends_with(ending)).unwrap()).unwrap()
    };
    assert!(
        file(".tracy").len() > 5000
            && String::from_utf8(file(".trace.json")).unwrap().contains(r#""cat":"gpu","name":"ground""#)
    );
}

#[test]
fn the_main_threads_phases_follow_one_another_in_every_frame() {
    let home = Home::new();
    home.run("fly --headless --world endless --seconds 1 --size 160x90 --trace trace.json");
    let trace = home.json("trace.json");
    let events = trace["traceEvents"].as_array().unwrap();
    let span = |event: &serde_json::Value| {
        let start = event["ts"].as_f64().unwrap();
        [start, start + event["dur"].as_f64().unwrap()]
    };
    let names = ["events", "simulate", "streaming", "draw", "present", "measure", "wait"];
    let frames = events.iter().filter(|event| event["cat"] == "frame").count();
    let mut phases: Vec<[f64; 2]> = Vec::new();
    for name in names {
        let zones = events.iter().filter(|event| event["cat"] == "zone" && event["name"] == name);
        assert!(frames > 2 && zones.clone().count() + 1 >= frames, "{name} is missing from some of {frames} frames");
        phases.extend(zones.map(span));
    }
    phases.sort_by(|a, b| a[0].total_cmp(&b[0]));
    // A trace's times are rounded to microseconds.
    assert!(phases.windows(2).all(|pair| pair[0][1] <= pair[1][0] + 2.0), "phases overlap");
}

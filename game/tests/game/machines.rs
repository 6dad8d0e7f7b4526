//! The game on machines that lack something.

use crate::{Home, succeed};
use std::process::Stdio;

#[test]
fn opengl_3_3_and_4_1_are_enough_even_to_trace_every_pass() {
    // As on macOS, 4.1 is forward-compatible, and lacks what later versions took in.
    let lacking = "-GL_ARB_query_buffer_object -GL_ARB_buffer_storage -GL_EXT_timer_query";
    for (version, language) in [("3.3", "330"), ("4.1FC", "410")] {
        let home = Home::new();
        let small = "--size 64x36 --set view.distance_m=300 --set graphics.shadow_size=256";
        let mut flight = home.command(&format!("fly --headless --seconds 2 --config default {small} --trace t.json"));
        flight.env("MESA_GL_VERSION_OVERRIDE", version).env("MESA_GLSL_VERSION_OVERRIDE", language);
        let said = String::from_utf8(succeed(flight.env("MESA_EXTENSION_OVERRIDE", lacking)).stderr).unwrap();
        assert!(said.contains("GL debug output is on"), "{said}");
        for pass in ["shadows", "ground", "props", "sky", "water"] {
            assert!(home.text("t.json").contains(&format!(r#""cat":"gpu","name":"{pass}""#)), "{pass} on {version}");
        }
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_closed_standard_error_stops_no_work() {
    let home = Home::new();
    let small = "--world blocks --config software --set view.distance_m=100 --size 16x9";
    let runs = [
        (format!("shot {small} --out shot.png --report shot.json"), 0),
        (format!("tune {small} --seconds 0.1 --no-draw --out tuned.toml"), 0),
        ("shot --world mars --out mars.png".into(), 2),
    ];
    for (arguments, status) in runs {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = home.command(&arguments).stdout(Stdio::null()).stderr(writer).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{arguments}");
    }
    assert!(["shot.png", "shot.json", "tuned.toml"].iter().all(|name| home.path(name).exists()));
}

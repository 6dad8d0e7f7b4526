//! `tools/play.sh` where there is no display. A stand-in for cargo notes how it is called, and builds nothing.
#![cfg(target_os = "linux")]

use crate::{Home, succeed};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

const CARGO: &str = "#!/bin/sh\necho \"$@\" >\"$CARGO_TARGET_DIR/called-with\"\n";

/// The folder is also the build folder, and has the game in it.
fn built() -> Home {
    let home = Home::new();
    std::fs::create_dir(home.path("release")).unwrap();
    symlink(env!("CARGO_BIN_EXE_thalweg"), home.path("release/thalweg")).unwrap();
    std::fs::write(home.path("cargo"), CARGO).unwrap();
    std::fs::set_permissions(home.path("cargo"), PermissionsExt::from_mode(0o755)).unwrap();
    home
}

fn play(home: &Home, arguments: &str) -> Command {
    let folder = home.path("");
    let mut script = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../tools/play.sh"));
    script.args(arguments.split(' ')).current_dir(&folder);
    script.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
    script.env("CARGO_TARGET_DIR", &folder).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    script
}

#[test]
fn every_command_is_passed_on_even_after_an_option() {
    let home = built();
    let help = String::from_utf8(succeed(&mut play(&home, "-h")).stdout).unwrap();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"bench"), "{help}");
    for command in commands {
        // So each is refused before any work, with its own usage.
        let slip = format!("{command} --no-such-flag");
        let through_script = play(&home, &format!("--data-dir . {slip}")).output().unwrap();
        assert_eq!(through_script, home.command(&slip).output().unwrap());
    }
}

/// Built along with the programs, the C library would get their Tracy, and then need the C++ runtime.
#[test]
fn only_the_programs_are_built() {
    let home = built();
    succeed(&mut play(&home, "--version"));
    assert_eq!(home.text("called-with"), "build --release --locked\n");
}

//! Every command, flag, default and choice in a release's `--help` is still there.

use crate::release::{FIRST, Release, SECOND, THIRD};
use crate::sandbox::{Sandbox, TOOLS};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Default)]
struct Flag {
    takes_value: bool,
    /// Only one that is a value. A default in words may be reworded.
    default: Option<String>,
    choices: BTreeSet<String>,
}

/// What stands between `opening` and the next `]`.
fn bracketed<'a>(line: &'a str, opening: &str) -> Option<&'a str> {
    Some(line.split_once(opening)?.1.split_once(']')?.0)
}

fn flags_of(help: &str) -> BTreeMap<String, Flag> {
    let mut flags: Vec<(String, Flag)> = Vec::new();
    for line in help.lines().map(str::trim) {
        // A short form such as `-h,` comes before the long one.
        let mut words = line.split_whitespace().skip_while(|word| word.len() == 3 && word.ends_with(','));
        if let Some(name) = words.next().filter(|word| word.starts_with("--")) {
            let takes_value = words.next().is_some_and(|word| word.starts_with('<'));
            flags.push((name.into(), Flag { takes_value, ..Flag::default() }));
        }
        let Some((_, flag)) = flags.last_mut() else { continue };
        if let Some(default) = bracketed(line, "[default: ").filter(|default| !default.contains(' ')) {
            flag.default = Some(default.into());
        }
        if let Some(choices) = bracketed(line, "[possible values: ") {
            flag.choices.extend(choices.split(", ").map(String::from));
        }
        if let Some(choice) = line.strip_prefix("- ").and_then(|rest| rest.split(':').next()) {
            flag.choices.insert(choice.into());
        }
    }
    flags.into_iter().collect()
}

/// The flags that the usage line demands.
fn required(help: &str) -> BTreeSet<&str> {
    let usage = help.lines().find(|line| line.starts_with("Usage:")).unwrap();
    usage.split_whitespace().filter(|word| word.starts_with("--")).collect()
}

/// Returns how many it has checked.
fn check_flags(release: Release) -> usize {
    let sandbox = Sandbox::empty();
    let mut checked = 0;
    for entry in std::fs::read_dir(release.file("help")).unwrap() {
        let path = entry.unwrap().path();
        let page = path.file_stem().unwrap().to_str().unwrap();
        let (program, command) = page.split_once('.').unwrap_or((page, ""));
        let released_help = std::fs::read_to_string(&path).unwrap();
        let help = sandbox.run(program, &format!("{command} --help"));
        assert!(required(&help).is_subset(&required(&released_help)), "{page} demands more than it did");
        let offered = flags_of(&help);
        for (name, released) in flags_of(&released_help) {
            let flag = offered.get(&name).unwrap_or_else(|| panic!("{page} has lost {name}"));
            assert_eq!(flag.takes_value, released.takes_value, "{page} {name}");
            assert!(released.default.is_none() || flag.default == released.default, "{page} {name}: {flag:?}");
            assert!(flag.choices.is_superset(&released.choices), "{page} {name}: {flag:?}");
            checked += 1;
        }
    }
    checked
}

#[test]
fn every_released_flag_is_offered_as_it_was() {
    assert_eq!(check_flags(FIRST), 161);
    assert_eq!(check_flags(SECOND), 215);
    assert_eq!(check_flags(THIRD), 274);
}

#[test]
fn an_alias_that_help_does_not_show_still_works() {
    let sandbox = Sandbox::empty();
    sandbox.run(TOOLS, "export --world blocks --at 0,0 --size 2 --spacing 64 --layer flow --out land.f32");
    assert!(sandbox.path("land_flow.png").exists());
}

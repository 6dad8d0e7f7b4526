//! Holds the source to the map in `docs/architecture.md`.

#[cfg(target_os = "linux")]
mod features;
mod imports;
mod source;

use imports::circles;
use source::{Crate, root};
use std::collections::{BTreeMap, BTreeSet};

const PREFIX: &str = "thalweg-";
const MOST_HIDDEN_ITEMS: usize = 5;

/// For each folder in the page's table, the folders of the crates that it may use.
type Map = BTreeMap<String, BTreeSet<String>>;

/// A crate may use those that its row names, and all that they may use. Only a row that starts "Only" is held to its
/// own list. A row names only rows above it, so the map itself has no circle.
fn read_map(page: &str) -> Map {
    let quoted = |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Crate |")).skip(2);
    let mut map = Map::new();
    for row in rows.take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let mut allowed = BTreeSet::new();
        for short in quoted(cells[3]) {
            let (folder, below) = map.iter().find(|(folder, _)| folder.rsplit('/').next() == Some(&short)).expect(row);
            allowed.insert(folder.clone());
            allowed.extend(below.iter().filter(|_| !cells[3].starts_with("Only")).cloned());
        }
        map.insert(quoted(cells[1]).remove(0), allowed);
    }
    map
}

fn against_map(map: &Map, crates: &[Crate]) -> Vec<String> {
    let mut faults = Vec::new();
    for user in crates {
        let Some(allowed) = map.get(&user.folder) else {
            faults.push(format!("{} is not on the map", user.folder));
            continue;
        };
        for used in crates.iter().filter(|other| user.dependencies.contains(&other.name)) {
            if !allowed.contains(&used.folder) {
                faults.push(format!("{} may not use {}", user.folder, used.folder));
            }
        }
    }
    faults
}

fn the_map() -> Map {
    read_map(&std::fs::read_to_string(root().join("docs/architecture.md")).unwrap())
}

#[test]
fn every_crate_uses_only_what_the_map_allows() {
    let crates = source::crates();
    assert_eq!(against_map(&the_map(), &crates), [""; 0]);
    assert_eq!(the_map().len(), crates.len(), "the map has a crate that is gone");
}

#[test]
fn a_use_against_the_map_is_found() {
    for (user, used) in
        [("engine/kernels", "stages"), ("engine/stages", "jobs"), ("game", "world"), ("tools", "kernels")]
    {
        let mut crates = source::crates();
        crates.iter_mut().find(|found| found.folder == user).unwrap().dependencies.push(format!("{PREFIX}{used}"));
        assert_eq!(against_map(&the_map(), &crates), [format!("{user} may not use engine/{used}")]);
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found: Vec<_> = source::crates().iter().flat_map(|found| &found.roots).flat_map(|root| circles(root)).collect();
    assert!(found.is_empty(), "move what these files share into one of its own: {found:#?}");
}

#[test]
fn each_way_of_making_a_circle_is_found() {
    let count = |files: [&str; 4]| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("b")).unwrap();
        for (name, text) in ["lib.rs", "a.rs", "b/mod.rs", "b/c.rs"].into_iter().zip(files) {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        circles(&folder.path().join("lib.rs")).len()
    };
    let lib = "mod a; mod b; pub use a::A; pub use b::C;";
    let b = "mod c; pub use c::C;";
    let a = "use crate::b::C; pub struct A;";
    assert_eq!(count([lib, a, b, "pub struct C;"]), 0);
    for c in [
        "use crate::a::A; pub struct C;",
        "use crate::{A as Other}; pub struct C;",
        "use super::super::a::*; pub struct C;",
        "pub struct C(crate::A);",
        "use crate::a; pub struct C; fn f() { a::A; }",
        "pub struct C; fn f() { use crate::A; }",
        r#"pub struct C; fn f() { format!("{:?}", crate::a::A); }"#,
    ] {
        assert_eq!(count([lib, a, b, c]), 1, "{c}");
    }
    assert_eq!(count([lib, "", "mod c; struct B; fn f() { c::g() }", "use super::B; pub fn g() {}"]), 1);
}

/// A crate with no unit tests or no doctests turns them off, since even an empty run has to be compiled and linked.
#[test]
fn a_crate_runs_its_unit_tests_and_doctests_exactly_if_it_has_some() {
    for found in source::crates().iter().filter(|found| !found.roots.is_empty()) {
        let files: Vec<_> = found.roots.iter().flat_map(|root| source::files(root)).collect();
        let contains = |text: &str| files.iter().any(|file| file.text.contains(text));
        assert_eq!(found.runs_unit_tests, contains("#[test]"), "correct `test` in {}/Cargo.toml", found.folder);
        assert_eq!(found.runs_doctests, contains("```"), "correct `doctest` in {}/Cargo.toml", found.folder);
    }
}

fn all_files() -> Vec<source::File> {
    source::crates().iter().flat_map(|found| &found.roots).flat_map(|root| source::files(root)).collect()
}

#[test]
fn few_items_are_hidden_and_each_says_why() {
    let mut hidden = 0;
    for file in all_files() {
        let lines: Vec<&str> = file.text.lines().map(str::trim).collect();
        for pair in lines.windows(2).filter(|pair| pair[1].contains("doc(hidden)")) {
            assert!(
                pair[0].starts_with("// Hidden, because"),
                "{} hides an item without a reason",
                file.path.display()
            );
            hidden += 1;
        }
    }
    assert!(hidden <= MOST_HIDDEN_ITEMS, "{hidden} items are hidden");
}

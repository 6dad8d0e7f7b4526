//! Checks that `cargo build` and `cargo test` give each shared library the same features, and so compile it only once.

use crate::source::root;
use std::collections::BTreeSet;
use std::process::Command;

/// Lists each package that Cargo would compile, with its features.
fn packages(arguments: &str) -> BTreeSet<String> {
    let mut tree = Command::new(env!("CARGO"));
    tree.args(["tree", "--locked", "--prefix", "none", "--format", "{p} {f}"]).args(arguments.split(' '));
    let output = tree.current_dir(root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(|line| line.trim_end_matches(" (*)").into()).collect()
}

#[test]
fn the_tests_reuse_every_library_of_the_plain_build() {
    let built = packages("--edges normal,build");
    let tested = packages("--workspace --edges normal,build,dev");
    let compiled_twice: Vec<_> = built.difference(&tested).collect();
    assert!(built.len() > 100);
    assert!(
        compiled_twice.is_empty(),
        "the tests add features to these; add them in tools/features: {compiled_twice:#?}"
    );
}

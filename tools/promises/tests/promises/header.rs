//! A C program that was compiled against a released header still links, and its structs still fit.

use crate::release::{SECOND, THIRD};
use std::collections::BTreeSet;

const HEADER: &str = include_str!("../../../../engine/c/include/thalweg.h");

/// Each function and struct whole, and each value of an enum on its own, since an enum may gain more.
fn declarations(header: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    for paragraph in header.split("\n\n") {
        let code = paragraph.lines().filter(|line| !line.trim_start().starts_with("//"));
        let text = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        if text.starts_with("typedef enum") {
            found.extend(text.split(['{', ',']).map(|part| part.trim().to_owned()));
        } else if text.ends_with(';') {
            found.insert(text);
        }
    }
    found
}

#[test]
fn every_released_declaration_is_as_it_was() {
    let offered = declarations(HEADER);
    for (release, count) in [(SECOND, 68), (THIRD, 85)] {
        let released = declarations(&release.text("thalweg.h"));
        let changed: Vec<&String> = released.difference(&offered).collect();
        assert!(changed.is_empty(), "{changed:#?}");
        assert_eq!(released.len(), count);
    }
}

//! Lists of points, as people type them and spreadsheets save them.

use crate::{Home, number};
use proptest::prelude::*;
use serde_json::Value;

const PROBE: &str = "tools probe --world blocks --spacing 64 < list.csv";

#[track_caller]
fn points(home: &Home, list: impl AsRef<[u8]>) -> Vec<[f64; 2]> {
    home.write("list.csv", list);
    let point = |line: &str| ["x", "z"].map(|key| number(&serde_json::from_str::<Value>(line).unwrap()[key]));
    home.shell(PROBE).lines().map(point).collect()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn headers_titles_quotes_separators_and_encodings_give_the_same_points() {
    let home = Home::new();
    let clean = [[1200.5, -30.0], [-7.0, 44.25]];
    for list in [
        "x,z\n1200.5,-30\n-7,44.25",
        "\"x\",\"z\"\r\n\"1200.5\",\"-30\"\r\n\"-7\",\"44.25\"\r\n",
        "My 2 camps\n\n,\n1200.5,-30\n,\n-7,44.25\n,\n",
        "x,z,\n1200.5,-30,\n-7,44.25,\n",
        "x,z\n-,m\n1200.5,-30\n-7,44.25\n",
        "sep=;\nx;z\n1200,5;-30\n-7;44,25\n",
        "name,Z (m),y,X (m)\n\"Camp, upper\",-30,9,\"1,200.5\"\nFord,44.25,9,-7\n",
        "1200.5\t-30\r-7\t44.25\r",
        "# typed\n1200.5 -30\n  −7   44.25\n",
        "(1200.5, -30)\n[-7, 44.25]\n",
        "1.200,5|-30\n-7|44,25\n",
        "name,x,z\nFord; upper | east,1200.5,-30\n#2 camp,-7,44.25\n",
        "x;z;note\n1200.5;-30;a, b\n# a comment\n-7;44.25;\n",
    ] {
        assert_eq!(points(&home, list), clean, "{list}");
    }
    let text = "\u{feff}Höhen\r\nx\tz\r\n1200.5\t-30\r\n-7\t44.25\r\n";
    assert_eq!(points(&home, utf_16(text, u16::to_le_bytes)), clean);
    assert_eq!(points(&home, utf_16(text, u16::to_be_bytes)), clean);
    assert_eq!(points(&home, b"H\xf6hen\n1200,5;-30\n-7;44,25"), clean);
}

#[test]
fn a_doubtful_line_is_named_and_never_guessed_at() {
    let home = Home::new();
    for (list, phrase) in [
        ("1,2\n12,5,30\n", "line 2: `12,5,30`: it has 3 numbers, so this is ambiguous, as a comma may be a decimal"),
        ("x,z\n12,5,30,25\n", "decimal comma"),
        ("1,500;20\n", "`1,500` is ambiguous"),
        ("1,5;2\n3.000;20\n", "`3.000` is ambiguous"),
        ("x,z\n,200.25\n", "line 2: `,200.25`: a cell is empty"),
        ("x,z\n-,200.25\n", "`-` is no number"),
        ("#N/A,200.25\n4,5\n", "line 1"),
        ("12x,30\n4,5\n", "line 1"),
        ("x,z\n4\n", "line 2"),
        ("name,x,z\nCamp,12o,5\nFord,1,2\n", "line 2"),
        ("nan,inf\n", "line 1"),
        ("only words\n", "no position follows"),
    ] {
        home.write("list.csv", list);
        home.refuses(PROBE, 2, phrase);
    }
}

#[test]
fn any_list_is_answered_or_refused_by_line() {
    let home = Home::new();
    proptest!(crate::seeded(150), |(list in "([-0-9]{1,4}|[,;.\t \"'#(|\r\n−é]|x|z|sep=){1,14}")| {
        home.write("list.csv", list);
        let output = home.try_shell(PROBE);
        let message = String::from_utf8_lossy(&output.stderr);
        prop_assert!(output.status.success() || (output.status.code() == Some(2) && message.contains(", line ")), "{message}");
    });
}

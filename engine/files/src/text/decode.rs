//! Decodes a whole text file.

use std::io::{self, ErrorKind};

/// Strips leading byte-order marks and trailing padding, and rejects text that still contains NUL. Some programs pad a
/// file with NUL or Ctrl-Z, and concatenating files leaves byte-order marks at the start of a line.
pub(super) fn tidy(text: &str) -> io::Result<&str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        let message = "it has NUL bytes, as a binary file or UTF-16 without a byte-order mark does; save it as UTF-8";
        return Err(io::Error::new(ErrorKind::InvalidData, message));
    }
    Ok(text)
}

pub struct Text {
    /// The decoded text, with every line ending converted to `\n`.
    pub text: String,
    /// Whether any bytes were invalid in the file's encoding, and were replaced by U+FFFD.
    pub is_lossy: bool,
}

pub fn decode(bytes: &[u8]) -> io::Result<Text> {
    let (text, _, is_lossy) = encoding_rs::UTF_8.decode(bytes);
    Ok(Text { text: tidy(&text)?.replace("\r\n", "\n").replace('\r', "\n"), is_lossy })
}

//! Reads lines from a file of any size or from a pipe. Bytes that are not valid text become U+FFFD.

use super::decode::tidy;
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};

const BUFFER_BYTES: usize = 1 << 20;
/// The limit on a line's length. A row of the widest grid is far shorter, but some programs write all rows on one line.
const MAX_LINE_BYTES: usize = 1 << 28;

pub struct Lines<R> {
    source: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    line: Vec<u8>,
    text: String,
    /// Whether the previous line ended in a carriage return. If so, a line feed that follows is part of that line
    /// ending.
    is_after_return: bool,
    number: usize,
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        let utf_8 = DecodeReaderBytesBuilder::new().build(source);
        let source = BufReader::with_capacity(BUFFER_BYTES, utf_8);
        Self { source, line: Vec::new(), text: String::new(), is_after_return: false, number: 0 }
    }

    /// Whether the next line is already buffered, so that reading it will not block.
    pub fn has_line(&self) -> bool {
        let rest = self.source.buffer();
        rest.strip_prefix(b"\n").filter(|_| self.is_after_return).unwrap_or(rest).iter().any(is_line_end)
    }

    /// The next line with its number, counted from 1.
    pub fn next_line(&mut self) -> io::Result<Option<(usize, &str)>> {
        if !self.read_line()? {
            return Ok(None);
        }
        self.number += 1;
        self.text.clear();
        self.text.push_str(&String::from_utf8_lossy(&self.line));
        Ok(Some((self.number, tidy(&self.text)?)))
    }

    /// Reads the next line into `self.line`, and returns `false` at the end of the input. `BufRead::read_until` cannot
    /// be used, because it takes only one delimiter, and Excel for Mac ends lines with a carriage return alone.
    fn read_line(&mut self) -> io::Result<bool> {
        self.line.clear();
        while self.line.len() <= MAX_LINE_BYTES {
            let buffer = match self.source.fill_buf() {
                Ok([]) => return Ok(!self.line.is_empty()),
                Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
                other => other?,
            };
            let skipped = usize::from(std::mem::take(&mut self.is_after_return) && buffer[0] == b'\n');
            let rest = &buffer[skipped..];
            let end = rest.iter().position(is_line_end);
            self.line.extend_from_slice(&rest[..end.unwrap_or(rest.len())]);
            self.is_after_return = end.is_some_and(|end| rest[end] == b'\r');
            let used = skipped + end.map_or(rest.len(), |end| end + 1);
            self.source.consume(used);
            if end.is_some() {
                return Ok(true);
            }
        }
        Err(io::Error::new(ErrorKind::InvalidData, "a line is over 256 MiB long; check that it is text"))
    }
}

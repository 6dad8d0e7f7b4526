//! Decodes the integer and floating-point sample types of binary formats to `f32`.

use crate::raster::Progress;
use anyhow::{Context, Result, bail};
use std::io::Read;

pub const TRUNCATED: &str = "it is cut short; download or export it again";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SampleKind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Debug, Clone, Copy)]
pub struct SampleType {
    pub kind: SampleKind,
    pub bytes: usize,
    pub is_big_endian: bool,
}

impl SampleType {
    pub const UNSUPPORTED: &str = "its kind of number is not read; convert it with gdal_translate -ot Float32";

    pub fn little_endian(kind: SampleKind, bytes: usize) -> Self {
        Self { kind, bytes, is_big_endian: false }
    }

    pub fn decode(self, bytes: &[u8]) -> Result<Vec<f32>> {
        Ok(match (self.kind, self.bytes) {
            (SampleKind::Unsigned, 1) => self.decode_all(bytes, |sample| u8::from_le_bytes(sample).into()),
            (SampleKind::Unsigned, 2) => self.decode_all(bytes, |sample| u16::from_le_bytes(sample).into()),
            (SampleKind::Unsigned, 4) => self.decode_all(bytes, |sample| u32::from_le_bytes(sample) as f32),
            (SampleKind::Unsigned, 8) => self.decode_all(bytes, |sample| u64::from_le_bytes(sample) as f32),
            (SampleKind::Signed, 1) => self.decode_all(bytes, |sample| i8::from_le_bytes(sample).into()),
            (SampleKind::Signed, 2) => self.decode_all(bytes, |sample| i16::from_le_bytes(sample).into()),
            (SampleKind::Signed, 4) => self.decode_all(bytes, |sample| i32::from_le_bytes(sample) as f32),
            (SampleKind::Signed, 8) => self.decode_all(bytes, |sample| i64::from_le_bytes(sample) as f32),
            (SampleKind::Float, 2) => self.decode_all(bytes, |sample| half::f16::from_le_bytes(sample).into()),
            (SampleKind::Float, 4) => self.decode_all(bytes, f32::from_le_bytes),
            (SampleKind::Float, 8) => self.decode_all(bytes, |sample| f64::from_le_bytes(sample) as f32),
            _ => bail!(Self::UNSUPPORTED),
        })
    }

    fn decode_all<const BYTES: usize>(self, bytes: &[u8], from_little_endian: impl Fn([u8; BYTES]) -> f32) -> Vec<f32> {
        let decode = |mut sample: [u8; BYTES]| {
            if self.is_big_endian {
                sample.reverse();
            }
            from_little_endian(sample)
        };
        bytes.as_chunks().0.iter().copied().map(decode).collect()
    }

    /// Reads `lines` rows or columns of `length` samples each.
    pub fn read(self, mut file: impl Read, [length, lines]: [usize; 2], progress: Progress) -> Result<Vec<f32>> {
        let mut values = Vec::with_capacity(length * lines);
        let mut line = vec![0; length * self.bytes];
        for done in 0..lines {
            file.read_exact(&mut line).context(TRUNCATED)?;
            values.extend(self.decode(&line)?);
            progress(done as f32 / lines as f32);
        }
        Ok(values)
    }
}

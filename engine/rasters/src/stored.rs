//! Reads and writes `.thalweg-map`, the format in which a save stores its height map.
//!
//! The file holds the decoded values, so no later change to a format's reader can alter a save's terrain.
//!
//! The magic line is followed by records. Each record is preceded by its length and its XXH3-64 checksum, both
//! little-endian. The first record is the header, as JSON. Each later record is an LZ4 block of up to [`BLOCK`] floats.
//! Before compression, the bits of each float are delta-coded against those of the previous float, and the deltas are
//! split into byte planes, from the least significant to the most.

use crate::height_map::{Contents, HeightMap};
use crate::legend::Legend;
use crate::options::STORED_MAGIC;
use crate::raster::{Progress, check_size};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};
use std::path::Path;
use thalweg_files::AtomicFile;
use twox_hash::XxHash3_64;

const VERSION: u32 = 1;
const BLOCK: usize = 1 << 18;
const BYTES: usize = size_of::<f32>();
const DAMAGED: &str = "it is damaged; restore it from a backup";

#[derive(Serialize, Deserialize)]
struct Header {
    version: u32,
    legend: Legend,
}

impl HeightMap {
    /// Writes the map as it was read, without any spacing or range given to [`HeightMap::measured`].
    /// [`HeightMap::read`] restores exactly the same map from the file, in this and every later release. The file is
    /// written atomically.
    pub fn write(&self, path: &Path) -> thalweg_error::Result<()> {
        let Contents { legend, values, .. } = &*self.contents;
        AtomicFile::create(path)?.fill(|out| {
            out.write_all(STORED_MAGIC)?;
            write_record(out, &serde_json::to_vec(&Header { version: VERSION, legend: legend.clone() })?)?;
            values
                .chunks(BLOCK)
                .try_for_each(|block| write_record(out, &lz4_flex::block::compress(&to_delta_planes(block))))
        })
    }
}

pub fn read(mut file: impl Read, progress: Progress) -> Result<(Legend, Vec<f32>)> {
    file.read_exact(&mut [0; STORED_MAGIC.len()]).context(DAMAGED)?;
    let header: serde_json::Value = serde_json::from_slice(&read_record(&mut file)?)?;
    ensure!(header["version"] == VERSION, "it is from a newer Thalweg; update this one");
    let Header { legend, .. } = serde_json::from_value(header)?;
    let count: usize = check_size(legend.size)?.iter().product();
    let mut values = Vec::with_capacity(count);
    while values.len() < count {
        let mut planes = vec![0; BYTES * BLOCK.min(count - values.len())];
        let length = lz4_flex::block::decompress_into(&read_record(&mut file)?, &mut planes);
        ensure!(length.ok() == Some(planes.len()), DAMAGED);
        values.extend(from_delta_planes(&planes));
        progress(values.len() as f32 / count as f32);
    }
    Ok((legend, values))
}

fn write_record(out: &mut impl Write, record: &[u8]) -> io::Result<()> {
    out.write_all(&(record.len() as u64).to_le_bytes())?;
    out.write_all(&XxHash3_64::oneshot(record).to_le_bytes())?;
    out.write_all(record)
}

fn read_record(file: &mut impl Read) -> Result<Vec<u8>> {
    let mut head = [[0; 8]; 2];
    file.read_exact(head.as_flattened_mut()).context(DAMAGED)?;
    let [length, checksum] = head.map(u64::from_le_bytes);
    let mut record = Vec::new();
    file.take(length.min((2 * BYTES * BLOCK) as u64)).read_to_end(&mut record)?;
    ensure!(record.len() as u64 == length && XxHash3_64::oneshot(&record) == checksum, DAMAGED);
    Ok(record)
}

fn to_delta_planes(values: &[f32]) -> Vec<u8> {
    let mut planes = vec![0; BYTES * values.len()];
    let mut last = 0;
    for (index, bits) in values.iter().map(|value| value.to_bits()).enumerate() {
        for (plane, byte) in bits.wrapping_sub(last).to_le_bytes().into_iter().enumerate() {
            planes[plane * values.len() + index] = byte;
        }
        last = bits;
    }
    planes
}

fn from_delta_planes(planes: &[u8]) -> impl Iterator<Item = f32> {
    let count = planes.len() / BYTES;
    let mut bits = 0u32;
    (0..count).map(move |index| {
        bits = bits.wrapping_add(u32::from_le_bytes(std::array::from_fn(|plane| planes[plane * count + index])));
        f32::from_bits(bits)
    })
}

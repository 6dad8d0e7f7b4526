//! Reads Terragen terrain (`.ter`) files.
//!
//! A file is a sequence of chunks, each with a four-letter name and little-endian numbers. The last chunk holds the
//! heights, starting from the south-west corner.

use super::samples::{SampleKind, SampleType, TRUNCATED};
use crate::raster::{Progress, Raster, check_size, excerpt};
use anyhow::{Context, Result, bail, ensure};
use std::io::Read;

const MAGIC: [u8; 16] = *b"TERRAGENTERRAIN ";
/// The length of a terrain unit in metres, if the file does not give one.
const DEFAULT_SCALE_M: f32 = 30.0;
/// The limit on chunks in a file. The format has fewer chunk types than this.
const MAX_CHUNKS: usize = 16;

fn read_bytes<const BYTES: usize>(file: &mut impl Read) -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    file.read_exact(&mut bytes).context(TRUNCATED)?;
    Ok(bytes)
}

/// Reads a 16-bit integer and the two bytes of padding after it.
fn read_count(file: &mut impl Read) -> Result<usize> {
    let [low, high, _, _] = read_bytes(file)?;
    Ok(u16::from_le_bytes([low, high]).into())
}

pub fn read(mut file: impl Read, length: u64, progress: Progress) -> Result<Raster> {
    let file = &mut file;
    ensure!(read_bytes(file)? == MAGIC, "it is no Terragen terrain; export it again");
    let mut shorter_side = 0;
    let mut sides = [None; 2];
    let mut scale_m = [DEFAULT_SCALE_M; 3];
    for _ in 0..MAX_CHUNKS {
        match &read_bytes(file)? {
            b"SIZE" => shorter_side = read_count(file)? + 1,
            b"XPTS" => sides[0] = Some(read_count(file)?),
            b"YPTS" => sides[1] = Some(read_count(file)?),
            b"SCAL" => scale_m = [read_bytes(file)?, read_bytes(file)?, read_bytes(file)?].map(f32::from_le_bytes),
            // These chunks give the planet's radius and whether to draw it curved. Both are ignored.
            b"CRAD" | b"CRVM" => _ = read_bytes::<4>(file)?,
            b"ALTW" => {
                let size = check_size(sides.map(|side| side.unwrap_or(shorter_side)))?;
                ensure!(length as usize > 2 * size[0] * size[1], TRUNCATED);
                return heights(file, size, scale_m, progress);
            }
            name => bail!(
                "it has a chunk `{}`, which is not known; export it again",
                excerpt(&String::from_utf8_lossy(name))
            ),
        }
    }
    bail!("it has no heights; export it again")
}

fn heights(file: &mut impl Read, size: [usize; 2], scale_m: [f32; 3], progress: Progress) -> Result<Raster> {
    ensure!(
        scale_m.iter().all(|scale_m| scale_m.is_normal() && *scale_m > 0.0),
        "its scale is no length; export it again"
    );
    let [across_m, down_m, up_m] = scale_m.map(f64::from);
    let [height_scale, base] = [read_bytes(file)?, read_bytes(file)?].map(|bytes| f64::from(i16::from_le_bytes(bytes)));
    let mut values = SampleType::little_endian(SampleKind::Signed, 2).read(file, size, progress)?;
    values.iter_mut().for_each(|value| *value = (up_m * (base + f64::from(*value) * height_scale / 65_536.0)) as f32);
    values.reverse();
    values.chunks_exact_mut(size[0]).for_each(<[f32]>::reverse);
    Ok(Raster { size, values, cell_m: Some([across_m, down_m]), ..Raster::default() })
}

//! Terragen's terrain file: chunks of a four-letter name and little-endian numbers. The last has the heights, from the
//! south-west.

use super::samples::{CUT_SHORT, Number, SampleType};
use crate::raster::{Progress, Raster, check_size, excerpt};
use anyhow::{Context, Result, bail, ensure};
use std::io::Read;

const MAGIC: [u8; 16] = *b"TERRAGENTERRAIN ";
/// Metres in a terrain unit, where the file does not say.
const USUAL_SCALE_M: f32 = 30.0;
/// More than the format has kinds.
const MOST_CHUNKS: usize = 16;

fn take<const BYTES: usize>(file: &mut impl Read) -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    file.read_exact(&mut bytes).context(CUT_SHORT)?;
    Ok(bytes)
}

/// A 16-bit number, and its padding.
fn take_count(file: &mut impl Read) -> Result<usize> {
    let [low, high, _, _] = take(file)?;
    Ok(u16::from_le_bytes([low, high]).into())
}

pub fn read(mut file: impl Read, length: u64, progress: Progress) -> Result<Raster> {
    let file = &mut file;
    ensure!(take(file)? == MAGIC, "it is no Terragen terrain; export it again");
    let mut shorter_side = 0;
    let mut sides = [None; 2];
    let mut scale_m = [USUAL_SCALE_M; 3];
    for _ in 0..MOST_CHUNKS {
        match &take(file)? {
            b"SIZE" => shorter_side = take_count(file)? + 1,
            b"XPTS" => sides[0] = Some(take_count(file)?),
            b"YPTS" => sides[1] = Some(take_count(file)?),
            b"SCAL" => scale_m = [take(file)?, take(file)?, take(file)?].map(f32::from_le_bytes),
            // The planet's radius, and whether to draw it curved.
            b"CRAD" | b"CRVM" => _ = take::<4>(file)?,
            b"ALTW" => {
                let size = check_size(sides.map(|side| side.unwrap_or(shorter_side)))?;
                ensure!(length as usize > 2 * size[0] * size[1], CUT_SHORT);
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
    let [height_scale, base] = [take(file)?, take(file)?].map(|bytes| f64::from(i16::from_le_bytes(bytes)));
    let mut values = SampleType::little_endian(Number::Signed, 2).read(file, size, progress)?;
    values.iter_mut().for_each(|value| *value = (up_m * (base + f64::from(*value) * height_scale / 65_536.0)) as f32);
    values.reverse();
    values.chunks_exact_mut(size[0]).for_each(<[f32]>::reverse);
    Ok(Raster { size, values, cell_m: Some([across_m, down_m]), ..Raster::default() })
}

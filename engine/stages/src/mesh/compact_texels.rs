//! Converts a chunk's texels to the compact form that Thalweg's own renderer reads, which `texels.glsl` decodes.
//!
//! The eye sees detail in brightness, in shading and in the waterline, so those keep a texel for each sample. Everything
//! else gets one for every second sample, as chroma does in a JPEG. The image is [`WIDTH`] texels wide:
//!
//! | Rows | Holds | Channels |
//! |---|---|---|
//! | 0 to 128 | the surface | normal east, normal south, water depth, luma |
//! | 129 to 193, left | the tints | orange and green chroma (YCoCg), ambient occlusion, ice or foam |
//! | 129 to 193, right | the hard materials | as layer 2 of the plain form |
//! | 194 to 226 | the soft materials and the flow: their northern half on the left, their southern on the right | as layer 3 |
//!
//! A mesh without materials may be faceted or blocky, where hues must not bleed from one cell into the next. It has only
//! the surface and then the tints, both with a texel for each sample.

use super::triangles::SIDE;

type Texel = [u8; 4];

const HALF_SIDE: usize = SIDE / 2 + 1;
pub const WIDTH: usize = 2 * HALF_SIDE;
/// The rows of each half of the soft materials. The halves share one.
const HALF_ROWS: usize = HALF_SIDE / 2 + 1;

/// The number of rows of the compact form of so many plain `layers`.
pub fn rows(layers: usize) -> usize {
    if layers > 2 { SIDE + HALF_SIDE + HALF_ROWS } else { layers * SIDE }
}

pub(super) fn convert(mut plain: Vec<Texel>) -> Vec<Texel> {
    let layers = plain.len() / (SIDE * SIDE);
    let mut out = vec![[0; 4]; rows(layers) * WIDTH];
    let (tints, rest) = plain.split_at_mut(SIDE * SIDE);
    let (surface, materials) = rest.split_at_mut(SIDE * SIDE);
    for (tint, surface) in tints.iter_mut().zip(&mut *surface) {
        let [colour, shape] = [*tint, *surface].map(u32::from_le_bytes);
        let [red, green, blue] = [colour & 255, colour >> 8 & 255, colour >> 16 & 255];
        let luma = (red + 2 * green + blue + 2) >> 2;
        let [orange, greenness] = [(256 + red - blue) >> 1, (513 + 2 * green - red - blue) >> 2];
        *tint = (orange | greenness << 8 | colour >> 24 << 16 | shape >> 24 << 24).to_le_bytes();
        *surface = (shape & 0xff_ffff | luma << 24).to_le_bytes();
    }
    let mut paste = |[column, row]: [usize; 2], texels: &[Texel], width: usize| {
        for (out, row) in out[row * WIDTH..].chunks_exact_mut(WIDTH).zip(texels.chunks_exact(width)) {
            out[column..][..width].copy_from_slice(row);
        }
    };
    paste([0, 0], surface, SIDE);
    if materials.is_empty() {
        paste([0, SIDE], tints, SIDE);
    } else {
        let (hard, soft) = materials.split_at(SIDE * SIDE);
        let soft = halved(soft);
        paste([0, SIDE], &halved(tints), HALF_SIDE);
        paste([HALF_SIDE, SIDE], &halved(hard), HALF_SIDE);
        paste([0, SIDE + HALF_SIDE], &soft[..HALF_ROWS * HALF_SIDE], HALF_SIDE);
        paste([HALF_SIDE, SIDE + HALF_SIDE], &soft[(HALF_ROWS - 1) * HALF_SIDE..], HALF_SIDE);
    }
    out
}

/// Keeps every second texel of a layer, filtered with the weights 1, 2 and 1. A texel on the border is filtered only
/// along the border, so that the neighbouring chunk gets the same value.
fn halved(layer: &[Texel]) -> Vec<Texel> {
    let around = |at: usize| if at.is_multiple_of(SIDE - 1) { [at; 3] } else { [at - 1, at, at + 1] };
    let mut out = Vec::with_capacity(HALF_SIDE * HALF_SIDE);
    let mut sums = [[0_u16; 4]; SIDE];
    for row in (0..SIDE).step_by(2) {
        let [north, middle, south] = around(row).map(|row| layer[row * SIDE..][..SIDE].as_flattened());
        for (((sum, north), middle), south) in sums.as_flattened_mut().iter_mut().zip(north).zip(middle).zip(south) {
            *sum = u16::from(*north) + 2 * u16::from(*middle) + u16::from(*south);
        }
        // No channel's sum exceeds 12 bits, so all four are added in one 64-bit word.
        let word = |column: usize| bytemuck::cast::<[u16; 4], u64>(sums[column]);
        out.extend((0..SIDE).step_by(2).map(|column| {
            let [west, middle, east] = around(column);
            let sum = word(west) + 2 * word(middle) + word(east) + bytemuck::cast::<_, u64>([8_u16; 4]);
            let sum: [u16; 4] = bytemuck::cast(sum);
            [(sum[0] >> 4) as u8, (sum[1] >> 4) as u8, (sum[2] >> 4) as u8, (sum[3] >> 4) as u8]
        }));
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_kernels::rng::Rng;

    #[test]
    fn every_colour_comes_back_within_two_levels() {
        let corners = (0..8_u32).map(|bits| [1, 2, 4, 8].map(|bit| 255 * u8::from(bits & bit != 0)));
        let random = (0..).map(|index| (Rng(1).with(index).0 as u32).to_le_bytes());
        let plain: Vec<Texel> = corners.chain(random).take(2 * SIDE * SIDE).collect();
        let compact = convert(plain.clone());
        for sample in 0..SIDE * SIDE {
            let [surface, tint] = [0, SIDE].map(|first| compact[(first + sample / SIDE) * WIDTH + sample % SIDE]);
            let [luma, orange, green] = [i32::from(surface[3]), i32::from(tint[0]) - 128, i32::from(tint[1]) - 128];
            let decoded = [luma + orange - green, luma + green, luma - orange - green];
            let [colour, shape] = [plain[sample], plain[SIDE * SIDE + sample]];
            assert!((0..3).all(|channel| (decoded[channel] - i32::from(colour[channel])).abs() <= 2), "{colour:?}");
            assert_eq!((&surface[..3], tint[2], tint[3]), (&shape[..3], colour[3], shape[3]));
        }
    }

    #[test]
    fn neighbours_agree_on_their_border_and_ramps_stay_in_place() {
        let layer = |east: usize, value: fn(usize, usize) -> u8| -> Vec<Texel> {
            (0..SIDE * SIDE).map(|sample| [value(east + sample % SIDE, sample / SIDE); 4]).collect()
        };
        let [west, east] = [0, SIDE - 1].map(|east| halved(&layer(east, |x, z| Rng(2).at(x as i64, z as i64).0 as u8)));
        assert!((0..HALF_SIDE).all(|row| west[row * HALF_SIDE + HALF_SIDE - 1] == east[row * HALF_SIDE]));

        let compact = convert(layer(0, |_, z| z as u8).repeat(4));
        let soft = |column: usize, row: usize| compact[(SIDE + HALF_SIDE + row) * WIDTH + column][0];
        assert_eq!([soft(3, 0), soft(3, 32), soft(68, 0), soft(68, 32)], [0, 64, 64, 128]);
    }
}

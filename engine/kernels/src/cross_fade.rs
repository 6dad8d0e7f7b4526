//! Cross-fades two overlapping patches, to hide the seam between neighbouring chunks.
//!
//! Neighbours erode their shared apron nearly alike, and a cross-fade with weights that sum to one removes the
//! difference that is left. A blur would leave a visible smooth band instead.

use crate::grid::{ErosionMasks, FADE, Patch};
use crate::math::{lerp, smoothstep};

#[derive(Clone, Copy)]
pub enum FadeDirection {
    East,
    South,
}

/// Returns the overlap of two patches, fading from `from` to `to`. `to` lies east or south of `from`, as `direction`
/// says.
///
/// Two eroded chunks give an edge strip, and two north strips give the corner where they meet.
pub fn cross_fade(from: &Patch, to: &Patch, direction: FadeDirection) -> Patch {
    let mut out = Patch::assemble(from.rect.overlap(to.rect), [from]);
    let rect = out.rect;
    let across = match direction {
        FadeDirection::East => rect.width,
        FadeDirection::South => rect.depth,
    };
    assert_eq!(across, 2 * FADE + 1, "the patches do not share one border");
    let weights: [f32; 2 * FADE + 1] = std::array::from_fn(|step| smoothstep(-1.0, (2 * FADE + 1) as f32, step as f32));
    for row in 0..rect.depth {
        let first = to.rect.index(rect.x, rect.z + row as i64);
        let heights = out.heights[row * rect.width..][..rect.width].iter_mut().zip(&to.heights[first..]);
        let masks = out.masks[row * rect.width..][..rect.width].iter_mut().zip(&to.masks[first..]);
        match direction {
            FadeDirection::East => fade_row(heights, masks, weights.into_iter()),
            FadeDirection::South => fade_row(heights, masks, std::iter::repeat(weights[row])),
        }
    }
    out
}

#[inline(always)]
fn fade_row<'a>(
    heights: impl Iterator<Item = (&'a mut f32, &'a f32)>,
    masks: impl Iterator<Item = (&'a mut ErosionMasks, &'a ErosionMasks)>,
    weights: impl Iterator<Item = f32> + Clone,
) {
    for ((height, other), weight) in heights.zip(weights.clone()) {
        *height = lerp(*height, *other, weight);
    }
    for ((masks, others), weight) in masks.zip(weights) {
        let fixed_weight = (weight * 256.0) as u16;
        for (mask, other) in masks.iter_mut().zip(others) {
            *mask = ((u16::from(*mask) * (256 - fixed_weight) + u16::from(*other) * fixed_weight + 128) >> 8) as u8;
        }
    }
}

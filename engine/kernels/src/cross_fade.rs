//! Neighbours erode their shared apron nearly alike; a cross-fade with weights that
//! sum to one removes what difference is left. A blur would leave a smooth band instead.

use crate::grid::{FADE, Patch};
use crate::math::{lerp, smoothstep};

#[derive(Clone, Copy)]
pub enum Towards {
    East,
    South,
}

/// The overlap of two patches, fading from `from` to `to`, which lies east or south of it.
///
/// Two eroded chunks give an edge strip, and two north strips give the corner where they meet.
pub fn cross_fade(from: &Patch, to: &Patch, towards: Towards) -> Patch {
    let mut out = Patch::assemble(from.rect.overlap(to.rect), [from]);
    let rect = out.rect;
    let across = match towards {
        Towards::East => rect.width,
        Towards::South => rect.depth,
    };
    assert_eq!(across, 2 * FADE + 1, "the patches do not share one border");
    let weights: [f32; 2 * FADE + 1] = std::array::from_fn(|step| smoothstep(-1.0, (2 * FADE + 1) as f32, step as f32));
    for row in 0..rect.depth {
        let first = to.rect.index(rect.x, rect.z + row as i64);
        for column in 0..rect.width {
            let weight = weights[match towards {
                Towards::East => column,
                Towards::South => row,
            }];
            let here = row * rect.width + column;
            let there = first + column;
            out.heights[here] = lerp(out.heights[here], to.heights[there], weight);
            let parts = (weight * 256.0) as u16;
            for (mark, other) in out.marks[here].iter_mut().zip(to.marks[there]) {
                *mark = ((u16::from(*mark) * (256 - parts) + u16::from(other) * parts + 128) >> 8) as u8;
            }
        }
    }
    out
}

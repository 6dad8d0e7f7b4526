//! Defines [`Bed`], the shape of a river's bed or a lake's shore at one point of its polyline.

use bytemuck::{Pod, Zeroable};
use thalweg_kernels::math::{byte, from_byte};

const INCISION_STEPS_PER_M: f32 = 10.0;

/// The shape of a bed, packed. The default is a plain channel of even depth.
///
/// A river's `half_width_m` is that of its whole bed. Bars and islands lie inside it, and never on its centre line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Bed {
    /// The distance along the river, counted in the spacing of its pools.
    pub phase: f32,
    incision: u16,
    /// The distance downstream from the foot of the waterfall whose gorge this is, up to 255.
    pub below_fall_m: u8,
    strength: u8,
    bend: i8,
    braiding: u8,
    island: i8,
    is_delta: u8,
}

/// The values of a [`Bed`] that are interpolated along a segment.
#[derive(Debug, Clone, Copy, Default)]
pub struct BedShape {
    /// How far the bed departs from a plain channel, from 0 to 1. On a shore, it is the size of the headlands.
    pub strength: f32,
    /// How hard the current is thrown against the right bank, from −1 to 1.
    pub bend: f32,
    /// From 0 for one channel to 1 for many strands between gravel bars.
    pub braiding: f32,
    /// The size of an island on the right, or of one on the left if it is negative.
    pub island: f32,
}

fn signed_byte(fraction: f32) -> i8 {
    (fraction.clamp(-1.0, 1.0) * 127.0) as i8
}

impl Bed {
    pub fn shape(self) -> BedShape {
        BedShape {
            strength: from_byte(self.strength),
            bend: f32::from(self.bend) / 127.0,
            braiding: from_byte(self.braiding),
            island: f32::from(self.island) / 127.0,
        }
    }

    pub(crate) fn set_shape(&mut self, BedShape { strength, bend, braiding, island }: BedShape) {
        [self.strength, self.braiding] = [strength, braiding].map(byte);
        [self.bend, self.island] = [bend, island].map(signed_byte);
    }

    /// How far the river has cut down below its valley's floor.
    #[inline]
    pub fn incision_m(self) -> f32 {
        f32::from(self.incision) / INCISION_STEPS_PER_M
    }

    pub(crate) fn set_incision_m(&mut self, incision_m: f32) {
        self.incision = (incision_m * INCISION_STEPS_PER_M) as u16;
    }

    /// Whether the bed is built out into a lake.
    pub fn is_delta(self) -> bool {
        self.is_delta != 0
    }

    pub(crate) fn in_delta(self) -> Self {
        Self { is_delta: 1, ..self }
    }

    #[inline]
    pub fn is_plain(self) -> bool {
        self.strength == 0 && self.incision == 0
    }
}

//! What models are covered with. A texel has half a factor on the colour, the normal's lean, and the coverage.

use super::foliage::{self, Leaf};
use super::materials::rock;
use super::tile::{InBlock, Masonry, SIDE, Tile, clouds, mean, mix, slope};
use glam::Vec2;
use thalweg_kernels::math::{byte, smoothstep};

/// Each is a layer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pattern {
    None,
    LobedLeaves,
    OvalLeaves,
    SmallLeaves,
    Spray,
    Brushes,
    PalmFrond,
    FernFrond,
    FurrowedBark,
    PaperBark,
    Rock,
    Plaster,
    Masonry,
    Tiles,
    Planks,
}

/// `relief` is how steep the normals are.
fn surface(heights: &Tile, tones: &Tile, relief: f32) -> Vec<[u8; 4]> {
    let mean_tone = mean(tones);
    let texel = |index: usize| {
        let lean = 0.5 - 0.5 * relief * slope(heights, index);
        [0.5 * tones[index] / mean_tone, lean.x, lean.y, 1.0].map(byte)
    };
    (0..SIDE * SIDE).map(texel).collect()
}

/// `shape` gives a texel's height and tone, and `wear` is laid over both.
fn laid(courses: Masonry, wear: &Tile, shape: impl Fn(&InBlock) -> (f32, f32)) -> Vec<[u8; 4]> {
    let (heights, tones): (Tile, Tile) = courses.lay(courses.rows as u64).iter().map(shape).unzip();
    let tones = tones.iter().zip(wear).map(|(tone, wear)| tone * (0.4 + 1.2 * wear)).collect();
    surface(&mix(&heights, wear, 0.25), &tones, 3.0)
}

impl Pattern {
    pub const ALL: [Self; 15] = [
        Self::None,
        Self::LobedLeaves,
        Self::OvalLeaves,
        Self::SmallLeaves,
        Self::Spray,
        Self::Brushes,
        Self::PalmFrond,
        Self::FernFrond,
        Self::FurrowedBark,
        Self::PaperBark,
        Self::Rock,
        Self::Plaster,
        Self::Masonry,
        Self::Tiles,
        Self::Planks,
    ];

    /// The metres after which it repeats on a wall or a trunk.
    pub fn size_m(self) -> Vec2 {
        match self {
            Self::FurrowedBark | Self::PaperBark => Vec2::new(0.9, 1.6),
            Self::Plaster => Vec2::splat(3.0),
            _ => Vec2::splat(2.0),
        }
    }

    pub(super) fn bake(self, grain: &Tile) -> Vec<[u8; 4]> {
        let blotches = || mix(&clouds(50, [5, 4], 5, 0.7), grain, 0.3);
        match self {
            Self::None => vec![[128, 128, 128, 255]; SIDE * SIDE],
            Self::LobedLeaves => foliage::twig(1, Leaf { length: 0.11, width: 0.72, lobes: 4.0 }),
            Self::OvalLeaves => foliage::twig(2, Leaf { length: 0.095, width: 0.66, lobes: 0.0 }),
            Self::SmallLeaves => foliage::twig(3, Leaf { length: 0.065, width: 0.85, lobes: 0.0 }),
            Self::Spray => foliage::spray(),
            Self::Brushes => foliage::brushes(),
            Self::PalmFrond => foliage::frond(38, 1.25, Leaf { length: 0.5, width: 0.05, lobes: 0.0 }),
            Self::FernFrond => foliage::frond(19, 1.4, Leaf { length: 0.48, width: 0.115, lobes: 11.0 }),
            Self::FurrowedBark => {
                let ridges: Tile =
                    clouds(51, [16, 5], 4, 0.5).iter().map(|noise| smoothstep(0.0, 0.2, (noise - 0.5).abs())).collect();
                surface(&mix(&ridges, grain, 0.3), &mix(&ridges, &blotches(), 0.55), 1.6)
            }
            Self::PaperBark => {
                let scars = clouds(52, [3, 6], 5, 0.75);
                let pale =
                    |(pore, scar): (&f32, &f32)| 0.12 + smoothstep(0.2, 0.33, *pore) * smoothstep(0.24, 0.32, *scar);
                let tones: Tile = clouds(53, [9, 64], 2, 0.5).iter().zip(&scars).map(pale).collect();
                surface(&tones, &mix(&tones, &blotches(), 0.25), 0.4)
            }
            Self::Rock => {
                let [heights, tones] = rock(grain);
                surface(&mix(&heights, &blotches(), 0.5), &mix(&tones, &blotches(), 0.6), 6.0)
            }
            Self::Plaster => surface(&blotches(), &mix(&blotches(), &vec![0.8; SIDE * SIDE], 0.5), 1.2),
            Self::Masonry => {
                laid(Masonry { rows: 12, blocks: 6, unevenness: 0.5, wander: 14.0 }, &blotches(), |stone| {
                    let inside = smoothstep(0.2, 2.5, stone.inside.min_element());
                    (inside * (0.7 + 0.3 * stone.rng.unit(1)), 0.4 + inside * (0.2 + 0.7 * stone.rng.unit(0)))
                })
            }
            Self::Tiles => laid(Masonry { rows: 8, blocks: 11, unevenness: 0.06, wander: 3.0 }, &blotches(), |tile| {
                let open = smoothstep(0.0, 1.6, tile.inside.x) * smoothstep(1.0, 0.72, tile.place.y);
                let camber = 2.0 * tile.place.x * (1.0 - tile.place.x);
                (1.0 - tile.place.y + camber, (0.3 + 0.7 * open) * (0.5 + 0.9 * tile.rng.unit(0)))
            }),
            Self::Planks => {
                let fibres = clouds(54, [3, 60], 3, 0.7);
                laid(Masonry { rows: 10, blocks: 1, unevenness: 0.25, wander: 2.0 }, &fibres, |plank| {
                    let inside = smoothstep(0.0, 1.5, plank.inside.min_element());
                    (0.5 * inside, 0.25 + inside * (0.5 + 0.4 * plank.rng.unit(0)))
                })
            }
        }
    }
}

//! Generates the textures of models, which are called patterns. A texel's red is half of a factor on the colour, green
//! and blue are the normal's x and y, and alpha is the coverage.

use super::foliage::{self, Leaf};
use super::materials::rock;
use super::tile::{BlockTexel, Masonry, SIDE, Tile, gradient, mean, mix, value_noise};
use glam::Vec2;
use thalweg_kernels::math::{byte, smoothstep};

/// A texture for models. Each is one layer of an array texture.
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

/// Encodes heights and tones as an opaque pattern. `normal_strength` scales the tilt of the normals.
fn surface(heights: &Tile, tones: &Tile, normal_strength: f32) -> Vec<[u8; 4]> {
    let mean_tone = mean(tones);
    let texel = |index: usize| {
        let normal_xy = 0.5 - 0.5 * normal_strength * gradient(heights, index);
        [0.5 * tones[index] / mean_tone, normal_xy.x, normal_xy.y, 1.0].map(byte)
    };
    (0..SIDE * SIDE).map(texel).collect()
}

/// Generates a pattern of blocks in rows. `shape` gives a texel's height and tone, and `wear` is blended into both.
fn masonry_texture(masonry: Masonry, wear: &Tile, shape: impl Fn(&BlockTexel) -> (f32, f32)) -> Vec<[u8; 4]> {
    let (heights, tones): (Tile, Tile) = masonry.lay(masonry.rows as u64).iter().map(shape).unzip();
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

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "plain",
            Self::LobedLeaves => "lobed_leaves",
            Self::OvalLeaves => "oval_leaves",
            Self::SmallLeaves => "small_leaves",
            Self::Spray => "spruce_needles",
            Self::Brushes => "pine_needles",
            Self::PalmFrond => "palm_frond",
            Self::FernFrond => "fern_frond",
            Self::FurrowedBark => "furrowed_bark",
            Self::PaperBark => "paper_bark",
            Self::Rock => "stone",
            Self::Plaster => "plaster",
            Self::Masonry => "masonry",
            Self::Tiles => "roof_tiles",
            Self::Planks => "planks",
        }
    }

    /// Whether the pattern is a cut-out of leaves.
    pub fn is_foliage(self) -> bool {
        (Self::LobedLeaves as u8..=Self::FernFrond as u8).contains(&(self as u8))
    }

    /// The width and the height, in metres, after which the pattern repeats on a wall or a trunk.
    pub fn size_m(self) -> Vec2 {
        match self {
            Self::FurrowedBark | Self::PaperBark => Vec2::new(0.9, 1.6),
            Self::Plaster => Vec2::splat(3.0),
            _ => Vec2::splat(2.0),
        }
    }

    pub(super) fn bake(self, grain: &Tile) -> Vec<[u8; 4]> {
        let blotches = || mix(&value_noise(50, [5, 4], 5, 0.7), grain, 0.3);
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
                let ridges: Tile = value_noise(51, [16, 5], 4, 0.5)
                    .iter()
                    .map(|noise| smoothstep(0.0, 0.2, (noise - 0.5).abs()))
                    .collect();
                surface(&mix(&ridges, grain, 0.3), &mix(&ridges, &blotches(), 0.55), 1.6)
            }
            Self::PaperBark => {
                let scars = value_noise(52, [3, 6], 5, 0.75);
                let pale =
                    |(pore, scar): (&f32, &f32)| 0.12 + smoothstep(0.2, 0.33, *pore) * smoothstep(0.24, 0.32, *scar);
                let tones: Tile = value_noise(53, [9, 64], 2, 0.5).iter().zip(&scars).map(pale).collect();
                surface(&tones, &mix(&tones, &blotches(), 0.25), 0.4)
            }
            Self::Rock => {
                let [heights, tones] = rock(grain);
                surface(&mix(&heights, &blotches(), 0.5), &mix(&tones, &blotches(), 0.6), 6.0)
            }
            Self::Plaster => surface(&blotches(), &mix(&blotches(), &vec![0.8; SIDE * SIDE], 0.5), 1.2),
            Self::Masonry => {
                masonry_texture(Masonry { rows: 12, blocks: 6, unevenness: 0.5, warp: 14.0 }, &blotches(), |stone| {
                    let inside = smoothstep(0.2, 2.5, stone.edge_distance.min_element());
                    (inside * (0.7 + 0.3 * stone.rng.unit(1)), 0.4 + inside * (0.2 + 0.7 * stone.rng.unit(0)))
                })
            }
            Self::Tiles => {
                masonry_texture(Masonry { rows: 8, blocks: 11, unevenness: 0.06, warp: 3.0 }, &blotches(), |tile| {
                    let open = smoothstep(0.0, 1.6, tile.edge_distance.x) * smoothstep(1.0, 0.72, tile.uv.y);
                    let camber = 2.0 * tile.uv.x * (1.0 - tile.uv.x);
                    (1.0 - tile.uv.y + camber, (0.3 + 0.7 * open) * (0.5 + 0.9 * tile.rng.unit(0)))
                })
            }
            Self::Planks => {
                let fibres = value_noise(54, [3, 60], 3, 0.7);
                masonry_texture(Masonry { rows: 10, blocks: 1, unevenness: 0.25, warp: 2.0 }, &fibres, |plank| {
                    let inside = smoothstep(0.0, 1.5, plank.edge_distance.min_element());
                    (0.5 * inside, 0.25 + inside * (0.5 + 0.4 * plank.rng.unit(0)))
                })
            }
        }
    }
}

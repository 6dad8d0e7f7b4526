//! Draws the cut-out textures of twigs and fronds. Each grows up the centre line of a square of side 1.

use super::tile::SIDE;
use glam::Vec2;
use std::f32::consts::PI;
use thalweg_kernels::math::byte;
use thalweg_kernels::rng::Rng;

/// The brightness of stems. They are tinted with the leaves' colour, so they are drawn dark.
const WOOD: f32 = 0.3;
const BASE: Vec2 = Vec2::new(0.5, 0.015);

#[derive(Clone, Copy)]
pub struct Leaf {
    pub length: f32,
    /// The leaf's width, as a fraction of its length.
    pub width: f32,
    /// The number of lobes along the leaf's edge.
    pub lobes: f32,
}

const NEEDLE: Leaf = Leaf { length: 0.028, width: 0.22, lobes: 0.0 };

struct Canvas {
    texels: Vec<[u8; 4]>,
    rng: Rng,
}

fn rotated(direction: Vec2, radians: f32) -> Vec2 {
    Vec2::from_angle(radians).rotate(direction)
}

fn side(index: usize) -> f32 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

impl Canvas {
    fn new(seed: u64) -> Self {
        Self { texels: vec![[128, 128, 128, 0]; SIDE * SIDE], rng: Rng(seed) }
    }

    /// Draws a leaf or a stem, with normals as if it were folded along its centre line. `half_width` maps a fraction of
    /// the length to a fraction of `widest`.
    fn blade(&mut self, from: Vec2, to: Vec2, widest: f32, half_width: impl Fn(f32) -> f32, shade: f32) {
        let [from, to] = [from, to].map(|end| end * SIDE as f32);
        let (direction, length) = (to - from).normalize_and_length();
        let widest = widest * SIDE as f32;
        let tilt = Vec2::new(self.rng.roll(-0.3, 0.3), self.rng.roll(-0.3, 0.3));
        let low = (from.min(to) - widest - 1.0).max(Vec2::ONE).as_uvec2();
        let high = (from.max(to) + widest + 1.0).min(Vec2::splat(SIDE as f32 - 2.0)).as_uvec2();
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
            let offset = Vec2::new(x as f32, y as f32) - from;
            let along = offset.dot(direction) / length;
            let across = offset.dot(direction.perp());
            if !(0.0..1.0).contains(&along) || across.abs() > widest + 0.5 {
                continue;
            }
            let coverage = (widest * half_width(along) - across.abs() + 0.5).min(1.0);
            let texel = &mut self.texels[y as usize * SIDE + x as usize];
            if coverage > 0.3 {
                let normal_xy = 0.5 + tilt - direction.perp() * 0.12 * across.signum();
                *texel = [
                    byte(0.5 * shade * (0.85 + 0.3 * along)),
                    byte(normal_xy.x),
                    byte(normal_xy.y),
                    texel[3].max(byte(coverage)),
                ];
            }
        }
    }

    fn stem(&mut self, from: Vec2, to: Vec2, half_width: f32) {
        self.blade(from, to, half_width, |along| 1.0 - 0.6 * along, WOOD);
    }

    fn leaf(&mut self, from: Vec2, direction: Vec2, leaf: Leaf, shade: f32) {
        let length = leaf.length * self.rng.roll(0.75, 1.15);
        // The width varies because some leaves are seen edge on.
        let widest = 0.5 * length * leaf.width * self.rng.roll(0.6, 1.1);
        let outline = |along: f32| {
            (4.0 * along * (1.0 - along)).sqrt()
                * (1.1 - 0.45 * along)
                * (1.0 - 0.3 * (along * leaf.lobes * PI).sin().powi(2))
        };
        let shade = shade * self.rng.roll(0.7, 1.3);
        self.blade(from, from + direction * length, widest, outline, shade);
    }

    /// Draws a stem with leaves on alternating sides. The leaves get paler towards its tip.
    fn shoot(&mut self, from: Vec2, to: Vec2, leaf: Leaf, spacing: f32) {
        let (direction, length) = (to - from).normalize_and_length();
        self.stem(from, to, 0.004);
        let vigour = self.rng.roll(0.75, 1.25);
        let count = (length / spacing) as usize + 1;
        for index in 1..=count {
            let fraction = index as f32 / count as f32;
            let spread = if index == count { 0.1 } else { self.rng.roll(0.45, 1.15) };
            self.leaf(
                from.lerp(to, fraction),
                rotated(direction, side(index) * spread),
                leaf,
                vigour * (0.65 + 0.7 * fraction),
            );
        }
    }
}

pub fn twig(seed: u64, leaf: Leaf) -> Vec<[u8; 4]> {
    const SHOOTS: usize = 11;
    let mut canvas = Canvas::new(seed);
    let top = Vec2::new(0.53, 0.97 - leaf.length);
    let spacing = 0.3 * leaf.length;
    canvas.stem(BASE, top, 0.007);
    for index in 0..SHOOTS {
        let fraction = 0.08 + 0.72 * index as f32 / SHOOTS as f32;
        let from = BASE.lerp(top, fraction);
        let direction = rotated(Vec2::Y, side(index) * canvas.rng.roll(0.65, 1.15));
        let length = (0.55 - leaf.length) * (1.0 - fraction * fraction) * canvas.rng.roll(0.6, 0.95);
        canvas.shoot(from + direction * 0.2 * length, from + direction * length, leaf, spacing);
        canvas.stem(from, from + direction * 0.25 * length, 0.004);
    }
    canvas.shoot(BASE.lerp(top, 0.65), top, leaf, spacing);
    canvas.texels
}

/// Draws a spray of needles for a spruce or a fir.
pub fn spray() -> Vec<[u8; 4]> {
    const SHOOTS: usize = 15;
    const SPACING: f32 = 0.0035;
    let mut canvas = Canvas::new(40);
    let top = Vec2::new(0.5, 0.96);
    for index in 0..SHOOTS {
        let fraction = 0.04 + 0.85 * index as f32 / SHOOTS as f32;
        let from = BASE.lerp(top, fraction);
        let direction = rotated(Vec2::Y, side(index) * canvas.rng.roll(0.7, 1.0));
        let length = (0.08 + 0.5 * (1.0 - fraction)) * canvas.rng.roll(0.7, 1.0) * (0.6 + 2.0 * fraction).min(1.0);
        for fork in 1..(length / 0.1) as usize {
            let root = from + direction * 0.1 * fork as f32;
            canvas.shoot(root, root + rotated(direction, side(fork) * 0.7) * 0.3 * length, NEEDLE, SPACING);
        }
        canvas.shoot(from, from + direction * length, NEEDLE, SPACING);
    }
    canvas.shoot(BASE, top, NEEDLE, SPACING);
    canvas.texels
}

/// Draws a pine's twig: brushes of long needles at the ends of bare shoots.
pub fn brushes() -> Vec<[u8; 4]> {
    const SHOOTS: usize = 13;
    let mut canvas = Canvas::new(41);
    for index in 0..SHOOTS {
        let fraction = index as f32 / (SHOOTS - 1) as f32;
        let from = BASE + Vec2::Y * (0.08 + 0.55 * fraction);
        let direction = rotated(Vec2::Y, side(index) * (1.1 - fraction) * canvas.rng.roll(0.7, 1.1));
        let to = from + direction * (0.4 - 0.12 * fraction) * canvas.rng.roll(0.7, 1.0);
        canvas.stem(from, to, 0.005);
        canvas.shoot(from.lerp(to, 0.55), to, Leaf { length: 0.085, width: 0.085, lobes: 0.0 }, 0.003);
    }
    canvas.stem(BASE, BASE + Vec2::Y * 0.65, 0.008);
    canvas.texels
}

/// Draws the frond of a palm or a fern, with `pairs` pairs of leaflets that stand at `spread` radians to the rib.
pub fn frond(pairs: usize, spread: f32, leaflet: Leaf) -> Vec<[u8; 4]> {
    let mut canvas = Canvas::new(pairs as u64);
    let top = Vec2::new(0.5, 0.94);
    for index in 0..2 * pairs {
        let fraction = index as f32 / (2 * pairs) as f32;
        let size = (1.05 - fraction).powf(0.75) * (0.55 + 2.5 * fraction).min(1.0);
        let direction = rotated(Vec2::Y, side(index) * (spread + canvas.rng.roll(-0.05, 0.05)));
        let leaflet = Leaf { length: leaflet.length * size, width: leaflet.width / size.sqrt(), ..leaflet };
        canvas.leaf(BASE.lerp(top, 0.12 + 0.88 * fraction), direction, leaflet, 0.9 + 0.2 * fraction);
    }
    canvas.stem(BASE, top, 0.009);
    canvas.texels
}

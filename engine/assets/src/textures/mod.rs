//! Generates every tiling texture and every cut-out, as RGBA8.

mod foliage;
mod materials;
mod noise;
mod patterns;
mod tile;

pub use patterns::Pattern;

/// A stack of square images: the layers of an array texture, or the slices of a 3D texture.
pub struct Layers {
    pub side: usize,
    /// Layer after layer, each row by row.
    pub texels: Vec<[u8; 4]>,
}

/// Every generated texture.
pub struct TextureSet {
    /// One layer of noise.
    pub noise: Layers,
    /// A cube of noise, for clouds.
    pub cloud_noise: Layers,
    /// The colour of each ground material.
    pub ground_albedos: Layers,
    /// The relief of each ground material.
    pub ground_reliefs: Layers,
    /// One layer for each of [`Pattern::ALL`].
    pub patterns: Layers,
}

impl TextureSet {
    pub fn generate() -> Self {
        let grain = tile::clouds(20, [64, 64], 3, 0.9);
        let [albedos, reliefs] = materials::bake_all(&grain);
        let tiles = |texels| Layers { side: tile::SIDE, texels };
        Self {
            noise: tiles(noise::flat()),
            cloud_noise: Layers { side: noise::PUFFS_SIDE, texels: noise::puffs() },
            ground_albedos: tiles(albedos),
            ground_reliefs: tiles(reliefs),
            patterns: tiles(Pattern::ALL.map(|pattern| pattern.bake(&grain)).concat()),
        }
    }
}

impl Layers {
    pub fn count(&self) -> usize {
        self.texels.len() / (self.side * self.side)
    }

    /// The next mipmap level of each layer, by a box filter.
    pub fn halved(&self) -> Self {
        let mut texels = Vec::with_capacity(self.texels.len() / 4);
        for two_rows in self.texels.chunks_exact(2 * self.side) {
            let (upper, lower) = two_rows.split_at(self.side);
            let squares = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
            texels.extend(squares.map(|([a, b], [c, d])| {
                std::array::from_fn(|channel| {
                    let sum: u16 = [a, b, c, d].iter().map(|texel| u16::from(texel[channel])).sum();
                    // Halves round to even, so that the levels do not drift brighter.
                    ((sum + 1 + (sum >> 2 & 1)) / 4) as u8
                })
            }));
        }
        Self { side: self.side / 2, texels }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_square_of_four_becomes_its_mean_within_its_own_layer() {
        let texels = [0, 10, 20, 30, 255, 255, 254, 254].map(|value| [value; 4]).into();
        assert_eq!(super::Layers { side: 2, texels }.halved().texels, [[15; 4], [254; 4]]);
    }
}

//! Generates every tiling texture and every cut-out texture, as RGBA8.

mod foliage;
mod materials;
mod noise;
mod patterns;
mod tile;

pub use materials::MaterialParams;
pub use patterns::Pattern;

/// A stack of square images: the layers of an array texture, or the slices of a 3D texture.
pub struct TextureLayers {
    pub side: usize,
    /// The texels of all layers, one layer after the other, and each in row-major order.
    pub texels: Vec<[u8; 4]>,
}

/// Every generated texture.
pub struct TextureSet {
    /// One layer of 2D noise, for clouds and ripples.
    pub noise: TextureLayers,
    /// A cube of 3D noise, for clouds.
    pub cloud_noise: TextureLayers,
    /// The normals, the tone and the height of each ground material, and last of a forest's canopy.
    pub materials: TextureLayers,
    /// The parameters that go with each layer of `materials`.
    pub material_params: Vec<MaterialParams>,
    /// The textures of models, with one layer for each of [`Pattern::ALL`].
    pub patterns: TextureLayers,
}

impl TextureSet {
    pub fn generate() -> Self {
        let grain = tile::value_noise(20, [64, 64], 3, 0.9);
        let (materials, material_params) = materials::bake_all(&grain);
        let tiles = |texels| TextureLayers { side: tile::SIDE, texels };
        Self {
            noise: tiles(noise::noise_2d()),
            cloud_noise: TextureLayers { side: noise::CLOUD_NOISE_SIDE, texels: noise::cloud_noise() },
            materials: tiles(materials),
            material_params,
            patterns: tiles(Pattern::ALL.map(|pattern| pattern.bake(&grain)).concat()),
        }
    }
}

impl TextureLayers {
    pub fn count(&self) -> usize {
        self.texels.len() / (self.side * self.side)
    }

    /// Computes the next mipmap level of each layer with a box filter.
    pub fn next_mip_level(&self) -> Self {
        let mut texels = Vec::with_capacity(self.texels.len() / 4);
        for two_rows in self.texels.chunks_exact(2 * self.side) {
            let (upper, lower) = two_rows.split_at(self.side);
            let squares = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
            texels.extend(squares.map(|([a, b], [c, d])| {
                std::array::from_fn(|channel| {
                    let sum: u16 = [a, b, c, d].iter().map(|texel| u16::from(texel[channel])).sum();
                    // Ties round to even, so that successive mipmap levels do not drift brighter.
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
        assert_eq!(super::TextureLayers { side: 2, texels }.next_mip_level().texels, [[15; 4], [254; 4]]);
    }
}

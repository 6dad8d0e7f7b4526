//! Rolls of thunder, which follow each flash of lightning.

use super::filters::Noise;
use super::grains::{Grain, Grains, Timbre};

const PEALS: u8 = 5;
const LEVEL: f32 = 1.6;

/// Starts the thunder of a flash. A bright flash is near, so its thunder comes sooner and louder.
pub fn roll(grains: &mut Grains, random: &mut Noise, brightness: f32) {
    let bearing_deg = random.within(0.0..360.0);
    for peal in (0..PEALS).map(f32::from) {
        grains.add(Grain {
            timbre: Timbre::BandNoise(0.8),
            delay_s: 0.5 + 4.0 * (1.0 - brightness) + peal * random.within(0.3..0.8),
            length_s: random.within(1.8..3.8),
            attack: 0.04 + 0.05 * peal,
            hertz: [170.0 - 20.0 * peal, 45.0],
            level: LEVEL * brightness / (1.0 + 0.4 * peal),
            bearing_deg: Some(bearing_deg + 12.0 * peal),
        });
    }
}

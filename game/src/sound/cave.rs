//! The sound of a cave: drips, and the echo of whatever is heard in it.

use super::filters::{Block, Noise};
use super::grains::{Grain, Grains, Timbre};
use glam::Vec2;

const DRIPS_PER_S: f32 = 1.6;
const DRIP_LEVEL: f32 = 0.05;
/// The lengths of the delay lines. They have no common divisor, so that their echoes do not pile up.
const DELAYS_S: [f32; 4] = [0.0731, 0.1097, 0.1573, 0.2239];
/// The fraction of the sound that each round through the delay lines keeps, and that of its treble.
const FEEDBACK: f32 = 0.74;
const BRIGHTNESS: f32 = 0.55;
const ECHO_LEVEL: f32 = 0.5;

/// May start a drip. `interval_s` is the time until the next call.
pub fn drip(grains: &mut Grains, random: &mut Noise, enclosure: f32, interval_s: f32) {
    if enclosure > 0.0 && random.happens(DRIPS_PER_S * enclosure, interval_s) {
        let hertz = random.within(900.0..2400.0);
        grains.add(Grain {
            timbre: Timbre::Tone(0.1),
            delay_s: random.within(0.0..interval_s),
            length_s: 0.07,
            attack: 0.05,
            hertz: [hertz, 1.7 * hertz],
            level: DRIP_LEVEL * random.within(0.2..1.0),
            bearing_deg: Some(random.within(0.0..360.0)),
        });
    }
}

/// A feedback delay network (Stautner and Puckette, 1982).
pub struct Echo {
    lines: [Vec<f32>; 4],
    damped: [f32; 4],
    frames: usize,
    /// The number of frames for which the echo may still be heard.
    ringing_frames: usize,
}

impl Echo {
    pub fn new(sample_rate: f32) -> Self {
        Self {
            lines: DELAYS_S.map(|delay_s| vec![0.0; (delay_s * sample_rate) as usize]),
            damped: [0.0; 4],
            frames: 0,
            ringing_frames: 0,
        }
    }

    /// Adds the echo of `amount` of a block to it.
    pub fn play(&mut self, block: &mut Block, amount: f32) {
        const ROUNDS: usize = 25;
        self.ringing_frames =
            if amount > 0.0 { ROUNDS * self.lines[3].len() } else { self.ringing_frames.saturating_sub(block.len()) };
        for frame in block.iter_mut().take_while(|_| self.ringing_frames > 0) {
            let delayed = self.lines.each_ref().map(|line| line[self.frames % line.len()]);
            let half_sum = 0.5 * delayed.iter().sum::<f32>();
            for (index, line) in self.lines.iter_mut().enumerate() {
                self.damped[index] += BRIGHTNESS * (delayed[(index + 1) % 4] - half_sum - self.damped[index]);
                let length = line.len();
                line[self.frames % length] = amount * frame[index % 2] + FEEDBACK * self.damped[index];
            }
            *frame += ECHO_LEVEL * Vec2::new(delayed[0] + delayed[3], delayed[1] + delayed[2]);
            self.frames += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sound::filters::BLOCK_FRAMES;

    #[test]
    fn a_click_echoes_in_a_cave_and_dies_away_but_not_in_the_open() {
        let energies = |amount: f32| -> Vec<f32> {
            let mut echo = Echo::new(100.0 * BLOCK_FRAMES as f32);
            let energy = |index: usize| {
                let mut block = [Vec2::ZERO; BLOCK_FRAMES];
                block[0].x = f32::from(index == 0);
                echo.play(&mut block, amount);
                block.iter().map(|frame| frame.length_squared()).sum()
            };
            (0..600).map(energy).collect()
        };
        let [open, cave] = [0.0, 1.0].map(energies);
        assert_eq!(open[1..].iter().sum::<f32>(), 0.0);
        assert!(cave[1..100].iter().sum::<f32>() > 0.05 && cave[500..].iter().sum::<f32>() < 1e-5);
    }
}

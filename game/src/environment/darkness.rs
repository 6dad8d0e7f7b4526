//! Follows how dark it is around the player: the eyes adapt to a cave, and the lamp comes on.

use glam::FloatExt;
use thalweg_cli::Ramp;

/// These map the fraction of the daylight that reaches the player to the state that each value tends to.
const ENCLOSED: Ramp = Ramp(0.6, 0.08);
const ADAPTED: Ramp = Ramp(0.45, 0.01);
const LAMP_LIT: Ramp = Ramp(0.07, 0.02);
/// Eyes get used to the dark more slowly than to the light.
const TO_DARK_S: f32 = 3.5;
const TO_LIGHT_S: f32 = 0.7;
const LAMP_S: f32 = 0.8;

/// Each value runs from 0 in the open to 1 deep in a cave.
#[derive(Debug, Clone, Copy, Default)]
pub struct Darkness {
    pub enclosure: f32,
    pub adaptation: f32,
    pub lamp: f32,
}

impl Darkness {
    /// With no `elapsed_s`, the values are set at once.
    pub fn update(&mut self, daylight: f32, elapsed_s: Option<f32>) {
        let ease = |value: f32, target: f32, time_s: f32| {
            value.lerp(target, elapsed_s.map_or(1.0, |it| (it / time_s).min(1.0)))
        };
        let adapted = ADAPTED.at(daylight);
        self.enclosure = ENCLOSED.at(daylight);
        self.adaptation =
            ease(self.adaptation, adapted, if adapted > self.adaptation { TO_DARK_S } else { TO_LIGHT_S });
        self.lamp = ease(self.lamp, LAMP_LIT.at(daylight), LAMP_S);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eyes_adapt_slowly_to_the_dark_and_quickly_to_the_light() {
        let mut darkness = Darkness::default();
        let mut after_a_second = |daylight: f32| {
            (0..60).for_each(|_| darkness.update(daylight, Some(1.0 / 60.0)));
            darkness
        };
        assert!((0.1..0.4).contains(&after_a_second(0.0).adaptation));
        let deep = (0..20).map(|_| after_a_second(0.0)).last().unwrap();
        assert!(deep.adaptation > 0.95 && deep.lamp > 0.95 && after_a_second(1.0).adaptation < 0.3);
    }
}

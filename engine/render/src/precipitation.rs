//! Draws rain and snow. A box of particles repeats throughout the world, and only the box around the camera is drawn.

use crate::draw_context::DrawContext;
use crate::programs::{ProgramKind, Uniform, Value};
use crate::scene::VisibleScene;
use crate::weather::Weather;
use glam::{DVec3, Mat4, Vec2, Vec3, Vec4};
use thalweg_kernels::math::Ramp;

/// Maps the daylight at the camera to how much rain falls around it.
const UNSHELTERED: Ramp = Ramp(0.3, 0.6);
/// The side of the box. `precipitation.vert.glsl` repeats this value.
const BOX_M: f64 = 24.0;
/// The shutter time for motion blur: a drop's streak is as long as the distance that it falls in this time.
const SHUTTER_S: f32 = 1.0 / 22.0;

struct ParticleKind {
    /// The number of particles in the box when it rains or snows hardest.
    count: f32,
    fall_m_s: f32,
    radius_m: f32,
    /// How far a particle sways from side to side.
    flutter_m: f32,
    opacity: f32,
    /// The speed at which particles drift with the wind. It is constant, because a change of speed would make all
    /// particles jump.
    drift_m_s: f32,
}

const RAIN: ParticleKind =
    ParticleKind { count: 14_000.0, fall_m_s: 8.5, radius_m: 0.004, flutter_m: 0.0, opacity: 0.42, drift_m_s: 1.8 };
const SNOW: ParticleKind =
    ParticleKind { count: 16_000.0, fall_m_s: 1.1, radius_m: 0.016, flutter_m: 0.35, opacity: 1.0, drift_m_s: 0.7 };

pub fn draw(context: &mut DrawContext, scene: &VisibleScene, to_clip: Mat4, height_px: u32) {
    let frame = scene.frame;
    let weather = frame.weather.clamped();
    let fraction = scene.settings.graphics.precipitation
        * Weather::below_clouds_fraction(frame.camera.eye().y as f32)
        * UNSHELTERED.at(scene.daylight);
    let pixel_rad = scene.settings.view.fov_deg.to_radians() / height_px as f32;
    for (particle, strength) in [(RAIN, weather.rain), (SNOW, weather.snow)] {
        let count = (particle.count * strength * fraction) as usize;
        if count == 0 || scene.is_submerged {
            continue;
        }
        let drift = Vec2::from(weather.wind_m_s).normalize_or_zero() * particle.drift_m_s;
        let velocity = Vec3::new(drift.x, -particle.fall_m_s, drift.y);
        let shift = (velocity.as_dvec3() * frame.time_s - frame.camera.eye()).rem_euclid(DVec3::splat(BOX_M));
        let rows = [
            shift.as_vec3().extend(particle.flutter_m),
            (velocity * SHUTTER_S).extend(particle.radius_m),
            Vec4::new(particle.opacity, pixel_rad, 0.0, 0.0),
        ];
        draw_particles(context, to_clip, rows, count);
    }
}

fn draw_particles(context: &mut DrawContext, to_clip: Mat4, rows: [Vec4; 3], count: usize) {
    let program = context.begin(ProgramKind::Precipitation, to_clip);
    program.set(context.gl, Uniform::Precipitation, Value::Rows(bytemuck::cast_slice(&rows)));
    context.draw_vertices(3 * count);
}

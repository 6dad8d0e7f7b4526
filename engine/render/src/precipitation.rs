//! Rain and snow: a box of drops that repeats through the world, of which the one around the camera is drawn.

use crate::painter::Painter;
use crate::placed::Scene;
use crate::programs::{Kind, Uniform, Value};
use crate::weather::Weather;
use glam::{DVec3, Mat4, Vec2, Vec3, Vec4};
use glow::HasContext;

/// `precipitation.vert.glsl` has it too.
const BOX_M: f64 = 24.0;
/// A drop is drawn as long as it falls in this time.
const SHUTTER_S: f32 = 1.0 / 22.0;

struct Form {
    /// In the box, at the hardest.
    count: f32,
    fall_m_s: f32,
    radius_m: f32,
    /// How far it strays from side to side.
    flutter_m: f32,
    opacity: f32,
    /// Its drift with the wind is a steady one, since a drift that changed would make all of them jump.
    drift_m_s: f32,
}

const RAIN: Form =
    Form { count: 14_000.0, fall_m_s: 8.5, radius_m: 0.004, flutter_m: 0.0, opacity: 0.42, drift_m_s: 1.8 };
const SNOW: Form =
    Form { count: 16_000.0, fall_m_s: 1.1, radius_m: 0.016, flutter_m: 0.35, opacity: 1.0, drift_m_s: 0.7 };

pub fn draw(painter: &mut Painter, scene: &Scene, to_clip: Mat4, height_px: u32) {
    let frame = scene.frame;
    let weather = frame.weather.within_range();
    let share = scene.settings.graphics.precipitation * Weather::share_at(frame.camera.at().y as f32);
    let pixel_rad = scene.settings.view.fov_deg.to_radians() / height_px as f32;
    for (form, strength) in [(RAIN, weather.rain), (SNOW, weather.snow)] {
        let count = (form.count * strength * share) as usize;
        if count == 0 || scene.is_submerged {
            continue;
        }
        let drift = Vec2::from(weather.wind_m_s).normalize_or_zero() * form.drift_m_s;
        let velocity = Vec3::new(drift.x, -form.fall_m_s, drift.y);
        let shift = (velocity.as_dvec3() * frame.time_s - frame.camera.at()).rem_euclid(DVec3::splat(BOX_M));
        let rows = [
            shift.as_vec3().extend(form.flutter_m),
            (velocity * SHUTTER_S).extend(form.radius_m),
            Vec4::new(form.opacity, pixel_rad, 0.0, 0.0),
        ];
        draw_drops(painter, to_clip, rows, count);
    }
}

/// Draws one drop that has no size.
pub fn warm(painter: &mut Painter) {
    draw_drops(painter, Mat4::ZERO, [Vec4::ZERO; 3], 1);
}

fn draw_drops(painter: &mut Painter, to_clip: Mat4, rows: [Vec4; 3], count: usize) {
    let program = painter.begin(Kind::Precipitation, to_clip);
    program.set(painter.gl, Uniform::Falling, Value::Rows(bytemuck::cast_slice(&rows)));
    painter.bind_vertices(Some(painter.no_vertices));
    // SAFETY: see the note in `lib.rs`.
    unsafe { painter.gl.draw_arrays(glow::TRIANGLES, 0, 3 * count as i32) };
    painter.drawn.count(3 * count);
}

//! Recomputes the sky's lookup tables as the sun and the camera move, and uploads them to the GPU.

use super::celestial;
use super::light::Light;
use super::overcast::apply_overcast;
use super::sky_view::{COLUMNS, ROWS, SkyParams, SkyViewLut};
use crate::frame::Frame;
use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use glow::HasContext;
use thalweg_config::recipe::Sky;
use thalweg_error::Result;

/// The rows of the tables that one frame computes. It is twice this many while the sky changes quickly.
const ROWS_PER_FRAME: usize = 1;
const QUICK_THRESHOLD: f32 = 0.003;
/// Once the sky's parameters have changed by `REFRESH_THRESHOLD`, new tables are computed over several frames. Beyond
/// `STALE_THRESHOLD` they are computed at once. Change is measured in the sine of the sun's elevation. The next two
/// factors convert the square root of the height in kilometres, and the overcast and mist, to that unit.
const REFRESH_THRESHOLD: f32 = 3e-4;
const STALE_THRESHOLD: f32 = 0.015;
const CHANGE_PER_SQRT_KM: f32 = 0.04;
const CHANGE_PER_OVERCAST: f32 = 0.05;
const MIN_HEIGHT_KM: f32 = 0.06;
const MAX_HEIGHT_KM: f32 = 40.0;
/// The textures are used in rotation, so that none is written while an earlier frame still reads it.
const TEXTURES: usize = 4;
const TARGET: u32 = glow::TEXTURE_2D;

pub struct Atmosphere {
    /// The first texture holds the current tables.
    textures: Vec<glow::Texture>,
    current: Option<(SkyParams, Light)>,
    pending: Option<SkyViewLut>,
}

fn change(from: &SkyParams, to: &SkyParams) -> f32 {
    let climb = (from.height_km.sqrt() - to.height_km.sqrt()).abs();
    let clouding = (from.overcast - to.overcast).abs() + (from.whiteness - to.whiteness).abs();
    if from.sky == to.sky {
        (from.sin_sun_elevation - to.sin_sun_elevation).abs()
            + CHANGE_PER_SQRT_KM * climb
            + CHANGE_PER_OVERCAST * clouding
    } else {
        f32::MAX
    }
}

impl Atmosphere {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let texture = |_| unsafe {
            let texture = gl.create_texture().map_err(gl_error)?;
            let no_data = glow::PixelUnpackData::Slice(None);
            gl.bind_texture(TARGET, Some(texture));
            gl.tex_image_2d(
                TARGET,
                0,
                // 32-bit floats spare a software renderer a conversion on every lookup.
                glow::RGBA32F as i32,
                COLUMNS as i32,
                2 * ROWS as i32,
                0,
                glow::RGBA,
                glow::FLOAT,
                no_data,
            );
            set_sampling(gl, TARGET, glow::LINEAR, glow::CLAMP_TO_EDGE);
            Ok(texture)
        };
        Ok(Self { textures: (0..TEXTURES).map(texture).collect::<Result<_>>()?, current: None, pending: None })
    }

    /// Makes the next frame recompute the tables completely.
    pub fn invalidate(&mut self) {
        self.current = None;
    }

    /// Does this frame's part of the work on the tables, binds the latest complete ones, and returns the frame's light.
    pub fn update(&mut self, gl: &glow::Context, sky: &Sky, frame: &Frame) -> Light {
        let to_sun = celestial::to_sun(frame.hour);
        let eye_m = frame.camera.eye().y as f32;
        let weather = frame.weather.clamped();
        let height_km = (eye_m / 1000.0).clamp(MIN_HEIGHT_KM, MAX_HEIGHT_KM);
        let params = SkyParams {
            sky: sky.clone(),
            height_km,
            sin_sun_elevation: to_sun.y,
            overcast: weather.overcast(eye_m),
            whiteness: weather.mist,
        };
        let changed = self.current.as_ref().map_or(f32::MAX, |(current, _)| change(current, &params));
        if changed > STALE_THRESHOLD || (changed > REFRESH_THRESHOLD && self.pending.is_none()) {
            self.pending = Some(SkyViewLut::begin(params));
        }
        if let Some(pending) = &mut self.pending {
            pending.add_rows(match changed {
                _ if changed > STALE_THRESHOLD => ROWS,
                _ if changed > QUICK_THRESHOLD => 2 * ROWS_PER_FRAME,
                _ => ROWS_PER_FRAME,
            });
        }
        if let Some(mut view) = self.pending.take_if(|pending| pending.is_done()) {
            let mut light = Light::new(&view, to_sun);
            apply_overcast(&mut view, &mut light);
            self.upload(gl, &view, light.exposure);
            self.current = Some((view.params, light));
        }
        self.bind(gl);
        self.current.as_ref().expect("with none shown, tables are made at once").1.with_sun_direction(to_sun)
    }

    pub fn bind(&self, gl: &glow::Context) {
        TextureUnit::Sky.bind(gl, Some(self.textures[0]));
    }

    fn upload(&mut self, gl: &glow::Context, view: &SkyViewLut, exposure: f32) {
        let texels: Vec<[f32; 4]> =
            view.sky.iter().chain(&view.haze).map(|colour| (colour * exposure).extend(1.0).into()).collect();
        let bytes = glow::PixelUnpackData::Slice(Some(bytemuck::cast_slice(&texels)));
        self.textures.rotate_left(1);
        // SAFETY: see the note in `lib.rs`. Two finished tables fill the texture exactly.
        unsafe {
            gl.bind_texture(TARGET, Some(self.textures[0]));
            gl.tex_sub_image_2d(TARGET, 0, 0, 0, COLUMNS as i32, 2 * ROWS as i32, glow::RGBA, glow::FLOAT, bytes);
        }
    }
}

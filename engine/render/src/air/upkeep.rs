//! Keeps the sky's tables in step with the sun and the camera, and on the GPU.

use super::heavens;
use super::light::Light;
use super::overcast::cloud_over;
use super::sky_view::{COLUMNS, Outlook, ROWS, SkyView};
use crate::calls::{Unit, failed, set_sampling};
use crate::frame::Frame;
use glow::HasContext;
use thalweg_config::recipe::Sky;
use thalweg_error::Result;

const ROWS_PER_FRAME: usize = 2;
/// New tables are begun once the outlook has drifted by the first, and are made at once if by the second. The drift is
/// in sines of the sun's elevation, and a root of a kilometre of height counts as so many.
const DUE: f32 = 3e-4;
const STALE: f32 = 0.015;
const DRIFT_PER_ROOT_KM: f32 = 0.04;
const DRIFT_PER_OVERCAST: f32 = 0.05;
const LOWEST_KM: f32 = 0.06;
const HIGHEST_KM: f32 = 40.0;
/// They take turns, so that none is written while a frame still reads it.
const TEXTURES: usize = 4;
const KIND: u32 = glow::TEXTURE_2D;

pub struct Air {
    /// The first is in use.
    textures: Vec<glow::Texture>,
    shown: Option<(Outlook, Light)>,
    draft: Option<SkyView>,
}

fn drift(from: &Outlook, to: &Outlook) -> f32 {
    let climb = (from.height_km.sqrt() - to.height_km.sqrt()).abs();
    let clouding = (from.overcast - to.overcast).abs() + (from.whiteness - to.whiteness).abs();
    if from.sky == to.sky {
        (from.sun_rise - to.sun_rise).abs() + DRIFT_PER_ROOT_KM * climb + DRIFT_PER_OVERCAST * clouding
    } else {
        f32::MAX
    }
}

impl Air {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let texture = |_| unsafe {
            let texture = gl.create_texture().map_err(failed)?;
            let nothing = glow::PixelUnpackData::Slice(None);
            gl.bind_texture(KIND, Some(texture));
            gl.tex_image_2d(
                KIND,
                0,
                // Whole floats spare a software renderer a conversion on every lookup.
                glow::RGBA32F as i32,
                COLUMNS as i32,
                2 * ROWS as i32,
                0,
                glow::RGBA,
                glow::FLOAT,
                nothing,
            );
            set_sampling(gl, KIND, glow::LINEAR, glow::CLAMP_TO_EDGE);
            Ok(texture)
        };
        Ok(Self { textures: (0..TEXTURES).map(texture).collect::<Result<_>>()?, shown: None, draft: None })
    }

    /// Makes the next frame work the tables out whole.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// Does a frame's share of the work, and shows the shaders the latest tables.
    pub fn follow(&mut self, gl: &glow::Context, sky: &Sky, frame: &Frame) -> Light {
        let to_sun = heavens::to_sun(frame.hour);
        let eye_m = frame.camera.at().y as f32;
        let weather = frame.weather.within_range();
        let height_km = (eye_m / 1000.0).clamp(LOWEST_KM, HIGHEST_KM);
        let outlook = Outlook {
            sky: sky.clone(),
            height_km,
            sun_rise: to_sun.y,
            overcast: weather.overcast(eye_m),
            whiteness: weather.mist,
        };
        let drifted = self.shown.as_ref().map_or(f32::MAX, |(shown, _)| drift(shown, &outlook));
        if drifted > STALE || (drifted > DUE && self.draft.is_none()) {
            self.draft = Some(SkyView::begin(outlook));
        }
        if let Some(draft) = &mut self.draft {
            draft.add_rows(if drifted > STALE { ROWS } else { ROWS_PER_FRAME });
        }
        if let Some(mut view) = self.draft.take_if(|draft| draft.is_done()) {
            let mut light = Light::new(&view, to_sun);
            cloud_over(&mut view, &mut light);
            self.upload(gl, &view, light.exposure);
            self.shown = Some((view.outlook, light));
        }
        Unit::Sky.bind(gl, Some(self.textures[0]));
        self.shown.as_ref().expect("with none shown, tables are made at once").1.turned(to_sun)
    }

    fn upload(&mut self, gl: &glow::Context, view: &SkyView, exposure: f32) {
        let texels: Vec<[f32; 4]> =
            view.sky.iter().chain(&view.haze).map(|colour| (colour * exposure).extend(1.0).into()).collect();
        let bytes = glow::PixelUnpackData::Slice(Some(bytemuck::cast_slice(&texels)));
        self.textures.rotate_left(1);
        // SAFETY: see the note in `lib.rs`. Two finished tables fill the texture exactly.
        unsafe {
            gl.bind_texture(KIND, Some(self.textures[0]));
            gl.tex_sub_image_2d(KIND, 0, 0, 0, COLUMNS as i32, 2 * ROWS as i32, glow::RGBA, glow::FLOAT, bytes);
        }
    }
}

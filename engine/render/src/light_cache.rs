//! Caches the lit colour of chunks in textures, so that forward shading reads one texel for a pixel of ground in place
//! of lighting it again in every frame.
//!
//! A few chunks are lit in each frame: those that have just come into view, and then those whose light is most out of
//! date. A chunk whose entry is missing or too old is shaded directly, which gives the same picture more slowly.

use crate::atmosphere::Light;
use crate::draw_context::DrawContext;
use crate::driver::Faults;
use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use crate::programs::{Effects, ProgramKind, Uniform, Value};
use crate::scene::SceneChunk;
use crate::weather::Weather;
use glam::{Mat4, Vec3};
use glow::HasContext;
use thalweg_error::Result;
use thalweg_stages::mesh::SIDE;

/// The number of chunks that the cache holds. A view has about half as many.
const LAYERS: usize = 128;
const CHUNKS_PER_FRAME: usize = 2;
/// An entry is lit again once its light differs from the frame's by `REFRESH_CHANGE`, and is not used beyond
/// `MAX_CHANGE`. A change of 0.01 is half a degree of the sun's path, or a hundredth of its brightness.
const REFRESH_CHANGE: f32 = 0.003;
const MAX_CHANGE: f32 = 0.012;
const TARGET: u32 = glow::TEXTURE_2D_ARRAY;

/// Everything that the ground's lit colour depends on, besides its chunk.
#[derive(Clone, Copy)]
pub struct Lighting {
    effects: Effects,
    values: [Vec3; 4],
}

impl Lighting {
    pub fn new(effects: Effects, light: &Light, weather: &Weather) -> Self {
        let on_ground = Vec3::new(weather.wetness, weather.snow_cover, weather.storm);
        Self { effects, values: [light.to_light, light.colour, light.ambient, on_ground] }
    }

    fn change_from(&self, other: &Self) -> f32 {
        let changes = self.values.iter().zip(&other.values).map(|(a, b)| a.distance(*b) / a.length().max(1.0));
        changes.fold(if self.effects == other.effects { 0.0 } else { f32::MAX }, f32::max)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    /// The serial number of the chunk that the layer holds.
    serial: u64,
    lighting: Lighting,
    used_in_frame: u64,
}

/// A chunk that is to be lit into a layer of the cache in this frame.
pub struct Refresh {
    chunk: usize,
    layer: usize,
}

#[derive(Default)]
pub struct LightCache {
    objects: Option<(glow::Texture, glow::Framebuffer)>,
    /// The entry of each layer that is in use.
    entries: Vec<Entry>,
    frame: u64,
}

impl LightCache {
    /// Creates the texture on first use, and binds it.
    pub fn prepare(&mut self, gl: &glow::Context, faults: &Faults) -> Result<()> {
        if self.objects.is_none() {
            let (objects, has_memory) = faults.allocating(gl, || create(gl));
            self.objects = Some(objects?).filter(|_| has_memory);
            faults.check(gl)?;
        }
        TextureUnit::LightCache.bind(gl, self.objects.map(|(texture, _)| texture));
        Ok(())
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Gives each chunk in view that has a usable entry its `cached_layer`. Returns the chunks to light in this frame,
    /// which are recorded as done, so the caller must pass them to [`LightCache::refresh`].
    pub fn plan(
        &mut self,
        chunks: &mut [SceneChunk],
        is_in_view: impl Fn(&SceneChunk) -> bool,
        lighting: &Lighting,
    ) -> Vec<Refresh> {
        self.frame += 1;
        let mut outdated = Vec::new();
        for (index, chunk) in chunks.iter_mut().enumerate().filter(|(_, chunk)| is_in_view(chunk)) {
            let layer = self.entries.iter().position(|entry| entry.serial == chunk.storage.serial);
            let change = layer.map_or(f32::MAX, |layer| lighting.change_from(&self.entries[layer].lighting));
            layer.into_iter().for_each(|layer| self.entries[layer].used_in_frame = self.frame);
            chunk.cached_layer = layer.filter(|_| change < MAX_CHANGE);
            if change > REFRESH_CHANGE {
                outdated.push((change.min(MAX_CHANGE), index, layer));
            }
        }
        // The sort is stable, so among chunks without a usable entry the nearest come first.
        outdated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut refreshes = Vec::new();
        for (_, index, layer) in outdated.into_iter().take(CHUNKS_PER_FRAME) {
            let entry = Entry { serial: chunks[index].storage.serial, lighting: *lighting, used_in_frame: self.frame };
            let Some(layer) = layer.or_else(|| self.free_layer(entry)) else { continue };
            self.entries[layer] = entry;
            chunks[index].cached_layer = Some(layer);
            refreshes.push(Refresh { chunk: index, layer });
        }
        refreshes
    }

    /// Finds a layer for a new entry: an unused one, or else the one that has been out of view for longest.
    fn free_layer(&mut self, entry: Entry) -> Option<usize> {
        if self.entries.len() < LAYERS {
            self.entries.push(entry);
            return Some(self.entries.len() - 1);
        }
        let out_of_view = self.entries.iter().enumerate().filter(|(_, entry)| entry.used_in_frame < self.frame);
        out_of_view.min_by_key(|(_, entry)| entry.used_in_frame).map(|(layer, _)| layer)
    }

    pub fn bind_layer(&self, gl: &glow::Context, layer: usize) {
        let Some((texture, framebuffer)) = self.objects else { return };
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_texture_layer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, Some(texture), 0, layer as i32);
            gl.viewport(0, 0, SIDE as i32, SIDE as i32);
        }
    }

    pub fn refresh(&self, context: &mut DrawContext, chunks: &[SceneChunk], refreshes: &[Refresh]) {
        for &Refresh { chunk, layer } in refreshes {
            let SceneChunk { key, address, .. } = chunks[chunk];
            let Some(texels) = context.storage.texels.object(address.texel_page) else { continue };
            self.bind_layer(context.gl, layer);
            TextureUnit::Texels.bind(context.gl, Some(texels.texture));
            let row = [key.spacing_m(), address.layer as f32, 1.0, 1.0 / texels.rows as f32];
            context.begin(ProgramKind::GroundLight, Mat4::IDENTITY).set(context.gl, Uniform::Chunk, Value::Rows(&row));
            context.draw_vertices(3);
        }
    }
}

fn create(gl: &glow::Context) -> Result<(glow::Texture, glow::Framebuffer)> {
    let (side, format, no_data) = (SIDE as i32, glow::RGBA8 as i32, glow::PixelUnpackData::Slice(None));
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        let texture = gl.create_texture().map_err(gl_error)?;
        gl.bind_texture(TARGET, Some(texture));
        set_sampling(gl, TARGET, glow::LINEAR, glow::CLAMP_TO_EDGE);
        gl.tex_image_3d(TARGET, 0, format, side, side, LAYERS as i32, 0, glow::RGBA, glow::UNSIGNED_BYTE, no_data);
        Ok((texture, gl.create_framebuffer().map_err(gl_error)?))
    }
}

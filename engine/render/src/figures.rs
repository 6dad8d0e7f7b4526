//! Poses every figure once per frame into one buffer of parts, and tells each pass which of those parts to draw.

use crate::culling::{Aabb, Culler};
use crate::draw_context::DrawContext;
use crate::frame::Frame;
use crate::gl_util::{TextureUnit, gl_error};
use crate::programs::{ProgramKind, TransformMode, Uniform, Value};
use crate::stream_buffer::StreamBuffer;
use glam::{DVec3, Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::figures::{self, Body, Figure, FigureKind, Part};
use thalweg_assets::models::Shape;
use thalweg_error::Result;

/// With some 27 parts each, this many figures fit in the 65,536 texels that every driver allows a buffer texture.
const MAX_FIGURES: usize = 512;
/// Bounding radii around a figure's position that hold in any pose: for a person or an animal, for a glider, and for a
/// plume of smoke.
const FIGURE_RADIUS_M: f32 = 2.5;
const VEHICLE_RADIUS_M: f32 = 6.0;
const PLUME_RADIUS_M: f32 = 20.0;
/// A limb whose longest half extent covers fewer pixels than `MIN_PART_PX` is not drawn. A limb whose shortest covers
/// fewer than `FULL_DETAIL_PX` is drawn with few triangles.
const MIN_PART_PX: f32 = 0.45;
const FULL_DETAIL_PX: f32 = 5.0;
/// A figure that is out of view is posed only within this distance, where its shadow may still be visible.
const SHADOW_DISTANCE_M: f32 = 25.0;
const VERTICES_PER_PUFF: u32 = 6;

/// The parts of one figure.
struct Group {
    bounds: Aabb,
    parts: Range<u32>,
    is_shadow_only: bool,
}

pub struct Figures {
    figures: Vec<Figure>,
    /// This frame's parts, in the layout that `parts.glsl` reads. `shapes` has the shape of each.
    texels: Vec<Mat4>,
    shapes: Vec<Shape>,
    groups: Vec<Group>,
    plumes: Vec<Group>,
    /// The ID of this frame's first part, which is its index in the buffer that the shaders read.
    first: u32,
    stream: StreamBuffer,
    texture: glow::Texture,
}

/// The properties of the camera that the culling and the LOD of figures need.
struct Eye {
    position: DVec3,
    forward: Vec3,
    /// The cosine of the angle between the view direction and a corner of the image.
    min_cosine: f32,
    /// The size of a pixel at a distance of one metre.
    pixel_m: f32,
}

impl Eye {
    fn offset(&self, position: [f64; 3]) -> Vec3 {
        (DVec3::from(position) - self.position).as_vec3()
    }

    fn needs_posing(&self, offset: Vec3) -> bool {
        offset.length() < SHADOW_DISTANCE_M
            || offset.dot(self.forward) + PLUME_RADIUS_M > self.min_cosine * offset.length()
    }
}

impl Figures {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let stream = StreamBuffer::new(gl, glow::TEXTURE_BUFFER)?;
        // Appending something gives the buffer its storage.
        stream.append(gl, bytemuck::bytes_of(&Mat4::ZERO));
        // SAFETY: see the note in `lib.rs`.
        let texture = unsafe {
            let texture = gl.create_texture().map_err(gl_error)?;
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(texture));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32F, Some(stream.buffer));
            gl.bind_texture(glow::TEXTURE_BUFFER, None);
            texture
        };
        Ok(Self {
            figures: Vec::new(),
            texels: Vec::new(),
            shapes: Vec::new(),
            groups: Vec::new(),
            plumes: Vec::new(),
            first: 0,
            stream,
            texture,
        })
    }

    pub fn set(&mut self, figures: &[Figure]) {
        self.figures.clear();
        self.figures.extend(figures.iter().take(MAX_FIGURES));
    }

    /// Poses all figures, uploads their parts, and binds the buffer texture that holds them.
    pub fn pose(&mut self, gl: &glow::Context, frame: &Frame, height_px: u32, fov_deg: f32) {
        let half_height = (0.5 * fov_deg.to_radians()).tan();
        let half_diagonal = half_height * (frame.size[0] as f32 / frame.size[1] as f32).hypot(1.0);
        let eye = Eye {
            position: frame.camera.eye(),
            forward: frame.camera.forward().into(),
            min_cosine: half_diagonal.atan().cos(),
            pixel_m: 2.0 * half_height / height_px as f32,
        };
        self.texels.clear();
        self.shapes.clear();
        self.groups.clear();
        self.plumes.clear();
        let mut body = Body::default();
        if let Some(pose) = &frame.character {
            figures::player(&mut body, pose);
            self.add_group(&mut body, &eye, eye.offset(pose.feet), FIGURE_RADIUS_M, pose.shadow_only);
            figures::vehicle(&mut body, pose);
            self.add_group(&mut body, &eye, eye.offset(pose.feet), VEHICLE_RADIUS_M, false);
        }
        for index in 0..self.figures.len() {
            let figure = self.figures[index];
            let offset = eye.offset(figure.position);
            match figure.kind {
                _ if !eye.needs_posing(offset) => {}
                FigureKind::Smoke => self.add_plume(&figure, offset, frame),
                _ => figures::pose(&mut body, &figure),
            }
            self.add_group(&mut body, &eye, offset, FIGURE_RADIUS_M, false);
        }
        if !self.texels.is_empty() {
            self.first = (self.stream.append(gl, bytemuck::cast_slice(&self.texels)) / size_of::<Mat4>()) as u32;
        }
        TextureUnit::Parts.bind(gl, Some(self.texture));
    }

    /// Moves the parts out of `body` into a new group, and picks the LOD of each.
    fn add_group(&mut self, body: &mut Body, eye: &Eye, offset: Vec3, radius_m: f32, is_shadow_only: bool) {
        let first = self.texels.len() as u32;
        let pixel_m = eye.pixel_m * offset.length();
        for Part { shape, transform, colour } in body.0.drain(..) {
            let half_sizes_m =
                Vec3::new(transform.x_axis.length(), transform.y_axis.length(), transform.z_axis.length());
            let shape = match shape {
                Shape::Limb if half_sizes_m.max_element() < MIN_PART_PX * pixel_m => continue,
                Shape::Limb if is_shadow_only || half_sizes_m.min_element() < FULL_DETAIL_PX * pixel_m => {
                    Shape::FarLimb
                }
                shape => shape,
            };
            self.add_part(shape, transform, offset, colour);
        }
        let parts = first..self.texels.len() as u32;
        if !parts.is_empty() {
            self.groups.push(Group { bounds: cube_around(offset, radius_m), parts, is_shadow_only });
        }
    }

    fn add_plume(&mut self, plume: &Figure, offset: Vec3, frame: &Frame) {
        let first = self.texels.len() as u32;
        for puff in figures::puffs(plume, frame.time_s, frame.weather.wind_m_s.into()) {
            let transform = Mat4::from_translation(puff.centre) * Mat4::from_scale(Vec3::splat(puff.radius_m));
            self.add_part(Shape::Vane, transform, offset, Vec3::new(puff.noise_offset, puff.density, 0.0));
        }
        let parts = first..self.texels.len() as u32;
        self.plumes.push(Group { bounds: cube_around(offset, PLUME_RADIUS_M), parts, is_shadow_only: false });
    }

    fn add_part(&mut self, shape: Shape, transform: Mat4, offset: Vec3, colour: Vec3) {
        let centre: Vec4 = transform.w_axis + offset.extend(0.0);
        let Mat4 { x_axis, y_axis, z_axis, .. } = transform;
        self.texels.push(Mat4::from_cols(
            x_axis.with_w(colour.x),
            y_axis.with_w(colour.y),
            z_axis.with_w(colour.z),
            centre,
        ));
        self.shapes.push(shape);
    }

    /// For each shape, the IDs of the parts that may be visible in a pass.
    pub fn parts_in(&self, culler: &Culler, is_view: bool) -> [Vec<u32>; Shape::ALL.len()] {
        let mut part_ids: [Vec<u32>; Shape::ALL.len()] = Default::default();
        let is_shown = |group: &&Group| !(is_view && group.is_shadow_only) && culler.frustum.intersects(&group.bounds);
        for part in self.groups.iter().filter(is_shown).flat_map(|group| group.parts.clone()) {
            let shape = match self.shapes[part as usize] {
                Shape::Limb if !is_view => Shape::FarLimb,
                shape => shape,
            };
            part_ids[shape as usize].push(self.first + part);
        }
        part_ids
    }

    pub fn draw_smoke(&self, context: &mut DrawContext, culler: &Culler, to_clip: Mat4) {
        let first_vertex = |part: u32| (self.first + part) * VERTICES_PER_PUFF;
        let shown = self.plumes.iter().filter(|plume| culler.frustum.intersects(&plume.bounds));
        let ranges: Vec<Range<u32>> =
            shown.map(|plume| first_vertex(plume.parts.start)..first_vertex(plume.parts.end)).collect();
        if ranges.is_empty() {
            return;
        }
        context.begin(ProgramKind::Spray, to_clip).set(
            context.gl,
            Uniform::TransformMode,
            Value::Int(TransformMode::FigurePart as usize),
        );
        context.bind_vertex_array(Some(context.empty_vao));
        context.bind_page(0);
        context.drawn.count(ranges.iter().map(ExactSizeIterator::len).sum());
        context.multi_draw.arrays(ranges.into_iter());
    }
}

fn cube_around(offset: Vec3, radius_m: f32) -> Aabb {
    Aabb { low: offset - radius_m, high: offset + radius_m }
}

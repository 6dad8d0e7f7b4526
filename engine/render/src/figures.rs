//! Poses every figure once per frame into one buffer of parts, and tells each pass which of those parts to draw.

use crate::culling::{Aabb, Culler};
use crate::draw_context::DrawContext;
use crate::driver::Driver;
use crate::frame::Frame;
use crate::gl_util::{TextureUnit, gl_error};
use crate::programs::{ProgramKind, TransformMode, Uniform, Value};
use crate::ripples::Ripples;
use crate::stream_buffer::StreamBuffer;
use glam::{DVec3, Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::figures::{self, Body, Figure, FigureKind, Part};
use thalweg_assets::models::Shape;
use thalweg_error::Result;

const MAX_FIGURES: usize = 512;
/// This many parts fit in the 65,536 texels that every driver allows a buffer texture.
const MAX_PARTS: usize = 14_000;
/// Bounding radii around a figure's position that hold in any pose: for a person or an animal, for a glider or a hut, and for a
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
/// A figure that is farther than this from the one that had its index in the previous frame is another figure.
const MAX_STEP_M: f32 = 2.0;

/// Where a figure's parts were, from which the next frame works out their motion.
#[derive(Default)]
struct Trail {
    position: DVec3,
    /// The centre of each part, relative to `position`.
    centres: Vec<Vec3>,
}

impl Trail {
    /// Records the parts of `body`, and fills `steps_m` with how far each has moved. They have not moved if the trail
    /// is that of some other figure.
    fn follow(&mut self, position: DVec3, body: &Body, steps_m: &mut Vec<Vec3>) {
        let step_m = (position - std::mem::replace(&mut self.position, position)).as_vec3();
        let is_same = self.centres.len() == body.0.len() && step_m.length() < MAX_STEP_M;
        self.centres.resize(body.0.len(), Vec3::ZERO);
        steps_m.clear();
        steps_m.extend(body.0.iter().zip(&mut self.centres).map(|(part, centre)| {
            let before = std::mem::replace(centre, part.transform.w_axis.truncate());
            if is_same { step_m + *centre - before } else { Vec3::ZERO }
        }));
    }
}

/// Whose parts a group holds.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    /// The player's character. In first person only its shadow is drawn.
    Character {
        is_shadow_only: bool,
    },
    Vehicle,
    /// The figure with this index.
    Figure(usize),
}

/// The parts of one figure.
struct Group {
    bounds: Aabb,
    parts: Range<u32>,
    is_shadow_only: bool,
}

pub struct Figures {
    figures: Vec<Figure>,
    pub ripples: Ripples,
    /// This frame's parts, in the layout that `parts.glsl` reads. `shapes` has the shape of each.
    texels: Vec<Mat4>,
    shapes: Vec<Shape>,
    /// The trails of the character, of its vehicle and then of each figure, and room for the steps of one body.
    trails: Vec<Trail>,
    steps_m: Vec<Vec3>,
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
    pub fn new(gl: &glow::Context, driver: &Driver) -> Result<Self> {
        let stream = StreamBuffer::new(gl, driver, glow::TEXTURE_BUFFER)?;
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
            ripples: Ripples::default(),
            texels: Vec::new(),
            shapes: Vec::new(),
            trails: Vec::new(),
            steps_m: Vec::new(),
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
        self.ripples = Ripples::default();
        self.trails.resize_with(2 + self.figures.len(), Trail::default);
        let mut body = Body::default();
        if let Some(pose) = &frame.character {
            figures::player(&mut body, pose);
            self.add_group(&mut body, &eye, pose.feet, Owner::Character { is_shadow_only: pose.shadow_only });
            figures::vehicle(&mut body, pose);
            self.add_group(&mut body, &eye, pose.feet, Owner::Vehicle);
        }
        for index in 0..self.figures.len() {
            let figure = self.figures[index];
            let offset = eye.offset(figure.position);
            match figure.kind {
                _ if !eye.needs_posing(offset) || self.texels.len() > MAX_PARTS => {}
                FigureKind::Ripple | FigureKind::Eddy => self.ripples.add(&figure, offset),
                FigureKind::Smoke => self.add_plume(&figure, offset, frame),
                _ => figures::pose(&mut body, &figure),
            }
            self.add_group(&mut body, &eye, figure.position, Owner::Figure(index));
        }
        if !self.texels.is_empty() {
            self.first = (self.stream.append(gl, bytemuck::cast_slice(&self.texels)) / size_of::<Mat4>()) as u32;
        }
        self.bind(gl);
    }

    pub fn bind(&self, gl: &glow::Context) {
        TextureUnit::Parts.bind(gl, Some(self.texture));
    }

    /// Moves the parts out of `body` into a new group, and picks the LOD of each.
    fn add_group(&mut self, body: &mut Body, eye: &Eye, position: [f64; 3], owner: Owner) {
        // The character's own movement is a uniform, because it can be too fast for the G-buffer to store.
        let (trail, origin, radius_m) = match owner {
            Owner::Character { .. } => (0, DVec3::ZERO, FIGURE_RADIUS_M),
            Owner::Vehicle => (1, DVec3::ZERO, VEHICLE_RADIUS_M),
            Owner::Figure(index) if !self.figures[index].kind.walls_m().is_empty() => {
                (2 + index, position.into(), VEHICLE_RADIUS_M)
            }
            Owner::Figure(index) => (2 + index, position.into(), FIGURE_RADIUS_M),
        };
        self.trails[trail].follow(origin, body, &mut self.steps_m);
        let is_shadow_only = owner == Owner::Character { is_shadow_only: true };
        let offset = eye.offset(position);
        let first = self.texels.len() as u32;
        let pixel_m = eye.pixel_m * offset.length();
        for (index, Part { shape, transform, colour }) in body.0.drain(..).enumerate() {
            let half_sizes_m =
                Vec3::new(transform.x_axis.length(), transform.y_axis.length(), transform.z_axis.length());
            let shape = match shape {
                Shape::Limb if half_sizes_m.max_element() < MIN_PART_PX * pixel_m => continue,
                Shape::Limb if is_shadow_only || half_sizes_m.min_element() < FULL_DETAIL_PX * pixel_m => {
                    Shape::FarLimb
                }
                Shape::Head if is_shadow_only || half_sizes_m.x < FULL_DETAIL_PX * pixel_m => Shape::FarLimb,
                shape => shape,
            };
            let sign = if matches!(owner, Owner::Figure(_)) { 1.0 } else { -1.0 };
            self.add_part(shape, transform, offset, self.steps_m[index].extend(sign * packed(colour)));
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
            self.add_part(Shape::Vane, transform, offset, Vec4::new(puff.noise_offset, puff.density, 0.0, 0.0));
        }
        let parts = first..self.texels.len() as u32;
        self.plumes.push(Group { bounds: cube_around(offset, PLUME_RADIUS_M), parts, is_shadow_only: false });
    }

    fn add_part(&mut self, shape: Shape, transform: Mat4, offset: Vec3, last_row: Vec4) {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = transform;
        self.texels.push(Mat4::from_cols(
            x_axis.with_w(last_row.x),
            y_axis.with_w(last_row.y),
            z_axis.with_w(last_row.z),
            (w_axis.truncate() + offset).extend(last_row.w),
        ));
        self.shapes.push(shape);
    }

    /// For each shape, the IDs of the parts that may be visible in a pass.
    pub fn parts_in(&self, culler: &Culler, is_view: bool) -> [Vec<u32>; Shape::ALL.len()] {
        let mut part_ids: [Vec<u32>; Shape::ALL.len()] = Default::default();
        let is_shown = |group: &&Group| !(is_view && group.is_shadow_only) && culler.frustum.intersects(&group.bounds);
        for part in self.groups.iter().filter(is_shown).flat_map(|group| group.parts.clone()) {
            let shape = match self.shapes[part as usize] {
                Shape::Limb | Shape::Head if !is_view => Shape::FarLimb,
                shape => shape,
            };
            part_ids[shape as usize].push(self.first + part);
        }
        part_ids
    }

    /// The ranges of the vertex IDs of the smoke that may be visible in a pass.
    pub fn smoke_in(&self, culler: &Culler) -> Vec<Range<u32>> {
        let first_vertex = |part: u32| (self.first + part) * VERTICES_PER_PUFF;
        let shown = self.plumes.iter().filter(|plume| culler.frustum.intersects(&plume.bounds));
        shown.map(|plume| first_vertex(plume.parts.start)..first_vertex(plume.parts.end)).collect()
    }
}

/// Draws the result of [`Figures::smoke_in`].
pub fn draw_smoke(context: &mut DrawContext, ranges: &[Range<u32>], to_clip: Mat4) {
    if ranges.is_empty() {
        return;
    }
    let program = context.begin(ProgramKind::Spray, to_clip);
    program.set(context.gl, Uniform::TransformMode, Value::Int(TransformMode::FigurePart as usize));
    context.bind_vertex_array(Some(context.empty_vao));
    context.bind_page(0);
    context.drawn.count(ranges.iter().map(ExactSizeIterator::len).sum());
    context.multi_draw.arrays(ranges.iter().cloned());
}

/// Packs a colour into a whole number above 0, as `parts.glsl` reads it.
fn packed(colour: Vec3) -> f32 {
    let roots = (colour.clamp(Vec3::ZERO, Vec3::ONE).map(f32::sqrt) * 127.0 + 0.5).as_uvec3();
    (roots.x | roots.y << 7 | roots.z << 14).max(1) as f32
}

fn cube_around(offset: Vec3, radius_m: f32) -> Aabb {
    Aabb { low: offset - radius_m, high: offset + radius_m }
}

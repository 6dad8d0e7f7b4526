//! Draws props and the parts of figures. Props are plants, rocks and buildings, and the shaders read them straight from
//! their chunks' geometry buffers.

use super::batching::{BatchKey, PropBatches, gather};
use super::impostors::{self, ImpostorSet, Impostors};
use super::library::{ModelLibrary, PROP_ATTRIBUTE, draw_instances};
use super::lod_selection::{LodSelector, PassKind, Representation};
use crate::culling::Culler;
use crate::draw_context::DrawContext;
use crate::figures::Figures;
use crate::frame::Drawn;
use crate::gl_util::TextureUnit;
use crate::programs::{Program, ProgramKind, TransformMode, Uniform, Value};
use crate::scene::{INFINITE_M, VisibleScene};
use crate::storage::Address;
use crate::stream_buffer::StreamBuffer;
use glam::{Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::models::ModelLod;
use thalweg_error::Result;
use thalweg_landforms::Model;

const VERTICES_PER_QUAD: u32 = 6;

/// The inputs of one pass over the props.
pub struct PropPass<'a> {
    pub scene: &'a VisibleScene<'a>,
    pub figures: &'a Figures,
    pub culler: &'a Culler<'a>,
    pub to_clip: Mat4,
    pub pass_kind: PassKind,
    pub drawn_height_px: u32,
}

pub struct Props {
    library: ModelLibrary,
    /// The instance buffer, which holds the IDs of the props that are drawn as meshes.
    instances: StreamBuffer,
    impostors: Option<Impostors>,
}

fn count(ranges: &[Range<u32>]) -> usize {
    ranges.iter().map(ExactSizeIterator::len).sum()
}

impl Props {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let instances = StreamBuffer::new(gl, glow::ARRAY_BUFFER)?;
        Ok(Self { library: ModelLibrary::new(gl)?, instances, impostors: None })
    }

    /// Binds the impostor texture, which the first call bakes.
    pub fn prepare(&mut self, gl: &glow::Context, drawn: &mut Drawn) -> Result<()> {
        if self.impostors.is_none() {
            self.impostors = Some(Impostors::bake(gl, &self.library, drawn)?);
        }
        TextureUnit::Impostors.bind(gl, self.impostors.as_ref().map(|impostors| impostors.texture));
        Ok(())
    }

    /// Draws all props except spray, and the figures. Returns the batches, from which [`Props::draw_spray`] draws the
    /// spray later.
    pub fn draw(&self, context: &mut DrawContext, pass: &PropPass) -> PropBatches {
        let PropPass { scene, figures, culler, to_clip, pass_kind, drawn_height_px } = *pass;
        let selector = LodSelector::new(scene, drawn_height_px, pass_kind);
        let batches = gather(&self.library, culler, &selector, &scene.chunks);
        let is_view = pass_kind == PassKind::View;
        let camera = scene.frame.camera;
        let parts = figures.parts_in(culler, is_view);
        if batches.is_empty() && parts.iter().all(Vec::is_empty) {
            return batches;
        }

        let program = context.begin(if is_view { ProgramKind::Meshes } else { ProgramKind::MeshShadow }, to_clip);
        self.draw_meshes(context, program, &batches, &selector, &parts);
        if batches.iter().any(|(key, _)| matches!(key.representation, Representation::Impostor(_))) {
            let program =
                context.begin(if is_view { ProgramKind::Impostors } else { ProgramKind::ImpostorShadow }, to_clip);
            self.draw_impostors(context, program, &batches, &selector);
        }
        if batches.iter().any(|(key, _)| matches!(key.representation, Representation::Billboard(..))) {
            let program = context.begin(ProgramKind::Billboards, to_clip);
            program.set(context.gl, Uniform::Facing, Value::Vector(-Vec3::from(camera.forward())));
            self.draw_billboards(context, program, &batches, &selector);
        }
        batches
    }

    pub fn draw_spray(context: &mut DrawContext, batches: &PropBatches, to_clip: Mat4) {
        for (key, ranges) in batches.iter().filter(|(key, _)| key.representation == Representation::Spray) {
            let program = context.begin(ProgramKind::Spray, to_clip);
            program.set(context.gl, Uniform::MaxDistanceM, Value::Float(INFINITE_M));
            program.set(context.gl, Uniform::TransformMode, Value::Int(TransformMode::Plant as usize));
            draw_attributeless(context, key.page, ranges, VERTICES_PER_QUAD);
        }
    }

    /// Warms up a program by drawing one prop whose data is all zeros.
    pub fn warm_up(&self, context: &mut DrawContext, scene: &VisibleScene, kind: ProgramKind, address: Address) {
        let representation = match kind {
            ProgramKind::Spray => Representation::Spray,
            ProgramKind::Billboards => Representation::Billboard(Model::Oak, ModelLod::SingleTriangle),
            ProgramKind::Impostors | ProgramKind::ImpostorShadow => Representation::Impostor(ImpostorSet::Smooth),
            _ => Representation::Mesh(Model::Oak, ModelLod::SingleTriangle),
        };
        let first = address.first_prop(&Default::default());
        let mut batches = PropBatches::new();
        batches.list(BatchKey { representation, page: address.geometry_page }).push(first..first + 1);
        let selector = LodSelector::new(scene, 1, PassKind::View);
        let program = context.begin(kind, Mat4::ZERO);
        match representation {
            Representation::Spray => Self::draw_spray(context, &batches, Mat4::ZERO),
            Representation::Mesh(..) => self.draw_meshes(context, program, &batches, &selector, &[]),
            Representation::Billboard(..) => self.draw_billboards(context, program, &batches, &selector),
            Representation::Impostor(_) => self.draw_impostors(context, program, &batches, &selector),
        }
    }

    /// Draws the batches of meshes with instancing, and then the figures. `parts` has the IDs of the figures' parts for
    /// each shape.
    fn draw_meshes(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
        parts: &[Vec<u32>],
    ) {
        let gl = context.gl;
        let meshes = || batches.iter().filter(|(key, _)| matches!(key.representation, Representation::Mesh(..)));

        let mut ids: Vec<u32> = Vec::with_capacity(meshes().map(|(_, ranges)| count(ranges)).sum::<usize>());
        for range in meshes().flat_map(|(_, ranges)| ranges) {
            ids.extend(range.clone());
        }
        ids.extend(parts.iter().flatten());
        if ids.is_empty() {
            return;
        }
        set_cross_fades(gl, program, selector);
        context.bind_vertex_array(Some(self.library.vao));
        let mut first = self.instances.append(gl, bytemuck::cast_slice(&ids)) / size_of::<u32>();
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.enable_vertex_attrib_array(PROP_ATTRIBUTE) };
        let mut draw_next = |context: &mut DrawContext, indices: &Range<usize>, instances: usize| {
            point_at_instance(gl, first);
            draw_instances(gl, indices, instances);
            context.drawn.count(instances * indices.len());
            first += instances;
        };
        for (key, ranges) in meshes() {
            let Representation::Mesh(model, lod) = key.representation else { continue };
            let transform_mode = match lod {
                _ if model.is_building() || model == Model::Deadwood => TransformMode::Building,
                ModelLod::Blocks => TransformMode::BlocksPlant,
                _ => TransformMode::Plant,
            };
            program.set(gl, Uniform::TransformMode, Value::Int(transform_mode as usize));
            program.set(gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(model)));
            context.bind_page(key.page);
            draw_next(context, &self.library.range(model, lod), count(ranges));
        }
        for (indices, ids) in self.library.shapes.iter().zip(parts).filter(|(_, ids)| !ids.is_empty()) {
            program.set(gl, Uniform::TransformMode, Value::Int(TransformMode::FigurePart as usize));
            // The shader's `Chunks` block needs a bound buffer, even though it is not read here.
            context.bind_page(0);
            draw_next(context, indices, ids.len());
        }
    }

    fn draw_impostors(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
    ) {
        let Some(impostors) = &self.impostors else { return };
        set_cross_fades(context.gl, program, selector);
        program.set(context.gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(Model::Oak)));
        for (key, ranges) in batches.iter() {
            let Representation::Impostor(impostor_set) = key.representation else { continue };
            impostors.set_uniforms(context.gl, program, impostor_set);
            draw_attributeless(context, key.page, ranges, VERTICES_PER_QUAD);
        }
    }

    fn draw_billboards(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
    ) {
        let gl = context.gl;
        for (key, ranges) in batches.iter() {
            let Representation::Billboard(model, lod) = key.representation else { continue };
            let vertices: Vec<[Vec4; 3]> =
                self.library.vertices(model, lod).map(|[first, _]| first.untextured_rows()).collect();
            program.set(gl, Uniform::Vertices, Value::Rows(bytemuck::cast_slice(&vertices)));
            program.set(gl, Uniform::VertexCount, Value::Int(vertices.len()));
            program.set(gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(model)));
            draw_attributeless(context, key.page, ranges, vertices.len() as u32);
        }
    }
}

fn set_cross_fades(gl: &glow::Context, program: &Program, selector: &LodSelector) {
    let row = |model: usize| {
        selector.cross_fade_m(Model::ALL[model]).map_or([0.0; 4], |[from_m, to_m]| [from_m, to_m, 1.0, 0.0])
    };
    let rows: [[f32; 4]; impostors::MODELS] = std::array::from_fn(row);
    program.set(gl, Uniform::CrossFades, Value::Rows(rows.as_flattened()));
}

/// Starts the next draw at instance `first`. OpenGL 3.3 has no base instance, so the attribute's offset is moved
/// instead.
fn point_at_instance(gl: &glow::Context, first: usize) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.vertex_attrib_pointer_i32(PROP_ATTRIBUTE, 1, glow::INT, 0, (first * size_of::<u32>()) as i32) }
}

/// Draws props as one long list of vertices that have no attributes. Instancing a few triangles at a time would leave
/// most of a GPU idle.
fn draw_attributeless(context: &mut DrawContext, page: usize, ranges: &[Range<u32>], vertices_per_prop: u32) {
    context.bind_vertex_array(Some(context.empty_vao));
    context.bind_page(page);
    context
        .multi_draw
        .arrays(ranges.iter().map(|props| props.start * vertices_per_prop..props.end * vertices_per_prop));
    context.drawn.count(count(ranges) * vertices_per_prop as usize);
}

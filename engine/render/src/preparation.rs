//! Gets the renderer ready to draw, a little in each frame: uploads the assets, compiles and warms up the programs, and
//! bakes the impostors.

use crate::frame::Drawn;
use crate::frame_state::{reset_state, set_frame_state};
use crate::gl_util::TextureUnit;
use crate::passes::{inputs_of, target_of};
use crate::programs::{CompileStep, Effects, Look, ProgramKind, Scope, Specialisation, Uniform, Value, relay};
use crate::renderer::{Renderer, check_size};
use crate::targets::Parity;
use glam::Mat4;
use glow::HasContext;
use std::time::{Duration, Instant};
use thalweg_config::{Settings, Style};
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_profiling::Zone;
use thalweg_stages::mesh::{MeshOptions, compact_texels, placeholders};
use thalweg_stages::upload::{self, Gpu, Transfer};

/// Once a call of [`Renderer::prepare`] has taken this long, it begins no further step.
const LOADING_BUDGET: Duration = Duration::from_millis(10);
/// How often a caller that may block looks for the results of other threads.
const POLL_INTERVAL: Duration = Duration::from_millis(1);
/// The size of the dummy chunk that warms up programs: enough geometry for one triangle or one prop.
const DUMMY_WORDS: usize = 16;

/// What the renderer is to get ready for.
pub(crate) struct Goal<'a> {
    pub settings: &'a Settings,
    pub style: Style,
    pub look: Look,
    pub scope: Scope,
    /// The time after which no further step begins. With `None`, the call returns only once all is ready.
    pub budget: Option<Duration>,
}

/// What one step of getting ready has come to.
enum Progress {
    Worked,
    /// The remaining work is on other threads.
    Waiting,
    Done,
}

impl Renderer {
    /// Does a few milliseconds of the work that must precede the first frame, and returns whether that work is done.
    /// Call it in each frame of a loading screen or a menu. Once it has returned true, further calls compile the
    /// shaders that other settings would need.
    ///
    /// `style` is the [`View::style`](thalweg_streaming::View::style) of the streamer, or `Auto` if there is none yet.
    /// `size` is that of the frames to come.
    pub fn prepare(&mut self, settings: &Settings, style: Style, size: [u32; 2]) -> Result<bool> {
        check_size(size)?;
        let gl = &*self.gl.functions.clone();
        self.faults.check(gl)?;
        let style = MeshOptions::new(settings, style, size[1]).style;
        let look = self.look_of(Effects::of(settings, style, false));
        if self.viewpoints.current.targets.finished.is_none() {
            // A software renderer compiles a program again for images of other sizes.
            self.viewpoints.current.targets.prepare(gl, &self.faults, &self.sizes(look, size, settings))?;
        }
        set_frame_state(gl);
        let goal = Goal { settings, style, look, scope: Scope::All, budget: Some(LOADING_BUDGET) };
        let outcome = self.get_ready(&goal, &mut Drawn::default());
        reset_state(gl);
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, None) };
        outcome.map(|()| self.can_draw() && self.shader_cache.is_ready())
    }

    pub(crate) fn look_of(&self, effects: Effects) -> Look {
        let specialisation = match self.driver.is_software() {
            true if self.driver.limits.varying_floats >= relay::VARYING_FLOATS => Specialisation::Relayed,
            true => Specialisation::Constants,
            false => Specialisation::None,
        };
        Look { effects, specialisation }
    }

    /// Whether a frame can be drawn, if perhaps in an earlier look than the settings now ask for.
    pub(crate) fn can_draw(&self) -> bool {
        self.shader_cache.active().is_some()
            && self.assets.loaded.as_ref().is_some_and(|assets| assets.props.are_baked())
    }

    pub(crate) fn get_ready(&mut self, goal: &Goal, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        self.shadows.prepare(gl, &self.faults, &self.driver.limits, &goal.settings.graphics)?;
        if goal.look.caches_light() {
            self.light_cache.prepare(gl, &self.faults)?;
        }
        self.shader_cache.request(gl, goal.look);
        if goal.scope == Scope::Needed && self.can_draw() && self.shader_cache.is_ready() {
            return Ok(());
        }
        let _zone = thalweg_profiling::zone(Zone::Compile);
        let started = Instant::now();
        while goal.budget.is_none_or(|budget| started.elapsed() < budget) {
            match self.step(goal, drawn)? {
                Progress::Worked => {}
                Progress::Waiting if goal.budget.is_none() => {
                    // After a reset the driver would never report a link as done.
                    self.faults.check(gl)?;
                    std::thread::sleep(POLL_INTERVAL);
                }
                Progress::Waiting | Progress::Done => break,
            }
        }
        Ok(())
    }

    fn step(&mut self, goal: &Goal, drawn: &mut Drawn) -> Result<Progress> {
        let gl = &*self.gl.functions.clone();
        self.assets.poll(gl, &self.driver)?;
        let Some(assets) = &mut self.assets.loaded else { return Ok(Progress::Waiting) };
        assets.bind(gl);
        if let Some(programs) = self.shader_cache.active().filter(|_| !assets.props.are_baked()) {
            self.uniform_blocks.set_zeros(gl, 1);
            assets.props.bake_next(gl, programs.get(ProgramKind::Bake), drawn);
            return Ok(Progress::Worked);
        }
        let (kind, program, look) = match self.shader_cache.step(gl, goal.scope)? {
            CompileStep::WarmUp(ProgramKind::Bake, ..) | CompileStep::Worked => return Ok(Progress::Worked),
            CompileStep::WarmUp(kind, program, look) => (kind, program, look),
            CompileStep::Waiting => return Ok(Progress::Waiting),
            CompileStep::Done => return Ok(if assets.props.are_baked() { Progress::Done } else { Progress::Worked }),
        };

        // A driver finishes compiling a program when it first draws, for the exact state that it draws in. So draw one
        // triangle in that state, with a scissor that lets no pixel through.
        // The dummy has as many texel layers as real chunks will have, so that it creates no page that they cannot use.
        let rows = compact_texels::rows(MeshOptions::new(goal.settings, goal.style, 1).layers());
        let mut transfer = Transfer::new(placeholders::blank(ChunkKey::new(0, 0, 0), DUMMY_WORDS, rows, 0.0));
        // The first upload slice holds all of the geometry. The texels need not be uploaded.
        upload::run(upload::Inputs { transfer: &mut transfer, gpu: &mut self.storage, room_bytes: usize::MAX });
        let Some(dummy) = transfer.storage else { return Ok(Progress::Worked) };
        let pages = dummy.address.and_then(|address| {
            Some((
                self.storage.geometry.object(address.geometry_page)?,
                self.storage.texels.object(address.texel_page)?,
            ))
        });
        if let Some((geometry, texels)) = pages {
            self.storage.note_draw();
            self.uniform_blocks.set_zeros(gl, 1);
            self.figures.bind(gl);
            self.atmosphere.bind(gl);
            TextureUnit::Props.bind(gl, Some(geometry.props));
            TextureUnit::Texels.bind(gl, Some(texels.texture));
            self.viewpoints.current.targets.sample(gl, &inputs_of(kind, Parity::Even));
            match target_of(kind, look, Parity::Even) {
                Some(target) => self.viewpoints.current.targets.begin(gl, target),
                None if kind.is_shadow() => self.shadows.bind_layer(gl, 0),
                None => self.light_cache.bind_layer(gl, 0),
            }
            program.begin(gl, Mat4::ZERO);
            program.set(gl, Uniform::MaterialParams, Value::Rows(bytemuck::cast_slice(&assets.textures.material_rows)));
            program.set(gl, Uniform::VertexCount, Value::Int(3));
            // SAFETY: see the note in `lib.rs`. Each vertex array has at least three vertices.
            unsafe {
                match kind {
                    ProgramKind::Meshes | ProgramKind::MeshShadow => assets.props.bind_one_instance(gl),
                    ProgramKind::Water | ProgramKind::GroundShadow => gl.bind_vertex_array(Some(geometry.vao)),
                    _ if kind.is_cave() => gl.bind_vertex_array(Some(geometry.cave_vao)),
                    _ => gl.bind_vertex_array(Some(if kind.is_ground() { geometry.vao } else { self.empty_vao })),
                }
                gl.enable(glow::SCISSOR_TEST);
                gl.scissor(0, 0, 0, 0);
                gl.draw_arrays_instanced(glow::TRIANGLES, 0, 3, 1);
                gl.disable(glow::SCISSOR_TEST);
            }
            drawn.count(3);
        }
        self.storage.free(dummy);
        Ok(Progress::Worked)
    }
}

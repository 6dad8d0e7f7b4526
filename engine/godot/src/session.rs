//! Runs one open world in a scene: streams it around the camera and the bodies, draws it, and gives it collision.

use crate::drawing::{Stage, Target};
use crate::monitors::Figures;
use crate::opening::Opened;
use crate::overrides::Look;
use crate::physics::{Bodies, Body, Cells, Space, Surroundings};
use crate::placement::Placement;
use crate::tuning::within_far_plane;
use godot::classes::Camera3D;
use godot::prelude::*;
use std::collections::HashSet;
use std::time::{Duration, Instant};
use thalweg_engine::profile::Stall;
use thalweg_engine::{Error, Result, Settings, Streamer, Viewer, World};

const CAMERA_ID: u64 = 0;
/// A camera that moves faster than this has jumped.
const MAX_SPEED_M_S: f32 = 3000.0;
/// After a jump of this distance, the viewer has to wait for its ground.
const JUMP_M: f32 = 200.0;
/// The time constant with which the camera's velocity is smoothed.
const VELOCITY_SMOOTHING_S: f32 = 0.2;
/// Bodies in the same square of this side share a viewer, and those as near as this to the camera need none.
const CROWD_M: f64 = 16.0;
/// A body's viewer loads the ground within this distance, plus the way that the body covers in `BODY_REACH_S`.
const BODY_REACH_M: f64 = 32.0;
const BODY_REACH_S: f64 = 1.5;
const MAX_BODY_REACH_M: f64 = 1024.0;
/// Bodies collide with what is within this distance. It is more than half of the longest house.
const BODY_COLLISION_M: f64 = 7.0;
/// The limits of the distance from the viewer within which there is collision. It is built in squares of 4 m, so a
/// larger distance would take thousands of them.
const MIN_COLLISION_M: f32 = 8.0;
const MAX_COLLISION_M: f32 = 128.0;
/// The time that building collision may take in a physics step, as a fraction of `upload.ms_per_frame`, and while the
/// viewer waits for its ground.
const COLLISION_SHARE: f32 = 0.4;
const LOADING_COLLISION_TIME: Duration = Duration::from_millis(4);
/// Work that can wait is begun only while the frame has taken less than this multiple of `upload.ms_per_frame`.
const SPARE_TIME_FACTOR: f32 = 1.5;
/// The longest that edited land with ground under the viewer waits for the rest of its view.
const MAX_WAIT_FOR_VIEW: Duration = Duration::from_secs(4);
/// Stalls are collected this often, which also ends those that are still going on.
const STALL_INTERVAL: Duration = Duration::from_secs(2);

pub struct Session {
    pub streamer: Streamer<Stage>,
    /// The streamer of edited land, which replaces `streamer` once its view is full.
    successor: Option<(Streamer<Stage>, Instant)>,
    cells: Cells,
    stage: Stage,
    settings: Settings,
    /// The far plane to which the streamer's settings have been fitted.
    far_m: Option<f32>,
    viewer: Viewer,
    clock: Instant,
    stalls_taken_at: Instant,
    has_had_ground: bool,
    /// Whether the last physics step built all the collision that it wanted.
    is_collision_current: bool,
    has_jumped: bool,
    /// The short-range viewers that stand for the bodies, as of the last physics step.
    body_viewers: Vec<Viewer>,
}

impl Session {
    pub fn new(opened: &Opened, settings: &Settings, look: &Look, target: Target, space: Space) -> Result<Self> {
        Ok(Self {
            stage: Stage::new(&opened.assets, opened.world.style(), look, target)?,
            streamer: Streamer::for_host(&opened.world, settings)?,
            successor: None,
            cells: Cells::new(&opened.assets, space),
            settings: settings.clone(),
            far_m: None,
            viewer: Viewer::at(opened.spawn.position),
            clock: Instant::now(),
            stalls_taken_at: Instant::now(),
            has_had_ground: false,
            is_collision_current: false,
            has_jumped: false,
            body_viewers: Vec::new(),
        })
    }

    pub fn set_settings(&mut self, settings: &Settings) {
        self.settings = settings.clone();
        self.far_m = None;
    }

    pub fn is_remaking(&self) -> bool {
        self.successor.is_some()
    }

    /// Starts streaming edited land. The old land is drawn until the new is ready.
    pub fn remake(&mut self, world: &World) -> Result<()> {
        let mut streamer = Streamer::for_host(world, self.streamer.settings())?;
        streamer.load_within_budget();
        self.successor = Some((streamer, Instant::now()));
        Ok(())
    }

    fn stream_successor(&mut self, viewers: &[Viewer]) {
        let Some((streamer, started)) = &mut self.successor else { return };
        streamer.set_edits(self.streamer.world().edits());
        let update = streamer.update_all(viewers, &mut self.stage, || self.clock.elapsed());
        let is_ready =
            update.complete || update.failure.is_some() || (update.has_ground && started.elapsed() > MAX_WAIT_FOR_VIEW);
        if let Some((streamer, _)) = self.successor.take_if(|_| is_ready) {
            let old = std::mem::replace(&mut self.streamer, streamer);
            self.stage.free_gradually(|stage| old.close(stage));
            self.far_m = None;
        }
    }

    pub fn place(&mut self, target: Target, space: Space) {
        self.stage.set_target(target);
        self.cells.set_space(space);
    }

    /// Moves the viewer to a node. Without one, the viewer stays where it is, which at first is the spawn point.
    pub fn follow(&mut self, node: Option<&Gd<Node3D>>, placement: Placement, elapsed_s: f32) {
        let camera = node.and_then(|node| node.clone().try_cast::<Camera3D>().ok());
        let far_m = camera.as_ref().map_or(f32::MAX, |camera| camera.get_far());
        if self.far_m.replace(far_m) != Some(far_m) {
            self.streamer.set_settings(&within_far_plane(&self.settings, far_m));
        }
        let Some(transform) = node.map(|node| node.get_global_transform()).filter(Transform3D::is_finite) else {
            return;
        };
        let position = placement.to_world(transform.origin);
        let moved = self.way_to(position);
        let velocity = Some(moved / elapsed_s).filter(|velocity| velocity.length() < MAX_SPEED_M_S).unwrap_or_default();
        let smoothed =
            Vector3::from_array(self.viewer.velocity).lerp(velocity, (elapsed_s / VELOCITY_SMOOTHING_S).min(1.0));
        self.viewer.velocity = if smoothed.length() < 0.1 { [0.0; 3] } else { smoothed.to_array() };
        self.has_jumped |= moved.length() > JUMP_M;
        self.viewer.position = position;
        self.viewer.forward = placement.to_world_direction(-transform.basis.col_c());
    }

    /// Does one frame's streaming and drawing. Returns what has gone wrong, if anything.
    pub fn stream(&mut self, terrain: &mut Gd<Node3D>, placement: Placement, figures: &mut Figures) -> Option<Error> {
        let viewers = [&[self.viewer], &self.body_viewers[..]].concat();
        self.stream_successor(&viewers);
        let update = self.streamer.update_all(&viewers, &mut self.stage, || self.clock.elapsed());
        let has_view = self.streamer.look_through(CAMERA_ID).is_ok() && terrain.is_visible_in_tree();
        self.stage.show(self.streamer.visible().filter(|_| has_view).map(|(_, number)| *number).collect(), terrain);
        self.stage.build_props_in_sight(self.viewer.position);
        let eye = placement.to_global(self.viewer.position);
        self.stage.update_shaders(&self.streamer.view(), eye, self.settings.graphics.plant_distance_m);

        let stats = self.streamer.stats();
        figures.uploaded_bytes = update.uploaded_bytes;
        figures.drawn_chunks = stats.drawn;
        figures.missing_chunks = stats.missing;
        figures.memory_bytes = stats.memory_bytes;
        figures.collision_cells = self.cells.count();
        figures.hole_frames += usize::from(update.hole);
        update.failure
    }

    /// Spends what is left of the frame's time on props that are not yet in sight, and on collision around the viewer.
    /// The terrain's work in this frame counts as having begun at `started`.
    pub fn use_spare_time(&mut self, started: Instant, viewer_distance_m: Option<f32>) {
        let deadline = started + self.upload_time().mul_f32(SPARE_TIME_FACTOR);
        self.stage.free_retired_until(deadline);
        self.stage.build_props_until(deadline);
        let around_viewer = viewer_distance_m.map(|distance_m| self.around_viewer(distance_m));
        let outdated = self.cells.want(around_viewer.into_iter(), &self.stage);
        if Instant::now() < deadline {
            self.cells.build_until(deadline, outdated, &self.stage);
        }
    }

    fn upload_time(&self) -> Duration {
        Duration::from_secs_f32(self.settings.upload.ms_per_frame / 1000.0)
    }

    fn around_viewer(&self, distance_m: f32) -> Surroundings {
        let distance_m = if distance_m > MIN_COLLISION_M { distance_m.min(MAX_COLLISION_M) } else { MIN_COLLISION_M };
        Surroundings { position: self.viewer.position, velocity: self.viewer.velocity, distance_m: distance_m.into() }
    }

    /// A short-range viewer for each crowd of bodies that is not beside the camera.
    fn viewers_of(&self, bodies: &Bodies) -> Vec<Viewer> {
        let mut squares = HashSet::new();
        let of_body = |(id, body): (&InstanceId, &Body)| {
            let is_by_camera = (0..3).all(|axis| (body.position[axis] - self.viewer.position[axis]).abs() < CROWD_M);
            let square = [0, 2].map(|axis| (body.position[axis] / CROWD_M).floor() as i64);
            (!is_by_camera && squares.insert(square)).then(|| {
                // A short-range viewer's chunks are selected again whenever it moves, so it stands in its square's
                // centre.
                let [x, z] = square.map(|squares| (squares as f64 + 0.5) * CROWD_M);
                let mut viewer = Viewer::at([x, f64::from(f32::MIN), z]);
                let way_m = f64::from(body.velocity[0].hypot(body.velocity[2])) * BODY_REACH_S;
                viewer.reach_m = Some((BODY_REACH_M * (1.0 + (way_m / BODY_REACH_M).floor())).min(MAX_BODY_REACH_M));
                viewer.id = id.to_i64() as u64;
                viewer
            })
        };
        bodies.tracked.iter().filter_map(of_body).collect()
    }

    /// Does one physics step's work on collision: for the bodies, and out to `awaited_m` from a viewer that waits for
    /// its ground.
    pub fn collide(&mut self, bodies: &mut Bodies, placement: Placement, awaited_m: Option<f32>, holds_bodies: bool) {
        let budget = awaited_m.map_or(self.upload_time().mul_f32(COLLISION_SHARE), |_| LOADING_COLLISION_TIME);
        let deadline = Instant::now() + budget;
        self.body_viewers = self.viewers_of(bodies);
        let of_viewer = awaited_m.map(|distance_m| self.around_viewer(distance_m));
        let of_body = |body: &Body| Surroundings {
            position: body.position,
            velocity: body.velocity,
            distance_m: BODY_COLLISION_M,
        };
        self.cells.begin_step();
        let outdated = self.cells.want(bodies.tracked.values().map(of_body).chain(of_viewer), &self.stage);
        self.is_collision_current = self.cells.build_until(deadline, outdated, &self.stage);
        self.has_had_ground |= self.has_ground();

        for body in bodies.tracked.values_mut().filter(|_| holds_bodies) {
            let position = body.position;
            let at = [position[0], position[2]];
            // Until the first ground is there, a body would land on coarse ground that is then taken from under it.
            match self
                .cells
                .chunk_at(at)
                .filter(|chunk| self.has_had_ground && !self.stage.may_be_in_cave(*chunk, position))
            {
                Some(chunk) => body.release(chunk, || self.stage.floor_m(chunk, position), placement),
                None => body.hold(placement),
            }
        }
    }

    /// Whether the ground under the viewer is drawn in the detail that is wanted, and can be collided with.
    pub fn has_ground(&self) -> bool {
        self.streamer.has_ground(CAMERA_ID) && self.is_collision_current
    }

    /// Whether the viewer has jumped since [`Session::take_jump`], or would do so by moving to `position`.
    pub fn has_jumped(&self, position: Option<[f64; 3]>) -> bool {
        self.has_jumped || position.is_some_and(|position| self.way_to(position).length() > JUMP_M)
    }

    fn way_to(&self, position: [f64; 3]) -> Vector3 {
        Vector3::from_array([0, 1, 2].map(|axis| (position[axis] - self.viewer.position[axis]) as f32))
    }

    /// Whether the viewer has jumped since the last call.
    pub fn take_jump(&mut self) -> bool {
        std::mem::take(&mut self.has_jumped)
    }

    /// Records the time that the terrain took in a frame. Returns the stalls that have come to light, less those of
    /// filling a new view.
    pub fn end_frame(&mut self, took: Duration) -> Vec<Stall> {
        self.streamer.record_frame(self.clock.elapsed(), took, [("streaming", took)]);
        if self.stalls_taken_at.elapsed() < STALL_INTERVAL {
            return Vec::new();
        }
        self.stalls_taken_at = Instant::now();
        self.streamer.take_stalls().into_iter().filter(|stall| !stall.cold_start).collect()
    }
}

//! Measures LOD lag: the fraction of the terrain in view that is not yet drawn at the detail that it should have.

use crate::geometry::compass::bearing;
use glam::DVec2;
use std::collections::HashSet;
use thalweg_engine::render::Camera;
use thalweg_engine::{ChunkKey, ChunkState, Gpu, Streamer, WantedChunk};

/// The camera's frustum, projected onto the horizontal plane. The test is 2D because the heights of a chunk that has
/// not loaded are unknown.
struct ViewSector {
    apex: DVec2,
    /// The inward normals of the sector's two sides and of its back. `None` if the camera sees straight down or up, in
    /// which case the sector is the whole circle.
    bounds: Option<[DVec2; 3]>,
}

impl ViewSector {
    fn new(camera: &Camera, fov_deg: f32, aspect: f32) -> Self {
        let half_height = (fov_deg.to_radians() / 2.0).tan();
        let pitch = camera.pitch_deg.to_radians().abs();
        // The image's steeper edge, top or bottom, reaches the least far ahead, so its corners span the widest angle.
        let ahead = pitch.cos() - half_height * pitch.sin();
        let half_angle_deg = (half_height * aspect).atan2(ahead).to_degrees();
        let turns_deg = [90.0 - half_angle_deg, half_angle_deg - 90.0, 0.0];
        Self {
            apex: DVec2::new(camera.position[0], camera.position[2]),
            bounds: (ahead > 0.0).then(|| turns_deg.map(|turn_deg| bearing(camera.yaw_deg + turn_deg).as_dvec2())),
        }
    }

    fn intersects(&self, key: ChunkKey) -> bool {
        let half_m = key.size_m() / 2.0;
        let centre = DVec2::from(key.origin_m()) + half_m - self.apex;
        self.bounds.iter().flatten().all(|inward| centre.dot(*inward) + half_m * inward.abs().element_sum() >= 0.0)
    }
}

/// Returns the fraction of the wanted chunks in view that are late, which means not drawn at their wanted detail.
pub fn late_share(streamer: &Streamer<impl Gpu>, camera: &Camera, [width, height]: [u32; 2]) -> f64 {
    let view = streamer.view();
    let sector = ViewSector::new(camera, streamer.settings().view.fov_deg, width as f32 / height as f32);
    let is_in_view = |key: ChunkKey| key.distance_m(view.centre) < view.distance_m && sector.intersects(key);
    let mut in_view = 0u32;
    let mut late = 0u32;
    for chunk in streamer.wanted().filter(|chunk| !chunk.is_split && is_in_view(chunk.key)) {
        in_view += 1;
        late += u32::from(!chunk.is_drawn || chunk.state != ChunkState::Resident);
    }
    f64::from(late) / f64::from(in_view.max(1))
}

/// Whether the view is fit to be shown: no ground in view is more than one LOD level coarser than it should be, and
/// none elsewhere more than two. Beside much coarser ground, a chunk's skirts stand out as tall smeared walls.
pub fn is_presentable(streamer: &Streamer<impl Gpu>, camera: &Camera, [width, height]: [u32; 2]) -> bool {
    let view = streamer.view();
    let sector = ViewSector::new(camera, streamer.settings().view.fov_deg, width as f32 / height as f32);
    let drawn: HashSet<ChunkKey> = streamer.visible().map(|(key, _)| key).collect();
    let is_in_range = |chunk: &WantedChunk| !chunk.is_split && chunk.key.distance_m(view.centre) < view.distance_m;
    streamer.wanted().filter(is_in_range).all(|WantedChunk { key, state, .. }| {
        let max_lag = if sector.intersects(key) { 1 } else { 2 };
        let centre = DVec2::from(key.origin_m()) + key.size_m() / 2.0;
        let is_drawn_at = |level: u8| drawn.contains(&ChunkKey::containing(level, centre));
        // A resident chunk that is not drawn itself may be hidden under finer ones.
        let is_under_finer = state == ChunkState::Resident && (0..key.level).any(is_drawn_at);
        is_under_finer || (key.level..=key.level + max_lag).any(is_drawn_at)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::null_gpu::NullGpu;
    use std::time::{Duration, Instant};
    use thalweg_engine::{Recipe, Settings, Viewer, World};

    #[test]
    fn a_full_view_is_not_late_until_the_camera_moves_or_its_meshes_are_outdated() {
        let mut settings = Settings::load("software").unwrap();
        settings.set("view.distance_m", "2000").unwrap();
        let mut streamer = Streamer::new(&World::open(&Recipe::load("endless").unwrap(), 1), &settings).unwrap();
        let started = Instant::now();
        // The camera is underground, so that its height above the ground is 0 whichever chunks are drawn.
        let step = |streamer: &mut Streamer<NullGpu>, z: f64| {
            let camera = Camera::new([0.0, -9000.0, z], 0.0, 0.0);
            let update = streamer.update(&Viewer::at(camera.position), &mut NullGpu, || started.elapsed());
            assert!(update.failure.is_none() && started.elapsed() < Duration::from_secs(300), "{update:?}");
            (update.complete, late_share(streamer, &camera, [16, 9]))
        };
        while !step(&mut streamer, 0.0).0 {
            std::thread::sleep(Duration::from_millis(1));
        }
        assert_eq!(step(&mut streamer, 0.0), (true, 0.0));

        // The distant chunks still have the right LOD after the move.
        let (_, after_a_run) = step(&mut streamer, -200.0);
        assert!(0.2 < after_a_run && after_a_run < 0.8, "{after_a_run}");

        settings.set("view.style", "flat").unwrap();
        streamer.set_settings(&settings);
        assert_eq!(step(&mut streamer, -200.0), (false, 1.0));
    }

    #[test]
    fn a_view_becomes_presentable_after_its_first_ground_and_no_later_than_it_is_complete() {
        let world = World::open(&Recipe::load("endless").unwrap(), 1);
        let mut streamer = Streamer::new(&world, &Settings::load("software").unwrap()).unwrap();
        let camera = Camera::new([0.0, -9000.0, 0.0], 0.0, 0.0);
        let started = Instant::now();
        let mut states = Vec::new();
        while states.last().is_none_or(|(_, _, is_complete): &(bool, bool, bool)| !is_complete) {
            // Each reading of this clock uses up the upload budget, so that the view fills a slice at a time.
            let mut now = started.elapsed();
            let clock = || {
                now += Duration::from_millis(20);
                now
            };
            let update = streamer.update(&Viewer::at(camera.position), &mut NullGpu, clock);
            assert!(started.elapsed() < Duration::from_secs(300));
            states.push((update.has_ground, is_presentable(&streamer, &camera, [16, 9]), update.complete));
            std::thread::sleep(Duration::from_millis(1));
        }
        states.dedup();
        assert!(states.contains(&(true, false, false)) && states.contains(&(true, true, false)), "{states:?}");
        assert_eq!(states.last(), Some(&(true, true, true)));
    }

    /// Whether a camera that faces east, with a square image and a 90° field of view, sees the ground 10 km away at
    /// `bearing_deg`.
    fn sees(pitch_deg: f32, bearing_deg: f32) -> bool {
        let camera = Camera::new([5000.0, 0.0, -3000.0], 90.0, pitch_deg);
        let sector = ViewSector::new(&camera, 90.0, 1.0);
        sector.intersects(ChunkKey::containing(0, sector.apex + bearing(bearing_deg).as_dvec2() * 10_000.0))
    }

    #[test]
    fn a_level_camera_sees_its_angle_of_view() {
        let bearings_deg = [44.0, 46.0, 90.0, 134.0, 136.0, 270.0];
        assert_eq!(bearings_deg.map(|bearing_deg| sees(0.0, bearing_deg)), [false, true, true, true, false, false]);
    }

    #[test]
    fn looking_down_widens_the_view_to_all_around() {
        // The lower corners lie 1 to the side and cos 30° − sin 30° ahead: 69.9° from the middle.
        assert_eq!([19.0, 21.0].map(|bearing_deg| sees(-30.0, bearing_deg)), [false, true]);
        assert!(sees(-50.0, 270.0));
    }
}

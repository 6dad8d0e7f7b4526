//! The camera of photo mode: where it is, and how its lens is set.

use crate::environment::terrain::{AtHeight, Terrain};
use crate::environment::weather::Sky;
use crate::player::CollisionScene;
use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};
use std::ops::RangeInclusive;
use thalweg_engine::render::{Camera, Figure};

pub const FOCAL_MM: RangeInclusive<f32> = 14.0..=600.0;
/// The longest focal length on an expedition, until the long lens is made.
pub const SHORT_LENS_MM: f32 = 85.0;
/// A focal length is that of a camera whose pictures are this high, whatever the crop.
const SENSOR_MM: f32 = 24.0;
/// The camera stays within this distance of the player's eye.
pub const LEASH_M: f64 = 25.0;
const SPEED_M_S: f32 = 5.0;
const MAX_STEP_M: f64 = 0.2;
pub const FOCUS_M: RangeInclusive<f32> = 0.5..=10_000.0;
/// The blur of a point at infinity is at most this fraction of the picture's height, beyond which its samples show.
const MAX_BLUR: f32 = 0.025;
/// The automatic focus takes a figure that is this near to the line of sight.
const FIGURE_M: f64 = 0.9;
/// Each crop's name, and its width over its height. The first is the window's own.
pub const CROPS: [(&str, Option<f32>); 6] = [
    ("full", None),
    ("3:2", Some(1.5)),
    ("16:9", Some(16.0 / 9.0)),
    ("2.4:1", Some(2.4)),
    ("1:1", Some(1.0)),
    ("4:5", Some(0.8)),
];
/// Each size's name, and the pixels on a picture's longer side. The first fills the window.
pub const SIZES: [(&str, Option<u32>); 4] =
    [("window", None), ("1920", Some(1920)), ("3840", Some(3840)), ("7680", Some(7680))];

#[derive(Clone, Copy, PartialEq)]
pub struct Setup {
    pub hour: f32,
    pub sky: Sky,
    pub focal_mm: f32,
    pub exposure_ev: f32,
    pub f_number: f32,
    /// `None` focuses on what is in the centre.
    pub focus_m: Option<f32>,
    pub has_grid: bool,
    /// Indices into [`CROPS`] and [`SIZES`].
    pub crop: usize,
    pub size: usize,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            hour: 12.0,
            sky: Sky::Clear,
            focal_mm: 24.0,
            exposure_ev: 0.0,
            f_number: 8.0,
            focus_m: None,
            has_grid: false,
            crop: 0,
            size: 0,
        }
    }
}

impl Setup {
    /// The focal length that has this vertical field of view.
    pub fn focal_mm_for(fov_deg: f32) -> f32 {
        (0.5 * SENSOR_MM / (0.5 * fov_deg).to_radians().tan()).clamp(*FOCAL_MM.start(), *FOCAL_MM.end())
    }

    /// The tangent of half of the picture's vertical angle.
    pub fn half_height(&self) -> f32 {
        0.5 * SENSOR_MM / self.focal_mm
    }

    /// The size of the largest picture of this crop that fits in a window.
    pub fn frame_in(&self, window: Vec2) -> Vec2 {
        CROPS[self.crop].1.map_or(window, |aspect| Vec2::new(aspect, 1.0) * window.y.min(window.x / aspect))
    }

    pub fn picture_size(&self, window: [u32; 2]) -> [u32; 2] {
        let frame = self.frame_in(glam::UVec2::from(window).as_vec2().max(Vec2::ONE));
        let scale = SIZES[self.size].1.map_or(1.0, |side| side as f32 / frame.max_element());
        (frame * scale).round().max(Vec2::ONE).as_uvec2().into()
    }

    /// The vertical field of view of an image of this size, in which the picture is as large as fits.
    pub fn fov_deg(&self, size: [u32; 2]) -> f32 {
        let window = glam::UVec2::from(size).as_vec2().max(Vec2::ONE);
        (2.0 * (self.half_height() * window.y / self.frame_in(window).y).atan().to_degrees()).min(110.0)
    }

    pub fn aperture_m(&self, focus_m: f32) -> f32 {
        (0.001 * self.focal_mm / self.f_number).min(MAX_BLUR * 2.0 * self.half_height() * focus_m)
    }
}

pub struct Viewfinder {
    pub camera: Camera,
    /// The distance to what is in the centre of the picture.
    pub centre_m: f32,
    anchor: DVec3,
}

impl Viewfinder {
    pub fn new(camera: Camera) -> Self {
        Self { camera, centre_m: *FOCUS_M.end(), anchor: camera.position.into() }
    }

    pub fn turn(&mut self, by_deg: Vec2) {
        self.camera.yaw_deg = (self.camera.yaw_deg + by_deg.x).rem_euclid(360.0);
        self.camera.pitch_deg = (self.camera.pitch_deg + by_deg.y).clamp(-89.5, 89.5);
    }

    /// Moves the camera right, up and forward by `push`, as far as the ground, the walls and its leash allow.
    pub fn fly(&mut self, terrain: &dyn Terrain, push: Vec3, elapsed_s: f32) {
        let right = Vec3::from(self.camera.right());
        let shift =
            ((right * push.x + Vec3::Y * push.y + Vec3::Y.cross(right) * push.z) * SPEED_M_S * elapsed_s).as_dvec3();
        let steps = (shift.length() / MAX_STEP_M).ceil();
        for _ in 0..steps as u32 {
            let from = DVec3::from(self.camera.position);
            let collision = CollisionScene::new(terrain, from);
            let leashed = |step: DVec3| self.anchor + (from + step - self.anchor).clamp_length_max(LEASH_M);
            // The camera rides up over ground that is in its way.
            let moves = [shift / steps, shift / steps + DVec3::Y * MAX_STEP_M].map(leashed);
            self.camera.position = moves.into_iter().find(|to| !collision.blocks_camera(*to)).unwrap_or(from).into();
        }
    }

    pub fn measure_centre(&mut self, terrain: &dyn Terrain, figures: &[Figure]) {
        let (eye, forward) = (DVec3::from(self.camera.position), Vec3::from(self.camera.forward()).as_dvec3());
        let mut collision = CollisionScene::new(terrain, eye);
        let mut gathered_m = 0.0;
        let is_hit = |distance_m: &f64| {
            let point = eye + forward * *distance_m;
            if (gathered_m + 8.0..200.0).contains(distance_m) {
                (collision, gathered_m) = (CollisionScene::new(terrain, point), *distance_m);
            }
            let top_m = AtHeight { terrain, height_m: point.y }.top_m(point.xz());
            top_m.is_none_or(|top_m| top_m > point.y) || collision.blocks_sight(point)
        };
        let steps_m = std::iter::successors(Some(f64::from(*FOCUS_M.start())), |last_m| Some(last_m * 1.02));
        let land_m = steps_m
            .take_while(|step_m| *step_m < f64::from(*FOCUS_M.end()))
            .find(is_hit)
            .unwrap_or(f64::from(*FOCUS_M.end()));
        let in_line = figures.iter().filter_map(|figure| {
            let offset = DVec3::from(figure.position) + DVec3::Y * FIGURE_M - eye;
            (offset.dot(forward) > 2.0 * FIGURE_M && offset.reject_from(forward).length() < FIGURE_M)
                .then(|| offset.dot(forward))
        });
        self.centre_m = in_line.fold(land_m, f64::min) as f32;
    }
}

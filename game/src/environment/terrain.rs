//! Height, water and material queries against the terrain that is currently drawn.
//!
//! These queries never block, so they are the only terrain queries that the main thread may make during a frame.

use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{DrawnGround, Gpu, Hollow, Material, Streamer};

/// The number of steps into which a line-of-sight test divides its ray.
const SIGHT_STEPS: u32 = 40;
/// A line of sight may pass under the surface by this fraction of its distance from the eye and still count as clear.
const SIGHT_TOLERANCE: f64 = 0.004;
/// A part of a cave that is lower than this counts as its wall.
const HEADROOM_M: f32 = 2.1;

/// Terrain queries on a [`Streamer`], with its GPU type erased. A query returns `None` where no chunk is drawn yet.
pub trait Terrain {
    fn drawn_at(&self, at: DVec2) -> Option<&DrawnGround>;

    fn ground_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at).map(|ground| ground.height_m(at).into())
    }

    fn water_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at)?.water_m(at).map(f64::from)
    }

    /// The height of the top surface: the water level where there is water, and otherwise the ground.
    fn top_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at).map(|ground| ground.top_m(at).into())
    }

    /// The ground material. It is known only near the viewer, in the same chunks in which the water level is known.
    fn material(&self, at: DVec2) -> Option<Material> {
        self.drawn_at(at)?.material(at)
    }

    /// The depth of the water, or 0 on dry land.
    fn depth_m(&self, at: DVec2) -> f64 {
        self.water_m(at).zip(self.ground_m(at)).map_or(0.0, |(water_m, ground_m)| (water_m - ground_m).max(0.0))
    }

    /// The gradient of the top surface, as rise per metre east and south. It is a central difference between samples
    /// `offset_m` to either side of `at`.
    fn slope(&self, at: DVec2, offset_m: f64) -> Option<DVec2> {
        let along = |direction: DVec2| {
            Some((self.top_m(at + direction * offset_m)? - self.top_m(at - direction * offset_m)?) / (2.0 * offset_m))
        };
        Some(DVec2::new(along(DVec2::X)?, along(DVec2::Y)?))
    }

    /// Whether the terrain leaves the line from `eye` to `target` clear. Trees do not block the line.
    fn is_in_sight(&self, eye: DVec3, target: DVec3) -> bool {
        (1..SIGHT_STEPS).all(|step| {
            let point = eye.lerp(target, f64::from(step) / f64::from(SIGHT_STEPS));
            self.top_m(point.xz()).is_some_and(|top_m| top_m < point.y + SIGHT_TOLERANCE * point.distance(eye))
        })
    }
}

impl<G: Gpu> Terrain for Streamer<G> {
    fn drawn_at(&self, at: DVec2) -> Option<&DrawnGround> {
        self.ground_at(at)
    }
}

/// The terrain as something at a height meets it. In a cave, its ground is the floor and its water is the cave's. A cave's
/// wall is ground that is as high as the land above.
pub struct AtHeight<'a> {
    pub terrain: &'a dyn Terrain,
    pub height_m: f64,
}

impl AtHeight<'_> {
    /// The hollow at `at`, unless this height is on its roof.
    pub fn hollow(&self, at: DVec2) -> Option<Hollow> {
        let ground = self.drawn_at(at)?;
        ground
            .hollow(at)
            .filter(|hollow| self.height_m < hollow.ceiling_m.into() || hollow.ceiling_m >= ground.height_m(at))
    }

    /// The height of the rock overhead.
    pub fn ceiling_m(&self, at: DVec2) -> Option<f64> {
        let ceiling_m = f64::from(self.hollow(at)?.ceiling_m);
        (ceiling_m < self.terrain.ground_m(at)?).then_some(ceiling_m)
    }

    /// The fraction of the daylight that arrives.
    pub fn daylight(&self, at: DVec2) -> f32 {
        self.hollow(at).map_or(1.0, |hollow| hollow.daylight)
    }

    fn room(&self, at: DVec2) -> Option<Hollow> {
        self.hollow(at).filter(|hollow| hollow.ceiling_m - hollow.floor_m > HEADROOM_M || self.ceiling_m(at).is_none())
    }
}

impl Terrain for AtHeight<'_> {
    fn drawn_at(&self, at: DVec2) -> Option<&DrawnGround> {
        self.terrain.drawn_at(at)
    }

    fn ground_m(&self, at: DVec2) -> Option<f64> {
        self.room(at).map(|room| room.floor_m.into()).or_else(|| self.terrain.ground_m(at))
    }

    fn water_m(&self, at: DVec2) -> Option<f64> {
        match self.room(at) {
            Some(room) => (room.water_m > room.floor_m).then_some(room.water_m.into()),
            None => self.terrain.water_m(at),
        }
    }

    fn top_m(&self, at: DVec2) -> Option<f64> {
        self.room(at).map(|room| room.floor_m.max(room.water_m).into()).or_else(|| self.terrain.top_m(at))
    }

    fn material(&self, at: DVec2) -> Option<Material> {
        self.terrain.material(at).map(|material| if self.room(at).is_some() { Material::Scree } else { material })
    }
}

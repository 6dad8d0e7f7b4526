//! The ground as it is drawn, which is all that the main thread may ask about.

use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{DrawnGround, Gpu, Material, Streamer};

/// A line of sight is tried at this many places, and may graze the ground by this share of the way there.
const SIGHT_STEPS: u32 = 40;
const GRAZING: f64 = 0.004;

/// A streamer of any kind of GPU. Each answer is `None` where nothing is drawn yet.
pub trait Terrain {
    fn drawn_at(&self, at: DVec2) -> Option<&DrawnGround>;

    fn ground_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at).map(|ground| ground.height_m(at).into())
    }

    fn water_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at)?.water_m(at).map(f64::from)
    }

    /// The ground, or the water over it.
    fn top_m(&self, at: DVec2) -> Option<f64> {
        self.drawn_at(at).map(|ground| ground.top_m(at).into())
    }

    /// Only near the viewer, where water is known too.
    fn material(&self, at: DVec2) -> Option<Material> {
        self.drawn_at(at)?.material(at)
    }

    /// Of the water; 0 on dry land.
    fn depth_m(&self, at: DVec2) -> f64 {
        self.water_m(at).zip(self.ground_m(at)).map_or(0.0, |(water_m, ground_m)| (water_m - ground_m).max(0.0))
    }

    /// The rise for each metre east and south, between places this far to either side.
    fn slope(&self, at: DVec2, reach_m: f64) -> Option<DVec2> {
        let along =
            |way: DVec2| Some((self.top_m(at + way * reach_m)? - self.top_m(at - way * reach_m)?) / (2.0 * reach_m));
        Some(DVec2::new(along(DVec2::X)?, along(DVec2::Y)?))
    }

    /// Whether no hill stands between. Trees do not count.
    fn is_in_sight(&self, eye: DVec3, target: DVec3) -> bool {
        (1..SIGHT_STEPS).all(|step| {
            let point = eye.lerp(target, f64::from(step) / f64::from(SIGHT_STEPS));
            self.top_m(point.xz()).is_some_and(|top_m| top_m < point.y + GRAZING * point.distance(eye))
        })
    }
}

impl<G: Gpu> Terrain for Streamer<G> {
    fn drawn_at(&self, at: DVec2) -> Option<&DrawnGround> {
        self.ground_at(at)
    }
}

//! Solves for the steady state of the stream power law, which gives every landform its valleys.
//!
//! The law (Whipple and Tucker, 1999) has a river cut its bed at the rate `K·√area·slope`. Where that balances the
//! uplift, `slope = uplift / (K·√area)`. So each iteration routes the water, and then rebuilds the heights upstream from
//! the outlets with that slope, in the order of Braun and Willett (2013). Cordonnier and others (2016) grow terrain from
//! uplift in the same way. Each landform supplies its own form of the law as a [`SlopeLaw`].

use crate::nodes::Nodes;
pub use crate::waters::drainage::Drainage;
use thalweg_kernels::math::lerp;

/// Every iteration but the last moves the heights only this far towards its result, or divides would oscillate.
const DAMPING: f32 = 0.5;

/// One pass of a coarse-to-fine solve. Coarse passes fix the large basins cheaply, and finer ones add their branches.
#[derive(Clone, Copy)]
pub(crate) struct Resolution {
    pub spacing_m: f32,
    pub iterations: usize,
}

/// The link from a land node to its receiver, which is the node that it drains to.
#[derive(Clone, Copy)]
pub struct Link {
    pub node: usize,
    pub receiver: usize,
    /// The height that this sweep has given the receiver. `None` if the receiver is an outlet, such as the sea.
    pub receiver_m: Option<f32>,
    pub length_m: f32,
    /// The area that drains through `node`.
    pub area_km2: f32,
}

/// The highest node of a sweep.
#[derive(Clone, Copy, Default)]
pub struct Summit {
    pub node: usize,
    pub height_m: f32,
}

/// One landform's form of the stream power law: the parts of the solver in which landforms differ.
pub trait SlopeLaw {
    /// The number of sweeps in the last iteration. A second sweep uses the gain that the first sweep has corrected.
    const LAST_SWEEPS: usize = 1;

    /// Routes the water at the start of an iteration.
    fn route(&mut self, nodes: &Nodes) -> Drainage {
        Drainage::route(nodes)
    }

    /// The steady-state height of `link.node`. It is called for each land node after its receiver.
    fn height_m(&mut self, link: Link, drainage: &Drainage) -> f32;

    /// Called after each sweep, so that the law can adjust its uplift towards a target peak height.
    fn adjust_gain(&mut self, _summit: Summit, _is_last_iteration: bool) {}

    /// A node's height for the next iteration.
    fn relax(old_m: f32, steady_m: f32, is_last_iteration: bool) -> f32 {
        lerp(old_m, steady_m, if is_last_iteration { 1.0 } else { DAMPING })
    }
}

/// Replaces the heights of the land nodes, and returns the drainage from which the last iteration built them.
pub fn solve<Law: SlopeLaw>(law: &mut Law, nodes: &mut Nodes, iterations: usize) -> Drainage {
    let mut steady_m = vec![0.0; nodes.heights.len()];
    let mut iterate = |is_last: bool| {
        let drainage = law.route(nodes);
        for _ in 0..if is_last { Law::LAST_SWEEPS } else { 1 } {
            let summit = sweep(law, &drainage, &mut steady_m);
            law.adjust_gain(summit, is_last);
        }
        for node in drainage.upstream_order() {
            nodes.heights[node] = Law::relax(nodes.heights[node], steady_m[node], is_last);
        }
        drainage
    };
    for _ in 1..iterations {
        iterate(false);
    }
    iterate(true)
}

fn sweep(law: &mut impl SlopeLaw, drainage: &Drainage, steady_m: &mut [f32]) -> Summit {
    let mut summit = Summit::default();
    for node in drainage.upstream_order() {
        let receiver = drainage.receiver(node);
        let link = Link {
            node,
            receiver,
            receiver_m: (drainage.receiver(receiver) != receiver).then_some(steady_m[receiver]),
            length_m: drainage.lengths_m[node],
            area_km2: drainage.areas_km2[node],
        };
        let height_m = law.height_m(link, drainage);
        steady_m[node] = height_m;
        if height_m > summit.height_m {
            summit = Summit { node, height_m };
        }
    }
    summit
}

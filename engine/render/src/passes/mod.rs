//! Runs the passes of a frame: the shadow maps, and then the camera's view.

mod shadow_maps;
mod view;
mod wiring;

pub use wiring::{finished_target, inputs_of, target_of};

use crate::draw_context::DrawContext;
use crate::figures::Figures;
use crate::pass_timer::PassTimer;
use crate::props::Props;
use crate::scene::VisibleScene;
use crate::targets::Sizes;

pub struct Passes<'a> {
    pub context: DrawContext<'a>,
    pub scene: &'a VisibleScene<'a>,
    pub props: &'a Props,
    pub figures: &'a Figures,
    pub sizes: Sizes,
    pub has_stars: bool,
    pub pass_timer: &'a mut PassTimer,
}

//! Says which images each program samples, and which target it draws into.

use crate::gl_util::TextureUnit;
use crate::programs::{Effects, Look, ProgramKind};
use crate::targets::{Image, Parity, Target};
use crate::temporal::{Accumulation, Resolve};

/// The target of a program in a frame of this parity, or `None` if it draws into a shadow map or the light cache.
pub fn target_of(kind: ProgramKind, look: Look, parity: Parity) -> Option<Target> {
    Some(match kind {
        _ if kind.is_shadow() || kind == ProgramKind::GroundLight => return None,
        ProgramKind::Lighting => Target::LitWithoutDepth,
        ProgramKind::CloudTracing => Target::CloudRays,
        ProgramKind::CloudResolve => Target::Clouds(parity),
        ProgramKind::Temporal => Target::Temporal(parity),
        ProgramKind::Refinement => Target::Output(parity),
        ProgramKind::Precipitation if look.has(Effects::TEMPORAL) => Target::Output(Parity::Even),
        ProgramKind::Composite | ProgramKind::Precipitation => Target::ColourWithoutDepth,
        _ if look.is_forward() => Target::Colour,
        _ if kind.is_opaque() => Target::GBuffer,
        _ => Target::Lit,
    })
}

/// The images that a program samples in a frame of this parity.
pub fn inputs_of(kind: ProgramKind, parity: Parity) -> Vec<(TextureUnit, Image)> {
    let depth = (TextureUnit::Depths, Image::Depth);
    let motions = (TextureUnit::Motions, Image::Motions);
    let colour = (TextureUnit::Scene, Image::Colour);
    let clouds = (TextureUnit::Clouds, Image::Clouds(parity));
    let before = parity.other();
    match kind {
        ProgramKind::Lighting => vec![depth, motions, colour, (TextureUnit::Normals, Image::Normals)],
        ProgramKind::CloudTracing => vec![depth, motions],
        ProgramKind::CloudResolve => {
            vec![(TextureUnit::Clouds, Image::CloudRays), (TextureUnit::History, Image::Clouds(before))]
        }
        ProgramKind::Water => {
            vec![clouds, (TextureUnit::Scene, Image::LitCopy), (TextureUnit::Depths, Image::DepthCopy)]
        }
        ProgramKind::Composite => vec![depth, clouds, (TextureUnit::Scene, Image::Lit)],
        ProgramKind::Temporal => vec![depth, motions, colour, (TextureUnit::History, Image::History(before))],
        ProgramKind::Refinement => vec![colour, (TextureUnit::History, Image::Output(before))],
        ProgramKind::Precipitation => vec![depth],
        _ => Vec::new(),
    }
}

/// The target that holds a frame once all of its passes have run.
pub fn finished_target(accumulation: &Accumulation) -> Target {
    match accumulation.resolve {
        Resolve::None => Target::ColourWithoutDepth,
        Resolve::Temporal => Target::Output(Parity::Even),
        Resolve::Refinement(_) => Target::Output(accumulation.parity),
    }
}

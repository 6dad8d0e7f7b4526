//! Lists the images and the targets, with their formats and sizes.

use crate::programs::{Effects, Look};

/// Clouds are marched with one ray for this many of the scene's pixels along each side. Over several frames the rays
/// build up an image that has one texel for `PIXELS_PER_CLOUD_TEXEL` of the output's.
const PIXELS_PER_CLOUD_RAY: u32 = 4;
const PIXELS_PER_CLOUD_TEXEL: u32 = 2;

/// One of two images that take turns: a frame writes one, and reads the other, which the previous frame wrote.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Parity {
    #[default]
    Even,
    Odd,
}
use Parity::{Even, Odd};

impl Parity {
    pub fn other(self) -> Self {
        if self == Even { Odd } else { Even }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Image {
    Depth,
    /// The G-buffer's albedo until the scene is lit, and then the scene's display colours.
    Colour,
    Normals,
    Motions,
    /// The scene in linear light.
    Lit,
    LitCopy,
    DepthCopy,
    CloudRays,
    Clouds(Parity),
    History(Parity),
    Output(Parity),
    /// The stand-in for a window.
    Window,
}

impl Image {
    pub const ALL: [Self; 15] = [
        Self::Depth,
        Self::Colour,
        Self::Normals,
        Self::Motions,
        Self::Lit,
        Self::LitCopy,
        Self::DepthCopy,
        Self::CloudRays,
        Self::Clouds(Even),
        Self::Clouds(Odd),
        Self::History(Even),
        Self::History(Odd),
        Self::Output(Even),
        Self::Output(Odd),
        Self::Window,
    ];

    pub(super) fn index(self) -> usize {
        Self::ALL.iter().position(|image| *image == self).expect("every image is listed")
    }

    /// The texture's internal format, and then a pixel format and a data type that are compatible with it.
    pub(super) fn formats(self) -> [u32; 3] {
        match self {
            Self::Depth | Self::DepthCopy => [glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT],
            Self::Lit | Self::LitCopy | Self::CloudRays | Self::Clouds(_) | Self::History(_) => {
                [glow::RGBA16F, glow::RGBA, glow::HALF_FLOAT]
            }
            _ => [glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE],
        }
    }
}

/// A set of images that a pass draws into. OpenGL forbids sampling an image that is attached, so most images have a
/// target without the depth buffer too.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    GBuffer,
    Lit,
    LitWithoutDepth,
    LitCopy,
    Colour,
    ColourWithoutDepth,
    CloudRays,
    Clouds(Parity),
    /// The even output, and the history for the next frame.
    Temporal(Parity),
    Output(Parity),
    Window,
}

impl Target {
    pub const ALL: [Self; 14] = [
        Self::GBuffer,
        Self::Lit,
        Self::LitWithoutDepth,
        Self::LitCopy,
        Self::Colour,
        Self::ColourWithoutDepth,
        Self::CloudRays,
        Self::Clouds(Even),
        Self::Clouds(Odd),
        Self::Temporal(Even),
        Self::Temporal(Odd),
        Self::Output(Even),
        Self::Output(Odd),
        Self::Window,
    ];

    pub(super) fn index(self) -> usize {
        Self::ALL.iter().position(|target| *target == self).expect("every target is listed")
    }

    /// The colour images, and the depth image if there is one.
    pub(super) fn attachments(self) -> (&'static [Image], Option<Image>) {
        match self {
            Self::GBuffer => (&[Image::Colour, Image::Normals, Image::Motions], Some(Image::Depth)),
            Self::Lit => (&[Image::Lit], Some(Image::Depth)),
            Self::LitWithoutDepth => (&[Image::Lit], None),
            Self::LitCopy => (&[Image::LitCopy], Some(Image::DepthCopy)),
            Self::Colour => (&[Image::Colour], Some(Image::Depth)),
            Self::ColourWithoutDepth => (&[Image::Colour], None),
            Self::CloudRays => (&[Image::CloudRays], None),
            Self::Clouds(Even) => (&[Image::Clouds(Even)], None),
            Self::Clouds(Odd) => (&[Image::Clouds(Odd)], None),
            Self::Temporal(Even) => (&[Image::Output(Even), Image::History(Even)], None),
            Self::Temporal(Odd) => (&[Image::Output(Even), Image::History(Odd)], None),
            Self::Output(Even) => (&[Image::Output(Even)], None),
            Self::Output(Odd) => (&[Image::Output(Odd)], None),
            Self::Window => (&[Image::Window], None),
        }
    }
}

/// The sizes of a frame's images.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sizes {
    pub look: Look,
    /// The size at which the scene is drawn.
    pub scene: [u32; 2],
    /// The size at which frames are accumulated: that of the window, or of the scene if that is larger.
    pub output: [u32; 2],
}

impl Sizes {
    /// Whether the picture is refined while the camera rests, for want of temporal anti-aliasing.
    pub fn is_refined(&self) -> bool {
        !self.look.has(Effects::TEMPORAL) && self.scene != self.output
    }

    /// The height of the picture whose pixels decide how much detail is worth drawing.
    pub fn detail_height_px(&self) -> u32 {
        if self.look.has(Effects::TEMPORAL) { self.output[1] } else { self.scene[1] }
    }

    pub fn cloud_rays(&self) -> [u32; 2] {
        self.scene.map(|side| side.div_ceil(PIXELS_PER_CLOUD_RAY))
    }

    /// The size of an image, or `None` if the frame does not use it.
    pub(super) fn of(&self, image: Image) -> Option<[u32; 2]> {
        let has = |effect: Effects| self.look.has(effect);
        let (is_used, size) = match image {
            Image::Depth | Image::Colour => (true, self.scene),
            Image::Normals | Image::Motions | Image::Lit => (!self.look.is_forward(), self.scene),
            Image::LitCopy | Image::DepthCopy => (has(Effects::REFLECTIONS), self.scene),
            Image::CloudRays => (has(Effects::DEEP_CLOUDS), self.cloud_rays()),
            Image::Clouds(_) => {
                (has(Effects::DEEP_CLOUDS), self.output.map(|side| side.div_ceil(PIXELS_PER_CLOUD_TEXEL)))
            }
            Image::History(_) => (has(Effects::TEMPORAL), self.output),
            Image::Output(Even) => (has(Effects::TEMPORAL) || self.is_refined(), self.output),
            Image::Output(Odd) => (self.is_refined(), self.output),
            Image::Window => (false, self.output),
        };
        is_used.then_some(size)
    }
}

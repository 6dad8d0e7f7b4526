//! Builds trees and bushes with round crowns. Each has a trunk, limbs that grow towards the crown's outline, branches,
//! and twigs that are textured cards.

use super::builder::{ModelBuilder, ModelMaterial, ModelVariant, TRUNK_BASE_M, horizontal_direction};
use super::cards::Card;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

/// The golden angle as a fraction of a turn. Rotating each limb by it from the last spreads the limbs evenly.
const GOLDEN_TURN: f32 = 0.382;

/// The part counts of a model. Both of its variants must use the same counts, so that they have the same triangles.
struct Counts {
    limbs: usize,
    branches_per_limb: usize,
    twigs_per_branch: usize,
}

struct TreeShape {
    bark: ModelMaterial,
    leaves: ModelMaterial,
    trunk_m: f32,
    /// The heights of the bottom and the top of the crown.
    crown_m: [f32; 2],
    radius_m: f32,
    /// How far a limb climbs for each metre that it reaches out.
    climb: f32,
    /// How far a trunk, limb or branch deviates from a straight line, as a fraction of its length.
    crookedness: f32,
    branch_m: f32,
    twig_m: f32,
    /// How strongly twigs point upwards. Below 0 they hang down.
    twig_lift: f32,
}

fn tree_shape(model: Model, variant: ModelVariant) -> TreeShape {
    let furrowed = |colour: u32| ModelMaterial::solid(colour).with(Pattern::FurrowedBark);
    let oak = TreeShape {
        bark: furrowed(0x5c5246),
        leaves: ModelMaterial::LEAF.with(Pattern::LobedLeaves),
        trunk_m: 0.36,
        crown_m: [2.6, 11.0],
        radius_m: 4.6,
        climb: 0.55,
        crookedness: 0.13,
        branch_m: 1.7,
        twig_m: 1.45,
        twig_lift: 0.1,
    };
    let birch = TreeShape {
        bark: ModelMaterial::solid(0xbdb9ae).with(Pattern::PaperBark),
        leaves: ModelMaterial::LEAF.with(Pattern::SmallLeaves),
        trunk_m: 0.17,
        crown_m: [2.8, 11.6],
        radius_m: 2.7,
        climb: 1.3,
        crookedness: 0.06,
        branch_m: 1.1,
        twig_m: 1.3,
        twig_lift: -1.0,
    };
    let pine = TreeShape {
        bark: furrowed(0x735843),
        leaves: ModelMaterial::LEAF.with(Pattern::Brushes),
        trunk_m: 0.24,
        crown_m: [7.6, 15.0],
        radius_m: 3.3,
        climb: 0.2,
        crookedness: 0.1,
        branch_m: 1.0,
        twig_m: 1.2,
        twig_lift: 0.45,
    };
    let hazel = TreeShape {
        leaves: ModelMaterial::LEAF.with(Pattern::OvalLeaves),
        trunk_m: 0.03,
        crown_m: [-0.3, 1.4],
        radius_m: 1.15,
        climb: 1.0,
        branch_m: 0.35,
        twig_m: 0.62,
        twig_lift: 0.3,
        ..oak
    };
    match (model, variant) {
        (Model::Oak, ModelVariant::First) => oak,
        // A beech.
        (Model::Oak, ModelVariant::Second) => TreeShape {
            bark: ModelMaterial::solid(0x716d64).with(Pattern::Plaster),
            leaves: ModelMaterial::LEAF.with(Pattern::OvalLeaves).shaded(1.12),
            trunk_m: 0.32,
            crown_m: [2.2, 12.6],
            radius_m: 3.9,
            climb: 1.1,
            crookedness: 0.06,
            twig_lift: -0.15,
            ..oak
        },
        (Model::Birch, ModelVariant::First) => birch,
        // An aspen.
        (Model::Birch, ModelVariant::Second) => TreeShape {
            bark: ModelMaterial::solid(0x8f917f).with(Pattern::PaperBark),
            crown_m: [3.4, 12.6],
            radius_m: 2.2,
            climb: 1.7,
            twig_lift: 0.5,
            ..birch
        },
        (Model::Pine, ModelVariant::First) => pine,
        // A stone pine.
        (Model::Pine, ModelVariant::Second) => {
            TreeShape { bark: furrowed(0x5f5044), crown_m: [9.8, 14.2], radius_m: 3.9, climb: 0.9, ..pine }
        }
        (_, ModelVariant::First) => hazel,
        // A juniper.
        (_, ModelVariant::Second) => TreeShape {
            leaves: ModelMaterial::LEAF.with(Pattern::Brushes).shaded(0.85),
            crown_m: [-0.3, 1.25],
            radius_m: 1.0,
            twig_lift: 0.9,
            ..hazel
        },
    }
}

/// The point at `fraction` of the way along a spine, which is a list of points with their radii.
fn point_along(spine: &[(Vec3, f32)], fraction: f32) -> Vec3 {
    let index = fraction.clamp(0.0, 0.999) * (spine.len() - 1) as f32;
    spine[index as usize].0.lerp(spine[index as usize + 1].0, index.fract())
}

impl TreeShape {
    fn centre(&self) -> Vec3 {
        Vec3::Y * self.crown_m[0].midpoint(self.crown_m[1])
    }

    fn radii(&self) -> Vec3 {
        Vec3::new(self.radius_m, 0.5 * (self.crown_m[1] - self.crown_m[0]), self.radius_m)
    }

    /// The normal and the shade of foliage at `position`. Leaves are darker deep inside the crown, and on its
    /// underside.
    fn lighting(&self, position: Vec3, cluster: Vec3) -> (Vec3, f32) {
        let out = (position - self.centre()) / self.radii();
        let normal = out + 0.7 * (position - cluster).normalize_or_zero() + 0.3 * Vec3::Y;
        (normal, (0.3 + 0.8 * out.length().min(1.0)) * (1.0 + 0.2 * out.y))
    }

    /// The points and radii of a tapering, randomly bent piece of wood between `from` and `to`.
    fn crooked_spine<const POINTS: usize>(
        &self,
        builder: &mut ModelBuilder,
        from: Vec3,
        to: Vec3,
        radius_m: f32,
    ) -> [(Vec3, f32); POINTS] {
        std::array::from_fn(|index| {
            let fraction = index as f32 / (POINTS - 1) as f32;
            let bow = 4.0 * fraction * (1.0 - fraction) * from.distance(to);
            let jitter = builder.random_direction() * self.crookedness - 0.06 * Vec3::Y;
            (from.lerp(to, fraction) + jitter * bow, radius_m * (1.0 - 0.85 * fraction))
        })
    }
}

pub(super) fn build(builder: &mut ModelBuilder, model: Model, decimation: usize) {
    let shape = tree_shape(model, builder.variant);
    let is_bush = model == Model::Bush;
    let counts = match model {
        Model::Oak => Counts { limbs: 16, branches_per_limb: 5, twigs_per_branch: 7 },
        Model::Bush => Counts { limbs: 9, branches_per_limb: 3, twigs_per_branch: 5 },
        _ => Counts { limbs: 15, branches_per_limb: 4, twigs_per_branch: 6 },
    };
    let top_m = shape.crown_m[1] - shape.branch_m - 0.5 * shape.twig_m;
    let trunk = shape.crooked_spine::<6>(builder, Vec3::Y * 0.1 * top_m, Vec3::Y * top_m, shape.trunk_m);
    // The trunk is pulled towards the model's vertical axis, which is where the player collides with it.
    let trunk = trunk.map(|(position, radius_m)| (position * Vec3::new(0.35, 1.0, 0.35), radius_m));
    if !is_bush {
        let base = [(TRUNK_BASE_M, 1.9), (-0.05, 1.55), (0.3, 1.15)]
            .map(|(up_m, flare)| (Vec3::Y * up_m, flare * shape.trunk_m));
        builder.tube(&[&base[..], &trunk[..]].concat(), 3 + 8 / decimation, shape.bark);
    }
    for limb in 0..counts.limbs {
        let up = 1.0 - 1.75 * (limb as f32 + 0.2) / counts.limbs as f32;
        let out = horizontal_direction(limb as f32 * GOLDEN_TURN + builder.roll(0.0, 0.1)) * (1.0 - up * up).sqrt()
            + Vec3::Y * up;
        let end = shape.centre() + out * (shape.radii() - 0.7 * shape.twig_m) * builder.roll(0.68, 1.08);
        let fork_m = (end.y - shape.climb * end.with_y(0.0).length()).clamp(0.75 * shape.crown_m[0], top_m);
        let fraction = (fork_m / top_m - 0.1) / 0.9;
        let spine = shape.crooked_spine::<4>(
            builder,
            point_along(&trunk, fraction),
            end,
            0.42 * shape.trunk_m * (1.1 - 0.6 * fraction),
        );
        if !is_bush || decimation == 1 {
            builder.tube(&spine, if decimation == 1 { 5 } else { 3 }, shape.bark.shaded(0.8));
        }
        for branch in 0..counts.branches_per_limb {
            let from = point_along(&spine, 0.95 - 0.55 * branch as f32 / counts.branches_per_limb as f32);
            let direction = (0.6 * out + builder.random_direction() * Vec3::new(1.0, 0.55, 1.0)).normalize_or(out);
            let length_m = shape.branch_m * builder.roll(0.6, 1.1);
            let spine = shape.crooked_spine::<3>(builder, from, from + direction * length_m, 0.11 * shape.trunk_m);
            if !is_bush && decimation == 1 {
                builder.tube(&spine, 3, shape.bark.shaded(0.7));
            }
            add_twigs(builder, &shape, &spine, direction, counts.twigs_per_branch);
        }
    }
}

fn add_twigs(builder: &mut ModelBuilder, shape: &TreeShape, branch: &[(Vec3, f32)], direction: Vec3, count: usize) {
    let shade = builder.roll(0.8, 1.2);
    let cluster = branch[1].0 - 0.3 * shape.twig_m * Vec3::Y;
    for twig in 0..count {
        let base = point_along(branch, 0.25 + 0.75 * twig as f32 / count as f32);
        let twig_direction =
            (0.55 * direction + builder.random_direction() + shape.twig_lift * Vec3::Y).normalize_or(direction);
        // Cards face mostly upwards and outwards, as leaves turn to the light.
        let facing = 0.6 * Vec3::Y + (base - shape.centre()).normalize_or_zero() * 0.6 + builder.random_direction();
        let card = Card::new(base, twig_direction * shape.twig_m * builder.roll(0.75, 1.1), facing);
        card.add(builder, shape.leaves.shaded(shade), |position| shape.lighting(position, cluster));
    }
}

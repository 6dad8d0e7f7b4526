//! Trees and bushes with round crowns: a trunk, limbs that reach for the crown's outline, branches, and twigs on cards.

use super::builder::{Builder, ROOT_M, Skin, Species, around};
use super::cards::Card;
use crate::textures::Pattern;
use glam::Vec3;
use thalweg_landforms::Model;

/// Each limb stands this share of a turn from the last, which spreads them evenly.
const GOLDEN_TURN: f32 = 0.382;

/// What both species of a model must share.
struct Counts {
    limbs: usize,
    branches_per_limb: usize,
    twigs_per_branch: usize,
}

struct Habit {
    bark: Skin,
    leaves: Skin,
    trunk_m: f32,
    /// The heights between which the crown lies, and its radius.
    crown_m: [f32; 2],
    radius_m: f32,
    /// How far a limb climbs for each metre that it reaches out.
    climb: f32,
    /// How far wood strays from a straight line, over its length.
    crookedness: f32,
    branch_m: f32,
    twig_m: f32,
    /// How strongly twigs point up, or below 0 hang.
    perk: f32,
}

fn habit(model: Model, species: Species) -> Habit {
    let furrowed = |colour: u32| Skin::plain(colour).with(Pattern::FurrowedBark);
    let oak = Habit {
        bark: furrowed(0x5c5246),
        leaves: Skin::LEAF.with(Pattern::LobedLeaves),
        trunk_m: 0.36,
        crown_m: [2.6, 11.0],
        radius_m: 4.6,
        climb: 0.55,
        crookedness: 0.13,
        branch_m: 1.7,
        twig_m: 1.45,
        perk: 0.1,
    };
    let birch = Habit {
        bark: Skin::plain(0xbdb9ae).with(Pattern::PaperBark),
        leaves: Skin::LEAF.with(Pattern::SmallLeaves),
        trunk_m: 0.17,
        crown_m: [2.8, 11.6],
        radius_m: 2.7,
        climb: 1.3,
        crookedness: 0.06,
        branch_m: 1.1,
        twig_m: 1.3,
        perk: -1.0,
    };
    let pine = Habit {
        bark: furrowed(0x735843),
        leaves: Skin::LEAF.with(Pattern::Brushes),
        trunk_m: 0.24,
        crown_m: [7.6, 15.0],
        radius_m: 3.3,
        climb: 0.2,
        crookedness: 0.1,
        branch_m: 1.0,
        twig_m: 1.2,
        perk: 0.45,
    };
    let hazel = Habit {
        leaves: Skin::LEAF.with(Pattern::OvalLeaves),
        trunk_m: 0.03,
        crown_m: [-0.3, 1.4],
        radius_m: 1.15,
        climb: 1.0,
        branch_m: 0.35,
        twig_m: 0.62,
        perk: 0.3,
        ..oak
    };
    match (model, species) {
        (Model::Oak, Species::First) => oak,
        // A beech.
        (Model::Oak, Species::Second) => Habit {
            bark: Skin::plain(0x716d64).with(Pattern::Plaster),
            leaves: Skin::LEAF.with(Pattern::OvalLeaves).shaded(1.12),
            trunk_m: 0.32,
            crown_m: [2.2, 12.6],
            radius_m: 3.9,
            climb: 1.1,
            crookedness: 0.06,
            perk: -0.15,
            ..oak
        },
        (Model::Birch, Species::First) => birch,
        // An aspen.
        (Model::Birch, Species::Second) => Habit {
            bark: Skin::plain(0x8f917f).with(Pattern::PaperBark),
            crown_m: [3.4, 12.6],
            radius_m: 2.2,
            climb: 1.7,
            perk: 0.5,
            ..birch
        },
        (Model::Pine, Species::First) => pine,
        // A stone pine.
        (Model::Pine, Species::Second) => {
            Habit { bark: furrowed(0x5f5044), crown_m: [9.8, 14.2], radius_m: 3.9, climb: 0.9, ..pine }
        }
        (_, Species::First) => hazel,
        // A juniper.
        (_, Species::Second) => Habit {
            leaves: Skin::LEAF.with(Pattern::Brushes).shaded(0.85),
            crown_m: [-0.3, 1.25],
            radius_m: 1.0,
            perk: 0.9,
            ..hazel
        },
    }
}

/// The point at a share of the way along.
fn along(spine: &[(Vec3, f32)], share: f32) -> Vec3 {
    let place = share.clamp(0.0, 0.999) * (spine.len() - 1) as f32;
    spine[place as usize].0.lerp(spine[place as usize + 1].0, place.fract())
}

impl Habit {
    fn centre(&self) -> Vec3 {
        Vec3::Y * self.crown_m[0].midpoint(self.crown_m[1])
    }

    fn radii(&self) -> Vec3 {
        Vec3::new(self.radius_m, 0.5 * (self.crown_m[1] - self.crown_m[0]), self.radius_m)
    }

    /// Leaves are darker deep in the crown, and under it.
    fn lit_as(&self, at: Vec3, cluster: Vec3) -> (Vec3, f32) {
        let out = (at - self.centre()) / self.radii();
        let normal = out + 0.7 * (at - cluster).normalize_or_zero() + 0.3 * Vec3::Y;
        (normal, (0.3 + 0.8 * out.length().min(1.0)) * (1.0 + 0.2 * out.y))
    }

    fn wood<const POINTS: usize>(
        &self,
        builder: &mut Builder,
        from: Vec3,
        to: Vec3,
        radius_m: f32,
    ) -> [(Vec3, f32); POINTS] {
        std::array::from_fn(|index| {
            let share = index as f32 / (POINTS - 1) as f32;
            let bow = 4.0 * share * (1.0 - share) * from.distance(to);
            let stray = builder.any_way() * self.crookedness - 0.06 * Vec3::Y;
            (from.lerp(to, share) + stray * bow, radius_m * (1.0 - 0.85 * share))
        })
    }
}

pub(super) fn build(builder: &mut Builder, model: Model, thinning: usize) {
    let habit = habit(model, builder.species);
    let is_bush = model == Model::Bush;
    let counts = match model {
        Model::Oak => Counts { limbs: 16, branches_per_limb: 5, twigs_per_branch: 7 },
        Model::Bush => Counts { limbs: 9, branches_per_limb: 3, twigs_per_branch: 5 },
        _ => Counts { limbs: 15, branches_per_limb: 4, twigs_per_branch: 6 },
    };
    let top_m = habit.crown_m[1] - habit.branch_m - 0.5 * habit.twig_m;
    let trunk = habit.wood::<6>(builder, Vec3::Y * 0.1 * top_m, Vec3::Y * top_m, habit.trunk_m);
    // It keeps near the middle, where the player meets it.
    let trunk = trunk.map(|(at, radius_m)| (at * Vec3::new(0.35, 1.0, 0.35), radius_m));
    if !is_bush {
        let foot =
            [(ROOT_M, 1.9), (-0.05, 1.55), (0.3, 1.15)].map(|(up_m, flare)| (Vec3::Y * up_m, flare * habit.trunk_m));
        builder.tube(&[&foot[..], &trunk[..]].concat(), 3 + 8 / thinning, habit.bark);
    }
    for limb in 0..counts.limbs {
        let up = 1.0 - 1.75 * (limb as f32 + 0.2) / counts.limbs as f32;
        let out = around(limb as f32 * GOLDEN_TURN + builder.roll(0.0, 0.1)) * (1.0 - up * up).sqrt() + Vec3::Y * up;
        let end = habit.centre() + out * (habit.radii() - 0.7 * habit.twig_m) * builder.roll(0.68, 1.08);
        let fork_m = (end.y - habit.climb * end.with_y(0.0).length()).clamp(0.75 * habit.crown_m[0], top_m);
        let share = (fork_m / top_m - 0.1) / 0.9;
        let spine = habit.wood::<4>(builder, along(&trunk, share), end, 0.42 * habit.trunk_m * (1.1 - 0.6 * share));
        if !is_bush || thinning == 1 {
            builder.tube(&spine, if thinning == 1 { 5 } else { 3 }, habit.bark.shaded(0.8));
        }
        for branch in 0..counts.branches_per_limb {
            let from = along(&spine, 0.95 - 0.55 * branch as f32 / counts.branches_per_limb as f32);
            let way = (0.6 * out + builder.any_way() * Vec3::new(1.0, 0.55, 1.0)).normalize_or(out);
            let length_m = habit.branch_m * builder.roll(0.6, 1.1);
            let spine = habit.wood::<3>(builder, from, from + way * length_m, 0.11 * habit.trunk_m);
            if !is_bush && thinning == 1 {
                builder.tube(&spine, 3, habit.bark.shaded(0.7));
            }
            add_twigs(builder, &habit, &spine, way, counts.twigs_per_branch);
        }
    }
}

fn add_twigs(builder: &mut Builder, habit: &Habit, branch: &[(Vec3, f32)], way: Vec3, count: usize) {
    let shade = builder.roll(0.8, 1.2);
    let cluster = branch[1].0 - 0.3 * habit.twig_m * Vec3::Y;
    for twig in 0..count {
        let foot = along(branch, 0.25 + 0.75 * twig as f32 / count as f32);
        let own_way = (0.55 * way + builder.any_way() + habit.perk * Vec3::Y).normalize_or(way);
        // Leaves turn to the light.
        let facing = 0.6 * Vec3::Y + (foot - habit.centre()).normalize_or_zero() * 0.6 + builder.any_way();
        let card = Card::new(foot, own_way * habit.twig_m * builder.roll(0.75, 1.1), facing);
        card.add(builder, habit.leaves.shaded(shade), |at| habit.lit_as(at, cluster));
    }
}

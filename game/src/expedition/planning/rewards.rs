//! Shares out the materials, so that every tool can be made from a journey's sites and thanks alone, even in a land
//! where nothing grows.

use thalweg_saves::expedition::Item::*;
use thalweg_saves::expedition::{Commission, Item, Items, Site, SiteKind};

/// What only people make. Each is the thanks for a picture, or else lies in a site.
const GOODS: [Item; 3] = [Canvas, Glass, Iron];
/// What the spring holds, which is enough for the lamp.
const AT_SPRING: [(Item, u32); 2] = [(Flint, 2), (Resin, 1)];
/// What the other tools need. A cave is no place for these, since it takes a lamp to search one.
const NEEDED: [&[(Item, u32)]; 3] = [&[(Flax, 3)], &[(Reeds, 3), (Flax, 2)], &[(Resin, 2)]];
const SPARE: [(Item, u32); 4] = [(Resin, 2), (Flax, 2), (Flint, 1), (Reeds, 2)];

pub(super) fn share_out(sites: &mut [Site], commissions: &mut [Commission]) {
    let spare = |index: usize| Items::from([SPARE[index % SPARE.len()]]);
    for (index, commission) in commissions.iter_mut().enumerate() {
        commission.reward = GOODS.get(index).map_or_else(|| spare(index), |good| Items::from([(*good, 1)]));
    }
    sites[0].holds = AT_SPRING.into();
    let mut stores: Vec<usize> = (1..sites.len()).filter(|index| sites[*index].kind != SiteKind::Cave).collect();
    stores.extend(stores.is_empty().then_some(0));
    let mut put = |index: usize, items: &[(Item, u32)]| {
        items.iter().for_each(|(item, count)| *sites[index].holds.entry(*item).or_default() += count)
    };
    NEEDED.iter().zip(stores.iter().cycle()).for_each(|(items, index)| put(*index, items));
    let later = stores.iter().cycle().skip(1);
    GOODS.iter().skip(commissions.len()).zip(later).for_each(|(good, index)| put(*index, &[(*good, 1)]));
    for (index, site) in sites.iter_mut().enumerate().filter(|(_, site)| site.holds.is_empty()) {
        site.holds = spare(index);
    }
}

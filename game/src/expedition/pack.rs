//! What the player carries, and what can be made of it.

use thalweg_saves::expedition::{Item, Items};

/// The pack holds no more of one material than this.
pub const MAX_COUNT: u32 = 9;

pub struct Blueprint {
    pub tool: Item,
    pub needs: &'static [(Item, u32)],
    pub purpose: &'static str,
}

pub const BOAT: Blueprint =
    Blueprint { tool: Item::Boat, needs: &[(Item::Reeds, 4), (Item::Resin, 2)], purpose: "Lets the river carry you" };

pub const BLUEPRINTS: [Blueprint; 6] = [
    BOAT,
    Blueprint {
        tool: Item::Rope,
        needs: &[(Item::Flax, 3)],
        purpose: "Climbs cliffs fast, and lowers the boat down falls",
    },
    Blueprint { tool: Item::Lamp, needs: &[(Item::Resin, 1), (Item::Flint, 1)], purpose: "Lights caves" },
    Blueprint {
        tool: Item::Glider,
        needs: &[(Item::Canvas, 1), (Item::Reeds, 3), (Item::Flax, 2)],
        purpose: "Flies from a slope",
    },
    Blueprint { tool: Item::Lens, needs: &[(Item::Glass, 1), (Item::Resin, 1)], purpose: "Takes the camera to 600 mm" },
    Blueprint {
        tool: Item::Spade,
        needs: &[(Item::Iron, 1), (Item::Flint, 1)],
        purpose: "Digs, dams and turns a stream",
    },
];

/// Each material, and where it is found.
pub const MATERIALS: [(Item, &str); 7] = [
    (Item::Reeds, "beside water"),
    (Item::Resin, "on stumps in woods"),
    (Item::Flax, "in meadows, with blue flowers"),
    (Item::Flint, "on scree, rock and sand"),
    (Item::Canvas, "as thanks, or on a detour"),
    (Item::Glass, "as thanks, or on a detour"),
    (Item::Iron, "as thanks, or on a detour"),
];

pub fn name(item: Item) -> &'static str {
    match item {
        Item::Reeds => "reeds",
        Item::Resin => "resin",
        Item::Flax => "flax",
        Item::Flint => "flint",
        Item::Canvas => "canvas",
        Item::Glass => "glass",
        Item::Iron => "iron",
        Item::Boat => "boat",
        Item::Rope => "rope",
        Item::Lamp => "lamp",
        Item::Glider => "glider",
        Item::Lens => "long lens",
        Item::Spade => "spade",
    }
}

pub fn count(pack: &Items, item: Item) -> u32 {
    pack.get(&item).copied().unwrap_or(0)
}

/// Such as `4 reeds, 2 resin`.
pub fn listed(items: &Items) -> String {
    items.iter().map(|(item, count)| format!("{count} {}", name(*item))).collect::<Vec<_>>().join(", ")
}

/// Adds `items`, as far as there is room. Returns a notice for each tool that they make possible.
pub fn add(pack: &mut Items, items: &Items) -> Vec<String> {
    let were_possible = BLUEPRINTS.map(|blueprint| blueprint.can_be_made(pack));
    for (item, added) in items {
        pack.insert(*item, count(pack, *item).saturating_add(*added).min(MAX_COUNT));
    }
    let news = BLUEPRINTS.iter().zip(were_possible).filter(|(blueprint, was)| !was && blueprint.can_be_made(pack));
    news.map(|(blueprint, _)| format!("You have enough for a {}: make it in your pack", name(blueprint.tool))).collect()
}

impl Blueprint {
    pub fn lacking(&self, pack: &Items) -> Items {
        let short = |(item, needed): &(Item, u32)| (*item, needed.saturating_sub(count(pack, *item)));
        self.needs.iter().map(short).filter(|(_, short)| *short > 0 && count(pack, self.tool) == 0).collect()
    }

    pub fn can_be_made(&self, pack: &Items) -> bool {
        count(pack, self.tool) == 0 && self.lacking(pack).is_empty()
    }

    /// Returns whether the tool was made.
    pub fn make(&self, pack: &mut Items) -> bool {
        let is_possible = self.can_be_made(pack);
        if is_possible {
            self.needs.iter().for_each(|(item, needed)| *pack.entry(*item).or_default() -= needed);
            pack.insert(self.tool, 1);
        }
        is_possible
    }
}

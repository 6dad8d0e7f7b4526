//! Terrain for a headless server: a spawn point, the ground under some players, and a collision grid.

#![allow(clippy::print_stdout)]

use thalweg_engine::{Area, Recipe, Result, World};

pub fn main() -> Result<()> {
    let world = World::open(&Recipe::load("earth")?, "our server");
    let [x, y, z] = world.spawn()?.position;
    println!("players spawn at {x:.0}, {y:.1}, {z:.0}");

    let players = [[x, z], [x + 250.0, z - 80.0]];
    for ([x, z], ground) in players.iter().zip(world.samples(&players, 0.25)?) {
        let footing = if ground.water_m.is_some() { "swims" } else { "stands" };
        println!("at {x:.0}, {z:.0} a player {footing} in {}, on ground {:.1} m high", ground.biome, ground.height_m);
    }

    let grid = world.heights(&Area::new([x - 128.0, z - 128.0], 1.0, 257, 257))?;
    assert_eq!(f64::from(grid[128 * 257 + 128]), y, "the spawn point lies on the grid");
    println!("the collision grid around the spawn has {} samples", grid.len());
    Ok(())
}

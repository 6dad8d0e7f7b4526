use crate::{settings, world};
use thalweg_engine::GENERATOR_REVISION;
use thalweg_engine::{Area, ChunkKey, Recipe, World};
use thalweg_kernels::grid::{CELLS, Pyramid};
use thalweg_world::for_chunks;

/// The recipes of release 8887ea2, whose land never changes. `tools/promises` pins the rest of it from outside.
const RELEASED: [&str; 9] =
    ["earth", "archipelago", "oasis", "jagged", "plains", "frozen", "alien", "endless", "blocks"];
/// The revision, and the heights around each one's spawn point at seed 1.
const PINNED: (u32, u32) = (2, 3_660_449_774);
/// Every named place of each one's first continent at seed 1. No command lists the peaks and falls.
const PINNED_PLACES: [u32; 9] =
    [0xfcb359c2, 0xccdebf77, 0xe4324d59, 0x125f78e0, 0x51d3ebe8, 0x3ec080b2, 0x1f30399f, 0, 0];
const RELEASED_PLACES: [&str; 5] = ["village", "town", "peak", "lake", "fall"];

fn checksum(heights: &[f32]) -> u32 {
    crc32fast::hash(bytemuck::cast_slice(heights))
}

fn around_spawn(world: &World, spacing_m: f64, side: usize) -> Area {
    let [x, _, z] = world.spawn().unwrap().position;
    Area::new(
        [x, z].map(|at| (at / spacing_m).round() * spacing_m - (side / 2) as f64 * spacing_m),
        spacing_m,
        side,
        side,
    )
}

#[test]
fn the_worlds_are_the_pinned_ones() {
    let sample = |world: World| {
        [0.25, 32.0].map(|spacing_m| world.heights(&around_spawn(&world, spacing_m, 120)).unwrap()).concat()
    };
    assert_eq!((GENERATOR_REVISION, checksum(&RELEASED.map(|name| sample(world(name, 1))).concat())), PINNED);
}

#[test]
fn the_named_places_are_the_pinned_ones() {
    let places = |recipe: &str| {
        let world = world(recipe, 1);
        let mut lines = Vec::new();
        let own = thalweg_world::generator(&world).landform.start_area().region.map(|id| crate::continent(&world, id));
        for features in own.iter().map(|continent| &continent.features) {
            for place in features.places.iter().filter(|place| RELEASED_PLACES.contains(&place.kind().name())) {
                let at = features.to_world(place.at);
                lines.push(format!("{} {} {} {} {}", place.kind().name(), place.name(), at.x, at.y, place.height_m));
            }
        }
        lines.sort();
        crc32fast::hash(lines.join("\n").as_bytes())
    };
    assert_eq!(RELEASED.map(places), PINNED_PLACES);
}

#[test]
fn heights_are_the_same_bits_for_any_workers_order_simd_memory_and_cache() {
    let cache = tempfile::tempdir().unwrap();
    for recipe in ["earth", "terra", "wilds", "endless"] {
        let reference = world(recipe, 5);
        let areas = [0.25, 1.0, 8.0].map(|spacing_m| around_spawn(&reference, spacing_m, 200));
        let expected = areas.map(|area| checksum(&reference.heights(&area).unwrap()));
        let runs =
            [("1", "baseline", "32", [0, 1, 2]), ("2", "avx2", "384", [2, 1, 0]), ("8", "auto", "32", [1, 0, 2])];
        for (run, (workers, simd, limit, order)) in runs.into_iter().enumerate() {
            let settings =
                settings("ultra", &[("jobs.workers", workers), ("jobs.simd", simd), ("memory.limit_mib", limit)]);
            // The first two runs each solve the continent, and the last reads it.
            let world = World::open_with(reference.recipe(), 5, &settings, (run > 0).then(|| cache.path()));
            for index in order {
                world.heights(&areas[index].part([150, 20], [40, 170])).unwrap();
                assert_eq!(
                    checksum(&world.heights(&areas[index]).unwrap()),
                    expected[index],
                    "{recipe} with {workers} workers and {simd}"
                );
            }
            assert_eq!(world.spawn(), reference.spawn());
            assert_eq!(world.cache_hits() > 0, run == 2 && recipe != "endless");
        }
    }
}

#[test]
fn neighbours_share_their_borders_and_normals_exactly() {
    let world = world("earth", 1);
    let home = crate::home(&world);
    let bridge =
        home.features.buildings.iter().find(|building| building.model() == thalweg_engine::Model::Bridge).unwrap();
    for level in [0, 3, 8] {
        let first = ChunkKey::containing(level, home.features.to_world(bridge.at));
        let mut surfaces = std::collections::BTreeMap::new();
        let keys = (0..9).map(|index| first.step(index % 3 - 1, index / 3 - 1));
        for_chunks(
            &world,
            keys,
            |chunk| chunk.surface(),
            |key, surface| {
                surfaces.insert(key, surface);
            },
        )
        .unwrap();
        for (key, own) in &surfaces {
            for ((east, south), along) in
                [(1, 0), (0, 1)].into_iter().flat_map(|way| (0..=CELLS).map(move |along| (way, along)))
            {
                let Some(other) = surfaces.get(&key.step(east, south)) else { continue };
                let (here, there) = if east == 1 {
                    (own.index(CELLS, along), other.index(0, along))
                } else {
                    (own.index(along, CELLS), other.index(along, 0))
                };
                assert_eq!(
                    (own.patch.heights[here], own.gradient(here), own.water_m(here)),
                    (other.patch.heights[there], other.gradient(there), other.water_m(there))
                );
            }
        }
    }
}

/// A small query leaves out the stitching that it does not read. Each ring here lies nearer to a chunk's border.
#[test]
fn a_query_inside_a_chunk_gives_what_a_query_of_the_whole_chunk_does() {
    let world = world("earth", 1);
    let read = |spot: &thalweg_engine::Spot| {
        (spot.height_m(), spot.normal(), spot.colour(), spot.biome(), spot.temperature_c(), spot.water_fraction())
    };
    let whole = Area::new([4096.0, -20_480.0], 8.0, CELLS, CELLS);
    let expected = world.read(&whole, read, |_| {}).unwrap();
    for inset in [40, 18, 17, 16, 7, 1] {
        let side = CELLS - 2 * inset;
        let found = world.read(&whole.part([inset; 2], [side; 2]), read, |_| {}).unwrap();
        let rows = expected.chunks(CELLS).skip(inset).map(|row| &row[inset..][..side]);
        assert!(found.chunks(side).eq(rows.take(side)), "{inset} cells inside");
    }
}

/// A view draws its chunks of 16 m cells and more without stitching them.
#[test]
fn distant_chunks_nearly_match_their_neighbours_unstitched() {
    let world = world("earth", 1);
    let keys = [6, 7, 8].map(|level| ChunkKey::containing(level, [4096.0, -20_480.0]));
    let errors_cells = |chunk: &thalweg_stages::surface::finished::Stitched| {
        let alone = thalweg_stages::surface::finished::Stitched { own: &chunk.own[..1], ..*chunk }.surface();
        let stitched = chunk.surface();
        let border = (0..=CELLS).flat_map(|along| [[along, 0], [0, along], [along, CELLS], [CELLS, along]]);
        let error = |index: usize| (alone.patch.heights[index] - stitched.patch.heights[index]).abs();
        Vec::from_iter(border.map(|[column, row]| error(alone.index(column, row)) / chunk.key.spacing_m()))
    };
    for_chunks(&world, keys, errors_cells, |key, errors| {
        let (mean, max) =
            (errors.iter().sum::<f32>() / errors.len() as f32, errors.iter().copied().fold(0.0, f32::max));
        assert!(0.0 < mean && mean < 0.005 && max < 0.15, "{key}: mean {mean}, max {max}");
    })
    .unwrap();
}

/// How far roughness near chunk borders departs from that half a chunk away. A crease or a blur raises it.
pub fn seam_deviation(heights: &[f32], side: usize) -> f64 {
    let mut profile = [0.0; CELLS];
    for (along, across) in [(1, side), (side, 1)] {
        let bend = |line: usize, step: usize| {
            let at = |step: usize| f64::from(heights[line * across + step * along]);
            (at(step - 1) - 2.0 * at(step) + at(step + 1)).abs()
        };
        let steps = || CELLS / 2..side - CELLS / 2;
        let floor = 0.1 * steps().map(|step| (0..side).map(|line| bend(line, step)).sum::<f64>()).sum::<f64>()
            / (steps().len() * side) as f64;
        for step in steps() {
            profile[step % CELLS] += (0..side).map(|line| (bend(line, step) + floor).ln()).sum::<f64>()
                / (2 * side * steps().len() / CELLS) as f64;
        }
    }
    (CELLS - 16..=CELLS + 16)
        .map(|offset| (profile[offset % CELLS] - profile[(offset + CELLS / 2) % CELLS]).abs())
        .fold(0.0, f64::max)
        .exp_m1()
}

#[test]
fn seams_do_not_show_near_the_origin_or_far_out() {
    const SIDE: usize = 2048;
    let world = world("earth", 1);
    for (near, spacing_m) in [(0.0, 1.0), (0.0, 8.0), (5e8, 1.0), (5e8, 8.0)] {
        let continent = crate::continent(
            &world,
            thalweg_world::generator(&world).landform.regions_in([[near; 2].into(); 2], false)[0],
        );
        let peak = continent.features.places.iter().max_by(|a, b| a.height_m.total_cmp(&b.height_m)).unwrap();
        let origin = (continent.features.to_world(peak.at) / (128.0 * spacing_m) - 8.0).floor() * 128.0 * spacing_m;
        let mut heights = world.heights(&Area::new(origin.into(), spacing_m, SIDE, SIDE)).unwrap();
        let deviation = seam_deviation(&heights, SIDE);
        assert!(deviation <= 0.10, "{deviation} at {spacing_m} m, {near} m out");
        heights.iter_mut().step_by(CELLS).for_each(|height| *height += 0.1 * spacing_m as f32);
        assert!(seam_deviation(&heights, SIDE) > 0.10, "the measure misses a ridge on the borders");
    }
}

#[test]
fn the_cache_is_bounded_and_a_damaged_entry_is_made_again() {
    let folder = tempfile::tempdir().unwrap();
    let recipe = Recipe::from_toml("small", "size_m = 20000").unwrap();
    let open = |seed: u32| {
        World::open_with(&recipe, seed, &settings("default", &[("cache.limit_mib", "1")]), Some(folder.path()))
    };
    let entries = || std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let solved = crate::home(&open(1));
    let path = entries().remove(0);
    let good = std::fs::read(entries().remove(0)).unwrap();
    let flipped = |at: usize| [&good[..at], &[!good[at]], &good[at + 1..]].concat();
    for (bytes, hits) in
        [(good.clone(), 1), (flipped(2), 0), (flipped(good.len() / 2), 0), (good[..999].to_vec(), 0), (Vec::new(), 0)]
    {
        std::fs::write(&path, bytes).unwrap();
        let world = open(1);
        assert!(crate::home(&world) == solved && world.cache_hits() == hits);
    }
    let world = open(1);
    let regional = thalweg_world::generator(&world).landform.regional().unwrap();
    assert!(
        (0..good.len() - 4)
            .step_by(4099)
            .all(|length| regional.read(thalweg_landforms::RegionId::continent(0, 0), &good[..length]).is_none())
    );
    (2..12).for_each(|seed| drop(crate::home(&open(seed))));
    assert!((1..=1 << 20).contains(&entries().iter().map(|path| path.metadata().unwrap().len()).sum::<u64>()));
}

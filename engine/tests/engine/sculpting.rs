//! What each brush does, and the properties of any list of strokes: locality, order, undo and purity.

use crate::{around, fill, sculpted, seeded, settings, stroke, world};
use glam::DVec2;
use proptest::prelude::*;
use std::sync::{Arc, LazyLock};
use thalweg_engine::{Area, Brush, ChunkKey, Recipe, Streamer, Stroke, Viewer, World};
use thalweg_kernels::grid::{CELLS, Pyramid};
use thalweg_kernels::rng::Rng;
use thalweg_stages::strokes::cache::StrokeCache;
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::surface::finished::Stitched;
use thalweg_world::for_chunks;

/// A corner of the chunks of every level.
const CORNER: DVec2 = DVec2::ZERO;
const PLAIN_M: f64 = 100.0;
/// Beside a river of `earth` at seed 1, with a village and its roads near.
const RIVERSIDE: DVec2 = DVec2::new(-6500.0, -9660.0);

static EARTH: LazyLock<World> = LazyLock::new(|| world("earth", 1));
static PLAIN: LazyLock<World> = LazyLock::new(|| {
    let recipe = Recipe::from_toml("plain", "base = 'none'").unwrap();
    World::with_landform(|_, _| PLAIN_M as f32, &recipe, 1, &Default::default())
});

fn heights(world: &World, strokes: &[Stroke], area: &Area) -> Vec<f32> {
    sculpted(world, strokes).heights(area).unwrap()
}

fn height_at(world: &World, strokes: &[Stroke], at: DVec2) -> f64 {
    heights(world, strokes, &around(at, 0.25, 1))[0].into()
}

/// The bits of each sample's ground and water.
fn bits(world: &World, area: &Area) -> Vec<(u32, Option<u32>)> {
    world.read(area, |spot| (spot.height_m().to_bits(), spot.water_m().map(f32::to_bits)), |_| {}).unwrap()
}

/// The mean size of the second differences along the rows.
fn roughness(heights: &[f32], side: usize) -> f32 {
    let bends =
        heights.chunks(side).flat_map(|row| row.windows(3)).map(|near| (near[0] - 2.0 * near[1] + near[2]).abs());
    bends.sum::<f32>() / heights.len() as f32
}

/// Of every brush, with radii up to `scale_m`, and as far from `centre`.
fn any_strokes(rng: &mut Rng, centre: DVec2, scale_m: f64, count: usize) -> Vec<Stroke> {
    let mut roll = |low: f32, high: f32| f64::from(rng.roll(low, high));
    let one = |_| {
        let brush = Brush::ALL[roll(0.0, 7.0) as usize];
        let at = centre + DVec2::new(roll(-1.0, 1.0), roll(-1.0, 1.0)) * scale_m;
        let radius_m = (scale_m * roll(0.15, 1.0).powi(2)).max(1.0);
        match brush {
            Brush::Raise => stroke(brush, at, radius_m, roll(-0.5, 0.5) * radius_m),
            Brush::Level => stroke(brush, at, radius_m, roll(-5.0, 40.0)),
            Brush::Ramp => Stroke::ramp([at.x, 5.0, at.y], [centre.x, roll(0.0, 30.0), centre.y], radius_m).unwrap(),
            _ => stroke(brush, at, radius_m, roll(0.0, 1.0)),
        }
    };
    (0..count).map(one).collect()
}

fn distance_m(stroke: &Stroke, at: [f64; 2]) -> f64 {
    let from = DVec2::from(stroke.at());
    let span = stroke.end().map_or(DVec2::ZERO, |[x, _, z]| DVec2::new(x, z) - from);
    let offset = DVec2::from(at) - from;
    offset.distance(span * (offset.dot(span) / span.length_squared().max(1e-9)).clamp(0.0, 1.0))
}

#[test]
fn each_brush_does_what_its_amount_says() {
    let natural_m = height_at(&PLAIN, &[], CORNER);
    for amount in [5.0, -20.0] {
        let raised_m = height_at(&PLAIN, &[stroke(Brush::Raise, CORNER, 30.0, amount)], CORNER);
        assert!((raised_m - natural_m - amount).abs() < 1e-4);
    }
    let levelled = heights(&PLAIN, &[stroke(Brush::Level, CORNER, 30.0, 77.5)], &around(CORNER, 0.5, 48));
    assert!(levelled.iter().all(|height| *height == 77.5));

    let ramp = Stroke::ramp([-40.0, 90.0, 0.0], [40.0, 130.0, 0.0], 5.0).unwrap();
    for x in [-40.0, -10.0, 25.0] {
        assert!((height_at(&PLAIN, &[ramp], DVec2::new(x, 2.0)) - (110.0 + x / 2.0)).abs() < 1e-3);
    }

    let mut rng = Rng(1);
    let lump = |_| stroke(Brush::Raise, [(); 2].map(|()| f64::from(rng.roll(-20.0, 20.0))), 2.0, 1.0);
    let lumps: Vec<Stroke> = (0..200).map(lump).collect();
    let area = around(CORNER, 0.5, 48);
    let [rough, half, smooth] = [0.0, 0.5, 1.0].map(|amount| {
        roughness(&heights(&PLAIN, &[&lumps[..], &[stroke(Brush::Smooth, CORNER, 30.0, amount)]].concat(), &area), 48)
    });
    assert!((half / rough - 0.5).abs() < 0.05 && smooth < 0.05 * rough, "{rough} {half} {smooth}");
}

#[test]
fn rain_cuts_gullies_and_lays_fans_and_at_a_half_takes_under_a_quarter_off_a_hill() {
    for (radius_m, height_m, rain_m) in
        [(30.0, 5.0, 30.0), (30.0, 30.0, 60.0), (20.0, 60.0, 100.0), (1500.0, 600.0, 2000.0)]
    {
        let hill = stroke(Brush::Raise, CORNER, radius_m, height_m);
        let area = around(CORNER, if radius_m < 100.0 { 0.5 } else { 32.0 }, 161);
        let natural = heights(&PLAIN, &[], &area);
        let dry = heights(&PLAIN, &[hill], &area);
        let wet = heights(&PLAIN, &[hill, stroke(Brush::Rain, CORNER, rain_m, 0.5)], &area);
        let added =
            |heights: &[f32]| heights.iter().zip(&natural).map(|(own, natural)| own - natural).collect::<Vec<_>>();
        let top_m = added(&wet).into_iter().fold(0.0, f32::max);
        // Its fans count too, so it may come to more than it was.
        let kept = added(&wet).iter().sum::<f32>() / added(&dry).iter().sum::<f32>();
        assert!(f64::from(top_m) > 0.75 * height_m && (0.75..1.25).contains(&kept), "{radius_m}: {top_m} {kept}");
        assert!(wet.iter().zip(&dry).any(|(wet, dry)| f64::from(wet - dry) > 0.001 * height_m), "{radius_m}: no fan");
    }
    // Round a hill that was even, gullies make the height go up and down.
    let hill = stroke(Brush::Raise, CORNER, 60.0, 35.0);
    let circle: Vec<[f64; 2]> =
        (0..200).map(|step| (DVec2::from_angle(f64::from(step) * 0.0314) * 30.0).into()).collect();
    let unevenness = |strokes: &[Stroke]| {
        let samples = sculpted(&PLAIN, strokes).samples(&circle, 0.5).unwrap();
        samples.windows(2).map(|pair| (pair[0].height_m - pair[1].height_m).abs()).sum::<f32>()
    };
    assert!(unevenness(&[hill, stroke(Brush::Rain, CORNER, 60.0, 1.0)]) > 2.0 * unevenness(&[hill]));
}

#[test]
fn a_brush_that_is_held_still_digs_no_more_pits_than_one_that_moves() {
    let pits = |step_m: f64| {
        let rain = (0..30).map(|step| stroke(Brush::Rain, [f64::from(step) * step_m, 20.0], 60.0, 0.1));
        let strokes: Vec<Stroke> = [stroke(Brush::Raise, CORNER, 60.0, 35.0)].into_iter().chain(rain).collect();
        let ground = heights(&PLAIN, &strokes, &around(CORNER, 2.0, 60));
        let is_pit =
            |at: &usize| [at - 1, at + 1, at - 60, at + 60].iter().all(|near| ground[*near] > ground[*at] + 0.05);
        (61..ground.len() - 61).filter(is_pit).count()
    };
    let [still, moving] = [0.0, 0.01].map(pits);
    assert!(still <= 2 * moving + 5, "{still} against {moving}");
}

#[test]
fn every_level_shows_the_same_hill() {
    let at = DVec2::new(64.0, 64.0);
    let strokes = [
        stroke(Brush::Raise, at, 300.0, 120.0),
        stroke(Brush::Rain, at, 300.0, 1.0),
        stroke(Brush::Smooth, at + 90.0, 100.0, 1.0),
        stroke(Brush::Level, at - 128.0, 150.0, 130.0),
    ];
    let points: Vec<[f64; 2]> = (0..81)
        .map(|index| (at + DVec2::new(f64::from(index % 9 - 4), f64::from(index / 9 - 4)) * 64.0).into())
        .collect();
    let added = |level: i32| -> Vec<f32> {
        let [natural, edited] =
            [&[], &strokes[..]].map(|list| sculpted(&PLAIN, list).samples(&points, 0.25 * 2f64.powi(level)).unwrap());
        edited.iter().zip(natural).map(|(edited, natural)| edited.height_m - natural.height_m).collect()
    };
    let levels: Vec<Vec<f32>> = (0..=8).map(added).collect();
    for (level, pair) in levels.windows(2).enumerate() {
        let coarse_cell_m = 0.5 * 2f32.powi(level as i32);
        let jump_m = pair[0].iter().zip(&pair[1]).map(|(fine, coarse)| (fine - coarse).abs()).fold(0.0, f32::max);
        assert!(jump_m < 0.75 * coarse_cell_m, "level {level} jumps by {jump_m} m");
    }
    let tower = [stroke(Brush::Raise, [1000.0, 1100.0], 2000.0, 900.0), stroke(Brush::Rain, CORNER, 2000.0, 1.0)];
    for level in 9..=12 {
        let area = around(DVec2::splat(1024.0), 0.25 * 2f64.powi(level), 1);
        assert!(heights(&PLAIN, &tower, &area)[0] > 850.0, "level {level}");
    }
}

#[test]
fn a_stroke_that_is_smaller_than_a_cell_makes_no_spike() {
    let area = around(CORNER, 16.0, 5);
    let natural = heights(&PLAIN, &[], &area);
    let spiked = heights(&PLAIN, &[stroke(Brush::Raise, CORNER, 2.0, 64.0)], &area);
    assert!((spiked[12] - natural[12] - 1.0).abs() < 1e-3);
}

#[test]
fn rain_shows_no_seam_where_chunks_or_tiles_meet() {
    let mut strokes = vec![Stroke::ramp([0.0, 300.0, -400.0], [0.0, 50.0, 400.0], 400.0).unwrap()];
    let mut rng = Rng(3);
    let shower = |_| stroke(Brush::Rain, [(); 2].map(|()| f64::from(rng.roll(-170.0, 170.0))), 30.0, 0.6);
    strokes.extend((0..500).map(shower));
    let side = 2 * CELLS + 1;
    let ground = heights(&PLAIN, &strokes, &around(CORNER, 1.0, side));
    let bend = |first: usize, step: usize| (ground[first - step] - 2.0 * ground[first] + ground[first + step]).abs();
    // The chunks meet at 128, and the tiles at 64 and 192.
    for (step, along) in [(1, side), (side, 1)] {
        let near =
            |line: usize| (line - 3..=line + 3).flat_map(|line| (0..side).map(move |at| line * step + at * along));
        let mean = |lines: &[usize]| {
            lines.iter().flat_map(|line| near(*line)).map(|at| bend(at, step)).sum::<f32>() / lines.len() as f32
        };
        for seams in [&[128][..], &[64, 192]] {
            let ratio = mean(seams) / mean(&[20, 40, 96, 160, 215, 235]);
            assert!((0.75..1.25).contains(&ratio), "{seams:?}: {ratio}");
        }
    }
}

#[test]
fn strokes_apply_in_their_order() {
    let raise = stroke(Brush::Raise, CORNER, 20.0, 8.0);
    let level = stroke(Brush::Level, CORNER, 30.0, 50.0);
    assert_eq!(height_at(&PLAIN, &[raise, level], CORNER), 50.0);
    assert_eq!(height_at(&PLAIN, &[level, raise], CORNER), 58.0);
    // A small stroke is exact over a large rain, whose stamps come from much coarser levels.
    let rain = stroke(Brush::Rain, CORNER, 900.0, 1.0);
    assert_eq!(
        height_at(&PLAIN, &[stroke(Brush::Raise, [300.0, 0.0], 900.0, 400.0), rain, level, raise], CORNER),
        58.0
    );
}

/// Saves hold only the strokes, so what they make of the land must never change.
#[test]
fn strokes_make_the_pinned_ground() {
    let hillside = DVec2::new(13_900.0, 16_300.0);
    let mut rng = Rng(7);
    let world = sculpted(&EARTH, &[60.0, 12.0].map(|scale_m| any_strokes(&mut rng, hillside, scale_m, 40)).concat());
    let heights = [0.25, 4.0, 128.0].map(|spacing_m| world.heights(&around(hillside, spacing_m, 200)).unwrap());
    assert_eq!(
        (world.edits().digest(), crc32fast::hash(bytemuck::cast_slice(&heights.concat()))),
        (8_968_891_737_975_705_264, 3_979_616_352)
    );
}

/// The same holds for what they make of the water.
#[test]
fn strokes_make_the_pinned_water() {
    let mut rng = Rng(7);
    let strokes = [400.0, 60.0, 12.0].map(|scale_m| any_strokes(&mut rng, RIVERSIDE, scale_m, 28)).concat();
    let world = sculpted(&EARTH, &strokes);
    let words = [0.25, 4.0, 128.0].into_iter().flat_map(|spacing_m| bits(&world, &around(RIVERSIDE, spacing_m, 200)));
    let words: Vec<u32> = words.flat_map(|(ground, water)| [ground, water.unwrap_or(0)]).collect();
    assert_eq!(
        (world.edits().digest(), crc32fast::hash(bytemuck::cast_slice(&words))),
        (16_452_217_519_207_608_708, 777_505_347)
    );
}

#[test]
fn a_streamer_draws_new_strokes_and_undoes_them() {
    let mut streamer = Streamer::new(&PLAIN, &settings("software", &[("view.distance_m", "500")])).unwrap();
    let hill = sculpted(&PLAIN, &[stroke(Brush::Raise, CORNER, 10.0, 6.0), stroke(Brush::Rain, CORNER, 10.0, 0.3)]);
    let [before, with, after] = [&*PLAIN, &hill, &PLAIN].map(|world| {
        streamer.set_edits(world.edits());
        fill(&mut streamer, &mut (), &Viewer::at([3.0, PLAIN_M + 2.0, 3.0]), |_, _| {});
        assert_eq!(streamer.drawn_edits(), world.edits());
        streamer.ground_height(0.0, 0.0).unwrap()
    });
    assert!(before == after && (5.5..6.1).contains(&(with - before)), "{before} {with} {after}");
}

/// A list of strokes by the river, and an area of a level on which they are some cells wide, or less than one.
fn scene(seed: u64) -> (Vec<Stroke>, Area) {
    let mut rng = Rng(seed);
    let scale_m = [6.0, 40.0, 300.0][rng.below(3)];
    let level = (f64::log2(scale_m / 4.0) as i32 + [0, 0, 1, 4][rng.below(4)]).max(0);
    (any_strokes(&mut rng, RIVERSIDE, scale_m, 14), around(RIVERSIDE, 0.25 * 2f64.powi(level), 150))
}

proptest! {
    #![proptest_config(seeded(crate::few_or_all(3, 40)))]

    #[test]
    fn away_from_water_no_bit_changes_beyond_twice_the_radius_or_two_cells(seed: u64) {
        let (strokes, area) = scene(seed);
        let mut before = bits(&PLAIN, &area);
        let mut changed = 0;
        for (count, last) in (1..).zip(&strokes) {
            let after = bits(&sculpted(&PLAIN, &strokes[..count]), &area);
            let reach_m = 2.0 * last.radius_m().max(area.spacing_m());
            for sample in (0..after.len()).filter(|sample| after[*sample] != before[*sample]) {
                prop_assert!(distance_m(last, area.position(sample % 150, sample / 150)) <= reach_m, "{last:?} on {area:?}");
                changed += 1;
            }
            before = after;
        }
        prop_assert!(changed > 0);
    }

    #[test]
    fn strokes_beyond_the_reach_of_water_change_nothing_wherever_they_stand_in_the_list(seed: u64) {
        let (strokes, area) = scene(seed);
        let far = any_strokes(&mut Rng(!seed), RIVERSIDE + 30_000.0 + 150.0 * area.spacing_m(), 200.0, strokes.len());
        let mixed: Vec<Stroke> = far.into_iter().zip(&strokes).flat_map(|(far, near)| [far, *near]).collect();
        prop_assert!(bits(&sculpted(&EARTH, &mixed), &area) == bits(&sculpted(&EARTH, &strokes), &area));
    }

    #[test]
    fn ground_that_is_remembered_between_strokes_is_that_of_playing_them_all(seed: u64) {
        let mut rng = Rng(seed);
        let memory = Arc::new(StrokeCache::new(1 << 24));
        let mut strokes = any_strokes(&mut rng, RIVERSIDE, 40.0, 40);
        for _ in 0..6 {
            strokes.truncate(strokes.len() - [0, 0, 2][rng.below(3)]);
            strokes.extend(any_strokes(&mut rng, RIVERSIDE, 40.0, 2));
            let memory = memory.clone();
            let is_same = move |chunk: &Stitched| {
                let remembering = Stitched { stroke_layer: StrokeLayer { stroke_cache: Some(&memory), ..chunk.stroke_layer }, ..*chunk };
                remembering.surface().patch == chunk.surface().patch
            };
            let key = ChunkKey::containing(2, RIVERSIDE);
            for_chunks(&sculpted(&EARTH, &strokes), [key], is_same, |_, is_same| assert!(is_same)).unwrap();
        }
    }

    #[test]
    fn neighbouring_chunks_agree_to_the_bit(seed: u64) {
        let (strokes, area) = scene(seed);
        let level = (area.spacing_m() * 4.0).log2() as u8;
        let first = ChunkKey::containing(level, RIVERSIDE - 64.0 * area.spacing_m());
        let samples = |chunk: &Stitched| {
            let surface = chunk.surface();
            let rect = chunk.key.rect(0);
            let sample = |(column, row): (usize, usize)| {
                let index = surface.index(column, row);
                let values = (surface.patch.heights[index], surface.water_m(index), surface.gradient(index));
                ([rect.x + column as i64, rect.z + row as i64], values)
            };
            (0..=CELLS).flat_map(|at| [(at, 0), (at, CELLS), (0, at), (CELLS, at)]).map(sample).collect::<Vec<_>>()
        };
        let mut seen = std::collections::HashMap::new();
        let keys = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(east, south)| first.step(east, south));
        for_chunks(&sculpted(&EARTH, &strokes), keys, samples, |key, samples| {
            for (place, values) in samples {
                assert_eq!(*seen.entry(place).or_insert(values), values, "{key} at {place:?}");
            }
        }).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(crate::few_or_all(1, 12)))]

    /// A warm world goes on from the tiles that it has, and must come to what a cold one does.
    #[test]
    fn undoing_restores_the_bits_for_any_workers_simd_and_memory(seed: u64) {
        let (strokes, area) = scene(seed);
        let mut rng = Rng(seed).with(1);
        let warm = world("earth", 1);
        let mut list = Vec::new();
        let mut versions = vec![bits(&warm, &area)];
        for next in strokes.iter().chain(&strokes) {
            if rng.below(4) == 0 {
                list.truncate(list.len().saturating_sub(1 + rng.below(3)));
                versions.truncate(list.len() + 1);
                prop_assert!(bits(&sculpted(&warm, &list), &area) == versions[list.len()]);
            }
            list.push(*next);
            versions.push(bits(&sculpted(&warm, &list), &area));
        }
        let scant = settings("default", &[("jobs.workers", "1"), ("jobs.simd", "baseline"), ("memory.limit_mib", "32")]);
        let cold = sculpted(&World::open_with(warm.recipe(), 1, &scant, None), &list);
        // In two halves, the second first.
        let [second, first] = [75, 0].map(|row| bits(&cold, &area.part([0, row], [150, 75])));
        prop_assert!([first, second].concat() == versions[list.len()]);
    }
}

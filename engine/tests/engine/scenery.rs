//! Tests how the atmosphere, the water and the villages look, mostly at known places on seed 1 of `earth`.

use crate::studio::{BACKDROP, SIZE, Studio, differing, mean};
use crate::world;
use thalweg_engine::{Recipe, World};

const WIDTH: usize = SIZE[0] as usize;
const LAKE: [f64; 2] = [13_900.0, -3700.0];
const BEACH: [f64; 2] = [6000.0, 11_560.0];
const FALL: [f64; 2] = [16_245.0, -17_235.0];
const STREET: [f64; 2] = [-6452.0, -9725.0];
const NO_PLANTS: (&str, &str) = ("graphics.plant_distance_m", "0");

fn rows(pixels: &[[u8; 3]], rows: std::ops::Range<usize>) -> &[[u8; 3]] {
    &pixels[rows.start * WIDTH..rows.end * WIDTH]
}

/// Counts the pixels whose red has risen a lot.
fn whitened(before: &[[u8; 3]], after: &[[u8; 3]]) -> usize {
    before.iter().zip(after).filter(|(before, after)| after[0] > before[0].saturating_add(40)).count()
}

/// Draws one image without the effect that `key` switches, and one with it.
fn switched(studio: &mut Studio, key: &str) -> [Vec<[u8; 3]>; 2] {
    ["false", "true"].map(|value| {
        studio.settings.set(key, value).unwrap();
        studio.shoot()
    })
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn every_key_of_the_sky_changes_the_image() {
    let gl = crate::studio::context();
    let image = |sky: &str| {
        let recipe = Recipe::from_toml("mine", &format!("base = 'endless'\n[sky]\n{sky}")).unwrap();
        let mut studio = Studio::on(&gl, World::open(&recipe, 1), &[NO_PLANTS]);
        studio.camera.position[1] += 500.0;
        studio.shoot()
    };
    let reference = image("");
    for change in ["zenith = '#d48050'", "horizon = '#ecb090'", "sun = '#ff9060'", "clouds = 0.9", "haze = 4"] {
        assert!(differing(&reference, &image(change)) > reference.len() / 10, "{change}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn deep_clouds_show_from_above() {
    let mut studio = Studio::new(world("earth", 1), &[NO_PLANTS]);
    studio.stand(LAKE, 6000.0, [0.0, -50.0]);
    let [flat, deep] = switched(&mut studio, "graphics.deep_clouds");
    let whitened = whitened(&flat, &deep);
    assert!((flat.len() / 20..flat.len() * 3 / 4).contains(&whitened), "{whitened}");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_lake_mirrors_its_dark_shore_in_place_of_the_bright_sky() {
    // Shadows make both pictures use deferred shading, which reflections need.
    let changes = [("graphics.clouds", "false"), ("graphics.ripples", "true"), ("graphics.shadows", "all")];
    let mut studio = Studio::new(world("earth", 1), &changes);
    studio.stand(LAKE, 2.0, [340.0, 0.0]);
    let [plain, mirroring] = switched(&mut studio, "graphics.reflections");
    assert_eq!(differing(rows(&plain, 0..85), rows(&mirroring, 0..85)), 0);
    let [plain, mirroring] = [&plain, &mirroring].map(|pixels| mean(rows(pixels, 94..104)));
    assert!(mirroring.z < plain.z - 15.0, "{plain} and {mirroring}");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_steps_between_far_chunks_draw_no_line_across_water() {
    let changes = [NO_PLANTS, ("graphics.clouds", "false"), ("graphics.ripples", "true"), ("view.error_px", "4")];
    let mut studio = Studio::new(world("terra", 77), &changes);
    studio.camera.position[1] += 120.0;
    studio.camera.pitch_deg = -20.0;
    studio.debugging.backdrop = true;
    let is_water = |[red, green, blue]: [u8; 3]| blue > green && green > red.saturating_add(20);
    for reflections in ["false", "true"] {
        studio.settings.set("graphics.reflections", reflections).unwrap();
        let mut steps = 0;
        let mut lines = 0;
        for _ in 0..4 {
            studio.camera.yaw_deg += 90.0;
            studio.debugging.no_skirts = false;
            let closed = studio.shoot();
            studio.debugging.no_skirts = true;
            let open = studio.draw();
            for pixel in WIDTH..closed.len() - WIDTH {
                let beside = [open[pixel - WIDTH], open[pixel + WIDTH]];
                if open[pixel] == BACKDROP && beside.into_iter().all(is_water) {
                    let stands_out = beside.iter().all(|[.., blue]| closed[pixel][2].abs_diff(*blue) > 20);
                    steps += 1;
                    lines += usize::from(stands_out);
                }
            }
        }
        assert!(steps >= 10 && lines == 0, "{lines} of {steps} pixels, with reflections {reflections}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn surf_comes_and_goes_on_a_beach() {
    let mut studio = Studio::new(world("earth", 1), &[NO_PLANTS, ("graphics.clouds", "false")]);
    studio.stand(BEACH, 12.0, [120.0, -40.0]);
    let foam = |pixels: &[[u8; 3]]| pixels.iter().filter(|pixel| pixel.iter().all(|part| *part > 195)).count();
    let calm = foam(&studio.shoot());
    studio.settings.set("graphics.ripples", "true").unwrap();
    let over_a_wave = [0.0, 2.0, 4.0, 6.0].map(|time_s| {
        studio.time_s = time_s;
        foam(&studio.shoot())
    });
    let min = over_a_wave.into_iter().min().unwrap();
    let max = over_a_wave.into_iter().max().unwrap();
    assert!(min > calm + 100 && 10 * max > 12 * min, "{calm} and {over_a_wave:?}");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn spray_whitens_a_fall_and_nothing_else() {
    let mut studio = Studio::new(world("earth", 1), &[]);
    studio.stand(FALL, 12.0, [335.0, 15.0]);
    let [clear, sprayed] = switched(&mut studio, "graphics.spray");
    assert!(whitened(&clear, &sprayed) > 150, "{}", whitened(&clear, &sprayed));
    studio.stand(BEACH, 2.0, [120.0, 0.0]);
    let [clear, sprayed] = switched(&mut studio, "graphics.spray");
    assert_eq!(differing(&clear, &sprayed), 0);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn windows_are_lit_at_night_and_the_street_can_still_be_seen() {
    let mut studio = Studio::new(world("earth", 1), &[("graphics.model_distance_m", "90")]);
    studio.stand(STREET, 1.7, [250.0, 3.0]);
    studio.hour = 23.0;
    let night = studio.shoot();
    let lamplit = night.iter().filter(|[red, _, blue]| *red > 170 && *red - 50 > *blue).count();
    assert!((20..night.len() / 8).contains(&lamplit), "{lamplit}");
    let street = mean(rows(&night, 140..180));
    assert!((12.0..70.0).contains(&street.max_element()), "{street}");
}

//! Tests how the frames of play build on one another: temporal anti-aliasing, upscaling, refinement and the light
//! cache.

use crate::studio::{SIZE, Studio, mean, rms_difference};
use crate::world;
use glam::{DVec3, Vec3};
use thalweg_engine::render::Pose;

const MAX_FRAMES: usize = 200;

fn studio(changes: &[(&str, &str)]) -> Studio {
    Studio::new(world("earth", 1), &[&[("view.distance_m", "2000")], changes].concat())
}

/// Draws frames of play until the renderer says that they have converged, and returns the first and the last.
fn converge(studio: &mut Studio) -> [Vec<[u8; 3]>; 2] {
    studio.is_still = false;
    // A jump drops the history.
    studio.camera.position[1] += 1000.0;
    studio.draw();
    studio.camera.position[1] -= 1000.0;
    let first = studio.draw();
    let last = (0..MAX_FRAMES).map(|_| (studio.draw(), studio.drawn.is_converging)).find(|(_, goes_on)| !goes_on);
    [first, last.expect("the picture never converges").0]
}

#[test]
fn at_half_the_render_scale_a_camera_at_rest_comes_close_to_the_full_picture() {
    let mut studio = studio(&[("graphics.antialiasing", "2")]);
    let sharp = studio.shoot();
    // Without anti-aliasing, the models and textures are those of the lower resolution, so more error remains.
    for (antialiasing, max_remaining) in [("2", 0.65), ("1", 0.85)] {
        studio.settings.set("graphics.antialiasing", antialiasing).unwrap();
        studio.settings.set("graphics.render_scale", "0.5").unwrap();
        studio.is_still = true;
        studio.shoot();
        let [first, last] = converge(&mut studio).map(|pixels| rms_difference(&pixels, &sharp));
        assert!(last < max_remaining * first, "antialiasing {antialiasing}: from {first} to {last}");
        assert_eq!(studio.drawn.is_refining, antialiasing == "1");
        let day = mean(&studio.draw());
        studio.hour = 0.0;
        assert!(mean(&studio.draw()).length() < 0.5 * day.length(), "antialiasing {antialiasing}: the day lingers");
        studio.hour = 12.0;
    }
}

#[test]
fn a_running_character_leaves_no_ghost_and_each_viewer_has_a_history_of_its_own() {
    let mut studio = studio(&[("graphics.antialiasing", "4"), ("graphics.plant_distance_m", "0")]);
    let empty = studio.shoot();
    converge(&mut studio);
    let [forward, right] = [studio.camera.forward(), studio.camera.right()].map(|axis| Vec3::from(axis).as_dvec3());
    let start = DVec3::from(studio.camera.position) + 4.0 * forward - 1.5 * right - 1.2 * DVec3::Y;
    let jumps = |a: &[[u8; 3]], b: &[[u8; 3]]| {
        let is_in_left_half = |index: &usize| index % (SIZE[0] as usize) < SIZE[0] as usize / 2;
        let is_far_off = |index: &usize| (0..3).any(|channel| a[*index][channel].abs_diff(b[*index][channel]) > 32);
        (0..a.len()).filter(is_in_left_half).filter(is_far_off).count()
    };
    let frames: Vec<usize> = (0..=21)
        .map(|step| {
            studio.character = Some(Pose::new(start + 0.1 * f64::from(step) * right, studio.camera.yaw_deg + 90.0));
            jumps(&studio.draw(), &empty)
        })
        .collect();
    // The character has run from the left half of the picture into the right one.
    assert!(frames[3] > 400 && frames[21] < 20, "{frames:?}");

    studio.character = None;
    let [alone, settled] = converge(&mut studio);
    let (camera, first) = (studio.camera, studio.viewer());
    let mut second = first;
    second.id = 1;
    studio.streamer.update_all(&[first, second], &mut studio.renderer, Default::default);
    studio.streamer.look_through(1).unwrap();
    studio.camera.yaw_deg += 180.0;
    studio.draw();
    studio.streamer.look_through(0).unwrap();
    studio.camera = camera;
    let [resumed, afresh] = [studio.draw(), alone].map(|pixels| rms_difference(&pixels, &settled));
    assert!(resumed < 0.3 * afresh, "{resumed}, and {afresh} with no history");
}

#[test]
fn ground_from_the_light_cache_looks_like_ground_that_is_lit_directly_and_follows_the_sun() {
    let mut studio = studio(&[("graphics.plant_distance_m", "0")]);
    studio.camera.position[1] += 60.0;
    studio.camera.pitch_deg = -25.0;
    let stills = [12.0, 17.5].map(|hour| {
        studio.hour = hour;
        (hour, studio.shoot())
    });
    studio.is_still = false;
    for (hour, still) in &stills {
        studio.hour = *hour;
        let cached = (0..60).map(|_| studio.draw()).last().unwrap();
        let error = rms_difference(&cached, still);
        assert!(0.0 < error && error < 3.0, "{error} at {hour}");
    }
    assert!(rms_difference(&stills[0].1, &stills[1].1) > 12.0);
}

#[test]
fn a_lens_blurs_only_what_is_out_of_focus_and_exposure_brightens() {
    let mut studio = studio(&[("graphics.antialiasing", "2")]);
    let [x, _, z] = studio.camera.position;
    studio.stand([x, z], 6.0, [0.0, -89.0]);
    let pinhole = studio.shoot();
    let contrast = |pixels: &[[u8; 3]]| rms_difference(&pixels[1..], &pixels[..pixels.len() - 1]);
    let [focused, blurred] = [6.0, 1.0].map(|focus_m| {
        (studio.aperture_m, studio.focus_m) = (0.12, focus_m);
        let [_, picture] = converge(&mut studio);
        [rms_difference(&picture, &pinhole), contrast(&picture) / contrast(&pinhole)]
    });
    // Dither leaves some contrast in any blur, so the distance from the sharp picture is checked as well.
    assert!(blurred[0] > 2.0 * focused[0] && focused[1] > 0.9 && blurred[1] < 0.75, "{focused:?} and {blurred:?}");
    studio.exposure_ev = 1.0;
    assert!(mean(&converge(&mut studio)[1]).y > 1.2 * mean(&pinhole).y);
}

#[test]
fn a_telephoto_view_has_finer_ground_ahead_and_none_behind() {
    let mut studio = studio(&[("graphics.antialiasing", "1")]);
    let [x, _, z] = studio.camera.position;
    studio.stand([x, z], 30.0, [0.0, 0.0]);
    let [wide, narrow] = ["60", "3"].map(|fov_deg| {
        studio.settings.set("view.fov_deg", fov_deg).unwrap();
        studio.shoot();
        [-1500.0, 1500.0].map(|south_m| studio.streamer.ground_at([x, z + south_m]).unwrap().key().level)
    });
    assert!(narrow[0] + 2 <= wide[0] && narrow[1] == wide[1], "{wide:?} and {narrow:?}");
}

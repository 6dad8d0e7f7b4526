//! The view that grows as the viewer climbs.

use crate::{fill, settings, world};
use thalweg_config::SettingsSource;
use thalweg_engine::profile::Cause;
use thalweg_engine::{Settings, Streamer, Viewer};

#[test]
fn the_view_passes_100_km_from_6_km_up_and_comes_back_with_no_hole() {
    let mut streamer = Streamer::new(&world("endless", 1), &settings("low", &[("view.horizon", "true")])).unwrap();
    let least_m = f64::from(settings("low", &[]).view.distance_m);
    let ground_m = f64::from(streamer.world().samples(&[[0.0; 2]], 64.0).unwrap()[0].height_m.max(0.0));
    let views_m = [200.0, 2000.0, 6000.0, 200.0].map(|height_m| {
        fill(&mut streamer, &mut (), &Viewer::at([0.0, ground_m + height_m, 0.0]), |_, _| {});
        let view_m = streamer.view().distance_m;
        assert!(streamer.ground_height(0.99 * view_m, 0.0).is_some(), "no ground at the rim from {height_m} m");
        view_m
    });
    assert!(views_m[1] > 2.0 * views_m[0] && views_m[2] >= 100_000.0, "{views_m:?}");
    assert!(views_m[0] < 2.0 * least_m && views_m[3] < 2.0 * least_m, "{views_m:?}");
    assert!(streamer.stalls().all(|stall| stall.cause != Cause::Memory), "a wider view is no detail withheld");

    streamer.set_settings(&settings("low", &[]));
    fill(&mut streamer, &mut (), &Viewer::at([0.0, 6000.0, 0.0]), |_, _| {});
    assert_eq!(streamer.view().distance_m, least_m);
}

#[test]
fn only_the_games_larger_profiles_turn_it_on_and_a_given_distance_turns_it_off() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("settings.toml");
    let is_on = |text: &str, overrides: &[(&str, &str)]| {
        std::fs::write(&file, text).unwrap();
        let mut source = SettingsSource::user(file.clone());
        source.profile_horizon = true;
        source.overrides = overrides.iter().map(|(key, value)| (key.to_string(), value.to_string())).collect();
        source.resolve().unwrap().view.horizon
    };
    for (profile, expected) in [("software", false), ("low", false), ("default", true), ("ultra", true)] {
        assert_eq!(is_on(&format!("profile = '{profile}'"), &[]), expected, "{profile}");
        assert!(!Settings::load(profile).unwrap().view.horizon, "{profile} in the library");
    }
    assert!(!is_on("view.distance_m = 16000", &[]));
    assert!(!is_on("", &[("view.distance_m", "9000")]));
    assert!(is_on("view.distance_m = 9000\nview.horizon = true", &[]));
    assert!(is_on("view.distance_m = 9000", &[("view.horizon", "true")]));
}
